//! A design's geometry, as the drawings and meshes need it.

pub use crate::blocks::Point;
use crate::layout::{Design, StopeRow};
use crate::order::Arrange;

/// A stope's surface as triangles of [`StopeRow::corners`], counted from one, each anticlockwise seen from outside.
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

/// The outline of points seen along their last axis: their convex hull, anticlockwise, by Andrew's chain.
pub fn outline(mut points: Vec<Point>) -> Vec<Point> {
    points.arrange_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let chain = |points: &mut dyn Iterator<Item = Point>| {
        let mut hull: Vec<Point> = Vec::new();
        for c in points {
            while let [.., a, b] = hull[..]
                && (b[0] - a[0]) * (c[1] - a[1]) <= (b[1] - a[1]) * (c[0] - a[0])
            {
                hull.pop();
            }
            hull.push(c);
        }
        hull.pop();
        hull
    };
    [chain(&mut points.iter().copied()), chain(&mut points.iter().copied().rev())].concat()
}

/// The chosen shaft or ramp. A result saved without its points has its vertical axis.
pub fn access(design: &Design) -> Option<Vec<Point>> {
    let chosen = design.accesses.iter().find(|access| access.chosen)?;
    Some(if chosen.points.len() < 2 { vec![chosen.top, chosen.bottom] } else { chosen.points.clone() })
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

/// Every corner of a stope and every point of the development and the access.
pub fn points(design: &Design) -> impl Iterator<Item = Point> {
    let lines = design.drives().into_iter().map(|(_, line)| line).chain(access(design));
    design.stopes.iter().flat_map(StopeRow::corners).chain(lines.flatten())
}
