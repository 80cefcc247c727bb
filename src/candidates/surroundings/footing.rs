//! A rectangle in plan, and the heights at which it comes near a triangle or a box.
//!
//! Positions are local points of the grid.

use crate::blocks::vectors::{Triangle, bounds, clipped, cross, edges, minus, moved, norm};
use crate::blocks::{CellBox, Grid, Point};
use crate::candidates::axes::{NOWHERE, Span, hull, length};

/// Metres by which a stope may cut into what it must keep out of. A solid that was drawn on the blocks' faces, and
/// written to the millimetre, then forbids no block beside it.
pub const GRAZE: f64 = 0.002;

/// The stretches of the grid's x and y that it takes.
#[derive(Clone, Copy, Debug)]
pub struct Footing(pub [Span; 2]);

impl Footing {
    pub fn of_point([x, y, _]: Point) -> Self {
        Self([[x, x], [y, y]])
    }

    /// The column of blocks may lie outside the grid.
    pub fn of_column(grid: &Grid, column: [i64; 2]) -> Self {
        Self([0, 1].map(|axis| [0, 1].map(|face| (column[axis] + face) as f64 * grid.size[axis])))
    }

    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let [low, high] = bounds(points);
        Self([0, 1].map(|axis| [low[axis], high[axis]]))
    }

    /// The columns of blocks that it reaches into.
    pub fn columns(self, grid: &Grid) -> impl Iterator<Item = [i64; 2]> + use<> {
        let [xs, ys] = [0, 1].map(|axis| {
            let [from, to] = self.0[axis].map(|metres| (metres / grid.size[axis]).floor() as i64);
            from..=to
        });
        ys.flat_map(move |y| xs.clone().map(move |x| [x, y]))
    }

    pub fn grown(self, margin: f64) -> Self {
        Self(self.0.map(|[from, to]| [from - margin, to + margin]))
    }

    /// Without the rim that may be grazed.
    pub fn core(self) -> Self {
        Self(self.0.map(less_graze))
    }

    /// The point so far across it on each axis, at no height.
    pub fn at(self, [east, north]: [f64; 2]) -> Point {
        let [x, y] = self.0;
        [x[0] + east * length(x), y[0] + north * length(y), 0.0]
    }

    /// Anticlockwise.
    pub fn corners(self) -> [Point; 4] {
        let [x, y] = self.0;
        [[x[0], y[0], 0.0], [x[1], y[0], 0.0], [x[1], y[1], 0.0], [x[0], y[1], 0.0]]
    }

    /// The box around it in the user's coordinates.
    pub fn in_user_coordinates(self, grid: &Grid) -> [Point; 2] {
        bounds(self.corners().map(|corner| grid.to_user(corner)))
    }

    pub fn between(self, [floor, roof]: Span) -> CellBox {
        let [x, y] = self.0;
        [[x[0], y[0], floor], [x[1], y[1], roof]]
    }

    /// The heights of the part of a triangle that lies over or under it.
    pub fn heights_of(self, triangle: Triangle) -> Span {
        let mut part = triangle.to_vec();
        for (axis, [from, to]) in self.0.into_iter().enumerate() {
            part = clipped(&clipped(&part, |point| from - point[axis]), |point| point[axis] - to);
        }
        part.iter().map(|point| [point[2]; 2]).fold(NOWHERE, hull)
    }

    /// The heights at which it is within `reach` of a box.
    pub fn near_box(self, [low, high]: CellBox, reach: f64) -> Option<Span> {
        let gap = |axis: usize| (low[axis] - self.0[axis][1]).max(self.0[axis][0] - high[axis]).max(0.0);
        let rest = reach * reach - gap(0) * gap(0) - gap(1) * gap(1);
        (rest >= 0.0).then(|| [low[2] - rest.sqrt(), high[2] + rest.sqrt()])
    }

    /// The heights at which it is within `reach` of a triangle.
    ///
    /// Those are where the z axis passes through the Minkowski sum of the triangle, the rectangle's negative and a
    /// ball. That is convex, and its skin is made of spheres, cylinders and planes about the differences of the two
    /// shapes' corners, edges and faces.
    pub fn near_triangle(self, triangle: Triangle, reach: f64) -> Option<Span> {
        let mut heights = self.heights_of(triangle);
        let corners = self.corners();
        for (&corner, &next) in corners.iter().zip(corners.iter().cycle().skip(1)).filter(|_| reach > 0.0) {
            let (seen, side) = (triangle.map(|point| minus(point, corner)), minus(corner, next));
            let [a, b, c] = seen;
            let mut take = |part: Option<Span>| heights = hull(heights, part.unwrap_or(NOWHERE));
            take(through_slab(a, [minus(b, a), minus(c, a)], reach, 1.0));
            for [from, to] in edges(seen) {
                take(through_sphere(from, reach));
                take(through_cylinder(from, minus(to, from), reach));
                take(through_cylinder(from, side, reach));
                take(through_slab(from, [minus(to, from), side], reach, 2.0));
            }
        }
        for corner in triangle {
            heights = hull(heights, self.near_box([corner; 2], reach).unwrap_or(NOWHERE));
        }
        (heights[0] <= heights[1]).then_some(heights)
    }
}

/// A stretch without the ends that may be grazed, unless that would leave nothing of it.
pub fn less_graze([from, to]: Span) -> Span {
    if to - from > 4.0 * GRAZE { [from + GRAZE, to - GRAZE] } else { [from, to] }
}

fn through_sphere([x, y, z]: Point, radius: f64) -> Option<Span> {
    let rest = radius * radius - x * x - y * y;
    (rest >= 0.0).then(|| [z - rest.sqrt(), z + rest.sqrt()])
}

/// Where the z axis meets the curved side of a cylinder about `from + share * way`, for shares from 0 to 1.
fn through_cylinder(from: Point, way: Point, radius: f64) -> Option<Span> {
    let run = way[0].hypot(way[1]);
    // The axis passes `aside` from the line in plan, `abreast` along it. An upright line gives NaN, and no hit.
    let (aside, abreast) =
        ((from[0] * way[1] - from[1] * way[0]) / run, -(from[0] * way[0] + from[1] * way[1]) / run);
    let chord = (radius * radius - aside * aside).sqrt();
    let hit = |sign: f64| {
        let share = (abreast + sign * chord * way[2] / norm(way)) / run;
        (0.0..=1.0).contains(&share).then(|| [from[2] + share * way[2] + sign * chord * run / norm(way); 2])
    };
    [-1.0, 1.0].into_iter().filter_map(hit).reduce(hull)
}

/// Where it meets the two faces that lie `half` from `from + s * u + t * v`, for `s` and `t` from 0 to 1 that add
/// up to `most` at most: 1 for a triangle, and 2 for a parallelogram.
fn through_slab(from: Point, [u, v]: [Point; 2], half: f64, most: f64) -> Option<Span> {
    let square = cross(u, v);
    let hit = |sign: f64| {
        let [x, y, z] = moved(from, square, sign * half / norm(square));
        let (s, t) = ((y * v[0] - x * v[1]) / square[2], (x * u[1] - y * u[0]) / square[2]);
        let is_within = [s, t].iter().all(|share| (0.0..=1.0).contains(share)) && s + t <= most;
        is_within.then(|| [z + s * u[2] + t * v[2]; 2])
    };
    [-1.0, 1.0].into_iter().filter_map(hit).reduce(hull)
}
