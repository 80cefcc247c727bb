//! Counts every grade of a model into the bins of its histogram.

use crate::blocks::{BATCH, Gists, Grades};
use crate::lanes::Lanes;

pub const BINS: usize = 40;
/// A block's realisations take turns among this many sets of bins, so that no sum waits for the one before.
const TALLIES: usize = 4;
/// A set has room for this many, so that a bin's number needs no check.
const ROOM: usize = BINS.next_power_of_two();

/// Each bin's tonnes, and its tonnes times their grade, in the first `design` realisations. The last bin has no top.
pub fn fill_bins(grades: &Grades, design: usize, weights: &[f64], width: f64) -> [(f64, f64); BINS] {
    let (gists, tallies) = (grades.gists(design), [[Lanes::ZERO; ROOM]; TALLIES]);
    let mut bins = Bins { grades, gists, design, per_grade: 1.0 / width, tallies };
    for (batch, weights) in weights.chunks(BATCH).enumerate() {
        bins.add(batch * BATCH, weights);
    }
    std::array::from_fn(|bin| {
        bins.tallies.iter().fold(Lanes::ZERO, |sum, own| sum + own[bin]).to_array().into()
    })
}

struct Bins<'a> {
    grades: &'a Grades,
    gists: Gists<'a>,
    design: usize,
    per_grade: f64,
    tallies: [[Lanes; ROOM]; TALLIES],
}

impl Bins<'_> {
    /// The blocks from `first` on that have these weights.
    #[inline(never)]
    fn add(&mut self, first: usize, weights: &[f64]) {
        let (per_grade, realisations) = (Lanes::splat(self.per_grade), self.design as f64);
        for (block, &weight) in (first..).zip(weights) {
            let gist = self.gists.of(block);
            if bins_of(Lanes::splat(gist.top) * per_grade)[0] == 0 {
                self.tallies[0][0] += Lanes::from([weight, weight * gist.mean]);
                continue;
            }
            let tonnes = Lanes::splat(weight / realisations);
            let (fours, rest) = self.grades.row(block)[..self.design].as_chunks::<TALLIES>();
            for four in fours {
                for (&pair, [one, other]) in four.as_chunks().0.iter().zip(self.tallies.as_chunks_mut().0) {
                    let (bins, metal) = (bins_of(Lanes::from(pair) * per_grade), Lanes::from(pair) * tonnes);
                    one[bins[0]] += tonnes.interleave_low(metal);
                    other[bins[1]] += tonnes.interleave_high(metal);
                }
            }
            for (grade, tally) in rest.iter().copied().map(Lanes::splat).zip(&mut self.tallies) {
                tally[bins_of(grade * per_grade)[0]] += tonnes.interleave_low(grade * tonnes);
            }
        }
    }
}

/// Of grades that are counted in widths of a bin. In wasm a cast takes several branches, so they are rounded by an addition.
#[inline(always)]
fn bins_of(widths: Lanes) -> [usize; 2] {
    /// Where floats are one apart, and their lowest bits are zeros.
    const WHOLE: f64 = (3u64 << 51) as f64;
    // The nudge keeps a grade that equals a bin's edge in that bin.
    let nearest = (widths + Lanes::splat(1e-9 - 0.5)).fast_min(Lanes::splat((BINS - 1) as f64));
    (nearest + Lanes::splat(WHOLE)).to_array().map(|number| number.to_bits() as usize % ROOM)
}
