//! A layout as the search holds it: one plan for each open level.

use super::node::Rules;
use super::plan::Plan;
use super::problem::Problem;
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
    pub fn new(problem: &Problem, access: usize, plans: Vec<Rc<Plan>>) -> Self {
        let mut totals = vec![0.0; problem.units.len()];
        let (mut value, mut sinking) = (0.0, 0.0f64);
        for plan in &plans {
            totals.iter_mut().zip(plan.totals(problem, access)).for_each(|(total, used)| *total += used);
            value += plan.net(problem, access);
            sinking = sinking.max(problem.accesses[access].sinking[plan.level]);
        }
        value += problem.shared_terms(access, &totals) - sinking;
        Self { access, plans, totals, value }
    }

    pub fn layout(&self, problem: &Problem) -> Layout {
        let stopes = self
            .plans
            .iter()
            .flat_map(|plan| plan.stopes.iter().map(|&c| problem.levels[plan.level].stope(c)));
        Layout { access: self.access, stopes: stopes.collect() }
    }
}

/// Rules under which a plan on `level` keeps clear of the stopes of `others`.
pub fn clear_of(problem: &Problem, access: usize, level: usize, others: &[Rc<Plan>]) -> Rules {
    let mut rules = Rules::new(problem, access, &[]);
    for &(adjacent, pillars) in &problem.contacts[level] {
        let stopes = others.iter().filter(|plan| plan.level == adjacent).flat_map(|plan| plan.rects(problem));
        rules.levels[level].obstacles.extend(stopes.map(|rect| (rect, pillars)));
    }
    rules
}
