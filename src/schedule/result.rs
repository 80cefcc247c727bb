//! What a schedule is asked for, and what it gives back.
//!
//! Lengths are in metres, metal in grams, grades in the scenario's units and time in years from the day that
//! the initial capital is paid. Costs are positive. Money is before tax, and undiscounted unless it says so.

use super::settings::{Assumption, UsedSettings};
use crate::layout::{Profile, RiskSet};
use crate::scenario::{GradeUnit, PriceUnit};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct ScheduleOptions {
    /// Stop once the schedule is proven within this share of the best. Unless it is 0, the search also ends
    /// when it stops gaining.
    pub gap: f64,
    /// Stop after this many seconds, with the best schedule and bound so far.
    pub time_limit: Option<f64>,
}

impl Default for ScheduleOptions {
    fn default() -> Self {
        Self { gap: 0.01, time_limit: None }
    }
}

/// How the search ended. The schedule and the bound are valid in each case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ScheduleStatus {
    /// The bound meets the objective.
    Optimal,
    /// Proven within the gap that was asked for.
    WithinGap,
    /// The search stopped gaining, short of the gap that was asked for.
    Stalled,
    TimeLimit,
    Stopped,
    /// The design mines nothing, so there are no periods and every figure is zero.
    Empty,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Schedule {
    pub status: ScheduleStatus,
    /// The expected present value on the design realisations, before the initial capital and after any
    /// processing charge.
    pub objective: f64,
    /// No schedule of this design that ends within `settings.horizon` has a higher objective.
    pub bound: f64,
    /// `(bound - objective) / max(|objective|, 1)`.
    pub gap: f64,
    /// What the bound is a proof about, in words.
    pub scope: String,
    /// Why there is no schedule, if there is none.
    pub explanation: Option<String>,
    pub settings: UsedSettings,
    /// The settings that the scenario left out, and what was taken for each.
    pub assumed: Vec<Assumption>,
    /// The main metal, then each by-product. Every list of metals has this order.
    pub metals: Vec<MetalName>,
    /// Which realisations the figures come from, other than the objective and the bound.
    pub risk_set: RiskSet,
    /// How many there are. With one, no risk was measured.
    pub realisations: usize,
    /// What the money includes, in words: it is before tax.
    pub basis: String,
    /// The present value of the cash, after the initial capital. The processing charge is no part of it.
    pub npv: Profile,
    /// The share of the realisations in which the NPV is negative.
    pub loss_probability: f64,
    /// The internal rate of return of the mean cash flow, for a year and as a share.
    pub irr: Option<f64>,
    /// Why there is no `irr`, if there is none.
    pub why_no_irr: Option<String>,
    /// The end of the period from which the mean cumulative cash stays at or above zero, if it does.
    pub payback: Option<f64>,
    /// The most by which cumulative cash falls below zero, initial capital included.
    pub peak_funding: Spread,
    /// The end of the last period.
    pub life: f64,
    /// Null if no metal is recovered, or if the grade is a value per tonne.
    pub unit_cost: Option<UnitCost>,
    /// The present value of the processing charge. It steers the schedule, and is not cash.
    pub discounted_processing_charge: Spread,
    /// Over the whole life, without the initial capital.
    pub totals: Flows,
    pub reconciliation: NpvBridge,
    pub periods: Vec<Period>,
    /// In the order of the design's stopes.
    pub stope_periods: Vec<StopePeriods>,
    pub warnings: Vec<String>,
    /// Without the time taken to read the model or to design.
    pub schedule_seconds: f64,
}

/// One figure across the realisations. Percentiles are non-exceedance, and only means add up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Spread {
    pub p10: f64,
    pub p50: f64,
    pub p90: f64,
    pub mean: f64,
}

impl Spread {
    /// From at least one value.
    pub fn of(values: Vec<f64>) -> Self {
        let Profile { p10, p50, p90, mean, .. } = Profile::new(values);
        Self { p10, p50, p90, mean }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct MetalName {
    /// A by-product's column, or null for the main metal.
    pub column: Option<String>,
    pub grade_unit: GradeUnit,
    /// The unit that it is sold in.
    pub price_unit: PriceUnit,
    /// The grams in one `price_unit`.
    pub unit_grams: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Period {
    /// Counted from one.
    pub period: usize,
    pub start: f64,
    pub end: f64,
    /// `(1 + discount_rate) ^ -end`.
    pub discount_factor: f64,
    /// Metres of shaft, or along the ramp.
    pub access_m: f64,
    /// The levels that are driven, from the top down.
    pub drifts: Vec<LevelAdvance>,
    /// The stopes' own crosscuts that are driven, each with the share of it.
    pub crosscuts: Vec<StopeShare>,
    /// The stopes that are mined.
    pub stopes: Vec<StopeShare>,
    #[serde(flatten)]
    pub flows: Flows,
    /// The cash so far, less the initial capital. Its percentiles are of each realisation's own sum.
    pub cumulative_cash: Spread,
    /// The same with each period's cash discounted. In the last period it is the NPV.
    pub cumulative_present_value: Spread,
}

/// A level's development in one period. Its metres add up to what counts against the development rate.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct LevelAdvance {
    /// The level's `id`.
    pub level: usize,
    /// Metres along strike that the drive advances towards the strike's low end.
    pub low_m: f64,
    /// The same towards its high end.
    pub high_m: f64,
    /// The drive's metres beyond its advance along strike.
    pub bends_m: f64,
    /// Of the crosscut from the access to the drive.
    pub main_crosscut_m: f64,
    /// Of the crosscuts from the drive to the stopes.
    pub stope_crosscuts_m: f64,
    /// Whether this is the level's first period, in which its fixed cost is paid.
    pub opened: bool,
}

impl LevelAdvance {
    /// What counts against the development rate.
    pub fn metres(&self) -> f64 {
        self.low_m + self.high_m + self.bends_m + self.main_crosscut_m + self.stope_crosscuts_m
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct StopeShare {
    /// The stope's `id`.
    pub stope: usize,
    pub share: f64,
}

/// What is mined, earned and spent in a stretch of time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Flows {
    /// Of rock from stopes.
    pub tonnes: Spread,
    pub ore: Spread,
    /// The ore's grade of the main metal. Each `mean` of a grade is the mean metal over the mean ore.
    pub grade: Spread,
    pub metals: Vec<MetalFlow>,
    /// Metres of drive and crosscut.
    pub development_m: f64,
    /// Of all metals, after royalty and selling costs.
    pub revenue: Spread,
    pub mining_cost: Spread,
    pub processing_cost: Spread,
    /// Of the shaft or ramp.
    pub access_cost: f64,
    /// Of drives, crosscuts and opening levels.
    pub development_cost: f64,
    pub fixed_cost: f64,
    /// The five costs together.
    pub costs: Spread,
    /// Revenue less costs.
    pub cash: Spread,
    /// Tonnes of ore above the processing rate.
    pub excess_ore: Spread,
    /// The charge on them. It is not cash, and is in neither `costs` nor `cash`.
    pub processing_charge: Spread,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct MetalFlow {
    /// In the ore, in this metal's own grade unit.
    pub grade: Spread,
    /// Grams in the ore.
    pub contained: Spread,
    /// Grams that the plant recovers.
    pub recovered: Spread,
}

/// Mean costs for each price unit of the main metal that is recovered, less what by-products earn.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct UnitCost {
    pub unit: PriceUnit,
    /// Mining, processing, the fixed cost, royalty and selling.
    pub operating: f64,
    /// With the access, development and initial capital too. The price less this is the net cash for a unit.
    pub all_in: f64,
}

/// From the design's profit to the NPV, in means. Each deduction is negative, so the lines add up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Reconciliation")]
pub struct NpvBridge {
    /// The design's `risk.profit.mean`.
    pub design_profit: f64,
    pub fixed_cost: f64,
    pub initial_capital: f64,
    /// The sum of the three lines above, and the last period's mean cumulative cash.
    pub net_cash: f64,
    /// What discounting takes.
    pub discounting: f64,
    /// The sum of the two lines above.
    pub npv: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct StopePeriods {
    /// The stope's `id`.
    pub stope: usize,
    /// The first period in which it is mined, counted from one.
    pub first: usize,
    pub last: usize,
}
