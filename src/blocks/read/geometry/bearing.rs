//! Finds how a sub-celled model is turned.
//!
//! Sub-cells that follow a vein's walls have any length across it, so their centroids are on no lattice. But
//! at the right angle their faces along the vein are on planes that are a sub-cell apart.

use super::lattice::{Cloud, Turn, spread, square};
use super::precision::{precision, turned};
use super::ruling::{Places, Ruling};
use super::spacing::Spacing;
use super::{Hints, same_size, tidy};
use crate::blocks::Point;
use crate::blocks::read::findings::Findings;
use crate::blocks::read::table::tilted;
use crate::error::Result;
use crate::order::Arrange;
use crate::words::number;

/// Rows on which angles are compared. Every row must then fit into the parent blocks.
const SAMPLE: usize = 1_500;
/// An angle is preferred to a simpler one if it puts this much more of the rows' faces on planes.
const CLEARLY: f64 = 0.1;
/// With this share of the faces on an axis's planes, no other angle is sought.
const NEARLY_ALL: f64 = 0.9;
/// Faces that are this near each other, in the file's unit, touch.
const FINEST: f64 = 1e-3;

struct Boxes<'a> {
    points: &'a [Point],
    sizes: &'a [Point],
    sample: Vec<usize>,
    /// The commonest size along x and along y. NaN if there is none.
    usual: [f64; 2],
    precision: Point,
    /// The share of a row's size from its lowest corner to its point.
    to_corner: f64,
}

/// How well the rows suit an angle.
#[derive(Clone, Copy)]
struct Suitability {
    degrees: f64,
    /// For x and for y, the share of the rows that have a face within their rounding of a plane.
    exact: [f64; 2],
    /// The same with allowance for noise.
    near: [f64; 2],
}

impl Suitability {
    fn is_plain(&self) -> bool {
        self.exact[0].max(self.exact[1]) >= NEARLY_ALL
    }

    /// Rows that are only near planes may be so by chance, and count for little.
    fn merit(&self) -> f64 {
        self.exact[0] + self.exact[1] + 2.0 * CLEARLY * self.near[0].max(self.near[1])
    }

    fn beats(&self, simpler: &Self) -> bool {
        self.merit() > simpler.merit() + CLEARLY
    }
}

/// Degrees anticlockwise. At least one of the sizes in plan is known.
pub fn find(points: &[Point], sizes: &[Point], hints: &Hints, findings: &mut Findings) -> Result<f64> {
    let sample: Vec<usize> = spread(points.len(), SAMPLE).collect();
    let common = [0, 1].map(|axis| commonest(sample.iter().map(|&row| sizes[row][axis]).collect()));
    // Across a seam no size is usual, and the few rows of one size suit many angles.
    let usual =
        [0, 1].map(|axis| if 2 * common[axis].1 < common[1 - axis].1 { f64::NAN } else { common[axis].0 });
    let to_corner = hints.coordinates.unwrap_or_default().to_corner();
    let boxes = Boxes { points, sizes, sample, usual, precision: precision(points), to_corner };
    let simple: Vec<Suitability> = hints
        .stated_rotation
        .into_iter()
        .chain([0.0, 90.0])
        .map(|degrees| boxes.suitability(degrees))
        .collect();
    let better = |best: Suitability, next: &Suitability| if next.beats(&best) { *next } else { best };
    let best = simple.iter().fold(simple[0], better);
    if best.is_plain() {
        return Ok(best.degrees);
    }
    let others: Vec<Suitability> =
        boxes.angles().into_iter().map(|degrees| boxes.suitability(degrees)).collect();
    let best = others.iter().fold(best, better);
    if best.exact[0].max(best.exact[1]) < NEARLY_ALL / 2.0 && best.near[0].max(best.near[1]) < NEARLY_ALL {
        boxes.check_upright()?;
        findings
            .ask("input.rotation", "the sub-cells do not show how the grid is turned; give its angle, or 0");
        return Ok(0.0);
    }
    let is_rival = |other: &&Suitability| {
        square(other.degrees - best.degrees).abs() > 1.0 && other.is_plain() && !best.beats(other)
    };
    if let Some(rival) = others.iter().find(is_rival).filter(|_| best.degrees != 0.0) {
        let [first, second] = [best.degrees, rival.degrees].map(number);
        let message =
            format!("the sub-cells suit grids that are turned {first} and {second} degrees; give the angle");
        findings.ask("input.rotation", message);
    }
    Ok(best.degrees)
}

/// The share by which a size may have been rounded. 3.33 may have been, but not 3.35.
fn play(size: f64) -> f64 {
    const HALF_A_HUNDREDTH: f64 = 0.005;
    if (20.0 * size - (20.0 * size).round()).abs() < 1e-9 { 0.0 } else { HALF_A_HUNDREDTH / size }
}

/// The size that most rows have, and how many do.
fn commonest(mut sizes: Vec<f64>) -> (f64, usize) {
    sizes.sort_unstable_by(f64::total_cmp);
    sizes
        .chunk_by(|&a, &b| same_size(a, b))
        .max_by_key(|run| run.len())
        .map_or((f64::NAN, 0), |run| (run[0], run.len()))
}

impl Boxes<'_> {
    fn is_usual(&self, row: usize, axis: usize) -> bool {
        same_size(self.sizes[row][axis], self.usual[axis])
    }

    /// Merged sub-cells of the usual size may start on any plane of the smallest.
    fn steps(&self, axis: usize) -> Vec<f64> {
        const MOST_MERGED: f64 = 16.0;
        let usual = self.usual[axis];
        let smallest = self.sample.iter().map(|&row| self.sizes[row][axis]).fold(usual, f64::min);
        let parts = (usual / smallest).round();
        let is_merged = (2.0..=MOST_MERGED).contains(&parts)
            && same_size(usual, parts * smallest)
            && smallest > 4.0 * self.precision[0].max(self.precision[1]);
        [Some(usual).filter(|usual| !usual.is_nan()), is_merged.then_some(usual / parts)]
            .into_iter()
            .flatten()
            .collect()
    }

    fn suitability(&self, degrees: f64) -> Suitability {
        let turn = Turn::new(degrees, self.points[self.sample[0]]);
        let mut found = Suitability { degrees, exact: [0.0; 2], near: [0.0; 2] };
        for axis in 0..2 {
            let low =
                |row: usize| turn.to_local(self.points[row])[axis] - self.to_corner * self.sizes[row][axis];
            let usual: Vec<f64> =
                self.sample.iter().filter(|&&row| self.is_usual(row, axis)).map(|&row| low(row)).collect();
            let fit = |step: f64| {
                let mut planes = Spacing::fit(usual.clone(), step, Some(step));
                planes.step = planes.step.clamp(step * (1.0 - play(step)), step * (1.0 + play(step)));
                planes.is_believed.then_some(planes)
            };
            let Some(planes) = self.steps(axis).into_iter().find_map(fit) else { continue };
            let share = |slack: f64| {
                let is_on = |face: f64| planes.error(face).abs() <= slack + FINEST;
                let has_face = |&&row: &&usize| is_on(low(row)) || is_on(low(row) + self.sizes[row][axis]);
                self.sample.iter().filter(has_face).count() as f64 / self.sample.len() as f64
            };
            let rounding = turned(self.precision, degrees)[axis];
            (found.exact[axis], found.near[axis]) =
                (share(rounding), share(rounding.max(2.0 * planes.noise)));
        }
        found
    }

    /// Angles at which the rows of a usual size are on lines, the smallest first.
    fn angles(&self) -> Vec<f64> {
        /// No angle is moved farther than this to make it a round one.
        const MOST_SLACK: f64 = 0.2;
        let mut angles = Vec::new();
        for axis in (0..2).filter(|&axis| !self.usual[axis].is_nan()) {
            let rows = (0..self.points.len()).filter(|&row| self.is_usual(row, axis));
            let places = Places::new(rows.map(|row| self.points[row]));
            for step in self.steps(axis) {
                let steps = [0, 1].map(|ruled| (ruled == axis).then_some(step));
                for degrees in places.angles(axis, step) {
                    let Ruling { degrees, slack, .. } =
                        places.sharpen(Ruling { degrees, steps, slack: 0.0 }, play(step));
                    angles.push(tidy(degrees, (slack / 2.0).min(MOST_SLACK)));
                }
            }
        }
        angles.arrange_by(|a, b| a.abs().total_cmp(&b.abs()));
        angles.dedup();
        angles
    }

    fn check_upright(&self) -> Result<()> {
        let alike = (0..self.points.len()).filter(|&row| self.is_usual(row, 0) && self.is_usual(row, 1));
        let alike: Vec<Point> = alike.map(|row| self.points[row]).collect();
        if alike.is_empty() {
            return Ok(());
        }
        let cloud = Cloud::new(&alike);
        let axes = cloud.lattice(0.0, [None; 3]).axes;
        if cloud.is_regular()
            && !axes[2].is_believed
            && !axes.iter().all(|axis| axis.noise < 1e-3 * axis.step)
        {
            return Err(tilted("its blocks are evenly spaced, but not in level layers"));
        }
        Ok(())
    }
}
