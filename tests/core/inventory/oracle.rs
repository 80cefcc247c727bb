//! The documented figures, added up from a mine's rows and its result's corners with none of the core's code.

use super::mine::{BY_PRODUCTS, ClassedMine, DENSITY, FileRow, LEVEL_HEIGHT, MineKind, PILLARS, TOP};
use std::collections::BTreeMap;
use stopewise::layout::{Design, ReconciliationStep as Step, StopeRow};

/// Tonnes, then grams of gold and of each by-product.
pub type Tally = [f64; 4];
const VALIDATION: [usize; 2] = [2, 3];
const NET_PER_GRAM: f64 = 0.9 * (50.0 * 0.95 - 1.5);

pub fn add(sum: &mut Tally, other: Tally, share: f64) {
    sum.iter_mut().zip(other).for_each(|(sum, amount)| *sum += share * amount);
}

/// What a gram in the ore earns, for each metal.
pub fn net_prices() -> [f64; 3] {
    let [cu, ag] = BY_PRODUCTS.map(|(_, _, recovery, price, selling)| recovery * (price * 0.95 - selling));
    [NET_PER_GRAM, cu, ag]
}

/// What is valued as one: a sub-cell between fitted walls, and otherwise a parent block.
struct Parcel {
    low: [f64; 3],
    size: [f64; 3],
    rows: Vec<FileRow>,
}

/// A stope whose walls do not turn.
#[derive(Clone, Copy)]
struct Outline {
    /// Each wall's easting at the floor, and its metres east for each metre up.
    walls: [(f64, f64); 2],
    y: [f64; 2],
    z: [f64; 2],
}

impl Outline {
    fn of(stope: &StopeRow) -> Self {
        let (corners, z) = (stope.corners(), [stope.min[2], stope.max[2]]);
        let wall = |at: usize| (corners[at][0], (corners[at + 4][0] - corners[at][0]) / (z[1] - z[0]));
        Self { walls: [wall(0), wall(1)], y: [stope.min[1], stope.max[1]], z }
    }

    fn x(&self, z: f64) -> [f64; 2] {
        self.walls.map(|(x, lean)| x + lean * (z - self.z[0]))
    }

    fn broken(self, skin: f64) -> Self {
        let [west, east] = self.walls;
        let moved = |(x, lean): (f64, f64), way: f64| (x + way * skin * lean.hypot(1.0), lean);
        Self { walls: [moved(west, -1.0), moved(east, 1.0)], ..self }
    }

    fn volume(&self) -> f64 {
        let [west, east] = self.x(self.z[0].midpoint(self.z[1]));
        (east - west) * (self.y[1] - self.y[0]) * (self.z[1] - self.z[0])
    }

    fn share_of(&self, Parcel { low, size, .. }: &Parcel) -> f64 {
        let common =
            |span: [f64; 2], axis: usize| [span[0].max(low[axis]), span[1].min(low[axis] + size[axis])];
        let (y, z) = (common(self.y, 1), common(self.z, 2));
        if y[0] >= y[1] || z[0] >= z[1] {
            return 0.0;
        }
        // The mean over the height of how far a wall stands east of `x`, where it does.
        let past = |side: usize, x: f64| match z.map(|z| self.x(z)[side] - x) {
            [a, b] if a * b >= 0.0 => a.midpoint(b).max(0.0),
            [a, b] => a.max(b).powi(2) / (2.0 * (a - b).abs()),
        };
        let west_of = |side: usize| past(side, low[0]) - past(side, low[0] + size[0]);
        (west_of(1) - west_of(0)) * (y[1] - y[0]) * (z[1] - z[0]) / size.iter().product::<f64>()
    }
}

fn within([from, to]: [f64; 2], margin: f64, at: f64) -> bool {
    (from - margin - 1e-6..to + margin - 1e-6).contains(&at)
}

pub struct Auditor<'a> {
    mine: &'a ClassedMine,
    parcels: Vec<Parcel>,
}

/// What one stope yields.
#[derive(Default)]
pub struct Audit {
    pub by_class: BTreeMap<&'static str, Tally>,
    pub total: Tally,
    pub ore: f64,
    pub cost: f64,
}

impl<'a> Auditor<'a> {
    /// With `by_sub_cell`, for fitted stopes.
    pub fn new(mine: &'a ClassedMine, by_sub_cell: bool) -> Self {
        let mut parcels: Vec<Parcel> = Vec::new();
        for row in &mine.rows {
            let parent = (row.low.map(|at| (at / 10.0).floor() * 10.0), [10.0; 3]);
            let (low, size) = if by_sub_cell { (row.low, row.size) } else { parent };
            match parcels.last_mut().filter(|last| last.low == low) {
                Some(last) => last.rows.push(row.clone()),
                None => parcels.push(Parcel { low, size, rows: vec![row.clone()] }),
            }
        }
        for parcel in &mut parcels {
            let gap = parcel.size[0] - parcel.rows.iter().map(|row| row.size[0]).sum::<f64>();
            parcel.rows.push(barren(100.0 * gap));
        }
        Self { mine, parcels }
    }

    fn setting(&self, path: &str) -> Option<f64> {
        self.mine.scenario.pointer(path)?.as_f64()
    }

    /// Dilution, overbreak, the dilution's grade and mining recovery.
    fn mining(&self) -> [f64; 4] {
        [("dilution", 0.0), ("overbreak", 0.0), ("dilution_grade", 0.0), ("recovery", 1.0)]
            .map(|(name, unset)| self.setting(&format!("/mining/{name}")).unwrap_or(unset))
    }

    fn in_place(&self, rows: &[FileRow], realisation: usize, with_waste_metal: bool) -> Tally {
        let has_by_products = self.setting("/economics/by_products/0/price").is_some();
        let mut sum = Tally::default();
        for row in rows {
            let [cu, ag] =
                [0, 1].map(|at| if has_by_products { row.by_products[at] * BY_PRODUCTS[at].1 } else { 0.0 });
            let is_void = self.mine.is_waste(row) && !with_waste_metal;
            let tonne = if is_void { [1.0, 0.0, 0.0, 0.0] } else { [1.0, row.gold[realisation], cu, ag] };
            add(&mut sum, tonne, row.density * row.size.iter().product::<f64>());
        }
        sum
    }

    fn is_ore(&self, rock: Tally) -> bool {
        self.setting("/economics/cutoff").is_none_or(|cutoff| rock[1] >= cutoff * rock[0] && rock[0] > 0.0)
    }

    /// The rows in a solid with the share of each, and last the rock that the file leaves out.
    fn cut(&self, solid: Outline) -> Vec<(Vec<FileRow>, f64)> {
        let taken = self
            .parcels
            .iter()
            .map(|parcel| (parcel, solid.share_of(parcel)))
            .filter(|(_, share)| *share > 0.0);
        let filled: f64 =
            taken.clone().map(|(parcel, share)| share * parcel.size.iter().product::<f64>()).sum();
        let rest = (vec![barren(solid.volume() - filled)], 1.0);
        taken.map(|(parcel, share)| (parcel.rows.clone(), share)).chain([rest]).collect()
    }

    /// All that it breaks, and the share that overbreak adds to that.
    fn breaking(&self, stope: &StopeRow) -> (Outline, f64) {
        let (outline, overbreak) = (Outline::of(stope), self.mining()[1]);
        if stope.dips.is_some() {
            (outline.broken(overbreak), 0.0)
        } else {
            (outline, 2.0 * overbreak / stope.size[0])
        }
    }

    pub fn stope(&self, stope: &StopeRow) -> Audit {
        let ([dilution, _, wall_grade, drawn], (solid, overbreak)) = (self.mining(), self.breaking(stope));
        let (mut audit, added) = (Audit::default(), dilution + overbreak);
        for (rows, share) in self.cut(solid) {
            for realisation in VALIDATION {
                let (is_ore, weight) =
                    (self.is_ore(self.in_place(&rows, realisation, false)), drawn * share / 2.0);
                for row in &rows {
                    let rock = self.in_place(std::slice::from_ref(row), realisation, false);
                    let class = if row.class.is_empty() { "Unclassified" } else { row.class };
                    let bare = [rock[0], 0.0, 0.0, 0.0];
                    let entries = match is_ore {
                        true => [
                            (class, rock, 1.0),
                            ("Added dilution", [rock[0], rock[0] * wall_grade, 0.0, 0.0], added),
                        ],
                        false if self.mine.is_waste(row) => {
                            [(class, bare, 1.0), ("Below cut-off", bare, added)]
                        }
                        false => [("Below cut-off", bare, 1.0), ("Below cut-off", bare, added)],
                    };
                    for (name, amount, times) in entries {
                        add(audit.by_class.entry(name).or_default(), amount, weight * times);
                        add(&mut audit.total, amount, weight * times);
                    }
                    audit.ore += if is_ore { rock[0] * weight * (1.0 + added) } else { 0.0 };
                }
            }
        }
        audit.cost = audit.total[0] * (50.0 + 0.1 * (TOP - solid.z[0])) + audit.ore * 25.0;
        audit
    }

    /// The mean tonnes and gold at or above the threshold.
    fn above(&self, rows: &[FileRow], with_waste_metal: bool) -> Tally {
        let [dilution, overbreak, wall_grade, _] = self.mining();
        let added = dilution + if self.mine.kind == MineKind::Walls { 0.0 } else { 2.0 * overbreak / 20.0 };
        let mut sum = Tally::default();
        for rock in VALIDATION.map(|realisation| self.in_place(rows, realisation, with_waste_metal)) {
            let earned: f64 = rock[1..].iter().zip(net_prices()).map(|(grams, price)| grams * price).sum();
            let pays = earned + rock[0] * added * wall_grade * NET_PER_GRAM >= rock[0] * (1.0 + added) * 75.0;
            let counts = if self.setting("/economics/cutoff").is_some() { self.is_ore(rock) } else { pays };
            add(&mut sum, rock, if counts { 0.5 } else { 0.0 });
        }
        sum
    }

    /// Each line's tonnes and gold, by its step's place.
    pub fn reconciliation(&self, design: &Design) -> [Tally; 17] {
        let mut lines = [Tally::default(); 17];
        let mut enter = |step: Step, amount: Tally, share: f64| add(&mut lines[step as usize], amount, share);
        let outlines: Vec<Outline> = design.stopes.iter().map(Outline::of).collect();
        let broken: Vec<Outline> = design.stopes.iter().map(|stope| self.breaking(stope).0).collect();
        for parcel in &self.parcels {
            let [given, valued] =
                [true, false].map(|with_waste_metal| self.above(&parcel.rows, with_waste_metal));
            let [inside, taken] = [&outlines, &broken]
                .map(|solids| solids.iter().map(|solid| solid.share_of(parcel)).sum::<f64>());
            enter(Step::Model, given, 1.0);
            enter(Step::WasteCategories, given, -1.0);
            enter(Step::WasteCategories, valued, 1.0);
            enter(Step::InStopes, valued, inside);
            enter(Step::BeyondWalls, valued, inside - taken);
            let reasons = self.reasons(parcel, &outlines, &broken);
            reasons.iter().for_each(|&step| enter(step, valued, (taken - 1.0) / reasons.len() as f64));
        }
        let [dilution, _, wall_grade, drawn] = self.mining();
        for stope in &design.stopes {
            let (solid, overbreak) = self.breaking(stope);
            for (is_outline, solid) in [(true, Outline::of(stope)), (false, solid)] {
                for (rows, share) in self.cut(solid) {
                    for rock in VALIDATION.map(|realisation| self.in_place(&rows, realisation, false)) {
                        let ore = if self.is_ore(rock) { 1.0 } else { 0.0 };
                        let (own, wall) = (
                            [rock[0], ore * rock[1], 0.0, 0.0],
                            [rock[0], ore * rock[0] * wall_grade, 0.0, 0.0],
                        );
                        if is_outline {
                            enter(Step::PlannedDilution, own, share / 2.0);
                            enter(Step::PlannedDilution, self.above(&rows, false), -share / 2.0);
                            enter(Step::Overbreak, own, -share / 2.0);
                            continue;
                        }
                        enter(Step::Overbreak, own, share / 2.0);
                        enter(Step::Overbreak, wall, overbreak * share / 2.0);
                        enter(Step::AddedDilution, wall, dilution * share / 2.0);
                        enter(Step::MiningLoss, own, (drawn - 1.0) * share / 2.0);
                        enter(Step::MiningLoss, wall, (drawn - 1.0) * (dilution + overbreak) * share / 2.0);
                    }
                }
            }
            let Audit { total, ore, .. } = self.stope(stope);
            enter(Step::Mined, total, 1.0);
            enter(Step::BelowCutoff, [ore - total[0], 0.0, 0.0, 0.0], 1.0);
            enter(Step::Ore, [ore, total[1], 0.0, 0.0], 1.0);
        }
        lines
    }

    /// The lines that share equally in what is left of a parcel.
    fn reasons(
        &self,
        Parcel { low, size, .. }: &Parcel,
        outlines: &[Outline],
        broken: &[Outline],
    ) -> Vec<Step> {
        let is_cell = self.mine.kind == MineKind::Walls;
        let centre = [0, 1, 2].map(|axis| low[axis] + size[axis] / 2.0);
        let off =
            |axis: usize, at: f64| ((centre[axis] - at).abs() - if is_cell { 0.0 } else { 5.0 }).max(0.0);
        let is_boxed = centre[0] > 40.0 && centre[1] < 10.0 && centre[2] < 30.0;
        if centre[2] > 80.0
            || self.mine.zone(centre) == "fault"
            || is_boxed
            || off(0, 2.0).hypot(off(1, 61.0)) < 14.0
        {
            return vec![Step::Forbidden];
        }
        let [xs, ys, zs] = [0, 1, 2].map(|axis| {
            let count = if is_cell { (size[axis] / 2.0).ceil().min(4.0) } else { 1.0 };
            (0..count as u32).map(move |part| low[axis] + (f64::from(part) + 0.5) * size[axis] / count)
        });
        let mut reasons = Vec::new();
        for (x, y) in xs.flat_map(|x| ys.clone().map(move |y| (x, y))) {
            let takes = |z: f64, solid: &Outline| {
                within(solid.x(z), 0.0, x) && within(solid.y, 0.0, y) && within(solid.z, 0.0, z)
            };
            let left = zs.clone().filter(|&z| !broken.iter().any(|solid| takes(z, solid)));
            reasons.extend(left.map(|z| reason([x, y, z], outlines)));
        }
        if reasons.is_empty() { vec![Step::NarrowOrPoor] } else { reasons }
    }
}

fn reason([x, y, z]: [f64; 3], stopes: &[Outline]) -> Step {
    let floors = || stopes.iter().map(|stope| stope.z[0]);
    let below = floors().filter(|&floor| floor <= z).fold(f64::NEG_INFINITY, f64::max);
    let above = floors().filter(|&floor| floor > z).fold(f64::INFINITY, f64::min);
    let on = |floor: f64| stopes.iter().filter(move |stope| stope.z[0] == floor);
    let by_x = |stope: &&Outline| within(stope.x(z), PILLARS[0], x);
    let by_y = |stope: &&Outline| within(stope.y, PILLARS[1], y);
    if z >= below + LEVEL_HEIGHT {
        let is_thin = above - below - LEVEL_HEIGHT <= 2.0 * PILLARS[2];
        let is_sill = is_thin && on(below).chain(on(above)).any(|stope| by_x(&stope) && by_y(&stope));
        return if is_sill { Step::SillPillars } else { Step::OutsideLevels };
    }
    let is_pillar = |spans: Vec<[f64; 2]>, at: f64, pillar: f64| {
        let faces = |before: &[f64; 2], after: &[f64; 2]| {
            within([before[1], after[0]], 0.0, at) && after[0] - before[1] <= 2.0 * pillar + 1e-6
        };
        spans.iter().any(|before| spans.iter().any(|after| faces(before, after)))
    };
    if is_pillar(on(below).filter(by_x).map(|stope| stope.y).collect(), y, PILLARS[1]) {
        Step::RibPillars
    } else if is_pillar(on(below).filter(by_y).map(|stope| stope.x(z)).collect(), x, PILLARS[0]) {
        Step::LongitudinalPillars
    } else {
        Step::NarrowOrPoor
    }
}

fn barren(volume: f64) -> FileRow {
    FileRow {
        low: [0.0; 3],
        size: [volume, 1.0, 1.0],
        density: DENSITY,
        gold: [0.0; 4],
        by_products: [0.0; 2],
        class: "",
    }
}
