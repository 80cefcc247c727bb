//! A host whose clock moves only when it is looked at, so that no test depends on the machine's speed.

use std::cell::Cell;
use std::future::ready;
use stopewise::blocks::BlockModel;
use stopewise::candidates::{Candidates, Site};
use stopewise::error::ErrorKind;
use stopewise::scenario::Scenario;
use stopewise::solver::{Host, Options, Pending, Progress, Solution, Stage, Status, solve};

/// Long enough that the search asks about Stop at every check.
pub const TICK: f64 = 0.0625;
/// What the documentation promises a first layout, past the time limit.
const GRACE: f64 = 0.5;

/// The most looks at the clock from one check to the next. Small levels are planned many to a check, and each is timed.
pub fn few_looks(site: &Site) -> usize {
    10 + 2 * pollster::block_on(Candidates::generate(site, async || true)).unwrap().levels.len()
}

/// By default its clock stands still, and it never stops a search.
#[derive(Default)]
pub struct Ticking {
    /// The seconds that pass with each look.
    pub tick: f64,
    pub looks: Cell<usize>,
    /// Stop is pressed at this look, or as soon as there is a report.
    pub stop_at: Option<usize>,
    pub stops_once_reported: bool,
    pub reports: Vec<Progress>,
    pub stages: Vec<(Stage, f64)>,
}

impl Ticking {
    pub fn by(tick: f64) -> Self {
        Self { tick, ..Self::default() }
    }
}

impl Host for Ticking {
    fn now(&self) -> f64 {
        self.tick * self.looks.replace(self.looks.get() + 1) as f64
    }

    fn should_stop(&mut self) -> Pending<bool> {
        let is_due = self.stop_at.is_some_and(|look| self.looks.get() >= look);
        Box::pin(ready(is_due || self.stops_once_reported && !self.reports.is_empty()))
    }

    fn report(&mut self, progress: &Progress) {
        self.reports.push(progress.clone());
    }

    fn report_stage(&mut self, stage: Stage, seconds: f64) {
        self.stages.push((stage, seconds));
    }
}

/// Solves to `gap`, and then ends that search by Stop and by the time limit at looks all through it. Gives the
/// whole search's result and host.
pub fn check_every_ending((model, scenario): &(BlockModel, Scenario), gap: f64) -> (Solution, Ticking) {
    let run = |time_limit: Option<f64>, host: &mut Ticking| {
        pollster::block_on(solve(model, scenario, &Options { gap, time_limit, ..Options::default() }, host))
    };
    let site = Site::new(model, scenario).unwrap();
    let few = few_looks(&site);
    let mut whole = Ticking::by(TICK);
    let best = run(None, &mut whole).unwrap();
    let noise = 1e-9 * best.bound;
    let check = |early: &Solution, status: Status, look: usize| {
        assert_eq!(early.layout.violations(&site), [""; 0], "at look {look}");
        assert!(early.design.objective <= best.bound + noise, "at look {look}");
        assert!(early.bound.is_finite() && early.bound >= best.design.objective - noise, "at look {look}");
        assert!(early.status == status || early.gap <= gap.max(1e-9), "{:?} at look {look}", early.status);
    };

    let first_report = whole.reports[0].seconds;
    let looks = std::iter::successors(Some(0), |look| Some(2 * look + 3));
    let (mut stopped, mut unready) = (0, 0);
    for look in looks.take_while(|&look| look < whole.looks.get()) {
        let (seconds, mut host) = (look as f64 * TICK, Ticking { stop_at: Some(look), ..Ticking::by(TICK) });
        match run(None, &mut host) {
            Ok(early) => {
                check(&early, Status::Stopped, look);
                stopped += usize::from(early.status == Status::Stopped);
            }
            Err(error) => {
                assert!(error.kind == ErrorKind::Stopped && seconds < first_report, "{error} at look {look}");
                unready += 1;
            }
        }
        assert!(host.looks.get() <= look + few, "Stop at look {look} took until {:?}", host.looks);

        let early = run(Some(seconds), &mut Ticking::by(TICK)).unwrap();
        check(&early, Status::TimeLimit, look);
        // Each level and access that is left is still asked for a rough bound.
        let rough = GRACE + TICK * (few + scenario.accesses.len()) as f64;
        let due = seconds.max(early.timings.candidates) + if seconds < first_report { rough } else { 0.0 };
        assert!(early.seconds <= due + TICK * few as f64, "{} s for a limit of {seconds}", early.seconds);
    }
    assert!(unready > 0 && (stopped > 0 || best.seconds < 2.0 * first_report), "{unready} and {stopped}");
    (best, whole)
}
