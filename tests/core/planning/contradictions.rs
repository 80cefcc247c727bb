//! Choices that cannot be kept are named, by a check and by a solve alike.

use super::*;
use stopewise::error::{ErrorKind, Problem};

#[track_caller]
fn refusal(changes: &[(&str, Value)], field: &str, words: &str) -> Vec<Problem> {
    let error =
        try_solve(&mine(), &scenario(changes), 0.0).map(|solution| solution.design.objective).unwrap_err();
    let is_named =
        |problem: &Problem| problem.field.as_deref() == Some(field) && problem.message.contains(words);
    assert!(
        error.kind == ErrorKind::Input && error.problems.len() == 1 && is_named(&error.problems[0]),
        "{error}"
    );
    error.problems
}

/// `field` is under `choices`.
#[track_caller]
fn refused_with(others: &[(&str, Value)], choices: Value, field: &str, words: &str) {
    let changes = [others, &[("choices", choices)]].concat();
    let problems = refusal(&changes, &format!("choices.{field}"), words);
    assert_eq!(mine().check(&scenario(&changes)).unwrap().problems, problems);
}

#[track_caller]
fn refused(choices: Value, field: &str, words: &str) {
    refused_with(&[], choices, field, words);
}

#[test]
fn two_choices_that_contradict_each_other_are_both_named() {
    let locks = json!([stope(90, 140), stope(0, 120)]);
    let a_box = json!({ "min": [39, 19, 139], "max": [45, 25, 145] });
    let second = "locked_stopes[1]";
    refused(
        json!({ "locked_stopes": locks, "banned_stopes": [stope(10, 120)] }),
        second,
        "ground of banned stope 1",
    );
    refused(json!({ "locked_stopes": locks, "boxes": [a_box] }), second, "ground of box 1");
    refused(
        json!({ "locked_stopes": locks, "forbidden_levels": [level(120)] }),
        second,
        "also forbidden level 1",
    );
    refused(
        json!({ "locked_stopes": [stope(0, 120), stope(20, 120)] }),
        second,
        "pillar beside locked stope 1",
    );
    let levels = json!({ "forced_levels": [level(120)], "forbidden_levels": [level(100), level(120)] });
    refused(levels, "forced_levels[0]", "level at 120, but it is also forbidden level 2");

    let sill = [("zones.0.sill_pillar", json!(10))];
    refused_with(
        &sill,
        json!({ "locked_stopes": locks }),
        second,
        "level at 140, which locked stope 1 needs",
    );
    let levels = json!({ "forced_levels": [level(140), level(120)] });
    refused_with(
        &sill,
        levels,
        "forced_levels[1]",
        "sill pillar to the level at 140, which forced level 1 needs",
    );
    let both = json!({ "forced_levels": [level(140)], "locked_stopes": [stope(0, 120)] });
    refused_with(&sill, both, "locked_stopes[0]", "which forced level 1 needs");
}

#[test]
fn fitted_locks_keep_their_ribs_in_line_and_stay_by_the_model() {
    let fitted = [("zones.0.walls", walls())];
    let at = |east: i32, northing: i32| {
        with(stope(northing, 120), &[("min.0", json!(east)), ("max.0", json!(east + 10))])
    };
    let in_line = solved(&[fitted[0].clone(), ("choices.locked_stopes", json!([at(10, 0), at(30, 0)]))]);
    assert_eq!(in_line.design.stopes.iter().filter(|stope| stope.min[1..] == [0.0, 120.0]).count(), 2);
    let staggered = json!({ "locked_stopes": [at(10, 0), at(30, 5)] });
    refused_with(&fitted, staggered, "locked_stopes[1]", "a rib pillar along strike from locked stope 1");
    let astray = json!({ "locked_stopes": [at(500_000_000, 0)] });
    refused_with(&fitted, astray, "locked_stopes[0]", "outside the model");
}

#[test]
fn locks_that_leave_no_access_name_each_pillar() {
    let access = |name: &str, y: i32| json!({ "name": name, "x": 10, "y": y, "z": 200, "cost_per_m": 1, "pillar": 15 });
    refused_with(
        &[("accesses", json!([access("South", 0), access("North", 110)]))],
        json!({ "locked_stopes": [stope(0, 120), stope(90, 120)] }),
        "locked_stopes[0]",
        "locked stope 1 is in the pillar of \"South\", and locked stope 2 is in the pillar of \"North\"",
    );
}

#[test]
fn a_choice_that_the_settings_cannot_give_is_named() {
    let lock = |changes: &[(&str, Value)]| json!({ "locked_stopes": [with(stope(0, 120), changes)] });
    let first = "locked_stopes[0]";
    refused(lock(&[("zone", json!("reef"))]), first, "there is no zone \"reef\"");
    refused(lock(&[("min.1", json!(3))]), first, "is not one that zone \"lode\" can have");
    refused(lock(&[("max.1", json!(30))]), first, "not in its zone's library");
    refused(json!({ "locked_stopes": [stope(0, 110)] }), first, "does not stand on a level");
    refused(json!({ "locked_stopes": [stope(100, 120)] }), first, "is not one that zone \"lode\" can have");
    let limited = [("zones.0.widths", json!([10, 20])), ("zones.0.max_hydraulic_radius.roof", json!(4))];
    refused_with(&limited, lock(&[]), first, "hydraulic radius");
    refused(
        json!({ "forced_levels": [level(125)] }),
        "forced_levels[0]",
        "the nearest that its level step gives is at 120",
    );
    refused(json!({ "boxes": [{ "min": [0, 9, 0], "max": [9, 0, 9] }] }), "boxes[0]", "least northing");
    refusal(
        &[("zones.0.max_hydraulic_radius.walls", json!(4.9))],
        "zones[0].max_hydraulic_radius",
        "every stope",
    );

    let idle = solved(&[("choices.forbidden_levels", json!([level(125)]))]);
    assert!(warns(&idle, "Forbidding a level has no effect"));
    assert_near(idle.design.objective, OBJECTIVE);
}

/// Only a solve values the stopes.
#[test]
fn a_forced_level_with_no_stope_to_give_is_refused() {
    let forced = |floor: i32| ("choices.forced_levels", json!([level(floor)]));
    refusal(
        &[forced(100), ("max_loss_probability", json!(0))],
        "choices.forced_levels[0]",
        "passes the loss screen",
    );
    refusal(
        &[forced(120), ("economics.stope_cutoff", json!(9))],
        "choices.forced_levels[0]",
        "the stope cut-off",
    );
    refusal(
        &[forced(120), ("accesses.0.pillar", json!(300))],
        "choices.forced_levels",
        "the access's pillar",
    );
}
