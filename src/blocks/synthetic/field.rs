//! Seeded standard normal fields with spatial correlation.
//!
//! The correlation of two cells is the product of a spherical model along each axis. A product lets white
//! noise be coloured one axis at a time by that axis's Cholesky factor, which is exact up to the grid's
//! edges. The factor is banded, because a spherical model is zero beyond its range.

use crate::blocks::Grid;
use rand::{Rng, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;

/// The correlation at `lag`, in the unit of `range`.
fn spherical(lag: f64, range: f64) -> f64 {
    match lag / range {
        _ if lag == 0.0 => 1.0,
        h if h < 1.0 => 1.0 - 1.5 * h + 0.5 * h * h * h,
        _ => 0.0,
    }
}

/// How many cells along `axis` are correlated with a cell, on one side of it and counting itself.
fn band(grid: &Grid, axis: usize, range: f64) -> usize {
    ((range / grid.size[axis]).ceil() as usize).clamp(1, grid.counts[axis])
}

/// One axis's lower Cholesky factor. Row `i` holds the weights of the cells up to `i`, the last its own.
struct Factor {
    rows: Vec<Vec<f32>>,
}

impl Factor {
    fn new(grid: &Grid, axis: usize, range: f64) -> Self {
        /// Keeps the factor finite where a vast range makes neighbours equal to rounding.
        const LEAST_PIVOT: f64 = 1e-12;
        let band = band(grid, axis, range);
        let mut rows: Vec<Vec<f64>> = Vec::new();
        for i in 0..grid.counts[axis] {
            let mut row: Vec<f64> = Vec::with_capacity(band);
            for (j, above) in rows.iter().enumerate().skip((i + 1).saturating_sub(band)) {
                let (pivot, shared) = (above[above.len() - 1], above.iter().rev().skip(1));
                let explained: f64 = row.iter().rev().zip(shared).map(|(a, b)| a * b).sum();
                row.push((spherical((i - j) as f64 * grid.size[axis], range) - explained) / pivot);
            }
            row.push((1.0 - row.iter().map(|weight| weight * weight).sum::<f64>()).max(LEAST_PIVOT).sqrt());
            rows.push(row);
        }
        Self { rows: rows.iter().map(|row| row.iter().map(|&weight| weight as f32).collect()).collect() }
    }

    /// Colours lines whose cells are neighbours in memory. Going backwards leaves each input unspoilt.
    fn colour_lines(&self, values: &mut [f32]) {
        for line in values.chunks_exact_mut(self.rows.len()) {
            for (i, row) in self.rows.iter().enumerate().rev() {
                line[i] = row.iter().zip(&line[i + 1 - row.len()..]).map(|(weight, v)| weight * v).sum();
            }
        }
    }

    /// Colours lines whose cells are `stride` apart, `stride` lines at a time.
    fn colour_sheets(&self, values: &mut [f32], stride: usize) {
        for sheet in values.chunks_exact_mut(self.rows.len() * stride) {
            for (i, row) in self.rows.iter().enumerate().rev() {
                let (before, rest) = sheet.split_at_mut(i * stride);
                let (own, weights) = (row[row.len() - 1], &row[..row.len() - 1]);
                let out = &mut rest[..stride];
                out.iter_mut().for_each(|value| *value *= own);
                for (weight, input) in weights.iter().rev().zip(before.rchunks_exact(stride)) {
                    out.iter_mut().zip(input).for_each(|(value, input)| *value += weight * input);
                }
            }
        }
    }
}

/// An endless series of independent fields on one grid.
pub(super) struct Fields {
    factors: [Factor; 3],
    rng: Pcg64,
    values: Vec<f32>,
}

impl Fields {
    /// `ranges` are metres along the grid's axes. A range of a block or less gives no correlation.
    pub fn new(grid: &Grid, ranges: [f64; 3], seed: u64) -> Self {
        Self {
            factors: [0, 1, 2].map(|axis| Factor::new(grid, axis, ranges[axis])),
            rng: Pcg64::seed_from_u64(seed),
            values: vec![0.0; grid.cells()],
        }
    }

    /// About how many multiplications `count` fields take.
    pub fn work(grid: &Grid, ranges: [f64; 3], count: usize) -> f64 {
        /// Drawing a normal number takes as long as this many.
        const DRAW: f64 = 20.0;
        let bands = [0, 1, 2].map(|axis| band(grid, axis, ranges[axis]) as f64);
        let factoring: f64 = (0..3).map(|axis| grid.counts[axis] as f64 * bands[axis] * bands[axis]).sum();
        factoring + grid.cells() as f64 * count as f64 * (DRAW + bands.iter().sum::<f64>())
    }

    /// The next field's value in each cell.
    pub fn draw(&mut self) -> &[f32] {
        self.values.fill_with(|| self.rng.sample(StandardNormal));
        let [x, y, z] = &self.factors;
        x.colour_lines(&mut self.values);
        y.colour_sheets(&mut self.values, x.rows.len());
        z.colour_sheets(&mut self.values, x.rows.len() * y.rows.len());
        &self.values
    }
}

/// Turns a standard normal value into a positive factor whose mean is one.
#[derive(Clone, Copy)]
pub(super) struct Lognormal {
    sigma: f32,
}

impl Lognormal {
    // `libm` gives the same digits on every platform, which the standard library does not promise.
    pub fn with_variation(coefficient: f64) -> Self {
        Self { sigma: libm::log1p(coefficient * coefficient).sqrt() as f32 }
    }

    #[inline]
    pub fn factor(self, normal: f32) -> f64 {
        f64::from(libm::expf(self.sigma * (normal - 0.5 * self.sigma)))
    }
}
