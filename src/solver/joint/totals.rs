//! The prices of the capacities, and the weights of the tail, in the joint programme.

use super::member::Runner;
use crate::solver::capacity::Charge;
use crate::solver::instance::Instance;
use crate::solver::packing::{Iterate, Pace};
use crate::solver::prices::Prices;

/// The totals of one kind count as this many cells of a large candidate. More would slow its steps, and fewer theirs.
const CELLS: f64 = 10.0;
/// The drift's total counts as this share of a level's cells, for the same reason.
const SHARE_OF_LEVEL: f64 = 0.25;

pub struct TotalPrices<'a> {
    instance: &'a Instance<'a>,
    charges: &'a [Charge],
    prices: Vec<Iterate>,
    steps: Vec<f64>,
    is_fixed: bool,
}

impl<'a> TotalPrices<'a> {
    /// As many cells as the totals that have a price add to an item.
    pub fn rows(instance: &Instance, access: usize) -> f64 {
        let kinds = instance.accesses[access].charges.len().min(2) + usize::from(instance.detail.value);
        CELLS * kinds as f64
    }

    pub fn new(
        instance: &'a Instance,
        access: usize,
        prices: &Prices,
        runners: &[(usize, Runner)],
        balance: f64,
    ) -> Self {
        let (charges, detail) = (&instance.accesses[access].charges[..], instance.detail);
        let is_fixed = charges.is_empty() && !detail.value;
        // A row's step is the inverse of the sum of its coefficients.
        let mut sums = instance.units.clone();
        for (amounts, _) in runners.iter().flat_map(|(_, runner)| runner.amounts()).take_while(|_| !is_fixed)
        {
            sums.iter_mut().zip(amounts).for_each(|(sum, amount)| *sum += amount.abs());
        }
        let cells = runners.iter().map(|(_, runner)| runner.descent.cover.len()).min().unwrap_or(0) as f64;
        let step = |channel: usize| {
            let weight = match channel {
                _ if channel == instance.drift_channel() => SHARE_OF_LEVEL * cells / runners.len() as f64,
                // These rise and fall together. The tail's weights cannot, since their sum is fixed.
                _ if detail.ore_channels().contains(&channel) => CELLS / detail.realisations as f64,
                _ => CELLS,
            };
            balance * weight / (sums[channel] * instance.units[channel])
        };
        let (prices, steps) = (
            prices.totals.iter().map(|&price| Iterate::at(price)).collect(),
            (0..sums.len()).map(step).collect(),
        );
        Self { instance, charges, prices, steps, is_fixed }
    }

    /// Since the run began. Empty if none can change.
    pub fn changes(&self) -> Vec<f64> {
        self.prices.iter().take_while(|_| !self.is_fixed).map(|price| price.now - price.anchor).collect()
    }

    pub fn step(&mut self, totals: &[f64], pace: Pace) {
        for charge in self.charges {
            let price = &mut self.prices[charge.channel];
            let excess = totals[charge.channel] - charge.best_limit(price.now).0;
            price.move_to(
                (price.now + self.steps[charge.channel] * excess).clamp(0.0, charge.top_rate()),
                pace,
            );
        }
        let tail = self.instance.detail.value_channels();
        if !tail.is_empty() {
            let mut moved: Vec<f64> =
                tail.clone().map(|at| self.prices[at].now + self.steps[tail.start] * totals[at]).collect();
            Prices::settle_tail(self.instance, &mut moved, 1.0);
            self.prices[tail].iter_mut().zip(moved).for_each(|(price, latest)| price.move_to(latest, pace));
        }
    }

    pub fn latest(&self) -> Vec<f64> {
        self.prices.iter().map(|price| price.latest).collect()
    }
}
