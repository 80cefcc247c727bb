//! Summed-area tables over a level.

use super::{ACROSS, ALONG, Rect};
use std::ops::Range;

/// Sums over rectangles of a slab of cells, with several numbers for each cell.
pub struct Slab {
    window: Rect,
    channels: usize,
    layers: u32,
    cells: Vec<f64>,
    /// Entry `(a, b)` is the sum of the cells before `a` across strike and before `b` along it.
    sums: Vec<f64>,
}

impl Slab {
    pub fn new(window: Rect, channels: usize) -> Self {
        let corners = (window.extent(ACROSS) as usize + 1) * (window.extent(ALONG) as usize + 1);
        Self {
            window,
            channels,
            layers: 0,
            cells: vec![0.0; window.area() * channels],
            sums: vec![0.0; corners * channels],
        }
    }

    /// Makes the slab this many layers thick, if it is thinner. `add` adds the new layers to the numbers of all the
    /// window's cells.
    pub fn raise_to(&mut self, layers: u32, add: impl FnOnce(Range<u32>, &mut [f64])) {
        if layers > self.layers {
            add(std::mem::replace(&mut self.layers, layers)..layers, &mut self.cells);
            self.sum_up();
        }
    }

    /// The box around the cells whose numbers pass a test.
    pub fn around(&self, passes: impl Fn(&[f64]) -> bool) -> Option<Rect> {
        let low = self.window.low;
        let rows = self.cells.chunks_exact(self.window.extent(ACROSS) as usize * self.channels);
        let spans = (low[ALONG]..).zip(rows).filter_map(|(along, row)| {
            let cells = row.chunks_exact(self.channels);
            let (first, last) = (cells.clone().position(&passes)?, cells.clone().rposition(&passes)?);
            Some(Rect {
                low: [low[ACROSS] + first as u32, along],
                high: [low[ACROSS] + last as u32 + 1, along + 1],
            })
        });
        spans.reduce(Rect::union)
    }

    /// The part of the window within `reach` cells of a box.
    pub fn within_reach(&self, of: Rect, reach: [u32; 2]) -> Rect {
        let Rect { low, high } = self.window;
        Rect {
            low: [0, 1].map(|axis| of.low[axis].saturating_sub(reach[axis]).max(low[axis])),
            high: [0, 1].map(|axis| (of.high[axis] + reach[axis]).min(high[axis])),
        }
    }

    /// Two is the commonest count of channels, and a loop that knows it is several times as fast.
    #[inline(never)]
    fn sum_up(&mut self) {
        match self.channels {
            2 => self.sum_rows(&mut [0.0; 2]),
            channels => self.sum_rows(&mut vec![0.0; channels]),
        }
    }

    #[inline(always)]
    fn sum_rows(&mut self, running: &mut [f64]) {
        let (channels, width) = (running.len(), self.window.extent(ACROSS) as usize * running.len());
        for (along, cells) in self.cells.chunks_exact(width).enumerate() {
            let (before, after) = self.sums.split_at_mut((along + 1) * (width + channels));
            let previous = before[before.len() - width..].chunks_exact(channels);
            running.fill(0.0);
            for ((sum, previous), cell) in
                after[channels..].chunks_exact_mut(channels).zip(previous).zip(cells.chunks_exact(channels))
            {
                for (((sum, previous), running), cell) in
                    sum.iter_mut().zip(previous).zip(&mut *running).zip(cell)
                {
                    *running += cell;
                    *sum = previous + *running;
                }
            }
        }
    }

    #[inline(always)]
    pub fn total(&self, plan: Rect, out: &mut [f64]) {
        let stride = self.window.extent(ACROSS) as usize + 1;
        let corner = |across: u32, along: u32| {
            let index = (along - self.window.low[ALONG]) as usize * stride
                + (across - self.window.low[ACROSS]) as usize;
            &self.sums[index * self.channels..][..out.len()]
        };
        let (a, b) = (corner(plan.high[0], plan.high[1]), corner(plan.low[0], plan.high[1]));
        let (c, d) = (corner(plan.high[0], plan.low[1]), corner(plan.low[0], plan.low[1]));
        for (channel, out) in out.iter_mut().enumerate() {
            *out = (a[channel] - b[channel]) - (c[channel] - d[channel]);
        }
    }
}
