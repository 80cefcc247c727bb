//! A design as a schedule sees it: what must be dug, how far from the access, and what it earns or costs.

use super::contents::{StopeContents, foreign_design};
use crate::candidates::{ACROSS, ALONG, Site};
use crate::error::Result;
use crate::layout::{Design, HeadingKind, LevelRow};

/// Metres. Places that are no farther apart than this are one place.
pub const SAME_PLACE: f64 = 1e-6;
/// The share by which the cost of all development may differ from the design's, which is rounding noise.
const COST_NOISE: f64 = 1e-6;

/// A *side* is 0 towards the strike's low end, and 1 towards its high end. Crosscuts and bends that have no
/// cost have no length here, so they take no time.
pub struct MineWork {
    /// In the design's order.
    pub levels: Vec<LevelWork>,
    /// In the design's order.
    pub stopes: Vec<StopeWork>,
    /// For a metre.
    pub access_cost: f64,
    pub drift_cost: f64,
    pub crosscut_cost: f64,
    /// For opening a level.
    pub level_cost: f64,
    /// For a tonne of ore above the processing rate.
    pub processing_charge: f64,
}

pub struct LevelWork {
    pub id: usize,
    /// In metres up.
    pub floor: f64,
    /// Metres of access down to it.
    pub depth: f64,
    pub main_crosscut: f64,
    /// On each side, its stopes' far faces from the access outwards.
    pub faces: [Vec<FarFace>; 2],
}

#[derive(Clone, Copy, Default)]
pub struct FarFace {
    /// Metres along strike from the access.
    pub reach: f64,
    /// What the drive's bends add to that.
    pub bends: f64,
}

pub struct StopeWork {
    pub id: usize,
    /// An index into the levels.
    pub level: usize,
    /// Metres along strike from the access to its far face on each side, or 0 if it does not stand there.
    pub reach: [f64; 2],
    pub crosscut: f64,
    pub tonnes: f64,
    /// The mean in the design realisations.
    pub value: f64,
    /// In each design realisation.
    pub ore: Vec<f64>,
}

impl StopeWork {
    /// Whether, in retreat, this stope waits for `other`.
    pub fn retreats_after(&self, other: &Self) -> bool {
        let side = usize::from(other.reach[1] > other.reach[0]);
        let is_nearer = self.reach.iter().all(|&reach| reach < other.reach[side] - SAME_PLACE);
        self.level == other.level && self.reach[side] > 0.0 && is_nearer
    }
}

impl MineWork {
    /// For a design that mines something, with the contents of its stopes.
    pub fn new(site: &Site, design: &Design, contents: &[StopeContents]) -> Result<Self> {
        let (accesses, economics) = (&site.scenario.accesses, &site.scenario.economics);
        let chosen = design.accesses.iter().position(|line| line.chosen);
        let access =
            chosen.filter(|&at| accesses.get(at).map(|access| &access.name) == design.access.as_ref());
        let access = access.ok_or_else(|| foreign_design("access"))?;
        let development = &site.development[access];
        let if_costed = |metres: f64| if economics.crosscut_cost > 0.0 { beyond_noise(metres) } else { 0.0 };

        let mut stopes = Vec::new();
        for (row, StopeContents { solid, hauls }) in design.stopes.iter().zip(contents) {
            let (hauls, start) = (&hauls[site.model.design()], development.collar[ALONG]);
            let level = design.levels.iter().position(|level| level.id == row.level);
            stopes.push(StopeWork {
                id: row.id,
                level: level.ok_or_else(|| foreign_design("levels"))?,
                reach: [start - solid.along[0], solid.along[1] - start].map(beyond_noise),
                crosscut: if_costed(row.crosscut_metres),
                tonnes: hauls[0].tonnes,
                value: hauls.iter().map(|haul| haul.value()).sum::<f64>() / hauls.len() as f64,
                ore: hauls.iter().map(|haul| haul.ore).collect(),
            });
        }
        let mut levels = Vec::new();
        for (index, row) in design.levels.iter().enumerate() {
            let first = stopes.iter().position(|stope| stope.level == index);
            let floor = contents[first.ok_or_else(|| foreign_design("levels"))?].solid.up[0];
            let own = || stopes.iter().filter(move |stope| stope.level == index);
            let drive = drive_in_plan(site, design, row);
            let faces = [0, 1].map(|side| {
                let mut reaches: Vec<f64> =
                    own().map(|stope| stope.reach[side]).filter(|&m| m > 0.0).collect();
                reaches.sort_by(f64::total_cmp);
                reaches.dedup_by(|next, kept| *next - *kept <= SAME_PLACE);
                let start = development.collar[ALONG];
                let span =
                    |reach: f64| if side == 0 { [start - reach, start] } else { [start, start + reach] };
                let face = |reach| FarFace { reach, bends: if_costed(bends(&drive, span(reach))) };
                reaches.into_iter().map(face).collect::<Vec<_>>()
            });
            let bends = faces.iter().filter_map(|faces| faces.last()).map(|face| face.bends);
            let others: f64 = bends.chain(own().map(|stope| stope.crosscut)).sum();
            let (depth, main_crosscut) =
                (beyond_noise(development.access_metres(floor)), if_costed(row.crosscut_metres - others));
            levels.push(LevelWork { id: row.id, floor, depth, main_crosscut, faces });
        }
        let mine = Self {
            levels,
            stopes,
            access_cost: accesses[access].cost_per_m,
            drift_cost: economics.drift_cost,
            crosscut_cost: economics.crosscut_cost,
            level_cost: economics.level_cost,
            processing_charge: site.scenario.penalty_rates()[1],
        };
        let paid =
            -(design.parts.access + design.parts.drifts + design.parts.crosscuts + design.parts.levels);
        if (mine.cost() - paid).abs() > COST_NOISE * paid + 1.0 {
            return Err(foreign_design("cost of development").into());
        }
        Ok(mine)
    }

    pub fn access_metres(&self) -> f64 {
        self.levels.iter().map(|level| level.depth).fold(0.0, f64::max)
    }

    /// Along strike.
    pub fn drift_metres(&self) -> f64 {
        self.ends().map(|face| face.reach).sum()
    }

    /// Every other metre on the levels.
    pub fn crosscut_metres(&self) -> f64 {
        let main = self.levels.iter().map(|level| level.main_crosscut);
        main.chain(self.ends().map(|face| face.bends))
            .chain(self.stopes.iter().map(|stope| stope.crosscut))
            .sum()
    }

    fn ends(&self) -> impl Iterator<Item = &FarFace> {
        self.levels.iter().flat_map(|level| &level.faces).filter_map(|faces| faces.last())
    }

    fn cost(&self) -> f64 {
        self.access_cost * self.access_metres()
            + self.drift_cost * self.drift_metres()
            + self.crosscut_cost * self.crosscut_metres()
            + self.level_cost * self.levels.len() as f64
    }
}

fn beyond_noise(metres: f64) -> f64 {
    if metres > SAME_PLACE { metres } else { 0.0 }
}

/// The straight stretches of a level's drive, each as its two ends in mine axes.
fn drive_in_plan(site: &Site, design: &Design, level: &LevelRow) -> Vec<[[f64; 3]; 2]> {
    let lines =
        design.development.iter().filter(|line| line.level == level.id && line.kind == HeadingKind::Drive);
    let stretches = lines.flat_map(|line| line.points.windows(2));
    stretches.map(|ends| [ends[0], ends[1]].map(|end| site.frame.to_mine(end))).collect()
}

/// The metres by which a drive is longer than the strike between `from` and `to`.
fn bends(drive: &[[[f64; 3]; 2]], [from, to]: [f64; 2]) -> f64 {
    let within = |[a, b]: &[[f64; 3]; 2]| {
        let (low, high) = (a[ALONG].min(b[ALONG]), a[ALONG].max(b[ALONG]));
        let (run, shared) = (high - low, (high.min(to) - low.max(from)).max(0.0));
        if run > SAME_PLACE { (libm::hypot(run, b[ACROSS] - a[ACROSS]) - run) * shared / run } else { 0.0 }
    };
    drive.iter().map(within).sum()
}
