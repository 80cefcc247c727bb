//! Totals and curves of a block model.

use super::geometry::tidy;
use super::{Extent, GradeTonnage, HistogramBin, ZoneCount};
use crate::blocks::{BlockModel, Gists, Grades, Grid, NO_BLOCK};
use crate::lanes::Lanes;
use crate::scenario::StrikeAxis;

const BINS: usize = 40;
/// A block's realisations take turns among this many sets of bins, so that no sum waits for the one before.
const TALLIES: usize = 4;
/// Grades that are sampled to scale the histogram and to tell ore from waste.
const SAMPLE: usize = 20_000;

/// Grades on a grid, before they are made up with waste.
pub struct Graded<'a> {
    pub grid: &'a Grid,
    pub block_of_cell: &'a [u32],
    pub grades: &'a Grades,
    pub design_realisations: usize,
}

pub struct Statistics {
    pub tonnes: Option<f64>,
    pub mean_grade: f64,
    pub strike: StrikeAxis,
    pub histogram: Vec<HistogramBin>,
    pub grade_tonnage: Vec<GradeTonnage>,
}

impl Statistics {
    /// `weights` are the blocks' tonnes or, if they are not weighed, in proportion to them.
    pub fn new(model: &Graded, weights: &[f64], is_weighed: bool) -> Self {
        let width = bin_width(model);
        let bins = fill_bins(model, weights, width);
        let total: f64 = weights.iter().sum();
        let ratio = |part: f64, whole: f64| if whole > 0.0 { part / whole } else { 0.0 };
        let edge = |bin: usize| tidy(bin as f64 * width, width * 1e-9);
        let used = bins.iter().rposition(|bin| bin.0 > 0.0).map_or(1, |last| last + 1);
        let above = |bin: usize| bins[bin..].iter().fold((0.0, 0.0), |sum, b| (sum.0 + b.0, sum.1 + b.1));
        let curve = |bin: usize| {
            let (tonnes, metal) = above(bin);
            let (share, grade) = (ratio(tonnes, total).min(1.0), ratio(metal, tonnes));
            GradeTonnage { cutoff: edge(bin), share, tonnes: is_weighed.then_some(tonnes), grade }
        };
        let bar = |bin| HistogramBin { from: edge(bin), to: edge(bin + 1), share: ratio(bins[bin].0, total) };
        let mean_grade = curve(0).grade;
        Self {
            tonnes: is_weighed.then_some(total),
            mean_grade,
            strike: strike(model, &model.grades.gists(model.design_realisations), mean_grade),
            histogram: (0..used).map(bar).collect(),
            grade_tonnage: (0..used).map(curve).collect(),
        }
    }
}

/// Each bin's tonnes, and its tonnes times their grade.
fn fill_bins(model: &Graded, weights: &[f64], width: f64) -> [(f64, f64); BINS] {
    let (per_grade, realisations) = (Lanes::splat(1.0 / width), model.design_realisations as f64);
    // The nudge keeps a grade that equals a bin's edge in that bin.
    let bins_of = |grades: Lanes| {
        let places =
            (grades * per_grade + Lanes::splat(1e-9 - 0.5)).fast_min(Lanes::splat((BINS - 1) as f64));
        nearest_wholes(places).map(|bin| bin % BINS.next_power_of_two())
    };
    let gists = model.grades.gists(model.design_realisations);
    let mut tallies = [[Lanes::ZERO; BINS.next_power_of_two()]; TALLIES];
    for (block, (&weight, gist)) in weights.iter().zip(gists.iter()).enumerate() {
        if bins_of(Lanes::splat(gist.top))[0] == 0 {
            tallies[0][0] += Lanes::from([weight, weight * gist.mean]);
            continue;
        }
        let weights = Lanes::splat(weight / realisations);
        let (fours, rest) = model.grades.row(block)[..model.design_realisations].as_chunks::<TALLIES>();
        for four in fours {
            for (&pair, tallies) in four.as_chunks().0.iter().zip(tallies.as_chunks_mut::<2>().0) {
                let (bins, metal) = (bins_of(Lanes::from(pair)), weights * Lanes::from(pair));
                tallies[0][bins[0]] += weights.interleave_low(metal);
                tallies[1][bins[1]] += weights.interleave_high(metal);
            }
        }
        for (grade, tally) in rest.iter().copied().map(Lanes::splat).zip(&mut tallies) {
            tally[bins_of(grade)[0]] += weights.interleave_low(weights * grade);
        }
    }
    std::array::from_fn(|bin| tallies.iter().fold(Lanes::ZERO, |sum, own| sum + own[bin]).to_array().into())
}

/// Of numbers from minus a half to a billion. In wasm a cast takes several branches.
#[inline(always)]
fn nearest_wholes(numbers: Lanes) -> [usize; 2] {
    /// Where floats are one apart, and their lowest bits are zeros.
    const WHOLE: f64 = (3u64 << 51) as f64;
    (numbers + Lanes::splat(WHOLE)).to_array().map(|number| number.to_bits() as u32 as usize)
}

/// A round width with which the bins reach all but the highest half percent of the positive grades.
fn bin_width(model: &Graded) -> f64 {
    let blocks = model.grades.blocks();
    let sampled = (0..blocks).step_by((blocks / SAMPLE) | 1);
    let grades = sampled.map(|block| model.grades.row(block)[block % model.design_realisations]);
    let mut grades: Vec<f64> = grades.filter(|&grade| grade > 1e-12).collect();
    let place = grades.len() * 199 / 200;
    let top = (place < grades.len()).then(|| *grades.select_nth_unstable_by(place, f64::total_cmp).1);
    let least = top.map_or(1.0, |top| top / BINS as f64);
    let decade = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 2.5, 5.0].map(|step| step * decade).into_iter().find(|&w| w > least).unwrap_or(10.0 * decade)
}

/// The axis along which the metal above the mean grade spreads farther within a layer. Taking each layer
/// about its own centre keeps a shallow dip from passing for the strike.
fn strike(model: &Graded, gists: &Gists, mean_grade: f64) -> StrikeAxis {
    let [nx, ny, _] = model.grid.counts;
    let uniform = gists.iter().all(|gist| gist.mean <= mean_grade * (1.0 + 1e-9));
    let mut spread = [0.0; 2];
    for layer in model.block_of_cell.chunks(nx * ny) {
        let (mut total, mut first, mut second) = (0.0, [0.0; 2], [0.0; 2]);
        for (cell, &block) in layer.iter().enumerate() {
            let mean = (block != NO_BLOCK).then(|| gists.of(block as usize).mean);
            let Some(mean) = mean.filter(|&mean| uniform || mean > mean_grade) else { continue };
            let weight = if uniform { 1.0 } else { (mean - mean_grade).clamp(0.0, 10.0 * mean_grade) };
            total += weight;
            for (axis, index) in [cell % nx, cell / nx].into_iter().enumerate() {
                let metres = index as f64 * model.grid.size[axis];
                first[axis] += weight * metres;
                second[axis] += weight * metres * metres;
            }
        }
        if total > 0.0 {
            (0..2).for_each(|axis| spread[axis] += second[axis] - first[axis] * first[axis] / total);
        }
    }
    if spread[0] > spread[1] { StrikeAxis::X } else { StrikeAxis::Y }
}

pub fn zone_counts(model: &BlockModel) -> Vec<ZoneCount> {
    let Some(zones) = &model.zones else { return Vec::new() };
    let mut counts: Vec<_> =
        zones.names.iter().map(|name| ZoneCount { name: name.clone(), blocks: 0 }).collect();
    zones.of_block.iter().for_each(|&zone| counts[usize::from(zone)].blocks += 1);
    counts
}

pub fn extent(grid: &Grid) -> Extent {
    let mut extent = Extent { min: [f64::INFINITY; 3], max: [f64::NEG_INFINITY; 3] };
    for corner in 0..8 {
        let local =
            [0, 1, 2].map(|axis| (corner >> axis & 1) as f64 * grid.counts[axis] as f64 * grid.size[axis]);
        for (axis, at) in grid.to_user(local).into_iter().enumerate() {
            let at = tidy(at, 1e-8);
            extent.min[axis] = extent.min[axis].min(at);
            extent.max[axis] = extent.max[axis].max(at);
        }
    }
    extent
}
