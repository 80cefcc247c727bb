//! The grid as the mine sees it: across strike, along strike and up.

use super::{ACROSS, ALONG, Rect, Span};
use crate::blocks::{Grid, Point};
use crate::scenario::{Strike, StrikeAxis};

/// Positions in mine axes are metres from the grid's corner. Blocks line up with those axes only if the strike
/// is an axis of the grid, so only cuboids may count in blocks.
#[derive(Clone, Debug)]
pub struct Frame {
    grid: Grid,
    /// The grid's axis that lies nearest the strike.
    strike: StrikeAxis,
    /// If the strike is an azimuth: the sine and cosine of its angle, clockwise from the grid's y.
    skew: Option<(f64, f64)>,
    pub counts: [u32; 3],
    /// A block's size in metres.
    pub size: [f64; 3],
}

/// Grid axes to mine axes, and back again.
fn turn<T: Copy>(strike: StrikeAxis, [a, b, c]: [T; 3]) -> [T; 3] {
    match strike {
        StrikeAxis::Y => [a, b, c],
        StrikeAxis::X => [b, a, c],
    }
}

impl Frame {
    pub fn new(grid: &Grid, strike: Strike) -> Self {
        let (strike, skew) = match strike {
            Strike::Axis(axis) => (axis, None),
            Strike::Azimuth(degrees) => {
                let (sin, cos) = libm::sincos((degrees + grid.rotation).to_radians());
                (if sin.abs() > cos.abs() { StrikeAxis::X } else { StrikeAxis::Y }, Some((sin, cos)))
            }
        };
        let counts = turn(strike, grid.counts).map(|count| count as u32);
        Self { grid: grid.clone(), strike, skew, counts, size: turn(strike, grid.size) }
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

    /// Which of the grid's axes a mine axis is, or lies nearest.
    pub fn grid_axis(&self, axis: usize) -> usize {
        turn(self.strike, [0, 1, 2])[axis]
    }

    /// The strike, in degrees clockwise from the file's north.
    pub fn azimuth(&self) -> f64 {
        let [x, y, _] = self.to_local([0.0, 1.0, 0.0]);
        (libm::atan2(x, y).to_degrees() - self.grid.rotation).rem_euclid(360.0)
    }

    /// One if the axis across strike points to the strike's right, and minus one if to its left.
    pub fn rightward(&self) -> f64 {
        if self.skew.is_none() && self.strike == StrikeAxis::X { -1.0 } else { 1.0 }
    }

    /// A local point of the grid, or a direction, in mine axes.
    #[inline]
    pub fn of_local(&self, [x, y, z]: Point) -> Point {
        match self.skew {
            Some((sin, cos)) => [x * cos - y * sin, x * sin + y * cos, z],
            None => turn(self.strike, [x, y, z]),
        }
    }

    #[inline]
    pub fn to_local(&self, [across, along, up]: Point) -> Point {
        match self.skew {
            Some((sin, cos)) => [across * cos + along * sin, along * cos - across * sin, up],
            None => turn(self.strike, [across, along, up]),
        }
    }

    pub fn to_user(&self, metres: Point) -> Point {
        self.grid.to_user(self.to_local(metres))
    }

    pub fn to_mine(&self, user: Point) -> Point {
        self.of_local(self.grid.to_local(user))
    }

    /// The metres that the whole grid takes on a mine axis.
    pub fn extent(&self, axis: usize) -> Span {
        let mut unit = [0.0; 3];
        unit[axis] = 1.0;
        let direction = self.to_local(unit);
        let reaches =
            [0, 1, 2].map(|edge| direction[edge] * self.grid.counts[edge] as f64 * self.grid.size[edge]);
        [f64::min, f64::max].map(|pick| reaches.iter().map(|&reach| pick(reach, 0.0)).sum())
    }

    /// Where across and along strike the positions of walls and sections are counted from: the grid's corner,
    /// whose blocks they then line up with, or for an azimuth the origin of the file's coordinates.
    pub fn anchor(&self) -> [f64; 2] {
        let origin = self.to_mine([0.0; 3]);
        self.skew.map_or([0.0; 2], |_| [origin[ACROSS], origin[ALONG]])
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
