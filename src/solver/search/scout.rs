//! Guesses the first prices from one stack of levels.
//!
//! Levels overlap, so a stack is a small part of them, yet it fills the capacities much as the best one does. With no
//! prices nearly every stope pays, which makes the levels slowest to plan and their plans of least use.

use super::Search;
use crate::candidates::Level;
use crate::solver::monitor::{Halt, Monitor};
use crate::solver::node::{Decision, Rules};
use crate::solver::prices::Prices;
use crate::solver::relaxation::{Goal, Relaxation, Round};
use crate::solver::stack::Network;

/// Fewer rounds than this would only overshoot.
const LEAST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 8;
/// Prices whose bound is within this share of the stack's best mix are as near as another stack's would be.
const NEAR: f64 = 0.01;

impl Search<'_> {
    /// Prices that are in range for every access. They are free if a guess would not repay its time.
    pub(super) async fn scout(&mut self, monitor: &mut Monitor<'_>) -> Result<Prices, Halt> {
        let (instance, free) = (self.instance, Prices::free(self.instance));
        if instance.has_panels || !instance.is_coupled() {
            return Ok(free);
        }
        let mut rules = Rules::new(instance, 0, &[]);
        let promises: Vec<f64> = instance.levels.iter().map(promise).collect();
        let stack = Network::new(instance, &rules).best(&promises).levels;
        let rounds =
            (instance.thresholds.scouting * instance.levels.len() / stack.len().max(1)).min(MOST_ROUNDS);
        if stack.is_empty() || rounds < LEAST_ROUNDS {
            return Ok(free);
        }
        for level in (0..instance.levels.len()).filter(|level| !stack.contains(level)) {
            rules.apply(instance, &Decision::Close(level));
        }
        let mut scout = Relaxation::of_dive(instance, rules, &free);
        let mut goal = Goal { cutoff: f64::NEG_INFINITY, precision: NEAR * instance.money_unit };
        for _ in 0..rounds {
            let round = scout.round(goal, &mut self.pricer, monitor).await?;
            let Some(mix) = scout.mix().filter(|_| round != Round::Pruned) else { break };
            let precision = NEAR * mix.value.abs().max(instance.money_unit);
            goal = Goal { cutoff: mix.value, precision };
            if scout.bound < mix.value + precision {
                break;
            }
        }
        let prices = scout.centre.without_contacts();
        Ok((0..instance.accesses.len()).fold(prices, |prices, access| prices.in_range(instance, access)))
    }
}

/// Far more than a level is worth, but roughly in proportion.
fn promise(level: &Level) -> f64 {
    level.candidates().map(|candidate| level.reward(candidate).max(0.0)).sum()
}
