//! Finds evenly spaced parallel lines through points in plan, working outwards from the middle.

use super::lattice::spread;
use crate::blocks::Point;
use crate::order::Arrange;
use std::collections::BTreeSet;
use std::f64::consts::TAU;

/// Places about the middle that show the lines' direction.
const NEAR: usize = 48;
/// Farther places, which sharpen it.
const FAR: usize = 600;
/// A place that is farther than this share of the step from every line has no say in the fit.
const ASTRAY: f64 = 0.35;

/// The different places that points have in plan, measured from a middle one, the nearest first.
pub struct Places {
    pub middle: [f64; 2],
    pub offsets: Vec<[f64; 2]>,
}

/// Lines square to a turned x axis, to its y axis, or both.
#[derive(Clone, Copy, Debug)]
pub struct Ruling {
    /// Anticlockwise.
    pub degrees: f64,
    pub steps: [Option<f64>; 2],
    /// How far the angle may be out, in degrees.
    pub slack: f64,
}

impl Places {
    /// `points` is not empty.
    pub fn new(points: impl Iterator<Item = Point>) -> Self {
        let mut seen = BTreeSet::new();
        let mut places: Vec<[f64; 2]> = points
            .map(|[x, y, _]| [x, y])
            .filter(|at| seen.insert(at.map(|at| (at * 1e4).round() as i64)))
            .collect();
        let half = places.len() / 2;
        let (_, &mut middle, _) =
            places.select_nth_unstable_by(half, |a, b| (a[0] + a[1]).total_cmp(&(b[0] + b[1])));
        places.iter_mut().for_each(|at| *at = [at[0] - middle[0], at[1] - middle[1]]);
        places.arrange_by(|a, b| squared(*a).total_cmp(&squared(*b)));
        // Squaring the share keeps as many places in each ring about the middle as the next ring needs.
        let far = places.split_off(places.len().min(4 * NEAR));
        let thinned = |place: usize| if far.len() > FAR { place * place / far.len() } else { place };
        places.extend(spread(far.len(), FAR).map(|place| far[thinned(place)]));
        places.dedup();
        Self { middle, offsets: places }
    }

    pub fn near(&self) -> &[[f64; 2]] {
        &self.offsets[..self.offsets.len().min(NEAR)]
    }

    /// The likeliest angles, the best first, at which lines `step` apart along `axis` pass through the places.
    pub fn angles(&self, axis: usize, step: f64) -> Vec<f64> {
        const MOST: usize = 6;
        /// Places at random reach about a seventh, and places that are a fifth of a step out still reach this.
        const LEAST_ACCORD: f64 = 0.55;
        let near = self.near();
        // From one angle to the next, the farthest place moves by a sixth of a step.
        let count = (3.0 * TAU * squared(near[near.len() - 1]).sqrt() / step).clamp(90.0, 7_200.0) as usize;
        let angle = |turn: usize| 180.0 * turn as f64 / count as f64 - 90.0;
        let accords: Vec<f64> =
            (0..count).map(|turn| accord(&along(near, angle(turn), axis), step).0).collect();
        let is_peak = |&turn: &usize| {
            let (before, after) = (accords[(turn + count - 1) % count], accords[(turn + 1) % count]);
            accords[turn] >= LEAST_ACCORD.max(before) && accords[turn] > after
        };
        let mut peaks: Vec<usize> = (0..count).filter(is_peak).collect();
        peaks.arrange_by(|&a, &b| accords[b].total_cmp(&accords[a]));
        peaks.into_iter().take(MOST).map(angle).collect()
    }

    /// Corrects a rough ruling by least squares, over ever more of the places. A step may change by
    /// the share `play`.
    pub fn sharpen(&self, rough: Ruling, play: f64) -> Ruling {
        const ROUNDS: usize = 3;
        let (mut ruling, mut count) = (rough, self.near().len());
        loop {
            let is_last = count == self.offsets.len();
            for _ in 0..if is_last { 4 * ROUNDS } else { ROUNDS } {
                ruling = corrected(ruling, &self.offsets[..count], rough.steps, play);
            }
            if is_last {
                return ruling;
            }
            let reach = 4.0 * squared(self.offsets[count - 1]);
            count = self.offsets.partition_point(|&at| squared(at) <= reach).max(count + 1);
        }
    }
}

fn squared([x, y]: [f64; 2]) -> f64 {
    x * x + y * y
}

/// The places' coordinates on one of the turned axes.
pub fn along(places: &[[f64; 2]], degrees: f64, axis: usize) -> Vec<f64> {
    let (sin, cos) = (degrees + 90.0 * axis as f64).to_radians().sin_cos();
    places.iter().map(|[x, y]| x * cos + y * sin).collect()
}

/// How well values agree on planes `step` apart, from 0 to 1, and where one such plane is. This is the
/// mean resultant length of circular statistics.
pub fn accord(values: &[f64], step: f64) -> (f64, f64) {
    let phases = values.iter().map(|value| (TAU * value / step).sin_cos());
    let (sin, cos) = phases.fold((0.0, 0.0), |sum, (sin, cos)| (sum.0 + sin, sum.1 + cos));
    (f64::hypot(sin, cos) / values.len() as f64, f64::atan2(sin, cos) * step / TAU)
}

/// A place's distance from its line, and where it is on the axis that crosses the lines and on the other.
struct Miss {
    error: f64,
    across: f64,
    beside: f64,
}

fn corrected(mut ruling: Ruling, places: &[[f64; 2]], first_steps: [Option<f64>; 2], play: f64) -> Ruling {
    let local = [0, 1].map(|axis| along(places, ruling.degrees, axis));
    let (mut twist, mut leverage, mut squares) = (0.0, 0.0, 0.0);
    for axis in 0..2 {
        let (Some(step), Some(first)) = (ruling.steps[axis], first_steps[axis]) else { continue };
        let plane = accord(&local[axis], step).1;
        let miss = |(&across, &beside): (&f64, &f64)| {
            let error = across - plane - step * ((across - plane) / step).round();
            (error.abs() <= ASTRAY * step).then_some(Miss { error, across, beside })
        };
        let misses: Vec<Miss> = local[axis].iter().zip(&local[1 - axis]).filter_map(miss).collect();
        let mean = |term: &dyn Fn(&Miss) -> f64| misses.iter().map(term).sum::<f64>() / misses.len() as f64;
        let covariance = |a: fn(&Miss) -> f64, b: fn(&Miss) -> f64| {
            let (mean_a, mean_b) = (mean(&a), mean(&b));
            mean(&|miss| (a(miss) - mean_a) * (b(miss) - mean_b))
        };
        let width = covariance(|miss| miss.across, |miss| miss.across);
        // In a slanting orebody, the part of one coordinate that the other explains cannot tell a twist from
        // a wrong step.
        let mut slant = 0.0;
        if play > 0.0 && width > step * step / 8.0 {
            slant = covariance(|miss| miss.beside, |miss| miss.across) / width;
            let stretch = covariance(|miss| miss.error, |miss| miss.across) / width;
            ruling.steps[axis] =
                Some((step * (1.0 + stretch)).clamp(first * (1.0 - play), first * (1.0 + play)));
        }
        let beside = |term: fn(&Miss) -> f64| {
            covariance(term, |miss| miss.beside) - slant * covariance(term, |miss| miss.across)
        };
        twist += [-1.0, 1.0][axis] * beside(|miss| miss.error);
        leverage += beside(|miss| miss.beside);
        squares += covariance(|miss| miss.error, |miss| miss.error);
    }
    if leverage > 1e-9 {
        ruling.degrees += (twist / leverage).to_degrees();
        ruling.slack = ((squares.sqrt() + 1e-8) / leverage.sqrt()).to_degrees();
    }
    ruling
}
