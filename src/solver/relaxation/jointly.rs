//! Rounds whose prices come from the joint programme, in place of the master.

use super::{Goal, LITTLE, Relaxation, Round};
use crate::solver::joint::Joint;
use crate::solver::master::{FAINT, Mix};
use crate::solver::monitor::{Halt, Monitor};
use crate::solver::prices::Prices;
use crate::solver::pricing::Pricer;

/// The most rounds that the master gets for the prices of totals, which it finds much sooner.
const ROUNDS_FOR_TOTALS: u32 = 10;
/// The programme settles to about this share of its value. Only the master can close less, if it has few cliques.
const PRECISION: f64 = 3e-4;
/// Runs in a round, between which it takes in new stopes and cliques. Each round's have this many more steps.
const RUNS: usize = 2;
const STEPS: usize = 60;
const MOST_STEPS: usize = 400;
/// Rounds without progress after which a node is split, if its programme promises to prune it. Otherwise one.
const PATIENCE: u32 = 2;
/// Before this many rounds, a value above the bound may only mean that the programme has not settled.
const ROUNDS_TO_SETTLE: usize = 3;

#[derive(Default)]
pub struct Jointly {
    rounds: usize,
    /// Whether the next prices are the programme's, so that its prices for the cells suit them.
    has_query: bool,
    /// The centre from which this relaxation began the programme, if it did.
    first_centre: Option<Prices>,
}

impl Relaxation<'_> {
    pub fn joint_rounds(&self) -> usize {
        self.jointly.rounds
    }

    pub fn needs_joint(&self, goal: Goal, pricer: &Pricer) -> bool {
        let instance = self.instance;
        let is_long = self.mixer.count_contacts() > instance.thresholds.cliques;
        let is_hard = self.bound - goal.cutoff > PRECISION * self.bound.abs()
            && self.rules.usable().any(|level| pricer.packer.is_hard(level));
        let has_totals = self.rounds >= ROUNDS_FOR_TOTALS
            || self.mix().is_none_or(|mix| {
                let [next, best] = [&mix.prices, &self.centre].map(|prices| prices.of(&instance.units));
                (next - best).abs() <= LITTLE * best.abs()
            });
        let is_possible = !instance.has_panels && !pricer.is_joint_weak;
        self.jointly.rounds > 0 || is_possible && (is_long || is_hard) && has_totals
    }

    pub(super) fn lend_cell_prices(&mut self, pricer: &mut Pricer) {
        let has_query = std::mem::take(&mut self.jointly.has_query);
        if let Some(joint) = pricer.joint.as_ref().filter(|_| has_query) {
            joint.lend(&self.rules, &mut pricer.packer);
        }
    }

    pub(super) async fn solve_jointly(
        &mut self,
        tried_harder: bool,
        goal: Goal,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Round, Halt> {
        let (instance, began) = (self.instance, monitor.seconds());
        if pricer.joint.is_none() {
            let worth: Vec<f64> = self.priced_at_centre.iter().map(|level| level.value).collect();
            pricer.joint = Joint::new(instance, &self.rules, &self.centre, &worth, &self.level_weights());
            self.jointly.first_centre = Some(self.centre.clone());
        }
        let Some(joint) = &mut pricer.joint else { return Ok(Round::Settled) };
        if self.jointly.rounds == 0 {
            self.advance.round = self.rounds;
        }
        let may_be_pruned = self.at_centre.value - joint.value > joint.value - goal.cutoff;
        let is_weak = joint.value - self.bound > LITTLE * (self.bound - goal.cutoff);
        let is_settling = is_weak && self.jointly.rounds < ROUNDS_TO_SETTLE;
        if !is_settling && self.rounds >= self.advance.round + if may_be_pruned { PATIENCE } else { 1 } {
            return Ok(self.end_joint_rounds(is_weak, tried_harder, pricer));
        }
        self.jointly.rounds += 1;
        for _ in 0..RUNS {
            let steps = MOST_STEPS.min(STEPS * self.jointly.rounds);
            joint.run(instance, &self.rules, steps, &mut pricer.packer, monitor).await?;
        }
        (self.query, self.jointly.has_query) = (joint.prices.clone(), true);
        self.mixer.mix = Some(self.mix_of(joint));
        monitor.timings.master += monitor.seconds() - began;
        Ok(Round::Going)
    }

    /// Where the first programme of the search is worth much more than the bound, the master takes over for good.
    fn end_joint_rounds(&mut self, is_weak: bool, tried_harder: bool, pricer: &mut Pricer) -> Round {
        let Some(prices) = self.jointly.first_centre.take_if(|_| is_weak) else {
            self.query = self.centre.clone();
            return if tried_harder { Round::Going } else { Round::Settled };
        };
        (pricer.joint, pricer.is_joint_weak) = (None, true);
        let afresh = Self::new(self.instance, self.rules.clone(), &prices, self.bound);
        *self = Self {
            ruled_out: std::mem::take(&mut self.ruled_out),
            ruled_out_bound: self.ruled_out_bound,
            ..afresh
        };
        Round::Going
    }

    /// The latest plans, each as far as the programme opens its level.
    fn mix_of(&self, joint: &Joint) -> Mix {
        let plan = |level: usize| Some((self.priced[level].plan.clone()?, joint.open(level)));
        let bottoms = joint.bottoms(self.instance, &self.rules).into_iter();
        Mix {
            value: joint.value,
            prices: joint.prices.clone(),
            plans: self.rules.usable().filter_map(plan).filter(|(_, weight)| *weight > FAINT).collect(),
            bottoms: bottoms.filter(|(_, weight)| *weight > FAINT).collect(),
            hurdles: Vec::new(),
            held_back: false,
            exact: false,
        }
    }
}
