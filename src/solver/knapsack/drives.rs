//! Tightens a node's bound by keeping its depth and its metres of drift whole, where a mix takes a fraction of a shaft or of
//! a row of stopes.
//!
//! With each depth and length, the rock earns no more than the drives can reach, which strips bound closely on even ore. Nor
//! does it earn more than its plateau.

use super::picks::{Pick, Sieve};
use super::plateau::Plateau;
use super::stacking::{Stacking, Verdict};
use super::views::View;
use crate::candidates::ALONG;
use crate::order::{larger, smaller};
use crate::solver::instance::Instance;
use crate::solver::monitor::{Halt, Monitor};
use crate::solver::node::Rules;
use crate::solver::packer::Packer;
use crate::solver::packing::{Drift, Frontage, Item, Strips};
use crate::solver::prices::Prices;
use crate::solver::relaxation::Relaxation;
use crate::solver::stack::{Bottom, Network};
use crate::solver::weighing::Weighed;
use std::rc::Rc;

/// A drift is rounded down to one of this many parts of a block.
const QUANTA_PER_BLOCK: f64 = 32.0;
const STEPS_PER_CANDIDATE: usize = 10;
/// Of a drive that goes no farther than is paid for.
const NO_FACES: [u32; 2] = [u32::MAX, 0];

/// A level that is open, and the faces between which its stopes lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Drive {
    pub level: usize,
    pub faces: [u32; 2],
}

/// A node at prices that leave its drift free.
pub struct Driving<'a> {
    instance: &'a Instance<'a>,
    pub rules: Rules,
    plateau: Option<Rc<Plateau<'a>>>,
    pub prices: Prices,
}

impl<'a> Driving<'a> {
    /// With no price on rock either. Nothing unless the mix's rock earns the plateau, to within the node's gap.
    pub fn on_plateau(
        instance: &'a Instance,
        relaxation: &Relaxation,
        plateau: Option<Rc<Plateau<'a>>>,
        cutoff: f64,
    ) -> Option<Self> {
        let (Relaxation { rules, centre, .. }, mixed) = (relaxation, relaxation.mixed());
        let reward: f64 = mixed.iter().map(|(plan, weight)| weight * plan.reward).sum();
        let price: f64 = mixed.iter().map(|(plan, weight)| weight * centre.of(&plan.amounts)).sum();
        if plateau.as_ref()?.height() - reward > relaxation.bound_at_centre() - cutoff {
            return None;
        }
        // Without the price on rock, stopes are worth so many times as much, and so is room for them at a contact.
        let times = if reward > price { reward / (reward - price) } else { 0.0 };
        let contacts = centre.contacts.iter().map(|&(contact, price)| (contact, times * price)).collect();
        Some(Self {
            instance,
            rules: rules.clone(),
            plateau,
            prices: Prices { contacts, ..Prices::free(instance) },
        })
    }

    /// Nothing unless only its drift has a price.
    pub fn short_of_drift(
        instance: &'a Instance,
        relaxation: &Relaxation,
        plateau: Option<Rc<Plateau<'a>>>,
    ) -> Option<Self> {
        let View { mut prices, charge, .. } =
            View::of_drift(instance, relaxation.rules.access, &relaxation.centre)?;
        prices.totals[charge.channel] = 0.0;
        Some(Self { instance, rules: relaxation.rules.clone(), plateau, prices })
    }

    fn quantum(&self) -> f64 {
        self.instance.site.frame.size[ALONG] / QUANTA_PER_BLOCK
    }

    /// What so many quanta of drift cost in all, with the charge on them.
    fn cost(&self, load: i64) -> f64 {
        let (instance, metres) = (self.instance, load as f64 * self.quantum());
        let charge = instance.charge_on_drift(self.rules.access);
        instance.drift_cost * metres + charge.map_or(0.0, |charge| charge.on(metres))
    }

    /// The best drives if they could be worth more than `target`, or else the proof that none are.
    pub async fn best_above(
        &self,
        target: f64,
        packer: &mut Packer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Verdict<Drive>>, Halt> {
        let (instance, rules) = (self.instance, &self.rules);
        let sieve = Sieve { price: 0.0, most_load: i64::MAX };
        let (mut menus, mut bounds) = (Vec::new(), vec![f64::NEG_INFINITY; instance.levels.len()]);
        let mut seen: Vec<(Vec<Item>, Drift, Vec<Frontage>)> = Vec::new();
        for index in rules.usable() {
            let Some(cuboids) = instance.levels[index].cuboids() else { return Ok(None) };
            monitor.pace(STEPS_PER_CANDIDATE * cuboids.rewards.len()).await?;
            let weighed = Weighed::new(instance, rules, &self.prices, (index, cuboids));
            let (_, items) = weighed.worthwhile(packer.nesting((index, cuboids)));
            let twin = seen.iter().position(|(theirs, drift, _)| (theirs, drift) == (&items, &weighed.drift));
            if twin.is_none() {
                let frontages = Strips::new(&items).frontages(&weighed.drift, monitor).await?;
                seen.push((items, weighed.drift.clone(), frontages));
            }
            let frontages = &seen[twin.unwrap_or(seen.len() - 1)].2;
            let menu = sieve.sift(&self.menu(index, &weighed, frontages), f64::NEG_INFINITY);
            bounds[index] = menu.last().map_or(f64::NEG_INFINITY, |pick| pick.worth);
            menus.push(menu);
        }
        let (network, rebate) = (Network::new(instance, rules), self.prices.rebate(instance, rules.access));
        let least_sunk = network.bottoms.last().map_or(0.0, |bottom| bottom.cost);
        let stacking = Stacking { network, bounds, rebate };
        let plateau =
            self.plateau.as_ref().map_or(f64::INFINITY, |plateau| plateau.height_in_stopes(rules.usable()));
        let most_load = self.most_load(smaller(stacking.bound(), plateau - least_sunk) - target);
        let value = |bottom: &Bottom, layout: &Pick<Drive>| {
            smaller(layout.worth, plateau - bottom.cost) - self.cost(layout.load)
        };
        stacking.best_above(target, &menus, Sieve { most_load, ..sieve }, &value, monitor).await
    }

    /// No more quanta of drift can be had for this much.
    fn most_load(&self, money: f64) -> i64 {
        let (mut within, mut beyond) = (0, i64::from(i32::MAX));
        while beyond - within > 1 {
            let middle = within.midpoint(beyond);
            *(if self.cost(middle) <= money { &mut within } else { &mut beyond }) = middle;
        }
        within
    }

    /// A pick's worth is before the cost of its load. A level that must be open also has one for no stope that pays.
    fn menu(&self, level: usize, weighed: &Weighed, frontages: &[Frontage]) -> Vec<Pick<Drive>> {
        let drift @ &Drift { paid, rib, cost_per_block, .. } = &weighed.drift;
        let faces_of = |[start, end]: [u32; 2]| [start, end.saturating_sub(rib)];
        let blocks = |faces: [u32; 2]| larger(paid[1], faces[1].into()) - smaller(paid[0], faces[0].into());
        let pick = |faces: [u32; 2], packed: f64| {
            // Where drift is free, its length tells nothing.
            let load = if cost_per_block > 0.0 { (blocks(faces) * QUANTA_PER_BLOCK).floor() } else { 0.0 };
            let worth = weighed.offset + packed + cost_per_block * load / QUANTA_PER_BLOCK;
            let faces = [faces[0].min(paid[0].ceil() as u32), faces[1].max(paid[1] as u32)];
            Pick::new(load as i64, worth, vec![Drive { level, faces }])
        };
        let mut menu: Vec<_> = frontages
            .iter()
            .map(|frontage| pick(faces_of(frontage.rows), frontage.ceiling_after(drift)))
            .collect();
        if !weighed.required.is_empty() {
            menu.push(pick(NO_FACES, 0.0));
        } else if self.rules.levels[level].open {
            let items = (0..weighed.weights.len()).map(|footprint| weighed.item(footprint));
            let losing = items.filter(|item| item.weight.is_finite() && item.weight <= 0.0);
            let faces = losing.map(|Item { rect, .. }| faces_of([rect.low[ALONG], rect.high[ALONG]]));
            let nearest = faces.min_by(|&a, &b| blocks(a).total_cmp(&blocks(b)));
            menu.extend(
                nearest.map(|faces| pick(faces, cost_per_block * (blocks(NO_FACES) - blocks(faces)))),
            );
        }
        menu
    }
}
