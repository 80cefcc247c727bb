//! How much the downside counts, and where realisations come from when the file has none.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct RiskAppetite {
    /// The weight on the mean profit of the worst realisations (CVaR). Zero optimises the average alone.
    #[schemars(range(min = 0, max = 1000))]
    pub weight: f64,
    /// The share of the realisations that counts as the worst.
    #[schemars(range(min = 0.001, max = 1))]
    pub tail: f64,
    /// The weight counts profit `1 + weight` times. This counts the penalties as often, so that the capacities are as
    /// firm as with no weight.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub firm_capacities: bool,
}

impl Default for RiskAppetite {
    fn default() -> Self {
        Self { weight: 0.0, tail: 0.2, firm_capacities: false }
    }
}

/// Assumed uncertainty about a single estimate. It is not conditioned on drillholes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Uncertainty {
    /// A block's standard deviation over its grade. Without one, the variance column is used.
    #[serde(default)]
    #[schemars(range(min = 0, max = 5))]
    pub coefficient_of_variation: Option<f64>,
    /// Metres along x, y and z beyond which two blocks' errors are unrelated.
    pub ranges: [f64; 3],
    /// How many realisations to design on.
    #[serde(default = "as_in_the_paper")]
    #[schemars(range(min = 2, max = 200))]
    pub realisations: u32,
    /// How many more to measure the risk on.
    #[serde(default = "as_in_the_paper")]
    #[schemars(range(min = 0, max = 200))]
    pub validation_realisations: u32,
    /// The same seed gives the same realisations.
    #[serde(default)]
    pub seed: u32,
}

fn as_in_the_paper() -> u32 {
    25
}
