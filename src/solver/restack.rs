//! Improves a layout by whole levels: one more, or one in place of another.
//!
//! Where levels are alike, a mix spreads thinly over all of them, and rounding it can take too few, or the wrong ones.

use super::draft::Draft;
use super::instance::Instance;
use super::plan::{Plan, Pool};
use super::prices::Prices;
use super::rounding::drop_clashes;
use crate::candidates::NOWHERE;
use crate::order::{Arrange, larger};
use std::rc::Rc;

/// Moves that are made and valued afresh. A new level may lose stopes at its contacts, which its promise leaves out.
const FINALISTS: usize = 4;

/// The place in the draft of the plan that goes, and the plan that comes.
struct Move<'a> {
    out: Option<usize>,
    new: &'a Rc<Plan>,
    promise: f64,
}

/// Makes the best move, if one gains.
pub fn restack(instance: &Instance, draft: &Draft, prices: &Prices, pool: &Pool) -> Option<Draft> {
    let (access, prices) = (draft.access, prices.without_contacts());
    let best_on = |level: usize| {
        let plans = pool.on(level).iter().map(|plan| plan.reaching(NOWHERE));
        let priced = plans.map(|plan| (plan.priced(instance, access, &prices), plan));
        priced.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, plan)| plan)
    };
    let is_closed = |&level: &usize| draft.plans.iter().all(|plan| plan.level != level);
    let newcomers: Vec<Rc<Plan>> = (0..instance.levels.len()).filter(is_closed).filter_map(best_on).collect();

    let mut moves = Vec::new();
    for out in (0..draft.plans.len()).map(Some).chain([None]) {
        let rest = Draft::new(instance, access, without(draft, out));
        let fits = |new: &&Rc<Plan>| !rest.plans.iter().any(|plan| instance.exclusive(plan.level, new.level));
        let with = |new| Move { out, new, promise: value_with(instance, &rest, new) };
        moves.extend(newcomers.iter().filter(fits).map(with));
    }
    let least = draft.value + instance.noise();
    moves.retain(|each| each.promise > least);
    moves.arrange_by(|a, b| b.promise.total_cmp(&a.promise));
    let make = |Move { out, new, .. }: &Move| {
        let mut plans = without(draft, *out);
        plans.push(Rc::clone(new));
        drop_clashes(instance, access, &plans)
    };
    moves
        .iter()
        .take(FINALISTS)
        .map(make)
        .filter(|made| made.value > least)
        .max_by(|a, b| a.value.total_cmp(&b.value))
}

fn without(draft: &Draft, out: Option<usize>) -> Vec<Rc<Plan>> {
    let mut plans = draft.plans.clone();
    out.map(|place| plans.remove(place));
    plans
}

/// If none of the new plan's stopes clash.
fn value_with(instance: &Instance, draft: &Draft, new: &Plan) -> f64 {
    let (access, sinking) = (draft.access, &instance.accesses[draft.access].sinking);
    let totals: Vec<f64> =
        draft.totals.iter().zip(new.totals(instance, access)).map(|(a, b)| a + b).collect();
    let sunk = draft.plans.iter().map(|plan| sinking[plan.level]).fold(0.0, larger);
    let shared = instance.shared_terms(access, &totals) - instance.shared_terms(access, &draft.totals);
    draft.value + new.net(instance, access) + shared - larger(0.0, sinking[new.level] - sunk)
}
