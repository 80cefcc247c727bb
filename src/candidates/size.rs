//! Refuses a problem that would not fit in memory, before any of it is built.

use super::rock_channels::RockChannels;
use super::{
    ACROSS, ALONG, BINS_PER_STEP, Cuboid, Detail, Level, Panel, PanelShape, Rect, RockCell, Site, TURN_STEPS,
    UP, WallLattice,
};
use crate::error::{Problem, Result};
use crate::limits::LIMITS;
use crate::words::number;
use rand::{Rng, SeedableRng};
use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

/// What a candidate takes beside its amounts, here and in the search.
const CANDIDATE_BYTES: f64 = 80.0;
/// What a panel takes, here and in the search, and what each of its walls takes while it is fitted.
const PANEL_BYTES: f64 = 300.0;
const WALL_BYTES: f64 = 64.0;
/// Block values that the sample of placements may add up: about a fifth of a second.
const SAMPLE_WORK: f64 = 1e8;

const ADVICE: &str =
    "Use fewer stope sizes, a larger level step, larger blocks or fewer realisations, or crop the model";

/// A zone's shape, with how many placements there are of it and of all shapes before it.
struct Tally {
    zone: usize,
    shape: [u32; 3],
    placements: f64,
}

pub fn check_size(site: &Site) -> Result<()> {
    for (zone, rules) in site.zones.iter().enumerate() {
        rules.lattice.as_ref().map(|lattice| check_lattice(site, zone, lattice)).transpose()?;
    }
    if site.zones.iter().all(|rules| rules.shapes.is_empty()) {
        return Ok(());
    }
    let counts = site.frame.counts;
    let (mut tallies, mut placements) = (Vec::new(), 0.0);
    for (zone, rules) in site.zones.iter().enumerate() {
        for &shape in rules.shapes.iter().filter(|shape| (0..3).all(|axis| shape[axis] <= counts[axis])) {
            let starts = [ACROSS, ALONG].map(|axis| f64::from(counts[axis] - shape[axis] + 1));
            placements += starts[0] * starts[1] * rules.floors.len() as f64;
            tallies.push(Tally { zone, shape, placements });
        }
    }
    if placements > LIMITS.placements {
        let (size, limit) = (number(placements), number(LIMITS.placements));
        let message =
            format!("the stope shapes have {size} positions to try, over the limit of {limit}. {ADVICE}");
        return Err(Problem::in_field("zones", message).into());
    }
    check_count(site, placements)
        .or_else(|_| check_count(site, placements * passing_share(site, &tallies, placements)))
}

/// Refuses this many candidates. A sample can miss, so they are also counted as they are made.
fn check_count(site: &Site, candidates: f64) -> Result<()> {
    let cells = f64::from(site.frame.counts[ACROSS]) * f64::from(site.frame.counts[ALONG]);
    let tables = 16.0 * cells * RockChannels::of(site).count() as f64;
    let bytes = tables + candidates * (CANDIDATE_BYTES + 8.0 * Detail::of(site).channels() as f64);
    if bytes <= LIMITS.candidate_bytes {
        return Ok(());
    }
    let message = format!(
        "about {} million candidate stopes would need {} GB, over the limit of {} GB. {ADVICE}",
        number((candidates / 1e5).round() / 10.0),
        number((bytes / 1e8).ceil() / 10.0),
        number(LIMITS.candidate_bytes / 1e9),
    );
    Err(Problem::in_field("zones", message).into())
}

/// Refuses a lattice whose panels are too many to survey, or whose narrowest panel is too large to fit.
fn check_lattice(site: &Site, zone: usize, lattice: &WallLattice) -> Result<()> {
    let count = |range: &Range<i32>| f64::from(range.end) - f64::from(range.start);
    let places = count(&lattice.floors) * count(&lattice.sections) * lattice.shapes.len() as f64;
    if places > LIMITS.panels {
        let message = format!(
            "the stopes have {} panels to try, over the limit of {}. Use fewer lengths and heights or a larger \
             level step, or crop the model",
            number(places),
            number(LIMITS.panels),
        );
        return Err(Problem::in_field(format!("zones[{zone}]"), message).into());
    }
    let narrowest = 2.0 * f64::from(lattice.narrowest);
    let largest = lattice.shapes.iter().map(|shape| narrowest * tilts(shape)).fold(0.0, f64::max);
    check_walls(site, zone, WALL_BYTES * largest, 0.0)
}

fn tilts(shape: &PanelShape) -> f64 {
    count_of(&shape.rises) * count_of(&shape.turns)
}

fn count_of(range: &RangeInclusive<i32>) -> f64 {
    f64::from(*range.end()) - f64::from(*range.start()) + 1.0
}

/// Refuses a search that needs these bytes beside the file's cells, or that has this many walls to try.
fn check_walls(site: &Site, zone: usize, bytes: f64, walls: f64) -> Result<()> {
    let bytes = bytes + size_of::<RockCell>() as f64 * site.model.file_cells().count() as f64;
    let cause = if bytes > LIMITS.candidate_bytes {
        format!(
            "would need {} GB, over the limit of {} GB",
            number((bytes / 1e8).ceil() / 10.0),
            number(LIMITS.candidate_bytes / 1e9)
        )
    } else if walls > LIMITS.walls {
        format!("has more than {} billion walls to try", number(LIMITS.walls / 1e9))
    } else {
        return Ok(());
    };
    let message = format!(
        "fitting these walls {cause}. Narrow the range of dip or the turn, set a larger step, use fewer lengths \
         and heights, or crop the model"
    );
    Err(Problem::in_field(format!("zones[{zone}].walls"), message).into())
}

/// What the levels so far ask of the search.
#[derive(Default)]
pub struct Load {
    cuboids: f64,
    panels: f64,
    walls: f64,
}

impl Load {
    /// Refuses the level that makes it too much.
    pub fn add(&mut self, site: &Site, level: &Level) -> Result<()> {
        let Some(panels) = level.panels().map(|level| &level.panels) else {
            self.cuboids += level.candidates().len() as f64;
            return check_count(site, self.cuboids);
        };
        let lattice = site.lattice(level.zone);
        let walls = |panel: &Panel| count_of(&panel.offsets) * tilts(lattice.shape(panel.place));
        self.panels += panels.len() as f64;
        self.walls += panels.iter().map(walls).sum::<f64>();

        // One level is fitted at a time. Each of its columns has a table of bins by rises for each height.
        let mut tables = BTreeMap::new();
        for panel in panels {
            let (shape, columns) = (lattice.shape(panel.place), lattice.columns(panel.place));
            let steps = count_of(&panel.offsets) + f64::from(TURN_STEPS) * count_of(&shape.turns);
            let entries = f64::from(BINS_PER_STEP) * steps * count_of(&shape.rises);
            for column in columns {
                let most = tables.entry((shape.height.to_bits(), column)).or_insert(entries);
                *most = entries.max(*most);
            }
        }
        let sides = if lattice.has_overbreak() { 2.0 } else { 1.0 };
        // Each realisation that the screen looks at takes as much again as a panel's own walls.
        let screened = if site.valuation.passes_screen(1, 1) { 0 } else { site.model.design_realisations };
        let largest = panels.iter().map(walls).fold(0.0, f64::max);
        let fitting =
            8.0 * sides * tables.values().sum::<f64>() + WALL_BYTES * largest * (1 + screened) as f64;
        check_walls(site, level.zone, self.panels * PANEL_BYTES + fitting, self.walls)
    }
}

/// The share of a seeded sample of placements that are candidates.
fn passing_share(site: &Site, tallies: &[Tally], placements: f64) -> f64 {
    let mut rng = rand_pcg::Pcg64::seed_from_u64(0);
    let (mut tried, mut passed, mut work) = (0u32, 0u32, 0.0);
    while placements > 0.0 && tried < 20_000 && work < SAMPLE_WORK {
        let pick = rng.random_range(0.0..placements);
        let Tally { zone, shape, .. } = tallies[tallies.partition_point(|tally| tally.placements <= pick)];
        let floors = &site.zones[zone].floors;
        let floor = floors[rng.random_range(0..floors.len() as u32) as usize];
        let low = [ACROSS, ALONG].map(|axis| rng.random_range(0..=site.frame.counts[axis] - shape[axis]));
        let plan = Rect { low, high: [low[0] + shape[0], low[1] + shape[1]] };
        let stope = Cuboid { zone, floor, height: shape[UP], plan };
        let fits = floor + shape[UP] <= site.frame.counts[UP];
        passed += u32::from(fits && site.keeps_to_zone(&stope) && site.passes_screen(&stope));
        tried += 1;
        work += plan.area() as f64 * f64::from(shape[UP]) * (4 + site.model.design_realisations) as f64;
    }
    f64::from(passed) / f64::from(tried.max(1))
}
