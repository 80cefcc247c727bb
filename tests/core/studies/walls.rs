//! Sweeps and pinned runs of a scenario with fitted walls.

use super::{assert_near, estimate, study_to_gap, with};
use serde_json::{Value, json};
use stopewise::blocks::{BlockModel, example_model};
use stopewise::scenario::{Overbreak, Scenario, Walls};
use stopewise::study::{Pinned, Series, StudyResult, settings, side_by_side};

/// An upright vein 2 m thick, 30 m long and 40 m high, in blocks that no round size fits.
fn vein() -> (BlockModel, Scenario) {
    let mut model = estimate([7, 4, 5], |[x, ..]| if x == 3 { 20.0 } else { 0.0 });
    model.grid.size = [2.0, 7.5, 8.0];
    let zone = json!({
        "name": "all", "level_height": 20, "level_step": 5, "lengths": [10], "heights": [10, 20],
        "walls": { "min_width": 2.5, "max_width": 4, "dip": [85, 95], "turn": 0 },
        "longitudinal_pillar": 5, "rib_pillar": 0, "sill_pillar": 0,
    });
    (model, with(&example_model("tiny", 1).unwrap().1, &[("/zones/0", zone), ("/strike", json!(0))]))
}

fn sweep(scenario: &Scenario, setting: &str, values: Value) -> Series {
    let request = json!({ "kind": "sweep", "setting": setting, "values": values });
    match study_to_gap(request, &vein().0, scenario, 0.001).unwrap() {
        StudyResult::Sweep(series) => series,
        _ => unreachable!(),
    }
}

fn values(series: &Series) -> Vec<f64> {
    series.runs.iter().filter_map(|run| run.value).collect()
}

fn walls(scenario: &Scenario) -> &Walls {
    scenario.zones[0].walls.as_ref().unwrap()
}

#[test]
fn every_offered_setting_of_the_walls_sweeps_and_cuboids_are_offered_none() {
    let (scenario, tiny) = (vein().1, example_model("tiny", 1).unwrap().1);
    let added: Vec<_> =
        settings(&scenario).into_iter().filter(|new| !settings(&tiny).contains(new)).collect();
    assert_eq!(added.len(), 6);
    for setting in added {
        let series = sweep(&scenario, &setting.path, json!([]));
        assert!(series.complete && series.runs.len() >= 7, "{}", setting.path);
    }
}

#[test]
fn a_greater_minimum_width_dilutes_the_ore_as_far_as_the_maximum_allows() {
    let series = sweep(&vein().1, "zones[*].walls.min_width", json!([]));
    assert_eq!(values(&series), [1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0]);
    for run in &series.runs[2..] {
        assert_near(run.solution.design.risk.grade.mean, 20.0 * 2.0 / run.value.unwrap(), 0.1);
    }
}

#[test]
fn a_level_height_is_swept_in_plain_metres_and_the_tallest_stopes_follow_it() {
    let series = sweep(&vein().1, "zones[*].level_height", json!([]));
    assert_eq!(values(&series)[..4], [5.0, 10.0, 15.0, 20.0]);
    assert_eq!(series.runs[5].scenario.zones[0].heights, [10.0, 30.0]);
    assert!(series.runs[2].solution.design.stopes.iter().any(|stope| stope.size[2] == 15.0));
}

#[test]
fn one_walls_overbreak_is_swept_and_the_others_stays() {
    let scenario =
        with(&vein().1, &[("/mining/overbreak", json!(0.25)), ("/zones/0/walls/dip", json!([90, 90]))]);
    let series = sweep(&scenario, "zones[*].walls.overbreak.hanging_wall", json!([0.25, 1]));
    let [same, more] = [0, 1].map(|run| &series.runs[run]);
    assert_eq!(walls(&more.scenario).overbreak, Some(Overbreak { hanging_wall: 1.0, footwall: 0.25 }));
    assert_near(same.difference.profit.amount, 0.0, 1.0);
    assert_near(
        more.solution.design.risk.tonnes.mean / same.solution.design.risk.tonnes.mean,
        3.75 / 3.0,
        0.01,
    );

    assert!(sweep(&scenario, "mining.overbreak", json!([1])).runs[0].difference.profit.amount < 0.0);
    let request = json!({ "kind": "sweep", "setting": "mining.overbreak" });
    let refusal = study_to_gap(request, &vein().0, &more.scenario, 0.001).unwrap_err();
    assert!(refusal.to_string().contains("walls have their own"), "{refusal}");
}

#[test]
fn pinned_runs_say_how_their_walls_differ() {
    let base = sweep(&vein().1, "risk.weight", json!([0])).base;
    let steeper = with(&base.scenario, &[("/zones/0/walls/dip", json!([88, 92]))]);
    let cuboids = [("/zones/0/walls", json!(null)), ("/zones/0/widths", json!([4])), ("/strike", json!("y"))];
    let scenarios = [("A", base.scenario.clone()), ("B", steeper), ("C", with(&base.scenario, &cuboids))];
    let pinned = scenarios.map(|(label, scenario)| Pinned {
        label: label.into(),
        scenario,
        solution: base.solution.clone(),
    });
    let StudyResult::Pinned(Series { notes, .. }) = side_by_side(pinned.into()).unwrap() else {
        unreachable!()
    };
    assert_eq!(notes[0], "B: Zone \"all\": dip from [85, 95] to [88, 92].");
    assert!(
        notes[1].contains("Strike from 0 to \"y\"")
            && notes[1].contains("Zone \"all\": fitted walls removed"),
        "{}",
        notes[1]
    );
}
