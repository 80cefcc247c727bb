//! What a design promises on the grades that it was made for.

use crate::blocks::{BlockModel, Grades};
use crate::candidates::{Site, Yield};
use crate::layout::{Design, Layout, Yields, tail_mean};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Means over the realisations that a design was chosen on, in the units of its risk profiles.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Forecast {
    pub tonnes: f64,
    pub ore: f64,
    pub metal: f64,
    pub recovered_metal: f64,
    pub grade: f64,
    pub profit: f64,
    /// The mean profit of the worst of them.
    pub tail_profit: f64,
}

impl Forecast {
    /// `layout` on the design realisations of `site`, with the development that `design` found for it.
    pub(super) fn new(site: &Site, layout: &Layout, design: &Design) -> Self {
        let totals = Yields::exact(site, &layout.stopes, site.model.design()).total(&layout.stopes);
        let parts = &design.parts;
        let development = parts.access + parts.drifts + parts.crosscuts + parts.levels;
        let profits: Vec<f64> = totals.iter().map(|mined| mined.value + development).collect();
        let mean = Yield::mean(&totals);
        Self {
            tonnes: mean.tonnes,
            ore: mean.ore,
            metal: mean.metal,
            recovered_metal: mean.metal * site.scenario.economics.recovery,
            grade: site.valuation.grade(&mean),
            profit: mean.value + development,
            tail_profit: tail_mean(&profits, site.scenario.risk.tail),
        }
    }
}

/// The E-type model: each block's mean over the design realisations, as a single estimate.
pub fn average_model(model: &BlockModel) -> BlockModel {
    let means = |given: &Grades| {
        let mut grades = Grades::new(1);
        for block in 0..given.blocks() {
            let row = &given.row(block)[model.design()];
            grades.push()[0] = row.iter().sum::<f64>() / row.len() as f64;
        }
        grades
    };
    let sub_cells = model.sub_cells.as_ref().map(|rows| rows.with_grades(means(&rows.grades)));
    BlockModel { sub_cells, ..model.with_grades(means(&model.grades), 1) }
}
