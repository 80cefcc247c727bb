//! Finds each level's best plan at given prices, and a bound on it.

use super::crew::Crew;
use super::instance::Instance;
use super::monitor::{Halt, Monitor};
use super::nesting::Nesting;
use super::node::{LevelRules, Rules};
use super::packing::{Drift, FULL_EFFORT, Item, Job, Packing, WarmStart};
use super::plan::{Plan, Pool};
use super::prices::Prices;
use crate::candidates::{ALONG, Level, Rect};
use std::rc::Rc;

/// One level at some prices. Its worth is minus infinity if it can have no stope.
#[derive(Clone, Debug)]
pub struct Priced {
    pub plan: Option<Rc<Plan>>,
    /// The plan's worth, or zero for a level that need not open and has no plan that pays.
    pub value: f64,
    /// No plan is worth more.
    pub bound: f64,
}

impl Priced {
    pub const IMPOSSIBLE: Self = Self { plan: None, value: f64::NEG_INFINITY, bound: f64::NEG_INFINITY };

    pub fn looseness(&self) -> f64 {
        self.bound - self.value
    }
}

/// What is kept about a level from one pricing to the next.
#[derive(Default)]
struct Memory {
    nesting: Option<Nesting>,
    warm: WarmStart,
    effort: u8,
}

pub struct Pricer<'a> {
    instance: &'a Instance<'a>,
    pub pool: Pool,
    memory: Vec<Memory>,
    crew: Crew,
}

/// What turns a job's packing back into a plan.
struct Key {
    /// The candidate that each item stands for.
    candidates: Vec<u32>,
    required: Vec<u32>,
    /// A plan's worth less its packing's.
    offset: f64,
    /// The best that is known without a packing.
    fallback: Priced,
}

impl<'a> Pricer<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        let levels = instance.levels.len();
        let memory = (0..levels).map(|_| Memory::default()).collect();
        Self { instance, pool: Pool::new(levels), memory, crew: Crew::new(levels, instance.thresholds) }
    }

    /// Works harder on a wide level from now on, unless it is at full effort.
    pub fn try_harder(&mut self, level: usize) -> bool {
        let effort = &mut self.memory[level].effort;
        let more = *effort < FULL_EFFORT;
        *effort += u8::from(more);
        more
    }

    /// Prices `levels`, in their order.
    pub async fn price(
        &mut self,
        rules: &Rules,
        prices: &Prices,
        levels: &[usize],
        monitor: &mut Monitor<'_>,
    ) -> Result<Vec<Priced>, Halt> {
        let began = monitor.seconds();
        let mut priced = Vec::with_capacity(levels.len());
        while priced.len() < levels.len() {
            let batch = self.crew.next_batch(&levels[priced.len()..]);
            let (mut keys, mut jobs) = (Vec::new(), Vec::new());
            for &level in batch {
                let (key, job) = self.job(rules, prices, level);
                keys.push(key);
                jobs.push(job);
                monitor.check().await?;
            }
            let packings = self.crew.pack(batch, jobs, monitor.host()).await;
            for ((&level, key), packing) in batch.iter().zip(keys).zip(packings) {
                let found = self.finish(level, key, packing);
                debug_assert!(found.plan.as_ref().is_none_or(|plan| {
                    self.instance.agree(found.value, plan.priced(self.instance, rules.access, prices))
                }));
                priced.push(found);
            }
            monitor.check().await?;
        }
        monitor.timings.level_plans += monitor.seconds() - began;
        Ok(priced)
    }

    fn job(&mut self, rules: &Rules, prices: &Prices, index: usize) -> (Key, Job) {
        let (instance, access) = (self.instance, rules.access);
        let (level, rules, pillars) =
            (&instance.levels[index], &rules.levels[index], instance.pillars(index));
        let (mut weights, best) = weigh(instance, index, rules, prices);
        let at = instance.accesses[access].at;
        let per_metre = instance.drift_cost + prices.totals[instance.drift_channel()];
        let mut drift = Drift {
            paid: [at, at],
            cost_per_block: per_metre * instance.site.frame.size[ALONG],
            rib: pillars[ALONG],
        };
        let rect = |footprint: usize| level.footprints[footprint].plan;

        let required: Vec<u32> = rules.required.iter().map(|&footprint| best[footprint as usize]).collect();
        let mut offset = rules.required.iter().map(|&footprint| weights[footprint as usize]).sum::<f64>()
            - instance.accesses[access].opening[index];
        if let Some(around) = required.iter().map(|&candidate| level.plan(candidate)).reduce(Rect::union) {
            offset -= drift.cost(around.grown(pillars));
            drift.paid = [at.min(around.low[ALONG].into()), at.max(around.high[ALONG].into())];
        }
        if !rules.obstacles.is_empty() {
            (0..weights.len())
                .filter(|&f| rules.obstructs(rect(f)))
                .for_each(|f| weights[f] = f64::NEG_INFINITY);
        }

        // The least that the rules allow: the required stopes, else one stope if it must open, else nothing.
        let (least, value) = if !required.is_empty() {
            (required.clone(), offset)
        } else if rules.open {
            let alone =
                (0..weights.len()).map(|f| (f, offset + weights[f] - drift.cost(rect(f).grown(pillars))));
            alone
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .map_or((vec![], f64::NEG_INFINITY), |(f, v)| (vec![best[f]], v))
        } else {
            (Vec::new(), 0.0)
        };
        let mut fallback = Priced { plan: Plan::new(instance, index, least), value, bound: value };
        if value == f64::NEG_INFINITY {
            fallback = Priced::IMPOSSIBLE;
            weights.fill(f64::NEG_INFINITY);
        }
        let memory = &mut self.memory[index];
        if memory.warm.is_wide() {
            for plan in self.pool.on(index).iter().filter(|plan| rules.allows(instance, plan)) {
                let value = plan.priced(instance, access, prices);
                if value > fallback.value {
                    fallback = Priced { plan: Some(Rc::clone(plan)), value, bound: value };
                }
            }
        }

        let worthwhile = memory.nesting.get_or_insert_with(|| Nesting::new(level)).worthwhile(&weights);
        let item = |f: usize| (best[f], Item { rect: rect(f).grown(pillars), weight: weights[f] });
        let (candidates, items): (Vec<u32>, Vec<Item>) =
            (0..weights.len()).filter(|&f| worthwhile[f]).map(item).unzip();
        let known = if items.is_empty() { 0.0 } else { fallback.value - offset };
        let job = Job {
            items,
            drift,
            known,
            effort: memory.effort,
            most_states: instance.thresholds.sweep_states,
            warm: std::mem::take(&mut memory.warm),
        };
        (Key { candidates, required, offset, fallback }, job)
    }

    fn finish(&mut self, level: usize, key: Key, packing: Packing) -> Priced {
        self.memory[level].warm = packing.warm;
        let mut priced = key.fallback;
        if !packing.chosen.is_empty() {
            let stopes = packing.chosen.iter().map(|&item| key.candidates[item as usize]).chain(key.required);
            priced.plan = Plan::new(self.instance, level, stopes.collect());
            priced.value = key.offset + packing.value;
        }
        priced.bound = priced.value + (packing.bound - packing.value);
        if let Some(plan) = &priced.plan {
            self.pool.remember(plan);
        }
        priced
    }
}

/// Each footprint's worth at its best height that is not banned, and that candidate.
fn weigh(instance: &Instance, index: usize, rules: &LevelRules, prices: &Prices) -> (Vec<f64>, Vec<u32>) {
    let level: &Level = &instance.levels[index];
    let mut worth: Vec<f64> =
        (0..).zip(&level.rewards).map(|(c, reward)| reward - prices.of(level.amounts(c))).collect();
    for banned in &rules.banned {
        worth[banned.start as usize..banned.end as usize].fill(f64::NEG_INFINITY);
    }
    let best_height = |candidates: std::ops::Range<u32>| {
        let first = (worth[candidates.start as usize], candidates.start);
        candidates
            .fold(first, |best, c| if worth[c as usize] > best.0 { (worth[c as usize], c) } else { best })
    };
    let (mut weights, best): (Vec<f64>, Vec<u32>) =
        level.footprints.iter().map(|footprint| best_height(footprint.candidates.clone())).unzip();

    let pillars = instance.pillars(index);
    let longest = instance.site.zones[level.zone].shapes.iter().map(|shape| shape[ALONG]).max().unwrap_or(0);
    for (contact, price) in &prices.contacts {
        let Some(cell) = contact.cell_on(instance, index) else { continue };
        let first =
            level.footprints.partition_point(|f| f.plan.low[ALONG] + longest + pillars[ALONG] <= cell[ALONG]);
        let near = level.footprints[first..].iter().take_while(|f| f.plan.low[ALONG] <= cell[ALONG]);
        for (weight, footprint) in weights[first..].iter_mut().zip(near) {
            *weight -= if footprint.plan.grown(pillars).covers(cell) { *price } else { 0.0 };
        }
    }
    (weights, best)
}
