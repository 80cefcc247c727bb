//! Prices on a level's cells such that no item is worth more than the cells it covers.
//!
//! Their sum then bounds every packing. The lowest such prices are the dual of the linear programme that
//! [`Descent`] approaches. The bound never rests on convergence: a last pass raises prices until every item is covered.

use super::cell_sums::{CellSums, Corners, spread};
use super::descent::{Descent, Start, balance};
use super::iterate::Pace;
use super::reach::Reach;
use super::{Drift, Item};
use crate::candidates::{ACROSS, ALONG, Cuboids, Rect};
use crate::order::larger;
use crate::solver::monitor::{Halt, Monitor};

/// The working items are chosen anew this many times at most, but not before they have had this many steps.
const RESTARTS: usize = 4;
const SHORTEST_RUN: usize = 24;
/// The densest item's density overprices a cell, by about this much.
const START_SHARE: f64 = 0.9;
/// A share below this is only the method's unrest.
const FAINT_SHARE: f64 = 0.02;
/// Earlier prices are scaled to the new weights, unless those differ by more than this factor.
const MOST_RESCALING: f64 = 3.0;
/// The cells of an item with more than this many are never visited one by one, which vast pillars would make endless.
const MOST_CELLS_VISITED: usize = 256;

/// Where the method stopped on a level, from which it goes on when the level's weights have changed.
#[derive(Clone, Debug, Default)]
pub struct WarmStart {
    prices: Vec<([u32; 2], f64)>,
    /// In the items' order.
    shares: Vec<(Rect, f64)>,
    /// What those shares weighed. Nothing if the prices were found for the very weights that come next.
    weight: Option<f64>,
    /// Of each row that was not reached in full.
    reach: Vec<(u32, f64)>,
    /// Whether strips have planned the level, which takes no prices.
    pub(super) has_strips: bool,
}

impl WarmStart {
    /// Prices for the next job's weights, which need no more steps.
    pub fn settled(corners: Corners, prices: &[f64], shares: Vec<(Rect, f64)>) -> Self {
        let priced = prices.iter().enumerate().filter(|(_, price)| **price > 0.0);
        let prices = priced.map(|(index, &price)| (corners.cell(index), price)).collect();
        Self { prices, shares, ..Self::default() }
    }

    /// Whether the level has ever been too wide for the exact sweep.
    pub fn is_wide(&self) -> bool {
        self.has_strips || self.has_prices()
    }

    fn has_prices(&self) -> bool {
        !self.prices.is_empty() || !self.shares.is_empty()
    }

    /// Those of `items` that the programme's solution takes a part of.
    pub fn support(&self, items: &[Item]) -> Vec<u32> {
        let taken = self.shares.iter().filter(|(_, share)| *share > FAINT_SHARE);
        taken.filter_map(|&(rect, _)| Some(find(items, rect)? as u32)).collect()
    }
}

pub async fn improve(
    items: &[Item],
    window: Rect,
    drift: &Drift,
    warm: &mut WarmStart,
    steps: usize,
    monitor: &mut Monitor<'_>,
) -> Result<CellSums, Halt> {
    let corners = Corners::new(window);
    let mut prices = vec![0.0; corners.count()];
    if items.is_empty() {
        return Ok(CellSums::new(corners, &prices));
    }
    let mut shares = vec![0.0; items.len()];
    for &(rect, share) in &warm.shares {
        if let Some(index) = find(items, rect) {
            shares[index] += share;
        }
    }
    let rows = window.low[ALONG]..window.high[ALONG];
    let mut reached = vec![1.0; rows.len()];
    let weight =
        |shares: &[f64]| items.iter().zip(shares).map(|(item, share)| item.weight * share).sum::<f64>();
    let is_settled = warm.has_prices() && warm.weight.is_none();
    let scale = warm.weight.map_or(1.0, |before| weight(&shares) / before);
    if warm.has_prices() && (1.0 / MOST_RESCALING..MOST_RESCALING).contains(&scale) {
        for &(cell, price) in warm.prices.iter().filter(|(cell, _)| window.covers(*cell)) {
            prices[corners.index(cell)] = scale * price;
        }
        for &(row, share) in warm.reach.iter().filter(|(row, _)| rows.contains(row)) {
            reached[(row - rows.start) as usize] = share;
        }
    } else {
        shares.fill(0.0);
        start_from_density(items, corners, &mut prices);
    }

    let restart = SHORTEST_RUN.max(steps / RESTARTS);
    for _ in (0..steps.div_ceil(restart)).take_while(|_| !is_settled) {
        let (reach, balance) = (Reach::new(window, drift, &reached, 1.0), balance(items.iter()));
        let mut descent =
            Descent::new(items, Start { corners, prices: &prices, shares: &shares, reach, balance }, &|_| {
                0.0
            });
        for step in 1..=restart {
            let pace = Pace::new(balance, step);
            descent.move_shares(0.0, None, pace);
            descent.move_prices(&mut prices, &[], pace, step == restart);
            monitor.pace(descent.size()).await?;
        }
        descent.working.iter().for_each(|item| shares[item.index] = item.share.latest);
        reached = descent.reach.of_rows().map(|row| row.latest).collect();
    }

    let taken = items.iter().zip(&shares).filter(|(_, share)| **share > 0.0);
    *warm = WarmStart {
        weight: Some(weight(&shares)),
        reach: rows.zip(reached).filter(|(_, share)| *share < 1.0).collect(),
        ..WarmStart::settled(corners, &prices, taken.map(|(item, &share)| (item.rect, share)).collect())
    };
    cover_every_item(items, corners, &mut prices);
    Ok(CellSums::new(corners, &prices))
}

fn find(items: &[Item], rect: Rect) -> Option<usize> {
    items.binary_search_by_key(&Cuboids::order(rect), |item| Cuboids::order(item.rect)).ok()
}

pub fn start_from_density(items: &[Item], corners: Corners, prices: &mut [f64]) {
    cover_vast_items(items, corners, prices);
    for item in items.iter().filter(|item| !is_vast(item)) {
        let price = START_SHARE * item.density();
        for cell in item.rect.cells() {
            let index = corners.index(cell);
            prices[index] = larger(prices[index], price);
        }
    }
}

fn is_vast(item: &Item) -> bool {
    item.rect.area() > MOST_CELLS_VISITED
}

/// Each vast item holds a cell of a lattice as fine as the smallest of them, and is covered there.
fn cover_vast_items(items: &[Item], corners: Corners, prices: &mut [f64]) {
    let vast = || items.iter().filter(|item| is_vast(item));
    let least = |axis: usize| vast().map(|item| item.rect.extent(axis)).min();
    let (Some(across), Some(along)) = (least(ACROSS), least(ALONG)) else { return };
    let (spacing, from) = ([across, along], corners.window.low);
    let (sums, before) = (CellSums::new(corners, prices), prices.to_vec());
    for item in vast() {
        let stride = |axis: usize| (item.rect.low[axis] - from[axis]) / spacing[axis] + 1;
        let index = corners.index([ACROSS, ALONG].map(|axis| from[axis] + stride(axis) * spacing[axis] - 1));
        prices[index] = larger(prices[index], before[index] + item.weight - sums.sum(item.rect));
    }
}

/// Raises prices, the worst shortfall first, each on the cell that the most other shortfalls share.
fn cover_every_item(items: &[Item], corners: Corners, prices: &mut [f64]) {
    cover_vast_items(items, corners, prices);
    let sums = CellSums::new(corners, prices);
    let shortfalls =
        items.iter().filter(|item| !is_vast(item)).map(|item| (item.weight - sums.sum(item.rect), item));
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
