//! Column generation at one node: price the levels, take the bound, mix the plans, and again.

use super::contacts::broken_by;
use super::master::{Master, Mix};
use super::monitor::{Halt, Monitor};
use super::node::{Decision, Rules};
use super::packing::tune;
use super::plan::Plan;
use super::prices::Prices;
use super::pricing::{Priced, Pricer};
use super::problem::Problem;
use super::stack::{Network, Stack};
use std::rc::Rc;

/// The next prices lie this far from the best so far towards the master's, which jump about.
const STRIDE: f64 = 0.5;
/// Remembered plans with which each level enters a node's master.
const STARTING_PLANS: usize = 4;
/// A node that has not settled by now is better split.
const MOST_ROUNDS: u32 = 400;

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
    pub ruled_out: (Vec<usize>, f64),
    /// The prices that gave the lowest bound, and that bound.
    pub centre: Prices,
    centre_bound: f64,
    /// What the best plans came to at the centre: its bound, if no level were loose.
    centre_value: f64,
    query: Prices,
    at_master_prices: bool,
    master: Master,
    pub mix: Option<Mix>,
    /// Each level at the latest prices.
    pub priced: Vec<Priced>,
    pub rounds: u32,
}

impl<'a> Relaxation<'a> {
    pub fn new(problem: &'a Problem<'a>, rules: Rules, prices: &Prices, bound: f64) -> Self {
        let centre = prices.in_range(problem, rules.access);
        let mut master = Master::default();
        centre.contacts.iter().for_each(|&(contact, _)| _ = master.add_contact(contact));
        Self {
            problem,
            rules,
            bound,
            ruled_out: (Vec::new(), f64::NEG_INFINITY),
            query: centre.clone(),
            centre,
            centre_bound: f64::INFINITY,
            centre_value: f64::INFINITY,
            at_master_prices: false,
            master,
            mix: None,
            priced: vec![Priced::IMPOSSIBLE; problem.levels.len()],
            rounds: 0,
        }
    }

    pub async fn round(
        &mut self,
        goal: Goal,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Round, Halt> {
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

    /// The best levels for the plans just found.
    pub fn best_stack(&self, network: &Network) -> Stack {
        network.best(&self.priced.iter().map(|priced| priced.value).collect::<Vec<_>>())
    }

    /// Takes the bound at the prices just tried, and closes the levels that it rules out. Says whether
    /// wide levels hold the bound up enough that they will now get more effort.
    fn take_bound(&mut self, goal: Goal, pricer: &mut Pricer) -> bool {
        let network = Network::new(self.problem, &self.rules);
        let rebate = self.query.rebate(self.problem, self.rules.access);
        let bounds: Vec<f64> = self.priced.iter().map(|priced| priced.bound).collect();
        let (bound, value) = (rebate + network.best(&bounds).value, rebate + self.best_stack(&network).value);
        self.bound = self.bound.min(bound);
        if bound < self.centre_bound {
            (self.centre, self.centre_bound, self.centre_value) = (self.query.clone(), bound, value);
        }
        if tune("LOG", 0.0) > 1.0 {
            eprintln!(
                "  r{} bound {:.4} value {:.4} best {:.4} lp {:.4} cut {:.4} levels {} master {:?} p {:.1}/{:.0} eff {:?}",
                self.rounds,
                bound / 1e6,
                value / 1e6,
                self.bound / 1e6,
                self.mix.as_ref().map_or(0.0, |m| m.value / 1e6),
                goal.cutoff / 1e6,
                network.stops.len(),
                self.master.size(),
                self.query.totals[0],
                self.query.totals.last().unwrap(),
                pricer.efforts().iter().map(|&e| u32::from(e)).sum::<u32>()
            );
        }
        if self.bound <= goal.cutoff {
            return false;
        }

        let unsettled = self.mix.as_ref().map_or(f64::INFINITY, |mix| value - mix.value);
        let loose = bound - value > unsettled.max(0.3 * goal.precision).max(0.3 * (value - goal.cutoff));
        let mut tried_harder = false;
        for (level, with_it) in network.best_with_each(&bounds) {
            let Priced { value: found, bound: proven, .. } = self.priced[level];
            if rebate + with_it <= goal.cutoff {
                self.rules.apply(self.problem, &Decision::Close(level));
                self.ruled_out.0.push(level);
                self.ruled_out.1 = self.ruled_out.1.max(rebate + with_it);
            } else if loose
                && rebate + with_it > (bound + value) / 2.0
                && proven - found > 0.03 * (bound - value)
            {
                tried_harder |= pricer.try_harder(level);
            }
        }
        tried_harder
    }

    fn next_prices(&mut self, goal: Goal, pricer: &mut Pricer, tried_harder: bool) -> Round {
        let (problem, access) = (self.problem, self.rules.access);
        if self.rounds == 1 {
            self.recall_plans(pricer);
        }
        let mut changed = self.mix.is_none();
        for plan in self.rules.usable().filter_map(|level| self.priced[level].plan.as_ref()) {
            let gain = |mix: &Mix| plan.priced(problem, access, &mix.prices) - mix.hurdles[plan.level];
            if self.mix.as_ref().is_none_or(|mix| gain(mix) > 1e-9 * problem.money_unit) {
                changed |= self.master.add_plan(plan);
            }
        }
        let mut cut = false;
        for contact in self.mix.iter().flat_map(|mix| broken_by(problem, &mix.plans)) {
            cut |= self.master.add_contact(contact);
        }
        let stale =
            self.mix.iter().flat_map(|mix| &mix.plans).any(|(plan, _)| self.rules.levels[plan.level].closed);
        let enough = |mix: &Mix| (0.02 * goal.precision).max(tune("ENOUGH", 0.1) * (mix.value - goal.cutoff));
        let close = |mix: &Mix| mix.value > goal.cutoff && self.centre_value - mix.value < enough(mix);
        let settled = self.mix.as_ref().is_some_and(close) || (!changed && self.at_master_prices);
        if (settled && !cut && !stale && !tried_harder) || self.rounds >= MOST_ROUNDS {
            return Round::Settled;
        }

        if changed || cut || stale {
            self.mix = self.master.solve(problem, access, &Network::new(problem, &self.rules));
        }
        let Some(mix) = &self.mix else { return Round::Settled };
        mix.plans.iter().for_each(|(plan, _)| pricer.pool.remember(plan));
        self.at_master_prices = !(changed || cut || stale);
        let stride = if self.at_master_prices { 1.0 } else { tune("STRIDE", STRIDE) };
        self.query = self.centre.towards(&mix.prices, stride).in_range(problem, access);
        Round::Going
    }

    fn recall_plans(&mut self, pricer: &Pricer) {
        for level in self.rules.usable() {
            let allowed = pricer.pool.on(level).iter().filter(|plan| self.rules.allows(self.problem, plan));
            let worth = |plan: &Rc<Plan>| plan.priced(self.problem, self.rules.access, &self.query);
            let mut plans: Vec<(f64, &Rc<Plan>)> = allowed.map(|plan| (worth(plan), plan)).collect();
            plans.sort_by(|a, b| b.0.total_cmp(&a.0));
            plans
                .iter()
                .take(tune("RECALL", STARTING_PLANS as f64) as usize)
                .for_each(|(_, plan)| _ = self.master.add_plan(plan));
        }
    }

    /// How much of each level the mix opens.
    pub fn level_weights(&self) -> Vec<f64> {
        let mut weights = vec![0.0; self.problem.levels.len()];
        self.mix.iter().flat_map(|mix| &mix.plans).for_each(|(plan, weight)| weights[plan.level] += weight);
        weights
    }

    /// Whole plans near the mix, which keep their sill pillars but may clash at contacts.
    pub fn nearest_plans(&self) -> Vec<Rc<Plan>> {
        let weights = self.level_weights();
        let pull = if self.mix.is_some() { self.problem.money_unit } else { 0.0 };
        let worth =
            self.priced.iter().zip(&weights).map(|(priced, weight)| priced.value + pull * (weight - 0.5));
        let stack = Network::new(self.problem, &self.rules).best(&worth.collect::<Vec<_>>());
        let heaviest = |level: usize| {
            let mixed = self.mix.iter().flat_map(|mix| &mix.plans).filter(|(plan, _)| plan.level == level);
            mixed
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(plan, _)| plan)
                .or(self.priced[level].plan.as_ref())
                .cloned()
        };
        stack.levels.into_iter().filter_map(heaviest).collect()
    }
}
