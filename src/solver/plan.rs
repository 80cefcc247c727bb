//! Level plans: the pieces from which the master mixes layouts.

use super::contacts::Contact;
use super::instance::Instance;
use super::prices::Prices;
use crate::candidates::Rect;
use std::rc::Rc;

/// One or more stopes of one level that keep their pillars.
#[derive(Debug, PartialEq)]
pub struct Plan {
    pub level: usize,
    /// The level's candidates, in order.
    pub stopes: Vec<u32>,
    pub around: Rect,
    pub reward: f64,
    pub amounts: Vec<f64>,
}

impl Plan {
    pub fn new(instance: &Instance, level: usize, mut stopes: Vec<u32>) -> Option<Rc<Self>> {
        let table = &instance.levels[level];
        stopes.sort_unstable();
        let around = stopes.iter().map(|&stope| table.plan(stope)).reduce(Rect::union)?;
        let mut amounts = vec![0.0; instance.detail.channels()];
        for &stope in &stopes {
            amounts.iter_mut().zip(table.amounts(stope)).for_each(|(sum, amount)| *sum += amount);
        }
        let reward = stopes.iter().map(|&stope| table.rewards[stope as usize]).sum();
        Some(Rc::new(Self { level, stopes, around, reward, amounts }))
    }

    pub fn rects<'a>(&'a self, instance: &'a Instance) -> impl Iterator<Item = Rect> + 'a {
        self.stopes.iter().map(|&stope| instance.levels[self.level].plan(stope))
    }

    /// Whether it has a stope in a contact's clique.
    pub fn uses(&self, instance: &Instance, contact: &Contact) -> bool {
        contact.cell_on(instance, self.level).is_some_and(|cell| {
            let pillars = instance.pillars(self.level);
            self.around.grown(pillars).covers(cell)
                && self.rects(instance).any(|rect| rect.grown(pillars).covers(cell))
        })
    }

    /// Its reward less its level's development.
    pub fn net(&self, instance: &Instance, access: usize) -> f64 {
        let drift = instance.drift_cost * instance.drift_metres(access, self.around);
        self.reward - drift - instance.accesses[access].opening[self.level]
    }

    /// Its share in each of a layout's totals.
    pub fn totals<'a>(&'a self, instance: &Instance, access: usize) -> impl Iterator<Item = f64> + use<'a> {
        self.amounts.iter().copied().chain([instance.drift_metres(access, self.around)])
    }

    /// Its net worth after paying `prices`.
    pub fn priced(&self, instance: &Instance, access: usize, prices: &Prices) -> f64 {
        let shared: f64 =
            self.totals(instance, access).zip(&prices.totals).map(|(used, price)| used * price).sum();
        let contacts = prices.contacts.iter().filter(|(contact, _)| self.uses(instance, contact));
        self.net(instance, access) - shared - contacts.map(|(_, price)| price).sum::<f64>()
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
