//! The command's grammar. Its doc comments are the help text.

use crate::export::Format;
use crate::schedule::ScheduleOptions;
use crate::solver::Options;
use crate::study::{COST_PRESETS, Preset, Ranking};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use std::path::{Path, PathBuf};

/// Chooses an access, levels and stopes for an underground mine, and proves how near the optimum they are.
#[derive(Parser)]
#[command(name = "stopewise", bin_name = "stopewise", version)]
#[command(after_help = "To try it: stopewise example lode && \
                        stopewise solve lode/model.csv --scenario lode/scenario.json")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Say what is understood of a block model
    Inspect {
        #[command(flatten)]
        model: ModelFiles,
        /// Print one JSON document
        #[arg(long)]
        json: bool,
    },
    /// Print a scenario fitted to a block model, to start from
    Suggest {
        #[command(flatten)]
        model: ModelFiles,
        /// The assumed costs to start from
        #[arg(long, value_name = "PRESET", default_value = COST_PRESETS[0].name, value_parser = COST_PRESETS.map(|preset| preset.name))]
        costs: String,
    },
    /// Find the best design. Ctrl-C stops the search and keeps the best so far
    Solve {
        #[command(flatten)]
        case: Case,
        #[command(flatten)]
        search: SearchFlags,
        /// Print one JSON document
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        outputs: Outputs,
    },
    /// Design the mine, and then schedule it for the greatest NPV. Ctrl-C keeps the best so far
    Schedule(ScheduleCommand),
    #[command(flatten)]
    Study(StudyCommand),
    /// Write the whole model as free MPS, to check a result with another solver. With fitted walls it holds the
    /// stopes that a search finds
    ExportMps {
        #[command(flatten)]
        case: Case,
        /// Negate the objective, for solvers that only minimise an MPS file, such as CBC and GLPK
        #[arg(long, visible_alias = "minimize")]
        minimise: bool,
        #[command(flatten)]
        search: SearchFlags,
        /// [default: standard output]
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Write a synthetic example's model.csv and scenario.json, or list the examples
    Example {
        name: Option<String>,
        /// The folder to write to [default: the example's name]
        folder: Option<PathBuf>,
        /// The same seed gives the same deposit
        #[arg(long, default_value_t = 1)]
        seed: u32,
        /// Replace files that are already there
        #[arg(long)]
        force: bool,
    },
    /// Serve the page on localhost
    #[cfg(target_arch = "wasm32")]
    Serve {
        /// [default: 7867, or any free one if that is taken]
        #[arg(long)]
        port: Option<u16>,
    },
}

#[derive(Args)]
pub struct ModelFiles {
    /// The block model, or one file for each realisation; and any DXF, OBJ, STL or PLY files of the site
    #[arg(value_name = "MODEL", required = true)]
    pub files: Vec<PathBuf>,
    /// A scenario, of which only the settings that say how to read the model are needed
    #[arg(long, value_name = "FILE")]
    pub scenario: Option<PathBuf>,
}

/// A model and a whole scenario.
#[derive(Args)]
pub struct Case {
    /// The block model, or one file for each realisation; and any DXF, OBJ, STL or PLY files of the site
    #[arg(value_name = "MODEL", required = true)]
    pub files: Vec<PathBuf>,
    /// The settings, as JSON. `stopewise suggest` prints some to start from
    #[arg(long, value_name = "FILE")]
    pub scenario: PathBuf,
}

#[derive(Args)]
pub struct SearchFlags {
    /// Stop once the design is proven within this share of the optimum: 0.01 is 1%
    #[arg(long, default_value_t = Options::default().gap, allow_negative_numbers = true)]
    pub gap: f64,
    /// Stop after this long, reading included, with the best design so far
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    pub time_limit: Option<f64>,
    /// Has no effect: a search takes one thread
    #[arg(long, alias = "workers", hide = true, value_parser = clap::value_parser!(u8).range(1..=64))]
    pub threads: Option<u8>,
}

impl SearchFlags {
    pub fn options(&self) -> Options {
        Options { gap: self.gap, time_limit: self.time_limit, ..Options::default() }
    }
}

#[derive(Args)]
pub struct ScheduleCommand {
    #[command(flatten)]
    pub case: Case,
    /// Stop once the schedule is proven within this share of the best for its design: 0.01 is 1%
    #[arg(long, default_value_t = ScheduleOptions::default().gap, allow_negative_numbers = true)]
    pub gap: f64,
    /// The same for the design, as --gap is for `solve`
    #[arg(long, value_name = "GAP", default_value_t = Options::default().gap, allow_negative_numbers = true)]
    pub design_gap: f64,
    /// Give the design this long at most, and then the schedule as long again
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    pub time_limit: Option<f64>,
    /// Has no effect: a search takes one thread
    #[arg(long, alias = "workers", hide = true, value_parser = clap::value_parser!(u8).range(1..=64))]
    pub threads: Option<u8>,
    /// Print one JSON document
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub outputs: Outputs,
    /// The schedule as an .xlsx workbook, with formulas for discounting
    #[arg(long, value_name = "FILE")]
    workbook: Option<PathBuf>,
    /// The periods, as CSV
    #[arg(long, value_name = "FILE")]
    periods: Option<PathBuf>,
}

impl ScheduleCommand {
    /// Those that only a schedule has.
    pub fn downloads(&self) -> Vec<(Format, &Path)> {
        let all = [(Format::Workbook, &self.workbook), (Format::Periods, &self.periods)];
        all.into_iter().filter_map(|(format, path)| Some((format, path.as_deref()?))).collect()
    }
}

#[derive(Args)]
#[command(next_help_heading = "Files to write")]
pub struct Outputs {
    /// The stopes, as CSV
    #[arg(long, value_name = "FILE")]
    stopes: Option<PathBuf>,
    /// The block model flagged with stope, level and the share that is mined, as CSV
    #[arg(long, value_name = "FILE")]
    blocks: Option<PathBuf>,
    /// The metals, the resource classes and the reconciliation, as CSV
    #[arg(long, value_name = "FILE")]
    inventory: Option<PathBuf>,
    /// Stope solids and development lines, layered by level
    #[arg(long, value_name = "FILE")]
    dxf: Option<PathBuf>,
    /// The same with 3DFACEs, for packages that do not import polyface meshes
    #[arg(long, value_name = "FILE")]
    dxf_faces: Option<PathBuf>,
    /// The same as a Wavefront mesh
    #[arg(long, value_name = "FILE")]
    obj: Option<PathBuf>,
    /// The report's plan and sections, as SVG
    #[arg(long, value_name = "FILE")]
    picture: Option<PathBuf>,
    /// The result, as JSON
    #[arg(long, value_name = "FILE")]
    result: Option<PathBuf>,
    /// A printable HTML report
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// The model, scenario and result in one file, which the page opens
    #[arg(long, value_name = "FILE")]
    pub project: Option<PathBuf>,
    #[command(flatten)]
    pub heading: ReportFlags,
}

#[derive(Args)]
#[command(next_help_heading = "The report")]
pub struct ReportFlags {
    /// In place of the scenario's report.title
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
    /// In place of the scenario's report.author
    #[arg(long, value_name = "TEXT")]
    pub author: Option<String>,
    /// In place of the scenario's report.date
    #[arg(long, value_name = "TEXT")]
    pub date: Option<String>,
    /// The sign or code that money is written with, such as US$ or ZAR. It converts nothing
    #[arg(long, value_name = "TEXT")]
    pub currency: Option<String>,
    /// A study to show, as its command printed it with --json. Repeat it for each
    #[arg(long = "study", value_name = "FILE", requires = "report")]
    pub studies: Vec<PathBuf>,
    /// The fields that still hold a suggested value, separated by commas, such as economics.price,zones
    #[arg(long, value_name = "FIELDS", value_delimiter = ',', requires = "report")]
    pub assumed: Vec<String>,
}

impl Outputs {
    pub fn downloads(&self) -> impl Iterator<Item = (Format, &Path)> {
        let all = [
            (Format::Stopes, &self.stopes),
            (Format::Blocks, &self.blocks),
            (Format::Inventory, &self.inventory),
            (Format::Dxf, &self.dxf),
            (Format::DxfFaces, &self.dxf_faces),
            (Format::Obj, &self.obj),
            (Format::Picture, &self.picture),
            (Format::Json, &self.result),
            (Format::Report, &self.report),
        ];
        all.into_iter().filter_map(|(format, path)| Some((format, path.as_deref()?)))
    }
}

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
        rank: RankFlag,
        #[command(flatten)]
        common: Common,
    },
    /// Rank the main settings by their effect on profit, or on NPV
    Tornado {
        /// The share by which each is lowered and raised [default: 0.2]
        #[arg(long, allow_negative_numbers = true)]
        change: Option<f64>,
        #[command(flatten)]
        rank: RankFlag,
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
    /// Map the NPV over stope cut-offs and mining rates: the hill of value
    Hill {
        /// Stope cut-offs, separated by commas [default: five from about break-even upwards]
        #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
        cutoffs: Vec<f64>,
        /// Tonnes a year, separated by commas [default: five from half to twice the scenario's rate]
        #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
        rates: Vec<f64>,
        /// The power of the rate with which the capital and the fixed cost grow [default: 0.6]
        #[arg(long, allow_negative_numbers = true)]
        exponent: Option<f64>,
        #[command(flatten)]
        common: Common,
    },
}

#[derive(Args)]
pub struct RankFlag {
    /// With npv, each design is also scheduled
    #[arg(long, value_name = "FIGURE", default_value = "profit")]
    #[arg(value_parser = PossibleValuesParser::new(["profit", "npv"]).map(ranking))]
    pub rank_by: Ranking,
}

fn ranking(name: String) -> Ranking {
    if name == "npv" { Ranking::Npv } else { Ranking::Profit }
}

#[derive(Args)]
#[command(after_help = "The gap and the time limit apply to each solve. Ctrl-C keeps the finished designs.")]
pub struct Common {
    #[command(flatten)]
    pub case: Case,
    #[command(flatten)]
    pub search: SearchFlags,
    /// Print one JSON document
    #[arg(long)]
    pub json: bool,
    /// Write a table with a row for each design
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
}
