//! Comparisons and sweeps, made of solves, and a first scenario for a model that has none.
//!
//! A study works on the model in memory, and keeps the designs that it has finished if it is stopped.
//! `docs/studies.md` gives the methods.

mod choices;
mod compare;
mod cutoffs;
mod difference;
mod forecast;
mod hill;
mod kinship;
mod known;
mod method;
mod pinned;
mod preset;
mod reasons;
mod result;
mod runner;
mod series;
mod setting;
mod slice;
mod suggest;
mod sweep;
mod uplift;
mod worth;

pub use choices::price_choices;
pub use compare::Comparison;
pub use difference::{Change, Difference};
pub use forecast::{Forecast, average_model};
pub use hill::{Hill, HillCell, Scaling};
pub use method::{ComparedDesign, Method, Proof};
pub use pinned::{Pinned, side_by_side};
pub use preset::Preset;
pub use result::StudyResult;
pub use runner::StudyProgress;
pub use series::{Series, StudyRun};
pub use setting::{Setting, settings};
pub use slice::{SliceLayouts, slice_layouts};
pub use suggest::{COST_PRESETS, CostPreset, OreShape, Suggestion, flat_walls, measure, misfit, suggest};
pub use uplift::{Gain, Uplift};
pub use worth::Ranking;

use crate::blocks::BlockModel;
use crate::error::Result;
use crate::scenario::Scenario;
use crate::solver::{Host, Options};
use runner::Runner;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Which study to make.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Study {
    /// The stochastic design beside three that are made on the average model.
    Compare {
        #[serde(default)]
        preset: Option<Preset>,
    },
    /// The best design at each value of one numeric setting.
    Sweep {
        /// A scenario field, such as `economics.price` or `zones[*].level_height`.
        setting: String,
        /// Without any, a range around the scenario's own value.
        #[serde(default)]
        values: Vec<f64>,
        /// A field of `schedule` is always ranked by NPV.
        #[serde(default)]
        rank_by: Ranking,
    },
    /// The best design with each main setting lowered and raised in turn.
    Tornado {
        /// The share by which each is changed. Without one, a fifth.
        #[serde(default)]
        change: Option<f64>,
        #[serde(default)]
        rank_by: Ranking,
    },
    /// The best design for each shaft or ramp.
    Accesses {},
    /// The best design at each weight on the worst realisations.
    Frontier {
        /// Without any, six from 0 to 10.
        #[serde(default)]
        weights: Vec<f64>,
    },
    /// The NPV at each stope cut-off and mining rate.
    Hill {
        /// Without any, five from about break-even upwards.
        #[serde(default)]
        cutoffs: Vec<f64>,
        /// Tonnes in a year. Without any, five from half to twice the scenario's own or assumed rate.
        #[serde(default)]
        rates: Vec<f64>,
        /// The power of the rate with which the capital and the fixed cost grow. Without one, 0.6.
        #[serde(default)]
        exponent: Option<f64>,
    },
}

/// What a study is about.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// With its realisations, generated or not.
    pub model: &'a BlockModel,
    /// The estimate that they were generated from, if they were.
    pub estimate: Option<&'a BlockModel>,
    pub scenario: &'a Scenario,
}

/// Makes a study. `options` apply to each of its solves.
pub async fn run(
    study: &Study,
    subject: Subject<'_>,
    options: &Options,
    host: &mut dyn Host,
    on_progress: &mut dyn FnMut(&StudyProgress),
) -> Result<StudyResult> {
    let runner = Runner::new(options, host, on_progress);
    Ok(match study {
        Study::Compare { preset } => {
            StudyResult::Compare(Box::new(compare::compare(subject, *preset, runner).await?))
        }
        Study::Sweep { setting, values, rank_by } => {
            StudyResult::Sweep(sweep::sweep(subject, setting, values, *rank_by, runner).await?)
        }
        Study::Tornado { change, rank_by } => {
            StudyResult::Tornado(sweep::tornado(subject, *change, *rank_by, runner).await?)
        }
        Study::Accesses {} => StudyResult::Accesses(sweep::accesses(subject, runner).await?),
        Study::Frontier { weights } => {
            StudyResult::Frontier(sweep::frontier(subject, weights, runner).await?)
        }
        Study::Hill { cutoffs, rates, exponent } => {
            StudyResult::Hill(Box::new(hill::hill(subject, cutoffs, rates, *exponent, runner).await?))
        }
    })
}
