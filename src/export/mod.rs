//! Layouts to files. Points are in the user's coordinates, and the user's text is only ever written as text.

mod amounts;
mod archive;
mod basis;
mod blocks;
mod csv;
mod development;
mod dxf;
mod hill_summary;
mod inventory;
mod lead;
mod metal_tables;
mod mps;
mod obj;
mod report;
mod schedule;
mod solids;
mod stopes;
mod study;
mod study_summary;
mod summary;
mod table;
mod text;
mod xlsx;

pub use archive::Zipper;
pub use mps::{Mps, Sense};
pub use report::{Backdrop, GradedCell, Report, ReportExtras};
pub use schedule::Scheduled;
pub use study::study_csv;
pub use study_summary::study_summary;
pub use summary::model_table;
pub use table::{TextTable, gap, percent};
pub use text::{csv_text, decimal};

use crate::layout::Design;
use crate::scenario::{GradeUnit, Scenario};
use crate::solver::Solution;
use amounts::Currency;
use schemars::JsonSchema;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;
use std::io::{self, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "DownloadFormat")]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// A CSV with a row for each stope.
    Stopes,
    /// A CSV of the block model, with each block's stope and level.
    Blocks,
    Dxf,
    /// A DXF whose solids are loose 3DFACEs, for packages that do not import polyface meshes.
    #[serde(rename = "dxf-faces")]
    DxfFaces,
    Obj,
    /// An SVG of the report's plan and sections.
    Picture,
    Json,
    /// A printable HTML page.
    Report,
    /// A schedule as an .xlsx workbook, with formulas for discounting.
    Workbook,
    /// A CSV with a row for each period of a schedule.
    Periods,
    /// A CSV of the metals, the resource categories and the reconciliation.
    Inventory,
}

impl Format {
    pub fn file_name(self) -> &'static str {
        match self {
            Self::Stopes => "stopes.csv",
            Self::Blocks => "flagged-blocks.csv",
            Self::Dxf => "design.dxf",
            Self::DxfFaces => "design-faces.dxf",
            Self::Obj => "design.obj",
            Self::Picture => "design.svg",
            Self::Json => "result.json",
            Self::Report => "report.html",
            Self::Workbook => "schedule.xlsx",
            Self::Periods => "periods.csv",
            Self::Inventory => "inventory.csv",
        }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Stopes | Self::Blocks | Self::Periods | Self::Inventory => "text/csv",
            Self::Dxf | Self::DxfFaces => "image/vnd.dxf",
            Self::Obj => "model/obj",
            Self::Picture => "image/svg+xml",
            Self::Json => "application/json",
            Self::Report => "text/html",
            Self::Workbook => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        }
    }
}

/// A solve's result, or a study's design, which comes with no proof.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum Outcome {
    Solved(Box<Solution>),
    Unproven(Box<Design>),
}

impl Outcome {
    pub fn solution(&self) -> Option<&Solution> {
        match self {
            Self::Solved(solution) => Some(solution),
            Self::Unproven(_) => None,
        }
    }

    pub fn design(&self) -> &Design {
        match self {
            Self::Solved(solution) => &solution.design,
            Self::Unproven(design) => design,
        }
    }
}

/// Told apart by `status`, so that a damaged result is refused and does not pass for a design.
impl<'de> Deserialize<'de> for Outcome {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        match value.get("status") {
            Some(_) => serde_json::from_value(value).map(Self::Solved),
            None => serde_json::from_value(value).map(Self::Unproven),
        }
        .map_err(D::Error::custom)
    }
}

/// A result and the scenario that gave it, to be written in any format.
#[derive(Clone, Copy)]
pub struct Download<'a> {
    pub scenario: &'a Scenario,
    pub result: &'a Outcome,
}

impl<'a> Download<'a> {
    fn currency(&self) -> Currency<'a> {
        Currency::of(self.scenario)
    }

    /// Such as "Value ($)".
    fn money_heading(&self, name: &str) -> String {
        format!("{name} ({})", self.currency().0)
    }

    /// No scenario is solved without one.
    fn main_grade_unit(&self) -> GradeUnit {
        self.scenario.reading.grade_unit.unwrap_or(GradeUnit::GramsPerTonne)
    }

    /// For people, with money in their currency.
    fn shown_grade_unit(&self) -> String {
        self.currency().written_in(self.grade_unit())
    }

    fn shown_metal_unit(&self) -> String {
        self.currency().written_in(self.metal_unit())
    }

    fn grade_unit(&self) -> &'static str {
        self.scenario.reading.grade_unit.map_or("", |unit| unit.symbol())
    }

    /// Such as "Grade (g/t)", or beside by-products "Grade of cu (%)".
    fn grade_heading(&self) -> String {
        let has_others = !self.scenario.economics.by_products.is_empty();
        let metal = if has_others { format!(" of {}", self.main_metal()) } else { String::new() };
        format!("{}{metal} ({})", self.scenario.reading.terms().grade_title, self.shown_grade_unit())
    }

    fn has_fitted_stopes(&self) -> bool {
        self.result.design().stopes.iter().any(|stope| stope.dips.is_some())
    }

    fn metal_unit(&self) -> &'static str {
        self.scenario.economics.price_unit.symbol()
    }

    /// Grams in the unit that the price is for.
    fn metal(&self, grams: f64) -> f64 {
        grams / self.scenario.economics.price_unit.grams()
    }
}

/// One indented document.
pub fn json(content: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", serde_json::to_string_pretty(content)?)
}
