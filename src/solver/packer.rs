//! Prices levels of cuboids: turns each into a packing job, and the job's answer into a plan.

use super::crew::Crew;
use super::instance::Instance;
use super::monitor::{Halt, Monitor};
use super::nesting::Nesting;
use super::node::{LevelRules, Rules};
use super::packing::{Drift, FULL_EFFORT, Item, Job, Packing, WarmStart};
use super::plan::{Plan, Pool, Priced};
use super::prices::Prices;
use crate::candidates::{ALONG, Cuboids, Rect};
use std::rc::Rc;

/// What is kept about a level from one pricing to the next.
#[derive(Default)]
struct Memory {
    nesting: Option<Nesting>,
    warm: WarmStart,
    effort: u8,
}

pub struct Packer<'a> {
    instance: &'a Instance<'a>,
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

impl<'a> Packer<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        let levels = instance.levels.len();
        let memory = (0..levels).map(|_| Memory::default()).collect();
        Self { instance, memory, crew: Crew::new(levels, instance.thresholds) }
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
        pool: &mut Pool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Vec<Priced>, Halt> {
        let mut priced = Vec::with_capacity(levels.len());
        while priced.len() < levels.len() {
            let batch = self.crew.next_batch(&levels[priced.len()..]);
            let (mut keys, mut jobs) = (Vec::new(), Vec::new());
            for (level, cuboids) in
                batch.iter().filter_map(|&level| Some((level, self.instance.levels[level].cuboids()?)))
            {
                let (key, job) = self.job(rules, prices, level, cuboids, pool);
                keys.push(key);
                jobs.push(job);
                monitor.check().await?;
            }
            let packings = self.crew.pack(batch, jobs, monitor.host()).await;
            for ((&level, key), packing) in batch.iter().zip(keys).zip(packings) {
                let found = self.finish(level, key, packing);
                found.plan.iter().for_each(|plan| pool.remember(plan));
                priced.push(found);
            }
            monitor.check().await?;
        }
        Ok(priced)
    }

    fn job(
        &mut self,
        rules: &Rules,
        prices: &Prices,
        index: usize,
        level: &Cuboids,
        pool: &Pool,
    ) -> (Key, Job) {
        let (instance, access) = (self.instance, rules.access);
        let (rules, pillars) = (&rules.levels[index], instance.pillars(index));
        let (mut weights, best) = weigh(instance, index, level, rules, prices);
        let at = instance.accesses[access].at;
        let per_metre = instance.drift_cost + prices.totals[instance.drift_channel()];
        let (frame, route) = (&instance.site.frame, &instance.levels[index].route);
        let bends_before = |blocks: f64| route.of_bends_before(blocks * frame.size[ALONG]);
        let faces = (0..=level.around.high[ALONG]).take_while(|_| route.route.is_some());
        let mut drift = Drift {
            paid: [at, at],
            cost_per_block: per_metre * frame.size[ALONG],
            rib: pillars[ALONG],
            bends: faces.map(|face| bends_before(face.into())).collect(),
            paid_bends: [bends_before(at); 2],
        };
        let rect = |footprint: usize| level.footprints[footprint].plan;

        let required: Vec<u32> = rules.required.iter().map(|&footprint| best[footprint as usize]).collect();
        let mut offset = rules.required.iter().map(|&footprint| weights[footprint as usize]).sum::<f64>()
            - instance.accesses[access].opening[index];
        if let Some(around) = required.iter().map(|&candidate| level.plan(candidate)).reduce(Rect::union) {
            offset -= drift.cost(around.grown(pillars));
            drift.paid = [at.min(around.low[ALONG].into()), at.max(around.high[ALONG].into())];
            drift.paid_bends = drift.paid.map(bends_before);
        }
        if rules.has_obstacles() {
            (0..weights.len())
                .filter(|&f| rules.obstructs(instance, (index, best[f])))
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
        let mut fallback = Priced::exactly(Plan::new(instance, index, least), value);
        if value == f64::NEG_INFINITY {
            fallback = Priced::IMPOSSIBLE;
            weights.fill(f64::NEG_INFINITY);
        }
        let memory = &mut self.memory[index];
        if memory.warm.is_wide() {
            for plan in pool.on(index).iter().filter(|plan| rules.allows(instance, plan)) {
                let value = plan.priced(instance, access, prices);
                if value > fallback.value {
                    fallback = Priced::exactly(Some(Rc::clone(plan)), value);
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
        priced.held = priced.bound;
        priced
    }
}

/// Each footprint's worth at its best height that is not banned, and that candidate.
fn weigh(
    instance: &Instance,
    index: usize,
    level: &Cuboids,
    rules: &LevelRules,
    prices: &Prices,
) -> (Vec<f64>, Vec<u32>) {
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
        if let Some(pin) = contact.pin_on(instance, index) {
            let row = (pin.point[ALONG] / instance.site.frame.size[ALONG]) as u32;
            let first =
                level.footprints.partition_point(|f| f.plan.low[ALONG] + longest + pillars[ALONG] < row);
            let near = (first..weights.len())
                .take_while(|&f| level.footprints[f].plan.low[ALONG] <= row + pillars[ALONG]);
            near.filter(|&f| pin.is_in(&instance.envelope((index, best[f]))))
                .for_each(|f| weights[f] -= price);
        }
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
