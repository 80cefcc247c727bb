//! Finds the parent blocks of sub-cells along one axis: the planes that no sub-cell crosses.

use super::lattice::spread;
use super::same_size;
use super::spacing::Spacing;
use crate::blocks::Point;
use crate::order::Arrange;

/// An even part of a parent that passes its face by this share of its own size stops at it.
const SNAP: f64 = 0.05;
/// So does any row that passes it by its rounding, up to this share of the parent.
const ROUGHEST: f64 = 0.1;
/// In a file of more rows than this, a size that only one row has is not the parent's.
const SMALL_FILE: usize = 200;
const SAMPLE: usize = 6_000;
/// Splitting a parent evenly gives few sizes. More than this many follow a seam's walls, and so do half as
/// many that are mostly no even parts of the largest.
const MOST_EVEN_SIZES: usize = 8;
/// Planes are the parents' faces only if this share of the rows end on them.
const LEAST_SUPPORT: f64 = 0.05;
/// The longest rows of a seam are whole parents only if there are also this many.
const FEWEST_WHOLE: usize = 4;

/// The rows along one of the grid's axes.
pub struct Stretches<'a> {
    pub lows: &'a [Point],
    pub sizes: &'a [Point],
    pub axis: usize,
    /// How far rounding may have moved a face.
    rounding: f64,
    /// Whether the sizes are too many to come from splitting parents evenly.
    pub follows_seam: bool,
}

#[derive(Clone, Copy)]
pub struct Parents {
    pub size: f64,
    /// Where one of their faces is.
    pub corner: f64,
    pub noise: f64,
    pub fit: ParentFit,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ParentFit {
    /// The rows keep inside the parents, but for a few strays.
    Inside,
    /// They should, and many do not.
    Crossing,
    /// The rows run from one wall of a seam to the other, so any parents will do.
    Free,
}

/// The most rows, of so many, that can be strays.
pub fn most_strays(rows: usize) -> usize {
    (rows / 100).max(usize::from(rows > 8))
}

fn is_even_part(size: f64, whole: f64) -> bool {
    /// Allows for 0.33 as a third.
    const ROUNDED: f64 = 0.02;
    (size * (whole / size).round() / whole - 1.0).abs() < ROUNDED
}

pub fn largest(sizes: &[Point], axis: usize) -> f64 {
    let top_two = |(first, second): (f64, f64), size: &Point| {
        (first.max(size[axis]), second.max(first.min(size[axis])))
    };
    let (first, second) = sizes.iter().fold((0.0, 0.0), top_two);
    if sizes.len() > SMALL_FILE { second } else { first }
}

impl<'a> Stretches<'a> {
    /// `rounding` is told whether the rows follow a seam.
    pub fn new(lows: &'a [Point], sizes: &'a [Point], axis: usize, rounding: impl Fn(bool) -> f64) -> Self {
        let mut own: Vec<f64> = spread(sizes.len(), SAMPLE).map(|row| sizes[row][axis]).collect();
        own.sort_unstable_by(f64::total_cmp);
        let parts = own.iter().filter(|&&size| is_even_part(size, own[own.len() - 1])).count();
        let are_uneven = 2 * parts < own.len();
        own.dedup();
        let follows_seam = own.len() > if are_uneven { MOST_EVEN_SIZES / 2 - 1 } else { MOST_EVEN_SIZES };
        Self { lows, sizes, axis, rounding: rounding(follows_seam), follows_seam }
    }

    /// `largest` is the largest size on each axis. `given` and `stated` are a size and a face that are known.
    pub fn parents(&self, largest: Point, given: Option<f64>, stated: Option<f64>) -> Parents {
        let size = given.unwrap_or(largest[self.axis]);
        let faces = self.whole_faces(size);
        let agreed =
            stated.filter(|&face| faces.is_none_or(|faces| faces.error(face).abs() <= 0.01 * faces.step));
        let lowest = || self.lows.iter().map(|low| low[self.axis]).fold(f64::INFINITY, f64::min);
        let first = Parents {
            size,
            corner: agreed.or(faces.map(|faces| faces.anchor)).unwrap_or_else(lowest),
            noise: faces.map_or(0.0, |faces| faces.noise.min(self.rounding)),
            fit: ParentFit::Inside,
        };
        let is_seam = self.follows_seam;
        let whole = self.sample().filter(|&(_, own)| same_size(own, size)).count();
        let is_attested =
            whole >= FEWEST_WHOLE && whole as f64 >= LEAST_SUPPORT * self.sample().count() as f64;
        let strays = if is_seam && given.is_none() { 0 } else { most_strays(self.lows.len()) };
        if (given.is_some() || !is_seam || is_attested) && self.keep_inside(&first, strays) {
            return first;
        }
        let corners = stated.map_or_else(|| self.commonest_faces(), |face| vec![face]);
        let sizes = given.map_or_else(|| self.likely_sizes(largest), |size| vec![size]);
        // The longest row may still be a whole parent, of a size that is not round.
        let sizes = sizes.into_iter().chain([size]);
        let mut others = sizes.flat_map(|size| {
            corners.iter().map(move |&corner| Parents { size, corner, noise: 0.0, fit: ParentFit::Inside })
        });
        match others.find(|parents| self.keep_inside(parents, 0) && self.end_on(parents)) {
            Some(parents) => self.centred(parents),
            None if is_attested && faces.is_some() && self.keep_inside(&first, self.lows.len() / 100) => {
                first
            }
            None if is_seam && given.is_none() => {
                let size = self.likely_sizes(largest)[0];
                Parents { size, corner: stated.unwrap_or(0.0), noise: 0.0, fit: ParentFit::Free }
            }
            None => Parents { fit: ParentFit::Crossing, ..first },
        }
    }

    /// How far a row may pass a face and still be inside.
    pub fn slack(&self, size: f64, parent: f64) -> f64 {
        let of_size = if self.follows_seam { 0.0 } else { SNAP * size.min(parent) };
        of_size.max(self.rounding.min(ROUGHEST * parent))
    }

    fn sample(&self) -> impl Iterator<Item = (f64, f64)> {
        spread(self.lows.len(), SAMPLE).map(|row| (self.lows[row][self.axis], self.sizes[row][self.axis]))
    }

    fn share(&self, test: impl Fn(f64, f64) -> bool) -> f64 {
        self.sample().filter(|&(low, size)| test(low, size)).count() as f64 / self.sample().count() as f64
    }

    /// A row may also be several whole parents long.
    pub fn crosses(&self, parents: &Parents, low: f64, size: f64) -> bool {
        let (from, slack) =
            ((low - parents.corner) / parents.size, self.slack(size, parents.size) / parents.size);
        let (to, is_face) = (from + size / parents.size, |face: f64| (face - face.round()).abs() <= slack);
        to - slack > (from + slack).floor() + 1.0 && !(is_face(from) && is_face(to))
    }

    fn keep_inside(&self, parents: &Parents, strays: usize) -> bool {
        let rows = self.lows.iter().zip(self.sizes);
        rows.filter(|(low, size)| self.crosses(parents, low[self.axis], size[self.axis]))
            .nth(strays)
            .is_none()
    }

    /// How far a face is from the parents', if rounding explains that.
    fn miss(&self, parents: &Parents, face: f64) -> Option<f64> {
        let cells = (face - parents.corner) / parents.size;
        Some((cells - cells.round()) * parents.size)
            .filter(|miss| miss.abs() <= self.slack(0.0, parents.size))
    }

    /// Whether rows both start and end on the parents' faces, as they do where those have cut them.
    fn end_on(&self, parents: &Parents) -> bool {
        let share = |end: f64| self.share(|low, size| self.miss(parents, low + end * size).is_some());
        2.0 * share(0.0).min(share(1.0)) >= LEAST_SUPPORT
    }

    /// Moves the faces from one row's rounded end to the middle of all that end on them.
    fn centred(&self, parents: Parents) -> Parents {
        let faces = self.sample().flat_map(|(low, size)| [low, low + size]);
        let mut misses: Vec<f64> = faces.filter_map(|face| self.miss(&parents, face)).collect();
        misses.sort_unstable_by(f64::total_cmp);
        let quartile = |number: usize| misses[misses.len() * number / 4];
        Parents { corner: parents.corner + quartile(2), noise: quartile(3) - quartile(1), ..parents }
    }

    /// The planes on which the rows that are as long as a parent start, if they agree.
    fn whole_faces(&self, parent: f64) -> Option<Spacing> {
        let whole = self.lows.iter().zip(self.sizes).filter(|(_, size)| same_size(size[self.axis], parent));
        let faces: Vec<f64> = whole.map(|(low, _)| low[self.axis]).collect();
        let sample: Vec<f64> = spread(faces.len(), SAMPLE).map(|place| faces[place]).collect();
        (!sample.is_empty())
            .then(|| Spacing::fit(sample, parent / 20.0, Some(parent)))
            .filter(|faces| faces.is_believed)
    }

    fn commonest_faces(&self) -> Vec<f64> {
        const MOST: usize = 6;
        let mut faces: Vec<f64> = self.sample().flat_map(|(low, size)| [low, low + size]).collect();
        faces.sort_unstable_by(f64::total_cmp);
        let mut planes: Vec<&[f64]> = faces.chunk_by(|a, b| b - a <= self.rounding / 4.0).collect();
        planes.arrange_by_key(|plane| std::cmp::Reverse(plane.len()));
        planes.into_iter().take(MOST).map(|plane| plane[plane.len() / 2]).collect()
    }

    /// Sizes that would hold the largest row: multiples of those on the other axes, and then round numbers.
    fn likely_sizes(&self, largest: Point) -> Vec<f64> {
        const MULTIPLES: u32 = 8;
        let least = largest[self.axis] * (1.0 - 1e-9);
        let multiples =
            |unit: f64| (0..MULTIPLES).map(move |more| unit * ((least / unit).ceil() + f64::from(more)));
        let mut sizes: Vec<f64> =
            (0..3).filter(|&other| other != self.axis).flat_map(|other| multiples(largest[other])).collect();
        sizes.sort_unstable_by(f64::total_cmp);
        sizes.dedup();
        sizes.extend([5.0, 1.0, 0.25].into_iter().flat_map(multiples));
        sizes
    }
}
