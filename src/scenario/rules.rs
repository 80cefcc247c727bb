//! The rules that tie one setting to another. They look at JSON that may have other faults, so that every
//! problem is reported at once.

use super::names::{clean, quoted};
use super::{GradeUnit, PriceUnit};
use crate::error::Problem;
use crate::labels::mention;
use crate::words::{number, same_name};
use serde_json::Value;

/// Metres. Nothing in a mine is smaller or larger, and sizes in blocks then fit an integer.
const SIZES: std::ops::RangeInclusive<f64> = 0.01..=100_000.0;
/// Names beyond these are not compared, as the schema has already refused so long a list.
const MOST_NAMES: usize = 2_000;

pub fn check(scenario: &Value, problems: &mut Vec<Problem>) {
    check_reading(scenario, problems);
    check_money(scenario, problems);
    super::schedule::check_rates(&scenario["schedule"], problems);
    for (index, zone) in items(&scenario["zones"]) {
        if zone.is_object() && zone["mineable"] != false {
            let path = format!("zones[{index}]");
            check_zone(zone, &path, problems);
            check_walls(zone, &scenario["strike"], &path, problems);
        }
    }
    let zones = &scenario["zones"];
    if zones[0].is_object() && items(zones).all(|(_, zone)| zone["mineable"] == false) {
        problems.push(Problem::in_field("zones", "none may be mined"));
    }
    let by_products = &scenario["economics"]["by_products"];
    let lists = [
        (zones, "zones", "name"),
        (&scenario["accesses"], "accesses", "name"),
        (by_products, "economics.by_products", "column"),
    ];
    for (list, path, key) in lists {
        check_names(
            items(list).map(|(index, item)| (format!("{path}[{index}].{key}"), &item[key])),
            problems,
        );
    }
    for (index, metal) in items(by_products) {
        let is_main = |(_, grade): (usize, &Value)| {
            grade.as_str().zip(metal["column"].as_str()).is_some_and(|(a, b)| same_name(a, b))
        };
        if index < MOST_NAMES && items(&scenario["columns"]["grades"]).take(MOST_NAMES).any(is_main) {
            let field = format!("economics.by_products[{index}].column");
            problems.push(Problem::in_field(field, "is also in “Grades”, so it would be paid for twice"));
        }
    }
    for (index, range) in items(&scenario["uncertainty"]["ranges"]) {
        if range.as_f64().is_some_and(|range| range < 0.0) {
            problems.push(Problem::in_field(format!("uncertainty.ranges[{index}]"), "must not be negative"));
        }
    }
}

fn items(list: &Value) -> impl Iterator<Item = (usize, &Value)> {
    list.as_array().into_iter().flatten().enumerate()
}

fn check_reading(scenario: &Value, problems: &mut Vec<Problem>) {
    let (columns, input) = (&scenario["columns"], &scenario["input"]);
    let named =
        |key: &'static str| items(&columns[key]).map(move |(i, name)| (format!("columns.{key}[{i}]"), name));
    check_names(named("grades").chain(named("validation_grades")), problems);
    let held_back = input["validation_share"].as_f64().is_some_and(|share| share > 0.0);
    if held_back && named("validation_grades").next().is_some() {
        let message = "cannot be used with “Validation grades”; keep one of them";
        problems.push(Problem::in_field("input.validation_share", message));
    }
    let order: Vec<&str> = items(&input["grid_order"]).filter_map(|(_, axis)| axis.as_str()).collect();
    if order.len() == 3 && !['x', 'y', 'z'].iter().all(|&axis| order.iter().any(|name| name.ends_with(axis)))
    {
        problems.push(Problem::in_field("input.grid_order", "must have each of x, y and z once"));
    }
    let is_named = |key: &str| columns[key].as_str().is_some_and(|name| !name.trim().is_empty());
    if is_named("proportion") && is_named("volume") {
        let message = "cannot be used with “Proportion”; keep one of them";
        problems.push(Problem::in_field("columns.volume", message));
    }
    if let Some(label) = input["encoding"].as_str()
        && encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).is_none()
    {
        let message =
            format!("{} is not a known encoding, such as utf-8, windows-1251 or gbk", quoted(label));
        problems.push(Problem::in_field("input.encoding", message));
    }
}

/// Money does not convert to metal, so units that go together are both money or neither.
fn check_money(scenario: &Value, problems: &mut Vec<Problem>) {
    let (per_tonne, money) = (GradeUnit::Money.symbol(), PriceUnit::Money.symbol());
    let mut check = |grade: &Value, field: String, unit: &Value, of_money: &str| {
        let message = match grade.as_str().zip(unit.as_str()) {
            Some((grade, unit)) if grade == per_tonne && unit != of_money => {
                format!("must be \"{of_money}\", because the grade is a value per tonne")
            }
            Some((grade, unit)) if grade != per_tonne && unit == of_money => {
                format!("is money, so “Grade unit” must be \"{per_tonne}\"")
            }
            _ => return,
        };
        problems.push(Problem::in_field(field, message));
    };
    for (group, key, of_money) in [
        ("input", "grade_unit", per_tonne),
        ("input", "contained_metal", money),
        ("economics", "price_unit", money),
    ] {
        check(&scenario["grade_unit"], format!("{group}.{key}"), &scenario[group][key], of_money);
    }
    for (index, metal) in items(&scenario["economics"]["by_products"]) {
        check(
            &metal["grade_unit"],
            format!("economics.by_products[{index}].price_unit"),
            &metal["price_unit"],
            money,
        );
    }
}

/// Each name must be there, and differ from the others.
fn check_names<'a>(names: impl Iterator<Item = (String, &'a Value)>, problems: &mut Vec<Problem>) {
    let mut seen: Vec<(String, String)> = Vec::new();
    for (field, name) in names.take(MOST_NAMES) {
        let Some(name) = name.as_str().map(clean) else { continue };
        if name.is_empty() {
            problems.push(Problem::in_field(field, "is empty"));
        } else if let Some((first, _)) = seen.iter().find(|(_, other)| same_name(other, &name)) {
            let message = format!("{} is already used by {}", quoted(&name), mention(first));
            problems.push(Problem::in_field(field, message));
        } else {
            seen.push((field, name));
        }
    }
}

fn check_walls(zone: &Value, strike: &Value, path: &str, problems: &mut Vec<Problem>) {
    let mut report =
        |key: &str, message: String| problems.push(Problem::in_field(format!("{path}.{key}"), message));
    let walls = &zone["walls"];
    if walls.is_null() && strike.is_number() {
        let message = format!(
            "is missing. Cuboids of whole blocks cannot follow a strike of {strike} degrees: give the zone \
             walls, or set “Strike” to \"x\" or \"y\""
        );
        report("walls", message);
    }
    let exceeds = |a: &Value, b: &Value| a.as_f64().zip(b.as_f64()).is_some_and(|(a, b)| a > b);
    let (least, most) = (&walls["min_width"], &walls["max_width"]);
    if exceeds(least, most) {
        report("walls.min_width", format!("{least} m is above “Maximum width”, which is {most} m"));
    }
    let (first, second) = (&walls["dip"][0], &walls["dip"][1]);
    if exceeds(first, second) {
        report(
            "walls.dip",
            format!("no wall dips from {first} up to {second} degrees; put the lesser first"),
        );
    }
}

fn check_zone(zone: &Value, path: &str, problems: &mut Vec<Problem>) {
    let mut report =
        |key: &str, message: String| problems.push(Problem::in_field(format!("{path}.{key}"), message));
    for key in ["level_height", "level_step", "longitudinal_pillar", "rib_pillar", "sill_pillar"] {
        if zone.get(key).is_none() {
            report(key, "is missing; a zone needs it unless “May be mined” is off".into());
        }
    }
    // Each size with its field, and whether it is a stope's height.
    let mut sizes: Vec<_> =
        ["level_height", "level_step"].map(|key| (key.to_owned(), &zone[key], false)).into();
    for (index, shape) in items(&zone["shapes"]) {
        sizes.extend(items(shape).map(|(axis, size)| (format!("shapes[{index}][{axis}]"), size, axis == 2)));
    }
    if items(&zone["shapes"]).next().is_none() {
        let lists = ["widths", "lengths", "heights"];
        for &key in &lists[usize::from(zone["walls"].is_object())..] {
            if zone.get(key).is_none_or(|list| list.as_array().is_some_and(Vec::is_empty)) {
                report(key, "must list at least one size, unless the zone has shapes".into());
            }
            sizes.extend(
                items(&zone[key]).map(|(index, size)| (format!("{key}[{index}]"), size, key == "heights")),
            );
        }
    }
    let level = zone["level_height"].as_f64().filter(|level| SIZES.contains(level));
    for (key, size, is_height) in sizes {
        match (size.as_f64(), level) {
            (Some(metres), _) if !SIZES.contains(&metres) => {
                report(
                    &key,
                    format!("must be from {} to {} m, not {size}", SIZES.start(), number(*SIZES.end())),
                );
            }
            (Some(height), Some(level)) if is_height && height > level => report(
                &key,
                format!(
                    "a stope {height} m high is taller than its {level} m level; lower it or raise \
                     “Level height”"
                ),
            ),
            _ => {}
        }
    }
}
