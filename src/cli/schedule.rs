//! `stopewise schedule`.

use super::Console;
use super::arguments::ScheduleCommand;
use crate::error::Result;
use crate::export::gap;
use crate::schedule::{Schedule, ScheduleOptions};
use crate::solver::{Options, Solution};
use crate::words::number;
use serde::Serialize;

/// What `--json` prints.
#[derive(Serialize)]
struct DesignAndSchedule<'a> {
    #[serde(flatten)]
    schedule: &'a Schedule,
    design: &'a Solution,
}

pub async fn schedule(command: &ScheduleCommand, console: Console<'_>) -> Result<()> {
    let ScheduleCommand { case, time_limit, .. } = command;
    let options = Options { gap: command.gap, time_limit: *time_limit, ..Options::default() };
    options.check()?;
    let (engine, scenario) = console.open(&case.files, Some(&case.scenario))?;
    let mut host = console.host(command.threads);
    let design = engine.solve(&scenario, Options { gap: command.design_gap, ..options }, &mut host).await?;
    let options = ScheduleOptions { gap: command.gap, time_limit: *time_limit };
    let schedule = engine.schedule(&scenario, &design.design, options, &mut host).await?;
    drop(host);
    console.warn(&design.warnings);
    console.warn(&schedule.warnings);
    if command.json {
        return console.print_json(&DesignAndSchedule { schedule: &schedule, design: &design });
    }
    let (npv, life) = (number(schedule.npv.mean), number(schedule.life));
    console.print(&format!("NPV before tax: {npv}. Life: {life} years. Gap: {}.\n", gap(schedule.gap)))
}
