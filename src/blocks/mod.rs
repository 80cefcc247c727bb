//! The block model: a regular grid and what its blocks hold. `read` fills one from a user's files, and
//! `synthetic` makes one up.

mod cells;
mod grades;
mod grid;
mod model;
mod read;
mod synthetic;

pub use cells::FileCells;
pub use grades::Grades;
pub use grid::{CellBox, Grid, Point};
pub use model::{BlockModel, NO_BLOCK, SubCells, Zones};
pub use read::{Extent, GradeTonnage, HistogramBin, Inspection, Preview, ReadSeek, Source, ZoneCount};
pub use read::{preview, read};
pub use synthetic::{EXAMPLES, Example, ExampleInfo, example, example_model, simulate};
