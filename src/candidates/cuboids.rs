//! One level's candidate cuboids.

use super::{Cuboid, Rect};
use std::ops::Range;

/// Candidates that differ only in height. They conflict with exactly the same others.
#[derive(Clone, Debug)]
pub struct Footprint {
    pub plan: Rect,
    /// Its candidates, from the lowest to the tallest.
    pub candidates: Range<u32>,
}

#[derive(Clone, Debug, Default)]
pub struct Cuboids {
    pub zone: usize,
    /// The layer that they stand on.
    pub floor: u32,
    /// Holds every footprint.
    pub around: Rect,
    /// Sorted by their low corner along strike, then across it, then by their high corner likewise.
    pub footprints: Vec<Footprint>,
    /// For each candidate, its footprint.
    pub footprint_of: Vec<u32>,
    pub heights: Vec<u32>,
    /// Parts I and IV of the objective, less its own crosscut.
    pub rewards: Vec<f64>,
    /// A row of `Detail::channels` for each candidate.
    pub(super) amounts: Vec<f64>,
    pub(super) channels: usize,
}

impl Cuboids {
    #[inline]
    pub fn amounts(&self, candidate: u32) -> &[f64] {
        &self.amounts[candidate as usize * self.channels..][..self.channels]
    }

    /// Each candidate's reward, less these prices of its amounts.
    pub fn rewards_after(&self, prices: &[f64]) -> Vec<f64> {
        let rows = self.rewards.iter().zip(self.amounts.chunks_exact(self.channels));
        let price = |row: &[f64]| row.iter().zip(prices).map(|(amount, price)| amount * price).sum::<f64>();
        match self.channels {
            // Most candidates have only their tonnes, and a loop that knows it is several times as fast.
            1 => self
                .rewards
                .iter()
                .zip(&self.amounts)
                .map(|(reward, tonnes)| reward - tonnes * prices[0])
                .collect(),
            _ => rows.map(|(reward, row)| reward - price(row)).collect(),
        }
    }

    #[inline]
    pub fn plan(&self, candidate: u32) -> Rect {
        self.footprints[self.footprint_of[candidate as usize] as usize].plan
    }

    pub fn stope(&self, candidate: u32) -> Cuboid {
        let height = self.heights[candidate as usize];
        Cuboid { zone: self.zone, floor: self.floor, height, plan: self.plan(candidate) }
    }

    /// The order of [`Cuboids::footprints`].
    #[inline]
    pub fn order(plan: Rect) -> [u32; 4] {
        [plan.low[1], plan.low[0], plan.high[1], plan.high[0]]
    }
}
