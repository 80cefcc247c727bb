//! What both exhaustive searches take from a level's route: where it lies, and where it turns.

use stopewise::candidates::Route;
use stopewise::scenario::{Choices, Scenario};

/// The same mine with none of the settings that must not move a route.
pub fn without_limits(scenario: &Scenario) -> Scenario {
    let mut free = Scenario { choices: Choices::default(), max_loss_probability: 1.0, ..scenario.clone() };
    (free.economics.stope_cutoff, free.economics.stope_cutoff_value) = (None, None);
    free.accesses.iter_mut().for_each(|access| access.pillar = None);
    free.zones.iter_mut().for_each(|zone| zone.max_hydraulic_radius = None);
    free
}

/// By how much a route is longer than the strike between two places. Zero if they are the wrong way round.
pub fn bend_metres(route: &Route, [from, to]: [f64; 2]) -> f64 {
    let (mut last, mut extra) = (from, 0.0);
    for next in route.turns().filter(|&at| from < at && at < to).chain([to.max(from)]) {
        extra += (route.across(next) - route.across(last)).hypot(next - last) - (next - last);
        last = next;
    }
    extra
}

/// A rectangle's hydraulic radius.
pub fn radius(a: f64, b: f64) -> f64 {
    a * b / (2.0 * (a + b))
}
