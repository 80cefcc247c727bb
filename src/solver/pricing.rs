//! Finds each level's best plan at given prices, and a bound on it.

use super::fitting::{Brief, Care, Fitter};
use super::instance::Instance;
use super::joint::Joint;
use super::monitor::{Halt, Monitor};
use super::node::Rules;
use super::packer::Packer;
use super::plan::{Pool, Priced};
use super::prices::Prices;
use crate::candidates::Stock;

/// At each effort, the loss screen may leave a panel's bound this many large candidates above its stopes. Most of
/// what it bars barely pays, and to prove that takes every realisation's tables.
const SCREEN_SLACKS: [f64; 7] = [f64::INFINITY, 0.1, 0.02, 4e-3, 8e-4, 1e-4, 0.0];

pub struct Pricer<'a> {
    instance: &'a Instance<'a>,
    pub pool: Pool,
    pub packer: Packer<'a>,
    /// Once a contact has proved long, or a level hard.
    pub joint: Option<Joint>,
    /// For each level of panels that has been priced.
    fitters: Vec<Option<Fitter>>,
    /// An index into [`SCREEN_SLACKS`].
    screen_effort: usize,
}

impl<'a> Pricer<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        let levels = instance.levels.len();
        let fitters = (0..levels).map(|_| None).collect();
        Self {
            instance,
            pool: Pool::new(levels),
            packer: Packer::new(instance),
            joint: None,
            fitters,
            screen_effort: 0,
        }
    }

    /// Leaves less to the loss screen's slack from now on, unless none is left.
    pub fn screen_harder(&mut self) -> bool {
        let more = self.screen_effort + 1 < SCREEN_SLACKS.len();
        self.screen_effort += usize::from(more);
        more
    }

    fn care(&self) -> Care {
        Care {
            slack: SCREEN_SLACKS[self.screen_effort] * self.instance.money_unit,
            holds_all: self.instance.is_coupled(),
        }
    }

    /// Settles those of `levels` that have panels, so that [`Pricer::price`] finds their best plans.
    pub async fn fit(
        &mut self,
        rules: &Rules,
        prices: &Prices,
        levels: &[usize],
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Halt> {
        let (instance, care, began) = (self.instance, self.care(), monitor.seconds());
        for (level, stock) in
            levels.iter().filter_map(|&level| Some((level, instance.levels[level].panels()?)))
        {
            let brief = Brief::new(instance, level, stock, rules, prices);
            self.fitters[level].get_or_insert_with(|| Fitter::new(&brief)).fit(&brief, care, monitor).await?;
        }
        monitor.timings.level_plans += monitor.seconds() - began;
        Ok(())
    }

    pub async fn price(
        &mut self,
        rules: &Rules,
        prices: &Prices,
        level: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<Priced, Halt> {
        let (instance, began) = (self.instance, monitor.seconds());
        let found = match instance.levels[level].cuboids() {
            Some(cuboids) => self.packer.price(rules, prices, (level, cuboids), &self.pool, monitor).await?,
            None => {
                monitor.check().await?;
                self.at_once(rules, prices, level)
            }
        };
        if let Some(plan) = &found.plan {
            debug_assert!(instance.agree(found.value, plan.priced(instance, rules.access, prices)));
            self.pool.remember(plan);
        }
        monitor.timings.level_plans += monitor.seconds() - began;
        Ok(found)
    }

    /// What can be said of a level with no search. For cuboids that is only a rough bound.
    pub fn at_once(&mut self, rules: &Rules, prices: &Prices, level: usize) -> Priced {
        let care = self.care();
        match &self.instance.levels[level].stock {
            Stock::Cuboids(cuboids) => self.packer.ceiling(prices, (level, cuboids)),
            Stock::Panels(stock) => {
                let brief = Brief::new(self.instance, level, stock, rules, prices);
                self.fitters[level].get_or_insert_with(|| Fitter::new(&brief)).price(&brief, care)
            }
        }
    }
}
