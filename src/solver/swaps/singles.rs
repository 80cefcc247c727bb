//! Swaps that put in one stope.

use super::{Placed, Swap, Swaps};
use crate::candidates::{ALONG, Cuboids, Detail, Footprint, Rect};
use std::ops::Range;

/// A swap takes out at most this many stopes.
const MOST_OUT: usize = 3;
/// A row's footprints are taken this many at a time, so that each is compared only with the stopes beside it.
const BUNCH: usize = 32;
/// Swaps are gathered to this many times the number wanted before the worst are dropped, to sort seldom.
const SURPLUS: usize = 4;
/// Swaps that change the tonnes and the worth alike are twins. Even grades give thousands, which would crowd out the rest.
const MOST_TWINS: usize = 4;
/// Alike to within this share of a large candidate.
const TWIN_GRAIN: f64 = 1e-6;

/// A swap of one stope for the first `count` of `out`, before its totals are worked out.
struct Sketch {
    priced: f64,
    /// The change in tonnes.
    tonnes: f64,
    new: Placed,
    out: [usize; MOST_OUT],
    count: usize,
}

/// Stopes in a new one's way, and how many of the entries they fill.
type Obstruction = ([usize; MOST_OUT], usize);

/// Nothing if they are too many.
#[inline]
fn few(mut stopes: impl Iterator<Item = usize>) -> Option<Obstruction> {
    let (mut out, mut count) = ([0; MOST_OUT], 0);
    for (slot, stope) in out.iter_mut().zip(&mut stopes) {
        (*slot, count) = (stope, count + 1);
    }
    stopes.next().is_none().then_some((out, count))
}

/// A cuboid of the layout: its index, its footprint, and the pillars to keep from it.
type Obstacle = (usize, Rect, [u32; 2]);

/// Fills `found` with those of `obstacles` that could be in the way of any of `footprints`.
fn gather_beside(footprints: &[Footprint], obstacles: &[Obstacle], found: &mut Vec<Obstacle>) {
    let band = footprints.iter().fold(footprints[0].plan, |band, footprint| band.union(footprint.plan));
    found.clear();
    found.extend(obstacles.iter().filter(|(_, rect, pillars)| rect.too_close(band, *pillars)));
}

impl Swaps<'_> {
    /// Every stope's removal, and about the `most` other swaps that lose least at the prices, of those
    /// that lose less than `slack`.
    pub fn list(&self, slack: f64, most: usize) -> Vec<Swap> {
        let worths: Vec<f64> =
            self.stopes.iter().map(|stope| self.worth(stope.plan, stope.candidate)).collect();
        let per_metre = self.prices.per_drift_metre(self.instance);
        let mut found: Vec<Sketch> = Vec::new();
        let mut least = -slack;
        for (plan, old) in self.draft.plans.iter().enumerate() {
            let consider = |candidates: Range<u32>, (out, count): Obstruction| {
                let new = self.placed(plan, candidates.start);
                if !self.is_allowed(&[new], &out[..count]) {
                    return;
                }
                let drive = self.drive_change(plan, &[new], &out[..count]);
                let cost = out[..count].iter().map(|&index| worths[index]).sum::<f64>()
                    + per_metre * drive.metres
                    + drive.bends;
                let lost: f64 = out[..count].iter().map(|&index| self.tonnes(&self.stopes[index])).sum();
                for candidate in candidates {
                    let (priced, new) = (self.worth(plan, candidate) - cost, Placed { candidate, ..new });
                    if priced > least && out[..count].iter().all(|&index| self.stopes[index] != new) {
                        found.push(Sketch { priced, tonnes: self.tonnes(&new) - lost, new, out, count });
                    }
                }
                if found.len() > SURPLUS * most {
                    found = self.best_unlike(std::mem::take(&mut found), most);
                    least = found.get(most - 1).map_or(least, |last| last.priced);
                }
            };
            match self.instance.levels[old.level]
                .cuboids()
                .filter(|_| self.instance.neighbours[old.level].is_empty())
            {
                Some(cuboids) => self.each_among_cuboids(old.level, cuboids, consider),
                None => self.each_footprint(plan, consider),
            }
        }
        let swaps = self
            .best_unlike(found, most)
            .into_iter()
            .map(|sketch| self.swap(vec![sketch.new], sketch.out[..sketch.count].to_vec()));
        let removable = (0..self.stopes.len()).filter(|&index| self.is_allowed(&[], &[index]));
        swaps.chain(removable.map(|index| self.swap(Vec::new(), vec![index]))).collect()
    }

    /// The `most` that lose least, with only a few of any twins, which can all be made together.
    fn best_unlike(&self, mut sketches: Vec<Sketch>, most: usize) -> Vec<Sketch> {
        let units =
            [self.instance.money_unit, self.instance.units[Detail::TONNES]].map(|unit| TWIN_GRAIN * unit);
        let kind = |sketch: &Sketch| {
            [-sketch.priced / units[0], sketch.tonnes / units[1]].map(|grains| (grains + 0.5).floor() as i64)
        };
        sketches.sort_by_cached_key(kind);
        let (mut kept, mut first_twin): (Vec<Sketch>, usize) = (Vec::new(), 0);
        for sketch in sketches {
            if kept.get(first_twin).is_some_and(|twin| kind(twin) != kind(&sketch)) {
                first_twin = kept.len();
            }
            let is_apart = |twin: &Sketch| {
                !self.clash(&twin.new, &sketch.new)
                    && !twin.out[..twin.count].iter().any(|out| sketch.out[..sketch.count].contains(out))
            };
            if kept.len() < most.min(first_twin + MOST_TWINS) && kept[first_twin..].iter().all(is_apart) {
                kept.push(sketch);
            }
        }
        kept
    }

    /// Gives `consider` each footprint's candidates on a plan's level, with the few stopes in its way.
    fn each_footprint(&self, plan: usize, mut consider: impl FnMut(Range<u32>, Obstruction)) {
        let (vicinity, table) = (self.vicinity(plan), &self.instance.levels[self.draft.plans[plan].level]);
        for footprint in 0..table.candidates().last().map_or(0, |last| table.footprint_of(last) + 1) {
            let new = self.placed(plan, table.candidates_on(footprint).start);
            if let Some((mut out, count)) =
                few(self.in_the_way(&vicinity, new).map(|place| vicinity.stopes[place]))
            {
                out[..count].sort_unstable();
                consider(table.candidates_on(footprint), (out, count));
            }
        }
    }

    /// The same for a level that meets only cuboids, of which there may be very many.
    fn each_among_cuboids(
        &self,
        level: usize,
        cuboids: &Cuboids,
        mut consider: impl FnMut(Range<u32>, Obstruction),
    ) {
        let mut near: Vec<Obstacle> = Vec::new();
        for (plan, other) in self.draft.plans.iter().enumerate() {
            if let Some(pillars) = self.instance.pillars_between(level, other.level) {
                near.extend(
                    self.stopes_of(plan).filter_map(|index| Some((index, self.stopes[index].rect?, pillars))),
                );
            }
        }
        let (mut of_row, mut of_bunch) = (Vec::new(), Vec::new());
        for row in cuboids.footprints.chunk_by(|a, b| a.plan.low[ALONG] == b.plan.low[ALONG]) {
            gather_beside(row, &near, &mut of_row);
            for bunch in row.chunks(BUNCH) {
                gather_beside(bunch, &of_row, &mut of_bunch);
                for footprint in bunch {
                    let in_the_way =
                        of_bunch.iter().filter(|(_, rect, pillars)| rect.too_close(footprint.plan, *pillars));
                    if let Some(out) = few(in_the_way.map(|stope| stope.0)) {
                        consider(footprint.candidates.clone(), out);
                    }
                }
            }
        }
    }
}
