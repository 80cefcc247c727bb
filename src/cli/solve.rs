//! `stopewise solve`, and `export-mps`, which hands the same problem to another solver.

use super::Console;
use super::arguments::{Case, Outputs, SearchFlags};
use crate::engine::{Prepared, Project, Run, failed_write};
use crate::error::{Error, Result};
use crate::export::{self, Download, Outcome, ReportExtras, Sense};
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
    let paths = outputs.downloads().map(|(_, path)| path).chain(outputs.project.as_deref());
    let (engine, scenario) = console.open_case(case, paths)?;
    let solution = engine.solve(&scenario, search.options(), &mut console.host(search.threads)).await?;
    console.warn(&solution.warnings);
    let result = Outcome::Solved(Box::new(solution));

    // One output that fails must not cost the user the others.
    let mut written = vec![if json {
        console.print_json(&result)
    } else {
        console.print(&summary(Download { scenario: &Scenario::from_value(&scenario)?, result: &result }))
    }];
    for (format, path) in outputs.downloads() {
        let extras = ReportExtras::default();
        written
            .push(console.write_file(path, |out| engine.download(format, &scenario, &result, &extras, out)));
    }
    if let Some(path) = &outputs.project {
        let run = Run { name: String::new(), scenario: scenario.clone(), result };
        let project = Project { scenario, result: Some(run), ..Project::default() };
        written.push(console.write_file(path, |out| engine.save_project(&project, out)));
    }
    Error::unless_empty(
        written.into_iter().filter_map(Result::err).flat_map(|error| error.problems).collect(),
    )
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
    let notes: String =
        download.scope().into_iter().chain(download.fit()).chain(misfit).map(|line| line + "\n").collect();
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
