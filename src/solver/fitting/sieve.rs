//! Bounds the stopes that close at each wall and pass a set of gates, without trying pairs of walls.
//!
//! A stope that passes a gate is worth no more than its worth plus any multiple of the gate's sum, and the best of
//! that over near walls is one more cone (a Lagrangian relaxation of the gate). A stope that may fail `k` gates
//! passes one of the `k + 1` with the lowest bounds.

use super::across::Gaps;
use super::gates::GateSet;
use super::planes::{Cone, NONE, PlaneShape};
use super::values::WallValues;
use crate::candidates::{FAR, NEAR};
use crate::order::smaller;

/// Gates are in money, so a multiple near one cancels what a stope gains by failing one.
const MULTIPLES: [f64; 4] = [0.25, 0.7, 2.0, 10.0];

pub struct Sieve<'a> {
    set: &'a GateSet,
    shape: PlaneShape,
    narrowest: usize,
    /// For each gate, one for each multiple.
    cones: Vec<[Cone; MULTIPLES.len()]>,
    /// A plane for each gate.
    bounds: Vec<f64>,
}

impl<'a> Sieve<'a> {
    pub fn new(set: &'a GateSet, offsets: usize, shape: PlaneShape, gaps: Gaps) -> Self {
        let cone = |_| {
            let mut cone = Cone::default();
            cone.reset(offsets, shape, gaps.strides);
            cone
        };
        let cones = set.gates.iter().map(|_| MULTIPLES.map(cone)).collect();
        Self {
            set,
            shape,
            narrowest: gaps.narrowest,
            cones,
            bounds: vec![NONE; set.gates.len() * shape.entries()],
        }
    }

    /// Takes in the next plane of `opened`.
    pub fn open(&mut self, offset: usize, opened: &[f64]) {
        let (shape, fresh) = (self.shape, &mut self.bounds[..self.shape.entries()]);
        for (gate, cones) in self.set.gates.iter().zip(&mut self.cones) {
            for (multiple, cone) in MULTIPLES.into_iter().zip(cones) {
                let rows = fresh.chunks_exact_mut(shape.row()).zip(opened.chunks_exact(shape.row()));
                for (turn, (fresh, opened)) in rows.enumerate() {
                    let walls = fresh.iter_mut().zip(opened).zip(gate.values.row(NEAR, offset, turn));
                    walls.for_each(|((fresh, opened), sum)| *fresh = opened - multiple * (sum + gate.least));
                }
                cone.put(offset, fresh);
            }
        }
    }

    /// Lowers a plane of `closed` to what stopes that pass could give.
    pub fn lower(&mut self, offset: usize, closing: &mut [f64], values: &WallValues) {
        let (shape, Some(near)) = (self.shape, offset.checked_sub(self.narrowest)) else { return };
        self.bounds.fill(f64::INFINITY);
        let gates = self.set.gates.iter().zip(&self.cones).zip(self.bounds.chunks_exact_mut(shape.entries()));
        for ((gate, cones), bounds) in gates {
            for (multiple, cone) in MULTIPLES.into_iter().zip(cones) {
                let rows =
                    bounds.chunks_exact_mut(shape.row()).zip(cone.plane(near).chunks_exact(shape.row()));
                for (turn, (bounds, opened)) in rows.enumerate() {
                    let walls = bounds.iter_mut().zip(opened).zip(gate.values.row(FAR, offset, turn));
                    walls
                        .for_each(|((bound, opened), sum)| *bound = smaller(*bound, opened + multiple * sum));
                }
            }
        }
        let mut of_wall = vec![0.0; self.cones.len()];
        for (at, closing) in closing.iter_mut().enumerate().filter(|(_, closing)| **closing > NONE) {
            of_wall
                .iter_mut()
                .zip(self.bounds[at..].iter().step_by(shape.entries()))
                .for_each(|(to, from)| *to = *from);
            let opened = *of_wall.select_nth_unstable_by(self.set.most_failures, f64::total_cmp).1;
            *closing =
                smaller(*closing, opened + values.row(FAR, offset, at / shape.row())[at % shape.row()]);
        }
    }
}
