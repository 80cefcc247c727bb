//! Finds the column of resource categories. It takes no column from another job, and may share one, such as the zone's.

use super::assigner::Assigner;
use crate::blocks::read::header::matches;

/// The column that the settings name, which is then no candidate for the grade. A fault is left for the first file to
/// report, since later realisations need not repeat the column.
pub fn given(name: &str, assign: &mut Assigner) -> Option<usize> {
    let [column] = matches(&assign.head.columns, name)[..] else { return None };
    assign.jobs[column].get_or_insert("columns.category".into());
    Some(column)
}

/// The column with the plainest name, of those that have no job and are not the `grades`.
pub fn detect(assign: &Assigner, grades: &[usize]) -> Option<usize> {
    let columns = &assign.head.columns;
    let free = (0..columns.len()).filter(|column| assign.jobs[*column].is_none() && !grades.contains(column));
    free.filter_map(|column| Some((columns[column].category_rank()?, column))).min().map(|(_, column)| column)
}
