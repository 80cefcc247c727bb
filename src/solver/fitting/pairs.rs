//! The pass of [`across`](super::across) under the rules that tie a stope's two walls together.
//!
//! The greatest width narrows the near walls that suit a far one from a cone to an octahedron. The loss screen has
//! no such shape, so the near walls are tried from the best down until one passes.

use super::across::{Gaps, close, open, trace};
use super::planes::{Cone, NONE, PlaneShape};
use super::values::{Index, WallValues};
use crate::candidates::{FAR, NEAR};
use crate::order::larger;

/// Whether a stope between a near wall and a far one may be mined.
pub type Screen<'a> = &'a dyn Fn([Index; 2]) -> bool;

pub struct Pairs<'a> {
    values: &'a WallValues,
    gaps: Gaps,
    widest: usize,
    screen: Option<Screen<'a>>,
    shape: PlaneShape,
    /// `opened` for each wall, plane by plane.
    opened: Vec<f64>,
    /// The same for the first `ranked` planes, from the best down.
    ranking: Vec<(f64, Index)>,
    ranked: usize,
}

impl<'a> Pairs<'a> {
    pub fn new(values: &'a WallValues, gaps: Gaps, widest: usize, screen: Option<Screen<'a>>) -> Self {
        let shape = PlaneShape { rises: values.counts[1], turns: values.counts[2] };
        let opened = vec![NONE; values.counts[0] * shape.entries()];
        Self { values, gaps, widest, screen, shape, opened, ranking: Vec::new(), ranked: 0 }
    }

    /// The best filling that is worth more than `least`, which is not above zero.
    pub fn best(mut self, least: f64) -> Option<(f64, Vec<[Index; 2]>)> {
        let (values, shape, offsets) = (self.values, self.shape, self.values.counts[0]);
        let (mut closed, mut fresh) = (Cone::default(), vec![NONE; shape.entries()]);
        closed.reset(offsets, shape, self.gaps.stride);
        for offset in 0..offsets {
            close(&mut fresh, shape, &self.best_opened(offset), |turn| values.row(FAR, offset, turn));
            if self.screen.is_some() {
                // Only a stope that beats what has closed already needs its near wall found.
                closed.put(offset, &vec![NONE; shape.entries()]);
                self.screen_plane(offset, &mut fresh, closed.plane(offset), least);
            }
            closed.put(offset, &fresh);
            let before = offset.checked_sub(self.gaps.pillar).map(|far| closed.plane(far));
            let plane = &mut self.opened[offset * shape.entries()..][..shape.entries()];
            open(plane, shape, before, |turn| values.row(NEAR, offset, turn));
        }
        let (worth, last) = closed.best(offsets - 1);
        (worth > least).then(|| {
            self.rank(offsets);
            (worth, trace(&closed, last, self.gaps.pillar, |far| Some(self.near_wall(far, NONE)?.1)))
        })
    }

    /// For each wall of a plane, the best `opened` among the near walls whose widths to it are all in range. Each
    /// further tilt between them takes a stride off both ends of the range, so this works outward from the middle.
    fn best_opened(&self, offset: usize) -> Vec<f64> {
        let (shape, Gaps { narrowest, stride, .. }) = (self.shape, self.gaps);
        let (row, entries) = (shape.row(), shape.entries());
        let tilts = ((self.widest - narrowest) / (2 * stride)).min(shape.rises + shape.turns - 2);
        let [mut best, mut next] = [(); 2].map(|()| vec![NONE; entries + 2 * row]);
        let mut fresh = vec![NONE; entries];
        for tilt in (0..=tilts).rev() {
            let (least, most) = (narrowest + tilt * stride, self.widest - tilt * stride);
            let is_new = |width: &usize| tilt == tilts || *width < least + stride || *width + stride > most;
            for width in (least..=most.min(offset)).filter(is_new) {
                let plane = &self.opened[(offset - width) * entries..];
                fresh.iter_mut().zip(plane).for_each(|(best, &opened)| *best = larger(*best, opened));
            }
            if least <= offset {
                shape.spread(&mut next[row..], &fresh, &best[row..], &best);
                std::mem::swap(&mut best, &mut next);
            }
        }
        best[row..][..entries].to_vec()
    }

    /// Lowers `closing`, which ignores the screen, to what passes it, or to nothing if that is no better than `known`.
    fn screen_plane(&mut self, offset: usize, closing: &mut [f64], known: &[f64], least: f64) {
        for (at, (closing, &known)) in closing.iter_mut().zip(known).enumerate() {
            let (far, enough) =
                ([offset, at % self.shape.row(), at / self.shape.row()], larger(known, least));
            *closing = if *closing > enough {
                self.rank(offset + 1 - self.gaps.narrowest);
                let value = self.values.side(FAR)[self.values.at(far)];
                self.near_wall(far, enough - value).map_or(NONE, |(opened, _)| opened + value)
            } else {
                NONE
            };
        }
    }

    fn rank(&mut self, planes: usize) {
        let (row, entries) = (self.shape.row(), self.shape.entries());
        if planes > self.ranked {
            let walls = (self.ranked * entries..planes * entries).filter(|at| at % row < self.shape.rises);
            self.ranking
                .extend(walls.map(|at| (self.opened[at], [at / entries, at % row, at % entries / row])));
            self.ranking.sort_by(|a, b| b.0.total_cmp(&a.0));
            self.ranked = planes;
        }
    }

    /// The best near wall for a far one, among those whose `opened` is above `least`.
    fn near_wall(&self, far: Index, least: f64) -> Option<(f64, Index)> {
        let suits = |&(_, near): &(f64, Index)| {
            let splay = self.gaps.stride * (far[1].abs_diff(near[1]) + far[2].abs_diff(near[2]));
            near[0] + self.gaps.narrowest + splay <= far[0]
                && far[0] + splay <= near[0] + self.widest
                && self.screen.is_none_or(|screen| screen([near, far]))
        };
        self.ranking.iter().copied().take_while(|&(opened, _)| opened > least).find(suits)
    }
}
