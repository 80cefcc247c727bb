//! Prices, costs, capacities and penalties.

use super::{GradeUnit, PriceUnit};
use crate::limits::LIMITS;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Economics {
    /// The metal's price for one price unit. For a value per tonne it is a revenue factor, and 1 if left out.
    #[schemars(range(min = 0))]
    pub price: f64,
    /// The amount of metal that the price is for.
    pub price_unit: PriceUnit,
    /// The share of the ore's metal that the plant recovers.
    #[schemars(range(min = 0, max = 1))]
    pub recovery: f64,
    /// A block below this grade is mined as waste and not processed. Without one, all rock is processed.
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub cutoff: Option<f64>,
    /// The least diluted grade of a whole stope: its expected metal over all of its tonnes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    pub stope_cutoff: Option<f64>,
    /// The least expected revenue for each tonne of a whole stope, from all metals, after recovery, royalty and
    /// selling costs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    pub stope_cutoff_value: Option<f64>,
    /// The cost of mining one tonne, ore or waste.
    #[schemars(range(min = 0))]
    pub mining_cost: f64,
    /// Added to the mining cost for each metre that a level lies below the top of the model.
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub mining_cost_per_m_depth: f64,
    /// The cost of processing one tonne of ore.
    #[schemars(range(min = 0))]
    pub processing_cost: f64,
    /// The cost of one metre of drift along strike.
    #[schemars(range(min = 0))]
    pub drift_cost: f64,
    /// The share of gross revenue that is paid as royalty.
    #[serde(default)]
    #[schemars(range(min = 0, max = 1))]
    pub royalty: f64,
    /// The cost of refining and selling one price unit of recovered metal.
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub selling_cost: f64,
    /// A fixed cost for each level that is opened.
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub level_cost: f64,
    /// The cost of each other metre on a level: the crosscuts from the access to the drive and from the drive to
    /// the stopes, and what the drive's bends add to its length.
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub crosscut_cost: f64,
    /// Other metals that the ore pays for.
    #[serde(default)]
    #[schemars(length(max = 20))]
    pub by_products: Vec<ByProduct>,
    /// Resource categories, such as Inferred, that earn nothing from any metal. A stope may still take them, as it
    /// takes barren rock.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schemars(length(max = LIMITS.categories))]
    pub waste_categories: Vec<String>,
}

impl Economics {
    pub fn price_per_gram(&self) -> f64 {
        self.price / self.price_unit.grams()
    }

    /// What one gram in the ore earns after recovery, royalty and selling cost.
    pub fn net_per_gram(&self) -> f64 {
        self.recovery * (self.price * (1.0 - self.royalty) - self.selling_cost) / self.price_unit.grams()
    }
}

/// A second metal, with one estimate for all realisations.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ByProduct {
    /// The column that holds its grade.
    pub column: String,
    pub grade_unit: GradeUnit,
    /// Its price for one price unit.
    #[schemars(range(min = 0))]
    pub price: f64,
    pub price_unit: PriceUnit,
    /// The share of it that the plant recovers.
    #[schemars(range(min = 0, max = 1))]
    pub recovery: f64,
    /// The cost of refining and selling one price unit of it.
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub selling_cost: f64,
}

impl ByProduct {
    /// What one tonne of ore earns for each unit of this metal's grade.
    pub fn net_per_grade(&self, royalty: f64) -> f64 {
        let per_gram = (self.price * (1.0 - royalty) - self.selling_cost) / self.price_unit.grams();
        self.grade_unit.grams_per_tonne() * self.recovery * per_gram
    }
}

/// How the rock that reaches surface differs from the rock in a stope's outline.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Mining {
    /// Wall rock that is mined with a stope, as a share of the stope's tonnes.
    #[schemars(range(min = 0, max = 10))]
    pub dilution: f64,
    /// Metres of rock that break from each of a stope's two walls along strike. Adds to the dilution.
    #[schemars(range(min = 0, max = 100))]
    pub overbreak: f64,
    /// The grade of the diluting rock.
    #[schemars(range(min = 0))]
    pub dilution_grade: f64,
    /// The share of the diluted rock that is drawn from the stope.
    #[schemars(range(min = 0, max = 1))]
    pub recovery: f64,
}

impl Default for Mining {
    fn default() -> Self {
        Self { dilution: 0.0, overbreak: 0.0, dilution_grade: 0.0, recovery: 1.0 }
    }
}

/// Limits over the life of the mine. A limit may be exceeded, at its penalty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Capacities {
    /// Tonnes of ore that the plant can treat. Without one there is no limit.
    #[schemars(range(min = 0))]
    pub processing: Option<f64>,
    /// Metres of drift that can be driven. Without one there is no limit.
    #[schemars(range(min = 0))]
    pub development: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Penalties {
    /// The charge for a tonne above the hoisting capacity, as a multiple of the mining cost.
    #[schemars(range(min = 0))]
    pub hoisting: f64,
    /// The charge for a metre above the development capacity, as a multiple of the drift cost.
    #[schemars(range(min = 0))]
    pub development: f64,
    /// The charge for a tonne above the processing capacity, as a multiple of the processing cost.
    #[schemars(range(min = 0))]
    pub processing: f64,
    /// The charge for metal left in the ground, as a multiple of its price. A larger one mines more.
    #[schemars(range(min = 0))]
    pub metal: f64,
}

impl Default for Penalties {
    /// The paper's rates for capacities, and no reward for metal beyond what it earns.
    fn default() -> Self {
        Self { hoisting: 1.0, development: 10.0, processing: 10.0, metal: 0.0 }
    }
}
