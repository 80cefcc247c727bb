//! Splits a set of schedules in two.

use super::descent::MeanTiming;
use super::graph::WorkGraph;
use super::windows::Windows;

/// The halves of some windows, or none if those keep every precedence and fix the life. `life` is the best schedule's.
pub fn halves(
    graph: &WorkGraph,
    windows: &Windows,
    life: usize,
    timings: &[MeanTiming],
) -> Option<[Windows; 2]> {
    let shorter_than_best = by_life(graph, windows, life).filter(|_| windows.shortest < life);
    shorter_than_best
        .or_else(|| by_activity(graph, windows, timings))
        .or_else(|| by_life(graph, windows, life))
}

/// Schedules shorter than `life` and the rest, if the bound charges for a shorter life than that and need not.
fn by_life(graph: &WorkGraph, windows: &Windows, life: usize) -> Option<[Windows; 2]> {
    (graph.fixed_cost > 0.0 && windows.shortest < windows.longest).then(|| {
        let life = life.clamp(windows.shortest + 1, windows.longest);
        [Windows { longest: life - 1, ..windows.clone() }, Windows { shortest: life, ..windows.clone() }]
    })
}

/// Either an activity ends by some period, or what waits for it waits longer. It takes the activity whose end the
/// forest's timings are least agreed on, by the money that hangs on it. With none, the windows keep every precedence.
fn by_activity(graph: &WorkGraph, windows: &Windows, timings: &[MeanTiming]) -> Option<[Windows; 2]> {
    let doubt = |activity: usize| {
        let MeanTiming { end, end_squared, .. } = timings[activity];
        let waiting =
            graph.followers[activity].iter().map(|later| graph.activities[later.activity].cash.abs());
        (end_squared - end * end).max(0.0).sqrt()
            * (graph.activities[activity].cash.abs() + waiting.sum::<f64>())
    };
    let open =
        (0..timings.len()).filter(|&activity| windows.release(graph, activity) < windows.last[activity]);
    let activity = open.rev().max_by(|&a, &b| doubt(a).total_cmp(&doubt(b)))?;
    let period =
        (timings[activity].end as usize).clamp(windows.release(graph, activity), windows.last[activity] - 1);
    let [mut early, mut late] = [windows.clone(), windows.clone()];
    early.last[activity] = period;
    late.wait_until(graph, activity, period + 1);
    Some([early, late])
}
