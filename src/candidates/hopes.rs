//! Finds the placements that keep to their zone and might pay, from one number a cell: its best value.

use super::slab::Slab;
use super::{ACROSS, Rect, Site, UP};
use std::collections::BTreeMap;

/// Stands for the value of a cell that is outside the zone.
const OUTSIDE: f64 = f64::NEG_INFINITY;

/// Placements of one height.
pub struct Hopeful {
    pub height: u32,
    pub plans: Vec<Rect>,
}

pub struct Hopes<'a> {
    site: &'a Site<'a>,
    zone: usize,
    /// Each cell's best value, in the layers that the last level took. The next shares most of them.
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
        // The two numbers of a column: its best value, and how many of its cells are outside the zone.
        let mut slab = Slab::new(Rect { low: [0, 0], high: [across, along] }, 2);
        let of_height = |(height, sizes): (u32, Vec<[u32; 2]>)| {
            slab.raise_to(height, |layers, columns| {
                for layer in layers.map(|layer| floor + layer) {
                    let values = self.layers.entry(layer).or_insert_with(|| best_values(site, zone, layer));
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

/// No less than each cell of a layer is worth to any of the zone's stopes. None has a higher floor, or so costs less.
#[inline(never)]
fn best_values(site: &Site, zone: usize, layer: u32) -> Vec<f64> {
    // A block's value is linear in its dilution, so the narrowest or the widest stope gives it its best.
    let shapes = &site.zones[zone].shapes;
    let extremes =
        shapes.first().into_iter().chain(shapes.last().filter(|_| site.scenario.mining.overbreak > 0.0));
    let terms: Vec<_> = extremes.map(|shape| site.terms(shape[ACROSS], layer)).collect();
    let [across, along, _] = site.frame.counts;
    let level = Rect { low: [0, 0], high: [across, along] };
    let mut values = Vec::with_capacity(level.area());
    level.cells().map(|[a, b]| [a, b, layer]).for_each(|position| {
        values.push(if site.in_zone(zone, position) { site.best_value(position, &terms) } else { OUTSIDE });
    });
    values
}
