//! A version of the industry's slice method: the baseline that the optimiser is compared with.
//!
//! A fixed grid of levels and sections, with their pillars, cuts each zone into tubes across strike.
//! [`tube`] fills one tube, [`plan`] makes a mine of the tubes of given grids, and this module tries the
//! grids. The baseline is given the optimiser's own objective, on one estimate.

mod grid;
mod pieces;
mod plan;
mod tube;

use super::runner::Runner;
use crate::candidates::{Candidates, Site, UP};
use crate::error::{Error, Result, unless_stopped};
use crate::layout::Layout;
use crate::solver::{Options, Unattended, hold_best_fillings};
use grid::SliceGrid;
use pieces::{Piece, Pieces};
use plan::{Planner, SliceDesign};

/// Where capacities bind, walls are fitted again under the last design's charges, up to this many times in all.
/// The first charges are too high, since only whole stopes could be dropped, and the second too low.
const FITTINGS: usize = 3;

pub struct SliceLayouts {
    /// With each zone's grid at the model's corner and the zone's lowest layer.
    pub fixed: Layout,
    /// With each zone's grid at its best origin.
    pub best: Layout,
}

/// The slice designs for a site with one estimate. With `sublevels`, sub-shapes are runs of that many equal
/// parts of a level, in place of the library's lower heights.
pub async fn slice_layouts(site: &Site<'_>, sublevels: Option<u32>) -> Result<SliceLayouts> {
    let (options, mut host, mut unheard) = (Options::default(), Unattended, |_: &_| ());
    search(site, sublevels, &mut Runner::new(&options, &mut host, &mut unheard))
        .await?
        .ok_or_else(Error::stopped)
}

/// The same, or nothing if the user stopped it.
pub(super) async fn search(
    site: &Site<'_>,
    sublevels: Option<u32>,
    runner: &mut Runner<'_>,
) -> Result<Option<SliceLayouts>> {
    // The layers above a level's floor on which a sub-shape may start, or end.
    let cuts: Vec<Vec<u32>> = (site.zones.iter())
        .map(|rules| {
            sublevels
                .filter(|_| rules.lattice.is_none())
                .map_or(vec![0], |parts| sublevel_floors(rules.level_height, parts))
        })
        .collect();
    let mut scenario = site.scenario.clone();
    for ((zone, rules), cuts) in scenario.zones.iter_mut().zip(&site.zones).zip(&cuts) {
        let spans =
            cuts.iter().flat_map(|low| cuts.iter().chain([&rules.level_height]).map(move |high| (low, high)));
        let heights =
            spans.filter(|(low, high)| low < high).map(|(low, high)| site.frame.metres(UP, high - low));
        zone.heights.extend(heights.filter(|_| sublevels.is_some()));
    }
    let site = Site::new(site.model, &scenario)?;
    let generated = Candidates::generate(&site, async || runner.carry_on().await).await;
    let Some(candidates) = unless_stopped(generated)? else { return Ok(None) };
    let (mut winners, mut rates) = ([SliceDesign::default(), SliceDesign::default()], [0.0; 2]);
    for _ in 0..FITTINGS {
        if scenario.has_walls() {
            let held = hold_best_fillings(&site, &candidates, rates, async || runner.carry_on().await).await;
            let Some(()) = unless_stopped(held)? else { return Ok(None) };
        }
        if !try_grids(&site, &candidates, &Pieces::new(&site, &candidates, &cuts), &mut winners, runner).await
        {
            return Ok(None);
        }
        let [hoisting, processing, _] = winners[1].charges;
        if std::mem::replace(&mut rates, [hoisting, processing]) == rates || !scenario.has_walls() {
            break;
        }
    }
    Ok(Some(SliceLayouts { fixed: checked(&site, &winners[0])?, best: checked(&site, &winners[1])? }))
}

/// Improves on the best designs with grids at the corner, and anywhere. False if the user stopped it.
async fn try_grids(
    site: &Site<'_>,
    candidates: &Candidates,
    pieces: &Pieces,
    winners: &mut [SliceDesign; 2],
    runner: &mut Runner<'_>,
) -> bool {
    for access in 0..site.development.len() {
        let planner = Planner::new(site, candidates, pieces, access);
        let mut grids: Vec<SliceGrid> =
            (0..site.zones.len()).flat_map(|zone| SliceGrid::all(site, zone).next()).collect();
        let mut best = planner.plan(&grids, &SliceDesign::default());
        for (winner, moves) in winners.iter_mut().zip([false, true]) {
            if !improve(&planner, moves, &mut grids, &mut best, runner).await {
                return false;
            }
            if best.objective > winner.objective {
                *winner = best.clone();
            }
        }
    }
    true
}

fn sublevel_floors(level_height: u32, parts: u32) -> Vec<u32> {
    let mut floors: Vec<u32> = (0..parts).map(|part| (part * level_height + parts / 2) / parts).collect();
    floors.retain(|&floor| floor < level_height);
    floors.dedup();
    floors
}

/// Tries every grid of one zone at a time, cut first and cut last, until no zone gains. Unless a grid
/// `moves`, only its section length changes. False if the user stopped it.
async fn improve(
    planner: &Planner<'_>,
    moves: bool,
    grids: &mut Vec<SliceGrid>,
    best: &mut SliceDesign,
    runner: &mut Runner<'_>,
) -> bool {
    let zones: Vec<usize> = grids.iter().map(|grid| grid.zone).collect();
    let mut settled = 0;
    for &zone in zones.iter().cycle() {
        let others: Vec<SliceGrid> = grids.iter().copied().filter(|grid| grid.zone != zone).collect();
        for grid in SliceGrid::all(planner.site, zone).filter(|grid| moves || grid.is_at_corner()) {
            for place in [0, others.len()].into_iter().take(zones.len()) {
                let trial = [&others[..place], &[grid], &others[place..]].concat();
                let plan = planner.plan(&trial, best);
                if plan.beats(best) {
                    (*grids, *best, settled) = (trial, plan, 0);
                }
            }
            if !runner.carry_on().await {
                return false;
            }
        }
        settled += 1;
        if settled == zones.len() {
            break;
        }
    }
    true
}

/// A plan's layout, checked by the rules as if each sub-shape stood on the floor of its level.
fn checked(site: &Site, plan: &SliceDesign) -> Result<Layout> {
    let lowered = plan.layout(|piece| piece.stope);
    let layout = plan.layout(Piece::mined);
    // A lowered sub-shape can stray from its zone, so each is first checked alone where it really stands.
    let alone = layout.stopes.iter().map(|&stope| Layout { stopes: vec![stope], access: layout.access });
    let mut faults: Vec<String> = alone.flat_map(|one| one.geometry_violations(site)).collect();
    faults.extend(lowered.pillar_violations(site));
    faults.first().map_or(Ok(layout), |fault| Err(Error::internal(fault)))
}
