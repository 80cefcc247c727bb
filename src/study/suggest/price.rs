//! What the grade is worth: a known metal's price, the user's, or a question.

use super::metal;
use crate::error::Problem;
use crate::scenario::names::quoted;
use crate::scenario::{GradeUnit, PriceUnit};
use crate::words::{number, rounded};
use serde::Deserialize;
use serde_json::Value;

const RECOVERY: f64 = 0.9;

#[derive(Clone, Copy)]
pub struct Price {
    pub grade_unit: GradeUnit,
    pub amount: f64,
    pub unit: PriceUnit,
    pub recovery: f64,
}

pub struct Pricing {
    /// Where there is a question, that part of it only holds a place.
    pub price: Price,
    pub note: Option<String>,
    /// The fields that were not guessed.
    pub known: &'static [&'static str],
    pub questions: Vec<Problem>,
}

impl Price {
    pub fn revenue_per_grade(&self) -> f64 {
        self.grade_unit.grams_per_tonne() * self.recovery * self.amount / self.unit.grams()
    }

    /// `factor` times the price, in words.
    pub fn times(&self, factor: f64) -> String {
        /// Rounding to two figures takes off no more than this adds.
        const UPWARDS: f64 = 1.05;
        let amount = number(rounded(UPWARDS * factor * self.amount, 2));
        match self.unit {
            PriceUnit::Money => format!("{amount} times the file's values"),
            unit => format!("${amount} per {}", unit.symbol()),
        }
    }
}

/// `economics` are the user's, whose price counts where the metal is not known.
pub fn find(column: &str, unit: Option<GradeUnit>, rich_grade: f64, economics: &Value) -> Pricing {
    if unit == Some(GradeUnit::Money) {
        return Pricing {
            price: Price { grade_unit: GradeUnit::Money, amount: 1.0, unit: PriceUnit::Money, recovery: 1.0 },
            note: Some(format!(
                "Column {} is taken to be dollars per tonne, after recovery and selling costs.",
                quoted(column)
            )),
            known: &["economics.price", "economics.price_unit"],
            questions: Vec::new(),
        };
    }
    if let Some((metal, grade_unit)) = metal::guess(column, unit, rich_grade) {
        let doubt = if metal.is_named_in(column) {
            ""
        } else {
            " The file names no metal, so that is a guess from their size."
        };
        let note = format!(
            "The grades are taken to be {} in {}, at ${} per {}.{doubt}",
            metal.name,
            grade_unit.symbol(),
            number(metal.price),
            metal.price_unit.symbol(),
        );
        let price = Price { grade_unit, amount: metal.price, unit: metal.price_unit, recovery: RECOVERY };
        return Pricing { price, note: Some(note), known: &[], questions: Vec::new() };
    }
    let given_unit =
        PriceUnit::deserialize(&economics["price_unit"]).ok().filter(|&unit| unit != PriceUnit::Money);
    let given = economics["price"].as_f64().zip(given_unit);
    let name = quoted(column);
    let no_price = format!("no price is known for {name}; give it, and “Price is per”");
    let questions = [
        unit.is_none()
            .then(|| Problem::in_field("grade_unit", format!("the file does not give the unit of {name}"))),
        given.is_none().then(|| Problem::in_field("economics.price", no_price)),
    ];
    let (amount, price_unit) = given.unwrap_or((0.0, PriceUnit::T));
    Pricing {
        price: Price {
            grade_unit: unit.unwrap_or(GradeUnit::Ppm),
            amount,
            unit: price_unit,
            recovery: RECOVERY,
        },
        note: None,
        known: &["grade_unit", "economics.price", "economics.price_unit"],
        questions: questions.into_iter().flatten().collect(),
    }
}
