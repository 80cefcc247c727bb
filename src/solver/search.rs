//! Branch-and-bound, best bound first.

use super::branching::split;
use super::draft::Draft;
use super::monitor::{Halt, Monitor};
use super::node::{Decision, Rules};
use super::packing::tune;
use super::plan::Plan;
use super::polish::polish;
use super::prices::Prices;
use super::pricing::Pricer;
use super::problem::Problem;
use super::relaxation::{Goal, Relaxation, Round};
use super::rounding::{drop_clashes, settle_contacts};
use super::stack::Network;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// A gap this small is rounding error, so a search that reaches it has found the optimum.
pub const CLOSED_GAP: f64 = 1e-9;
const POLISH_PASSES: usize = 8;
const DIVE_ROUNDS: u32 = 12;

struct Node {
    bound: f64,
    /// Breaks ties, the latest first, so that the order never depends on the heap.
    number: u64,
    access: usize,
    decisions: Vec<Decision>,
    prices: Option<Rc<Prices>>,
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Node {}

pub struct Search<'a> {
    problem: &'a Problem<'a>,
    gap: f64,
    pricer: Pricer<'a>,
    pub best: Draft,
    open: BinaryHeap<Node>,
    nodes: u64,
    /// The bound of the node in hand, and the highest of all that is done with.
    current_bound: f64,
    closed_bound: f64,
    /// The prices that led to the best layout, from which each access starts.
    prices: Prices,
    /// The sets of levels that have been dived into, with their access.
    dived: Vec<(usize, Vec<usize>)>,
    pub stats: [u64; 4],
}

/// Hears of the best layout and the bound after each round.
pub type Listener<'a> = dyn FnMut(&Draft, f64, &mut Monitor) + 'a;

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem<'a>, gap: f64) -> Self {
        Self {
            problem,
            gap: gap.max(CLOSED_GAP),
            pricer: Pricer::new(problem),
            best: Draft::default(),
            open: BinaryHeap::new(),
            nodes: 0,
            current_bound: f64::INFINITY,
            closed_bound: 0.0,
            prices: Prices::free(problem),
            dived: Vec::new(),
            stats: [0; 4],
        }
    }

    /// No layout is worth more.
    pub fn bound(&self) -> f64 {
        let waiting = self.open.peek().map_or(f64::NEG_INFINITY, |node| node.bound);
        self.best.value.max(self.closed_bound).max(self.current_bound).max(waiting)
    }

    fn goal(&self) -> Goal {
        // A hair under the gap, so that rounding in the final check cannot push the result over it.
        let precision = 0.9999 * self.gap * self.best.value.abs().max(1.0);
        Goal { cutoff: self.best.value + precision, precision }
    }

    pub async fn run(&mut self, monitor: &mut Monitor<'_>, listener: &mut Listener<'_>) -> Result<(), Halt> {
        self.start(monitor, listener).await?;
        while let Some(node) = self.open.pop() {
            if node.bound > self.goal().cutoff {
                self.explore(node, monitor, listener).await?;
            } else {
                self.closed_bound = self.closed_bound.max(node.bound);
            }
            self.current_bound = f64::NEG_INFINITY;
        }
        Ok(())
    }

    fn push(&mut self, bound: f64, access: usize, decisions: Vec<Decision>, prices: Option<Rc<Prices>>) {
        self.nodes += 1;
        self.open.push(Node { bound, number: self.nodes, access, decisions, prices });
    }

    /// Plans every level once, with no prices. That gives a first layout, and a bound for every access:
    /// moving the access lengthens no drift by more than the distance moved.
    async fn start(&mut self, monitor: &mut Monitor<'_>, listener: &mut Listener<'_>) -> Result<(), Halt> {
        let problem = self.problem;
        let levels: Vec<usize> = (0..problem.levels.len()).collect();
        let rules = Rules::new(problem, 0, &[]);
        let priced = self.pricer.price(&rules, &self.prices, &levels, monitor).await?;
        let mut starts = Vec::new();
        for (access, terms) in problem.accesses.iter().enumerate() {
            let first = &problem.accesses[0];
            let moved = (terms.at - first.at).abs() * problem.site.frame.size[1] * problem.drift_cost;
            let saved = |level: usize| moved + first.opening[level] - terms.opening[level];
            let bounds: Vec<f64> = levels.iter().map(|&level| priced[level].bound + saved(level)).collect();
            let worth = |plan: &Rc<Plan>| plan.priced(problem, access, &self.prices);
            let values: Vec<f64> = priced.iter().map(|p| p.plan.as_ref().map_or(0.0, worth)).collect();
            let network = Network::new(problem, &Rules::new(problem, access, &[]));
            let plans: Vec<_> =
                network.best(&values).levels.iter().filter_map(|&l| priced[l].plan.clone()).collect();
            starts.push((network.best(&bounds).value, drop_clashes(problem, access, &plans)));
        }
        // The most promising access goes first, so that its layout can rule the others out.
        starts.sort_by(|a, b| a.1.value.total_cmp(&b.1.value));
        let highest = starts.iter().map(|start| start.0).fold(f64::NEG_INFINITY, f64::max);
        starts.iter().for_each(|(_, draft)| self.push(highest, draft.access, Vec::new(), None));
        self.current_bound = f64::NEG_INFINITY;
        if let Some((_, draft)) = starts.pop() {
            self.improve(draft, &Prices::free(problem), 2, monitor).await?;
        }
        monitor.has_result = true;
        listener(&self.best, self.bound(), monitor);
        Ok(())
    }

    async fn explore(
        &mut self,
        node: Node,
        monitor: &mut Monitor<'_>,
        listener: &mut Listener<'_>,
    ) -> Result<(), Halt> {
        let Node { bound, access, mut decisions, prices, .. } = node;
        self.current_bound = bound;
        let rules = Rules::new(self.problem, access, &decisions);
        let mut relaxation =
            Relaxation::new(self.problem, rules, prices.as_deref().unwrap_or(&self.prices), bound);
        let mut next_try = 2;
        self.stats[0] += 1;
        loop {
            let round = relaxation.round(self.goal(), &mut self.pricer, monitor).await?;
            self.stats[1] += 1;
            self.current_bound = relaxation.bound;
            self.closed_bound = self.closed_bound.max(relaxation.ruled_out.1);
            // Once the layout is what holds the gap open, look for a better one before the bound has settled.
            let halfway = (relaxation.bound + self.best.value) / 2.0;
            let promising = relaxation.mix.as_ref().is_some_and(|mix| mix.value > halfway);
            let early = decisions.is_empty() && promising && relaxation.rounds >= next_try;
            if round == Round::Settled || (round == Round::Going && early) {
                next_try = relaxation.rounds * 3 / 2 + 2;
                self.find_layouts(&relaxation, round == Round::Settled, monitor).await?;
            }
            listener(&self.best, self.bound(), monitor);
            if round != Round::Going || relaxation.bound <= self.goal().cutoff {
                break;
            }
        }
        if tune("LOG", 0.0) > 0.0 {
            eprintln!(
                "{:.3}s node {} acc {access} depth {} {:?} rounds {} {:.4} -> {:.4} best {:.4} open {} levels {}",
                monitor.seconds(),
                self.stats[0],
                decisions.iter().filter(|d| !matches!(d, Decision::Close(_))).count(),
                decisions.last(),
                relaxation.rounds,
                bound / 1e6,
                relaxation.bound / 1e6,
                self.best.value / 1e6,
                self.open.len(),
                relaxation.rules.usable().count()
            );
        }
        if relaxation.bound <= self.goal().cutoff {
            self.closed_bound = self.closed_bound.max(relaxation.bound);
            return Ok(());
        }
        let Some(sides) = split(self.problem, &relaxation) else {
            // Every stope is decided, so the node holds one layout.
            let plans = relaxation.rules.usable().filter_map(|level| relaxation.priced[level].plan.clone());
            self.offer(Draft::new(self.problem, access, plans.collect()), &relaxation.centre);
            return Ok(());
        };
        decisions.extend(relaxation.ruled_out.0.into_iter().map(Decision::Close));
        let prices = Rc::new(relaxation.centre);
        for side in sides.into_iter().rev() {
            let decisions = decisions.iter().cloned().chain([side]).collect();
            self.push(relaxation.bound, access, decisions, Some(Rc::clone(&prices)));
        }
        Ok(())
    }

    /// Rounds a relaxation's mix. If its levels are new, it also dives: with just those levels open, the
    /// prices settle on what suits them, and that mix rounds better.
    async fn find_layouts(
        &mut self,
        relaxation: &Relaxation<'_>,
        settled: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let (problem, access) = (self.problem, relaxation.rules.access);
        let plans = relaxation.nearest_plans();
        let levels = (access, plans.iter().map(|plan| plan.level).collect::<Vec<_>>());
        self.round(plans, relaxation, monitor).await?;
        let whole = relaxation.level_weights().iter().all(|weight| weight.min(1.0 - weight) < 0.01);
        if (whole && settled) || relaxation.bound <= self.goal().cutoff || self.dived.contains(&levels) {
            return Ok(());
        }
        let decide =
            |level| if levels.1.contains(&level) { Decision::Open(level) } else { Decision::Close(level) };
        let rules = Rules::new(problem, access, &(0..problem.levels.len()).map(decide).collect::<Vec<_>>());
        self.dived.push(levels);
        let mut dive = Relaxation::new(problem, rules, &relaxation.centre, f64::INFINITY);
        let goal = Goal { cutoff: self.best.value, ..self.goal() };
        let mut round = Round::Going;
        self.stats[2] += 1;
        while round == Round::Going && dive.rounds < tune("DIVE", DIVE_ROUNDS as f64) as u32 {
            round = dive.round(goal, &mut self.pricer, monitor).await?;
            self.stats[3] += 1;
        }
        if round != Round::Pruned {
            self.round(dive.nearest_plans(), &dive, monitor).await?;
        }
        Ok(())
    }

    async fn round(
        &mut self,
        mut plans: Vec<Rc<Plan>>,
        relaxation: &Relaxation<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let (problem, access, prices) = (self.problem, relaxation.rules.access, &relaxation.centre);
        let clear = drop_clashes(problem, access, &plans);
        if clear.plans == plans {
            return self.improve(clear, prices, POLISH_PASSES, monitor).await;
        }
        // Either zone may be the one that gives way.
        for _ in 0..2 {
            let draft = settle_contacts(problem, access, &plans, prices, &mut self.pricer, monitor).await?;
            self.improve(draft, prices, POLISH_PASSES, monitor).await?;
            plans.reverse();
        }
        Ok(())
    }

    async fn improve(
        &mut self,
        mut draft: Draft,
        prices: &Prices,
        passes: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let start = draft.value;
        for _ in 0..passes {
            self.offer(draft.clone(), prices);
            monitor.check().await?;
            let began = monitor.seconds();
            let better = polish(self.problem, &draft, prices, &self.pricer.pool);
            monitor.timings.layouts += monitor.seconds() - began;
            match better {
                Some(better) => draft = better,
                None => break,
            }
        }
        if tune("LOG", 0.0) > 1.0 {
            eprintln!(
                "  {:.3}s polish {:.4} -> {:.4} tonnes {}",
                monitor.seconds(),
                start / 1e6,
                draft.value / 1e6,
                draft.totals[0]
            );
        }
        self.offer(draft, prices);
        Ok(())
    }

    fn offer(&mut self, draft: Draft, prices: &Prices) {
        if draft.value > self.best.value {
            draft.plans.iter().for_each(|plan| self.pricer.pool.remember(plan));
            (self.best, self.prices) = (draft, prices.clone());
        }
    }
}
