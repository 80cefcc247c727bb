//! Arithmetic on points, and on flat polygons in space.

use super::Point;

pub type Triangle = [Point; 3];

#[inline]
pub fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// `from + share * way`.
#[inline]
pub fn moved(from: Point, way: Point, share: f64) -> Point {
    [from[0] + share * way[0], from[1] + share * way[1], from[2] + share * way[2]]
}

#[inline]
pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline]
pub fn norm(a: Point) -> f64 {
    dot(a, a).sqrt()
}

/// Square to a triangle, and twice its area long.
#[inline]
pub fn normal([a, b, c]: Triangle) -> Point {
    cross(minus(b, a), minus(c, a))
}

#[inline]
pub fn edges([a, b, c]: Triangle) -> [[Point; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// The point of a segment that is nearest to `point`, as a share of the way along it.
#[inline]
pub fn nearest_share([from, to]: [Point; 2], point: Point) -> f64 {
    let way = minus(to, from);
    if dot(way, way) > 0.0 { (dot(minus(point, from), way) / dot(way, way)).clamp(0.0, 1.0) } else { 0.0 }
}

/// The lowest and highest corner of the box around some points.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    points.into_iter().fold([[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]], |[low, high], point| {
        [[0, 1, 2].map(|axis| low[axis].min(point[axis])), [0, 1, 2].map(|axis| high[axis].max(point[axis]))]
    })
}

/// The part of a convex polygon where the linear function `height` is not above zero.
pub fn clipped(polygon: &[Point], height: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut part = Vec::with_capacity(polygon.len() + 1);
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (before, after) = (height(from), height(to));
        if before <= 0.0 {
            part.push(from);
        }
        if before * after < 0.0 {
            part.push(moved(from, minus(to, from), before / (before - after)));
        }
    }
    part
}

/// The faces of a solid whose corners are its floor's anticlockwise from above, then its roof's. Each is
/// anticlockwise from outside.
pub fn hexahedron_faces(corners: [Point; 8]) -> [Triangle; 12] {
    const SIDES: [[usize; 4]; 6] =
        [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]];
    std::array::from_fn(|face| [0, 1 + face % 2, 2 + face % 2].map(|at| corners[SIDES[face / 2][at]]))
}

pub fn box_faces([low, high]: [Point; 2]) -> [Triangle; 12] {
    hexahedron_faces(std::array::from_fn(|corner| {
        let (x, y) = [(low, low), (high, low), (high, high), (low, high)][corner % 4];
        [x[0], y[1], [low, high][corner / 4][2]]
    }))
}
