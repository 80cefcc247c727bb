//! The search's only contact with the clock and the user.

use super::host::Host;
use super::solution::{Options, Progress, Stage, Status, Timings};
use super::stall::StallWatch;

/// How often the host gets to handle its messages.
const YIELD_SECONDS: f64 = 0.05;
/// After this long with no news the host hears the last again, so that the user sees the work go on.
const QUIET_SECONDS: f64 = 1.0;
/// Steps of inner loops between two looks at the clock: about a millisecond.
const STEPS_BETWEEN_CHECKS: u64 = 200_000;
/// A search that has reached its time limit with nothing to show gets this much longer for a first layout.
const GRACE_SECONDS: f64 = 0.5;

/// The search must end early, for this reason.
pub struct Halt(pub Status);

/// What the host was last told.
enum Told {
    Nothing,
    Stage(Stage),
    Progress { objective: f64, bound: f64, gap: f64 },
}

pub struct Monitor<'a> {
    host: &'a mut dyn Host,
    began: f64,
    time_limit: Option<f64>,
    /// When the search must end. The time limit does not apply before there could be a result.
    deadline: Option<f64>,
    yielded: f64,
    /// Steps of inner loops so far, and when the next check is due.
    steps: u64,
    check_due: u64,
    told: Told,
    told_at: f64,
    stall: StallWatch,
    pub timings: Timings,
}

impl<'a> Monitor<'a> {
    pub fn new(options: &Options, host: &'a mut dyn Host) -> Self {
        let timings = Timings { reading: options.reading_seconds, ..Timings::default() };
        let time_limit = options.time_limit;
        Self {
            began: host.now(),
            host,
            time_limit,
            deadline: None,
            yielded: f64::NEG_INFINITY,
            steps: 0,
            check_due: STEPS_BETWEEN_CHECKS,
            told: Told::Nothing,
            told_at: 0.0,
            stall: StallWatch::new(),
            timings,
        }
    }

    /// Since the file's bytes.
    pub fn seconds(&self) -> f64 {
        self.timings.reading + self.host.now() - self.began
    }

    pub fn host(&mut self) -> &mut dyn Host {
        self.host
    }

    pub fn report_stage(&mut self, stage: Stage) {
        (self.told, self.told_at) = (Told::Stage(stage), self.seconds());
        self.host.report_stage(stage, self.told_at);
    }

    /// Tells the host of a search's progress, and of whether it has stalled. The next step hears any Stop in answer.
    pub fn report(&mut self, progress: Progress) {
        let Progress { seconds, objective, bound, gap, .. } = progress;
        let stalled_seconds =
            self.stall.observe(seconds - self.timings.reading - self.timings.candidates, gap);
        self.host.report(&Progress { stalled_seconds, ..progress });
        (self.told, self.told_at) = (Told::Progress { objective, bound, gap }, seconds);
        (self.yielded, self.check_due) = (f64::NEG_INFINITY, 0);
    }

    fn repeat_news(&mut self, seconds: f64) {
        match self.told {
            Told::Nothing => {}
            Told::Stage(stage) => self.report_stage(stage),
            Told::Progress { objective, bound, gap } => {
                self.report(Progress { seconds, objective, bound, gap, design: None, stalled_seconds: None });
            }
        }
    }

    /// Applies the time limit, with some grace, to work that can give a rough result at any moment.
    pub fn begin_first_result(&mut self) {
        self.report_stage(Stage::FirstLayout);
        self.deadline = self.time_limit.map(|limit| limit.max(self.seconds()) + GRACE_SECONDS);
    }

    /// Applies the time limit in full, now that there is a layout and a bound to give.
    pub fn have_result(&mut self) {
        self.deadline = self.time_limit;
    }

    /// A measure of the work so far that does not depend on the clock.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Counts steps of an inner loop, and checks whenever enough have been taken.
    pub async fn pace(&mut self, steps: usize) -> Result<(), Halt> {
        self.steps += steps as u64;
        if self.steps < self.check_due { Ok(()) } else { self.check().await }
    }

    pub async fn check(&mut self) -> Result<(), Halt> {
        let seconds = self.seconds();
        if self.deadline.is_some_and(|deadline| seconds >= deadline) {
            return Err(Halt(Status::TimeLimit));
        }
        if seconds >= self.told_at + QUIET_SECONDS {
            self.repeat_news(seconds);
        }
        self.check_due = self.steps + STEPS_BETWEEN_CHECKS;
        if seconds >= self.yielded + YIELD_SECONDS {
            self.yielded = seconds;
            if self.host.should_stop().await {
                return Err(Halt(Status::Stopped));
            }
        }
        Ok(())
    }
}
