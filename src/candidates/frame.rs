//! The grid as the mine sees it: across strike, along strike and up.

use super::{Rect, Span};
use crate::blocks::Grid;
use crate::scenario::Strike;

#[derive(Clone, Debug)]
pub struct Frame {
    grid: Grid,
    strike: Strike,
    pub counts: [u32; 3],
    /// A block's size in metres.
    pub size: [f64; 3],
}

/// Grid axes to mine axes, and back again.
fn turn<T: Copy>(strike: Strike, [a, b, c]: [T; 3]) -> [T; 3] {
    match strike {
        Strike::Y => [a, b, c],
        Strike::X => [b, a, c],
    }
}

impl Frame {
    pub fn new(grid: &Grid, strike: Strike) -> Self {
        let counts = turn(strike, grid.counts).map(|count| count as u32);
        Self { grid: grid.clone(), strike, counts, size: turn(strike, grid.size) }
    }

    /// The grid's number for the cell at a position in mine axes.
    #[inline]
    pub fn cell(&self, position: [u32; 3]) -> usize {
        self.grid.index(turn(self.strike, position).map(|index| index as usize))
    }

    /// Metres from the grid's corner to the face at `index`.
    pub fn metres(&self, axis: usize, index: u32) -> f64 {
        f64::from(index) * self.size[axis]
    }

    /// The metres that a rectangle of cells takes across or along strike.
    #[inline]
    pub fn span(&self, axis: usize, plan: Rect) -> Span {
        [self.metres(axis, plan.low[axis]), self.metres(axis, plan.high[axis])]
    }

    /// Which of the grid's axes a mine axis is.
    pub fn grid_axis(&self, axis: usize) -> usize {
        turn(self.strike, [0, 1, 2])[axis]
    }

    pub fn to_user(&self, metres: [f64; 3]) -> [f64; 3] {
        self.grid.to_user(turn(self.strike, metres))
    }

    pub fn to_mine(&self, user: [f64; 3]) -> [f64; 3] {
        turn(self.strike, self.grid.to_local(user))
    }

    /// A box's corners in the user's coordinates: the floor's anticlockwise from above, then the roof's.
    pub fn corners(&self, low: [u32; 3], high: [u32; 3]) -> [[f64; 3]; 8] {
        let faces =
            [low, high].map(|face| turn(self.strike, [0, 1, 2].map(|axis| self.metres(axis, face[axis]))));
        std::array::from_fn(|corner| {
            let (x, y) = [(0, 0), (1, 0), (1, 1), (0, 1)][corner % 4];
            self.grid.to_user([faces[x][0], faces[y][1], faces[corner / 4][2]])
        })
    }
}
