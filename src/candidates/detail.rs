//! What the search needs to know of a candidate beside its reward.

use super::{Site, Valuation, Yield};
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

    /// Appends the amounts of what has these yields in the design realisations, and gives its reward.
    #[inline]
    pub fn record(
        &self,
        valuation: &Valuation,
        yields: impl Iterator<Item = Yield> + Clone,
        amounts: &mut Vec<f64>,
    ) -> f64 {
        self.record_amounts(yields.clone(), amounts);
        valuation.reward(&Yield::mean(yields))
    }

    #[inline]
    pub fn record_amounts(&self, yields: impl Iterator<Item = Yield> + Clone, amounts: &mut Vec<f64>) {
        amounts.extend(yields.clone().take(1).map(|mined| mined.tonnes));
        amounts.extend(yields.clone().take(self.ore_channels().len()).map(|mined| mined.ore));
        amounts.extend(yields.take(self.value_channels().len()).map(|mined| mined.value));
    }
}
