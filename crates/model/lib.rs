//! The scenario and the block model. `src/lib.rs` says why they are a crate of their own.

#[path = "../../src/error.rs"]
pub mod error;

#[path = "../../src/limits.rs"]
pub mod limits;

#[path = "../../src/order.rs"]
pub mod order;

#[path = "../../src/words.rs"]
pub mod words;

#[path = "../../src/scenario/mod.rs"]
pub mod scenario;

#[path = "../../src/blocks/mod.rs"]
pub mod blocks;
