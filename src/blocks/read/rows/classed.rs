//! The column of resource categories.

use super::labels::{BLANK, Labels};
use crate::blocks::categories::{Categories, UNCLASSIFIED};
use crate::blocks::read::findings::Findings;
use crate::blocks::read::table::{Table, is_absent, natural_key};
use crate::limits::LIMITS;
use crate::order::Arrange;
use crate::scenario::names::{quoted, words};
use crate::words::same_name;

/// How Measured, Indicated and Inferred begin, in English, Spanish, Portuguese and French and cut short.
const BY_CONFIDENCE: [&str; 3] = ["me", "ind", "inf"];

#[derive(Default)]
pub struct ClassedRows {
    labels: Labels,
    /// Empty if there is no such column.
    pub of_row: Vec<u16>,
    /// Whether a later realisation gave a block another category than the first.
    layers_differ: bool,
}

impl ClassedRows {
    /// Whether the column has too many different values to hold categories. It is then read no further.
    pub fn overflows(&self) -> bool {
        self.labels.names.len() > LIMITS.categories
    }

    #[inline]
    pub fn add(&mut self, table: &mut Table, column: Option<usize>) {
        if let Some(column) = column.filter(|_| !self.overflows()) {
            self.of_row.push(self.labels.number(table, column) as u16);
        }
    }

    #[inline]
    pub fn compare(&mut self, table: &mut Table, column: Option<usize>, row: usize) {
        if let (Some(column), Some(&first)) = (column, self.of_row.get(row))
            && !self.layers_differ
            && !self.overflows()
        {
            self.layers_differ = self.labels.number(table, column) != usize::from(first);
        }
    }

    /// Of the rows that were kept. A cell that says "no value" in any way is unclassified.
    pub fn finish(self, missing_values: &[f64], findings: &mut Findings) -> Option<Categories> {
        if self.of_row.is_empty() {
            return None;
        }
        if self.layers_differ {
            findings.warn(
                "Resource classes differ between the realisations. The first row of each block gives its own.",
            );
        }
        if let Some([a, b]) = self.labels.near_twins() {
            let (a, b) = (quoted(a), quoted(b));
            findings
                .warn(format!("{a} and {b} are two resource classes. If they are one, correct the file."));
        }
        let (Labels { names: labels, .. }, mut of_row) = (self.labels, self.of_row);
        let mut is_used = vec![false; labels.len()];
        of_row.iter().for_each(|&label| is_used[usize::from(label)] = true);
        let is_blank = |name: &str| {
            name == BLANK
                || is_absent(name)
                || same_name(name, UNCLASSIFIED)
                || name.parse().is_ok_and(|code: f64| missing_values.contains(&code))
        };
        let mut order: Vec<usize> =
            (0..labels.len()).filter(|&at| is_used[at] && !is_blank(&labels[at])).collect();
        order.arrange_by_key(|&at| (confidence(&labels[at]), natural_key(&labels[at])));
        let mut numbers = vec![order.len() as u16; labels.len()];
        order.iter().zip(0..).for_each(|(&label, number)| numbers[label] = number);
        of_row.iter_mut().for_each(|label| *label = numbers[usize::from(*label)]);
        let names = order.iter().map(|&at| labels[at].clone()).chain([UNCLASSIFIED.into()]);
        Some(Categories::new(names.collect(), of_row))
    }
}

/// It only orders the rows of tables.
fn confidence(name: &str) -> usize {
    let name = words(name).concat();
    BY_CONFIDENCE.iter().position(|start| name.starts_with(start)).unwrap_or(BY_CONFIDENCE.len())
}
