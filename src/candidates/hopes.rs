//! Finds the placements that keep to their zone and might pay, from one number a cell: its *hope*.
//!
//! A stope that passes the loss screen pays in some `k` realisations. Its mean value in those is at most the sum of its
//! cells' means in their own best `k`, and for any `t` such a mean is at most `t + Σ max(value - t, 0) / k`.

use super::slab::Slab;
use super::{ACROSS, Rates, Rect, Rock, Site, UP};
use crate::blocks::Gist;
use crate::order::{larger, smaller};
use std::collections::BTreeMap;

/// Stands for the hope of a cell that is outside the zone.
const OUTSIDE: f64 = f64::NEG_INFINITY;
/// A cell whose best realisation loses this share of what barren rock does is not worth a closer look.
const HOPELESS: f64 = 0.5;

/// Placements of one height.
pub struct Hopeful {
    pub height: u32,
    pub plans: Vec<Rect>,
}

pub struct Hopes<'a> {
    site: &'a Site<'a>,
    zone: usize,
    /// Each cell's hope, in the layers that the last level took. The next shares most of them.
    layers: BTreeMap<u32, Vec<f64>>,
}

impl<'a> Hopes<'a> {
    pub fn new(site: &'a Site<'a>, zone: usize) -> Self {
        Self { site, zone, layers: BTreeMap::new() }
    }

    /// From the lowest stopes up.
    pub fn on(&mut self, floor: u32) -> Vec<Hopeful> {
        let (site, zone, [across, along, up]) = (self.site, self.zone, self.site.frame.counts);
        let mut footprints: BTreeMap<u32, Vec<[u32; 2]>> = BTreeMap::new();
        for &[width, length, height] in site.zones[zone].shapes.iter().filter(|shape| floor + shape[UP] <= up)
        {
            footprints.entry(height).or_default().push([width, length]);
        }
        // A trifle is far more than the rounding error of a table's sum, so this pass never decides a close case.
        let least =
            if site.valuation.passes_screen(1, 1) { f64::NEG_INFINITY } else { -site.valuation.trifle };
        let is_hopeful = |sums: &[f64]| sums[1] == 0.0 && sums[0] > least;

        self.layers.retain(|&layer, _| layer >= floor);
        // The two numbers of a column: its hope, and how many of its cells are outside the zone.
        let mut slab = Slab::new(Rect { low: [0, 0], high: [across, along] }, 2);
        let of_height = |(height, sizes): (u32, Vec<[u32; 2]>)| {
            slab.raise_to(height, |layers, columns| {
                for layer in layers.map(|layer| floor + layer) {
                    let values = self.layers.entry(layer).or_insert_with(|| hopes(site, zone, layer));
                    for (column, &value) in columns.as_chunks_mut::<2>().0.iter_mut().zip(&*values) {
                        if value == OUTSIDE { column[1] += 1.0 } else { column[0] += value }
                    }
                }
            });
            // A placement can hope to pay only if one of its columns does.
            let (core, mut plans) = (slab.around(is_hopeful), Vec::new());
            for (core, size) in core.iter().flat_map(|core| sizes.iter().map(move |&size| (core, size))) {
                slab.within_reach(*core, size.map(|cells| cells - 1)).placements(size).for_each(|plan| {
                    let mut sums = [0.0; 2];
                    slab.total(plan, &mut sums);
                    plans.extend(is_hopeful(&sums).then_some(plan));
                });
            }
            Hopeful { height, plans }
        };
        footprints.into_iter().map(of_height).collect()
    }
}

/// Of each cell of a layer, in any of the zone's stopes. None has a higher floor than the layer, or so costs less.
#[inline(never)]
fn hopes(site: &Site, zone: usize, layer: u32) -> Vec<f64> {
    // A block's value is linear in its dilution, so the narrowest or the widest stope gives it its best.
    let shapes = &site.zones[zone].shapes;
    let extremes =
        shapes.first().into_iter().chain(shapes.last().filter(|_| site.scenario.mining.overbreak > 0.0));
    let rates: Vec<Rates> = extremes.map(|shape| site.terms(shape[ACROSS], layer).rates()).collect();
    let (all, [across, along, _]) = (site.model.design_realisations, site.frame.counts);
    let paying = (1..all).find(|paying| site.valuation.passes_screen(all - paying, all)).unwrap_or(all);
    let level = Rect { low: [0, 0], high: [across, along] };
    let mut hopes = Vec::with_capacity(level.area());
    level.cells().map(|[a, b]| [a, b, layer]).for_each(|position| {
        let rates = rates.iter().filter(|_| site.in_zone(zone, position));
        hopes.push(rates.map(|&rates| hope(site, position, rates, paying)).fold(OUTSIDE, larger));
    });
    hopes
}

/// No less than a cell's mean value in any `paying` design realisations.
#[inline]
fn hope(site: &Site, position: [u32; 3], rates: Rates, paying: usize) -> f64 {
    let block = site.model.block(site.frame.cell(position));
    let (tonnes, credit) = site.tonnes_and_credit(block);
    let (rock, gist) = (
        site.valuation.block(tonnes, credit),
        block.map_or_else(Gist::default, |block| site.gists.of(block)),
    );
    // Where ore or metal loses money, a block is worth most in a realisation in which it is poor.
    let (richest, barren) = (rock(gist.top), rates.value(rock(0.0)));
    let best = larger(larger(rates.value(richest), rates.value(Rock { metal: 0.0, ..richest })), barren);
    if paying == 1 || best <= HOPELESS * barren {
        return best;
    }
    let usual = rates.value(rock(gist.mean));
    // Twice the positive part, with no branch.
    let excess = site
        .rocks(position, site.model.design())
        .map(|rock| rates.value(rock) - usual)
        .map(|by| by + by.abs());
    smaller(best, usual + excess.sum::<f64>() / (2 * paying) as f64)
}
