//! Values every placement of every shape on one level, and keeps those that pass the loss screen.
//!
//! Summed-area tables give any placement in constant time. Most of a model is waste, so a first pass with
//! one number a cell (its best realisation) rules out what loses money in all of them, and the tables with
//! every realisation cover only the ground that is left.

use super::slab::Slab;
use super::{ACROSS, Cuboid, Cuboids, Detail, Footprint, Rect, Rock, Site, Stope, Terms, UP, Yield};
use crate::order::Arrange;

/// A candidate, and where its amounts start among those that were gathered.
struct Kept {
    stope: Cuboid,
    reward: f64,
    row: usize,
}

/// The level's candidates: those that pass, and those that are locked.
pub fn screen(site: &Site, zone: usize, floor: u32) -> Option<Cuboids> {
    let (detail, mut kept, mut amounts) = (Detail::of(site), Vec::new(), Vec::new());
    let mut around = gather(site, zone, floor, &mut kept, &mut amounts);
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
    kept.sort_by_key(|kept| (Cuboids::order(kept.stope.plan), kept.stope.height));

    let (channels, route) = (detail.channels(), site.route_costs(zone, site.frame.metres(UP, floor)));
    let mut level = Cuboids {
        zone,
        floor,
        around,
        channels,
        amounts: Vec::with_capacity(amounts.len()),
        ..Cuboids::default()
    };
    let mut crosscut = 0.0;
    for (candidate, &Kept { stope, reward, row }) in (0u32..).zip(&kept) {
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

/// Adds the placements that pass the loss screen and the stope cut-off. Gives the ground that it looked at.
fn gather(
    site: &Site,
    zone: usize,
    floor: u32,
    kept: &mut Vec<Kept>,
    amounts: &mut Vec<f64>,
) -> Option<Rect> {
    let mut shapes = site.zones[zone].shapes.clone();
    shapes.retain(|shape| floor + shape[UP] <= site.frame.counts[UP]);
    shapes.arrange_by_key(|shape| shape[UP]);
    let [across, along, _] = site.frame.counts;
    let mut hopes = Hopes::new(site, zone, floor, Rect { low: [0, 0], high: [across, along] });
    let window =
        shapes.iter().filter_map(|&shape| hopes.placements(shape).reduce(Rect::union)).reduce(Rect::union)?;

    let (detail, layout) = (Detail::of(site), RockChannels::of(site));
    let (mut hopes, mut slab) = (Hopes::new(site, zone, floor, window), Slab::new(window, layout.count()));
    let mut sums = vec![0.0; layout.count()];
    for shape in shapes {
        slab.raise_to(shape[UP], |[a, b], layer, cell| layout.add(site, [a, b, floor + layer], cell));
        let terms = site.terms(shape[ACROSS], floor);
        hopes.placements(shape).for_each(|plan| {
            slab.total(plan, &mut sums);
            let yields = layout.rocks(&sums).map(|rock| terms.mine(rock));
            let losses = yields.clone().filter(Yield::is_loss).count();
            let is_too_poor =
                || site.valuation.shortfalls(&Yield::mean(yields.clone()), terms).contains(&true);
            if site.valuation.passes_screen(losses, detail.realisations)
                && !(site.valuation.has_stope_cutoff() && is_too_poor())
            {
                let (stope, row) = (Cuboid { zone, floor, height: shape[UP], plan }, amounts.len());
                kept.push(Kept { stope, row, reward: detail.record(&site.valuation, yields, amounts) });
            }
        });
    }
    Some(window)
}

/// For each cell of a level: its best value, and how many of its blocks are outside the zone.
struct Hopes<'a> {
    site: &'a Site<'a>,
    zone: usize,
    floor: u32,
    terms: Vec<Terms>,
    slab: Slab,
}

impl<'a> Hopes<'a> {
    /// Far more than the rounding error of a table's sum, so that this pass never decides a close case.
    const MARGIN: f64 = 1.0;

    fn new(site: &'a Site<'a>, zone: usize, floor: u32, window: Rect) -> Self {
        // A block's value is linear in its dilution, so the narrowest or the widest stope gives it its best.
        let shapes = &site.zones[zone].shapes;
        let extremes =
            shapes.first().into_iter().chain(shapes.last().filter(|_| site.scenario.mining.overbreak > 0.0));
        let terms = extremes.map(|shape| site.terms(shape[ACROSS], floor)).collect();
        Self { site, zone, floor, terms, slab: Slab::new(window, 2) }
    }

    /// Where a shape keeps to the zone and might pay in some realisation. Shapes come from the lowest up.
    fn placements(&mut self, [width, length, height]: [u32; 3]) -> impl Iterator<Item = Rect> + '_ {
        let Self { site, zone, floor, terms, slab } = self;
        slab.raise_to(height, |[a, b], layer, cell| match site.in_zone(*zone, [a, b, *floor + layer]) {
            true => cell[0] += site.best_value([a, b, *floor + layer], terms),
            false => cell[1] += 1.0,
        });
        let least = if site.valuation.passes_screen(1, 1) { f64::NEG_INFINITY } else { -Self::MARGIN };
        // A placement can hope to pay only if one of its cells does.
        let hopeful = slab.around(|cell| cell[1] == 0.0 && cell[0] > least, [width - 1, length - 1]);
        hopeful.placements([width, length]).filter(move |&plan| {
            let mut sums = [0.0; 2];
            slab.total(plan, &mut sums);
            sums[1] == 0.0 && sums[0] > least
        })
    }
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

    #[inline]
    fn add(&self, site: &Site, position: [u32; 3], cell: &mut [f64]) {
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
