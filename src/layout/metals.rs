//! What each metal of some ore comes to, and earns.

use crate::candidates::{Site, Stope, Yield};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// One metal in the ore of a stope, a level or a design, after dilution and mining loss.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct MetalRow {
    /// A by-product's column, or null for the main metal.
    pub column: Option<String>,
    /// Of the ore, in this metal's own unit.
    pub grade: f64,
    /// Grams in the ore.
    pub contained: f64,
    /// Grams that the plant recovers.
    pub recovered: f64,
    /// What those earn after royalty and selling cost. The metals' revenues, less the costs of mining and
    /// processing, are the stopes' `value`.
    pub revenue: f64,
}

/// The mean grams of each by-product in each stope of a layout, worked out once.
pub(super) struct Assays<'a> {
    site: &'a Site<'a>,
    of_stope: BTreeMap<Stope, Vec<f64>>,
}

impl<'a> Assays<'a> {
    pub fn new(site: &'a Site<'a>, stopes: &[Stope]) -> Self {
        let mut of_stope = BTreeMap::new();
        for stope in stopes.iter().filter(|_| site.has_by_products()) {
            let grams = site.by_product_grams(&site.excavation(stope), site.model.risk_set());
            let mean = |grams: &Vec<f64>| grams.iter().sum::<f64>() / grams.len() as f64;
            of_stope.insert(*stope, grams.iter().map(mean).collect());
        }
        Self { site, of_stope }
    }

    /// The main metal and then each by-product, for some of the stopes and their `mean` yield.
    pub fn metals(&self, stopes: &[Stope], mean: &Yield) -> Vec<MetalRow> {
        let economics = &self.site.scenario.economics;
        let main = MetalRow {
            column: None,
            grade: self.site.valuation.grade(mean),
            contained: mean.metal,
            recovered: mean.metal * economics.recovery,
            revenue: mean.metal * economics.net_per_gram(),
        };
        let by_products = economics.by_products.iter().enumerate().map(|(place, metal)| {
            let assays = stopes.iter().filter_map(|stope| self.of_stope.get(stope));
            let contained = assays.fold(0.0, |sum, grams| sum + grams[place]);
            MetalRow {
                column: Some(metal.column.clone()),
                grade: metal.grade_unit.grade(contained, mean.ore),
                contained,
                recovered: contained * metal.recovery,
                revenue: contained * metal.net_per_grade(economics.royalty)
                    / metal.grade_unit.grams_per_tonne(),
            }
        });
        std::iter::once(main).chain(by_products).collect()
    }
}

/// The revenue of all the metals for each tonne of ore.
pub(super) fn value_per_tonne(metals: &[MetalRow], ore: f64) -> f64 {
    if ore > 0.0 { metals.iter().map(|metal| metal.revenue).sum::<f64>() / ore } else { 0.0 }
}
