//! The best plan for one level of a zone with walls, and a bound on it. `docs/walls.md` explains the method.
//!
//! Every panel has a bound, which starts as its ceiling. The level is planned on those bounds, and only the panels
//! that the plan picks are refined, until it picks none that could be. The stopes so found are *held*, and between
//! fittings the level is planned on those alone.

mod across;
mod along;
mod brief;
mod burden;
mod gates;
mod held;
mod pairs;
mod planes;
mod refine;
mod sieve;
mod tables;
mod values;

pub use brief::Brief;

use super::monitor::{Halt, Monitor};
use super::plan::Priced;
use crate::candidates::Panel;
use along::{PanelRun, best_run};
use burden::Burden;
use held::best_held;
use planes::NONE;
use refine::{Fit, Refiner, Step};
use tables::Slots;

/// What is known of one panel.
struct PanelFit {
    /// No filling is worth more, under any burden.
    plain: f64,
    burden: Burden,
    /// Under that burden.
    fit: Fit,
}

/// What is known of a level's panels, under the prices and the burden with which it was last fitted.
pub struct Fitter {
    /// Of each of a candidate's amounts. Empty before the first fitting.
    prices: Vec<f64>,
    burden: Burden,
    panels: Vec<PanelFit>,
}

/// How much is asked of a fitting.
#[derive(Clone, Copy)]
pub struct Care {
    /// The loss screen may leave a panel's bound this far above its held stopes.
    pub slack: f64,
    /// Whether to hold the stopes of every panel that is fitted, and not only of those that are picked.
    pub holds_all: bool,
}

impl Fitter {
    pub fn new(brief: &Brief) -> Self {
        let unfitted = |panel: &Panel| PanelFit {
            plain: panel.ceiling,
            burden: Burden::default(),
            fit: Fit { bound: panel.ceiling, next: Step::Columns },
        };
        Self {
            prices: Vec::new(),
            burden: Burden::default(),
            panels: brief.stock.panels.iter().map(unfitted).collect(),
        }
    }

    /// The best plan of held stopes, and what is known without fitting anything.
    pub fn price(&self, brief: &Brief, care: Care) -> Priced {
        let (plan, value) = best_held(brief);
        let (bound, is_settled) = if self.prices == brief.amount_prices() && self.burden == brief.burden {
            let run = self.plan_on(brief, |known, _| known.fit.bound);
            (run.worth, self.unsettled(brief, &run, care).is_empty())
        } else {
            let share = self.fall_in_prices(brief);
            let plain = self.plan_on(brief, |known, panel| carried(known.plain, share, panel));
            let burdened =
                brief.burden.relief_from(&self.burden).filter(|_| !self.burden.is_empty()).map(|relief| {
                    relief + self.plan_on(brief, |known, panel| carried(known.fit.bound, share, panel)).worth
                });
            (burdened.map_or(plain.worth, |bound| bound.min(plain.worth)), plain.panels.is_empty())
        };
        Priced { plan, value, held: value, bound: bound.max(value), is_settled }
    }

    /// Refines the panels that the level's bound rests on, until it is settled.
    pub async fn fit(
        &mut self,
        brief: &Brief<'_>,
        care: Care,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        self.carry_over(brief);
        let slots = Slots::new(brief.lattice, &brief.stock.panels);
        let mut refiner = Refiner::new(brief, &slots);
        loop {
            let unsettled = self.unsettled(brief, &self.plan_on(brief, |known, _| known.fit.bound), care);
            if unsettled.is_empty() {
                return Ok(());
            }
            for panel in unsettled {
                let known = &mut self.panels[panel as usize];
                known.refine(&mut refiner, panel);
                if care.holds_all && known.fit.bound > 0.0 && matches!(known.fit.next, Step::Hold(_)) {
                    known.refine(&mut refiner, panel);
                }
                monitor.check().await?;
            }
        }
    }

    /// Holds the best filling of every panel in which one pays.
    pub fn fill(brief: &Brief) {
        let slots = Slots::new(brief.lattice, &brief.stock.panels);
        let mut refiner = Refiner::new(brief, &slots);
        for (panel, mut known) in (0..).zip(Self::new(brief).panels) {
            while known.fit.bound > 0.0 && known.fit.next != Step::Done {
                known.refine(&mut refiner, panel);
            }
        }
    }

    /// The greatest share by which a price has fallen since the last fitting.
    fn fall_in_prices(&self, brief: &Brief) -> f64 {
        let charged = self.prices.iter().zip(brief.amount_prices()).filter(|(old, _)| **old != 0.0);
        charged.map(|(old, new)| 1.0 - new / old).fold(0.0, f64::max).min(1.0)
    }

    /// Keeps what still holds under the brief's prices and burden.
    fn carry_over(&mut self, brief: &Brief) {
        let (share, is_repriced) = (self.fall_in_prices(brief), self.prices != brief.amount_prices());
        for ((number, known), panel) in (0..).zip(&mut self.panels).zip(&brief.stock.panels) {
            let burden = brief.burden_on(number);
            if is_repriced || burden != known.burden {
                let plain = carried(known.plain, share, panel);
                let eased = burden
                    .relief_from(&known.burden)
                    .map(|relief| relief + carried(known.fit.bound, share, panel));
                let next =
                    if is_repriced || known.fit.next == Step::Columns { Step::Columns } else { Step::Across };
                *known = PanelFit {
                    plain,
                    burden,
                    fit: Fit { bound: eased.map_or(plain, |bound| bound.min(plain)), next },
                };
            }
        }
        (self.prices, self.burden) = (brief.amount_prices().to_vec(), brief.burden.clone());
    }

    fn plan_on(&self, brief: &Brief, bound: impl Fn(&PanelFit, &Panel) -> f64) -> PanelRun {
        let panels = (0..).zip(self.panels.iter().zip(&brief.stock.panels));
        let bounds = panels.map(|(number, (known, panel))| with_required(brief, number, bound(known, panel)));
        best_run(brief, &bounds.collect::<Vec<_>>())
    }

    /// The panels of a run whose bounds are worth refining, in order along strike.
    fn unsettled(&self, brief: &Brief, run: &PanelRun, care: Care) -> Vec<u32> {
        let is_settled = |panel: u32| {
            let fit = &self.panels[panel as usize].fit;
            match &fit.next {
                _ if fit.bound <= 0.0 && brief.required(panel).next().is_some() => true,
                Step::Done => true,
                Step::Screen(screening) => {
                    fit.bound - screening.held < care.slack && !brief.rules.used.contains(&panel)
                }
                _ => false,
            }
        };
        let mut panels: Vec<u32> = run.panels.iter().copied().filter(|&panel| !is_settled(panel)).collect();
        panels.sort_unstable();
        panels
    }
}

impl PanelFit {
    fn refine(&mut self, refiner: &mut Refiner, panel: u32) {
        let ignores_burden = self.burden.is_empty() || self.fit.next == Step::Columns;
        let found = refiner.refine(panel, &mut self.fit, &self.burden);
        if ignores_burden {
            self.plain = self.plain.min(found);
        }
    }
}

/// A panel's bound after no price has fallen by more than `share`. Its worth is convex in the prices and never above
/// its ceiling, and the new prices are `1 - share` of the old and `share` of others in range.
fn carried(bound: f64, share: f64, panel: &Panel) -> f64 {
    if bound == NONE { NONE } else { bound + share * (panel.ceiling - bound) }
}

/// A panel's bound, given one on the stopes that could join those that it must have.
fn with_required(brief: &Brief, panel: u32, bound: f64) -> f64 {
    let required = brief.required(panel).map(|candidate| brief.worth(candidate)).reduce(|a, b| a + b);
    required.map_or(bound, |worth| worth + bound.max(0.0))
}
