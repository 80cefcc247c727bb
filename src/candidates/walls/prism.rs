//! A cell of the file in mine axes, and exactly how much of it a solid takes.

use super::shadow::{PROBES, Probe, Shadow, Silhouette};
use super::solid::{FAR, NEAR, Solid, Wall};
use crate::blocks::CellBox;
use crate::candidates::axes::{ACROSS, ALONG, Span, UP, length, middle, overlap, shared};
use crate::candidates::frame::Frame;

/// Across strike and along it.
type InPlan = [f64; 2];

/// An upright box, which in plan is a rectangle at any angle to the strike.
#[derive(Clone, Copy, Debug)]
pub struct Prism {
    pub centre: InPlan,
    /// From its centre to the middle of each of two adjacent sides.
    pub arms: [InPlan; 2],
    pub up: Span,
}

impl Prism {
    pub fn new(frame: &Frame, [low, high]: CellBox) -> Self {
        let in_plan = |x: f64, y: f64| {
            let point = frame.of_local([x, y, 0.0]);
            [point[ACROSS], point[ALONG]]
        };
        Self {
            centre: in_plan(middle([low[0], high[0]]), middle([low[1], high[1]])),
            arms: [in_plan((high[0] - low[0]) / 2.0, 0.0), in_plan(0.0, (high[1] - low[1]) / 2.0)],
            up: [low[UP], high[UP]],
        }
    }

    /// All that it takes across or along strike.
    #[inline]
    pub fn span(&self, axis: usize) -> Span {
        let reach = self.arms[0][axis].abs() + self.arms[1][axis].abs();
        [self.centre[axis] - reach, self.centre[axis] + reach]
    }

    pub fn volume(&self) -> f64 {
        let [a, b] = self.arms;
        4.0 * (a[0] * b[1] - a[1] * b[0]).abs() * length(self.up)
    }

    /// Its plan between two upright ends.
    fn between(&self, along: Span) -> Polygon {
        let [a, b] = self.arms;
        let mut plan = Polygon::default();
        for (first, second) in [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)] {
            plan.push([ACROSS, ALONG].map(|axis| self.centre[axis] + first * a[axis] + second * b[axis]));
        }
        plan.below(|point| along[0] - point[ALONG]).below(|point| point[ALONG] - along[1])
    }

    /// The cubic metres of it that lie in `solid`.
    pub fn volume_in(&self, solid: &Solid) -> f64 {
        let up = shared(self.up, solid.up);
        if length(up) <= 0.0 {
            return 0.0;
        }
        let plan = self.between(solid.along);
        let short_of = |wall: Wall| {
            let past = |point: InPlan| {
                point[ACROSS] - wall.centre - wall.turn * (point[ALONG] - middle(solid.along))
            };
            // The wall sweeps this band of the plan between the bottom and the top. The share of the height
            // that lies short of it falls evenly across the band, so the band's centroid gives its mean.
            let [a, b] = up.map(|up| wall.rise * (up - middle(solid.up)));
            let (first, last) = (a.min(b), a.max(b));
            let whole = plan.below(|point| past(point) - first).area_and_centroid().0;
            let band = plan.below(|point| first - past(point)).below(|point| past(point) - last);
            let (area, centroid) = band.area_and_centroid();
            let is_swept = area > 0.0 && last > first;
            whole
                + if is_swept {
                    area * ((last - past(centroid)) / (last - first)).clamp(0.0, 1.0)
                } else {
                    0.0
                }
        };
        ((short_of(solid.walls[FAR]) - short_of(solid.walls[NEAR])) * length(up)).max(0.0)
    }

    /// Its shadow on a panel, if any of it lies there.
    pub fn shadow_on(&self, along: Span, up: Span) -> Option<Shadow> {
        if !overlap(self.up, up) || !overlap(self.span(ALONG), along) {
            return None;
        }
        let (plan, heights) = (self.between(along), shared(self.up, up));
        let corners = &plan.corners[..plan.count.min(PROBES)];
        let corner = |index: usize| {
            let point = corners[index % corners.len()];
            Probe { at: point[ALONG] - middle(along), across: [point[ACROSS]; 2] }
        };
        Some(Shadow {
            along: Silhouette::Corners(std::array::from_fn(corner)),
            up: std::array::from_fn(|index| Probe { at: heights[index % 2] - middle(up), across: [0.0; 2] }),
        })
    }
}

/// A rectangle gains at most one corner from each of four cuts. The rest is for rounding noise, which can make
/// a cut along a side cross it twice.
const MOST_CORNERS: usize = 12;

/// A convex one.
#[derive(Clone, Copy, Default)]
struct Polygon {
    corners: [InPlan; MOST_CORNERS],
    count: usize,
}

impl Polygon {
    #[inline]
    fn push(&mut self, corner: InPlan) {
        if self.count < MOST_CORNERS {
            self.corners[self.count] = corner;
            self.count += 1;
        }
    }

    /// The part where the linear function `height` is not above zero (Sutherland and Hodgman).
    #[inline]
    fn below(&self, height: impl Fn(InPlan) -> f64) -> Self {
        let mut part = Self::default();
        let Some(&last) = self.corners[..self.count].last() else { return part };
        let (mut from, mut before) = (last, height(last));
        for &to in &self.corners[..self.count] {
            let after = height(to);
            if before * after < 0.0 {
                part.push(
                    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * before / (before - after)),
                );
            }
            if after <= 0.0 {
                part.push(to);
            }
            (from, before) = (to, after);
        }
        part
    }

    /// The centroid means nothing if there is no area.
    fn area_and_centroid(&self) -> (f64, InPlan) {
        let first = self.corners[0];
        let (mut twice_area, mut moment) = (0.0, [0.0; 2]);
        for side in self.corners[..self.count].windows(2).skip(1) {
            let [a, b] = [side[0], side[1]].map(|point| [point[0] - first[0], point[1] - first[1]]);
            let triangle = (a[0] * b[1] - a[1] * b[0]).abs();
            twice_area += triangle;
            moment = [0, 1].map(|axis| moment[axis] + triangle * (a[axis] + b[axis]) / 3.0);
        }
        (twice_area / 2.0, [0, 1].map(|axis| first[axis] + moment[axis] / twice_area))
    }
}
