//! The Lagrangian bound: what the forest of chains is worth once all that they share has a price.
//!
//! Each period has a price on the development rate, on the mining rate, on the plant in each realisation, and on
//! each loose link. At any prices in range, no schedule within the windows is worth more than
//!
//! ```text
//! best value of the forest + sum of the prices on rates - overhead(shortest life)
//! ```

use super::chain::{Chain, ChainScratch, Gains};
use super::forest::{LooseLink, arrange};
use super::graph::{Resource, Stint, WorkGraph};
use super::windows::Windows;
use crate::order::larger;
use std::ops::Range;

/// A chain that cannot end in time costs this many times all the money there is. A finite cost only loosens the
/// bound, and keeps differences of sums defined.
const TOO_LATE: f64 = 100.0;
/// So many loads are priced in the time that one state of a chain takes.
const LOADS_PER_STATE: usize = 8;

/// Prices are one list of rows, each with a price for every period of the horizon.
#[derive(Clone, Copy)]
pub struct PriceRows {
    pub horizon: usize,
    realisations: usize,
    links: usize,
}

impl PriceRows {
    fn row(self, row: usize) -> Range<usize> {
        row * self.horizon..(row + 1) * self.horizon
    }

    pub fn mining(self) -> Range<usize> {
        self.row(1)
    }

    /// Sinking has none, since the access is one chain.
    pub fn rate(self, resource: Resource) -> Option<Range<usize>> {
        match resource {
            Resource::Sinking => None,
            Resource::Development => Some(self.row(0)),
            Resource::Mining => Some(self.mining()),
        }
    }

    pub fn plant(self, realisation: usize) -> Range<usize> {
        self.row(2 + realisation)
    }

    pub fn link(self, link: usize) -> Range<usize> {
        self.row(2 + self.realisations + link)
    }

    pub fn count(self) -> usize {
        self.link(self.links).start
    }
}

/// When the forest does an activity.
#[derive(Clone, Copy, Default)]
pub struct Timing {
    pub start: usize,
    pub end: usize,
    pub mean: f64,
}

pub struct Dual<'a> {
    pub graph: &'a WorkGraph,
    pub rows: PriceRows,
    pub links: Vec<LooseLink>,
    chains: Vec<Chain>,
    /// For each activity and period.
    gains: Vec<Gains>,
    room: ChainScratch,
    too_late: f64,
    /// At the last prices: each activity's timing, and the room left in what each price is for. That is a
    /// subgradient of the bound.
    pub timings: Vec<Timing>,
    pub slacks: Vec<f64>,
    /// The states visited so far, as a measure of time that is the same on every machine.
    pub effort: u64,
}

impl<'a> Dual<'a> {
    /// For these tight windows, and any within them.
    pub fn new(graph: &'a WorkGraph, windows: &Windows) -> Self {
        let ((chains, links), count) = (arrange(graph, windows), graph.activities.len());
        let realisations = graph.plant.as_ref().map_or(0, |plant| plant.realisations);
        let rows = PriceRows { horizon: windows.longest, realisations, links: links.len() };
        Self {
            graph,
            rows,
            links,
            chains,
            gains: vec![Gains::default(); count * rows.horizon],
            room: ChainScratch::default(),
            too_late: -TOO_LATE * (graph.turnover() + graph.overhead(rows.horizon) + 1.0),
            timings: vec![Timing::default(); count],
            slacks: vec![0.0; rows.count()],
            effort: 0,
        }
    }

    /// The most that each price may be. None may be negative.
    pub fn ceilings(&self) -> Vec<f64> {
        let mut ceilings = vec![f64::INFINITY; self.rows.count()];
        if let Some(plant) = &self.graph.plant {
            for realisation in 0..plant.realisations {
                let row = ceilings[self.rows.plant(realisation)].iter_mut();
                row.zip(&self.graph.discounts).for_each(|(most, discount)| *most = plant.charge * discount);
            }
        }
        ceilings
    }

    /// The bound at prices in range, for tight windows.
    pub fn bound(&mut self, prices: &[f64], windows: &Windows) -> f64 {
        let (horizon, life) = (self.rows.horizon, windows.longest);
        self.price_work(prices, windows);
        self.price_links(prices, life);
        let mut bound = -self.graph.overhead(windows.shortest);
        for chain in self.chains.iter_mut().rev() {
            let gains = &self.gains;
            self.effort +=
                chain.solve(windows, |activity, period| gains[activity * horizon + period], &mut self.room)
                    as u64;
            let Some(entry) = chain.entry else {
                bound += chain.worth[0];
                continue;
            };
            let parent = self.gains[entry.activity * horizon..][..life].iter_mut();
            parent
                .zip(&chain.worth[entry.lag..])
                .for_each(|(gain, &worth)| gain.end += larger(worth, self.too_late));
        }
        let usable = self.usable(windows);
        self.slacks.fill(0.0);
        usable.iter().for_each(|periods| self.slacks[periods.clone()].fill(1.0));
        self.trace(windows);
        self.effort += prices.len() as u64;
        bound + usable.into_iter().map(|periods| prices[periods].iter().sum::<f64>()).sum::<f64>()
    }

    /// The prices on rates that some activity could pay within the windows. The others count for nothing.
    fn usable(&self, windows: &Windows) -> Vec<Range<usize>> {
        let worked = |resource: Resource| {
            let own = || (0..self.timings.len()).filter(|&at| self.graph.activities[at].resource == resource);
            [own().map(|at| windows.first[at]).min(), own().map(|at| windows.last[at] + 1).max()]
        };
        let (development, mining) = (worked(Resource::Development), worked(Resource::Mining));
        let rates = self.rows.rate(Resource::Development).map(|row| (row, development)).into_iter();
        let plant = (0..self.rows.realisations).map(|realisation| (self.rows.plant(realisation), mining));
        let rows = rates.chain([(self.rows.mining(), mining)]).chain(plant);
        rows.map(|(row, [first, end])| row.start + first.unwrap_or(0)..row.start + end.unwrap_or(0)).collect()
    }

    fn price_work(&mut self, prices: &[f64], windows: &Windows) {
        let (graph, rows) = (self.graph, self.rows);
        for (at, gains) in self.gains.chunks_mut(rows.horizon).enumerate() {
            let (activity, periods) = (&graph.activities[at], windows.first[at]..windows.last[at] + 1);
            let gains = &mut gains[periods.clone()];
            for (gain, discount) in gains.iter_mut().zip(&graph.discounts[periods.clone()]) {
                *gain = Gains { whole: activity.cash * discount, start: 0.0, end: 0.0 };
            }
            let mut pay = |row: Range<usize>, amount: f64| {
                gains
                    .iter_mut()
                    .zip(&prices[row][periods.clone()])
                    .for_each(|(gain, price)| gain.whole -= amount * price);
            };
            rows.rate(activity.resource).into_iter().for_each(|row| pay(row, activity.duration));
            let loads = graph.plant.as_ref().map_or(&[][..], |plant| &plant.loads[at]);
            loads.iter().enumerate().for_each(|(realisation, &load)| pay(rows.plant(realisation), load));
            self.effort += (loads.len() * periods.len() / LOADS_PER_STATE) as u64;
        }
    }

    /// A link's price in a period is paid if the later activity has started by then, and is earned if the earlier
    /// has released it.
    fn price_links(&mut self, prices: &[f64], life: usize) {
        let horizon = self.rows.horizon;
        for (at, link) in self.links.iter().enumerate() {
            let mut from_now = 0.0;
            for (period, price) in prices[self.rows.link(at)][..life].iter().enumerate().rev() {
                from_now += price;
                self.gains[link.later * horizon + period].start -= from_now;
                if let Some(end) = period.checked_sub(link.lag) {
                    self.gains[link.earlier * horizon + end].end += from_now;
                }
            }
        }
    }

    fn trace(&mut self, windows: &Windows) {
        let (graph, rows, life) = (self.graph, self.rows, windows.longest);
        let (timings, slacks) = (&mut self.timings, &mut self.slacks);
        timings.fill(Timing { start: life, end: 0, mean: 0.0 });
        for chain in &self.chains {
            let ready = chain.entry.map_or(0, |entry| timings[entry.activity].end + entry.lag);
            chain.trace(windows, ready, |Stint { activity, period, share }| {
                let (own, timing) = (&graph.activities[activity], &mut timings[activity]);
                *timing = Timing {
                    start: timing.start.min(period),
                    end: period,
                    mean: timing.mean + share * period as f64,
                };
                if let Some(row) = rows.rate(own.resource) {
                    slacks[row.start + period] -= share * own.duration;
                }
                let loads = graph.plant.as_ref().map_or(&[][..], |plant| &plant.loads[activity]);
                for (realisation, load) in loads.iter().enumerate() {
                    slacks[rows.plant(realisation).start + period] -= share * load;
                }
            });
        }
        for (at, link) in self.links.iter().enumerate() {
            let (released, start) =
                ((timings[link.earlier].end + link.lag).min(life), timings[link.later].start);
            let row = &mut slacks[rows.link(at)];
            row[released.min(start)..released.max(start)].fill(if released < start { 1.0 } else { -1.0 });
        }
    }
}
