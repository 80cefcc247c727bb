//! The sill pillars and the access's depth, as rows of the joint programme.
//!
//! Each level's floor has a row: the levels of its zone that take that floor are open, in all, no more than the access
//! is dug that deep.

use crate::order::larger;
use crate::solver::instance::Instance;
use crate::solver::node::Rules;
use crate::solver::packing::{Iterate, Pace, Pools};
use crate::solver::stack::Network;
use std::ops::Range;

#[derive(Clone)]
pub struct Storeys {
    /// For each level: the rows that it is in, its own row's price, and how much of that row is used.
    rows: Vec<Range<usize>>,
    prices: Vec<Iterate>,
    uses: Vec<f64>,
    steps: Vec<f64>,
    /// For each floor from the bottom up: how far the access is dug to it, and what that adds to its cost.
    dug: Vec<Iterate>,
    costs: Vec<f64>,
    /// How many cells a level's opening weighs, and a row.
    pub mass: f64,
    row_mass: f64,
}

impl Storeys {
    /// The prices start as the level recursion's own, for levels of this `worth`.
    pub fn new(instance: &Instance, rules: &Rules, worth: &[f64], mass: f64) -> Self {
        let (count, network) = (instance.levels.len(), Network::new(instance, rules));
        let rows_of = |level: usize| {
            level..(level + 1..count).find(|&other| !instance.exclusive(level, other)).unwrap_or(count)
        };
        let rows: Vec<Range<usize>> = (0..count).map(rows_of).collect();
        let (upward, mut prices) = (network.upward(worth), vec![Iterate::default(); count]);
        for (stop, best) in network.stops.iter().zip(&upward) {
            prices[stop.level] = Iterate::at(larger(0.0, best - stop.next.map_or(0.0, |next| upward[next])));
        }
        let row_mass = mass / rows.iter().map(Range::len).max().unwrap_or(1) as f64;
        let [uses, steps, costs] = [(); 3].map(|()| vec![0.0; count]);
        Self { rows, prices, uses, steps, dug: vec![Iterate::at(1.0); count], costs, mass, row_mass }
    }

    pub fn begin_run(&mut self, instance: &Instance, rules: &Rules, balance: f64) {
        self.prices.iter_mut().chain(&mut self.dug).for_each(|each| *each = Iterate::at(each.latest));
        rules.usable().for_each(|level| self.add(level, 1.0));
        for (step, uses) in self.steps.iter_mut().zip(&mut self.uses) {
            *step = balance * self.row_mass / (1.0 + std::mem::take(uses));
        }
        self.costs.fill(f64::NAN);
        for (storey, sinking) in instance.storeys.iter().zip(&instance.accesses[rules.access].sinking) {
            self.costs[storey.start] = larger(*sinking, rules.sunk);
        }
        let mut above = 0.0;
        for cost in self.costs.iter_mut().rev() {
            // Floors that several levels share have one number, and the numbers between stand for nothing.
            let here = if cost.is_nan() { above } else { *cost };
            (*cost, above) = (here - above, here);
        }
    }

    /// What a level pays for its rows.
    pub fn hurdle(&self, level: usize) -> f64 {
        self.prices[self.rows[level].clone()].iter().map(|price| price.now).sum()
    }

    pub fn add(&mut self, level: usize, open: f64) {
        self.uses[self.rows[level].clone()].iter_mut().for_each(|uses| *uses += open);
    }

    /// Moves the depth, and then the prices, once each level has been added.
    pub fn step(&mut self, instance: &Instance, pace: Pace) {
        let mut gains: Vec<f64> = self.costs.iter().map(|cost| -cost).collect();
        instance
            .storeys
            .iter()
            .zip(&self.prices)
            .for_each(|(storey, price)| gains[storey.start] += price.now);
        let (mut depths, mass) = (Pools::default(), self.row_mass * instance.zones.len() as f64);
        depths.never_rising(
            self.dug.iter().zip(gains).rev().map(|(dug, gain)| dug.now + gain / (pace.balance * mass)),
        );
        self.dug
            .iter_mut()
            .rev()
            .zip(depths.values())
            .for_each(|(dug, share)| dug.move_to(share.clamp(0.0, 1.0), pace));
        for (row, price) in self.prices.iter_mut().enumerate() {
            let excess =
                std::mem::take(&mut self.uses[row]) - self.dug[instance.storeys[row].start].reflected;
            price.move_to(larger(0.0, price.now + self.steps[row] * excess), pace);
        }
    }

    pub fn cost(&self) -> f64 {
        self.dug.iter().zip(&self.costs).map(|(dug, cost)| dug.latest * cost).sum()
    }

    /// The weight that ends at each of a network's bottoms, named by its level.
    pub fn bottoms(&self, instance: &Instance, network: &Network) -> Vec<(usize, f64)> {
        let mut deeper = 0.0;
        let weight = |level: usize| {
            let dug = self.dug[instance.storeys[level].start].latest;
            (level, dug - std::mem::replace(&mut deeper, dug))
        };
        network.bottoms.iter().map(|bottom| bottom.level).map(weight).collect()
    }
}
