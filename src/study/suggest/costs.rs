//! Usual costs by mining method.

use schemars::JsonSchema;
use serde::Serialize;

/// Round figures in US dollars: a place to start, not an estimate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
pub struct CostPreset {
    pub name: &'static str,
    pub description: &'static str,
    /// For `economics.mining_cost`.
    pub mining_cost: f64,
    /// For `economics.processing_cost`.
    pub processing_cost: f64,
    /// For `economics.drift_cost` and `economics.crosscut_cost`.
    pub drift_cost: f64,
    /// For each access's `cost_per_m`.
    pub shaft_cost: f64,
}

/// The first is the default.
pub const COST_PRESETS: [CostPreset; 2] = [
    CostPreset {
        name: "selective",
        description: "Long-hole stopes with fill, at about a thousand tonnes a day",
        mining_cost: 90.0,
        processing_cost: 30.0,
        drift_cost: 5_000.0,
        shaft_cost: 20_000.0,
    },
    CostPreset {
        name: "bulk",
        description: "Large open stopes, at several thousand tonnes a day",
        mining_cost: 40.0,
        processing_cost: 15.0,
        drift_cost: 6_000.0,
        shaft_cost: 30_000.0,
    },
];

impl CostPreset {
    pub(super) fn per_tonne(&self) -> f64 {
        self.mining_cost + self.processing_cost
    }
}
