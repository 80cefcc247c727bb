//! The block model: a regular grid and what its blocks hold. `read` fills one from a user's files, and
//! `synthetic` makes one up.

mod grades;
mod grid;
mod model;
mod read;
mod synthetic;

pub use grades::Grades;
pub use grid::{Grid, Point};
pub use model::{BlockModel, NO_BLOCK, Zones};
pub use read::{Extent, GradeTonnage, HistogramBin, Inspection, Preview, ReadSeek, Source, ZoneCount};
pub use read::{preview, read};
pub use synthetic::{EXAMPLES, Example, ExampleInfo, example, example_model, simulate};
