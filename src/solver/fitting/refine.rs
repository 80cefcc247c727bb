//! Tightens the bound on one panel, a step at a time, each dearer than the last.

use super::across::{Gaps, Pass};
use super::brief::Brief;
use super::burden::Burden;
use super::gates::{Gate, Gates, shut_by};
use super::pairs::{Pairs, Ties};
use super::planes::NONE;
use super::tables::{Slots, Tables};
use super::values::{Index, WallValues};
use crate::candidates::{BINS_PER_STEP, FAR, Fitted, NEAR, Panel, Pose, RISE_STEPS, TURN_STEPS};
use std::collections::BTreeSet;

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
    /// Look again, under the gates that have barred a stope so far.
    Screen(Screening),
    Done,
}

#[derive(Clone, Default, PartialEq)]
pub struct Screening {
    /// The worth of the best filling that is held, or zero.
    pub held: f64,
    gates: BTreeSet<Gate>,
    depth: Depth,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Depth {
    /// Only bound the fillings.
    #[default]
    Sieve,
    /// Find the best one that pays.
    Gains,
    /// Find it although none pays, because the panel must be mined.
    Losses,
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
    gates: Gates<'a>,
    /// For each slot.
    column_bounds: Vec<Option<f64>>,
    pass: Pass,
}

impl<'a> Refiner<'a> {
    pub fn new(brief: &'a Brief<'a>, slots: &'a Slots<'a>) -> Self {
        let (site, detail, mut amounts) = (brief.instance.site, brief.instance.detail, Vec::new());
        let floor = brief.instance.levels[brief.level].floor;
        let terms = site.fitted_terms(floor);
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
            gates: Gates::new(site, slots, brief.zone, floor),
            column_bounds: vec![None; slots.count()],
            pass: Pass::default(),
        }
    }

    /// Takes a fit's next step, and gives the bound that this step alone found.
    pub fn refine(&mut self, number: u32, fit: &mut Fit, burden: &Burden) -> f64 {
        let (brief, panel) = (self.brief, &self.brief.stock.panels[number as usize]);
        let (bound, next) = match std::mem::replace(&mut fit.next, Step::Done) {
            Step::Columns => (self.by_columns(panel), Step::Across),
            Step::Across => {
                let (worth, stopes) = self.across(panel, burden);
                let fits =
                    |walls: &[Pose; 2]| walls[NEAR].steps_to(walls[FAR])[1] <= self.widest(panel) as i32;
                (worth, if stopes.iter().all(fits) { Step::Hold(stopes) } else { Step::Widths })
            }
            Step::Widths => {
                let (values, ties) = (
                    self.values(panel, burden),
                    Ties { widest: self.widest(panel), gates: &[], banned: &[] },
                );
                let (worth, stopes) = poses(&values, Pairs::new(&values, self.gaps(1), ties).bound());
                (worth, Step::Hold(stopes))
            }
            Step::Hold(stopes) => {
                let mut screening = Screening::default();
                let worth = self.hold(number, &stopes, &mut screening);
                debug_assert!(
                    stopes.is_empty() || worth.is_none_or(|worth| brief.instance.agree(worth, fit.bound))
                );
                (fit.bound, if worth.is_some() { Step::Done } else { Step::Screen(screening) })
            }
            Step::Screen(screening) => self.screen(number, burden, screening),
            Step::Done => (fit.bound, Step::Done),
        };
        *fit = Fit { bound: fit.bound.min(bound), next };
        bound
    }

    /// Holds those of a filling's stopes that may be mined, and notes what bars the others. Gives the filling's
    /// worth if there are no others.
    fn hold(&self, number: u32, stopes: &[[Pose; 2]], screening: &mut Screening) -> Option<f64> {
        let (brief, site, mut worths) = (self.brief, self.brief.instance.site, Vec::new());
        let place = brief.stock.panels[number as usize].place;
        for &walls in stopes {
            match brief.stock.hold(site, number, walls) {
                Some(candidate) => worths.extend(brief.is_free(candidate).then(|| brief.worth(candidate))),
                None => screening
                    .gates
                    .extend(shut_by(site, &site.sample(&Fitted { zone: brief.zone, place, walls }))),
            }
        }
        screening.held = screening.held.max(worths.iter().map(|worth: &f64| worth.max(0.0)).sum());
        (worths.len() == stopes.len()).then(|| worths.into_iter().sum())
    }

    /// A pass under only some of the gates gives a bound. If its filling passes the rest too, it is the best.
    fn screen(&mut self, number: u32, burden: &Burden, mut screening: Screening) -> (f64, Step) {
        let panel = &self.brief.stock.panels[number as usize];
        let (gates, values) = (self.gates.of(panel, &screening.gates), self.values(panel, burden));
        let banned: Vec<_> =
            burden.banned.iter().map(|&stope| self.brief.stock.held(stope).stope.walls).collect();
        let pairs = Pairs::new(
            &values,
            self.gaps(1),
            Ties { widest: self.widest(panel), gates: &gates, banned: &banned },
        );
        let (known_gates, held) = (screening.gates.len(), screening.held);
        let (found, least) = match screening.depth {
            Depth::Sieve => (pairs.bound(), NONE),
            Depth::Gains => (pairs.best(held), held),
            Depth::Losses => (pairs.best(NONE), NONE),
        };
        let (bound, stopes) = poses(&values, found);
        self.hold(number, &stopes, &mut screening);
        screening.depth = match screening.depth {
            depth if screening.gates.len() > known_gates => depth,
            Depth::Sieve if bound > NONE => Depth::Gains,
            Depth::Gains if bound == NONE && held == 0.0 => Depth::Losses,
            _ => return (bound.max(least), Step::Done),
        };
        (bound.max(least), Step::Screen(screening))
    }

    fn widest(&self, panel: &Panel) -> usize {
        self.brief.lattice.shape(panel.place).widest as usize
    }

    /// In offsets, of which a step has `parts`.
    fn gaps(&self, parts: i32) -> Gaps {
        let lattice = self.brief.lattice;
        let [narrowest, pillar, rise, turn] =
            [lattice.narrowest, lattice.pillar, RISE_STEPS, TURN_STEPS].map(|steps| (parts * steps) as usize);
        Gaps { narrowest, pillar, strides: [rise, turn] }
    }

    /// In each column a filling's walls keep their widths and pillars, whatever their turn.
    fn by_columns(&mut self, panel: &Panel) -> f64 {
        let gaps = self.gaps(BINS_PER_STEP);
        let of_column = |column: (i32, usize)| {
            *self.column_bounds[column.1].get_or_insert_with(|| {
                let table = self.tables.column(panel, column);
                self.pass
                    .run([table.bins(), table.rises, 1], gaps, |side, bin, _| table.starting_at(side, bin))
                    .0
            })
        };
        self.slots.of(panel).map(of_column).sum()
    }

    fn values(&mut self, panel: &Panel, burden: &Burden) -> WallValues {
        let mut values = self.tables.wall_values(panel);
        values.charge_crosscuts(
            &self.brief.instance.levels[self.brief.level].route,
            self.brief.lattice,
            panel,
        );
        values.charge(&self.brief.tolls(panel, burden), self.brief.lattice, panel);
        values
    }

    fn across(&mut self, panel: &Panel, burden: &Burden) -> (f64, Vec<[Pose; 2]>) {
        let (values, gaps) = (self.values(panel, burden), self.gaps(1));
        let (worth, last) =
            self.pass.run(values.counts, gaps, |side, offset, turn| values.row(side, offset, turn));
        poses(&values, (worth > values.forbidden).then(|| (worth, self.pass.stopes(last, gaps))))
    }
}

fn poses(values: &WallValues, filling: Option<(f64, Vec<[Index; 2]>)>) -> (f64, Vec<[Pose; 2]>) {
    let (worth, stopes) = filling.unwrap_or((NONE, Vec::new()));
    (worth, stopes.into_iter().map(|walls| walls.map(|wall| values.pose(wall))).collect())
}
