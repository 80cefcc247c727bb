//! Summed-area tables over a level.

use super::{ACROSS, ALONG, Rect};
use crate::lanes::Lanes;
use std::ops::Range;

/// Sums over rectangles of a slab of cells, with some pairs of numbers for each cell.
pub struct Slab {
    window: Rect,
    pairs: usize,
    layers: u32,
    cells: Vec<Lanes>,
    /// Entry `(a, b)` is the sum of the cells before `a` across strike and before `b` along it.
    sums: Vec<Lanes>,
}

impl Slab {
    pub fn new(window: Rect, pairs: usize) -> Self {
        let corners = (window.extent(ACROSS) as usize + 1) * (window.extent(ALONG) as usize + 1);
        Self {
            window,
            pairs,
            layers: 0,
            cells: vec![Lanes::ZERO; window.area() * pairs],
            sums: vec![Lanes::ZERO; corners * pairs],
        }
    }

    /// Makes the slab this many layers thick, if it is thinner. `add` adds the new layers to the numbers of all the
    /// window's cells.
    pub fn raise_to(&mut self, layers: u32, add: impl FnOnce(Range<u32>, &mut [Lanes])) {
        if layers > self.layers {
            add(std::mem::replace(&mut self.layers, layers)..layers, &mut self.cells);
            self.sum_up();
        }
    }

    /// The box around the cells that pass a test, where each has one pair.
    pub fn around(&self, passes: impl Fn(&Lanes) -> bool) -> Option<Rect> {
        let low = self.window.low;
        let rows = self.cells.chunks_exact(self.window.extent(ACROSS) as usize);
        let spans = (low[ALONG]..).zip(rows).filter_map(|(along, row)| {
            let (first, last) = (row.iter().position(&passes)?, row.iter().rposition(&passes)?);
            Some(Rect {
                low: [low[ACROSS] + first as u32, along],
                high: [low[ACROSS] + last as u32 + 1, along + 1],
            })
        });
        spans.reduce(Rect::union)
    }

    /// Lists the rectangles of one size that overlap `core` and whose totals pass a test, where each cell has one pair.
    pub fn list_passing(
        &self,
        core: Rect,
        size: [u32; 2],
        passes: impl Fn(&Lanes) -> bool,
        list: &mut Vec<Rect>,
    ) {
        let Rect { low, high } = self.window;
        let [acrosses, alongs] = [ACROSS, ALONG].map(|axis| {
            let first = (core.low[axis] + 1).saturating_sub(size[axis]).max(low[axis]);
            first..core.high[axis].min((high[axis] + 1).saturating_sub(size[axis]))
        });
        for along in alongs.filter(|_| !acrosses.is_empty()) {
            let corners = |across: u32, along: u32| &self.from([across, along])[..acrosses.len()];
            let (near, far) = (acrosses.start, acrosses.start + size[ACROSS]);
            let (a, b) = (corners(far, along + size[ALONG]), corners(near, along + size[ALONG]));
            let (c, d) = (corners(far, along), corners(near, along));
            for place in 0..acrosses.len() {
                if passes(&((a[place] - b[place]) - (c[place] - d[place]))) {
                    let across = near + place as u32;
                    list.push(Rect {
                        low: [across, along],
                        high: [across + size[ACROSS], along + size[ALONG]],
                    });
                }
            }
        }
    }

    /// One is the commonest count of pairs, and a loop that knows it is several times as fast.
    #[inline(never)]
    fn sum_up(&mut self) {
        match self.pairs {
            1 => self.sum_rows(&mut [Lanes::ZERO]),
            pairs => self.sum_rows(&mut vec![Lanes::ZERO; pairs]),
        }
    }

    #[inline(always)]
    fn sum_rows(&mut self, running: &mut [Lanes]) {
        let (pairs, width) = (running.len(), self.window.extent(ACROSS) as usize * running.len());
        for (along, cells) in self.cells.chunks_exact(width).enumerate() {
            let (before, after) = self.sums.split_at_mut((along + 1) * (width + pairs));
            let previous = before[before.len() - width..].chunks_exact(pairs);
            running.fill(Lanes::ZERO);
            for ((sum, previous), cell) in
                after[pairs..].chunks_exact_mut(pairs).zip(previous).zip(cells.chunks_exact(pairs))
            {
                for (((sum, previous), running), cell) in
                    sum.iter_mut().zip(previous).zip(&mut *running).zip(cell)
                {
                    *running += cell;
                    *sum = *previous + *running;
                }
            }
        }
    }

    /// The table from a corner's entry on.
    #[inline(always)]
    fn from(&self, corner: [u32; 2]) -> &[Lanes] {
        let [across, along] = [ACROSS, ALONG].map(|axis| (corner[axis] - self.window.low[axis]) as usize);
        &self.sums[(along * (self.window.extent(ACROSS) as usize + 1) + across) * self.pairs..]
    }

    /// Each pair's sum over a rectangle.
    #[inline(always)]
    pub fn totals(&self, plan: Rect) -> impl DoubleEndedIterator<Item = Lanes> {
        let corner = |across: u32, along: u32| &self.from([across, along])[..self.pairs];
        let (a, b) = (corner(plan.high[0], plan.high[1]), corner(plan.low[0], plan.high[1]));
        let (c, d) = (corner(plan.high[0], plan.low[1]), corner(plan.low[0], plan.low[1]));
        (0..self.pairs).map(move |pair| (a[pair] - b[pair]) - (c[pair] - d[pair]))
    }
}
