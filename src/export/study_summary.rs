//! A study in words and tables, for the command.

use super::hill_summary::hill_tables;
use super::{Download, Outcome, TextTable, gap, percent};
use crate::layout::Design;
use crate::scenario::Scenario;
use crate::study::{Change, Comparison, Ranking, Series, StudyResult, StudyRun};
use crate::words::number;

pub fn study_summary(result: &StudyResult) -> String {
    let (tables, design, scenario, notes, complete) = match result {
        StudyResult::Compare(study) => {
            (comparison(study), &study.designs[0].design, &study.scenario, &study.notes, study.complete)
        }
        StudyResult::Hill(hill) => {
            (hill_tables(hill), &hill.designs[0].design, &hill.cells[0].scenario, &hill.notes, hill.complete)
        }
        StudyResult::Sweep(series)
        | StudyResult::Tornado(series)
        | StudyResult::Accesses(series)
        | StudyResult::Frontier(series)
        | StudyResult::Pinned(series) => {
            let table = match (result, series.rank_by) {
                (StudyResult::Frontier(_), _) => frontier_table(series),
                (_, Ranking::Npv) => npv_table(series),
                (_, Ranking::Profit) => runs_table(series),
            };
            (
                table.to_string(),
                &series.base.solution.design,
                &series.base.scenario,
                &series.notes,
                series.complete,
            )
        }
    };
    let basis = Download { scenario, result: &Outcome::Unproven(Box::new(design.clone())) }.risk_basis();
    let stopped =
        if complete { "" } else { "The study was stopped. These are the designs that were finished.\n\n" };
    let notes: String = notes.iter().map(|note| format!("{note}\n")).collect();
    format!(
        "{stopped}{tables}\nFigures are means. n.s. marks a difference that is not significant.\n{basis}\n{notes}"
    )
}

fn money(amount: f64) -> String {
    number(amount.round())
}

fn marked(change: Change, text: String) -> String {
    let sign = if change.amount > 0.0 && change.significant { "+" } else { "" };
    format!("{sign}{text}{}", if change.significant { "" } else { " n.s." })
}

fn in_money(change: Change) -> String {
    marked(change, money(change.amount))
}

fn metal_heading(scenario: &Scenario) -> String {
    format!("Recovered ({})", scenario.economics.price_unit.symbol())
}

fn metal(design: &Design, scenario: &Scenario) -> String {
    number(design.risk.recovered_metal.mean / scenario.economics.price_unit.grams())
}

fn comparison(study: &Comparison) -> String {
    let recovered = metal_heading(&study.scenario);
    let header = ["Method", "Forecast", "Profit", "P10", "P90", "Penalty", &recovered, "Ore (t)", "Gap"];
    let rows = study.designs.iter().map(|compared| {
        let risk = &compared.design.risk;
        [
            compared.method.name().into(),
            money(compared.forecast.profit),
            money(risk.profit.mean),
            money(risk.profit.p10),
            money(risk.profit.p90),
            money(compared.capacity_penalty),
            metal(&compared.design, &study.scenario),
            number(risk.ore.mean),
            compared.proof.as_ref().map_or_else(String::new, |proof| gap(proof.gap)),
        ]
    });
    let gains = study.uplifts.iter().flat_map(|uplift| {
        [("Profit", &uplift.profit), (study.scenario.reading.terms().metal_title, &uplift.recovered_metal)]
            .map(|(figure, gain)| {
                let share = |change: Change| {
                    marked(change, change.share.map_or_else(|| number(change.amount), percent))
                };
                let name = format!("{figure} over {}", uplift.over.name());
                [name, share(gain.total), share(gain.from_geometry), share(gain.from_uncertainty)]
            })
    });
    let uplifts = TextTable::new(
        ["Stochastic design", "Gain", "From free levels and pillars", "From uncertainty"],
        gains,
    );
    let methods = TextTable::new(header, rows);
    if uplifts.rows.is_empty() { methods.to_string() } else { format!("{methods}\n{uplifts}") }
}

fn runs_table(series: &Series) -> TextTable {
    let recovered = metal_heading(&series.base.scenario);
    let header = ["Run", "Profit", "Change", "Objective", "Change", "Ore (t)", &recovered, "Access", "Gap"];
    let row = |(index, run): (usize, &StudyRun)| {
        let design = &run.solution.design;
        let change = |change: Change| if index == 0 { String::new() } else { in_money(change) };
        [
            run.label.clone(),
            money(design.risk.profit.mean),
            change(run.difference.profit),
            money(design.objective),
            change(run.difference.objective),
            number(design.risk.ore.mean),
            metal(design, &run.scenario),
            design.access.clone().unwrap_or_else(|| "none".into()),
            gap(run.solution.gap),
        ]
    };
    TextTable::new(header, [&*series.base].into_iter().chain(&series.runs).enumerate().map(row))
}

fn npv_table(series: &Series) -> TextTable {
    let header =
        ["Run", "NPV", "Change", "Profit", "Ore (t)", "Life (years)", "Design's gap", "Schedule's gap"];
    let row = |(index, run): (usize, &StudyRun)| {
        let (risk, schedule) = (&run.solution.design.risk, run.schedule.as_ref()?);
        Some([
            run.label.clone(),
            money(schedule.npv.mean),
            run.difference.npv.filter(|_| index > 0).map_or_else(String::new, in_money),
            money(risk.profit.mean),
            number(risk.ore.mean),
            number(schedule.life),
            gap(run.solution.gap),
            gap(schedule.gap),
        ])
    };
    TextTable::new(header, [&*series.base].into_iter().chain(&series.runs).enumerate().filter_map(row))
}

fn frontier_table(series: &Series) -> TextTable {
    let header =
        ["Run", "Forecast profit", "Forecast downside", "Profit", "Change", "Downside", "Change", "Gap"];
    let row = |run: &StudyRun| {
        let (risk, forecast) = (&run.solution.design.risk, run.forecast.as_ref());
        [
            run.label.clone(),
            forecast.map_or_else(String::new, |forecast| money(forecast.profit)),
            forecast.map_or_else(String::new, |forecast| money(forecast.tail_profit)),
            money(risk.profit.mean),
            in_money(run.difference.profit),
            money(risk.tail_profit),
            in_money(run.difference.tail_profit),
            gap(run.solution.gap),
        ]
    };
    TextTable::new(header, series.runs.iter().map(row))
}
