//! The block model: a regular grid, what its blocks hold, and the readers that fill it.

mod assemble;
mod columns;
mod example;
mod field;
mod findings;
mod geometry;
mod grades;
mod grid;
mod inspection;
mod model;
mod occupancy;
mod quantities;
mod read;
mod reblock;
mod rows;
mod simulate;
mod source;
mod statistics;
mod table;

pub use example::{EXAMPLES, Example, ExampleInfo, example, example_model};
pub use grades::Grades;
pub use grid::Grid;
pub use inspection::{Extent, GradeTonnage, HistogramBin, Inspection, Preview, ZoneCount};
pub use model::{BlockModel, NO_BLOCK, Zones};
pub use read::{preview, read};
pub use simulate::simulate;
pub use source::{ReadSeek, Source};
