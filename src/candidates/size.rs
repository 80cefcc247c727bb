//! Refuses a problem that would not fit in memory, before any of it is built.

use super::screen::RockChannels;
use super::{ACROSS, ALONG, Detail, Rect, Site, Stope, UP};
use crate::error::{Problem, Result};
use crate::limits::LIMITS;
use crate::words::number;
use rand::{Rng, SeedableRng};

/// What a candidate takes beside its amounts, here and in the search.
const CANDIDATE_BYTES: f64 = 80.0;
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
pub fn check_count(site: &Site, candidates: f64) -> Result<()> {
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
        let stope = Stope { zone, floor, height: shape[UP], plan };
        let fits = floor + shape[UP] <= site.frame.counts[UP];
        passed += u32::from(fits && site.keeps_to_zone(&stope) && site.passes_screen(&stope));
        tried += 1;
        work += plan.area() as f64 * f64::from(shape[UP]) * (4 + site.model.design_realisations) as f64;
    }
    f64::from(passed) / f64::from(tried.max(1))
}
