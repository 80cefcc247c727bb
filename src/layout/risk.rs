//! How a layout fares in each realisation.

use crate::candidates::{Site, Yield};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum RiskSet {
    Design,
    Validation,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Risk {
    /// Which realisations these figures come from.
    pub set: RiskSet,
    /// How many there are. With one, no risk was measured.
    pub realisations: usize,
    /// Whether they were generated from assumed uncertainty, and not simulated from drillholes.
    pub assumed_uncertainty: bool,
    pub tonnes: Profile,
    pub ore: Profile,
    /// Grams in the ore.
    pub metal: Profile,
    /// Grams that the plant recovers.
    pub recovered_metal: Profile,
    /// The ore's grade.
    pub grade: Profile,
    /// The stopes' value less all development, with no penalty or reward.
    pub profit: Profile,
    /// The mean profit of the worst `risk.tail` of these realisations (CVaR).
    pub tail_profit: f64,
}

/// One figure across the realisations. Percentiles are non-exceedance, linearly interpolated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Profile {
    pub p10: f64,
    pub p50: f64,
    pub p90: f64,
    pub mean: f64,
    /// In the realisations' order.
    pub values: Vec<f64>,
}

impl Risk {
    /// From what a layout yields in each realisation of the model's risk set, and its development cost.
    pub(super) fn new(site: &Site, outcomes: &[Yield], development: f64) -> Self {
        let profile = |figure: &dyn Fn(&Yield) -> f64| Profile::new(outcomes.iter().map(figure).collect());
        let profit = profile(&|mined| mined.value - development);
        let held_back = site.model.risk_set() != site.model.design();
        Self {
            set: if held_back { RiskSet::Validation } else { RiskSet::Design },
            realisations: outcomes.len(),
            assumed_uncertainty: site.model.assumed_uncertainty,
            tonnes: profile(&|mined| mined.tonnes),
            ore: profile(&|mined| mined.ore),
            metal: profile(&|mined| mined.metal),
            recovered_metal: profile(&|mined| mined.metal * site.scenario.economics.recovery),
            grade: profile(&|mined| site.valuation.grade(mined)),
            tail_profit: tail_mean(&profit.values, site.scenario.risk.tail),
            profit,
        }
    }
}

impl Profile {
    /// From at least one value.
    pub fn new(values: Vec<f64>) -> Self {
        let sorted = sorted(&values);
        let percentile = |share: f64| {
            let rank = share * (sorted.len() - 1) as f64;
            let (below, above) = (sorted[rank.floor() as usize], sorted[rank.ceil() as usize]);
            below + (above - below) * rank.fract()
        };
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        Self { p10: percentile(0.1), p50: percentile(0.5), p90: percentile(0.9), mean, values }
    }
}

/// The mean of the lowest `tail` share of equally likely values (CVaR). A value on the edge counts in part.
pub fn tail_mean(values: &[f64], tail: f64) -> f64 {
    let count = tail * values.len() as f64;
    let weighted =
        sorted(values).into_iter().enumerate().map(|(rank, v)| v * (count - rank as f64).clamp(0.0, 1.0));
    weighted.sum::<f64>() / count
}

fn sorted(values: &[f64]) -> Vec<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_interpolate_between_ranks() {
        let profile = Profile::new(vec![40.0, 0.0, 100.0, 10.0, 20.0, 30.0]);
        assert_eq!([profile.p10, profile.p50, profile.p90], [5.0, 25.0, 70.0]);
    }

    #[test]
    fn the_tail_takes_part_of_the_value_on_its_edge() {
        let values = [30.0, 0.0, 90.0, 60.0];
        assert_eq!([0.1, 0.375, 1.0].map(|tail| tail_mean(&values, tail)), [0.0, 10.0, 45.0]);
    }
}
