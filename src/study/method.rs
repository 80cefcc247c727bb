//! The methods that a comparison tries, and the design that each gives.

use super::Forecast;
use crate::layout::Design;
use crate::solver::Status;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(rename = "DesignMethod")]
pub enum Method {
    /// The optimiser on every design realisation.
    Stochastic,
    /// The optimiser on the average model.
    Average,
    /// The slice method on the average model, with its grid at the model's corner.
    SliceFixed,
    /// The slice method at its best grid origin.
    SliceBest,
}

impl Method {
    /// For people.
    pub fn title(self) -> &'static str {
        match self {
            Self::Stochastic => "Stochastic",
            Self::Average => "Average model",
            Self::SliceFixed => "Slice, fixed",
            Self::SliceBest => "Slice, best",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Stochastic => "stochastic",
            Self::Average => "average",
            Self::SliceFixed => "slice-fixed",
            Self::SliceBest => "slice-best",
        }
    }
}

/// How the optimiser ended, on the model that it was given.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Proof {
    pub status: Status,
    pub objective: f64,
    pub bound: f64,
    pub gap: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ComparedDesign {
    pub method: Method,
    /// Scored on the model's realisations, like every other method's.
    #[serde(flatten)]
    pub design: Design,
    /// What the method itself expected.
    pub forecast: Forecast,
    /// The mean charge for exceeding capacities in the realisations of `risk`. Profit leaves it out.
    pub capacity_penalty: f64,
    /// Null for the slice method, which proves nothing.
    pub proof: Option<Proof>,
}
