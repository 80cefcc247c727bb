//! How a cell's rock is laid out in a slab, and the loss screen on its totals.

use super::slab::Slab;
use super::{Rates, Rect, Rock, Site};
use crate::lanes::{Lanes, both, counted, sums};
use std::ops::Range;
use wide::bytemuck::{cast_slice, cast_slice_mut};

/// The loss screen, for stopes of one width on one level.
#[derive(Clone, Copy)]
pub struct LossTest {
    pub rates: Rates,
    /// The lowest value that is no loss.
    pub least: f64,
    pub most_losses: usize,
}

/// Metal, ore and credit by realisation, and then tonnes. Ore is left out where it equals the tonnes, and credit where
/// there is none.
pub struct RockChannels {
    realisations: usize,
    ore: Option<usize>,
    credit: Option<usize>,
    tonnes: usize,
}

impl RockChannels {
    pub fn of(site: &Site) -> Self {
        let realisations = site.model.design_realisations;
        let ore = site.scenario.economics.cutoff.map(|_| realisations);
        let credit = site.has_by_products().then(|| ore.unwrap_or(0) + realisations);
        Self { realisations, ore, credit, tonnes: credit.or(ore).unwrap_or(0) + realisations }
    }

    pub fn count(&self) -> usize {
        self.tonnes + 1
    }

    pub fn pairs(&self) -> usize {
        self.count().div_ceil(2)
    }

    /// Adds some layers to each of a window's cells.
    #[inline(never)]
    pub fn add(&self, site: &Site, window: Rect, layers: Range<u32>, cells: &mut [Lanes]) {
        for ([a, b], cell) in window.cells().zip(cells.chunks_exact_mut(self.pairs())) {
            let cell: &mut [f64] = cast_slice_mut(cell);
            for layer in layers.clone() {
                let portion = site.portion(site.frame.cell([a, b, layer]));
                let (grades, cutoff) = (&portion.grades[..self.realisations], site.valuation.cutoff);
                let grams = portion.tonnes * site.valuation.grams;
                add_where_ore(cell, grades, cutoff, |grades| Lanes::splat(grams) * grades);
                let others = [(self.ore, portion.tonnes), (self.credit, portion.credit * portion.tonnes)];
                for (start, amount) in others.into_iter().filter_map(|(start, amount)| Some((start?, amount)))
                {
                    add_where_ore(&mut cell[start..], grades, cutoff, |_| Lanes::splat(amount));
                }
                cell[self.tonnes] += portion.tonnes;
            }
        }
    }

    /// Lists the placements that pass the loss screen, each with its mean rock.
    #[inline(never)]
    pub fn screen(&self, slab: &Slab, plans: &[Rect], test: LossTest, passed: &mut Vec<(Rect, Rock)>) {
        if self.ore.or(self.credit).is_none() {
            return self.screen_metal(slab, plans, test, passed);
        }
        let (mut totals, all) = (Vec::new(), self.realisations as f64);
        for &plan in plans {
            totals.clear();
            totals.extend(slab.totals(plan));
            let losses = self.rocks(&totals).filter(|&rock| test.rates.value(rock) < test.least).count();
            if losses <= test.most_losses {
                let numbers: &[f64] = cast_slice(&totals);
                let mean =
                    |start: usize| sums(&numbers[start..][..self.realisations], |pair| [pair])[0] / all;
                let (tonnes, credit) = (numbers[self.tonnes], self.credit.map_or(0.0, mean));
                passed.push((
                    plan,
                    Rock { tonnes, ore: self.ore.map_or(tonnes, mean), metal: mean(0), credit },
                ));
            }
        }
    }

    /// The usual case, in which only the metal differs between realisations, takes one pass and stores nothing.
    #[inline(never)]
    fn screen_metal(&self, slab: &Slab, plans: &[Rect], test: LossTest, passed: &mut Vec<(Rect, Rock)>) {
        let LossTest { rates, least, most_losses } = test;
        // The last pair has the tonnes, after the metal of a realisation if their count is odd.
        let is_odd = self.realisations % 2 == 1;
        let is_metal = Lanes::from([f64::from(u8::from(is_odd)), 0.0]);
        for &plan in plans {
            let mut totals = slab.totals(plan);
            let last = totals.next_back().unwrap_or_default();
            let tonnes = if is_odd { last.to_array()[1] } else { last.to_array()[0] };
            let of_barren = Lanes::splat(tonnes * (rates.tonnes + rates.ore));
            let loses =
                |metal: Lanes| (of_barren + metal * Lanes::splat(rates.metal)).simd_lt(Lanes::splat(least));
            let (mut metal, mut losses) = (last * is_metal, loses(last) & is_metal);
            for pair in totals {
                (metal, losses) = (metal + pair, losses + counted(loses(pair)));
            }
            if both(losses) <= most_losses as f64 {
                let metal = both(metal) / self.realisations as f64;
                passed.push((plan, Rock { tonnes, ore: tonnes, metal, credit: 0.0 }));
            }
        }
    }

    /// A channel that is left out reads the metal's and ignores it, so that one plain loop serves every case.
    #[inline]
    pub fn rocks<'a>(&self, totals: &'a [Lanes]) -> impl Iterator<Item = Rock> + Clone + use<'a> {
        let numbers: &[f64] = cast_slice(totals);
        let channel = |start: Option<usize>| &numbers[start.unwrap_or(0)..][..self.realisations];
        let (tonnes, has_ore, has_credit) = (numbers[self.tonnes], self.ore.is_some(), self.credit.is_some());
        channel(None).iter().zip(channel(self.ore)).zip(channel(self.credit)).map(
            move |((&metal, &ore), &credit)| Rock {
                tonnes,
                ore: if has_ore { ore } else { tonnes },
                metal,
                credit: if has_credit { credit } else { 0.0 },
            },
        )
    }
}

/// Adds an amount to the sum of each realisation whose grade reaches the cut-off.
#[inline(always)]
fn add_where_ore(sums: &mut [f64], grades: &[f64], cutoff: f64, amount: impl Fn(Lanes) -> Lanes) {
    let of = |grades: Lanes| grades.simd_ge(Lanes::splat(cutoff)) & amount(grades);
    let ((pairs, last), (sums, last_sum)) = (grades.as_chunks(), sums[..grades.len()].as_chunks_mut());
    for (sum, &pair) in sums.iter_mut().zip(pairs) {
        *sum = (Lanes::from(*sum) + of(Lanes::from(pair))).to_array();
    }
    if let ([sum], &[grade]) = (last_sum, last) {
        *sum += of(Lanes::splat(grade)).to_array()[0];
    }
}
