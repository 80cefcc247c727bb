//! The block model: a regular grid, what its blocks hold, and the readers that fill it.

mod grades;
mod grid;
mod model;

pub use grades::Grades;
pub use grid::Grid;
pub use model::{BlockModel, NO_BLOCK, Zones};
