//! What the search needs from the program around it.
//!
//! The search is `async` so that a Web Worker can hear Stop without shared memory. Natively each future
//! is simply blocked on.

use super::solution::{Progress, Stage};
use std::future::{Future, ready};
use std::pin::Pin;
use std::sync::LazyLock;
use web_time::Instant;

pub type Pending<T> = Pin<Box<dyn Future<Output = T>>>;

pub trait Host {
    /// Seconds since some fixed moment. Every time limit is held against this clock.
    fn now(&self) -> f64 {
        static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);
        EPOCH.elapsed().as_secs_f64()
    }

    /// Lets the host handle its messages, and says whether the user asked to stop. Called about every 50 ms.
    fn should_stop(&mut self) -> Pending<bool> {
        Box::pin(ready(false))
    }

    /// Hears the best layout and bound so far, a few times a second at most, and about once a second at least.
    fn report(&mut self, _progress: &Progress) {}

    /// Hears what is being done while there is no progress to report, and the solve's seconds so far.
    fn report_stage(&mut self, _stage: Stage, _seconds: f64) {}
}

/// A host that never stops the search.
pub struct Unattended;

impl Host for Unattended {}
