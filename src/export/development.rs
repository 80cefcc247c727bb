//! A design's development and the cost of the planner's choices, in words.

use super::Download;
use crate::layout::LevelRow;
use crate::solver::ChoicesCost;
use crate::words::number;

impl Download<'_> {
    /// The metres that are driven, and how many of them are not paid for. Nothing if nothing is mined.
    pub fn development(&self) -> Option<String> {
        let design = self.result.design();
        let access = design.accesses.iter().find(|access| access.chosen)?;
        let total =
            |metres: fn(&LevelRow) -> f64| number(design.levels.iter().map(metres).sum::<f64>().round());
        let uncosted = match design.uncosted_metres.round() {
            0.0 => String::new(),
            metres if self.scenario.economics.crosscut_cost > 0.0 => {
                format!(" A raise of {} m, to the levels above the collar, is not paid for.", number(metres))
            }
            metres => format!(" Crosscuts have no cost here, so {} m are not paid for.", number(metres)),
        };
        Some(format!(
            "Development: {} m of {}, {} m of drift along strike, and {} m of crosscuts and bends.{uncosted}",
            number(access.metres.round()),
            if access.gradient.is_some() { "ramp" } else { "shaft" },
            total(|level| level.drift_metres),
            total(|level| level.crosscut_metres),
        ))
    }

    /// What the planner's choices cost, if there are any.
    pub fn choices_cost(&self) -> Option<String> {
        let solution = self.result.solution().filter(|_| !self.scenario.choices.is_empty())?;
        let Some(ChoicesCost { cost, least_cost, most_cost, free_profit, .. }) = solution.choices else {
            return Some("The design keeps the planner's choices. What they cost was not measured.".into());
        };
        let [cost, least, most, free] =
            [cost, least_cost, most_cost, free_profit].map(|sum| self.currency().full(sum.round()));
        let range =
            if least == most { String::new() } else { format!(" (proven to be from {least} to {most})") };
        Some(format!(
            "The planner's choices cost {cost} of the objective{range}. Without them the profit would be {free}."
        ))
    }
}
