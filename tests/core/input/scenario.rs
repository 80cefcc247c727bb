use super::*;
use stopewise::scenario::{Scenario, Strike};

fn changed(changes: &[(&str, Value)]) -> Value {
    let mut scenario = full_scenario();
    for (pointer, value) in changes {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        let fields = scenario.pointer_mut(parent).unwrap().as_object_mut().unwrap();
        if value == "remove" {
            fields.remove(key)
        } else {
            fields.insert(key.into(), value.clone())
        };
    }
    scenario
}

fn problems(changes: &[(&str, Value)]) -> Vec<String> {
    let error = Scenario::from_value(&changed(changes)).unwrap_err();
    error.problems.iter().map(Problem::to_string).collect()
}

#[test]
fn version_one_opens_whole_and_parses_back_equal() {
    let scenario = Scenario::from_value(&full_scenario()).unwrap();
    assert_eq!(
        (scenario.economics.price, scenario.mining.dilution, scenario.zones[1].mineable),
        (2000.0, 0.1, false)
    );
    assert_eq!(scenario.reading.input.missing_values, [-1e30, 999.0]);
    assert_eq!(Scenario::from_bytes(&serde_json::to_vec(&scenario).unwrap()).unwrap(), scenario);
}

#[test]
fn every_problem_is_reported_at_once_by_field() {
    let changes = [
        ("/economics/recovery", json!(94)),
        ("/economics/price", json!("1200")),
        ("/economics/mining_cost", json!("remove")),
        ("/economics/mining_costs", json!(5)),
        ("/economics/drift_cost", json!(1e300)),
        ("/cutoff", json!(2)),
        ("/strike", json!("north")),
        ("/zones/0/widths", json!([10, 0])),
        ("/zones/0/lengths", json!([])),
        ("/zones/0/heights", json!([30])),
        ("/zones/0/rib_pillar", json!("remove")),
        ("/zones/1/name", json!(" FRESH")),
        ("/accesses", json!([])),
        ("/input/block_size", json!([5, 5])),
        ("/input/header_line", json!(1.5)),
        ("/columns/validation_grades", json!(["AU_2"])),
    ];
    let found = problems(&changes);
    let expected = [
        "economics.recovery: must be from 0 to 1 (a share, not a percentage), not 94",
        "economics.price: must be a number, not the text \"1200\"; remove the quotes",
        "economics.mining_cost: is missing",
        "economics.mining_costs: is not a setting; did you mean \"mining_cost\"?",
        "economics.drift_cost: must be no larger than 1e15",
        "cutoff: is not a setting; did you mean economics.cutoff?",
        "strike: must be one of \"x\", \"y\", not \"north\"",
        "zones[0].widths[1]: must be from 0.01",
        "zones[0].lengths: must list at least one size",
        "zones[0].heights[0]: a stope 30 m high is taller than its 20 m level",
        "zones[0].rib_pillar: is missing",
        "zones[1].name: \"FRESH\" is already used by “Zone 1: name”",
        "accesses: must list at least 1",
        "input.block_size: must have 3 values, not 2",
        "input.header_line: must be a whole number",
        "columns.validation_grades[0]: \"AU_2\" is already used by “Grades”",
    ];
    expected.iter().for_each(|words| says(&found, words));
    assert_eq!(found.len(), expected.len());
}

#[test]
fn shapes_stand_in_for_the_three_lists() {
    let mut changes =
        ["widths", "lengths", "heights"].map(|key| (format!("/zones/0/{key}"), json!("remove"))).to_vec();
    changes.push(("/zones/0/shapes".into(), json!([[10, 20, 20], [10, 20, 25]])));
    let changes: Vec<_> = changes.iter().map(|(pointer, value)| (&pointer[..], value.clone())).collect();
    let found = problems(&changes);
    assert_eq!(
        (
            found.len(),
            found[0].starts_with("Zone \"fresh\": shapes, at zones[0].shapes[1][2]: a stope 25 m high")
        ),
        (1, true)
    );
}

#[test]
fn a_newer_version_is_refused_for_that_alone() {
    let found = problems(&[("/version", json!(2)), ("/hologram", json!(true))]);
    assert_eq!((found.len(), found[0].contains("use a newer release")), (1, true));
    assert_eq!(problems(&[("/version", json!("remove"))]), ["Scenario version, at version: is missing"]);
}

#[test]
fn what_has_one_meaning_is_accepted() {
    let changes = [("/version", json!(1.0)), ("/strike", json!(" X ")), ("/zones/0/name", json!(2310))];
    let scenario = Scenario::from_value(&changed(&changes)).unwrap();
    assert_eq!((scenario.strike, &scenario.zones[0].name[..]), (Strike::X, "2310"));
}

#[test]
fn a_scenario_is_read_however_it_was_saved() {
    let text = format!("\u{feff}{:#}", full_scenario()).replace('\n', "\r\n");
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16, &utf16[2..]] {
        assert_eq!(Scenario::from_bytes(bytes), Scenario::from_value(&full_scenario()));
    }
}

#[test]
fn broken_json_is_named_by_line_and_cause() {
    let files: [(&[u8], &str); 5] = [
        (b"{\n// gold\n}", "JSON has no comments"),
        (b"{\"version\": 1,\r}", "trailing comma"),
        (b"{\"density\": 2,\n\"density\": 3}", "\"density\" is set twice"),
        (b"\xef\xbb\xbf{\n\"strike\": \"\xd3\"}", "save the file as UTF-8"),
        (b"{\n\"zones\": [", "ends before"),
    ];
    for (bytes, cause) in files {
        let problem = Scenario::from_bytes(bytes).unwrap_err().problems.remove(0);
        assert_eq!(problem.line, Some(2));
        says(&[problem.message], cause);
    }
}

#[test]
fn reading_settings_are_taken_from_an_unfinished_scenario() {
    let reading =
        Reading::from_bytes(br#"{"density": 3, "economics": {"price": "?"}, "zones": [{}]}"#).unwrap();
    assert_eq!(reading.density, Some(3.0));
    for (settings, field) in
        [(json!({"colums": {}}), "colums"), (json!({"input": {"encoding": "ebcdic"}}), "input.encoding")]
    {
        assert_eq!(Reading::from_value(&settings).unwrap_err().problems[0].field.as_deref(), Some(field));
    }
}

#[test]
fn a_scenario_in_a_code_page_is_read_in_the_model_s() {
    let zone = |bytes: &[u8]| Reading::from_bytes(bytes).unwrap().columns.zone.unwrap();
    assert_eq!(zone(b"{\"columns\": {\"zone\": \"Dom\xednio\"}}"), "Domínio");
    let cyrillic = b"{\"columns\": {\"zone\": \"\xc7\xee\xed\xe0\"}, \"input\": {\"encoding\" : \"cp1251\"}}";
    assert_eq!(zone(cyrillic), "Зона");
}
