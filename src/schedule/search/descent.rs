//! Lowers the bound by moving the prices: the volume algorithm, a subgradient method that steps along a running
//! mean of the slacks. The same mean of the timings is nearly a schedule, and guides lists and branching.

use super::dual::Dual;
use super::graph::{Resource, Timetable};
use super::windows::Windows;
use crate::order::{larger, smaller};

/// The running mean of an activity's timing.
#[derive(Clone, Copy, Default)]
pub struct MeanTiming {
    pub middle: f64,
    pub end: f64,
    pub end_squared: f64,
}

pub struct Descent {
    /// The best prices so far, and their bound.
    pub prices: Vec<f64>,
    pub bound: f64,
    pub timings: Vec<MeanTiming>,
    ceilings: Vec<f64>,
    scales: Vec<f64>,
    direction: Vec<f64>,
    trial: Vec<f64>,
    stride: f64,
    failures: usize,
    pub steps: usize,
    k: [f64; 8],
}

impl Descent {
    pub fn new(dual: &mut Dual, prices: Vec<f64>, windows: &Windows) -> Self {
        let bound = dual.bound(&prices, windows);
        let mut scales = vec![1.0; prices.len()];
        scales[dual.rows.rate(Resource::Development).unwrap()].fill(0.3);
        scales[dual.rows.plant(0).start..dual.rows.link(0).start].fill(0.1);
        scales[dual.rows.link(0).start..].fill(0.1);
        let mut descent = Self {
            bound,
            timings: vec![MeanTiming::default(); dual.timings.len()],
            ceilings: dual.ceilings(),
            scales,
            direction: dual.slacks.clone(),
            trial: prices.clone(),
            prices,
            stride: 0.1,
            failures: 0,
            steps: 0,
            k: [0.05, 1.1, 0.66, 15.0, 0.1, 0.0, 0.0, 0.0],
        };
        descent.blend(dual, 1.0);
        descent
    }

    /// One step towards `target`, which is a value below the bound.
    pub fn step(&mut self, dual: &mut Dual, windows: &Windows, target: f64) {
        self.steps += 1;
        let mut norm = 0.0;
        for at in 0..self.prices.len() {
            let (slack, price) = (self.direction[at], self.prices[at]);
            let is_free = if slack > 0.0 { price > 0.0 } else { price < self.ceilings[at] };
            norm += if is_free { self.scales[at] * slack * slack } else { 0.0 };
        }
        let length = self.stride * (self.bound - target) / larger(norm, 1e-9);
        for at in 0..self.prices.len() {
            let moved = self.prices[at] - length * self.scales[at] * self.direction[at];
            self.trial[at] = smaller(larger(moved, 0.0), self.ceilings[at]);
        }
        let bound = dual.bound(&self.trial, windows);
        let (mut gg, mut gv, mut vv) = (0.0, 0.0, 0.0);
        for at in 0..self.prices.len() {
            if self.trial[at] != self.prices[at] || dual.slacks[at] < 0.0 {
                let (g, v, s) = (dual.slacks[at], self.direction[at], self.scales[at]);
                (gg, gv, vv) = (gg + s * g * g, gv + s * g * v, vv + s * v * v);
            }
        }
        let most = larger(self.k[0], 1.0 / (self.steps + 1) as f64);
        let weight = ((vv - gv) / larger(gg - 2.0 * gv + vv, 1e-12)).clamp(most * self.k[4], most);
        self.blend(dual, weight);
        if bound < self.bound {
            std::mem::swap(&mut self.prices, &mut self.trial);
            (self.bound, self.failures) = (bound, 0);
            if gv >= 0.0 {
                self.stride = smaller(self.stride * self.k[1], 2.0);
            }
        } else {
            self.failures += 1;
            if self.failures as f64 >= self.k[3] {
                (self.stride, self.failures) = (self.stride * self.k[2], 0);
            }
        }
    }

    fn blend(&mut self, dual: &Dual, weight: f64) {
        let mix = |mean: &mut f64, new: f64| *mean += weight * (new - *mean);
        self.direction.iter_mut().zip(&dual.slacks).for_each(|(mean, &slack)| mix(mean, slack));
        for (mean, timing) in self.timings.iter_mut().zip(&dual.timings) {
            mix(&mut mean.middle, timing.mean);
            mix(&mut mean.end, timing.end as f64);
            mix(&mut mean.end_squared, (timing.end * timing.end) as f64);
        }
    }
}

/// Prices at which a good schedule is nearly the forest's own choice.
///
/// A period's mining is worth what it saves by not waiting: the interest on each later period's cash. An activity
/// that only costs is paid its interest by the loose links that wait for it.
pub fn first_prices(dual: &Dual, timetable: &Timetable) -> Vec<f64> {
    let (graph, rows) = (dual.graph, dual.rows);
    let interest = |period: usize| graph.discounts[period] - graph.discounts[period + 1];
    let (mut prices, mut cash) = (vec![0.0; rows.count()], vec![0.0; graph.discounts.len()]);
    let mut opening = rows.horizon;
    for stint in &timetable.stints {
        let activity = &graph.activities[stint.activity];
        match activity.resource {
            Resource::Mining => {
                cash[stint.period] += stint.share * activity.cash;
                opening = opening.min(stint.period);
            }
            _ => cash[stint.period + 1] += stint.share * activity.cash,
        }
    }
    let (mining, mut price) = (rows.rate(Resource::Mining).unwrap_or_default().start, 0.0);
    for period in (opening..rows.horizon).rev() {
        price += cash[period + 1] * interest(period);
        prices[mining + period] = price.max(0.0);
    }
    for (at, link) in dual.links.iter().enumerate() {
        let cost = -graph.activities[link.earlier].cash;
        if cost > 0.0 && graph.followers[link.earlier].len() == 1 {
            let row = prices[rows.link(at)].iter_mut().skip(link.lag);
            row.enumerate().for_each(|(period, price)| *price = cost * interest(period));
        }
    }
    prices
}
