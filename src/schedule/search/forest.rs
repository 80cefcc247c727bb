//! Arranges the activities in chains, each of which hangs from one activity of another.

use super::chain::Chain;
use super::graph::{Precedence, WorkGraph};
use super::windows::Windows;

/// A chain has about its members times its periods in states. One with more than this is cut in two, which only
/// loosens the bound.
const MOST_STATES: f64 = 5_000.0;

/// A precedence that the forest does not hold, and that has prices in its place.
#[derive(Clone, Copy)]
pub struct LooseLink {
    pub earlier: usize,
    pub later: usize,
    pub lag: usize,
}

/// The chains, each after the one that it hangs from, and the precedences that are left over.
pub fn arrange(graph: &WorkGraph, windows: &Windows) -> (Vec<Chain>, Vec<LooseLink>) {
    let mut chains: Vec<(Vec<usize>, Option<Precedence>)> = Vec::new();
    let (mut chain_of, mut loose) = (Vec::<usize>::new(), Vec::new());
    for (later, activity) in graph.activities.iter().enumerate() {
        // A stope's own heading binds it more than its drive does. The windows nearly hold a level order already.
        let grip = |earlier: &&Precedence| {
            let other = &graph.activities[earlier.activity];
            let ends = windows.first[earlier.activity] + other.duration as usize;
            (other.duration > 0.0, earlier.lag == 0, ends)
        };
        let parent = activity.waits_for.iter().max_by_key(grip).copied();
        let others = activity
            .waits_for
            .iter()
            .filter(|other| parent.is_some_and(|own| own.activity != other.activity));
        loose.extend(others.map(|other| LooseLink { earlier: other.activity, later, lag: other.lag }));
        let ends_chain = |parent: &Precedence| {
            let members = &chains[chain_of[parent.activity]].0;
            let periods: f64 = members.iter().map(|&member| graph.activities[member].duration).sum();
            members.last() == Some(&parent.activity) && members.len() as f64 * periods < MOST_STATES
        };
        let continued = parent.filter(|parent| parent.lag == 0 && ends_chain(parent));
        let chain = continued.map_or(chains.len(), |parent| chain_of[parent.activity]);
        if chain == chains.len() {
            chains.push((Vec::new(), parent));
        }
        chains[chain].0.push(later);
        chain_of.push(chain);
    }
    let chains =
        chains.into_iter().map(|(members, entry)| Chain::new(graph, members, entry, windows.longest));
    (chains.collect(), loose)
}
