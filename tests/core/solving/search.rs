//! Stopping and progress.

use std::future::ready;
use stopewise::blocks::{BlockModel, example_model};
use stopewise::candidates::Site;
use stopewise::scenario::Scenario;
use stopewise::solver::{Host, Options, Pending, Progress, Solution, Status, solve};

#[derive(Default)]
struct Probe {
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
