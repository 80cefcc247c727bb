//! A layout as the search holds it: one plan for each open level.

use super::instance::Instance;
use super::node::Rules;
use super::plan::Plan;
use crate::layout::Layout;
use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub access: usize,
    pub plans: Vec<Rc<Plan>>,
    pub totals: Vec<f64>,
    /// The model's objective.
    pub value: f64,
}

impl Draft {
    /// From plans that do not conflict.
    pub fn new(instance: &Instance, access: usize, plans: Vec<Rc<Plan>>) -> Self {
        let mut totals = vec![0.0; instance.units.len()];
        let (mut value, mut sinking) = (0.0, 0.0f64);
        for plan in &plans {
            totals.iter_mut().zip(plan.totals(instance, access)).for_each(|(total, used)| *total += used);
            value += plan.net(instance, access);
            sinking = sinking.max(instance.accesses[access].sinking[plan.level]);
        }
        value += instance.shared_terms(access, &totals) - sinking;
        Self { access, plans, totals, value }
    }

    pub fn layout(&self, instance: &Instance) -> Layout {
        let stopes = self
            .plans
            .iter()
            .flat_map(|plan| plan.stopes.iter().map(|&c| instance.levels[plan.level].stope(c)));
        Layout { access: self.access, stopes: stopes.collect() }
    }
}

/// Rules under which a plan on `level` keeps clear of the stopes of `others`.
pub fn clear_of(instance: &Instance, access: usize, level: usize, others: &[Rc<Plan>]) -> Rules {
    let mut rules = Rules::new(instance, access, &[]);
    for adjacent in instance.touching(level) {
        let stopes = others.iter().filter(|plan| plan.level == adjacent).flat_map(|plan| plan.ids());
        stopes.for_each(|stope| rules.levels[level].avoid(instance, level, stope));
    }
    rules
}
