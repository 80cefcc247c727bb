//! What a stope earns.

use crate::scenario::{Economics, GradeUnit, Mining, Scenario};

/// A value above this is no loss: it is rounding noise around an exact break-even.
const LOSS: f64 = -0.005;

/// The rock inside an outline in one realisation. Every field adds up over blocks.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rock {
    pub tonnes: f64,
    /// Tonnes at or above the cut-off.
    pub ore: f64,
    /// Grams in the ore.
    pub metal: f64,
    /// The net value of the ore's by-products.
    pub credit: f64,
}

/// What mining brings to surface in one realisation, after dilution and mining recovery.
#[derive(Clone, Copy, Debug, Default)]
pub struct Yield {
    pub tonnes: f64,
    pub ore: f64,
    pub metal: f64,
    pub value: f64,
}

impl Yield {
    pub fn is_loss(&self) -> bool {
        self.value < LOSS
    }

    pub fn add(&mut self, other: &Self) {
        self.tonnes += other.tonnes;
        self.ore += other.ore;
        self.metal += other.metal;
        self.value += other.value;
    }

    pub fn mean(yields: &[Self]) -> Self {
        let mut sum = Self::default();
        yields.iter().for_each(|one| sum.add(one));
        let n = yields.len() as f64;
        Self { tonnes: sum.tonnes / n, ore: sum.ore / n, metal: sum.metal / n, value: sum.value / n }
    }
}

/// Eq. 2, with the optional terms. For a stope with dilution `d` and mining recovery `m`:
///
/// ```text
/// tonnes = m (1 + d) tonnes_in_place          ore = m (1 + d) ore_in_place
/// metal  = m (metal_in_place + d ore_in_place dilution_grade)
/// value  = metal net_price + m credit - ore processing_cost - tonnes mining_cost(depth)
/// ```
#[derive(Clone, Debug)]
pub struct Valuation {
    economics: Economics,
    mining: Mining,
    pub grade_unit: GradeUnit,
    net_per_gram: f64,
    /// Part IV's reward for a gram.
    pub reward_per_gram: f64,
    max_loss_probability: f64,
}

impl Valuation {
    pub fn new(scenario: &Scenario, grade_unit: GradeUnit) -> Self {
        Self {
            economics: scenario.economics.clone(),
            mining: scenario.mining.clone(),
            grade_unit,
            net_per_gram: scenario.economics.net_per_gram(),
            reward_per_gram: scenario.penalties.metal * scenario.economics.price_per_gram(),
            max_loss_probability: scenario.max_loss_probability,
        }
    }

    /// One block, given what its by-products earn if it is processed.
    #[inline]
    pub fn rock(&self, tonnes: f64, grade: f64, credit: f64) -> Rock {
        if self.economics.cutoff.is_some_and(|cutoff| grade < cutoff) {
            return Rock { tonnes, ..Rock::default() };
        }
        Rock { tonnes, ore: tonnes, metal: tonnes * grade * self.grade_unit.grams_per_tonne(), credit }
    }

    /// Mines `rock` as a stope `width` metres wide whose floor is `depth` metres below the grid's top.
    #[inline]
    pub fn mine(&self, rock: Rock, width: f64, depth: f64) -> Yield {
        let (economics, drawn) = (&self.economics, self.mining.recovery);
        let dilution = self.mining.dilution + 2.0 * self.mining.overbreak / width;
        let wall_metal = dilution * rock.ore * self.mining.dilution_grade * self.grade_unit.grams_per_tonne();
        let tonnes = drawn * (1.0 + dilution) * rock.tonnes;
        let ore = drawn * (1.0 + dilution) * rock.ore;
        let metal = drawn * (rock.metal + wall_metal);
        let mining_cost = economics.mining_cost + economics.mining_cost_per_m_depth * depth;
        let revenue = metal * self.net_per_gram + drawn * rock.credit;
        Yield { tonnes, ore, metal, value: revenue - ore * economics.processing_cost - tonnes * mining_cost }
    }

    /// The loss screen, for a stope that loses money in `losses` of `realisations`.
    #[inline]
    pub fn passes_screen(&self, losses: usize, realisations: usize) -> bool {
        losses as f64 / realisations as f64 <= self.max_loss_probability + 1e-12
    }

    /// The ore's grade in the scenario's unit.
    pub fn grade(&self, mined: &Yield) -> f64 {
        if mined.ore > 0.0 { mined.metal / mined.ore / self.grade_unit.grams_per_tonne() } else { 0.0 }
    }

    /// The grade in place at which a stope `width` metres wide, at the top of the grid and with no
    /// by-products, pays for its mining and processing.
    pub fn break_even_grade(&self, width: f64) -> Option<f64> {
        let tonne =
            |metal: f64| self.mine(Rock { tonnes: 1.0, ore: 1.0, metal, credit: 0.0 }, width, 0.0).value;
        let per_grade = self.mining.recovery * self.net_per_gram * self.grade_unit.grams_per_tonne();
        (per_grade > 0.0).then(|| (-tonne(0.0) / per_grade).max(0.0))
    }
}
