//! Lists a node's plans by their load, and combines them.
//!
//! At any prices, a layout is worth no more than the bound less two things: how far its plans and levels fall short
//! of the best, and the *slack* `rebate(price) - price * load + charge(load)`. So a layout within a margin of the
//! bound has only plans within that margin of their levels' best.

use super::menu::Shortlist;
use super::picks::{Pick, Sieve};
use super::stacking::{Stacking, Verdict};
use super::totals::Totals;
use super::views::View;
use crate::candidates::Cuboids;
use crate::order::Arrange;
use crate::solver::instance::{Instance, StopeId};
use crate::solver::monitor::{Halt, Monitor};
use crate::solver::node::Rules;
use crate::solver::packer::Packer;
use crate::solver::prices::Prices;
use crate::solver::pricing::Pricer;
use crate::solver::stack::{Bottom, Network};
use crate::solver::weighing::Weighed;

/// What shortlisting a candidate costs.
const STEPS_PER_CANDIDATE: usize = 10;

/// A node's levels at a view's prices.
pub struct Listing<'a> {
    view: View,
    stacking: Stacking,
    /// Each usable level.
    levels: Vec<((usize, &'a Cuboids), Weighed<'a>)>,
    pub bound: f64,
}

impl<'a> Listing<'a> {
    /// `bounds` has each level's. Nothing unless every usable level is of cuboids.
    pub fn new(instance: &'a Instance, rules: &Rules, view: View, bounds: Vec<f64>) -> Option<Self> {
        let levels: Option<Vec<_>> =
            rules.usable().map(|index| Some((index, instance.levels[index].cuboids()?))).collect();
        let weigh = |level| (level, Weighed::new(instance, rules, &view.prices, level));
        let levels = levels?.into_iter().map(weigh).collect();
        let stacking = Stacking { network: Network::new(instance, rules), bounds, rebate: view.rebate };
        Some(Self { bound: stacking.bound(), view, stacking, levels })
    }

    /// With all capacities of rock as one, which takes a round at other prices. Nothing if its bound is `most` or more.
    pub async fn of_all_rock(
        instance: &'a Instance<'_>,
        rules: &Rules,
        prices: &Prices,
        most: f64,
        pricer: &mut Pricer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Self>, Halt> {
        let Some(view) = View::of_all_rock(instance, rules.access, prices) else { return Ok(None) };
        let mut bounds = vec![f64::NEG_INFINITY; instance.levels.len()];
        for level in rules.usable() {
            bounds[level] = pricer.price(rules, &view.prices, level, monitor).await?.bound;
        }
        let is_near = view.rebate + Network::new(instance, rules).best(&bounds).value < most;
        Ok(is_near.then(|| Self::new(instance, rules, view, bounds)).flatten())
    }

    /// Of any total of these loads up to `most_load`. The slack is convex, and least at a limit.
    fn least_slack(&self, loads: &[i64], most_load: i64) -> f64 {
        let (totals, View { charge, scale, .. }) = (Totals::new(loads, most_load), &self.view);
        let near = charge.kinks.iter().flat_map(|&(limit, _)| totals.around(limit / scale.quantum));
        near.map(|load| self.view.slack(load)).fold(f64::INFINITY, f64::min)
    }

    /// Past the last limit, the slack grows by what the price is short of the full rate.
    fn sieve(&self, margin: f64) -> Sieve {
        let View { charge, price, scale, .. } = &self.view;
        let last_limit = charge.kinks.last().map_or(0.0, |&(limit, _)| limit);
        let most_used = last_limit + margin / (charge.top_rate() - price).max(0.0);
        Sieve { price: price * scale.quantum, most_load: (most_used / scale.quantum).ceil() as i64 }
    }

    /// The best stopes if they are worth more than `target`, or else the proof that none are. Nothing if it is too hard.
    pub async fn best_above(
        &self,
        target: f64,
        last_step: u64,
        packer: &mut Packer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Verdict<StopeId>>, Halt> {
        if self.bound <= target {
            return Ok(Some(Verdict { bound: self.bound, parts: None }));
        }
        let Stacking { network, bounds, rebate } = &self.stacking;
        let (margin, mut shortlists) = (self.bound - target, Vec::new());
        let stacks = network.best_with_each(bounds);
        for (stop, ((level, weighed), (_, stack))) in self.levels.iter().zip(stacks).enumerate() {
            let (bound, to_spare) = (bounds[level.0], rebate + stack - target);
            if to_spare > 0.0 {
                monitor.pace(STEPS_PER_CANDIDATE * level.1.rewards.len()).await?;
                let (nesting, range) = (packer.nesting(*level), [bound - to_spare, bound]);
                shortlists.push((stop, Shortlist::new(*level, weighed, nesting, self.view.scale, range)));
            }
        }
        // Where plans tie, listing them is dear, and what their loads have in common may be proof enough.
        let loads: Vec<i64> = shortlists.iter().flat_map(|(_, shortlist)| shortlist.loads()).collect();
        let sieve = self.sieve(margin);
        if self.view.is_of_rock() && self.least_slack(&loads, sieve.most_load) >= margin {
            return Ok(Some(Verdict { bound: target, parts: None }));
        }
        if monitor.steps() > last_step {
            return Ok(None);
        }
        // Even grades give many levels the same choices, and the longest of their menus serves for all.
        shortlists.arrange_by(|(_, a), (_, b)| b.margin.total_cmp(&a.margin));
        let mut menus = vec![Vec::new(); self.levels.len()];
        for (place, (stop, shortlist)) in shortlists.iter().enumerate() {
            let warm = packer.warm_start(network.stops[*stop].level);
            let menu = match shortlists[..place].iter().find(|(_, other)| other.serves(shortlist)) {
                Some((twin, other)) => Some(shortlist.copy_menu(other, &menus[*twin])),
                None => shortlist.menu(sieve, last_step, warm, monitor).await?,
            };
            let Some(menu) = menu else { return Ok(None) };
            menus[*stop] = menu;
        }
        let value = |_: &Bottom, layout: &Pick<StopeId>| layout.worth - self.view.slack(layout.load);
        self.stacking.best_above(target, &menus, sieve, &value, monitor).await
    }
}
