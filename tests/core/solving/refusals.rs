//! Scenarios that are valid alone, and do not fit the model.

use super::{csv, scenario, solved};
use serde_json::json;
use stopewise::blocks::{BlockModel, Grades, Grid};
use stopewise::error::{Error, ErrorKind};
use stopewise::scenario::Scenario;
use stopewise::solver::{Options, Unattended, solve};

fn fields(error: &Error) -> Vec<&str> {
    assert_eq!(error.kind, ErrorKind::Input);
    error.problems.iter().filter_map(|problem| problem.field.as_deref()).collect()
}

#[test]
fn a_zone_with_no_settings_is_named() {
    let model = csv("zone,au", |at| Some(format!("{},5", if at[2] == 0 { "all" } else { "oxide" })));
    let error = solved(&model, &scenario()).unwrap_err();
    assert_eq!(fields(&error), ["zones"]);
    assert!(error.to_string().contains("\"oxide\""), "{error}");
}

#[test]
fn all_that_the_model_lacks_is_reported_at_once() {
    let mut scenario = scenario();
    scenario["density"] = json!(null);
    scenario["zones"].as_array_mut().unwrap().push(json!({ "name": "other", "mineable": false }));
    let error = solved(&csv("au", |_| Some("5".into())), &scenario).unwrap_err();
    assert_eq!(fields(&error), ["density", "columns.zone"]);
}

#[test]
fn a_gap_or_a_time_limit_out_of_range_is_refused() {
    let (model, scenario) = super::load(&csv("au", |_| Some("5".into())), &scenario());
    let options = Options { gap: f64::NAN, time_limit: Some(-1.0), ..Options::default() };
    let error = pollster::block_on(solve(&model, &scenario, &options, &mut Unattended)).unwrap_err();
    assert_eq!(fields(&error), ["gap", "time_limit"]);
}

#[test]
fn too_many_candidates_are_refused_with_their_size_and_what_to_reduce() {
    let grid = Grid {
        counts: [100, 100, 40],
        size: [1.0; 3],
        origin: [0.0; 3],
        rotation: 0.0,
        metres_per_unit: 1.0,
    };
    let model = |grade: f64| {
        let mut grades = Grades::new(1);
        (0..grid.cells()).for_each(|_| grades.push()[0] = grade);
        BlockModel::of_grades(grid.clone(), (0..grid.cells() as u32).collect(), grades)
    };
    let mut scenario = scenario();
    scenario["zones"][0] = json!({
        "name": "all", "level_height": 3, "level_step": 1,
        "widths": [1, 2, 3, 4, 5], "lengths": [1, 2, 3, 4, 5], "heights": [1, 2, 3],
        "longitudinal_pillar": 1, "rib_pillar": 1, "sill_pillar": 1,
    });
    let scenario = Scenario::from_value(&scenario).unwrap();
    let attempt =
        |grade| pollster::block_on(solve(&model(grade), &scenario, &Options::default(), &mut Unattended));
    let message = attempt(9.0).unwrap_err().to_string();
    assert!(
        message.contains("million candidate stopes") && message.contains("fewer stope sizes"),
        "{message}"
    );
    // The same grid of waste has no candidates, so its size alone is no reason to refuse it.
    assert_eq!(attempt(0.1).unwrap().candidates, 0);
}
