//! Checks the search's drafts before anyone sees them, and reports them as progress.

use super::draft::Draft;
use super::instance::Instance;
use super::monitor::Monitor;
use super::solution::Progress;
use crate::error::{Error, Result};
use crate::layout::{Design, Layout};

/// The least time between two reports of progress.
const REPORT_SECONDS: f64 = 0.15;
/// A report waits this many times as long as the last one took to check, so that reports stay a small cost.
const REPORT_PATIENCE: f64 = 10.0;
/// The share by which the search's value of a layout may differ from the sum of its blocks. Summed-area
/// tables take small differences of large sums.
const RECHECK_NOISE: f64 = 1e-6;
/// The share by which adding the same terms in another order can change a sum.
const ROUNDING: f64 = 1e-10;

/// Checks a draft against the rules, and its value against the blocks.
pub fn recheck(instance: &Instance, draft: &Draft) -> Result<(Layout, Design)> {
    let layout = draft.layout(instance);
    if let Some(violation) = layout.violations(instance.site).first() {
        return Err(Error::internal(violation));
    }
    let design = layout.appraise(instance.site);
    let noise =
        RECHECK_NOISE * (instance.money_unit + design.objective.abs() + design.parts.stope_value.abs());
    if (design.objective - draft.value).abs() <= noise {
        Ok((layout, design))
    } else {
        Err(Error::internal(format!(
            "the search valued a layout at {}, not {}",
            draft.value, design.objective
        )))
    }
}

/// The search's margin over its draft, carried over to the objective as it was added up afresh. That never
/// lowers the bound by more than rounding.
pub fn bound_and_gap(draft: &Draft, bound: f64, objective: f64) -> (f64, f64) {
    let bound = (objective + (bound - draft.value)).max(bound - ROUNDING * bound.abs());
    (bound, (bound - objective) / objective.abs().max(1.0))
}

pub struct Reporter<'a> {
    instance: &'a Instance<'a>,
    /// When the next report is due, and the value of the last one's draft.
    last: Option<(f64, f64)>,
}

impl<'a> Reporter<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        Self { instance, last: None }
    }

    pub fn report(&mut self, best: &Draft, bound: f64, monitor: &mut Monitor) {
        let seconds = monitor.seconds();
        let is_early = |(due, value): (f64, f64)| seconds < due && (value != 0.0 || best.value == 0.0);
        if !best.is_layout() || self.last.is_some_and(is_early) {
            return;
        }
        let changed = best.value != self.last.map_or(0.0, |(_, value)| value);
        let Ok(checked) = changed.then(|| recheck(self.instance, best)).transpose() else {
            return;
        };
        let (bound, gap) = bound_and_gap(best, bound, best.value);
        let design = checked.map(|(_, design)| design);
        monitor.report(Progress {
            seconds,
            objective: best.value,
            bound,
            gap,
            design,
            stalled_seconds: None,
        });
        let now = monitor.seconds();
        let wait = if self.instance.has_panels { REPORT_PATIENCE * (now - seconds) } else { 0.0 };
        self.last = Some((now + wait.max(REPORT_SECONDS), best.value));
    }
}
