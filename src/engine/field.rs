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
        let loaded = self.inspect(scenario)?;
        let uncertainty = Scenario::from_value(scenario).ok().and_then(|scenario| scenario.uncertainty);
        let realisations = uncertainty.as_ref().map_or(loaded.model.grades.realisations(), |assumed| {
            (assumed.realisations + assumed.validation_realisations) as usize
        });
        let varies = matches!(field, BlockField::Spread | BlockField::Realisation(_));
        let model = loaded.under(uncertainty.as_ref().filter(|_| varies), false)?;
        if matches!(field, BlockField::Realisation(index) if index >= realisations) {
            return Err(Problem::new(format!("the model has only {realisations} realisations")).into());
        }
        let value = |cell| model.block(cell).map_or(f32::NAN, |block| field.of(&model, block) as f32);
        let values: Vec<f32> = (0..model.grid.cells()).map(value).collect();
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
}

impl BlockField {
    fn of(self, model: &BlockModel, block: usize) -> f64 {
        let grades = &model.grades.row(block)[model.design()];
        let count = grades.len() as f64;
        let mean = || grades.iter().sum::<f64>() / count;
        match (self, &model.variance) {
            (Self::Mean, _) => mean(),
            (Self::Spread, Some(variance)) if grades.len() == 1 => variance[block].max(0.0).sqrt(),
            (Self::Spread, _) => {
                let mean = mean();
                (grades.iter().map(|grade| (grade - mean).powi(2)).sum::<f64>() / count).sqrt()
            }
            (Self::Zone, _) => model.zones.as_ref().map_or(0.0, |zones| zones.of_block[block].into()),
            (Self::Realisation(index), _) => model.grades.row(block)[index],
        }
    }
}
