//! Column generation at one node: price the levels, take the bound, mix the plans, and again.

use super::contacts::broken_by;
use super::master::{Master, Mix};
use super::monitor::{Halt, Monitor};
use super::node::{Decision, Rules};
use super::plan::Plan;
use super::prices::Prices;
use super::pricing::{Priced, Pricer};
use super::problem::Problem;
use super::stack::Network;
use std::rc::Rc;

/// The next prices lie this far from the best so far towards the master's, which jump about.
const STRIDE: f64 = 0.5;
/// Remembered plans with which each level enters a node's master.
const STARTING_PLANS: usize = 4;
/// A node is split once more rounds could close only this share of its gap.
const LITTLE: f64 = 0.1;
/// Rounds without closing that share after which an approached master, or an exact one, is given up.
const PATIENCE: [u32; 2] = [6, 40];

/// What a node's bound is measured against.
#[derive(Clone, Copy)]
pub struct Goal {
    /// A part of the search whose bound is no higher than this is done with.
    pub cutoff: f64,
    /// Differences much smaller than this do not matter.
    pub precision: f64,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Round {
    /// The bound has fallen to the cutoff.
    Pruned,
    Going,
    /// More rounds would do little.
    Settled,
}

pub struct Relaxation<'a> {
    problem: &'a Problem<'a>,
    pub rules: Rules,
    /// No layout under the rules is worth more.
    pub bound: f64,
    /// Levels closed because no layout with them beats the cutoff, and the highest bound among those.
    pub ruled_out: Vec<usize>,
    pub ruled_out_bound: f64,
    /// The prices that gave the lowest bound, and that bound.
    pub centre: Prices,
    centre_bound: f64,
    /// What the best plans came to at the centre: its bound, if no level were loose.
    centre_value: f64,
    /// The prices of the next round, and whether they are the master's own.
    query: Prices,
    at_master_prices: bool,
    master: Master,
    /// How closely a large master is approached.
    blur: f64,
    pub mix: Option<Mix>,
    /// Each level at the latest prices.
    pub priced: Vec<Priced>,
    pub rounds: u32,
    /// The last round that brought the bound notably nearer to the cutoff, and that bound.
    progress: (u32, f64),
}

impl<'a> Relaxation<'a> {
    pub fn new(problem: &'a Problem<'a>, rules: Rules, prices: &Prices, bound: f64) -> Self {
        let centre = prices.in_range(problem, rules.access);
        Self {
            problem,
            rules,
            bound,
            ruled_out: Vec::new(),
            ruled_out_bound: f64::NEG_INFINITY,
            master: Master::new(&centre),
            query: centre.clone(),
            centre,
            centre_bound: f64::INFINITY,
            centre_value: f64::INFINITY,
            at_master_prices: false,
            blur: f64::INFINITY,
            mix: None,
            priced: vec![Priced::IMPOSSIBLE; problem.levels.len()],
            rounds: 0,
            progress: (0, f64::INFINITY),
        }
    }

    pub async fn round(
        &mut self,
        goal: Goal,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Round, Halt> {
        monitor.check().await?;
        let levels: Vec<usize> = self.rules.usable().collect();
        for (&level, priced) in
            levels.iter().zip(pricer.price(&self.rules, &self.query, &levels, monitor).await?)
        {
            self.priced[level] = priced;
        }
        self.rounds += 1;
        let tried_harder = self.take_bound(goal, pricer);
        if self.bound <= goal.cutoff {
            return Ok(Round::Pruned);
        }
        let began = monitor.seconds();
        let outcome = self.next_prices(goal, pricer, tried_harder);
        monitor.timings.master += monitor.seconds() - began;
        Ok(outcome)
    }

    /// Takes the bound at the prices just tried, and closes the levels that it rules out. Says whether
    /// wide levels hold the bound up enough that they will now get more effort.
    fn take_bound(&mut self, goal: Goal, pricer: &mut Pricer) -> bool {
        let network = Network::new(self.problem, &self.rules);
        let rebate = self.query.rebate(self.problem, self.rules.access);
        let (bounds, values): (Vec<f64>, Vec<f64>) =
            self.priced.iter().map(|level| (level.bound, level.value)).unzip();
        let (bound, value) = (rebate + network.best(&bounds).value, rebate + network.best(&values).value);
        self.bound = self.bound.min(bound);
        if bound < self.centre_bound {
            (self.centre, self.centre_bound, self.centre_value) = (self.query.clone(), bound, value);
        }
        if bound - goal.cutoff < (1.0 - LITTLE) * (self.progress.1 - goal.cutoff) {
            self.progress = (self.rounds, bound);
        }
        if self.bound <= goal.cutoff {
            return false;
        }

        // Looseness is worth effort once it outweighs what the prices could still gain, and is a fair
        // part of the gap. The effort goes to the loose levels of stacks that come near the bound.
        let unsettled = self.mix.as_ref().map_or(f64::INFINITY, |mix| value - mix.value);
        let looseness = bound - value;
        let loose = looseness > unsettled.max(0.3 * goal.precision.max(value - goal.cutoff));
        let mut tried_harder = false;
        for (level, with_it) in network.best_with_each(&bounds) {
            if rebate + with_it <= goal.cutoff {
                self.rules.apply(self.problem, &Decision::Close(level));
                self.ruled_out.push(level);
                self.ruled_out_bound = self.ruled_out_bound.max(rebate + with_it);
            } else if loose && rebate + with_it > bound - looseness / 2.0 {
                tried_harder |= bounds[level] - values[level] > 0.03 * looseness && pricer.try_harder(level);
            }
        }
        tried_harder
    }

    fn next_prices(&mut self, goal: Goal, pricer: &mut Pricer, tried_harder: bool) -> Round {
        let (problem, access) = (self.problem, self.rules.access);
        let new_plans = self.add_plans(pricer);
        let mut new_rows = false;
        if let Some(mix) = &self.mix {
            for contact in broken_by(problem, &mix.plans) {
                new_rows |= self.master.add_contact(contact);
            }
            let enough = (0.02 * goal.precision).max(LITTLE * (mix.value - goal.cutoff));
            let close = mix.value > goal.cutoff && self.centre_value - mix.value < enough;
            new_rows |= mix.exact && mix.held_back && (close || !new_plans) && self.master.loosen();
            let converged =
                if mix.exact { !new_rows && (close || (!new_plans && self.at_master_prices)) } else { close };
            let stalled = self.rounds >= self.progress.0 + PATIENCE[usize::from(mix.exact)];
            let outdated = mix.plans.iter().any(|(plan, _)| self.rules.levels[plan.level].closed);
            if (converged || stalled) && !outdated && !tried_harder {
                return Round::Settled;
            }
            new_rows |= outdated || !mix.exact;
        }

        self.at_master_prices = !new_plans && !new_rows;
        if !self.at_master_prices {
            let unsettled = self.mix.as_ref().map_or(f64::INFINITY, |mix| self.centre_value - mix.value);
            let gap = (self.bound - goal.cutoff).max(0.3 * goal.precision);
            self.blur = (2.0 * LITTLE * gap).min(unsettled.max(0.7 * self.blur));
            let network = Network::new(problem, &self.rules);
            self.mix = self.master.solve(problem, access, &network, &self.centre, self.blur);
        }
        let Some(mix) = &self.mix else { return Round::Settled };
        mix.plans.iter().for_each(|(plan, _)| pricer.pool.remember(plan));
        let stride = if self.at_master_prices { 1.0 } else { STRIDE };
        self.query = self.centre.towards(&mix.prices, stride).in_range(problem, access);
        Round::Going
    }

    /// Gives the master the plans just found that would improve its mix. Says whether it must be solved again.
    fn add_plans(&mut self, pricer: &Pricer) -> bool {
        let (problem, access) = (self.problem, self.rules.access);
        let found = self.rules.usable().filter_map(|level| self.priced[level].plan.as_ref());
        let Some(mix) = &self.mix else {
            found.for_each(|plan| _ = self.master.add_plan(plan));
            for level in self.rules.usable() {
                let allowed = pricer.pool.on(level).iter().filter(|plan| self.rules.allows(problem, plan));
                let mut plans: Vec<_> =
                    allowed.map(|plan| (plan.priced(problem, access, &self.query), plan)).collect();
                plans.sort_by(|a, b| b.0.total_cmp(&a.0));
                plans.iter().take(STARTING_PLANS).for_each(|(_, plan)| _ = self.master.add_plan(plan));
            }
            return true;
        };
        let gain = |plan: &Plan| plan.priced(problem, access, &mix.prices) - mix.hurdles[plan.level];
        found
            .filter(|plan| gain(plan) > 1e-9 * problem.money_unit)
            .filter(|plan| self.master.add_plan(plan))
            .count()
            > 0
    }

    pub fn mixed(&self) -> &[(Rc<Plan>, f64)] {
        self.mix.as_ref().map_or(&[], |mix| &mix.plans)
    }

    /// How much of each level the mix opens.
    pub fn level_weights(&self) -> Vec<f64> {
        let mut weights = vec![0.0; self.problem.levels.len()];
        self.mixed().iter().for_each(|(plan, weight)| weights[plan.level] += weight);
        weights
    }

    /// Whole plans near the mix, which keep their sill pillars but may clash at contacts.
    pub fn nearest_plans(&self) -> Vec<Rc<Plan>> {
        let pull = if self.mix.is_some() { self.problem.money_unit } else { 0.0 };
        let worth = self
            .priced
            .iter()
            .zip(self.level_weights())
            .map(|(level, weight)| level.value + pull * (weight - 0.5));
        let stack = Network::new(self.problem, &self.rules).best(&worth.collect::<Vec<_>>());
        let heaviest = |level: usize| {
            let mixed = self.mixed().iter().filter(|(plan, _)| plan.level == level);
            mixed
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(plan, _)| plan)
                .or(self.priced[level].plan.as_ref())
                .cloned()
        };
        stack.levels.into_iter().filter_map(heaviest).collect()
    }
}
