//! What a column's name says that it holds. Both finding a table's header and mapping its columns rest on it.

mod find;
mod meanings;
mod units;
mod vocabulary;

pub use find::{best_along, find_axes, matches};
pub use vocabulary::{Column, Role};
