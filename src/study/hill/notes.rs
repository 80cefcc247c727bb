//! What a reader must know before trusting the top of a hill.

use super::Hill;
use crate::scenario::Scenario;
use crate::study::worth::{BaseTerms, NPV_NOTE};
use crate::words::number;

const FREE_RATE: &str = "The initial capital does not grow with the rate, so little counts against a higher one. \
    Give the schedule an initial capital and a fixed cost, with an exponent above 0.";

pub fn add(hill: &mut Hill, scenario: &Scenario, terms: &BaseTerms) {
    let mut notes = vec![format!("{} {}", terms.note(), scaling(hill, terms)), NPV_NOTE.into()];
    if hill.best_downside.is_some() {
        let tail = number(100.0 * scenario.risk.tail);
        notes.push(format!("The downside is the mean NPV of the worst {tail}% of the realisations."));
    }
    notes.extend(edges(hill));
    let best = hill.best.and_then(|best| hill.cells[best].schedule.as_ref());
    if best.is_some_and(|schedule| schedule.npv.mean < 0.0) {
        notes.push(
            "No cell has a positive NPV: under these settings the mine does not repay its capital.".into(),
        );
    }
    hill.notes = notes;
    if hill.rates.len() > 1 && hill.scaling.initial_capital * hill.scaling.exponent == 0.0 {
        hill.warnings.push(FREE_RATE.into());
    }
}

fn scaling(hill: &Hill, terms: &BaseTerms) -> String {
    let in_proportion = match (terms.assumes("schedule.development_rate"), terms.settings.processing_rate) {
        (true, Some(_)) => ", and the development and processing rates grow in proportion",
        (true, None) => ", and the assumed development rate grows in proportion",
        (false, Some(_)) => ", and the processing rate grows in proportion",
        (false, None) => "",
    };
    format!(
        "At another rate, both costs are multiplied by (rate / {})^{}{in_proportion}.",
        number(hill.scaling.mining_rate),
        hill.scaling.exponent
    )
}

/// Says where the top may lie beyond the grid. Little is gained below break-even.
fn edges(hill: &Hill) -> Option<String> {
    let best = &hill.cells[hill.best.filter(|_| hill.complete)?];
    let side = |values: &[f64], value: f64| match values {
        [first, _, ..] if value == *first => Some("lowest"),
        [_, .., last] if value == *last => Some("highest"),
        _ => None,
    };
    let is_floor = |side: &str| side == "lowest" && best.cutoff <= hill.break_even_grade.unwrap_or(0.0);
    let sides = [
        side(&hill.cutoffs, best.cutoff)
            .filter(|side| !is_floor(side))
            .map(|side| format!("the {side} cut-off")),
        side(&hill.rates, best.rate).map(|side| format!("the {side} rate")),
    ];
    let sides = sides.into_iter().flatten().collect::<Vec<_>>().join(" and ");
    (!sides.is_empty())
        .then(|| format!("The best cell has {sides}, so the top of the hill may lie beyond the grid."))
}
