//! Mixes level plans under the sill, depth, capacity and contact rows, and gives the next prices.
//!
//! It is written as its dual, in which a plan is a row and the prices are columns, beside one column for
//! each stop of the level network: the most that its zone can earn from there upward.

use super::contacts::Contact;
use super::lp::Lp;
use super::plan::Plan;
use super::prices::Prices;
use super::problem::Problem;
use super::stack::Network;
use std::rc::Rc;

/// A plan or a contact leaves after this many solves in a row in which it played no part.
const IDLE_SOLVES: u32 = 8;
/// The most that a contact can be priced at, in large candidates. It keeps the dual bounded.
const TOP_CONTACT_PRICE: f64 = 20.0;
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
}

#[derive(Default)]
pub struct Master {
    /// Each with its count of idle solves.
    plans: Vec<(Rc<Plan>, u32)>,
    contacts: Vec<(Contact, u32)>,
}

impl Master {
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

    pub fn size(&self) -> (usize, usize) {
        (self.plans.len(), self.contacts.len())
    }

    pub fn solve(&mut self, problem: &Problem, access: usize, network: &Network) -> Option<Mix> {
        let money = problem.money_unit;
        let mut lp = Lp::default();
        let mut stop_of = vec![None; problem.levels.len()];
        let mut upward = Vec::new();
        for (index, stop) in network.stops.iter().enumerate() {
            stop_of[stop.level] = Some(index);
            upward.push(lp.free_column(0.0));
        }
        let rise = |from: usize, to: Option<usize>| {
            [(upward[from], 1.0)].into_iter().chain(to.map(|to| (upward[to], -1.0)))
        };
        for (index, stop) in network.stops.iter().enumerate().filter(|(_, stop)| stop.may_pass) {
            lp.row(rise(index, stop.next), 0.0);
        }
        let total = lp.free_column(1.0);
        let bottoms = network.bottoms.iter().map(|bottom| {
            let entries = bottom.entries.iter().map(|&stop| (upward[stop], -1.0));
            (bottom.level, lp.row(entries.chain([(total, 1.0)]), -bottom.cost / money))
        });
        let bottoms: Vec<(usize, usize)> = bottoms.collect();
        let shared = price_columns(&mut lp, problem, access);
        let contacts: Vec<usize> = self.contacts.iter().map(|_| lp.column(1.0, TOP_CONTACT_PRICE)).collect();

        self.plans.retain(|(plan, _)| stop_of[plan.level].is_some());
        let mut rows = Vec::new();
        for (plan, stop) in self.plans.iter().filter_map(|(plan, _)| Some((plan, stop_of[plan.level]?))) {
            let totals = plan.totals(problem, access).zip(&shared);
            let totals = totals
                .filter_map(|(used, column)| column.map(|(column, scale)| (column, used * scale / money)));
            let used = self
                .contacts
                .iter()
                .zip(&contacts)
                .filter(|((contact, _), _)| contact.is_used_by(problem, plan));
            let terms = rise(stop, network.stops[stop].above)
                .chain(totals)
                .chain(used.map(|(_, &column)| (column, 1.0)));
            rows.push(lp.row(terms, plan.net(problem, access) / money));
        }

        let optimum = lp.minimise()?;
        let weights = lp.weights(&optimum)?;
        let value = |column: usize| optimum.columns[column];
        let prices = Prices {
            totals: shared
                .iter()
                .map(|column| column.map_or(0.0, |(column, scale)| value(column) * scale))
                .collect(),
            contacts: self
                .contacts
                .iter()
                .zip(&contacts)
                .map(|(&(c, _), &column)| (c, value(column) * money))
                .collect(),
        };
        let mut hurdles = vec![f64::INFINITY; problem.levels.len()];
        for (index, stop) in network.stops.iter().enumerate() {
            hurdles[stop.level] =
                money * rise(index, stop.above).map(|(column, sign)| sign * value(column)).sum::<f64>();
        }
        let plans = self.plans.iter().zip(&rows).map(|((plan, _), &row)| (Rc::clone(plan), weights[row]));
        let mix = Mix {
            value: optimum.value * money,
            prices: prices.in_range(problem, access),
            plans: plans.filter(|(_, weight)| *weight > TRACE).collect(),
            bottoms: bottoms
                .into_iter()
                .map(|(level, row)| (level, weights[row]))
                .filter(|b| b.1 > TRACE)
                .collect(),
            hurdles,
        };
        let limit = super::packing::tune("IDLE", IDLE_SOLVES as f64) as u32;
        age(&mut self.plans, rows.iter().map(|&row| optimum.slacks[row] < TRACE), limit);
        age(&mut self.contacts, contacts.iter().map(|&column| value(column) > 0.0), 3 * limit);
        Some(mix)
    }
}

fn age<T>(members: &mut Vec<(T, u32)>, active: impl Iterator<Item = bool>, limit: u32) {
    members.iter_mut().zip(active).for_each(|((_, idle), active)| *idle = if active { 0 } else { *idle + 1 });
    members.retain(|(_, idle)| *idle < limit);
}

/// For each total that has a price: its column, and the price that one unit of the column stands for.
fn price_columns(lp: &mut Lp, problem: &Problem, access: usize) -> Vec<Option<(usize, f64)>> {
    let mut columns = vec![None; problem.units.len()];
    for charge in &problem.accesses[access].charges {
        let unit = problem.units[charge.channel];
        let scale = problem.money_unit / unit;
        let column = lp.column(charge.kinks[0].0 / unit, charge.top_rate() / scale);
        let mut rate = 0.0;
        for pair in charge.kinks.windows(2) {
            rate += pair[0].1;
            let beyond = lp.column((pair[1].0 - pair[0].0) / unit, f64::INFINITY);
            lp.row([(beyond, 1.0), (column, -1.0)], -rate / scale);
        }
        columns[charge.channel] = Some((column, scale));
    }
    let (channels, weight) = (problem.detail.value_channels(), problem.site.scenario.risk.weight);
    if !channels.is_empty() {
        let shares: Vec<usize> =
            channels.clone().map(|_| lp.column(0.0, Prices::top_tail_weight(problem) / weight)).collect();
        for sign in [1.0, -1.0] {
            lp.row(shares.iter().map(|&column| (column, sign)), sign);
        }
        channels.zip(shares).for_each(|(channel, column)| columns[channel] = Some((column, -weight)));
    }
    columns
}
