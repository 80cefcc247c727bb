//! A level's best panels, by one pass along strike. Panels only have to stand a rib pillar apart.

use super::brief::Brief;
use super::planes::NONE;
use crate::candidates::{ALONG, TOUCH, hull, length};
use crate::order::larger;

/// Panels of one level, and their worth after its development.
pub struct PanelRun {
    pub worth: f64,
    pub panels: Vec<u32>,
}

/// The best that the level's rules allow, given the worth of each panel's best filling. It is empty and worth
/// nothing if none pays and the level need not open.
pub fn best_run(brief: &Brief, worths: &[f64]) -> PanelRun {
    let (instance, panels, used) = (brief.instance, &brief.stock.panels, &brief.rules.used);
    let rate = brief.prices.per_drift_metre(instance);
    let collar = instance.site.development[brief.access].collar[ALONG];
    let paid = used.iter().map(|&panel| panels[panel as usize].along).fold([collar; 2], hull);
    let paid_bends = paid.map(|end| instance.levels[brief.level].route.of_bends_before(end));
    let settled = used.iter().map(|&panel| worths[panel as usize]).sum::<f64>()
        - rate * length(paid)
        - length(paid_bends)
        - instance.accesses[brief.access].opening[brief.level];
    let is_free = |number: usize| {
        !brief.rules.skipped.contains(&(number as u32))
            && used.iter().all(|&other| !brief.stock.crowd(number as u32, other))
    };

    // For each panel, the best run that ends with it, less the drift back to its first, and the panel before it.
    let mut runs: Vec<(f64, Option<usize>)> = vec![(NONE, None); panels.len()];
    let mut ended = brief.stock.by_end.iter().map(|&number| number as usize).peekable();
    let (mut behind, mut best) = ((NONE, None), (if used.is_empty() { NONE } else { 0.0 }, None));
    for (number, panel) in
        panels.iter().enumerate().filter(|&(number, _)| worths[number] > NONE && is_free(number))
    {
        let is_clear = |&other: &usize| panels[other].along[1] + brief.stock.rib <= panel.along[0] + TOUCH;
        while let Some(other) = ended.next_if(is_clear) {
            behind = if runs[other].0 > behind.0 { (runs[other].0, Some(other)) } else { behind };
        }
        let alone =
            -rate * larger(paid[0] - panel.along[0], 0.0) - larger(paid_bends[0] - panel.bends[0], 0.0);
        let (before, previous) = if behind.0 > alone { behind } else { (alone, None) };
        runs[number] = (before + worths[number], previous);
        let whole = runs[number].0
            - rate * larger(panel.along[1] - paid[1], 0.0)
            - larger(panel.bends[1] - paid_bends[1], 0.0);
        best = if whole > best.0 { (whole, Some(number)) } else { best };
    }
    let worth = settled + best.0;
    if worth <= 0.0 && !brief.rules.open || worth == NONE {
        return PanelRun { worth: if brief.rules.open { NONE } else { 0.0 }, panels: Vec::new() };
    }
    let chosen = std::iter::successors(best.1, |&number| runs[number].1).map(|number| number as u32);
    PanelRun { worth, panels: chosen.chain(used.iter().copied()).collect() }
}
