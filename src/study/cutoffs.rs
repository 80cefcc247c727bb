//! The stope cut-offs that are worth trying.

use crate::layout::{Design, StopeRow};
use crate::order::Arrange;
use crate::scenario::{GradeUnit, Scenario};
use crate::words::rounded;

pub const STOPE_CUTOFF: &str = "economics.stope_cutoff";

/// The usual cut-offs run between the grades below which these shares of the base design's tonnes lie, or
/// from break-even if that is lower. The first changes next to nothing, and the last leaves too little to pay.
const TONNES_BELOW: [f64; 2] = [0.05, 0.75];

/// The grade after dilution at which a tonne pays for its mining and processing, with no by-products.
pub fn break_even(scenario: &Scenario, unit: GradeUnit) -> Option<f64> {
    let economics = &scenario.economics;
    let per_grade = economics.net_per_gram() * unit.grams_per_tonne();
    (per_grade > 0.0).then(|| (economics.mining_cost + economics.processing_cost) / per_grade)
}

/// Evenly spaced round grades, for a design that has stopes.
pub fn usual_cutoffs(design: &Design, unit: GradeUnit, break_even: Option<f64>, count: u32) -> Vec<f64> {
    let [lowest, high] = TONNES_BELOW.map(|share| grade_above(design, unit, share));
    let low = rounded(break_even.map_or(lowest, |grade| grade.min(lowest)), 2);
    // Stopes of one grade would give no step.
    let step = rounded((high - low).max(0.1 * low) / f64::from(count - 1), 1);
    (0..count).map(|index| rounded(low + step * f64::from(index), 9)).collect()
}

/// The whole-stope grade below which this share of a design's tonnes lies.
fn grade_above(design: &Design, unit: GradeUnit, share: f64) -> f64 {
    let grade = |stope: &StopeRow| stope.metal / stope.tonnes / unit.grams_per_tonne();
    let mut stopes: Vec<&StopeRow> = design.stopes.iter().filter(|stope| stope.tonnes > 0.0).collect();
    stopes.arrange_by(|a, b| grade(a).total_cmp(&grade(b)));
    let mut left = share * stopes.iter().map(|stope| stope.tonnes).sum::<f64>();
    for stope in stopes {
        left -= stope.tonnes;
        if left <= 0.0 {
            return grade(stope);
        }
    }
    0.0
}
