//! How a study's solves share their time, on a clock that moves only at each solve's first report.

use serde_json::json;
use std::cell::Cell;
use stopewise::blocks::example_model;
use stopewise::solver::{Host, Options, Solution, Status, Thresholds};
use stopewise::study::{self, StudyProgress, StudyResult, Subject};

const GAP: f64 = 0.0001;
/// With no guess of the prices, the first bound knows no capacity, so the penalty for passing one sets the first gap: under 1%, or far over.
const SLIGHT: f64 = 0.01;
const HEAVY: f64 = 1.0;

struct Clock<'a>(&'a Cell<f64>);

impl Host for Clock<'_> {
    fn now(&self) -> f64 {
        self.0.get()
    }
}

/// A sweep of two solves, in each of which `seconds` pass at the first report. Gives the solves, and whether any stalled.
fn sweep(penalty: f64, seconds: f64, time_limit: Option<f64>) -> (Vec<Solution>, bool) {
    let (model, mut scenario) = example_model("tiny", 1).unwrap();
    (scenario.capacities.processing, scenario.penalties.processing) = (Some(1000.0), penalty);
    scenario.accesses.truncate(1);
    let price = scenario.economics.price;
    let request = json!({ "kind": "sweep", "setting": "economics.price", "values": [1.1 * price] });
    let (now, mut step, mut has_stalled) = (Cell::new(0.0), None, false);
    let mut listen = |progress: &StudyProgress| {
        has_stalled |= progress.stalled_seconds.is_some();
        if progress.gap.is_some() && step.replace(progress.done) != Some(progress.done) {
            now.set(now.get() + seconds);
        }
    };
    let result = pollster::block_on(study::run(
        &serde_json::from_value(request).unwrap(),
        Subject { model: &model, estimate: None, scenario: &scenario },
        &Options {
            gap: GAP,
            time_limit,
            thresholds: Thresholds { scouting: 0, ..Thresholds::default() },
            ..Options::default()
        },
        &mut Clock(&now),
        &mut listen,
    ));
    let Ok(StudyResult::Sweep(series)) = result else { panic!("{result:?}") };
    assert!(series.complete && series.runs.len() == 1);
    (vec![series.base.solution.clone(), series.runs[0].solution.clone()], has_stalled)
}

#[test]
fn a_solve_that_has_used_its_share_ends_only_once_it_is_within_one_percent() {
    // Two solves share 12 s.
    let (solves, has_stalled) = sweep(SLIGHT, 6.1, None);
    assert!(solves.iter().all(|solve| solve.status == Status::TimeLimit && solve.gap <= 0.01) && has_stalled);
    assert!(sweep(HEAVY, 6.1, None).0.iter().all(|solve| solve.gap <= 0.01));
}

#[test]
fn a_solve_within_its_share_or_the_users_limit_goes_on_to_its_gap() {
    for (seconds, time_limit, stalls) in [(1.0, None, false), (5.9, None, true), (61.0, Some(100.0), true)] {
        let (solves, has_stalled) = sweep(SLIGHT, seconds, time_limit);
        assert!(solves.iter().all(|solve| solve.gap <= GAP) && has_stalled == stalls, "{seconds} s");
    }
}

#[test]
fn any_solve_ends_after_a_minute_or_at_the_users_limit() {
    for (solves, _) in [sweep(HEAVY, 61.0, None), sweep(HEAVY, 3.0, Some(2.0))] {
        assert!(solves.iter().all(|solve| solve.status == Status::TimeLimit && solve.gap > 0.01));
    }
}
