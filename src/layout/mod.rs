//! A chosen design: its rules, objective and risk. Nothing here knows of the solver, and every figure
//! is added up afresh from the blocks.

mod access;
mod appraisal;
mod cautions;
mod clearance;
mod contradictions;
mod crossings;
mod design;
mod development;
mod explanation;
mod inventory;
mod metals;
mod reconciliation;
mod risk;
mod rules;
mod yields;

pub use appraisal::excess;
pub use cautions::cautions;
pub use contradictions::{check_choices, unmet_levels};
pub use design::{
    AccessLine, CapacityUse, Design, Heading, HeadingKind, HydraulicRadius, LevelRow, Parts, Sampling,
    StopeRow,
};
pub use explanation::{what_is_proven, why_nothing_is_mined};
pub use inventory::{ByProductContent, InventoryRow, ValuedAsWaste};
pub use metals::MetalRow;
pub use reconciliation::{Reconciliation, ReconciliationBasis, ReconciliationLine, ReconciliationStep};
pub use risk::{Profile, Risk, RiskSet, tail_mean};
pub use yields::Yields;

use crate::candidates::Stope;

/// The decisions. Mining nothing is the default.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    /// An index into the scenario's accesses. It means nothing if there are no stopes.
    pub access: usize,
    pub stopes: Vec<Stope>,
}
