//! A self-contained, printable HTML report: the design, its risk, the inputs and the assumptions.

mod chart;
mod drawings;
mod markup;
mod picture;
mod risk_chart;
mod schedule;
mod schedule_charts;
mod settings;
mod site_settings;
mod stope_table;

use super::table::percent;
use super::{Download, Scheduled, model_table};
use crate::blocks::{Grid, Inspection};
use crate::error::{Problem, Result};
use crate::schedule::Schedule;
use crate::study::StudyResult;
use crate::words::number;
use markup::{Html, Text};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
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
    pub grid: &'a Grid,
    pub extras: &'a ReportExtras,
}

const CUBOIDS: &str = "Stopes are upright boxes of whole blocks. A proven gap holds among designs made of these \
    stope sizes, levels and accesses, and of stopes that pass the loss screen.";
const FITTED: &str = "In a zone with walls, a stope has a flat floor and roof, upright ends and two plane walls. \
    Its planned dilution is the share of the rock between those that is below the cut-off, or below the \
    break-even grade if there is none. Whether a wall would stand is not checked.";
const UNSCHEDULED: &str = "Money is in the currency of the price and costs. It is not discounted, and the stopes are not scheduled.";
const SCHEDULED: &str = "Money is in the currency of the price and costs, and only present values are discounted. \
    The stopes were chosen for their undiscounted objective, and then scheduled.";
const LIMITS_OF_THE_METHOD: [&str; 2] = [
    "Profit is the stopes' value less access and development. It leaves out penalties, tax and other capital.",
    "Only what the rock holds is uncertain. Prices, costs, tonnes and rock conditions are taken as known.",
];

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
        let mut html = Html(out);
        let files =
            super::summary::shortened(&self.files.iter().map(|&name| name.into()).collect::<Vec<_>>());
        write!(
            html.0,
            "<!doctype html>\n<html lang=\"en-GB\"><head><meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" \
             content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n\
             <meta name=\"viewport\" content=\"width=device-width\">\n\
             <title>Stope design: {files}</title>\n<style>\n{style}</style></head><body>\n\
             <header><h1>Stope design</h1><p>{files} &middot; Stopewise {version}</p></header>\n",
            files = Text(&files),
            style = include_str!("style.css"),
            version = env!("CARGO_PKG_VERSION"),
        )?;
        self.summary(&mut html)?;
        let mines = !self.download.result.design().stopes.is_empty();
        if mines {
            self.design(&mut html)?;
            self.risk(&mut html)?;
            self.scheduled.map_or(Ok(()), |scheduled| schedule::write(scheduled, &mut html))?;
        }
        self.inputs(&mut html)?;
        self.assumptions(&mut html)?;
        if mines {
            html.element("h2", "Stopes")?;
            html.table_in("dense", &stope_table::table(self.download, self.extras.schedule.as_ref()))?;
        }
        writeln!(html.0, "</body></html>")
    }

    fn summary(&self, html: &mut Html) -> io::Result<()> {
        let Download { result, .. } = self.download;
        let (design, risk) = (result.design(), &result.design().risk);
        html.element("p class=\"verdict\"", &self.download.verdict())?;
        self.download.scope().iter().try_for_each(|text| html.element("p", text))?;
        self.download.choices_cost().iter().try_for_each(|text| html.element("p", text))?;
        self.download.misfit().iter().try_for_each(|text| html.element("p class=\"notice\"", text))?;
        if let Some(explanation) = result.solution().and_then(|solution| solution.explanation.as_ref()) {
            return html.element("p class=\"notice\"", explanation);
        }
        let profit = if self.download.measures_risk() { "Mean profit" } else { "Profit" };
        let terms = self.download.scenario.reading.terms();
        let figures = [
            (profit, number(risk.profit.mean)),
            ("Ore", format!("{} t", number(risk.ore.mean))),
            (terms.grade_title, format!("{} {}", number(risk.grade.mean), self.download.grade_unit())),
            (
                terms.metal_title,
                format!("{} {}", number(self.download.metal(risk.metal.mean)), self.download.metal_unit()),
            ),
            ("Stopes", design.stopes.len().to_string()),
            ("Levels", design.levels.len().to_string()),
            ("Access", design.access.clone().unwrap_or_else(|| "none".into())),
        ];
        html.headlines(figures.into_iter().chain(self.scheduled.map(Scheduled::npv)))?;
        let is_caveat = !self.download.measures_risk() || risk.assumed_uncertainty;
        html.element(if is_caveat { "p class=\"notice\"" } else { "p" }, &self.download.risk_basis())?;
        if !self.extras.assumed.is_empty()
            || self.scheduled.is_some_and(|own| !own.schedule.assumed.is_empty())
        {
            html.element("p class=\"notice\"", "Some settings are suggested values. See Assumptions.")?;
        }
        self.extras
            .picture
            .iter()
            .try_for_each(|url| writeln!(html.0, "<img alt=\"A view of the design\" src=\"{}\">", Text(url)))
    }

    fn design(&self, html: &mut Html) -> io::Result<()> {
        html.element("h2", "Design")?;
        drawings::write(self.download, self.grid, html.0)?;
        self.download.fit().iter().try_for_each(|text| html.element("p", text))?;
        self.download.development().iter().try_for_each(|text| html.element("p", text))?;
        html.table(&self.download.level_table())?;
        html.element("h2", "Objective and capacities")?;
        html.element("p", "The objective is a mean over the realisations that chose the design.")?;
        html.table(&self.download.objective_table())?;
        html.table(&self.download.capacity_table())
    }

    fn risk(&self, html: &mut Html) -> io::Result<()> {
        html.element("h2", "Risk")?;
        html.element("p", &self.download.risk_basis())?;
        html.table(&self.download.risk_table())?;
        if !self.download.measures_risk() {
            return Ok(());
        }
        let risk = &self.download.result.design().risk;
        let reading = format!(
            "One realisation in ten falls below P10, and one in ten above P90. The design loses money in {} of \
             the {}. Its mean profit in the worst {} is {}.",
            risk.profit.values.iter().filter(|&&profit| profit < 0.0).count(),
            risk.realisations,
            percent(self.download.scenario.risk.tail),
            number(risk.tail_profit),
        );
        html.element("p", &reading)?;
        risk_chart::write(&self.download.profiles(), html.0)
    }

    fn inputs(&self, html: &mut Html) -> io::Result<()> {
        html.element("h2", "Inputs")?;
        html.element("h3", "Block model")?;
        html.table(&model_table(self.inspection))?;
        let of_schedule = self.scheduled.map(|scheduled| ("Schedule", scheduled.settings_table()));
        for (title, table) in settings::tables(self.download).into_iter().chain(of_schedule) {
            html.element("h3", title)?;
            html.table(&table)?;
        }
        Ok(())
    }

    fn assumptions(&self, html: &mut Html) -> io::Result<()> {
        html.element("h2", "Assumptions")?;
        let warnings =
            self.download.result.solution().map_or(&self.inspection.warnings, |solved| &solved.warnings);
        let assumed = Some(self.extras.assumed.join(", ")).filter(|fields| !fields.is_empty());
        html.list("Settings that Stopewise suggested, and that were not changed", assumed.as_slice())?;
        html.list("In the schedule", &self.scheduled.map(Scheduled::assumptions).unwrap_or_default())?;
        let of_schedule = self.extras.schedule.iter().flat_map(|schedule| &schedule.warnings);
        html.list("Warnings", &warnings.iter().chain(of_schedule).collect::<Vec<_>>())?;
        html.list("In reading the model", &self.inspection.assumptions)?;
        let scenario = self.download.scenario;
        let has_cuboids = scenario.zones.iter().any(|zone| zone.mineable && zone.walls.is_none());
        let shapes = [has_cuboids.then_some(CUBOIDS), scenario.has_walls().then_some(FITTED)];
        let money = if self.scheduled.is_some() { SCHEDULED } else { UNSCHEDULED };
        html.list(
            "In the method",
            &shapes.into_iter().flatten().chain([money]).chain(LIMITS_OF_THE_METHOD).collect::<Vec<_>>(),
        )
    }
}
