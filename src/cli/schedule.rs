//! `stopewise schedule`.

use super::Console;
use super::arguments::ScheduleCommand;
use super::outputs::Orders;
use crate::engine::Run;
use crate::error::{Problem, Result};
use crate::export::{Download, Outcome, Scheduled};
use crate::scenario::Scenario;
use crate::schedule::{Schedule, ScheduleOptions};
use crate::solver::Options;
use serde::Serialize;

/// What `--json` prints.
#[derive(Serialize)]
struct DesignAndSchedule<'a> {
    #[serde(flatten)]
    schedule: &'a Schedule,
    design: &'a Outcome,
}

pub async fn schedule(command: &ScheduleCommand, console: Console<'_>) -> Result<()> {
    let ScheduleCommand { case, time_limit, .. } = command;
    let options = Options { gap: command.gap, time_limit: *time_limit, ..Options::default() };
    options.check()?;
    let for_design = Options { gap: command.design_gap, ..options };
    for_design.check().map_err(|error| Problem::in_field("design_gap", &error.problems[0].message))?;
    let orders = Orders::new(&command.outputs, &command.downloads(), console)?;
    let (engine, scenario) = orders.open(case)?;
    let mut host = console.host();
    let design = engine.solve(&scenario, for_design, &mut host).await?;
    let options = ScheduleOptions { gap: command.gap, time_limit: *time_limit };
    let schedule = engine.schedule(&scenario, &design.design, options, &mut host).await?;
    drop(host);
    console.warn(&design.warnings);
    console.warn(&schedule.warnings);
    let result = Outcome::Solved(Box::new(design));
    let printed = if command.json {
        console.print_json(&DesignAndSchedule { schedule: &schedule, design: &result })
    } else {
        let download = Download { scenario: &Scenario::from_value(&scenario)?, result: &result };
        console.print(&Scheduled::new(download, &schedule)?.summary())
    };
    orders.write(&engine, Run { name: String::new(), scenario, result, schedule: Some(schedule) }, printed)
}
