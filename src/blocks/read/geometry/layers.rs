//! A z column that numbers the layers, beside an x and a y that are coordinates.

use super::Hints;
use super::lattice::Lattice;
use super::spacing::Spacing;
use crate::blocks::read::findings::Findings;
use crate::words::number;

/// Whole numbers one apart that start no higher than this are likelier to count layers than to be elevations.
const HIGHEST_START: f64 = 2.0;

/// The lowest layer's number, if z looks like one.
pub fn lowest(points: &[[f64; 3]], z: &Spacing, hints: &Hints) -> Option<f64> {
    if hints.coordinates.is_some() || !z.is_measured || z.step != 1.0 || z.anchor.fract() != 0.0 {
        return None;
    }
    let lowest = points.iter().map(|point| point[2]).fold(f64::INFINITY, f64::min);
    (hints.numbers_layers || (0.0..=HIGHEST_START).contains(&lowest)).then_some(lowest)
}

/// Asks for the height, unless the blocks are as small in plan.
pub fn ask_height(lattice: &Lattice, findings: &mut Findings) {
    let [x, y, _] = lattice.axes.map(|axis| axis.step);
    if x.max(y) > 1.0 {
        let message = format!(
            "z holds whole numbers one apart, which look like the layers' numbers, so the file does not show \
             the blocks' height. If they are elevations, give [{}, {}, 1]",
            number(x),
            number(y)
        );
        findings.ask("input.block_size", message);
    }
}

/// Turns each layer's number into the elevation of its centroids.
pub fn elevate(points: &mut [[f64; 3]], lowest: f64, height: f64, hints: &Hints, findings: &mut Findings) {
    let first = hints.first_index.map_or(if lowest < 1.0 { 0.0 } else { 1.0 }, f64::from);
    if hints.origin.is_some() && hints.first_index.is_none() && lowest > 1.0 {
        findings.ask("input.first_index", "the file does not show whether the layer at the origin is 0 or 1");
    }
    let floor = hints.origin.map_or(0.0, |origin| origin[2]);
    findings.warn(if hints.runs_down {
        format!("The z column was taken to number the layers, of which the deepest has its floor at {}. \
                 “Origin” sets that floor.", number(floor + (lowest - first) * height))
    } else {
        format!(
            "The z column was taken to number the layers from the bottom up, with the floor of layer {first} at {}. \
             “Origin” sets that floor. If they count downwards, set “z counts”.",
            number(floor)
        )
    });
    points.iter_mut().for_each(|point| point[2] = floor + (point[2] - first + 0.5) * height);
}

/// Puts the first layer where the last was.
pub fn reverse(cells: &mut [[f64; 3]]) {
    let layers = || cells.iter().map(|cell| cell[2]);
    let ends = layers().fold(f64::INFINITY, f64::min) + layers().fold(f64::NEG_INFINITY, f64::max);
    cells.iter_mut().for_each(|cell| cell[2] = ends - cell[2]);
}
