//! The limits on stopes whose walls follow the ore.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A stope has a flat floor and roof, upright ends square to the strike, and two plane walls.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Walls {
    /// The least width at each of a stope's corners, in metres: level, and across strike.
    #[schemars(range(min = 0.1, max = 1000))]
    pub min_width: f64,
    /// The greatest width at each corner.
    #[schemars(range(min = 0.1, max = 10_000))]
    pub max_width: f64,
    /// The least and greatest dip of a wall in cross-section, in degrees. Below 90 it dips to the right of
    /// the strike, and above 90 to the left.
    #[schemars(inner(range(min = 10, max = 170)))]
    pub dip: [f64; 2],
    /// The greatest angle in plan between a wall and the strike, in degrees.
    #[schemars(range(min = 0, max = 60))]
    pub turn: f64,
    /// Rock that breaks from beyond the walls, at the model's own grades. Without it, `mining.overbreak`
    /// gives the thickness on both.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub overbreak: Option<Overbreak>,
    /// The greatest distance in metres between the positions that are tried for a wall. Without one it is
    /// about 0.25, or a tenth of `min_width` if that is more.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0.01, max = 100))]
    pub step: Option<f64>,
}

/// Thicknesses in metres, square to the wall in cross-section.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Overbreak {
    /// On a wall that leans over the stope.
    #[schemars(range(min = 0, max = 100))]
    pub hanging_wall: f64,
    /// On a wall that leans away from it.
    #[schemars(range(min = 0, max = 100))]
    pub footwall: f64,
}
