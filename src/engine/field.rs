//! One number for each cell, to draw the block model by.

use super::Engine;
use crate::blocks::{BlockModel, Grid};
use crate::error::{Problem, Result};
use crate::scenario::Scenario;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum BlockField {
    /// The mean grade of the design realisations.
    Mean,
    /// Their standard deviation. For a single estimate, the root of its variance.
    Spread,
    /// An index into `zones`.
    Zone,
    /// One realisation's grade, counted from zero: the design ones, then the validation ones.
    Realisation(usize),
}

#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub struct FieldSummary {
    pub grid: Grid,
    pub min: f64,
    pub max: f64,
    /// Empty if the model has no zone column.
    pub zones: Vec<String>,
    /// How many realisations there are to choose from, generated ones included.
    pub realisations: usize,
}

impl Engine {
    /// The field's value in each cell, or NaN where there is no block. The scenario may be unfinished.
    pub fn block_values(&self, scenario: &Value, field: BlockField) -> Result<(FieldSummary, Vec<f32>)> {
        self.values(scenario, field, false)
    }

    /// With `sub_cells`, a model that has them gives a value for each of those.
    pub(super) fn values(
        &self,
        scenario: &Value,
        field: BlockField,
        sub_cells: bool,
    ) -> Result<(FieldSummary, Vec<f32>)> {
        let loaded = self.inspect(scenario)?;
        let uncertainty = Scenario::from_value(scenario).ok().and_then(|scenario| scenario.uncertainty);
        let realisations = uncertainty.as_ref().map_or(loaded.model.grades.realisations(), |assumed| {
            (assumed.realisations + assumed.validation_realisations) as usize
        });
        let varies = matches!(field, BlockField::Spread | BlockField::Realisation(_));
        let model = loaded.under(uncertainty.as_ref().filter(|_| varies), sub_cells)?;
        if matches!(field, BlockField::Realisation(index) if index >= realisations) {
            return Err(Problem::new(format!("the model has only {realisations} realisations")).into());
        }
        let values = field.values(&model, sub_cells);
        let extreme = |pick: fn(f32, f32) -> f32| f64::from(values.iter().copied().fold(f32::NAN, pick));
        let summary = FieldSummary {
            grid: model.grid.clone(),
            min: extreme(f32::min),
            max: extreme(f32::max),
            zones: model.zones.as_ref().map_or_else(Vec::new, |zones| zones.names.clone()),
            realisations,
        };
        Ok((summary, values))
    }

    /// Each sub-cell's lowest and highest corner, in cells along the grid's axes. Empty if the file's rows are
    /// the grid's blocks.
    pub(super) fn sub_cell_boxes(&self, scenario: &Value) -> Result<Vec<f32>> {
        let model = &self.inspect(scenario)?.model;
        let corners = model.sub_cells.iter().flat_map(|rows| rows.boxes.iter().flatten());
        Ok(corners
            .flat_map(|corner| [0, 1, 2].map(|axis| (corner[axis] / model.grid.size[axis]) as f32))
            .collect())
    }
}

impl BlockField {
    /// One for each cell of the grid or, with `sub_cells`, for each of those if the model has them.
    pub(super) fn values(self, model: &BlockModel, sub_cells: bool) -> Vec<f32> {
        let rows = model.sub_cells.as_ref().filter(|_| sub_cells);
        let (grades, variance, zones) = match rows {
            Some(rows) => (&rows.grades, &rows.variance, &rows.zones),
            None => (&model.grades, &model.variance, &model.zones),
        };
        let value = |row: usize| {
            let design = &grades.row(row)[model.design()];
            let count = design.len() as f64;
            let mean = || design.iter().sum::<f64>() / count;
            match (self, variance) {
                (Self::Mean, _) => mean(),
                (Self::Spread, Some(variance)) if design.len() == 1 => variance[row].max(0.0).sqrt(),
                (Self::Spread, _) => {
                    let mean = mean();
                    (design.iter().map(|grade| (grade - mean).powi(2)).sum::<f64>() / count).sqrt()
                }
                (Self::Zone, _) => zones.as_ref().map_or(0.0, |zones| zones.of_block[row].into()),
                (Self::Realisation(index), _) => grades.row(row)[index],
            }
        };
        if rows.is_some() {
            return (0..grades.blocks()).map(|row| value(row) as f32).collect();
        }
        let of_cell = |cell| model.block(cell).map_or(f32::NAN, |block| value(block) as f32);
        (0..model.grid.cells()).map(of_cell).collect()
    }
}
