//! The pass of [`across`](super::across) under the rules that tie a stope's two walls together.
//!
//! The greatest width narrows the near walls that suit a far one from a cone to an octahedron. Gates have no such
//! shape: a [`Sieve`] bounds them, and to be exact the near walls are tried from the best down until one passes.

use super::across::{Gaps, Pass, close, open, trace};
use super::gates::GateSet;
use super::planes::{Cone, NONE, PlaneShape};
use super::sieve::Sieve;
use super::values::{Index, WallValues};
use crate::candidates::{FAR, NEAR, Pose};
use crate::order::larger;

/// The share of a sum by which rounding can move it, and far more.
const TRACE: f64 = 1e-9;

/// What a stope must keep to, beyond the least width and the pillar.
#[derive(Clone, Copy)]
pub struct Ties<'a> {
    /// In offsets.
    pub widest: usize,
    pub gates: &'a [GateSet],
    pub banned: &'a [[Pose; 2]],
}

pub struct Pairs<'a> {
    values: &'a WallValues,
    gaps: Gaps,
    ties: Ties<'a>,
    shape: PlaneShape,
    /// `opened` for each wall, plane by plane.
    opened: Vec<f64>,
    /// The same for the first `ranked` planes, from the best down.
    ranking: Vec<(f64, Index)>,
    ranked: usize,
}

impl<'a> Pairs<'a> {
    pub fn new(values: &'a WallValues, gaps: Gaps, ties: Ties<'a>) -> Self {
        let shape = PlaneShape { rises: values.counts[1], turns: values.counts[2] };
        let opened = vec![NONE; values.counts[0] * shape.entries()];
        Self { values, gaps, ties, shape, opened, ranking: Vec::new(), ranked: 0 }
    }

    /// A bound on every filling, and a filling. With no gates or bans, that is the best and the bound is its worth.
    pub fn bound(self) -> Option<(f64, Vec<[Index; 2]>)> {
        let least = self.values.forbidden;
        self.pass(least, None)
    }

    /// The best filling that is worth more than `least`.
    pub fn best(self, least: f64) -> Option<(f64, Vec<[Index; 2]>)> {
        let (least, tails) = (larger(least, self.values.forbidden), self.tails());
        self.pass(least, Some(&tails))
    }

    /// For each offset, the most that stopes can add to one that closes there.
    fn tails(&self) -> Vec<f64> {
        let (mirrored, mut pass, offsets) = (self.values.mirrored(), Pass::default(), self.values.counts[0]);
        pass.run(mirrored.counts, self.gaps, |side, offset, turn| mirrored.row(side, offset, turn));
        let tail = |offset: usize| {
            (offsets - 1 - offset).checked_sub(self.gaps.pillar).map(|last| pass.best_by(last))
        };
        (0..offsets).map(|offset| larger(tail(offset).unwrap_or(0.0), 0.0)).collect()
    }

    /// It tries pairs if it is given the [`Pairs::tails`].
    fn pass(mut self, least: f64, tails: Option<&[f64]>) -> Option<(f64, Vec<[Index; 2]>)> {
        let (values, shape, offsets) = (self.values, self.shape, self.values.counts[0]);
        let mut sieves: Vec<Sieve> =
            self.ties.gates.iter().map(|set| Sieve::new(set, offsets, shape, self.gaps)).collect();
        let (mut closed, mut fresh, nothing) =
            (Cone::default(), vec![NONE; shape.entries()], vec![NONE; shape.entries()]);
        closed.reset(offsets, shape, self.gaps.strides);
        for offset in 0..offsets {
            close(&mut fresh, shape, &self.best_opened(offset), |turn| values.row(FAR, offset, turn));
            sieves.iter_mut().for_each(|sieve| sieve.lower(offset, &mut fresh, values));
            if let Some(tails) = tails {
                closed.put(offset, &nothing);
                self.try_pairs(
                    offset,
                    &mut fresh,
                    closed.plane(offset),
                    larger(least - tails[offset], least.min(0.0)),
                );
            }
            closed.put(offset, &fresh);
            let before = offset.checked_sub(self.gaps.pillar).map(|far| closed.plane(far));
            let plane = &mut self.opened[offset * shape.entries()..][..shape.entries()];
            open(plane, shape, before, |turn| values.row(NEAR, offset, turn));
            sieves.iter_mut().for_each(|sieve| sieve.open(offset, plane));
        }
        let (worth, last) = closed.best(offsets - 1);
        (worth > least).then(|| (worth, trace(&closed, last, self.gaps.pillar, |far| self.near_wall(far))))
    }

    /// For each wall of a plane, the best `opened` among the near walls whose widths to it are all in range. Each
    /// offset of splay between them takes one off both ends of the range, so this works outward from the middle.
    fn best_opened(&self, offset: usize) -> Vec<f64> {
        let (shape, widest, Gaps { narrowest, strides, .. }) = (self.shape, self.ties.widest, self.gaps);
        let (row, entries) = (shape.row(), shape.entries());
        let Some(spare) = offset.checked_sub(narrowest) else { return vec![NONE; entries] };
        let most_splay = strides[0] * (shape.rises - 1) + strides[1] * (shape.turns - 1);
        let splays = ((widest - narrowest) / 2).min(most_splay).min(spare);
        // The results for the last few splays, the latest first, and room for the next.
        let mut earlier = vec![vec![NONE; entries + 2 * row]; strides[0].max(strides[1])];
        let (mut next, mut fresh) = (earlier[0].clone(), vec![NONE; entries]);
        for splay in (0..=splays).rev() {
            let (least, most) = (narrowest + splay, widest - splay);
            let apart = if splay == splays { 1 } else { most - least };
            for width in (least..most.min(offset) + 1).step_by(apart) {
                let plane = &self.opened[(offset - width) * entries..];
                fresh.iter_mut().zip(plane).for_each(|(best, &opened)| *best = larger(*best, opened));
            }
            shape.spread(&mut next[row..], &fresh, &fresh, strides.map(|stride| &earlier[stride - 1][..]));
            earlier.rotate_right(1);
            std::mem::swap(&mut earlier[0], &mut next);
        }
        earlier[0][row..][..entries].to_vec()
    }

    /// Lowers the bounds in `closing` to the truth, or to nothing if that is no better than `known` or `least`.
    fn try_pairs(&mut self, offset: usize, closing: &mut [f64], known: &[f64], least: f64) {
        for (at, (closing, &known)) in closing.iter_mut().zip(known).enumerate() {
            let (far, enough) =
                ([offset, at % self.shape.row(), at / self.shape.row()], larger(known, least));
            *closing = if *closing > enough {
                self.rank(offset + 1 - self.gaps.narrowest);
                let value = self.values.side(FAR)[self.values.at(far)];
                // Rounding aside, a near wall that would beat the bound cannot pass.
                let most = *closing - value + TRACE * (closing.abs() + value.abs());
                let ranking = &self.ranking[self.ranking.partition_point(|&(opened, _)| opened > most)..];
                let mut hopeful = ranking.iter().take_while(|&&(opened, _)| opened + value > enough);
                hopeful.find(|&&(_, near)| self.suits(near, far)).map_or(NONE, |(opened, _)| opened + value)
            } else {
                NONE
            };
        }
    }

    fn walls(&self, planes: std::ops::Range<usize>) -> impl Iterator<Item = (f64, Index)> {
        let shape = self.shape;
        let rows = planes.flat_map(move |offset| (0..shape.turns).map(move |turn| (offset, turn)));
        rows.flat_map(move |(offset, turn)| {
            let row = &self.opened[offset * shape.entries() + turn * shape.row()..][..shape.rises];
            row.iter().enumerate().map(move |(rise, &opened)| (opened, [offset, rise, turn]))
        })
    }

    fn rank(&mut self, planes: usize) {
        if planes > self.ranked {
            let mut new: Vec<(f64, Index)> = self.walls(self.ranked..planes).collect();
            new.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            self.ranking.append(&mut new);
            self.ranking.sort_by(|a, b| b.0.total_cmp(&a.0));
            self.ranked = planes;
        }
    }

    #[inline]
    fn suits(&self, near: Index, far: Index) -> bool {
        let splay =
            self.gaps.strides[0] * far[1].abs_diff(near[1]) + self.gaps.strides[1] * far[2].abs_diff(near[2]);
        near[0] + self.gaps.narrowest + splay <= far[0]
            && far[0] + splay <= near[0] + self.ties.widest
            && self.ties.gates.iter().all(|set| set.admits([near, far]))
            && (self.ties.banned.is_empty()
                || !self.ties.banned.contains(&[near, far].map(|wall| self.values.pose(wall))))
    }

    /// The best near wall for a far one.
    fn near_wall(&self, far: Index) -> Option<Index> {
        let mut best = (NONE, None);
        self.walls(far[0].saturating_sub(self.ties.widest)..far[0] + 1 - self.gaps.narrowest).for_each(
            |(opened, near)| {
                if opened > best.0 && self.suits(near, far) {
                    best = (opened, Some(near));
                }
            },
        );
        best.1
    }
}
