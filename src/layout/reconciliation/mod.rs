//! From the model's metal above a grade to the metal that a layout mines. `docs/inventory.md` gives the rules.

mod lines;

pub use lines::{Reconciliation, ReconciliationBasis, ReconciliationLine, ReconciliationStep};
