//! The prices at which a node's plans may be listed, and the one load that tells them apart there.

use super::menu::{Measure, Scale};
use crate::candidates::{ALONG, Detail};
use crate::solver::capacity::Charge;
use crate::solver::instance::Instance;
use crate::solver::prices::Prices;

/// A capacity must bear this share of the price on all those of rock, or the others' slack would decide.
const MAIN_SHARE: f64 = 0.5;
/// Rock has no price if a large candidate pays less than this share of its reward. An approached master leaves a trace.
const FREE_ROCK: f64 = 1e-3;
/// Amounts with no common step are counted in this share of the largest, which loses less than rounding does.
const FINEST_QUANTUM: f64 = 1e-12;

pub struct View {
    pub prices: Prices,
    /// What a bound at those prices adds back.
    pub rebate: f64,
    /// No layout pays less than this on its load, which has this price.
    pub charge: Charge,
    pub price: f64,
    pub scale: Scale,
}

impl View {
    /// Of the capacity of rock that has most of the price.
    pub fn of_rock(instance: &Instance, access: usize, prices: &Prices) -> Option<Self> {
        let all = price_of_rock(instance, access, prices);
        let charge =
            instance.charges_on_rock(access).find(|on| prices.totals[on.channel] > MAIN_SHARE * all)?;
        let measure = Measure::Rock([charge.channel, charge.channel + 1]);
        Some(Self::of_one(instance, access, prices, charge, measure))
    }

    /// Nothing unless only the drift has a price.
    pub fn of_drift(instance: &Instance, access: usize, prices: &Prices) -> Option<Self> {
        let on_rock = price_of_rock(instance, access, prices) * instance.units[Detail::TONNES];
        let charge = instance.charge_on_drift(access).filter(|charge| prices.totals[charge.channel] > 0.0)?;
        let measure = Measure::Drift(instance.site.frame.size[ALONG]);
        (on_rock < FREE_ROCK * instance.money_unit)
            .then(|| Self::of_one(instance, access, prices, charge, measure))
    }

    fn of_one(
        instance: &Instance,
        access: usize,
        prices: &Prices,
        charge: &Charge,
        measure: Measure,
    ) -> Self {
        Self {
            prices: prices.clone(),
            rebate: prices.rebate(instance, access),
            charge: charge.clone(),
            price: prices.totals[charge.channel],
            scale: Scale { measure, quantum: quantum(instance, charge) },
        }
    }

    /// Of all capacities of rock as one, on the mean ore. A layout has no fewer tonnes than that, and the mean of a convex
    /// charge on each realisation's ore is no less than the charge on their mean. Nothing if rock has no price or limit.
    pub fn of_all_rock(instance: &Instance, access: usize, prices: &Prices) -> Option<Self> {
        let (ore, price) = (instance.detail.ore_channels(), price_of_rock(instance, access, prices));
        let mut charge = Charge::sum(instance.charges_on_rock(access))?;
        let channels = if ore.contains(&charge.channel) { ore } else { Detail::TONNES..Detail::TONNES + 1 };
        let (mut prices, count) = (prices.clone(), channels.len() as f64);
        charge.step = charge.step.map(|step| step / count);
        instance.charges_on_rock(access).for_each(|charge| prices.totals[charge.channel] = 0.0);
        let rebate = prices.rebate(instance, access) + charge.rebate(price);
        prices.totals[channels.clone()].fill(price / count);
        let scale = Scale {
            measure: Measure::Rock([channels.start, channels.end]),
            quantum: quantum(instance, &charge),
        };
        Some(Self { prices, rebate, charge, price, scale })
    }

    pub fn is_of_rock(&self) -> bool {
        matches!(self.scale.measure, Measure::Rock(_))
    }

    /// By how much the rebate on a load exceeds its charge.
    pub fn slack(&self, load: i64) -> f64 {
        let used = load as f64 * self.scale.quantum;
        self.charge.rebate(self.price) - self.price * used + self.charge.on(used)
    }
}

pub fn price_of_rock(instance: &Instance, access: usize, prices: &Prices) -> f64 {
    instance.charges_on_rock(access).map(|charge| prices.totals[charge.channel]).sum()
}

fn quantum(instance: &Instance, charge: &Charge) -> f64 {
    charge.step.unwrap_or(FINEST_QUANTUM * instance.units[charge.channel])
}
