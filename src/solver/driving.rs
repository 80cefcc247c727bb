//! Makes layouts of the drives that the knapsack chooses.

use super::draft::{Draft, clear_of};
use super::instance::Instance;
use super::knapsack::{Drive, Driving};
use super::monitor::{Halt, Monitor};
use super::node::Decision;
use super::plan::Plan;
use super::prices::Prices;
use super::pricing::Pricer;
use super::rounding::drop_clashes;
use std::rc::Rc;

/// Plans each drive in turn, around the stopes of the others. The first pass leaves room at contacts, as their prices ask.
pub async fn plan_drives(
    instance: &Instance<'_>,
    driving: &Driving<'_>,
    drives: &[Drive],
    pricer: &mut Pricer<'_>,
    monitor: &mut Monitor<'_>,
) -> Result<Draft, Halt> {
    let (access, mut plans) = (driving.rules.access, Vec::new());
    for &drive in drives {
        plan(instance, (access, drive), &driving.prices, &mut plans, pricer, monitor).await?;
    }
    take_room_left(instance, driving, drives, plans, pricer, monitor).await
}

/// Plans the drives of one zone, from the `first` on, and has those of the others chosen again around its stopes. Nothing
/// once that shows that no layout of them is worth more than `target`.
pub async fn plan_zone_by_zone(
    instance: &Instance<'_>,
    mut driving: Driving<'_>,
    (mut drives, first): (Vec<Drive>, usize),
    target: f64,
    pricer: &mut Pricer<'_>,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Draft>, Halt> {
    let (access, count, mut plans) = (driving.rules.access, instance.zones.len(), Vec::new());
    for (turn, zone) in instance.zones.iter().cycle().skip(first % count).take(count).enumerate() {
        if turn > 0 {
            let verdict = driving.best_above(target, &mut pricer.packer, monitor).await?;
            let Some(again) = verdict.and_then(|verdict| verdict.parts) else { return Ok(None) };
            drives = again;
        }
        for &drive in drives.iter().filter(|drive| zone.contains(&drive.level)) {
            plan(instance, (access, drive), &driving.prices, &mut plans, pricer, monitor).await?;
        }
        driving.prices = driving.prices.without_contacts();
        for level in zone.clone() {
            let own = plans.iter().filter(|plan| plan.level == level).flat_map(|plan| &plan.stopes);
            let require = |&stope: &u32| Decision::Require(level, instance.levels[level].footprint_of(stope));
            driving.rules.levels[level] = Default::default();
            own.map(require).for_each(|decision| driving.rules.apply(instance, &decision));
            driving.rules.levels[level].closed |= !driving.rules.levels[level].open;
        }
    }
    take_room_left(instance, &driving, &drives, plans, pricer, monitor).await.map(Some)
}

/// Plans the drives at contacts again, with no price on them.
async fn take_room_left(
    instance: &Instance<'_>,
    driving: &Driving<'_>,
    drives: &[Drive],
    mut plans: Vec<Rc<Plan>>,
    pricer: &mut Pricer<'_>,
    monitor: &mut Monitor<'_>,
) -> Result<Draft, Halt> {
    let (access, prices) = (driving.rules.access, driving.prices.without_contacts());
    for &drive in
        drives.iter().filter(|drive| drives.iter().any(|other| instance.in_contact(drive.level, other.level)))
    {
        plan(instance, (access, drive), &prices, &mut plans, pricer, monitor).await?;
    }
    Ok(drop_clashes(instance, access, &plans))
}

/// Adds a drive's best plan that keeps clear of `plans`, in place of any that they have on its level.
async fn plan(
    instance: &Instance<'_>,
    (access, Drive { level, faces }): (usize, Drive),
    prices: &Prices,
    plans: &mut Vec<Rc<Plan>>,
    pricer: &mut Pricer<'_>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Halt> {
    let mut rules = clear_of(instance, access, level, plans);
    for (end, face) in [faces[0].checked_sub(1), faces[1].checked_add(1)].into_iter().enumerate() {
        face.inspect(|&face| rules.apply(instance, &Decision::StopShort { level, end, face }));
    }
    let found = pricer.price(&rules, prices, level, monitor).await?.plan;
    plans.retain(|plan| plan.level != level);
    plans.extend(found);
    Ok(())
}
