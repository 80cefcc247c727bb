//! Lowers the bound by moving the prices: the volume algorithm, a subgradient method that steps against a running
//! mean of the slacks. The same mean of the timings is nearly a schedule, and guides lists and branching.
//!
//! The constants did best, on the whole, among fifty sets tried on seeded mines. The bound hardly depends on them.

use super::dual::Dual;
use super::windows::Windows;
use crate::order::{larger, smaller};

/// The first step aims this share of the way from the bound to the best schedule, and none aims past the second.
const FIRST_STRIDE: f64 = 0.05;
const LONGEST_STRIDE: f64 = 2.0;
/// The stride grows after a gain that could have been greater, and shrinks after so many steps without any.
const GROWTH: f64 = 1.1;
const SHRINKAGE: f64 = 0.66;
const FAILURES: usize = 4;
/// The greatest weight of the newest slacks in the mean, and the share of that which is the least.
const NEWEST_WEIGHT: f64 = 0.1;
const LEAST_OF_WEIGHT: f64 = 0.3;
/// Prices on the plant and on links are each worth less than one on a rate, so they move this much as far.
const PLANT_SCALE: f64 = 0.3;
const LINK_SCALE: f64 = 0.15;
/// A squared slack this small is none.
const NO_SLACK: f64 = 1e-9;

/// The running mean of an activity's timing.
#[derive(Clone, Copy, Default)]
pub struct MeanTiming {
    pub middle: f64,
    pub end: f64,
    pub end_squared: f64,
}

pub struct Descent {
    /// The best prices so far, and their bound.
    pub prices: Vec<f64>,
    pub bound: f64,
    pub timings: Vec<MeanTiming>,
    ceilings: Vec<f64>,
    scales: Vec<f64>,
    mean_slacks: Vec<f64>,
    trial: Vec<f64>,
    stride: f64,
    failures: usize,
    steps: usize,
}

impl Descent {
    pub fn new(dual: &mut Dual, prices: Vec<f64>, windows: &Windows) -> Self {
        let mut scales = vec![1.0; prices.len()];
        scales[dual.rows.plant(0).start..].fill(PLANT_SCALE);
        scales[dual.rows.link(0).start..].fill(LINK_SCALE);
        let mut descent = Self {
            bound: dual.bound(&prices, windows),
            timings: vec![MeanTiming::default(); dual.timings.len()],
            ceilings: dual.ceilings(),
            scales,
            mean_slacks: vec![0.0; prices.len()],
            trial: prices.clone(),
            prices,
            stride: FIRST_STRIDE,
            failures: 0,
            steps: 0,
        };
        descent.blend(dual, 1.0);
        descent
    }

    /// One step towards `target`, which is a value below the bound.
    pub fn step(&mut self, dual: &mut Dual, windows: &Windows, target: f64) {
        self.steps += 1;
        self.move_trial(target);
        let bound = dual.bound(&self.trial, windows);

        // Products of the new slacks and their mean, over the prices that can move.
        let (mut new_new, mut new_mean, mut mean_mean) = (0.0, 0.0, 0.0);
        for (at, (&new, &mean)) in dual.slacks.iter().zip(&self.mean_slacks).enumerate() {
            if self.trial[at] != self.prices[at] || new < 0.0 {
                new_new += self.scales[at] * new * new;
                new_mean += self.scales[at] * new * mean;
                mean_mean += self.scales[at] * mean * mean;
            }
        }
        let shortest_mix = (mean_mean - new_mean) / larger(new_new - 2.0 * new_mean + mean_mean, NO_SLACK);
        let most = larger(NEWEST_WEIGHT, 1.0 / (self.steps + 1) as f64);
        self.blend(dual, shortest_mix.clamp(LEAST_OF_WEIGHT * most, most));

        if bound < self.bound {
            std::mem::swap(&mut self.prices, &mut self.trial);
            (self.bound, self.failures) = (bound, 0);
            if new_mean >= 0.0 {
                self.stride = smaller(self.stride * GROWTH, LONGEST_STRIDE);
            }
        } else {
            self.failures += 1;
            if self.failures == FAILURES {
                (self.stride, self.failures) = (self.stride * SHRINKAGE, 0);
            }
        }
    }

    /// Polyak's step from the best prices, kept within their range.
    fn move_trial(&mut self, target: f64) {
        let mut norm = 0.0;
        for (at, &slack) in self.mean_slacks.iter().enumerate() {
            let can_move =
                if slack > 0.0 { self.prices[at] > 0.0 } else { self.prices[at] < self.ceilings[at] };
            norm += if can_move { self.scales[at] * slack * slack } else { 0.0 };
        }
        let length = if norm > NO_SLACK { self.stride * (self.bound - target) / norm } else { 0.0 };
        for (at, trial) in self.trial.iter_mut().enumerate() {
            let moved = self.prices[at] - length * self.scales[at] * self.mean_slacks[at];
            *trial = smaller(larger(moved, 0.0), self.ceilings[at]);
        }
    }

    fn blend(&mut self, dual: &Dual, weight: f64) {
        let mix = |mean: &mut f64, new: f64| *mean += weight * (new - *mean);
        self.mean_slacks.iter_mut().zip(&dual.slacks).for_each(|(mean, &slack)| mix(mean, slack));
        for (mean, timing) in self.timings.iter_mut().zip(&dual.timings) {
            mix(&mut mean.middle, timing.mean);
            mix(&mut mean.end, timing.end as f64);
            mix(&mut mean.end_squared, (timing.end * timing.end) as f64);
        }
    }
}
