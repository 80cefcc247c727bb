//! Branch-and-bound, best bound first.

mod first;
mod nearby;
mod restarts;
mod scout;
mod whole;

use super::branching::{Record, Split, split};
use super::draft::Draft;
use super::incumbent::Incumbent;
use super::instance::Instance;
use super::knapsack::Knapsack;
use super::monitor::{Halt, Monitor};
use super::node::{Decision, Rules};
use super::prices::Prices;
use super::pricing::Pricer;
use super::relaxation::{JointLegacy, Legacy, Relaxation, Round};
use super::rounding::drop_clashes;
use super::tree::{Node, Tree};
use nearby::Nearby;
use restarts::Restarts;
use whole::Driven;

/// The first layout is polished this often before it is shown, since its prices were a guess.
const FIRST_PASSES: usize = 2;
/// A root that takes this many rounds lends its prices to the waiting ones, so that the bound shown moves.
const LONG_ROOT: u32 = 10;
const LONG_JOINT_ROOT: usize = 3;
/// An early try for a layout waits this many rounds, and half as many again as have been, to stay a small cost.
const TRY_GAP: u32 = 2;
/// This many steps count as one node: nodes of small problems take hardly any.
const STEPS_PER_NODE: f64 = 1e7;
/// A node in which most stopes are fixed counts as this share of one.
const PART_NODE: f64 = 0.3;

pub struct Search<'a> {
    instance: &'a Instance<'a>,
    pricer: Pricer<'a>,
    incumbent: Incumbent<'a>,
    knapsack: Knapsack<'a>,
    driven: Driven,
    record: Record,
    /// What the next access's root starts from: accesses differ little in their prices.
    last_root: Option<Legacy>,
    /// The levels as they were first planned, which spares the first root a round if it is of the first access.
    first_plans: Option<Legacy>,
    tree: Tree,
    /// The bound of the whole search, while the tree in hand is of only a part.
    set_aside: Option<f64>,
    nodes: f64,
}

/// Hears of the best layout and the bound after each round.
pub type Listener<'a> = dyn FnMut(&Draft, f64, &mut Monitor) + 'a;

impl<'a> Search<'a> {
    pub fn new(instance: &'a Instance<'a>, gap: f64) -> Self {
        Self {
            instance,
            pricer: Pricer::new(instance),
            incumbent: Incumbent::new(instance, gap),
            knapsack: Knapsack::new(instance),
            driven: Driven::default(),
            record: Record::default(),
            last_root: None,
            first_plans: None,
            tree: Tree::new(),
            set_aside: None,
            nodes: 0.0,
        }
    }

    pub fn best(&self) -> &Draft {
        &self.incumbent.best
    }

    /// No layout is worth more.
    pub fn bound(&self) -> f64 {
        self.best().value.max(self.set_aside.unwrap_or_else(|| self.tree.bound()))
    }

    pub async fn run(&mut self, monitor: &mut Monitor<'_>, listener: &mut Listener<'_>) -> Result<(), Halt> {
        monitor.begin_first_result();
        self.start(monitor).await?;
        monitor.have_result();
        listener(self.best(), self.bound(), monitor);
        let mut restarts = Restarts::new(self.instance.thresholds.first_restart);
        let mut nearby = Nearby::new(self.instance.thresholds.first_look_nearby);
        while self.take_node(monitor, listener).await? {
            if restarts.is_due(self.effort(monitor), self.tree.bound() - self.incumbent.goal().cutoff) {
                self.tree.replant();
                self.knapsack.allow(monitor.steps());
            }
            self.look_nearby(&mut nearby, monitor, listener).await?;
        }
        Ok(())
    }

    /// The work so far, in nodes.
    fn effort(&self, monitor: &Monitor) -> f64 {
        self.nodes + monitor.steps() as f64 / STEPS_PER_NODE
    }

    /// Closes or splits the next node that could hold a better layout. False if there is none.
    async fn take_node(
        &mut self,
        monitor: &mut Monitor<'_>,
        listener: &mut Listener<'_>,
    ) -> Result<bool, Halt> {
        while let Some(node) = self.tree.next(self.incumbent.goal().cutoff) {
            if node.bound <= self.incumbent.goal().cutoff {
                self.tree.close(node.bound);
                continue;
            }
            let mut relaxation = self.relax(&node, monitor, listener).await?;
            self.choose_drives(&mut relaxation, monitor).await?;
            let on_clash = self.fill_capacity(&mut relaxation, monitor).await?;
            let cutoff = self.incumbent.goal().cutoff;
            node.origin.inspect(|&origin| self.record.learn(origin, relaxation.estimate(), cutoff));
            self.close_or_split(node, relaxation, on_clash);
            self.nodes += if self.set_aside.is_some() { PART_NODE } else { 1.0 };
            return Ok(true);
        }
        Ok(false)
    }

    /// Lowers a node's bound until it settles or meets the cutoff, and looks for layouts on the way.
    async fn relax(
        &mut self,
        node: &Node,
        monitor: &mut Monitor<'_>,
        listener: &mut Listener<'_>,
    ) -> Result<Relaxation<'a>, Halt> {
        let rules = Rules::new(self.instance, node.access, &node.decisions());
        let first_plans = self.first_plans.take().filter(|_| node.access == 0);
        let legacy = node
            .legacy
            .as_deref()
            .or(self.last_root.as_ref().filter(|_| node.is_root()))
            .or(first_plans.as_ref());
        let mut relaxation = match legacy {
            Some(legacy) => Relaxation::of_heir(self.instance, rules, legacy, node.bound),
            None => Relaxation::new(self.instance, rules, &self.incumbent.prices, node.bound),
        };
        let joint = legacy.map_or(&JointLegacy::Nothing, |legacy| &legacy.joint);
        relaxation.inherit_joint(joint, node.is_root(), &mut self.pricer);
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
            let (is_settled, before) = (round == Round::Settled, self.incumbent.goal());
            let may_rest = !node.is_root() && self.set_aside.is_none();
            if is_settled && may_rest && self.incumbent.takes_a_rest() {
                self.incumbent.round_roughly(&relaxation, &mut self.pricer);
            } else if early || is_settled {
                next_try = relaxation.rounds + relaxation.rounds / 2 + TRY_GAP;
                self.incumbent.search_near(&relaxation, !early, &mut self.pricer, monitor).await?;
            }
            let goal = self.incumbent.goal();
            // Prices that were good enough for a wide gap may not be for what a better layout has left of it.
            let is_hasty = relaxation.is_close(before) && !relaxation.is_close(goal);
            let is_pruned = round == Round::Pruned || relaxation.bound <= goal.cutoff;
            let mut done = is_pruned || is_settled && !is_hasty;
            if done
                && !is_pruned
                && let Some(better) = relaxation.trial_of_master(goal, &mut self.pricer, monitor).await?
            {
                (relaxation, done) = (better, false);
            }
            let is_long =
                relaxation.rounds.is_multiple_of(LONG_ROOT) || relaxation.joint_rounds() == LONG_JOINT_ROOT;
            if !done && round == Round::Going && node.is_root() && is_long {
                self.bound_waiting_roots(&relaxation.centre, monitor).await?;
            }
            listener(self.best(), self.bound(), monitor);
            if done {
                // A root that fell at its first prices has learnt nothing.
                if node.is_root() && relaxation.mix().is_some() {
                    let (prices, joint) = (relaxation.centre.clone(), relaxation.joint_legacy(&self.pricer));
                    self.last_root = Some(Legacy::without_plans(prices, joint));
                }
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

    fn close_or_split(&mut self, node: Node, relaxation: Relaxation, on_clash: Option<Split>) {
        let cutoff = self.incumbent.goal().cutoff;
        if relaxation.bound <= cutoff {
            self.tree.close(relaxation.bound);
        } else if let Some(split) = on_clash
            .or_else(|| split(self.instance, &relaxation, self.pricer.joint.as_ref(), &self.record, cutoff))
        {
            let closures = relaxation.ruled_out.iter().copied().map(Decision::Close).collect();
            self.tree.split(
                node,
                closures,
                split,
                relaxation.estimate(),
                relaxation.into_legacy(&self.pricer),
            );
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
            self.tree.retry(node, closures, Legacy::without_plans(prices, JointLegacy::Nothing));
        }
    }
}
