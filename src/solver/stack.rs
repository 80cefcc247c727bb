//! Chooses levels and depth, given what each level is worth.
//!
//! A zone's levels form a path from the bottom up. At each *stop* it either passes the level or opens it
//! and jumps over those within the sill pillar. All zones' paths start at or above the access's bottom.

use super::instance::Instance;
use super::node::Rules;
use crate::order::Arrange;

/// This many temperatures behind, a weight is two billionths and not worth an exponential.
const OUT_OF_REACH: f64 = 20.0;

pub struct Stop {
    pub level: usize,
    /// The next stop of its zone, if it is passed and if it is opened. `None` is the top.
    pub next: Option<usize>,
    pub above: Option<usize>,
    pub may_pass: bool,
}

/// A depth to which the access may be dug.
pub struct Bottom {
    /// A level at that depth.
    pub level: usize,
    pub cost: f64,
    /// The first stop of each zone that has one at or above it.
    pub entries: Vec<usize>,
}

pub struct Network {
    pub stops: Vec<Stop>,
    /// From the deepest up. Empty if the rules contradict each other.
    pub bottoms: Vec<Bottom>,
}

/// The best choice of levels.
pub struct Stack {
    /// Their worth less the access's cost.
    pub value: f64,
    pub levels: Vec<usize>,
}

/// Every choice of levels, weighted by the exponential of its value.
pub struct SoftStack {
    /// The soft maximum of their values.
    pub value: f64,
    /// The weight that opens each stop, and that ends at each bottom.
    pub stops: Vec<f64>,
    pub bottoms: Vec<f64>,
}

/// The weight of a choice that is so many temperatures behind the best, whose weight is one.
pub fn odds(behind: f64) -> f64 {
    if behind < OUT_OF_REACH { (-behind).exp() } else { 0.0 }
}

/// The soft maximum of two values, and the second's share of the weight.
fn soft_max(a: f64, b: f64, temperature: f64) -> (f64, f64) {
    let odds = odds((a - b).abs() / temperature);
    let value = a.max(b) + if odds > 0.0 { temperature * odds.ln_1p() } else { 0.0 };
    (value, if b > a { 1.0 } else { odds } / (1.0 + odds))
}

impl Network {
    pub fn new(instance: &Instance, rules: &Rules) -> Self {
        let usable: Vec<usize> = rules.usable().collect();
        let floor = |level: usize| instance.storeys[level].start;
        let first_from = |zone: usize, layer: usize| {
            let stop =
                usable.partition_point(|&level| (instance.levels[level].zone, floor(level)) < (zone, layer));
            usable.get(stop).is_some_and(|&level| instance.levels[level].zone == zone).then_some(stop)
        };
        let stops = usable.iter().map(|&level| {
            let (zone, layers) = (instance.levels[level].zone, &instance.storeys[level]);
            let (next, above) = (first_from(zone, layers.start + 1), first_from(zone, layers.end));
            Stop { level, next, above, may_pass: !rules.levels[level].open }
        });

        let open = || (0..rules.levels.len()).filter(|&level| rules.levels[level].open);
        let shallowest = open().map(floor).min().unwrap_or(usize::MAX);
        let possible = open().all(|level| !rules.levels[level].closed);
        let mut depths: Vec<usize> =
            usable.iter().copied().filter(|&l| possible && floor(l) <= shallowest).collect();
        depths.arrange_by_key(|&level| floor(level));
        depths.dedup_by_key(|level| floor(*level));
        let zones = || instance.zones.iter().map(|levels| instance.levels[levels.start].zone);
        let bottoms = depths.into_iter().map(|level| Bottom {
            level,
            cost: instance.accesses[rules.access].sinking[level].max(rules.sunk),
            entries: zones().filter_map(|zone| first_from(zone, floor(level))).collect(),
        });
        Self { stops: stops.collect(), bottoms: bottoms.collect() }
    }

    /// The most that can be had from each stop upward.
    pub fn upward(&self, worth: &[f64]) -> Vec<f64> {
        let mut best = vec![0.0; self.stops.len()];
        for (index, stop) in self.stops.iter().enumerate().rev() {
            let (passed, opened) = stop.choices(worth, &best);
            best[index] = passed.max(opened);
        }
        best
    }

    /// `worth` has each level's, or minus infinity for one that cannot have a stope.
    pub fn best(&self, worth: &[f64]) -> Stack {
        let upward = self.upward(worth);
        let values = self.bottoms.iter().map(|b| (b.value(&upward), b));
        let mut stack = Stack { value: f64::NEG_INFINITY, levels: Vec::new() };
        if let Some((value, bottom)) = values.max_by(|a, b| a.0.total_cmp(&b.0)) {
            stack.value = value;
            for &entry in &bottom.entries {
                let mut at = Some(entry);
                while let Some(stop) = at.map(|index| &self.stops[index]) {
                    let (passed, opened) = stop.choices(worth, &upward);
                    stack.levels.extend((opened > passed).then_some(stop.level));
                    at = if opened > passed { stop.above } else { stop.next };
                }
            }
        }
        stack
    }

    pub fn spread(&self, worth: &[f64], temperature: f64) -> SoftStack {
        let (mut upward, mut stops) = (vec![0.0; self.stops.len()], vec![0.0; self.stops.len()]);
        for (index, stop) in self.stops.iter().enumerate().rev() {
            let (passed, opened) = stop.choices(worth, &upward);
            (upward[index], stops[index]) = soft_max(passed, opened, temperature);
        }
        let (mut value, mut bottoms) = (f64::NEG_INFINITY, vec![0.0; self.bottoms.len()]);
        for (bottom, share) in self.bottoms.iter().zip(&mut bottoms) {
            (value, *share) = soft_max(value, bottom.value(&upward), temperature);
        }
        let (mut arriving, mut left) = (vec![0.0; self.stops.len()], 1.0);
        for (bottom, share) in self.bottoms.iter().zip(&mut bottoms).rev() {
            *share *= left;
            left -= *share;
            bottom.entries.iter().for_each(|&stop| arriving[stop] += *share);
        }
        for (index, stop) in self.stops.iter().enumerate() {
            stops[index] *= arriving[index];
            for (to, weight) in [(stop.above, stops[index]), (stop.next, arriving[index] - stops[index])] {
                to.inspect(|&to| arriving[to] += weight);
            }
        }
        SoftStack { value, stops, bottoms }
    }

    /// Each usable level, with the value of the best stack that opens it.
    pub fn best_with_each(&self, worth: &[f64]) -> Vec<(usize, f64)> {
        let upward = self.upward(worth);
        let mut before = vec![f64::NEG_INFINITY; self.stops.len()];
        for bottom in &self.bottoms {
            for &entry in &bottom.entries {
                let others =
                    bottom.entries.iter().filter(|&&other| other != entry).map(|&other| upward[other]);
                before[entry] = before[entry].max(others.sum::<f64>() - bottom.cost);
            }
        }
        let mut values = Vec::new();
        for (index, stop) in self.stops.iter().enumerate() {
            let here = before[index];
            if let Some(next) = stop.next.filter(|_| stop.may_pass) {
                before[next] = before[next].max(here);
            }
            if let Some(above) = stop.above {
                before[above] = before[above].max(here + worth[stop.level]);
            }
            values.push((stop.level, here + stop.choices(worth, &upward).1));
        }
        values
    }
}

impl Bottom {
    fn value(&self, upward: &[f64]) -> f64 {
        self.entries.iter().map(|&stop| upward[stop]).sum::<f64>() - self.cost
    }
}

impl Stop {
    /// The best from here upward if the level is passed, and if it is opened.
    fn choices(&self, worth: &[f64], upward: &[f64]) -> (f64, f64) {
        let from = |stop: Option<usize>| stop.map_or(0.0, |stop| upward[stop]);
        (
            if self.may_pass { from(self.next) } else { f64::NEG_INFINITY },
            worth[self.level] + from(self.above),
        )
    }
}
