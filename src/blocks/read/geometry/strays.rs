//! Finds the rows that are off the grid or far from the rest, and asks what to do with them.

use super::lattice::spread;
use crate::blocks::read::findings::{Findings, count};
use crate::order::Arrange;
use crate::scenario::StrayRows;

/// Rows are remote beyond an empty stretch of this many cells that is also longer than the rest of the model.
const LEAST_GAP: f64 = 10.0;

/// Whether each row belongs to the model. A row that is off the grid has NaN for its cell.
pub fn belonging(cells: &[[f64; 3]], choice: Option<StrayRows>) -> Vec<bool> {
    let mut keep: Vec<bool> = cells.iter().map(|cell| !(cell[0] + cell[1] + cell[2]).is_nan()).collect();
    if choice != Some(StrayRows::Keep) {
        for axis in 0..3 {
            let (low, high) = body(cells, &keep, axis);
            keep.iter_mut().zip(cells).for_each(|(keep, cell)| *keep &= (low..=high).contains(&cell[axis]));
        }
    }
    keep
}

/// The range of the model along an axis: its core, widened for as long as the next row is near.
fn body(cells: &[[f64; 3]], keep: &[bool], axis: usize) -> (f64, f64) {
    let mut sample: Vec<f64> =
        spread(cells.len(), 6_000).filter(|&row| keep[row]).map(|row| cells[row][axis]).collect();
    sample.sort_unstable_by(f64::total_cmp);
    let fringe = (sample.len() / 100).max(3).min(sample.len().div_ceil(8)).min(sample.len() / 4);
    let Some((&(mut low), &(mut high))) = sample.get(fringe).zip(sample.iter().rev().nth(fringe)) else {
        return (f64::NEG_INFINITY, f64::INFINITY);
    };
    let kept = cells.iter().zip(keep).filter(|(_, keep)| **keep).map(|(cell, _)| cell[axis]);
    let mut outside: Vec<f64> = kept.filter(|value| !(low..=high).contains(value)).collect();
    let distance = |value: f64| (low - value).max(value - high);
    outside.arrange_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    for value in outside {
        if (low - value).max(value - high) <= (high - low).max(LEAST_GAP) {
            (low, high) = (low.min(value), high.max(value));
        }
    }
    (low, high)
}

pub fn report(
    rows: u64,
    lines: &[u64],
    is_regular: bool,
    choice: Option<StrayRows>,
    findings: &mut Findings,
) {
    const SHOWN: usize = 10;
    if rows == 0 {
        return;
    }
    let shown: Vec<String> = lines.iter().take(SHOWN).map(u64::to_string).collect();
    let place = format!(
        "line{} {}{}",
        if lines.len() > 1 { "s" } else { "" },
        shown.join(", "),
        if lines.len() > SHOWN { ", ..." } else { "" }
    );
    // Every sub-cell, or every parent, is off the other's grid. Dropping those would lose much of the model.
    let hint = if is_regular && rows >= 8 {
        ". If the model is sub-celled, name its size columns (“Sub-cell size, x” and the same for y and z)"
    } else {
        ""
    };
    let (rows, verb) = (count(rows, "row"), if rows == 1 { "lies" } else { "lie" });
    let fact = format!(
        "{rows} ({place}) {verb} off the grid of the others, far from them, or at no coordinates{hint}"
    );
    match choice {
        None => findings.ask(
            "input.stray_rows",
            format!(
                "{fact}. Correct the file, or set \"drop\" to leave such rows out (\"keep\" keeps the far \
                 ones that are on the grid)"
            ),
        ),
        Some(_) => findings.warn(format!("Left out: {fact}.")),
    }
}
