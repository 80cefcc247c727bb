//! Every metal of a design, and its inventory, as tables.

use super::amounts::{three_figures, whole};
use super::{Download, TextTable, decimal};
use crate::layout::{InventoryRow, MetalRow, Reconciliation, ReconciliationLine};
use crate::scenario::{GradeUnit, PriceUnit};
use crate::words::number;

/// How one metal is named and counted.
pub struct MetalWords {
    /// What the main metal is called where it is the only one, and otherwise its column.
    pub name: String,
    pub grade_heading: String,
    pub grade_unit: GradeUnit,
    pub price_unit: PriceUnit,
    /// The price unit, as it is shown.
    pub unit: String,
}

impl MetalWords {
    /// Such as `Recovered metal (oz)`.
    pub fn heading(&self, kind: &str) -> String {
        format!("{kind} {} ({})", self.name, self.unit)
    }

    pub fn amount(&self, grams: f64) -> String {
        number(decimal(grams / self.price_unit.grams()))
    }
}

impl Download<'_> {
    /// The main metal, and then each by-product that the result has figures for.
    pub fn metal_words(&self) -> Vec<MetalWords> {
        let (scenario, currency) = (self.scenario, self.currency());
        let words = |name: &str, grade_unit: GradeUnit, price_unit: PriceUnit| MetalWords {
            name: name.into(),
            grade_heading: format!("{name} ({})", currency.written_in(grade_unit.symbol())),
            grade_unit,
            price_unit,
            unit: currency.written_in(price_unit.symbol()),
        };
        let known = self.result.design().metals.len().saturating_sub(1);
        let by_products = scenario.economics.by_products.iter().take(known);
        let (grade_unit, price_unit) = (self.main_grade_unit(), scenario.economics.price_unit);
        let main = match by_products.len() {
            0 => MetalWords {
                grade_heading: self.grade_heading(),
                ..words(scenario.reading.terms().metal, grade_unit, price_unit)
            },
            _ => words(&self.main_metal(), grade_unit, price_unit),
        };
        [main]
            .into_iter()
            .chain(by_products.map(|own| words(&own.column, own.grade_unit, own.price_unit)))
            .collect()
    }

    /// Its column, or what the columns of its realisations have in common.
    pub(super) fn main_metal(&self) -> String {
        fn stem(column: &str) -> &str {
            column.trim_end_matches(|letter: char| !letter.is_alphabetic())
        }
        match &self.scenario.reading.columns.grades[..] {
            [only] if !stem(only).is_empty() => only.clone(),
            all @ [first, ..]
                if !stem(first).is_empty() && all.iter().all(|own| stem(own) == stem(first)) =>
            {
                stem(first).into()
            }
            _ => format!("main {}", self.scenario.reading.terms().metal),
        }
    }

    /// A row's metals. A result that was saved without them has the main one's `grade` and `grams`.
    pub fn metals_of(&self, metals: &[MetalRow], grade: f64, grams: f64) -> Vec<MetalRow> {
        if !metals.is_empty() {
            return metals.to_vec();
        }
        let economics = &self.scenario.economics;
        let (recovered, revenue) = (grams * economics.recovery, grams * economics.net_per_gram());
        vec![MetalRow { column: None, grade, contained: grams, recovered, revenue }]
    }

    /// A row for each metal of the whole design.
    pub fn metal_table(&self) -> TextTable {
        let (design, currency) = (self.result.design(), self.currency());
        let metals = self.metals_of(&design.metals, design.risk.grade.mean, design.risk.metal.mean);
        let per_tonne = |revenue: f64| three_figures(revenue / design.risk.ore.mean.max(1.0));
        let row = |(words, metal): (MetalWords, &MetalRow)| {
            let amount = |grams: f64| format!("{} {}", words.amount(grams), words.unit);
            [
                if metals.len() == 1 { "In the ore".into() } else { words.name.clone() },
                currency.grade(metal.grade, words.grade_unit),
                amount(metal.contained),
                amount(metal.recovered),
                whole(metal.revenue),
                per_tonne(metal.revenue),
            ]
        };
        let revenue: f64 = metals.iter().map(|metal| metal.revenue).sum();
        let blank = String::new;
        let all = (metals.len() > 1)
            .then(|| ["Total".into(), blank(), blank(), blank(), whole(revenue), per_tonne(revenue)]);
        let grade = self.scenario.reading.terms().grade_title;
        let header =
            ["", grade, "Contained", "Recovered", &self.money_heading("Revenue"), &self.per_tonne_heading()];
        TextTable::new(header, self.metal_words().into_iter().zip(&metals).map(row).chain(all))
    }

    pub fn per_tonne_heading(&self) -> String {
        format!("Value per tonne ({}/t)", self.currency().0)
    }

    /// A model with no class column has one row in its inventory, which says nothing new.
    pub fn has_categories(&self) -> bool {
        self.result.design().inventory.iter().any(|row| row.category != "All")
    }

    /// A row for each resource class, with the grade and the contained amount of these of the metals.
    pub fn inventory_table(&self, metals: std::ops::Range<usize>) -> TextTable {
        let (inventory, words) = (&self.result.design().inventory, self.metal_words());
        let grams = |row: &InventoryRow, metal: usize| match metal.checked_sub(1) {
            None => row.metal,
            Some(place) => row.by_products.get(place).map_or(0.0, |own| own.metal),
        };
        let line = |name: &str, rows: &[InventoryRow]| {
            let tonnes: f64 = rows.iter().map(|row| row.tonnes).sum();
            let mut cells = vec![name.into(), whole(tonnes)];
            for metal in metals.clone() {
                let (words, grams) = (&words[metal], rows.iter().map(|row| grams(row, metal)).sum());
                cells.extend([three_figures(words.grade_unit.grade(grams, tonnes)), words.amount(grams)]);
            }
            cells
        };
        let mut table = TextTable::new(["Class", "Tonnes mined"], []);
        for own in &words[metals.clone()] {
            table.header.extend([own.grade_heading.clone(), own.heading("Contained")]);
        }
        table.rows.extend(inventory.chunks(1).map(|row| line(&row[0].category, row)));
        table.rows.extend((inventory.len() > 1).then(|| line("Total", inventory)));
        table
    }

    /// Without the steps that have nothing in them.
    pub fn reconciliation_table(&self, reconciliation: &Reconciliation) -> TextTable {
        let main = &self.metal_words()[0];
        let row = |line: &ReconciliationLine| {
            [line.label.clone(), whole(line.tonnes), three_figures(line.grade), main.amount(line.metal)]
        };
        let lines = reconciliation.lines.iter().filter(|line| line.total || line.tonnes.abs() >= 0.5);
        TextTable::new(["", "Tonnes", &main.grade_heading, &main.heading("Contained")], lines.map(row))
    }
}
