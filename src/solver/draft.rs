//! A layout as the search holds it: one plan for each open level.

use super::instance::{Instance, StopeId};
use super::node::Rules;
use super::plan::Plan;
use crate::layout::Layout;
use std::rc::Rc;

/// The value of a draft that breaks the planner's choices. It is far below any layout's, and finite, so that the
/// search can measure its gaps from it.
const NO_LAYOUT: f64 = -1e60;

#[derive(Clone, Debug)]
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
        let plan_on = |level: usize| plans.iter().find(|plan| plan.level == level);
        let is_mined =
            |&(level, stope): &StopeId| plan_on(level).is_some_and(|plan| plan.stopes.contains(&stope));
        let keeps_choices = instance.forced.iter().all(|&level| plan_on(level).is_some())
            && instance.locked.iter().all(|stope| is_mined(stope) && !instance.is_in_pillar(access, *stope));
        Self { access, plans, totals, value: if keeps_choices { value } else { NO_LAYOUT } }
    }

    /// Mining nothing.
    pub fn empty(instance: &Instance) -> Self {
        Self::new(instance, 0, Vec::new())
    }

    /// Whether it keeps the planner's choices.
    pub fn is_layout(&self) -> bool {
        self.value > NO_LAYOUT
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
