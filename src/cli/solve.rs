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
    let orders = Orders::new(outputs, &[], console)?;
    let (engine, scenario) = orders.open(case)?;
    let solution = engine.solve(&scenario, search.options(), &mut console.host()).await?;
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
    let mps = export::Mps::new(&model, &scenario, &search.options(), &mut console.host()).await?;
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
    let lines = |texts: Vec<String>| texts.into_iter().map(|line| line + "\n").collect::<String>();
    let verdict = format!("{}{effort}", download.verdict());
    let proof = lines(download.scope().into_iter().chain(download.choices_cost()).collect());
    if design.access.is_none() {
        let explanation = solution.and_then(|solution| solution.explanation.as_deref());
        let why = explanation.unwrap_or("Nothing is mined.");
        return format!("{why}\n{verdict}\n{proof}{}", lines(Vec::from_iter(misfit)));
    }
    let notes = [verdict].into_iter().chain(download.development()).chain(download.fit()).chain(misfit);
    let mut parts =
        vec![download.lead_text(None) + &lines(notes.collect()), download.risk_table().to_string()];
    parts.extend((design.metals.len() > 1).then(|| download.metal_table().to_string()));
    if download.has_categories() {
        let table = download.inventory_table(0..download.metal_words().len());
        parts.push(format!("The inventory, which is not a reserve.\n{table}"));
    }
    parts.extend(
        download.capacity_table().map(|table| format!("Capacities. {}\n{table}", download.capacity_note())),
    );
    parts.push(download.level_table().to_string());
    parts.push(format!("The proof. {}\n{}{proof}", download.objective_note(), download.objective_table()));
    parts.join("\n")
}
