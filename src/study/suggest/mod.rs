//! A first scenario for a model that has none, so that it can be solved at once.
//!
//! Everything here is a place to start, and is listed as assumed. `docs/studies.md` gives the rules.

mod fitted;
mod geometry;
mod metal;
mod misfit;
mod rays;
mod shape;
mod survey;

pub use fitted::flat_walls;
pub use misfit::misfit;
pub use shape::{OreShape, measure};

use crate::blocks::{BlockModel, Inspection};
use crate::candidates::{ALONG, Frame, UP};
use crate::error::Result;
use crate::scenario::{Reading, Scenario, Strike, VERSION};
use crate::words::{number, rounded};
use geometry::{Sizes, shafts};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};
use shape::Tabular;
use survey::Survey;

const DENSITY: f64 = 2.7;
const RECOVERY: f64 = 0.9;
/// Dollars for a tonne mined, a tonne processed, a metre of drift and a metre of shaft.
const USUAL_COSTS: [f64; 4] = [90.0, 30.0, 5_000.0, 20_000.0];
/// A column with more names than this is a code for rock types, whose edges would cut every stope.
const MOST_ZONES: usize = 6;
/// The rich ore is this share of the stope-sized tiles that hold metal.
const RICH_SHARE: f64 = 0.02;
/// Costs are lowered until they take no more than this share of the rich ore's revenue.
const MOST_COST_SHARE: f64 = 0.6;
/// And until development would take no more than this share of what all the ore earns before it.
const MOST_DEVELOPMENT_SHARE: f64 = 0.2;

#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub struct Suggestion {
    pub scenario: Scenario,
    /// Each field that was guessed, such as `economics.price` or `zones[0].widths`.
    pub assumed: Vec<String>,
    /// The guesses that matter most, in words.
    pub notes: Vec<String>,
    /// Null unless the ore is tabular.
    pub shape: Option<OreShape>,
}

/// A scenario fitted to `model`, which was read with `reading`.
pub fn suggest(model: &BlockModel, inspection: &Inspection, reading: &Reading) -> Result<Suggestion> {
    let survey = Survey::new(model, Strike::Axis(inspection.strike));
    let frame = &survey.frame;
    let mut sizes = Sizes::new(frame, survey.thickness());
    let tabular = measure(model);
    let shape = tabular.as_ref().map(|ore| ore.shape);
    shape.filter(OreShape::is_level).inspect(|flat| sizes.flatten(frame, flat.thickness));
    let fitted = tabular.filter(|ore| ore.shape.wants_walls(&model.grid, Strike::Axis(inspection.strike)));
    let tile_cells: f64 = sizes.smallest().map(f64::from).iter().product();
    let tiles = survey.tiles(sizes.smallest());
    let rich = &tiles[..(RICH_SHARE * tiles.len() as f64).ceil() as usize];
    let rich_grade = rich.iter().map(|tile| tile.grade).sum::<f64>() / rich.len().max(1) as f64;

    let (mut reading, found) = (reading.clone(), &inspection.reading);
    let mut assumed = vec!["strike".to_string()];
    let column = found.columns.grades.first().map_or("", String::as_str);
    let (metal, unit) = metal::guess(column, found.grade_unit, rich_grade);
    let mut notes = vec![format!(
        "The grades are taken to be {} in {}, at ${} per {}.",
        metal.name,
        unit.symbol(),
        number(metal.price),
        metal.price_unit.symbol(),
    )];
    assumed.extend(found.grade_unit.is_none().then(|| "grade_unit".into()));
    reading.grade_unit = Some(unit);
    if reading.density.is_none() && model.tonnes.is_none() {
        assumed.push("density".into());
        reading.density = Some(DENSITY);
    }

    let revenue_per_grade = unit.grams_per_tonne() * RECOVERY * metal.price / metal.price_unit.grams();
    let [mining, processing, drift, shaft] = USUAL_COSTS;
    let lowered = |most: f64, usual: f64| if most > 0.0 { (most / usual).min(1.0) } else { 1.0 };
    let operating = lowered(MOST_COST_SHARE * rich_grade * revenue_per_grade, mining + processing);
    let margin = |grade: f64| grade * revenue_per_grade - operating * (mining + processing);
    let ore = &tiles[..tiles.partition_point(|tile| margin(tile.grade) > 0.0)];
    let earnings = ore.iter().map(|tile| margin(tile.grade)).sum::<f64>()
        * tile_cells
        * model.grid.cell_volume()
        * DENSITY;
    let [length, depth] = [ALONG, UP].map(|axis| frame.metres(axis, frame.counts[axis]));
    let development = lowered(MOST_DEVELOPMENT_SHARE * earnings, drift * length + shaft * depth);
    for (share, costs) in [(operating, "mining and processing"), (development, "shaft and drift")] {
        notes.extend((share < 1.0).then(|| {
            format!(
                "Little or nothing would pay at usual underground {costs} costs, so they were lowered to {}% of \
                 those. Check the grade unit and the price, and enter your own costs.",
                number(rounded(100.0 * share, 2)),
            )
        }));
    }

    sizes.thin_out(ore.len() as f64 * tile_cells);
    let zones = if fitted.is_some() { model.file_cells().zones } else { model.zones.as_ref() };
    let mut names = zones.map_or(vec!["all".to_string()], |zones| zones.names.clone());
    if names.len() > MOST_ZONES && reading.columns.zone.is_none() {
        notes.push(format!(
            "The zone column has {} names, so it is ignored and one zone takes every block.",
            names.len()
        ));
        assumed.push("columns.zone".into());
        (names, reading.columns.zone) = (vec!["all".into()], Some(String::new()));
    }
    let shaft_cost = rounded(development * shaft, 2);
    let (strike, zones, accesses): (_, Vec<_>, _) = match fitted {
        Some(Tabular { shape, contacts }) => {
            let strike = Strike::Azimuth(shape.azimuth);
            let frame = Frame::new(&model.grid, strike);
            let ore: Vec<_> = contacts.into_iter().map(|point| frame.of_local(point)).collect();
            let zones = names.iter().map(|name| shape.zone(name, &model.grid));
            (strike, zones.collect(), shafts(&frame, &ore, true, shaft_cost))
        }
        None => {
            let ore: Vec<_> = ore.iter().map(|tile| tile.centre).collect();
            let zones = names.iter().map(|name| sizes.zone(name, frame));
            (Strike::Axis(inspection.strike), zones.collect(), shafts(frame, &ore, false, shaft_cost))
        }
    };
    notes.extend(shape.iter().flat_map(|shape| shape.notes(matches!(strike, Strike::Azimuth(_)))));
    let mut tree = json!({
        "version": VERSION,
        "strike": strike,
        "economics": {
            "price": metal.price, "price_unit": metal.price_unit, "recovery": RECOVERY,
            "mining_cost": rounded(operating * mining, 2),
            "processing_cost": rounded(operating * processing, 2),
            "drift_cost": rounded(development * drift, 2),
        },
        "zones": zones,
        "accesses": accesses,
    });
    assumed.extend(guessed_fields("economics", &tree["economics"]));
    for list in ["zones", "accesses"] {
        for (index, item) in tree[list].as_array().into_iter().flatten().enumerate() {
            assumed.extend(guessed_fields(&format!("{list}[{index}]"), item));
        }
    }
    for (key, value) in json!(reading).as_object().into_iter().flatten() {
        tree[key] = value.clone();
    }
    Ok(Suggestion { scenario: Scenario::from_value(&tree)?, assumed, notes, shape })
}

/// The paths of an object's fields, but for its name and those that say nothing.
fn guessed_fields(path: &str, object: &Value) -> Vec<String> {
    let fields = object.as_object().into_iter().flatten();
    let paths = |(key, value): (&String, &Value)| match value {
        Value::Null | Value::Bool(_) => Vec::new(),
        Value::Array(items) if items.is_empty() => Vec::new(),
        Value::Object(_) => guessed_fields(&format!("{path}.{key}"), value),
        _ => vec![format!("{path}.{key}")],
    };
    fields.filter(|(key, _)| *key != "name").flat_map(paths).collect()
}
