//! A study as a table, with a row for each design.

use super::csv::{CsvRow, csv};
use crate::layout::Design;
use crate::scenario::Scenario;
use crate::schedule::{Schedule, ScheduleStatus};
use crate::solver::Status;
use crate::study::{Change, ComparedDesign, Comparison, Forecast, Hill, HillCell, StudyResult, StudyRun};
use serde_json::json;

pub fn study_csv(result: &StudyResult) -> String {
    let rows: Vec<CsvRow> = match result {
        StudyResult::Compare(study) => study.designs.iter().map(|design| method_row(study, design)).collect(),
        StudyResult::Hill(hill) => hill.cells.iter().map(|cell| cell_row(hill, cell)).collect(),
        StudyResult::Pinned(series) => series.runs.iter().map(run_row).collect(),
        StudyResult::Sweep(series)
        | StudyResult::Tornado(series)
        | StudyResult::Accesses(series)
        | StudyResult::Frontier(series) => {
            [&*series.base].into_iter().chain(&series.runs).map(run_row).collect()
        }
    };
    csv(&rows)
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
    if run.schedule.is_some() {
        row.schedule(run.schedule.as_deref());
        row.change("npv_change", run.difference.npv, |change| Some(change.amount));
    }
    row
}

fn cell_row(hill: &Hill, cell: &HillCell) -> CsvRow {
    let (mut row, solution) = (CsvRow::default(), &hill.designs[cell.design]);
    row.number("stope_cutoff", cell.cutoff);
    row.number("rate", cell.rate);
    row.schedule(cell.schedule.as_ref());
    row.number("npv_downside", cell.downside);
    row.change("npv_from_best", cell.from_best, |change| Some(change.amount));
    row.design(&solution.design, &cell.scenario, None);
    row.proof(Some((solution.status, solution.gap)));
    row.text("explanation", cell.explanation.as_deref().unwrap_or_default());
    // A cell has no forecast.
    row.drop_columns("_forecast");
    row
}

impl CsvRow {
    fn change(&mut self, name: &str, change: Option<Change>, figure: fn(Change) -> Option<f64>) {
        self.number(name, change.and_then(figure));
        self.flag(&format!("{name}_significant"), change.map(|change| change.significant));
    }

    fn proof(&mut self, proof: Option<(Status, f64)>) {
        self.text("status", json!(proof.map(|(status, _)| status)).as_str().unwrap_or_default());
        self.number("gap", proof.map(|(_, gap)| gap));
    }

    fn schedule(&mut self, schedule: Option<&Schedule>) {
        let with_risk = schedule.filter(|schedule| schedule.realisations > 1);
        let mined = schedule.filter(|schedule| schedule.status != ScheduleStatus::Empty);
        let percentiles = with_risk.map(|Schedule { npv, .. }| [npv.p10, npv.p50, npv.p90]);
        self.spread("npv", schedule.map(|schedule| schedule.npv.mean), percentiles);
        self.number("npv_loss_probability", with_risk.map(|schedule| schedule.loss_probability));
        self.number("irr", mined.and_then(|schedule| schedule.irr));
        self.number("payback_years", mined.and_then(|schedule| schedule.payback));
        self.number("life_years", mined.map(|schedule| schedule.life));
        self.number("initial_capital", mined.map(|schedule| schedule.settings.initial_capital));
        self.number("fixed_cost", mined.map(|schedule| schedule.settings.fixed_cost));
        self.text("schedule_status", json!(schedule.map(|found| found.status)).as_str().unwrap_or_default());
        self.number("schedule_gap", mined.map(|schedule| schedule.gap));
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
            let percentiles = [profile.p10, profile.p50, profile.p90].map(|value| value / unit);
            self.spread(figure, profile.mean / unit, (risk.realisations > 1).then_some(percentiles));
        }
        self.number("tail_profit_forecast", forecast.map(|forecast| forecast.tail_profit));
        self.number("tail_profit", risk.tail_profit);
        self.text("grade_unit", scenario.reading.grade_unit.map_or("", |unit| unit.symbol()));
        self.text("metal_unit", price_unit.symbol());
        self.text("risk_set", json!(risk.set).as_str().unwrap_or_default());
        self.flag("assumed_uncertainty", Some(risk.assumed_uncertainty));
    }
}
