//! Bad settings for walls, and searches that are too large.

use super::models::{cubes, scenario};
use super::{run, try_load, within};
use crate::clock::Ticking;
use serde_json::{Value, json};
use stopewise::error::{ErrorKind, Problem, Result};
use stopewise::solver::{Options, Solution};

/// Solves a 20 m cube of ore with these changes to the zone. An object among them changes only what it names.
fn attempt(strike: Value, changes: &Value) -> Result<Solution> {
    let mut scenario = scenario();
    scenario["strike"] = strike;
    for (key, value) in changes.as_object().unwrap() {
        match (&mut scenario["zones"][0][key], value) {
            (Value::Object(own), Value::Object(more)) => own.extend(more.clone()),
            (own, _) => *own = value.clone(),
        }
    }
    let case = try_load(&cubes([4; 3], 5.0, "au", |_| Some("5".into())), &scenario)?;
    run(&case, Options { time_limit: Some(0.0), ..within(0.01) }, &mut Ticking::default())
}

#[track_caller]
fn refusal(strike: Value, changes: &Value) -> Problem {
    let Err(mut error) = attempt(strike, changes) else { panic!("{changes} was accepted") };
    assert_eq!((error.kind, error.problems.len()), (ErrorKind::Input, 1), "{changes}: {error}");
    error.problems.remove(0)
}

#[test]
fn a_bad_setting_is_named() {
    let of_walls = [
        (json!({ "dip": [75, 45] }), "dip"),
        (json!({ "dip": [0, 45] }), "dip[0]"),
        (json!({ "dip": [-60, 45] }), "dip[0]"),
        (json!({ "dip": [45, 180] }), "dip[1]"),
        (json!({ "dip": [45] }), "dip"),
        (json!({ "dip": 60 }), "dip"),
        (json!({ "min_width": 9 }), "min_width"),
        (json!({ "min_width": 0 }), "min_width"),
        (json!({ "min_width": "wide" }), "min_width"),
        (json!({ "max_width": 1e300 }), "max_width"),
        (json!({ "turn": -1 }), "turn"),
        (json!({ "turn": 90 }), "turn"),
        (json!({ "step": 0 }), "step"),
        (json!({ "step": 1e-9 }), "step"),
        (json!({ "step": 1e9 }), "step"),
        (json!({ "overbreak": { "footwall": -1 } }), "overbreak.footwall"),
        (json!({ "overbreak": { "hangingwall": 1 } }), "overbreak.hangingwall"),
    ];
    let of_zone = [
        (json!({ "walls": null, "widths": [5] }), "walls"),
        (json!({ "walls": { "overbreak": { "hanging_wall": 3, "footwall": 1.5 } } }), "longitudinal_pillar"),
        (json!({ "lengths": [] }), "lengths"),
        (json!({ "lengths": [10, 0] }), "lengths[1]"),
        (json!({ "lengths": [1e12] }), "lengths[0]"),
        (json!({ "lengths": [10, 100_000] }), "lengths"),
        (json!({ "lengths": [0.01], "rib_pillar": 0 }), "lengths"),
        (json!({ "shapes": [[2, 5_000, 10]] }), "shapes"),
        (json!({ "heights": [11] }), "heights[0]"),
        (json!({ "level_step": 0 }), "level_step"),
        (json!({ "level_step": 1e-9 }), "level_step"),
        (json!({ "rib_pillar": -1 }), "rib_pillar"),
    ];
    let of_walls = of_walls.map(|(walls, key)| (json!({ "walls": walls }), format!("walls.{key}")));
    for (changes, key) in of_walls.into_iter().chain(of_zone.map(|(changes, key)| (changes, key.to_owned())))
    {
        let problem = refusal(json!(35), &changes);
        assert_eq!(problem.field, Some(format!("zones[0].{key}")), "{changes}: {problem}");
    }
    for strike in [json!(-10), json!(400), json!("north")] {
        assert_eq!(refusal(strike, &json!({})).field.as_deref(), Some("strike"));
    }
}

#[test]
fn a_search_that_is_too_large_is_refused_with_what_to_reduce() {
    let cases = [
        (json!({ "walls": { "step": 0.01, "dip": [10, 170], "turn": 60 } }), "zones[0].walls", "larger step"),
        (
            json!({ "walls": { "step": 0.02, "dip": [30, 150], "turn": 45 } }),
            "zones[0].walls",
            "range of dip",
        ),
        (json!({ "level_step": 0.01, "lengths": (1..=300).collect::<Vec<_>>() }), "zones[0]", "level step"),
    ];
    for (changes, field, advice) in cases {
        let problem = refusal(json!(35), &changes);
        assert!(problem.field.as_deref() == Some(field) && problem.message.contains(advice), "{problem}");
    }
}

fn extremes() -> Vec<Value> {
    let of_walls = [
        json!({ "min_width": 0.1, "max_width": 0.1, "turn": 0, "dip": [90, 90] }),
        json!({ "min_width": 1000, "max_width": 10_000 }),
        json!({ "min_width": 1000, "max_width": 10_000, "step": null }),
        json!({ "min_width": 1000, "max_width": 10_000, "step": 0.01, "turn": 0, "dip": [90, 90] }),
        json!({ "max_width": 10_000 }),
        json!({ "step": 100 }),
        json!({ "step": 0.01, "turn": 0, "dip": [90, 90] }),
        json!({ "dip": [10, 10] }),
        json!({ "dip": [170, 170] }),
        json!({ "dip": [10, 170], "turn": 60 }),
        json!({ "dip": [89.999_999_9, 89.999_999_99], "turn": 1e-300 }),
    ];
    let of_zone = [
        json!({ "lengths": [1] }),
        json!({ "lengths": [1], "rib_pillar": 0 }),
        json!({ "lengths": [1_000] }),
        json!({ "lengths": [10, 1_000], "walls": { "turn": 0 } }),
        json!({ "lengths": [10, 10.000_000_1, 10] }),
        json!({ "heights": [0.01] }),
        json!({ "heights": [0.01], "level_height": 0.01, "sill_pillar": 0 }),
        json!({ "heights": [100_000], "level_height": 100_000 }),
        json!({ "heights": [100_000], "level_height": 100_000, "walls": { "dip": [90, 90] } }),
        json!({ "level_height": 100_000 }),
        json!({ "level_step": 100_000 }),
        json!({ "level_step": 0.01, "lengths": [20], "walls": { "turn": 0 } }),
        json!({ "longitudinal_pillar": 0, "rib_pillar": 0, "sill_pillar": 0 }),
        json!({ "longitudinal_pillar": 1e-9, "rib_pillar": 1e-9, "sill_pillar": 1e-9 }),
        json!({ "longitudinal_pillar": 1e15 }),
        json!({ "longitudinal_pillar": 1e15, "walls": { "overbreak": { "hanging_wall": 100, "footwall": 100 } } }),
        json!({ "rib_pillar": 1e9 }),
        json!({ "rib_pillar": 1e15 }),
        json!({ "sill_pillar": 1e15 }),
    ];
    of_walls.into_iter().map(|walls| json!({ "walls": walls })).chain(of_zone).collect()
}

#[test]
fn a_setting_at_the_end_of_its_range_gives_a_result_or_names_a_field() {
    for changes in extremes() {
        match attempt(json!(35), &changes) {
            Ok(solution) => {
                let objective = solution.design.objective;
                assert!(
                    0.0 <= objective && objective <= solution.bound && solution.bound.is_finite(),
                    "{changes}"
                );
            }
            Err(error) => {
                let is_named = error.problems.iter().all(|problem| problem.field.is_some());
                assert!(error.kind == ErrorKind::Input && is_named, "{changes}: {error}");
            }
        }
    }
}
