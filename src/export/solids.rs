//! A design's geometry, as the drawings and meshes need it.

use crate::layout::{Design, LevelRow, StopeRow};

pub type Point = [f64; 3];

/// A box's surface as triangles of its [`corners`], counted from one, each anticlockwise seen from outside.
pub const TRIANGLES: [[usize; 3]; 12] = [
    [1, 3, 2],
    [1, 4, 3],
    [5, 6, 7],
    [5, 7, 8],
    [1, 2, 6],
    [1, 6, 5],
    [2, 3, 7],
    [2, 7, 6],
    [3, 4, 8],
    [3, 8, 7],
    [4, 1, 5],
    [4, 5, 8],
];

/// The floor's corners anticlockwise from above, then the roof's.
pub fn corners(stope: &StopeRow) -> [Point; 8] {
    let faces = [stope.min, stope.max];
    stope.corners.unwrap_or(std::array::from_fn(|corner| {
        let (x, y) = [(0, 0), (1, 0), (1, 1), (0, 1)][corner % 4];
        [faces[x][0], faces[y][1], faces[corner / 4][2]]
    }))
}

/// The drift, and the crosscut if there is one.
pub fn drives(level: &LevelRow) -> impl Iterator<Item = [Point; 2]> {
    std::iter::once(level.drift).chain(level.crosscut)
}

/// The chosen shaft, or the axis of the chosen ramp.
pub fn access(design: &Design) -> Option<[Point; 2]> {
    design.accesses.iter().find(|access| access.chosen).map(|access| [access.top, access.bottom])
}

/// The lowest and highest value on each axis. Zeros if there are no points.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    let widen = |[low, high]: [Point; 2], [other_low, other_high]: [Point; 2]| {
        [
            [0, 1, 2].map(|axis| low[axis].min(other_low[axis])),
            [0, 1, 2].map(|axis| high[axis].max(other_high[axis])),
        ]
    };
    points.into_iter().map(|point| [point; 2]).reduce(widen).unwrap_or_default()
}

/// Every corner of a stope and every end of a drive or of the access.
pub fn points(design: &Design) -> impl Iterator<Item = Point> {
    let lines = design.levels.iter().flat_map(drives).chain(access(design));
    design.stopes.iter().flat_map(corners).chain(lines.flatten())
}
