//! A zone's settings in whole blocks or on a lattice of walls, and the pillar rules between levels.

use super::{ACROSS, ALONG, Frame, Solid, UP, WallLattice, ZoneSpacing};
use crate::error::Problem;
use crate::limits::LIMITS;
use crate::scenario::Scenario;
use crate::words::number;

/// Longer than any grid, and small enough that sums of sizes cannot overflow.
const MOST_BLOCKS: f64 = 1e8;
/// Keeps a size that is a whole or half block but for rounding noise from falling on the wrong side.
const NOISE: f64 = 1e-6;

/// The sizes in blocks are for cuboids. A zone with walls has no shapes or floors among them.
#[derive(Clone, Debug, Default)]
pub struct ZoneRules {
    pub name: String,
    pub metres: ZoneSpacing,
    pub lattice: Option<WallLattice>,
    pub level_height: u32,
    /// The longitudinal and rib pillars: across and along strike.
    pub pillars: [u32; 2],
    pub sill: u32,
    /// Width, length and height. Sorted, with no repeats.
    pub shapes: Vec<[u32; 3]>,
    /// The layers on which a level may stand, from the bottom up. Empty if the zone is not mined.
    pub floors: Vec<u32>,
}

/// Rounds one zone's sizes, and names each that changes.
struct Rounding<'a> {
    frame: &'a Frame,
    zone: &'a str,
    warnings: &'a mut Vec<String>,
}

impl Rounding<'_> {
    fn nearest(&mut self, what: &str, metres: f64, axis: usize) -> u32 {
        let blocks = (metres / self.frame.size[axis] + 0.5 + NOISE).floor().max(1.0);
        self.settle(what, metres, blocks, axis)
    }

    fn up(&mut self, what: &str, metres: f64, axis: usize) -> u32 {
        self.settle(what, metres, (metres / self.frame.size[axis] - NOISE).ceil().max(0.0), axis)
    }

    fn settle(&mut self, what: &str, metres: f64, blocks: f64, axis: usize) -> u32 {
        let size = self.frame.size[axis];
        if (blocks - metres / size).abs() > NOISE {
            let (zone, from, to, size) = (self.zone, number(metres), number(blocks * size), number(size));
            let warning =
                format!("Zone \"{zone}\": {what} {from} m became {to} m, to fit blocks of {size} m.");
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        blocks.min(MOST_BLOCKS) as u32
    }
}

impl ZoneRules {
    /// The rules of `scenario.zones[index]`, whose blocks lie from the first of `layers` to the second.
    pub(super) fn new(
        scenario: &Scenario,
        index: usize,
        layers: Option<(u32, u32)>,
        frame: &Frame,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        let zone = &scenario.zones[index];
        let name = zone.name.clone();
        if !zone.mineable {
            return Ok(Self { name, ..Self::default() });
        }
        let too_large = || {
            let message = "is below the hydraulic radius of every stope that the zone lists; raise it, or list smaller stopes";
            Problem::in_field(format!("zones[{index}].max_hydraulic_radius"), message)
        };
        if let Some(walls) = &zone.walls {
            let pillars = [zone.longitudinal_pillar, zone.rib_pillar, zone.sill_pillar];
            let metres = ZoneSpacing { level_height: zone.level_height, pillars };
            let lattice = WallLattice::new(scenario, index, walls, frame)?;
            if !lattice.shapes.iter().any(|shape| lattice.is_stable(shape)) {
                return Err(too_large());
            }
            return Ok(Self { name, metres, lattice: Some(lattice), ..Self::default() });
        }
        let field =
            |list: &str| format!("zones[{index}].{}", if zone.shapes.is_empty() { list } else { "shapes" });
        let combinations =
            zone.widths.len().saturating_mul(zone.lengths.len()).saturating_mul(zone.heights.len());
        let listed = if zone.shapes.is_empty() { combinations } else { zone.shapes.len() };
        if listed > LIMITS.shapes {
            let message =
                format!("{listed} shapes are more than the limit of {}; list fewer sizes", LIMITS.shapes);
            return Err(Problem::in_field(field("widths"), message));
        }

        let mut round = Rounding { frame, zone: &zone.name, warnings };
        let level_height = round.nearest("level height", zone.level_height, UP);
        let step = round.nearest("level step", zone.level_step, UP);
        let mut shapes = Vec::new();
        for size in zone.library() {
            let names = ["stope width", "stope length", "stope height"];
            let shape = [ACROSS, ALONG, UP].map(|axis| round.nearest(names[axis], size[axis], axis));
            if shape[UP] > level_height {
                let (stope, level) = (number(size[UP]), number(zone.level_height));
                let message = format!(
                    "a stope {stope} m high is taller than the {level} m level of zone \"{name}\"; \
                     lower the stope or raise “Level height”"
                );
                return Err(Problem::in_field(field("heights"), message));
            }
            shapes.push(shape);
        }
        shapes.sort_unstable();
        shapes.dedup();
        shapes.retain(|shape| {
            let [across, along, up] = [ACROSS, ALONG, UP].map(|axis| [0.0, frame.metres(axis, shape[axis])]);
            Solid::cuboid(across, along, up).keeps_to(zone.max_hydraulic_radius)
        });
        if shapes.is_empty() && zone.max_hydraulic_radius.is_some() {
            return Err(too_large());
        }
        let pillars = [
            round.up("longitudinal pillar", zone.longitudinal_pillar, ACROSS),
            round.up("rib pillar", zone.rib_pillar, ALONG),
        ];
        let sill = round.up("sill pillar", zone.sill_pillar, UP);
        let floors = layers.map_or_else(Vec::new, |(lowest, highest)| {
            (lowest..=highest)
                .filter(|layer| ((layer - lowest) % level_height).is_multiple_of(step))
                .collect()
        });
        let metres = ZoneSpacing {
            level_height: frame.metres(UP, level_height),
            pillars: [
                frame.metres(ACROSS, pillars[ACROSS]),
                frame.metres(ALONG, pillars[ALONG]),
                frame.metres(UP, sill),
            ],
        };
        // A pillar as long as the grid already forbids every second stope.
        let pillars = [ACROSS, ALONG].map(|axis| pillars[axis].min(frame.counts[axis]));
        Ok(Self { name, metres, lattice: None, level_height, pillars, sill, shapes, floors })
    }

    /// The least distance between the floors of two open levels (Eq. 7).
    pub fn spacing(&self) -> u32 {
        self.level_height + self.sill
    }

    /// Whether a level of this zone and one of `other` come closer than the larger sill pillar (Eq. 9).
    pub fn adjacent(&self, floor: u32, other: &Self, other_floor: u32) -> bool {
        let sill = self.sill.max(other.sill);
        floor < other_floor + other.level_height + sill && other_floor < floor + self.level_height + sill
    }

    /// The pillars between stopes of two adjacent levels.
    pub fn contact_pillars(&self, other: &Self) -> [u32; 2] {
        [ACROSS, ALONG].map(|axis| self.pillars[axis].max(other.pillars[axis]))
    }
}
