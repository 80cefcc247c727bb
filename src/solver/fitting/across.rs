//! A panel's best filling, by one pass across strike.
//!
//! With `f` and `n` a wall's value as a far and a near wall, and `<` meaning "by at least so many steps at all four
//! corners", the best fillings that close at a wall, and that open another stope at it, are
//!
//! ```text
//! closed(w) = f(w) + max { opened(v) : v < w by the least width }
//! opened(w) = max(0, max { closed(v) : v < w by the pillar }) - n(w)
//! ```
//!
//! This pass knows no greatest width and no loss screen, so it is exact only if its filling happens to keep them.

use super::planes::{Cone, NONE, PlaneShape};
use super::values::Index;
use crate::candidates::{FAR, NEAR};
use crate::order::larger;

/// In offsets.
#[derive(Clone, Copy)]
pub struct Gaps {
    /// At least one.
    pub narrowest: usize,
    pub pillar: usize,
    /// What one rise moves a corner by, and one turn.
    pub strides: [usize; 2],
}

/// It keeps its memory from one panel to the next.
#[derive(Default)]
pub struct Pass {
    opened: Cone,
    closed: Cone,
    fresh: Vec<f64>,
}

/// Sets `out` to `opened` for one plane, where `closed` is known up to it.
#[inline]
pub fn open<'a>(
    out: &mut [f64],
    shape: PlaneShape,
    closed: Option<&[f64]>,
    near: impl Fn(usize) -> &'a [f64],
) {
    for (turn, row) in out.chunks_exact_mut(shape.row()).enumerate() {
        let walls = row[..shape.rises].iter_mut().zip(near(turn));
        match closed {
            Some(closed) => walls
                .zip(&closed[turn * shape.row()..])
                .for_each(|((out, near), closed)| *out = larger(*closed, 0.0) - near),
            None => walls.for_each(|(out, near)| *out = -near),
        }
    }
}

/// Sets `out` to `closed` for one plane, from the best `opened` for each of its walls.
#[inline]
pub fn close<'a>(out: &mut [f64], shape: PlaneShape, opened: &[f64], far: impl Fn(usize) -> &'a [f64]) {
    for (turn, (row, opened)) in
        out.chunks_exact_mut(shape.row()).zip(opened.chunks_exact(shape.row())).enumerate()
    {
        row[..shape.rises]
            .iter_mut()
            .zip(far(turn))
            .zip(opened)
            .for_each(|((out, far), opened)| *out = opened + far);
    }
}

/// The stopes that end at `last` or before it, from the farthest back. `near_of` gives a far wall's near one.
pub fn trace(
    closed: &Cone,
    last: Index,
    pillar: usize,
    near_of: impl Fn(Index) -> Option<Index>,
) -> Vec<[Index; 2]> {
    let (mut stopes, mut from) = (Vec::new(), Some(last));
    while let Some(far) = from.map(|from| closed.origin(from)) {
        let Some(near @ [offset, rise, turn]) = near_of(far) else { break };
        stopes.push([near, far]);
        from = offset
            .checked_sub(pillar)
            .map(|offset| [offset, rise, turn])
            .filter(|&from| closed.get(from) > 0.0);
    }
    stopes
}

impl Pass {
    /// The worth of the best filling, and where [`Pass::stopes`] finds it. `row` gives the values of the walls of
    /// one side, offset and turn.
    pub fn run<'a>(
        &mut self,
        [offsets, rises, turns]: [usize; 3],
        gaps: Gaps,
        row: impl Fn(usize, usize, usize) -> &'a [f64],
    ) -> (f64, Index) {
        let (shape, Self { opened, closed, fresh }) = (PlaneShape { rises, turns }, self);
        opened.reset(offsets, shape, gaps.strides);
        closed.reset(offsets, shape, gaps.strides);
        fresh.clear();
        fresh.resize(shape.entries(), NONE);
        for offset in 0..offsets {
            match offset.checked_sub(gaps.narrowest) {
                Some(near) => close(fresh, shape, opened.plane(near), |turn| row(FAR, offset, turn)),
                None => fresh.fill(NONE),
            }
            closed.put(offset, fresh);
            if offset + gaps.narrowest < offsets {
                let before = offset.checked_sub(gaps.pillar).map(|far| closed.plane(far));
                open(fresh, shape, before, |turn| row(NEAR, offset, turn));
                opened.put(offset, fresh);
            }
        }
        closed.best(offsets - 1)
    }

    /// The worth of the best filling that closes by an offset.
    pub fn best_by(&self, offset: usize) -> f64 {
        self.closed.best(offset).0
    }

    pub fn stopes(&self, last: Index, gaps: Gaps) -> Vec<[Index; 2]> {
        let near_of =
            |[offset, rise, turn]: Index| Some(self.opened.origin([offset - gaps.narrowest, rise, turn]));
        trace(&self.closed, last, gaps.pillar, near_of)
    }
}
