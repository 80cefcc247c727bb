//! Rows that weigh nothing: the air above the ground, and voids or unweighed waste below it.

use super::findings::{Findings, count};
use super::geometry::Placement;
use super::rows::Rows;
use crate::scenario::RestOfBlock;
use std::collections::HashMap;

/// A row that is smaller than this share of a block may have had its tonnes rounded to zero.
const TINY: f64 = 0.01;

/// Leaves out the air that is higher than all the rock, so that the top of the model is the ground's.
pub fn settle(
    rows: &mut Rows,
    placement: &mut Placement,
    rest: Option<RestOfBlock>,
    findings: &mut Findings,
) {
    // Beside a proportion, or where the user says that the rest is rock, no tonnes mean no ore.
    let tonnes_count = rows.fills.is_empty() && rest != Some(RestOfBlock::Barren);
    let is_empty = |row: usize| {
        let has_no_tonnes = || rows.contents.tonnes.get(row) == Some(&0.0) && placement.volume(row) > TINY;
        match rows.densities.get(row) {
            Some(&density) => {
                density == 0.0 && rows.contents.tonnes.get(row).is_none_or(|&tonnes| tonnes <= 0.0)
            }
            None => tonnes_count && has_no_tonnes(),
        }
    };
    let all = 0..rows.lines.len();
    let empty: Vec<usize> = all.clone().filter(|&row| is_empty(row)).collect();
    if empty.is_empty() {
        return;
    }
    let floor = |row: usize| placement.cells[row][2];
    let rock = || all.clone().filter(|&row| !is_empty(row));
    let ground = rock().map(|row| floor(row) + placement.span(row)[2]).fold(f64::NEG_INFINITY, f64::max);
    let is_covered = covered(placement, rock());
    let is_buried = |&row: &usize| ground.is_infinite() || is_covered(row);
    let (buried, open): (Vec<usize>, Vec<usize>) = empty.into_iter().partition(is_buried);
    drop(is_covered);
    let mut keep = vec![true; rows.lines.len()];
    open.iter().filter(|&&row| floor(row) >= ground - 1e-9).for_each(|&row| keep[row] = false);

    match (buried.first(), rest) {
        (Some(&first), None) => findings.ask(
            "input.rest_of_block",
            format!(
                "below the ground, {} no mass, from line {} on. Give \"air\" if such blocks are voids, or \
                 \"barren\" if they are rock whose mass the file leaves out",
                count(buried.len() as u64, "block") + if buried.len() == 1 { " has" } else { " have" },
                rows.lines[first]
            ),
        ),
        (_, Some(RestOfBlock::Barren)) if !rows.densities.is_empty() => {
            for &row in &buried {
                rows.densities[row] = f64::NAN;
                rows.contents.tonnes.get_mut(row).into_iter().for_each(|tonnes| *tonnes = f64::NAN);
            }
        }
        _ => {}
    }
    if !open.is_empty() {
        findings.assume(format!(
            "Air, with no mass and no rock above: {}. The model ends at the top of the highest rock.",
            count(open.len() as u64, "block")
        ));
    }
    rows.retain(&keep);
    placement.retain(&keep);
}

/// Tells whether any of the `rock` rows is in a cell above a row's.
pub fn covered(placement: &Placement, rock: impl Iterator<Item = usize>) -> impl Fn(usize) -> bool {
    let column = |row: usize| {
        [0, 1].map(|axis| (placement.cells[row][axis] + placement.span(row)[axis] / 2.0).floor() as i64)
    };
    let mut tops: HashMap<[i64; 2], f64> = HashMap::new();
    for row in rock {
        let top = tops.entry(column(row)).or_insert(f64::NEG_INFINITY);
        *top = top.max(placement.cells[row][2].floor());
    }
    move |row| tops.get(&column(row)).is_some_and(|&top| top > placement.cells[row][2])
}
