//! The sums of a reconciliation, and which rock it counts.

use super::lines::{ReconciliationBasis, ReconciliationStep};
use crate::candidates::{Portion, Site};
use crate::lanes::{Lanes, counted, sums};
use crate::order::larger;
use std::ops::{Add, AddAssign, Index, IndexMut, Mul, Range, Sub, SubAssign};

/// Tonnes, and grams of the main metal: means over the realisations.
#[derive(Clone, Copy, Default)]
pub struct Amount {
    pub tonnes: f64,
    pub metal: f64,
}

impl Amount {
    /// With zero for each figure that is no more than `noise`.
    pub fn beyond(self, noise: Self) -> Self {
        let clear = |own: f64, noise: f64| if own.abs() > noise { own } else { 0.0 };
        Self { tonnes: clear(self.tonnes, noise.tonnes), metal: clear(self.metal, noise.metal) }
    }

    pub fn is_within(self, noise: Self, other: Self) -> bool {
        (self.tonnes - other.tonnes).abs() <= noise.tonnes && (self.metal - other.metal).abs() <= noise.metal
    }
}

impl Add for Amount {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { tonnes: self.tonnes + other.tonnes, metal: self.metal + other.metal }
    }
}

impl Sub for Amount {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { tonnes: self.tonnes - other.tonnes, metal: self.metal - other.metal }
    }
}

impl Mul<f64> for Amount {
    type Output = Self;
    fn mul(self, share: f64) -> Self {
        Self { tonnes: self.tonnes * share, metal: self.metal * share }
    }
}

impl AddAssign for Amount {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Amount {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

#[derive(Default)]
pub struct Books([Amount; ReconciliationStep::ALL.len()]);

impl Index<ReconciliationStep> for Books {
    type Output = Amount;
    fn index(&self, step: ReconciliationStep) -> &Amount {
        &self.0[step as usize]
    }
}

impl IndexMut<ReconciliationStep> for Books {
    fn index_mut(&mut self, step: ReconciliationStep) -> &mut Amount {
        &mut self.0[step as usize]
    }
}

/// Rock counts in each realisation in which it reaches this grade. Barren rock never does.
pub struct Threshold {
    pub basis: ReconciliationBasis,
    pub grade: f64,
    /// The grade of the main metal that earns as much as one unit of money from by-products, where those count.
    grade_per_credit: f64,
    realisations: Range<usize>,
    grams_per_tonne: f64,
}

impl Threshold {
    pub fn of(site: &Site) -> Option<Self> {
        let (economics, grams_per_tonne) =
            (&site.scenario.economics, site.valuation.grade_unit.grams_per_tonne());
        let (basis, grade_per_credit) = match economics.cutoff {
            Some(_) => (ReconciliationBasis::Cutoff, 0.0),
            None if site.has_by_products() => {
                (ReconciliationBasis::BreakEvenEquivalent, 1.0 / (economics.net_per_gram() * grams_per_tonne))
            }
            None => (ReconciliationBasis::BreakEven, 0.0),
        };
        let grade = economics.cutoff.or_else(|| site.break_even_grade())?;
        Some(Self { basis, grade, grade_per_credit, realisations: site.model.risk_set(), grams_per_tonne })
    }

    /// The least grade that counts in a portion.
    #[inline]
    pub fn least(&self, portion: &Portion) -> f64 {
        larger(self.grade, f64::MIN_POSITIVE) - portion.credit * self.grade_per_credit
    }

    /// What a portion has at or above it.
    #[inline]
    pub fn above(&self, portion: &Portion) -> Amount {
        let least = Lanes::splat(self.least(portion));
        let [count, sum] = sums(&portion.grades[self.realisations.clone()], |grades| {
            [counted(grades.simd_ge(least)), grades.simd_ge(least) & grades]
        });
        let realisations = self.realisations.len() as f64;
        Amount { tonnes: count / realisations, metal: sum / realisations * self.grams_per_tonne }
            * portion.tonnes
    }
}
