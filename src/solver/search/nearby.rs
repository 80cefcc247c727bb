//! Looks for a better layout near the best, by a short search in which most of its stopes must stay.
//!
//! This is *large neighbourhood search*. Each try frees the stopes in one slice of the mine: along strike, across it or up.
//! So few plans are left that the capacities and contacts, which rounding gets only roughly right, can be settled exactly.

use super::{Listener, Search};
use crate::candidates::{ACROSS, ALONG, UP, middle};
use crate::order::Arrange;
use crate::solver::draft::Draft;
use crate::solver::instance::{Instance, StopeId};
use crate::solver::knapsack::Knapsack;
use crate::solver::monitor::{Halt, Monitor};
use crate::solver::node::Decision;
use crate::solver::relaxation::{JointLegacy, Legacy};
use crate::solver::tree::Tree;
use std::mem::{replace, take};

/// Each slice starts this share of the stopes after the last, which spreads any number of them evenly.
const GOLDEN: f64 = 0.618_033_988_749_895;
/// The stopes that are freed at first, and at the least. They grow by a factor if a try is finished, and else shrink.
const FIRST_FREED: f64 = 60.0;
const LEAST_FREED: f64 = 25.0;
const GROWTH: f64 = 1.2;
/// A try's gains come in its first few nodes.
const MOST_NODES: u32 = 3;
/// A try looks for gains of this share of the gap that was asked for.
const FINENESS: f64 = 0.05;
/// The search rests from trying for this share of a try's effort, for each try in a row that gained nothing.
const REST: f64 = 0.2;

pub struct Nearby {
    tries: u32,
    failures: u32,
    /// On each axis.
    freed: [f64; 3],
    /// The search's effort at which the next try is made.
    due: f64,
}

impl Nearby {
    pub fn new(due: f64) -> Self {
        Self { tries: 0, failures: 0, freed: [FIRST_FREED; 3], due }
    }

    fn axis(&self) -> usize {
        [ALONG, UP, ACROSS][self.tries as usize % 3]
    }

    /// All the draft's stopes but those of the next slice, which may run round from one end to the other. Other levels may
    /// open only in place of a slice of whole levels.
    fn decisions(&mut self, instance: &Instance, draft: &Draft) -> Vec<Decision> {
        let (mut stopes, axis): (Vec<StopeId>, _) =
            (draft.plans.iter().flat_map(|plan| plan.ids()).collect(), self.axis());
        let place = |&(level, stope): &StopeId| {
            let solid = instance.site.solid(&instance.levels[level].stope(stope));
            [middle(solid.across()), middle(solid.along), solid.up[0]][axis]
        };
        stopes.arrange_by(|a, b| place(a).total_cmp(&place(b)));
        let count = stopes.len() as f64;
        self.freed[axis] = self.freed[axis].max(LEAST_FREED).min((count / 2.0).ceil());
        stopes.rotate_left(((f64::from(self.tries + 1) * GOLDEN).fract() * count) as usize);
        let mut kept = stopes.split_off(self.freed[axis] as usize);
        if axis == UP {
            kept.retain(|&(level, _)| stopes.iter().all(|freed| freed.0 != level));
        }
        let may_open = |level: usize| {
            let replaces = || stopes.iter().any(|freed| instance.exclusive(level, freed.0));
            draft.plans.iter().any(|plan| plan.level == level) || axis == UP && replaces()
        };
        let require =
            |(level, stope): StopeId| Decision::Require(level, instance.levels[level].footprint_of(stope));
        let closures = (0..instance.levels.len()).filter(|&level| !may_open(level)).map(Decision::Close);
        closures.chain(kept.into_iter().map(require)).collect()
    }
}

impl Search<'_> {
    /// Tries for as long as that gains, if a try is due.
    pub(super) async fn look_nearby(
        &mut self,
        nearby: &mut Nearby,
        monitor: &mut Monitor<'_>,
        listener: &mut Listener<'_>,
    ) -> Result<(), Halt> {
        let is_possible =
            !self.instance.has_panels && self.best().is_layout() && !self.best().plans.is_empty();
        while is_possible && self.effort(monitor) >= nearby.due && self.bound() > self.incumbent.goal().cutoff
        {
            let (before, began) = (self.best().value, self.effort(monitor));
            let is_finished =
                self.search_part(nearby.decisions(self.instance, self.best()), monitor, listener).await?;
            nearby.freed[nearby.axis()] *= if is_finished { GROWTH } else { GROWTH.recip() };
            nearby.tries += 1;
            nearby.failures =
                if self.best().value > before + self.instance.noise() { 0 } else { nearby.failures + 1 };
            nearby.due =
                self.effort(monitor) + REST * f64::from(nearby.failures) * (self.effort(monitor) - began);
        }
        Ok(())
    }

    /// Takes a few nodes of a tree of its own, and says whether they finished it. Only layouts come of that.
    async fn search_part(
        &mut self,
        decisions: Vec<Decision>,
        monitor: &mut Monitor<'_>,
        listener: &mut Listener<'_>,
    ) -> Result<bool, Halt> {
        let legacy = Legacy::without_plans(self.incumbent.prices.without_contacts(), JointLegacy::Nothing);
        let part = Tree::of_part(self.best().access, decisions, legacy, self.bound());
        (self.set_aside, self.incumbent.fineness) = (Some(self.bound()), FINENESS);
        let (tree, record) = (replace(&mut self.tree, part), take(&mut self.record));
        let knapsack = replace(&mut self.knapsack, Knapsack::new(self.instance));
        let mut nodes = 0;
        while nodes < MOST_NODES && self.take_node(monitor, listener).await? {
            nodes += 1;
        }
        (self.tree, self.record, self.knapsack) = (tree, record, knapsack);
        (self.set_aside, self.incumbent.fineness) = (None, 1.0);
        Ok(nodes < MOST_NODES)
    }
}
