//! `stopewise compare`, `sweep`, `tornado`, `accesses` and `frontier`.

use super::Console;
use super::arguments::{Case, Search};
use crate::engine::failed_write;
use crate::error::{Error, Result};
use crate::export::{gap, study_csv, study_summary};
use crate::study::{Preset, Study, StudyProgress};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Subcommand};
use std::path::PathBuf;

#[derive(Subcommand)]
pub enum StudyCommand {
    /// Compare the stochastic design with the average model's and with the slice method's
    Compare {
        /// Use the paper's simplified set-up: one zone, 40 x 60 m stopes, no development costs or capacities
        #[arg(long, value_parser = PossibleValuesParser::new(["paper"]).map(|_| Preset::Paper))]
        preset: Option<Preset>,
        #[command(flatten)]
        common: Common,
    },
    /// Design the mine again at each value of one numeric setting
    Sweep {
        /// A scenario field, such as economics.price or 'zones[*].level_height'
        #[arg(long, value_name = "FIELD")]
        setting: String,
        /// Separated by commas [default: a range around the scenario's own value]
        #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
        values: Vec<f64>,
        #[command(flatten)]
        common: Common,
    },
    /// Rank the main settings by their effect on profit
    Tornado {
        /// The share by which each is lowered and raised [default: 0.2]
        #[arg(long, allow_negative_numbers = true)]
        change: Option<f64>,
        #[command(flatten)]
        common: Common,
    },
    /// Find the best design for each shaft or ramp
    Accesses(Common),
    /// Trade expected profit against the profit of the worst realisations
    Frontier {
        /// Weights on the worst realisations, separated by commas [default: 0,0.25,0.5,1,3,10]
        #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
        weights: Vec<f64>,
        #[command(flatten)]
        common: Common,
    },
}

#[derive(Args)]
#[command(after_help = "The gap and the time limit apply to each solve. Ctrl-C keeps the finished designs.")]
pub struct Common {
    #[command(flatten)]
    case: Case,
    #[command(flatten)]
    search: Search,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// Write a table with a row for each design
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
}

pub async fn study(command: StudyCommand, console: Console<'_>) -> Result<()> {
    let (study, Common { case, search, json, csv }) = match command {
        StudyCommand::Compare { preset, common } => (Study::Compare { preset }, common),
        StudyCommand::Sweep { setting, values, common } => (Study::Sweep { setting, values }, common),
        StudyCommand::Tornado { change, common } => (Study::Tornado { change }, common),
        StudyCommand::Accesses(common) => (Study::Accesses {}, common),
        StudyCommand::Frontier { weights, common } => (Study::Frontier { weights }, common),
    };
    console.protect(case.files.iter().chain([&case.scenario]), csv.as_deref())?;
    let (engine, scenario) = console.open(&case.files, Some(&case.scenario))?;
    let mut show = |progress: &StudyProgress| {
        let so_far = progress.gap.map(|share| format!("  gap {}", gap(share))).unwrap_or_default();
        console.status(&format!("{} of {}  {}{so_far}", progress.done + 1, progress.steps, progress.label));
    };
    let mut result = engine
        .study(&scenario, &study, search.options(), &mut console.host(search.threads), &mut show)
        .await?;
    console.warn(result.warnings_mut());

    let printed = if json { console.print_json(&result) } else { console.print(&study_summary(&result)) };
    let written = csv.map_or(Ok(()), |path| {
        console.write_file(&path, |out| out.write_all(study_csv(&result).as_bytes()).map_err(failed_write))
    });
    Error::unless_empty(
        [printed, written].into_iter().filter_map(Result::err).flat_map(|error| error.problems).collect(),
    )
}
