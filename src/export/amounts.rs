//! Money, tonnes and metal as a headline gives them, to three figures and with the same prefixes as the page.

use super::decimal;
use crate::scenario::{GradeUnit, PriceUnit, Scenario};
use crate::words::{number, rounded};

/// The sign or code that the user's money is written with.
#[derive(Clone, Copy)]
pub struct Currency<'a>(pub &'a str);

impl<'a> Currency<'a> {
    /// If the user gives none, the dollar sign stands for whichever it is.
    pub fn of(scenario: &'a Scenario) -> Self {
        let given = scenario.report.as_ref().and_then(|report| report.currency.as_deref()).map(str::trim);
        Self(given.filter(|sign| !sign.is_empty()).unwrap_or("$"))
    }

    /// Such as `$1.25M` or `ZAR 1.25M`.
    pub fn brief(self, amount: f64) -> String {
        let (digits, prefix) = scaled(amount.abs(), &["", "k", "M", "bn"]);
        self.before(amount, &format!("{digits}{prefix}"))
    }

    /// Such as `$1,250,000`.
    pub fn full(self, amount: f64) -> String {
        self.before(amount, &number(amount.abs()))
    }

    pub fn before(self, amount: f64, digits: &str) -> String {
        let space = if self.0.ends_with(char::is_alphabetic) { " " } else { "" };
        format!("{}{}{space}{digits}", if amount < 0.0 { "−" } else { "" }, self.0)
    }

    /// A unit, or a setting with its value, in which `$` stands for money.
    pub fn written_in(self, text: &str) -> String {
        let part = |after: &str| match after.starts_with(|next: char| next.is_ascii_digit()) {
            true => self.before(0.0, after),
            false => format!("{}{after}", self.0),
        };
        let mut parts = text.split('$');
        parts.next().map(String::from).into_iter().chain(parts.map(part)).collect()
    }

    pub fn grade(self, grade: f64, unit: GradeUnit) -> String {
        format!("{} {}", three_figures(grade), self.written_in(unit.symbol()))
    }

    /// Such as `125 koz`.
    pub fn metal(self, grams: f64, unit: PriceUnit) -> String {
        let names = match unit {
            PriceUnit::G => ["g", "kg", "t"],
            PriceUnit::Oz => ["oz", "koz", "Moz"],
            PriceUnit::Kg => ["kg", "t", "kt"],
            PriceUnit::Lb => ["lb", "klb", "Mlb"],
            PriceUnit::T => ["t", "kt", "Mt"],
            PriceUnit::Money => return self.brief(grams),
        };
        let (digits, name) = scaled(grams / unit.grams(), &names);
        format!("{digits} {name}")
    }
}

/// Such as `1.25 Mt`.
pub fn tonnes(tonnes: f64) -> String {
    let (digits, name) = scaled(tonnes, &["t", "kt", "Mt"]);
    format!("{digits} {name}")
}

/// With no decimals.
pub fn whole(amount: f64) -> String {
    number(amount.round())
}

/// Three significant figures, or every digit before the point if there are more.
pub fn three_figures(value: f64) -> String {
    let near = rounded(decimal(value), 3);
    match near.abs() {
        0.0 => "0".into(),
        100.0.. => whole(value),
        size => format!("{near:.*}", (2.0 - size.log10().floor()) as usize),
    }
}

/// An amount that is not negative, in the largest of some units that are each a thousand of the last.
fn scaled(amount: f64, names: &[&'static str]) -> (String, &'static str) {
    let step = ((rounded(amount, 3).log10() / 3.0) as usize).min(names.len() - 1);
    (three_figures(amount / 1e3f64.powi(step as i32)), names[step])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_keep_three_figures_across_a_change_of_prefix() {
        let shown = [0.0, 0.5, 999.4, 999_600.0, -4.3e6, 2.5e12].map(|amount| Currency("$").brief(amount));
        assert_eq!(shown, ["$0", "$0.500", "$999", "$1.00M", "−$4.30M", "$2,500bn"]);
    }

    #[test]
    fn a_code_stands_apart_from_its_number() {
        assert_eq!(Currency("ZAR").written_in("Mining cost $80/t ($/t)"), "Mining cost ZAR 80/t (ZAR/t)");
        assert_eq!(Currency("A$").full(1250.0), "A$1,250");
    }
}
