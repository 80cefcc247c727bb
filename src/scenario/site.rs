//! The real site: the ground surface, and ground that may not be mined.

use crate::limits::LIMITS;
use crate::order::Arrange;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct SiteSettings {
    /// The ground surface. Accesses start on it, and stopes stay below it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub surface: Option<Surface>,
    /// The metres of rock left between a stope and the surface, measured vertically.
    #[schemars(range(min = 0, max = 10_000))]
    pub crown_pillar: f64,
    /// Old workings, and other ground that no stope may take.
    #[schemars(length(max = LIMITS.forbidden))]
    pub forbidden: Vec<ForbiddenGround>,
}

/// It has one of a file, an elevation and air blocks.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Surface {
    /// A DXF, OBJ, STL or PLY file of triangles, in the model's coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The elevation of level ground, in the model's coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = -1e9, max = 1e9))]
    pub elevation: Option<f64>,
    /// Takes the ground to be where the model's rock ends and its air begins.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub air_blocks: bool,
}

/// It has either a file, or a column and its values.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct ForbiddenGround {
    /// A DXF, OBJ, STL or PLY file of closed solids, in the model's coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// A column of the model that marks the ground, by name or by number from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<String>,
    /// The names or numbers in that column that mean forbidden, such as "mined" and "filled".
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schemars(length(max = LIMITS.labels))]
    pub values: Vec<String>,
    /// The least metres between a stope and this ground, in any direction.
    #[schemars(range(min = 0, max = 1000))]
    pub standoff: f64,
}

impl SiteSettings {
    /// The files that the site of a scenario names. The scenario may be unfinished.
    pub fn files_of_draft(scenario: &Value) -> impl Iterator<Item = &str> {
        let parts = [&scenario["site"]["surface"]].into_iter().chain(forbidden_of_draft(scenario));
        parts.filter_map(|part| part["file"].as_str())
    }

    /// The model's columns that it names.
    pub fn columns_of_draft(scenario: &Value) -> Vec<String> {
        let named = |ground: &Value| match &ground["column"] {
            Value::Number(number) => Some(number.to_string()),
            name => name.as_str().map(str::to_owned),
        };
        let mut columns: Vec<String> = forbidden_of_draft(scenario).filter_map(named).collect();
        columns.arrange_by(Ord::cmp);
        columns.dedup();
        columns
    }
}

fn forbidden_of_draft(scenario: &Value) -> impl Iterator<Item = &Value> {
    scenario["site"]["forbidden"].as_array().into_iter().flatten().take(LIMITS.forbidden)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MeshFormat {
    Dxf,
    Obj,
    Stl,
    Ply,
}

impl MeshFormat {
    /// By the ending of a file's name. That is also what tells a mesh from a model's file.
    pub fn of(name: &str) -> Option<Self> {
        match name.trim().rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "dxf" => Some(Self::Dxf),
            "obj" => Some(Self::Obj),
            "stl" => Some(Self::Stl),
            "ply" => Some(Self::Ply),
            _ => None,
        }
    }
}

/// What a mesh's file is known by: its name without folders or capitals, which differ between machines.
pub fn mesh_key(name: &str) -> String {
    super::names::clean(name.rsplit(['/', '\\']).next().unwrap_or_default()).to_lowercase()
}
