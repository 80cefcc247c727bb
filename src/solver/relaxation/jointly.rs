//! Rounds whose prices come from the joint programme, in place of the master.

use super::{Goal, LITTLE, Relaxation, Round};
use crate::solver::joint::Joint;
use crate::solver::master::{FAINT, Mix};
use crate::solver::monitor::{Halt, Monitor};
use crate::solver::pricing::Pricer;
use std::rc::Rc;

/// The most rounds that the master gets for the prices of totals, which it finds much sooner.
const ROUNDS_FOR_TOTALS: u32 = 10;
/// The programme settles to about this share of its value, so less says nothing of it. Only the master can close less, if
/// it has few cliques.
const PRECISION: f64 = 3e-4;
/// Runs in a round, between which it takes in new stopes and cliques. Each round's have this many more steps.
const RUNS: usize = 2;
const STEPS: usize = 60;
const MOST_STEPS: usize = 400;
/// Rounds without progress after which a node is split: if its programme is below the cutoff, or else promises to get
/// there. Otherwise one.
const PATIENCE_IF_BELOW: u32 = 4;
const PATIENCE_IF_FALLING: u32 = 2;
/// Before this many rounds, a value above the bound may only mean that the programme has not settled.
const ROUNDS_TO_SETTLE: usize = 3;
/// It has settled there once a round moves it by less than this share of its height above the bound.
const STEADY: f64 = 0.3;
/// The rounds in which the master may show that it does better than a root's programme.
const TRIAL_ROUNDS: u32 = 6;

/// What a node hands down of the programme.
#[derive(Clone, Default)]
pub enum JointLegacy {
    #[default]
    Nothing,
    /// Where it stood.
    At(Rc<Joint>),
    /// That it was given up, because fractions of stopes pack much better than whole ones.
    Weak,
}

impl JointLegacy {
    /// For a second attempt, by whichever of the programme and the master did not make the first.
    pub fn other_way(&self) -> Self {
        if matches!(self, Self::At(_)) { Self::Weak } else { Self::Nothing }
    }
}

#[derive(Default)]
pub struct Jointly {
    rounds: usize,
    /// Whether the next prices are the programme's, so that its prices for the cells suit them.
    has_query: bool,
    /// The programme's value a round ago.
    earlier_value: f64,
    /// A root's programme has no parent's to start from, and decides for the whole tree.
    is_root: bool,
    is_weak: bool,
}

impl Relaxation<'_> {
    /// Puts the programme back where a parent or an earlier root left it.
    pub fn inherit_joint(&mut self, legacy: &JointLegacy, is_root: bool, pricer: &mut Pricer) {
        self.jointly =
            Jointly { is_root, is_weak: matches!(legacy, JointLegacy::Weak), ..Jointly::default() };
        if let JointLegacy::At(joint) = legacy {
            pricer.joint = Some(Joint::clone(joint));
        }
    }

    pub fn joint_legacy(&self, pricer: &Pricer) -> JointLegacy {
        match pricer.joint.as_ref().filter(|_| self.jointly.rounds > 0) {
            Some(joint) => JointLegacy::At(Rc::new(joint.clone())),
            None if self.jointly.is_weak => JointLegacy::Weak,
            None => JointLegacy::Nothing,
        }
    }

    pub fn has_given_up_joint(&self) -> bool {
        self.jointly.is_weak
    }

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
        let is_possible = !instance.has_panels && !self.jointly.is_weak;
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
        }
        let Some(joint) = &mut pricer.joint else { return Ok(Round::Settled) };
        if self.jointly.rounds == 0 {
            self.advance.round = self.rounds;
        }
        if let Some(outcome) = self.end_joint_rounds(joint.value, tried_harder, goal) {
            return Ok(outcome);
        }
        self.jointly.rounds += 1;
        self.jointly.earlier_value = joint.value;
        for _ in 0..RUNS {
            let steps = MOST_STEPS.min(STEPS * self.jointly.rounds);
            joint.run(instance, &self.rules, steps, &mut pricer.packer, monitor).await?;
        }
        (self.query, self.jointly.has_query) = (joint.prices.clone(), true);
        self.mixer.mix = Some(self.mix_of(joint));
        monitor.timings.master += monitor.seconds() - began;
        Ok(Round::Going)
    }

    /// Nothing if the programme, which has this `value`, deserves another round. Where that settles well above the bound,
    /// the master takes over.
    fn end_joint_rounds(&mut self, value: f64, tried_harder: bool, goal: Goal) -> Option<Round> {
        let Jointly { rounds, earlier_value, is_root, .. } = self.jointly;
        let is_above =
            value - self.bound > (LITTLE * (self.bound - goal.cutoff)).max(PRECISION * self.bound.abs());
        let is_steady = (value - earlier_value).abs() < STEADY * (value - self.bound);
        let least_rounds = match (is_root, is_above) {
            (true, true) if !is_steady => 2 * ROUNDS_TO_SETTLE,
            (false, false) => 0,
            _ => ROUNDS_TO_SETTLE,
        };
        let patience = match value - goal.cutoff {
            ..0.0 => PATIENCE_IF_BELOW,
            left if left < self.at_centre.value - value => PATIENCE_IF_FALLING,
            _ => 1,
        };
        if rounds < least_rounds || self.rounds < self.advance.round + patience {
            return None;
        }
        if is_above && is_steady {
            *self = self.under_master();
            return Some(Round::Going);
        }
        self.query = self.centre.clone();
        Some(if tried_harder { Round::Going } else { Round::Settled })
    }

    /// The same node from its best prices on, without the programme.
    fn under_master(&self) -> Self {
        Self {
            ruled_out: self.ruled_out.clone(),
            ruled_out_bound: self.ruled_out_bound,
            jointly: Jointly { is_weak: true, ..Jointly::default() },
            ..Self::new(self.instance, self.rules.clone(), &self.centre, self.bound)
        }
    }

    /// On even grades a weak programme's prices can give a bound as weak as itself, so that it passes for a good one.
    /// Gives a settled root as the master has it, if that soon does better.
    pub async fn trial_of_master(
        &self,
        goal: Goal,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Self>, Halt> {
        if !self.jointly.is_root || self.jointly.rounds == 0 {
            return Ok(None);
        }
        let (mut trial, enough) = (self.under_master(), self.bound - LITTLE * (self.bound - goal.cutoff));
        let mut round = Round::Going;
        while round == Round::Going && trial.bound > enough && trial.rounds < TRIAL_ROUNDS {
            round = trial.round(goal, pricer, monitor).await?;
        }
        Ok((trial.bound <= enough).then_some(trial))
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
