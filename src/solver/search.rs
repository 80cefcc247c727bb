//! Branch-and-bound, best bound first.

use super::branching::split;
use super::draft::Draft;
use super::incumbent::Incumbent;
use super::instance::Instance;
use super::monitor::{Halt, Monitor};
use super::node::{Decision, Rules};
use super::plan::{Plan, Priced};
use super::prices::Prices;
use super::pricing::Pricer;
use super::relaxation::{Relaxation, Round};
use super::rounding::drop_clashes;
use super::stack::Network;
use super::tree::{Node, Tree};
use crate::candidates::ALONG;
use crate::order::Arrange;
use std::rc::Rc;

/// The first layout is polished this often before it is shown, since it was planned with no capacities.
const FIRST_PASSES: usize = 2;
/// A root that takes this many rounds lends its prices to the waiting ones, so that the bound shown moves.
const LONG_ROOT: u32 = 10;
/// An early try for a layout waits this many rounds, and half as many again as have been, to stay a small cost.
const TRY_GAP: u32 = 2;

pub struct Search<'a> {
    instance: &'a Instance<'a>,
    pricer: Pricer<'a>,
    incumbent: Incumbent<'a>,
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
        self.start(monitor).await?;
        monitor.has_result = true;
        listener(self.best(), self.bound(), monitor);
        while let Some(node) = self.tree.next() {
            if node.bound <= self.incumbent.goal().cutoff {
                self.tree.close(node.bound);
                continue;
            }
            let relaxation = self.relax(&node, monitor, listener).await?;
            self.close_or_split(node, relaxation);
        }
        Ok(())
    }

    /// Plans every level once, with no prices. That gives a first layout, and a bound for every access:
    /// moving the access shortens no drive by more than the stretch of it that was moved along.
    async fn start(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Halt> {
        let (instance, prices) = (self.instance, Prices::free(self.instance));
        let levels: Vec<usize> = (0..instance.levels.len()).collect();
        let rules = Rules::without_pillar(instance, 0);
        let mut priced = self.pricer.price(&rules, &prices, &levels, monitor).await?;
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
            monitor.check().await?;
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
        self.pricer.fit(rules, prices, &levels, monitor).await?;
        let fitted = self.pricer.price(rules, prices, &levels, monitor).await?;
        levels.into_iter().zip(fitted).for_each(|(level, fitted)| priced[level] = fitted);
        Ok(())
    }

    /// Lowers a node's bound until it settles or meets the cutoff, and looks for layouts on the way.
    async fn relax(
        &mut self,
        node: &Node,
        monitor: &mut Monitor<'_>,
        listener: &mut Listener<'_>,
    ) -> Result<Relaxation<'a>, Halt> {
        let rules = Rules::new(self.instance, node.access, &node.decisions());
        let prices = node.prices.as_deref().unwrap_or(&self.incumbent.prices);
        let mut relaxation = Relaxation::new(self.instance, rules, prices, node.bound);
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
            if early || round == Round::Settled {
                next_try = relaxation.rounds + relaxation.rounds / 2 + TRY_GAP;
                self.incumbent.search_near(&relaxation, !early, &mut self.pricer, monitor).await?;
            }
            let done = matches!(round, Round::Pruned | Round::Settled)
                || relaxation.bound <= self.incumbent.goal().cutoff;
            if !done && round == Round::Going && node.is_root() && relaxation.rounds.is_multiple_of(LONG_ROOT)
            {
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
            let mut root =
                Relaxation::new(self.instance, Rules::new(self.instance, access, &[]), prices, f64::INFINITY);
            root.round(self.incumbent.goal(), &mut self.pricer, monitor).await?;
            self.tree.lower_root(access, root.bound);
        }
        Ok(())
    }

    fn close_or_split(&mut self, node: Node, relaxation: Relaxation) {
        if relaxation.bound <= self.incumbent.goal().cutoff {
            self.tree.close(relaxation.bound);
        } else if let Some(sides) = split(self.instance, &relaxation) {
            let closures = relaxation.ruled_out.into_iter().map(Decision::Close).collect();
            self.tree.split(node, closures, sides, relaxation.centre);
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
        if node.prices.as_deref() == Some(&prices) {
            self.tree.close(relaxation.bound);
        } else {
            self.tree.retry(node, relaxation.ruled_out.into_iter().map(Decision::Close).collect(), prices);
        }
    }
}
