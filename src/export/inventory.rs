//! The metals, the inventory and the reconciliation as one table.

use super::Download;
use super::csv::{CsvRow, csv};
use crate::error::{Problem, Result};
use crate::layout::{MetalRow, Reconciliation, ReconciliationBasis};
use crate::scenario::PriceUnit;
use crate::words::number;

/// A metal as the columns of a CSV name and measure it.
pub(super) struct MetalColumns {
    /// What its columns' names start with: nothing for the main metal.
    pub prefix: String,
    pub grade_unit: &'static str,
    pub price_unit: PriceUnit,
}

/// A line of the file. Each list has the main metal first, and is short of what is not known.
#[derive(Default)]
struct InventoryLine<'a> {
    section: &'a str,
    name: String,
    tonnes: f64,
    /// Each metal's grade and grams.
    contents: Vec<(f64, f64)>,
    earnings: &'a [MetalRow],
    value_per_tonne: Option<f64>,
    note: String,
}

impl Download<'_> {
    /// The main metal, then each by-product.
    pub(super) fn metal_columns(&self) -> Vec<MetalColumns> {
        let economics = &self.scenario.economics;
        let main = MetalColumns {
            prefix: String::new(),
            grade_unit: self.grade_unit(),
            price_unit: economics.price_unit,
        };
        let by_products = economics.by_products.iter().map(|metal| MetalColumns {
            prefix: format!("{}_", metal.column),
            grade_unit: metal.grade_unit.symbol(),
            price_unit: metal.price_unit,
        });
        std::iter::once(main).chain(by_products).collect()
    }

    /// Such as "the cut-off of 2 g/t".
    fn threshold(&self, reconciliation: &Reconciliation) -> String {
        let (name, rider) = match reconciliation.basis {
            ReconciliationBasis::Cutoff => ("cut-off", ""),
            ReconciliationBasis::BreakEven => ("break-even grade", ""),
            ReconciliationBasis::BreakEvenEquivalent => ("break-even grade", ", by-products included"),
        };
        format!("the {name} of {} {}{rider}", number(reconciliation.grade), self.grade_unit())
    }

    pub fn inventory_csv(&self) -> Result<String> {
        let design = self.result.design();
        if design.metals.is_empty() {
            return Err(Problem::new("this result was saved without an inventory; solve it again").into());
        }
        let of_ore = |section, name: String, tonnes, earnings, value_per_tonne| {
            let contents = <[MetalRow]>::iter(earnings).map(|metal| (metal.grade, metal.contained)).collect();
            InventoryLine { section, name, tonnes, contents, earnings, value_per_tonne, note: String::new() }
        };
        let mut lines = vec![of_ore(
            "design",
            "Ore".into(),
            design.risk.ore.mean,
            &design.metals,
            design.value_per_tonne,
        )];
        for level in &design.levels {
            lines.push(of_ore(
                "level",
                level.id.to_string(),
                level.ore,
                &level.metals,
                level.value_per_tonne,
            ));
        }
        for row in &design.inventory {
            let by_products = row.by_products.iter().map(|content| (content.grade, content.metal));
            let is_waste =
                design.valued_as_waste.iter().any(|waste| waste.categories.contains(&row.category));
            lines.push(InventoryLine {
                section: "category",
                name: row.category.clone(),
                tonnes: row.tonnes,
                contents: std::iter::once((row.grade, row.metal)).chain(by_products).collect(),
                note: if is_waste { "valued as waste" } else { "" }.into(),
                ..InventoryLine::default()
            });
        }
        if let Some(reconciliation) = &design.reconciliation {
            for (place, line) in reconciliation.lines.iter().enumerate() {
                let note = match (place, line.total) {
                    (0, _) => format!("total, from {}", self.threshold(reconciliation)),
                    (_, true) => "total".into(),
                    (_, false) => String::new(),
                };
                lines.push(InventoryLine {
                    section: "reconciliation",
                    name: line.label.clone(),
                    tonnes: line.tonnes,
                    contents: vec![(line.grade, line.metal)],
                    note,
                    ..InventoryLine::default()
                });
            }
        }
        let metals = self.metal_columns();
        Ok(csv(&lines.iter().map(|line| line.cells(&metals)).collect::<Vec<_>>()))
    }
}

impl InventoryLine<'_> {
    fn cells(&self, metals: &[MetalColumns]) -> CsvRow {
        let mut row = CsvRow::default();
        row.text("section", self.section);
        row.text("name", &self.name);
        row.text("note", &self.note);
        row.number("tonnes", self.tonnes);
        row.number("value_per_tonne", self.value_per_tonne);
        for (place, MetalColumns { prefix, grade_unit, price_unit }) in metals.iter().enumerate() {
            let (content, earning) = (self.contents.get(place), self.earnings.get(place));
            row.number(&format!("{prefix}grade"), content.map(|&(grade, _)| grade));
            row.text(&format!("{prefix}grade_unit"), grade_unit);
            row.number(&format!("{prefix}metal"), content.map(|&(_, grams)| grams / price_unit.grams()));
            row.number(
                &format!("{prefix}recovered_metal"),
                earning.map(|metal| metal.recovered / price_unit.grams()),
            );
            row.text(&format!("{prefix}metal_unit"), price_unit.symbol());
            row.number(&format!("{prefix}revenue"), earning.map(|metal| metal.revenue));
        }
        row
    }
}
