//! Values the hopeful placements of one level, and keeps those that pass the loss screen.
//!
//! Summed-area tables give any placement in constant time. Most of a model is waste, so they cover only the ground
//! that the hopeful ones take.

use super::hopes::Hopeful;
use super::slab::Slab;
use super::{ACROSS, Cuboid, Cuboids, Detail, Footprint, Rates, Rect, Rock, Site, Stope, UP, Valuation};
use std::ops::Range;

/// A candidate, and where its amounts start among those that were gathered.
struct Kept {
    stope: Cuboid,
    reward: f64,
    row: usize,
}

/// The level's candidates: those that pass, and those that are locked.
pub fn screen(site: &Site, zone: usize, floor: u32, hopefuls: &[Hopeful]) -> Option<Cuboids> {
    let (detail, mut kept, mut amounts) = (Detail::of(site), Vec::new(), Vec::new());
    let mut around = gather(site, (zone, floor), hopefuls, &mut kept, &mut amounts);
    if !site.choices.barriers.is_empty() {
        kept.retain(|kept| site.choices.barring(&kept.stope.solid(&site.frame)).is_none());
    }
    for locked in site.choices.locked_on((zone, floor.into())) {
        let Stope::Cuboid(stope) = locked else { continue };
        if kept.iter().all(|kept| kept.stope != stope) {
            let row = amounts.len();
            let reward =
                detail.record(&site.valuation, site.searched_yields(&locked).iter().copied(), &mut amounts);
            kept.push(Kept { stope, reward, row });
            around = Some(around.map_or(stope.plan, |around| around.union(stope.plan)));
        }
    }
    let around = around.filter(|_| !kept.is_empty())?;

    let (channels, route) = (detail.channels(), site.route_costs(zone, site.frame.metres(UP, floor)));
    let mut level = Cuboids {
        zone,
        floor,
        around,
        channels,
        footprint_of: Vec::with_capacity(kept.len()),
        heights: Vec::with_capacity(kept.len()),
        rewards: Vec::with_capacity(kept.len()),
        amounts: Vec::with_capacity(amounts.len()),
        ..Cuboids::default()
    };
    let mut crosscut = 0.0;
    for (candidate, &Kept { stope, reward, row }) in (0u32..).zip(in_order(&kept, around)) {
        match level.footprints.last_mut() {
            Some(last) if last.plan == stope.plan => last.candidates.end += 1,
            _ => {
                level.footprints.push(Footprint { plan: stope.plan, candidates: candidate..candidate + 1 });
                crosscut = route.of_stope(&stope.solid(&site.frame));
            }
        }
        level.footprint_of.push(level.footprints.len() as u32 - 1);
        level.heights.push(stope.height);
        level.rewards.push(reward - crosscut);
        level.amounts.extend_from_slice(&amounts[row..row + channels]);
    }
    Some(level)
}

/// The candidates in the order of [`Cuboids::footprints`], and then of their heights.
fn in_order(kept: &[Kept], around: Rect) -> impl Iterator<Item = &Kept> {
    let pair = |first: u32, second: u32| u64::from(first) << 32 | u64::from(second);
    // Two wide numbers are compared faster than five narrow ones.
    let key = |(Kept { stope, .. }, index): (&Kept, u32)| {
        let [along, across, third, fourth] = Cuboids::order(stope.plan);
        (pair(along * around.high[ACROSS] + across, third), pair(fourth, stope.height), index)
    };
    let mut keys: Vec<_> = kept.iter().zip(0..).map(key).collect();
    keys.sort();
    keys.into_iter().map(|(.., index)| &kept[index as usize])
}

/// Adds the placements that pass the loss screen and the stope cut-off. Gives the ground that it looked at.
#[inline(never)]
fn gather(
    site: &Site,
    (zone, floor): (usize, u32),
    hopefuls: &[Hopeful],
    kept: &mut Vec<Kept>,
    amounts: &mut Vec<f64>,
) -> Option<Rect> {
    let window = hopefuls.iter().flat_map(|hopeful| &hopeful.plans).copied().reduce(Rect::union)?;
    let (detail, layout) = (Detail::of(site), RockChannels::of(site));
    let (mut slab, mut sums) = (Slab::new(window, layout.count()), vec![0.0; layout.count()]);
    for &Hopeful { height, ref plans } in hopefuls.iter().filter(|hopeful| !hopeful.plans.is_empty()) {
        slab.raise_to(height, |layers, cells| {
            layout.add(site, window, floor + layers.start..floor + layers.end, cells)
        });
        for of_width in plans.chunk_by(|a, b| a.extent(ACROSS) == b.extent(ACROSS)) {
            let terms = site.terms(of_width[0].extent(ACROSS), floor);
            let rates = terms.rates();
            for &plan in of_width {
                slab.total(plan, &mut sums);
                if !site
                    .valuation
                    .passes_screen(layout.losses(&sums, rates, &site.valuation), detail.realisations)
                {
                    continue;
                }
                // A yield is linear in its rock.
                let mean = terms.mine(layout.mean_rock(&sums));
                if !(site.valuation.has_stope_cutoff()
                    && site.valuation.shortfalls(&mean, terms).contains(&true))
                {
                    let (stope, row) = (Cuboid { zone, floor, height, plan }, amounts.len());
                    detail.record_amounts(layout.rocks(&sums).map(|rock| terms.mine(rock)), amounts);
                    kept.push(Kept { stope, row, reward: site.valuation.reward(&mean) });
                }
            }
        }
    }
    Some(window)
}

/// How a cell's rock is laid out in a slab: tonnes, then metal, ore and credit by realisation. Ore is left
/// out where it equals the tonnes, and credit where there is none.
pub(super) struct RockChannels {
    realisations: usize,
    ore: Option<usize>,
    credit: Option<usize>,
}

impl RockChannels {
    pub fn of(site: &Site) -> Self {
        let realisations = site.model.design_realisations;
        let ore = site.scenario.economics.cutoff.map(|_| 1 + realisations);
        let credit = site.has_by_products().then(|| ore.unwrap_or(1) + realisations);
        Self { realisations, ore, credit }
    }

    pub fn count(&self) -> usize {
        self.credit.or(self.ore).unwrap_or(1) + self.realisations
    }

    /// Adds some layers to each of a window's cells.
    #[inline(never)]
    fn add(&self, site: &Site, window: Rect, layers: Range<u32>, cells: &mut [f64]) {
        for ([a, b], cell) in window.cells().zip(cells.chunks_exact_mut(self.count())) {
            for position in layers.clone().map(|layer| [a, b, layer]) {
                let rocks = site.rocks(position, 0..self.realisations);
                cell[0] += site.tonnes(site.frame.cell(position));
                cell[1..].iter_mut().zip(rocks.clone()).for_each(|(sum, rock)| *sum += rock.metal);
                if let Some(start) = self.ore {
                    cell[start..].iter_mut().zip(rocks.clone()).for_each(|(sum, rock)| *sum += rock.ore);
                }
                if let Some(start) = self.credit {
                    cell[start..].iter_mut().zip(rocks).for_each(|(sum, rock)| *sum += rock.credit);
                }
            }
        }
    }

    /// The realisations in which it loses money.
    #[inline]
    fn losses(&self, sums: &[f64], rates: Rates, valuation: &Valuation) -> usize {
        let least = valuation.break_even();
        if self.ore.or(self.credit).is_some() {
            return self.rocks(sums).filter(|&rock| rates.value(rock) < least).count();
        }
        let of_barren = sums[0] * (rates.tonnes + rates.ore);
        sums[1..].iter().filter(|&&metal| of_barren + metal * rates.metal < least).count()
    }

    #[inline]
    fn mean_rock(&self, sums: &[f64]) -> Rock {
        let mean =
            |start: usize| sums[start..][..self.realisations].iter().sum::<f64>() / self.realisations as f64;
        Rock {
            tonnes: sums[0],
            ore: self.ore.map_or(sums[0], mean),
            metal: mean(1),
            credit: self.credit.map_or(0.0, mean),
        }
    }

    /// A channel that is left out reads the metal's and ignores it, so that one plain loop serves every case.
    #[inline]
    fn rocks<'a>(&self, sums: &'a [f64]) -> impl Iterator<Item = Rock> + Clone + use<'a> {
        let channel = |start: Option<usize>| &sums[start.unwrap_or(1)..][..self.realisations];
        let (tonnes, has_ore, has_credit) = (sums[0], self.ore.is_some(), self.credit.is_some());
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
