//! Zone contacts (Eq. 9) as cliques.
//!
//! Grow each stope by its own zone's pillars, and upward through its level and sill pillar. Stopes of one
//! zone that then share a point exclude each other. So do two such groups of different zones, if their
//! points are no farther apart than the difference in pillars allows. At most one of them all is mined. A third
//! zone's group may join them, if its point is as near to both.

use super::instance::Instance;
use crate::blocks::Point;
use crate::candidates::{ACROSS, ALONG, Pin, TOUCH, UP, overlap};
use std::ops::RangeInclusive;

/// The metres in which a pinned contact counts its points: well under [`TOUCH`], and no whole part of it. A pin
/// exactly that far inside a wall would be in its stope or out of it by the order of the sums.
const TICK: f64 = TOUCH / (5.0 * std::f64::consts::PI);
const NO_ZONE: usize = usize::MAX;

/// How many cells the second zone's point may lie from the first's, on each axis.
pub fn offsets(instance: &Instance, zones: [usize; 2]) -> [RangeInclusive<i64>; 3] {
    let [first, second] = zones.map(|zone| {
        let rules = &instance.site.zones[zone];
        [rules.pillars[ACROSS], rules.pillars[ALONG], rules.sill].map(i64::from)
    });
    [ACROSS, ALONG, UP].map(|axis| (second[axis] - first[axis]).min(0)..=(second[axis] - first[axis]).max(0))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Contact {
    /// With two zones, the last is [`NO_ZONE`].
    zones: [usize; 3],
    points: [[i64; 3]; 3],
    /// Between two zones of cuboids the points are cells. Otherwise they are pins, in ticks.
    is_pinned: bool,
}

impl Contact {
    pub fn of_cells(zones: [usize; 2], cells: [[u32; 3]; 2]) -> Self {
        Self::of_pair(zones, cells.map(|cell| cell.map(i64::from)), false)
    }

    fn of_pair(zones: [usize; 2], points: [[i64; 3]; 2], is_pinned: bool) -> Self {
        Self { zones: [zones[0], zones[1], NO_ZONE], points: [points[0], points[1], [0; 3]], is_pinned }
    }

    /// With a third zone of cuboids, whose cell is within the [`offsets`] of both the others.
    pub fn with_third(mut self, zone: usize, cell: [u32; 3]) -> Self {
        (self.zones[2], self.points[2]) = (zone, cell.map(i64::from));
        self
    }

    pub fn pinned(zones: [usize; 2], points: [Point; 2]) -> Self {
        Self::of_pair(zones, points.map(|point| point.map(|metres| (metres / TICK).round() as i64)), true)
    }

    #[inline]
    fn side(&self, instance: &Instance, level: usize) -> Option<usize> {
        self.zones.iter().position(|&zone| zone == instance.levels[level].zone)
    }

    /// The cell that a grown footprint on `level` must cover to be in this clique, if any can be.
    #[inline]
    pub fn cell_on(&self, instance: &Instance, level: usize) -> Option<[u32; 2]> {
        let side = self.side(instance, level).filter(|_| !self.is_pinned)?;
        let [across, along, up] = self.points[side].map(|index| index as u32);
        instance.layers(level).contains(&up).then_some([across, along])
    }

    /// The pin that an envelope on `level` must cover to be in this clique, if any can be. The walls of both
    /// zones' stopes are taken at the point of the zone with the larger pillar, which both then reach.
    #[inline]
    pub fn pin_on(&self, instance: &Instance, level: usize) -> Option<Pin> {
        let side = self.side(instance, level).filter(|_| self.is_pinned)?;
        let points = self.points.map(|point| point.map(|ticks| ticks as f64 * TICK));
        let spacings = [0, 1].map(|side| &instance.site.zones[self.zones[side]].metres);
        let larger = |axis: usize| usize::from(spacings[1].pillars[axis] > spacings[0].pillars[axis]);
        let pin =
            Pin { point: points[side], measured_at: [ALONG, UP].map(|axis| points[larger(axis)][axis]) };
        overlap([pin.point[UP]; 2], spacings[side].storey(instance.levels[level].floor)).then_some(pin)
    }

    /// Whether a stope on `level` can be in this clique.
    pub fn touches(&self, instance: &Instance, level: usize) -> bool {
        self.cell_on(instance, level).is_some() || self.pin_on(instance, level).is_some()
    }
}
