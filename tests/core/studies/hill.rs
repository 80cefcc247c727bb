//! The hill of value, and the other studies that rank by NPV.

use super::series::{series, stopped_after};
use super::*;
use stopewise::blocks::example_model;
use stopewise::error::ErrorKind;
use stopewise::export::{study_csv, study_summary};
use stopewise::schedule::{Schedule, ScheduleOptions, schedule};
use stopewise::study::{Hill, Ranking, StudyRun};

/// The mine by hand. Its best design has a stope of 4.5 g/t and one of 5 g/t, and its richest stope 5.5 g/t.
fn tiny(schedule: Value) -> (BlockModel, Scenario) {
    let (model, scenario) = example_model("tiny", 1).unwrap();
    (model, Scenario { schedule: serde_json::from_value(schedule).unwrap(), ..scenario })
}

fn costed() -> (BlockModel, Scenario) {
    tiny(
        json!({ "mining_rate": 10_000, "initial_capital": 400_000, "fixed_cost": 50_000, "processing_rate": 12_000 }),
    )
}

fn hill_of(mut request: Value, (model, scenario): &(BlockModel, Scenario)) -> Result<Hill> {
    request["kind"] = json!("hill");
    let StudyResult::Hill(hill) = study_to_gap(request, model, scenario, 0.0)? else { panic!("not a hill") };
    Ok(*hill)
}

fn npv(schedule: Option<&Schedule>) -> f64 {
    schedule.unwrap().npv.mean
}

#[test]
fn each_cell_is_its_cutoffs_design_scheduled_with_scaled_costs() {
    let mine = costed();
    let request = json!({ "cutoffs": [5.2, 2, 9], "rates": [40_000, 10_000], "exponent": 0.5 });
    let hill = hill_of(request, &mine).unwrap();
    assert_eq!((&hill.cutoffs[..], &hill.rates[..]), (&[2.0, 5.2, 9.0][..], &[10_000.0, 40_000.0][..]));
    let profits: Vec<f64> = hill.designs.iter().map(|solution| solution.design.objective.round()).collect();
    assert_eq!((profits, hill.break_even_grade), (vec![2_150_000.0, 1_260_000.0, 0.0], Some(2.0)));

    for (cell, times) in hill.cells[..4].iter().zip([1.0, 2.0, 1.0, 2.0]) {
        let found = cell.schedule.as_ref().unwrap();
        let used = found.settings;
        assert_eq!([used.initial_capital, used.fixed_cost], [400_000.0 * times, 50_000.0 * times]);
        assert_eq!((used.mining_rate, used.processing_rate), (cell.rate, Some(1.2 * cell.rate)));
        assert_eq!(cell.scenario.economics.stope_cutoff, Some(cell.cutoff));
        // The cell's scenario alone gives the same schedule again.
        let (design, options) = (&hill.designs[cell.design].design, ScheduleOptions::default());
        let again = pollster::block_on(schedule(&mine.0, &cell.scenario, design, &options, &mut Unattended));
        assert_eq!(again.unwrap().npv, found.npv);
        assert_near(cell.downside.unwrap(), found.npv.values[0].min(found.npv.values[1]), 0.01);
        let best = npv(hill.cells[hill.best.unwrap()].schedule.as_ref());
        assert!(found.npv.mean <= best && cell.from_best.unwrap().amount == found.npv.mean - best);
    }
    assert!(
        hill.complete
            && hill.cells[4..].iter().all(|cell| cell.schedule.is_none() && cell.explanation.is_some())
    );

    let result = StudyResult::Hill(Box::new(hill));
    let (csv, summary) = (study_csv(&result), study_summary(&result));
    let columns: Vec<usize> = csv.lines().map(|line| line.split(',').count()).collect();
    assert!(csv.starts_with("stope_cutoff,rate,npv_mean,") && columns == [columns[0]; 7], "{csv}");
    assert!(summary.contains("(rate / 10,000)^0.5") && summary.contains("before tax"), "{summary}");
}

#[test]
fn a_hill_needs_no_settings_and_says_what_it_assumed() {
    let hill = hill_of(json!({}), &tiny(Value::Null)).unwrap();
    assert_eq!((hill.cutoffs.len(), hill.rates.len(), hill.cells.len(), hill.designs.len()), (5, 5, 25, 5));
    assert!(
        hill.cutoffs[0] == 2.0
            && hill.rates[2] == hill.scaling.mining_rate
            && hill.notes[0].contains("assumed")
    );
    let assumed = &hill.cells[0].schedule.as_ref().unwrap().assumed;
    let capital = assumed.iter().find(|own| own.field == "schedule.initial_capital").unwrap();
    assert_eq!(Some(capital.value), hill.cells[0].scenario.schedule.as_ref().unwrap().initial_capital);

    let free = hill_of(json!({ "cutoffs": [2] }), &tiny(json!({ "mining_rate": 10_000 }))).unwrap();
    assert!(free.warnings.iter().any(|warning| warning.contains("does not grow with the rate")));
}

#[test]
fn a_bad_grid_is_refused_by_name_and_one_slow_rate_costs_only_its_cells() {
    let mine = costed();
    for (request, field) in [
        (json!({ "rates": [10_000, 0] }), "rates"),
        (json!({ "cutoffs": [-1] }), "cutoffs"),
        (json!({ "cutoffs": vec![1; 13] }), "cutoffs"),
        (json!({ "exponent": 6 }), "exponent"),
        (json!({ "cutoffs": [2], "rates": [1] }), "schedule.mining_rate"),
    ] {
        assert_eq!(hill_of(request, &mine).unwrap_err().problems[0].field.as_deref(), Some(field));
    }
    let given_crews = tiny(json!({ "development_rate": 1_000 }));
    let hill = hill_of(json!({ "cutoffs": [2], "rates": [1, 10_000] }), &given_crews).unwrap();
    assert!(hill.best == Some(1) && hill.cells[0].explanation.as_ref().unwrap().contains("years"));

    let barren = (mine.0, with(&mine.1, &[("/economics/price", json!(1))]));
    assert!(hill_of(json!({}), &barren).unwrap_err().to_string().contains("mines nothing"));
}

#[test]
fn the_grid_ends_where_a_forced_level_has_no_stope_left() {
    let (model, mut scenario) = costed();
    let top = json!({ "zone": scenario.zones[0].name, "floor": 20 });
    scenario.choices.forced_levels.push(serde_json::from_value(top).unwrap());
    let hill = hill_of(json!({ "cutoffs": [2, 4.8, 5.2], "rates": [10_000] }), &(model, scenario)).unwrap();
    assert!(hill.complete && hill.cutoffs == [2.0] && hill.cells.len() == 1);
    assert!(
        hill.warnings.iter().any(|warning| warning.starts_with("Stope cut-off 4.8 g/t allows no design"))
    );
}

#[test]
fn a_stopped_hill_keeps_the_cells_that_it_has_finished() {
    let request = json!({ "kind": "hill", "cutoffs": [2, 5.2], "rates": [10_000, 20_000] });
    // The steps are the base case, a design, its two schedules, the next design and its first schedule.
    for (steps, cells) in [(3, 1), (5, 2), (6, 3)] {
        let result = stopped_after(request.clone(), steps).unwrap();
        assert!(study_summary(&result).starts_with("The study was stopped"));
        let StudyResult::Hill(hill) = result else { panic!("not a hill") };
        assert_eq!((hill.cells.len(), hill.complete), (cells, false));
    }
    assert_eq!(stopped_after(request, 2).unwrap_err().kind, ErrorKind::Stopped);
}

#[test]
fn a_sweep_by_npv_holds_the_base_cases_assumptions() {
    let (model, scenario) = tiny(Value::Null);
    let mut request = json!({ "kind": "sweep", "setting": "economics.stope_cutoff", "values": [2, 5.2] });
    let by_profit = series(request.clone(), &model, &scenario);
    assert!(by_profit.base.schedule.is_none() && !study_csv(&StudyResult::Sweep(by_profit)).contains("npv"));

    request["rank_by"] = json!("npv");
    let found = series(request, &model, &scenario);
    let (base, smaller) = (found.base.schedule.as_ref().unwrap(), found.runs[1].schedule.as_ref().unwrap());
    let held =
        |own: &Schedule| [own.settings.mining_rate, own.settings.initial_capital, own.settings.fixed_cost];
    assert_eq!((held(smaller), smaller.totals.tonnes.mean.round()), (held(base), 10_000.0));
    assert!(smaller.assumed.iter().any(|own| own.field == "schedule.mining_rate"));
    assert_eq!(found.runs[1].difference.npv.unwrap().amount, smaller.npv.mean - base.npv.mean);
}

#[test]
fn a_sweep_of_the_schedule_ranks_by_npv() {
    let (model, scenario) = costed();
    let found = series(json!({ "kind": "sweep", "setting": "schedule.discount_rate" }), &model, &scenario);
    assert_eq!((found.rank_by, found.runs.len()), (Ranking::Npv, 9));
    assert!(found.runs.is_sorted_by(|a, b| npv(a.schedule.as_deref()) > npv(b.schedule.as_deref())));
    let undiscounted = found.runs[0].schedule.as_ref().unwrap();
    assert_near(undiscounted.npv.mean, 2_150_000.0 - 400_000.0 - 50_000.0 * undiscounted.life, 0.01);
}

#[test]
fn a_tornado_by_npv_has_bars_for_the_schedule_in_the_order_of_npv() {
    let (model, scenario) = costed();
    let found = series(json!({ "kind": "tornado", "rank_by": "npv" }), &model, &scenario);
    let change = |run: &StudyRun| run.difference.npv.unwrap().amount;
    let swings: Vec<f64> =
        found.runs.chunks(2).map(|pair| change(&pair[0]).abs() + change(&pair[1]).abs()).collect();
    assert!(swings.is_sorted_by(|a, b| a >= b), "{swings:?}");
    let cheaper = found.runs.iter().find(|run| run.label == "Initial capital −20%").unwrap();
    assert_near(change(cheaper), 80_000.0, 0.01);
}
