//! Candidates in, layout and bound out. `docs/method.md` explains the method.
//!
//! The model falls apart by level once what the levels share has a price. `packing` plans one level of
//! cuboids and `fitting` one with walls, `stack` chooses levels and depth, and together they give a bound that holds
//! at any prices. `master` mixes plans to find better prices, and `joint` finds those of long contacts. `knapsack`
//! tightens the bound where a capacity is lumpy, `incumbent` makes layouts, and `search` branches.

mod branching;
mod capacity;
mod contacts;
mod draft;
mod fitting;
mod fixing;
mod holding;
mod host;
mod incumbent;
mod instance;
mod joint;
mod knapsack;
mod master;
mod mixer;
mod monitor;
mod nesting;
mod node;
mod packer;
mod packing;
mod pins;
mod plan;
mod polish;
mod prices;
mod pricing;
mod relaxation;
mod rounding;
mod search;
mod separation;
mod solution;
mod stack;
mod swaps;
mod tree;
mod weighing;

pub use holding::{hold_best_fillings, hold_searched};
pub use host::{Host, Pending, Unattended};
pub(crate) use master::lp::Lp;
pub(crate) use monitor::{Halt, Monitor};
pub use solution::{ChoicesCost, Misfit, Options, Progress, Solution, Status, Thresholds, Timings};

use crate::blocks::BlockModel;
use crate::candidates::{Candidates, Site};
use crate::error::{Error, Result};
use crate::layout::{
    Design, Layout, cautions, check_choices, unmet_levels, what_is_proven, why_nothing_is_mined,
};
use crate::scenario::Scenario;
use crate::words::number;
use draft::Draft;
use incumbent::CLOSED_GAP;
use instance::Instance;
use search::Search;

/// The least time between two reports of progress.
const REPORT_SECONDS: f64 = 0.15;
/// A report waits this many times as long as the last one took to check, so that reports stay a small cost.
const REPORT_PATIENCE: f64 = 10.0;
/// The share of revenue by which sampled and exact values may differ before the result warns of it.
const MOST_SAMPLING_DIFFERENCE: f64 = 0.01;
/// The share by which the search's value of a layout may differ from the sum of its blocks. Summed-area
/// tables take small differences of large sums.
const RECHECK_NOISE: f64 = 1e-6;
/// The share by which adding the same terms in another order can change a sum.
const ROUNDING: f64 = 1e-10;

/// Finds the best layout, or the best within the options' gap or time, with a bound on the optimum.
pub async fn solve(
    model: &BlockModel,
    scenario: &Scenario,
    options: &Options,
    host: &mut dyn Host,
) -> Result<Solution> {
    options.check()?;
    let mut monitor = Monitor::new(options, host);
    let site = Site::new(model, scenario)?;
    check_choices(&site)?;
    let candidates = Candidates::generate(&site, async || monitor.check().await.is_ok()).await?;
    let instance = Instance::new(&site, &candidates, options.thresholds);
    monitor.timings.candidates = monitor.seconds() - monitor.timings.reading;

    let mut search = Search::new(&instance, options.gap);
    let mut reporter = Reporter { instance: &instance, last: None };
    let ending =
        search.run(&mut monitor, &mut |best, bound, monitor| reporter.report(best, bound, monitor)).await;
    if !search.bound().is_finite() {
        return Err(Error::stopped());
    }

    if !search.best().is_layout() {
        return Err(ending.map_or(Error::stopped(), |()| unmet_levels(&site).into()));
    }
    let (layout, mut design) = recheck(&instance, search.best())?;
    let unreconciled = options.reconciles.then(|| layout.add_reconciliation(&site, &mut design)).flatten();
    let (bound, gap) = bound_and_gap(search.best(), search.bound(), design.objective);
    let status = match ending {
        _ if gap <= CLOSED_GAP => Status::Optimal,
        Err(Halt(status)) => status,
        // Rounding can leave a search of fitted stopes with nothing to split, short of its gap.
        Ok(()) if instance.has_panels && gap > options.gap => Status::Stopped,
        Ok(()) => Status::WithinGap,
    };
    let warnings = site
        .warnings
        .iter()
        .cloned()
        .chain(cautions(&site, &design))
        .chain(sampling_warning(&design))
        .chain(unreconciled)
        .collect();
    Ok(Solution {
        status,
        bound,
        gap,
        explanation: layout
            .stopes
            .is_empty()
            .then(|| why_nothing_is_mined(&site, &candidates, ending.is_ok())),
        design,
        layout,
        scope: what_is_proven(&site),
        candidates: candidates.count(),
        grade_unit: site.valuation.grade_unit,
        break_even_grade: site.break_even_grade(),
        misfit: None,
        choices: None,
        warnings,
        seconds: monitor.seconds(),
        timings: monitor.timings,
    })
}

fn sampling_warning(design: &Design) -> Option<String> {
    let difference = design.sampling?.difference.abs();
    (difference > MOST_SAMPLING_DIFFERENCE).then(|| {
        format!(
            "The search's samples of the rock value this design {}% of its revenue away from its exact solids, so \
             the objective and the bound are that rough. A smaller “Wall step” samples more finely.",
            number(100.0 * difference)
        )
    })
}

/// Checks a draft against the rules, and its value against the blocks.
fn recheck(instance: &Instance, draft: &Draft) -> Result<(Layout, Design)> {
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
fn bound_and_gap(draft: &Draft, bound: f64, objective: f64) -> (f64, f64) {
    let bound = (objective + (bound - draft.value)).max(bound - ROUNDING * bound.abs());
    (bound, (bound - objective) / objective.abs().max(1.0))
}

struct Reporter<'a> {
    instance: &'a Instance<'a>,
    /// When the next report is due, and the value of the last one's draft.
    last: Option<(f64, f64)>,
}

impl Reporter<'_> {
    fn report(&mut self, best: &Draft, bound: f64, monitor: &mut Monitor) {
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
        monitor.host().report(&Progress { seconds, objective: best.value, bound, gap, design });
        let now = monitor.seconds();
        let wait = if self.instance.has_panels { REPORT_PATIENCE * (now - seconds) } else { 0.0 };
        self.last = Some((now + wait.max(REPORT_SECONDS), best.value));
    }
}
