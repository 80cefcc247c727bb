//! The Lagrangian relaxation of one node, tightened by column generation. [`Relaxation::round`] is the loop.
//!
//! Rounds look for prices among the stopes that the levels hold. Where levels have panels, they are then fitted at
//! the best prices, which gives a bound on all stopes, and more stopes to hold.

mod jointly;
mod nearest;

use super::instance::Instance;
use super::master::Mix;
use super::mixer::Mixer;
use super::monitor::{Halt, Monitor};
use super::node::{Decision, Rules};
use super::plan::{Plan, Priced};
use super::prices::Prices;
use super::pricing::Pricer;
use super::stack::Network;
pub use jointly::JointLegacy;
use jointly::Jointly;
use std::rc::Rc;

/// The next prices lie this far from the best so far towards the master's, which jump about.
const STRIDE: f64 = 0.5;
/// A node is split once more rounds could close only this share of its gap.
const LITTLE: f64 = 0.1;
/// A share of the gap that is worth an effort. Three efforts of that size would close it.
const FAIR_PART: f64 = 0.3;
/// A share of the precision that no result would show, so that prices need not settle closer.
const NEGLIGIBLE: f64 = 0.02;
/// A level with less than this share of all the looseness would not repay twice the work.
const LOOSE_LEVEL: f64 = 0.03;
/// Rounds without progress after which a node is split. An approached master wanders, and an exact one only creeps.
const PATIENCE_IF_APPROACHED: u32 = 6;
const PATIENCE_IF_EXACT: u32 = 40;
/// The blur keeps this share of itself each round at least. A sudden fall would strand the gradient method.
const BLUR_DECAY: f64 = 0.7;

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
    /// A stack of levels was fitted, so there may be a better layout.
    Fitted,
    /// More rounds would do little.
    Settled,
}

/// The best stack of levels at some prices, with the rebate added.
#[derive(Clone, Copy)]
struct Bracket {
    /// By each level's bound. No layout is worth more.
    bound: f64,
    /// By each level's bound on the stopes that it holds. The search for prices lowers this.
    held: f64,
    /// By each level's best plan found. It would be the bound if no level were loose.
    value: f64,
}

/// The last round that brought the bound notably nearer to the cutoff, and that bound.
struct Advance {
    round: u32,
    bound: f64,
}

/// What a node hands down.
pub struct Legacy {
    pub prices: Prices,
    /// Each level at those prices, or nothing. A level that keeps its plan under more rules need not be planned again.
    pub priced: Vec<Priced>,
    pub joint: JointLegacy,
}

impl Legacy {
    /// For a node that must plan every level again.
    pub fn without_plans(prices: Prices, joint: JointLegacy) -> Self {
        Self { prices, priced: Vec::new(), joint }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// Looking for prices.
    Mixing,
    /// About to fit the levels at the centre, and then doing so.
    Returning,
    Fitting,
}

pub struct Relaxation<'a> {
    instance: &'a Instance<'a>,
    pub rules: Rules,
    /// No layout under the rules is worth more.
    pub bound: f64,
    /// Levels closed because no layout with them beats the cutoff, and the highest bound among those.
    pub ruled_out: Vec<usize>,
    pub ruled_out_bound: f64,
    /// The prices that gave the lowest bound.
    pub centre: Prices,
    at_centre: Bracket,
    /// Each level at those prices, if known.
    pub priced_at_centre: Vec<Priced>,
    /// The prices of the next round.
    query: Prices,
    mixer: Mixer<'a>,
    /// How closely a large master is approached.
    blur: f64,
    /// Each level at the latest prices.
    pub priced: Vec<Priced>,
    pub rounds: u32,
    jointly: Jointly,
    advance: Advance,
    /// Whether it has gone back to the centre since a level last got more effort.
    has_looked_back: bool,
    phase: Phase,
    /// Whether it fits panels, and so bounds every stope.
    fits: bool,
    is_dive: bool,
}

impl<'a> Relaxation<'a> {
    pub fn new(instance: &'a Instance<'a>, rules: Rules, prices: &Prices, bound: f64) -> Self {
        let centre = prices.in_range(instance, rules.access);
        Self {
            instance,
            rules,
            bound,
            ruled_out: Vec::new(),
            ruled_out_bound: f64::NEG_INFINITY,
            mixer: Mixer::new(instance, &centre),
            query: centre.clone(),
            centre,
            at_centre: Bracket { bound: f64::INFINITY, held: f64::INFINITY, value: f64::INFINITY },
            priced_at_centre: Vec::new(),
            blur: f64::INFINITY,
            priced: vec![Priced::IMPOSSIBLE; instance.levels.len()],
            rounds: 0,
            jointly: Jointly::default(),
            advance: Advance { round: 0, bound: f64::INFINITY },
            has_looked_back: false,
            phase: Phase::Mixing,
            fits: instance.has_panels,
            is_dive: false,
        }
    }

    pub fn of_heir(instance: &'a Instance<'a>, rules: Rules, legacy: &Legacy, bound: f64) -> Self {
        Self { priced_at_centre: legacy.priced.clone(), ..Self::new(instance, rules, &legacy.prices, bound) }
    }

    pub fn into_legacy(self, pricer: &Pricer) -> Legacy {
        Legacy { joint: self.joint_legacy(pricer), prices: self.centre, priced: self.priced_at_centre }
    }

    /// One that takes the held stopes for all there are, and leaves the joint programme alone. Its bound proves nothing,
    /// and serves only to find layouts.
    pub fn of_dive(instance: &'a Instance<'a>, rules: Rules, prices: &Prices) -> Self {
        Self { fits: false, is_dive: true, ..Self::new(instance, rules, prices, f64::INFINITY) }
    }

    pub async fn round(
        &mut self,
        goal: Goal,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Round, Halt> {
        monitor.check().await?;
        self.lend_cell_prices(pricer);
        if self.phase != Phase::Fitting {
            self.plan_levels(&self.rules.usable().collect::<Vec<_>>(), pricer, monitor).await?;
            self.rounds += 1;
        }
        let is_fitting = self.phase != Phase::Mixing;
        if is_fitting && self.fit_best_stack(pricer, monitor).await? {
            self.bound = self.bound.min(self.stack_levels().bound);
            return Ok(if self.bound <= goal.cutoff { Round::Pruned } else { Round::Fitted });
        }
        let bracket = self.stack_levels();
        let is_centre = self.take_bound(bracket, goal);
        if self.bound <= goal.cutoff {
            return Ok(Round::Pruned);
        }
        let with_each = self.bound_with_each_level();
        self.rule_out_levels(&with_each, goal);
        self.phase = Phase::Mixing;
        if self.fits && !is_fitting && is_centre && bracket.held <= goal.cutoff {
            return Ok(self.return_to_centre());
        }
        let tried_harder = self.tighten_loose_levels(&with_each, bracket, goal, pricer);
        let mut outcome = match !self.is_dive && self.needs_joint(goal, pricer) {
            true => self.solve_jointly(tried_harder, goal, pricer, monitor).await?,
            false => self.remix(tried_harder, goal, pricer, monitor),
        };
        self.has_looked_back &= !tried_harder;
        if outcome == Round::Settled && !is_fitting && self.should_look_back(goal) {
            (self.has_looked_back, self.query, outcome) = (true, self.centre.clone(), Round::Going);
        }
        let is_done = outcome == Round::Settled;
        let is_loose = bracket.bound - bracket.held > FAIR_PART * (self.bound - goal.cutoff);
        let fits_again = match is_fitting {
            true => is_loose && (is_done || bracket.held <= goal.cutoff) && pricer.screen_harder(),
            false => self.fits && is_done,
        };
        Ok(if fits_again { self.return_to_centre() } else { outcome })
    }

    /// The bound at the first prices, with no search for better ones.
    pub async fn first_bound(
        mut self,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<f64, Halt> {
        self.plan_levels(&self.rules.usable().collect::<Vec<_>>(), pricer, monitor).await?;
        Ok(self.stack_levels().bound)
    }

    /// Gives the master the new plans, and takes the next prices from it.
    fn remix(&mut self, tried_harder: bool, goal: Goal, pricer: &mut Pricer, monitor: &mut Monitor) -> Round {
        let began = monitor.seconds();
        let is_close = self.is_close(goal);
        let news = self.mixer.absorb(&self.rules, &self.priced, &pricer.pool, &self.query, is_close);
        let is_finished = self.mixer.has_converged(news, is_close) || self.has_stalled();
        let mut outcome = Round::Settled;
        if !is_finished || news.closed_levels || tried_harder {
            if self.mixer.needs_solving(news) {
                self.sharpen_blur(goal);
            }
            self.mixer.remix(news, &self.rules, &self.centre, self.blur);
            outcome = self.choose_next_prices(pricer);
            if !tried_harder && self.mixer.is_sound() && self.is_close(goal) {
                outcome = Round::Settled;
            }
        }
        monitor.timings.master += monitor.seconds() - began;
        outcome
    }

    async fn plan_levels(
        &mut self,
        levels: &[usize],
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        for &level in levels {
            let priced = match self.inherited(level) {
                Some(priced) => priced.clone(),
                None => pricer.price(&self.rules, &self.query, level, monitor).await?,
            };
            self.priced[level] =
                Priced { bound: if self.fits { priced.bound } else { priced.held }, ..priced };
        }
        Ok(())
    }

    /// In the first round, what the parent found for a level of cuboids, if this node's rules leave it so.
    fn inherited(&self, level: usize) -> Option<&Priced> {
        let (instance, rules) = (self.instance, &self.rules.levels[level]);
        let is_kept = |plan: &Rc<Plan>| {
            rules.allows(instance, plan) && rules.stretch(instance, plan).along == plan.along
        };
        let priced = self.priced_at_centre.get(level).filter(|_| self.rounds == 0)?;
        (instance.levels[level].cuboids().is_some() && priced.plan.as_ref().is_some_and(is_kept))
            .then_some(priced)
    }

    fn return_to_centre(&mut self) -> Round {
        (self.phase, self.query) = (Phase::Returning, self.centre.clone());
        Round::Going
    }

    /// Fits the levels that the bound rests on. False if they are all settled already.
    async fn fit_best_stack(
        &mut self,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Halt> {
        self.phase = Phase::Fitting;
        let mut levels = self.network().best(&self.each_level(|level| level.bound)).levels;
        levels.retain(|&level| !self.priced[level].is_settled);
        pricer.fit(&self.rules, &self.query, &levels, monitor).await?;
        self.plan_levels(&levels, pricer, monitor).await?;
        Ok(!levels.is_empty())
    }

    fn network(&self) -> Network {
        Network::new(self.instance, &self.rules)
    }

    fn rebate(&self) -> f64 {
        self.query.rebate(self.instance, self.rules.access)
    }

    fn each_level(&self, figure: fn(&Priced) -> f64) -> Vec<f64> {
        self.priced.iter().map(figure).collect()
    }

    fn stack_levels(&self) -> Bracket {
        let (network, rebate) = (self.network(), self.rebate());
        let best = |figure| rebate + network.best(&self.each_level(figure)).value;
        Bracket {
            bound: best(|level| level.bound),
            held: best(|level| level.held),
            value: best(|level| level.value),
        }
    }

    /// Says whether these prices are now the centre. A fitting is at the centre, and raises what it gave before.
    fn take_bound(&mut self, bracket: Bracket, goal: Goal) -> bool {
        self.bound = self.bound.min(bracket.bound);
        let is_fitting = self.phase == Phase::Fitting;
        let has_gained =
            is_fitting && bracket.held - self.at_centre.held > LITTLE * (self.bound - goal.cutoff);
        let is_centre = is_fitting || bracket.held < self.at_centre.held;
        if is_centre {
            (self.centre, self.at_centre) = (self.query.clone(), bracket);
            self.priced_at_centre.clone_from(&self.priced);
        }
        if has_gained
            || bracket.held - goal.cutoff < (1.0 - LITTLE) * (self.advance.bound - goal.cutoff)
                && bracket.held > goal.cutoff
        {
            self.advance = Advance { round: self.rounds, bound: bracket.held };
        }
        is_centre
    }

    /// Each usable level, with a bound on the layouts that open it.
    fn bound_with_each_level(&self) -> Vec<(usize, f64)> {
        let (stacks, rebate) =
            (self.network().best_with_each(&self.each_level(|level| level.bound)), self.rebate());
        stacks.into_iter().map(|(level, stack)| (level, rebate + stack)).collect()
    }

    fn rule_out_levels(&mut self, with_each: &[(usize, f64)], goal: Goal) {
        for &(level, bound) in with_each.iter().filter(|(_, bound)| *bound <= goal.cutoff) {
            self.rules.apply(self.instance, &Decision::Close(level));
            self.ruled_out.push(level);
            self.ruled_out_bound = self.ruled_out_bound.max(bound);
        }
    }

    /// Looseness is worth effort once it outweighs what the prices could still gain, and is a fair part of the
    /// gap. The effort goes to the loose levels of stacks that come near the bound. Says whether any got more.
    fn tighten_loose_levels(
        &self,
        with_each: &[(usize, f64)],
        Bracket { held: bound, value, .. }: Bracket,
        goal: Goal,
        pricer: &mut Pricer,
    ) -> bool {
        let unsettled = self.mix().map_or(f64::INFINITY, |mix| value - mix.value);
        let looseness = bound - value;
        let is_worth_effort = looseness > unsettled.max(FAIR_PART * goal.precision.max(value - goal.cutoff));
        let mut tried_harder = false;
        for &(level, with_it) in with_each.iter().filter(|_| is_worth_effort) {
            let is_near = with_it > goal.cutoff.max(bound - looseness / 2.0);
            if is_near && self.priced[level].held - self.priced[level].value > LOOSE_LEVEL * looseness {
                tried_harder |= pricer.packer.try_harder(level);
            }
        }
        tried_harder
    }

    /// Whether loose levels are a fair part of the gap at the centre, so that it is worth planning them there again.
    fn should_look_back(&self, goal: Goal) -> bool {
        let Bracket { held, value, .. } = self.at_centre;
        !self.has_looked_back && held - value > FAIR_PART * (held - goal.cutoff).max(goal.precision)
    }

    /// Whether better prices could lower the bound only a little, and not to the cutoff.
    pub fn is_close(&self, goal: Goal) -> bool {
        self.mix().is_some_and(|mix| {
            let enough = (NEGLIGIBLE * goal.precision).max(LITTLE * (mix.value - goal.cutoff));
            mix.value > goal.cutoff && self.at_centre.value - mix.value < enough
        })
    }

    fn has_stalled(&self) -> bool {
        let patience = |mix: &Mix| if mix.exact { PATIENCE_IF_EXACT } else { PATIENCE_IF_APPROACHED };
        self.mix().is_some_and(|mix| self.rounds >= self.advance.round + patience(mix))
    }

    fn sharpen_blur(&mut self, goal: Goal) {
        let unsettled = self.mix().map_or(f64::INFINITY, |mix| self.at_centre.value - mix.value);
        let gap = (self.bound - goal.cutoff).max(FAIR_PART * goal.precision);
        self.blur = (2.0 * LITTLE * gap).min(unsettled.max(BLUR_DECAY * self.blur));
    }

    /// A master that has failed gives no prices, and the node is split as it stands.
    fn choose_next_prices(&mut self, pricer: &mut Pricer) -> Round {
        let Some(mix) = &self.mixer.mix else { return Round::Settled };
        mix.plans.iter().for_each(|(plan, _)| pricer.pool.remember(plan));
        let stride = if self.mixer.stood_still { 1.0 } else { STRIDE };
        self.query = self.centre.towards(&mix.prices, stride).in_range(self.instance, self.rules.access);
        Round::Going
    }
}
