//! Small changes to a layout: a stope in, and those in its way out.

use super::draft::Draft;
use super::instance::Instance;
use super::plan::Plan;
use super::prices::Prices;
use crate::candidates::{ALONG, Cuboids, Detail, Rect, Span, hull};
use crate::order::Arrange;
use std::ops::Range;
use std::rc::Rc;

/// A swap takes out at most this many stopes.
const MOST_OUT: usize = 3;
/// Swaps are gathered to this many times the number wanted before the worst are dropped, to sort seldom.
const SURPLUS: usize = 4;
/// Swaps that change the tonnes and the worth alike are twins. Even grades give thousands, which would crowd out the rest.
const MOST_TWINS: usize = 4;
/// Alike to within this share of a large candidate.
const TWIN_GRAIN: f64 = 1e-6;

/// A stope of the layout, or one that a swap puts in.
#[derive(Clone, Copy, PartialEq)]
pub struct Placed {
    /// Which of the draft's plans it belongs to.
    plan: usize,
    candidate: u32,
    along: Span,
    /// Its footprint, if it is a cuboid.
    rect: Option<Rect>,
}

pub struct Swap {
    new: Vec<Placed>,
    /// Indices into the layout's stopes.
    out: Vec<usize>,
    /// The change in reward less development.
    pub net: f64,
    /// The change in each total.
    pub change: Vec<f64>,
    /// `net` less the price of `change`.
    pub priced: f64,
}

impl Swap {
    pub fn repeats(&self, other: &Self) -> bool {
        self.new == other.new && self.out == other.out
    }
}

/// A swap of one stope for the first `count` of `out`, before its totals are worked out.
struct Sketch {
    priced: f64,
    /// The change in tonnes.
    tonnes: f64,
    new: Placed,
    out: [usize; MOST_OUT],
    count: usize,
}

/// By how much one plan's drive grows.
struct DriveChange {
    /// Along strike.
    metres: f64,
    /// In cost.
    bends: f64,
}

/// Stopes in a new one's way, and how many of the entries they fill.
type Obstruction = ([usize; MOST_OUT], usize);

/// Nothing if they are too many.
#[inline]
fn few(mut stopes: impl Iterator<Item = usize>) -> Option<Obstruction> {
    let (mut out, mut count) = ([0; MOST_OUT], 0);
    for (slot, stope) in out.iter_mut().zip(&mut stopes) {
        (*slot, count) = (stope, count + 1);
    }
    stopes.next().is_none().then_some((out, count))
}

pub struct Swaps<'a> {
    instance: &'a Instance<'a>,
    draft: &'a Draft,
    prices: &'a Prices,
    stopes: Vec<Placed>,
}

impl<'a> Swaps<'a> {
    pub fn new(instance: &'a Instance, draft: &'a Draft, prices: &'a Prices) -> Self {
        let mut swaps = Self { instance, draft, prices, stopes: Vec::new() };
        for (index, plan) in draft.plans.iter().enumerate() {
            let stopes: Vec<Placed> =
                plan.stopes.iter().map(|&candidate| swaps.placed(index, candidate)).collect();
            swaps.stopes.extend(stopes);
        }
        swaps
    }

    fn placed(&self, plan: usize, candidate: u32) -> Placed {
        let level = self.draft.plans[plan].level;
        let rect = self.instance.levels[level].cuboids().map(|cuboids| cuboids.plan(candidate));
        Placed { plan, candidate, along: self.instance.along((level, candidate)), rect }
    }

    fn worth(&self, plan: usize, candidate: u32) -> f64 {
        let level = &self.instance.levels[self.draft.plans[plan].level];
        level.reward(candidate) - self.prices.of(level.amounts(candidate))
    }

    /// Every stope's removal, and about the `most` other swaps that lose least at the prices, of those
    /// that lose less than `slack`.
    pub fn list(&self, slack: f64, most: usize) -> Vec<Swap> {
        let worths: Vec<f64> =
            self.stopes.iter().map(|stope| self.worth(stope.plan, stope.candidate)).collect();
        let per_metre = self.instance.drift_cost + self.prices.totals[self.instance.drift_channel()];
        let mut found: Vec<Sketch> = Vec::new();
        let mut least = -slack;
        for (plan, old) in self.draft.plans.iter().enumerate() {
            let consider = |candidates: Range<u32>, (out, count): Obstruction| {
                let new = self.placed(plan, candidates.start);
                if !self.is_allowed(&[new], &out[..count]) {
                    return;
                }
                let drive = self.drive_change(plan, &[new], &out[..count]);
                let cost = out[..count].iter().map(|&index| worths[index]).sum::<f64>()
                    + per_metre * drive.metres
                    + drive.bends;
                let lost: f64 = out[..count].iter().map(|&index| self.tonnes(&self.stopes[index])).sum();
                for candidate in candidates {
                    let (priced, new) = (self.worth(plan, candidate) - cost, Placed { candidate, ..new });
                    if priced > least && out[..count].iter().all(|&index| self.stopes[index] != new) {
                        found.push(Sketch { priced, tonnes: self.tonnes(&new) - lost, new, out, count });
                    }
                }
                if found.len() > SURPLUS * most {
                    found = self.best_unlike(std::mem::take(&mut found), most);
                    least = found.get(most - 1).map_or(least, |last| last.priced);
                }
            };
            match self.instance.levels[old.level]
                .cuboids()
                .filter(|_| self.instance.neighbours[old.level].is_empty())
            {
                Some(cuboids) => self.each_among_cuboids(old.level, cuboids, consider),
                None => self.each_footprint(plan, consider),
            }
        }
        let swaps = self
            .best_unlike(found, most)
            .into_iter()
            .map(|sketch| self.swap(vec![sketch.new], sketch.out[..sketch.count].to_vec()));
        let removable = (0..self.stopes.len()).filter(|&index| self.is_allowed(&[], &[index]));
        swaps.chain(removable.map(|index| self.swap(Vec::new(), vec![index]))).collect()
    }

    /// The `most` that lose least, with only a few of any twins, which can all be made together.
    fn best_unlike(&self, mut sketches: Vec<Sketch>, most: usize) -> Vec<Sketch> {
        let units =
            [self.instance.money_unit, self.instance.units[Detail::TONNES]].map(|unit| TWIN_GRAIN * unit);
        let kind = |sketch: &Sketch| {
            [-sketch.priced / units[0], sketch.tonnes / units[1]].map(|grains| (grains + 0.5).floor() as i64)
        };
        sketches.sort_by_cached_key(kind);
        let (mut kept, mut first_twin): (Vec<Sketch>, usize) = (Vec::new(), 0);
        for sketch in sketches {
            if kept.get(first_twin).is_some_and(|twin| kind(twin) != kind(&sketch)) {
                first_twin = kept.len();
            }
            let is_apart = |twin: &Sketch| {
                !self.clash(&twin.new, &sketch.new)
                    && !twin.out[..twin.count].iter().any(|out| sketch.out[..sketch.count].contains(out))
            };
            if kept.len() < most.min(first_twin + MOST_TWINS) && kept[first_twin..].iter().all(is_apart) {
                kept.push(sketch);
            }
        }
        kept
    }

    fn tonnes(&self, stope: &Placed) -> f64 {
        self.instance.levels[self.draft.plans[stope.plan].level].amounts(stope.candidate)[Detail::TONNES]
    }

    /// Whether a swap keeps out of the access's pillar, and takes out no locked stope.
    #[inline]
    fn is_allowed(&self, new: &[Placed], out: &[usize]) -> bool {
        let id = |stope: &Placed| (self.draft.plans[stope.plan].level, stope.candidate);
        !out.iter().any(|&index| self.instance.is_locked(id(&self.stopes[index])))
            && !new.iter().any(|stope| self.instance.is_in_pillar(self.draft.access, id(stope)))
    }

    /// The stopes of a plan, and of those in contact with it.
    fn near(&self, plan: usize) -> Vec<usize> {
        let level = self.draft.plans[plan].level;
        let is_near =
            |other: usize| other == plan || self.instance.in_contact(level, self.draft.plans[other].level);
        let plans: Vec<bool> = (0..self.draft.plans.len()).map(is_near).collect();
        (0..self.stopes.len()).filter(|&index| plans[self.stopes[index].plan]).collect()
    }

    /// Gives `consider` each footprint's candidates on a plan's level, with the few stopes in its way.
    fn each_footprint(&self, plan: usize, mut consider: impl FnMut(Range<u32>, Obstruction)) {
        let level = self.draft.plans[plan].level;
        let (near, table) = (self.near(plan), &self.instance.levels[level]);
        for footprint in 0..table.candidates().last().map_or(0, |last| table.footprint_of(last) + 1) {
            let new = self.placed(plan, table.candidates_on(footprint).start);
            if let Some(out) =
                few(near.iter().copied().filter(|&index| self.clash(&new, &self.stopes[index])))
            {
                consider(table.candidates_on(footprint), out);
            }
        }
    }

    /// The same for a level that meets only cuboids, of which there may be very many.
    fn each_among_cuboids(
        &self,
        level: usize,
        cuboids: &Cuboids,
        mut consider: impl FnMut(Range<u32>, Obstruction),
    ) {
        let pillars = |(index, stope): (usize, &Placed)| {
            Some((
                index,
                stope.rect?,
                self.instance.pillars_between(level, self.draft.plans[stope.plan].level)?,
            ))
        };
        let near: Vec<(usize, Rect, [u32; 2])> = self.stopes.iter().enumerate().filter_map(pillars).collect();
        for row in cuboids.footprints.chunk_by(|a, b| a.plan.low[ALONG] == b.plan.low[ALONG]) {
            let band = row.iter().fold(row[0].plan, |band, footprint| band.union(footprint.plan));
            let near: Vec<_> =
                near.iter().filter(|(_, rect, pillars)| rect.too_close(band, *pillars)).collect();
            for footprint in row {
                let in_the_way =
                    near.iter().filter(|(_, rect, pillars)| rect.too_close(footprint.plan, *pillars));
                if let Some(out) = few(in_the_way.map(|stope| stope.0)) {
                    consider(footprint.candidates.clone(), out);
                }
            }
        }
    }

    /// The swaps that together turn one of the draft's plans into `other`: one for each cluster of
    /// stopes in which the two clash.
    pub fn towards(&self, plan: usize, other: &Plan) -> Vec<Swap> {
        let (mut clusters, near): (Vec<(Vec<Placed>, Vec<usize>)>, _) = (Vec::new(), self.near(plan));
        for &candidate in
            other.stopes.iter().filter(|c| self.draft.plans[plan].stopes.binary_search(c).is_err())
        {
            let new = self.placed(plan, candidate);
            let out = near.iter().copied().filter(|&index| self.clash(&new, &self.stopes[index]));
            let mut cluster = (vec![new], out.collect::<Vec<_>>());
            clusters.retain_mut(|(new, out)| {
                let joined = out.iter().any(|index| cluster.1.contains(index));
                if joined {
                    cluster.0.append(new);
                    cluster.1.append(out);
                }
                !joined
            });
            cluster.0.arrange_by_key(|stope| stope.candidate);
            cluster.1.sort_unstable();
            cluster.1.dedup();
            clusters.push(cluster);
        }
        clusters
            .into_iter()
            .filter(|(new, out)| new.len() > 1 && self.is_allowed(new, out))
            .map(|(new, out)| self.swap(new, out))
            .collect()
    }

    #[inline]
    fn clash(&self, a: &Placed, b: &Placed) -> bool {
        let (first, second) = (self.draft.plans[a.plan].level, self.draft.plans[b.plan].level);
        match a.rect.zip(b.rect) {
            Some((a, b)) => self.instance.cuboids_clash((first, a), (second, b)),
            None => self.instance.clash((first, a.candidate), (second, b.candidate)),
        }
    }

    fn drive_change(&self, plan: usize, new: &[Placed], out: &[usize]) -> DriveChange {
        let before = self.draft.plans[plan].along;
        let at_an_end = |along: Span| along[0] == before[0] || along[1] == before[1];
        let mut after = Some(before);
        if out.iter().any(|&index| self.stopes[index].plan == plan && at_an_end(self.stopes[index].along)) {
            let first = self.stopes.partition_point(|stope| stope.plan < plan);
            let left =
                (first..first + self.draft.plans[plan].stopes.len()).filter(|index| !out.contains(index));
            after = left.map(|index| self.stopes[index].along).reduce(hull);
        }
        let new = new.iter().filter(|stope| stope.plan == plan).map(|stope| stope.along);
        let metres = |along: Span| self.instance.drift_metres(self.draft.access, along);
        let bends =
            |along: Span| self.instance.bends_cost(self.draft.access, self.draft.plans[plan].level, along);
        match new.chain(after).reduce(hull) {
            Some(after) if after == before => DriveChange { metres: 0.0, bends: 0.0 },
            after => DriveChange {
                metres: after.map_or(0.0, metres) - metres(before),
                bends: after.map_or(0.0, bends) - bends(before),
            },
        }
    }

    fn swap(&self, new: Vec<Placed>, out: Vec<usize>) -> Swap {
        let (mut net, mut change) = (0.0, vec![0.0; self.instance.units.len()]);
        let mut plans = Vec::new();
        for (stope, sign) in
            new.iter().map(|new| (new, 1.0)).chain(out.iter().map(|&index| (&self.stopes[index], -1.0)))
        {
            let level = &self.instance.levels[self.draft.plans[stope.plan].level];
            net += sign * level.reward(stope.candidate);
            change
                .iter_mut()
                .zip(level.amounts(stope.candidate))
                .for_each(|(sum, amount)| *sum += sign * amount);
            if !plans.contains(&stope.plan) {
                plans.push(stope.plan);
            }
        }
        for drive in plans.into_iter().map(|plan| self.drive_change(plan, &new, &out)) {
            change[self.instance.drift_channel()] += drive.metres;
            net -= self.instance.drift_cost * drive.metres + drive.bends;
        }
        let swap = Swap { new, out, net, priced: net - self.prices.of(&change), change };
        debug_assert!(self.adds_up(&swap));
        swap
    }

    /// Whether a swap's changes are those of the whole draft, valued afresh. A swap that empties a level also
    /// saves its opening, which `net` leaves to the final valuation.
    fn adds_up(&self, swap: &Swap) -> bool {
        let (instance, before, after) = (self.instance, self.draft, self.apply(&[swap]));
        let net =
            |draft: &Draft| draft.plans.iter().map(|plan| plan.net(instance, draft.access)).sum::<f64>();
        let in_money = |total: f64, channel: usize| total / instance.units[channel] * instance.money_unit;
        let totals_agree = (0..swap.change.len()).all(|channel| {
            let kept = before.totals[channel] + swap.change[channel];
            instance.agree(in_money(kept, channel), in_money(after.totals[channel], channel))
        });
        totals_agree
            && (after.plans.len() < before.plans.len() || instance.agree(net(before) + swap.net, net(&after)))
    }

    /// Whether both can be made.
    #[inline]
    pub fn compatible(&self, a: &Swap, b: &Swap) -> bool {
        !a.out.iter().any(|index| b.out.contains(index))
            && !a.new.iter().any(|first| b.new.iter().any(|second| self.clash(first, second)))
    }

    /// The draft after swaps that are compatible.
    pub fn apply(&self, swaps: &[&Swap]) -> Draft {
        let kept = (0..self.stopes.len()).filter(|index| !swaps.iter().any(|swap| swap.out.contains(index)));
        let stopes: Vec<&Placed> =
            kept.map(|index| &self.stopes[index]).chain(swaps.iter().flat_map(|s| &s.new)).collect();
        let replan = |(index, plan): (usize, &Rc<Plan>)| {
            let own = stopes.iter().filter(|stope| stope.plan == index).map(|stope| stope.candidate);
            Plan::new(self.instance, plan.level, own.collect())
        };
        Draft::new(
            self.instance,
            self.draft.access,
            self.draft.plans.iter().enumerate().filter_map(replan).collect(),
        )
    }
}
