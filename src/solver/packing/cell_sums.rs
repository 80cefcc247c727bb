//! Sums of cell prices over rectangles.

use crate::candidates::{ACROSS, ALONG, Rect};

/// The corners of a window's cells, numbered across strike first.
#[derive(Clone, Copy)]
pub struct Corners {
    pub window: Rect,
    pub stride: usize,
}

impl Corners {
    pub fn new(window: Rect) -> Self {
        Self { window, stride: window.extent(ACROSS) as usize + 1 }
    }

    pub fn count(&self) -> usize {
        self.stride * (self.window.extent(ALONG) as usize + 1)
    }

    /// A cell has the number of its low corner.
    #[inline]
    pub fn index(&self, [across, along]: [u32; 2]) -> usize {
        (along - self.window.low[ALONG]) as usize * self.stride + (across - self.window.low[ACROSS]) as usize
    }

    pub fn cell(&self, index: usize) -> [u32; 2] {
        [
            self.window.low[ACROSS] + (index % self.stride) as u32,
            self.window.low[ALONG] + (index / self.stride) as u32,
        ]
    }

    /// The two corners that count for a rectangle's sum, then the two that count against it.
    #[inline]
    pub fn of(&self, Rect { low, high }: Rect) -> [u32; 4] {
        [low, high, [low[0], high[1]], [high[0], low[1]]].map(|corner| self.index(corner) as u32)
    }

    /// Replaces each entry by the sum of those at or before it on both axes.
    pub fn accumulate(&self, values: &mut [f64]) {
        for row in values.chunks_exact_mut(self.stride) {
            let mut running = 0.0;
            for value in row {
                running += *value;
                *value = running;
            }
        }
        for row in 1..values.len() / self.stride {
            let (before, after) = values.split_at_mut(row * self.stride);
            let previous = &before[before.len() - self.stride..];
            after.iter_mut().zip(previous).for_each(|(value, previous)| *value += previous);
        }
    }

    /// Gives each corner the sum of the cells before it, with `extras` added to some. The last row and column of
    /// `cells` are zero.
    pub fn sum_before(&self, cells: &[f64], extras: &[(u32, f64)], sums: &mut [f64]) {
        let shift = self.stride + 1;
        sums[..shift].fill(0.0);
        sums[shift..].copy_from_slice(&cells[..cells.len() - shift]);
        extras.iter().for_each(|&(cell, extra)| sums[cell as usize + shift] += extra);
        self.accumulate(sums);
    }
}

#[inline]
pub fn sum_at(sums: &[f64], [a, b, c, d]: [u32; 4]) -> f64 {
    (sums[a as usize] + sums[b as usize]) - (sums[c as usize] + sums[d as usize])
}

/// Adds `share` to a rectangle's cells, in a table that is yet to be accumulated.
#[inline]
pub fn spread(cover: &mut [f64], [a, b, c, d]: [u32; 4], share: f64) {
    cover[a as usize] += share;
    cover[b as usize] += share;
    cover[c as usize] -= share;
    cover[d as usize] -= share;
}

pub struct CellSums {
    pub corners: Corners,
    sums: Vec<f64>,
}

impl CellSums {
    pub fn new(corners: Corners, cells: &[f64]) -> Self {
        let mut sums = vec![0.0; cells.len()];
        corners.sum_before(cells, &[], &mut sums);
        Self { corners, sums }
    }

    /// Nothing if no cell that is given a price lies in the window.
    pub fn of_some(window: Rect, prices: impl Iterator<Item = ([u32; 2], f64)>) -> Option<Self> {
        let (corners, mut cells) = (Corners::new(window), Vec::new());
        for (cell, price) in prices.filter(|(cell, _)| window.covers(*cell)) {
            cells.resize(corners.count(), 0.0);
            cells[corners.index(cell)] += price;
        }
        (!cells.is_empty()).then(|| Self::new(corners, &cells))
    }

    #[inline]
    pub fn sum(&self, rect: Rect) -> f64 {
        sum_at(&self.sums, self.corners.of(rect))
    }
}
