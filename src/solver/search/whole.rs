//! What the knapsack adds to a settled node: a lower bound, and layouts.

use super::Search;
use crate::solver::branching::{Split, on_footprint};
use crate::solver::driving::{plan_drives, plan_zone_by_zone};
use crate::solver::incumbent::POLISH_PASSES;
use crate::solver::instance::StopeId;
use crate::solver::knapsack::{Drive, Driving};
use crate::solver::monitor::{Halt, Monitor};
use crate::solver::plan::Plan;
use crate::solver::relaxation::Relaxation;
use crate::solver::rest::Rest;
use crate::solver::rounding::drop_clashes;
use std::collections::BTreeSet;

/// What has been done to make layouts of drives.
#[derive(Default)]
pub struct Driven {
    /// Each access and set of drives that has been planned.
    planned: BTreeSet<(usize, Vec<Drive>)>,
    /// Tries zone by zone, each of which starts with another.
    tries: usize,
    rest: Rest,
}

impl Search<'_> {
    /// Nothing if the node is done with, or there is no layout to measure its gap from.
    fn open_cutoff(&self, relaxation: &Relaxation) -> Option<f64> {
        Some(self.incumbent.goal().cutoff)
            .filter(|&cutoff| relaxation.bound > cutoff && self.best().is_layout())
    }

    fn lower(&mut self, relaxation: &mut Relaxation, bound: f64) {
        relaxation.bound = relaxation.bound.min(bound);
        self.tree.in_hand = relaxation.bound;
    }

    /// Keeps the drives whole, and plans the best of them.
    pub(super) async fn choose_drives(
        &mut self,
        relaxation: &mut Relaxation<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let Some(cutoff) = self.open_cutoff(relaxation) else { return Ok(()) };
        let began = monitor.seconds();
        let choice = self.knapsack.choose_drives(relaxation, cutoff, &mut self.pricer, monitor).await?;
        monitor.timings.level_plans += monitor.seconds() - began;
        let Some((verdict, driving)) = choice else { return Ok(()) };
        self.lower(relaxation, verdict.bound);
        if let Some(drives) = verdict.parts.filter(|_| self.instance.thresholds.improves_layouts) {
            self.make_layouts(relaxation, driving, drives, monitor).await?;
        }
        Ok(())
    }

    async fn make_layouts(
        &mut self,
        relaxation: &Relaxation<'_>,
        driving: Driving<'_>,
        drives: Vec<Drive>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let (instance, prices) = (self.instance, &relaxation.centre);
        if self.driven.planned.insert((relaxation.rules.access, drives.clone())) {
            let draft = plan_drives(instance, &driving, &drives, &mut self.pricer, monitor).await?;
            self.incumbent.polish(draft, prices, POLISH_PASSES, &mut self.pricer, monitor).await?;
        }
        let touch =
            drives.iter().any(|one| drives.iter().any(|other| instance.in_contact(one.level, other.level)));
        let (before, began) = (self.best().value, monitor.steps());
        if touch && self.open_cutoff(relaxation).is_some() && self.driven.rest.is_over(began) {
            self.driven.tries += 1;
            let start = (drives, self.driven.tries);
            if let Some(draft) =
                plan_zone_by_zone(instance, driving, start, before, &mut self.pricer, monitor).await?
            {
                self.incumbent.polish(draft, prices, POLISH_PASSES, &mut self.pricer, monitor).await?;
            }
            self.driven.rest.after(self.best().value <= before, [began, monitor.steps()]);
        }
        Ok(())
    }

    /// Keeps a capacity whole, and offers the best layout that does. Gives a split on a stope of that which clashes, if any does.
    pub(super) async fn fill_capacity(
        &mut self,
        relaxation: &mut Relaxation<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Split>, Halt> {
        let Some(cutoff) = self.open_cutoff(relaxation) else { return Ok(None) };
        // Any levels that it plans are timed as they are planned.
        let (instance, began, timed) = (self.instance, monitor.seconds(), monitor.timings.level_plans);
        let verdict = self.knapsack.tighten(relaxation, cutoff, &mut self.pricer, monitor).await?;
        monitor.timings.level_plans = timed + monitor.seconds() - began;
        let Some(verdict) = verdict else { return Ok(None) };
        self.lower(relaxation, verdict.bound);
        let Some(mut stopes) = verdict.parts else { return Ok(None) };
        let draft =
            drop_clashes(instance, relaxation.rules.access, &Plan::of_each_level(instance, &mut stopes));
        self.incumbent.offer(&draft, &relaxation.centre, &mut self.pricer);
        let is_kept = |&(level, stope): &StopeId| {
            draft.plans.iter().any(|plan| plan.level == level && plan.stopes.contains(&stope))
        };
        let clash = stopes.into_iter().find(|stope| !is_kept(stope));
        Ok(clash.map(|(level, candidate)| Split::other(on_footprint(instance, level, candidate))))
    }
}
