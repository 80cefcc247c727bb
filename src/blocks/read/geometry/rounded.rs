//! Reads a regular grid whose coordinates were rounded too coarsely for its lattice to show plainly.

use super::Hints;
use super::coarse::{planes, printed_planes, steps_between, uneven_planes};
use super::lattice::{Cloud, Lattice, Turn, square};
use super::precision::{precision, turned};
use super::ruling::{Places, Ruling, accord, along};
use super::spacing::Spacing;
use super::tidy;
use crate::blocks::Point;
use std::collections::BTreeSet;
use std::f64::consts::PI;

/// Noise below this share of a step leaves no doubt about it.
const SHARP: f64 = 0.002;
/// A step is settled if the rows fix it to this share.
const SETTLED: f64 = 0.015;
/// A least-squares fit leaves the worst row somewhat farther out than rounding alone does.
const FIT_ALLOWANCE: f64 = 1.3;
/// So many empty planes, evenly spread, are no chance.
const SEVERAL: f64 = 4.0;

pub struct Rounded {
    pub lattice: Lattice,
    /// False if other block sizes would fit too.
    pub is_settled: bool,
}

struct RoundedFit<'a> {
    cloud: &'a Cloud<'a>,
    given: [Option<f64>; 3],
    precision: Point,
    has_few_digits: bool,
}

fn is_sharp(axis: &Spacing) -> bool {
    axis.is_believed && axis.noise <= SHARP * axis.step
}

/// A better reading than `plain`, which makes no allowance for rounding, if there is one.
pub fn improve(cloud: &Cloud, plain: &Lattice, given: [Option<f64>; 3], hints: &Hints) -> Option<Rounded> {
    let reader = RoundedFit {
        cloud,
        given,
        precision: precision(cloud.sample()),
        has_few_digits: hints.has_few_digits,
    };
    let unturned = if plain.turn.degrees == 0.0 { *plain } else { cloud.lattice(0.0, given) };
    let [x, y, z] = [0, 1, 2].map(|axis| reader.along_file_axis(axis, &unturned));
    let z = z.or(Some((plain.axes[2], true)).filter(|(z, _)| z.is_believed))?;
    let joined = |turn: Turn, [x, y]: [(Spacing, bool); 2]| Rounded {
        lattice: Lattice { turn, axes: [x.0, y.0, z.0] },
        is_settled: x.1 && y.1 && z.1 && !reader.hides_rounding([x.0, y.0, z.0]),
    };
    let as_it_was = joined(plain.turn, [0, 1].map(|axis| (plain.axes[axis], true)));
    let is_plain = plain.axes[..2].iter().all(is_sharp) && reader.is_filled(plain);
    if is_plain && plain.turn.degrees != 0.0 {
        return Some(as_it_was);
    }
    let square = x.zip(y).map(|(x, y)| joined(unturned.turn, [x, y])).filter(|square| {
        hints.rotation.is_none_or(|degrees| degrees == 0.0) && reader.is_filled(&square.lattice)
    });
    let turned = if is_plain { None } else { reader.in_plan(hints).map(|(turn, axes)| joined(turn, axes)) };
    // A turned grid lies on finer ones that are not turned, but fills no more than half of any.
    let is_coarser = |turned: &Rounded| {
        square.as_ref().is_none_or(|square| turned.lattice.plan_area() > 1.5 * square.lattice.plan_area())
    };
    turned.filter(is_coarser).or(square).or(plain.fits_plan().then_some(as_it_was))
}

impl RoundedFit<'_> {
    /// Any rounded points lie on the lattice of the rounding itself, and leave most of it empty.
    fn is_filled(&self, lattice: &Lattice) -> bool {
        /// Diagonal neighbours are nearer than this many of the longer step.
        const TOUCHING: f64 = 1.5;
        let [x, y, _] = lattice.axes.map(|axis| axis.step);
        let is_given = self.given[0].and(self.given[1]).is_some();
        is_given
            || x.min(y) > 4.0 * self.precision[0].max(self.precision[1])
            || self.cloud.plan_reach() < TOUCHING * x.max(y)
    }

    /// Where one axis shows that the file is rounded, a few planes on another may be even only by chance.
    fn hides_rounding(&self, axes: [Spacing; 3]) -> bool {
        let rounded = (0..3).filter(|&axis| !is_sharp(&axes[axis])).map(|axis| self.precision[axis]);
        let Some(width) = rounded.reduce(f64::max) else { return false };
        let is_doubtful = |axis: usize| {
            let values: Vec<f64> = self.cloud.sample().iter().map(|point| point[axis]).collect();
            let is_round = (axes[axis].step / (5.0 * width)).fract() == 0.0;
            self.precision[axis] >= width && !is_round && width > SETTLED * range(&values)
        };
        (0..3).any(|axis| self.given[axis].is_none() && is_sharp(&axes[axis]) && is_doubtful(axis))
    }

    /// The planes along an axis of an unturned grid, and whether their step is settled.
    fn along_file_axis(&self, axis: usize, unturned: &Lattice) -> Option<(Spacing, bool)> {
        let (plain, width) = (unturned.axes[axis], self.precision[axis]);
        let exact = is_sharp(&plain).then_some((plain, true));
        if exact.is_some() && plain.share == 1.0 && (self.given[axis].is_some() || plain.step > 3.0 * width) {
            return exact;
        }
        let mut values: Vec<f64> = self.cloud.sample().iter().map(|point| point[axis]).collect();
        values.sort_unstable_by(f64::total_cmp);
        values.dedup();
        if let Some(step) = self.given[axis] {
            return printed_planes(&values, step, width).map(|planes| (planes, true)).or(exact);
        }
        let uneven = uneven_planes(&values, width);
        if exact.is_none() {
            return uneven.map(|(planes, doubt)| (planes, doubt <= SETTLED * planes.step));
        }
        // The values are exactly on planes, but so are all that were rounded. An empty plane may be a real gap,
        // so it takes more than that to doubt them.
        let beside = (axis < 2).then(|| unturned.axes[1 - axis].step);
        let beside =
            beside.filter(|step| plain.is_measured && (step - plain.step).abs() > SETTLED * plain.step);
        let empty = range(&values) / plain.step + 1.0 - values.len() as f64;
        let has_lost_digits = self.has_few_digits && width > 1.0;
        let is_likely =
            |planes: &Spacing| planes.step > 1.1 * plain.step && (has_lost_digits || empty >= SEVERAL);
        let as_beside =
            beside.filter(|step| (has_lost_digits || empty > 0.5) && (step - plain.step).abs() < width);
        let rival = uneven
            .map(|(planes, _)| planes)
            .filter(is_likely)
            .or_else(|| printed_planes(&values, as_beside?, width));
        let is_only_rounding = has_lost_digits && beside.is_some() && plain.step <= width;
        Some(rival.map_or((plain, !is_only_rounding), |planes| (planes, false)))
    }

    /// The turned grid with the largest blocks that is within the rounding of every place.
    fn in_plan(&self, hints: &Hints) -> Option<(Turn, [(Spacing, bool); 2])> {
        /// Fewer places than this are near a lattice by chance.
        const FEWEST_PLACES: usize = 6;
        let reach = Some(self.cloud.plan_reach()).filter(|&reach| reach > 0.0)?;
        let places = Places::new(self.cloud.points().iter().copied());
        if places.offsets.len() < FEWEST_PLACES && self.given[0].is_none() {
            return None;
        }
        let rough =
            hints.rotation.map_or_else(|| self.angles(&places, reach, hints), |degrees| vec![degrees]);
        let fits = rough.into_iter().filter_map(|degrees| self.at_about(&places, degrees, hints));
        let area = |(_, [x, y]): &(Turn, [(Spacing, bool); 2])| x.0.step * y.0.step;
        fits.reduce(|best, next| if area(&next) > 1.1 * area(&best) { next } else { best })
    }

    fn angles(&self, places: &Places, reach: f64, hints: &Hints) -> Vec<f64> {
        let mut angles: Vec<f64> = match self.given {
            [Some(x), Some(y), _] if x != y => places.angles(0, x),
            [Some(x), ..] => places.angles(0, x).into_iter().map(square).collect(),
            // Rounding brings the nearest neighbour nearer than a block.
            _ => [1.0, 1.05, 1.1, 1.2]
                .iter()
                .flat_map(|more| places.angles(0, more * reach))
                .map(square)
                .collect(),
        };
        angles.splice(0..0, hints.stated_rotation);
        let mut seen = BTreeSet::new();
        angles.retain(|degrees| seen.insert(degrees.round() as i32));
        angles
    }

    /// The longest step at which the near places agree as well as their rounding allows.
    fn rough_step(&self, places: &Places, degrees: f64, axis: usize) -> Option<f64> {
        /// The angle is rough too, which takes up to this much from their accord.
        const ALLOWED: f64 = 0.75;
        let (values, width) = (along(places.near(), degrees, axis), turned(self.precision, degrees)[axis]);
        let range = range(&values);
        // From one step to the next, an eighth of a plane more fits into the range.
        let steps = (7..).map(|eighths| 8.0 * range / f64::from(eighths));
        let steps: Vec<f64> = steps.take_while(|&step| step > 2.0 * width).take(8 * values.len()).collect();
        let accords: Vec<f64> = steps.iter().map(|&step| accord(&values, step).0).collect();
        let expected = |step: f64| (-(PI * width / step).powi(2) / 6.0).exp();
        let is_peak = |&at: &usize| accords[at] >= (ALLOWED * expected(steps[at])).max(accords[at + 1]);
        (0..steps.len().saturating_sub(1)).find(is_peak).map(|at| steps[at])
    }

    fn at_about(&self, places: &Places, rough: f64, hints: &Hints) -> Option<(Turn, [(Spacing, bool); 2])> {
        /// The share by which a rough step may be out.
        const PLAY: f64 = 0.15;
        let [x, y] = [0, 1].map(|axis| self.given[axis].or_else(|| self.rough_step(places, rough, axis)));
        let play = if self.given[0].and(self.given[1]).is_some() { 0.0 } else { PLAY };
        let ruling = places.sharpen(Ruling { degrees: rough, steps: [Some(x?), Some(y?)], slack: 0.0 }, play);
        let is_free = hints.rotation.or(hints.stated_rotation).is_none() && self.given[0] == self.given[1];
        let ruling = match ruling {
            Ruling { degrees, steps: [x, y], slack } if is_free && square(degrees) != degrees => {
                Ruling { degrees: square(degrees), steps: [y, x], slack }
            }
            ruling => ruling,
        };
        let is_near = |degrees: &f64| (degrees - ruling.degrees).abs() <= 4.0 * ruling.slack;
        let angles = match hints.rotation {
            Some(degrees) => vec![degrees],
            None => {
                let measured = [1.0, 0.3, 0.1, 0.0].map(|share| tidy(ruling.degrees, share * ruling.slack));
                hints.stated_rotation.filter(is_near).into_iter().chain(measured).collect()
            }
        };
        angles.into_iter().find_map(|degrees| {
            let [x, y] = [0, 1].map(|axis| self.turned_planes(places, degrees, axis, ruling.steps[axis]?));
            let axes = [x?, y?];
            let [xs, ys] = [0, 1].map(|axis| along(&places.offsets, degrees, axis));
            let cells: BTreeSet<[i64; 2]> = xs
                .iter()
                .zip(&ys)
                .map(|(&x, &y)| [axes[0].0.index(x) as i64, axes[1].0.index(y) as i64])
                .collect();
            (cells.len() == xs.len()).then(|| about(places.middle, degrees, axes))
        })
    }

    fn turned_planes(
        &self,
        places: &Places,
        degrees: f64,
        axis: usize,
        step: f64,
    ) -> Option<(Spacing, bool)> {
        let (values, width) = (along(&places.offsets, degrees, axis), turned(self.precision, degrees)[axis]);
        if let Some(step) = self.given[axis] {
            return Some((planes(&values, step, FIT_ALLOWANCE * width)?, true));
        }
        let doubt = width / (range(&values) / step).round().max(1.0);
        let found = steps_between(step - doubt, step + doubt).find_map(|step| planes(&values, step, width));
        Some((found.or_else(|| planes(&values, step, FIT_ALLOWANCE * width))?, 2.0 * doubt <= SETTLED * step))
    }
}

/// Moves planes that were measured from `middle` onto the turned axes.
fn about(middle: [f64; 2], degrees: f64, mut axes: [(Spacing, bool); 2]) -> (Turn, [(Spacing, bool); 2]) {
    let middle = [middle[0], middle[1], 0.0];
    let turn = Turn::new(degrees, middle);
    (0..2).for_each(|axis| axes[axis].0.anchor += turn.to_local(middle)[axis]);
    (turn, axes)
}

fn range(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NEG_INFINITY, f64::max)
        - values.iter().copied().fold(f64::INFINITY, f64::min)
}
