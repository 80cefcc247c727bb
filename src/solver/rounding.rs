//! Turns plans that may clash at zone contacts into a layout.

use super::draft::{Draft, clear_of};
use super::monitor::{Halt, Monitor};
use super::plan::Plan;
use super::prices::Prices;
use super::pricing::Pricer;
use super::problem::Problem;
use std::rc::Rc;

/// `plans` keep their sill pillars. Each in turn is kept if it fits, and planned again if it does not.
/// Then each level at a contact takes back any ground that its neighbours left.
pub async fn settle_contacts(
    problem: &Problem<'_>,
    access: usize,
    plans: &[Rc<Plan>],
    prices: &Prices,
    pricer: &mut Pricer<'_>,
    monitor: &mut Monitor<'_>,
) -> Result<Draft, Halt> {
    let mut placed: Vec<Rc<Plan>> = Vec::new();
    for (index, plan) in plans.iter().enumerate() {
        let rules = clear_of(problem, access, plan.level, &placed);
        if rules.allows(problem, plan) {
            placed.push(Rc::clone(plan));
            continue;
        }
        // Ground that a level still to come may want keeps its price.
        let mut prices = prices.clone();
        prices.contacts.retain(|(contact, _)| {
            let waiting =
                plans[index + 1..].iter().filter(|later| problem.in_contact(plan.level, later.level));
            waiting.into_iter().any(|later| contact.cell_on(problem, later.level).is_some())
        });
        placed.extend(pricer.price(&rules, &prices, &[plan.level], monitor).await?.remove(0).plan);
    }

    let prices = prices.without_contacts();
    for index in 0..placed.len() {
        let level = placed[index].level;
        let rules = clear_of(problem, access, level, &placed);
        if !rules.levels[level].obstacles.is_empty() {
            let again = pricer.price(&rules, &prices, &[level], monitor).await?.remove(0);
            let gain = again.value - placed[index].priced(problem, access, &prices);
            if let Some(plan) = again.plan.filter(|_| gain > 1e-6 * problem.money_unit) {
                placed[index] = plan;
            }
        }
    }
    Ok(Draft::new(problem, access, placed))
}

/// The same without planning again: a stope that clashes with an earlier plan is dropped.
pub fn drop_clashes(problem: &Problem, access: usize, plans: &[Rc<Plan>]) -> Draft {
    let mut placed: Vec<Rc<Plan>> = Vec::new();
    for plan in plans {
        let (rules, level) = (clear_of(problem, access, plan.level, &placed), &problem.levels[plan.level]);
        let clear = plan
            .stopes
            .iter()
            .copied()
            .filter(|&stope| !rules.levels[plan.level].obstructs(level.plan(stope)));
        placed.extend(Plan::new(problem, plan.level, clear.collect()));
    }
    Draft::new(problem, access, placed)
}
