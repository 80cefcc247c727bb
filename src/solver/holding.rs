//! Ways to make levels of panels hold stopes, for those who need stopes and no layout.

use super::fitting::{Brief, Fitter};
use super::host::Host;
use super::instance::Instance;
use super::monitor::Monitor;
use super::node::Rules;
use super::prices::Prices;
use super::reporting::Reporter;
use super::search::Search;
use super::solution::{Options, Thresholds};
use crate::candidates::{Candidates, Detail, Site};
use crate::error::{Error, Result};

/// Holds every panel's best filling, with a tonne mined and a tonne of ore charged at `rates`. After each level it
/// asks `carry_on`, and gives [`Error::stopped`] if the answer is no.
pub async fn hold_best_fillings(
    site: &Site<'_>,
    candidates: &Candidates,
    rates: [f64; 2],
    mut carry_on: impl AsyncFnMut() -> bool,
) -> Result<()> {
    let instance = Instance::new(site, candidates, Thresholds::default());
    let (rules, mut prices, ore) =
        (Rules::new(&instance, 0, &[]), Prices::free(&instance), instance.detail.ore_channels());
    prices.totals[Detail::TONNES] = rates[0] + if ore.is_empty() { rates[1] } else { 0.0 };
    prices.totals[ore.clone()].fill(rates[1] / ore.len() as f64);
    for (level, stock) in
        candidates.levels.iter().enumerate().filter_map(|(index, level)| Some((index, level.panels()?)))
    {
        Fitter::fill(&Brief::new(&instance, level, stock, &rules, &prices));
        if !carry_on().await {
            return Err(Error::stopped());
        }
    }
    Ok(())
}

/// Holds the stopes that a search finds, which include those of its best layout.
pub async fn hold_searched(
    site: &Site<'_>,
    candidates: &Candidates,
    options: &Options,
    host: &mut dyn Host,
) -> Result<()> {
    options.check()?;
    let instance = Instance::new(site, candidates, options.thresholds);
    let mut search = Search::new(&instance, options.gap);
    let (mut monitor, mut reporter) = (Monitor::new(options, host), Reporter::new(&instance));
    // A search that ends early has still held what it found.
    _ = search.run(&mut monitor, &mut |best, bound, monitor| reporter.report(best, bound, monitor)).await;
    if search.bound().is_finite() { Ok(()) } else { Err(Error::stopped()) }
}
