//! Stopping, progress and helpers.

use std::future::ready;
use stopewise::blocks::{BlockModel, example_model};
use stopewise::candidates::Site;
use stopewise::scenario::Scenario;
use stopewise::solver::{Host, Options, Pending, Progress, Solution, Status, Thresholds, solve, work};

#[derive(Default)]
struct Probe {
    helpers: usize,
    /// Every second batch is lost or garbled.
    unreliable: bool,
    batches: usize,
    stop_once_reported: bool,
    reports: Vec<Progress>,
}

impl Host for Probe {
    fn should_stop(&mut self) -> Pending<bool> {
        Box::pin(ready(self.stop_once_reported && !self.reports.is_empty()))
    }

    fn report(&mut self, progress: &Progress) {
        self.reports.push(progress.clone());
        if self.stop_once_reported {
            // Long enough that the search asks about Stop at its very next step.
            std::thread::sleep(std::time::Duration::from_millis(100));
        }
    }

    fn helpers(&mut self) -> usize {
        self.helpers
    }

    fn lend(&mut self, _: usize, batch: Vec<u8>) -> Pending<Option<Vec<u8>>> {
        self.batches += 1;
        Box::pin(ready(match (self.unreliable, self.batches % 4) {
            (true, 1) => None,
            (true, 3) => Some(work(&batch[..batch.len() / 2])),
            _ => Some(work(&batch)),
        }))
    }
}

fn run((model, scenario): &(BlockModel, Scenario), options: Options, host: &mut Probe) -> Solution {
    pollster::block_on(solve(model, scenario, &options, host)).unwrap()
}

fn exact() -> Options {
    Options { gap: 0.0, ..Options::default() }
}

#[test]
fn a_search_that_ends_early_keeps_a_valid_layout_and_bound_and_says_how_it_ended() {
    let case = example_model("lode-small", 1).unwrap();
    let mut listener = Probe::default();
    let optimum = run(&case, exact(), &mut listener);
    assert_eq!(optimum.status, Status::Optimal);
    let best = optimum.design.objective;
    assert!(listener.reports.iter().any(|report| report.design.is_some()));
    assert!(listener.reports.iter().all(|report| report.objective < best + 0.1 && report.bound > best - 0.1));

    let stopped = run(&case, exact(), &mut Probe { stop_once_reported: true, ..Probe::default() });
    let timed_out = run(&case, Options { time_limit: Some(0.0), ..exact() }, &mut Probe::default());
    assert_eq!((stopped.status, timed_out.status), (Status::Stopped, Status::TimeLimit));
    let site = Site::new(&case.0, &case.1).unwrap();
    for early in [stopped, timed_out] {
        assert!(early.design.objective > 0.0 && early.design.objective < best + 0.1 && early.bound > best);
        assert_eq!(early.layout.violations(&site), [""; 0]);
    }
}

#[test]
fn any_number_of_helpers_gives_the_same_layout_even_if_they_fail() {
    let case = example_model("lode-small", 2).unwrap();
    // Wide levels carry cell prices from one job to the next, which must survive the trip to a helper.
    let thresholds =
        Thresholds { sweep_states: 2, seconds_alone: 0.0, seconds_shared: 0.0, ..Thresholds::default() };
    let options = Options { gap: 0.0005, thresholds, ..Options::default() };
    let alone = run(&case, options.clone(), &mut Probe::default());
    for (helpers, unreliable) in [(1, false), (5, false), (2, true)] {
        let mut host = Probe { helpers, unreliable, ..Probe::default() };
        let shared = run(&case, options.clone(), &mut host);
        assert!(host.batches > 4);
        assert_eq!((&shared.design, shared.bound), (&alone.design, alone.bound));
    }
}
