//! Notices cuboids that cannot follow the ore, and offers the same scenario with fitted walls.

use super::OreShape;
use crate::blocks::BlockModel;
use crate::candidates::{ACROSS, ALONG, Frame, UP};
use crate::layout::Design;
use crate::scenario::{Scenario, Strike, Walls, Zone};
use crate::solver::Misfit;
use crate::words::{number, same_name};

/// Degrees. A smaller angle between the ore and a box is within what the blocks let us measure.
const LEAST_ANGLE: f64 = 5.0;

/// A design of cuboids misfits if the ore wanders across its typical stope by more than its own thickness,
/// since a box that held all the ore would then be more than half waste.
pub fn misfit(model: &BlockModel, shape: &OreShape, scenario: &Scenario, design: &Design) -> Option<Misfit> {
    let frame = Frame::new(&model.grid, scenario.strike);
    let [length, height] = [ALONG, UP].map(|axis| typical_size(scenario, design, axis));
    let (turn, lean) = (shape.angle_to(&frame).round(), 90.0 - shape.dip);
    let fits = turn.max(lean) < LEAST_ANGLE || shape.wander(&frame, length, height) <= shape.thickness;
    if fits || shape.is_level() {
        return None;
    }
    let off_strike =
        if turn < LEAST_ANGLE { String::new() } else { format!(" that run {turn}° off its strike") };
    let message = format!(
        "The ore {}. Upright boxes{off_strike} cannot follow it, so they take much waste and leave much ore. \
         The proof is only about such boxes: stopes with fitted walls, here at least {} m wide, may earn more.",
        shape.in_words(),
        number(shape.walls().min_width),
    );
    Some(Misfit { message, scenario: Box::new(with_walls(model, shape, scenario)) })
}

/// The mean of the design's stopes or, if nothing is mined, the least that is allowed.
fn typical_size(scenario: &Scenario, design: &Design, axis: usize) -> f64 {
    if design.stopes.is_empty() {
        let shapes = scenario.zones.iter().filter(|zone| zone.mineable).flat_map(Zone::library);
        return shapes.map(|shape| shape[axis]).fold(f64::INFINITY, f64::min);
    }
    design.stopes.iter().map(|stope| stope.size[axis]).sum::<f64>() / design.stopes.len() as f64
}

fn with_walls(model: &BlockModel, shape: &OreShape, scenario: &Scenario) -> Scenario {
    let fit = |zone: &Zone| if zone.mineable { zone_with_walls(zone, shape.walls()) } else { zone.clone() };
    let mut zones: Vec<Zone> = scenario.zones.iter().map(fit).collect();
    // A zone that fills most of no block has no settings yet. Its rock was mined with the blocks that hold it.
    let names = model.file_cells().zones.map_or(&[][..], |zones| &zones.names);
    let is_set = |name: &&String| scenario.zones.iter().any(|zone| same_name(&zone.name, name));
    if let Some(first) = zones.iter().find(|zone| zone.mineable).cloned()
        && names.iter().any(|name| is_set(&name))
    {
        let unset = names.iter().filter(|name| !is_set(name));
        zones.extend(unset.map(|name| Zone { name: name.clone(), ..first.clone() }));
    }
    Scenario { strike: Strike::Azimuth(shape.azimuth), zones, ..scenario.clone() }
}

/// It keeps its lengths, heights and pillars, and its widest stope, which the ground may limit.
fn zone_with_walls(zone: &Zone, walls: Walls) -> Zone {
    let [widths, lengths, heights] = [ACROSS, ALONG, UP].map(|axis| {
        let mut sizes: Vec<f64> = zone.library().iter().map(|shape| shape[axis]).collect();
        sizes.sort_by(f64::total_cmp);
        sizes.dedup();
        sizes
    });
    let max_width = widths.iter().copied().fold(walls.min_width, f64::max);
    Zone {
        widths,
        lengths,
        heights,
        shapes: Vec::new(),
        walls: Some(Walls { max_width, ..walls }),
        ..zone.clone()
    }
}
