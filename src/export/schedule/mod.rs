//! A schedule's files and tables.

mod cash_flow;
mod measures;
mod periods;
mod summary;
mod tables;
mod workbook;

use super::Download;
use crate::error::{Problem, Result};
use crate::schedule::Schedule;

/// A schedule's record of its design's profit may differ from it by this share, from rounding alone.
const ROUNDING: f64 = 1e-6;

/// A result with its schedule.
#[derive(Clone, Copy)]
pub struct Scheduled<'a> {
    pub download: Download<'a>,
    pub schedule: &'a Schedule,
}

impl<'a> Scheduled<'a> {
    /// Refuses the schedule of another design, whose figures would pass for this one's.
    pub fn new(download: Download<'a>, schedule: &'a Schedule) -> Result<Self> {
        let design = download.result.design();
        let same_stopes =
            design.stopes.iter().map(|stope| stope.id).eq(schedule.stope_periods.iter().map(|own| own.stope));
        let profit = design.risk.profit.mean;
        let misfit = (schedule.reconciliation.design_profit - profit).abs();
        if !same_stopes || misfit > ROUNDING * profit.abs().max(1.0) {
            return Err(Problem::in_field("schedule", "belongs to another design; schedule this one").into());
        }
        Ok(Self { download, schedule })
    }

    /// For a file that holds nothing but periods.
    pub fn needed(scheduled: Option<Self>) -> Result<Self> {
        let message = match scheduled {
            Some(scheduled) if !scheduled.schedule.periods.is_empty() => return Ok(scheduled),
            Some(_) => "has no periods to write, because the design mines nothing",
            None => "is needed for this file; schedule the design first",
        };
        Err(Problem::in_field("schedule", message).into())
    }

    pub fn measures_risk(self) -> bool {
        self.schedule.realisations > 1
    }
}
