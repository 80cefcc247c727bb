//! Puts blocks into the cells of a grid, and notices what a sound model would not show.

use super::findings::Findings;
use super::geometry::Placement;
use crate::blocks::{Grid, NO_BLOCK};
use crate::error::{Error, Problem, Result};

const MOST_PROBLEMS: usize = 10;

/// Each cell's block, where every row is one cell.
pub fn fill(grid: &Grid, placement: &Placement, lines: &[u32]) -> Result<Vec<u32>> {
    let (mut block_of_cell, mut repeats) = (vec![NO_BLOCK; grid.cells()], Vec::new());
    for (block, cell) in placement.cells.iter().enumerate() {
        match &mut block_of_cell[grid.index(cell.map(|index| index as usize))] {
            free @ &mut NO_BLOCK => *free = block as u32,
            taken => repeats.push((*taken, block as u32)),
        }
    }
    refuse_repeats(&repeats, lines).map(|()| block_of_cell)
}

/// The same check, for rows that are not cells of the final grid.
pub fn check_distinct(placement: &Placement, lines: &[u32]) -> Result<()> {
    let key = |row: &u32| {
        let (cell, span) = (placement.cells[*row as usize], placement.span(*row as usize));
        [2, 1, 0].map(|axis| ((cell[axis] + span[axis] / 2.0) * 65_536.0 + 0.5) as i64)
    };
    let mut order: Vec<u32> = (0..lines.len() as u32).collect();
    order.sort_by_key(key);
    let same = order.windows(2).filter(|pair| key(&pair[0]) == key(&pair[1]));
    refuse_repeats(&same.map(|pair| (pair[0], pair[1])).collect::<Vec<_>>(), lines)
}

fn refuse_repeats(repeats: &[(u32, u32)], lines: &[u32]) -> Result<()> {
    let problem = |&(first, second): &(u32, u32)| {
        let message = format!("is a duplicate: the same block as line {}", lines[first as usize]);
        Problem::on_line(lines[second as usize].into(), message)
    };
    if 2 * repeats.len() >= lines.len() && repeats.len() > 1 {
        let Problem { line, message, .. } = problem(&repeats[0]);
        let message = format!(
            "{message}, and most blocks repeat. If realisations are stacked, name the column that numbers \
             them"
        );
        return Err(Problem { line, ..Problem::in_field("columns.realisation", message) }.into());
    }
    Error::unless_empty(repeats.iter().take(MOST_PROBLEMS).map(problem).collect())
}

/// Blocks that stand evenly apart with gaps between them are larger than the cells: the model is sub-celled
/// and does not give its sizes. Read as it stands, it would lose most of its tonnes.
pub fn check_touching(grid: &Grid, block_of_cell: &[u32], blocks: usize, findings: &mut Findings) {
    const WIDEST: usize = 32;
    let strides = [1, grid.counts[0], grid.counts[0] * grid.counts[1]];
    for (axis, stride) in strides.into_iter().enumerate().filter(|_| blocks < grid.cells()) {
        // For each distance: how many blocks are that far from the last, and how many of those
        // lasts were too.
        let mut tally = [(0, 0); WIDEST + 1];
        let mut last = vec![(0, 0); stride];
        for slab in block_of_cell.chunks(stride * grid.counts[axis]) {
            last.fill((u32::MAX, 0));
            for (index, layer) in (0u32..).zip(slab.chunks(stride)) {
                for (last, _) in last.iter_mut().zip(layer).filter(|(_, block)| **block != NO_BLOCK) {
                    let gap = index.saturating_sub(last.0);
                    if let Some((gaps, repeats)) = tally.get_mut(gap as usize) {
                        (*gaps, *repeats) = (*gaps + 1, *repeats + usize::from(gap == last.1));
                    }
                    *last = (index, gap);
                }
            }
        }
        // In a scatter of blocks, a few stand two apart by chance.
        let is_even = |gap: usize| {
            let (gaps, repeats) = tally[gap];
            2 * repeats >= gaps && repeats >= (blocks / 50).max(if gap == 2 { 8 } else { 4 })
        };
        let none_touch =
            tally[1].0 == 0 && tally[2..].iter().map(|tally| tally.0).sum::<usize>() >= 4.max(blocks / 3);
        if none_touch || (2..=WIDEST).any(is_even) {
            let message = format!(
                "many blocks stand evenly apart along {}, with gaps between them. If the model is \
                 sub-celled, name its size columns (“Sub-cell size, x” and the same for y and z). If it is tilted, \
                 re-block it upright in its package. If the gaps are real, give the block size",
                ["x", "y", "z"][axis]
            );
            return findings.ask("input.block_size", message);
        }
    }
}

/// Blocks of a measured size that have no neighbours are larger than the cells: the grid is only that of
/// their rounding.
pub fn check_filled(grid: &Grid, block_of_cell: &[u32], findings: &mut Findings) {
    /// Fewer columns of blocks than this may stand apart by chance.
    const FEWEST: usize = 4;
    let [nx, ny, _] = grid.counts;
    let mut is_used = vec![false; nx * ny];
    for layer in block_of_cell.chunks(nx * ny) {
        is_used.iter_mut().zip(layer).for_each(|(is_used, &block)| *is_used |= block != NO_BLOCK);
    }
    let around = |at: usize, count: usize| at.saturating_sub(1)..(at + 2).min(count);
    let has_neighbour = |&column: &usize| {
        let near = around(column / nx, ny).flat_map(|y| around(column % nx, nx).map(move |x| x + nx * y));
        near.filter(|&other| is_used[other]).count() > 1
    };
    let columns = || (0..nx * ny).filter(|&column| is_used[column]);
    if columns().count() >= FEWEST && 3 * columns().filter(has_neighbour).count() < columns().count() {
        let message = "on the grid that the rows suit, hardly any block touches another, so the blocks are likely \
            to be larger. Give their size, and “Rotation” if the grid is turned";
        findings.ask("input.block_size", message);
    }
}
