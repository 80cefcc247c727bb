//! Finds prices for long contacts between cuboids, from one linear programme over every level's stopes and cells.
//!
//! A mix of whole plans learns little about thousands of cliques from one plan a level and a round. Here stopes are
//! taken in fractions, and a first-order method moves every price at once. Nothing that it gives is a bound: its prices
//! go to the level recursion like any others.

mod cliques;
mod member;
mod storeys;
mod totals;

use super::instance::{Instance, StopeId};
use super::monitor::{Halt, Monitor};
use super::node::Rules;
use super::packer::Packer;
use super::packing::{Iterate, Opening, Pace, balance};
use super::prices::Prices;
use super::stack::Network;
use crate::candidates::ALONG;
use crate::order::{Arrange, larger};
use member::{Entrants, Member, Part, Runner};
use storeys::Storeys;
use totals::TotalPrices;

/// A level opens as slowly as this share of its cells would move. At one, the levels are the last thing to settle.
const LEVEL_MASS: f64 = 0.2;

/// A stope that the programme takes a part of.
pub struct Fraction {
    pub stope: StopeId,
    pub share: f64,
    pub is_at_contact: bool,
    pub is_required: bool,
}

/// Where the method stands. It goes on from there under any rules.
#[derive(Clone)]
pub struct Joint {
    members: Vec<Member>,
    storeys: Storeys,
    pub prices: Prices,
    /// About the programme's value.
    pub value: f64,
}

impl Joint {
    /// From prices, each level's `worth` at them, and how far a mix opens each. Nothing unless all are of cuboids.
    pub fn new(
        instance: &Instance,
        rules: &Rules,
        prices: &Prices,
        worth: &[f64],
        open: &[f64],
    ) -> Option<Self> {
        let member = |level: usize| {
            Some(Member::new(instance, (level, instance.levels[level].cuboids()?), open[level]))
        };
        let members: Vec<Member> = (0..instance.levels.len()).map(member).collect::<Option<_>>()?;
        let cells = members.iter().map(|member| member.corners.window.area() as f64).sum::<f64>()
            / members.len() as f64;
        Some(Self {
            members,
            storeys: Storeys::new(instance, rules, worth, LEVEL_MASS * cells),
            prices: prices.clone(),
            value: 0.0,
        })
    }

    /// Takes in the cliques that are broken and the stopes that could pay, and then takes `steps`.
    pub async fn run(
        &mut self,
        instance: &Instance<'_>,
        rules: &Rules,
        steps: usize,
        packer: &mut Packer<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        self.renew_contacts(instance, rules);
        let mut entrants = Vec::new();
        for level in rules.usable() {
            monitor.pace(instance.levels[level].candidates().len() * (8 + instance.units.len())).await?;
            entrants.extend(
                Entrants::new(instance, &self.members[level], rules, &self.prices, packer)
                    .map(|own| (level, own)),
            );
        }
        let balance = balance(entrants.iter().flat_map(|(_, own)| &own.items));
        let rows = TotalPrices::rows(instance, rules.access);
        let runner = |(level, own)| {
            (level, Runner::new(instance, &mut self.members[level], own, &self.prices, [balance, rows]))
        };
        let runners: Vec<(usize, Runner)> = entrants.into_iter().map(runner).collect();
        self.storeys.begin_run(instance, rules, balance);
        let mut run = Run::new(instance, rules, &self.prices, runners, balance);
        let size: usize =
            run.runners.iter().map(|(_, runner)| runner.descent.size() + 2 * runner.contacts.len()).sum();
        for step in 1..=steps {
            run.step(&mut self.members, &mut self.storeys, Pace::new(balance, step), step == steps);
            monitor.pace(size).await?;
        }

        let worth: f64 =
            run.runners.into_iter().map(|(level, runner)| runner.finish(&mut self.members[level])).sum();
        self.value = worth - self.storeys.cost() + self.prices.rebate(instance, rules.access);
        self.prices
            .contacts
            .iter_mut()
            .zip(run.contacts)
            .for_each(|((_, price), moved)| *price = moved.latest);
        self.prices.totals = run.totals.latest();
        self.prices = self.prices.in_range(instance, rules.access);
        Ok(())
    }

    fn renew_contacts(&mut self, instance: &Instance, rules: &Rules) {
        self.prices = self.prices.in_range(instance, rules.access);
        let taken: Vec<&Member> =
            rules.usable().map(|level| &self.members[level]).filter(|own| !own.parts.is_empty()).collect();
        self.prices
            .contacts
            .extend(cliques::broken_by(instance, &taken).into_iter().map(|contact| (contact, 0.0)));
        self.prices.contacts.arrange_by_key(|&(contact, _)| contact);
        self.prices.contacts.dedup_by_key(|(contact, _)| *contact);
    }

    /// Lets each level's next planning start from its cells' prices here.
    pub fn lend(&self, rules: &Rules, packer: &mut Packer) {
        rules.usable().for_each(|level| packer.start_from(level, self.members[level].warm_start()));
    }

    /// About how many numbers it holds.
    pub fn size(&self) -> usize {
        let of_members = self.members.iter().map(|member| member.corners.count() + 5 * member.parts.len());
        of_members.sum::<usize>() + 14 * self.prices.contacts.len()
    }

    pub fn open(&self, level: usize) -> f64 {
        self.members[level].open
    }

    pub fn bottoms(&self, instance: &Instance, rules: &Rules) -> Vec<(usize, f64)> {
        self.storeys.bottoms(instance, &Network::new(instance, rules))
    }

    /// The stopes that it takes, from the surest down.
    pub fn fractions(&self, rules: &Rules) -> Vec<Fraction> {
        let mut fractions = Vec::new();
        for Member { level, parts, required, .. } in rules.usable().map(|level| &self.members[level]) {
            let whole = |&candidate: &u32| Fraction {
                stope: (*level, candidate),
                share: 1.0,
                is_at_contact: false,
                is_required: true,
            };
            let part = |&Part { candidate, share, is_at_contact, .. }: &Part| Fraction {
                share,
                is_at_contact,
                is_required: false,
                ..whole(&candidate)
            };
            fractions.extend(required.iter().map(whole).chain(parts.iter().map(part)));
        }
        fractions.arrange_by(|a, b| b.share.total_cmp(&a.share));
        fractions
    }
}

/// What moves during a run.
struct Run<'a> {
    instance: &'a Instance<'a>,
    rules: &'a Rules,
    runners: Vec<(usize, Runner<'a>)>,
    totals: TotalPrices<'a>,
    contacts: Vec<Iterate>,
    contact_steps: Vec<f64>,
    /// For each contact: how much of it is used, and then by how much its price has changed.
    figures: Vec<f64>,
}

impl<'a> Run<'a> {
    fn new(
        instance: &'a Instance,
        rules: &'a Rules,
        prices: &Prices,
        runners: Vec<(usize, Runner<'a>)>,
        balance: f64,
    ) -> Self {
        let mut figures = vec![0.0; prices.contacts.len()];
        runners.iter().for_each(|(_, runner)| runner.add_cover(&mut figures));
        Self {
            instance,
            rules,
            totals: TotalPrices::new(instance, rules.access, prices, &runners, balance),
            contacts: prices.contacts.iter().map(|&(_, price)| Iterate::at(price)).collect(),
            contact_steps: figures.iter().map(|&count| balance / larger(1.0, count)).collect(),
            figures,
            runners,
        }
    }

    fn step(&mut self, members: &mut [Member], storeys: &mut Storeys, pace: Pace, is_last: bool) {
        let (block, changes) = (self.instance.site.frame.size[ALONG], self.totals.changes());
        let mut totals = vec![0.0; changes.len()];
        self.figures.fill(0.0);
        for (level, runner) in &mut self.runners {
            let opening = Opening { gain: runner.offset() - storeys.hurdle(*level), mass: storeys.mass };
            runner.move_shares(
                &changes,
                block,
                Some(opening).filter(|_| !self.rules.levels[*level].open),
                pace,
            );
            runner.add_cover(&mut self.figures);
            storeys.add(*level, runner.descent.reach.open.reflected);
            if !totals.is_empty() {
                runner.add_totals(block, &mut totals);
            }
        }
        storeys.step(self.instance, pace);
        self.totals.step(&totals, pace);
        for ((price, step), figure) in
            self.contacts.iter_mut().zip(&self.contact_steps).zip(&mut self.figures)
        {
            price.move_to(larger(0.0, price.now + step * (*figure - 1.0)), pace);
            *figure = price.now - price.anchor;
        }
        for (level, runner) in &mut self.runners {
            runner.move_prices(&mut members[*level], &self.figures, pace, is_last);
        }
    }
}
