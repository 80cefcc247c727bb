//! A study in words and tables, the same in the command's output and in the report.

use super::amounts::{Currency, whole};
use super::basis::{basis, design_realisations, means};
use super::hill_summary::{findings, hill_tables};
use super::table::CaptionedTable;
use super::{TextTable, gap, percent};
use crate::layout::Design;
use crate::scenario::Scenario;
use crate::study::{Change, Comparison, Ranking, Series, StudyResult, StudyRun};
use crate::words::number;

pub const STOPPED: &str = "The study was stopped. These are the designs that were finished.";
pub const UNSURE: &str = "n.s. marks a difference that is not significant: it is within the searches' gaps, or \
    within the scatter of the realisations.";

pub fn study_summary(result: &StudyResult) -> String {
    let (scenario, design) = result.base();
    let currency = Currency::of(scenario);
    let mut parts: Vec<String> = Vec::from_iter((!result.is_complete()).then(|| format!("{STOPPED}\n")));
    let tables = study_tables(result, currency).into_iter().filter(|own| !own.table.rows.is_empty());
    parts.extend(tables.map(|own| own.to_string()));
    let mut lines = if let StudyResult::Hill(hill) = result { findings(hill, currency) } else { Vec::new() };
    lines.extend([UNSURE.into(), basis(&design.risk)]);
    parts.push(lines.iter().chain(result.notes()).map(|line| format!("{line}\n")).collect());
    parts.join("\n")
}

pub fn study_tables(result: &StudyResult, currency: Currency) -> Vec<CaptionedTable> {
    let risk = &result.base().1.risk;
    let (note, chosen_on) =
        (format!("{} Money is in {}.", means(risk), currency.0), design_realisations(risk));
    let table =
        |caption: &str, more: &str, table| CaptionedTable::new(caption, &format!("{note}{more}"), table);
    let series = match result {
        StudyResult::Compare(study) => {
            let more = " The forecast is the profit that a method expected, on the grades that it was given. The \
                        penalty, for exceeding capacities, is no part of the profit.";
            return vec![
                table("Each method's design", more, methods(study, currency)),
                CaptionedTable::new("What the stochastic design gains", &means(risk), uplifts(study)),
            ];
        }
        StudyResult::Hill(hill) => return hill_tables(hill, currency, &note),
        StudyResult::Frontier(series) => {
            let tail = percent(series.base.scenario.risk.tail);
            let more = format!(
                " The downside is the mean profit of the worst {tail}. Forecasts are over {chosen_on}."
            );
            return vec![table("The design at each weight on the downside", &more, frontier_table(series))];
        }
        StudyResult::Sweep(series)
        | StudyResult::Tornado(series)
        | StudyResult::Accesses(series)
        | StudyResult::Pinned(series) => series,
    };
    // The first of some pinned runs is their base case.
    let base = (!matches!(result, StudyResult::Pinned(_))).then_some(&*series.base);
    let runs: Vec<&StudyRun> = base.into_iter().chain(&series.runs).collect();
    vec![match (result, series.rank_by) {
        (_, Ranking::Npv) => table("Each run's design and schedule", "", npv_table(&runs, currency)),
        // Only the objective explains why an access with more profit may not be chosen.
        (StudyResult::Accesses(_), _) => {
            let more = format!(
                " The access is chosen for its objective, which is from {chosen_on} and counts penalties too."
            );
            table("Each access's design", &more, runs_table(&runs, currency))
        }
        _ => table("Each run's design", "", runs_table(&runs, currency).without_last_column_if(true)),
    }]
}

/// A run's label, with its setting's money in the user's currency.
pub fn run_name(run: &StudyRun, currency: Currency) -> String {
    if run.setting.is_some() { currency.written_in(&run.label) } else { run.label.clone() }
}

fn marked(change: Change, text: String) -> String {
    let sign = if change.amount > 0.0 && change.significant { "+" } else { "" };
    format!("{sign}{text}{}", if change.significant { "" } else { " n.s." })
}

fn in_money(change: Change) -> String {
    marked(change, whole(change.amount))
}

fn metal_heading(scenario: &Scenario, currency: Currency) -> String {
    let unit = currency.written_in(scenario.economics.price_unit.symbol());
    format!("Recovered {} ({unit})", scenario.reading.terms().metal)
}

fn metal(design: &Design, scenario: &Scenario) -> String {
    number(design.risk.recovered_metal.mean / scenario.economics.price_unit.grams())
}

fn methods(study: &Comparison, currency: Currency) -> TextTable {
    let recovered = metal_heading(&study.scenario, currency);
    let header = ["Method", "Profit", "Ore (t)", &recovered, "Forecast", "Penalty", "Gap", "P10", "P90"];
    let rows = study.designs.iter().map(|compared| {
        let risk = &compared.design.risk;
        [
            compared.method.title().into(),
            whole(risk.profit.mean),
            number(risk.ore.mean),
            metal(&compared.design, &study.scenario),
            whole(compared.forecast.profit),
            whole(compared.capacity_penalty),
            compared.proof.as_ref().map_or_else(String::new, |proof| gap(proof.gap)),
            whole(risk.profit.p10),
            whole(risk.profit.p90),
        ]
    });
    let mut table = TextTable::new(header, rows);
    let has_range = study.designs.iter().any(|own| own.design.risk.realisations > 1);
    for row in table.rows.iter_mut().chain([&mut table.header]) {
        // The range stands beside the profit, or nowhere.
        if has_range { row[2..].rotate_right(2) } else { row.truncate(header.len() - 2) }
    }
    table
}

fn uplifts(study: &Comparison) -> TextTable {
    let recovered = format!("Recovered {}", study.scenario.reading.terms().metal);
    let share = |change: Change| marked(change, change.share.map_or_else(|| number(change.amount), percent));
    let gains = study.uplifts.iter().flat_map(|uplift| {
        [("Profit", &uplift.profit), (&recovered, &uplift.recovered_metal)].map(|(figure, gain)| {
            let name = format!("{figure} over {}", uplift.over.title().to_lowercase());
            [name, share(gain.total), share(gain.from_geometry), share(gain.from_uncertainty)]
        })
    });
    TextTable::new(["", "Gain", "From free levels and pillars", "From uncertainty"], gains)
}

fn runs_table(runs: &[&StudyRun], currency: Currency) -> TextTable {
    let recovered = runs.first().map_or_else(String::new, |run| metal_heading(&run.scenario, currency));
    let header = ["Run", "Profit", "Change", "Ore (t)", &recovered, "Access", "Gap", "Objective"];
    let row = |(index, run): (usize, &&StudyRun)| {
        let design = &run.solution.design;
        let change = |change: Change| if index == 0 { String::new() } else { in_money(change) };
        [
            run_name(run, currency),
            whole(design.risk.profit.mean),
            change(run.difference.profit),
            number(design.risk.ore.mean),
            metal(design, &run.scenario),
            design.access.clone().unwrap_or_else(|| "none".into()),
            gap(run.solution.gap),
            whole(design.objective),
        ]
    };
    TextTable::new(header, runs.iter().enumerate().map(row))
}

fn npv_table(runs: &[&StudyRun], currency: Currency) -> TextTable {
    let header =
        ["Run", "NPV", "Change", "Profit", "Ore (t)", "Life (years)", "Design's gap", "Schedule's gap"];
    let row = |(index, run): (usize, &&StudyRun)| {
        let (risk, schedule) = (&run.solution.design.risk, run.schedule.as_ref()?);
        Some([
            run_name(run, currency),
            whole(schedule.npv.mean),
            run.difference.npv.filter(|_| index > 0).map_or_else(String::new, in_money),
            whole(risk.profit.mean),
            number(risk.ore.mean),
            number(schedule.life),
            gap(run.solution.gap),
            gap(schedule.gap),
        ])
    };
    TextTable::new(header, runs.iter().enumerate().filter_map(row))
}

fn frontier_table(series: &Series) -> TextTable {
    let header =
        ["Weight", "Profit", "Change", "Downside", "Change", "Forecast profit", "Forecast downside", "Gap"];
    let row = |run: &StudyRun| {
        let (risk, forecast) = (&run.solution.design.risk, run.forecast.as_ref());
        [
            run.value.map_or_else(|| run.label.clone(), number),
            whole(risk.profit.mean),
            in_money(run.difference.profit),
            whole(risk.tail_profit),
            in_money(run.difference.tail_profit),
            forecast.map_or_else(String::new, |forecast| whole(forecast.profit)),
            forecast.map_or_else(String::new, |forecast| whole(forecast.tail_profit)),
            gap(run.solution.gap),
        ]
    };
    TextTable::new(header, series.runs.iter().map(row))
}
