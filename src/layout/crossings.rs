//! Development that runs through forbidden ground, or out into the air. No rule stops it, so it gets a warning.

use super::Design;
use crate::blocks::Point;
use crate::blocks::vectors::{minus, moved, norm};
use crate::candidates::Site;
use crate::scenario::names::quoted;
use crate::words::number;

/// Metres between the points at which a line is tested.
const STEP: f64 = 0.5;
/// A longer leg than this many steps, as from an access in other coordinates, takes longer ones.
const MOST_STEPS: f64 = 4_000.0;
/// Metres. An opening is tested this far above its floor, which may lie on the back of old workings.
const KNEE: f64 = 0.1;

pub(super) fn crossings(site: &Site, design: &Design) -> Vec<String> {
    let (around, mut found) = (&site.surroundings, Vec::new());
    for ground in &around.workings {
        let holds = |point: Point| ground.holds(point);
        let of_access = design.accesses.iter().filter(|access| access.chosen).filter_map(|access| {
            let metres = metres_where(site, &access.points, &holds);
            (metres > 0.0)
                .then(|| format!("{} m of access {}", number(metres.round().max(1.0)), quoted(&access.name)))
        });
        let parts: Vec<String> = of_access.chain(on_levels(site, design, &holds)).collect();
        found.extend((!parts.is_empty()).then(|| {
            format!(
                "Development passes through the forbidden ground of {}: {}. Only stopes are kept out of it, and no \
                 way round is costed.",
                ground.name,
                parts.join(", and ")
            )
        }));
    }
    let in_air = around.terrain.as_ref().and_then(|terrain| {
        on_levels(site, design, &|point| terrain.height(point).is_some_and(|ground| point[2] > ground))
    });
    found.extend(in_air.map(|part| format!("Development comes out above the surface: {part}.")));
    found
}

/// The drives and crosscuts whose local points pass a test, in words.
fn on_levels(site: &Site, design: &Design, test: &dyn Fn(Point) -> bool) -> Option<String> {
    let (mut total, mut levels) = (0.0, Vec::new());
    for heading in &design.development {
        let metres = metres_where(site, &heading.points, test);
        total += metres;
        levels.extend((metres > 0.0).then(|| heading.level.to_string()));
    }
    levels.dedup();
    let noun = if levels.len() > 1 { "levels" } else { "level" };
    (total > 0.0).then(|| format!("{} m on {noun} {}", number(total.round().max(1.0)), levels.join(", ")))
}

fn metres_where(site: &Site, line: &[Point], test: &dyn Fn(Point) -> bool) -> f64 {
    let of_leg = |leg: &[Point]| {
        let [from, to] =
            [leg[0], leg[1]].map(|end| moved(site.model.grid.to_local(end), [0.0, 0.0, 1.0], KNEE));
        let way = minus(to, from);
        let steps = (norm(way) / STEP).ceil().clamp(1.0, MOST_STEPS);
        let passes = |step: &u32| test(moved(from, way, (f64::from(*step) + 0.5) / steps));
        (0..steps as u32).filter(passes).count() as f64 * norm(way) / steps
    };
    line.windows(2).map(of_leg).sum()
}
