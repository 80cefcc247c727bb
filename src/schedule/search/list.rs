//! The schedule that an order of the stopes gives: serial generation, and then right justification.
//!
//! Each stope in turn, after all that it waits for, takes the soonest room that is left. Then the access and
//! the development are put off for as long as the stopes allow, since they only cost.

use super::graph::{Resource, SLIVER, Stint, WorkGraph};
use crate::order::smaller;

const UNPLACED: usize = usize::MAX;

/// What is left of one rate in each period.
#[derive(Clone, Default)]
struct Calendar {
    room: Vec<f64>,
    /// A bit for each period that has room.
    open: Vec<u64>,
}

impl Calendar {
    fn clear(&mut self, periods: usize, room: f64) {
        self.room.clear();
        self.room.resize(periods, room);
        self.open.clear();
        self.open.resize(periods / 64 + 1, u64::MAX);
    }

    fn next_open(&self, from: usize) -> usize {
        let (mut word, mut bits) = (from / 64, self.open[from / 64] & (u64::MAX << (from % 64)));
        while bits == 0 {
            word += 1;
            bits = self.open[word];
        }
        64 * word + bits.trailing_zeros() as usize
    }

    /// Or 0, if there is none.
    fn previous_open(&self, from: usize) -> usize {
        let (mut word, mut bits) = (from / 64, self.open[from / 64] & (u64::MAX >> (63 - from % 64)));
        while bits == 0 && word > 0 {
            word -= 1;
            bits = self.open[word];
        }
        64 * word + bits.checked_ilog2().unwrap_or(0) as usize
    }

    /// How much of `share` fits in a period, of work whose whole takes `amount`.
    fn fits(&self, period: usize, share: f64, amount: f64) -> f64 {
        if share * amount <= self.room[period] + SLIVER { share } else { self.room[period] / amount }
    }

    /// Says whether the period is now full.
    fn take(&mut self, period: usize, amount: f64) -> bool {
        self.room[period] -= amount;
        let is_full = self.room[period] <= SLIVER;
        if is_full {
            self.close(period);
        }
        is_full
    }

    fn close(&mut self, period: usize) {
        self.open[period / 64] &= !(1 << (period % 64));
    }
}

pub struct ListScheduler<'a> {
    graph: &'a WorkGraph,
    /// For each resource.
    calendars: [Calendar; 3],
    /// The plant's, in mean loads.
    feed: Calendar,
    starts: Vec<usize>,
    ends: Vec<usize>,
    /// Activities that wait to be placed, each with how many of its precedences are met.
    waiting: Vec<(usize, usize)>,
    /// The access and the development as soon as they can be, by period.
    early: Vec<Vec<Stint>>,
    /// Of the last list.
    pub stints: Vec<Stint>,
    /// Its mining, in the order in which that was placed.
    pub placed: Vec<usize>,
}

impl<'a> ListScheduler<'a> {
    pub fn new(graph: &'a WorkGraph) -> Self {
        let (calendars, feed, waiting, stints, placed) = Default::default();
        let (starts, early) = (vec![0; graph.activities.len()], vec![Vec::new(); graph.discounts.len()]);
        Self { graph, calendars, feed, ends: starts.clone(), starts, waiting, early, stints, placed }
    }

    /// Schedules a list of all mining activities, in any order. No period's mean load passes `feed`.
    pub fn run(&mut self, list: &[usize], feed: f64) {
        let graph = self.graph;
        self.calendars.iter_mut().for_each(|calendar| calendar.clear(graph.discounts.len(), 1.0));
        if graph.plant.is_some() {
            self.feed.clear(graph.discounts.len(), feed);
        }
        self.ends.fill(UNPLACED);
        self.starts.fill(UNPLACED);
        self.stints.clear();
        self.placed.clear();
        for &stope in list {
            self.waiting.extend((self.ends[stope] == UNPLACED).then_some((stope, 0)));
            while let Some((activity, met)) = self.waiting.pop() {
                let rest = &graph.activities[activity].waits_for[met..];
                match rest.iter().position(|earlier| self.ends[earlier.activity] == UNPLACED) {
                    Some(at) => self.waiting.extend([(activity, met + at + 1), (rest[at].activity, 0)]),
                    None => self.place(activity),
                }
            }
        }
        self.put_off();
    }

    fn place(&mut self, activity: usize) {
        let own = &self.graph.activities[activity];
        let ready = own.waits_for.iter().map(|earlier| self.ends[earlier.activity] + earlier.lag).max();
        let load = self.graph.plant.as_ref().map_or(0.0, |plant| plant.mean_loads[activity]);
        let calendar = &mut self.calendars[own.resource as usize];
        let (mut period, mut left) = (ready.unwrap_or(0), 1.0);
        while left > 0.0 {
            let mut share = left;
            if own.duration > 0.0 {
                period = calendar.next_open(period);
                share = calendar.fits(period, left, own.duration);
                if load > 0.0 {
                    share = smaller(share, self.feed.fits(period, left, load));
                    if self.feed.take(period, share * load) {
                        calendar.close(period);
                    }
                }
                calendar.take(period, share * own.duration);
            }
            if own.resource == Resource::Mining {
                self.starts[activity] = self.starts[activity].min(period);
                self.stints.push(Stint { activity, period, share });
            } else {
                self.early[period].push(Stint { activity, period, share });
            }
            left -= share;
        }
        self.ends[activity] = period;
        self.placed.extend((own.resource == Resource::Mining).then_some(activity));
    }

    /// The last work goes first, so each stint's own place is still free for it.
    fn put_off(&mut self) {
        let graph = self.graph;
        for resource in [Resource::Sinking, Resource::Development] {
            self.calendars[resource as usize].clear(graph.discounts.len(), 1.0);
        }
        for stints in self.early.iter_mut().rev() {
            while let Some(Stint { activity, period: soonest, share: mut left }) = stints.pop() {
                let own = &graph.activities[activity];
                let due =
                    graph.followers[activity].iter().map(|later| self.starts[later.activity] - later.lag);
                let (mut period, calendar) =
                    (due.min().unwrap_or(soonest), &mut self.calendars[own.resource as usize]);
                while left > 0.0 {
                    if own.duration > 0.0 {
                        period = calendar.previous_open(period).max(soonest);
                    }
                    let share =
                        if period > soonest { calendar.fits(period, left, own.duration) } else { left };
                    calendar.take(period, share * own.duration);
                    self.stints.push(Stint { activity, period, share });
                    left -= share;
                }
                self.starts[activity] = self.starts[activity].min(period);
            }
        }
    }
}
