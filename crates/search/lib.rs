//! From candidates to a proven layout. `src/lib.rs` says why this is a crate of its own.

use stopewise_model::{blocks, error, limits, order, scenario, words};

#[path = "../../src/candidates/mod.rs"]
pub mod candidates;

#[path = "../../src/layout/mod.rs"]
pub mod layout;

#[path = "../../src/solver/mod.rs"]
pub mod solver;
