//! What every subcommand does with its system: opens a case, prints, shows progress and writes files.

use super::System;
use super::arguments::Case;
use crate::blocks::ReadSeek;
use crate::engine::{Engine, InputFile, failed_read, failed_write};
use crate::error::{Problem, Result};
use crate::export::{self, gap};
use crate::scenario::{MeshFormat, SiteSettings, mesh_key};
use crate::solver::{Host, Pending, Progress, Stage};
use crate::words::number;
use serde::Serialize;
use serde_json::{Value, json};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

pub const CLEAR_LINE: &str = "\r\x1b[K";

#[derive(Clone, Copy)]
pub struct Console<'a>(pub &'a dyn System);

impl<'a> Console<'a> {
    /// An engine for the model's files, and the scenario, which is empty if none is named. A mesh that the
    /// scenario names is among those files, or else where it says, from its own folder.
    pub fn open(self, files: &[PathBuf], scenario: Option<&Path>) -> Result<(Engine, Value)> {
        let open = |path: &Path| -> Result<Box<dyn InputFile>> {
            self.0.open(path).map_err(|error| failed_read(&path.to_string_lossy(), error))
        };
        let mut files: Vec<_> = files.iter().map(|path| open(path)).collect::<Result<_>>()?;
        let settings = scenario.map_or(Ok(json!({})), |path| open(path)?.scenario())?;
        let folder = scenario.and_then(Path::parent).unwrap_or(Path::new(""));
        for name in SiteSettings::files_of_draft(&settings).filter(|name| MeshFormat::of(name).is_some()) {
            if !files.iter().any(|file| mesh_key(file.name()) == mesh_key(name)) {
                let path = folder.join(name.trim().replace('\\', "/"));
                let missing = |error: io::Error| Unopened {
                    name: path.to_string_lossy().into(),
                    error: error.to_string(),
                };
                files.push(self.0.open(&path).unwrap_or_else(|error| Box::new(missing(error))));
            }
        }
        Ok((Engine::new(files), settings))
    }

    /// Opens a case, unless one of the `outputs` would replace one of its files.
    pub fn open_case<'p>(
        self,
        case: &Case,
        outputs: impl IntoIterator<Item = &'p Path>,
    ) -> Result<(Engine, Value)> {
        let (engine, scenario) = self.open(&case.files, Some(&case.scenario))?;
        let meshes: Vec<PathBuf> = engine.given_meshes.iter().map(PathBuf::from).collect();
        let outputs: Vec<&Path> = outputs.into_iter().collect();
        self.protect(case.files.iter().chain([&case.scenario]).chain(&meshes), outputs)?;
        Ok((engine, scenario))
    }

    /// Writes to standard output. A reader that has had enough, such as `head`, is no error.
    pub fn output(self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let mut out = self.0.stdout();
        match write(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(failed_write(error)),
            _ => Ok(()),
        }
    }

    pub fn print(self, text: &str) -> Result<()> {
        self.output(|out| out.write_all(printable(text).as_bytes()))
    }

    pub fn print_json(self, content: &impl Serialize) -> Result<()> {
        self.output(|out| export::json(content, out))
    }

    /// A line on standard error.
    pub fn note(self, text: &str) {
        self.to_stderr(&format!("{}\n", printable(&crate::labels::with_fields(text))));
    }

    pub fn warn(self, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.note(&format!("warning: {warning}")));
    }

    /// Says that a search has stalled, to a terminal or a log, and how not to wait next time.
    pub fn note_stall(self, news: &str) {
        self.status("");
        self.note(&format!("note: {news} A larger --gap or a --time-limit ends a search sooner."));
    }

    /// Replaces the line of progress, on a terminal only.
    pub fn status(self, text: &str) {
        if self.0.stderr_is_terminal() {
            self.to_stderr(&format!("{CLEAR_LINE}{}", printable(text)));
        }
    }

    fn to_stderr(self, text: &str) {
        let mut out = self.0.stderr();
        // There is nowhere left to say that this failed.
        let _ = out.write_all(text.as_bytes()).and_then(|()| out.flush());
    }

    pub fn write_file(self, path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let failed = |error| Problem::new(format!("could not write {}: {error}", path.display()));
        let mut out = self.0.create(path).map_err(failed)?;
        write(&mut out)?;
        Ok(out.flush().map_err(failed)?)
    }

    /// Refuses outputs that would replace an input, or each other.
    pub fn protect<'p>(
        self,
        inputs: impl IntoIterator<Item = &'p PathBuf>,
        outputs: impl IntoIterator<Item = &'p Path>,
    ) -> Result<()> {
        let locate = |path: &Path| self.0.locate(path).unwrap_or_else(|| path.into());
        let mut taken: Vec<PathBuf> = inputs.into_iter().map(|path| locate(path)).collect();
        for path in outputs {
            if taken.contains(&locate(path)) {
                let message =
                    format!("{} is already an input or an output; name another file", path.display());
                return Err(Problem::new(message).into());
            }
            taken.push(locate(path));
        }
        Ok(())
    }

    /// A host that shows the search's progress, and clears it away when it is dropped.
    pub fn host(self) -> Watched<'a> {
        self.status("Reading the model");
        Watched { console: self, host: self.0.host(), has_stalled: false }
    }
}

/// A file that is missed only by what needs it, which then names the setting.
struct Unopened {
    name: String,
    error: String,
}

impl InputFile for Unopened {
    fn name(&self) -> &str {
        &self.name
    }

    fn open(&self) -> io::Result<Box<dyn ReadSeek>> {
        Err(io::Error::other(self.error.clone()))
    }
}

/// Text from a user's file must not steer their terminal.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() && c != '\n' { '\u{fffd}' } else { c }).collect()
}

pub struct Watched<'a> {
    console: Console<'a>,
    host: Box<dyn Host>,
    has_stalled: bool,
}

impl Host for Watched<'_> {
    fn now(&self) -> f64 {
        self.host.now()
    }

    fn should_stop(&mut self) -> Pending<bool> {
        self.host.should_stop()
    }

    fn report(&mut self, progress: &Progress) {
        if let Some(seconds) = progress.stalled_seconds.filter(|_| !self.has_stalled) {
            self.has_stalled = true;
            let (gap, go_on) = (gap(progress.gap), "The search goes on.");
            let news = if progress.objective == 0.0 {
                format!("No design that pays has been found in {seconds:.0} s. {go_on} Ctrl-C stops it.")
            } else {
                format!(
                    "The gap has stayed near {gap} for {seconds:.0} s. The best design so far is valid, and proven \
                     within that of the optimum. {go_on} Ctrl-C stops it and keeps that design."
                )
            };
            self.console.note_stall(&news);
        }
        let (objective, bound) = (number(progress.objective), number(progress.bound));
        let (seconds, gap) = (progress.seconds, gap(progress.gap));
        self.console.status(&format!("{seconds:.1} s  objective {objective}  bound {bound}  gap {gap}"));
    }

    fn report_stage(&mut self, stage: Stage, seconds: f64) {
        self.console.status(&format!("{seconds:.1} s  {}", stage.words()));
    }
}

impl Drop for Watched<'_> {
    fn drop(&mut self) {
        self.console.status("");
    }
}
