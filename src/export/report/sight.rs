//! How a plan or a section sees the mine, as the page's do: to the right, up the picture, and the way that it steps.
//! Seen points are in the user's unit of length.

use crate::blocks::vectors::{dot, minus, moved};
use crate::blocks::{Grid, Point};
use crate::candidates::{ACROSS, ALONG, Frame, UP};
use crate::export::solids::{bounds, outline};
use crate::layout::StopeRow;
use crate::scenario::Strike;

/// A plane that lies on a face cuts what is this far beyond it, whatever the rounding.
const BEYOND: f64 = 1e-4;
/// A direction that is off an axis by less than this, as a sine, lies along it.
const ALIGNED: f64 = 1e-6;
const AXIS_NAMES: [&str; 3] = ["Easting", "Northing", "Elevation"];

#[derive(Clone, Copy, PartialEq)]
pub enum Viewpoint {
    /// From above, with north up.
    Plan,
    /// Along the strike.
    Cross,
    /// Square to the strike, which runs to the right.
    Long,
}

pub struct Sight {
    pub viewpoint: Viewpoint,
    /// The strike's.
    azimuth: f64,
    /// Unit vectors in the user's coordinates.
    axes: [Point; 3],
    /// The near left corner of the box around the grid.
    start: Point,
    /// A block's size along the third axis.
    pub step: f64,
}

/// One of a sight's axes as the user reads it. A position on it reads `offset + sign * position`.
pub struct Ruler {
    pub name: &'static str,
    pub offset: f64,
    pub sign: f64,
    /// Whether it is a distance on the mine's axes, and not one of the file's coordinates.
    pub is_relative: bool,
}

impl Sight {
    pub fn new(viewpoint: Viewpoint, grid: &Grid, strike: Strike) -> Self {
        let frame = Frame::new(grid, strike);
        let (azimuth, steps) = (frame.azimuth(), frame.size.map(|metres| metres / grid.metres_per_unit));
        let (sin, cos) = libm::sincos(azimuth.to_radians());
        let mine @ [across, along, up] = [[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]];
        // Askew to the grid, stopes end at whole steps from the origin of the file's coordinates.
        let (off_y, off_x) = libm::sincos((azimuth + grid.rotation).to_radians());
        let anchor =
            if off_y.abs().min(off_x.abs()) > ALIGNED { [0.0, 0.0, grid.origin[2]] } else { grid.origin };
        let side = |axis: usize, end: u8| f64::from(end) * grid.counts[axis] as f64 * grid.size[axis];
        let corners =
            [[0, 0], [0, 1], [1, 0], [1, 1]].map(|[x, y]| grid.to_user([side(0, x), side(1, y), 0.0]));
        let [least, _] = bounds(corners.map(|corner| mine.map(|axis| dot(minus(corner, anchor), axis))));
        let start = [ACROSS, ALONG].iter().fold(anchor, |start, &axis| {
            moved(start, mine[axis], (least[axis] / steps[axis] + ALIGNED).floor() * steps[axis])
        });
        let (axes, depth) = match viewpoint {
            Viewpoint::Plan => ([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], up], UP),
            Viewpoint::Cross => ([across, up, along], ALONG),
            Viewpoint::Long => ([along, up, across], ACROSS),
        };
        Self { viewpoint, azimuth, axes, start, step: steps[depth] }
    }

    /// The azimuth towards which a section looks.
    pub fn looking(&self) -> Option<f64> {
        match self.viewpoint {
            Viewpoint::Plan => None,
            Viewpoint::Cross => Some(self.azimuth),
            Viewpoint::Long => Some(self.azimuth - 90.0),
        }
    }

    pub fn see(&self, point: Point) -> Point {
        self.axes.map(|axis| dot(minus(point, self.start), axis))
    }

    /// Where a seen point is in the user's coordinates.
    pub fn locate(&self, seen: Point) -> Point {
        (0..3).fold(self.start, |point, axis| moved(point, self.axes[axis], seen[axis]))
    }

    pub fn ruler(&self, axis: usize) -> Ruler {
        let direction = self.axes[axis];
        let lies_along = |own: &usize| (0..3).all(|other| other == *own || direction[other].abs() <= ALIGNED);
        match (0..3).find(lies_along) {
            Some(own) => Ruler {
                name: AXIS_NAMES[own],
                offset: self.start[own],
                sign: direction[own].signum(),
                is_relative: false,
            },
            None => {
                let is_along = (self.viewpoint == Viewpoint::Long) == (axis == 0);
                Ruler {
                    name: if is_along { "Along strike" } else { "Across strike" },
                    offset: 0.0,
                    sign: 1.0,
                    is_relative: true,
                }
            }
        }
    }

    pub fn solid(&self, stope: &StopeRow) -> [Point; 8] {
        stope.corners().map(|corner| self.see(corner))
    }

    /// The depth at which the most stopes are cut, and of such depths the middle one. It runs through the middle of
    /// a layer of blocks, unless none of those cuts a stope.
    pub fn busiest_depth(&self, stopes: &[StopeRow]) -> f64 {
        let spans: Vec<[f64; 2]> =
            stopes.iter().map(|stope| bounds(self.solid(stope)).map(|end| end[2])).collect();
        let cuts = |[near, far]: [f64; 2], depth: f64| near <= depth + BEYOND && depth + BEYOND < far;
        let through = |&span @ [near, far]: &[f64; 2]| {
            let stop = ((near.midpoint(far) / self.step - BEYOND).floor() + 0.5) * self.step;
            if cuts(span, stop) { stop } else { near.midpoint(far) }
        };
        let mut depths: Vec<f64> = spans.iter().map(through).collect();
        depths.sort_by(f64::total_cmp);
        depths.dedup();
        let count = |depth: &f64| spans.iter().filter(|&&span| cuts(span, *depth)).count();
        let most = depths.iter().map(count).max();
        depths.retain(|depth| Some(count(depth)) == most);
        depths.get(depths.len() / 2).copied().unwrap_or(0.0)
    }
}

/// Where a line between two seen points passes through the plane at `depth`, if it does.
pub fn crossing(from: Point, to: Point, depth: f64) -> Option<Point> {
    let plane = depth + BEYOND;
    ((from[2] <= plane) != (to[2] <= plane))
        .then(|| moved(from, minus(to, from), (plane - from[2]) / (to[2] - from[2])))
}

/// The outline in which the plane at `depth` cuts a seen stope. It is empty if the plane misses it.
pub fn cut_outline(solid: &[Point; 8], depth: f64) -> Vec<Point> {
    let edges = (0..4).flat_map(|corner| {
        let next = (corner + 1) % 4;
        [[corner, next], [corner + 4, next + 4], [corner, corner + 4]]
    });
    outline(edges.filter_map(|[from, to]| crossing(solid[from], solid[to], depth)).collect())
}
