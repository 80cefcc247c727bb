//! Branch and bound over the windows, best bound first.

use super::descent::{Descent, first_prices};
use super::dual::Dual;
use super::graph::{Timetable, WorkGraph};
use super::reorder::Reorderer;
use super::windows::Windows;
use super::{branch, shares};
use crate::solver::{Halt, Monitor, Progress};
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// A gap this small is rounding noise.
pub const CLOSED_GAP: f64 = 1e-7;
/// The least time between two reports of progress.
const REPORT_SECONDS: f64 = 0.15;
/// An ample horizon has at least this many periods more than the first schedule.
const SPARE_PERIODS: usize = 2;
/// Steps of the prices between two looks for a better schedule.
const ROUND_STEPS: usize = 25;
/// The search has stalled when doubling its effort leaves this share of the gap, after this much effort.
const STALLED_SHARE: f64 = 0.85;
const LEAST_EFFORT: usize = 20_000_000;
/// A list schedule takes about this many times as long for an activity as the bound takes for a state.
const LIST_EFFORT: usize = 5;

/// A set of schedules that may hold a better one.
struct Subtree {
    bound: f64,
    windows: Windows,
    /// To start from.
    prices: Rc<Vec<f64>>,
    depth: usize,
}

impl Ord for Subtree {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Subtree {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Subtree {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Subtree {}

pub struct Scheduler<'a> {
    graph: &'a WorkGraph,
    gap: f64,
    lists: Reorderer<'a>,
    open: BinaryHeap<Subtree>,
    /// The bound of the subtree in hand, and the highest of those that are closed.
    in_hand: f64,
    closed: f64,
    least_life: usize,
    report_due: f64,
    /// The effort at which the gap is next compared with what it was.
    review: (usize, f64),
    has_stalled: bool,
    pub nodes: usize,
}

impl<'a> Scheduler<'a> {
    /// A horizon that is not `given` grows if the first schedule needs that.
    pub fn new(graph: &'a WorkGraph, horizon: usize, given: bool, gap: f64) -> Self {
        let mut lists = Reorderer::new(graph, if given { horizon } else { usize::MAX });
        lists.horizon = if given { horizon } else { horizon.max(lists.best.life + SPARE_PERIODS) };
        let mut unlimited = Windows::within(graph, graph.discounts.len());
        unlimited.tighten(graph);
        Self {
            graph,
            gap,
            lists,
            open: BinaryHeap::new(),
            in_hand: f64::INFINITY,
            closed: f64::NEG_INFINITY,
            least_life: unlimited.shortest,
            report_due: 0.0,
            review: (LEAST_EFFORT / 2, f64::INFINITY),
            has_stalled: false,
            nodes: 0,
        }
    }

    /// It ends after the horizon only if the search found none that ends within.
    pub fn best(&self) -> &Timetable {
        &self.lists.best
    }

    pub fn horizon(&self) -> usize {
        self.lists.horizon
    }

    /// No schedule has fewer periods.
    pub fn least_life(&self) -> usize {
        self.least_life
    }

    pub fn bound(&self) -> f64 {
        let open = self.open.peek().map_or(f64::NEG_INFINITY, |subtree| subtree.bound);
        open.max(self.in_hand).max(self.closed).max(self.value())
    }

    /// Of the best schedule within the horizon. Without one, it is less than any could be worth.
    fn value(&self) -> f64 {
        let (graph, best) = (self.graph, self.best());
        let risked = graph.turnover() + graph.overhead(self.horizon()) + best.value.abs();
        if best.life <= self.horizon() { best.value } else { -risked }
    }

    fn gap_to(&self, bound: f64) -> f64 {
        (bound - self.value()) / self.value().abs().max(1.0)
    }

    fn is_near(&self, bound: f64) -> bool {
        let gap = if self.best().life <= self.horizon() { self.gap } else { 0.0 };
        self.gap_to(bound) <= gap.max(CLOSED_GAP / 2.0)
    }

    /// Searches until the gap is reached or it stalls. There is a bound however it ends.
    pub async fn run(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Halt> {
        let mut windows = Windows::within(self.graph, self.horizon().max(1));
        if self.horizon() < self.least_life || !windows.tighten(self.graph) {
            return Ok(());
        }
        let mut dual = Dual::new(self.graph, &windows);
        let prices = Rc::new(first_prices(&dual, self.best()));
        let bound = dual.bound(&prices, &windows);
        self.in_hand = f64::NEG_INFINITY;
        self.open.push(Subtree { bound, windows, prices, depth: 0 });
        monitor.has_result = true;
        while let Some(subtree) = self.open.pop() {
            self.in_hand = subtree.bound;
            if self.has_stalled || (subtree.depth > 0 && self.is_near(subtree.bound)) {
                break;
            }
            self.nodes += 1;
            self.explore(subtree, &mut dual, monitor).await?;
            self.in_hand = f64::NEG_INFINITY;
        }
        for _ in 0..10.0 as usize {
            self.lists.improve(self.lists.stopes());
            monitor.check().await?;
        }
        Ok(())
    }

    async fn explore(
        &mut self,
        subtree: Subtree,
        dual: &mut Dual<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let Subtree { windows, prices, depth, .. } = subtree;
        let mut descent = Descent::new(dual, Rc::unwrap_or_clone(prices), &windows);
        let patience = if depth == 0 { 4.0 } else { 2.0 } as usize;
        let mut bounds = vec![descent.bound];
        loop {
            self.in_hand = self.in_hand.min(descent.bound);
            let effort = dual.effort;
            for _ in 0..ROUND_STEPS {
                if self.gap_to(descent.bound) > CLOSED_GAP / 2.0 {
                    descent.step(dual, &windows, self.value());
                    self.in_hand = self.in_hand.min(descent.bound);
                }
                monitor.check().await?;
            }
            self.lists.follow(&descent.timings.iter().map(|timing| timing.middle).collect::<Vec<_>>());
            let moves = (dual.effort - effort) / (LIST_EFFORT * self.graph.activities.len());
            self.lists.improve((moves as f64 * 0.5) as usize);
            self.review(dual.effort, monitor);
            bounds.push(descent.bound);
            let gained = bounds.len().checked_sub(patience + 1).map(|then| bounds[then] - descent.bound);
            let is_slow = gained.is_some_and(|gained| gained <= 0.1 * (descent.bound - self.value()));
            if is_slow || self.has_stalled || self.is_near(self.in_hand) {
                break;
            }
        }
        if self.is_near(self.in_hand) || self.has_stalled {
            self.closed = self.closed.max(self.in_hand);
            return Ok(());
        }
        let life = self.best().life;
        let halves = branch::by_life(self.graph, &windows, life)
            .filter(|_| windows.shortest < life)
            .or_else(|| branch::by_activity(self.graph, &windows, &descent.timings))
            .or_else(|| branch::by_life(self.graph, &windows, life));
        let Some(halves) = halves else {
            self.close(&windows, dual);
            return Ok(());
        };
        if self.nodes.is_power_of_two() {
            self.polish(dual);
        }
        let prices = Rc::new(descent.prices);
        for mut windows in halves {
            if windows.tighten(self.graph) {
                let bound = dual.bound(&prices, &windows).min(self.in_hand);
                self.open.push(Subtree { bound, windows, prices: Rc::clone(&prices), depth: depth + 1 });
            }
        }
        Ok(())
    }

    /// Solves windows that keep every precedence and fix the life.
    fn close(&mut self, windows: &Windows, dual: &mut Dual) {
        if let Some(found) = shares::best_shares(dual, windows) {
            self.in_hand = self.in_hand.min(dual.bound(&found.prices, windows));
            found.timetable.into_iter().for_each(|timetable| self.lists.offer(timetable));
        }
        self.closed = self.closed.max(self.in_hand);
    }

    /// Gives the best schedule its best shares.
    fn polish(&mut self, dual: &Dual) {
        let mut windows = Windows::around(self.graph, self.best());
        if self.best().life <= self.horizon()
            && windows.tighten(self.graph)
            && shares::size(&windows) <= 2000.0 as usize
        {
            let found = shares::best_shares(dual, &windows).and_then(|found| found.timetable);
            found.into_iter().for_each(|timetable| self.lists.offer(timetable));
        }
    }

    /// Reports progress, and sees whether there still is any.
    fn review(&mut self, dual_effort: usize, monitor: &mut Monitor) {
        let (seconds, bound) = (monitor.seconds(), self.bound());
        let (effort, gap) = (dual_effort + LIST_EFFORT * self.lists.effort, self.gap_to(bound));
        if seconds >= self.report_due && self.best().life <= self.horizon() {
            self.report_due = seconds + REPORT_SECONDS;
            monitor.host().report(&Progress { seconds, objective: self.value(), bound, gap, design: None });
        }
        if effort >= self.review.0 {
            self.has_stalled = self.gap > 0.0 && gap > STALLED_SHARE * self.review.1;
            self.review = (2 * effort, gap);
        }
    }
}
