//! Studies of the loaded model.

use super::{Engine, Prepared, Run};
use crate::error::{Problem, Result};
use crate::export::{Outcome, study_csv};
use crate::scenario::Scenario;
use crate::solver::{Host, Options};
use crate::study::{self, Pinned, Study, StudyProgress, StudyResult, Subject};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;

/// The CSV comes at once, so that the page need not send every design back to get it.
#[derive(Serialize, JsonSchema)]
pub struct StudyReply {
    result: StudyResult,
    csv: String,
}

impl StudyReply {
    pub fn new(result: StudyResult) -> Self {
        Self { csv: study_csv(&result), result }
    }
}

impl Engine {
    pub async fn study(
        &self,
        scenario: &Value,
        study: &Study,
        options: Options,
        host: &mut dyn Host,
        on_progress: &mut dyn FnMut(&StudyProgress),
    ) -> Result<StudyResult> {
        options.check()?;
        let unused = self.unused_mesh_warnings(scenario);
        let Prepared { scenario, model, loaded, seconds } = self.prepare(scenario)?;
        let waste = &scenario.economics.waste_categories;
        let estimate =
            scenario.uncertainty.as_ref().map(|_| loaded.model.valuing_as_waste(waste)).transpose()?;
        let subject = Subject { model: &model, estimate: estimate.as_deref(), scenario: &scenario };
        let options = Options { reading_seconds: seconds, ..options };
        let mut result = study::run(study, subject, &options, host, on_progress).await?;
        result.warnings_mut().splice(0..0, loaded.inspection.warnings.iter().cloned().chain(unused));
        result.warnings_mut().extend(study::flat_walls(&scenario));
        let misfit = loaded.misfit(&scenario, result.base().1);
        result.warnings_mut().extend(misfit.map(|misfit| misfit.message));
        Ok(result)
    }
}

pub fn side_by_side(runs: Vec<Run>) -> Result<StudyResult> {
    let pinned = |Run { name, scenario, result, .. }| match result {
        Outcome::Solved(solution) => {
            Ok(Pinned { label: name, scenario: Scenario::from_value(&scenario)?, solution: *solution })
        }
        Outcome::Unproven(_) => {
            Err(Problem::new(format!("the run \"{name}\" has no gap to judge it by")).into())
        }
    };
    study::side_by_side(runs.into_iter().map(pinned).collect::<Result<_>>()?)
}
