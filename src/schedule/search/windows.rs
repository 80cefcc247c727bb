//! The periods in which each activity may be worked, and what precedences and rates make of them.

use super::graph::{Precedence, Resource, SLIVER, Timetable, WorkGraph};

/// A set of schedules. Branching narrows it.
#[derive(Clone)]
pub struct Windows {
    /// No work on an activity comes before its first period, or after its last.
    pub first: Vec<usize>,
    pub last: Vec<usize>,
    /// The least life and the greatest, in periods.
    pub shortest: usize,
    pub longest: usize,
}

/// A period, and the share of a resource's rate that is used up in it.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
struct Moment {
    period: usize,
    used: f64,
}

impl Moment {
    fn start_of(period: usize) -> Self {
        Self { period, used: 0.0 }
    }

    fn or_later(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    fn plus(self, duration: f64) -> Self {
        let whole = (self.used + duration - 1.0 - 2.0 * SLIVER).ceil().max(0.0);
        Self { period: self.period + whole as usize, used: self.used + duration - whole }
    }

    /// The soonest that one resource can end these pieces of work, each with its earliest start and duration.
    fn after_all(work: &mut [(Self, f64)]) -> Self {
        work.sort_by(|(a, _), (b, _)| a.period.cmp(&b.period).then(a.used.total_cmp(&b.used)));
        work.iter().fold(Self::default(), |now, &(start, duration)| now.or_later(start).plus(duration))
    }
}

impl Windows {
    /// Every schedule within a horizon of at least one period.
    pub fn within(graph: &WorkGraph, horizon: usize) -> Self {
        let count = graph.activities.len();
        Self { first: vec![0; count], last: vec![horizon - 1; count], shortest: 1, longest: horizon }
    }

    /// The schedules in which each activity that another waits for ends no later than in this one, and is waited
    /// for until then.
    pub fn around(graph: &WorkGraph, timetable: &Timetable) -> Self {
        let mut windows = Self { shortest: timetable.life, ..Self::within(graph, timetable.life) };
        for stints in timetable.stints.chunk_by(|a, b| a.activity == b.activity) {
            let end = stints[stints.len() - 1];
            if !graph.followers[end.activity].is_empty() {
                windows.last[end.activity] = end.period;
                windows.wait_until(graph, end.activity, end.period);
            }
        }
        windows
    }

    /// Holds back what waits for an activity, as if that ended no sooner than in `period`.
    pub fn wait_until(&mut self, graph: &WorkGraph, activity: usize, period: usize) {
        for follower in &graph.followers[activity] {
            self.first[follower.activity] = self.first[follower.activity].max(period + follower.lag);
        }
    }

    /// The soonest period in which an activity's end would release something that waits for it.
    pub fn release(&self, graph: &WorkGraph, activity: usize) -> usize {
        let release = |follower: &Precedence| self.first[follower.activity].saturating_sub(follower.lag);
        graph.followers[activity].iter().map(release).min().unwrap_or(usize::MAX)
    }

    /// Narrows the windows without losing a schedule. It is false if there is none.
    pub fn tighten(&mut self, graph: &WorkGraph) -> bool {
        let (count, end) = (graph.activities.len(), self.longest);
        let forwards = soonest(graph, 0..count, |at| &graph.activities[at].waits_for, &self.first);
        let from_end: Vec<usize> = self.last.iter().map(|last| end.saturating_sub(last + 1)).collect();
        let backwards = soonest(graph, (0..count).rev(), |at| &graph.followers[at], &from_end);
        // A life may be shorter than the longest, so it is not held to the windows' last periods.
        let tails = soonest(graph, (0..count).rev(), |at| &graph.followers[at], &vec![0; count]);
        self.shortest = self.shortest.max(fewest_periods(graph, &forwards, &tails));
        let span =
            fewest_periods(graph, &forwards, &backwards).max(fewest_periods(graph, &backwards, &forwards));
        if self.shortest.max(span) > end {
            return false;
        }
        self.first = forwards.iter().map(|start| start.period).collect();
        self.last = backwards.iter().map(|start| end - 1 - start.period).collect();
        (0..count).all(|at| forwards[at].plus(graph.activities[at].duration).period <= self.last[at])
    }
}

/// The soonest start of each activity. Time may run either way.
fn soonest<'a>(
    graph: &WorkGraph,
    order: impl Iterator<Item = usize>,
    waits_for: impl Fn(usize) -> &'a Vec<Precedence>,
    first: &[usize],
) -> Vec<Moment> {
    let (mut starts, mut work) = (vec![Moment::default(); first.len()], Vec::new());
    let duration = |activity: usize| graph.activities[activity].duration;
    for activity in order {
        let mut start = Moment::start_of(first[activity]);
        work.clear();
        for &Precedence { activity: earlier, lag } in waits_for(activity) {
            match lag {
                0 => work.push((starts[earlier], duration(earlier))),
                _ => {
                    start =
                        start.or_later(Moment::start_of(starts[earlier].plus(duration(earlier)).period + lag))
                }
            }
        }
        start = start.or_later(Moment::after_all(&mut work));
        let has_no_room = start.used >= 1.0 && duration(activity) > 4.0 * SLIVER;
        starts[activity] = if has_no_room { Moment::start_of(start.period + 1) } else { start };
    }
    starts
}

/// The periods that the busiest resource needs for activities with these soonest starts, and these times from
/// their ends to the end of all work.
fn fewest_periods(graph: &WorkGraph, starts: &[Moment], tails: &[Moment]) -> usize {
    let periods = [Resource::Sinking, Resource::Development, Resource::Mining].map(|resource| {
        let own = || (0..starts.len()).filter(move |&at| graph.activities[at].resource == resource);
        let mut work: Vec<_> = own().map(|at| (starts[at], graph.activities[at].duration)).collect();
        Moment::after_all(&mut work).period + own().map(|at| tails[at].period).min().unwrap_or(0)
    });
    periods.into_iter().max().unwrap_or(0) + 1
}
