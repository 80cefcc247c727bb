//! Places blocks that are all of one size.

use super::lattice::{Cloud, Lattice, Turn};
use super::{Hints, Placement, align, layers, misfit, rounded};
use crate::blocks::read::findings::{Findings, by};
use crate::error::{Problem, Result};
use crate::scenario::Coordinates;
use crate::words::number;

/// Below this share of rows on the lattice, the rest are no strays: there is no lattice.
const LEAST_SHARE: f64 = 0.6;

/// `sizes` are those that size columns give. The points become cells.
pub fn place(
    mut points: Vec<[f64; 3]>,
    sizes: [Option<f64>; 3],
    hints: &Hints,
    findings: &mut Findings,
) -> Result<Placement> {
    let given = [0, 1, 2].map(|axis| hints.block_size.map(|size| size[axis]).or(sizes[axis]));
    let cloud = Cloud::new(&points);
    let mut has_layer_numbers = false;
    let (lattice, coordinates) = match hints.coordinates {
        Some(Coordinates::Indices) => (cloud.lattice(0.0, [Some(1.0); 3]), Coordinates::Indices),
        stated => {
            let square = cloud.lattice(0.0, [None; 3]);
            if stated.is_none() && looks_like_indices(&square) && given != [Some(1.0); 3] {
                findings.assume("The coordinates are whole numbers, one apart, so they are block indices.");
                (cloud.lattice(0.0, [Some(1.0); 3]), Coordinates::Indices)
            } else {
                let lowest_layer = layers::lowest(&points, &square.axes[2], hints);
                let lattice = match (lowest_layer, given[2]) {
                    (Some(lowest), Some(height)) if height != 1.0 => {
                        has_layer_numbers = true;
                        layers::elevate(&mut points, lowest, height, hints, findings);
                        let cloud = Cloud::new(&points);
                        measure(&cloud, cloud.lattice(0.0, [None; 3]), given, hints, findings)?
                    }
                    _ => measure(&cloud, square, given, hints, findings)?,
                };
                if lowest_layer.is_some() && given[2].is_none() {
                    layers::ask_height(&lattice, findings);
                }
                (lattice, stated.unwrap_or(Coordinates::Centroids))
            }
        }
    };
    if !is_usable(&lattice) {
        return Err(Problem::in_field(
            "input.coordinates",
            "the x, y and z columns do not hold whole-number indices",
        )
        .into());
    }
    for point in &mut points {
        let local = lattice.turn.to_local(*point);
        *point = [0, 1, 2].map(|axis| lattice.axes[axis].index(local[axis]));
    }
    let is_numbered = has_layer_numbers || coordinates == Coordinates::Indices;
    if is_numbered && hints.runs_down {
        layers::reverse(&mut points);
    }
    if coordinates == Coordinates::Indices {
        return Ok(from_indices(points, &lattice, given, hints, findings));
    }

    let Lattice { turn, axes } = lattice;
    let usual = axes.iter().filter(|axis| axis.is_measured).map(|axis| axis.step).reduce(f64::min);
    let size = axes.map(|axis| if axis.is_measured { axis.step } else { usual.unwrap_or(1.0) });
    if let Some(flat) = axes.iter().position(|axis| !axis.is_measured) {
        let message = format!(
            "the model is one block thick along {}, so the file does not show the block's size",
            ["x", "y", "z"][flat]
        );
        findings.ask("input.block_size", message);
    }
    let noise = axes.map(|axis| axis.noise);
    if let Some(worst) =
        (0..3).filter(|&axis| noise[axis] > 1e-5 * size[axis]).map(|axis| noise[axis]).reduce(f64::max)
    {
        findings.assume(format!(
            "The coordinates are rounded, or have noise of about {}. Each was moved onto the grid.",
            number(worst)
        ));
    }
    let to_corner = coordinates.to_corner();
    findings.assume(format!(
        "The coordinates are the blocks' {}.",
        match coordinates {
            Coordinates::Corners => "lowest corners",
            Coordinates::UpperCorners => "highest corners",
            _ => "centroids",
        }
    ));
    let corner = [0, 1, 2].map(|axis| axes[axis].anchor - to_corner * size[axis]);
    let placement = Placement {
        turn,
        corner,
        size,
        noise,
        cells: points,
        spans: Vec::new(),
        volumes: Vec::new(),
        coordinates,
        size_is_given: !given.contains(&None),
    };
    Ok(if hints.runs_down && !is_numbered { placement.upturned(findings) } else { placement })
}

fn looks_like_indices(lattice: &Lattice) -> bool {
    let counts = |axis: &super::spacing::Spacing| {
        (axis.step == 1.0 || !axis.is_measured) && axis.anchor.fract() == 0.0 && axis.anchor.abs() < 1e4
    };
    lattice.fits() && lattice.axes.iter().all(counts) && lattice.axes.iter().any(|axis| axis.is_measured)
}

/// A slight tilt keeps most rows near a lattice too, but not on it.
fn is_usable(lattice: &Lattice) -> bool {
    lattice
        .axes
        .iter()
        .all(|axis| axis.is_believed || (axis.share >= LEAST_SHARE && axis.noise < 0.02 * axis.step))
}

fn measure(
    cloud: &Cloud,
    square: Lattice,
    given: [Option<f64>; 3],
    hints: &Hints,
    findings: &mut Findings,
) -> Result<Lattice> {
    let free = match hints.rotation {
        Some(degrees) => cloud.lattice(degrees, [None; 3]),
        None => align(cloud, cloud.best_lattice(square, hints.stated_rotation), given),
    };
    let lattice = if given == [None; 3] { free } else { cloud.lattice(free.turn.degrees, given) };
    if let Some(rounded::Rounded { lattice, is_settled }) = rounded::improve(cloud, &lattice, given, hints) {
        if !is_settled {
            let message = format!(
                "the coordinates are rounded too coarsely to show the blocks' size. They suit {}; give that or \
                 the true size, or export more digits",
                by(lattice.axes.map(|axis| axis.step))
            );
            findings.ask("input.block_size", message);
        }
        return Ok(lattice);
    }
    if is_usable(&lattice) {
        return Ok(lattice);
    }
    let unprompted = Hints { rotation: None, stated_rotation: None, ..*hints };
    let allowing = |plain: Lattice, hints| {
        rounded::improve(cloud, &plain, [None; 3], hints).map_or(plain, |found| found.lattice)
    };
    let (free, found) = (allowing(free, hints), allowing(cloud.best_lattice(square, None), &unprompted));
    let (field, message) = if is_usable(&free) {
        let (apart, size) = (by(free.axes.map(|axis| axis.step)), by(lattice.axes.map(|axis| axis.step)));
        (
            "input.block_size",
            format!(
                "the blocks are {apart} apart, which does not suit a size of {size}; to change their \
                 size, set “Re-block to”"
            ),
        )
    } else if is_usable(&found) {
        let angle = number(found.turn.degrees);
        (
            "input.rotation",
            format!(
                "the blocks are not on a grid at this angle, but they are at {angle} degrees anticlockwise"
            ),
        )
    } else {
        return Err(misfit::explain(cloud, &found));
    };
    Err(Problem::in_field(field, message).into())
}

fn from_indices(
    cells: Vec<[f64; 3]>,
    lattice: &Lattice,
    given: [Option<f64>; 3],
    hints: &Hints,
    findings: &mut Findings,
) -> Placement {
    if given.contains(&None) {
        let message = match hints.is_grid_file {
            true => "the file does not state the size of its blocks",
            false => {
                "the file has block indices, so it does not show the blocks' size. \
                      If they are coordinates one unit apart, give [1, 1, 1]"
            }
        };
        findings.ask("input.block_size", message);
    }
    let size = given.map(|size| size.unwrap_or(1.0));
    let anchors = lattice.axes.map(|axis| axis.anchor.round());
    let lowest = [0, 1, 2]
        .map(|axis| anchors[axis] + cells.iter().map(|cell| cell[axis]).fold(f64::INFINITY, f64::min));
    let first = hints.first_index.map_or_else(|| if lowest == [1.0; 3] { 1.0 } else { 0.0 }, f64::from);
    match (hints.origin, hints.first_index) {
        (Some(_), None) if lowest != [1.0; 3] && lowest.iter().all(|&index| index > 0.0) => {
            findings.ask(
                "input.first_index",
                "no index is 0, so the file does not show whether the block at the origin is 0 or 1",
            );
        }
        (Some(_), None) => findings.assume(format!("Block {first} is at the origin.")),
        (None, _) => findings.assume(format!(
            "The lowest corner of block {first} is at 0, 0, 0, because “Origin” is not set."
        )),
        (Some(_), Some(_)) => {}
    }
    if !hints.runs_down && !hints.is_grid_file {
        findings.assume("The layers count from the bottom up. If they count down, set “z counts”.");
    }
    let origin = hints.origin.unwrap_or_default();
    let turn = Turn::new(hints.rotation.or(hints.stated_rotation).unwrap_or(0.0), origin);
    let corner = [0, 1, 2].map(|axis| turn.to_local(origin)[axis] + (anchors[axis] - first) * size[axis]);
    Placement {
        turn,
        corner,
        size,
        noise: [0.0; 3],
        cells,
        spans: Vec::new(),
        volumes: Vec::new(),
        coordinates: Coordinates::Indices,
        size_is_given: true,
    }
}
