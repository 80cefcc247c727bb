//! A numeric setting of the scenario: its name, how to change it, and which values are worth trying.

use super::cutoffs::{STOPE_CUTOFF, break_even, usual_cutoffs};
use super::known::{KNOWN, SweepRange};
use crate::blocks::BlockModel;
use crate::candidates::{Frame, UP};
use crate::error::{Problem, Result};
use crate::labels::label;
use crate::scenario::{GradeUnit, Overbreak, Scenario, Zone};
use crate::solver::Solution;
use crate::words::{number, rounded};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Setting {
    /// Its field in the scenario. `[*]` stands for every zone or access.
    pub path: String,
    pub name: String,
    /// Money is `$`.
    pub unit: String,
    /// Whether its values run from 0 to 1, and are shown in per cent.
    pub is_share: bool,
}

const STEPS: u32 = 9;

/// The settings to offer for a sweep. Any other numeric field can be swept by its path.
pub fn settings(scenario: &Scenario) -> Vec<Setting> {
    KNOWN
        .iter()
        .filter_map(|(path, ..)| Setting::find(scenario, path).ok())
        .filter(|setting| !setting.is_of_schedule())
        .collect()
}

impl Setting {
    pub(super) fn find(scenario: &Scenario, path: &str) -> Result<Self> {
        let refuse = |why: &str| Err(Problem::new(format!("\"{path}\" cannot be swept: {why}")).into());
        let mut tree = spelt_out(scenario, path);
        let found = fields(&mut tree, path);
        if found.is_empty() || !found.iter().all(|field| field.is_number() || field.is_null()) {
            return refuse(
                "name a numeric field of the scenario, such as economics.price or zones[*].level_height",
            );
        }
        let root = path.split(['.', '[']).next().unwrap_or(path);
        if root == "version" || root != "density" && json!(scenario.reading).get(root).is_some() {
            return refuse("it says how to read the file, which a study does only once");
        }
        let has_own = |zone: &Zone| zone.walls.as_ref().is_some_and(|walls| walls.overbreak.is_some());
        if path == "mining.overbreak" && mineable(scenario).all(has_own) {
            return refuse(
                "every zone's walls have their own; sweep “Hanging wall overbreak” or “Footwall overbreak”",
            );
        }
        let general = general(path);
        let unit = match KNOWN.iter().find(|known| known.0 == general) {
            _ if path == "economics.price" && scenario.reading.is_money() => "",
            known => known.map_or("", |known| known.1),
        };
        let name = match path {
            "accesses[*].cost_per_m" => "Access cost".into(),
            _ => label(path, &json!(scenario)).unwrap_or_else(|| path.into()),
        };
        let by_product =
            path.strip_prefix("economics.by_products[").and_then(|rest| rest.strip_suffix("].price"));
        let by_product =
            by_product.and_then(|place| scenario.economics.by_products.get(place.parse::<usize>().ok()?));
        if let Some(metal) = by_product {
            let (name, unit) =
                (format!("Price of {}", metal.column), format!("$/{}", metal.price_unit.symbol()));
            return Ok(Self { path: path.into(), name, unit, is_share: false });
        }
        let is_share = unit == "%";
        let unit = (unit.replace("{price}", scenario.economics.price_unit.symbol()))
            .replace("{grade}", scenario.reading.grade_unit.map_or("", GradeUnit::symbol));
        Ok(Self { path: path.into(), name, unit, is_share })
    }

    /// Whether it changes the schedule, and not the design.
    pub(super) fn is_of_schedule(&self) -> bool {
        self.path.starts_with("schedule.")
    }

    /// The greatest of the fields that it names, or zero if none is set.
    pub(super) fn value(&self, scenario: &Scenario) -> f64 {
        let mut tree = spelt_out(scenario, &self.path);
        fields(&mut tree, &self.path).iter().filter_map(|field| field.as_f64()).fold(0.0, f64::max)
    }

    /// Its name and a value, in words.
    pub(super) fn label(&self, value: f64) -> String {
        let amount = match (self.unit.as_str(), self.unit.strip_prefix('$')) {
            (_, Some(per)) => format!("${}{per}", number(value)),
            ("%", _) if self.is_share => format!("{}%", number(100.0 * value)),
            ("" | "%" | "°", _) => number(value) + &self.unit,
            (unit, _) => format!("{} {unit}", number(value)),
        };
        format!("{} {amount}", self.name)
    }

    /// The scenario with `change` made to each field that the path names, validated again.
    pub(super) fn changed(
        &self,
        scenario: &Scenario,
        change: impl Fn(Option<f64>) -> Option<f64>,
    ) -> Result<Scenario> {
        let mut tree = spelt_out(scenario, &self.path);
        for field in fields(&mut tree, &self.path) {
            *field = match change(field.as_f64()) {
                Some(new) if !new.is_finite() => {
                    return Err(Problem::in_field(&self.path, "must be a number").into());
                }
                Some(new) if field.is_u64() && new as u64 as f64 == new => json!(new as u64),
                new => json!(new),
            };
        }
        for (index, zone) in scenario.zones.iter().enumerate() {
            let level_height = tree["zones"][index]["level_height"].as_f64().unwrap_or(zone.level_height);
            if level_height != zone.level_height {
                tree["zones"][index] = json!(with_level_height(zone, level_height));
            }
        }
        Scenario::from_value(&tree)
    }

    pub(super) fn usual_values(
        &self,
        model: &BlockModel,
        scenario: &Scenario,
        solution: &Solution,
    ) -> Result<Vec<f64>> {
        let now = self.value(scenario);
        let between = |low: f64, high: f64| -> Vec<f64> {
            (0..STEPS)
                .map(|step| rounded(low + (high - low) * f64::from(step) / f64::from(STEPS - 1), 9))
                .collect()
        };
        let around = |middle: f64| between(0.6 * middle, 1.4 * middle);
        let general = general(&self.path);
        let span =
            KNOWN.iter().find(|known| known.0 == general).map_or(SweepRange::Around(0.0), |known| known.2);
        let mut values = match span {
            SweepRange::Around(_) | SweepRange::Capacity(_) if now > 0.0 => around(now),
            SweepRange::Around(high) => between(0.0, high),
            SweepRange::Between(low, high) => between(low, high),
            SweepRange::Magnitudes(most) => {
                [0.0].into_iter().chain((-3..=most).map(|power| rounded(10f64.powi(power), 1))).collect()
            }
            SweepRange::BreakEven => {
                between(0.0, 8.0 * rounded(0.2 * solution.break_even_grade.unwrap_or(now), 1))
            }
            SweepRange::StopeGrades => {
                let unit = solution.grade_unit;
                usual_cutoffs(&solution.design, unit, break_even(scenario, unit), STEPS)
            }
            SweepRange::Capacity(which) => around(rounded(solution.design.capacities[which].used, 2)),
            SweepRange::Blocks(axis) => {
                let block = round_size(model, scenario, axis);
                let step = block * (now / block / 8.0).round().max(1.0);
                let least = if self.path.ends_with("level_height") { step } else { 0.0 };
                let low = (((now / block).round() * block) - 4.0 * step).max(least);
                between(low, low + 8.0 * step)
            }
            SweepRange::Width => {
                let step = 0.5 * (now / 2.5).round().max(1.0);
                let low = (now - 3.0 * step).max(now.min(step));
                between(low, low + 8.0 * step)
            }
            SweepRange::Azimuth => {
                let low = (now - 20.0).clamp(0.0, 320.0);
                between(low, low + 40.0)
            }
        };
        if general.contains(".walls.") {
            // One width may not pass the other.
            values.retain(|&value| self.changed(scenario, |_| Some(value)).is_ok());
        }
        values.dedup();
        if values.len() < 2 {
            return Err(Problem::in_field(
                &self.path,
                "has no value to sweep around; give the values to try",
            )
            .into());
        }
        Ok(values)
    }
}

/// The same field of every zone or access.
fn general(path: &str) -> String {
    path.split(['[', ']']).step_by(2).collect::<Vec<_>>().join("[*]")
}

fn mineable(scenario: &Scenario) -> impl Iterator<Item = &Zone> {
    scenario.zones.iter().filter(|zone| zone.mineable)
}

/// The metres in which a size along this axis of the mine can change. Between fitted walls that is any, but a
/// level still stands on one of the floors that are tried.
fn round_size(model: &BlockModel, scenario: &Scenario, axis: usize) -> f64 {
    /// Metres. Coarser steps would sweep level heights that no mine has.
    const COARSEST: f64 = 5.0;
    match axis {
        _ if mineable(scenario).any(|zone| zone.walls.is_none()) => {
            Frame::new(&model.grid, scenario.strike).size[axis]
        }
        UP => mineable(scenario).map(|zone| zone.level_step).fold(COARSEST, f64::min),
        _ => 1.0,
    }
}

/// The scenario as JSON. If `path` is one wall's overbreak, walls that take theirs from `mining` state it.
fn spelt_out(scenario: &Scenario, path: &str) -> Value {
    let mut scenario = scenario.clone();
    if path.contains(".walls.overbreak") {
        let both = scenario.mining.overbreak;
        for walls in scenario.zones.iter_mut().filter_map(|zone| zone.walls.as_mut()) {
            walls.overbreak.get_or_insert(Overbreak { hanging_wall: both, footwall: both });
        }
    }
    let mut tree = json!(scenario);
    // These are not written unless they are set. Validation refuses a key that the schedule does not have.
    if let Some((group, key)) =
        path.split_once('.').filter(|(group, _)| *group == "schedule" || path.starts_with(STOPE_CUTOFF))
    {
        tree[group][key] = tree[group][key].take();
    }
    tree
}

/// Every field that `path` names.
fn fields<'a>(tree: &'a mut Value, path: &str) -> Vec<&'a mut Value> {
    let steps = path.split(['.', '[', ']']).filter(|step| !step.is_empty());
    steps.fold(vec![tree], |found, step| {
        let inside = |value: &'a mut Value| -> Vec<&'a mut Value> {
            match (value, step.parse::<usize>()) {
                (Value::Array(items), Ok(index)) => items.get_mut(index).into_iter().collect(),
                (Value::Array(items), _) if step == "*" => items.iter_mut().collect(),
                (Value::Object(fields), _) => fields.get_mut(step).into_iter().collect(),
                _ => Vec::new(),
            }
        };
        found.into_iter().flat_map(inside).collect()
    })
}

/// The tallest stopes grow or shrink to fill the new level, and others that no longer fit are cut down to it.
fn with_level_height(zone: &Zone, level_height: f64) -> Zone {
    let heights = match &zone.shapes[..] {
        [] => zone.heights.clone(),
        shapes => shapes.iter().map(|shape| shape[UP]).collect(),
    };
    let tallest = heights.into_iter().fold(0.0, f64::max);
    let fit = |height: f64| if height == tallest { level_height } else { height.min(level_height) };
    let mut fitted = Zone { level_height, level_step: zone.level_step.min(level_height), ..zone.clone() };
    fitted.heights.iter_mut().for_each(|height| *height = fit(*height));
    fitted.heights.dedup();
    fitted.shapes.iter_mut().for_each(|shape| shape[2] = fit(shape[2]));
    fitted
}
