//! A relaxation's mix, and the whole plans that lie nearest to it.

use super::Relaxation;
use crate::solver::master::Mix;
use crate::solver::plan::Plan;
use std::rc::Rc;

/// Thresholds from a half down to nothing at which a mix's levels may be rounded.
const THRESHOLDS: u32 = 50;

impl Relaxation<'_> {
    pub fn mix(&self) -> Option<&Mix> {
        self.mixer.mix.as_ref()
    }

    pub fn mixed(&self) -> &[(Rc<Plan>, f64)] {
        self.mix().map_or(&[], |mix| &mix.plans)
    }

    /// About its value. A node is often split before its bound has come down to its mix.
    pub fn estimate(&self) -> f64 {
        self.mix().map_or(self.bound, |mix| mix.value.min(self.bound))
    }

    /// The bound that its own best prices give, which a parent's or the knapsack's may be below.
    pub fn bound_at_centre(&self) -> f64 {
        self.at_centre.bound
    }

    /// How much of each level the mix opens.
    pub fn level_weights(&self) -> Vec<f64> {
        let mut weights = vec![0.0; self.instance.levels.len()];
        self.mixed().iter().for_each(|(plan, weight)| weights[plan.level] += weight);
        weights
    }

    /// The plans of the best stack at the latest prices. They may clash at contacts.
    pub fn best_plans(&self) -> Vec<Rc<Plan>> {
        let levels = self.network().best(&self.each_level(|level| level.value)).levels;
        levels.into_iter().filter_map(|level| self.priced[level].plan.clone()).collect()
    }

    /// Whole plans near the mix, which keep their sill pillars but may clash at contacts.
    pub fn nearest_plans(&self) -> Vec<Rc<Plan>> {
        // A level that is open by more than a threshold gains, and any other loses.
        let (weights, network) = (self.level_weights(), self.network());
        let pull = if self.mix().is_some() { self.instance.money_unit } else { 0.0 };
        let stack = |threshold: f64| {
            let worth = self
                .priced
                .iter()
                .zip(&weights)
                .map(|(level, weight)| level.value + pull * (weight - threshold));
            network.best(&worth.collect::<Vec<_>>()).levels
        };
        // Equal levels share their weight out thinly, so the threshold falls from a half until enough of them open.
        let wanted = weights.iter().sum::<f64>().round() as usize;
        let mut stacks =
            (0..=THRESHOLDS).rev().map(|step| stack(0.5 * f64::from(step) / f64::from(THRESHOLDS)));
        let levels = stacks.find(|levels| levels.len() >= wanted).unwrap_or_else(|| stack(0.0));
        let heaviest = |level: usize| {
            let mixed = self.mixed().iter().filter(|(plan, _)| plan.level == level);
            let heaviest = mixed.max_by(|(_, a), (_, b)| a.total_cmp(b)).map(|(plan, _)| plan);
            heaviest.or(self.priced[level].plan.as_ref()).cloned()
        };
        levels.into_iter().filter_map(heaviest).collect()
    }
}
