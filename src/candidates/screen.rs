//! Values the hopeful placements of one level, and keeps those that pass the loss screen.
//!
//! Summed-area tables give any placement in constant time. Most of a model is waste, so they cover only the ground
//! that the hopeful ones take.

use super::hopes::Hopeful;
use super::rock_channels::{LossTest, RockChannels};
use super::slab::Slab;
use super::{ACROSS, ALONG, Cuboid, Cuboids, Detail, Footprint, Rect, Site, Stope, UP};
use crate::order::Arrange;

/// A candidate, and where its amounts start among those that were gathered.
struct Kept {
    stope: Cuboid,
    reward: f64,
    row: usize,
}

/// The level's candidates: those that pass, and those that are locked.
pub fn screen(site: &Site, zone: usize, floor: u32, hopefuls: &[Hopeful]) -> Option<Cuboids> {
    let most = hopefuls.iter().map(|hopeful| hopeful.plans.len()).sum();
    let (detail, mut kept, mut amounts) =
        (Detail::of(site), Vec::with_capacity(most), Vec::with_capacity(most));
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
        // In wasm a copy of any length is a call out of the module.
        match amounts[row..row + channels] {
            [tonnes] => level.amounts.push(tonnes),
            ref row => level.amounts.extend_from_slice(row),
        }
    }
    debug_assert!(level.footprints.is_sorted_by_key(|footprint| Cuboids::order(footprint.plan)));
    Some(level)
}

/// The candidates in the order of [`Cuboids::footprints`], and then of their heights. They come in runs of one shape, so
/// it is enough to sort the runs and deal their candidates out by their low corners.
fn in_order(kept: &[Kept], around: Rect) -> impl Iterator<Item = &Kept> {
    let mut runs: Vec<&[Kept]> = kept.chunk_by(|a, b| a.stope.shape() == b.stope.shape()).collect();
    runs.arrange_by_key(|run| [ALONG, ACROSS, UP].map(|axis| run[0].stope.shape()[axis]));
    let corner = |kept: &Kept| {
        let [across, along] =
            [ACROSS, ALONG].map(|axis| (kept.stope.plan.low[axis] - around.low[axis]) as usize);
        along * around.extent(ACROSS) as usize + across
    };
    let mut next = vec![0u32; around.area()];
    kept.iter().for_each(|kept| next[corner(kept)] += 1);
    next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    let mut order = vec![&kept[0]; kept.len()];
    for kept in runs.into_iter().flatten() {
        let place = &mut next[corner(kept)];
        order[*place as usize] = kept;
        *place += 1;
    }
    order.into_iter()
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
    let (mut slab, mut passed, mut totals) = (Slab::new(window, layout.pairs()), Vec::new(), Vec::new());
    let (least, most_losses) = (site.valuation.break_even(), site.valuation.most_losses(detail.realisations));
    for &Hopeful { height, ref plans } in hopefuls.iter().filter(|hopeful| !hopeful.plans.is_empty()) {
        slab.raise_to(height, |layers, cells| {
            layout.add(site, window, floor + layers.start..floor + layers.end, cells)
        });
        for of_width in plans.chunk_by(|a, b| a.extent(ACROSS) == b.extent(ACROSS)) {
            let terms = site.terms(of_width[0].extent(ACROSS), floor);
            layout.screen(
                &slab,
                of_width,
                LossTest { rates: terms.rates(), least, most_losses },
                &mut passed,
            );
            for (plan, mean) in passed.drain(..) {
                // A yield is linear in its rock.
                let mean = terms.mine(mean);
                if site.valuation.has_stope_cutoff()
                    && site.valuation.shortfalls(&mean, terms).contains(&true)
                {
                    continue;
                }
                let (stope, row) = (Cuboid { zone, floor, height, plan }, amounts.len());
                kept.push(Kept { stope, row, reward: site.valuation.reward(&mean) });
                if detail.channels() == 1 {
                    amounts.push(mean.tonnes);
                } else {
                    totals.clear();
                    totals.extend(slab.totals(plan));
                    detail.record_amounts(layout.rocks(&totals).map(|rock| terms.mine(rock)), amounts);
                }
            }
        }
    }
    Some(window)
}
