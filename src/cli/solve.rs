//! `stopewise solve`, and `export-mps`, which hands the same problem to another solver.

use super::Console;
use super::arguments::{Case, Outputs, SearchFlags};
use super::outputs::Orders;
use crate::engine::{Prepared, Run, failed_write};
use crate::error::Result;
use crate::export::{self, Download, Outcome, Sense};
use crate::scenario::Scenario;
use crate::words::number;
use std::io::Write;
use std::path::Path;

pub async fn solve(
    case: &Case,
    search: &SearchFlags,
    json: bool,
    outputs: &Outputs,
    console: Console<'_>,
) -> Result<()> {
    let orders = Orders::new(outputs, &[], console);
    let (engine, scenario) = console.open_case(case, orders.paths())?;
    let solution = engine.solve(&scenario, search.options(), &mut console.host(search.threads)).await?;
    console.warn(&solution.warnings);
    let result = Outcome::Solved(Box::new(solution));

    let printed = if json {
        console.print_json(&result)
    } else {
        console.print(&summary(Download { scenario: &Scenario::from_value(&scenario)?, result: &result }))
    };
    orders.write(&engine, Run { name: String::new(), scenario, result, schedule: None }, printed)
}

pub async fn export_mps(
    case: &Case,
    search: &SearchFlags,
    sense: Sense,
    output: Option<&Path>,
    console: Console<'_>,
) -> Result<()> {
    let (engine, scenario) = console.open_case(case, output)?;
    let Prepared { scenario, model, loaded, .. } = engine.prepare(&scenario)?;
    console.warn(&loaded.inspection.warnings);
    if scenario.has_walls() {
        let warning = "The file holds only the fitted stopes that a search found, so its optimum is no bound on others.";
        console.warn(&[warning.into()]);
    }
    let mps =
        export::Mps::new(&model, &scenario, &search.options(), &mut console.host(search.threads)).await?;
    let write = |out: &mut dyn Write| {
        mps.write(sense, out)?;
        out.flush().map_err(failed_write)
    };
    match output {
        Some(path) => console.write_file(path, write),
        None => write(&mut console.0.stdout()),
    }
}

fn summary(download: Download) -> String {
    let (design, solution) = (download.result.design(), download.result.solution());
    let effort = solution.map_or_else(String::new, |solution| {
        format!(" {} candidate stopes, {:.2} s.", number(solution.candidates as f64), solution.seconds)
    });
    let offer = "To try them, solve what `stopewise suggest` prints, or misfit.scenario of the JSON result.";
    let misfit = download.misfit().map(|message| format!("\n{message}\n{offer}"));
    let notes: String = download
        .scope()
        .into_iter()
        .chain(download.choices_cost())
        .chain(download.development())
        .chain(download.fit())
        .chain(misfit)
        .map(|line| line + "\n")
        .collect();
    let Some(access) = &design.access else {
        let explanation = solution.and_then(|solution| solution.explanation.as_deref());
        return format!(
            "{}\n{}{effort}\n{notes}",
            explanation.unwrap_or("Nothing is mined."),
            download.verdict()
        );
    };
    format!(
        "Stopes: {}. Levels: {}. Access: {access}.\n{}{effort}\n{notes}\n{}\n{}\n{}\n{}\n{}",
        number(design.stopes.len() as f64),
        design.levels.len(),
        download.verdict(),
        download.objective_table(),
        download.risk_basis(),
        download.risk_table(),
        download.capacity_table(),
        download.level_table(),
    )
}
