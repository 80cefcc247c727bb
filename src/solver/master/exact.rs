//! The master as a linear programme.
//!
//! It is written as its dual, in which a plan is a row and the prices are columns, beside one column for
//! each stop of the level network: the most that its zone can earn from there upward.

use super::lp::Lp;
use super::{Answer, PlanUse, Sheet, TRACE};
use crate::order::larger;
use crate::solver::prices::Prices;

const ENDLESS: f64 = f64::INFINITY;

pub(super) fn solve(sheet: &Sheet) -> Option<Answer> {
    let (network, money) = (sheet.network, sheet.instance.money_unit);
    let mut lp = Lp::default();
    let upward: Vec<usize> = network.stops.iter().map(|_| lp.column(0.0, -ENDLESS, ENDLESS)).collect();
    let rise = |from: usize, to: Option<usize>| {
        [(upward[from], 1.0)].into_iter().chain(to.map(|to| (upward[to], -1.0)))
    };
    for (index, stop) in network.stops.iter().enumerate().filter(|(_, stop)| stop.may_pass) {
        lp.row(rise(index, stop.next), 0.0);
    }
    let total = lp.column(1.0, -ENDLESS, ENDLESS);
    let bottoms = network.bottoms.iter().map(|bottom| {
        let entries = bottom.entries.iter().map(|&stop| (upward[stop], -1.0));
        lp.row(entries.chain([(total, 1.0)]), -bottom.cost / money)
    });
    let bottoms: Vec<usize> = bottoms.collect();
    let shared = price_columns(&mut lp, sheet);
    let contacts: Vec<usize> =
        sheet.contacts.iter().map(|contact| lp.column(1.0, contact.least, contact.most)).collect();
    let mut least_worth = vec![f64::NEG_INFINITY; sheet.instance.levels.len()];
    let plans = sheet.plans.iter().map(|plan| {
        let totals = plan
            .totals
            .iter()
            .zip(&shared)
            .filter_map(|(used, c)| c.map(|(column, scale)| (column, used * scale)));
        let contacts = plan.contacts.iter().map(|&contact| (contacts[contact], 1.0));
        let (stop, charged) = (&network.stops[plan.stop], totals.chain(contacts));
        let worth = money * (plan.net - lp.most_of(charged.clone()));
        least_worth[stop.level] = larger(least_worth[stop.level], worth);
        lp.row(rise(plan.stop, stop.above).chain(charged), plan.net)
    });
    let plans: Vec<usize> = plans.collect();
    let floors = network.upward(&least_worth).into_iter().chain([network.best(&least_worth).value]);
    upward.iter().chain([&total]).zip(floors).for_each(|(&column, floor)| lp.implies(column, floor / money));

    let optimum = lp.minimise()?;
    let weights = lp.weights(&optimum)?;
    let value = |(column, scale): (usize, f64)| scale * optimum.columns[column];
    let stops = network.stops.iter().enumerate();
    Some(Answer {
        value: optimum.value,
        total_prices: shared.iter().map(|column| column.map_or(0.0, value)).collect(),
        contact_prices: contacts.iter().map(|&column| optimum.columns[column]).collect(),
        plans: plans
            .iter()
            .map(|&row| PlanUse { weight: weights[row], is_useful: optimum.slacks[row] < TRACE })
            .collect(),
        bottoms: bottoms.iter().map(|&row| weights[row]).collect(),
        hurdles: stops.map(|(index, stop)| rise(index, stop.above).map(value).sum()).collect(),
    })
}

/// For each total that has a price: its column, and the price that one unit of the column stands for.
fn price_columns(lp: &mut Lp, sheet: &Sheet) -> Vec<Option<(usize, f64)>> {
    let instance = sheet.instance;
    let mut columns = vec![None; instance.units.len()];
    for charge in &instance.accesses[sheet.access].charges {
        let unit = instance.units[charge.channel];
        let scale = unit / instance.money_unit;
        let column = lp.column(charge.kinks[0].0 / unit, 0.0, charge.top_rate() * scale);
        let mut rate = 0.0;
        for pair in charge.kinks.windows(2) {
            rate += pair[0].1;
            let beyond = lp.column((pair[1].0 - pair[0].0) / unit, 0.0, ENDLESS);
            lp.row([(beyond, 1.0), (column, -1.0)], -rate * scale);
        }
        columns[charge.channel] = Some((column, 1.0));
    }
    let (channels, weight) = (instance.detail.value_channels(), instance.site.scenario.risk.weight);
    if !channels.is_empty() {
        let most = Prices::top_tail_weight(instance) / weight;
        let shares: Vec<usize> = channels.clone().map(|_| lp.column(0.0, 0.0, most)).collect();
        for sign in [1.0, -1.0] {
            lp.row(shares.iter().map(|&column| (column, sign)), sign);
        }
        for (channel, column) in channels.zip(shares) {
            columns[channel] = Some((column, -weight * instance.units[channel] / instance.money_unit));
        }
    }
    columns
}
