use super::{assert_near, study_to_gap, with};
use serde_json::{Value, json};
use std::cell::Cell;
use stopewise::blocks::{BlockModel, example_model, simulate};
use stopewise::error::{ErrorKind, Result};
use stopewise::export::study_csv;
use stopewise::scenario::Scenario;
use stopewise::solver::{Host, Options, Pending, Unattended};
use stopewise::study::{
    self, Difference, Pinned, Series, StudyResult, StudyRun, Subject, average_model, settings, side_by_side,
};

fn unwrapped(result: StudyResult) -> Series {
    use StudyResult::*;
    match result {
        Sweep(series) | Tornado(series) | Accesses(series) | Frontier(series) | Pinned(series) => series,
        Compare(_) | Hill(_) => panic!("not a series"),
    }
}

pub fn series(request: Value, model: &BlockModel, scenario: &Scenario) -> Series {
    unwrapped(study_to_gap(request, model, scenario, 0.0).unwrap())
}

fn on_tiny(request: Value) -> Series {
    let (model, scenario) = example_model("tiny", 1).unwrap();
    series(request, &model, &scenario)
}

fn profits(series: &Series) -> Vec<f64> {
    series.runs.iter().map(|run| run.solution.design.risk.profit.mean.round()).collect()
}

#[test]
fn a_sweep_optimises_again_at_each_value() {
    let found = on_tiny(json!({ "kind": "sweep", "setting": "economics.price", "values": [10, 30, 50] }));
    // At $30 a gram, two stopes with 95 kg earn $2,850,000, less $2,000,000 and $600,000 of development.
    assert_eq!(profits(&found), [0.0, 250_000.0, 2_150_000.0]);
    let found = on_tiny(json!({ "kind": "sweep", "setting": "economics.level_cost", "values": [0, 1e6] }));
    assert_eq!(profits(&found), [2_150_000.0, 260_000.0]);
    assert_eq!(found.runs[1].label, "Level cost $1,000,000");
    assert_eq!(
        found.runs.iter().map(|run| run.difference.objective.significant).collect::<Vec<_>>(),
        [false, true]
    );
}

#[test]
fn every_offered_setting_sweeps_over_its_usual_values() {
    let (model, scenario) = example_model("tiny", 1).unwrap();
    let offered = settings(&scenario);
    assert!(offered.len() > 20);
    for setting in offered {
        let found = series(json!({ "kind": "sweep", "setting": setting.path }), &model, &scenario);
        assert!(found.complete && found.runs.len() >= 6, "{}", setting.path);
        assert!(
            found
                .runs
                .windows(2)
                .all(|pair| pair[0].value < pair[1].value && pair[0].scenario != pair[1].scenario)
        );
    }
}

#[test]
fn the_tallest_stopes_follow_a_swept_level_height() {
    let found = on_tiny(json!({ "kind": "sweep", "setting": "zones[0].level_height", "values": [30] }));
    let stopes = &found.runs[0].solution.design.stopes;
    assert!(!stopes.is_empty() && stopes.iter().all(|stope| stope.size[2] == 30.0));
}

#[test]
fn a_sweep_of_assumed_uncertainty_generates_the_realisations_again() {
    let (model, mut scenario) = example_model("tiny", 1).unwrap();
    let estimate = average_model(&model);
    scenario.uncertainty =
        serde_json::from_value(json!({ "coefficient_of_variation": 0.3, "ranges": [20, 20, 20] })).unwrap();
    let model = simulate(&estimate, scenario.uncertainty.as_ref().unwrap(), false).unwrap();
    let request =
        json!({ "kind": "sweep", "setting": "uncertainty.coefficient_of_variation", "values": [0, 0.6] });
    let subject = Subject { model: &model, estimate: Some(&estimate), scenario: &scenario };
    let (request, options) = (serde_json::from_value(request).unwrap(), Options::default());
    let found = unwrapped(
        pollster::block_on(study::run(&request, subject, &options, &mut Unattended, &mut |_| ())).unwrap(),
    );
    let spreads = [&found.runs[0], &found.base, &found.runs[1]].map(|run| {
        let profit = &run.solution.design.risk.profit;
        profit.p90 - profit.p10
    });
    assert!(spreads[0] == 0.0 && spreads[1] > 0.0 && spreads[2] > spreads[1], "{spreads:?}");
}

#[test]
fn a_bad_request_is_refused_and_names_what_is_wrong() {
    let (model, scenario) = example_model("tiny", 1).unwrap();
    let sweep =
        |setting: &str, values: Value| json!({ "kind": "sweep", "setting": setting, "values": values });
    for (request, expected) in [
        (sweep("economics.prize", json!([])), "name a numeric field"),
        (sweep("strike", json!([1])), "name a numeric field"),
        (sweep("input.rotation", json!([1])), "how to read the file"),
        (sweep("economics.recovery", json!([0.5, 1.5])), "in the run \"Plant recovery 150%\""),
        (sweep("zones[0].heights[0]", json!([50])), "taller than"),
        (sweep("economics.selling_cost", json!([])), "give the values"),
        (sweep("economics.price", json!(vec![1; 51])), "at most 50 values"),
        (json!({ "kind": "tornado", "change": 20 }), "such as 0.2"),
    ] {
        let message =
            study_to_gap(request, &model, &scenario, 0.0).map(drop).expect_err(expected).to_string();
        assert!(message.contains(expected), "{message}");
    }
    let weighed = BlockModel { tonnes: Some(vec![2_000.0; 36]), ..model.clone() };
    assert!(study_to_gap(sweep("density", json!([3])), &weighed, &scenario, 0.0).is_err());
    assert_eq!(profits(&on_tiny(sweep("density", json!([5])))), [4_900_000.0]);
    let refusal =
        study_to_gap(json!({ "kind": "frontier" }), &average_model(&model), &scenario, 0.0).unwrap_err();
    assert!(refusal.to_string().contains("needs realisations"));
}

#[test]
fn a_tornado_ranks_the_settings_that_are_in_use_by_their_effect_on_profit() {
    let found = on_tiny(json!({ "kind": "tornado", "change": 0.1 }));
    let lowered: Vec<_> = found
        .runs
        .iter()
        .step_by(2)
        .map(|run| (&run.label[..], run.difference.profit.amount.round()))
        .collect();
    let expected = [
        ("Metal price −10%", -475_000.0),
        ("Mining cost −10%", 160_000.0),
        ("Access cost −10%", 50_000.0),
        ("Processing cost −10%", 40_000.0),
        ("Drift cost −10%", 10_000.0),
    ];
    assert_eq!(lowered, expected);
}

#[test]
fn each_access_gets_its_own_best_design() {
    let found = on_tiny(json!({ "kind": "accesses" }));
    assert_eq!(profits(&found), [2_110_000.0, 2_150_000.0]);
    assert!(found.runs.iter().all(|run| run.solution.design.access.as_ref() == Some(&run.label)));
}

#[test]
fn along_the_frontier_expected_profit_falls_as_the_worst_case_rises() {
    let (model, scenario) = example_model("lode-small", 2).unwrap();
    let free = [("/penalties", json!({ "hoisting": 0, "processing": 0, "development": 0, "metal": 0 }))];
    let found = series(json!({ "kind": "frontier", "weights": [0, 1, 30] }), &model, &with(&scenario, &free));
    assert_eq!(found.runs[0].solution, found.base.solution);
    let points: Vec<_> = found.runs.iter().map(|run| run.forecast.clone().unwrap()).collect();
    assert!(
        points
            .windows(2)
            .all(|pair| pair[1].profit <= pair[0].profit && pair[1].tail_profit >= pair[0].tail_profit)
    );
    assert!(points[2].tail_profit > points[0].tail_profit);
    assert_near(
        found.runs[2].solution.design.objective,
        points[2].profit + 30.0 * points[2].tail_profit,
        0.1,
    );
}

#[test]
fn the_frontier_keeps_the_capacities_firm() {
    let (model, scenario) = example_model("lode-small", 1).unwrap();
    let request = json!({ "kind": "frontier", "weights": [30] });
    let run = &unwrapped(study_to_gap(request, &model, &scenario, 0.01).unwrap()).runs[0];
    assert!(run.scenario.risk.firm_capacities && run.scenario.penalties == scenario.penalties);
    assert!(run.solution.design.risk.tonnes.mean < 1.01 * scenario.capacities.processing.unwrap());
}

#[test]
fn a_difference_within_either_runs_gap_is_not_significant() {
    let found =
        on_tiny(json!({ "kind": "sweep", "setting": "economics.drift_cost", "values": [2_000, 3_000] }));
    let pinned = |open: f64| {
        let pin = |StudyRun { label, scenario, solution, .. }| Pinned { label, scenario, solution };
        let mut runs: Vec<Pinned> = found.runs.iter().cloned().map(pin).collect();
        runs[0].solution.bound += open;
        unwrapped(side_by_side(runs).unwrap())
    };
    let difference = |open: f64| pinned(open).runs[1].difference.profit;
    assert_eq!((difference(49_000.0).amount, difference(49_000.0).significant), (-50_000.0, true));
    assert!(!difference(51_000.0).significant);
    assert!(pinned(0.0).notes[0].ends_with("Drift cost from 2,000 to 3,000."));
}

#[test]
fn a_difference_in_profit_that_the_realisations_disagree_on_is_not_significant() {
    let found = on_tiny(json!({ "kind": "sweep", "setting": "economics.level_cost", "values": [1e6] }));
    // The middle level takes over. One realisation loses $890,000 and the other $2,890,000.
    let Difference { objective, profit, .. } = found.runs[0].difference;
    assert_eq!((profit.amount, profit.margin), (-1_890_000.0, 2_000_000.0));
    assert!(objective.significant && !profit.significant);
}

struct StopAfter<'a> {
    steps: usize,
    done: &'a Cell<usize>,
}

impl Host for StopAfter<'_> {
    fn should_stop(&mut self) -> Pending<bool> {
        Box::pin(std::future::ready(self.done.get() >= self.steps))
    }
}

/// A study of the mine by hand, stopped after so many of its steps.
pub fn stopped_after(request: Value, steps: usize) -> Result<StudyResult> {
    let (model, scenario) = example_model("tiny", 1).unwrap();
    let (done, subject) = (Cell::new(0), Subject { model: &model, estimate: None, scenario: &scenario });
    let (request, mut host) = (serde_json::from_value(request).unwrap(), StopAfter { steps, done: &done });
    pollster::block_on(study::run(&request, subject, &Options::default(), &mut host, &mut |progress| {
        done.set(progress.done)
    }))
}

#[test]
fn a_stopped_study_keeps_the_designs_that_it_has_finished() {
    let sweep = json!({ "kind": "sweep", "setting": "economics.price" });
    let found = unwrapped(stopped_after(sweep.clone(), 3).unwrap());
    assert_eq!((found.runs.len(), found.complete), (2, false));
    assert_eq!(stopped_after(sweep, 0).unwrap_err().kind, ErrorKind::Stopped);
    let StudyResult::Compare(found) = stopped_after(json!({ "kind": "compare" }), 2).unwrap() else {
        panic!()
    };
    assert_eq!((found.designs.len(), found.uplifts.len(), found.complete), (2, 0, false));
}

#[test]
fn the_csv_has_a_row_for_each_run_and_keeps_names_as_text() {
    let (model, scenario) = example_model("tiny", 1).unwrap();
    let scenario = with(&scenario, &[("/accesses/0/name", json!("=Puits é"))]);
    let csv = study_csv(&study_to_gap(json!({ "kind": "accesses" }), &model, &scenario, 0.0).unwrap());
    let rows: Vec<Vec<&str>> =
        csv.strip_prefix('\u{feff}').unwrap().lines().map(|line| line.split(',').collect()).collect();
    assert!(rows.len() == 4 && rows.iter().all(|row| row.len() == rows[0].len()));
    let cell = |column: &str| rows[2][rows[0].iter().position(|name| *name == column).unwrap()];
    let cells = ["run", "access", "profit_mean", "recovered_metal_mean", "profit_change", "status"].map(cell);
    assert_eq!(cells, ["'=Puits é", "'=Puits é", "2110000", "95000", "-40000", "optimal"]);
}
