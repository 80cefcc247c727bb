//! Candidates in, layout and bound out. `docs/method.md` explains the method.
//!
//! The model falls apart by level once what the levels share has a price. `packing` plans one level of
//! cuboids and `fitting` one with walls, `stack` chooses levels and depth, and together they give a bound that holds
//! at any prices. `master` mixes plans to find better prices, and `joint` finds those of long contacts. `knapsack`
//! tightens the bound where a capacity is lumpy, `incumbent` makes layouts, and `search` runs the tree that
//! `branching` splits.

mod branching;
mod capacity;
mod contacts;
mod draft;
mod driving;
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
mod reporting;
mod rest;
mod restack;
mod rounding;
mod search;
mod separation;
mod solution;
mod stack;
mod stall;
mod swaps;
mod tree;
mod weighing;

pub use holding::{hold_best_fillings, hold_searched};
pub use host::{Host, Pending, Unattended};
pub(crate) use master::lp::Lp;
pub(crate) use monitor::{Halt, Monitor};
pub use solution::{ChoicesCost, Misfit, Options, Progress, Solution, Stage, Status, Thresholds, Timings};

use crate::blocks::BlockModel;
use crate::candidates::{Candidates, Site};
use crate::error::{Error, Result};
use crate::layout::{Design, cautions, check_choices, unmet_levels, what_is_proven, why_nothing_is_mined};
use crate::scenario::Scenario;
use crate::words::number;
use incumbent::CLOSED_GAP;
use instance::Instance;
use reporting::{Reporter, bound_and_gap, recheck};
use search::Search;

/// The share of revenue by which sampled and exact values may differ before the result warns of it.
const MOST_SAMPLING_DIFFERENCE: f64 = 0.01;

/// Finds the best layout, or the best within the options' gap or time, with a bound on the optimum.
pub async fn solve(
    model: &BlockModel,
    scenario: &Scenario,
    options: &Options,
    host: &mut dyn Host,
) -> Result<Solution> {
    options.check()?;
    let mut monitor = Monitor::new(options, host);
    monitor.report_stage(Stage::Candidates);
    let site = Site::new(model, scenario)?;
    check_choices(&site)?;
    let candidates = Candidates::generate(&site, async || monitor.check().await.is_ok()).await?;
    let instance = Instance::new(&site, &candidates, options.thresholds);
    monitor.timings.candidates = monitor.seconds() - monitor.timings.reading;

    let mut search = Search::new(&instance, options.gap);
    let mut reporter = Reporter::new(&instance);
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
