//! The best timing of activities that follow one another on one resource, at given gains: a dynamic programme.
//!
//! A state is how much of the chain is done at a period's end, and a period adds at most a whole rate. Gains are
//! linear within each activity, so some best timing stands at each period's end a whole number of rates from
//! where an activity ends. Those few states make the programme exact. That a chain keeps to the rate by itself is
//! what makes the bound tighter than a linear programme's, which may work on all of a heading at once.

use super::graph::{Precedence, SLIVER, Stint, WorkGraph};
use super::windows::Windows;

/// What an activity gains in one period.
#[derive(Clone, Copy, Default)]
pub struct Gains {
    /// If all of it is done then. A share of it gains that share.
    pub whole: f64,
    /// If it starts then. This never falls with time.
    pub start: f64,
    /// If it ends then. This never rises with time.
    pub end: f64,
}

#[derive(Clone, Copy)]
struct ChainState {
    /// How many members are finished, and the share of the next.
    finished: usize,
    share: f64,
    /// The last state that one period can reach from this.
    reach: usize,
}

/// Room to work in, which all chains share.
#[derive(Default)]
pub struct ChainScratch {
    /// For each state: the best gain from there on, and what reaching it gains in this period.
    ahead: Vec<f64>,
    reached: Vec<f64>,
    /// The states that could yet be best for a sliding window, with their gains.
    leaders: Vec<(usize, f64)>,
}

pub struct Chain {
    pub members: Vec<usize>,
    /// What the first member waits for, in another chain.
    pub entry: Option<Precedence>,
    states: Vec<ChainState>,
    /// The state in which each member is yet to start, and then the last state.
    joints: Vec<usize>,
    /// For each period and state, the best state at the period's end.
    moves: Vec<u32>,
    /// The best gain if the chain may start in each period, or minus infinity.
    pub worth: Vec<f64>,
}

impl Chain {
    pub fn new(graph: &WorkGraph, members: Vec<usize>, entry: Option<Precedence>, horizon: usize) -> Self {
        let mut ends = vec![0.0];
        members
            .iter()
            .for_each(|&member| ends.push(ends[ends.len() - 1] + graph.activities[member].duration));
        let mut offsets: Vec<f64> = ends.iter().map(|end| end.fract()).collect();
        offsets.sort_by(f64::total_cmp);
        offsets.dedup();
        let (mut states, mut joints, mut positions) = (Vec::new(), Vec::new(), Vec::new());
        for (finished, &from) in ends.iter().enumerate() {
            joints.push(states.len());
            states.push(ChainState { finished, share: 0.0, reach: 0 });
            positions.push(from);
            let to = ends.get(finished + 1).copied().unwrap_or(from);
            let all = (from as usize..=to as usize)
                .flat_map(|whole| offsets.iter().map(move |part| whole as f64 + part));
            for position in all.filter(|position| from + SLIVER < *position && *position < to - SLIVER) {
                states.push(ChainState { finished, share: (position - from) / (to - from), reach: 0 });
                positions.push(position);
            }
        }
        for (state, position) in states.iter_mut().zip(&positions) {
            state.reach = positions.partition_point(|&other| other <= position + 1.0 + 4.0 * SLIVER) - 1;
        }
        let (moves, worth) = (vec![0; horizon * states.len()], vec![0.0; horizon + 1]);
        Self { members, entry, states, joints, moves, worth }
    }

    /// Works out `worth`, and returns how many states that took. The windows are tight.
    pub fn solve(
        &mut self,
        windows: &Windows,
        gains: impl Fn(usize, usize) -> Gains,
        room: &mut ChainScratch,
    ) -> usize {
        let (count, members) = (self.states.len(), &self.members[..]);
        let (first, last) = (windows.first[members[0]], windows.last[members[members.len() - 1]]);
        let ChainScratch { ahead, reached, leaders } = room;
        ahead.clear();
        ahead.resize(count, f64::NEG_INFINITY);
        ahead[count - 1] = 0.0;
        reached.resize(count, 0.0);
        self.worth[last + 1..].fill(f64::NEG_INFINITY);
        // The members that must have ended before this period, and those that may have started by its end.
        let (mut due, mut open, mut effort) = (members.len(), members.len(), 0);
        for period in (first..=last).rev() {
            let least = self.joints[due];
            while due > 0 && windows.last[members[due - 1]] >= period {
                due -= 1;
            }
            while windows.first[members[open - 1]] > period {
                open -= 1;
            }
            let (from, to) = (self.joints[due], self.joints[open]);
            reached[from] = 0.0;
            for (place, &member) in (due..).zip(&members[due..open]) {
                let (gain, start, end) = (gains(member, period), self.joints[place], self.joints[place + 1]);
                let base = reached[start] + gain.start;
                for (reached, state) in reached[start + 1..end].iter_mut().zip(&self.states[start + 1..]) {
                    *reached = base + gain.whole * state.share;
                }
                reached[end] = base + gain.whole + gain.end;
            }
            leaders.clear();
            let (moves, mut front) = (&mut self.moves[period * count..][..count], 0);
            for state in (from..=to).rev() {
                let own = if state >= least { reached[state] + ahead[state] } else { f64::NEG_INFINITY };
                while leaders.len() > front && leaders[leaders.len() - 1].1 < own {
                    leaders.pop();
                }
                leaders.push((state, own));
                while leaders[front].0 > self.states[state].reach {
                    front += 1;
                }
                let (next, gain) = leaders[front];
                (moves[state], ahead[state]) = (next as u32, gain - reached[state]);
            }
            self.worth[period] = if due == 0 { ahead[0] } else { f64::NEG_INFINITY };
            effort += to + 1 - from;
        }
        let soonest = self.worth[first];
        self.worth[..first].fill(soonest);
        effort
    }

    /// The best timing from a period on, in order.
    pub fn trace(&self, windows: &Windows, ready: usize, mut visit: impl FnMut(Stint)) {
        let (count, mut state, mut period) =
            (self.states.len(), 0, ready.max(windows.first[self.members[0]]));
        while state + 1 < count && self.worth[ready].is_finite() {
            let next = self.moves[period * count + state] as usize;
            let (from, to) = (self.states[state], self.states[next]);
            for place in from.finished..to.finished + usize::from(to.share > 0.0 && next > state) {
                let done = if place == from.finished { from.share } else { 0.0 };
                let share = if place == to.finished { to.share } else { 1.0 } - done;
                visit(Stint { activity: self.members[place], period, share });
            }
            (state, period) = (next, period + 1);
        }
    }
}
