//! Grades that nobody measured: the example deposits, and realisations generated around an estimate.

mod example;
mod field;
mod simulate;

pub use example::{EXAMPLES, Example, ExampleInfo, example, example_model};
pub use simulate::simulate;
