//! The geometry of stopes with fitted walls, and of the rock that they cut. `docs/walls.md` defines it.
//!
//! Positions are metres in mine axes.

mod ground;
mod lattice;
mod prism;
mod shadow;
mod solid;
mod tubes;

pub use ground::{Cell, Ground, GroundRules, SortedCells};
pub use lattice::{Fitted, Lattice, PanelShape, Place, Pose, RISE_STEPS, TURN_STEPS};
pub use prism::Prism;
pub use shadow::{Envelope, Pin, Shadow, Spacing};
pub use solid::{FAR, NEAR, Solid, Wall};
pub use tubes::{BINS_PER_STEP, Tubes};
