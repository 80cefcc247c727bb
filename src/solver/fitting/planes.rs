//! A number for every wall of a panel, laid out so that the best among neighbouring tilts is one plain loop.
//!
//! A *plane* holds the walls of one offset, in a row for each turn. An entry of minus infinity ends each row, and
//! a row of them ends each plane, so that no wall is taken for the neighbour of one on the other side.

use super::values::Index;
use crate::order::larger;

pub const NONE: f64 = f64::NEG_INFINITY;

#[derive(Clone, Copy, Default)]
pub struct PlaneShape {
    pub rises: usize,
    pub turns: usize,
}

impl PlaneShape {
    #[inline]
    pub fn row(self) -> usize {
        self.rises + 1
    }

    /// A plane's entries, but for its last row.
    #[inline]
    pub fn entries(self) -> usize {
        self.row() * self.turns
    }

    /// Sets each entry to the best of `fresh`, `straight`, its two neighbours by rise in the first of `around`, and
    /// its two by turn in the second. Those have a row before the plane and one after it.
    #[inline]
    pub fn spread(self, out: &mut [f64], fresh: &[f64], straight: &[f64], around: [&[f64]; 2]) {
        let (row, count) = (self.row(), self.entries());
        let (out, fresh, straight) = (&mut out[..count], &fresh[..count], &straight[..count]);
        let (a, b) = (&around[0][row - 1..][..count], &around[0][row + 1..][..count]);
        let (c, d) = (&around[1][..count], &around[1][2 * row..][..count]);
        for at in 0..count {
            out[at] =
                larger(larger(larger(fresh[at], straight[at]), larger(a[at], b[at])), larger(c[at], d[at]));
        }
        out[self.rises..].iter_mut().step_by(row).for_each(|end| *end = NONE);
    }
}

/// For each wall, the best of what was put in at any wall that lies on its near side at all four corners.
///
/// A change of one rise or turn moves a corner by its stride, so those walls are a cone.
#[derive(Default)]
pub struct Cone {
    shape: PlaneShape,
    strides: [usize; 2],
    /// The planes, after enough empty ones for the first to look back on.
    entries: Vec<f64>,
}

impl Cone {
    pub fn reset(&mut self, offsets: usize, shape: PlaneShape, strides: [usize; 2]) {
        (self.shape, self.strides) = (shape, strides);
        let (lead, needed) = (self.start(0), self.start(offsets));
        self.entries.resize(needed.max(self.entries.len()), NONE);
        self.entries[..lead].fill(NONE);
    }

    #[inline]
    fn size(&self) -> usize {
        self.shape.entries() + self.shape.row()
    }

    #[inline]
    fn start(&self, offset: usize) -> usize {
        self.shape.row() + (self.strides[0].max(self.strides[1]) + offset) * self.size()
    }

    #[inline]
    pub fn plane(&self, offset: usize) -> &[f64] {
        &self.entries[self.start(offset)..][..self.shape.entries()]
    }

    #[inline]
    pub fn get(&self, [offset, rise, turn]: Index) -> f64 {
        self.plane(offset)[turn * self.shape.row() + rise]
    }

    /// Puts in the next plane. Offsets come in order.
    #[inline]
    pub fn put(&mut self, offset: usize, fresh: &[f64]) {
        let (start, size, shape) = (self.start(offset), self.size(), self.shape);
        let (earlier, out) = self.entries.split_at_mut(start);
        shape.spread(
            out,
            fresh,
            &earlier[start - size..],
            self.strides.map(|stride| &earlier[start - stride * size - shape.row()..]),
        );
        out[shape.entries()..size].fill(NONE);
    }

    /// The best entry of a plane.
    pub fn best(&self, offset: usize) -> (f64, Index) {
        let entries = self.plane(offset).iter().copied().enumerate();
        let (at, value) = entries.fold((0, NONE), |best, next| if next.1 > best.1 { next } else { best });
        (value, [offset, at % self.shape.row(), at / self.shape.row()])
    }

    /// The wall at which a finite entry was put in.
    pub fn origin(&self, [offset, rise, turn]: Index) -> Index {
        let (row, size) = (self.shape.row(), self.size());
        let mut at = self.start(offset) + turn * row + rise;
        loop {
            let [by_rise, by_turn] = self.strides.map(|stride| at - stride * size);
            let earlier = [at - size, by_rise - 1, by_rise + 1, by_turn - row, by_turn + row];
            match earlier.into_iter().find(|&earlier| self.entries[earlier] == self.entries[at]) {
                Some(earlier) => at = earlier,
                None => break,
            }
        }
        let (offset, within) = ((at - self.start(0)) / size, (at - self.start(0)) % size);
        [offset, within % row, within / row]
    }
}
