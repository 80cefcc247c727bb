//! What the studies that schedule their designs share: the rates and money that they hold, and how two NPVs differ.

use super::Change;
use super::difference::{profit_margin, sampling_margin};
use crate::scenario::{Scenario, ScheduleSettings};
use crate::schedule::{Assumption, Schedule, UsedSettings};
use crate::solver::Solution;
use crate::words::number;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

/// The figure by which a sweep or a tornado judges its runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Ranking {
    #[default]
    Profit,
    /// Each design is also scheduled.
    Npv,
}

pub const NPV_NOTE: &str = "NPV is before tax. Each design has the greatest undiscounted objective under its \
    settings, and is then scheduled, so no proof says that another design could not have a greater NPV.";

/// The schedule's settings for the scenario's own design. If each run assumed its own, a change of NPV would
/// come partly from a change of assumptions.
#[derive(Clone, Debug, PartialEq)]
pub struct BaseTerms {
    pub settings: UsedSettings,
    assumed: Vec<Assumption>,
}

impl BaseTerms {
    /// Nothing if the design is empty, since that suggests no rate.
    pub fn new(scenario: &Scenario, solution: &Solution) -> Option<Self> {
        let (settings, assumed) = UsedSettings::new(scenario, &solution.design);
        (!solution.design.stopes.is_empty()).then_some(Self { settings, assumed })
    }

    /// The scenario's settings with these filled in. The sinking rate is left to suit a shaft or a ramp.
    pub fn spelt_out(&self, scenario: &Scenario) -> ScheduleSettings {
        stated(&self.settings, scenario)
    }

    pub fn assumes(&self, field: &str) -> bool {
        self.assumed.iter().any(|assumption| assumption.field == field)
    }

    /// Marks in a run's schedule what it took from these assumptions, other than the field that was `varied`.
    pub fn mark(&self, schedule: &mut Schedule, varied: &str) {
        let used = json!(schedule.settings);
        for Assumption { field, value, reason } in &self.assumed {
            if field == varied || schedule.assumed.iter().any(|own| own.field == *field) {
                continue;
            }
            let own = used[field.trim_start_matches("schedule.")].as_f64().unwrap_or(*value);
            let source = match own == *value {
                true => "As in the study's base case.".into(),
                false => format!("Scaled from {} in the study's base case.", number(*value)),
            };
            schedule.assumed.push(Assumption {
                field: field.clone(),
                value: own,
                reason: format!("{source} {reason}"),
            });
        }
    }

    /// The base case's rate and money, as a sentence.
    pub fn note(&self) -> String {
        let UsedSettings { mining_rate, initial_capital, fixed_cost, discount_rate, .. } = self.settings;
        let shown = |key: &str, value: f64, unit: &str| {
            let mark = if self.assumes(&format!("schedule.{key}")) { " (assumed)" } else { "" };
            format!("{}{unit}{mark}", number(value))
        };
        format!(
            "The base case mines {}, with an initial capital of {} and a fixed cost of {}. The discount rate is {}.",
            shown("mining_rate", mining_rate, " t a year"),
            shown("initial_capital", initial_capital, ""),
            shown("fixed_cost", fixed_cost, " a year"),
            shown("discount_rate", 100.0 * discount_rate, "%"),
        )
    }
}

/// The scenario's settings, with the rates and money that were `used`.
pub fn stated(used: &UsedSettings, scenario: &Scenario) -> ScheduleSettings {
    ScheduleSettings {
        discount_rate: Some(used.discount_rate),
        development_rate: Some(used.development_rate),
        mining_rate: Some(used.mining_rate),
        initial_capital: Some(used.initial_capital),
        fixed_cost: Some(used.fixed_cost),
        ..scenario.schedule.clone().unwrap_or_default()
    }
}

/// Adds the warnings that differ from those already there in more than their numbers, each with the `label`
/// of the run that its numbers are about.
pub fn add_unlike(warnings: &mut Vec<String>, label: &str, more: &[String]) {
    let words = |text: &str| text.chars().filter(|c| c.is_alphabetic()).collect::<String>();
    for warning in more {
        if !warnings.iter().any(|known| words(known).ends_with(&words(warning))) {
            warnings.push(format!("{label}: {warning}"));
        }
    }
}

/// A design with its schedule.
#[derive(Clone, Copy)]
pub struct Valued<'a> {
    pub scenario: &'a Scenario,
    pub solution: &'a Solution,
    pub schedule: &'a Schedule,
}

impl Valued<'_> {
    /// How far the mean NPV lies above that of `base`.
    pub fn above(self, base: Self) -> Change {
        let (from, to) = (&base.schedule.npv, &self.schedule.npv);
        let margin = self.open().max(base.open()).max(sampling_margin(from, to));
        Change::new(to.mean - from.mean, from.mean, margin)
    }

    /// What the two searches leave open, in money.
    fn open(self) -> f64 {
        profit_margin(self.scenario, self.solution) + (self.schedule.bound - self.schedule.objective).max(0.0)
    }
}
