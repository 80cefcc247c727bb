//! Looks for a better order of the stopes, by seeded moves, and keeps the best schedule from any source.

use super::graph::{LEAST_FEED, Resource, SLIVER, Stint, Timetable, WorkGraph};
use super::list::ListScheduler;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

/// The most stopes that move together. A retreating heading moves as a run.
const LONGEST_RUN: u32 = 6;
/// With a plant, one move in so many changes its feed.
const FEED_MOVES: u32 = 12;
/// The first feeds that are tried, as shares of the processing rate. The last one ignores the plant.
const FEEDS: [f64; 5] = [0.8, 0.9, 1.0, 1.1, 1e3];

/// Ending within the horizon comes before any value.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Merit {
    /// The periods of work that are done after the horizon, negated.
    punctuality: f64,
    value: f64,
}

const WORST: Merit = Merit { punctuality: f64::NEG_INFINITY, value: 0.0 };

pub struct Reorderer<'a> {
    graph: &'a WorkGraph,
    pub horizon: usize,
    scheduler: ListScheduler<'a>,
    rng: Pcg64,
    loads: Vec<f64>,
    /// The best list, the plant's feed in it, and what they give.
    list: Vec<usize>,
    feed: f64,
    merit: Merit,
    /// It may be better than any list gives.
    pub best: Timetable,
    best_merit: Merit,
    /// The activities placed so far, as a measure of time that is the same on every machine.
    pub placings: u64,
}

impl<'a> Reorderer<'a> {
    /// Starts from the richest stope first.
    pub fn new(graph: &'a WorkGraph, horizon: usize) -> Self {
        let mining =
            (0..graph.activities.len()).filter(|&at| graph.activities[at].resource == Resource::Mining);
        let mut list: Vec<usize> = mining.collect();
        let richness =
            |at: usize| graph.activities[at].cash / graph.activities[at].duration.max(f64::EPSILON);
        list.sort_by(|&a, &b| richness(b).total_cmp(&richness(a)));
        let mut reorderer = Self {
            graph,
            horizon,
            scheduler: ListScheduler::new(graph),
            rng: Pcg64::seed_from_u64(0),
            loads: Vec::new(),
            list: Vec::new(),
            feed: 1.0,
            merit: WORST,
            best: Timetable { stints: Vec::new(), life: 0, value: 0.0 },
            best_merit: WORST,
            placings: 0,
        };
        for &feed in &FEEDS[..if graph.plant.is_some() { FEEDS.len() } else { 1 }] {
            reorderer.attempt(&list, feed);
        }
        reorderer
    }

    pub fn stopes(&self) -> usize {
        self.list.len()
    }

    /// Another search from the same list, which must end within fewer periods.
    pub fn hurried(&self, horizon: usize) -> Self {
        let mut hurried = Self::new(self.graph, horizon);
        hurried.attempt(&self.list, self.feed);
        hurried
    }

    /// Tries the stopes in the order of a time for each activity.
    pub fn follow(&mut self, time: impl Fn(usize) -> f64) {
        let mut list = self.list.clone();
        list.sort_by(|&a, &b| time(a).total_cmp(&time(b)));
        self.attempt(&list, self.feed);
    }

    pub fn improve(&mut self, moves: usize) {
        let mut list = Vec::new();
        for _ in 0..moves {
            list.clone_from(&self.list);
            let mut feed = self.feed;
            if self.graph.plant.is_some() && self.rng.random_ratio(1, FEED_MOVES) {
                let change: f64 = self.rng.random_range(-0.7..0.7);
                feed = (feed * (1.0 + change * change * change)).max(LEAST_FEED);
            } else {
                self.shuffle(&mut list);
            }
            self.attempt(&list, feed);
        }
    }

    /// Takes a schedule that ends within the horizon, if it is the best so far.
    pub fn offer(&mut self, timetable: Timetable) {
        let merit = Merit { punctuality: 0.0, value: timetable.value };
        if merit > self.best_merit {
            (self.best, self.best_merit) = (timetable, merit);
        }
    }

    /// Moves a run of stopes, or swaps two. Short moves are as likely as all those twice as long.
    fn shuffle(&mut self, list: &mut [usize]) {
        let count = list.len() as u32;
        if count < 2 {
            return;
        }
        let scale = 2 << self.rng.random_range(0..=(count - 1).ilog2());
        let span = self.rng.random_range(2..=count.min(scale + 1));
        let from = self.rng.random_range(0..=count - span) as usize;
        let stretch = &mut list[from..from + span as usize];
        let run = self.rng.random_range(1..=LONGEST_RUN.min(span - 1)) as usize;
        match self.rng.random_range(0..5u32) {
            0 => stretch.swap(0, span as usize - 1),
            1 => stretch.rotate_left(1),
            2 => stretch.rotate_right(1),
            3 => stretch.rotate_left(run),
            _ => stretch.rotate_right(run),
        }
    }

    fn attempt(&mut self, list: &[usize], feed: f64) {
        self.scheduler.run(list, feed);
        self.placings += self.graph.activities.len() as u64;
        let stints = &self.scheduler.stints;
        let (life, value) = self.graph.appraise(stints, &mut self.loads);
        let lateness =
            |stint: &Stint| stint.share * self.graph.activities[stint.activity].duration.max(SLIVER);
        let late =
            stints.iter().take_while(|_| life > self.horizon).filter(|stint| stint.period >= self.horizon);
        let merit = Merit { punctuality: -late.map(lateness).sum::<f64>(), value };
        if merit >= self.merit {
            self.list.clone_from(&self.scheduler.placed);
            (self.feed, self.merit) = (feed, merit);
        }
        if merit > self.best_merit {
            (self.best, self.best_merit) = (self.graph.timetable(stints.clone()), merit);
        }
    }
}
