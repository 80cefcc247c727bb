//! The mine's geometry: zones, their stope sizes and pillars, and the ways in.

use super::Walls;
use crate::words::number;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum StrikeAxis {
    X,
    Y,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Strike {
    /// An axis of the model's grid.
    Axis(StrikeAxis),
    /// Degrees clockwise from the file's north.
    Azimuth(#[schemars(range(min = 0, max = 360))] f64),
}

impl Strike {
    pub const X: Self = Self::Axis(StrikeAxis::X);
    pub const Y: Self = Self::Axis(StrikeAxis::Y);
}

impl fmt::Display for Strike {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Axis(StrikeAxis::X) => f.write_str("along the grid's x"),
            Self::Axis(StrikeAxis::Y) => f.write_str("along the grid's y"),
            Self::Azimuth(degrees) => write!(f, "azimuth {}°", number(*degrees)),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum MissingBlocks {
    #[default]
    Waste,
    Excluded,
}

/// A geotechnical zone. All sizes are in metres.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Zone {
    /// The zone's name or number in the model's zone column.
    pub name: String,
    /// Whether stopes may stand in this zone. One that may not be mined needs no other setting.
    #[serde(default = "yes")]
    pub mineable: bool,
    /// The height of a level. No stope is taller.
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub level_height: f64,
    /// The spacing of the floors that are tried for a level.
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub level_step: f64,
    /// Stope sizes across strike. A zone with walls does not use them.
    #[serde(default)]
    pub widths: Vec<f64>,
    /// Stope sizes along strike.
    #[serde(default)]
    pub lengths: Vec<f64>,
    /// Stope heights.
    #[serde(default)]
    pub heights: Vec<f64>,
    /// Each allowed width, length and height, in place of all combinations of the three lists.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shapes: Vec<[f64; 3]>,
    /// Gives stopes walls that follow the ore. Without it they are cuboids of whole blocks.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub walls: Option<Walls>,
    /// The rock left between two stopes side by side, measured across strike.
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub longitudinal_pillar: f64,
    /// The rock left between two stopes end to end, measured along strike.
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub rib_pillar: f64,
    /// The rock left between one level and the next.
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub sill_pillar: f64,
    /// Limits on the size of a stope's faces, for their stability.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_hydraulic_radius: Option<MaxHydraulicRadius>,
}

/// A face's hydraulic radius is its area over its perimeter, in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct MaxHydraulicRadius {
    /// For the hanging wall, the footwall and both ends. Without one there is no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0.1, max = 1000))]
    pub walls: Option<f64>,
    /// For the roof. Without one there is no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0.1, max = 1000))]
    pub roof: Option<f64>,
}

fn yes() -> bool {
    true
}

impl Zone {
    /// Every width, length and height in the zone's library.
    pub fn library(&self) -> Vec<[f64; 3]> {
        if !self.shapes.is_empty() {
            return self.shapes.clone();
        }
        let plans = self.widths.iter().flat_map(|&w| self.lengths.iter().map(move |&l| (w, l)));
        plans.flat_map(|(w, l)| self.heights.iter().map(move |&h| [w, l, h])).collect()
    }

    /// Its walls, if it has them and may be mined.
    pub fn fitted_walls(&self) -> Option<&Walls> {
        self.walls.as_ref().filter(|_| self.mineable)
    }
}

/// A shaft, or a spiral ramp, that starts at a point in the model's coordinates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Access {
    pub name: String,
    /// The easting of its collar or portal.
    #[schemars(range(min = -1e9, max = 1e9))]
    pub x: f64,
    /// The northing of its collar or portal.
    #[schemars(range(min = -1e9, max = 1e9))]
    pub y: f64,
    /// The elevation of its collar or portal.
    #[schemars(range(min = -1e9, max = 1e9))]
    pub z: f64,
    /// The cost of one metre of shaft, or of one metre along a ramp.
    #[schemars(range(min = 0))]
    pub cost_per_m: f64,
    /// Tonnes that it can bring to surface. Without one there is no limit.
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub hoisting_capacity: Option<f64>,
    /// Makes it a ramp that falls this many metres for each level metre: 0.125 is 1 in 8.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0.01, max = 1))]
    pub gradient: Option<f64>,
    /// If it is chosen, nothing is mined within this many metres of it in plan, at any depth.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = 10_000))]
    pub pillar: Option<f64>,
}

impl Access {
    /// Metres to be dug for each metre of depth.
    pub fn length_per_depth(&self) -> f64 {
        self.gradient.map_or(1.0, |gradient| gradient.hypot(1.0) / gradient)
    }
}
