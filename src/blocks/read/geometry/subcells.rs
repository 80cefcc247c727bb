//! Places blocks of different sizes on their parent grid.

use super::lattice::{Cloud, Lattice, Turn, spread};
use super::spacing::Spacing;
use super::{Hints, Placement, align, same_size};
use crate::blocks::Point;
use crate::blocks::read::findings::{Findings, by, count};
use crate::blocks::read::table::tilted;
use crate::error::{Problem, Result};
use crate::scenario::Coordinates;

/// A face within this share of a sub-cell's size from a parent's face is on it.
const SNAP: f64 = 0.05;
/// In a file of more rows than this, a size that only one row has is not the parent's.
const SMALL_FILE: usize = 200;

/// The points become the sub-cells' lowest corners, and the sizes their spans, both in parent cells.
pub fn place(
    mut points: Vec<Point>,
    mut sizes: Vec<Point>,
    hints: &Hints,
    findings: &mut Findings,
) -> Result<Placement> {
    let coordinates = hints.coordinates.unwrap_or(Coordinates::Centroids);
    if coordinates == Coordinates::Indices {
        return Err(Problem::in_field(
            "columns.x",
            "a sub-celled model needs coordinates, because sub-cells share their parent's index",
        )
        .into());
    }
    let lattice = usual_lattice(&points, &sizes, hints, findings)?;
    for axis in (0..3).filter(|&axis| sizes[0][axis].is_nan()).collect::<Vec<_>>() {
        let spacing = lattice.axes[axis];
        let measured = (spacing.is_measured && spacing.is_believed).then_some(spacing.step);
        let Some(step) = hints.block_size.map(|size| size[axis]).or(measured) else {
            let field = format!("columns.size_{}", ["x", "y", "z"][axis]);
            return Err(Problem::in_field(field, "is needed, because the blocks' sizes vary").into());
        };
        sizes.iter_mut().for_each(|size| size[axis] = step);
    }
    let (turn, to_corner) = (lattice.turn, if coordinates == Coordinates::Corners { 0.0 } else { 0.5 });
    for (point, size) in points.iter_mut().zip(&sizes) {
        let local = turn.to_local(*point);
        *point = [0, 1, 2].map(|axis| local[axis] - to_corner * size[axis]);
    }

    let parent = hints.block_size.unwrap_or_else(|| [0, 1, 2].map(|axis| largest(&sizes, axis)));
    if hints.block_size.is_none() {
        findings.assume(format!("The parent blocks are {}, the largest sizes in the file.", by(parent)));
    }
    let faces = [0, 1, 2].map(|axis| parent_faces(&points, &sizes, axis, parent[axis]));
    let corner = [0, 1, 2].map(|axis| corner(&points, axis, faces[axis], turn, hints));
    let volumes = sizes.iter().map(|size| (0..3).map(|axis| size[axis] / parent[axis]).product()).collect();
    let mut crossing = Vec::new();
    for (row, (low, span)) in points.iter_mut().zip(&mut sizes).enumerate() {
        let mut crosses = false;
        for axis in 0..3 {
            let (from, length) = ((low[axis] - corner[axis]) / parent[axis], span[axis] / parent[axis]);
            let snap = |face: f64| {
                if (face - face.round()).abs() <= SNAP * length.min(1.0) { face.round() } else { face }
            };
            let (from, to) = (snap(from), snap(from + length));
            (low[axis], span[axis]) = (from, to - from);
            crosses |= to > from.floor() + 1.0 && (from.fract() != 0.0 || to.fract() != 0.0);
        }
        crossing.extend(crosses.then_some(row));
    }
    // Sub-cells keep inside their parents. A few that do not are strays; many mean that there are no parents.
    if crossing.len() <= (points.len() / 100).max(usize::from(points.len() > 8)) {
        crossing.into_iter().for_each(|row| points[row] = [f64::NAN; 3]);
    } else {
        findings.warn(format!(
            "Split between parent blocks, because they cross a face: {}. Check input.block_size and \
             input.origin.",
            count(crossing.len() as u64, "sub-cell")
        ));
    }
    let noise = faces.map(|faces| faces.map_or(0.0, |faces| faces.noise));
    Ok(Placement {
        turn,
        corner,
        size: parent,
        noise,
        cells: points,
        spans: sizes,
        volumes,
        coordinates,
        size_is_given: true,
    })
}

/// The lattice of the blocks that have the commonest size in plan, which shows how the model is turned.
fn usual_lattice(
    points: &[Point],
    sizes: &[Point],
    hints: &Hints,
    findings: &mut Findings,
) -> Result<Lattice> {
    let key = |size: &Point| [size[0], size[1]].map(|size| (size * 1e3).round() as i64);
    let mut sample: Vec<Point> = spread(sizes.len(), 2_000).map(|row| sizes[row]).collect();
    sample.sort_by_key(key);
    let usual =
        sample.chunk_by(|a, b| key(a) == key(b)).max_by_key(|run| run.len()).map_or(sizes[0], |run| run[0]);
    let alike: Vec<Point> = points
        .iter()
        .zip(sizes)
        .filter(|(_, size)| key(size) == key(&usual))
        .map(|(point, _)| *point)
        .collect();
    let cloud = Cloud::new(&alike);
    if let Some(degrees) = hints.rotation {
        return Ok(cloud.lattice(degrees, [None; 3]));
    }
    let square = cloud.lattice(0.0, [None; 3]);
    let mut best = cloud.best_lattice(square, hints.stated_rotation);
    // A few scattered blocks lie on many lattices. The right one has its planes a whole number of
    // blocks apart.
    let suits = |lattice: &Lattice| {
        let is_whole = |axis: usize| {
            let blocks = 2.0 * lattice.axes[axis].step / usual[axis];
            !lattice.axes[axis].is_measured || usual[axis].is_nan() || (blocks - blocks.round()).abs() < 0.01
        };
        lattice.fits_plan() && is_whole(0) && is_whole(1)
    };
    if hints.stated_rotation.is_none() && suits(&square) && !suits(&best) {
        best = square;
    }
    if best.fits_plan() {
        let given = usual.map(|size| Some(size).filter(|size| !size.is_nan()));
        return Ok(align(&cloud, best, given));
    }
    if cloud.is_regular()
        && !best.axes[2].is_believed
        && !best.axes.iter().all(|axis| axis.noise < 1e-3 * axis.step)
    {
        return Err(tilted("its blocks are evenly spaced, but not in level layers"));
    }
    findings.ask("input.rotation", "the sub-cells do not show how the grid is turned; give its angle, or 0");
    Ok(square)
}

fn largest(sizes: &[Point], axis: usize) -> f64 {
    let top_two = |(first, second): (f64, f64), size: &Point| {
        (first.max(size[axis]), second.max(first.min(size[axis])))
    };
    let (first, second) = sizes.iter().fold((0.0, 0.0), top_two);
    if sizes.len() > SMALL_FILE { second } else { first }
}

/// The planes on which the blocks that are as long as a parent start, if they agree.
fn parent_faces(corners: &[Point], sizes: &[Point], axis: usize, parent: f64) -> Option<Spacing> {
    let whole = corners.iter().zip(sizes).filter(|(_, size)| same_size(size[axis], parent));
    let faces: Vec<f64> = whole.map(|(corner, _)| corner[axis]).collect();
    let sample: Vec<f64> = spread(faces.len(), 6_000).map(|place| faces[place]).collect();
    (!sample.is_empty())
        .then(|| Spacing::fit(sample, parent / 20.0, Some(parent)))
        .filter(|faces| faces.is_believed)
}

fn corner(corners: &[Point], axis: usize, faces: Option<Spacing>, turn: Turn, hints: &Hints) -> f64 {
    let stated = hints.origin.map(|origin| turn.to_local(origin)[axis]);
    let stated =
        stated.filter(|&face| faces.is_none_or(|faces| faces.error(face).abs() <= 0.01 * faces.step));
    let lowest = || corners.iter().map(|corner| corner[axis]).fold(f64::INFINITY, f64::min);
    stated.or(faces.map(|faces| faces.anchor)).unwrap_or_else(lowest)
}
