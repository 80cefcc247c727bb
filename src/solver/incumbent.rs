//! The best layout so far, and the ways of finding a better one from a relaxation.

use super::draft::Draft;
use super::fixing::{count_to_fix, fix_stopes};
use super::instance::Instance;
use super::monitor::{Halt, Monitor};
use super::node::{Decision, Rules};
use super::plan::Plan;
use super::polish::polish;
use super::prices::Prices;
use super::pricing::Pricer;
use super::relaxation::{Goal, Relaxation, Round};
use super::restack::restack;
use super::rounding::{drop_clashes, favourites, fill_contacts};
use std::collections::BTreeSet;
use std::rc::Rc;

/// A gap this small is rounding error, so a search that reaches it has found the optimum.
pub const CLOSED_GAP: f64 = 1e-9;
/// Polishing seldom gains after this many passes.
pub const POLISH_PASSES: usize = 8;
/// A dive's rounds with its levels fixed, and then after each fixing of stopes at its contacts.
const DIVE_ROUNDS: [u32; 8] = [12, 4, 4, 4, 4, 4, 4, 4];
/// Each fixing takes this share of the stopes that the mix is not sure of.
const FIXED_SHARE: f64 = 0.15;
/// The search aims a hair under the gap, so that rounding in the final check cannot push the result over it.
const UNDER_GAP: f64 = 0.9999;
/// A mix whose levels are all this near to open or closed has prices that a dive would not change.
const NEARLY_WHOLE: f64 = 0.01;
/// Polishing costs as much as several nodes. So many tries in vain add a node to the rest between two, up to a limit.
const FAILURES_PER_REST: u32 = 2;
const LONGEST_REST: u32 = 24;
/// Of the search's steps.
const FIXING_SHARE: f64 = 0.25;

pub struct Incumbent<'a> {
    instance: &'a Instance<'a>,
    gap: f64,
    /// The share of that gap which the search in hand aims at.
    pub fineness: f64,
    pub best: Draft,
    /// The prices that led to it.
    pub prices: Prices,
    /// Each access and set of levels that has been dived into.
    dived: BTreeSet<(usize, Vec<usize>)>,
    /// Searches since the last better layout, and nodes still to pass before the next.
    failures: u32,
    rest: u32,
    /// Spent on fixing stopes in the joint programme.
    fixing_steps: u64,
}

impl<'a> Incumbent<'a> {
    pub fn new(instance: &'a Instance<'a>, gap: f64) -> Self {
        let (gap, prices) = (gap.max(CLOSED_GAP), Prices::free(instance));
        Self {
            instance,
            gap,
            fineness: 1.0,
            best: Draft::empty(instance),
            prices,
            dived: BTreeSet::new(),
            failures: 0,
            rest: 0,
            fixing_steps: 0,
        }
    }

    pub fn goal(&self) -> Goal {
        let size = if self.best.is_layout() { self.best.value.abs() } else { self.instance.money_unit };
        // A result's gap is a share of one unit of money at least. Where that is a large sum, the search goes closer.
        let precision =
            UNDER_GAP * self.fineness * self.gap * size.max(self.instance.site.valuation.trifle.min(1.0));
        Goal { cutoff: self.best.value + precision, precision }
    }

    pub fn offer(&mut self, draft: &Draft, prices: &Prices, pricer: &mut Pricer) {
        if draft.value > self.best.value {
            draft.plans.iter().for_each(|plan| pricer.pool.remember(plan));
            (self.best, self.prices) = (draft.clone(), prices.clone());
            (self.failures, self.rest) = (0, 0);
        }
    }

    /// Offers a draft, and each better one that up to `passes` of polishing make of it.
    pub async fn polish(
        &mut self,
        mut draft: Draft,
        prices: &Prices,
        passes: usize,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        self.offer(&draft, prices, pricer);
        let passes = if self.instance.thresholds.improves_layouts { passes } else { 0 };
        for _ in 0..passes {
            monitor.check().await?;
            let began = monitor.seconds();
            let better = polish(self.instance, &draft, prices, &pricer.pool, monitor).await?;
            let better = better.or_else(|| restack(self.instance, &draft, prices, &pricer.pool));
            monitor.timings.layouts += monitor.seconds() - began;
            let Some(better) = better else { break };
            draft = better;
            self.offer(&draft, prices, pricer);
        }
        Ok(())
    }

    /// Counts a node, and says whether it is one of those that pass without a search near their mix.
    pub fn takes_a_rest(&mut self) -> bool {
        let rests = self.rest > 0;
        self.failures += u32::from(!rests);
        self.rest = if rests { self.rest - 1 } else { (self.failures / FAILURES_PER_REST).min(LONGEST_REST) };
        rests
    }

    /// Offers a mix's nearest plans as they are, which costs next to nothing.
    pub fn round_roughly(&mut self, relaxation: &Relaxation<'_>, pricer: &mut Pricer) {
        let draft = drop_clashes(self.instance, relaxation.rules.access, &relaxation.nearest_plans());
        self.offer(&draft, &relaxation.centre, pricer);
    }

    /// Rounds a relaxation's mix, and dives if its levels are new and rounding alone may have lost much.
    pub async fn search_near(
        &mut self,
        relaxation: &Relaxation<'_>,
        settled: bool,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        if !self.instance.thresholds.improves_layouts {
            self.round_roughly(relaxation, pricer);
            return Ok(());
        }
        if relaxation.joint_rounds() > 0 {
            return self.fix_jointly(relaxation, pricer, monitor).await;
        }
        let plans = relaxation.nearest_plans();
        let levels: Vec<usize> = plans.iter().map(|plan| plan.level).collect();
        let clashed = self.round(plans, relaxation, pricer, monitor).await?;
        let whole = relaxation.level_weights().iter().all(|weight| weight.min(1.0 - weight) < NEARLY_WHOLE);
        let rough = clashed || !whole || !settled;
        if rough
            && relaxation.bound > self.goal().cutoff
            && self.dived.insert((relaxation.rules.access, levels.clone()))
        {
            self.dive(relaxation, &levels, pricer, monitor).await?;
        }
        Ok(())
    }

    /// Fixing stopes in the joint programme takes as long as several nodes, so it is held to a share of the search.
    async fn fix_jointly(
        &mut self,
        from: &Relaxation<'_>,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let (began, prices) = (monitor.steps(), &from.centre);
        if self.fixing_steps as f64 > FIXING_SHARE * began as f64 {
            return Ok(());
        }
        let Some(draft) = fix_stopes(self.instance, &from.rules, pricer, monitor).await? else {
            return Ok(());
        };
        self.offer(&draft, prices, pricer);
        let filled = fill_contacts(self.instance, draft.clone(), prices, pricer, monitor).await?;
        self.fixing_steps += monitor.steps() - began;
        self.polish(
            if filled.value > draft.value { filled } else { draft },
            prices,
            POLISH_PASSES,
            pricer,
            monitor,
        )
        .await
    }

    /// With just `levels` open, the prices settle on what suits them, and that mix rounds better. While it
    /// still clashes at contacts, its likeliest stopes there are fixed, a few at a time.
    async fn dive(
        &mut self,
        from: &Relaxation<'_>,
        levels: &[usize],
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let instance = self.instance;
        let decide =
            |level| if levels.contains(&level) { Decision::Open(level) } else { Decision::Close(level) };
        let rules = Rules::new(
            instance,
            from.rules.access,
            &(0..instance.levels.len()).map(decide).collect::<Vec<_>>(),
        );
        let mut dive = Relaxation::of_dive(instance, rules, &from.centre);
        for rounds in DIVE_ROUNDS {
            let goal = Goal { cutoff: self.best.value, ..self.goal() };
            let mut round = Round::Going;
            while round == Round::Going && dive.rounds < rounds {
                if !from.has_given_up_joint() && dive.needs_joint(goal, pricer) {
                    return Ok(());
                }
                round = dive.round(goal, pricer, monitor).await?;
            }
            let clashed =
                round != Round::Pruned && self.round(dive.nearest_plans(), &dive, pricer, monitor).await?;
            if !clashed || from.bound <= self.goal().cutoff {
                break;
            }
            let stopes = favourites(instance, dive.mixed(), levels);
            let mut rules = dive.rules.clone();
            for stope in &stopes[..count_to_fix(stopes.iter().map(|stope| stope.weight), FIXED_SHARE)] {
                let footprint = instance.levels[stope.level].footprint_of(stope.candidate);
                rules.apply(instance, &Decision::Require(stope.level, footprint));
            }
            dive = Relaxation::of_dive(instance, rules, &dive.centre);
        }
        Ok(())
    }

    /// Makes a layout of a relaxation's nearest plans. Says whether they clashed.
    async fn round(
        &mut self,
        plans: Vec<Rc<Plan>>,
        relaxation: &Relaxation<'_>,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Halt> {
        let (instance, access, prices) = (self.instance, relaxation.rules.access, &relaxation.centre);
        let mut draft = drop_clashes(instance, access, &plans);
        let clashed = !draft.plans.iter().map(|plan| &plan.stopes).eq(plans.iter().map(|plan| &plan.stopes));
        if clashed {
            let levels: Vec<usize> = plans.iter().map(|plan| plan.level).collect();
            let stopes = favourites(instance, relaxation.mixed(), &levels);
            let favoured = plans.into_iter().map(|plan| {
                let own =
                    stopes.iter().filter(|stope| stope.level == plan.level).map(|stope| stope.candidate);
                Plan::new(instance, plan.level, own.collect()).unwrap_or(plan)
            });
            draft = drop_clashes(instance, access, &favoured.collect::<Vec<_>>());
            draft = fill_contacts(instance, draft, prices, pricer, monitor).await?;
        }
        self.polish(draft, prices, POLISH_PASSES, pricer, monitor).await?;
        Ok(clashed)
    }
}
