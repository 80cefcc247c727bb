//! Says why rows are on no one grid.

use super::lattice::{Cloud, Lattice, Turn};
use crate::blocks::Point;
use crate::blocks::read::findings::by;
use crate::blocks::read::table::tilted;
use crate::error::{Error, Problem};
use std::collections::BTreeMap;

/// Rows at the top of the file and at its end that are looked at.
const MOST_ROWS: usize = 50_000;
/// Places are compared in hundredths of a unit.
const PARTS: f64 = 100.0;

pub fn explain(cloud: &Cloud, lattice: &Lattice) -> Error {
    if let Some([first, second]) =
        [Turn::new(0.0, [0.0; 3]), lattice.turn].into_iter().find_map(|turn| two_grids(cloud.points(), turn))
    {
        let sizes = if first == second {
            format!("of {} that are offset from each other", by(first))
        } else {
            format!("of {} and of {}", by(first), by(second))
        };
        let message = format!(
            "the rows lie on two grids, {sizes}. If they are two models, export one, or put both on one grid. \
             If the model is sub-celled, name its size columns"
        );
        return Problem::in_field("columns.size_x", message).into();
    }
    if lattice.fits_plan() {
        let message = "the elevations are not evenly spaced. If the layers differ in height, name the \
            column that gives it. If the model is tilted, re-block it onto an upright grid in its package";
        return Problem::in_field("columns.size_z", message).into();
    }
    if cloud.is_regular() && !lattice.axes[2].is_believed {
        return tilted("its blocks are evenly spaced, but not in level layers");
    }
    let message = "the coordinates are not on a regular grid. A sub-celled model needs columns for each \
        block's size along x, y and z. Drillhole samples are no block model";
    Problem::in_field("columns.size_x", message).into()
}

/// The block sizes of two grids that hold nearly all the rows between them.
fn two_grids(points: &[Point], turn: Turn) -> Option<[Point; 2]> {
    let is_looked_at = |&(row, _): &(usize, &Point)| row < MOST_ROWS || row + MOST_ROWS >= points.len();
    let place = |(_, &point): (usize, &Point)| turn.to_local(point).map(|at| (at * PARTS).round() as i64);
    let mut rest: Vec<[i64; 3]> = points.iter().enumerate().filter(is_looked_at).map(place).collect();
    let all = rest.len();
    let sizes = [take_grid(&mut rest)?, take_grid(&mut rest)?];
    (20 * rest.len() <= all).then_some(sizes)
}

/// Removes the places on the fullest grid, and gives its block size.
fn take_grid(places: &mut Vec<[i64; 3]>) -> Option<Point> {
    let mut steps = [0; 3];
    for (axis, step) in steps.iter_mut().enumerate() {
        let line = |place: &[i64; 3]| [place[(axis + 1) % 3], place[(axis + 2) % 3]];
        places.sort_unstable_by_key(|place| (line(place), place[axis]));
        let neighbours = places.windows(2).filter(|pair| line(&pair[0]) == line(&pair[1]));
        let (gap, count) =
            commonest(neighbours.map(|pair| pair[1][axis] - pair[0][axis]).filter(|&gap| gap > 0))?;
        // On an upright grid, a good part of the rows have a neighbour along each axis.
        *step = Some(gap).filter(|_| 5 * count >= places.len())?;
    }
    let phase = |place: &[i64; 3]| [0, 1, 2].map(|axis| place[axis].rem_euclid(steps[axis]));
    let (fullest, _) = commonest(places.iter().map(phase))?;
    places.retain(|place| phase(place) != fullest);
    Some(steps.map(|step| step as f64 / PARTS))
}

fn commonest<T: Ord>(values: impl Iterator<Item = T>) -> Option<(T, usize)> {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count)
}
