//! Where the cells are.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub type Point = [f64; 3];
/// A box on the grid's axes: its lowest and highest corner, as local points.
pub type CellBox = [Point; 2];

/// A regular grid. Axes are the grid's own x, y and z (up); cells are numbered x fastest, then y, then z.
///
/// *Local* points are metres from the grid's lowest corner along its axes. *User* points are in the
/// coordinates and length unit of the user's file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Grid {
    /// Cells along each axis.
    pub counts: [usize; 3],
    /// A cell's size in metres.
    pub size: [f64; 3],
    /// The grid's lowest corner, in the user's coordinates.
    pub origin: [f64; 3],
    /// Degrees anticlockwise, seen from above, from the user's x axis to the grid's.
    pub rotation: f64,
    /// Metres in one unit of the user's coordinates.
    pub metres_per_unit: f64,
}

impl Grid {
    pub fn cells(&self) -> usize {
        self.counts.iter().product()
    }

    pub fn cell_volume(&self) -> f64 {
        self.size.iter().product()
    }

    pub fn index(&self, [x, y, z]: [usize; 3]) -> usize {
        x + self.counts[0] * (y + self.counts[1] * z)
    }

    pub fn position(&self, cell: usize) -> [usize; 3] {
        let [nx, ny, _] = self.counts;
        [cell % nx, cell / nx % ny, cell / (nx * ny)]
    }

    pub fn to_user(&self, local: [f64; 3]) -> [f64; 3] {
        let (sin, cos) = self.rotation.to_radians().sin_cos();
        let [x, y, z] = local.map(|metres| metres / self.metres_per_unit);
        [self.origin[0] + (x * cos - y * sin), self.origin[1] + (x * sin + y * cos), self.origin[2] + z]
    }

    pub fn to_local(&self, user: [f64; 3]) -> [f64; 3] {
        let (sin, cos) = self.rotation.to_radians().sin_cos();
        let [x, y, z] = [0, 1, 2].map(|axis| (user[axis] - self.origin[axis]) * self.metres_per_unit);
        [x * cos + y * sin, y * cos - x * sin, z]
    }

    pub fn cell_box(&self, cell: usize) -> CellBox {
        let position = self.position(cell);
        [0, 1].map(|face| [0, 1, 2].map(|axis| (position[axis] + face) as f64 * self.size[axis]))
    }

    /// The cell that holds a local point, or the nearest one.
    pub fn cell_at(&self, local: Point) -> usize {
        self.index(
            [0, 1, 2].map(|axis| ((local[axis] / self.size[axis]) as usize).min(self.counts[axis] - 1)),
        )
    }

    /// A cell's centre in the user's coordinates.
    pub fn centre(&self, cell: usize) -> [f64; 3] {
        let position = self.position(cell);
        self.to_user([0, 1, 2].map(|axis| (position[axis] as f64 + 0.5) * self.size[axis]))
    }
}
