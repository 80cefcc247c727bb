//! The geometry of stopes with fitted walls, and of the rock that they cut. `docs/walls.md` defines it.
//!
//! Positions are metres in mine axes.

mod ground;
mod lattice;
mod prism;
mod shadow;
mod solid;
mod stability;
mod tubes;

pub use ground::{Ground, GroundRules, RockCell, SortedCells};
pub use lattice::{Fitted, PanelShape, Place, Pose, RISE_STEPS, TURN_STEPS, WallLattice};
pub use prism::Prism;
pub use shadow::{Envelope, Pin, Shadow, ZoneSpacing};
pub use solid::{FAR, NEAR, Solid, Wall};
pub use tubes::{BINS_PER_STEP, Tubes};
