//! How much of each row the drift reaches, in the linear programme that prices a level's cells.
//!
//! A row's cells can be covered only as far as it is reached, and it is reached no more than the rows nearer the access.
//! Cells beyond the drift's end then take prices for free, up to what the drift would cost, which tightens the rest.

use super::Drift;
use super::iterate::{Iterate, Pace, Pools};
use crate::candidates::{ACROSS, ALONG, Rect};

/// What moves a level that may be partly open.
#[derive(Clone, Copy)]
pub struct Opening {
    /// What opening it gains before any row is reached.
    pub gain: f64,
    /// It moves as slowly as this many cells.
    pub mass: f64,
}

struct Row {
    reach: Iterate,
    /// What reaching it adds to the drift, and to the drift's cost.
    blocks: f64,
    cost: f64,
}

pub struct Reach {
    rows: Vec<Row>,
    /// How far the level is open, which no row's reach exceeds.
    pub open: Iterate,
    width: f64,
    /// The first row that is not before the access.
    pivot: usize,
    /// The rows before the access and after it, each from the access outward.
    sides: [Pools; 2],
}

impl Reach {
    pub fn new(window: Rect, drift: &Drift, reached: &[f64], open: f64) -> Self {
        let rows = || window.low[ALONG]..window.high[ALONG];
        let plain = Drift { cost_per_block: 1.0, bends: Vec::new(), ..*drift };
        let added = |drift: &Drift, row: u32| {
            drift.back_to(row) - drift.back_to(row + 1) + drift.on_to(row + 1) - drift.on_to(row)
        };
        let row = |(row, &reach): (u32, &f64)| Row {
            reach: Iterate::at(reach),
            blocks: added(&plain, row),
            cost: added(drift, row),
        };
        Self {
            rows: rows().zip(reached).map(row).collect(),
            open: Iterate::at(open),
            width: window.extent(ACROSS).into(),
            pivot: rows().take_while(|&row| f64::from(row) < drift.paid[0]).count(),
            sides: Default::default(),
        }
    }

    pub fn of_rows(&self) -> impl Iterator<Item = &Iterate> {
        self.rows.iter().map(|row| &row.reach)
    }

    /// The blocks of drift that the prices answer to.
    pub fn blocks(&self) -> f64 {
        self.rows.iter().map(|row| row.blocks * row.reach.reflected).sum()
    }

    pub fn cost(&self) -> f64 {
        self.rows.iter().map(|row| row.cost * row.reach.latest).sum()
    }

    /// A row is reached farther if its cells' `prices` come to more than it costs, with a `surcharge` on each block.
    /// Without an `opening`, the level is open in full.
    pub fn step(&mut self, prices: &[f64], surcharge: f64, opening: Option<Opening>, pace: Pace) {
        let moved = |(row, prices): (&Row, &f64)| {
            row.reach.now + (prices - row.cost - surcharge * row.blocks) / (pace.balance * self.width)
        };
        let [back, on] = &mut self.sides;
        back.never_rising(self.rows[..self.pivot].iter().zip(&prices[..self.pivot]).rev().map(moved));
        on.never_rising(self.rows.iter().zip(prices).skip(self.pivot).map(moved));
        let open = opening.map_or(1.0, |Opening { gain, mass }| {
            Pools::above(self.open.now + gain / (pace.balance * mass), mass / self.width, [back, on])
                .clamp(0.0, 1.0)
        });
        self.open.move_to(open, pace);
        let (before, after) = self.rows.split_at_mut(self.pivot);
        let rows = before.iter_mut().rev().zip(back.values()).chain(after.iter_mut().zip(on.values()));
        rows.for_each(|(row, reach)| row.reach.move_to(reach.clamp(0.0, open), pace));
    }
}
