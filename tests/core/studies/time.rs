//! How a study's solves share their time, on a clock that moves only when a solve reports.

use serde_json::json;
use std::cell::Cell;
use std::future::ready;
use stopewise::blocks::example_model;
use stopewise::solver::{Host, Options, Pending, Solution, Status};
use stopewise::study::{self, StudyProgress, StudyResult, Subject};

const GAP: f64 = 0.0001;

/// The seconds that are `owed` pass when the search next lets the host speak.
struct Owing<'a> {
    now: f64,
    owed: &'a Cell<f64>,
}

impl Host for Owing<'_> {
    fn now(&self) -> f64 {
        self.now
    }

    fn should_stop(&mut self) -> Pending<bool> {
        self.now += self.owed.take();
        Box::pin(ready(false))
    }
}

/// A sweep of two solves, each of which takes `first` seconds after its first report, and a fifth of a second after
/// each later one. Gives the solves, and their reports.
fn sweep(first: f64, time_limit: Option<f64>) -> (Vec<Solution>, Vec<StudyProgress>) {
    let (model, scenario) = example_model("lode-small", 1).unwrap();
    let price = scenario.economics.price;
    let request = json!({ "kind": "sweep", "setting": "economics.price", "values": [price, 1.1 * price] });
    let (owed, mut heard) = (Cell::new(0.0), Vec::<StudyProgress>::new());
    let mut listen = |progress: &StudyProgress| {
        if progress.gap.is_some() {
            owed.set(if heard.last().is_some_and(|last| last.done == progress.done) { 0.2 } else { first });
            heard.push(progress.clone());
        }
    };
    let result = pollster::block_on(study::run(
        &serde_json::from_value(request).unwrap(),
        Subject { model: &model, estimate: None, scenario: &scenario },
        &Options { gap: GAP, time_limit, ..Options::default() },
        &mut Owing { now: 0.0, owed: &owed },
        &mut listen,
    ));
    let Ok(StudyResult::Sweep(series)) = result else { panic!("{result:?}") };
    assert!(series.complete && series.runs.len() == 2);
    (series.runs.into_iter().map(|run| run.solution).collect(), heard)
}

#[test]
fn a_solve_that_has_used_its_share_ends_as_soon_as_it_is_within_one_percent() {
    // Two solves share 12 s.
    let (solves, heard) = sweep(6.1, None);
    assert!(solves.iter().all(|solve| solve.gap <= 0.01 && solve.status != Status::Stopped));
    assert!(solves.iter().any(|solve| solve.status == Status::TimeLimit));
    let went_on = |pair: &[StudyProgress]| pair[0].done == pair[1].done && pair[0].gap <= Some(0.01);
    assert!(!heard.windows(2).any(went_on));
    assert!(heard.iter().any(|progress| progress.stalled_seconds > Some(6.0)));
}

#[test]
fn a_solve_within_its_share_or_the_users_limit_goes_on_to_its_gap() {
    for (solves, heard) in [sweep(0.0, None), sweep(61.0, Some(1e6))] {
        assert!(solves.iter().all(|solve| solve.gap <= GAP) && !heard.is_empty());
    }
}

#[test]
fn any_solve_ends_after_a_minute_or_at_the_users_limit() {
    for (solves, _) in [sweep(61.0, None), sweep(3.0, Some(2.0))] {
        assert!(solves.iter().all(|solve| solve.status == Status::TimeLimit && solve.gap > 0.01));
    }
}
