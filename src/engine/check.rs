//! Checks of what the user asks for, before anything is solved.

use super::Engine;
use crate::candidates::Site;
use crate::error::{Error, Problem, Result};
use crate::layout::check_choices;
use crate::scenario::{Reading, Scenario, SiteSettings};
use crate::study::flat_walls;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;

/// What can be said of a scenario without solving it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, JsonSchema)]
pub struct Check {
    pub problems: Vec<Problem>,
    /// Sizes that were rounded to whole blocks, and settings that look mistaken.
    pub warnings: Vec<String>,
    /// Null if there are problems, or if no grade pays.
    pub break_even_grade: Option<f64>,
}

impl Engine {
    /// Reads the files only if the model in memory was read in another way. No check depends on the density
    /// that it was read with, so typing one never waits for a read.
    pub fn check(&self, scenario: &Value) -> Result<Check> {
        let refused =
            |error: Error| Ok(Check { problems: error.named(scenario).problems, ..Check::default() });
        let mut valid = match Scenario::from_value(scenario) {
            Ok(valid) => valid,
            Err(error) => return refused(error),
        };
        self.first_file()?;
        let marked = SiteSettings::columns_of_draft(scenario);
        let kept = self.loaded.borrow().clone().filter(|kept| {
            kept.serves(&Reading { density: kept.reading.density, ..valid.reading.clone() }, &[], &marked)
        });
        let loaded = match kept.map_or_else(|| self.inspect(scenario), Ok) {
            Ok(loaded) => loaded,
            Err(error) => return refused(error),
        };
        // A new by-product's column is read, or found missing, by the solve. Nothing here depends on it.
        valid.economics.by_products.clear();
        match Site::new(&loaded.model, &valid).and_then(|site| check_choices(&site).map(|()| site)) {
            Ok(site) => {
                let break_even_grade = site.break_even_grade();
                let warnings = site.warnings.into_iter().chain(flat_walls(&valid)).collect();
                Ok(Check { problems: Vec::new(), break_even_grade, warnings })
            }
            Err(error) => refused(error),
        }
    }
}
