//! The report's section on the schedule.

use super::markup::Html;
use super::schedule_charts as charts;
use crate::export::Scheduled;
use std::io;

pub fn write(scheduled: Scheduled, html: &mut Html) -> io::Result<()> {
    let schedule = scheduled.schedule;
    html.element("h2", "Schedule and cash flow")?;
    html.element("p class=\"verdict\"", &scheduled.verdict())?;
    html.element("p", &schedule.scope)?;
    let headlines = scheduled.headlines();
    html.headlines(headlines.iter().map(|(name, figure)| (name.as_str(), figure.clone())))?;
    [&schedule.basis].into_iter().chain(&schedule.why_no_irr).try_for_each(|text| html.element("p", text))?;

    charts::production(scheduled, html.0)?;
    charts::grade(scheduled, html.0)?;
    charts::cash(scheduled, html.0)?;
    charts::levels(scheduled, html.0)?;
    html.table_in("unbroken", &scheduled.totals_table())?;
    html.table_in("unbroken", &scheduled.reconciliation_table())?;
    html.element("h3", &scheduled.period_caption())?;
    html.table(&scheduled.period_table())
}
