//! Where a model's rock ends and its air begins.

use super::{CellBox, Grid};
use std::collections::VecDeque;

/// A column of sub-cells is sounded at this many places along each side.
const SOUNDINGS: usize = 4;
/// With more columns than this, each is sounded once, to bound the memory.
const MOST_FINE_COLUMNS: usize = 1_000_000;

#[derive(Debug)]
pub struct Skyline {
    /// The ground in each column of blocks, in metres above the grid's floor. One with no block has its nearest
    /// neighbour's.
    pub heights: Vec<f64>,
    /// Whether any row weighs nothing.
    pub has_air: bool,
}

impl Skyline {
    /// Each row is its box, and whether it is air.
    pub fn new(grid: &Grid, rows: impl Iterator<Item = (CellBox, bool)>, has_sub_cells: bool) -> Self {
        let [nx, ny, _] = grid.counts;
        let fine = if has_sub_cells && nx * ny <= MOST_FINE_COLUMNS { SOUNDINGS } else { 1 };
        // The top of the highest rock and the floor of the lowest air. NaN loses in `min` and `max`.
        let (mut soundings, mut has_air) = (vec![[f64::NAN; 2]; nx * ny * fine * fine], false);
        for ([low, high], is_air) in rows {
            let [xs, ys] = [0, 1].map(|axis| {
                let place = |metres: f64| (metres / grid.size[axis] * fine as f64).round() as usize;
                place(low[axis])..place(high[axis]).min(grid.counts[axis] * fine)
            });
            for at in ys.flat_map(|y| xs.clone().map(move |x| y * nx * fine + x)) {
                let [rock, air] = soundings[at];
                soundings[at] = if is_air { [rock, air.min(low[2])] } else { [rock.max(high[2]), air] };
            }
            has_air |= is_air;
        }
        let mut heights = vec![f64::NAN; nx * ny];
        for (at, [rock, air]) in soundings.into_iter().enumerate() {
            let column = at / (nx * fine) / fine * nx + at % (nx * fine) / fine;
            heights[column] = heights[column].min(if rock.is_nan() { air } else { rock });
        }
        spread(&mut heights, nx);
        let roof = grid.counts[2] as f64 * grid.size[2];
        Self { heights: heights.into_iter().map(|height| height.min(roof)).collect(), has_air }
    }
}

/// Fills the gaps from the columns beside them, nearest first.
fn spread(heights: &mut [f64], nx: usize) {
    let mut known: VecDeque<usize> = (0..heights.len()).filter(|&at| !heights[at].is_nan()).collect();
    while let Some(at) = known.pop_front() {
        let in_row = [(at % nx > 0).then(|| at - 1), (at % nx + 1 < nx).then_some(at + 1)];
        for next in in_row.into_iter().chain([at.checked_sub(nx), Some(at + nx)]).flatten() {
            if heights.get(next).is_some_and(|height| height.is_nan()) {
                heights[next] = heights[at];
                known.push_back(next);
            }
        }
    }
}
