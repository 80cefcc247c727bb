//! Small changes to a layout: a stope in, and those in its way out.

use super::draft::Draft;
use super::instance::Instance;
use super::plan::Plan;
use super::prices::Prices;
use crate::candidates::{ALONG, Cuboids, Detail, Footprint, Lineup, Rect, Span, hull};
use std::ops::Range;
use std::rc::Rc;

/// A swap takes out at most this many stopes.
const MOST_OUT: usize = 3;
/// A swap towards a rival plan puts in at most this many. Larger ones are no small change, and slow to compare.
const MOST_IN: usize = 200;
/// A row's footprints are taken this many at a time, so that each is compared only with the stopes beside it.
const BUNCH: usize = 32;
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
    /// Indices into the layout's stopes, in order.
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

/// A cuboid of the layout: its index, its footprint, and the pillars to keep from it.
type Obstacle = (usize, Rect, [u32; 2]);

/// Fills `found` with those of `obstacles` that could be in the way of any of `footprints`.
fn gather_beside(footprints: &[Footprint], obstacles: &[Obstacle], found: &mut Vec<Obstacle>) {
    let band = footprints.iter().fold(footprints[0].plan, |band, footprint| band.union(footprint.plan));
    found.clear();
    found.extend(obstacles.iter().filter(|(_, rect, pillars)| rect.too_close(band, *pillars)));
}

/// The stopes of one plan, and of those in contact with it.
pub struct Vicinity {
    plan: usize,
    /// Indices into the layout's stopes, in order. The lineup's numbers are places in this list.
    stopes: Vec<usize>,
    lineup: Lineup,
    rib: f64,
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

    /// Where a plan's stopes are among the layout's.
    fn stopes_of(&self, plan: usize) -> Range<usize> {
        let first = self.stopes.partition_point(|stope| stope.plan < plan);
        first..first + self.draft.plans[plan].stopes.len()
    }

    pub fn vicinity(&self, plan: usize) -> Vicinity {
        let level = self.draft.plans[plan].level;
        let is_near =
            |&other: &usize| other == plan || self.instance.in_contact(level, self.draft.plans[other].level);
        let stopes: Vec<usize> =
            (0..self.draft.plans.len()).filter(is_near).flat_map(|other| self.stopes_of(other)).collect();
        let lineup = Lineup::new(&mut stopes.iter().map(|&index| self.stopes[index].along));
        Vicinity { plan, stopes, lineup, rib: self.instance.site.widest_rib() }
    }

    /// The places in `vicinity` of the stopes that clash with a new one.
    fn in_the_way(&self, vicinity: &Vicinity, new: Placed) -> impl Iterator<Item = usize> {
        let near = vicinity.lineup.near(new.along, vicinity.rib);
        near.filter(move |&place| self.clash(&new, &self.stopes[vicinity.stopes[place]]))
    }

    /// Gives `consider` each footprint's candidates on a plan's level, with the few stopes in its way.
    fn each_footprint(&self, plan: usize, mut consider: impl FnMut(Range<u32>, Obstruction)) {
        let (vicinity, table) = (self.vicinity(plan), &self.instance.levels[self.draft.plans[plan].level]);
        for footprint in 0..table.candidates().last().map_or(0, |last| table.footprint_of(last) + 1) {
            let new = self.placed(plan, table.candidates_on(footprint).start);
            if let Some((mut out, count)) =
                few(self.in_the_way(&vicinity, new).map(|place| vicinity.stopes[place]))
            {
                out[..count].sort_unstable();
                consider(table.candidates_on(footprint), (out, count));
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
        let mut near: Vec<Obstacle> = Vec::new();
        for (plan, other) in self.draft.plans.iter().enumerate() {
            if let Some(pillars) = self.instance.pillars_between(level, other.level) {
                near.extend(
                    self.stopes_of(plan).filter_map(|index| Some((index, self.stopes[index].rect?, pillars))),
                );
            }
        }
        let (mut of_row, mut of_bunch) = (Vec::new(), Vec::new());
        for row in cuboids.footprints.chunk_by(|a, b| a.plan.low[ALONG] == b.plan.low[ALONG]) {
            gather_beside(row, &near, &mut of_row);
            for bunch in row.chunks(BUNCH) {
                gather_beside(bunch, &of_row, &mut of_bunch);
                for footprint in bunch {
                    let in_the_way =
                        of_bunch.iter().filter(|(_, rect, pillars)| rect.too_close(footprint.plan, *pillars));
                    if let Some(out) = few(in_the_way.map(|stope| stope.0)) {
                        consider(footprint.candidates.clone(), out);
                    }
                }
            }
        }
    }

    /// The swaps that together turn one of the draft's plans into `other`: one for each cluster of
    /// stopes in which the two clash.
    pub fn towards(&self, vicinity: &Vicinity, other: &Plan) -> Vec<Swap> {
        let own = &self.draft.plans[vicinity.plan].stopes;
        let missing = other.stopes.iter().filter(|candidate| own.binary_search(candidate).is_err());
        let new: Vec<Placed> = missing.map(|&candidate| self.placed(vicinity.plan, candidate)).collect();
        // Each new stope leads on to a later one of its cluster, and the last stands for them all.
        let mut later: Vec<usize> = (0..new.len()).collect();
        let mut ousted_by = vec![None; vicinity.stopes.len()];
        for (number, &stope) in new.iter().enumerate() {
            for place in self.in_the_way(vicinity, stope) {
                let mut member = ousted_by[place].replace(number).unwrap_or(number);
                while member != number {
                    let next = std::mem::replace(&mut later[member], number);
                    member = if next == member { number } else { next };
                }
            }
        }
        for number in (0..new.len()).rev() {
            later[number] = later[later[number]];
        }
        let mut clusters: Vec<(Vec<Placed>, Vec<usize>)> = vec![Default::default(); new.len()];
        new.iter().zip(&later).for_each(|(&stope, &last)| clusters[last].0.push(stope));
        for (&index, number) in vicinity.stopes.iter().zip(ousted_by) {
            number.into_iter().for_each(|number| clusters[later[number]].1.push(index));
        }
        clusters
            .into_iter()
            .filter(|(new, out)| (2..=MOST_IN).contains(&new.len()) && self.is_allowed(new, out))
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
            let left = self.stopes_of(plan).filter(|index| out.binary_search(index).is_err());
            let left = left.map(|index| self.stopes[index].along);
            // A wide level has many stopes at each end, which are the first and the last in its list.
            let keeps_ends = left.clone().any(|along| along[0] == before[0])
                && left.clone().rev().any(|along| along[1] == before[1]);
            if !keeps_ends {
                after = left.reduce(hull);
            }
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
        let replan = |(index, plan): (usize, &Rc<Plan>)| {
            let is_kept = |stope: &usize| swaps.iter().all(|swap| swap.out.binary_search(stope).is_err());
            let kept = self.stopes_of(index).filter(is_kept).map(|stope| &self.stopes[stope]);
            let new = swaps.iter().flat_map(|swap| &swap.new).filter(|stope| stope.plan == index);
            Plan::new(self.instance, plan.level, kept.chain(new).map(|stope| stope.candidate).collect())
        };
        Draft::new(
            self.instance,
            self.draft.access,
            self.draft.plans.iter().enumerate().filter_map(replan).collect(),
        )
    }
}
