//! What a stope earns.

use crate::scenario::{Economics, GradeUnit, Mining, Scenario};
use std::borrow::Borrow;

/// A trifle is what this many tonnes cost: a dollar at $100 a tonne, and the same sum in any other unit of money.
const TRIFLE_TONNES: f64 = 0.01;
/// A loss of less than this share of a trifle is rounding noise around an exact break-even.
const LOSS_NOISE: f64 = 0.005;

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

impl Rock {
    #[inline]
    pub fn add(&mut self, other: &Self) {
        self.tonnes += other.tonnes;
        self.ore += other.ore;
        self.metal += other.metal;
        self.credit += other.credit;
    }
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
    pub fn add(&mut self, other: &Self) {
        self.tonnes += other.tonnes;
        self.ore += other.ore;
        self.metal += other.metal;
        self.value += other.value;
    }

    #[inline]
    pub fn mean(yields: impl IntoIterator<Item = impl Borrow<Self>>) -> Self {
        let (mut sum, mut n) = (Self::default(), 0.0);
        for one in yields {
            sum.add(one.borrow());
            n += 1.0;
        }
        Self { tonnes: sum.tonnes / n, ore: sum.ore / n, metal: sum.metal / n, value: sum.value / n }
    }
}

/// How the rock of stopes of one width and depth turns into what they yield.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    drawn: f64,
    /// Tonnes drawn for each tonne in place.
    swell: f64,
    /// The metal that dilution brings with each tonne of ore in place.
    wall_grams: f64,
    net_per_gram: f64,
    processing_cost: f64,
    mining_cost: f64,
}

impl Terms {
    #[inline]
    pub fn mine(&self, rock: Rock) -> Yield {
        let (tonnes, ore) = (self.swell * rock.tonnes, self.swell * rock.ore);
        let metal = self.drawn * (rock.metal + self.wall_grams * rock.ore);
        let revenue = metal * self.net_per_gram + self.drawn * rock.credit;
        Yield { tonnes, ore, metal, value: revenue - ore * self.processing_cost - tonnes * self.mining_cost }
    }

    pub fn rates(&self) -> Rates {
        let (none, value) = (Rock::default(), |rock: Rock| self.mine(rock).value);
        Rates {
            tonnes: value(Rock { tonnes: 1.0, ..none }),
            ore: value(Rock { ore: 1.0, ..none }),
            metal: value(Rock { metal: 1.0, ..none }),
            credit: value(Rock { credit: 1.0, ..none }),
        }
    }

    /// What it cost to mine and process a yield.
    pub fn cost(&self, mined: &Yield) -> f64 {
        mined.ore * self.processing_cost + mined.tonnes * self.mining_cost
    }
}

/// What one unit of each of a rock's fields is worth under some terms: the quick way to its value alone.
#[derive(Clone, Copy, Debug)]
pub struct Rates {
    pub tonnes: f64,
    pub ore: f64,
    pub metal: f64,
    pub credit: f64,
}

impl Rates {
    #[inline]
    pub fn value(&self, rock: Rock) -> f64 {
        rock.tonnes * self.tonnes + rock.ore * self.ore + rock.metal * self.metal + rock.credit * self.credit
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
    /// Part IV's reward for a gram.
    pub reward_per_gram: f64,
    /// A sum of money that is too small to matter, and far above rounding error. It is above zero.
    pub trifle: f64,
    max_loss_probability: f64,
    /// Zero if there is none.
    pub(super) cutoff: f64,
    /// In a tonne at a grade of one.
    pub(super) grams: f64,
}

impl Valuation {
    pub fn new(scenario: &Scenario, grade_unit: GradeUnit) -> Self {
        let economics = &scenario.economics;
        // Where rock costs nothing, what a unit of grade earns gives the scale.
        let per_tonne = [
            economics.mining_cost + economics.processing_cost,
            economics.price_per_gram() * grade_unit.grams_per_tonne(),
        ];
        Self {
            economics: economics.clone(),
            mining: scenario.mining.clone(),
            grade_unit,
            reward_per_gram: scenario.penalty_weight()
                * scenario.penalties.metal
                * economics.price_per_gram(),
            trifle: TRIFLE_TONNES * per_tonne.into_iter().find(|&money| money > 0.0).unwrap_or(1.0),
            max_loss_probability: scenario.max_loss_probability,
            cutoff: economics.cutoff.unwrap_or(0.0),
            grams: grade_unit.grams_per_tonne(),
        }
    }

    /// A block's rock at any grade, given what its by-products earn if it is processed.
    #[inline]
    pub fn block(&self, tonnes: f64, credit: f64) -> impl Fn(f64) -> Rock + Copy + use<> {
        let (cutoff, grams) = (self.cutoff, tonnes * self.grams);
        move |grade| {
            let if_ore = |amount: f64| if grade >= cutoff { amount } else { 0.0 };
            Rock { tonnes, ore: if_ore(tonnes), metal: if_ore(grams * grade), credit: if_ore(credit) }
        }
    }

    /// The terms for a stope `width` metres wide whose floor is `depth` metres below the grid's top.
    pub fn terms(&self, width: f64, depth: f64) -> Terms {
        let (economics, drawn) = (&self.economics, self.mining.recovery);
        let dilution = self.mining.dilution + 2.0 * self.mining.overbreak / width;
        Terms {
            drawn,
            swell: drawn * (1.0 + dilution),
            wall_grams: dilution * self.mining.dilution_grade * self.grade_unit.grams_per_tonne(),
            net_per_gram: economics.net_per_gram(),
            processing_cost: economics.processing_cost,
            mining_cost: economics.mining_cost + economics.mining_cost_per_m_depth * depth,
        }
    }

    /// The lowest value that is no loss.
    #[inline]
    pub fn break_even(&self) -> f64 {
        -LOSS_NOISE * self.trifle
    }

    #[inline]
    pub fn is_loss(&self, value: f64) -> bool {
        value < self.break_even()
    }

    /// The loss screen, for a stope that loses money in `losses` of `realisations`.
    #[inline]
    pub fn passes_screen(&self, losses: usize, realisations: usize) -> bool {
        losses as f64 / realisations as f64 <= self.max_loss_probability + 1e-12
    }

    /// The most of so many realisations in which a stope may lose money.
    pub fn most_losses(&self, realisations: usize) -> usize {
        (1..=realisations).take_while(|&losses| self.passes_screen(losses, realisations)).count()
    }

    /// The loss screen, for a stope with these yields in the design realisations.
    pub fn screens(&self, yields: &[Yield]) -> bool {
        self.passes_screen(yields.iter().filter(|mined| self.is_loss(mined.value)).count(), yields.len())
    }

    #[inline]
    pub fn has_stope_cutoff(&self) -> bool {
        self.economics.stope_cutoff.is_some() || self.economics.stope_cutoff_value.is_some()
    }

    /// In money, how far a mean yield is above the stope cut-off by grade, and by value. Both add up over rock.
    #[inline]
    pub fn cutoff_margins(&self, mean: &Yield, terms: Terms) -> [f64; 2] {
        let per_gram = if terms.net_per_gram > 0.0 { terms.net_per_gram } else { self.trifle };
        let by_grade =
            |grade: f64| per_gram * (mean.metal - grade * self.grade_unit.grams_per_tonne() * mean.tonnes);
        let by_value = |value: f64| mean.value + terms.cost(mean) - value * mean.tonnes;
        [
            self.economics.stope_cutoff.map_or(0.0, by_grade),
            self.economics.stope_cutoff_value.map_or(0.0, by_value),
        ]
    }

    /// Whether a stope's mean yield falls short of each.
    #[inline]
    pub fn shortfalls(&self, mean: &Yield, terms: Terms) -> [bool; 2] {
        self.cutoff_margins(mean, terms).map(|margin| self.is_loss(margin))
    }

    /// Parts I and IV of the objective, for a mean yield.
    #[inline]
    pub fn reward(&self, mean: &Yield) -> f64 {
        mean.value + self.reward_per_gram * mean.metal
    }

    /// The ore's grade in the scenario's unit.
    pub fn grade(&self, mined: &Yield) -> f64 {
        self.grade_unit.grade(mined.metal, mined.ore)
    }

    /// The grade in place at which a stope `width` metres wide, at the top of the grid and with no
    /// by-products, pays for its mining and processing.
    pub fn break_even_grade(&self, width: f64) -> Option<f64> {
        let terms = self.terms(width, 0.0);
        let barren = terms.mine(Rock { tonnes: 1.0, ore: 1.0, ..Rock::default() }).value;
        let per_grade = terms.drawn * terms.net_per_gram * self.grade_unit.grams_per_tonne();
        (per_grade > 0.0).then(|| (-barren / per_grade).max(0.0))
    }
}
