//! Totals and curves of a block model.

use super::bins::{BINS, fill_bins};
use super::geometry::tidy;
use super::{Extent, GradeTonnage, HistogramBin, ZoneCount};
use crate::blocks::{BlockModel, Gists, Grades, Grid, NO_BLOCK};
use crate::scenario::StrikeAxis;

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
        let bins = fill_bins(model.grades, model.design_realisations, weights, width);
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
