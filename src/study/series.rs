//! Runs of one model under changed scenarios, each set against a base run.

use super::runner::Runner;
use super::worth::{BaseTerms, NPV_NOTE, Valued, add_unlike};
use super::{Difference, Forecast, Ranking, Setting, Subject};
use crate::blocks::simulate;
use crate::candidates::Site;
use crate::error::{Error, Result};
use crate::scenario::Scenario;
use crate::schedule::Schedule;
use crate::solver::Solution;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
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
    /// Only if the runs are ranked by NPV.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub schedule: Option<Box<Schedule>>,
}

impl StudyRun {
    fn valued(&self) -> Option<Valued<'_>> {
        Some(Valued {
            scenario: &self.scenario,
            solution: &self.solution,
            schedule: self.schedule.as_deref()?,
        })
    }

    fn with_schedule(mut self, schedule: Option<Box<Schedule>>, base: Option<&Self>) -> Self {
        self.schedule = schedule;
        let pair = self.valued().zip(base.unwrap_or(&self).valued());
        self.difference.npv = pair.map(|(own, base)| own.above(base));
        self
    }

    fn add_warnings_to(&self, warnings: &mut Vec<String>) {
        for warning in &self.solution.warnings {
            if !warnings.contains(warning) {
                warnings.push(warning.clone());
            }
        }
        self.schedule.iter().for_each(|schedule| add_unlike(warnings, &self.label, &schedule.warnings));
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "StudySeries")]
pub struct Series {
    /// What the runs are set against: the scenario as it stands, or the first pinned run.
    pub base: Box<StudyRun>,
    pub runs: Vec<StudyRun>,
    #[serde(default)]
    pub rank_by: Ranking,
    /// False if the study was stopped.
    pub complete: bool,
    /// What a reader needs to know to judge the figures.
    pub notes: Vec<String>,
    /// Those of all the runs.
    pub warnings: Vec<String>,
    pub seconds: f64,
    #[serde(skip)]
    pub(super) terms: Option<BaseTerms>,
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
        StudyRun { label, setting, value, scenario, solution, forecast, difference, schedule: None }
    }
}

impl Series {
    pub(super) fn around(base: StudyRun) -> Self {
        let mut warnings = Vec::new();
        base.add_warnings_to(&mut warnings);
        Self {
            runs: Vec::new(),
            rank_by: if base.schedule.is_some() { Ranking::Npv } else { Ranking::Profit },
            complete: false,
            notes: Vec::new(),
            warnings,
            seconds: 0.0,
            terms: None,
            base: Box::new(base),
        }
    }

    /// Solves the base run of a series that will have about `runs` more. Ranked by NPV, the base run's scenario
    /// then states the rates and money of its schedule, so that the variants made from it keep them.
    pub(super) async fn begin(
        subject: Subject<'_>,
        runs: usize,
        rank_by: Ranking,
        runner: &mut Runner<'_>,
    ) -> Result<Self> {
        runner.expect_steps(1 + runs);
        let base = Variant::plain("Base case", subject.scenario.clone());
        let mut base = solve(subject, base, None, rank_by, runner).await?.ok_or_else(Error::stopped)?;
        let mut notes: Vec<String> =
            base.solution.explanation.iter().map(|why| format!("Base case: {why}")).collect();
        let terms = base.schedule.as_ref().and_then(|_| BaseTerms::new(&base.scenario, &base.solution));
        if let Some(terms) = &terms {
            base.scenario.schedule = Some(terms.spelt_out(&base.scenario));
            notes.push(terms.note() + " Each run keeps those that it does not vary.");
        }
        notes.extend(base.schedule.as_ref().map(|_| NPV_NOTE.into()));
        Ok(Self { notes, terms, ..Self::around(base) })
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
            let run = if variant.scenario == base.scenario {
                let run = variant.into_run(base.solution.clone(), base.forecast.clone(), Some(base));
                Some(run.with_schedule(base.schedule.clone(), Some(base)))
            } else {
                solve(subject, variant, Some(base), self.rank_by, &mut runner).await?
            };
            let Some(mut run) = run else { break };
            if let (Some(terms), Some(schedule)) = (&self.terms, &mut run.schedule) {
                terms.mark(schedule, run.setting.as_ref().map_or("", |setting| &setting.path));
            }
            run.add_warnings_to(&mut self.warnings);
            self.runs.push(run);
        }
        Ok(Self { complete: self.runs.len() == wanted, seconds: runner.seconds(), ..self })
    }
}

/// Nothing if the user stopped it.
async fn solve(
    subject: Subject<'_>,
    variant: Variant,
    base: Option<&StudyRun>,
    rank_by: Ranking,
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

    let shares_design = |base: &&StudyRun| {
        Scenario { schedule: base.scenario.schedule.clone(), ..scenario.clone() } == base.scenario
    };
    let solution = match base.filter(shares_design) {
        Some(base) => runner.begin(&variant.label).await.then(|| base.solution.clone()),
        None => runner.solve(&variant.label, model, scenario).await.map_err(in_this_run)?,
    };
    let Some(solution) = solution else { return Ok(None) };
    let schedule = match rank_by {
        Ranking::Profit => None,
        Ranking::Npv => {
            match runner.schedule(model, scenario, &solution.design).await.map_err(in_this_run)? {
                None => return Ok(None),
                Some(schedule) => Some(Box::new(schedule)),
            }
        }
    };
    let forecast = Forecast::new(&Site::new(model, scenario)?, &solution.layout, &solution.design);
    Ok(Some(variant.into_run(solution, Some(forecast), base).with_schedule(schedule, base)))
}

/// Says which run an error belongs to, since the user's own scenario is not at fault.
pub fn naming(label: &str, mut error: Error) -> Error {
    error.problems.iter_mut().for_each(|problem| problem.message += &format!(" (in the run \"{label}\")"));
    error
}
