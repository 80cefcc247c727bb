//! The *plateau*: what rock earns at most after its charges, if any candidate could be mined any number of times.
//!
//! A candidate's load is the least of its charged amounts, so every charge falls on at least the total load.

use super::totals::common_divisor;
use crate::order::{larger, smaller};
use crate::solver::capacity::Charge;
use crate::solver::instance::Instance;

/// The most remainders times kinds of stope that are worked through: a few milliseconds.
const MOST_WORK: usize = 500_000;

pub struct Plateau<'a> {
    instance: &'a Instance<'a>,
    channels: Vec<usize>,
    /// All those on rock, as one.
    charge: Charge,
    /// The most that a candidate earns for each unit of its load.
    best_yield: f64,
}

impl<'a> Plateau<'a> {
    /// Nothing if more of the best ore always pays.
    pub fn new(instance: &'a Instance, access: usize) -> Option<Self> {
        let is_linear = !instance.has_panels && !instance.detail.value;
        let charge = Charge::sum(instance.charges_on_rock(access)).filter(|_| is_linear)?;
        let channels = instance.charges_on_rock(access).map(|charge| charge.channel).collect();
        let mut plateau = Self { instance, channels, charge, best_yield: 0.0 };
        let paying = plateau.candidates(0..instance.levels.len()).filter(|&(_, reward)| reward > 0.0);
        plateau.best_yield = paying.map(|(load, reward)| reward / load).fold(0.0, larger);
        (plateau.best_yield <= plateau.charge.top_rate()).then_some(plateau)
    }

    /// Each one's load and reward.
    fn candidates(&self, levels: impl Iterator<Item = usize>) -> impl Iterator<Item = (f64, f64)> {
        levels.filter_map(|level| self.instance.levels[level].cuboids()).flat_map(move |level| {
            let load = move |candidate: u32| {
                self.channels
                    .iter()
                    .map(|&channel| level.amounts(candidate)[channel])
                    .fold(f64::INFINITY, smaller)
            };
            (0..).map(load).take(level.rewards.len()).zip(level.rewards.iter().copied())
        })
    }

    fn earned(&self, load: f64) -> f64 {
        self.best_yield * load - self.charge.on(load)
    }

    /// If the best ore could be had in any amount.
    pub fn height(&self) -> f64 {
        self.charge.kinks.iter().map(|&(limit, _)| self.earned(limit)).fold(0.0, larger)
    }

    /// If it comes in whole stopes of these levels. To make up a total that the best ore's stopes cannot takes poorer ones,
    /// which lose at least what the cheapest way to its remainder does (Gomory's group relaxation).
    pub fn height_in_stopes(&self, levels: impl Iterator<Item = usize>) -> f64 {
        let Some(step) = self.charge.step else { return self.height() };
        let mut losses = Vec::new();
        for (load, reward) in self.candidates(levels) {
            let steps = (load / step).round() as usize;
            losses.resize(losses.len().max(steps + 1), f64::INFINITY);
            losses[steps] = smaller(losses[steps], larger(0.0, self.best_yield * load - reward));
        }
        let kinds: Vec<(usize, f64)> =
            losses.into_iter().enumerate().skip(1).filter(|(_, loss)| loss.is_finite()).collect();
        let best = kinds.iter().min_by(|a, b| (a.1 / a.0 as f64).total_cmp(&(b.1 / b.0 as f64)));
        let Some(&(modulus, _)) = best.filter(|(modulus, _)| modulus * kinds.len() <= MOST_WORK) else {
            return self.height();
        };
        let least = least_losses(&kinds, modulus);
        // What is earned is concave, so the best total with each remainder is the nearest to a limit on either side.
        let near = |&(limit, _): &(f64, f64)| {
            let steps = (limit / step) as usize;
            steps.saturating_sub(modulus)..=steps.saturating_add(modulus)
        };
        let totals = self.charge.kinks.iter().flat_map(near);
        totals.map(|total| self.earned(total as f64 * step) - least[total % modulus]).fold(0.0, larger)
    }
}

/// For each remainder, the least that stopes of these loads and losses lose in making it up.
fn least_losses(kinds: &[(usize, f64)], modulus: usize) -> Vec<f64> {
    let mut least = vec![f64::INFINITY; modulus];
    least[0] = 0.0;
    for &(load, loss) in kinds {
        let cycles = common_divisor(load as i64, modulus as i64) as usize;
        // Twice round a cycle passes every remainder after the one from which it is best reached.
        for mut at in 0..cycles {
            for _ in 0..2 * modulus / cycles {
                let next = (at + load) % modulus;
                (least[next], at) = (smaller(least[next], least[at] + loss), next);
            }
        }
    }
    least
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_remainder_costs_the_cheapest_stopes_that_make_it_up() {
        assert_eq!(least_losses(&[(4, 1.0), (6, 0.0), (9, 5.0)], 6), [0.0, 6.0, 2.0, 5.0, 1.0, 7.0]);
        assert_eq!(least_losses(&[(4, 0.0), (6, 3.0)], 4), [0.0, f64::INFINITY, 3.0, f64::INFINITY]);
    }
}
