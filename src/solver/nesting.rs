//! Which of a level's footprints lie inside which. One that holds a better one is never needed.

use crate::candidates::{ACROSS, ALONG, Cuboids, Footprint, Rect};
use crate::order::larger;
use std::collections::BTreeMap;

/// Past this many positions of one shape inside another, only those in the corners are listed.
const MOST_POSITIONS: usize = 12;

#[derive(Clone, Copy)]
struct Placed {
    /// Its low corner as one number, which is in the footprints' order.
    corner: u64,
    footprint: u32,
}

pub struct Nesting {
    /// Every footprint, from the smallest up, with where its list of inner ones ends.
    order: Vec<(u32, u32)>,
    inner: Vec<u32>,
}

impl Nesting {
    pub fn new(level: &Cuboids) -> Self {
        let as_number = |cell: [u32; 2]| u64::from(cell[ALONG]) << 32 | u64::from(cell[ACROSS]);
        let mut by_size: BTreeMap<[u32; 2], Vec<Placed>> = BTreeMap::new();
        for (footprint, &Footprint { plan, .. }) in (0..).zip(&level.footprints) {
            let corner = as_number(plan.low);
            by_size
                .entry([plan.extent(ACROSS), plan.extent(ALONG)])
                .or_default()
                .push(Placed { corner, footprint });
        }
        let fits = |a: [u32; 2], b: [u32; 2]| a != b && a[0] <= b[0] && a[1] <= b[1];

        let mut nesting = Self { order: Vec::with_capacity(level.footprints.len()), inner: Vec::new() };
        for (&outer, group) in &by_size {
            let mut largest: Vec<([u32; 2], &[Placed])> = Vec::new();
            for (&size, smaller) in by_size.iter().rev().filter(|&(&size, _)| fits(size, outer)) {
                if !largest.iter().any(|&(larger, _)| fits(size, larger)) {
                    largest.push((size, smaller));
                }
            }
            // A group is sorted by position, so each shifted copy of it is matched by one forward scan.
            let mut scans = Vec::new();
            for (size, smaller) in largest {
                let play = [ACROSS, ALONG].map(|axis| outer[axis] - size[axis]);
                let all = Rect { low: [0, 0], high: play.map(|cells| cells + 1) };
                let is_corner =
                    |shift: &[u32; 2]| (0..2).all(|axis| shift[axis] == 0 || shift[axis] == play[axis]);
                let shifts = all.cells().filter(|shift| all.area() <= MOST_POSITIONS || is_corner(shift));
                scans.extend(shifts.map(|shift| (as_number(shift), smaller)));
            }
            for &Placed { corner, footprint } in group {
                for (shift, rest) in &mut scans {
                    let wanted = corner + *shift;
                    while rest.first().is_some_and(|inner| inner.corner < wanted) {
                        *rest = &rest[1..];
                    }
                    let found = rest.first().filter(|inner| inner.corner == wanted);
                    nesting.inner.extend(found.map(|inner| inner.footprint));
                }
                nesting.order.push((footprint, nesting.inner.len() as u32));
            }
        }
        nesting
    }

    /// For each footprint, the highest weight of any inside it, or zero.
    pub fn best_inside(&self, weights: &[f64]) -> Vec<f64> {
        let (mut best, mut from) = (vec![0.0; weights.len()], 0);
        for &(footprint, to) in &self.order {
            let inner = self.inner[from..to as usize].iter().map(|&inner| inner as usize);
            best[footprint as usize] =
                inner.map(|inner| larger(best[inner], weights[inner])).fold(0.0, larger);
            from = to as usize;
        }
        best
    }
}
