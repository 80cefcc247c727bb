//! Whether two runs really differ.

use crate::layout::Profile;
use crate::scenario::Scenario;
use crate::solver::Solution;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A difference this small, as a share of the figure, is rounding noise.
const NOISE: f64 = 1e-9;

/// How far a figure lies above another.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Change {
    pub amount: f64,
    /// The amount as a share of the figure that it is measured from, if that is above zero.
    pub share: Option<f64>,
    /// What the runs leave open. An amount no larger than this shows nothing.
    pub margin: f64,
    pub significant: bool,
}

impl Change {
    pub(super) fn new(amount: f64, base: f64, margin: f64) -> Self {
        let significant = amount.abs() > margin + NOISE * base.abs().max(1.0);
        Self { amount, share: (base > 0.0).then(|| amount / base), margin, significant }
    }
}

/// A run against the base run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Difference {
    pub objective: Change,
    /// In mean profit.
    pub profit: Change,
    /// In the mean profit of the worst realisations.
    pub tail_profit: Change,
    /// In mean NPV, if the runs were scheduled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub npv: Option<Change>,
}

impl Difference {
    pub(super) fn between(base: (&Scenario, &Solution), run: (&Scenario, &Solution)) -> Self {
        let (from, to) = (&base.1.design, &run.1.design);
        let change = |from: f64, to: f64, margin: f64| Change::new(to - from, from, margin);
        let gap = profit_margin(base.0, base.1).max(profit_margin(run.0, run.1));
        let margin = gap.max(sampling_margin(&from.risk.profit, &to.risk.profit));
        Self {
            objective: change(from.objective, to.objective, open(base.1).max(open(run.1))),
            profit: change(from.risk.profit.mean, to.risk.profit.mean, margin),
            tail_profit: change(from.risk.tail_profit, to.risk.tail_profit, margin),
            npv: None,
        }
    }
}

/// The gap in money.
fn open(solution: &Solution) -> f64 {
    (solution.bound - solution.design.objective).max(0.0)
}

/// The gap on the scale of profit, which a risk weight makes the objective count more than once.
pub(super) fn profit_margin(scenario: &Scenario, solution: &Solution) -> f64 {
    open(solution) / (1.0 + scenario.risk.weight)
}

/// Two standard errors of the mean difference between two designs, realisation by realisation. Zero unless
/// they have the same number of them.
pub(super) fn sampling_margin(from: &Profile, to: &Profile) -> f64 {
    let count = from.values.len() as f64;
    if from.values.len() != to.values.len() || count < 2.0 {
        return 0.0;
    }
    let deviations = from.values.iter().zip(&to.values).map(|(a, b)| (b - a) - (to.mean - from.mean));
    2.0 * (deviations.map(|deviation| deviation * deviation).sum::<f64>() / (count - 1.0) / count).sqrt()
}
