//! Which realisations a figure comes from, in words.

use crate::layout::{Risk, RiskSet};

const GENERATED: &str = " The realisations were generated from assumed uncertainty, and are not a simulation \
                         conditioned on drillholes.";

/// Such as `the 25 validation realisations`.
pub fn realisations(risk: &Risk) -> String {
    match (risk.realisations, risk.set) {
        (1, RiskSet::Design) => "the model's single estimate".into(),
        (1, RiskSet::Validation) => "the one validation realisation".into(),
        (count, RiskSet::Design) => format!("the {count} design realisations"),
        (count, RiskSet::Validation) => format!("the {count} validation realisations"),
    }
}

/// The same for those that chose the design.
pub fn design_realisations(risk: &Risk) -> String {
    if risk.set == RiskSet::Design { realisations(risk) } else { "the design realisations".into() }
}

/// For a table or a chart.
pub fn means(risk: &Risk) -> String {
    format!("{} {}.", if risk.realisations > 1 { "Means over" } else { "From" }, realisations(risk))
}

/// The same, with how far the figures can be trusted.
pub fn basis(risk: &Risk) -> String {
    let set = realisations(risk);
    let basis = match (risk.realisations, risk.set) {
        (1, _) => format!("No risk was measured: the figures come from {set}."),
        (_, RiskSet::Validation) => {
            format!("Figures are means over {set}, which took no part in choosing the design.")
        }
        (_, RiskSet::Design) => {
            format!("Figures are means over {set}. They chose the design, which may flatter it.")
        }
    };
    basis + if risk.assumed_uncertainty { GENERATED } else { "" }
}
