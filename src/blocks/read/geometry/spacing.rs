//! Finds the evenly spaced planes on which coordinates lie along one axis, despite noise and stray rows.

use super::tidy;
use crate::order::Arrange;

/// A coordinate is on a plane if it is within this share of the spacing.
pub const TOLERANCE: f64 = 0.1;
/// A spacing that suits this share of the rows is believed.
const ENOUGH: f64 = 0.9;
/// Spacings that are tried.
const CANDIDATES: usize = 6;

#[derive(Clone, Copy, Debug)]
pub struct Spacing {
    pub step: f64,
    /// False if the rows lie on one plane, and `step` is a stand-in.
    pub is_measured: bool,
    /// Where one of the planes is.
    pub anchor: f64,
    /// How far from their planes nearly all rows keep.
    pub noise: f64,
    /// The share of the step within which a row is on a plane.
    pub tolerance: f64,
    /// The share of the rows that are on a plane.
    pub share: f64,
    /// Whether the rows that are not are few enough to be strays.
    pub is_believed: bool,
}

/// Rows that share a plane.
#[derive(Clone, Copy)]
struct Cluster {
    at: f64,
    rows: f64,
}

impl Spacing {
    /// `values` are a sample, not empty. Two that are closer than `near` are on the same plane.
    pub fn fit(mut values: Vec<f64>, near: f64, given: Option<f64>) -> Self {
        values.sort_unstable_by(f64::total_cmp);
        let near = given.map_or(near, |step| near.min(step / 4.0));
        let mut clusters: Vec<Cluster> = values
            .chunk_by(|a, b| b - a < near)
            .map(|run| Cluster { at: run[run.len() / 2], rows: run.len() as f64 })
            .collect();
        let steps = given.map_or_else(|| likely_steps(&clusters), |step| vec![step]);
        let heaviest =
            clusters.iter().fold(clusters[0], |best, &next| if next.rows > best.rows { next } else { best });
        clusters.arrange_by(|a, b| (a.at - heaviest.at).abs().total_cmp(&(b.at - heaviest.at).abs()));
        let mut best = None::<Self>;
        for &step in &steps {
            let fit = Self::refined(&values, &clusters, step, given.is_some());
            best = best.filter(|best| best.is_believed || best.share >= fit.share).or(Some(fit));
        }
        best.unwrap_or_else(|| Self { is_measured: false, ..Self::judged(&values, heaviest.at, 4.0 * near) })
    }

    /// The plane's number, or NaN if `value` is on none.
    #[inline]
    pub fn index(&self, value: f64) -> f64 {
        let planes = (value - self.anchor) / self.step;
        let nearest = (planes + 0.5).floor();
        if (planes - nearest).abs() <= self.tolerance { nearest } else { f64::NAN }
    }

    pub fn error(&self, value: f64) -> f64 {
        value - self.anchor - self.index(value) * self.step
    }

    fn judged(values: &[f64], anchor: f64, step: f64) -> Self {
        let fit = Self {
            step,
            is_measured: true,
            anchor,
            noise: 0.0,
            tolerance: TOLERANCE,
            share: 0.0,
            is_believed: false,
        };
        let mut errors: Vec<f64> =
            values.iter().map(|&value| fit.error(value).abs()).filter(|error| !error.is_nan()).collect();
        let (on, share) = (errors.len(), errors.len() as f64 / values.len() as f64);
        errors.sort_unstable_by(f64::total_cmp);
        let noise = errors.get(on.saturating_sub(1) * 19 / 20).copied().unwrap_or(0.0);
        Self { noise, share, is_believed: share >= ENOUGH || (on + 1 == values.len() && on > 3), ..fit }
    }

    /// Walks outwards from the first cluster, and corrects the step by least squares as it goes, so that a
    /// rounded step does not drift off the far planes.
    fn refined(values: &[f64], clusters: &[Cluster], first_step: f64, is_given: bool) -> Self {
        let start = clusters[0].at;
        let (mut offset, mut step, mut sums) = (0.0, first_step, [0.0; 5]);
        let (mut lowest, mut highest) = (0.0f64, 0.0f64);
        for cluster in clusters {
            let (at, weight) = (cluster.at - start, cluster.rows * cluster.rows);
            let plane = ((at - offset) / step).round();
            // A lone row far beyond the others has too much leverage.
            let is_remote = cluster.rows < 2.0 && plane.abs() > 4.0 * (highest - lowest) + 10.0;
            if is_remote || (at - offset - plane * step).abs() > 2.0 * TOLERANCE * step {
                continue;
            }
            (lowest, highest) = (lowest.min(plane), highest.max(plane));
            for (sum, term) in sums.iter_mut().zip([1.0, plane, at, plane * plane, plane * at]) {
                *sum += weight * term;
            }
            let [total, planes, ats, squares, products] = sums;
            let slope = (total * products - planes * ats) / (total * squares - planes * planes);
            if highest > lowest && (slope / first_step - 1.0).abs() < 2.0 * TOLERANCE {
                step = slope;
            }
            offset = (ats - step * planes) / total;
        }
        let blur =
            Self::judged(values, start + offset, step).noise + 1e-10 + 4.0 * f64::EPSILON * start.abs();
        let slack = 2.0 * blur / (highest - lowest).max(4.0);
        // A given step stands unless it is the measured one, rounded.
        let error = (step - first_step).abs();
        let step = if is_given && (error <= slack || error > 0.01 * step) {
            first_step
        } else {
            round_step(step, slack.min(0.02 * step))
        };
        let fit = Self::judged(values, start + (sums[2] - step * sums[1]) / sums[0], step);
        // On a clean grid the heaviest plane is exactly where the file says.
        Some(Self::judged(values, start, step))
            .filter(|exact| exact.noise <= fit.noise && exact.share >= fit.share)
            .unwrap_or(fit)
    }
}

/// Planners choose sizes with few decimals, so such a size gets the benefit of the doubt.
fn round_step(step: f64, slack: f64) -> f64 {
    let (nearest, short) = (tidy(step, slack), (step * 100.0).round() / 100.0);
    let is_short = nearest == (nearest * 100.0).round() / 100.0;
    if !is_short && (short - step).abs() <= 2.0 * slack + 1e-8 * step { short } else { nearest }
}

/// The usual gaps between neighbouring planes, the best supported first.
fn likely_steps(clusters: &[Cluster]) -> Vec<f64> {
    let most = clusters.iter().map(|cluster| cluster.rows).fold(0.0, f64::max);
    // Among well-filled planes, a row on its own never sets the step.
    let least = if most >= 8.0 { 2.0 } else { 1.0 };
    let mut steps: Vec<f64> = Vec::new();
    for least in [f64::max(least, most / 3.0), least] {
        let planes: Vec<&Cluster> = clusters.iter().filter(|cluster| cluster.rows >= least).collect();
        let mut gaps: Vec<_> =
            planes.windows(2).map(|pair| (pair[1].at - pair[0].at, pair[0].rows.min(pair[1].rows))).collect();
        gaps.arrange_by(|a, b| a.0.total_cmp(&b.0));
        let mut groups = Vec::new();
        let mut rest = &gaps[..];
        while let Some(&(smallest, _)) = rest.first() {
            let (group, after) =
                rest.split_at(rest.partition_point(|gap| gap.0 <= smallest * (1.0 + 2.0 * TOLERANCE)));
            let support: f64 = group.iter().map(|gap| gap.1).sum();
            groups.push((support, group.iter().map(|gap| gap.0 * gap.1).sum::<f64>() / support));
            rest = after;
        }
        groups.arrange_by(|a, b| b.0.total_cmp(&a.0));
        steps.extend(groups.into_iter().map(|(_, step)| step).take(CANDIDATES / 2));
    }
    steps
}
