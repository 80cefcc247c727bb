//! A layout with every figure that a user sees.
//!
//! Points are in the user's coordinates, lengths in metres, metal in grams and grades in the scenario's
//! unit. A stope's and a level's figures are means over the realisations that `risk.set` names.

use super::{InventoryRow, MetalRow, Reconciliation, Risk, ValuedAsWaste};
use crate::blocks::Point;
use crate::scenario::box_corners;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Design {
    pub objective: f64,
    /// The chosen access's name, or null if nothing is mined.
    pub access: Option<String>,
    pub parts: Parts,
    /// From the top level down, and along strike within a level.
    pub stopes: Vec<StopeRow>,
    /// From the top down.
    pub levels: Vec<LevelRow>,
    /// Every access of the scenario, chosen or not.
    pub accesses: Vec<AccessLine>,
    /// Every drive and crosscut, from the top level down. It is empty in a result saved without it.
    #[serde(default)]
    pub development: Vec<Heading>,
    /// The metres that are drawn and not paid for: every level's `crosscut_metres` if those have no cost, and a
    /// raise to any level above the collar.
    #[serde(default)]
    pub uncosted_metres: f64,
    /// Hoisting, processing and development, in that order.
    pub capacities: Vec<CapacityUse>,
    pub risk: Risk,
    /// The main metal, then each by-product in the scenario's order. Only a result saved without them lacks them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub metals: Vec<MetalRow>,
    /// The revenue of all the metals for each tonne of ore, before the costs of mining and processing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value_per_tonne: Option<f64>,
    /// What is mined of each resource category. It is empty in a result saved without it.
    #[serde(default)]
    pub inventory: Vec<InventoryRow>,
    /// Only if the scenario values some categories as waste.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub valued_as_waste: Option<ValuedAsWaste>,
    /// Only in the result of a solve: not in its progress, nor in a study's designs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reconciliation: Option<Reconciliation>,
    /// Only if a stope has fitted walls.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sampling: Option<Sampling>,
}

impl Design {
    /// Each line of development, with its level's `id`. A result saved without `development` has its levels' lines.
    pub fn drives(&self) -> Vec<(usize, Vec<Point>)> {
        if !self.development.is_empty() {
            return self.development.iter().map(|heading| (heading.level, heading.points.clone())).collect();
        }
        let lines = |level: &LevelRow| {
            let id = level.id;
            std::iter::once(level.drift).chain(level.crosscut).map(move |line| (id, line.to_vec()))
        };
        self.levels.iter().flat_map(lines).collect()
    }
}

/// A tunnel on a level's floor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Heading {
    /// Its level's `id`.
    pub level: usize,
    pub kind: HeadingKind,
    /// The `id` of the stope that a crosscut from the drive reaches.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stope: Option<usize>,
    pub metres: f64,
    /// A crosscut runs away from the access, and a drive along the strike. Where two meet, both have a point.
    pub points: Vec<[f64; 3]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum HeadingKind {
    /// Across strike: from the access to the drive, or from the drive to a stope.
    Crosscut,
    /// Along the ore.
    Drive,
}

/// Area over perimeter, in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct HydraulicRadius {
    /// The greatest of the hanging wall's, the footwall's and the two ends'.
    pub walls: f64,
    pub roof: f64,
}

/// Fitted walls are searched for in samples of the rock, so the objective, its parts and the bound are about
/// those. Every other figure comes from the exact solids.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Sampling {
    /// The objective of the exact solids.
    pub exact_objective: f64,
    /// The stopes' sampled value less their exact value, as a share of their revenue.
    pub difference: f64,
}

/// The objective's terms, over the design realisations. Costs are negative, and the terms add up to it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Parts {
    /// Part I.
    pub stope_value: f64,
    /// Part II.
    pub access: f64,
    /// Part II.
    pub drifts: f64,
    /// Part II.
    pub crosscuts: f64,
    /// Part II: the fixed cost of the opened levels.
    pub levels: f64,
    /// Part III.
    pub hoisting_penalty: f64,
    /// Part III.
    pub processing_penalty: f64,
    /// Part III.
    pub development_penalty: f64,
    /// Part IV.
    pub metal_reward: f64,
    /// The risk weight times the mean profit of the worst realisations.
    pub downside: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct StopeRow {
    /// Counted from one.
    pub id: usize,
    /// Its level's `id`.
    pub level: usize,
    pub zone: String,
    /// Its faces, or the box around its `corners` if it has those.
    pub min: [f64; 3],
    pub max: [f64; 3],
    /// With fitted walls or in a rotated model: the floor's four corners anticlockwise from above, then the
    /// roof's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub corners: Option<[[f64; 3]; 8]>,
    /// Its width, length and height. Between fitted walls the width is the level one at its centre.
    pub size: [f64; 3],
    pub tonnes: f64,
    pub ore: f64,
    pub metal: f64,
    /// The ore's grade.
    pub grade: f64,
    pub value: f64,
    /// The share of the realisations in which its value is negative.
    pub loss_probability: f64,
    /// With fitted walls: the footwall's dip and the hanging wall's, in degrees as in `walls.dip`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dips: Option<[f64; 2]>,
    /// With fitted walls: the width at its centre, square to the plane midway between them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub true_width: Option<f64>,
    /// With fitted walls: the share of the tonnes between them whose mean grade is below the cut-off, or
    /// below the break-even grade if there is none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub planned_dilution: Option<f64>,
    /// Of its own crosscut from the drive. Zero if the drive runs through it.
    #[serde(default)]
    pub crosscut_metres: f64,
    /// Only a result saved without it lacks it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hydraulic_radius: Option<HydraulicRadius>,
    /// As the design's.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub metals: Vec<MetalRow>,
    /// As the design's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value_per_tonne: Option<f64>,
}

impl StopeRow {
    /// The floor's corners anticlockwise from above, then the roof's.
    pub fn corners(&self) -> [Point; 8] {
        self.corners.unwrap_or(box_corners(self.min, self.max))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct LevelRow {
    /// Counted from one.
    pub id: usize,
    pub zone: String,
    /// The floor's elevation.
    pub floor: f64,
    /// How many stopes it has.
    pub stopes: usize,
    pub tonnes: f64,
    pub ore: f64,
    pub metal: f64,
    pub grade: f64,
    /// Its stopes' value, before development.
    pub value: f64,
    /// The share of the realisations in which its stopes do not pay for its development.
    pub loss_probability: f64,
    /// Its drive, crosscuts and fixed cost.
    pub development_cost: f64,
    pub drift_metres: f64,
    /// The two ends of the drive, which `development` gives in full.
    pub drift: [[f64; 3]; 2],
    /// Every metre beyond `drift_metres`: the crosscuts to the drive and to the stopes, and what the bends add.
    pub crosscut_metres: f64,
    /// From the access to the drive, unless the drive passes through the access.
    pub crosscut: Option<[[f64; 3]; 2]>,
    /// As the design's.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub metals: Vec<MetalRow>,
    /// As the design's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value_per_tonne: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct AccessLine {
    pub name: String,
    pub chosen: bool,
    /// A ramp's gradient, or null for a shaft.
    pub gradient: Option<f64>,
    pub top: [f64; 3],
    /// At the deepest level's floor, or at `top` if nothing is mined.
    pub bottom: [f64; 3],
    /// Metres of shaft or ramp down to `bottom`.
    pub metres: f64,
    /// The shaft or the ramp from `top` to `bottom`, with a point at each level. It starts higher if a level lies
    /// above `top`. It is empty in a result saved without it.
    #[serde(default)]
    pub points: Vec<[f64; 3]>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct CapacityUse {
    /// `hoisting`, `processing` or `development`.
    pub name: String,
    /// `t` or `m`.
    pub unit: String,
    pub limit: Option<f64>,
    /// The mean use.
    pub used: f64,
    /// The share of the realisations in which the use is above the limit.
    pub exceed_probability: f64,
}
