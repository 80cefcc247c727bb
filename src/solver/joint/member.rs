//! One level in the joint programme: where it stands between runs, and its part in one.

use crate::candidates::{ALONG, Cuboids, Rect};
use crate::solver::instance::Instance;
use crate::solver::node::Rules;
use crate::solver::packer::Packer;
use crate::solver::packing::{CellSums, Corners, Descent, Item, Opening, Pace, Reach, Start, WarmStart};
use crate::solver::packing::{spread, start_from_density};
use crate::solver::prices::Prices;
use crate::solver::weighing::Weighed;

/// A candidate that the programme takes a part of.
#[derive(Clone, Copy)]
pub struct Part {
    pub candidate: u32,
    /// Grown by its pillars.
    rect: Rect,
    pub share: f64,
    /// Whether it is in a clique that has a row.
    pub is_at_contact: bool,
}

#[derive(Clone)]
pub struct Member {
    pub level: usize,
    pub corners: Corners,
    /// Of its cells. Empty before its first run.
    prices: Vec<f64>,
    /// In the candidates' order.
    pub parts: Vec<Part>,
    reached: Vec<f64>,
    pub open: f64,
    /// The best heights on the footprints that it must have.
    pub required: Vec<u32>,
}

impl Member {
    pub fn new(instance: &Instance, (level, cuboids): (usize, &Cuboids), open: f64) -> Self {
        let window = cuboids.around.grown(instance.pillars(level));
        let reached = vec![open; window.extent(ALONG) as usize];
        Self {
            level,
            corners: Corners::new(window),
            prices: Vec::new(),
            parts: Vec::new(),
            reached,
            open,
            required: Vec::new(),
        }
    }

    /// Adds its parts to a table that is yet to be accumulated.
    pub fn spread(&self, corners: Corners, cover: &mut [f64]) {
        self.parts.iter().for_each(|part| spread(cover, corners.of(part.rect), part.share));
    }

    /// Its prices and parts, for planning the level alone.
    pub fn warm_start(&self) -> WarmStart {
        let shares =
            self.parts.iter().map(|part| (part.rect, part.share / self.open)).filter(|_| self.open > 0.0);
        WarmStart::settled(self.corners, &self.prices, shares.collect())
    }
}

/// A level's candidates that could take part in a run: those that do already, and those that could pay.
pub struct Entrants<'a> {
    cuboids: &'a Cuboids,
    weighed: Weighed<'a>,
    candidates: Vec<u32>,
    pub items: Vec<Item>,
    shares: Vec<f64>,
}

impl<'a> Entrants<'a> {
    pub fn new(
        instance: &'a Instance,
        member: &Member,
        rules: &Rules,
        prices: &Prices,
        packer: &mut Packer,
    ) -> Option<Self> {
        let level @ (_, cuboids) = (member.level, instance.levels[member.level].cuboids()?);
        let weighed = Weighed::new(instance, rules, prices, level);
        let inside = packer.nesting(level).best_inside(&weighed.weights);
        let (mut candidates, mut items, mut shares, mut parts) =
            (Vec::new(), Vec::new(), Vec::new(), &member.parts[..]);
        for (footprint, inside) in inside.into_iter().enumerate() {
            let (best, heights) = (weighed.best[footprint], &cuboids.footprints[footprint].candidates);
            let own;
            (own, parts) =
                parts.split_at(parts.iter().take_while(|part| part.candidate < heights.end).count());
            let is_worthwhile = weighed.weights[footprint] > inside;
            for candidate in heights.clone().take_while(|_| is_worthwhile || !own.is_empty()) {
                let share = own.iter().find(|part| part.candidate == candidate).map(|part| part.share);
                let item = weighed.item_of(candidate);
                if item.weight.is_finite() && (share.is_some() || is_worthwhile && candidate == best) {
                    candidates.push(candidate);
                    items.push(item);
                    shares.push(share.unwrap_or(0.0));
                }
            }
        }
        Some(Self { cuboids, weighed, candidates, items, shares })
    }
}

/// A level during a run. Weights are those at the run's first prices, so only the changes in prices are charged.
pub struct Runner<'a> {
    entrants: Entrants<'a>,
    pub descent: Descent,
    /// For each working item: its first weight, and then its amounts.
    figures: Vec<f64>,
    channels: usize,
    /// The contacts that it is in, and the cell and the change in price of each.
    pub contacts: Vec<u32>,
    tolls: Vec<(u32, f64)>,
    /// How many of those fall on each cell.
    crowding: Option<CellSums>,
}

impl<'a> Runner<'a> {
    /// Every item is also in `rows` of totals.
    pub fn new(
        instance: &Instance,
        member: &mut Member,
        entrants: Entrants<'a>,
        prices: &Prices,
        [balance, rows]: [f64; 2],
    ) -> Self {
        let (corners, items) = (member.corners, &entrants.items);
        if member.prices.is_empty() {
            member.prices = vec![0.0; corners.count()];
            start_from_density(items, corners, &mut member.prices);
        }
        let cells = (0..)
            .zip(&prices.contacts)
            .filter_map(|(row, (contact, _))| Some((row, contact.cell_on(instance, member.level)?)));
        let (contacts, cells): (Vec<u32>, Vec<[u32; 2]>) =
            cells.filter(|&(_, cell)| corners.window.covers(cell)).unzip();
        let crowding = CellSums::of_some(corners.window, cells.iter().map(|&cell| (cell, 1.0)));
        let reach = Reach::new(corners.window, &entrants.weighed.drift, &member.reached, member.open);
        let start = Start { corners, prices: &member.prices, shares: &entrants.shares, reach, balance };
        let descent =
            Descent::new(items, start, &|rect| rows + crowding.as_ref().map_or(0.0, |sums| sums.sum(rect)));
        let tolls = cells.into_iter().map(|cell| (corners.index(cell) as u32, 0.0)).collect();
        let figures = descent.working.iter().take_while(|_| rows > 0.0).flat_map(|item| {
            [item.weight]
                .into_iter()
                .chain(entrants.cuboids.amounts(entrants.candidates[item.index]).iter().copied())
        });
        Self {
            figures: figures.collect(),
            channels: instance.detail.channels(),
            entrants,
            descent,
            contacts,
            tolls,
            crowding,
        }
    }

    /// What opening the level gains before its drift and its stopes.
    pub fn offset(&self) -> f64 {
        self.entrants.weighed.offset
    }

    /// Adds what covers each of its contacts. Before the first step, that is the count of working items.
    pub fn add_cover(&self, uses: &mut [f64]) {
        for (&contact, &(cell, _)) in self.contacts.iter().zip(&self.tolls) {
            uses[contact as usize] += self.descent.cover[cell as usize];
        }
    }

    /// The amounts of its working items, each with the share that prices answer to.
    pub fn amounts(&self) -> impl Iterator<Item = (&[f64], f64)> {
        let figures = self.figures.chunks_exact(1 + self.channels).zip(&self.descent.working);
        figures.map(|(figures, item)| (&figures[1..], item.share.reflected))
    }

    /// Adds its share in each total, of which the drift's is the last.
    pub fn add_totals(&self, block: f64, totals: &mut [f64]) {
        let Entrants { cuboids, weighed, .. } = &self.entrants;
        let required = weighed.required.iter().map(|&candidate| (cuboids.amounts(candidate), 1.0));
        self.amounts().filter(|(_, share)| *share != 0.0).chain(required).for_each(|(amounts, share)| {
            totals.iter_mut().zip(amounts).for_each(|(total, amount)| *total += share * amount);
        });
        let paid = weighed.drift.paid[1] - weighed.drift.paid[0];
        totals[totals.len() - 1] += block * (paid + self.descent.reach.blocks());
    }

    /// `changes` are those in the totals' prices, if any can change.
    pub fn move_shares(&mut self, changes: &[f64], block: f64, opening: Option<Opening>, pace: Pace) {
        for (item, figures) in
            self.descent.working.iter_mut().zip(self.figures.chunks_exact(1 + self.channels))
        {
            item.weight = figures[0]
                - figures[1..].iter().zip(changes).map(|(amount, change)| amount * change).sum::<f64>();
        }
        self.descent.move_shares(changes.last().map_or(0.0, |change| change * block), opening, pace);
    }

    /// `changes` are those in the contacts' prices.
    pub fn move_prices(&mut self, member: &mut Member, changes: &[f64], pace: Pace, is_last: bool) {
        self.tolls
            .iter_mut()
            .zip(&self.contacts)
            .for_each(|((_, toll), &contact)| *toll = changes[contact as usize]);
        self.descent.move_prices(&mut member.prices, &self.tolls, pace, is_last);
    }

    /// Leaves the member where the run ended, and gives its worth there at the run's first prices.
    pub fn finish(self, member: &mut Member) -> f64 {
        let (Entrants { candidates, items, weighed, .. }, Descent { working, reach, .. }) =
            (self.entrants, self.descent);
        let taken = || {
            working.iter().filter(|item| item.share.latest > 0.0).map(|item| (item.index, item.share.latest))
        };
        let part = |(index, share): (usize, f64)| {
            let rect = items[index].rect;
            let is_at_contact = self.crowding.as_ref().is_some_and(|sums| sums.sum(rect) > 0.5);
            Part { candidate: candidates[index], rect, share, is_at_contact }
        };
        member.parts = taken().map(part).collect();
        member.reached = reach.of_rows().map(|row| row.latest).collect();
        (member.open, member.required) = (reach.open.latest, weighed.required);
        taken().map(|(index, share)| items[index].weight * share).sum::<f64>() + member.open * weighed.offset
            - reach.cost()
    }
}
