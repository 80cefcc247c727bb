//! The settings that say how to read a block model.

use super::{DensityUnit, GradeUnit, LengthUnit, MassUnit, PriceUnit};
use crate::limits::LIMITS;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The part of a scenario that describes the model's file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Reading {
    pub columns: Columns,
    /// The unit of the grades, the cut-off and the dilution grade. It is $/t for a value per tonne, such as NSR.
    pub grade_unit: Option<GradeUnit>,
    /// Tonnes per cubic metre, wherever the file gives none.
    #[schemars(range(min = 0.01, max = 25))]
    pub density: Option<f64>,
    pub input: Input,
}

/// What results call the grade and what it measures, in the middle of a sentence or at its start.
pub(crate) struct GradeWords {
    pub grade: &'static str,
    pub grade_title: &'static str,
    pub metal: &'static str,
    pub metal_title: &'static str,
}

impl Reading {
    pub(crate) fn is_money(&self) -> bool {
        self.grade_unit == Some(GradeUnit::Money)
    }

    pub(crate) fn terms(&self) -> GradeWords {
        match self.is_money() {
            true => GradeWords {
                grade: "ore value",
                grade_title: "Ore value",
                metal: "value",
                metal_title: "Contained value",
            },
            false => {
                GradeWords { grade: "grade", grade_title: "Grade", metal: "metal", metal_title: "Metal" }
            }
        }
    }
}

/// Which column holds what, by name or by number from 1. Whatever is left out is detected, and an empty
/// name says that there is no such column.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Columns {
    /// Each block's easting, or its index along x.
    pub x: Option<String>,
    /// Each block's northing, or its index along y.
    pub y: Option<String>,
    /// Each block's elevation, or its index along z, counted upwards.
    pub z: Option<String>,
    /// Each block's size along x, in a sub-celled model.
    pub size_x: Option<String>,
    /// Each block's size along y, in a sub-celled model.
    pub size_y: Option<String>,
    /// Each block's size along z, in a sub-celled model.
    pub size_z: Option<String>,
    /// Each block's density.
    pub density: Option<String>,
    /// Each block's mass, in place of a density.
    pub tonnes: Option<String>,
    /// The share of each block that its grades are for, in a percent model.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proportion: Option<String>,
    /// The volume of each block that its grades are for, in the length unit cubed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volume: Option<String>,
    /// The name or number of each block's geotechnical zone.
    pub zone: Option<String>,
    /// Each block's resource category, such as Measured, Indicated or Inferred, as a name or a code.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub category: Option<String>,
    /// One column for an estimate, or one for each design realisation.
    #[schemars(length(max = LIMITS.realisations))]
    pub grades: Vec<String>,
    /// Realisations that measure the design's risk and take no part in choosing it.
    #[schemars(length(max = LIMITS.realisations))]
    pub validation_grades: Vec<String>,
    /// The realisation's number, where each block has one row for each realisation.
    pub realisation: Option<String>,
    /// The estimate's variance, for generating realisations.
    pub variance: Option<String>,
}

impl Columns {
    /// Whether a column is named for the part of each block that its grades are for.
    pub(crate) fn names_a_share(&self) -> bool {
        [&self.proportion, &self.volume].into_iter().flatten().any(|name| !name.trim().is_empty())
    }
}

/// How the file is written, and what to make of it. Whatever is left out is detected or asked for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Input {
    /// The worksheet of a workbook, or the file in a zip archive, that holds the model.
    pub sheet: Option<String>,
    /// The text's encoding, such as utf-8, utf-16le or windows-1251.
    pub encoding: Option<String>,
    /// What stands between two values.
    pub separator: Option<Separator>,
    /// What stands before a number's decimals. The other mark may group thousands.
    pub decimal_mark: Option<DecimalMark>,
    /// The line that names the columns, counted from 1, or 0 if none does.
    #[schemars(range(min = 0, max = 10_000))]
    pub header_line: Option<u32>,
    /// Names for all the columns, in order, for a file that has none.
    pub names: Vec<String>,
    /// Numbers that mean "no value", beside empty cells and negative grades.
    #[schemars(length(max = 20))]
    pub missing_values: Vec<f64>,
    /// The unit of the coordinates and block sizes. Without one, metres.
    pub length_unit: Option<LengthUnit>,
    /// The unit of the tonnes column. Without one, tonnes.
    pub mass_unit: Option<MassUnit>,
    /// The unit of the density column. Without one, t/m3.
    pub density_unit: Option<DensityUnit>,
    /// The unit of the file's grades, if they are to be converted to the scenario's.
    pub grade_unit: Option<GradeUnit>,
    /// Says that the grade columns hold each block's contained metal in this unit, or its whole value.
    pub contained_metal: Option<PriceUnit>,
    /// Whether a whole block is 1 or 100 in the proportion column.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proportion_unit: Option<ProportionUnit>,
    /// What fills the rest of a block that has a proportion, a filled volume or only part of its tonnes, or
    /// none. Without it, barren rock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rest_of_block: Option<RestOfBlock>,
    /// What the x, y and z columns hold.
    pub coordinates: Option<Coordinates>,
    /// Which way z rises. It is down for depths, and for layers that are numbered from the top.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub z_direction: Option<ZDirection>,
    /// The size of the file's blocks (the parent blocks, if it is sub-celled), in its length unit.
    #[schemars(inner(range(min = 0.001, max = 100_000)))]
    pub block_size: Option<[f64; 3]>,
    /// The lowest corner of the first block of the grid, in the file's coordinates.
    #[schemars(inner(range(min = -1e9, max = 1e9)))]
    pub origin: Option<[f64; 3]>,
    /// The index of the block at the origin, in a file of indices.
    #[schemars(range(min = 0, max = 1))]
    pub first_index: Option<u32>,
    /// The number of blocks along x, y and z, for a grid file that lists values alone.
    #[schemars(inner(range(min = 1, max = 1_000_000)))]
    pub grid: Option<[u32; 3]>,
    /// The axes along which a grid file's values run, the fastest first. A minus sign runs one backwards.
    /// Without it, x, y and z.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grid_order: Option<[GridAxis; 3]>,
    /// Degrees anticlockwise, seen from above, from east to the grid's x axis.
    #[schemars(range(min = -360, max = 360))]
    pub rotation: Option<f64>,
    /// Re-blocks the model to this block size, in its length unit, conserving tonnes and metal.
    #[schemars(inner(range(min = 0.001, max = 100_000)))]
    pub reblock: Option<[f64; 3]>,
    /// What to do with rows that lie off the grid of the others, or far from them.
    pub stray_rows: Option<StrayRows>,
    /// The share of the realisations, from the last back, that is held out of the design to measure its risk.
    #[schemars(range(min = 0, max = 0.95))]
    pub validation_share: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Separator {
    Comma,
    Semicolon,
    Tab,
    Pipe,
    Space,
}

impl Separator {
    pub fn byte(self) -> u8 {
        b",;\t| "[self as usize]
    }

    pub fn name(self) -> &'static str {
        ["comma", "semicolon", "tab", "pipe", "space"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Coordinates {
    #[default]
    Centroids,
    Corners,
    UpperCorners,
    Indices,
}

impl Coordinates {
    /// The share of a block's size from its lowest corner to the point that the file gives.
    pub(crate) fn to_corner(self) -> f64 {
        match self {
            Self::Centroids => 0.5,
            Self::UpperCorners => 1.0,
            Self::Corners | Self::Indices => 0.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum StrayRows {
    Drop,
    Keep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum ZDirection {
    Up,
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum ProportionUnit {
    Fraction,
    Percent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum RestOfBlock {
    Barren,
    Air,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum GridAxis {
    X,
    Y,
    Z,
    #[serde(rename = "-x")]
    BackX,
    #[serde(rename = "-y")]
    BackY,
    #[serde(rename = "-z")]
    BackZ,
}

impl GridAxis {
    pub(crate) fn axis(self) -> usize {
        self as usize % 3
    }

    pub(crate) fn is_backwards(self) -> bool {
        self as usize >= 3
    }
}
