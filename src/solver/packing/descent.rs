//! One run of steps on a level's linear programme: `max w.x` less the drift, subject to `x >= 0` and a cover on each
//! cell of at most its row's [`Reach`]. Sums over rectangles come from summed-area tables.

use super::Item;
use super::cell_sums::{Corners, spread, sum_at};
use super::iterate::{Iterate, Pace};
use super::reach::{Opening, Reach};
use crate::candidates::Rect;
use crate::order::larger;

/// An item works if it falls short of its cells' prices by less than this share of the mean weight.
const MARGIN: f64 = 0.05;
/// Prices move this many mean densities for each unit that shares move. Two to four do about as well.
const BALANCE: f64 = 3.0;

/// How far prices should move for each unit that shares move, for these items.
pub fn balance<'a>(items: impl Iterator<Item = &'a Item>) -> f64 {
    let (sum, count) = items.fold((0.0, 0.0), |(sum, count), item| (sum + item.density().abs(), count + 1.0));
    if sum > 0.0 { BALANCE * sum / count } else { 1.0 }
}

/// An item that takes part in a run.
pub struct Working {
    pub index: usize,
    corners: [u32; 4],
    pub weight: f64,
    step: f64,
    pub share: Iterate,
}

/// Items far from paying for their cells sit a run out, which allows longer steps.
pub struct Descent {
    corners: Corners,
    pub working: Vec<Working>,
    pub reach: Reach,
    /// Of the prices before each corner, and in each row.
    sums: Vec<f64>,
    row_sums: Vec<f64>,
    /// Of each cell. Before the first step it counts the working items.
    pub cover: Vec<f64>,
    price_steps: Vec<f64>,
    anchors: Vec<f64>,
}

/// Where a run begins.
pub struct Start<'a> {
    pub corners: Corners,
    pub prices: &'a [f64],
    /// Of each item.
    pub shares: &'a [f64],
    pub reach: Reach,
    pub balance: f64,
}

impl Descent {
    /// `crowding` gives the rows that an item is in beside its cells'. They shorten its steps.
    pub fn new(items: &[Item], start: Start, crowding: &dyn Fn(Rect) -> f64) -> Self {
        let Start { corners, prices, shares, reach, balance } = start;
        let (mut sums, mut cover) = (vec![0.0; prices.len()], vec![0.0; prices.len()]);
        corners.sum_before(prices, &[], &mut sums);
        let margin = MARGIN * items.iter().map(|item| item.weight).sum::<f64>() / items.len() as f64;
        let mut working = Vec::new();
        for (index, (&Item { rect, weight }, &share)) in items.iter().zip(shares).enumerate() {
            let at = corners.of(rect);
            if share > 0.0 || weight + margin > sum_at(&sums, at) {
                let step = 1.0 / (balance * (rect.area() as f64 + crowding(rect)));
                working.push(Working { index, corners: at, weight, step, share: Iterate::at(share) });
                spread(&mut cover, at, 1.0);
            }
        }
        corners.accumulate(&mut cover);
        let price_steps = cover.iter().map(|&count| balance / (1.0 + count)).collect();
        let row_sums = prices.chunks(corners.stride).map(|row| row.iter().sum()).collect();
        Self { corners, working, reach, sums, row_sums, cover, price_steps, anchors: prices.to_vec() }
    }

    /// What a step costs.
    pub fn size(&self) -> usize {
        3 * (self.working.len() + self.cover.len())
    }

    /// The first part of a step. See [`Reach::step`].
    pub fn move_shares(&mut self, surcharge: f64, opening: Option<Opening>, pace: Pace) {
        let (sums, cover) = (&self.sums[..], &mut self.cover[..]);
        cover.fill(0.0);
        for Working { corners, weight, step, share, .. } in &mut self.working {
            share.move_to(larger(0.0, share.now + *step * (*weight - sum_at(sums, *corners))), pace);
            if share.reflected != 0.0 {
                spread(cover, *corners, share.reflected);
            }
        }
        self.corners.accumulate(cover);
        self.reach.step(&self.row_sums, surcharge, opening, pace);
    }

    /// The second part. The last leaves the prices in range. Items also pay `tolls` on some cells from now on.
    pub fn move_prices(&mut self, prices: &mut [f64], tolls: &[(u32, f64)], pace: Pace, is_last: bool) {
        let (stride, width) = (self.corners.stride, self.corners.stride - 1);
        for (row, reach) in self.reach.of_rows().enumerate() {
            let cells = row * stride..row * stride + width;
            let (prices, cover) = (&mut prices[cells.clone()], &self.cover[cells.clone()]);
            let (steps, anchors) = (&self.price_steps[cells.clone()], &self.anchors[cells]);
            for cell in 0..width {
                let latest = larger(0.0, prices[cell] + steps[cell] * (cover[cell] - reach.reflected));
                let reflected = 2.0 * latest - prices[cell];
                prices[cell] =
                    if is_last { latest } else { reflected + pace.pull * (anchors[cell] - reflected) };
            }
        }
        self.corners.sum_before(prices, tolls, &mut self.sums);
        let before = |row: usize| self.sums[row * stride + width];
        for row in 0..self.row_sums.len() - 1 {
            self.row_sums[row] = before(row + 1) - before(row);
        }
        tolls.iter().for_each(|&(cell, toll)| self.row_sums[cell as usize / stride] -= toll);
    }
}
