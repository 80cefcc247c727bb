//! The oracle's own solids. Points are across strike, along it and up.

use crate::walls::{Point, minus, range};

/// Metres of overlap that are rounding noise.
pub const NOISE: f64 = 1e-6;

/// A convex solid with six faces. The bits of a corner's index say which side it is on, on each axis.
pub type Corners = [Point; 8];

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub along: [f64; 2],
    pub up: [f64; 2],
    /// Where each wall stands across strike at each of the four edges: the start's floor first, then the end's.
    pub walls: [[f64; 4]; 2],
}

/// A shape with what its pillars add.
pub struct Grown<'a> {
    pub shape: &'a Shape,
    /// Longitudinal, rib and sill.
    pub pillars: [f64; 3],
    pub level_height: f64,
}

pub fn overlaps(a: [f64; 2], b: [f64; 2]) -> bool {
    a[1].min(b[1]) - a[0].max(b[0]) > NOISE
}

pub fn box_corners(bounds: [Point; 2]) -> Corners {
    std::array::from_fn(|corner| [0, 1, 2].map(|axis| bounds[corner >> axis & 1][axis]))
}

impl Shape {
    pub fn corners(&self) -> Corners {
        std::array::from_fn(|at| [self.walls[at & 1][at >> 1], self.along[at >> 1 & 1], self.up[at >> 2]])
    }

    /// Its walls, with its ends and roof drawn straight out.
    pub fn across(&self, along: f64, up: f64) -> [f64; 2] {
        let share = |at: f64, [from, to]: [f64; 2]| ((at - from) / (to - from)).clamp(0.0, 1.0);
        let (along, up) = (share(along, self.along), share(up, self.up));
        self.walls.map(|wall| wall[0] + along * (wall[1] - wall[0]) + up * (wall[2] - wall[0]))
    }

    /// The greater of its two walls' hydraulic radii.
    pub fn wall_radius(&self) -> f64 {
        let (corners, size) = (self.corners(), |edge: Point| dot(edge, edge).sqrt());
        let of_wall = |side: usize| {
            let [along, up] = [2, 4].map(|other| minus(corners[side + other], corners[side]));
            size(cross(along, up)) / (2.0 * (size(along) + size(up)))
        };
        of_wall(0).max(of_wall(1))
    }

    /// In plan, from a point to the nearest of its own.
    pub fn distance_to(&self, [across, along, _]: Point) -> f64 {
        let [near, far] = self.walls;
        let outline = [
            [near[0].min(near[2]), self.along[0], 0.0],
            [far[0].max(far[2]), self.along[0], 0.0],
            [far[1].max(far[3]), self.along[1], 0.0],
            [near[1].min(near[3]), self.along[1], 0.0],
        ];
        let (mut nearest, mut is_inside) = (f64::INFINITY, true);
        for (index, &from) in outline.iter().enumerate() {
            let (edge, to_point) = (minus(outline[(index + 1) % 4], from), minus([across, along, 0.0], from));
            let share = (dot(to_point, edge) / dot(edge, edge)).clamp(0.0, 1.0);
            let off = minus(to_point, edge.map(|metres| share * metres));
            nearest = nearest.min(dot(off, off).sqrt());
            is_inside &= cross(edge, to_point)[2] >= 0.0;
        }
        if is_inside { 0.0 } else { nearest }
    }

    /// For two shapes of one panel.
    pub fn is_inside(&self, other: &Self) -> bool {
        (0..4).all(|at| other.walls[0][at] <= self.walls[0][at] && self.walls[1][at] <= other.walls[1][at])
    }
}

impl Grown<'_> {
    pub fn along(&self) -> [f64; 2] {
        [self.shape.along[0] - self.pillars[1] / 2.0, self.shape.along[1] + self.pillars[1] / 2.0]
    }

    pub fn up(&self) -> [f64; 2] {
        [self.shape.up[0], self.shape.up[0] + self.level_height + self.pillars[2]]
    }

    /// Two that do not overlap keep their order across strike, and their walls bend only at the shapes' edges.
    pub fn meets(&self, other: &Self) -> bool {
        if !overlaps(self.along(), other.along()) || !overlaps(self.up(), other.up()) {
            return false;
        }
        let bends = |a: [f64; 2], b: [f64; 2], own: [f64; 2], theirs: [f64; 2]| {
            let (from, to) = (a[0].max(b[0]), a[1].min(b[1]));
            [from, to, own[0], own[1], theirs[0], theirs[1]].map(|at| at.clamp(from, to))
        };
        let pillar = (self.pillars[0] + other.pillars[0]) / 2.0 - NOISE;
        let (mut before, mut after) = (true, true);
        for along in bends(self.along(), other.along(), self.shape.along, other.shape.along) {
            for up in bends(self.up(), other.up(), self.shape.up, other.shape.up) {
                let (own, theirs) = (self.shape.across(along, up), other.shape.across(along, up));
                before &= theirs[0] - own[1] >= pillar;
                after &= own[0] - theirs[1] >= pillar;
                if !before && !after {
                    return true;
                }
            }
        }
        false
    }
}

/// The separating axis theorem: convex solids that miss each other are parted by a plane through two of their edges'
/// directions.
pub fn intersect(a: &Corners, b: &Corners) -> bool {
    let parts = |normal: Point| {
        let length = dot(normal, normal).sqrt();
        let [a, b] = [a, b].map(|solid| range(solid.iter().map(|&corner| dot(corner, normal) / length)));
        length > NOISE && !overlaps(a, b)
    };
    if [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].into_iter().any(parts) {
        return false;
    }
    // The edges across strike are parallel, and each wall is a parallelogram.
    let edges =
        |solid: &Corners| [(0, 1), (0, 2), (0, 4), (1, 3), (1, 5)].map(|(p, q)| minus(solid[q], solid[p]));
    let edges = [edges(a), edges(b)].concat();
    !edges.iter().enumerate().any(|(index, &p)| edges[..index].iter().any(|&q| parts(cross(p, q))))
}

/// What an upright box takes across strike between two ends.
pub fn across_between(solid: &Corners, [from, to]: [f64; 2]) -> [f64; 2] {
    let mut reached = Vec::new();
    for (p, q) in [(0, 1), (1, 3), (3, 2), (2, 0)].map(|(p, q)| (solid[p], solid[q])) {
        reached.extend((from - NOISE..=to + NOISE).contains(&p[1]).then_some(p[0]));
        for end in [from, to].into_iter().filter(|end| (p[1] - end) * (q[1] - end) < 0.0) {
            reached.push(p[0] + (q[0] - p[0]) * (end - p[1]) / (q[1] - p[1]));
        }
    }
    range(reached)
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}
