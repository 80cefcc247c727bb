//! Level plans: the pieces from which the master mixes layouts.

use super::contacts::Contact;
use super::instance::{Instance, StopeId};
use super::prices::Prices;
use crate::candidates::{ALONG, Rect, Span, hull, overlap, widened};
use std::rc::Rc;

/// One or more stopes of one level that keep their pillars.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub level: usize,
    /// The level's candidates, in order.
    pub stopes: Vec<u32>,
    /// What they take along strike.
    pub extent: Span,
    /// What its drift is paid for to reach, which is more only under a node's decision.
    pub along: Span,
    pub reward: f64,
    pub amounts: Vec<f64>,
}

impl Plan {
    pub fn new(instance: &Instance, level: usize, mut stopes: Vec<u32>) -> Option<Rc<Self>> {
        let table = &instance.levels[level];
        stopes.sort_unstable();
        let along = stopes.iter().map(|&stope| instance.along((level, stope))).reduce(hull)?;
        let mut amounts = vec![0.0; instance.detail.channels()];
        for &stope in &stopes {
            amounts.iter_mut().zip(table.amounts(stope)).for_each(|(sum, amount)| *sum += amount);
        }
        let reward = stopes.iter().map(|&stope| table.reward(stope)).sum();
        Some(Rc::new(Self { level, stopes, extent: along, along, reward, amounts }))
    }

    pub fn of_each_level(instance: &Instance, stopes: &mut [StopeId]) -> Vec<Rc<Self>> {
        stopes.sort_unstable();
        let plan = |own: &[StopeId]| Self::new(instance, own[0].0, own.iter().map(|stope| stope.1).collect());
        stopes.chunk_by(|a, b| a.0 == b.0).filter_map(plan).collect()
    }

    /// The same stopes, with a drift that is paid for to reach `paid` too.
    pub fn reaching(self: &Rc<Self>, paid: Span) -> Rc<Self> {
        let along = hull(self.extent, paid);
        if along == self.along { Rc::clone(self) } else { Rc::new(Self { along, ..Self::clone(self) }) }
    }

    /// The footprints of its stopes, if they are cuboids.
    pub fn rects<'a>(&'a self, instance: &'a Instance) -> impl Iterator<Item = Rect> + 'a {
        let cuboids = instance.levels[self.level].cuboids();
        cuboids.into_iter().flat_map(|cuboids| self.stopes.iter().map(|&stope| cuboids.plan(stope)))
    }

    pub fn ids(&self) -> impl Iterator<Item = StopeId> {
        self.stopes.iter().map(|&stope| (self.level, stope))
    }

    /// Whether it has a stope in a contact's clique.
    pub fn uses(&self, instance: &Instance, contact: &Contact) -> bool {
        if let Some((cell, cuboids)) =
            contact.cell_on(instance, self.level).zip(instance.levels[self.level].cuboids())
        {
            let (pillars, longest) = (instance.pillars(self.level), instance.longest[cuboids.zone]);
            let first =
                self.stopes.partition_point(|&stope| cuboids.plan(stope).low[ALONG] + longest <= cell[ALONG]);
            let rects = self.stopes[first..].iter().map(|&stope| cuboids.plan(stope));
            return rects
                .take_while(|rect| rect.low[ALONG] <= cell[ALONG])
                .any(|rect| rect.grown(pillars).covers(cell));
        }
        contact.pin_on(instance, self.level).is_some_and(|pin| {
            let rib = instance.site.zones[instance.levels[self.level].zone].metres.pillars[ALONG];
            let mut near =
                self.ids().filter(|&id| overlap([pin.point[ALONG]; 2], widened(instance.along(id), rib)));
            near.any(|id| pin.is_in(&instance.envelope(id)))
        })
    }

    /// Its reward less its level's development.
    pub fn net(&self, instance: &Instance, access: usize) -> f64 {
        let drift = instance.drift_cost * instance.drift_metres(access, self.along);
        let bends = instance.bends_cost(access, self.level, self.along);
        self.reward - drift - bends - instance.accesses[access].opening[self.level]
    }

    /// Its share in each of a layout's totals.
    pub fn totals<'a>(&'a self, instance: &Instance, access: usize) -> impl Iterator<Item = f64> + use<'a> {
        self.amounts.iter().copied().chain([instance.drift_metres(access, self.along)])
    }

    /// Its net worth after paying `prices`.
    pub fn priced(&self, instance: &Instance, access: usize, prices: &Prices) -> f64 {
        let shared: f64 =
            self.totals(instance, access).zip(&prices.totals).map(|(used, price)| used * price).sum();
        let contacts = prices.contacts.iter().filter(|(contact, _)| self.uses(instance, contact));
        self.net(instance, access) - shared - contacts.map(|(_, price)| price).sum::<f64>()
    }
}

/// One level at some prices. Its worth is minus infinity if it can have no stope.
#[derive(Clone, Debug)]
pub struct Priced {
    pub plan: Option<Rc<Plan>>,
    /// The plan's worth, or zero for a level of panels that need not open and has no plan that pays.
    pub value: f64,
    /// No plan of the candidates that the level holds is worth more.
    pub held: f64,
    /// No plan is worth more.
    pub bound: f64,
    /// False if fitting the level's panels could lower the bound.
    pub is_settled: bool,
}

impl Priced {
    pub const IMPOSSIBLE: Self = Self::exactly(None, f64::NEG_INFINITY);

    /// With a plan that is known to be the best.
    pub const fn exactly(plan: Option<Rc<Plan>>, value: f64) -> Self {
        Self { plan, value, held: value, bound: value, is_settled: true }
    }

    pub fn looseness(&self) -> f64 {
        self.bound - self.value
    }
}

/// Plans remembered for each level. More would slow every node; fewer would have to be found again.
const REMEMBERED: usize = 48;

/// The plans that were of use most recently. They hold for any access and any prices.
pub struct Pool {
    levels: Vec<Vec<Rc<Plan>>>,
}

impl Pool {
    pub fn new(levels: usize) -> Self {
        Self { levels: vec![Vec::new(); levels] }
    }

    /// From the least recent to the most.
    pub fn on(&self, level: usize) -> &[Rc<Plan>] {
        &self.levels[level]
    }

    pub fn remember(&mut self, plan: &Rc<Plan>) {
        let plans = &mut self.levels[plan.level];
        match plans.iter().rposition(|known| known.stopes == plan.stopes) {
            Some(index) => drop(plans.remove(index)),
            None if plans.len() == REMEMBERED => drop(plans.remove(0)),
            None => {}
        }
        plans.push(Rc::clone(plan));
    }
}
