//! The files that `solve` and `schedule` write.

use super::Console;
use super::arguments::{Case, Outputs, ReportFlags};
use crate::engine::{Engine, Project, Run, failed_read};
use crate::error::{Error, Problem, Result};
use crate::export::{Format, ReportExtras};
use crate::labels::label;
use crate::scenario::marked_encoding;
use crate::scenario::names::quoted;
use crate::study::StudyResult;
use serde_json::Value;
use std::io::Read;
use std::path::Path;

/// The files that were asked for.
pub struct Orders<'a> {
    downloads: Vec<(Format, &'a Path)>,
    project: Option<&'a Path>,
    flags: &'a ReportFlags,
    studies: Vec<StudyResult>,
    console: Console<'a>,
}

impl<'a> Orders<'a> {
    /// Reads the studies now, so that a wrong file is found before a long search.
    pub fn new(outputs: &'a Outputs, more: &[(Format, &'a Path)], console: Console<'a>) -> Result<Self> {
        let (downloads, flags) =
            (outputs.downloads().chain(more.iter().copied()).collect(), &outputs.heading);
        if let Some(field) = flags.assumed.iter().find(|field| label(field, &Value::Null).is_none()) {
            return Err(
                Problem::new(format!("--assumed names {}, which is not a setting", quoted(field))).into()
            );
        }
        let studies = flags.studies.iter().map(|path| read_study(path, console)).collect::<Result<_>>()?;
        Ok(Self { downloads, project: outputs.project.as_deref(), flags, studies, console })
    }

    /// Opens a case, with the report's flags in its scenario, unless an output would replace an input.
    pub fn open(&self, case: &Case) -> Result<(Engine, Value)> {
        let paths = || self.downloads.iter().map(|&(_, path)| path).chain(self.project);
        self.console.protect(&self.flags.studies, paths())?;
        let (engine, mut scenario) = self.console.open_case(case, paths())?;
        let ReportFlags { title, author, date, currency, .. } = self.flags;
        // A scenario or a `report` of the wrong kind is left for the check of the settings to refuse.
        let has_room =
            scenario.is_object() && (scenario["report"].is_null() || scenario["report"].is_object());
        for (key, given) in [("title", title), ("author", author), ("date", date), ("currency", currency)] {
            if let Some(text) = given.as_deref().filter(|_| has_room) {
                scenario["report"][key] = text.into();
            }
        }
        Ok((engine, scenario))
    }

    /// One output that fails, such as what was `printed`, must not cost the user the others.
    pub fn write(self, engine: &Engine, run: Run, printed: Result<()>) -> Result<()> {
        let extras = ReportExtras {
            schedule: run.schedule.clone(),
            studies: self.studies,
            assumed: self.flags.assumed.clone(),
            picture: None,
        };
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

fn read_study(path: &Path, console: Console) -> Result<StudyResult> {
    let (name, mut bytes) = (path.to_string_lossy(), Vec::new());
    let read = console.0.open(path).and_then(|file| file.open()?.read_to_end(&mut bytes));
    read.map_err(|error| failed_read(&name, error))?;
    // PowerShell redirects a command's output as UTF-16.
    let (text, ..) = marked_encoding(&bytes).unwrap_or(encoding_rs::UTF_8).decode(&bytes);
    serde_json::from_str(&text).and_then(StudyResult::read).map_err(|error| {
        Problem::new(format!("{name} is not what a study prints with --json: {error}")).into()
    })
}
