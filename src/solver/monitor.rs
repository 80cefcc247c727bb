//! The search's only contact with the clock and the user.

use super::host::Host;
use super::solution::{Options, Status, Timings};

/// How often the host gets to handle its messages.
const YIELD_SECONDS: f64 = 0.05;

/// The search must end early, for this reason.
pub struct Halt(pub Status);

pub struct Monitor<'a> {
    host: &'a mut dyn Host,
    began: f64,
    time_limit: Option<f64>,
    yielded: f64,
    /// Set once there is a layout and a bound to give, before which the time limit does not apply.
    pub has_result: bool,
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
            yielded: f64::NEG_INFINITY,
            has_result: false,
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

    pub async fn check(&mut self) -> Result<(), Halt> {
        let seconds = self.seconds();
        if self.has_result && self.time_limit.is_some_and(|limit| seconds >= limit) {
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
