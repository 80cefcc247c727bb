//! Checks that realisations look like realisations: they overlap, and have similar means.

use super::findings::Findings;
use super::rows::Rows;
use crate::order::{Arrange, larger};
use crate::scenario::names::quoted;
use crate::words::number;

/// Blocks that are looked at, where there are many.
const SAMPLE: usize = 50_000;
/// Two realisations of even a thin vein have this share of the smaller's mineralised blocks in common.
const LEAST_OVERLAP: f64 = 0.2;
/// A mean that is this many times the median of the means, or as far below it, is another quantity's.
const MEAN_RATIO: f64 = 3.0;
/// The same, where names say that they are simulations.
const NAMED_MEAN_RATIO: f64 = 10.0;

struct GradeTally {
    sum: f64,
    graded: f64,
    /// Blocks that have a grade in the realisation before too.
    shared: f64,
}

/// `names` are the design realisations'. `field` settles a doubt, unless the user has said what they are.
pub fn check(rows: &Rows, names: &[String], are_named: bool, field: Option<&str>, findings: &mut Findings) {
    let Some(doubt) = (names.len() > 1).then(|| doubt(rows, names, are_named)).flatten() else { return };
    match field {
        Some(field) => findings.ask(
            field,
            format!("{doubt}, so they may not be realisations. Name the grade, or all that are realisations"),
        ),
        None => findings.warn(format!("Check the realisations: {doubt}.")),
    }
}

/// Of each of two or more realisations. Most rows have a grade in all of them, and are only counted.
fn tally<'a>(rows: impl Iterator<Item = &'a [f64]>, realisations: usize) -> Vec<GradeTally> {
    let (mut sums, mut counts, mut full) = (vec![0.0; realisations], vec![[0u32; 2]; realisations], 0);
    for row in rows {
        if add_grades(&mut sums, row) {
            full += 1;
            continue;
        }
        let mut had_grade = false;
        for ([graded, shared], &grade) in counts.iter_mut().zip(row) {
            *graded += u32::from(grade > 0.0);
            *shared += u32::from((grade > 0.0) & had_grade);
            had_grade = grade > 0.0;
        }
    }
    let of_one = |(sum, [graded, shared]): (f64, [u32; 2])| GradeTally {
        sum,
        graded: (graded + full).into(),
        shared: (shared + full).into(),
    };
    sums.into_iter().zip(counts).map(of_one).collect()
}

/// Says whether all are above zero.
#[inline(never)]
fn add_grades(sums: &mut [f64], grades: &[f64]) -> bool {
    let mut is_full = true;
    for (sum, &grade) in sums.iter_mut().zip(grades) {
        *sum += larger(0.0, grade);
        is_full &= grade > 0.0;
    }
    is_full
}

fn doubt(rows: &Rows, names: &[String], are_named: bool) -> Option<String> {
    let grades = &rows.contents.grades;
    let blocks = (0..grades.blocks()).step_by((grades.blocks() / SAMPLE) | 1);
    let (count, tallies) =
        (blocks.len() as f64, tally(blocks.map(|block| &grades.row(block)[..names.len()]), names.len()));
    let name = |place: usize| quoted(names[place].trim());
    let filled = tallies.iter().position(|tally| tally.graded > 0.0)?;
    if let Some(empty) = tallies.iter().position(|tally| tally.graded == 0.0) {
        let is_empty = (0..grades.blocks()).all(|block| grades.row(block)[empty] <= 0.0);
        return is_empty
            .then(|| format!("{} has no grade in any block, though {} has", name(empty), name(filled)));
    }
    let is_apart = |&next: &usize| {
        tallies[next].shared < LEAST_OVERLAP * tallies[next].graded.min(tallies[next - 1].graded)
    };
    let apart: Vec<usize> = (1..names.len()).filter(is_apart).collect();
    if 2 * apart.len() >= names.len() - 1 {
        let [first, second] = [apart[0] - 1, apart[0]].map(name);
        return Some(format!(
            "{first} and {second} have their grades in different blocks, as lenses or rock types do"
        ));
    }
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.arrange_by(|&a, &b| tallies[a].sum.total_cmp(&tallies[b].sum));
    let (middle, most) = (order[order.len() / 2], if are_named { NAMED_MEAN_RATIO } else { MEAN_RATIO });
    let is_odd = |&end: &usize| (tallies[end].sum / tallies[middle].sum).ln().abs() > most.ln();
    let odd = [order[0], order[order.len() - 1]].into_iter().find(is_odd)?;
    let mean = |place: usize| number(tallies[place].sum / count);
    Some(format!(
        "the mean of {} is {} and that of {} is {}",
        name(odd),
        mean(odd),
        name(middle),
        mean(middle)
    ))
}
