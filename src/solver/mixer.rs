//! Keeps one node's master up to date with the plans and contacts that its rounds find.

use super::contacts::Contact;
use super::instance::Instance;
use super::master::{Master, Mix};
use super::node::Rules;
use super::plan::{Plan, Pool, Priced};
use super::prices::Prices;
use super::separation::broken_by;
use super::stack::Network;
use crate::order::Arrange;
use std::rc::Rc;

/// Remembered plans with which each level enters a node's master.
const STARTING_PLANS: usize = 4;

/// What has changed since the master was last solved.
#[derive(Clone, Copy, Default)]
pub struct News {
    plans: bool,
    /// It has a new contact, or lets its contacts' prices move farther.
    contacts: bool,
    /// The mix opens a level that has since been closed.
    pub closed_levels: bool,
}

pub struct Mixer<'a> {
    instance: &'a Instance<'a>,
    master: Master,
    pub mix: Option<Mix>,
    /// The contacts that the mix breaks.
    broken: Vec<Contact>,
    /// Whether the last round had no news, so that the next one tries the master's own prices.
    pub stood_still: bool,
}

impl<'a> Mixer<'a> {
    pub fn new(instance: &'a Instance<'a>, prices: &Prices) -> Self {
        Self { instance, master: Master::new(prices), mix: None, broken: Vec::new(), stood_still: false }
    }

    /// Takes in the plans that were found at `prices`, and the contacts that the mix breaks.
    pub fn absorb(
        &mut self,
        rules: &Rules,
        priced: &[Priced],
        pool: &Pool,
        prices: &Prices,
        is_close: bool,
    ) -> News {
        let found = rules.usable().filter_map(|level| priced[level].plan.as_ref());
        let Some(mix) = &self.mix else {
            for plan in found.chain(&starting_plans(self.instance, rules, pool, prices)) {
                self.master.add_plan(plan);
            }
            return News { plans: true, ..News::default() };
        };
        let mut news = News::default();
        let gain =
            |plan: &Plan| plan.priced(self.instance, rules.access, &mix.prices) - mix.hurdles[plan.level];
        for plan in found.filter(|plan| gain(plan) > self.instance.noise()) {
            news.plans |= self.master.add_plan(plan);
        }
        for &contact in &self.broken {
            news.contacts |= self.master.add_contact(contact);
        }
        let is_only_held_back = mix.exact && mix.held_back && (is_close || !news.plans);
        if is_only_held_back {
            news.contacts |= self.master.loosen();
        }
        news.closed_levels = mix.plans.iter().any(|(plan, _)| rules.levels[plan.level].closed);
        news
    }

    pub fn has_converged(&self, news: News, is_close: bool) -> bool {
        let is_optimal = self.stood_still && !news.plans;
        self.mix.as_ref().is_some_and(|mix| !news.contacts && (is_close || mix.exact && is_optimal))
    }

    pub fn count_contacts(&self) -> usize {
        self.master.count_contacts() + self.broken.len()
    }

    /// Whether the mix is the optimum over the plans at hand, with every contact kept.
    pub fn is_sound(&self) -> bool {
        self.broken.is_empty() && self.mix.as_ref().is_some_and(|mix| mix.exact && !mix.held_back)
    }

    /// A master that was only approached can always be approached further.
    pub fn needs_solving(&self, news: News) -> bool {
        news.plans || news.contacts || news.closed_levels || self.mix.as_ref().is_none_or(|mix| !mix.exact)
    }

    /// Solves the master again if it needs it.
    pub fn remix(&mut self, news: News, rules: &Rules, centre: &Prices, blur: f64) {
        self.stood_still = !self.needs_solving(news);
        if !self.stood_still {
            let network = Network::new(self.instance, rules);
            self.mix = self.master.solve(self.instance, rules.access, &network, centre, blur);
            self.broken = self.mix.as_ref().map_or_else(Vec::new, |mix| broken_by(self.instance, &mix.plans));
        }
    }
}

/// Each usable level's remembered plans that the rules allow and that are worth most at `prices`.
fn starting_plans(instance: &Instance, rules: &Rules, pool: &Pool, prices: &Prices) -> Vec<Rc<Plan>> {
    let best_on = |level: usize| {
        let allowed = pool.on(level).iter().filter(|plan| rules.allows(instance, plan));
        let allowed = allowed.map(|plan| rules.levels[level].stretch(instance, plan));
        let mut plans: Vec<_> =
            allowed.map(|plan| (plan.priced(instance, rules.access, prices), plan)).collect();
        plans.arrange_by(|(a, _), (b, _)| b.total_cmp(a));
        plans.into_iter().take(STARTING_PLANS).map(|(_, plan)| plan)
    };
    rules.usable().flat_map(best_on).collect()
}
