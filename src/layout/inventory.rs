//! What a design mines of each resource category.

use crate::blocks::Categories;
use crate::candidates::{ByProductGrades, Excavation, Rock, Site, Stope};
use crate::scenario::GradeUnit;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The one row of a model with no category column.
const ALL: &str = "All";
const ADDED_DILUTION: &str = "Added dilution";
const BELOW_CUTOFF: &str = "Below cut-off";
/// A row with a smaller share of the tonnes is rounding noise, where cells fill a solid.
const LEAST_SHARE: f64 = 1e-10;

/// What is mined of one resource category, after mining loss. The rows add up to `risk.tonnes.mean` and
/// `risk.metal.mean`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct InventoryRow {
    /// As the model names it, or "Unclassified", "Added dilution" or "Below cut-off". With no category column, the
    /// one row is "All".
    pub category: String,
    pub tonnes: f64,
    /// `metal` over `tonnes`, in the scenario's unit.
    pub grade: f64,
    /// Grams that go to the plant.
    pub metal: f64,
    /// In the scenario's order.
    pub by_products: Vec<ByProductContent>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ByProductContent {
    pub column: String,
    /// In its own unit.
    pub grade: f64,
    /// Grams that go to the plant.
    pub metal: f64,
}

/// The categories that earn nothing. Their rows of the inventory have tonnes and no metal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ValuedAsWaste {
    /// As the model names them.
    pub categories: Vec<String>,
    /// What the design mines of them.
    pub tonnes: f64,
}

impl ValuedAsWaste {
    pub(super) fn new(site: &Site, inventory: &[InventoryRow]) -> Option<Self> {
        let categories = site.model.categories.as_ref()?.waste_names();
        let rows = inventory.iter().filter(|row| categories.contains(&row.category));
        let tonnes = rows.fold(0.0, |sum, row| sum + row.tonnes);
        (!categories.is_empty()).then_some(Self { categories, tonnes })
    }
}

/// A row's tonnes, and its grams of the main metal and of each by-product.
#[derive(Clone)]
struct Holding {
    tonnes: f64,
    grams: Vec<f64>,
}

impl Holding {
    fn row(&self, site: &Site, category: &str) -> InventoryRow {
        let grade = |grams: f64, unit: GradeUnit| unit.grade(grams, self.tonnes);
        let by_products = site.scenario.economics.by_products.iter().zip(&self.grams[1..]);
        InventoryRow {
            category: category.into(),
            tonnes: self.tonnes,
            grade: grade(self.grams[0], site.valuation.grade_unit),
            metal: self.grams[0],
            by_products: by_products
                .map(|(by_product, &metal)| ByProductContent {
                    column: by_product.column.clone(),
                    grade: grade(metal, by_product.grade_unit),
                    metal,
                })
                .collect(),
        }
    }
}

/// The inventory of stopes that yield `tonnes` in all, with `grams` of each metal.
pub(super) fn inventory(site: &Site, stopes: &[Stope], tonnes: f64, grams: Vec<f64>) -> Vec<InventoryRow> {
    let Some(categories) = &site.model.categories else {
        return vec![Holding { tonnes, grams }.row(site, ALL)];
    };
    let nothing = Holding { tonnes: 0.0, grams: vec![0.0; grams.len()] };
    let mut stocktake = Stocktake {
        site,
        categories: vec![nothing.clone(); categories.names.len()],
        added_dilution: nothing.clone(),
        below_cutoff: nothing,
    };
    for excavation in stopes.iter().map(|stope| site.excavation(stope)) {
        stocktake.add(&excavation, excavation.categories(site.model).unwrap_or(categories));
    }
    let named = categories.names.iter().map(String::as_str).zip(&stocktake.categories);
    named
        .chain([(ADDED_DILUTION, &stocktake.added_dilution), (BELOW_CUTOFF, &stocktake.below_cutoff)])
        .filter(|(_, holding)| holding.tonnes.abs() > LEAST_SHARE * tonnes)
        .map(|(name, holding)| holding.row(site, name))
        .collect()
}

struct Stocktake<'a> {
    site: &'a Site<'a>,
    categories: Vec<Holding>,
    added_dilution: Holding,
    below_cutoff: Holding,
}

impl Stocktake<'_> {
    fn add(&mut self, excavation: &Excavation, categories: &Categories) {
        let (site, set) = (self.site, self.site.model.risk_set());
        let (drawn, chance) = (site.scenario.mining.recovery, 1.0 / set.len() as f64);
        let (by_products, mut in_place) = (ByProductGrades::new(site, excavation), Rock::default());
        site.dig(excavation, &mut |portion| {
            let rock = site.valuation.block(portion.tonnes * chance, 0.0);
            let ore: f64 = portion.grades[set.clone()].iter().map(|&grade| rock(grade).ore).sum();
            in_place.add(&Rock { tonnes: portion.tonnes, ore, ..Rock::default() });
            for part in categories.parts(portion.row) {
                let holding = &mut self.categories[part.category];
                // What is valued as waste stays in its own row, so that the reader sees how much of it is mined.
                let kept = if categories.is_waste[part.category] { portion.tonnes } else { ore };
                holding.tonnes += drawn * part.tonnes() * kept;
                self.below_cutoff.tonnes += drawn * part.tonnes() * (portion.tonnes - kept);
                let metal = set.clone().map(|at| rock(portion.grades[at]).metal * part.metal(at));
                holding.grams[0] += drawn * metal.sum::<f64>();
                for (grams, (column, per_tonne)) in
                    holding.grams[1..].iter_mut().zip(by_products.of(portion.row))
                {
                    *grams += ore * per_tonne * part.by_product(column);
                }
            }
        });
        // With no metal in place, all that this yields beyond the drawn rock is what dilution adds.
        let diluted = site.terms_of(excavation).mine(in_place);
        let added_ore = diluted.ore - drawn * in_place.ore;
        self.added_dilution.tonnes += added_ore;
        self.added_dilution.grams[0] += diluted.metal;
        self.below_cutoff.tonnes += diluted.tonnes - drawn * in_place.tonnes - added_ore;
    }
}
