//! The report's section on the schedule.

use super::markup::Html;
use super::schedule_charts as charts;
use crate::export::Scheduled;
use std::io;

/// With costs above this, a year's money still has three figures in millions.
const IN_MILLIONS: f64 = 2e7;

pub fn write(scheduled: Scheduled, html: &mut Html) -> io::Result<()> {
    let schedule = scheduled.schedule;
    html.element("h2", "Schedule and cash flow")?;
    html.element("p class=\"verdict\"", &scheduled.verdict())?;
    html.element("p", &schedule.scope)?;
    let headlines = scheduled.headlines();
    html.headlines(headlines.iter().map(|(name, figure)| (name.as_str(), figure.clone())))?;
    [&schedule.basis].into_iter().chain(&schedule.why_no_irr).try_for_each(|text| html.element("p", text))?;

    let (unit, unit_name) =
        if schedule.totals.costs.mean > IN_MILLIONS { (1e6, "millions") } else { (1e3, "thousands") };
    charts::production(scheduled, html.0)?;
    charts::grade(scheduled, html.0)?;
    charts::cash(scheduled, unit, unit_name, html.0)?;
    charts::levels(scheduled, html.0)?;
    html.table(&scheduled.totals_table())?;
    html.table(&scheduled.reconciliation_table())?;
    let figures = if scheduled.measures_risk() { "Mean production" } else { "Production" };
    html.element(
        "h3",
        &format!("{figures} and cash, with money in {unit_name}. Time 0 has the initial capital"),
    )?;
    html.table(&scheduled.period_table(unit))
}
