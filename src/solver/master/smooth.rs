//! Approaches a master that is too large for the simplex method.
//!
//! Every choice of plans and levels is given a weight that grows exponentially with its worth. The best
//! worth then becomes a smooth convex function of the prices, whose slope is what the weighted mix uses
//! of each limit, and an accelerated gradient method walks down it.

use super::{Answer, PlanUse, Sheet};
use crate::solver::prices::Prices;
use crate::solver::stack::odds;

/// A weight below this is only the smoothing's.
pub const FAINT: f64 = 0.01;
/// The next round's plans change the surface, so walking farther gains nothing.
const STEPS: usize = 60;
/// A plan's totals vary more than its contacts, so their prices take shorter steps.
const TOTALS_STEP: f64 = 0.3;
/// The smoothing lowers the mix's value by about this many temperatures for each open level.
const TEMPERATURES_PER_LEVEL: f64 = 2.0;
/// In large candidates. Any colder and the steps are too short to move; any hotter and all plans weigh alike.
const COLDEST: f64 = 1e-6;
const HOTTEST: f64 = 0.1;
/// Backtracking: a step that gains less than it promised is halved, and any other grows slowly.
const SHRINK: f64 = 0.5;
const GROW: f64 = 1.1;
/// Nesterov's momentum after `k` gains in a row is `k / (k + 3)`.
const MOMENTUM_LAG: f64 = 3.0;
/// A plan this light would need the prices to move by nine temperatures to matter.
const IDLE: f64 = FAINT / 100.0;
/// A new plan within this many temperatures of its level's best would get a twentieth of that one's weight.
const NEAR_BEST: f64 = 3.0;

struct Slope {
    value: f64,
    gradient: Vec<f64>,
    /// What the weighted mix is worth at these prices.
    mix_value: f64,
    plans: Vec<f64>,
    bottoms: Vec<f64>,
    /// Each level's best plan.
    best: Vec<f64>,
}

/// A point holds the prices of the totals, then those of the contacts.
struct SmoothDual<'a> {
    sheet: &'a Sheet<'a>,
    temperature: f64,
    ranges: Vec<[f64; 2]>,
}

pub(super) fn approach(sheet: &Sheet, centre: &Prices, blur: f64) -> Option<Answer> {
    let instance = sheet.instance;
    let channels = instance.units.len();
    let totals =
        centre.totals.iter().zip(&instance.units).map(|(price, unit)| price * unit / instance.money_unit);
    let mut point: Vec<f64> = totals.chain(sheet.contacts.iter().map(|contact| contact.centre)).collect();
    let mut surface = SmoothDual { sheet, temperature: 1.0, ranges: ranges(sheet) };
    let worth: Vec<f64> = surface.slope(&point).best.iter().map(|best| best * instance.money_unit).collect();
    let levels = sheet.network.best(&worth).levels.len().max(1);
    surface.temperature = (blur / (TEMPERATURES_PER_LEVEL * levels as f64)).clamp(COLDEST, HOTTEST);

    // Totals of one kind rise and fall together, so each gets a share of one step.
    let alike = |channel: usize| {
        if channel == 0 || channel + 1 == channels { 1 } else { instance.detail.realisations }
    };
    let scales: Vec<f64> =
        (0..point.len()).map(|i| if i < channels { TOTALS_STEP / alike(i) as f64 } else { 1.0 }).collect();
    let (mut ahead, mut step, mut run) = (point.clone(), surface.temperature, 0.0);
    let mut here = surface.slope(&point);
    for _ in 0..STEPS {
        let from = surface.slope(&ahead);
        let mut next: Vec<f64> =
            (0..point.len()).map(|i| ahead[i] - step * scales[i] * from.gradient[i]).collect();
        surface.project(&mut next);
        let there = surface.slope(&next);
        let moves = (0..point.len()).map(|i| (i, next[i] - ahead[i]));
        let promised: f64 = moves.map(|(i, d)| d * from.gradient[i] + d * d / (2.0 * step * scales[i])).sum();
        step *= if there.value > from.value + promised { SHRINK } else { GROW };
        if there.value < here.value {
            run += 1.0;
            ahead = next
                .iter()
                .zip(&point)
                .map(|(new, old)| new + run / (run + MOMENTUM_LAG) * (new - old))
                .collect();
            (point, here) = (next, there);
        } else {
            (ahead, run) = (point.clone(), 0.0);
        }
    }
    let contact_prices = point.split_off(channels);
    here.mix_value.is_finite().then(|| Answer {
        value: here.mix_value,
        total_prices: point,
        contact_prices,
        plans: here.plans.iter().map(|&weight| PlanUse { weight, is_useful: weight > IDLE }).collect(),
        bottoms: here.bottoms,
        hurdles: sheet
            .network
            .stops
            .iter()
            .map(|stop| here.best[stop.level] - NEAR_BEST * surface.temperature)
            .collect(),
    })
}

fn ranges(sheet: &Sheet) -> Vec<[f64; 2]> {
    let instance = sheet.instance;
    let scale = |channel: usize| instance.units[channel] / instance.money_unit;
    let mut ranges = vec![[0.0; 2]; instance.units.len()];
    for charge in &instance.accesses[sheet.access].charges {
        ranges[charge.channel][1] = charge.top_rate() * scale(charge.channel);
    }
    for channel in instance.detail.value_channels() {
        ranges[channel][0] = -Prices::top_tail_weight(instance) * scale(channel);
    }
    ranges.into_iter().chain(sheet.contacts.iter().map(|contact| [contact.least, contact.most])).collect()
}

impl SmoothDual<'_> {
    /// Moves a point to the nearest one in range, with the tail's weights adding up to the risk weight.
    fn project(&self, point: &mut [f64]) {
        let instance = self.sheet.instance;
        let tail = instance.detail.value_channels();
        if !tail.is_empty() {
            let unit = instance.units[tail.start] / instance.money_unit;
            Prices::settle_tail(instance, &mut point[tail], unit);
        }
        point
            .iter_mut()
            .zip(&self.ranges)
            .for_each(|(price, &[least, most])| *price = price.max(least).min(most));
    }

    fn slope(&self, point: &[f64]) -> Slope {
        let (sheet, instance, temperature) = (self.sheet, self.sheet.instance, self.temperature);
        let (money, (totals, contacts)) = (instance.money_unit, point.split_at(instance.units.len()));
        let level = |stop: usize| sheet.network.stops[stop].level;
        let worths = sheet.plans.iter().map(|plan| {
            let shared: f64 = plan.totals.iter().zip(totals).map(|(used, price)| used * price).sum();
            plan.net - shared - plan.contacts.iter().map(|&contact| contacts[contact]).sum::<f64>()
        });
        let worths: Vec<f64> = worths.collect();
        let mut best = vec![f64::NEG_INFINITY; instance.levels.len()];
        sheet
            .plans
            .iter()
            .zip(&worths)
            .for_each(|(plan, &worth)| best[level(plan.stop)] = best[level(plan.stop)].max(worth));
        let mut sums = vec![0.0; best.len()];
        let odds = sheet.plans.iter().zip(&worths).map(|(plan, worth)| {
            let odds = odds((best[level(plan.stop)] - worth) / temperature);
            sums[level(plan.stop)] += odds;
            odds
        });
        let mut plans: Vec<f64> = odds.collect();
        let soft: Vec<f64> =
            best.iter().zip(&sums).map(|(best, sum)| money * (best + temperature * sum.ln())).collect();
        let spread = sheet.network.spread(&soft, money * temperature);

        let mut gradient = vec![0.0; totals.len()];
        let mut rebate: f64 = contacts.iter().sum();
        for charge in &instance.accesses[sheet.access].charges {
            let unit = instance.units[charge.channel];
            let (limit, amount) = charge.best_limit(totals[charge.channel] * money / unit);
            gradient[charge.channel] = limit / unit;
            rebate += amount / money;
        }
        gradient.resize(point.len(), 1.0);
        let costs =
            sheet.network.bottoms.iter().zip(&spread.bottoms).map(|(bottom, weight)| weight * bottom.cost);
        let mut mix_value = rebate - costs.sum::<f64>() / money;
        for ((plan, weight), worth) in
            sheet.plans.iter().zip(&mut plans).zip(&worths).filter(|((_, odds), _)| **odds > 0.0)
        {
            *weight *= spread.stops[plan.stop] / sums[level(plan.stop)];
            mix_value += *weight * worth;
            gradient.iter_mut().zip(&plan.totals).for_each(|(slope, used)| *slope -= *weight * used);
            plan.contacts.iter().for_each(|&contact| gradient[totals.len() + contact] -= *weight);
        }
        Slope {
            value: rebate + spread.value / money,
            gradient,
            mix_value,
            plans,
            bottoms: spread.bottoms,
            best,
        }
    }
}
