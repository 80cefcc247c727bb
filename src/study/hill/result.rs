//! What a hill of value gives back.

use crate::scenario::Scenario;
use crate::schedule::Schedule;
use crate::solver::Solution;
use crate::study::{Change, Setting};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Hill {
    /// The stope cut-off's field, name and unit.
    pub setting: Setting,
    /// In rising order.
    pub cutoffs: Vec<f64>,
    /// Tonnes of rock in a year, in rising order.
    pub rates: Vec<f64>,
    /// The grade of rock, as it is mined, that pays for its mining and processing. Null if none does.
    pub break_even_grade: Option<f64>,
    pub scaling: Scaling,
    /// One for each cut-off that was reached.
    pub designs: Vec<Solution>,
    /// Each rate at the first cut-off, then each at the next. A study that was stopped lacks the last ones.
    pub cells: Vec<HillCell>,
    /// The place in `cells` of the greatest mean NPV, if any cell mines anything.
    pub best: Option<usize>,
    /// The same for the greatest `downside`. Null with one realisation, which measures no risk.
    pub best_downside: Option<usize>,
    /// False if the study was stopped.
    pub complete: bool,
    /// What a reader needs to know to judge the figures.
    pub notes: Vec<String>,
    /// Those of all the designs and schedules.
    pub warnings: Vec<String>,
    pub seconds: f64,
}

/// At a mining rate `r`, each of the two costs is multiplied by `(r / mining_rate) ^ exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scaling {
    pub exponent: f64,
    /// The scenario's own rate, or the one that is assumed for its design. So are the costs.
    pub mining_rate: f64,
    pub initial_capital: f64,
    pub fixed_cost: f64,
}

/// One cut-off at one rate. Its `scenario`, its design and its `schedule` are a whole result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct HillCell {
    pub cutoff: f64,
    pub rate: f64,
    /// Its design's place in `designs`.
    pub design: usize,
    /// With the cut-off, the rate and the scaled costs.
    pub scenario: Scenario,
    /// Its `npv` is the cell's height. Null if nothing is mined, or if the design has no schedule at this rate.
    pub schedule: Option<Schedule>,
    /// Why there is no schedule, if there is none.
    pub explanation: Option<String>,
    /// The mean NPV of the worst `risk.tail` of the realisations. Null with one realisation.
    pub downside: Option<f64>,
    /// The mean NPV against the best cell's. Unless that is significant, this cell may be as good.
    pub from_best: Option<Change>,
}

impl Scaling {
    pub(super) fn factor(&self, rate: f64) -> f64 {
        libm::pow(rate / self.mining_rate, self.exponent)
    }
}

impl HillCell {
    /// Not yet scheduled.
    pub(super) fn new(cutoff: f64, rate: f64, design: usize, scenario: Scenario) -> Self {
        Self {
            cutoff,
            rate,
            design,
            scenario,
            schedule: None,
            explanation: None,
            downside: None,
            from_best: None,
        }
    }
}
