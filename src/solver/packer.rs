//! Prices levels of cuboids: turns each into a packing job, and the job's answer into a plan.

use super::instance::Instance;
use super::monitor::{Halt, Monitor};
use super::nesting::Nesting;
use super::node::Rules;
use super::packing::{FULL_EFFORT, Job, WarmStart};
use super::plan::{Plan, Pool, Priced};
use super::prices::Prices;
use super::weighing::Weighed;
use crate::candidates::{Cuboids, Rect};
use crate::order::larger;

/// A level that is still loose at this effort costs more than a share in the joint programme would.
const HARD_EFFORT: u8 = FULL_EFFORT - 1;

/// What is kept about a level from one pricing to the next.
#[derive(Default)]
struct Memory {
    nesting: Option<Nesting>,
    warm: WarmStart,
    effort: u8,
    /// Its last job, if it is wide.
    last: Option<Done>,
    /// The number of the last job that it did or copied.
    seen: u64,
}

/// Even grades give many levels the same job, and a node often gives a level the job that it had in the last.
struct Done {
    job: Job,
    /// The footprints of the best plan.
    plan: Vec<Rect>,
    /// On the job's packings.
    bound: f64,
    is_exact: bool,
    number: u64,
}

pub struct Packer<'a> {
    instance: &'a Instance<'a>,
    memory: Vec<Memory>,
    jobs: u64,
}

impl<'a> Packer<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        Self { instance, memory: instance.levels.iter().map(|_| Memory::default()).collect(), jobs: 0 }
    }

    /// Works harder on a wide level from now on, unless it is at full effort.
    pub fn try_harder(&mut self, level: usize) -> bool {
        let effort = &mut self.memory[level].effort;
        let more = *effort < FULL_EFFORT;
        *effort += u8::from(more);
        more
    }

    /// Whether the sweep has trouble with a level, as where very many packings tie.
    pub fn is_hard(&self, level: usize) -> bool {
        self.memory[level].effort >= HARD_EFFORT
    }

    pub fn nesting(&mut self, (index, level): (usize, &Cuboids)) -> &Nesting {
        self.memory[index].nesting.get_or_insert_with(|| Nesting::new(level))
    }

    pub fn warm_start(&self, level: usize) -> &WarmStart {
        &self.memory[level].warm
    }

    /// Only a level that has been found wide has a use for it.
    pub fn start_from(&mut self, level: usize, warm: WarmStart) {
        if self.memory[level].warm.is_wide() {
            self.memory[level].warm = warm;
        }
    }

    pub async fn price(
        &mut self,
        rules: &Rules,
        prices: &Prices,
        level @ (index, cuboids): (usize, &Cuboids),
        pool: &Pool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Priced, Halt> {
        monitor.pace(cuboids.rewards.len() * (4 + prices.totals.len())).await?;
        let (instance, weighed) = (self.instance, Weighed::new(self.instance, rules, prices, level));
        let Some(mut priced) = self.known(rules, prices, index, &weighed, pool) else {
            return Ok(Priced::IMPOSSIBLE);
        };
        let (candidates, items) = weighed.worthwhile(self.nesting(level));
        let known = if items.is_empty() { 0.0 } else { priced.value - weighed.offset };
        let (effort, most_states) = (self.memory[index].effort, instance.thresholds.sweep_states);
        let job = Job { items, drift: weighed.drift.clone(), known, effort, most_states };
        let own = &rules.levels[index];

        let (stopes, bound) = if let Some(done) = self.twin(index, &job) {
            let footprint = |&plan: &Rect| {
                cuboids.footprints.binary_search_by_key(&Cuboids::order(plan), |f| Cuboids::order(f.plan))
            };
            let copy = (
                done.plan.iter().filter_map(|plan| Some(weighed.best[footprint(plan).ok()?])).collect(),
                done.bound,
            );
            self.memory[index].seen = self.jobs;
            copy
        } else {
            let packing = job.pack(&mut self.memory[index].warm, monitor).await?;
            if !packing.chosen.is_empty() {
                let stopes = packing
                    .chosen
                    .iter()
                    .map(|&item| candidates[item as usize])
                    .chain(weighed.required.iter().copied());
                (priced.plan, priced.value) =
                    (Plan::new(instance, index, stopes.collect()), weighed.offset + packing.value);
            }
            if self.memory[index].warm.is_wide() && !job.items.is_empty() {
                let plan = priced.plan.iter().flat_map(|plan| plan.rects(instance)).collect();
                let is_exact = packing.bound == packing.value;
                self.jobs += 1;
                self.memory[index].last =
                    Some(Done { job, plan, bound: packing.bound, is_exact, number: self.jobs });
                self.memory[index].seen = self.jobs;
            }
            (Vec::new(), priced.value - weighed.offset + (packing.bound - packing.value))
        };
        if let Some(plan) = Plan::new(instance, index, stopes).filter(|plan| own.allows(instance, plan)) {
            let value = own.stretch(instance, &plan).priced(instance, rules.access, prices);
            if value > priced.value {
                (priced.plan, priced.value) = (Some(plan), value);
            }
        }
        let bound = larger(priced.value, weighed.offset + bound);
        Ok(Priced {
            plan: priced.plan.map(|plan| own.stretch(instance, &plan)),
            held: bound,
            bound,
            ..priced
        })
    }

    /// The same job, done exactly, or with no less effort since this level's last. Doing a loose one again tightens it.
    fn twin(&self, level: usize, job: &Job) -> Option<&Done> {
        let is_better = |done: &Done| done.job.effort >= job.effort && done.number > self.memory[level].seen;
        // Under other pillars the same items stand for other footprints.
        let alike = (0..self.memory.len())
            .filter(|&other| self.instance.pillars(other) == self.instance.pillars(level));
        let mut done = alike.filter_map(|other| self.memory[other].last.as_ref());
        done.find(|done| (done.is_exact || is_better(done)) && done.job.is_twin(job))
    }

    /// The best that is known without a packing. Nothing if the rules leave the level no plan.
    fn known(
        &self,
        rules: &Rules,
        prices: &Prices,
        level: usize,
        weighed: &Weighed,
        pool: &Pool,
    ) -> Option<Priced> {
        let (instance, own) = (self.instance, &rules.levels[level]);
        let (mut least, mut value) = (weighed.required.clone(), weighed.offset);
        if least.is_empty() {
            let footprint = weighed.best_alone()?;
            (least, value) = (vec![weighed.best[footprint]], weighed.alone(footprint));
        }
        let mut known =
            Some(Priced::exactly(Plan::new(instance, level, least), value)).filter(|_| value.is_finite())?;
        if self.memory[level].warm.is_wide() {
            for plan in pool.on(level).iter().filter(|plan| own.allows(instance, plan)) {
                let plan = own.stretch(instance, plan);
                let value = plan.priced(instance, rules.access, prices);
                if value > known.value {
                    known = Priced::exactly(Some(plan), value);
                }
            }
        }
        Some(known)
    }

    /// A bound that takes no planning: the best worth for each cell, on all the level's ground.
    pub fn ceiling(&self, prices: &Prices, (index, level): (usize, &Cuboids)) -> Priced {
        let pillars = self.instance.pillars(index);
        let density = |(candidate, reward): (u32, &f64)| {
            (reward - prices.of(level.amounts(candidate)))
                / level.plan(candidate).grown(pillars).area() as f64
        };
        let bound = (0..).zip(&level.rewards).map(density).fold(0.0, larger)
            * level.around.grown(pillars).area() as f64;
        Priced { held: bound, bound, ..Priced::exactly(None, 0.0) }
    }
}
