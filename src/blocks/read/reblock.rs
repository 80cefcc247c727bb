//! Shares blocks of any size among the cells of a grid, conserving tonnes and metal.

use super::geometry::Placement;
use super::rows::Contents;
use crate::blocks::{Grades, Grid, NO_BLOCK};
use crate::error::{Problem, Result};
use crate::limits::LIMITS;
use crate::words::number;
use std::collections::BTreeMap;

/// Rounded sizes may overfill a cell by this much. More means that sub-cells overlap.
const OVERFILL: f64 = 1.03;
/// Rounded sizes may leave a cell this far from full.
const FULL: f64 = 0.995;

/// Pieces into which rows may be cut, for each block that the limits allow. It bounds the time.
const MOST_PIECES: f64 = 4.0;

pub struct Reblocked {
    pub block_of_cell: Vec<u32>,
    /// Every block has its tonnes.
    pub contents: Contents,
    /// The share of each block's cell that is barren rock, for which the file's rows have no tonnes.
    pub unfilled: Vec<f64>,
}

/// The cells along one axis that a stretch overlaps, with the length of each overlap.
fn overlaps(from: f64, length: f64, count: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
    let (to, first) = (from + length, (from as usize).min(count - 1));
    let end = (to.ceil() as usize).clamp(first + 1, count);
    (first..end).map(move |cell| {
        let (low, high) = (
            if cell == first { from } else { cell as f64 },
            if cell + 1 == end { to } else { (cell + 1) as f64 },
        );
        (cell, high - low)
    })
}

/// The part of a row that lies in one cell.
pub struct RowPiece {
    pub cell: usize,
    /// In cells.
    pub volume: f64,
    /// Of the row.
    pub share: f64,
}

pub fn pieces(placement: &Placement, row: usize, grid: &Grid) -> impl Iterator<Item = RowPiece> {
    let (low, span) = (placement.cells[row], placement.span(row));
    let [xs, ys, zs] = [0, 1, 2].map(|axis| overlaps(low[axis], span[axis], grid.counts[axis]));
    let columns = ys.flat_map(move |(y, dy)| xs.clone().map(move |(x, dx)| (x, y, dx * dy)));
    zs.flat_map(move |(z, dz)| {
        columns.clone().map(move |(x, y, area)| {
            let share = area * dz / span.iter().product::<f64>();
            RowPiece {
                cell: grid.index([x, y, z]),
                volume: area * dz,
                share: if share.is_finite() { share } else { 1.0 },
            }
        })
    })
}

/// Every row of `from` has its tonnes. They are for its share of its box, if there are `shares`.
pub fn reblock(
    from: &Contents,
    shares: &[f64],
    placement: &Placement,
    lines: &[u32],
    grid: &Grid,
) -> Result<Reblocked> {
    let width = from.grades.realisations();
    let count: f64 = placement.spans.iter().map(|span| span.map(f64::ceil).iter().product::<f64>()).sum();
    check_room((count / MOST_PIECES) as usize, width)?;
    let extras = vec![Vec::new(); from.extras.len()];
    let mut to = Contents { grades: Grades::new(width), tonnes: Vec::new(), zones: Vec::new(), extras };
    let (mut block_of_cell, mut filled) = (vec![NO_BLOCK; grid.cells()], Vec::new());
    let mut unfilled = Vec::new();
    // The volume of each zone in a block, for all but the zone that came first.
    let mut later_zones: BTreeMap<(usize, u16), f64> = BTreeMap::new();
    for (row, &line) in lines.iter().enumerate() {
        for RowPiece { cell, volume, share } in pieces(placement, row, grid) {
            if block_of_cell[cell] == NO_BLOCK {
                check_room(filled.len(), width)?;
                block_of_cell[cell] = filled.len() as u32;
                filled.push(0.0);
                unfilled.push(0.0);
                to.grades.push();
                to.tonnes.push(0.0);
                to.zones.extend(from.zones.get(row));
                to.extras.iter_mut().for_each(|extra| extra.push(0.0));
            }
            let block = block_of_cell[cell] as usize;
            filled[block] += volume;
            unfilled[block] += shares.get(row).map_or(0.0, |share| volume * (1.0 - share));
            if filled[block] > OVERFILL {
                let message = "this block overlaps others. Check the size columns, and “Rotation” if \
                    the model is rotated";
                return Err(Problem::on_line(line.into(), message).into());
            }
            let tonnes = from.tonnes[row] * share;
            to.tonnes[block] += tonnes;
            to.grades
                .row_mut(block)
                .iter_mut()
                .zip(from.grades.row(row))
                .for_each(|(metal, grade)| *metal += tonnes * grade);
            to.extras.iter_mut().zip(&from.extras).for_each(|(to, from)| to[block] += tonnes * from[row]);
            if let Some(&zone) = from.zones.get(row).filter(|&&zone| zone != to.zones[block]) {
                *later_zones.entry((block, zone)).or_default() += volume;
            }
        }
    }
    for (block, &tonnes) in to.tonnes.iter().enumerate() {
        let extras = to.extras.iter_mut().map(|extra| &mut extra[block]);
        to.grades
            .row_mut(block)
            .iter_mut()
            .chain(extras)
            .for_each(|metal| *metal = if tonnes > 0.0 { *metal / tonnes } else { 0.0 });
    }
    let later_zones: Vec<_> = later_zones.into_iter().collect();
    for others in later_zones.chunk_by(|a, b| a.0.0 == b.0.0) {
        let block = others[0].0.0;
        let first = (to.zones[block], filled[block] - others.iter().map(|other| other.1).sum::<f64>());
        let larger = |best: (u16, f64), &((_, zone), volume): &(_, f64)| {
            if volume > best.1 + 1e-9 { (zone, volume) } else { best }
        };
        to.zones[block] = others.iter().fold(first, larger).0;
    }
    for (unfilled, filled) in unfilled.iter_mut().zip(filled).filter(|&(_, filled)| filled < FULL) {
        *unfilled += 1.0 - filled;
    }
    Ok(Reblocked { block_of_cell, contents: to, unfilled })
}

fn check_room(blocks: usize, realisations: usize) -> Result<()> {
    let most = LIMITS.blocks.min(LIMITS.grades / realisations);
    if blocks < most {
        return Ok(());
    }
    let message = format!("this would make more than {} blocks; choose larger ones", number(most as f64));
    Err(Problem::in_field("input.reblock", message).into())
}
