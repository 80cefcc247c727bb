//! People see labels, and JSON keeps its field names.

use super::*;
use std::path::Path;
use stopewise::engine::schemas;
use stopewise::labels::{label, table, with_fields, without_fields};

/// Every field below `path`, with `[]` for a place in a list.
fn fields(schema: &Value, root: &Value, path: &str, found: &mut Vec<String>) {
    if let Some(target) = schema["$ref"].as_str() {
        return fields(root.pointer(&target[1..]).unwrap(), root, path, found);
    }
    schema["anyOf"].as_array().into_iter().flatten().for_each(|option| fields(option, root, path, found));
    if schema["items"]["$ref"].is_string() {
        fields(&schema["items"], root, &format!("{path}[]"), found);
    }
    for (key, inner) in schema["properties"].as_object().into_iter().flatten() {
        let field = format!("{path}.{key}").trim_start_matches('.').to_owned();
        fields(inner, root, &field, found);
        found.push(field);
    }
}

#[test]
fn every_setting_has_a_label_and_every_label_a_setting() {
    let (schema, mut found) = (&schemas()["scenario"], Vec::new());
    fields(schema, schema, "", &mut found);
    assert!(found.contains(&"zones[].walls.overbreak.footwall".into()));
    for field in &found {
        let label = label(&field.replace("[]", "[2]"), &Value::Null).expect(field);
        assert!(
            !label.contains(['_', '[', '.']) && label.contains(" 3: ") == field.contains("[]"),
            "{label}"
        );
    }
    let options = ["gap", "design_gap", "time_limit"];
    for (field, _) in table().filter(|(field, _)| !options.contains(field)) {
        assert!(found.contains(&field.trim_end_matches("[]").into()), "{field}");
    }
}

#[test]
fn a_problem_has_its_label_with_the_zones_or_the_accesss_name() {
    let problems = |change: fn(&mut Value)| {
        let mut scenario = scenario();
        change(&mut scenario);
        let problems = mine().check(&scenario).unwrap().problems;
        json!(problems.iter().map(|own| [&own.field, &own.label]).collect::<Vec<_>>())
    };
    assert_eq!(
        problems(|own| own["accesses"][0]["cost_per_m"] = json!(-1)),
        json!([["accesses[0].cost_per_m", "Access \"Main shaft\": cost per metre"]])
    );
    assert_eq!(
        problems(|own| own["zones"][0]["heights"] = json!([20, 30])),
        json!([["zones[0].heights[1]", "Zone \"lode\": stope heights"]])
    );
    assert_eq!(problems(|own| own["colour"] = json!(1)), json!([["colour", null]]));
    assert_eq!(label("economics.by_products[0].column", &scenario()).unwrap(), "By-product 1: grade column");
    assert_eq!(label("economics.price", &json!({ "grade_unit": "$/t" })).unwrap(), "Revenue factor");
}

#[test]
fn the_command_adds_fields_to_a_message_and_the_report_takes_them_out() {
    assert_eq!(with_fields("Set “Lengths”, not “feet”."), "Set “Lengths” (input.length_unit), not “feet”.");
    assert_eq!(
        without_fields("Check economics.price_unit, or mine.csv."),
        "Check “Price is per”, or mine.csv."
    );
}

fn sources(folder: &Path) -> Vec<String> {
    let read = |path: &Path| {
        if path.is_dir() { sources(path) } else { vec![std::fs::read_to_string(path).unwrap()] }
    };
    folder.read_dir().unwrap().flat_map(|entry| read(&entry.unwrap().path())).collect()
}

#[test]
fn every_setting_that_a_message_names_is_in_the_table() {
    let sources = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let quoted =
        sources.iter().flat_map(|text| text.split('“').skip(1)).filter_map(|rest| rest.split_once('”'));
    let names: Vec<&str> =
        quoted.map(|(name, _)| name).filter(|name| name.starts_with(char::is_alphabetic)).collect();
    assert!(names.len() > 30);
    for name in names {
        assert!(table().any(|(_, label)| label == name), "{name}");
    }
}
