//! The loss screen and the zone's share of the metal, for any pair of a panel's walls at once.

use super::tables::{Slots, Tables, Worth};
use super::values::{Index, WallValues};
use crate::candidates::{FAR, LOSS, NEAR, Panel, SHARE_NOISE, Site};

/// The tables are made afresh once they take this much. Panels come in order along strike, so few are lost.
const MOST_BYTES: usize = 64_000_000;
/// A table's sums are allowed this share of their size in rounding, so that none is stricter than the rule.
const TABLE_NOISE: f64 = 1e-11;

/// A level's tables of value in each realisation, and of the metal in and out of the zone, where those could bar
/// a stope.
pub struct Gates<'a> {
    values: Vec<Tables<'a>>,
    lead: Option<Tables<'a>>,
    most_losses: usize,
}

/// The same for one panel.
pub struct PanelGates {
    /// For each side and wall, its value in each realisation.
    values: [Vec<f64>; 2],
    realisations: usize,
    loss: f64,
    most_losses: usize,
    lead: Option<(WallValues, f64)>,
}

impl<'a> Gates<'a> {
    pub fn new(site: &'a Site<'a>, slots: &'a Slots<'a>, zone: usize, floor: f64) -> Self {
        let (count, terms) = (site.model.design_realisations, site.fitted_terms(floor));
        let most_losses =
            (0..count).take_while(|losses| site.valuation.passes_screen(losses + 1, count)).count();
        let value = |realisation: usize| -> Worth {
            Box::new(move |cell| {
                site.unit_yields_in(cell, terms, realisation..realisation + 1).map(|mined| mined.value).sum()
            })
        };
        let lead: Worth = Box::new(move |cell| cell.map_or(0.0, |cell| site.own_metal(zone, cell)));
        Self {
            values: (0..count)
                .filter(|_| most_losses < count)
                .map(|s| Tables::new(site, slots, value(s)))
                .collect(),
            lead: (site.zones.len() > 1).then(|| Tables::new(site, slots, lead)),
            most_losses,
        }
    }

    pub fn of(&mut self, panel: &Panel) -> PanelGates {
        if self.values.iter().map(|tables| tables.bytes).sum::<usize>() > MOST_BYTES {
            self.values.iter_mut().for_each(Tables::forget);
        }
        let (realisations, mut values, mut largest) = (self.values.len(), [Vec::new(), Vec::new()], 0.0f64);
        for (realisation, tables) in self.values.iter_mut().enumerate() {
            let one = tables.wall_values(panel);
            largest = largest.max(size(&one));
            for (side, all) in one.sides.iter().zip(&mut values) {
                all.resize(side.len() * realisations, 0.0);
                all[realisation..]
                    .iter_mut()
                    .step_by(realisations)
                    .zip(side)
                    .for_each(|(entry, value)| *entry = *value);
            }
        }
        let lead = self.lead.as_mut().map(|tables| {
            let lead = tables.wall_values(panel);
            let least = -SHARE_NOISE * size(&lead);
            (lead, least)
        });
        PanelGates {
            values,
            realisations,
            loss: LOSS - TABLE_NOISE * largest,
            most_losses: self.most_losses,
            lead,
        }
    }
}

/// The last walls of a side have the most rock behind them.
fn size(values: &WallValues) -> f64 {
    values
        .side(FAR)
        .iter()
        .rev()
        .take(values.counts[0] * values.counts[1])
        .fold(0.0, |most, value| value.abs().max(most))
}

impl PanelGates {
    /// `layout` is any values of the same panel.
    #[inline]
    pub fn admit(&self, layout: &WallValues, walls: [Index; 2]) -> bool {
        let [near, far] = walls.map(|wall| layout.at(wall));
        let has_lead =
            |(lead, least): &(WallValues, f64)| lead.side(FAR)[far] - lead.side(NEAR)[near] >= *least;
        let of =
            |side: usize, wall: usize| &self.values[side][wall * self.realisations..][..self.realisations];
        let far_side = if self.values[FAR].is_empty() { NEAR } else { FAR };
        let losses = || {
            of(far_side, far).iter().zip(of(NEAR, near)).filter(|&(far, near)| far - near < self.loss).count()
        };
        self.lead.as_ref().is_none_or(has_lead) && losses() <= self.most_losses
    }
}
