//! What must be dug from an access to reach stopes, and what it costs: Part II of the objective.

use super::{ALONG, Frame, Shadow, Solid, Span, UP};
use crate::blocks::Point;
use crate::scenario::{Access, Economics};

/// The development from one access. Positions are metres in mine axes.
///
/// ```text
/// cost = access_cost(deepest floor) + sum over open levels of (level_cost + drift_cost + crosscut_cost)
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Development {
    /// Where the access starts.
    pub collar: Point,
    /// The radius within which nothing is mined.
    pub pillar: f64,
    length_per_depth: f64,
    access_rate: f64,
    drift_rate: f64,
    crosscut_rate: f64,
    level_cost: f64,
}

impl Development {
    pub fn new(access: &Access, economics: &Economics, frame: &Frame) -> Self {
        Self {
            collar: frame.to_mine([access.x, access.y, access.z]),
            pillar: access.pillar.unwrap_or(0.0),
            length_per_depth: access.length_per_depth(),
            access_rate: access.cost_per_m,
            drift_rate: economics.drift_cost,
            crosscut_rate: economics.crosscut_cost,
            level_cost: economics.level_cost,
        }
    }

    /// Metres of shaft or ramp down to `floor`.
    pub fn access_metres(&self, floor: f64) -> f64 {
        (self.collar[UP] - floor).max(0.0) * self.length_per_depth
    }

    pub fn access_cost(&self, floor: f64) -> f64 {
        self.access_rate * self.access_metres(floor)
    }

    /// The stretch of strike that a drift takes from the access to stopes that lie within `along`.
    #[inline]
    pub fn drift(&self, [from, to]: Span) -> Span {
        [from.min(self.collar[ALONG]), to.max(self.collar[ALONG])]
    }

    #[inline]
    pub fn drift_metres(&self, along: Span) -> f64 {
        let [from, to] = self.drift(along);
        to - from
    }

    #[inline]
    pub fn drift_cost(&self, metres: f64) -> f64 {
        self.drift_rate * metres
    }

    pub fn crosscut_cost(&self, metres: f64) -> f64 {
        self.crosscut_rate * metres
    }

    /// The fixed cost of so many levels.
    pub fn level_cost(&self, levels: usize) -> f64 {
        self.level_cost * levels as f64
    }

    /// The shadow of its pillar on the panel of `solid`, whose walls do not matter.
    #[inline]
    pub fn pillar_on(&self, solid: &Solid) -> Option<Shadow> {
        (self.pillar > 0.0).then(|| Shadow::of_cylinder(self.collar, self.pillar, solid)).flatten()
    }

    #[inline]
    pub fn has_in_pillar(&self, solid: &Solid) -> bool {
        self.pillar_on(solid).is_some_and(|shadow| shadow.falls_on(solid))
    }
}
