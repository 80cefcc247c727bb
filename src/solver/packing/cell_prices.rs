//! Prices on a level's cells such that no item is worth more than the cells it covers.
//!
//! Their sum then bounds every packing. The lowest such prices are the dual of the linear programme
//! `max w.x` subject to `x >= 0` and a cover of at most one on each cell. They are approached by the
//! primal-dual hybrid gradient method, with reflection and Halpern's anchor, on summed-area tables.
//! The bound never rests on convergence: a last pass raises prices until every item is covered.

use super::Item;
use super::cell_sums::{CellSums, Corners, sum_at};
use crate::candidates::{Cuboids, Rect};
use crate::order::larger;
use serde::{Deserialize, Serialize};

/// The working items are chosen anew this many times at most, but not before they have had this many steps.
const RESTARTS: usize = 4;
const SHORTEST_RUN: usize = 24;
/// An item works if it falls short of its cells' prices by less than this share of the mean weight.
const MARGIN: f64 = 0.05;
/// Prices move this many mean densities for each unit that shares move. Two to four do about as well.
const BALANCE: f64 = 3.0;
/// The densest item's density overprices a cell, by about this much.
const START_SHARE: f64 = 0.9;

/// Where the method stopped on a level, from which it goes on when the level's weights have changed.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct WarmStart {
    prices: Vec<([u32; 2], f64)>,
    /// In the items' order.
    shares: Vec<(Rect, f64)>,
}

impl WarmStart {
    /// Whether the level has ever been too wide for the exact sweep.
    pub fn is_wide(&self) -> bool {
        !self.prices.is_empty()
    }
}

pub fn improve(items: &[Item], warm: WarmStart, steps: usize) -> (CellSums, WarmStart) {
    let window =
        items.iter().map(|item| item.rect).reduce(Rect::union).unwrap_or(Rect { low: [0; 2], high: [0; 2] });
    let corners = Corners::new(window);
    let mut prices = vec![0.0; corners.count()];
    let mut shares = vec![0.0; items.len()];
    for &(cell, price) in warm.prices.iter().filter(|(cell, _)| window.covers(*cell)) {
        prices[corners.index(cell)] = price;
    }
    for (rect, share) in warm.shares {
        if let Ok(index) = items.binary_search_by_key(&Cuboids::order(rect), |item| Cuboids::order(item.rect))
        {
            shares[index] = share;
        }
    }
    if warm.prices.is_empty() {
        start_from_density(items, corners, &mut prices);
    }

    let restart = SHORTEST_RUN.max(steps / RESTARTS);
    for _ in 0..steps.div_ceil(restart) {
        descend(items, corners, &mut prices, &mut shares, restart);
    }

    let priced = prices.iter().enumerate().filter(|(_, price)| **price > 0.0);
    let warm = WarmStart {
        prices: priced.map(|(index, &price)| (corners.cell(index), price)).collect(),
        shares: items
            .iter()
            .zip(shares)
            .filter(|(_, share)| *share > 0.0)
            .map(|(item, x)| (item.rect, x))
            .collect(),
    };
    cover_every_item(items, corners, &mut prices);
    (CellSums::new(corners, &prices), warm)
}

fn density(item: &Item) -> f64 {
    item.weight / item.rect.area() as f64
}

fn start_from_density(items: &[Item], corners: Corners, prices: &mut [f64]) {
    for item in items {
        let price = START_SHARE * density(item);
        for cell in item.rect.cells() {
            let index = corners.index(cell);
            prices[index] = larger(prices[index], price);
        }
    }
}

/// An item that takes part in a run of steps.
struct Working {
    index: usize,
    corners: [u32; 4],
    weight: f64,
    step: f64,
    anchor: f64,
    share: f64,
    latest: f64,
}

#[inline]
fn spread(cover: &mut [f64], [a, b, c, d]: [u32; 4], share: f64) {
    cover[a as usize] += share;
    cover[b as usize] += share;
    cover[c as usize] -= share;
    cover[d as usize] -= share;
}

/// One run of steps. Items far from paying for their cells sit it out, which allows longer steps.
fn descend(items: &[Item], corners: Corners, prices: &mut [f64], shares: &mut [f64], steps: usize) {
    let mut sums = vec![0.0; prices.len()];
    let mut cover = vec![0.0; prices.len()];
    corners.sum_before(prices, &mut sums);
    let balance = BALANCE * items.iter().map(density).sum::<f64>() / items.len() as f64;
    let margin = MARGIN * items.iter().map(|item| item.weight).sum::<f64>() / items.len() as f64;
    let mut working = Vec::new();
    for (index, (item, &share)) in items.iter().zip(shares.iter()).enumerate() {
        let at = corners.of(item.rect);
        if share > 0.0 || item.weight + margin > sum_at(&sums, at) {
            let step = 1.0 / (balance * item.rect.area() as f64);
            working.push(Working {
                index,
                corners: at,
                weight: item.weight,
                step,
                anchor: share,
                share,
                latest: share,
            });
            spread(&mut cover, at, 1.0);
        }
    }
    corners.accumulate(&mut cover);
    let price_steps: Vec<f64> = cover.iter().map(|&count| balance / larger(1.0, count)).collect();
    let anchors = prices.to_vec();

    for step in 1..=steps {
        let pull = 1.0 / (step + 1) as f64;
        cover.fill(0.0);
        for item in &mut working {
            item.latest = larger(0.0, item.share + item.step * (item.weight - sum_at(&sums, item.corners)));
            let reflected = 2.0 * item.latest - item.share;
            item.share = reflected + pull * (item.anchor - reflected);
            if reflected != 0.0 {
                spread(&mut cover, item.corners, reflected);
            }
        }
        corners.accumulate(&mut cover);
        let last = step == steps;
        for (((price, cover), price_step), anchor) in
            prices.iter_mut().zip(&cover).zip(&price_steps).zip(&anchors)
        {
            let moved = *price + price_step * (cover - 1.0);
            let latest = larger(0.0, moved);
            let reflected = 2.0 * latest - *price;
            *price = if last { latest } else { reflected + pull * (anchor - reflected) };
        }
        corners.sum_before(prices, &mut sums);
    }
    for item in working {
        shares[item.index] = item.latest;
    }
}

/// Raises prices, the worst shortfall first, each on the cell that the most other shortfalls share.
fn cover_every_item(items: &[Item], corners: Corners, prices: &mut [f64]) {
    let sums = CellSums::new(corners, prices);
    let shortfalls = items.iter().map(|item| (item.weight - sums.sum(item.rect), item));
    let mut short: Vec<(f64, &Item)> = shortfalls.filter(|(shortfall, _)| *shortfall > 0.0).collect();
    short.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut wanted = vec![0.0; prices.len()];
    short.iter().for_each(|(shortfall, item)| spread(&mut wanted, corners.of(item.rect), *shortfall));
    corners.accumulate(&mut wanted);
    for (_, item) in short {
        let cells = || item.rect.cells().map(|cell| corners.index(cell));
        let shortfall = item.weight - cells().map(|index| prices[index]).sum::<f64>();
        if shortfall > 0.0
            && let Some(index) = cells().max_by(|&a, &b| wanted[a].total_cmp(&wanted[b]))
        {
            prices[index] += shortfall;
        }
    }
}
