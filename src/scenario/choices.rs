//! The planner's own decisions, which every layout must respect.

use crate::limits::LIMITS;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Places are in the model's coordinates, as a result gives them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Choices {
    /// Stopes that are mined, even at a loss.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schemars(length(max = LIMITS.choices))]
    pub locked_stopes: Vec<ChosenStope>,
    /// Stopes whose ground is left in place: no stope takes any of it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schemars(length(max = LIMITS.choices))]
    pub banned_stopes: Vec<ChosenStope>,
    /// Levels that have at least one stope.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schemars(length(max = LIMITS.choices))]
    pub forced_levels: Vec<ChosenLevel>,
    /// Levels that have none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schemars(length(max = LIMITS.choices))]
    pub forbidden_levels: Vec<ChosenLevel>,
    /// Ground that no stope enters.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schemars(length(max = LIMITS.choices))]
    pub boxes: Vec<BoxedArea>,
}

impl Choices {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// A stope, by these fields of its row in a result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ChosenStope {
    pub zone: String,
    #[schemars(inner(range(min = -1e9, max = 1e9)))]
    pub min: [f64; 3],
    #[schemars(inner(range(min = -1e9, max = 1e9)))]
    pub max: [f64; 3],
    /// Needed if its row has them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub corners: Option<[[f64; 3]; 8]>,
}

impl ChosenStope {
    pub fn corners(&self) -> [[f64; 3]; 8] {
        self.corners.unwrap_or(box_corners(self.min, self.max))
    }
}

/// A level, by its zone and the elevation of its floor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ChosenLevel {
    pub zone: String,
    #[schemars(range(min = -1e9, max = 1e9))]
    pub floor: f64,
}

/// A box whose sides face east, north and up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct BoxedArea {
    /// Its least easting, northing and elevation.
    #[schemars(inner(range(min = -1e9, max = 1e9)))]
    pub min: [f64; 3],
    /// Its greatest.
    #[schemars(inner(range(min = -1e9, max = 1e9)))]
    pub max: [f64; 3],
}

/// The floor's corners anticlockwise from above, then the roof's.
pub fn box_corners(min: [f64; 3], max: [f64; 3]) -> [[f64; 3]; 8] {
    let faces = [min, max];
    std::array::from_fn(|corner| {
        let (x, y) = [(0, 0), (1, 0), (1, 1), (0, 1)][corner % 4];
        [faces[x][0], faces[y][1], faces[corner / 4][2]]
    })
}
