//! A first scenario for a model that has none, so that it can be solved at once.
//!
//! Everything here is a place to start, and is listed as assumed. `docs/examples.md` gives the rules.

mod costs;
mod fitted;
mod geometry;
mod metal;
mod misfit;
mod price;
mod prospect;
mod rays;
mod shape;
mod survey;
mod zoning;

pub use costs::{COST_PRESETS, CostPreset};
pub use fitted::flat_walls;
pub use misfit::misfit;
pub use shape::{OreShape, measure};

use crate::blocks::{BlockModel, Inspection};
use crate::candidates::Frame;
use crate::error::{Error, Problem, Result};
use crate::scenario::names::quoted;
use crate::scenario::{Reading, Scenario, Strike, VERSION};
use geometry::{Sizes, shafts};
use price::Pricing;
use prospect::{loss_note, prospect};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};
use shape::Tabular;
use survey::Survey;

const DENSITY: f64 = 2.7;
/// The rich ore is this share of the stope-sized tiles that hold metal.
const RICH_SHARE: f64 = 0.02;
/// Where the price does not tell ore from waste, ore has this share of the rich ore's grade.
const ORE_SHARE: f64 = 0.5;

#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub struct Suggestion {
    /// While there are questions, it lacks what depends on them.
    #[schemars(with = "Scenario")]
    pub scenario: Value,
    /// Each field that was guessed, such as `economics.price` or `zones[0].widths`.
    pub assumed: Vec<String>,
    /// The guesses that matter most, in words.
    pub notes: Vec<String>,
    /// Null unless the ore is tabular.
    pub shape: Option<OreShape>,
    /// What must be settled before the scenario is whole. Each names its setting.
    pub questions: Vec<Problem>,
    /// Assumed costs to choose from.
    pub cost_presets: &'static [CostPreset],
}

impl Suggestion {
    /// The whole scenario, or else the open questions.
    pub fn settled(&self) -> Result<Scenario> {
        Error::unless_empty(self.questions.clone())?;
        Scenario::from_value(&self.scenario)
    }
}

/// A scenario fitted to `model`, which was read with the settings of the unfinished scenario `given`.
pub fn suggest(
    model: &BlockModel,
    inspection: &Inspection,
    given: &Value,
    costs: &CostPreset,
) -> Result<Suggestion> {
    let mut suggestion = Suggestion {
        scenario: json!({ "version": VERSION }),
        assumed: Vec::new(),
        notes: Vec::new(),
        shape: None,
        questions: inspection.questions.clone(),
        cost_presets: &COST_PRESETS,
    };
    if suggestion.questions.is_empty() {
        fit(&mut suggestion, model, inspection, given, costs)?;
    } else {
        add_reading(&mut suggestion.scenario, &inspection.reading);
    }
    Ok(suggestion)
}

fn add_reading(scenario: &mut Value, reading: &Reading) {
    for (key, value) in json!(reading).as_object().into_iter().flatten() {
        scenario[key] = value.clone();
    }
}

fn fit(
    suggestion: &mut Suggestion,
    model: &BlockModel,
    inspection: &Inspection,
    given: &Value,
    costs: &CostPreset,
) -> Result<()> {
    let Suggestion { scenario: tree, assumed, notes, .. } = suggestion;
    let survey = Survey::new(model, Strike::Axis(inspection.strike));
    let frame = &survey.frame;
    let mut sizes = Sizes::new(frame, survey.thickness());
    let tabular = measure(model);
    let shape = tabular.as_ref().map(|ore| ore.shape);
    shape.filter(OreShape::is_level).inspect(|flat| sizes.flatten(frame, flat.thickness));
    let fitted = tabular.filter(|ore| ore.shape.wants_walls(&model.grid, Strike::Axis(inspection.strike)));
    let tiles = survey.tiles(sizes.smallest());
    let rich = &tiles[..(RICH_SHARE * tiles.len() as f64).ceil() as usize];
    let rich_grade = rich.iter().map(|tile| tile.grade).sum::<f64>() / rich.len().max(1) as f64;

    let (mut reading, found) = (Reading::from_value(given)?, &inspection.reading);
    let column = found.columns.grades.first().map_or("", String::as_str);
    let Pricing { price, note, known, questions } =
        price::find(column, found.grade_unit, rich_grade, &given["economics"]);
    notes.extend(note);
    assumed.push("strike".into());
    assumed.extend(found.grade_unit.is_none().then(|| "grade_unit".into()));
    reading.grade_unit = Some(price.grade_unit);
    if reading.density.is_none() && model.tonnes.is_none() {
        assumed.push("density".into());
        reading.density = Some(DENSITY);
    }
    if questions.is_empty() {
        let walled = fitted.as_ref().map(|ore| &ore.shape);
        notes.extend(loss_note(
            &prospect(model, frame, &tiles, sizes.smallest(), walled, reading.density.unwrap_or(DENSITY)),
            &price,
            costs,
        ));
    }

    let break_even = costs.per_tonne() / price.revenue_per_grade();
    let least =
        if questions.is_empty() && break_even < rich_grade { break_even } else { ORE_SHARE * rich_grade };
    let ore = &tiles[..tiles.partition_point(|tile| tile.grade > least)];
    sizes.thin_out(ore.len() as f64 * sizes.smallest().map(f64::from).iter().product::<f64>());
    let zones = if fitted.is_some() { model.file_cells().zones } else { model.zones.as_ref() };
    let mut names = zones.map_or(vec!["all".to_string()], |zones| zones.names.clone());
    if let (Some(zones), Some(column), None) = (zones, &found.columns.zone, &reading.columns.zone)
        && let Some(objection) = zoning::objection(model, zones, column)
    {
        notes.push(format!(
            "The zone column {} {objection}, so it is ignored and one zone takes every block.",
            quoted(column)
        ));
        assumed.push("columns.zone".into());
        (names, reading.columns.zone) = (vec!["all".into()], Some(String::new()));
    }
    let (strike, zones, mut accesses): (_, Vec<_>, _) = match fitted {
        Some(Tabular { shape, contacts }) => {
            let strike = Strike::Azimuth(shape.azimuth);
            let frame = Frame::new(&model.grid, strike);
            let ore: Vec<_> = contacts.into_iter().map(|point| frame.of_local(point)).collect();
            let zones = names.iter().map(|name| shape.zone(name, &model.grid));
            (strike, zones.collect(), shafts(&frame, &ore, true, costs.shaft_cost))
        }
        None => {
            let ore: Vec<_> = ore.iter().map(|tile| tile.centre).collect();
            let zones = names.iter().map(|name| sizes.zone(name, frame));
            (Strike::Axis(inspection.strike), zones.collect(), shafts(frame, &ore, false, costs.shaft_cost))
        }
    };
    accesses.iter_mut().for_each(|shaft| geometry::lower_to_ground(shaft, model));
    notes.extend(shape.iter().flat_map(|shape| shape.notes(matches!(strike, Strike::Azimuth(_)))));
    tree["strike"] = json!(strike);
    tree["economics"] = json!({
        "price": price.amount, "price_unit": price.unit, "recovery": price.recovery,
        "mining_cost": costs.mining_cost, "processing_cost": costs.processing_cost, "drift_cost": costs.drift_cost,
        "crosscut_cost": costs.drift_cost,
    });
    (tree["zones"], tree["accesses"]) = (json!(zones), json!(accesses));
    assumed.extend(guessed_fields("economics", &tree["economics"]));
    for list in ["zones", "accesses"] {
        for (index, item) in tree[list].as_array().into_iter().flatten().enumerate() {
            assumed.extend(guessed_fields(&format!("{list}[{index}]"), item));
        }
    }
    assumed.retain(|field| !known.contains(&field.as_str()));
    add_reading(tree, &reading);
    *tree = json!(Scenario::from_value(tree)?);
    leave_open(tree, &questions);
    (suggestion.shape, suggestion.questions) = (shape, questions);
    Ok(())
}

/// Takes out the values that only held the place of an answer.
fn leave_open(scenario: &mut Value, questions: &[Problem]) {
    for field in questions.iter().filter_map(|question| question.field.as_deref()) {
        match (field, scenario["economics"].as_object_mut()) {
            ("economics.price", Some(economics)) => {
                economics.retain(|key, _| key != "price" && key != "price_unit")
            }
            _ => scenario[field] = Value::Null,
        }
    }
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
