//! Activities in, timetable and bound out. It knows nothing of the mine.
//!
//! `reorder` and `list` find schedules. `dual` gives a bound at any prices, from a `forest` of `chain`s, and
//! `descent` moves the prices. Where a gap is left, `branch` narrows the `windows`, down to where `shares` is exact.

mod branch;
mod chain;
mod descent;
mod dual;
mod forest;
mod graph;
mod list;
mod opening;
mod reorder;
mod shares;
mod subtree;
mod tree;
mod windows;

pub use graph::{Activity, Plant, Precedence, Resource, Stint, Timetable, WorkGraph};
pub use tree::{CLOSED_SCHEDULE_GAP, Scheduler};
