//! The cut-offs and rates of a hill: the user's, checked, or the usual ones.

use crate::error::{Error, Problem, Result};
use crate::words::rounded;

/// Every cell keeps its whole schedule, and a map cannot label more.
const MOST_VALUES: usize = 12;
/// At 1, costs grow in proportion to the rate. Far above that, it is a slip such as 6 for 0.6.
const MOST_EXPONENT: f64 = 2.0;
/// Multiples of the base rate. A rich mine's best rate is above Taylor's, and a poor one's below.
const RATE_FACTORS: [f64; 5] = [0.5, 0.75, 1.0, 1.5, 2.0];

/// Checks what the user gave, before anything is solved.
pub fn check(cutoffs: &[f64], rates: &[f64], exponent: f64) -> Result<()> {
    let mut problems = Vec::new();
    let mut refuse = |field: &str, message: String| problems.push(Problem::in_field(field, message));
    for (field, values) in [("cutoffs", cutoffs), ("rates", rates)] {
        if values.len() > MOST_VALUES {
            refuse(field, format!("takes at most {MOST_VALUES} values, not {}", values.len()));
        }
    }
    if let Some(cutoff) = cutoffs.iter().find(|cutoff| !(0.0..=f64::MAX).contains(*cutoff)) {
        refuse("cutoffs", format!("must be grades of 0 or more, not {cutoff}"));
    }
    match rates.iter().find(|rate| !(f64::MIN_POSITIVE..=f64::MAX).contains(*rate)) {
        Some(0.0) => {
            refuse("rates", "has a 0, which implies a life without end; give tonnes for a year".into())
        }
        Some(rate) => refuse("rates", format!("must be tonnes for a year, above 0, not {rate}")),
        None => {}
    }
    if !(0.0..=MOST_EXPONENT).contains(&exponent) {
        refuse("exponent", format!("must be from 0 to {MOST_EXPONENT}, such as 0.6, not {exponent}"));
    }
    Error::unless_empty(problems)
}

/// The given values in rising order, or else the usual ones.
pub fn or_usual(given: &[f64], usual: impl FnOnce() -> Vec<f64>) -> Vec<f64> {
    let mut values = if given.is_empty() { usual() } else { given.to_vec() };
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}

pub fn usual_rates(base: f64) -> Vec<f64> {
    RATE_FACTORS.map(|factor| if factor == 1.0 { base } else { rounded(factor * base, 2) }).into()
}
