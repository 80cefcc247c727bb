//! A level's menu: for each load, its best plan, among those that are nearly as good as its best of all.

use super::picks::{Pick, Sieve};
use crate::candidates::{ALONG, Cuboids, hull, length};
use crate::solver::instance::StopeId;
use crate::solver::monitor::{Halt, Monitor};
use crate::solver::nesting::Nesting;
use crate::solver::packing::{Survey, Surveyed, WarmStart};
use crate::solver::weighing::Weighed;

/// How the use of the capacity is counted: in whole quanta, so that equal loads are seen to be equal.
#[derive(Clone, Copy)]
pub struct Scale {
    pub measure: Measure,
    pub quantum: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    /// The mean of the candidates' amounts from one channel to before another.
    Rock([usize; 2]),
    /// With blocks of this many metres.
    Drift(f64),
}

/// The candidates of a level that a plan worth more than `floor` could have.
pub struct Shortlist<'a> {
    index: usize,
    level: &'a Cuboids,
    weighed: &'a Weighed<'a>,
    scale: Scale,
    floor: f64,
    /// From `floor` to the level's bound.
    pub margin: f64,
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

    /// What a candidate takes by itself.
    fn load(&self, candidate: u32) -> i64 {
        let Measure::Rock([from, to]) = self.scale.measure else { return 0 };
        let mean = self.level.amounts(candidate)[from..to].iter().sum::<f64>() / (to - from) as f64;
        (mean / self.scale.quantum).round() as i64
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

    fn pick(&self, worth: f64, candidates: impl Iterator<Item = u32> + Clone) -> Pick<StopeId> {
        let load = candidates.clone().map(|candidate| self.load(candidate)).sum();
        Pick::new(load, worth, candidates.map(|candidate| (self.index, candidate)).collect())
    }

    /// The same for all but the required stopes of a plan, whose drift may be paid for back to a `start`.
    fn plan(&self, worth: f64, candidates: &[u32], start: Option<u32>) -> Pick<StopeId> {
        let mut pick = self.pick(worth, candidates.iter().copied());
        if let Measure::Drift(block) = self.scale.measure {
            let plans = candidates.iter().map(|&candidate| self.level.plan(candidate));
            let faces = plans.flat_map(|plan| [plan.low[ALONG], plan.high[ALONG]]).chain(start);
            let span = faces.map(|face| [face.into(); 2]).fold(self.weighed.drift.paid, hull);
            pick.load = (length(span) * block / self.scale.quantum).round() as i64;
        }
        pick
    }

    /// Whether its menu holds all of another's, which has no wider a margin.
    pub fn serves(&self, other: &Self) -> bool {
        self.weighed.is_twin(other.weighed)
            && self.floor - self.weighed.offset <= other.floor - other.weighed.offset
            && (0..self.level.rewards.len() as u32)
                .all(|candidate| self.load(candidate) == other.load(candidate))
    }

    /// Its own part of the menu of one that serves it.
    pub fn copy_menu(&self, twin: &Self, menu: &[Pick<StopeId>]) -> Vec<Pick<StopeId>> {
        let own = |pick: &Pick<StopeId>| {
            let stopes = pick.parts().into_iter().map(|(_, candidate)| (self.index, candidate));
            Pick::new(pick.load, pick.worth - twin.weighed.offset + self.weighed.offset, stopes.collect())
        };
        menu.iter().map(own).filter(|pick| pick.worth > self.floor).collect()
    }

    /// Nothing if it is not complete by the search's `last_step`.
    pub async fn menu(
        &self,
        sieve: Sieve,
        last_step: u64,
        warm: &WarmStart,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Vec<Pick<StopeId>>>, Halt> {
        let (weighed, offset) = (self.weighed, self.weighed.offset);
        let survey = Survey {
            items: self.in_company.iter().map(|&candidate| weighed.item_of(candidate)).collect(),
            loads: matches!(self.scale.measure, Measure::Rock(_))
                .then(|| self.in_company.iter().map(|&candidate| self.load(candidate)).collect()),
            drift: &weighed.drift,
            floor: self.floor - offset,
            margin: self.margin,
            most_load: sieve.most_load,
            last_step,
        };
        let Some(packings) = survey.packings(warm, monitor).await? else { return Ok(None) };
        let packed = packings.iter().map(|Surveyed { packing, start }| {
            let chosen: Vec<u32> =
                packing.chosen.iter().map(|&item| self.in_company[item as usize]).collect();
            self.plan(offset + packing.value, &chosen, *start)
        });
        let alone = self.alone.iter().map(|&candidate| {
            self.plan(
                weighed.alone(self.footprint(candidate)) - weighed.shortfall(candidate),
                &[candidate],
                None,
            )
        });
        let only_required = weighed.required.first().map(|_| self.plan(offset, &[], None));
        let others = sieve.sift(&packed.chain(alone).chain(only_required).collect::<Vec<_>>(), self.floor);
        Ok(weighed.required.iter().try_fold(others, |menu, &best| {
            let heights =
                self.heights(best).map(|height| self.pick(-weighed.shortfall(height), [height].into_iter()));
            sieve.join(&menu, &heights.collect::<Vec<_>>(), self.floor)
        }))
    }
}
