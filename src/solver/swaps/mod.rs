//! Small changes to a layout: a stope in, and those in its way out.

mod groups;
mod singles;

use super::draft::Draft;
use super::instance::Instance;
use super::plan::Plan;
use super::prices::Prices;
use crate::candidates::{Detail, Lineup, Rect, Span, hull};
use std::ops::Range;
use std::rc::Rc;

/// A stope of the layout, or one that a swap puts in.
#[derive(Clone, Copy, PartialEq)]
pub struct Placed {
    /// Which of the draft's plans it belongs to.
    plan: usize,
    candidate: u32,
    along: Span,
    /// Its footprint, if it is a cuboid.
    rect: Option<Rect>,
}

pub struct Swap {
    new: Vec<Placed>,
    /// Indices into the layout's stopes, in order.
    out: Vec<usize>,
    /// The change in reward less development.
    pub net: f64,
    /// The change in each total.
    pub change: Vec<f64>,
    /// `net` less the price of `change`.
    pub priced: f64,
}

impl Swap {
    pub fn repeats(&self, other: &Self) -> bool {
        self.new == other.new && self.out == other.out
    }
}

/// By how much one plan's drive grows.
struct DriveChange {
    /// Along strike.
    metres: f64,
    /// In cost.
    bends: f64,
}

/// The stopes of one plan, and of those in contact with it.
pub struct Vicinity {
    plan: usize,
    /// Indices into the layout's stopes, in order. The lineup's numbers are places in this list.
    stopes: Vec<usize>,
    lineup: Lineup,
    rib: f64,
}

pub struct Swaps<'a> {
    instance: &'a Instance<'a>,
    draft: &'a Draft,
    prices: &'a Prices,
    stopes: Vec<Placed>,
}

impl<'a> Swaps<'a> {
    pub fn new(instance: &'a Instance, draft: &'a Draft, prices: &'a Prices) -> Self {
        let mut swaps = Self { instance, draft, prices, stopes: Vec::new() };
        for (index, plan) in draft.plans.iter().enumerate() {
            let stopes: Vec<Placed> =
                plan.stopes.iter().map(|&candidate| swaps.placed(index, candidate)).collect();
            swaps.stopes.extend(stopes);
        }
        swaps
    }

    fn placed(&self, plan: usize, candidate: u32) -> Placed {
        let level = self.draft.plans[plan].level;
        let rect = self.instance.levels[level].cuboids().map(|cuboids| cuboids.plan(candidate));
        Placed { plan, candidate, along: self.instance.along((level, candidate)), rect }
    }

    fn worth(&self, plan: usize, candidate: u32) -> f64 {
        let level = &self.instance.levels[self.draft.plans[plan].level];
        level.reward(candidate) - self.prices.of(level.amounts(candidate))
    }

    fn tonnes(&self, stope: &Placed) -> f64 {
        self.instance.levels[self.draft.plans[stope.plan].level].amounts(stope.candidate)[Detail::TONNES]
    }

    /// Whether a swap keeps out of the access's pillar, and takes out no locked stope.
    #[inline]
    fn is_allowed(&self, new: &[Placed], out: &[usize]) -> bool {
        let id = |stope: &Placed| (self.draft.plans[stope.plan].level, stope.candidate);
        !out.iter().any(|&index| self.instance.is_locked(id(&self.stopes[index])))
            && !new.iter().any(|stope| self.instance.is_in_pillar(self.draft.access, id(stope)))
    }

    /// Where a plan's stopes are among the layout's.
    fn stopes_of(&self, plan: usize) -> Range<usize> {
        let first = self.stopes.partition_point(|stope| stope.plan < plan);
        first..first + self.draft.plans[plan].stopes.len()
    }

    pub fn vicinity(&self, plan: usize) -> Vicinity {
        let level = self.draft.plans[plan].level;
        let is_near =
            |&other: &usize| other == plan || self.instance.in_contact(level, self.draft.plans[other].level);
        let stopes: Vec<usize> =
            (0..self.draft.plans.len()).filter(is_near).flat_map(|other| self.stopes_of(other)).collect();
        let lineup = Lineup::new(&mut stopes.iter().map(|&index| self.stopes[index].along));
        Vicinity { plan, stopes, lineup, rib: self.instance.site.widest_rib() }
    }

    /// The places in `vicinity` of the stopes that clash with a new one.
    fn in_the_way(&self, vicinity: &Vicinity, new: Placed) -> impl Iterator<Item = usize> {
        let near = vicinity.lineup.near(new.along, vicinity.rib);
        near.filter(move |&place| self.clash(&new, &self.stopes[vicinity.stopes[place]]))
    }

    #[inline]
    fn clash(&self, a: &Placed, b: &Placed) -> bool {
        let (first, second) = (self.draft.plans[a.plan].level, self.draft.plans[b.plan].level);
        match a.rect.zip(b.rect) {
            Some((a, b)) => self.instance.cuboids_clash((first, a), (second, b)),
            None => self.instance.clash((first, a.candidate), (second, b.candidate)),
        }
    }

    fn drive_change(&self, plan: usize, new: &[Placed], out: &[usize]) -> DriveChange {
        let before = self.draft.plans[plan].along;
        let at_an_end = |along: Span| along[0] == before[0] || along[1] == before[1];
        let mut after = Some(before);
        if out.iter().any(|&index| self.stopes[index].plan == plan && at_an_end(self.stopes[index].along)) {
            let left = self.stopes_of(plan).filter(|index| out.binary_search(index).is_err());
            let left = left.map(|index| self.stopes[index].along);
            // A wide level has many stopes at each end, which are the first and the last in its list.
            let keeps_ends = left.clone().any(|along| along[0] == before[0])
                && left.clone().rev().any(|along| along[1] == before[1]);
            if !keeps_ends {
                after = left.reduce(hull);
            }
        }
        let new = new.iter().filter(|stope| stope.plan == plan).map(|stope| stope.along);
        let metres = |along: Span| self.instance.drift_metres(self.draft.access, along);
        let bends =
            |along: Span| self.instance.bends_cost(self.draft.access, self.draft.plans[plan].level, along);
        match new.chain(after).reduce(hull) {
            Some(after) if after == before => DriveChange { metres: 0.0, bends: 0.0 },
            after => DriveChange {
                metres: after.map_or(0.0, metres) - metres(before),
                bends: after.map_or(0.0, bends) - bends(before),
            },
        }
    }

    fn swap(&self, new: Vec<Placed>, out: Vec<usize>) -> Swap {
        let (mut net, mut change) = (0.0, vec![0.0; self.instance.units.len()]);
        let mut plans = Vec::new();
        for (stope, sign) in
            new.iter().map(|new| (new, 1.0)).chain(out.iter().map(|&index| (&self.stopes[index], -1.0)))
        {
            let level = &self.instance.levels[self.draft.plans[stope.plan].level];
            net += sign * level.reward(stope.candidate);
            change
                .iter_mut()
                .zip(level.amounts(stope.candidate))
                .for_each(|(sum, amount)| *sum += sign * amount);
            if !plans.contains(&stope.plan) {
                plans.push(stope.plan);
            }
        }
        for drive in plans.into_iter().map(|plan| self.drive_change(plan, &new, &out)) {
            change[self.instance.drift_channel()] += drive.metres;
            net -= self.instance.drift_cost * drive.metres + drive.bends;
        }
        let swap = Swap { new, out, net, priced: net - self.prices.of(&change), change };
        debug_assert!(self.adds_up(&swap));
        swap
    }

    /// Whether a swap's changes are those of the whole draft, valued afresh. A swap that empties a level also
    /// saves its opening, which `net` leaves to the final valuation.
    fn adds_up(&self, swap: &Swap) -> bool {
        let (instance, before, after) = (self.instance, self.draft, self.apply(&[swap]));
        let net =
            |draft: &Draft| draft.plans.iter().map(|plan| plan.net(instance, draft.access)).sum::<f64>();
        let in_money = |total: f64, channel: usize| total / instance.units[channel] * instance.money_unit;
        let totals_agree = (0..swap.change.len()).all(|channel| {
            let kept = before.totals[channel] + swap.change[channel];
            instance.agree(in_money(kept, channel), in_money(after.totals[channel], channel))
        });
        totals_agree
            && (after.plans.len() < before.plans.len() || instance.agree(net(before) + swap.net, net(&after)))
    }

    /// Whether both can be made.
    #[inline]
    pub fn compatible(&self, a: &Swap, b: &Swap) -> bool {
        !a.out.iter().any(|index| b.out.contains(index))
            && !a.new.iter().any(|first| b.new.iter().any(|second| self.clash(first, second)))
    }

    /// The draft after swaps that are compatible.
    pub fn apply(&self, swaps: &[&Swap]) -> Draft {
        let replan = |(index, plan): (usize, &Rc<Plan>)| {
            let is_kept = |stope: &usize| swaps.iter().all(|swap| swap.out.binary_search(stope).is_err());
            let kept = self.stopes_of(index).filter(is_kept).map(|stope| &self.stopes[stope]);
            let new = swaps.iter().flat_map(|swap| &swap.new).filter(|stope| stope.plan == index);
            Plan::new(self.instance, plan.level, kept.chain(new).map(|stope| stope.candidate).collect())
        };
        Draft::new(
            self.instance,
            self.draft.access,
            self.draft.plans.iter().enumerate().filter_map(replan).collect(),
        )
    }
}
