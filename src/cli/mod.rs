//! The `stopewise` command. It runs natively and, built to wasm, in Node: a [`System`] is all that differs.

mod arguments;
mod console;
#[cfg(not(target_arch = "wasm32"))]
mod native;
mod outputs;
mod prepare;
mod schedule;
mod solve;
mod studies;

#[cfg(not(target_arch = "wasm32"))]
pub use native::Native;

use crate::engine::InputFile;
use crate::error::{ErrorKind, Result};
use crate::export::Sense;
use crate::solver::Host;
use arguments::{Arguments, Command};
use clap::Parser;
use console::Console;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The machine that the command runs on.
pub trait System {
    fn open(&self, path: &Path) -> io::Result<Box<dyn InputFile>>;
    /// Makes the file's folder too.
    fn create(&self, path: &Path) -> io::Result<Box<dyn Write>>;
    /// The one true path of a file, if it exists.
    fn locate(&self, path: &Path) -> Option<PathBuf>;
    fn stdout(&self) -> Box<dyn Write>;
    fn stderr(&self) -> Box<dyn Write>;
    fn stderr_is_terminal(&self) -> bool;
    /// A host that stops on Ctrl-C. Until it is first asked, Ctrl-C ends the process as usual, and a second
    /// Ctrl-C always does.
    fn host(&self) -> Box<dyn Host>;
    #[cfg(target_arch = "wasm32")]
    fn serve(&self, port: Option<u16>);
}

/// Runs the command, whose name is the first of `arguments`, and returns its exit status.
pub async fn run(arguments: Vec<OsString>, system: &dyn System) -> u8 {
    let console = Console(system);
    let outcome = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => dispatch(arguments.command, console).await,
        Err(help) if !help.use_stderr() => console.print(&help.to_string()),
        Err(mistake) => {
            console.note(mistake.to_string().trim_end());
            return 2;
        }
    };
    let Err(error) = outcome else { return 0 };
    error.problems.iter().for_each(|problem| console.note(&format!("error: {problem}")));
    match error.kind {
        ErrorKind::Input => 2,
        ErrorKind::Internal => 1,
        ErrorKind::Stopped => 130,
    }
}

async fn dispatch(command: Command, console: Console<'_>) -> Result<()> {
    match command {
        Command::Inspect { model, json } => prepare::inspect(&model, json, console),
        Command::Suggest { model, costs } => prepare::suggest(&model, &costs, console),
        Command::Solve { case, search, json, outputs } => {
            solve::solve(&case, &search, json, &outputs, console).await
        }
        Command::Schedule(command) => schedule::schedule(&command, console).await,
        Command::Study(command) => studies::study(command, console).await,
        Command::ExportMps { case, minimise, search, output } => {
            let sense = if minimise { Sense::Minimise } else { Sense::Maximise };
            solve::export_mps(&case, &search, sense, output.as_deref(), console).await
        }
        Command::Example { name: None, .. } => prepare::list_examples(console),
        Command::Example { name: Some(name), folder, seed, force } => {
            prepare::write_example(&name, seed, folder.as_deref().unwrap_or(name.as_ref()), force, console)
        }
        #[cfg(target_arch = "wasm32")]
        Command::Serve { port } => {
            console.0.serve(port);
            Ok(())
        }
    }
}
