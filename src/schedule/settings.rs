//! The settings that a schedule uses: the scenario's, and assumptions for those that it leaves out.

use crate::layout::Design;
use crate::scenario::{LevelOrder, Scenario, StopeOrder};
use crate::words::{number, rounded};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Years. A level waits a period for its access and a stope for its drive, so longer periods overstate the life.
const PERIOD: f64 = 0.25;
/// The usual rate in technical reports, in real terms.
const DISCOUNT_RATE: f64 = 0.08;
/// Metres in a year: under 2 m a day for a lined shaft, and 5 m a day for a single ramp heading.
const SHAFT_RATE: f64 = 600.0;
const RAMP_RATE: f64 = 1_800.0;
/// Metres that one crew drives in a year.
const CREW_RATE: f64 = 1_200.0;
/// The share of the life in which the assumed crews finish, so that development keeps ahead of the stopes.
const DEVELOPMENT_SHARE: f64 = 0.75;
/// Taylor's rule: the life in years of a million tonnes, and the power of the tonnes that it grows by.
const TAYLOR_YEARS: f64 = 6.5;
const TAYLOR_EXPONENT: f64 = 0.25;
/// A mine of this many tonnes a year is taken to need this capital, and this fixed cost for a year.
const REFERENCE_RATE: f64 = 500_000.0;
const REFERENCE_CAPITAL: f64 = 60e6;
const REFERENCE_FIXED_COST: f64 = 5e6;
/// The six-tenths rule of cost estimating: costs grow with this power of the rate.
pub const SCALE_EXPONENT: f64 = 0.6;
/// An assumption with more figures would pass for a measurement.
const FIGURES: usize = 2;

/// The scenario's `schedule`, with nothing left out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct UsedSettings {
    pub period: f64,
    pub discount_rate: f64,
    pub sinking_rate: f64,
    pub development_rate: f64,
    pub mining_rate: f64,
    pub processing_rate: Option<f64>,
    pub initial_capital: f64,
    pub fixed_cost: f64,
    pub stope_order: StopeOrder,
    pub level_order: LevelOrder,
    /// The years within which the bound holds: a whole number of periods.
    pub horizon: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Assumption {
    /// Such as `schedule.mining_rate`.
    pub field: String,
    pub value: f64,
    /// Where the value comes from, as a sentence.
    pub reason: String,
}

impl UsedSettings {
    /// The settings for a design, and those of them that are assumed. A horizon that is left out stays 0, since
    /// only the search can say what is ample.
    pub fn new(scenario: &Scenario, design: &Design) -> (Self, Vec<Assumption>) {
        let given = scenario.schedule.clone().unwrap_or_default();
        let mut assumed = Vec::new();
        let mut take = |key: &str, given: Option<f64>, (value, reason): (f64, String)| {
            if given.is_none() {
                assumed.push(Assumption { field: format!("schedule.{key}"), value, reason });
            }
            given.unwrap_or(value)
        };
        let tonnes = design.risk.tonnes.mean;
        let period = take("period", given.period, (PERIOD, "Periods are quarters.".into()));
        let usual = "A usual rate for a study, in real terms.";
        let discount_rate = take("discount_rate", given.discount_rate, (DISCOUNT_RATE, usual.into()));
        let mining_rate = take("mining_rate", given.mining_rate, taylor_rate(tonnes));
        let sinking_rate = take("sinking_rate", given.sinking_rate, usual_sinking_rate(design));
        let life = if tonnes > 0.0 { tonnes / mining_rate } else { 0.0 };
        let development_rate =
            take("development_rate", given.development_rate, crews_rate(scenario, design, life));
        let cost = |reference: f64| match given.mining_rate {
            Some(_) => (0.0, "None is counted, because the scenario gives a mining rate without it.".into()),
            None => scaled_cost(reference, mining_rate),
        };
        let settings = Self {
            period,
            discount_rate,
            sinking_rate,
            development_rate,
            mining_rate,
            processing_rate: given.processing_rate,
            initial_capital: take("initial_capital", given.initial_capital, cost(REFERENCE_CAPITAL)),
            fixed_cost: take("fixed_cost", given.fixed_cost, cost(REFERENCE_FIXED_COST)),
            stope_order: given.stope_order.unwrap_or_default(),
            level_order: given.level_order.unwrap_or_default(),
            horizon: given.horizon.unwrap_or(0.0),
        };
        (settings, assumed)
    }

    /// What money at the end of a period, counted from zero, is worth at time 0.
    pub fn discount_factor(&self, period: usize) -> f64 {
        libm::pow(1.0 + self.discount_rate, -((period + 1) as f64) * self.period)
    }
}

fn taylor_rate(tonnes: f64) -> (f64, String) {
    let life = TAYLOR_YEARS * libm::pow(tonnes / 1e6, TAYLOR_EXPONENT);
    let reason = format!(
        "Taylor's rule gives {} t a life of {} years: {TAYLOR_YEARS} x Mt^{TAYLOR_EXPONENT}.",
        number(tonnes),
        number(rounded(life, FIGURES))
    );
    (if tonnes > 0.0 { rounded(tonnes / life, FIGURES) } else { 0.0 }, reason)
}

fn usual_sinking_rate(design: &Design) -> (f64, String) {
    let is_ramp = design.accesses.iter().any(|access| access.chosen && access.gradient.is_some());
    let (rate, kind) = if is_ramp { (RAMP_RATE, "ramp") } else { (SHAFT_RATE, "shaft") };
    (rate, format!("A usual advance for a {kind}."))
}

fn crews_rate(scenario: &Scenario, design: &Design, life: f64) -> (f64, String) {
    let costed = |metres: f64| if scenario.economics.crosscut_cost > 0.0 { metres } else { 0.0 };
    let metres: f64 =
        design.levels.iter().map(|level| level.drift_metres + costed(level.crosscut_metres)).sum();
    let crews = if life > 0.0 { (metres / (DEVELOPMENT_SHARE * life * CREW_RATE)).ceil() } else { 0.0 };
    let reason = format!(
        "Enough crews, at {} m a year each, to drive {} m in {}% of the years of mining.",
        number(CREW_RATE),
        number(metres),
        100.0 * DEVELOPMENT_SHARE
    );
    (crews.max(1.0) * CREW_RATE, reason)
}

fn scaled_cost(reference: f64, mining_rate: f64) -> (f64, String) {
    let reason = format!(
        "An order of magnitude, in dollars: {} x (mining rate / {})^{SCALE_EXPONENT}.",
        number(reference),
        number(REFERENCE_RATE)
    );
    (rounded(reference * libm::pow(mining_rate / REFERENCE_RATE, SCALE_EXPONENT), FIGURES), reason)
}
