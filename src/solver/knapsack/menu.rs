//! A level's menu: for each load, its best plan, among those that are nearly as good as its best of all.

use super::picks::{Pick, Sieve};
use crate::candidates::Cuboids;
use crate::solver::monitor::{Halt, Monitor};
use crate::solver::nesting::Nesting;
use crate::solver::packing::{Survey, WarmStart};
use crate::solver::weighing::Weighed;

/// How a candidate's use of the capacity is counted: in whole quanta, so that equal loads are seen to be equal.
#[derive(Clone, Copy)]
pub struct Scale {
    pub channel: usize,
    pub quantum: f64,
}

/// The candidates of a level that a plan worth more than `floor` could have.
pub struct Shortlist<'a> {
    index: usize,
    level: &'a Cuboids,
    weighed: &'a Weighed<'a>,
    scale: Scale,
    floor: f64,
    /// From `floor` to the level's bound.
    margin: f64,
    /// Those that could stand beside others, and those that could stand alone.
    in_company: Vec<u32>,
    alone: Vec<u32>,
}

impl<'a> Shortlist<'a> {
    /// A stope is no use in company if dropping it, or taking another within its footprint, gains the margin.
    pub fn new(
        (index, level): (usize, &'a Cuboids),
        weighed: &'a Weighed<'a>,
        nesting: &Nesting,
        scale: Scale,
        [floor, bound]: [f64; 2],
    ) -> Self {
        let (margin, inside) = (bound - floor, nesting.best_inside(&weighed.weights));
        let (mut in_company, mut alone) = (Vec::new(), Vec::new());
        for (footprint, (&weight, &inside)) in weighed.weights.iter().zip(&inside).enumerate() {
            let within = |allowance: f64| {
                let heights =
                    level.footprints[footprint].candidates.clone().take_while(move |_| allowance > 0.0);
                heights.filter(move |&candidate| weighed.shortfall(candidate) < allowance)
            };
            in_company.extend(within(margin - (inside - weight).max(0.0)));
            alone.extend(within(weighed.alone(footprint) - floor));
        }
        Self { index, level, weighed, scale, floor, margin, in_company, alone }
    }

    fn load(&self, candidate: u32) -> i64 {
        (self.level.amounts(candidate)[self.scale.channel] / self.scale.quantum).round() as i64
    }

    fn footprint(&self, candidate: u32) -> usize {
        self.level.footprint_of[candidate as usize] as usize
    }

    /// The heights that a required footprint could take.
    fn heights(&self, best: u32) -> impl Iterator<Item = u32> {
        let all = self.level.footprints[self.footprint(best)].candidates.clone();
        all.filter(|&candidate| self.weighed.shortfall(candidate) < self.margin)
    }

    pub fn loads(&self) -> impl Iterator<Item = i64> {
        let required = self.weighed.required.iter().flat_map(|&best| self.heights(best));
        self.in_company
            .iter()
            .chain(&self.alone)
            .copied()
            .chain(required)
            .map(|candidate| self.load(candidate))
    }

    fn pick(&self, worth: f64, candidates: impl Iterator<Item = u32> + Clone) -> Pick {
        let load = candidates.clone().map(|candidate| self.load(candidate)).sum();
        Pick::new(load, worth, candidates.map(|candidate| (self.index, candidate)).collect())
    }

    /// Nothing if it is not complete by the search's `last_step`.
    pub async fn menu(
        &self,
        sieve: Sieve,
        last_step: u64,
        warm: &WarmStart,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Vec<Pick>>, Halt> {
        let (weighed, offset) = (self.weighed, self.weighed.offset);
        let survey = Survey {
            items: self.in_company.iter().map(|&candidate| weighed.item_of(candidate)).collect(),
            loads: self.in_company.iter().map(|&candidate| self.load(candidate)).collect(),
            drift: &weighed.drift,
            floor: self.floor - offset,
            margin: self.margin,
            most_load: sieve.most_load,
            last_step,
        };
        let Some(packings) = survey.packings(warm, monitor).await? else { return Ok(None) };
        let packed = packings.iter().map(|found| {
            self.pick(offset + found.value, found.chosen.iter().map(|&item| self.in_company[item as usize]))
        });
        let alone = self.alone.iter().map(|&candidate| {
            self.pick(
                weighed.alone(self.footprint(candidate)) - weighed.shortfall(candidate),
                [candidate].into_iter(),
            )
        });
        let only_required = weighed.required.first().map(|_| Pick::new(0, offset, Vec::new()));
        let others = sieve.sift(&packed.chain(alone).chain(only_required).collect::<Vec<_>>(), self.floor);
        Ok(weighed.required.iter().try_fold(others, |menu, &best| {
            let heights =
                self.heights(best).map(|height| self.pick(-weighed.shortfall(height), [height].into_iter()));
            sieve.join(&menu, &heights.collect::<Vec<_>>(), self.floor)
        }))
    }
}
