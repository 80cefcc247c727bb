//! Part III as one convex charge on each thing that a layout uses.

use crate::layout::excess;
use crate::order::{Arrange, larger};

/// As shares of the largest amount: a step finer than the first would hardly tighten a bound; an amount is a
/// multiple to within the second; and Euclid's algorithm, which magnifies rounding, ends below the third.
const FINEST_STEP: f64 = 1e-4;
const STEP_NOISE: f64 = 1e-10;
const REMAINDER_NOISE: f64 = 1e-7;

/// Nothing up to the first limit, and then each limit's rate on what lies above it.
#[derive(Clone, Debug, PartialEq)]
pub struct Charge {
    /// Which of a layout's totals it falls on.
    pub channel: usize,
    /// Limits and their rates, from the lowest limit up.
    pub kinks: Vec<(f64, f64)>,
    /// What every candidate's amount is a multiple of, if anything.
    pub step: Option<f64>,
}

impl Charge {
    /// If every total is a multiple of `step`, a limit between two multiples is split between them. That
    /// changes no layout's charge, and stops a mix of layouts from sitting on the limit for free.
    pub fn new(channel: usize, limits: &[(Option<f64>, f64)], step: Option<f64>) -> Option<Self> {
        let mut kinks = Vec::new();
        for (limit, rate) in limits.iter().filter_map(|&(limit, rate)| Some((limit?, rate))) {
            match step.filter(|step| {
                excess(limit, (limit / step).floor() * step) > 0.0
                    && excess((limit / step).ceil() * step, limit) > 0.0
            }) {
                Some(step) => {
                    let (below, past) = ((limit / step).floor(), (limit / step).fract());
                    kinks.extend([(below * step, rate * (1.0 - past)), ((below + 1.0) * step, rate * past)]);
                }
                None => kinks.push((limit, rate)),
            }
        }
        Self::of_kinks(channel, kinks, step)
    }

    /// All of them at once, on the channel of the last.
    pub fn sum<'a>(charges: impl Iterator<Item = &'a Self>) -> Option<Self> {
        let charges: Vec<&Self> = charges.collect();
        let kinks = charges.iter().flat_map(|charge| charge.kinks.iter().copied()).collect();
        Self::of_kinks(charges.last()?.channel, kinks, charges.last()?.step)
    }

    fn of_kinks(channel: usize, mut kinks: Vec<(f64, f64)>, step: Option<f64>) -> Option<Self> {
        kinks.retain(|&(_, rate)| rate > 0.0);
        kinks.arrange_by(|a, b| a.0.total_cmp(&b.0));
        kinks.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 += if same { next.1 } else { 0.0 };
            same
        });
        (!kinks.is_empty()).then_some(Self { channel, kinks, step })
    }

    #[inline]
    pub fn on(&self, used: f64) -> f64 {
        self.kinks.iter().map(|&(limit, rate)| rate * excess(used, limit)).sum()
    }

    /// The charge for one more unit.
    pub fn rate_at(&self, used: f64) -> f64 {
        self.kinks.iter().filter(|&&(limit, _)| excess(used, limit) > 0.0).map(|&(_, rate)| rate).sum()
    }

    /// The highest price that gives a valid bound.
    pub fn top_rate(&self) -> f64 {
        self.kinks.iter().map(|&(_, rate)| rate).sum()
    }

    /// The most by which `price` on all that is used can exceed the true charge.
    pub fn rebate(&self, price: f64) -> f64 {
        self.best_limit(price).1
    }

    /// The limit at which it does so, and the rebate.
    pub fn best_limit(&self, price: f64) -> (f64, f64) {
        let rebates = self.kinks.iter().map(|&(limit, _)| (limit, price * limit - self.on(limit)));
        rebates.reduce(|best, next| if next.1 > best.1 { next } else { best }).unwrap_or_default()
    }
}

/// A prime, so that round numbers take different places.
const RECENT_AMOUNTS: usize = 127;

/// The largest step of which every amount is a multiple, if there is one coarse enough to matter.
pub fn common_step(amounts: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    // Amounts that have a step are mostly repeats, and a repeat tells nothing new.
    let mut recent = [f64::NAN; RECENT_AMOUNTS];
    let amounts = amounts.filter(move |&amount| {
        let place = (amount.to_bits() >> 40) as usize % RECENT_AMOUNTS;
        std::mem::replace(&mut recent[place], amount) != amount
    });
    let largest = amounts.clone().fold(0.0, larger);
    let (finest, noise) = (largest * FINEST_STEP, largest * STEP_NOISE);
    let off = |amount: f64, step: f64| (amount - (amount / step).round_ties_even() * step).abs();
    let mut step = largest;
    for amount in amounts.clone() {
        let mut other = amount;
        while off(other, step) > largest * REMAINDER_NOISE {
            (step, other) = (off(other, step), step);
            if step < finest {
                return None;
            }
        }
        step = largest / (largest / step).round();
    }
    (largest > 0.0 && amounts.into_iter().all(|amount| off(amount, step) <= noise)).then_some(step)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_split_limit_charges_the_same_on_every_multiple() {
        let charge =
            Charge::new(0, &[(Some(25.0), 4.0), (None, 9.0), (Some(27.0), 2.0)], Some(10.0)).unwrap();
        for (used, expected) in [(20.0, 0.0), (30.0, 26.0), (40.0, 86.0), (25.0, 13.0)] {
            assert!((charge.on(used) - expected).abs() < 1e-9);
        }
    }

    #[test]
    fn a_step_is_found_only_where_there_is_one() {
        let step = common_step([12.0, 0.0, 45.0, 18.0].into_iter().map(|blocks| blocks * 1026.487)).unwrap();
        assert!((step - 3.0 * 1026.487).abs() < 1e-9);
        assert_eq!(common_step([1.0, std::f64::consts::SQRT_2].into_iter()), None);
        assert_eq!(common_step([0.0].into_iter()), None);
    }
}
