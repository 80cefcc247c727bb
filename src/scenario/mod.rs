//! What the user asks for: settings, units and their validation.
//!
//! The types here define the scenario file. Their doc comments and ranges become its JSON schema.

mod choices;
mod economics;
mod json;
mod mine;
pub(crate) mod names;
mod parse;
mod reading;
mod report;
mod risk;
mod rules;
mod schedule;
mod schema;
mod site;
mod site_rules;
mod units;
mod walls;

pub use choices::{BoxedArea, Choices, ChosenLevel, ChosenStope, box_corners};
pub use economics::{ByProduct, Capacities, Economics, Mining, Penalties};
pub(crate) use json::marked_encoding;
pub use json::parse_json;
pub use mine::{Access, MaxHydraulicRadius, MissingBlocks, Strike, StrikeAxis, Zone};
pub(crate) use reading::GradeWords;
pub use reading::{
    Columns, Coordinates, DecimalMark, GridAxis, Input, ProportionUnit, Reading, RestOfBlock, Separator,
    StrayRows, ZDirection,
};
pub use report::ReportSettings;
pub use risk::{RiskAppetite, Uncertainty};
pub use schedule::{LevelOrder, ScheduleSettings, StopeOrder};
pub use site::{ForbiddenGround, MeshFormat, SiteSettings, Surface, mesh_key};
pub use units::{DensityUnit, GradeUnit, LengthUnit, MassUnit, PriceUnit};
pub use walls::{Overbreak, Walls};

use crate::limits::LIMITS;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The scenario format that this release writes.
pub const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    /// The version of the scenario format.
    #[schemars(range(min = 1, max = VERSION))]
    pub version: u32,
    #[serde(flatten)]
    pub reading: Reading,
    /// The grid axis or the azimuth that the orebody runs along. A stope's length and the drifts follow it.
    pub strike: Strike,
    /// What a cell with no block in the file is.
    #[serde(default)]
    pub missing_blocks: MissingBlocks,
    pub economics: Economics,
    #[serde(default)]
    pub mining: Mining,
    /// The stope sizes and pillars of each geotechnical zone.
    #[schemars(length(min = 1, max = LIMITS.zones))]
    pub zones: Vec<Zone>,
    /// The shafts or ramps to choose one from.
    #[schemars(length(min = 1, max = LIMITS.accesses))]
    pub accesses: Vec<Access>,
    /// The ground surface and its crown pillar, and ground that may not be mined.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub site: Option<SiteSettings>,
    /// The planner's own decisions.
    #[serde(default, skip_serializing_if = "Choices::is_empty")]
    pub choices: Choices,
    #[serde(default)]
    pub capacities: Capacities,
    #[serde(default)]
    pub penalties: Penalties,
    /// A stope that loses money in more than this share of the realisations is never mined.
    #[serde(default = "even_odds")]
    #[schemars(range(min = 0, max = 1))]
    pub max_loss_probability: f64,
    #[serde(default)]
    pub risk: RiskAppetite,
    /// The rates and money that a schedule needs. They do not change the design.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub schedule: Option<ScheduleSettings>,
    /// Generates realisations around a single estimate.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub uncertainty: Option<Uncertainty>,
    /// The report's title, author and date, and the currency. They do not change the design.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub report: Option<ReportSettings>,
}

impl Scenario {
    /// Whether any zone's stopes have fitted walls.
    pub fn has_walls(&self) -> bool {
        self.zones.iter().any(|zone| zone.fitted_walls().is_some())
    }

    pub fn has_surface(&self) -> bool {
        self.site.as_ref().is_some_and(|site| site.surface.is_some())
    }

    /// How many times development counts in the objective, since it lowers the worst profits as well as the mean.
    pub fn development_weight(&self) -> f64 {
        1.0 + self.risk.weight
    }

    /// How many times the penalties count in the objective, the one on metal too.
    pub fn penalty_weight(&self) -> f64 {
        if self.risk.firm_capacities { 1.0 + self.risk.weight } else { 1.0 }
    }

    /// [`Self::penalty_rates`], as the objective counts them.
    pub fn weighted_penalty_rates(&self) -> [f64; 3] {
        self.penalty_rates().map(|rate| self.penalty_weight() * rate)
    }

    /// The charges for a tonne hoisted, a tonne processed and a metre of drift above their capacities.
    pub fn penalty_rates(&self) -> [f64; 3] {
        let (penalties, costs) = (&self.penalties, &self.economics);
        [
            penalties.hoisting * costs.mining_cost,
            penalties.processing * costs.processing_cost,
            penalties.development * costs.drift_cost,
        ]
    }
}

fn even_odds() -> f64 {
    0.5
}
