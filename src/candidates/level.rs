//! The candidate stopes, level by level.

use super::screen::screen;
use super::{ACROSS, Rect, Site, Stope};
use std::ops::Range;

/// Which figures the candidates keep for each realisation. The objective is linear in the rest, so their
/// means are enough.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// A cut-off makes the use of the processing capacity differ between realisations.
    pub ore: bool,
    /// A risk weight makes each realisation's profit count.
    pub value: bool,
    pub realisations: usize,
}

impl Detail {
    pub fn of(site: &Site) -> Self {
        let scenario = site.scenario;
        Self {
            ore: scenario.economics.cutoff.is_some() && scenario.capacities.processing.is_some(),
            value: scenario.risk.weight > 0.0,
            realisations: site.model.design_realisations,
        }
    }

    /// Where a candidate's amounts hold its tonnes.
    pub const TONNES: usize = 0;

    /// Where they hold its ore in each realisation.
    pub fn ore_channels(&self) -> Range<usize> {
        1..1 + usize::from(self.ore) * self.realisations
    }

    /// Where they hold its value in each realisation.
    pub fn value_channels(&self) -> Range<usize> {
        let start = self.ore_channels().end;
        start..start + usize::from(self.value) * self.realisations
    }

    pub fn channels(&self) -> usize {
        self.value_channels().end
    }
}

/// Candidates that differ only in height. They conflict with exactly the same others.
#[derive(Clone, Debug)]
pub struct Footprint {
    pub plan: Rect,
    /// Its candidates, from the lowest to the tallest.
    pub candidates: Range<u32>,
}

#[derive(Clone, Debug, Default)]
pub struct Level {
    pub zone: usize,
    pub floor: u32,
    /// Holds every footprint.
    pub around: Rect,
    /// Sorted by their low corner along strike, then across it, then by their high corner likewise.
    pub footprints: Vec<Footprint>,
    /// For each candidate, its footprint.
    pub footprint_of: Vec<u32>,
    pub heights: Vec<u32>,
    /// Parts I and IV of the objective.
    pub rewards: Vec<f64>,
    /// A row of [`Detail::channels`] for each candidate.
    pub(super) amounts: Vec<f64>,
    pub(super) channels: usize,
}

impl Level {
    #[inline]
    pub fn amounts(&self, candidate: u32) -> &[f64] {
        &self.amounts[candidate as usize * self.channels..][..self.channels]
    }

    #[inline]
    pub fn plan(&self, candidate: u32) -> Rect {
        self.footprints[self.footprint_of[candidate as usize] as usize].plan
    }

    pub fn stope(&self, candidate: u32) -> Stope {
        let height = self.heights[candidate as usize];
        Stope { zone: self.zone, floor: self.floor, height, plan: self.plan(candidate) }
    }

    /// The order of [`Level::footprints`].
    #[inline]
    pub fn order(plan: Rect) -> [u32; 4] {
        [plan.low[1], plan.low[0], plan.high[1], plan.high[0]]
    }
}

#[derive(Clone, Debug, Default)]
pub struct Candidates {
    /// Each level that has a candidate: zone by zone, from the bottom up.
    pub levels: Vec<Level>,
}

impl Candidates {
    /// Values and screens one level at each step, so that the caller can stop between them.
    pub fn levels<'a>(site: &'a Site) -> impl Iterator<Item = Option<Level>> + 'a {
        let zones = site.zones.iter().enumerate();
        zones.flat_map(move |(zone, rules)| rules.floors.iter().map(move |&floor| screen(site, zone, floor)))
    }

    pub fn generate(site: &Site) -> Self {
        Self { levels: Self::levels(site).flatten().collect() }
    }

    pub fn count(&self) -> usize {
        self.levels.iter().map(|level| level.heights.len()).sum()
    }

    pub fn level(&self, zone: usize, floor: u32) -> Option<&Level> {
        self.levels.iter().find(|level| (level.zone, level.floor) == (zone, floor))
    }
}

impl Site<'_> {
    /// Where a crosscut from an access meets the nearest of `plans`, in metres across strike.
    pub fn crosscut_end(&self, access: usize, plans: impl Iterator<Item = Rect>) -> f64 {
        let from = self.collars[access].at[ACROSS];
        let face = |index: u32| self.frame.metres(ACROSS, index);
        let ends = plans.map(|plan| from.clamp(face(plan.low[ACROSS]), face(plan.high[ACROSS])));
        ends.min_by(|a, b| (a - from).abs().total_cmp(&(b - from).abs())).unwrap_or(from)
    }
}
