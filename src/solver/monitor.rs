//! The search's only contact with the clock and the user.

use super::host::Host;
use super::solution::{Options, Status, Timings};

/// How often the host gets to handle its messages.
const YIELD_SECONDS: f64 = 0.05;

/// Steps of inner loops between two looks at the clock: about a millisecond.
const STEPS_BETWEEN_CHECKS: u64 = 200_000;
/// A search that has reached its time limit with nothing to show gets this much longer for a first layout.
const GRACE_SECONDS: f64 = 0.5;

/// The search must end early, for this reason.
pub struct Halt(pub Status);

pub struct Monitor<'a> {
    host: &'a mut dyn Host,
    began: f64,
    time_limit: Option<f64>,
    /// When the search must end. The time limit does not apply before there could be a result.
    deadline: Option<f64>,
    yielded: f64,
    /// Steps of inner loops so far, and when the last check came.
    steps: u64,
    checked_at: u64,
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
            checked_at: 0,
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

    /// Applies the time limit, with some grace, to work that can give a rough result at any moment.
    pub fn begin_first_result(&mut self) {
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
        if self.steps < self.checked_at + STEPS_BETWEEN_CHECKS { Ok(()) } else { self.check().await }
    }

    pub async fn check(&mut self) -> Result<(), Halt> {
        let seconds = self.seconds();
        self.checked_at = self.steps;
        if self.deadline.is_some_and(|deadline| seconds >= deadline) {
            return Err(Halt(Status::TimeLimit));
        }
        if seconds >= self.yielded + YIELD_SECONDS {
            self.yielded = seconds;
            if self.host.should_stop().await {
                return Err(Halt(Status::Stopped));
            }
        }
        Ok(())
    }
}
