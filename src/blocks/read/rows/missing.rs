//! Tells values from the marks that stand for none, and counts the marks.

use crate::blocks::read::findings::{Findings, count};
use crate::words::number;

/// Packages mark "no value" with numbers such as 1e21 and 1e30.
pub const ABSURD: f64 = 1e20;

#[derive(Default)]
pub struct Missing {
    pub count: u64,
    first_line: u64,
    /// Those that are small negative fractions, as half of all normal scores are.
    scores: u64,
}

impl Missing {
    /// `value` if it is an amount that is none of `marks`, or else `instead`.
    #[inline]
    pub fn or(&mut self, value: f64, marks: &[f64], line: u64, instead: f64) -> f64 {
        if (0.0..ABSURD).contains(&value) && !marks.contains(&value) {
            return value;
        }
        if self.count == 0 {
            self.first_line = line;
        }
        self.count += 1;
        self.scores += u64::from(value < 0.0 && value > -8.0 && value.fract() != 0.0);
        instead
    }

    pub fn report(&self, what: &str, outcome: &str, findings: &mut Findings) {
        if self.count > 0 {
            let (count, line) = (count(self.count, what), self.first_line);
            findings.warn(format!(
                "Missing (empty, negative or marked absent): {count}, from line {line} on. {outcome}."
            ));
        }
    }

    pub fn report_scores(&self, values: u64, findings: &mut Findings) {
        let share = self.scores as f64 / values as f64;
        if share > 0.15 {
            findings.warn(format!(
                "{}% of the grades are small negative numbers, as normal scores are. Back-transform them \
                 to grades before you design on them.",
                number((100.0 * share).round())
            ));
        }
    }
}
