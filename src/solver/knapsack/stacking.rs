//! The level recursion, over every load.

use super::picks::{Pick, Sieve};
use crate::solver::monitor::{Halt, Monitor};
use crate::solver::stack::{Bottom, Network};

/// The most pairs of picks that are tried at once: about a tenth of a second.
const MOST_PAIRS: usize = 30_000_000;
const STEPS_PER_PAIR: usize = 4;

/// What was proven of a node.
pub struct Verdict<Part> {
    pub bound: f64,
    /// The parts of the pick that has that bound, unless no pick is above the target.
    pub parts: Option<Vec<Part>>,
}

pub struct Stacking {
    pub network: Network,
    /// For each level, a bound on its picks.
    pub bounds: Vec<f64>,
    pub rebate: f64,
}

impl Stacking {
    /// No layout is worth more, whatever its load.
    pub fn bound(&self) -> f64 {
        self.rebate + self.network.best(&self.bounds).value
    }

    /// Takes a pick from the menus of some stops. `value` bounds a whole layout, and is never above its worth. Nothing if
    /// the picks are too many.
    pub async fn best_above<Part: Clone>(
        &self,
        target: f64,
        menus: &[Vec<Pick<Part>>],
        sieve: Sieve,
        value: &dyn Fn(&Bottom, &Pick<Part>) -> f64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Verdict<Part>>, Halt> {
        let (upward, margin, top) =
            (self.network.upward(&self.bounds), self.bound() - target, [Pick::nothing()]);
        let mut picks: Vec<Vec<Pick<Part>>> = vec![Vec::new(); menus.len()];
        for (index, stop) in self.network.stops.iter().enumerate().rev() {
            let (from, floor) =
                (|stop: Option<usize>| stop.map_or(&top[..], |stop| &picks[stop]), upward[index] - margin);
            let Some(mut either) = join(sieve, &menus[index], from(stop.above), floor, monitor).await? else {
                return Ok(None);
            };
            either.extend_from_slice(if stop.may_pass { from(stop.next) } else { &[] });
            picks[index] = sieve.sift(&either, floor);
        }
        let mut best = Verdict { bound: target, parts: None };
        for bottom in self.network.bottoms.iter().rev() {
            let mut layouts = vec![Pick::new(0, self.rebate - bottom.cost, Vec::new())];
            for (zone, &entry) in bottom.entries.iter().enumerate() {
                let floor =
                    best.bound - bottom.entries[zone + 1..].iter().map(|&stop| upward[stop]).sum::<f64>();
                let Some(joined) = join(sieve, &layouts, &picks[entry], floor, monitor).await? else {
                    return Ok(None);
                };
                layouts = joined;
            }
            for layout in layouts {
                let bound = value(bottom, &layout);
                if bound > best.bound {
                    best = Verdict { bound, parts: Some(layout.parts()) };
                }
            }
        }
        Ok(Some(best))
    }
}

async fn join<Part: Clone>(
    sieve: Sieve,
    first: &[Pick<Part>],
    second: &[Pick<Part>],
    floor: f64,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Vec<Pick<Part>>>, Halt> {
    let pairs = first.len().saturating_mul(second.len());
    monitor.pace(pairs.min(MOST_PAIRS) * STEPS_PER_PAIR).await?;
    Ok((pairs <= MOST_PAIRS).then(|| sieve.join(first, second, floor)).flatten())
}
