//! Mixes level plans under the sill, depth, capacity and contact rows, and gives the next prices.
//!
//! Contact prices may move only so far from the best known in one step. With few plans at hand they
//! would otherwise leap to whatever shuts the clashing plans out, which teaches nothing.

mod exact;
pub(crate) mod lp;
mod smooth;

pub use smooth::FAINT;

use super::contacts::Contact;
use super::instance::Instance;
use super::plan::Plan;
use super::prices::Prices;
use super::stack::Network;
use std::rc::Rc;

/// A plan leaves after this many solves in a row in which it played no part. A contact is dearer to find again.
const PLAN_IDLE_SOLVES: u32 = 5;
const CONTACT_IDLE_SOLVES: u32 = 15;
/// How far a contact's price may move at first, and at the most, in large candidates.
const FIRST_REACH: f64 = 0.03;
const LONGEST_REACH: f64 = 50.0;
/// Seven loosenings by this much lead from the one to the other.
const REACH_GROWTH: f64 = 3.0;
/// The value has stood still if it has moved by less than this many large candidates.
const STANDSTILL: f64 = 1e-9;
/// This many columns for totals or levels slow the simplex method about as much as one for a contact.
const EASY_COLUMNS: usize = 20;
/// A weight below this is rounding noise.
pub const TRACE: f64 = 1e-6;

/// The best mix of the plans at hand.
pub struct Mix {
    pub value: f64,
    pub prices: Prices,
    pub plans: Vec<(Rc<Plan>, f64)>,
    /// The weight on each depth of the access, named by a level there, from the deepest up.
    pub bottoms: Vec<(usize, f64)>,
    /// What a plan on each level must be worth at these prices to improve the mix.
    pub hurdles: Vec<f64>,
    /// Whether a contact's price would have moved farther if it could.
    pub held_back: bool,
    /// Whether it is the optimum of the linear programme, and not an approach to it.
    pub exact: bool,
}

/// The programme, with money counted in large candidates.
struct Sheet<'a> {
    instance: &'a Instance<'a>,
    access: usize,
    network: &'a Network,
    plans: Vec<Entry>,
    contacts: Vec<Leash>,
}

/// A contact's price at the centre, and the range that it may take in this solve.
struct Leash {
    centre: f64,
    least: f64,
    most: f64,
}

impl Leash {
    /// Whether a price is at an end of the range, while the contact's use pulls it farther.
    fn is_taut(&self, price: f64, used: f64) -> bool {
        let pulled_up = price > self.most - TRACE && used > 1.0 + TRACE;
        let pulled_down = self.least > 0.0 && price < self.least + TRACE && used < 1.0 - TRACE;
        pulled_up || pulled_down
    }
}

/// What a solution makes of a plan.
struct PlanUse {
    weight: f64,
    /// Whether it is worth keeping.
    is_useful: bool,
}

/// A plan in the programme.
struct Entry {
    stop: usize,
    net: f64,
    /// In the problem's units.
    totals: Vec<f64>,
    contacts: Vec<usize>,
}

/// A sheet's solution. The prices of totals are for the problem's units.
struct Answer {
    value: f64,
    total_prices: Vec<f64>,
    contact_prices: Vec<f64>,
    plans: Vec<PlanUse>,
    bottoms: Vec<f64>,
    /// For each stop.
    hurdles: Vec<f64>,
}

pub struct Master {
    /// Each with its count of idle solves.
    plans: Vec<(Rc<Plan>, u32)>,
    contacts: Vec<(Contact, u32)>,
    reach: f64,
    last_value: f64,
}

impl Master {
    pub fn new(prices: &Prices) -> Self {
        let contacts = prices.contacts.iter().map(|&(contact, _)| (contact, 0)).collect();
        Self { plans: Vec::new(), contacts, reach: FIRST_REACH, last_value: f64::INFINITY }
    }

    /// Says whether it was new.
    pub fn add_plan(&mut self, plan: &Rc<Plan>) -> bool {
        let new =
            !self.plans.iter().any(|(known, _)| known.level == plan.level && known.stopes == plan.stopes);
        self.plans.extend(new.then(|| (Rc::clone(plan), 0)));
        new
    }

    /// Says whether it was new.
    pub fn add_contact(&mut self, contact: Contact) -> bool {
        let place = self.contacts.binary_search_by_key(&contact, |&(known, _)| known);
        place.inspect_err(|&place| self.contacts.insert(place, (contact, 0))).is_err()
    }

    pub fn count_contacts(&self) -> usize {
        self.contacts.len()
    }

    /// Lets contact prices move farther, unless they are as good as free.
    pub fn loosen(&mut self) -> bool {
        let tight = self.reach < LONGEST_REACH;
        self.reach *= if tight { REACH_GROWTH } else { 1.0 };
        tight
    }

    /// A large programme is only approached, to within about `blur` of its value.
    pub fn solve(
        &mut self,
        instance: &Instance,
        access: usize,
        network: &Network,
        centre: &Prices,
        blur: f64,
    ) -> Option<Mix> {
        let money = instance.money_unit;
        let sheet = self.sheet(instance, access, network, centre);
        let columns = self.contacts.len() + (instance.units.len() + network.stops.len()) / EASY_COLUMNS;
        let small = self.plans.len() * columns < instance.thresholds.master_size;
        let optimum = if small { exact::solve(&sheet) } else { None };
        let exact = optimum.is_some();
        let answer = optimum.or_else(|| smooth::approach(&sheet, centre, blur / money))?;

        let mix = self.mix(&sheet, &answer, exact);
        self.retire_idle(&sheet, &answer);
        Some(mix)
    }

    /// An answer in the instance's own units.
    fn mix(&self, sheet: &Sheet, answer: &Answer, exact: bool) -> Mix {
        let (instance, network, money) = (sheet.instance, sheet.network, sheet.instance.money_unit);
        let totals =
            answer.total_prices.iter().zip(&instance.units).map(|(price, unit)| price * money / unit);
        let contacts = self.contacts.iter().zip(&answer.contact_prices);
        let prices = Prices {
            totals: totals.collect(),
            contacts: contacts.map(|(&(contact, _), price)| (contact, price * money)).collect(),
        };
        let mut hurdles = vec![f64::INFINITY; instance.levels.len()];
        for (stop, hurdle) in network.stops.iter().zip(&answer.hurdles) {
            hurdles[stop.level] = hurdle * money;
        }
        let least = if exact { TRACE } else { FAINT };
        let plans = self.plans.iter().zip(&answer.plans).filter(|(_, used)| used.weight > least);
        let bottoms = network.bottoms.iter().zip(&answer.bottoms).filter(|(_, weight)| **weight > least);
        Mix {
            value: answer.value * money,
            prices: prices.in_range(instance, sheet.access),
            plans: plans.map(|((plan, _), used)| (Rc::clone(plan), used.weight)).collect(),
            bottoms: bottoms.map(|(bottom, &weight)| (bottom.level, weight)).collect(),
            hurdles,
            held_back: is_held_back(sheet, answer),
            exact,
        }
    }

    fn retire_idle(&mut self, sheet: &Sheet, answer: &Answer) {
        // Dropping members while the value stands still could bring the same programme round again.
        let has_moved = (answer.value - self.last_value).abs() > STANDSTILL;
        self.last_value = answer.value;
        if has_moved {
            age(&mut self.plans, answer.plans.iter().map(|used| used.is_useful), PLAN_IDLE_SOLVES);
            let prices = answer.contact_prices.iter().zip(&sheet.contacts);
            let is_priced = prices.map(|(&price, leash)| price > 0.0 || leash.centre > TRACE);
            age(&mut self.contacts, is_priced, CONTACT_IDLE_SOLVES);
        }
    }

    fn sheet<'a>(
        &mut self,
        instance: &'a Instance,
        access: usize,
        network: &'a Network,
        centre: &Prices,
    ) -> Sheet<'a> {
        let money = instance.money_unit;
        let stop_of = |plan: &Plan| network.stops.binary_search_by_key(&plan.level, |stop| stop.level).ok();
        self.plans.retain(|(plan, _)| stop_of(plan).is_some());
        let on_level = |level: usize| {
            (0..self.contacts.len()).filter(|&c| self.contacts[c].0.touches(instance, level)).collect()
        };
        let near: Vec<Vec<usize>> = network.stops.iter().map(|stop| on_level(stop.level)).collect();
        let plans = self.plans.iter().filter_map(|(plan, _)| {
            let stop = stop_of(plan)?;
            Some(Entry {
                stop,
                net: plan.net(instance, access) / money,
                totals: plan
                    .totals(instance, access)
                    .zip(&instance.units)
                    .map(|(used, unit)| used / unit)
                    .collect(),
                contacts: near[stop]
                    .iter()
                    .copied()
                    .filter(|&c| plan.uses(instance, &self.contacts[c].0))
                    .collect(),
            })
        });
        let contacts = self.contacts.iter().map(|(contact, _)| {
            let known = centre.contacts.binary_search_by_key(contact, |&(contact, _)| contact);
            let price = known.map_or(0.0, |at| centre.contacts[at].1 / money);
            Leash { centre: price, least: (price - self.reach).max(0.0), most: price + self.reach }
        });
        Sheet { instance, access, network, plans: plans.collect(), contacts: contacts.collect() }
    }
}

fn is_held_back(sheet: &Sheet, answer: &Answer) -> bool {
    let mut uses = vec![0.0; sheet.contacts.len()];
    for (entry, used) in sheet.plans.iter().zip(&answer.plans) {
        entry.contacts.iter().for_each(|&contact| uses[contact] += used.weight);
    }
    (0..uses.len())
        .any(|contact| sheet.contacts[contact].is_taut(answer.contact_prices[contact], uses[contact]))
}

fn age<T>(members: &mut Vec<(T, u32)>, active: impl Iterator<Item = bool>, limit: u32) {
    members.iter_mut().zip(active).for_each(|((_, idle), active)| *idle = if active { 0 } else { *idle + 1 });
    members.retain(|(_, idle)| *idle < limit);
}
