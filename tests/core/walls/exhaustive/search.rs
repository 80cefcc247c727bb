//! Goes through every layout, but for those that plainly cannot be the best.
//!
//! More stopes never lower a cost or a penalty. So a layout is left out only if one of its fillings could be
//! swapped for one that is no worse in any way, or if it falls short even with no further cost or contact.
//! A stope that cannot gain is tried only where it is locked, or alone in its panel on a forced level.

use super::layouts::{share_panel, total};
use super::planner::Demand;
use super::rule::Rule;
use super::stopes::{Candidate, Rules};
use std::collections::HashMap;
use stopewise::scenario::Access;

/// Fillings and layouts to try before giving up on a mine.
const BUDGET: usize = 150_000;

/// Stopes side by side in one panel, or one cuboid.
struct Filling<'a> {
    stopes: Vec<&'a Candidate>,
    /// No less than it adds to any layout's objective.
    gain: f64,
    /// All that the objective sees of it. More of each is better.
    merits: Vec<f64>,
}

/// One bit for each panel.
type Panels = u128;

struct Search<'a> {
    rules: Rules<'a>,
    /// For each panel, from the greatest gain down.
    fillings: &'a [Vec<Filling<'a>>],
    /// For each panel, the later ones that can stand with it.
    later: Vec<Panels>,
    /// For each locked stope and forced level, the panels that could meet it.
    demands: Vec<Panels>,
    ceilings: HashMap<Panels, f64>,
    best: f64,
    tries: usize,
}

/// The best objective that was found above `floor`, or else `floor`, and whether every layout was gone through.
pub fn best_above(rules: Rules, candidates: &[Candidate], floor: f64) -> (f64, bool) {
    let mut tries = 0;
    let fillings: Vec<_> = (candidates.chunk_by(share_panel).map(|panel| fillings(rules, panel, &mut tries)))
        .filter(|fillings| !fillings.is_empty())
        .collect();
    if fillings.len() > Panels::BITS as usize {
        return (floor, false);
    }
    let stope = |panel: usize| fillings[panel][0].stopes[0];
    let later = (0..fillings.len()).map(|a| {
        (a + 1..fillings.len()).filter(|&b| !rules.panels_clash(stope(a), stope(b))).map(|b| 1 << b).sum()
    });
    let meeting = |demand: Demand| {
        let meets = |&panel: &usize| fillings[panel][0].stopes.iter().any(|stope| demand.is_met_by(stope));
        (0..fillings.len()).filter(meets).map(|panel| 1 << panel).sum()
    };
    let mut search = Search {
        rules,
        fillings: &fillings,
        later: later.collect(),
        demands: rules.demands().map(meeting).collect(),
        ceilings: HashMap::new(),
        best: floor,
        tries,
    };
    for access in rules.accesses() {
        search.extend(access, &mut Vec::new(), 0, (0..fillings.len()).map(|panel| 1 << panel).sum());
    }
    (search.best, search.tries < BUDGET)
}

fn fillings<'a>(rules: Rules, panel: &'a [Candidate], tries: &mut usize) -> Vec<Filling<'a>> {
    let (scenario, weight) = (rules.scenario, rules.scenario.risk.weight);
    let (locked, free): (Vec<_>, Vec<_>) = panel.iter().partition(|stope| rules.locks(&stope.stope));
    if (0..locked.len()).any(|a| (0..a).any(|b| rules.too_close(locked[a], locked[b]))) {
        return Vec::new();
    }
    let is_forced = locked.is_empty() && rules.demands().any(|demand| demand.is_met_by(&panel[0]));
    let (mut sets, mut lone) = (vec![locked], Vec::new());
    for stope in free {
        let best_value = stope.yields.iter().map(|mined| mined.value).fold(f64::NEG_INFINITY, f64::max);
        if rules.reward(&stope.yields) + weight * best_value <= 0.0 {
            lone.extend(is_forced.then(|| vec![stope]));
        } else if *tries + sets.len() < BUDGET {
            let fits = |set: &&Vec<&Candidate>| set.iter().all(|other| !rules.too_close(stope, other));
            let longer: Vec<_> = sets.iter().filter(fits).map(|set| [&set[..], &[stope]].concat()).collect();
            sets.extend(longer);
        }
    }
    sets.extend(lone);
    *tries += sets.len();
    let has_hoist = scenario.accesses.iter().any(|access| access.hoisting_capacity.is_some());
    let filling = |stopes: Vec<&'a Candidate>| {
        let yields = total(&stopes);
        let mut merits = vec![rules.reward(&yields) - (1.0 + weight) * rules.own_crosscuts(&stopes)];
        merits.extend(rules.accesses().iter().map(|access| f64::from(rules.keeps_clear(access, &stopes))));
        for mined in &yields {
            merits.extend((weight > 0.0).then_some(mined.value));
            merits.extend(has_hoist.then_some(-mined.tonnes));
            merits.extend(scenario.capacities.processing.map(|_| -mined.ore));
        }
        let best_value = yields.iter().map(|mined| mined.value).fold(f64::NEG_INFINITY, f64::max);
        Filling { gain: merits[0] + weight * best_value, merits, stopes }
    };
    let mut all: Vec<_> = sets.into_iter().filter(|set| !set.is_empty()).map(filling).collect();
    all.sort_by(|a, b| b.gain.total_cmp(&a.gain));

    let walls_matter =
        scenario.zones.iter().filter(|zone| zone.mineable).count() > 1 || !rules.on(Rule::RibsInLine);
    let mut kept: Vec<Filling> = Vec::new();
    for filling in all {
        let is_inside =
            |stope: &&Candidate| filling.stopes.iter().any(|own| stope.shape.is_inside(&own.shape));
        let is_no_worse = |other: &Filling| {
            other.merits.iter().zip(&filling.merits).all(|(theirs, own)| theirs >= own)
                && (!walls_matter || other.stopes.iter().all(is_inside))
        };
        if !kept.iter().any(is_no_worse) {
            kept.push(filling);
        }
    }
    kept
}

impl<'a> Search<'a> {
    /// The most that these panels can add.
    fn ceiling(&mut self, free: Panels) -> f64 {
        if free == 0 {
            return 0.0;
        }
        if let Some(&known) = self.ceilings.get(&free) {
            return known;
        }
        let first = free.trailing_zeros() as usize;
        let with_first = self.fillings[first][0].gain + self.ceiling(free & self.later[first]);
        let most = with_first.max(self.ceiling(free & (free - 1)));
        self.ceilings.insert(free, most);
        most
    }

    fn can_meet_demands(&self, panels: Panels) -> bool {
        self.demands.iter().all(|demand| demand & panels != 0)
    }

    fn extend(&mut self, access: &Access, chosen: &mut Vec<&'a Candidate>, used: Panels, mut free: Panels) {
        let (rules, so_far, count) = (self.rules, self.rules.objective(access, chosen), chosen.len());
        if self.can_meet_demands(used) {
            self.best = self.best.max(so_far);
        }
        while free != 0 && self.can_meet_demands(used | free) && so_far + self.ceiling(free) > self.best {
            let panel = free.trailing_zeros() as usize;
            let (rest, fillings) = (free & self.later[panel], self.fillings);
            let others = so_far + self.ceiling(rest);
            for filling in &fillings[panel] {
                if others + filling.gain <= self.best || self.tries >= BUDGET {
                    break;
                }
                self.tries += 1;
                if rules.keeps_clear(access, &filling.stopes)
                    && !filling
                        .stopes
                        .iter()
                        .any(|stope| chosen.iter().any(|other| rules.too_close(stope, other)))
                {
                    chosen.extend(&filling.stopes);
                    self.extend(access, chosen, used | 1 << panel, rest);
                    chosen.truncate(count);
                }
            }
            free &= free - 1;
        }
    }
}
