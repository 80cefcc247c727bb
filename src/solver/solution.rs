//! What a solve is asked for, and what it gives back.

use crate::error::{Error, Problem, Result};
use crate::layout::{Design, Layout};
use crate::scenario::{GradeUnit, Scenario};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "SolveOptions")]
#[serde(default)]
pub struct Options {
    /// Stop once the layout is proven within this share of the optimum.
    pub gap: f64,
    /// Stop after this many seconds, with the best layout and bound so far.
    pub time_limit: Option<f64>,
    /// Seconds spent reading the model, which count towards the time limit and the result's `seconds`.
    #[serde(skip)]
    pub reading_seconds: f64,
    /// Whether the design gets its reconciliation, which takes a pass over the model.
    #[serde(skip)]
    pub reconciles: bool,
    #[serde(skip)]
    pub thresholds: Thresholds,
}

/// The sizes at which the methods for large problems take over. They change the time that a solve takes,
/// and never what it proves. Tests lower them, to check those methods on problems that can be enumerated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Thresholds {
    /// The first prices may take as long to guess as it takes to plan every level this many times.
    pub scouting: usize,
    /// States in a level's exact sweep, past which cell prices are the cheaper way.
    pub sweep_states: usize,
    /// Plans times contacts in the master, past which a simplex solve takes many times a round of sweeps.
    pub master_size: usize,
    /// Cliques in the master, past which the joint programme finds their prices sooner.
    pub cliques: usize,
    /// The nodes after which a tree that is getting nowhere is first begun again.
    pub first_restart: f64,
    /// The nodes after which layouts are first looked for near the best.
    pub first_look_nearby: f64,
    /// Whether layouts are polished and dived for. Without that the bounds must lead to the optimum, so a false one shows.
    pub improves_layouts: bool,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            scouting: 1,
            sweep_states: 64,
            master_size: 3_000,
            cliques: 50,
            first_restart: 50.0,
            first_look_nearby: 15.0,
            improves_layouts: true,
        }
    }
}

impl Options {
    pub fn check(&self) -> Result<()> {
        let mut problems = Vec::new();
        if !(0.0..=1.0).contains(&self.gap) {
            let message = format!("must be a share from 0 to 1, such as 0.01 for 1%, not {}", self.gap);
            problems.push(Problem::in_field("gap", message));
        }
        if let Some(seconds) = self.time_limit.filter(|seconds| !(0.0..=f64::MAX).contains(seconds)) {
            problems
                .push(Problem::in_field("time_limit", format!("must be 0 or more seconds, not {seconds}")));
        }
        Error::unless_empty(problems)
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            gap: 0.001,
            time_limit: None,
            reading_seconds: 0.0,
            reconciles: false,
            thresholds: Thresholds::default(),
        }
    }
}

/// How a solve ended. The layout and the bound are valid in each case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    /// The bound meets the objective.
    Optimal,
    /// Proven within the gap that was asked for.
    WithinGap,
    TimeLimit,
    Stopped,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Solution {
    pub status: Status,
    /// No layout of these candidates has a higher objective.
    pub bound: f64,
    /// `(bound - objective) / max(|objective|, 1)`.
    pub gap: f64,
    #[serde(flatten)]
    pub design: Design,
    /// The same in blocks, for scoring it on other realisations. It is empty in a result read from JSON.
    #[serde(skip)]
    pub layout: Layout,
    /// What the bound is a proof about, in words. It is empty in a result saved without it.
    #[serde(default)]
    pub scope: String,
    /// The cuboids that passed the loss screen, and the panels in which fitted stopes could pay.
    pub candidates: usize,
    pub grade_unit: GradeUnit,
    /// The grade at which a tonne pays for its mining and processing, or null if none does.
    pub break_even_grade: Option<f64>,
    /// Why nothing is mined, if nothing is.
    pub explanation: Option<String>,
    pub warnings: Vec<String>,
    /// Only if the stopes are cuboids that badly misfit the ore's strike or dip.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub misfit: Option<Misfit>,
    /// Only if the scenario has choices, and there was time to solve without them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub choices: Option<ChoicesCost>,
    /// From the file's bytes to this result.
    pub seconds: f64,
    pub timings: Timings,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Misfit {
    /// How the ore lies, and why cuboids cannot follow it.
    pub message: String,
    /// The same scenario with the ore's azimuth and fitted walls, ready to solve.
    pub scenario: Box<Scenario>,
}

/// What the planner's choices cost, in the objective's terms, against a search without them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ChoicesCost {
    /// `free_objective` less the objective, or zero if that is negative.
    pub cost: f64,
    /// By the bounds of the two searches, the optimum falls by no less than this.
    pub least_cost: f64,
    /// And by no more than this.
    pub most_cost: f64,
    /// Of the best layout found without the choices.
    pub free_objective: f64,
    /// That layout's mean profit, as in `risk.profit`.
    pub free_profit: f64,
}

/// Where the seconds went.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Timings {
    pub reading: f64,
    pub candidates: f64,
    pub level_plans: f64,
    pub master: f64,
    pub layouts: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Progress {
    pub seconds: f64,
    pub objective: f64,
    pub bound: f64,
    pub gap: f64,
    /// The best layout, if it has changed since the last report.
    pub design: Option<Design>,
    /// For how long the gap has hardly fallen, once that is long enough to call it stalled. The search goes on.
    pub stalled_seconds: Option<f64>,
}

/// Work that has no layout or bound to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Candidates,
    FirstLayout,
    /// The second search, which finds what the planner's choices cost.
    Choices,
}

impl Stage {
    /// What someone who waits is told.
    pub fn words(self) -> &'static str {
        match self {
            Self::Candidates => "Valuing every possible stope",
            Self::FirstLayout => "Planning a first layout",
            Self::Choices => "Solving again without your choices, to find what they cost",
        }
    }
}
