//! A self-contained, printable HTML report. `docs/report.md` describes it.
//!
//! Each section gives the blocks of a `Document`, and the templates turn those into markup.

mod chart;
mod document;
mod drawings;
mod figure;
mod ground;
mod inventory;
mod picture;
mod premises;
mod risk;
mod schedule;
mod schedule_charts;
mod settings;
mod sheet;
mod sight;
mod site_settings;
mod studies;
mod study_charts;
mod study_findings;
mod workings;

pub use ground::{Backdrop, GradedCell};

use super::summary::{CASH_PART, shortened};
use super::{Download, Scheduled, model_table};
use crate::blocks::Inspection;
use crate::error::{Problem, Result};
use crate::labels::without_fields;
use crate::schedule::Schedule;
use crate::study::StudyResult;
use askama::Template;
use document::{Block, Document, write_markup};
use premises::{Premise, Premises};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::io::{self, Write};

/// What a file may show beside the result.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct ReportExtras {
    /// A PNG or JPEG image as a base64 `data:` URL.
    pub picture: Option<String>,
    /// The scenario's fields that still hold a suggested value, such as `economics.price`.
    pub assumed: Vec<String>,
    /// The result's schedule. The workbook and the periods need it, and the report and the stopes show it.
    pub schedule: Option<Schedule>,
    /// The studies that the report shows. It says of one that was run on other settings which of them differ.
    pub studies: Vec<StudyResult>,
}

pub struct Report<'a> {
    pub download: Download<'a>,
    pub scheduled: Option<Scheduled<'a>>,
    /// The names of the model's files.
    pub files: Vec<&'a str>,
    pub inspection: &'a Inspection,
    pub backdrop: &'a Backdrop<'a>,
    pub extras: &'a ReportExtras,
}

const CUBOIDS: &str = "Stopes are upright boxes of whole blocks. A proven gap holds among designs made of these \
    stope sizes, levels and accesses, and of stopes that pass the loss screen.";
const FITTED: &str = "In a zone with walls, a stope has a flat floor and roof, upright ends and two plane walls. \
    Its planned dilution is the share of the rock between those that is below the cut-off, or below the \
    break-even grade if there is none. Whether a wall would stand is not checked.";
const UNSCHEDULED: &str = "Money is not discounted, and the stopes are not scheduled.";
const SCHEDULED: &str = "Only present values are discounted. The stopes were chosen for their undiscounted objective, \
    and then scheduled.";
const WARNED: &str = "Read the warnings under Assumptions and limits before relying on the design.";
const NO_CURRENCY: &str = "No currency was named, so $ stands for that of the prices and costs.";
const CERTAIN: &str =
    "Only what the rock holds is uncertain. Prices, costs, tonnes and rock conditions are taken as known.";

impl ReportExtras {
    pub fn check(&self) -> Result<()> {
        let is_image = |url: &String| {
            let data = ["png", "jpeg"]
                .iter()
                .find_map(|kind| url.strip_prefix(&format!("data:image/{kind};base64,")));
            data.is_some_and(|data| {
                data.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/=".contains(&byte))
            })
        };
        if self.picture.iter().all(is_image) {
            return Ok(());
        }
        Err(Problem::in_field("picture", "must be a PNG or JPEG image as a base64 data: URL").into())
    }
}

impl Report<'_> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (download, settings) = (self.download, json!(self.download.scenario));
        let scheduled = self.scheduled.filter(|own| !own.schedule.periods.is_empty());
        let (schedule, suggested) = (scheduled.map(|own| own.schedule), &self.extras.assumed);
        let premises =
            Premises { download, settings: &settings, model: self.backdrop.model, schedule, suggested };
        let mines = !download.result.design().stopes.is_empty();

        let mut blocks = self.summary(premises);
        if mines {
            blocks.extend(inventory::blocks(download, premises));
            blocks.extend(self.design(premises));
            blocks.extend(risk::blocks(download, premises));
            blocks.extend(scheduled.into_iter().flat_map(|own| schedule::blocks(own, premises)));
        }
        blocks.extend(studies::blocks(download, &self.extras.studies));
        blocks.extend(self.proof(scheduled));
        blocks.extend(self.inputs(premises, scheduled));
        blocks.extend(self.assumptions(premises, scheduled));
        if mines {
            blocks.extend(workings::stopes(download, schedule));
        }
        let given = download.scenario.report.clone().unwrap_or_default();
        let [title, author, date] =
            [given.title, given.author, given.date].map(|own| own.filter(|own| !own.trim().is_empty()));
        let files = shortened(&self.files.iter().map(|&name| name.into()).collect::<Vec<_>>());
        let program = concat!("Stopewise ", env!("CARGO_PKG_VERSION")).into();
        let particulars =
            [("Author", author), ("Date", date), ("Block model", Some(files)), ("Made with", Some(program))];
        let particulars = particulars.into_iter().filter_map(|(name, own)| Some((name, own?))).collect();
        write_markup(
            Document { title: title.as_deref().unwrap_or("Stope design"), particulars, blocks }.render(),
            out,
        )
    }

    fn summary(&self, premises: Premises) -> Vec<Block> {
        let download = self.download;
        let mut blocks = vec![Block::Section("Summary")];
        let misfit = download.misfit().map(|words| Block::Notice(words.into()));
        let Some(extent) = download.extent() else {
            let why = download.result.solution().and_then(|solution| solution.explanation.clone());
            blocks.push(Block::Finding(why.unwrap_or("Nothing is mined.".into())));
            blocks.extend(
                [Block::Paragraph(download.verdict()), premises.of_profit().block()]
                    .into_iter()
                    .chain(misfit),
            );
            return blocks;
        };
        let basis = format!("{} This is a mining inventory, and not a reserve.", download.basis());
        blocks.extend([
            Block::Headlines("lead", download.lead(premises.schedule)),
            if download.measures_risk() { Block::Paragraph(basis) } else { Block::Notice(basis) },
            Block::Finding(format!("{extent} {}", download.verdict())),
        ]);
        blocks.extend(misfit);
        blocks.push(Block::Heading("What these figures rest on".into()));
        let risk = download.measures_risk().then(|| premises.of_risk());
        let all = [Some(premises.of_profit()), Some(premises.of_tonnes()), risk, premises.of_npv()];
        blocks.extend(all.into_iter().flatten().map(Premise::block));
        blocks.extend((!self.warnings().is_empty()).then(|| Block::Paragraph(WARNED.into())));
        blocks.extend(self.extras.picture.clone().map(Block::Photograph));
        blocks
    }

    fn warnings(&self) -> Vec<String> {
        let warnings =
            self.download.result.solution().map_or(&self.inspection.warnings, |solved| &solved.warnings);
        warnings.iter().map(|warning| without_fields(warning)).collect()
    }

    fn design(&self, premises: Premises) -> Vec<Block> {
        let download = self.download;
        let words = download.extent().into_iter().chain(download.development()).chain(download.fit());
        let mut blocks =
            vec![Block::Section("Design"), Block::Paragraph(words.collect::<Vec<_>>().join(" "))];
        blocks.extend(premises.of_layout().map(Premise::block));
        blocks.push(workings::levels(download));
        blocks.extend(drawings::draw(download, self.backdrop).map(Block::Figure));
        blocks
    }

    fn proof(&self, scheduled: Option<Scheduled>) -> Vec<Block> {
        let download = self.download;
        let mut blocks = vec![Block::Section("Proof"), Block::Finding(download.verdict())];
        blocks.extend(download.scope().into_iter().chain(download.choices_cost()).map(Block::Paragraph));
        if !download.result.design().stopes.is_empty() {
            let sums = [CASH_PART, "Objective"];
            blocks.push(Block::summed(
                "The objective",
                &download.objective_note(),
                download.objective_table(),
                &sums,
            ));
        }
        blocks.extend(
            scheduled.map(|own| Block::Paragraph(format!("{} {}", own.verdict(), own.schedule.scope))),
        );
        blocks
    }

    fn inputs(&self, premises: Premises, scheduled: Option<Scheduled>) -> Vec<Block> {
        let mut tables = vec![("Block model", model_table(self.inspection))];
        tables.extend(settings::tables(premises));
        tables.extend(scheduled.map(|own| ("Schedule", own.settings_table())));
        let mut blocks = vec![Block::Section("Inputs")];
        for (title, table) in tables {
            blocks.extend([Block::Heading(title.into()), Block::Facts(table)]);
        }
        blocks.push(Block::table("The accesses that were tried", "", settings::accesses(premises)));
        blocks
    }

    fn assumptions(&self, premises: Premises, scheduled: Option<Scheduled>) -> Vec<Block> {
        let scenario = self.download.scenario;
        let has_cuboids = scenario.zones.iter().any(|zone| zone.mineable && zone.walls.is_none());
        let method = [
            has_cuboids.then_some(CUBOIDS),
            scenario.has_walls().then_some(FITTED),
            Some(if scheduled.is_some() { SCHEDULED } else { UNSCHEDULED }),
            scenario.report.as_ref().is_none_or(|report| report.currency.is_none()).then_some(NO_CURRENCY),
            Some(CERTAIN),
        ];
        let lists = [
            ("Warnings", self.warnings()),
            ("Settings that Stopewise suggested, and that were not changed", premises.suggestions()),
            ("In the schedule", scheduled.map(Scheduled::assumptions).unwrap_or_default()),
            ("In reading the model", self.inspection.assumptions.clone()),
            ("In the method", method.into_iter().flatten().map(String::from).collect()),
        ];
        let lists = lists.into_iter().flat_map(|(heading, items)| Block::listed(heading, items));
        [Block::Section("Assumptions and limits")].into_iter().chain(lists).collect()
    }
}
