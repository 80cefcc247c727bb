//! Why designing on every realisation paid, or why it did not, in plain words.

use super::{Change, ComparedDesign};
use crate::scenario::{GradeUnit, Scenario};
use crate::words::{number, rounded};

/// A design that plans to use this share of a capacity is held back by it. Whole stopes seldom fill it exactly.
const FULL: f64 = 0.95;

/// `gain` is the stochastic design's in profit over the average model's.
pub(super) fn about_uncertainty(
    scenario: &Scenario,
    unit: GradeUnit,
    [stochastic, average]: [&ComparedDesign; 2],
    gain: &Change,
) -> String {
    let cutoff = scenario.economics.cutoff.filter(|&cutoff| cutoff > 0.0);
    let is_cautious = scenario.risk.weight > 0.0;
    let mut text = match cutoff {
        Some(cutoff) => {
            let verdict = match (gain.significant, gain.amount > 0.0) {
                (true, true) => "Uncertainty matters here",
                (true, false) => "The stochastic design earned less here, though uncertainty can pay",
                (false, _) => "The gain is not significant here, though uncertainty can pay",
            };
            format!(
                "{verdict} because of the block cut-off of {} {}. {}",
                number(cutoff),
                unit.symbol(),
                misjudged_ore(scenario, unit, stochastic, average)
            )
        }
        None if is_cautious => "With no block cut-off, the average model values each stope rightly.".into(),
        None => "With no block cut-off and no weight on the downside, the objective is linear in grade: a \
                 stope's mean value is its value at the mean grade. The average model is then enough to design \
                 on, and the two designs differ only by the loss screen and by their gaps. The realisations are \
                 still needed to measure the risk."
            .into(),
    };
    if is_cautious {
        text += " Only the stochastic design has the weight on the downside, so it may give up mean profit to \
                 earn more in its worst realisations.";
    }
    text
}

fn misjudged_ore(
    scenario: &Scenario,
    unit: GradeUnit,
    stochastic: &ComparedDesign,
    average: &ComparedDesign,
) -> String {
    let short = |value: f64| number(rounded(value, 3));
    let ore = |tonnes: f64, grade: f64| format!("{} t at {} {}", short(tonnes), short(grade), unit.symbol());
    let (forecast, found) = (&average.forecast, &average.design.risk);
    let mut text = String::from(
        "The average model is smoother than any realisation, so it misjudges which blocks reach the cut-off.",
    );
    if average.design.stopes.is_empty() {
        return text + " It finds nothing worth mining.";
    }
    text += &format!(
        " It promises ore of {}, and its stopes hold {}.",
        ore(forecast.ore, forecast.grade),
        ore(found.ore.mean, found.grade.mean)
    );
    if let Some(limit) = scenario.capacities.processing.filter(|&limit| limit > 0.0) {
        if forecast.ore >= FULL * limit && found.ore.mean < FULL * limit {
            text += " So it stops adding stopes while the plant still has room.";
        }
        let [theirs, ours] = [found, &stochastic.design.risk].map(|risk| 100.0 * risk.ore.mean / limit);
        text += &format!(
            " Its design uses {theirs:.0}% of the processing capacity, and the stochastic design {ours:.0}%."
        );
    }
    text
}
