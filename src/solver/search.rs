//! Branch-and-bound, best bound first.

use super::branching::{on_footprint, split};
use super::draft::Draft;
use super::incumbent::Incumbent;
use super::instance::{Instance, StopeId};
use super::knapsack::Knapsack;
use super::monitor::{Halt, Monitor};
use super::node::{Decision, Rules};
use super::plan::{Plan, Priced};
use super::prices::Prices;
use super::pricing::Pricer;
use super::relaxation::{Legacy, Relaxation, Round};
use super::rounding::drop_clashes;
use super::solution::Status;
use super::stack::Network;
use super::tree::{Node, Tree};
use crate::candidates::ALONG;
use crate::order::Arrange;
use std::rc::Rc;

/// The first layout is polished this often before it is shown, since it was planned with no capacities.
const FIRST_PASSES: usize = 2;
/// A root that takes this many rounds lends its prices to the waiting ones, so that the bound shown moves.
const LONG_ROOT: u32 = 10;
const LONG_JOINT_ROOT: usize = 3;
/// An early try for a layout waits this many rounds, and half as many again as have been, to stay a small cost.
const TRY_GAP: u32 = 2;

pub struct Search<'a> {
    instance: &'a Instance<'a>,
    pricer: Pricer<'a>,
    incumbent: Incumbent<'a>,
    knapsack: Knapsack,
    tree: Tree,
}

/// Hears of the best layout and the bound after each round.
pub type Listener<'a> = dyn FnMut(&Draft, f64, &mut Monitor) + 'a;

impl<'a> Search<'a> {
    pub fn new(instance: &'a Instance<'a>, gap: f64) -> Self {
        Self {
            instance,
            pricer: Pricer::new(instance),
            incumbent: Incumbent::new(instance, gap),
            knapsack: Knapsack::new(),
            tree: Tree::new(),
        }
    }

    pub fn best(&self) -> &Draft {
        &self.incumbent.best
    }

    /// No layout is worth more.
    pub fn bound(&self) -> f64 {
        self.best().value.max(self.tree.bound())
    }

    pub async fn run(&mut self, monitor: &mut Monitor<'_>, listener: &mut Listener<'_>) -> Result<(), Halt> {
        monitor.begin_first_result();
        self.start(monitor).await?;
        monitor.have_result();
        listener(self.best(), self.bound(), monitor);
        while let Some(node) = self.tree.next(self.incumbent.goal().cutoff) {
            if node.bound <= self.incumbent.goal().cutoff {
                self.tree.close(node.bound);
                continue;
            }
            let mut relaxation = self.relax(&node, monitor, listener).await?;
            let clash = self.fill_capacity(&mut relaxation, monitor).await?;
            self.close_or_split(node, relaxation, clash);
        }
        Ok(())
    }

    /// Plans every level once, with no prices. That gives a first layout, and a bound for every access:
    /// moving the access shortens no drive by more than the stretch of it that was moved along.
    async fn start(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Halt> {
        let (instance, prices) = (self.instance, Prices::free(self.instance));
        let levels: Vec<usize> = (0..instance.levels.len()).collect();
        let rules = Rules::without_pillar(instance, 0);
        let mut priced = Vec::new();
        for &level in &levels {
            priced.push(self.price_in_time(&rules, &prices, level, monitor).await?);
        }
        if instance.has_panels {
            self.fit_first_layout(&rules, &prices, &mut priced, monitor).await?;
        }
        let (mut drafts, mut bound) = (Vec::new(), f64::NEG_INFINITY);
        for (access, terms) in instance.accesses.iter().enumerate() {
            let network = Network::new(instance, &Rules::new(instance, access, &[]));
            let first = &instance.accesses[0];
            let moved = (terms.at - first.at).abs() * instance.site.frame.size[ALONG] * instance.drift_cost;
            let collar = [instance.site.development[0].collar[ALONG]; 2];
            let most = |&level: &usize| {
                let saved = moved + instance.bends_cost(access, level, collar) + first.opening[level];
                priced[level].bound + saved - terms.opening[level]
            };
            bound = bound.max(network.best(&levels.iter().map(most).collect::<Vec<_>>()).value);
            let worth = |plan: &Rc<Plan>| plan.priced(instance, access, &prices);
            let values: Vec<f64> =
                priced.iter().map(|level| level.plan.as_ref().map_or(0.0, worth)).collect();
            let plans: Vec<_> =
                network.best(&values).levels.iter().filter_map(|&l| priced[l].plan.clone()).collect();
            drafts.push(drop_clashes(instance, access, &plans));
            unless_late(monitor.check().await)?;
        }
        // The most promising access goes first, so that its layout can rule the others out.
        drafts.arrange_by(|a, b| a.value.total_cmp(&b.value));
        self.tree.plant(drafts.iter().map(|draft| draft.access), bound);
        match drafts.pop() {
            Some(draft) => {
                self.incumbent.polish(draft, &prices, FIRST_PASSES, &mut self.pricer, monitor).await
            }
            None => Ok(()),
        }
    }

    /// Fits the most promising stack of levels, and prices those again.
    async fn fit_first_layout(
        &mut self,
        rules: &Rules,
        prices: &Prices,
        priced: &mut [Priced],
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let bounds: Vec<f64> = priced.iter().map(|level| level.bound).collect();
        let levels = Network::new(self.instance, rules).best(&bounds).levels;
        unless_late(self.pricer.fit(rules, prices, &levels, monitor).await)?;
        for level in levels {
            priced[level] = self.price_in_time(rules, prices, level, monitor).await?;
        }
        Ok(())
    }

    /// Once the time is up, a level gets what can be said of it at once, so that there is still a bound.
    async fn price_in_time(
        &mut self,
        rules: &Rules,
        prices: &Prices,
        level: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<Priced, Halt> {
        let priced = unless_late(self.pricer.price(rules, prices, level, monitor).await)?;
        Ok(priced.unwrap_or_else(|| self.pricer.at_once(rules, prices, level)))
    }

    /// Lowers a node's bound until it settles or meets the cutoff, and looks for layouts on the way.
    async fn relax(
        &mut self,
        node: &Node,
        monitor: &mut Monitor<'_>,
        listener: &mut Listener<'_>,
    ) -> Result<Relaxation<'a>, Halt> {
        let rules = Rules::new(self.instance, node.access, &node.decisions());
        let mut relaxation = match &node.legacy {
            Some(legacy) => Relaxation::of_heir(self.instance, rules, legacy, node.bound),
            None => Relaxation::new(self.instance, rules, &self.incumbent.prices, node.bound),
        };
        let mut next_try = TRY_GAP;
        loop {
            let round = relaxation.round(self.incumbent.goal(), &mut self.pricer, monitor).await?;
            self.tree.close(relaxation.ruled_out_bound);
            self.tree.in_hand = relaxation.bound;
            if round == Round::Fitted {
                let draft = drop_clashes(self.instance, node.access, &relaxation.best_plans());
                self.incumbent
                    .polish(draft, &relaxation.centre, FIRST_PASSES, &mut self.pricer, monitor)
                    .await?;
            }
            // Once the layout is what holds the gap open, a root looks for a better one before it has settled.
            let halfway = (relaxation.bound + self.best().value) / 2.0;
            let promising = relaxation.mix().is_some_and(|mix| mix.value > halfway);
            let early = round == Round::Going && node.is_root() && promising && relaxation.rounds >= next_try;
            let is_settled = round == Round::Settled;
            if is_settled && !node.is_root() && self.incumbent.takes_a_rest() {
                self.incumbent.round_roughly(&relaxation, &mut self.pricer);
            } else if early || is_settled {
                next_try = relaxation.rounds + relaxation.rounds / 2 + TRY_GAP;
                self.incumbent.search_near(&relaxation, !early, &mut self.pricer, monitor).await?;
            }
            let done = matches!(round, Round::Pruned | Round::Settled)
                || relaxation.bound <= self.incumbent.goal().cutoff;
            let is_long =
                relaxation.rounds.is_multiple_of(LONG_ROOT) || relaxation.joint_rounds() == LONG_JOINT_ROOT;
            if !done && round == Round::Going && node.is_root() && is_long {
                self.bound_waiting_roots(&relaxation.centre, monitor).await?;
            }
            listener(self.best(), self.bound(), monitor);
            if done {
                return Ok(relaxation);
            }
        }
    }

    async fn bound_waiting_roots(&mut self, prices: &Prices, monitor: &mut Monitor<'_>) -> Result<(), Halt> {
        for access in self.tree.waiting_roots() {
            let root =
                Relaxation::new(self.instance, Rules::new(self.instance, access, &[]), prices, f64::INFINITY);
            self.tree.lower_root(access, root.first_bound(&mut self.pricer, monitor).await?);
        }
        Ok(())
    }

    /// Lowers a node's bound by the knapsack, and offers its layout. Gives a stope of that which clashes, if any does.
    async fn fill_capacity(
        &mut self,
        relaxation: &mut Relaxation<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<StopeId>, Halt> {
        let (instance, cutoff, began) = (self.instance, self.incumbent.goal().cutoff, monitor.seconds());
        if relaxation.bound <= cutoff || !self.best().is_layout() {
            return Ok(None);
        }
        let verdict =
            self.knapsack.tighten(instance, relaxation, cutoff, &mut self.pricer.packer, monitor).await?;
        monitor.timings.level_plans += monitor.seconds() - began;
        let Some(verdict) = verdict else { return Ok(None) };
        relaxation.bound = relaxation.bound.min(verdict.bound);
        self.tree.in_hand = relaxation.bound;
        let Some(mut stopes) = verdict.stopes else { return Ok(None) };
        let draft =
            drop_clashes(instance, relaxation.rules.access, &Plan::of_each_level(instance, &mut stopes));
        self.incumbent.offer(&draft, &relaxation.centre, &mut self.pricer);
        let is_kept = |&(level, stope): &StopeId| {
            draft.plans.iter().any(|plan| plan.level == level && plan.stopes.contains(&stope))
        };
        Ok(stopes.into_iter().find(|stope| !is_kept(stope)))
    }

    fn close_or_split(&mut self, node: Node, relaxation: Relaxation, clash: Option<StopeId>) {
        let on_clash = clash.map(|(level, candidate)| on_footprint(self.instance, level, candidate));
        if relaxation.bound <= self.incumbent.goal().cutoff {
            self.tree.close(relaxation.bound);
        } else if let Some(sides) =
            on_clash.or_else(|| split(self.instance, &relaxation, self.pricer.joint.as_ref()))
        {
            let closures = relaxation.ruled_out.iter().copied().map(Decision::Close).collect();
            self.tree.split(node, closures, sides, relaxation.into_legacy());
        } else {
            // Every stope that is held is decided, so they make one layout.
            let plans = relaxation.rules.usable().filter_map(|level| relaxation.priced[level].plan.clone());
            let draft = drop_clashes(self.instance, node.access, &plans.collect::<Vec<_>>());
            self.incumbent.offer(&draft, &relaxation.centre, &mut self.pricer);
            if self.instance.has_panels {
                self.look_for_more_stopes(node, &draft, relaxation);
            }
        }
    }

    /// A panel may have room for a stope that is not held yet. At a layout's marginal prices its bound is its own
    /// value, plus the worth of any such stope, which is then held and can be decided on.
    fn look_for_more_stopes(&mut self, node: Node, draft: &Draft, relaxation: Relaxation) {
        let prices = Prices::marginal(self.instance, draft.access, &draft.totals);
        if node.legacy.as_ref().is_some_and(|legacy| legacy.prices == prices) {
            self.tree.close(relaxation.bound);
        } else {
            let closures = relaxation.ruled_out.into_iter().map(Decision::Close).collect();
            self.tree.retry(node, closures, Legacy { prices, priced: Vec::new() });
        }
    }
}

/// Nothing if the time limit cut the work short. The user's Stop still ends the search.
fn unless_late<T>(result: Result<T, Halt>) -> Result<Option<T>, Halt> {
    match result {
        Err(Halt(Status::TimeLimit)) => Ok(None),
        other => other.map(Some),
    }
}
