//! The block model: a regular grid, what its blocks hold, and the readers that fill it.

mod example;
mod field;
mod grades;
mod grid;
mod model;
mod simulate;

pub use example::{EXAMPLES, Example, ExampleInfo, example, example_model};
pub use grades::Grades;
pub use grid::Grid;
pub use model::{BlockModel, NO_BLOCK, Zones};
pub use simulate::simulate;
