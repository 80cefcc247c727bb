//! Finds the placements that keep to their zone and might pay, from one number a cell: its *hope*.
//!
//! A stope that passes the loss screen pays in some `k` realisations. Its mean value in those is at most the sum of its
//! cells' means in their own best `k`, and for any `t` such a mean is at most `t + Σ max(value - t, 0) / k`.

use super::slab::Slab;
use super::{ACROSS, Rates, Rect, Site, UP};
use crate::blocks::Gist;
use crate::lanes::{Lanes, sums};
use crate::order::{larger, smaller};
use std::collections::BTreeMap;

/// The two numbers of a cell are its hope, and minus one if it is outside the zone.
const OUTSIDE: [f64; 2] = [0.0, -1.0];
/// A cell that at best loses this share of what barren rock does is not worth a closer look.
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
    layers: BTreeMap<u32, Vec<Lanes>>,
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
        let is_hopeful = |sums: &Lanes| sums.simd_gt(Lanes::from([least, -0.5])).all();

        self.layers.retain(|&layer, _| layer >= floor);
        let mut slab = Slab::new(Rect { low: [0, 0], high: [across, along] }, 1);
        let of_height = |(height, sizes): (u32, Vec<[u32; 2]>)| {
            slab.raise_to(height, |layers, columns| {
                for layer in layers.map(|layer| floor + layer) {
                    let values = self.layers.entry(layer).or_insert_with(|| hopes(site, zone, layer));
                    columns.iter_mut().zip(&*values).for_each(|(column, cell)| *column += cell);
                }
            });
            // A placement can hope to pay only if one of its columns does.
            let (core, mut plans) = (slab.around(is_hopeful), Vec::new());
            for (core, size) in core.iter().flat_map(|core| sizes.iter().map(move |&size| (core, size))) {
                slab.list_passing(*core, size, is_hopeful, &mut plans);
            }
            Hopeful { height, plans }
        };
        footprints.into_iter().map(of_height).collect()
    }
}

/// Of each cell of a layer, in any of the zone's stopes. None has a higher floor than the layer, or so costs less.
#[inline(never)]
fn hopes(site: &Site, zone: usize, layer: u32) -> Vec<Lanes> {
    // A block's value is linear in its dilution, so the narrowest or the widest stope gives it its best.
    let shapes = &site.zones[zone].shapes;
    let extremes =
        shapes.first().into_iter().chain(shapes.last().filter(|_| site.scenario.mining.overbreak > 0.0));
    let rates: Vec<Rates> = extremes.map(|shape| site.terms(shape[ACROSS], layer).rates()).collect();
    let (all, [across, along, _]) = (site.model.design_realisations, site.frame.counts);
    let paying = (all - site.valuation.most_losses(all)).max(1);
    let mut hopes = vec![Lanes::from(OUTSIDE); across as usize * along as usize];
    for (b, row) in (0..).zip(hopes.chunks_exact_mut(across as usize)) {
        for (a, cell) in (0..).zip(row).filter(|&(a, _)| site.in_zone(zone, [a, b, layer])) {
            let block = site.model.block(site.frame.cell([a, b, layer]));
            let best = rates.iter().map(|&rates| hope(site, block, rates, paying)).reduce(larger);
            *cell = Lanes::from(best.map_or(OUTSIDE, |best| [best, 0.0]));
        }
    }
    hopes
}

/// No less than a cell's mean value in any `paying` design realisations.
#[inline(always)]
fn hope(site: &Site, block: Option<usize>, rates: Rates, paying: usize) -> f64 {
    let (worth, all) = (BlockWorth::new(site, block, rates), site.model.design_realisations);
    let Gist { mean, top } = block.map_or_else(Gist::default, |block| site.gists.of(block));
    // With no cut-off only the mean grade of those realisations counts, and they cannot have more than all the metal.
    let top = if worth.cutoff == 0.0 { smaller(top, mean * (all as f64 / paying as f64)) } else { top };
    let [best, barren] = worth.best_and_barren(top);
    let Some(block) = block.filter(|_| paying > 1 && best > HOPELESS * barren) else { return best };
    smaller(best, worth.in_any(paying, &site.model.grades.row(block)[..all], mean))
}

/// What a block is worth at any grade.
struct BlockWorth {
    cutoff: f64,
    as_waste: f64,
    /// What it adds to be ore: with no metal, and for each unit of grade.
    as_ore: f64,
    per_grade: f64,
}

impl BlockWorth {
    #[inline(always)]
    fn new(site: &Site, block: Option<usize>, rates: Rates) -> Self {
        let (tonnes, credit) = site.tonnes_and_credit(block);
        Self {
            cutoff: site.valuation.cutoff,
            as_waste: tonnes * rates.tonnes,
            as_ore: tonnes * rates.ore + credit * rates.credit,
            per_grade: tonnes * site.valuation.grams * rates.metal,
        }
    }

    #[inline(always)]
    fn at(&self, grades: Lanes) -> Lanes {
        let of_ore = Lanes::splat(self.as_ore) + Lanes::splat(self.per_grade) * grades;
        Lanes::splat(self.as_waste) + (grades.simd_ge(Lanes::splat(self.cutoff)) & of_ore)
    }

    /// The most at any grade up to `top`, and its worth at none.
    #[inline(always)]
    fn best_and_barren(&self, top: f64) -> [f64; 2] {
        let [richest, barren] = self.at(Lanes::from([top, 0.0])).to_array();
        // Where ore or metal loses money, a block is worth most in a realisation in which it is poor.
        let poor = if top >= self.cutoff { self.as_waste + self.as_ore } else { self.as_waste };
        [larger(larger(richest, poor), barren), barren]
    }

    /// No less than its mean worth at any `paying` of these grades.
    #[inline(always)]
    fn in_any(&self, paying: usize, grades: &[f64], mean: f64) -> f64 {
        let usual = self.at(Lanes::splat(mean));
        let [excess] = sums(grades, |grades| [(self.at(grades) - usual).fast_max(Lanes::ZERO)]);
        usual.as_array()[0] + excess / paying as f64
    }
}
