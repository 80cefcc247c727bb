//! What any study gives back.

use super::{Comparison, Hill, Series};
use crate::layout::Design;
use crate::scenario::Scenario;
use schemars::JsonSchema;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, from_value};

/// What a study found.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum StudyResult {
    Compare(Box<Comparison>),
    Sweep(Series),
    Tornado(Series),
    Accesses(Series),
    Frontier(Series),
    Pinned(Series),
    Hill(Box<Hill>),
}

/// By way of a `Value`, since the derived way would put a second reader of every design in the wasm.
impl<'de> Deserialize<'de> for StudyResult {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::read(Value::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

impl StudyResult {
    /// Refuses one whose parts do not fit together, which only a damaged file has.
    pub fn read(value: Value) -> serde_json::Result<Self> {
        let result = match value["kind"].as_str().unwrap_or_default() {
            "compare" => Self::Compare(from_value(value)?),
            "hill" => Self::Hill(from_value(value)?),
            "sweep" => Self::Sweep(from_value(value)?),
            "tornado" => Self::Tornado(from_value(value)?),
            "accesses" => Self::Accesses(from_value(value)?),
            "frontier" => Self::Frontier(from_value(value)?),
            "pinned" => Self::Pinned(from_value(value)?),
            _ => return Err(serde_json::Error::custom("it is not the result of a study")),
        };
        let is_whole = match &result {
            Self::Compare(comparison) => !comparison.designs.is_empty(),
            Self::Hill(hill) => {
                !hill.rates.is_empty()
                    && !hill.cells.is_empty()
                    && hill.cells.iter().all(|cell| cell.design < hill.designs.len())
                    && hill.best.max(hill.best_downside) < Some(hill.cells.len())
            }
            _ => true,
        };
        if is_whole { Ok(result) } else { Err(serde_json::Error::custom("some of its designs are missing")) }
    }

    /// The scenario and the design that the others are set against, or the first of them.
    pub fn base(&self) -> (&Scenario, &Design) {
        match self {
            Self::Compare(comparison) => (&comparison.scenario, &comparison.designs[0].design),
            Self::Hill(hill) => (&hill.cells[0].scenario, &hill.designs[0].design),
            Self::Sweep(series)
            | Self::Tornado(series)
            | Self::Accesses(series)
            | Self::Frontier(series)
            | Self::Pinned(series) => (&series.base.scenario, &series.base.solution.design),
        }
    }

    /// Its notes, its warnings, and whether it ran to its end.
    fn remarks(&self) -> (&[String], &[String], bool) {
        match self {
            Self::Compare(own) => (&own.notes, &own.warnings, own.complete),
            Self::Hill(own) => (&own.notes, &own.warnings, own.complete),
            Self::Sweep(own)
            | Self::Tornado(own)
            | Self::Accesses(own)
            | Self::Frontier(own)
            | Self::Pinned(own) => (&own.notes, &own.warnings, own.complete),
        }
    }

    pub fn notes(&self) -> &[String] {
        self.remarks().0
    }

    pub fn warnings(&self) -> &[String] {
        self.remarks().1
    }

    pub fn is_complete(&self) -> bool {
        self.remarks().2
    }

    pub fn warnings_mut(&mut self) -> &mut Vec<String> {
        match self {
            Self::Compare(comparison) => &mut comparison.warnings,
            Self::Hill(hill) => &mut hill.warnings,
            Self::Sweep(series)
            | Self::Tornado(series)
            | Self::Accesses(series)
            | Self::Frontier(series)
            | Self::Pinned(series) => &mut series.warnings,
        }
    }
}
