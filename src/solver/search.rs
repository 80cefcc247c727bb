//! Branch-and-bound, best bound first.

use super::branching::split;
use super::draft::Draft;
use super::incumbent::Incumbent;
use super::monitor::{Halt, Monitor};
use super::node::{Decision, Rules};
use super::plan::Plan;
use super::prices::Prices;
use super::pricing::Pricer;
use super::problem::Problem;
use super::relaxation::{Relaxation, Round};
use super::rounding::drop_clashes;
use super::stack::Network;
use super::tree::{Node, Tree};
use crate::candidates::ALONG;
use std::rc::Rc;

/// The first layout is polished this often before it is shown, since it was planned with no capacities.
const FIRST_PASSES: usize = 2;
/// A root that takes this many rounds lends its prices to the waiting ones, so that the bound shown moves.
const LONG_ROOT: u32 = 10;

pub struct Search<'a> {
    problem: &'a Problem<'a>,
    pricer: Pricer<'a>,
    incumbent: Incumbent<'a>,
    tree: Tree,
}

/// Hears of the best layout and the bound after each round.
pub type Listener<'a> = dyn FnMut(&Draft, f64, &mut Monitor) + 'a;

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem<'a>, gap: f64) -> Self {
        Self {
            problem,
            pricer: Pricer::new(problem),
            incumbent: Incumbent::new(problem, gap),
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
    /// moving the access shortens no drift by more than the distance moved.
    async fn start(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Halt> {
        let (problem, prices) = (self.problem, Prices::free(self.problem));
        let levels: Vec<usize> = (0..problem.levels.len()).collect();
        let priced = self.pricer.price(&Rules::new(problem, 0, &[]), &prices, &levels, monitor).await?;
        let (mut drafts, mut bound) = (Vec::new(), f64::NEG_INFINITY);
        for (access, terms) in problem.accesses.iter().enumerate() {
            let network = Network::new(problem, &Rules::new(problem, access, &[]));
            let first = &problem.accesses[0];
            let moved = (terms.at - first.at).abs() * problem.site.frame.size[ALONG] * problem.drift_cost;
            let most =
                |&level: &usize| priced[level].bound + moved + first.opening[level] - terms.opening[level];
            bound = bound.max(network.best(&levels.iter().map(most).collect::<Vec<_>>()).value);
            let worth = |plan: &Rc<Plan>| plan.priced(problem, access, &prices);
            let values: Vec<f64> =
                priced.iter().map(|level| level.plan.as_ref().map_or(0.0, worth)).collect();
            let plans: Vec<_> =
                network.best(&values).levels.iter().filter_map(|&l| priced[l].plan.clone()).collect();
            drafts.push(drop_clashes(problem, access, &plans));
            monitor.check().await?;
        }
        // The most promising access goes first, so that its layout can rule the others out.
        drafts.sort_by(|a, b| a.value.total_cmp(&b.value));
        self.tree.plant(drafts.iter().map(|draft| draft.access), bound);
        match drafts.pop() {
            Some(draft) => {
                self.incumbent.polish(draft, &prices, FIRST_PASSES, &mut self.pricer, monitor).await
            }
            None => Ok(()),
        }
    }

    /// Lowers a node's bound until it settles or meets the cutoff, and looks for layouts on the way.
    async fn relax(
        &mut self,
        node: &Node,
        monitor: &mut Monitor<'_>,
        listener: &mut Listener<'_>,
    ) -> Result<Relaxation<'a>, Halt> {
        let rules = Rules::new(self.problem, node.access, &node.decisions());
        let prices = node.prices.as_deref().unwrap_or(&self.incumbent.prices);
        let mut relaxation = Relaxation::new(self.problem, rules, prices, node.bound);
        let mut next_try = 2;
        loop {
            let round = relaxation.round(self.incumbent.goal(), &mut self.pricer, monitor).await?;
            self.tree.close(relaxation.ruled_out_bound);
            self.tree.in_hand = relaxation.bound;
            // Once the layout is what holds the gap open, a root looks for a better one before it has settled.
            let halfway = (relaxation.bound + self.best().value) / 2.0;
            let promising = relaxation.mix.as_ref().is_some_and(|mix| mix.value > halfway);
            let early = round == Round::Going && node.is_root() && promising && relaxation.rounds >= next_try;
            if early || round == Round::Settled {
                next_try = relaxation.rounds * 3 / 2 + 2;
                self.incumbent.search_near(&relaxation, !early, &mut self.pricer, monitor).await?;
            }
            let done = round != Round::Going || relaxation.bound <= self.incumbent.goal().cutoff;
            if !done && node.is_root() && relaxation.rounds.is_multiple_of(LONG_ROOT) {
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
                Relaxation::new(self.problem, Rules::new(self.problem, access, &[]), prices, f64::INFINITY);
            root.round(self.incumbent.goal(), &mut self.pricer, monitor).await?;
            self.tree.lower_root(access, root.bound);
        }
        Ok(())
    }

    fn close_or_split(&mut self, node: Node, relaxation: Relaxation) {
        if relaxation.bound <= self.incumbent.goal().cutoff {
            self.tree.close(relaxation.bound);
        } else if let Some(sides) = split(self.problem, &relaxation) {
            let closures = relaxation.ruled_out.into_iter().map(Decision::Close).collect();
            self.tree.split(node, closures, sides, relaxation.centre);
        } else {
            // Every stope is decided, so the node holds one layout.
            let plans = relaxation.rules.usable().filter_map(|level| relaxation.priced[level].plan.clone());
            let draft = Draft::new(self.problem, node.access, plans.collect());
            self.incumbent.offer(&draft, &relaxation.centre, &mut self.pricer);
        }
    }
}
