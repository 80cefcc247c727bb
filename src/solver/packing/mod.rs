//! The best plan for one level: rectangles that do not overlap and earn most after the drift.
//!
//! A narrow level is swept exactly, and a wide one of even ore is laid out in strips. Any other first gets a price on each
//! cell, which bounds it and guides a sweep that keeps only its most promising states.

mod cell_prices;
mod cell_sums;
mod descent;
mod guide;
mod iterate;
mod overlaps;
mod reach;
mod states;
mod strips;
mod survey;
mod sweep;

pub use cell_prices::{WarmStart, start_from_density};
pub use cell_sums::{CellSums, Corners, spread};
pub use descent::{Descent, Start, balance};
pub use iterate::{Iterate, Pace, Pools};
pub use reach::{Opening, Reach};
pub use strips::{Frontage, Strips};
pub use survey::{Survey, Surveyed};

use super::monitor::{Halt, Monitor};
use crate::candidates::{ALONG, Rect};
use guide::Guide;
use sweep::sweep;

/// The most that [`Job::effort`] can be. Past it, branching closes the gap.
pub const FULL_EFFORT: u8 = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item {
    /// A footprint, grown by its pillars.
    pub rect: Rect,
    /// Above zero, in a job.
    pub weight: f64,
}

impl Item {
    fn density(&self) -> f64 {
        self.weight / self.rect.area() as f64
    }
}

/// What the drift costs. Positions are in blocks along strike.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drift {
    /// The stretch that is paid for already. It holds the access.
    pub paid: [f64; 2],
    pub cost_per_block: f64,
    /// How far an item reaches past its stope's face.
    pub rib: u32,
    /// What the drive's bends cost before each face between rows. Empty if they cost nothing.
    pub bends: Vec<f64>,
    /// The same before each end of `paid`.
    pub paid_bends: [f64; 2],
}

impl Drift {
    /// The cost of reaching a stope that starts at `row`.
    #[inline]
    pub fn back_to(&self, row: u32) -> f64 {
        let bends = self.bends.get(row as usize).map_or(0.0, |before| (self.paid_bends[0] - before).max(0.0));
        self.cost_per_block * (self.paid[0] - f64::from(row)).max(0.0) + bends
    }

    /// The cost of reaching the far face of an item that ends at `row`.
    #[inline]
    pub fn on_to(&self, row: u32) -> f64 {
        let face = row.saturating_sub(self.rib) as usize;
        let bends = self.bends.get(face).map_or(0.0, |before| (before - self.paid_bends[1]).max(0.0));
        self.cost_per_block * (f64::from(row) - f64::from(self.rib) - self.paid[1]).max(0.0) + bends
    }

    pub fn cost(&self, around: Rect) -> f64 {
        self.back_to(around.low[ALONG]) + self.on_to(around.high[ALONG])
    }
}

#[derive(Debug)]
pub struct Job {
    /// Sorted by their low corner along strike, then across it.
    pub items: Vec<Item>,
    pub drift: Drift,
    /// Only a packing that is worth more than this is wanted.
    pub known: f64,
    /// Each step up about doubles the work on a wide level, and tightens its bound.
    pub effort: u8,
    /// The exact sweep gives up past this many states.
    pub most_states: usize,
}

#[derive(Debug, Default)]
pub struct Packing {
    /// The items of the best packing found, or none if nothing beat `known`.
    pub chosen: Vec<u32>,
    /// Its worth, or `known`.
    pub value: f64,
    /// No packing of one or more items is worth more. It equals `value` if the search was complete.
    pub bound: f64,
}

impl Packing {
    /// Before anything has been found or proven.
    fn no_better_than(known: f64) -> Self {
        Self { chosen: Vec::new(), value: known, bound: f64::INFINITY }
    }
}

/// Effort is cut back until items and cells, doubled for each step of it, are no more than this.
const MOST_WORK: usize = 600_000;
/// Steps on the cell prices, and states kept, at the least effort.
const FIRST_STEPS: usize = 24;
const FIRST_BEAM: usize = 8;
/// A scout's items are few, and a wider beam finds no better packing of them.
const WIDEST_SCOUT: usize = 32;
/// What it costs to find out whether strips would do.
const STEPS_PER_STRIPPED_ITEM: usize = 10;

fn window_of(items: &[Item]) -> Rect {
    items.iter().map(|item| item.rect).reduce(Rect::union).unwrap_or_default()
}

impl Job {
    /// Whether it asks the same, but for the effort and for what is known already.
    pub fn is_twin(&self, other: &Self) -> bool {
        self.drift == other.drift && self.items == other.items
    }

    pub async fn pack(&self, warm: &mut WarmStart, monitor: &mut Monitor<'_>) -> Result<Packing, Halt> {
        let Self { ref items, ref drift, known, most_states, .. } = *self;
        if let Some(exact) = sweep(items, drift, known, None, most_states, monitor).await? {
            return Ok(exact);
        }
        let (strips, mut best) = (Strips::new(items), Packing::no_better_than(known));
        monitor.pace(STEPS_PER_STRIPPED_ITEM * items.len()).await?;
        if strips.is_tight() {
            best = strips.pack(drift, known, monitor).await?;
            warm.has_strips = true;
        }
        if best.bound == best.value { Ok(best) } else { self.improve_by_prices(best, warm, monitor).await }
    }

    async fn improve_by_prices(
        &self,
        mut best: Packing,
        warm: &mut WarmStart,
        monitor: &mut Monitor<'_>,
    ) -> Result<Packing, Halt> {
        let Self { ref items, ref drift, effort, .. } = *self;
        let (window, cells) = (window_of(items), window_of(items).area());
        let effort =
            (0..=effort).rev().find(|effort| (items.len() + cells) << effort <= MOST_WORK).unwrap_or(0);
        let prices = cell_prices::improve(items, window, drift, warm, FIRST_STEPS << effort, monitor).await?;
        let guide = Guide::new(prices, drift);
        // A pass over the programme's own items first finds a packing that lets the full one prune.
        let beam = FIRST_BEAM << effort;
        for is_scout in [true, false] {
            let (kept, left_out) = if is_scout {
                (warm.support(items), f64::INFINITY)
            } else {
                guide.shortlist(items, best.value, beam)
            };
            let shortlist: Vec<Item> = kept.iter().map(|&index| items[index as usize]).collect();
            let beam = if is_scout { beam.min(WIDEST_SCOUT) } else { beam };
            let Some(found) = sweep(&shortlist, drift, best.value, Some(&guide), beam, monitor).await? else {
                continue;
            };
            if !found.chosen.is_empty() {
                best.chosen = found.chosen.iter().map(|&index| kept[index as usize]).collect();
                best.value = found.value;
            }
            best.bound = best.bound.min(found.bound.max(left_out)).max(best.value);
        }
        Ok(best)
    }
}

#[cfg(test)]
mod tests;
