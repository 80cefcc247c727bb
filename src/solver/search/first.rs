//! The first layout and the first bound, which a time limit may hurry but not prevent.

use super::{FIRST_PASSES, Search};
use crate::candidates::ALONG;
use crate::order::Arrange;
use crate::solver::monitor::{Halt, Monitor};
use crate::solver::node::Rules;
use crate::solver::plan::{Plan, Priced};
use crate::solver::prices::Prices;
use crate::solver::relaxation::{JointLegacy, Legacy};
use crate::solver::rounding::drop_clashes;
use crate::solver::solution::Status;
use crate::solver::stack::Network;
use std::rc::Rc;

impl Search<'_> {
    /// Plans every level once, at a guess of the prices. That gives a first layout, and a bound for every access:
    /// moving the access shortens no drive by more than the stretch of it that was moved along.
    pub(super) async fn start(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Halt> {
        let instance = self.instance;
        let prices = unless_late(self.scout(monitor).await)?.unwrap_or_else(|| Prices::free(instance));
        let levels: Vec<usize> = (0..instance.levels.len()).collect();
        let rules = Rules::without_pillar(instance, 0);
        let mut priced = Vec::new();
        for &level in &levels {
            priced.push(self.price_in_time(&rules, &prices, level, monitor).await?);
        }
        if instance.has_panels {
            self.fit_first_layout(&rules, &prices, &mut priced, monitor).await?;
        }
        let (mut drafts, mut bound) = (Vec::new(), f64::NEG_INFINITY);
        for (access, terms) in
            instance.accesses.iter().enumerate().filter(|&(access, _)| !instance.is_outdone(access))
        {
            let network = Network::new(instance, &Rules::new(instance, access, &[]));
            let first = &instance.accesses[0];
            let moved = (terms.at - first.at).abs()
                * instance.site.frame.size[ALONG]
                * prices.per_drift_metre(instance);
            let collar = [instance.site.development[0].collar[ALONG]; 2];
            let most = |&level: &usize| {
                let saved = moved + instance.bends_cost(access, level, collar) + first.opening[level];
                priced[level].bound + saved - terms.opening[level]
            };
            let stack = network.best(&levels.iter().map(most).collect::<Vec<_>>());
            bound = bound.max(stack.value + prices.rebate(instance, access));
            let worth = |plan: &Rc<Plan>| plan.priced(instance, access, &prices);
            // A level that there was no time to plan may have been scouted.
            let plan = |level: usize| priced[level].plan.as_ref().or(self.pricer.pool.on(level).last());
            let values: Vec<f64> = levels.iter().map(|&level| plan(level).map_or(0.0, worth)).collect();
            let plans: Vec<_> = network.best(&values).levels.into_iter().filter_map(plan).cloned().collect();
            drafts.push(drop_clashes(instance, access, &plans));
            unless_late(monitor.check().await)?;
        }
        if !instance.has_panels {
            self.first_plans = Some(Legacy { prices: prices.clone(), priced, joint: JointLegacy::Nothing });
        }
        // The most promising access goes first, so that its layout can rule the others out.
        drafts.arrange_by(|a, b| a.value.total_cmp(&b.value));
        self.tree.plant(drafts.iter().map(|draft| draft.access), bound);
        match drafts.pop() {
            Some(draft) => {
                self.incumbent.polish(draft, &prices, FIRST_PASSES, &mut self.pricer, monitor).await
            }
            None => Ok(()),
        }
    }

    /// Fits the most promising stack of levels, and prices those again.
    async fn fit_first_layout(
        &mut self,
        rules: &Rules,
        prices: &Prices,
        priced: &mut [Priced],
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let bounds: Vec<f64> = priced.iter().map(|level| level.bound).collect();
        let levels = Network::new(self.instance, rules).best(&bounds).levels;
        unless_late(self.pricer.fit(rules, prices, &levels, monitor).await)?;
        for level in levels {
            priced[level] = self.price_in_time(rules, prices, level, monitor).await?;
        }
        Ok(())
    }

    /// Once the time is up, a level gets what can be said of it at once, so that there is still a bound.
    async fn price_in_time(
        &mut self,
        rules: &Rules,
        prices: &Prices,
        level: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<Priced, Halt> {
        let priced = unless_late(self.pricer.price(rules, prices, level, monitor).await)?;
        Ok(priced.unwrap_or_else(|| self.pricer.at_once(rules, prices, level)))
    }
}

/// Nothing if the time limit cut the work short. The user's Stop still ends the search.
fn unless_late<T>(result: Result<T, Halt>) -> Result<Option<T>, Halt> {
    match result {
        Err(Halt(Status::TimeLimit)) => Ok(None),
        other => other.map(Some),
    }
}
