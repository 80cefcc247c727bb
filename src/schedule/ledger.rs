//! What each period mines, earns and spends in each realisation, added up from its metres and shares.

use super::contents::{Haul, StopeContents};
use super::mine_work::MineWork;
use super::result::{Flows, MetalFlow, MetalName, Period, Spread};
use super::settings::UsedSettings;
use crate::layout::excess;
use crate::scenario::{GradeUnit, Scenario};
use std::ops::Range;

/// The books of a stretch of time.
#[derive(Clone, Default)]
pub struct Account {
    /// In each realisation.
    hauls: Vec<Haul>,
    excess_ore: Vec<f64>,
    development_m: f64,
    access_cost: f64,
    development_cost: f64,
    fixed_cost: f64,
}

impl Account {
    pub fn costs(&self, realisation: usize) -> f64 {
        let haul = &self.hauls[realisation];
        haul.mining_cost + haul.processing_cost + self.access_cost + self.development_cost + self.fixed_cost
    }

    pub fn cash(&self, realisation: usize) -> f64 {
        self.hauls[realisation].revenue - self.costs(realisation)
    }

    fn add(&mut self, other: &Self) {
        self.hauls.iter_mut().zip(&other.hauls).for_each(|(sum, haul)| sum.add(haul, 1.0));
        self.excess_ore.iter_mut().zip(&other.excess_ore).for_each(|(sum, tonnes)| *sum += tonnes);
        self.development_m += other.development_m;
        self.access_cost += other.access_cost;
        self.development_cost += other.development_cost;
        self.fixed_cost += other.fixed_cost;
    }
}

/// A metal's name, and the share of it that the plant recovers.
pub struct SoldMetal {
    pub name: MetalName,
    pub recovery: f64,
}

/// The main metal, then each by-product.
pub fn sold_metals(scenario: &Scenario, main_unit: GradeUnit) -> Vec<SoldMetal> {
    let economics = &scenario.economics;
    let main = (None, main_unit, economics.price_unit, economics.recovery);
    let others = economics.by_products.iter();
    let others =
        others.map(|metal| (Some(metal.column.clone()), metal.grade_unit, metal.price_unit, metal.recovery));
    let all = std::iter::once(main).chain(others);
    all.map(|(column, grade_unit, price_unit, recovery)| SoldMetal {
        name: MetalName { column, grade_unit, price_unit, unit_grams: price_unit.grams() },
        recovery,
    })
    .collect()
}

/// The books of every period, in every realisation of the model.
pub struct Ledger {
    pub periods: Vec<Account>,
    pub total: Account,
    discount_factors: Vec<f64>,
    /// For a tonne of excess ore.
    charge: f64,
}

impl Ledger {
    /// For periods that have passed the check of the rules.
    pub fn new(
        periods: &[Period],
        mine: &MineWork,
        contents: &[StopeContents],
        settings: &UsedSettings,
    ) -> Self {
        let sample = &contents[0].hauls;
        let blank = Account {
            hauls: vec![Haul::nothing(sample[0].metals.len()); sample.len()],
            excess_ore: vec![0.0; sample.len()],
            ..Account::default()
        };
        let limit = settings.processing_rate.map_or(f64::INFINITY, |rate| rate * settings.period);
        let account = |period: &Period| {
            let mut account = blank.clone();
            for (stope, contents) in mine.stopes.iter().zip(contents) {
                if let Ok(at) = period.stopes.binary_search_by_key(&stope.id, |part| part.stope) {
                    let sums = account.hauls.iter_mut().zip(&contents.hauls);
                    sums.for_each(|(sum, haul)| sum.add(haul, period.stopes[at].share));
                }
            }
            account.excess_ore = account.hauls.iter().map(|haul| excess(haul.ore, limit)).collect();
            for row in &period.drifts {
                let (along, opening) =
                    (row.low_m + row.high_m, if row.opened { mine.level_cost } else { 0.0 });
                account.development_m += row.metres();
                account.development_cost +=
                    along * mine.drift_cost + (row.metres() - along) * mine.crosscut_cost + opening;
            }
            account.access_cost = period.access_m * mine.access_cost;
            account.fixed_cost = settings.fixed_cost * settings.period;
            account
        };
        let accounts: Vec<Account> = periods.iter().map(account).collect();
        let mut total = blank;
        accounts.iter().for_each(|account| total.add(account));
        let discount_factors = periods.iter().map(|period| period.discount_factor).collect();
        Self { periods: accounts, total, discount_factors, charge: mine.processing_charge }
    }

    /// Of the cash, before the initial capital.
    pub fn present_value(&self, realisation: usize) -> f64 {
        self.discounted(|account| account.cash(realisation))
    }

    pub fn present_charge(&self, realisation: usize) -> f64 {
        self.discounted(|account| self.charge * account.excess_ore[realisation])
    }

    fn discounted(&self, money: impl Fn(&Account) -> f64) -> f64 {
        self.periods.iter().zip(&self.discount_factors).map(|(account, factor)| factor * money(account)).sum()
    }

    pub fn flows(&self, account: &Account, realisations: Range<usize>, metals: &[SoldMetal]) -> Flows {
        let across = |figure: &dyn Fn(usize) -> f64| Spread::of(realisations.clone().map(figure).collect());
        let of_hauls =
            |figure: &dyn Fn(&Haul) -> f64| across(&|realisation| figure(&account.hauls[realisation]));
        let ore = of_hauls(&|haul| haul.ore);
        let metal = |(index, metal): (usize, &SoldMetal)| {
            let unit = metal.name.grade_unit.grams_per_tonne();
            let grade = |grams: f64, ore: f64| if ore > 0.0 { grams / ore / unit } else { 0.0 };
            let contained = of_hauls(&|haul| haul.metals[index]);
            let grades = of_hauls(&|haul| grade(haul.metals[index], haul.ore));
            MetalFlow {
                grade: Spread { mean: grade(contained.mean, ore.mean), ..grades },
                contained,
                recovered: of_hauls(&|haul| haul.metals[index] * metal.recovery),
            }
        };
        let metals: Vec<MetalFlow> = metals.iter().enumerate().map(metal).collect();
        Flows {
            tonnes: of_hauls(&|haul| haul.tonnes),
            ore,
            grade: metals[0].grade,
            metals,
            development_m: account.development_m,
            revenue: of_hauls(&|haul| haul.revenue),
            mining_cost: of_hauls(&|haul| haul.mining_cost),
            processing_cost: of_hauls(&|haul| haul.processing_cost),
            access_cost: account.access_cost,
            development_cost: account.development_cost,
            fixed_cost: account.fixed_cost,
            costs: across(&|realisation| account.costs(realisation)),
            cash: across(&|realisation| account.cash(realisation)),
            excess_ore: across(&|realisation| account.excess_ore[realisation]),
            processing_charge: across(&|realisation| self.charge * account.excess_ore[realisation]),
        }
    }
}
