//! Places blocks of different sizes on their parent grid.

use super::lattice::{Cloud, Turn};
use super::parents::{ParentFit, Parents, Stretches, largest, most_strays};
use super::precision::{precision, turned};
use super::{Hints, Placement, bearing};
use crate::blocks::Point;
use crate::blocks::read::findings::{Findings, by, count};
use crate::error::{Problem, Result};
use crate::limits::LIMITS;
use crate::scenario::Coordinates;

/// A face this near a parent's, as a share of the parent, is on it whatever the file's precision.
const ARITHMETIC: f64 = 1e-8;
/// A vein fills little of the box around it, so parents that were only inferred grow until the box has no more.
const MOST_INFERRED_CELLS: f64 = LIMITS.cells as f64 / 4.0;

/// The points become the sub-cells' lowest corners, and the sizes their spans, both in parent cells.
pub fn place(
    mut points: Vec<Point>,
    mut sizes: Vec<Point>,
    hints: &Hints,
    findings: &mut Findings,
) -> Result<Placement> {
    let coordinates = hints.coordinates.unwrap_or_default();
    if coordinates == Coordinates::Indices {
        return Err(Problem::in_field(
            "columns.x",
            "a sub-celled model needs coordinates, because sub-cells share their parent's index",
        )
        .into());
    }
    let turn = Turn::new(angle(&points, &sizes, hints, findings)?, points[points.len() / 2]);
    measure_unlisted_sizes(&points, &mut sizes, turn, hints)?;
    let (of_points, of_sizes) = (turned(precision(&points), turn.degrees), precision(&sizes));
    for (point, size) in points.iter_mut().zip(&sizes) {
        let local = turn.to_local(*point);
        *point = [0, 1, 2].map(|axis| local[axis] - coordinates.to_corner() * size[axis]);
    }

    // A seam's faces lie anywhere, so a generous allowance would find parents that are not there.
    let finest = of_points.into_iter().fold(f64::INFINITY, f64::min);
    let rounding = |axis: usize, follows_seam: bool| {
        let of_point = if follows_seam && turn.degrees == 0.0 { finest } else { of_points[axis] };
        // An angle that was made round adds half to it. Sizes are not cut to whole numbers.
        1.5 * of_point + of_sizes[axis].min(0.1) / 4.0
    };
    let rows = [0, 1, 2].map(|axis| Stretches::new(&points, &sizes, axis, |is_seam| rounding(axis, is_seam)));
    let parents = find_parents(&rows, hints.origin.map(|origin| turn.to_local(origin)), hints, findings);
    let strays = strays(&rows, &parents, findings);
    let snaps = [0, 1, 2].map(|axis| overshoot(&rows[axis], &parents[axis]));
    let size = parents.map(|parents| parents.size);
    let volumes = sizes.iter().map(|own| (0..3).map(|axis| own[axis] / size[axis]).product()).collect();
    for (low, span) in points.iter_mut().zip(&mut sizes) {
        for axis in 0..3 {
            let (from, length) = ((low[axis] - parents[axis].corner) / size[axis], span[axis] / size[axis]);
            let slack = snaps[axis].min(0.49 * length);
            let snap = |face: f64| if (face - face.round()).abs() <= slack { face.round() } else { face };
            (low[axis], span[axis]) = (snap(from), snap(from + length) - snap(from));
        }
    }
    strays.into_iter().for_each(|row| points[row] = [f64::NAN; 3]);
    Ok(Placement {
        turn,
        corner: parents.map(|parents| parents.corner),
        size,
        noise: parents.map(|parents| parents.noise),
        cells: points,
        spans: sizes,
        volumes,
        coordinates,
        size_is_given: true,
    })
}

fn angle(points: &[Point], sizes: &[Point], hints: &Hints, findings: &mut Findings) -> Result<f64> {
    if let Some(degrees) = hints.rotation {
        return Ok(degrees);
    }
    if !(sizes[0][0].is_nan() && sizes[0][1].is_nan()) {
        return bearing::find(points, sizes, hints, findings);
    }
    // Only the heights vary, so the centroids are on a lattice in plan.
    let cloud = Cloud::new(points);
    let lattice = cloud.best_lattice(cloud.lattice(0.0, [None; 3]), hints.stated_rotation);
    Ok(if lattice.fits_plan() { lattice.turn.degrees } else { 0.0 })
}

/// Along an axis that has no size column, the rows must be evenly spaced.
fn measure_unlisted_sizes(points: &[Point], sizes: &mut [Point], turn: Turn, hints: &Hints) -> Result<()> {
    let listed = sizes[0];
    for axis in (0..3).filter(|&axis| listed[axis].is_nan()) {
        let spacing = Cloud::new(points).lattice(turn.degrees, [None; 3]).axes[axis];
        let measured = (spacing.is_measured && spacing.is_believed).then_some(spacing.step);
        let Some(step) = hints.block_size.map(|size| size[axis]).or(measured) else {
            let field = format!("columns.size_{}", ["x", "y", "z"][axis]);
            return Err(Problem::in_field(field, "is needed, because the blocks' sizes vary").into());
        };
        sizes.iter_mut().for_each(|size| size[axis] = step);
    }
    Ok(())
}

/// `origin` is on the turned axes.
fn find_parents(
    rows: &[Stretches; 3],
    origin: Option<Point>,
    hints: &Hints,
    findings: &mut Findings,
) -> [Parents; 3] {
    let largest = [0, 1, 2].map(|axis| largest(rows[axis].sizes, axis));
    let mut parents = [0, 1, 2].map(|axis| {
        rows[axis].parents(
            largest,
            hints.block_size.map(|size| size[axis]),
            origin.map(|origin| origin[axis]),
        )
    });
    if hints.block_size.is_some() {
        return parents;
    }
    if rows.iter().any(|rows| rows.follows_seam) {
        merge_columns(rows, &mut parents);
    }
    let size = parents.map(|parents| parents.size);
    findings.assume(if size == largest {
        format!("The parent blocks are {}, the largest sizes in the file.", by(size))
    } else {
        format!(
            "The file does not show its parent blocks, so they are {}. “Block size” sets others.",
            by(size)
        )
    });
    parents
}

/// Doubles the smallest sides while the grid has too many cells, and is not yet of cubes.
fn merge_columns(rows: &[Stretches; 3], parents: &mut [Parents; 3]) {
    let extents = [0, 1, 2].map(|axis| {
        let lows = || rows[axis].lows.iter().map(|low| low[axis]);
        lows().fold(f64::NEG_INFINITY, f64::max) - lows().fold(f64::INFINITY, f64::min)
    });
    let longest = parents.iter().map(|parents| parents.size).fold(0.0, f64::max);
    while (0..3).map(|axis| extents[axis] / parents[axis].size + 1.0).product::<f64>() > MOST_INFERRED_CELLS {
        let shortest = parents.iter().map(|parents| parents.size).fold(longest, f64::min);
        if 2.0 * shortest > longest {
            return;
        }
        for side in parents.iter_mut().filter(|side| side.size == shortest) {
            // Of the two faces, the one at a round coordinate is likelier to be the package's.
            side.corner -= side.size * (side.corner / side.size).round().rem_euclid(2.0);
            side.size *= 2.0;
        }
    }
}

/// Sub-cells keep inside their parents. A few that do not are strays, and many are shared among them.
fn strays(rows: &[Stretches; 3], parents: &[Parents; 3], findings: &mut Findings) -> Vec<usize> {
    let Stretches { lows, sizes, .. } = rows[0];
    let crosses = |row: usize, axis: usize| {
        parents[axis].fit != ParentFit::Free
            && rows[axis].crosses(&parents[axis], lows[row][axis], sizes[row][axis])
    };
    let crossing: Vec<usize> = (0..lows.len()).filter(|&row| (0..3).any(|axis| crosses(row, axis))).collect();
    if crossing.len() <= most_strays(lows.len()) {
        return crossing;
    }
    findings.warn(format!(
        "Split between parent blocks, because they cross a face: {}. Check “Block size” and “Origin”.",
        count(crossing.len() as u64, "sub-cell")
    ));
    Vec::new()
}

/// The farthest that rounding has carried a row past its parent's face, in parents. Faces that near are moved
/// onto it, so in a file that is exact none moves.
fn overshoot(rows: &Stretches, parents: &Parents) -> f64 {
    if parents.fit != ParentFit::Inside {
        return ARITHMETIC;
    }
    let past = |(low, size): (&Point, &Point)| {
        let (from, size) = ((low[rows.axis] - parents.corner) / parents.size, size[rows.axis]);
        let to = from + size / parents.size;
        let past = f64::max(from.round() - from, to - to.round());
        let slack = rows.slack(size, parents.size).min(size / 2.0);
        if past * parents.size <= slack { past } else { 0.0 }
    };
    rows.lows.iter().zip(rows.sizes).map(past).fold(0.0, f64::max) + ARITHMETIC
}
