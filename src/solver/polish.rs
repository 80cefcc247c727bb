//! Improves a layout on the true objective, by sets of small swaps.
//!
//! Prices cannot say which of many nearly equal plans fill the capacities exactly. That is a knapsack
//! problem over swaps: no set of them gains more than its priced gain plus the layout's slack, which is
//! what the prices rebate beyond what the layout really pays.

use super::draft::Draft;
use super::instance::Instance;
use super::monitor::{Halt, Monitor};
use super::plan::Pool;
use super::prices::Prices;
use super::swaps::{Swap, Swaps};
use crate::candidates::length;
use crate::order::Arrange;

/// Swaps that one pass considers, and sets of them that it keeps.
const SWAPS: usize = 200;
const SETS: usize = 48;
/// Recent plans of each level whose differences from the layout become swaps.
const RIVAL_PLANS: usize = 12;
/// Sets that are valued afresh. The best as added up is not always the best in truth, but one of a few is.
const FINALISTS: usize = 4;
/// Swaps that the beam takes in between two looks at the clock. Large ones are slow to compare.
const SWAPS_BETWEEN_CHECKS: usize = 32;

/// One pass. Gives a better draft if it finds one.
pub async fn polish(
    instance: &Instance<'_>,
    draft: &Draft,
    prices: &Prices,
    pool: &Pool,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Draft>, Halt> {
    let prices = &prices.without_contacts();
    let shared = instance.shared_terms(draft.access, &draft.totals);
    let slack = prices.rebate(instance, draft.access) - prices.of(&draft.totals) - shared;
    let maker = Swaps::new(instance, draft, prices);

    let mut swaps = maker.list(slack, SWAPS);
    for (index, plan) in draft.plans.iter().enumerate() {
        let vicinity = maker.vicinity(index);
        if prices.per_drift_metre(instance) > 0.0 {
            let longest =
                pool.on(plan.level).iter().max_by(|a, b| length(a.extent).total_cmp(&length(b.extent)));
            swaps.extend(maker.cutting_back(index));
            swaps.extend(longest.into_iter().flat_map(|longest| maker.carrying_on(&vicinity, longest)));
        }
        for rival in pool.on(plan.level).iter().rev().take(RIVAL_PLANS) {
            monitor.check().await?;
            swaps.extend(maker.towards(&vicinity, rival));
        }
    }
    swaps.arrange_by(|a, b| b.priced.total_cmp(&a.priced));
    swaps.dedup_by(|a, b| a.repeats(b));
    swaps.truncate(2 * SWAPS);

    let mut beam = Beam { instance, access: draft.access, shared, slack, best: 0.0 };
    let sets = beam.best_sets(&maker, &swaps, &draft.totals, monitor).await?;
    monitor.check().await?;
    let without_a_level = (0..draft.plans.len()).map(|index| {
        let mut plans = draft.plans.clone();
        plans.remove(index);
        Draft::new(instance, draft.access, plans)
    });
    // Two swaps at one end of a drift do not quite add up, so each set is valued afresh.
    let drafts = sets
        .iter()
        .map(|set| maker.apply(&set.swaps.iter().map(|&number| &swaps[number]).collect::<Vec<_>>()))
        .chain(without_a_level);
    let better = drafts.filter(|new| new.value > draft.value + instance.noise());
    Ok(better.max_by(|a, b| a.value.total_cmp(&b.value)))
}

struct Set {
    /// Their numbers.
    swaps: Vec<usize>,
    totals: Vec<f64>,
    net: f64,
    priced: f64,
    /// On the true objective.
    gain: f64,
}

struct Beam<'a> {
    instance: &'a Instance<'a>,
    access: usize,
    /// The draft's shared terms.
    shared: f64,
    slack: f64,
    best: f64,
}

impl Beam<'_> {
    /// A beam search over `swaps`, which are sorted by their priced gain.
    async fn best_sets(
        &mut self,
        maker: &Swaps<'_>,
        swaps: &[Swap],
        totals: &[f64],
        monitor: &mut Monitor<'_>,
    ) -> Result<Vec<Set>, Halt> {
        let mut sets =
            vec![Set { swaps: Vec::new(), totals: totals.to_vec(), net: 0.0, priced: 0.0, gain: 0.0 }];
        let mut still_to_gain: f64 = swaps.iter().map(|swap| swap.priced.max(0.0)).sum();
        // Whether each earlier swap is compatible with the one in hand, once that has been asked.
        let mut known = vec![None; swaps.len()];
        for (number, swap) in swaps.iter().enumerate() {
            if number.is_multiple_of(SWAPS_BETWEEN_CHECKS) {
                monitor.check().await?;
            }
            known[..number].fill(None);
            let mut is_compatible =
                |&other: &usize| *known[other].get_or_insert_with(|| maker.compatible(&swaps[other], swap));
            still_to_gain -= swap.priced.max(0.0);
            for index in 0..sets.len() {
                let (set, priced) = (&sets[index], sets[index].priced + swap.priced);
                if priced + self.slack + still_to_gain <= self.best
                    || !set.swaps.iter().all(&mut is_compatible)
                {
                    continue;
                }
                let totals: Vec<f64> =
                    set.totals.iter().zip(&swap.change).map(|(total, change)| total + change).collect();
                let net = set.net + swap.net;
                let gain = net + self.instance.shared_terms(self.access, &totals) - self.shared;
                self.best = self.best.max(gain);
                sets.push(Set {
                    swaps: set.swaps.iter().copied().chain([number]).collect(),
                    totals,
                    net,
                    priced,
                    gain,
                });
            }
            if sets.len() > 2 * SETS {
                // Half for what they gain now, and half for what later swaps could make of them.
                sets.select_nth_unstable_by(SETS / 2, |a, b| b.gain.total_cmp(&a.gain));
                sets[SETS / 2..].select_nth_unstable_by(SETS / 2, |a, b| b.priced.total_cmp(&a.priced));
                sets.truncate(SETS);
            }
        }
        sets.retain(|set| set.gain > 0.0);
        sets.arrange_by(|a, b| b.gain.total_cmp(&a.gain));
        sets.truncate(FINALISTS);
        Ok(sets)
    }
}
