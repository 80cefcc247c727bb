//! The loss screen, the stope cut-offs and the zone's share of the metal, for any pair of a panel's walls at once.

use super::tables::{Slots, Tables, Worth};
use super::values::{Index, WallValues};
use crate::candidates::{FAR, NEAR, Panel, SHARE_NOISE, SampledStope, Site, Yield};
use std::collections::{BTreeMap, BTreeSet};

/// The tables are made afresh once they take this much. Panels come in order along strike, so few are lost.
const MOST_BYTES: usize = 64_000_000;

/// A sum over a stope's rock that may not fall below zero, or only so often.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gate {
    /// The metal in its zone less the metal outside it.
    Zone,
    /// Its margin over the stope cut-off by grade, which is the first, or by value.
    Cutoff(usize),
    /// Its value in a realisation.
    Realisation(usize),
}

/// The gates that bar a stope.
pub fn shut_by(site: &Site, stope: &SampledStope) -> Vec<Gate> {
    let is_screened_out = !site.valuation.screens(&stope.yields);
    let losses =
        (0..stope.yields.len()).filter(|&s| is_screened_out && site.valuation.is_loss(stope.yields[s].value));
    let cutoffs = (0..stope.shortfalls.len()).filter(|&which| stope.shortfalls[which]).map(Gate::Cutoff);
    losses.map(Gate::Realisation).chain(cutoffs).chain((!stope.is_in_zone).then_some(Gate::Zone)).collect()
}

/// A level's tables for the gates that have been asked for.
pub struct Gates<'a> {
    site: &'a Site<'a>,
    slots: &'a Slots<'a>,
    zone: usize,
    floor: f64,
    tables: BTreeMap<Gate, Tables<'a>>,
}

/// One gate's sum for each wall of a panel, in money.
pub struct GateValues {
    pub values: WallValues,
    /// A stope fails below this. It allows for the rounding in the tables, so that no gate is stricter than its rule.
    pub least: f64,
}

/// Gates of which a stope may fail only so many.
pub struct GateSet {
    pub gates: Vec<GateValues>,
    pub most_failures: usize,
}

impl<'a> Gates<'a> {
    pub fn new(site: &'a Site<'a>, slots: &'a Slots<'a>, zone: usize, floor: f64) -> Self {
        Self { site, slots, zone, floor, tables: BTreeMap::new() }
    }

    fn worth(&self, gate: Gate) -> Worth<'a> {
        let (site, zone, terms) = (self.site, self.zone, self.site.fitted_terms(self.floor));
        match gate {
            Gate::Realisation(s) => Box::new(move |cell| {
                site.unit_yields_in(cell, terms, s..s + 1).map(|mined| mined.value).sum()
            }),
            Gate::Cutoff(which) => Box::new(move |cell| {
                site.valuation.cutoff_margins(&Yield::mean(site.unit_yields(cell, terms)), terms)[which]
            }),
            Gate::Zone => {
                let price =
                    site.scenario.economics.price_per_gram() * site.valuation.grade_unit.grams_per_tonne();
                let rate = if price > 0.0 { price } else { site.valuation.trifle }
                    / site.model.design_realisations as f64;
                Box::new(move |cell| cell.map_or(0.0, |cell| rate * site.own_metal(zone, cell)))
            }
        }
    }

    /// The sets among `gates` that could bar a stope of a panel.
    pub fn of(&mut self, panel: &Panel, gates: &BTreeSet<Gate>) -> Vec<GateSet> {
        if self.tables.values().map(|tables| tables.bytes).sum::<usize>() > MOST_BYTES {
            self.tables.clear();
        }
        let (valuation, count) = (&self.site.valuation, self.site.model.design_realisations);
        let most_losses = (1..=count).take_while(|&losses| valuation.passes_screen(losses, count)).count();
        let mut sets = [0, most_losses].map(|most_failures| GateSet { gates: Vec::new(), most_failures });
        for &gate in gates {
            let worth = self.worth(gate);
            let values = self
                .tables
                .entry(gate)
                .or_insert_with(|| Tables::new(self.site, self.slots, worth))
                .wall_values(panel);
            let noise = SHARE_NOISE * (panel.ceiling + values.range());
            let (set, least) = match gate {
                Gate::Zone => (0, -noise),
                Gate::Cutoff(_) => (0, valuation.break_even() - noise),
                Gate::Realisation(_) => (1, valuation.break_even() - noise),
            };
            sets[set].gates.push(GateValues { values, least });
        }
        sets.into_iter().filter(|set| set.gates.len() > set.most_failures).collect()
    }
}

impl GateSet {
    #[inline]
    pub fn admits(&self, walls: [Index; 2]) -> bool {
        let [near, far] = walls.map(|wall| self.gates[0].values.at(wall));
        let fails =
            |gate: &&GateValues| gate.values.side(FAR)[far] - gate.values.side(NEAR)[near] < gate.least;
        self.gates.iter().filter(fails).nth(self.most_failures).is_none()
    }
}
