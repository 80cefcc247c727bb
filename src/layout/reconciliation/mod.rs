//! From the model's metal above a grade to the metal that a layout mines. `docs/inventory.md` gives the rules.
//!
//! No line is what the others leave over. One pass over the model finds what is left in the ground, another over the
//! stopes finds what dilutes them, and only then are the totals held against the design's own figures.

mod books;
mod dilution;
mod lines;
mod pillars;
mod remains;

pub use lines::{Reconciliation, ReconciliationBasis, ReconciliationLine, ReconciliationStep};

use super::{Design, Layout};
use crate::candidates::Site;
use books::{Amount, Books, Threshold};

/// The share of the largest total by which adding the same terms in another order may change one.
const ROUNDING: f64 = 1e-8;
/// A line with a smaller share of it is the difference of two equal sums, and is given as nothing.
const NOTHING: f64 = 1e-12;

impl Layout {
    /// For a layout that keeps the rules, and the `design` that it was appraised as. One that does not add up is left
    /// out, and the warning that says so is returned: the design itself has been checked apart from it.
    pub fn add_reconciliation(&self, site: &Site, design: &mut Design) -> Option<String> {
        let found = self.reconcile(site, design);
        debug_assert!(found.is_ok(), "{found:?}");
        match found {
            Ok(reconciliation) => design.reconciliation = reconciliation,
            Err(error) => {
                return Some(format!("The reconciliation failed its check, so it is left out: {error}."));
            }
        }
        None
    }

    /// There is none if the scenario has no cut-off and no grade pays.
    fn reconcile(&self, site: &Site, design: &Design) -> Result<Option<Reconciliation>, String> {
        let Some(threshold) = Threshold::of(site) else { return Ok(None) };
        let mut books = Books::default();
        remains::enter(site, self, &threshold, &mut books).map_err(|problem| problem.message)?;
        self.stopes.iter().for_each(|stope| dilution::enter(site, stope, &threshold, &mut books));

        let (risk, model) = (&design.risk, books[ReconciliationStep::Model]);
        books[ReconciliationStep::Mined] = Amount { tonnes: risk.tonnes.mean, metal: risk.metal.mean };
        books[ReconciliationStep::Ore] = Amount { tonnes: risk.ore.mean, metal: risk.metal.mean };
        let scale = model + books[ReconciliationStep::Mined];
        let last = match threshold.basis {
            ReconciliationBasis::Cutoff => ReconciliationStep::Ore,
            _ => ReconciliationStep::Mined,
        };
        let (mut lines, mut balance) = (Vec::new(), model);
        for &step in &ReconciliationStep::ALL[..=last as usize] {
            let (Amount { tonnes, metal }, label) =
                (books[step].beyond(scale * NOTHING), step.label(threshold.basis));
            if !step.is_total() {
                balance += books[step];
            } else if !balance.is_within(scale * ROUNDING, books[step]) {
                return Err(format!(
                    "the lines above \"{label}\" come to {} t and {} g, not {tonnes} t and {metal} g",
                    balance.tonnes, balance.metal
                ));
            }
            // Adding zero keeps "-0" out of reports.
            let grade = site.valuation.grade_unit.grade(metal * tonnes.signum(), tonnes.abs()) + 0.0;
            lines.push(ReconciliationLine {
                step,
                label: label.into(),
                total: step.is_total(),
                tonnes,
                grade,
                metal,
            });
        }
        Ok(Some(Reconciliation { basis: threshold.basis, grade: threshold.grade, lines }))
    }
}
