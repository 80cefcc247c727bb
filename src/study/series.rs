//! Runs of one model under changed scenarios, each set against a base run.

use super::runner::Runner;
use super::{Difference, Forecast, Setting, Subject};
use crate::blocks::simulate;
use crate::candidates::Site;
use crate::error::{Error, Result};
use crate::scenario::Scenario;
use crate::solver::Solution;
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub struct StudyRun {
    pub label: String,
    /// The setting that was changed.
    pub setting: Option<Setting>,
    /// Its value. In a tornado, the factor that it was multiplied by.
    pub value: Option<f64>,
    pub scenario: Scenario,
    pub solution: Solution,
    /// The same design on the design realisations. Null for a pinned run.
    pub forecast: Option<Forecast>,
    /// From the base run.
    pub difference: Difference,
}

#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[schemars(rename = "StudySeries")]
pub struct Series {
    /// What the runs are set against: the scenario as it stands, or the first pinned run.
    pub base: Box<StudyRun>,
    pub runs: Vec<StudyRun>,
    /// False if the study was stopped.
    pub complete: bool,
    /// What a reader needs to know to judge the figures.
    pub notes: Vec<String>,
    /// Those of all the runs.
    pub warnings: Vec<String>,
    pub seconds: f64,
}

/// A run to be made.
pub struct Variant {
    pub label: String,
    pub setting: Option<Setting>,
    pub value: Option<f64>,
    pub scenario: Scenario,
}

impl Variant {
    pub fn plain(label: &str, scenario: Scenario) -> Self {
        Self { label: label.into(), setting: None, value: None, scenario }
    }

    /// Solved, and set against `base`, or against itself.
    pub fn into_run(
        self,
        solution: Solution,
        forecast: Option<Forecast>,
        base: Option<&StudyRun>,
    ) -> StudyRun {
        let Self { label, setting, value, scenario } = self;
        let own = (&scenario, &solution);
        let difference = Difference::between(base.map_or(own, |base| (&base.scenario, &base.solution)), own);
        StudyRun { label, setting, value, scenario, solution, forecast, difference }
    }
}

impl Series {
    pub(super) fn around(base: StudyRun) -> Self {
        let (runs, notes, warnings) = (Vec::new(), Vec::new(), base.solution.warnings.clone());
        Self { base: Box::new(base), runs, complete: false, notes, warnings, seconds: 0.0 }
    }

    /// Solves the base run of a series that will have about `runs` more.
    pub(super) async fn begin(subject: Subject<'_>, runs: usize, runner: &mut Runner<'_>) -> Result<Self> {
        runner.expect_steps(1 + runs);
        let base = Variant::plain("Base case", subject.scenario.clone());
        let base = solve(subject, base, None, runner).await?.ok_or_else(Error::stopped)?;
        let notes = base.solution.explanation.iter().map(|why| format!("Base case: {why}")).collect();
        Ok(Self { notes, ..Self::around(base) })
    }

    /// Solves each of `variants`, until the user stops it.
    pub(super) async fn finish(
        mut self,
        subject: Subject<'_>,
        variants: Vec<Variant>,
        mut runner: Runner<'_>,
    ) -> Result<Self> {
        let (wanted, base) = (variants.len(), &*self.base);
        runner.expect_steps(1 + variants.iter().filter(|variant| variant.scenario != base.scenario).count());
        for variant in variants {
            let run = match variant.scenario == base.scenario {
                true => Some(variant.into_run(base.solution.clone(), base.forecast.clone(), Some(base))),
                false => solve(subject, variant, Some(base), &mut runner).await?,
            };
            let Some(run) = run else { break };
            for warning in &run.solution.warnings {
                if !self.warnings.contains(warning) {
                    self.warnings.push(warning.clone());
                }
            }
            self.runs.push(run);
        }
        Ok(Self { complete: self.runs.len() == wanted, seconds: runner.seconds(), ..self })
    }
}

async fn solve(
    subject: Subject<'_>,
    variant: Variant,
    base: Option<&StudyRun>,
    runner: &mut Runner<'_>,
) -> Result<Option<StudyRun>> {
    let scenario = &variant.scenario;
    let in_this_run = |error| if base.is_some() { naming(&variant.label, error) } else { error };
    let changed =
        scenario.uncertainty.as_ref().filter(|_| scenario.uncertainty != subject.scenario.uncertainty);
    let regenerated = subject
        .estimate
        .zip(changed)
        .map(|(estimate, uncertainty)| simulate(estimate, uncertainty, scenario.has_walls()));
    let regenerated = regenerated.transpose().map_err(in_this_run)?;
    let model = regenerated.as_ref().unwrap_or(subject.model);
    let Some(solution) = runner.solve(&variant.label, model, scenario).await.map_err(in_this_run)? else {
        return Ok(None);
    };
    let forecast = Forecast::new(&Site::new(model, scenario)?, &solution.layout, &solution.design);
    Ok(Some(variant.into_run(solution, Some(forecast), base)))
}

/// Says which run an error belongs to, since the user's own scenario is not at fault.
pub fn naming(label: &str, mut error: Error) -> Error {
    error.problems.iter_mut().for_each(|problem| problem.message += &format!(" (in the run \"{label}\")"));
    error
}
