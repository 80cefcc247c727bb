//! Turns cell prices into a bound on what the rest of a sweep can still earn.

use super::cell_sums::CellSums;
use super::{Drift, Item};
use crate::candidates::{ACROSS, ALONG, Rect};

/// Items shortlisted on each row, for each state in the beam, and at the most.
const ITEMS_PER_STATE: usize = 2;
const MOST_ITEMS_PER_ROW: usize = 128;

pub struct HopefulItem {
    pub index: u32,
    /// No packing with the item is worth more.
    hope: f64,
}

pub struct Guide {
    prices: CellSums,
    /// For each row: the most that the prices before some later row come to, less the drift on to it.
    best_end: Vec<f64>,
    /// For each row: the least that the prices before some earlier row come to, plus the drift back to it.
    best_start: Vec<f64>,
}

impl Guide {
    /// No item may be worth more than the prices of its cells.
    pub fn new(prices: CellSums, drift: &Drift) -> Self {
        let window = prices.corners.window;
        let rows = window.low[ALONG]..=window.high[ALONG];
        let before = |row: u32| prices.sum(Rect { low: window.low, high: [window.high[ACROSS], row] });
        let mut best_end: Vec<f64> = rows.clone().map(|row| before(row) - drift.on_to(row)).collect();
        let mut best_start: Vec<f64> = rows.map(|row| before(row) + drift.back_to(row)).collect();
        for row in 1..best_end.len() {
            let mirrored = best_end.len() - 1 - row;
            best_end[mirrored] = best_end[mirrored].max(best_end[mirrored + 1]);
            best_start[row] = best_start[row].min(best_start[row - 1]);
        }
        Self { prices, best_end, best_start }
    }

    fn row(&self, along: u32) -> usize {
        (along - self.prices.corners.window.low[ALONG]) as usize
    }

    /// The prices of the cells of `rect` that the sweep has not passed when it stands at `next`.
    #[inline]
    pub fn unpassed(&self, rect: Rect, [across, along]: [u32; 2]) -> f64 {
        if rect.high[ALONG] <= along {
            return 0.0;
        }
        let passed = across.clamp(rect.low[ACROSS], rect.high[ACROSS]);
        let low = [rect.low[ACROSS], along];
        self.prices.sum(Rect { low, high: rect.high })
            - self.prices.sum(Rect { low, high: [passed, along + 1] })
    }

    /// The most that items from `next` on can earn on an empty level, less the drift on to the last of them.
    pub fn to_come(&self, next: [u32; 2]) -> f64 {
        let window = self.prices.corners.window;
        self.best_end[self.row(next[ALONG]) + 1] - (self.prices.sum(window) - self.unpassed(window, next))
    }

    /// The items that could be in a packing worth more than `known`.
    pub fn hopeful(&self, items: &[Item], known: f64) -> impl Iterator<Item = HopefulItem> {
        let hope = |Item { rect, weight }: &Item| {
            let stretch =
                self.best_end[self.row(rect.high[ALONG])] - self.best_start[self.row(rect.low[ALONG])];
            stretch + (weight - self.prices.sum(*rect))
        };
        let all = (0..).zip(items).map(move |(index, item)| HopefulItem { index, hope: hope(item) });
        all.filter(move |item| item.hope > known)
    }

    /// The items worth sweeping with a beam of this width, and a bound on packings that use any other.
    pub fn shortlist(&self, items: &[Item], known: f64, beam: usize) -> (Vec<u32>, f64) {
        let mut hopeful: Vec<HopefulItem> = self.hopeful(items, known).collect();
        let most = (beam * ITEMS_PER_STATE).min(MOST_ITEMS_PER_ROW);
        let (mut kept, mut left_out) = (Vec::new(), known);
        let row_of = |item: &HopefulItem| items[item.index as usize].rect.low[ALONG];
        for row in hopeful.chunk_by_mut(|a, b| row_of(a) == row_of(b)) {
            if row.len() > most {
                let (_, best_left_out, _) =
                    row.select_nth_unstable_by(most, |a, b| b.hope.total_cmp(&a.hope));
                left_out = left_out.max(best_left_out.hope);
            }
            kept.extend(row.iter().take(most).map(|item| item.index));
        }
        kept.sort_unstable();
        (kept, left_out)
    }
}
