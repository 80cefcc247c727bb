//! Prices on what the levels share. Any prices in range give a valid bound; good ones give a tight one.

use super::contacts::Contact;
use super::instance::Instance;
use crate::order::Arrange;

/// Of the interval in which the tail's weights add up. They leave a trillionth of it.
const HALVINGS: usize = 40;

#[derive(Clone, Debug, PartialEq)]
pub struct Prices {
    /// The price of a unit of each total. A realisation's value has a negative one: its weight in the tail.
    pub totals: Vec<f64>,
    /// Sorted by contact.
    pub contacts: Vec<(Contact, f64)>,
}

impl Prices {
    /// No charges, and every realisation weighted alike. These are in range for every access.
    pub fn free(instance: &Instance) -> Self {
        let mut prices = Self { totals: vec![0.0; instance.units.len()], contacts: Vec::new() };
        let even = instance.site.scenario.risk.weight / instance.detail.realisations as f64;
        prices.totals[instance.detail.value_channels()].fill(-even);
        prices
    }

    /// What one more unit of each total would cost a layout that has these.
    pub fn marginal(instance: &Instance, access: usize, totals: &[f64]) -> Self {
        let mut prices = Self { totals: vec![0.0; totals.len()], contacts: Vec::new() };
        for charge in &instance.accesses[access].charges {
            prices.totals[charge.channel] = charge.rate_at(totals[charge.channel]);
        }
        let mut worst_first: Vec<usize> = instance.detail.value_channels().collect();
        worst_first.arrange_by(|&a, &b| totals[a].total_cmp(&totals[b]));
        let mut left = instance.site.scenario.risk.weight;
        for channel in worst_first {
            prices.totals[channel] = -left.min(Self::top_tail_weight(instance));
            left += prices.totals[channel];
        }
        prices
    }

    /// The nearest prices that give a valid bound with this access.
    pub fn in_range(&self, instance: &Instance, access: usize) -> Self {
        let mut totals = vec![0.0; self.totals.len()];
        for charge in &instance.accesses[access].charges {
            totals[charge.channel] = self.totals[charge.channel].max(0.0).min(charge.top_rate());
        }
        let (channels, weight) = (instance.detail.value_channels(), instance.site.scenario.risk.weight);
        let most = Self::top_tail_weight(instance);
        let mut tail: Vec<f64> =
            self.totals[channels.clone()].iter().map(|price| (-price).max(0.0).min(most)).collect();
        let mut missing = weight - tail.iter().sum::<f64>();
        for share in &mut tail {
            let change = missing.max(-*share).min(most - *share);
            *share += change;
            missing -= change;
        }
        totals[channels].iter_mut().zip(tail).for_each(|(price, share)| *price = -share);
        Self { totals, contacts: self.contacts.iter().copied().filter(|(_, price)| *price > 0.0).collect() }
    }

    /// The tail's mean is the least weighted mean in which no realisation weighs more than this.
    pub fn top_tail_weight(instance: &Instance) -> f64 {
        let risk = &instance.site.scenario.risk;
        risk.weight / (risk.tail * instance.detail.realisations as f64).max(1.0)
    }

    /// Moves the realisations' prices, which are counted in `unit`, to the nearest that are in range.
    pub fn settle_tail(instance: &Instance, tail: &mut [f64], unit: f64) {
        let (least, sum) =
            (-Self::top_tail_weight(instance) * unit, -instance.site.scenario.risk.weight * unit);
        let spread = tail.iter().fold(-least, |spread, price| spread.max(price.abs()));
        let (mut low, mut high) = (-2.0 * spread, 2.0 * spread);
        for _ in 0..HALVINGS {
            let shift = (low + high) / 2.0;
            let shifted: f64 = tail.iter().map(|price| (price + shift).clamp(least, 0.0)).sum();
            *(if shifted < sum { &mut low } else { &mut high }) = shift;
        }
        tail.iter_mut().for_each(|price| *price = (*price + low).clamp(least, 0.0));
    }

    /// What the bound adds back for the limits that these prices charge from the first unit.
    pub fn rebate(&self, instance: &Instance, access: usize) -> f64 {
        let charges = instance.accesses[access].charges.iter();
        let capacities: f64 = charges.map(|charge| charge.rebate(self.totals[charge.channel])).sum();
        capacities + self.contacts.iter().map(|(_, price)| price).sum::<f64>()
    }

    /// The price of a row of amounts or totals.
    #[inline]
    pub fn of(&self, amounts: &[f64]) -> f64 {
        amounts.iter().zip(&self.totals).map(|(amount, price)| amount * price).sum()
    }

    /// What a metre of drift costs, with the price on its capacity.
    pub fn per_drift_metre(&self, instance: &Instance) -> f64 {
        instance.drift_cost + self.totals[instance.drift_channel()]
    }

    pub fn without_contacts(&self) -> Self {
        Self { totals: self.totals.clone(), contacts: Vec::new() }
    }

    /// The point `share` of the way from these prices to `other`.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        let totals = self.totals.iter().zip(&other.totals).map(|(a, b)| a + share * (b - a)).collect();
        let mine = self.contacts.iter().map(|&(contact, price)| (contact, (1.0 - share) * price));
        let mut contacts: Vec<_> =
            mine.chain(other.contacts.iter().map(|&(c, price)| (c, share * price))).collect();
        contacts.arrange_by_key(|&(contact, _)| contact);
        let merged =
            contacts.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|c| c.1).sum()));
        Self { totals, contacts: merged.filter(|&(_, price)| price > 0.0).collect() }
    }
}
