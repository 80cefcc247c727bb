//! Tightens the bound on one panel, a step at a time, each dearer than the last.

use super::across::{Gaps, Pass};
use super::brief::{Brief, Burden};
use super::gates::Gates;
use super::pairs::{Pairs, Screen};
use super::planes::NONE;
use super::tables::{Slots, Tables};
use super::values::{Index, WallValues};
use crate::candidates::{BINS_PER_STEP, FAR, NEAR, Panel, Pose, TILT_STEPS};

/// What would tighten a panel's bound next.
#[derive(Clone, PartialEq)]
pub enum Step {
    /// Let each column choose its own walls, and add them up.
    Columns,
    /// Find the best filling with no greatest width and no screen.
    Across,
    /// Find it again with the greatest width.
    Widths,
    /// Value the stopes of the best filling in every realisation, and hold those that may be mined.
    Hold(Vec<[Pose; 2]>),
    /// Find the best filling that pays and passes the screen. Stopes worth this much are held already.
    Screen {
        held: f64,
    },
    /// Find it although none pays, because the panel must be mined.
    ScreenLosses,
    Done,
}

#[derive(Clone)]
pub struct Fit {
    /// No filling is worth more.
    pub bound: f64,
    pub next: Step,
}

/// Fits the panels of one level at one set of prices.
pub struct Refiner<'a> {
    brief: &'a Brief<'a>,
    slots: &'a Slots<'a>,
    tables: Tables<'a>,
    gates: Option<Gates<'a>>,
    /// For each slot.
    column_bounds: Vec<Option<f64>>,
    pass: Pass,
}

impl<'a> Refiner<'a> {
    pub fn new(brief: &'a Brief<'a>, slots: &'a Slots<'a>) -> Self {
        let (site, detail, mut amounts) = (brief.instance.site, brief.instance.detail, Vec::new());
        let terms = site.fitted_terms(brief.instance.levels[brief.level].floor);
        let tables = Tables::new(
            site,
            slots,
            Box::new(move |cell| {
                amounts.clear();
                detail.record(&site.valuation, site.unit_yields(cell, terms), &mut amounts)
                    - brief.prices.of(&amounts)
            }),
        );
        Self {
            brief,
            slots,
            tables,
            gates: None,
            column_bounds: vec![None; slots.count()],
            pass: Pass::default(),
        }
    }

    pub fn refine(&mut self, number: u32, fit: &mut Fit, burden: &Burden) {
        let (brief, panel) = (self.brief, &self.brief.stock.panels[number as usize]);
        let (bound, next) = match std::mem::replace(&mut fit.next, Step::Done) {
            Step::Columns => (self.by_columns(panel), Step::Across),
            Step::Across => {
                let (worth, stopes) = self.across(panel, burden);
                let fits = |walls: &[Pose; 2]| walls[NEAR].steps_to(walls[FAR])[1] <= brief.lattice.widths[1];
                (worth, if stopes.iter().all(fits) { Step::Hold(stopes) } else { Step::Widths })
            }
            Step::Widths => {
                let values = self.values(panel, burden);
                let (worth, stopes) = self.in_pairs(&values, None, NONE);
                (worth, Step::Hold(stopes))
            }
            Step::Hold(stopes) => {
                let allowed = stopes.iter().filter(|walls| !burden.banned.contains(walls));
                let held: Vec<u32> = allowed
                    .filter_map(|&walls| brief.stock.hold(brief.instance.site, number, walls))
                    .collect();
                let worth = held.iter().map(|&candidate| brief.worth(candidate)).sum();
                debug_assert!(
                    held.len() < stopes.len() || stopes.is_empty() || brief.instance.agree(worth, fit.bound)
                );
                (
                    fit.bound,
                    if held.len() == stopes.len() { Step::Done } else { Step::Screen { held: worth } },
                )
            }
            Step::Screen { .. } => match self.screened(number, burden, 0.0) {
                NONE => (0.0, Step::ScreenLosses),
                worth => (worth, Step::Done),
            },
            Step::ScreenLosses => (self.screened(number, burden, NONE), Step::Done),
            Step::Done => (fit.bound, Step::Done),
        };
        debug_assert!(
            next == Step::Across
                || next == Step::ScreenLosses
                || bound <= fit.bound
                || brief.instance.agree(bound, fit.bound)
        );
        *fit = Fit { bound: fit.bound.min(bound), next };
    }

    /// In offsets, of which a step has `parts`.
    fn gaps(&self, parts: i32) -> Gaps {
        let lattice = self.brief.lattice;
        let [narrowest, pillar, stride] =
            [lattice.widths[0], lattice.pillar, TILT_STEPS].map(|steps| (parts * steps) as usize);
        Gaps { narrowest, pillar, stride }
    }

    /// In each column a filling's walls keep their widths and pillars, whatever their turn.
    fn by_columns(&mut self, panel: &Panel) -> f64 {
        let gaps = self.gaps(BINS_PER_STEP);
        let of_column = |column: (i32, usize)| {
            *self.column_bounds[column.1].get_or_insert_with(|| {
                let table = self.tables.column(panel, column);
                self.pass
                    .run([table.bins(), table.rises, 1], gaps, |side, bin, _| table.from_bin(side, bin))
                    .0
            })
        };
        self.slots.of(panel).map(of_column).sum()
    }

    fn values(&mut self, panel: &Panel, burden: &Burden) -> WallValues {
        let mut values = self.tables.wall_values(panel);
        values.charge(&[&self.brief.forbidden(panel)[..], &burden.tolls].concat(), self.brief.lattice, panel);
        values
    }

    fn across(&mut self, panel: &Panel, burden: &Burden) -> (f64, Vec<[Pose; 2]>) {
        let (values, gaps) = (self.values(panel, burden), self.gaps(1));
        let (worth, last) =
            self.pass.run(values.counts, gaps, |side, offset, turn| values.row(side, offset, turn));
        poses(&values, (worth > values.forbidden).then(|| (worth, self.pass.stopes(last, gaps))))
    }

    fn in_pairs(&self, values: &WallValues, screen: Option<Screen>, least: f64) -> (f64, Vec<[Pose; 2]>) {
        let pairs = Pairs::new(values, self.gaps(1), self.brief.lattice.widths[1] as usize, screen);
        poses(values, pairs.best(least.max(values.forbidden)))
    }

    /// Holds the best filling that passes the screen and is worth more than `least`, and gives its worth.
    fn screened(&mut self, number: u32, burden: &Burden, least: f64) -> f64 {
        let (brief, site) = (self.brief, self.brief.instance.site);
        let (panel, floor) = (&brief.stock.panels[number as usize], brief.instance.levels[brief.level].floor);
        let gates =
            self.gates.get_or_insert_with(|| Gates::new(site, self.slots, brief.zone, floor)).of(panel);
        let values = self.values(panel, burden);
        let screen = |walls: [Index; 2]| {
            gates.admit(&values, walls) && !burden.banned.contains(&walls.map(|wall| values.pose(wall)))
        };
        let (worth, stopes) = self.in_pairs(&values, Some(&screen), least);
        stopes.into_iter().for_each(|walls| _ = brief.stock.hold(site, number, walls));
        worth
    }
}

fn poses(values: &WallValues, filling: Option<(f64, Vec<[Index; 2]>)>) -> (f64, Vec<[Pose; 2]>) {
    let (worth, stopes) = filling.unwrap_or((NONE, Vec::new()));
    (worth, stopes.into_iter().map(|walls| walls.map(|wall| values.pose(wall))).collect())
}
