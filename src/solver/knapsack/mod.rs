//! Tightens a node's bound by keeping one capacity whole, where its price alone lets a mix of plans fill it exactly.
//!
//! At any prices, a layout is worth no more than the bound less two things: how far its plans and levels fall short
//! of the best, and the *slack* `rebate(price) - price * load + charge(load)`. So a layout within a margin of the
//! bound has only plans within that margin of their levels' best. Those are listed by load, and combined.

mod menu;
mod picks;
mod totals;

use super::capacity::Charge;
use super::instance::{Instance, StopeId};
use super::monitor::{Halt, Monitor};
use super::packer::Packer;
use super::relaxation::Relaxation;
use super::stack::Network;
use super::weighing::Weighed;
use crate::candidates::{ALONG, Cuboids, Detail};
use crate::order::Arrange;
use menu::{Measure, Scale, Shortlist};
use picks::{Pick, Sieve};
use totals::Totals;

/// The shares of the gap that are tried as margins. The work grows fast with the margin, and a small one may do.
const MARGINS: [f64; 3] = [0.1, 0.35, 1.0];
/// A capacity must bear this share of the price on all those of rock, or the others' slack would decide.
const MAIN_SHARE: f64 = 0.5;
/// Rock has no price if a large candidate pays less than this share of its reward. An approached master leaves a trace.
const FREE_ROCK: f64 = 1e-3;
/// Amounts with no common step are counted in this share of the largest, which loses less than rounding does.
const FINEST_QUANTUM: f64 = 1e-12;
/// The steps that a first try may take: about 20 ms. They double each time that they are too few.
const FIRST_STEPS: u64 = 10_000_000;
/// After a try that closed less than this share of a node's gap, the search first does this many times its work for
/// each such try in a row.
const USEFUL: f64 = 0.3;
const REST: u64 = 2;
/// What shortlisting a candidate costs, and the most pairs of picks that are tried at once: about a tenth of a second.
const STEPS_PER_CANDIDATE: usize = 10;
const MOST_PAIRS: usize = 30_000_000;

/// What was proven of a node.
pub struct Verdict {
    pub bound: f64,
    /// Stopes that reach the bound, if the prices on everything else are fair to them. They may clash at contacts.
    pub stopes: Option<Vec<StopeId>>,
}

pub struct Knapsack {
    most_steps: u64,
    /// The search's count of steps at which it may be tried again.
    rested_at: u64,
    failures: u64,
}

impl Knapsack {
    pub fn new() -> Self {
        Self { most_steps: FIRST_STEPS, rested_at: 0, failures: 0 }
    }

    /// Lets it be tried at once, for this many steps at least.
    pub fn allow(&mut self, steps: u64) {
        *self = Self { most_steps: self.most_steps.max(steps), ..Self::new() };
    }

    /// Nothing if it was not tried.
    pub async fn tighten(
        &mut self,
        instance: &Instance<'_>,
        relaxation: &Relaxation<'_>,
        cutoff: f64,
        packer: &mut Packer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Verdict>, Halt> {
        let began = monitor.steps();
        let is_rested = began >= self.rested_at;
        let Some(node) = NodeAtPrices::new(instance, relaxation, is_rested) else { return Ok(None) };
        // Levels that were ruled out at later prices can bring the bound at these down to the cutoff.
        if node.bound <= cutoff {
            return Ok(Some(Verdict { bound: node.bound, stopes: None }));
        }
        if node.charge.step.is_some() && node.is_of_rock() {
            let proof = node.best_above(cutoff, 0, packer, monitor).await?;
            if proof.is_some() || !is_rested {
                return Ok(proof);
            }
        }
        let mut verdict = Verdict { bound: node.bound, stopes: None };
        let last_step = began + self.most_steps;
        for share in MARGINS {
            let target = if share < 1.0 { node.bound - share * (node.bound - cutoff) } else { cutoff };
            let Some(found) = node.best_above(target, last_step, packer, monitor).await? else { break };
            verdict = found;
            if verdict.stopes.is_some() {
                break;
            }
        }
        if monitor.steps() > last_step {
            self.most_steps *= 2;
        }
        let has_failed =
            monitor.steps() > last_step || node.bound - verdict.bound < USEFUL * (node.bound - cutoff);
        self.failures = if has_failed { self.failures + 1 } else { 0 };
        self.rested_at = monitor.steps() + REST * self.failures * (monitor.steps() - began);
        Ok(Some(verdict))
    }
}

/// A node's levels at the prices of its bound, and the capacity that is kept whole.
struct NodeAtPrices<'a> {
    network: Network,
    /// For each level, a bound on its plans.
    bounds: Vec<f64>,
    /// Each usable level.
    levels: Vec<((usize, &'a Cuboids), Weighed<'a>)>,
    rebate: f64,
    bound: f64,
    charge: &'a Charge,
    price: f64,
    scale: Scale,
}

impl<'a> NodeAtPrices<'a> {
    /// Nothing unless every usable level is of cuboids, and one capacity of rock has most of the price, or only the drift has one.
    fn new(instance: &'a Instance, relaxation: &Relaxation, may_list: bool) -> Option<Self> {
        let (rules, prices) = (&relaxation.rules, &relaxation.centre);
        let on_rock = || {
            instance.accesses[rules.access].charges.iter().filter(|on| on.channel != instance.drift_channel())
        };
        let price_of = |charge: &Charge| prices.totals[charge.channel];
        let all: f64 = on_rock().map(price_of).sum();
        let charge = on_rock().find(|charge| price_of(charge) > MAIN_SHARE * all);
        let is_rock_free = all * instance.units[Detail::TONNES] < FREE_ROCK * instance.money_unit;
        let on_drift =
            instance.accesses[rules.access].charges.iter().find(|on| on.channel == instance.drift_channel());
        let charge = charge.filter(|charge| may_list || charge.step.is_some());
        let charge = charge.or(on_drift.filter(|on| may_list && is_rock_free && price_of(on) > 0.0))?;
        let measure = match charge.channel {
            drift if drift == instance.drift_channel() => Measure::Drift(instance.site.frame.size[ALONG]),
            channel => Measure::Rock(channel),
        };
        let levels: Option<Vec<_>> =
            rules.usable().map(|index| Some((index, instance.levels[index].cuboids()?))).collect();
        let levels = levels?.into_iter().map(|level| (level, Weighed::new(instance, rules, prices, level)));
        let (network, rebate) = (Network::new(instance, rules), prices.rebate(instance, rules.access));
        let bounds: Vec<f64> = relaxation.priced_at_centre.iter().map(|level| level.bound).collect();
        let quantum = charge.step.unwrap_or(FINEST_QUANTUM * instance.units[charge.channel]);
        Some(Self {
            bound: rebate + network.best(&bounds).value,
            levels: levels.collect(),
            network,
            bounds,
            rebate,
            charge,
            price: price_of(charge),
            scale: Scale { measure, quantum },
        })
    }

    fn is_of_rock(&self) -> bool {
        matches!(self.scale.measure, Measure::Rock(_))
    }

    fn slack(&self, load: i64) -> f64 {
        let used = load as f64 * self.scale.quantum;
        self.charge.rebate(self.price) - self.price * used + self.charge.on(used)
    }

    /// Of any total of these loads up to `most_load`. The slack is convex, and least at a limit.
    fn least_slack(&self, loads: &[i64], most_load: i64) -> f64 {
        let totals = Totals::new(loads, most_load);
        let near = self.charge.kinks.iter().flat_map(|&(limit, _)| totals.around(limit / self.scale.quantum));
        near.map(|load| self.slack(load)).fold(f64::INFINITY, f64::min)
    }

    /// Past the last limit, the slack grows by what the price is short of the full rate.
    fn sieve(&self, margin: f64) -> Sieve {
        let last_limit = self.charge.kinks.last().map_or(0.0, |&(limit, _)| limit);
        let most_used = last_limit + margin / (self.charge.top_rate() - self.price).max(0.0);
        Sieve {
            price: self.price * self.scale.quantum,
            most_load: (most_used / self.scale.quantum).ceil() as i64,
        }
    }

    /// The best stopes if they are worth more than `target`, or else the proof that none are. Nothing if it is too hard.
    async fn best_above(
        &self,
        target: f64,
        last_step: u64,
        packer: &mut Packer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Verdict>, Halt> {
        let (margin, mut shortlists) = (self.bound - target, Vec::new());
        let stacks = self.network.best_with_each(&self.bounds);
        for (stop, ((level, weighed), (_, stack))) in self.levels.iter().zip(stacks).enumerate() {
            let (bound, to_spare) = (self.bounds[level.0], self.rebate + stack - target);
            if to_spare > 0.0 {
                monitor.pace(STEPS_PER_CANDIDATE * level.1.rewards.len()).await?;
                let range = [bound - to_spare, bound];
                shortlists
                    .push((stop, Shortlist::new(*level, weighed, packer.nesting(*level), self.scale, range)));
            }
        }
        // Where plans tie, listing them is dear, and what their loads have in common may be proof enough.
        let loads: Vec<i64> = shortlists.iter().flat_map(|(_, shortlist)| shortlist.loads()).collect();
        let sieve = self.sieve(margin);
        if self.is_of_rock() && self.least_slack(&loads, sieve.most_load) >= margin {
            return Ok(Some(Verdict { bound: target, stopes: None }));
        }
        if monitor.steps() > last_step {
            return Ok(None);
        }
        // Even grades give many levels the same choices, and the longest of their menus serves for all.
        shortlists.arrange_by(|(_, a), (_, b)| b.margin.total_cmp(&a.margin));
        let mut menus = vec![Vec::new(); self.levels.len()];
        for (place, (stop, shortlist)) in shortlists.iter().enumerate() {
            let warm = packer.warm_start(self.network.stops[*stop].level);
            let menu = match shortlists[..place].iter().find(|(_, other)| other.serves(shortlist)) {
                Some((twin, other)) => Some(shortlist.copy_menu(other, &menus[*twin])),
                None => shortlist.menu(sieve, last_step, warm, monitor).await?,
            };
            let Some(menu) = menu else { return Ok(None) };
            menus[*stop] = menu;
        }
        self.combine(&menus, sieve, target, monitor).await
    }

    /// The level recursion, over every load.
    async fn combine(
        &self,
        menus: &[Vec<Pick>],
        sieve: Sieve,
        target: f64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Verdict>, Halt> {
        let (upward, margin, top) =
            (self.network.upward(&self.bounds), self.bound - target, [Pick::nothing()]);
        let mut picks: Vec<Vec<Pick>> = vec![Vec::new(); menus.len()];
        for (index, stop) in self.network.stops.iter().enumerate().rev() {
            let (from, floor) =
                (|stop: Option<usize>| stop.map_or(&top[..], |stop| &picks[stop]), upward[index] - margin);
            let Some(mut either) = join(sieve, &menus[index], from(stop.above), floor, monitor).await? else {
                return Ok(None);
            };
            either.extend_from_slice(if stop.may_pass { from(stop.next) } else { &[] });
            picks[index] = sieve.sift(&either, floor);
        }
        let mut best = Verdict { bound: target, stopes: None };
        for bottom in &self.network.bottoms {
            let mut layouts = vec![Pick::new(0, self.rebate - bottom.cost, Vec::new())];
            for (zone, &entry) in bottom.entries.iter().enumerate() {
                let floor =
                    best.bound - bottom.entries[zone + 1..].iter().map(|&stop| upward[stop]).sum::<f64>();
                let Some(joined) = join(sieve, &layouts, &picks[entry], floor, monitor).await? else {
                    return Ok(None);
                };
                layouts = joined;
            }
            for layout in layouts {
                let bound = layout.worth - self.slack(layout.load);
                if bound > best.bound {
                    best = Verdict { bound, stopes: Some(layout.stopes()) };
                }
            }
        }
        Ok(Some(best))
    }
}

async fn join(
    sieve: Sieve,
    first: &[Pick],
    second: &[Pick],
    floor: f64,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Vec<Pick>>, Halt> {
    let pairs = first.len().saturating_mul(second.len());
    monitor.pace(pairs.min(MOST_PAIRS) * 4).await?;
    Ok((pairs <= MOST_PAIRS).then(|| sieve.join(first, second, floor)).flatten())
}
