//! Branch and bound over the windows, best bound first.
//!
//! *Effort* is counted in states of the chains, so that the search takes the same course on every machine.

use super::descent::Descent;
use super::dual::Dual;
use super::graph::{Timetable, WorkGraph};
use super::opening::first_prices;
use super::reorder::Reorderer;
use super::subtree::Subtree;
use super::windows::Windows;
use super::{branch, shares};
use crate::solver::{Halt, Monitor, Progress};
use std::collections::BinaryHeap;
use std::rc::Rc;

/// A gap this small is rounding noise.
pub const CLOSED_SCHEDULE_GAP: f64 = 1e-7;
/// The least time between two reports of progress.
const REPORT_SECONDS: f64 = 0.15;
/// An ample horizon has at least this many periods more than the first schedule.
const SPARE_PERIODS: usize = 2;
/// Steps of the prices between two looks for a better schedule.
const ROUND_STEPS: usize = 25;
/// A subtree is split once so many rounds have closed less than this share of its gap. The root's prices have
/// farther to go.
const ROOT_ROUNDS: usize = 4;
const BRANCH_ROUNDS: usize = 2;
const SLOW_SHARE: f64 = 0.1;
/// The effort of placing an activity in a list schedule. Lists get about a third of all effort.
const PLACING_EFFORT: usize = 5;
const BOUND_EFFORT_PER_LIST_EFFORT: usize = 2;
/// The search has stalled when doubling its effort leaves this share of the gap. It is first judged after about a
/// tenth of a second, or after so many bounds if those take longer.
const STALLED_SHARE: f64 = 0.85;
const FIRST_REVIEW_EFFORT: u64 = 15_000_000;
const FIRST_REVIEW_BOUNDS: u64 = 400;
/// It also ends when the open subtrees take this much memory.
const MOST_OPEN_BYTES: usize = 400_000_000;
/// A proven schedule is still worth a few cheap moves: so many for each stope, up to so many placings in all.
const LAST_MOVES: usize = 20;
const LAST_PLACINGS: usize = 3_000_000;
/// Placings between two looks at the clock: a few milliseconds.
const PLACINGS_AT_A_TIME: usize = 100_000;
/// A linear programme with more stints than this takes longer than the moves that gain as much.
const MOST_POLISHED_STINTS: usize = 400;

pub struct Scheduler<'a> {
    graph: &'a WorkGraph,
    gap: f64,
    lists: Reorderer<'a>,
    /// Looks for a schedule a period shorter than the best, which the fixed cost's steps hide from `lists`.
    hurried: Option<Reorderer<'a>>,
    open: BinaryHeap<Subtree>,
    /// The bound of the subtree in hand, and the highest of those that are closed.
    in_hand: f64,
    closed: f64,
    explored: usize,
    least_life: usize,
    report_due: f64,
    /// The effort at which the gap is next compared with what it was at the last review.
    review_due: u64,
    reviewed_gap: f64,
    has_stalled: bool,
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
            hurried: None,
            open: BinaryHeap::new(),
            in_hand: f64::INFINITY,
            closed: f64::NEG_INFINITY,
            explored: 0,
            least_life: unlimited.shortest,
            report_due: 0.0,
            review_due: 0,
            reviewed_gap: f64::INFINITY,
            has_stalled: false,
        }
    }

    /// It ends after the horizon only if the search found none that ends within.
    pub fn best(&self) -> &Timetable {
        &self.lists.best
    }

    pub fn is_in_time(&self) -> bool {
        self.best().life <= self.horizon()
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

    /// Of the best schedule within the horizon. Without one, it is the loss of all the money there is.
    fn value(&self) -> f64 {
        let (graph, value) = (self.graph, self.best().value);
        if self.is_in_time() {
            value
        } else {
            -graph.turnover() - graph.overhead(self.horizon()) - value.abs()
        }
    }

    fn gap_to(&self, bound: f64) -> f64 {
        (bound - self.value()) / self.value().abs().max(1.0)
    }

    /// Whether schedules under this bound need no more search. The margin covers the sum that is made afresh.
    fn is_settled(&self, bound: f64) -> bool {
        let (gap, margin) = (if self.is_in_time() { self.gap } else { 0.0 }, CLOSED_SCHEDULE_GAP / 2.0);
        self.has_stalled || self.gap_to(bound) <= (gap - margin).max(margin)
    }

    /// Searches until the gap is reached or it stalls. There is a bound however it ends.
    pub async fn run(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Halt> {
        let mut windows = Windows::within(self.graph, self.horizon().max(1));
        if self.horizon() < self.least_life || !windows.tighten(self.graph) {
            return Ok(());
        }
        let mut dual = Dual::new(self.graph, &windows);
        let prices = Rc::new(first_prices(&dual, self.best()));
        let mut next = Some(Subtree { bound: dual.bound(&prices, &windows), windows, prices, depth: 0 });
        self.review_due = FIRST_REVIEW_EFFORT.max(FIRST_REVIEW_BOUNDS * dual.effort);
        monitor.have_result();
        while let Some(subtree) = next {
            self.in_hand = subtree.bound;
            if subtree.depth > 0 && self.is_settled(subtree.bound) {
                break;
            }
            let descent = self.descend(&subtree, &mut dual, monitor).await?;
            self.split(subtree, descent, &mut dual);
            self.in_hand = f64::NEG_INFINITY;
            next = self.open.pop();
        }
        let moves = (LAST_MOVES * self.lists.stopes()).min(LAST_PLACINGS / self.graph.activities.len());
        if self.gap_to(self.bound()) > CLOSED_SCHEDULE_GAP / 2.0 {
            self.reorder(moves, monitor).await?;
        }
        Ok(())
    }

    /// Lowers a subtree's bound, and looks for schedules on the way, for as long as that pays.
    async fn descend(
        &mut self,
        subtree: &Subtree,
        dual: &mut Dual<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Descent, Halt> {
        let mut descent = Descent::new(dual, subtree.prices.to_vec(), &subtree.windows);
        let patience = if subtree.depth == 0 { ROOT_ROUNDS } else { BRANCH_ROUNDS };
        let mut bounds = vec![descent.bound];
        loop {
            let effort = dual.effort;
            for _ in 0..ROUND_STEPS {
                monitor.check().await?;
                if self.gap_to(descent.bound) > CLOSED_SCHEDULE_GAP / 2.0 {
                    descent.step(dual, &subtree.windows, self.value());
                }
                self.in_hand = self.in_hand.min(descent.bound);
            }
            let list_effort = BOUND_EFFORT_PER_LIST_EFFORT * PLACING_EFFORT * self.graph.activities.len();
            let moves = ((dual.effort - effort) / list_effort as u64) as usize;
            let life = self.best().life;
            if self.is_in_time() && subtree.windows.longest < life {
                let kept = self.hurried.take().filter(|hurried| hurried.horizon + 1 == life);
                let mut hurried = kept.unwrap_or_else(|| self.lists.hurried(life - 1));
                hurried.follow(|activity| descent.timings[activity].middle);
                hurried.follow(|activity| dual.timings[activity].mean);
                hurried.improve(moves);
                self.lists.offer(hurried.best.clone());
                self.hurried = Some(hurried);
            }
            self.lists.follow(|activity| descent.timings[activity].middle);
            self.lists.follow(|activity| dual.timings[activity].mean);
            self.reorder(moves, monitor).await?;
            self.review(dual.effort, subtree, monitor);
            bounds.push(descent.bound);
            let gained = bounds.len().checked_sub(patience + 1).map(|then| bounds[then] - descent.bound);
            let is_slow = gained.is_some_and(|gained| gained <= SLOW_SHARE * (descent.bound - self.value()));
            if is_slow || self.is_settled(self.in_hand) {
                return Ok(descent);
            }
        }
    }

    async fn reorder(&mut self, moves: usize, monitor: &mut Monitor<'_>) -> Result<(), Halt> {
        let batch = PLACINGS_AT_A_TIME.div_ceil(self.graph.activities.len());
        for done in (0..moves).step_by(batch) {
            monitor.check().await?;
            self.lists.improve(batch.min(moves - done));
        }
        Ok(())
    }

    /// Opens the two halves of the subtree in hand, or closes it.
    fn split(&mut self, Subtree { windows, depth, .. }: Subtree, descent: Descent, dual: &mut Dual) {
        self.explored += 1;
        if self.explored.is_power_of_two() && !self.is_settled(self.in_hand) {
            self.polish(dual);
        }
        if !self.is_settled(self.in_hand) {
            if let Some(halves) = branch::halves(self.graph, &windows, self.best().life, &descent.timings) {
                let prices = Rc::new(descent.prices);
                for mut windows in halves {
                    if windows.tighten(self.graph) {
                        let bound = dual.bound(&prices, &windows).min(self.in_hand);
                        self.open.push(Subtree {
                            bound,
                            windows,
                            prices: Rc::clone(&prices),
                            depth: depth + 1,
                        });
                    }
                }
                return;
            }
            if let Some(found) = shares::best_shares(dual, &windows) {
                self.in_hand = self.in_hand.min(dual.bound(&found.prices, &windows));
                found.timetable.into_iter().for_each(|timetable| self.lists.offer(timetable));
            }
        }
        self.closed = self.closed.max(self.in_hand);
    }

    /// Gives the best schedule its best shares.
    fn polish(&mut self, dual: &Dual) {
        let mut windows = Windows::around(self.graph, self.best());
        if self.is_in_time() && windows.tighten(self.graph) && shares::size(&windows) <= MOST_POLISHED_STINTS
        {
            let found = shares::best_shares(dual, &windows).and_then(|found| found.timetable);
            found.into_iter().for_each(|timetable| self.lists.offer(timetable));
        }
    }

    /// Reports progress, and sees whether there still is any.
    fn review(&mut self, bound_effort: u64, subtree: &Subtree, monitor: &mut Monitor) {
        let (seconds, bound) = (monitor.seconds(), self.bound());
        let (effort, gap) = (bound_effort + PLACING_EFFORT as u64 * self.lists.placings, self.gap_to(bound));
        if seconds >= self.report_due && self.is_in_time() {
            self.report_due = seconds + REPORT_SECONDS;
            let objective = self.value();
            monitor.host().report(&Progress {
                seconds,
                objective,
                bound,
                gap,
                design: None,
                stalled_seconds: None,
            });
        }
        if effort >= self.review_due {
            self.has_stalled = self.gap > 0.0 && gap > STALLED_SHARE * self.reviewed_gap;
            (self.review_due, self.reviewed_gap) = (2 * effort, gap);
        }
        self.has_stalled |= self.open.len() > MOST_OPEN_BYTES / subtree.bytes();
    }
}
