//! Finds the lattice on which points lie, and how it is turned about z.

use super::spacing::Spacing;
use super::tidy;
use crate::blocks::Point;
use crate::order::{Arrange, larger, smaller};
use rand::RngCore;
use rand_pcg::Pcg32;

/// Points that fit the lattice. All the others are then checked against it.
const SAMPLE: usize = 6_000;
/// Points whose nearest neighbour is sought among all the others.
const PROBES: usize = 24;
/// Points that follow each other mostly lie together, so this many at a time can be passed over as too far.
const RUN: usize = 256;

/// Axes that are turned about z.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    /// Anticlockwise.
    pub degrees: f64,
    /// Near the model, so that seven-digit northings lose no precision.
    pivot: [f64; 2],
    sin: f64,
    cos: f64,
}

impl Turn {
    pub fn new(degrees: f64, near: Point) -> Self {
        let (sin, cos) = degrees.to_radians().sin_cos();
        Self { degrees, pivot: if degrees == 0.0 { [0.0; 2] } else { [near[0], near[1]] }, sin, cos }
    }

    #[inline]
    pub fn to_local(self, [x, y, z]: Point) -> Point {
        let (x, y) = (x - self.pivot[0], y - self.pivot[1]);
        [x * self.cos + y * self.sin, y * self.cos - x * self.sin, z]
    }

    pub fn to_user(self, [x, y, z]: Point) -> Point {
        [self.pivot[0] + (x * self.cos - y * self.sin), self.pivot[1] + (x * self.sin + y * self.cos), z]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Lattice {
    pub turn: Turn,
    pub axes: [Spacing; 3],
}

impl Lattice {
    pub fn fits_plan(&self) -> bool {
        self.axes[0].is_believed && self.axes[1].is_believed
    }

    pub fn fits(&self) -> bool {
        self.fits_plan() && self.axes[2].is_believed
    }

    fn plan_share(&self) -> f64 {
        self.axes[0].share.min(self.axes[1].share)
    }

    /// As a share of the step.
    fn plan_noise(&self) -> f64 {
        f64::max(self.axes[0].noise / self.axes[0].step, self.axes[1].noise / self.axes[1].step)
    }

    pub fn plan_area(&self) -> f64 {
        self.axes[0].step * self.axes[1].step
    }
}

/// Places in a list of `count`, in rising order: one from each of `wanted` equal parts. They are drawn at
/// random, since any rule of choice falls into step with the rows of some grid.
pub fn spread(count: usize, wanted: usize) -> impl Iterator<Item = usize> {
    let (parts, mut random) = (count.min(wanted) as u64, Pcg32::new(0, 0));
    (0..parts).map(move |part| {
        let [from, to] = [part, part + 1].map(|edge| edge * count as u64 / parts);
        (from + u64::from(random.next_u32()) % (to - from)) as usize
    })
}

/// Points, with what is known of their neighbours.
pub struct Cloud<'a> {
    points: &'a [Point],
    sample: Vec<Point>,
    /// From each probe to its nearest neighbour, in rising order.
    distances: Vec<f64>,
    /// The distance between neighbouring blocks.
    reach: f64,
}

impl<'a> Cloud<'a> {
    /// `points` is not empty.
    pub fn new(points: &'a [Point]) -> Self {
        let distances: Vec<f64> = neighbours(points, 1.0, 1e-4).iter().map(|found| found.distance).collect();
        let reach = distances.get(distances.len() / 4).copied().unwrap_or(1.0);
        Self {
            points,
            sample: spread(points.len(), SAMPLE).map(|place| points[place]).collect(),
            distances,
            reach,
        }
    }

    pub fn points(&self) -> &[Point] {
        self.points
    }

    pub fn sample(&self) -> &[Point] {
        &self.sample
    }

    /// The usual distance from a point to the nearest that is not above or below it.
    pub fn plan_reach(&self) -> f64 {
        let in_plan = neighbours(self.points, 0.0, 1e-4);
        in_plan.get(in_plan.len() / 4).map_or(0.0, |found| found.distance)
    }

    /// Whether most points are equally far from their neighbours, as on a lattice at any angle.
    pub fn is_regular(&self) -> bool {
        let usual = self.distances.iter().filter(|&&distance| (distance / self.reach - 1.0).abs() < 0.02);
        2 * usual.count() > self.distances.len()
    }

    pub fn lattice(&self, degrees: f64, steps: [Option<f64>; 3]) -> Lattice {
        let turn = Turn::new(degrees, self.sample[self.sample.len() / 2]);
        let fit = |axis: usize, near: f64| {
            Spacing::fit(
                self.sample.iter().map(|&point| turn.to_local(point)[axis]).collect(),
                near,
                steps[axis],
            )
        };
        // In a very sparse model the nearest neighbours are several blocks apart.
        let axes = [0, 1, 2].map(|axis| match fit(axis, self.reach / 4.0) {
            coarse if coarse.is_believed => coarse,
            coarse => Some(fit(axis, self.reach / 12.0))
                .filter(|fine| fine.is_believed && !self.is_regular())
                .unwrap_or(coarse),
        });
        Lattice { turn, axes }
    }

    /// The lattice at the angle that suits the points, from -45 to 45 degrees, or at `stated` if that does.
    pub fn best_lattice(&self, unturned: Lattice, stated: Option<f64>) -> Lattice {
        let at = |degrees| self.lattice(degrees, [None; 3]);
        if let Some(lattice) =
            stated.map(at).filter(|lattice| lattice.fits_plan() && lattice.plan_noise() < 0.01)
        {
            return lattice;
        }
        let mut best = unturned;
        // Turned by 45 degrees, a lattice lies on a finer one that is not turned, and fills half of that.
        let is_exact = best.fits_plan() && best.plan_noise() < 1e-4;
        let step = best.axes[0].step.min(best.axes[1].step);
        let is_filled = |reach: f64| (reach / step - 1.0).abs() < 0.01;
        if is_exact && is_filled(self.reach) {
            return best;
        }
        let mut in_plan = neighbours(self.points, 0.0, self.reach / 4.0);
        // The very nearest may be a stray row's.
        let usual = in_plan.len() / 4;
        in_plan.rotate_left(usual);
        if is_exact && in_plan.first().is_none_or(|found| is_filled(found.distance)) {
            return best;
        }
        for degrees in self.likely_angles(in_plan) {
            let turned = at(self.refine(degrees));
            let has_rows = turned.axes[0].is_measured && turned.axes[1].is_measured;
            let (finer, coarser) =
                (turned.plan_area() < 0.9 * best.plan_area(), turned.plan_area() > 1.5 * best.plan_area());
            let is_better = match (turned.fits_plan(), best.fits_plan()) {
                (true, true) => {
                    has_rows && (coarser || (!finer && turned.plan_noise() + 1e-9 < best.plan_noise() / 3.0))
                }
                (false, false) => turned.plan_share() > best.plan_share() + 0.1,
                (fits, _) => fits,
            };
            best = if is_better { turned } else { best };
        }
        best
    }

    /// The directions from points to their nearest neighbours in plan, each measured along a whole row.
    fn likely_angles(&self, in_plan: Vec<Neighbour>) -> Vec<f64> {
        const MOST: usize = 4;
        let mut angles: Vec<f64> = Vec::new();
        for Neighbour { from, offset, .. } in in_plan {
            let rough = offset[1].atan2(offset[0]).to_degrees();
            if angles.len() < MOST && angles.iter().all(|&known| square(known - rough).abs() > 3.0) {
                let (along, across) = (self.row(from, rough), self.row(from, rough + 90.0));
                angles.push(square(if along.0 >= across.0 { along.1 } else { across.1 }));
            }
        }
        angles
    }

    /// The length and direction of the row of points through `from` that runs at about `degrees`.
    fn row(&self, from: Point, degrees: f64) -> (f64, f64) {
        let (turn, width) = (Turn::new(degrees, [0.0; 3]), self.reach / 4.0);
        let offsets =
            self.points.iter().map(|point| turn.to_local([point[0] - from[0], point[1] - from[1], 0.0]));
        let mut near: Vec<Point> =
            offsets.filter(|[x, y, _]| x.abs() > width && y.abs() < width + 0.03 * x.abs()).collect();
        near.arrange_by(|a, b| a[0].abs().total_cmp(&b[0].abs()));
        let (mut length, mut slope) = (0.0, 0.0);
        for [x, y, _] in near {
            if (y - slope * x).abs() < width && x.abs() < 4.0 * length + 20.0 * self.reach {
                (length, slope) = (x.abs(), y / x);
            }
        }
        (length, degrees + f64::atan(slope).to_degrees())
    }

    /// Turns the lattice until its errors show no twist, and then to the roundest angle that is as good.
    fn refine(&self, mut degrees: f64) -> f64 {
        let mut slack = 0.0;
        for _ in 0..3 {
            let Lattice { turn, axes: [x, y, _] } = self.lattice(degrees, [None; 3]);
            let local = self.sample.iter().map(|&point| turn.to_local(point));
            let on: Vec<_> = local
                .map(|p| [p[0], p[1], x.error(p[0]), y.error(p[1])])
                .filter(|p| !(p[2] + p[3]).is_nan())
                .collect();
            let count = on.len() as f64;
            let mean = |term: &dyn Fn(&[f64; 4]) -> f64| on.iter().map(term).sum::<f64>() / count;
            let centre = [mean(&|p| p[0]), mean(&|p| p[1])];
            let arm = |p: &[f64; 4]| [p[0] - centre[0], p[1] - centre[1]];
            let [xx, yy, xy] = [[0, 0], [1, 1], [0, 1]].map(|[a, b]| mean(&|p| arm(p)[a] * arm(p)[b]));
            // In a slanting orebody, the part of x that y explains cannot tell a twist from a wrong step.
            let free_arm = |p: &[f64; 4]| [arm(p)[0] - arm(p)[1] * xy / yy, arm(p)[1] - arm(p)[0] * xy / xx];
            let free = (xx + yy) * (1.0 - xy * xy / (xx * yy));
            let twist = mean(&|p| free_arm(p)[0] * p[3] - free_arm(p)[1] * p[2]) / free;
            if !twist.is_finite() || twist.abs() > 0.05 {
                break;
            }
            degrees += twist.to_degrees();
            slack = ((x.noise.max(y.noise) / 2.0 + 1e-8) / free.sqrt()).to_degrees().min(0.05);
        }
        tidy(degrees, slack)
    }
}

/// The same set of square axes, as an angle above -45 and up to 45 degrees.
pub fn square(degrees: f64) -> f64 {
    degrees - 90.0 * ((degrees - 45.01) / 90.0).ceil()
}

struct Neighbour {
    from: Point,
    offset: Point,
    distance: f64,
}

impl Neighbour {
    /// Moves to the nearest of `points` beyond `least`, if that is nearer.
    fn approach(&mut self, points: &[Point], z_weight: f64, least: f64) {
        let from = self.from;
        for point in points {
            if (point[0] - from[0]).abs() < self.distance && (point[1] - from[1]).abs() < self.distance {
                let offset = [point[0] - from[0], point[1] - from[1], z_weight * (point[2] - from[2])];
                let distance = offset.iter().map(|part| part * part).sum::<f64>().sqrt();
                if distance > least && distance < self.distance {
                    (self.offset, self.distance) = (offset, distance);
                }
            }
        }
    }
}

/// Each probe's nearest neighbour beyond `least`, nearest first. A `z_weight` of zero looks in plan.
fn neighbours(points: &[Point], z_weight: f64, least: f64) -> Vec<Neighbour> {
    let widen = |[low, high]: [f64; 2], at: f64| [smaller(low, at), larger(high, at)];
    let around = |run: &[Point]| {
        let nowhere = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
        run.iter().fold(nowhere, |[x, y], point| [widen(x, point[0]), widen(y, point[1])])
    };
    let runs: Vec<(&[Point], [[f64; 2]; 2])> = points.chunks(RUN).map(|run| (run, around(run))).collect();
    let nearest = |place: usize| {
        let from = points[place];
        let mut best = Neighbour { from, offset: [0.0; 3], distance: f64::INFINITY };
        // The probe's own run shows how near a neighbour is, and of equals the file's first is then taken.
        best.approach(runs[place / RUN].0, z_weight, least);
        best.distance = best.distance.next_up();
        for (run, [x, y]) in &runs {
            let is_near = |[low, high]: [f64; 2], at: f64| larger(low - at, at - high) < best.distance;
            if is_near(*x, from[0]) && is_near(*y, from[1]) {
                best.approach(run, z_weight, least);
            }
        }
        best.distance.is_finite().then_some(best)
    };
    let mut found: Vec<Neighbour> = spread(points.len(), PROBES).filter_map(nearest).collect();
    found.arrange_by(|a, b| a.distance.total_cmp(&b.distance));
    found
}
