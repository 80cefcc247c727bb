//! The files that `solve` and `schedule` write.

use super::Console;
use super::arguments::Outputs;
use crate::engine::{Engine, Project, Run};
use crate::error::{Error, Result};
use crate::export::{Format, ReportExtras};
use std::path::Path;

/// The files that were asked for.
pub struct Orders<'a> {
    downloads: Vec<(Format, &'a Path)>,
    project: Option<&'a Path>,
    console: Console<'a>,
}

impl<'a> Orders<'a> {
    pub fn new(outputs: &'a Outputs, more: &[(Format, &'a Path)], console: Console<'a>) -> Self {
        let downloads = outputs.downloads().chain(more.iter().copied()).collect();
        Self { downloads, project: outputs.project.as_deref(), console }
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.downloads.iter().map(|&(_, path)| path).chain(self.project)
    }

    /// One output that fails, such as what was `printed`, must not cost the user the others.
    pub fn write(&self, engine: &Engine, run: Run, printed: Result<()>) -> Result<()> {
        let extras = ReportExtras { schedule: run.schedule.clone(), ..ReportExtras::default() };
        let mut written = vec![printed];
        for &(format, path) in &self.downloads {
            written.push(
                self.console.write_file(path, |out| {
                    engine.download(format, &run.scenario, &run.result, &extras, out)
                }),
            );
        }
        if let Some(path) = self.project {
            let project = Project { scenario: run.scenario.clone(), result: Some(run), ..Project::default() };
            written.push(self.console.write_file(path, |out| engine.save_project(&project, out)));
        }
        Error::unless_empty(
            written.into_iter().filter_map(Result::err).flat_map(|error| error.problems).collect(),
        )
    }
}
