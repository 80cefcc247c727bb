//! What must be dug from an access to reach stopes, and what it costs: Part II of the objective.

use super::{ACROSS, ALONG, Frame, Span, UP};
use crate::blocks::Point;
use crate::scenario::{Access, Economics};

/// The development from one access. Positions are metres in mine axes.
///
/// ```text
/// cost = access_cost(deepest floor) + sum over open levels of (opening_cost + drift_cost(drift metres))
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Development {
    /// Where the access starts.
    pub collar: Point,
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

    /// Where across strike a crosscut meets the nearest of `targets`. One that costs nothing is not driven.
    pub fn crosscut_end(&self, targets: impl Iterator<Item = Span>) -> f64 {
        let from = self.collar[ACROSS];
        let ends = targets.take_while(|_| self.crosscut_rate > 0.0).map(|[low, high]| from.clamp(low, high));
        ends.min_by(|a, b| (a - from).abs().total_cmp(&(b - from).abs())).unwrap_or(from)
    }

    pub fn crosscut_metres(&self, end: f64) -> f64 {
        (end - self.collar[ACROSS]).abs()
    }

    pub fn crosscut_cost(&self, metres: f64) -> f64 {
        self.crosscut_rate * metres
    }

    /// The fixed cost of so many levels.
    pub fn level_cost(&self, levels: usize) -> f64 {
        self.level_cost * levels as f64
    }

    /// What a level costs before any drift, if its crosscut ends at `end`.
    pub fn opening_cost(&self, end: f64) -> f64 {
        self.level_cost(1) + self.crosscut_cost(self.crosscut_metres(end))
    }
}
