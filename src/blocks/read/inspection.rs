//! What was understood of a file, for the user to reconcile with their own package.

use crate::error::{Error, Problem, Result};
use crate::scenario::{PriceUnit, Reading, StrikeAxis};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A block model as it was read. Lengths are in the file's unit, and grades in the scenario's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Inspection {
    /// The kind of file, in words.
    pub format: String,
    /// Rows of data in all the files, stray ones included.
    pub rows: u64,
    /// Cells of the grid that hold a block.
    pub blocks: usize,
    /// Cells along x, y and z.
    pub grid: [usize; 3],
    pub block_size: [f64; 3],
    /// The grid's lowest corner.
    pub origin: [f64; 3],
    /// Degrees anticlockwise, seen from above, from east to the grid's x axis.
    pub rotation: f64,
    pub extent: Extent,
    /// Realisations for design: 1 for a single estimate, and 0 if the file has no grade.
    pub realisations: usize,
    pub validation_realisations: usize,
    /// The name of every column in the file.
    pub columns: Vec<String>,
    /// Those of them that have no part in the model.
    #[serde(default)]
    pub unused_columns: Vec<String>,
    /// The settings that were given, with those that were detected. Open questions stay unset.
    pub reading: Reading,
    /// The blocks' tonnes, if the file or the scenario gives a density.
    pub tonnes: Option<f64>,
    /// Over blocks and design realisations, weighted by tonnes.
    pub mean_grade: f64,
    /// Contained metal in `metal_unit`, if the tonnes and the grade unit are known.
    pub metal: Option<f64>,
    pub metal_unit: PriceUnit,
    /// Grades that the file leaves out or marks as missing.
    pub missing_grades: u64,
    /// Rows that lie off the grid of the others or far from them, and are not in the model.
    pub stray_rows: u64,
    /// The lines of the first hundred stray rows.
    pub stray_lines: Vec<u64>,
    pub zones: Vec<ZoneCount>,
    /// The resource categories that the rows have. Empty if there is no such column.
    #[serde(default)]
    pub categories: Vec<String>,
    /// The grid axis along which the ore is longer.
    pub strike: StrikeAxis,
    /// Grades of all design realisations, in equal bins. The last bin also holds all higher grades.
    pub histogram: Vec<HistogramBin>,
    /// The mean of the design realisations' curves, at each bin's lower edge.
    pub grade_tonnage: Vec<GradeTonnage>,
    /// What was taken to be so without the file or the scenario saying it.
    pub assumptions: Vec<String>,
    pub warnings: Vec<String>,
    /// What must be settled before the model is solved. Each names the setting that settles it.
    pub questions: Vec<Problem>,
}

impl Inspection {
    /// Fails with the open questions, if there are any: the model is then good to look at, but not to solve.
    pub fn settled(&self) -> Result<()> {
        Error::unless_empty(self.questions.clone())
    }
}

/// The box, square to the file's axes, that holds the grid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Extent {
    pub min: [f64; 3],
    pub max: [f64; 3],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ZoneCount {
    pub name: String,
    pub blocks: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct HistogramBin {
    pub from: f64,
    pub to: f64,
    /// Its share of the model's tonnes.
    pub share: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct GradeTonnage {
    pub cutoff: f64,
    /// The share of the model's tonnes at or above the cut-off.
    pub share: f64,
    /// The same in tonnes, if they are known.
    pub tonnes: Option<f64>,
    /// Their mean grade.
    pub grade: f64,
}

/// The top of a file, which can be shown even where the file cannot be read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Preview {
    /// The kind of file, in words.
    pub format: String,
    /// The choices for `input.sheet`: a workbook's sheets or an archive's files.
    pub sheets: Vec<String>,
    pub columns: Vec<String>,
    /// The first rows of data, as they are written.
    pub rows: Vec<Vec<String>>,
    /// The settings that were given, with those that the top of the file shows.
    pub reading: Reading,
}
