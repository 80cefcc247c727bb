//! The settings that say how to read a block model.

use super::GradeUnit;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The part of a scenario that describes the model's file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Reading {
    pub columns: Columns,
    /// The unit of the grades, the cut-off and the dilution grade.
    pub grade_unit: Option<GradeUnit>,
    /// Tonnes per cubic metre, wherever the file gives none.
    pub density: Option<f64>,
}

/// Which column holds what. Whatever is left out is detected.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Columns {
    pub x: Option<String>,
    pub y: Option<String>,
    pub z: Option<String>,
    pub density: Option<String>,
    pub zone: Option<String>,
    /// One column for an estimate, or one for each design realisation.
    pub grades: Vec<String>,
    /// Realisations that measure the design's risk and take no part in choosing it.
    pub validation_grades: Vec<String>,
    /// The estimate's variance, for generating realisations.
    pub variance: Option<String>,
}
