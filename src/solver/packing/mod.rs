//! The best plan for one level: rectangles that do not overlap and earn most after the drift.
//!
//! A [`Job`] holds all that it needs and its answer depends on nothing else, so any thread or worker may
//! do it. A narrow level is swept exactly. A wide one first gets a price on each cell, which bounds it
//! and guides a sweep that keeps only its most promising states.

mod cell_prices;
mod cell_sums;
mod guide;
mod states;
mod sweep;

pub use cell_prices::WarmStart;

use crate::candidates::{ALONG, Rect};
use guide::Guide;
use serde::{Deserialize, Serialize};
use sweep::sweep;

/// The most that [`Job::effort`] can be. A job cannot be stopped, so it must stay short.
pub const FULL_EFFORT: u8 = 6;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Item {
    /// A footprint, grown by its pillars.
    pub rect: Rect,
    /// Above zero.
    pub weight: f64,
}

/// What the drift costs. Positions are in blocks along strike.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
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

#[derive(Debug, Serialize, Deserialize)]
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
    pub warm: WarmStart,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Packing {
    /// The items of the best packing found, or none if nothing beat `known`.
    pub chosen: Vec<u32>,
    /// Its worth, or `known`.
    pub value: f64,
    /// No packing of one or more items is worth more. It equals `value` if the search was complete.
    pub bound: f64,
    pub warm: WarmStart,
}

/// Effort is cut back until items and cells, doubled for each step of it, are no more than this.
const MOST_WORK: usize = 600_000;
/// Steps on the cell prices, and states kept, at the least effort.
const FIRST_STEPS: usize = 24;
const FIRST_BEAM: usize = 8;
/// From this effort on, a pass with the first beam adds no more than a quarter to the work.
const SCOUTED_EFFORT: u8 = 2;

impl Job {
    pub fn pack(self) -> Packing {
        let Self { items, drift, known, effort, most_states, warm } = self;
        if let Some(exact) = sweep(&items, &drift, known, None, most_states) {
            return Packing { warm, ..exact };
        }
        let cells = items.iter().map(|item| item.rect).reduce(Rect::union).map_or(0, Rect::area);
        let effort =
            (0..=effort).rev().find(|effort| (items.len() + cells) << effort <= MOST_WORK).unwrap_or(0);
        let (prices, warm) = cell_prices::improve(&items, warm, FIRST_STEPS << effort);
        let guide = Guide::new(prices, &drift);
        let mut best = Packing { chosen: Vec::new(), value: known, bound: f64::INFINITY, warm };
        // A narrow pass first finds a packing that lets the full one prune.
        let scout = (effort >= SCOUTED_EFFORT).then_some(FIRST_BEAM);
        for beam in scout.into_iter().chain([FIRST_BEAM << effort]) {
            let (kept, left_out) = guide.shortlist(&items, best.value, beam);
            let shortlist: Vec<Item> = kept.iter().map(|&index| items[index as usize]).collect();
            let Some(found) = sweep(&shortlist, &drift, best.value, Some(&guide), beam) else { continue };
            if !found.chosen.is_empty() {
                best.chosen = found.chosen.iter().map(|&index| kept[index as usize]).collect();
                best.value = found.value;
            }
            best.bound = best.bound.min(found.bound.max(left_out)).max(best.value);
            if best.bound == best.value {
                break;
            }
        }
        best
    }
}

#[cfg(test)]
mod tests;
