//! Whether a model's ore would pay, reckoned without designing a mine.

use super::costs::{COST_PRESETS, CostPreset};
use super::price::Price;
use super::shape::OreShape;
use super::survey::Tile;
use crate::blocks::BlockModel;
use crate::candidates::{ACROSS, Frame, UP};

/// Pillars and stopes that do not fit the ore leave about the rest.
const EXTRACTED: f64 = 0.5;

/// Rock that could be mined on its own.
struct Parcel {
    tonnes: f64,
    grade: f64,
}

/// A rough reckoning of a mine, made without designing it.
pub struct Prospect {
    parcels: Vec<Parcel>,
    tonnes_per_drift_metre: f64,
    /// Metres of shaft to the richest ore.
    depth: f64,
}

impl Prospect {
    fn margins(&self, revenue_per_grade: f64, cost_per_tonne: f64) -> f64 {
        let margin =
            |parcel: &Parcel| parcel.tonnes * (parcel.grade * revenue_per_grade - cost_per_tonne).max(0.0);
        self.parcels.iter().map(margin).sum()
    }

    /// Whether the shaft would be paid for if every parcel that pays were mined, with no drifts.
    fn may_pay(&self, revenue_per_grade: f64, costs: &CostPreset) -> bool {
        self.margins(revenue_per_grade, costs.per_tonne()) > costs.shaft_cost * self.depth
    }

    /// The multiple of the revenue at which a part of the ore pays for its drifts and the shaft.
    fn paying_factor(&self, revenue_per_grade: f64, costs: &CostPreset) -> Option<f64> {
        /// Each factor that is tried is this many times the last.
        const STEP: f64 = 1.05;
        /// Enough to reach a million times the revenue.
        const MOST_STEPS: i32 = 284;
        let per_tonne = costs.per_tonne() + costs.drift_cost / self.tonnes_per_drift_metre;
        let falls_short = |factor: &f64| {
            EXTRACTED * self.margins(factor * revenue_per_grade, per_tonne) <= costs.shaft_cost * self.depth
        };
        let factors: Vec<f64> = (1..=MOST_STEPS).map(|steps| STEP.powi(steps)).collect();
        factors.get(factors.partition_point(falls_short)).copied()
    }
}

/// With walls, the file's rows are mined at the least width. Otherwise the tiles are, which have `tile` blocks.
pub fn prospect(
    model: &BlockModel,
    frame: &Frame,
    tiles: &[Tile],
    tile: [u32; 3],
    walled: Option<&OreShape>,
    density: f64,
) -> Prospect {
    let top = frame.metres(UP, frame.counts[UP]);
    let depth =
        tiles.first().map_or(0.0, |richest| top - richest.centre[UP] + frame.metres(UP, tile[UP]) / 2.0);
    let Some(shape) = walled else {
        let tonnes = density * model.grid.cell_volume() * tile.map(f64::from).iter().product::<f64>();
        let section = frame.metres(ACROSS, tile[ACROSS]) * frame.metres(UP, tile[UP]);
        let parcels = tiles.iter().map(|tile| Parcel { tonnes, grade: tile.grade }).collect();
        return Prospect { parcels, tonnes_per_drift_metre: density * section, depth };
    };
    let (cells, width) = (model.file_cells(), shape.walls().min_width.max(shape.thickness));
    let parcel = |(row, [low, high]): (usize, [[f64; 3]; 2])| Parcel {
        tonnes: density * (0..3).map(|axis| high[axis] - low[axis]).product::<f64>() * width
            / shape.thickness,
        grade: cells.grades.row(row)[model.design()].iter().sum::<f64>() / model.design_realisations as f64
            * shape.thickness
            / width,
    };
    let section = width * shape.zone("", &model.grid).level_height;
    Prospect {
        parcels: cells.boxes().map(parcel).collect(),
        tonnes_per_drift_metre: density * section,
        depth,
    }
}

/// Says that it would not, and at what price it would.
pub fn loss_note(prospect: &Prospect, price: &Price, costs: &CostPreset) -> Option<String> {
    let revenue = price.revenue_per_grade();
    if prospect.may_pay(revenue, costs) {
        return None;
    }
    let remedy = prospect
        .paying_factor(revenue, costs)
        .map(|factor| format!(" Something would at about {}.", price.times(factor)));
    let cheaper = COST_PRESETS.iter().find(|other| prospect.may_pay(revenue, other));
    Some(format!(
        "Little or nothing pays at this price and the {} costs.{}{} Check the grade unit and the price, and enter \
         your own costs.",
        costs.name,
        remedy.unwrap_or_default(),
        cheaper.map(|other| format!(" The {} costs may suit this ore.", other.name)).unwrap_or_default(),
    ))
}
