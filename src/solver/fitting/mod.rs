//! The best plan for one level of a zone with walls, and a bound on it. `docs/walls.md` explains the method.
//!
//! Every panel has a bound, which starts as its ceiling. The level is planned on those bounds, and only the panels
//! that the plan picks are refined, until it picks none that could be. The stopes so found are *held*, and between
//! fittings the level is planned on those alone.

mod across;
mod along;
mod brief;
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
use along::{PanelRun, best_run};
use brief::Burden;
use held::best_held;
use refine::{Fit, Refiner, Step};
use tables::Slots;

#[derive(Clone)]
struct PanelFits {
    plain: Fit,
    /// Under the last burden that it was fitted with.
    burdened: Option<(Burden, Fit)>,
}

/// What is known of a level's panels at the prices at which it was last fitted.
pub struct Fitter {
    /// Of each of a candidate's amounts. Empty before the first fitting.
    prices: Vec<f64>,
    panels: Vec<PanelFits>,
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
        let fits = |ceiling| PanelFits { plain: Fit { bound: ceiling, next: Step::Columns }, burdened: None };
        Self {
            prices: Vec::new(),
            panels: brief.stock.panels.iter().map(|panel| fits(panel.ceiling)).collect(),
        }
    }

    /// The best plan of held stopes, and what is known without fitting anything.
    pub fn price(&self, brief: &Brief, care: Care) -> Priced {
        let (plan, value) = best_held(brief);
        let (run, is_settled) = if self.prices == amount_prices(brief) {
            let burdens = burdens(brief);
            let run = self.plan_on_bounds(brief, &burdens);
            let is_settled = self.unsettled(brief, &run, &burdens, care).is_empty();
            (run, is_settled)
        } else {
            let bounds =
                (0..).zip(self.carried_over(brief)).map(|(panel, bound)| with_required(brief, panel, bound));
            let run = best_run(brief, &bounds.collect::<Vec<_>>());
            let is_settled = run.panels.is_empty();
            (run, is_settled)
        };
        Priced { plan, value, held: value, bound: run.worth.max(value), is_settled }
    }

    /// Refines the panels that the level's bound rests on, until it is settled.
    pub async fn fit(
        &mut self,
        brief: &Brief<'_>,
        care: Care,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        if self.prices != amount_prices(brief) {
            let afresh = |bound| PanelFits { plain: Fit { bound, next: Step::Columns }, burdened: None };
            self.panels = self.carried_over(brief).map(afresh).collect();
            self.prices = amount_prices(brief).to_vec();
        }
        let (slots, burdens) = (Slots::new(brief.lattice, &brief.stock.panels), burdens(brief));
        let mut refiner = Refiner::new(brief, &slots);
        loop {
            let unsettled = self.unsettled(brief, &self.plan_on_bounds(brief, &burdens), &burdens, care);
            if unsettled.is_empty() {
                return Ok(());
            }
            for panel in unsettled {
                let burden = &burdens[panel as usize];
                let fit = self.panels[panel as usize].make_room_for(burden);
                refiner.refine(panel, fit, burden);
                if care.holds_all && fit.bound > 0.0 && matches!(fit.next, Step::Hold(_)) {
                    refiner.refine(panel, fit, burden);
                }
                monitor.check().await?;
            }
        }
    }

    /// Holds the best filling of every panel in which one pays.
    pub fn fill(brief: &Brief) {
        let (slots, burden) = (Slots::new(brief.lattice, &brief.stock.panels), Burden::default());
        let mut refiner = Refiner::new(brief, &slots);
        for (panel, PanelFits { plain: mut fit, .. }) in (0..).zip(Self::new(brief).panels) {
            while fit.bound > 0.0 && fit.next != Step::Done {
                refiner.refine(panel, &mut fit, &burden);
            }
        }
    }

    /// Each panel's bound at the brief's prices. Its worth is convex in the prices, and never above its ceiling. If
    /// no price has fallen by more than a share `t`, the new ones are `1 - t` of the old and `t` of others in range.
    fn carried_over(&self, brief: &Brief) -> impl Iterator<Item = f64> {
        let falls = self.prices.iter().zip(amount_prices(brief)).filter(|(old, _)| **old != 0.0);
        let share = falls.map(|(old, new)| 1.0 - new / old).fold(0.0, f64::max).min(1.0);
        self.panels.iter().zip(&brief.stock.panels).map(move |(fits, panel)| match fits.plain.bound {
            planes::NONE => planes::NONE,
            bound => bound + share * (panel.ceiling - bound),
        })
    }

    fn plan_on_bounds(&self, brief: &Brief, burdens: &[Burden]) -> PanelRun {
        let bounds = (0..)
            .zip(&self.panels)
            .zip(burdens)
            .map(|((panel, fits), burden)| with_required(brief, panel, fits.bound_under(burden)));
        best_run(brief, &bounds.collect::<Vec<_>>())
    }

    /// The panels of a run whose bounds are worth refining, in order along strike.
    fn unsettled(&self, brief: &Brief, run: &PanelRun, burdens: &[Burden], care: Care) -> Vec<u32> {
        let is_settled = |panel: u32| {
            self.panels[panel as usize].under(&burdens[panel as usize]).is_some_and(|fit| match fit.next {
                _ if fit.bound <= 0.0 && brief.required(panel).next().is_some() => true,
                Step::Done => true,
                Step::Screen(ref screening) => {
                    fit.bound - screening.held < care.slack && !brief.rules.used.contains(&panel)
                }
                _ => false,
            })
        };
        let mut panels: Vec<u32> = run.panels.iter().copied().filter(|&panel| !is_settled(panel)).collect();
        panels.sort_unstable();
        panels
    }
}

impl PanelFits {
    fn under(&self, burden: &Burden) -> Option<&Fit> {
        let burdened = self.burdened.as_ref().filter(|(known, _)| known == burden).map(|(_, fit)| fit);
        if *burden == Burden::default() { Some(&self.plain) } else { burdened }
    }

    /// A burden can only lower a panel's worth.
    fn bound_under(&self, burden: &Burden) -> f64 {
        let carried = |(known, fit): &(Burden, Fit)| {
            Some(burden.relief_from(known))
                .filter(|relief| relief.is_finite())
                .map(|relief| fit.bound + relief)
        };
        let bound =
            self.under(burden).map(|fit| fit.bound).or_else(|| self.burdened.as_ref().and_then(carried));
        bound.map_or(self.plain.bound, |bound| bound.min(self.plain.bound))
    }

    /// The fit to refine next. The columns' bound knows no burden, so it is the plain fit's.
    fn make_room_for(&mut self, burden: &Burden) -> &mut Fit {
        if *burden == Burden::default() || self.plain.next == Step::Columns {
            return &mut self.plain;
        }
        let afresh = Fit { bound: self.bound_under(burden), next: Step::Across };
        self.burdened.take_if(|(known, _)| known != burden);
        &mut self.burdened.get_or_insert_with(|| (burden.clone(), afresh)).1
    }
}

fn amount_prices<'a>(brief: &Brief<'a>) -> &'a [f64] {
    &brief.prices.totals[..brief.instance.detail.channels()]
}

fn burdens(brief: &Brief) -> Vec<Burden> {
    (0..brief.stock.panels.len() as u32).map(|panel| brief.burden(panel)).collect()
}

/// A panel's bound, given one on the stopes that could join those that it must have.
fn with_required(brief: &Brief, panel: u32, bound: f64) -> f64 {
    let required = brief.required(panel).map(|candidate| brief.worth(candidate)).reduce(|a, b| a + b);
    required.map_or(bound, |worth| worth + bound.max(0.0))
}
