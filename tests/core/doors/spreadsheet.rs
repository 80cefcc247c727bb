//! A small spreadsheet program: it reads a workbook with calamine, and works out formulas from their text.

use calamine::{Data, Reader, Xlsx};
use std::collections::HashMap;
use std::io::Cursor;

/// A sheet's name, a row and a column, the last two counted from zero.
pub type Place = (String, u32, u32);

#[derive(Default)]
pub struct Spreadsheet {
    pub stored: HashMap<Place, Data>,
    pub formulas: HashMap<Place, String>,
}

impl Spreadsheet {
    pub fn open(bytes: Vec<u8>) -> Self {
        let (mut book, mut all) = (Xlsx::new(Cursor::new(bytes)).unwrap(), Self::default());
        for name in book.sheet_names() {
            let place = |start: Option<(u32, u32)>, row: usize, column: usize| {
                let (top, left) = start.unwrap();
                (name.clone(), top + row as u32, left + column as u32)
            };
            let values = book.worksheet_range(&name).unwrap();
            all.stored.extend(
                values.used_cells().map(|(r, c, value)| (place(values.start(), r, c), value.clone())),
            );
            let texts = book.worksheet_formula(&name).unwrap();
            all.formulas
                .extend(texts.used_cells().map(|(r, c, text)| (place(texts.start(), r, c), text.clone())));
        }
        all
    }

    /// The cell to the right of a name in the summary.
    pub fn beside(&self, name: &str) -> Place {
        let named = self.stored.iter().filter(|((sheet, ..), value)| sheet == "Summary" && *value == name);
        named.map(|((sheet, row, column), _)| (sheet.clone(), *row, column + 1)).min().expect(name)
    }

    /// Never the value that is stored beside a formula.
    pub fn value(&self, place: &Place) -> f64 {
        let Some(text) = self.formulas.get(place) else {
            return match self.stored.get(place) {
                Some(Data::Float(value)) => *value,
                other => panic!("{place:?} holds {other:?}"),
            };
        };
        let mut formula = Formula { book: self, sheet: &place.0, rest: text };
        let value = formula.sum();
        assert_eq!(formula.rest, "", "in {text}");
        value
    }
}

struct Formula<'a> {
    book: &'a Spreadsheet,
    sheet: &'a str,
    rest: &'a str,
}

impl<'a> Formula<'a> {
    fn eat(&mut self, word: &str) -> bool {
        self.rest.strip_prefix(word).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn sum(&mut self) -> f64 {
        let mut value = self.product();
        while let Some(sign) = ["+", "-"].into_iter().find(|sign| self.eat(sign)) {
            value += if sign == "+" { self.product() } else { -self.product() };
        }
        value
    }

    fn product(&mut self) -> f64 {
        let mut value = self.power();
        while let Some(sign) = ["*", "/"].into_iter().find(|sign| self.eat(sign)) {
            value *= if sign == "*" { self.power() } else { 1.0 / self.power() };
        }
        value
    }

    fn power(&mut self) -> f64 {
        let base = self.term();
        if self.eat("^") { base.powf(self.term()) } else { base }
    }

    fn term(&mut self) -> f64 {
        let value = match ["(", "SUM(", "MIN(", "IRR("].into_iter().find(|opening| self.eat(opening)) {
            Some("(") => self.sum(),
            Some("SUM(") => self.cells().iter().sum(),
            Some("MIN(") => self.cells().into_iter().fold(f64::INFINITY, f64::min),
            Some(_) => {
                let cash = self.cells();
                self.take(|c| c != ')');
                rate_of_return(&cash)
            }
            None if self.rest.starts_with(|c: char| c.is_ascii_digit()) => {
                return self.take(|c| c.is_ascii_digit() || c == '.').parse().unwrap();
            }
            None => return self.cells()[0],
        };
        assert!(self.eat(")"));
        value
    }

    fn cells(&mut self) -> Vec<f64> {
        let other =
            [("Summary!", "Summary"), ("'Cash flow'!", "Cash flow")].into_iter().find(|(at, _)| self.eat(at));
        let sheet = other.map_or(self.sheet, |(_, name)| name);
        let first = self.cell();
        let last = if self.eat(":") { self.cell() } else { first };
        let places = (first.0..=last.0).flat_map(|row| (first.1..=last.1).map(move |column| (row, column)));
        places.map(|(row, column)| self.book.value(&(sheet.into(), row, column))).collect()
    }

    fn cell(&mut self) -> (u32, u32) {
        self.eat("$");
        let letters = self.take(|c| c.is_ascii_uppercase()).bytes();
        let column = letters.fold(0, |column, letter| 26 * column + u32::from(letter - b'A') + 1);
        self.eat("$");
        (self.take(|c| c.is_ascii_digit()).parse::<u32>().unwrap() - 1, column - 1)
    }
}

/// For a period, by bisection.
fn rate_of_return(cash: &[f64]) -> f64 {
    let (mut low, mut high) = (-0.9, 100.0);
    for _ in 0..100 {
        let rate: f64 = f64::midpoint(low, high);
        let worth: f64 = cash.iter().zip(0..).map(|(cash, period)| cash / (1.0 + rate).powi(period)).sum();
        *if worth > 0.0 { &mut low } else { &mut high } = rate;
    }
    low
}
