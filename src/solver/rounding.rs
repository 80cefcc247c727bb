//! Turns plans that may clash at zone contacts into a layout.

use super::draft::{Draft, clear_of};
use super::instance::{Instance, StopeId};
use super::monitor::{Halt, Monitor};
use super::plan::Plan;
use super::prices::Prices;
use super::pricing::Pricer;
use crate::candidates::Lineup;
use crate::order::Arrange;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A new plan must gain this share of a large candidate's reward, so that an equal one does not replace the mix's.
const LEAST_GAIN: f64 = 1e-6;

/// A stope that a mix favours.
pub struct Favourite {
    pub level: usize,
    pub candidate: u32,
    /// How much of its footprint the mix takes.
    pub weight: f64,
}

/// The stopes of `mix` on those of `levels` that touch each other, from the heaviest down, without any
/// that clash with a heavier one.
pub fn favourites(instance: &Instance, mix: &[(Rc<Plan>, f64)], levels: &[usize]) -> Vec<Favourite> {
    let touches = |level: usize| {
        levels.contains(&level) && levels.iter().any(|&other| instance.in_contact(level, other))
    };
    let mut footprints: BTreeMap<(usize, u32), (Favourite, f64)> = BTreeMap::new();
    for (plan, weight) in mix.iter().filter(|(plan, _)| touches(plan.level)) {
        for &candidate in &plan.stopes {
            let key = (plan.level, instance.levels[plan.level].footprint_of(candidate));
            let new = (Favourite { level: plan.level, candidate, weight: 0.0 }, 0.0);
            let (stope, heaviest_plan) = footprints.entry(key).or_insert(new);
            stope.weight += weight;
            if weight > heaviest_plan {
                (stope.candidate, *heaviest_plan) = (candidate, *weight);
            }
        }
    }
    let mut stopes: Vec<Favourite> = footprints.into_values().map(|(stope, _)| stope).collect();
    stopes.arrange_by(|a, b| b.weight.total_cmp(&a.weight));
    let ids: Vec<StopeId> = stopes.iter().map(|stope| (stope.level, stope.candidate)).collect();
    let (lineup, rib) =
        (Lineup::new(&mut ids.iter().map(|&id| instance.along(id))), instance.site.widest_rib());
    let mut is_kept = vec![false; ids.len()];
    for (index, &id) in ids.iter().enumerate() {
        let clashes = |other: usize| is_kept[other] && instance.clash(id, ids[other]);
        is_kept[index] = !lineup.near(instance.along(id), rib).any(clashes);
    }
    stopes.into_iter().zip(is_kept).filter_map(|(stope, is_kept)| is_kept.then_some(stope)).collect()
}

/// `plans` keep their sill pillars. A stope that clashes with an earlier plan, or stands in the access's pillar, is
/// dropped.
pub fn drop_clashes(instance: &Instance, access: usize, plans: &[Rc<Plan>]) -> Draft {
    let mut placed: Vec<Rc<Plan>> = Vec::new();
    for plan in plans {
        let rules = clear_of(instance, access, plan.level, &placed);
        let clear = plan.stopes.iter().copied().filter(|&stope| {
            instance.is_locked((plan.level, stope))
                || !rules.levels[plan.level].obstructs(instance, (plan.level, stope))
        });
        placed.extend(Plan::new(instance, plan.level, clear.collect()));
    }
    Draft::new(instance, access, placed)
}

/// Plans each level at a contact again, around its neighbours' stopes, so that it takes any ground they left.
pub async fn fill_contacts(
    instance: &Instance<'_>,
    draft: Draft,
    prices: &Prices,
    pricer: &mut Pricer<'_>,
    monitor: &mut Monitor<'_>,
) -> Result<Draft, Halt> {
    let (Draft { access, mut plans, .. }, prices) = (draft, prices.without_contacts());
    for index in 0..plans.len() {
        let level = plans[index].level;
        let rules = clear_of(instance, access, level, &plans);
        if rules.levels[level].has_obstacles() {
            pricer.fit(&rules, &prices, &[level], monitor).await?;
            let again = pricer.price(&rules, &prices, level, monitor).await?;
            let gain = again.value - plans[index].priced(instance, access, &prices);
            if let Some(plan) = again.plan.filter(|_| gain > LEAST_GAIN * instance.money_unit) {
                plans[index] = plan;
            }
        }
    }
    Ok(Draft::new(instance, access, plans))
}
