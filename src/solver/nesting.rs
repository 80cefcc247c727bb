//! Which of a level's footprints lie inside which. One that holds a better one is never needed.

use crate::candidates::{ACROSS, ALONG, Cuboids, Rect};
use crate::order::larger;

/// Past this many positions of one shape inside another, only those in the corners are listed.
const MOST_POSITIONS: usize = 12;

pub struct Nesting {
    /// Every footprint, from the smallest up, with where its list of inner ones ends.
    order: Vec<(u32, u32)>,
    inner: Vec<u32>,
}

impl Nesting {
    pub fn new(level: &Cuboids) -> Self {
        let size = |plan: Rect| [plan.extent(ACROSS), plan.extent(ALONG)];
        let mut by_size: Vec<([u32; 2], u32)> =
            level.footprints.iter().map(|f| size(f.plan)).zip(0..).collect();
        by_size.sort_unstable();
        let groups: Vec<&[([u32; 2], u32)]> = by_size.chunk_by(|a, b| a.0 == b.0).collect();
        let fits = |a: [u32; 2], b: [u32; 2]| a != b && a[0] <= b[0] && a[1] <= b[1];
        let start = |footprint: u32| {
            let [across, along] = level.footprints[footprint as usize].plan.low;
            [along, across]
        };

        let mut nesting = Self { order: Vec::with_capacity(by_size.len()), inner: Vec::new() };
        for group in &groups {
            let outer = group[0].0;
            let mut largest: Vec<&[([u32; 2], u32)]> = Vec::new();
            for smaller in groups.iter().rev().filter(|smaller| fits(smaller[0].0, outer)) {
                if !largest.iter().any(|larger| fits(smaller[0].0, larger[0].0)) {
                    largest.push(smaller);
                }
            }
            // A group is sorted by position, so each shifted copy of it is matched by one forward scan.
            let mut scans = Vec::new();
            for smaller in largest {
                let play = [ACROSS, ALONG].map(|axis| outer[axis] - smaller[0].0[axis]);
                let all = Rect { low: [0, 0], high: play.map(|cells| cells + 1) };
                let corner =
                    |shift: &[u32; 2]| (0..2).all(|axis| shift[axis] == 0 || shift[axis] == play[axis]);
                scans.extend(
                    all.cells().filter(|s| all.area() <= MOST_POSITIONS || corner(s)).map(|s| (s, smaller)),
                );
            }
            for &(_, footprint) in *group {
                let [along, across] = start(footprint);
                for (shift, rest) in &mut scans {
                    let wanted = [along + shift[ALONG], across + shift[ACROSS]];
                    while rest.first().is_some_and(|&(_, inner)| start(inner) < wanted) {
                        *rest = &rest[1..];
                    }
                    nesting.inner.extend(
                        rest.first().map(|&(_, inner)| inner).filter(|&inner| start(inner) == wanted),
                    );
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
