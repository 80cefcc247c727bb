//! The rates, money and order that turn a design into a schedule.

use crate::error::Problem;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Every setting may be left out. A schedule says what it took in its place.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct ScheduleSettings {
    /// The length of a period, in years. Without one it is 0.25.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0.01, max = 10))]
    pub period: Option<f64>,
    /// The discount rate for a year, as a share. Without one it is 0.08.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = 1))]
    pub discount_rate: Option<f64>,
    /// Metres of shaft or ramp in a year. Without one, a usual rate is assumed.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    pub sinking_rate: Option<f64>,
    /// Metres of drive and crosscut in a year, on all levels together. Without one, a usual rate is assumed.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    pub development_rate: Option<f64>,
    /// Tonnes of rock from stopes in a year. Without one, Taylor's rule gives it from the design's tonnes.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    pub mining_rate: Option<f64>,
    /// Tonnes of ore in a year, above which `penalties.processing` is charged. Without one there is no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    pub processing_rate: Option<f64>,
    /// Paid before the first period, for all but the access and the levels. Without one it is 0 if
    /// `mining_rate` is given, and otherwise assumed from the suggested rate.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    pub initial_capital: Option<f64>,
    /// Paid for each year of the mine's life. Without one it is 0 if `mining_rate` is given, and otherwise
    /// assumed from the suggested rate.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    pub fixed_cost: Option<f64>,
    /// With `retreat`, a level's stopes are mined from its ends towards the access. Without one it is `any`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stope_order: Option<StopeOrder>,
    /// Whether a level's stopes wait for all those above it, or below it. Without one it is `any`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub level_order: Option<LevelOrder>,
    /// The years within which all work must end. Without one it is ample.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0.01))]
    pub horizon: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum StopeOrder {
    #[default]
    Any,
    Retreat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LevelOrder {
    #[default]
    Any,
    TopDown,
    BottomUp,
}

/// Refuses rates of zero, in JSON that may have other faults.
pub(super) fn check_rates(schedule: &Value, problems: &mut Vec<Problem>) {
    let suggested = "to have one suggested";
    for (key, unit, without) in [
        ("sinking_rate", "metres", suggested),
        ("development_rate", "metres", suggested),
        ("mining_rate", "tonnes", suggested),
        ("processing_rate", "tonnes", "for no limit"),
    ] {
        if schedule[key].as_f64() == Some(0.0) {
            let message = format!(
                "is 0, which implies a life without end; give the {unit} for a year, or leave it out {without}"
            );
            problems.push(Problem::in_field(format!("schedule.{key}"), message));
        }
    }
}
