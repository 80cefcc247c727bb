//! Whether a study is about a given design, so that one of another scenario cannot pass for its own.

use super::pinned::changes;
use super::worth::stated;
use super::{Ranking, StudyResult};
use crate::layout::Design;
use crate::scenario::{Scenario, ScheduleSettings};
use crate::schedule::UsedSettings;
use crate::solver::Solution;

/// Two searches of one problem may disagree by this share, from rounding alone.
const ROUNDING: f64 = 1e-6;

const OTHER_MODEL: &str = "This study has this design's settings, but was run on another block model: the two \
    proofs contradict each other. Its figures are not about this design.";
const SIMPLIFIED: &str = "This study has the paper's simplified stopes, and no development costs or capacities. Its \
    figures are not those of this design.";

impl StudyResult {
    /// How what was studied differs from the scenario that gave `design`, in words, if it does. What the study
    /// itself varies is no difference.
    pub fn departure(
        &self,
        scenario: &Scenario,
        design: &Design,
        solution: Option<&Solution>,
    ) -> Option<String> {
        if let Self::Pinned(series) = self {
            let same = series.runs.iter().any(|run| run.solution.design.stopes == design.stopes);
            return (!same).then(|| "None of these runs is the design of this report.".into());
        }
        let (ours, theirs) = self.on_one_footing(scenario, design);
        if let Some(changes) = changes(&ours, &theirs) {
            return Some(format!(
                "This study was run with other settings, so its figures are not about this design. From this design's \
                 to the study's: {changes}."
            ));
        }
        let proof = match self {
            Self::Compare(own) if own.preset.is_some() => return Some(SIMPLIFIED.into()),
            Self::Compare(own) => own.designs.first()?.proof.as_ref().map(|own| (own.objective, own.bound)),
            Self::Sweep(own) | Self::Tornado(own) | Self::Accesses(own) | Self::Frontier(own) => {
                Some((own.base.solution.design.objective, own.base.solution.bound))
            }
            Self::Hill(_) | Self::Pinned(_) => None,
        };
        let is_same_problem = ours.choices == scenario.choices && ours.risk == scenario.risk;
        let ((objective, bound), solution) = proof.filter(|_| is_same_problem).zip(solution)?;
        let slack = ROUNDING * objective.abs().max(1.0);
        (objective > solution.bound + slack || design.objective > bound + slack).then(|| OTHER_MODEL.into())
    }

    /// The design's scenario and the study's, with what the study sets for itself made the same in both.
    fn on_one_footing(&self, scenario: &Scenario, design: &Design) -> (Scenario, Scenario) {
        let (mut ours, mut theirs) = (scenario.clone(), self.base().0.clone());
        match self {
            Self::Compare(own) if own.preset.is_some() => {
                let (costs, simple) = (&mut ours.economics, theirs.clone());
                (costs.drift_cost, costs.crosscut_cost, costs.level_cost) = (0.0, 0.0, 0.0);
                (ours.zones, ours.accesses) = (simple.zones, simple.accesses);
                (ours.capacities, ours.choices) = (simple.capacities, simple.choices);
            }
            Self::Compare(_) => (ours.choices.locked_stopes, ours.choices.forced_levels) = Default::default(),
            Self::Frontier(_) => {
                (ours.risk.weight, ours.risk.firm_capacities) = (0.0, theirs.risk.firm_capacities);
            }
            Self::Hill(_) => theirs.economics.stope_cutoff = ours.economics.stope_cutoff,
            _ => {}
        }
        let is_scheduled = match self {
            Self::Sweep(series) | Self::Tornado(series) => series.rank_by == Ranking::Npv,
            other => matches!(other, Self::Hill(_)),
        };
        (ours.schedule, theirs.schedule) = match is_scheduled {
            true => (Some(spelt_out(&ours, design)), Some(spelt_out(&theirs, self.base().1))),
            false => (None, None),
        };
        if let (Self::Hill(hill), Some(ours), Some(theirs)) = (self, &ours.schedule, &mut theirs.schedule) {
            let scaling = hill.scaling;
            (theirs.development_rate, theirs.processing_rate) = (ours.development_rate, ours.processing_rate);
            theirs.mining_rate = Some(scaling.mining_rate);
            (theirs.initial_capital, theirs.fixed_cost) =
                (Some(scaling.initial_capital), Some(scaling.fixed_cost));
        }
        (ours, theirs)
    }
}

/// With what a schedule would assume, so that a setting that is left out equals the same one stated.
fn spelt_out(scenario: &Scenario, design: &Design) -> ScheduleSettings {
    let used = UsedSettings::new(scenario, design).0;
    ScheduleSettings {
        period: Some(used.period),
        stope_order: Some(used.stope_order),
        level_order: Some(used.level_order),
        ..stated(&used, scenario)
    }
}
