//! A study as a table, with a row for each design.

use super::{csv_text, decimal};
use crate::layout::Design;
use crate::scenario::Scenario;
use crate::solver::Status;
use crate::study::{Change, ComparedDesign, Comparison, Forecast, StudyResult, StudyRun};
use serde_json::json;

/// Cells with their columns' names, so that the header cannot drift from the rows.
#[derive(Default)]
struct CsvRow(Vec<(String, String)>);

pub fn study_csv(result: &StudyResult) -> String {
    let rows: Vec<CsvRow> = match result {
        StudyResult::Compare(study) => study.designs.iter().map(|design| method_row(study, design)).collect(),
        StudyResult::Pinned(series) => series.runs.iter().map(run_row).collect(),
        StudyResult::Sweep(series)
        | StudyResult::Tornado(series)
        | StudyResult::Accesses(series)
        | StudyResult::Frontier(series) => {
            [&*series.base].into_iter().chain(&series.runs).map(run_row).collect()
        }
    };
    let header = rows.iter().take(1).map(|row| row.line(|(name, _)| name));
    let text: String = header.chain(rows.iter().map(|row| row.line(|(_, cell)| cell))).collect();
    // Excel needs a byte-order mark to read UTF-8.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

fn method_row(study: &Comparison, compared: &ComparedDesign) -> CsvRow {
    let mut row = CsvRow::default();
    row.text("method", compared.method.name());
    row.design(&compared.design, &study.scenario, Some(&compared.forecast));
    row.number("capacity_penalty", compared.capacity_penalty);
    row.proof(compared.proof.as_ref().map(|proof| (proof.status, proof.gap)));
    let uplift = study.uplifts.iter().find(|uplift| uplift.over == compared.method);
    for (figure, gain) in
        [("profit", uplift.map(|u| &u.profit)), ("metal", uplift.map(|u| &u.recovered_metal))]
    {
        let parts = [
            ("", gain.map(|gain| gain.total)),
            ("_from_geometry", gain.map(|gain| gain.from_geometry)),
            ("_from_uncertainty", gain.map(|gain| gain.from_uncertainty)),
        ];
        for (part, change) in parts {
            row.change(&format!("{figure}_uplift{part}"), change, |change| change.share);
        }
    }
    row
}

fn run_row(run: &StudyRun) -> CsvRow {
    let (mut row, solution) = (CsvRow::default(), &run.solution);
    row.text("run", &run.label);
    row.text("setting", run.setting.as_ref().map_or("", |setting| &setting.path));
    row.number("value", run.value);
    row.design(&solution.design, &run.scenario, run.forecast.as_ref());
    row.proof(Some((solution.status, solution.gap)));
    row.number("bound", solution.bound);
    for (name, change) in
        [("objective_change", run.difference.objective), ("profit_change", run.difference.profit)]
    {
        row.change(name, Some(change), |change| Some(change.amount));
    }
    row
}

impl CsvRow {
    fn line(&self, part: fn(&(String, String)) -> &str) -> String {
        self.0.iter().map(part).collect::<Vec<_>>().join(",") + "\n"
    }

    fn text(&mut self, name: &str, text: &str) {
        self.0.push((name.into(), csv_text(text)));
    }

    fn number(&mut self, name: &str, value: impl Into<Option<f64>>) {
        self.0.push((name.into(), value.into().map_or_else(String::new, |value| decimal(value).to_string())));
    }

    fn flag(&mut self, name: &str, holds: Option<bool>) {
        self.text(name, holds.map_or("", |holds| if holds { "yes" } else { "no" }));
    }

    fn change(&mut self, name: &str, change: Option<Change>, figure: fn(Change) -> Option<f64>) {
        self.number(name, change.and_then(figure));
        self.flag(&format!("{name}_significant"), change.map(|change| change.significant));
    }

    fn proof(&mut self, proof: Option<(Status, f64)>) {
        self.text("status", json!(proof.map(|(status, _)| status)).as_str().unwrap_or_default());
        self.number("gap", proof.map(|(_, gap)| gap));
    }

    fn design(&mut self, design: &Design, scenario: &Scenario, forecast: Option<&Forecast>) {
        let (risk, price_unit) = (&design.risk, scenario.economics.price_unit);
        self.text("access", design.access.as_deref().unwrap_or_default());
        self.number("levels", design.levels.len() as f64);
        self.number("stopes", design.stopes.len() as f64);
        self.number("objective", design.objective);
        let figures = [
            ("profit", &risk.profit, forecast.map(|forecast| forecast.profit), 1.0),
            ("tonnes", &risk.tonnes, forecast.map(|forecast| forecast.tonnes), 1.0),
            ("ore", &risk.ore, forecast.map(|forecast| forecast.ore), 1.0),
            ("grade", &risk.grade, forecast.map(|forecast| forecast.grade), 1.0),
            (
                "recovered_metal",
                &risk.recovered_metal,
                forecast.map(|f| f.recovered_metal),
                price_unit.grams(),
            ),
        ];
        for (figure, profile, forecast, unit) in figures {
            self.number(&format!("{figure}_forecast"), forecast.map(|forecast| forecast / unit));
            self.number(&format!("{figure}_mean"), profile.mean / unit);
            for (percentile, value) in [("p10", profile.p10), ("p50", profile.p50), ("p90", profile.p90)] {
                // A single estimate measures no risk, and equal percentiles would say that there is none.
                self.number(
                    &format!("{figure}_{percentile}"),
                    (risk.realisations > 1).then_some(value / unit),
                );
            }
        }
        self.number("tail_profit_forecast", forecast.map(|forecast| forecast.tail_profit));
        self.number("tail_profit", risk.tail_profit);
        self.text("grade_unit", scenario.reading.grade_unit.map_or("", |unit| unit.symbol()));
        self.text("metal_unit", price_unit.symbol());
        self.text("risk_set", json!(risk.set).as_str().unwrap_or_default());
        self.flag("assumed_uncertainty", Some(risk.assumed_uncertainty));
    }
}
