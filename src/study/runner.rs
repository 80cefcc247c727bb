//! Takes a study through its steps: progress, time limits and Stop.

use crate::blocks::BlockModel;
use crate::error::{Result, unless_stopped};
use crate::layout::Design;
use crate::scenario::Scenario;
use crate::schedule::{self, Schedule, ScheduleOptions, ScheduleStatus};
use crate::solver::{self, Host, Options, Pending, Progress, Solution, Stage, Status};
use schemars::JsonSchema;
use serde::Serialize;
use std::future::ready;

/// Without a time limit from the user, a study's solves share this many seconds. One that has used its
/// share ends as soon as it is proven within [`GOOD_ENOUGH`], and in any case after [`MOST_SECONDS`].
const SHARED_SECONDS: f64 = 12.0;
const GOOD_ENOUGH: f64 = 0.01;
const MOST_SECONDS: f64 = 60.0;
/// A schedule that is still short of its gap by then gains little more, and a hill has 25 of them.
const MOST_SCHEDULE_SECONDS: f64 = 10.0;
/// How often work other than a solve lets the host handle its messages.
const PAUSE_SECONDS: f64 = 0.05;

#[derive(Clone, Debug, Default, PartialEq, Serialize, JsonSchema)]
pub struct StudyProgress {
    /// Steps finished.
    pub done: usize,
    pub steps: usize,
    /// The step in hand.
    pub label: String,
    /// Its proven gap so far, if it is a solve that has one.
    pub gap: Option<f64>,
    /// For how long that gap has hardly fallen, once that is long enough to call it stalled.
    pub stalled_seconds: Option<f64>,
    /// Since the study began.
    pub seconds: f64,
}

pub struct Runner<'a> {
    options: &'a Options,
    host: &'a mut dyn Host,
    on_progress: &'a mut dyn FnMut(&StudyProgress),
    progress: StudyProgress,
    /// How many of the steps are solves.
    solves: usize,
    /// On the host's clock.
    began: f64,
    step_began: f64,
    paused: f64,
    /// Whether the solve in hand was ended because it had used its share of the time.
    out_of_time: bool,
}

impl<'a> Runner<'a> {
    pub fn new(
        options: &'a Options,
        host: &'a mut dyn Host,
        on_progress: &'a mut dyn FnMut(&StudyProgress),
    ) -> Self {
        let (now, progress) = (host.now(), StudyProgress::default());
        Self {
            options,
            host,
            on_progress,
            progress,
            solves: 0,
            began: now,
            step_began: now,
            paused: now,
            out_of_time: false,
        }
    }

    pub fn expect_steps(&mut self, steps: usize) {
        self.expect_solves(steps, steps);
    }

    /// Only the `solves` among the `steps` share the time.
    pub fn expect_solves(&mut self, solves: usize, steps: usize) {
        (self.solves, self.progress.steps) = (solves, steps);
    }

    pub fn seconds(&self) -> f64 {
        self.options.reading_seconds + self.now() - self.began
    }

    /// Announces the next step. False if the user has asked to stop.
    pub async fn begin(&mut self, label: &str) -> bool {
        self.progress.done += usize::from(!self.progress.label.is_empty());
        self.progress.label = label.into();
        self.step_began = self.now();
        self.out_of_time = false;
        self.announce(None);
        !self.host.should_stop().await
    }

    /// For work other than a solve to call often. False if the user has asked to stop.
    pub async fn carry_on(&mut self) -> bool {
        if self.now() - self.paused < PAUSE_SECONDS {
            return true;
        }
        self.paused = self.now();
        !self.host.should_stop().await
    }

    /// Solves as the next step. Nothing if the user stopped it: half a search would pass for a result.
    pub async fn solve(
        &mut self,
        label: &str,
        model: &BlockModel,
        scenario: &Scenario,
    ) -> Result<Option<Solution>> {
        if !self.begin(label).await {
            return Ok(None);
        }
        let time_limit = self.options.time_limit.or(Some(MOST_SECONDS));
        let options = Options { time_limit, reading_seconds: 0.0, ..self.options.clone() };
        let solved = unless_stopped(solver::solve(model, scenario, &options, self).await)?;
        Ok(solved.and_then(|solution| match solution.status {
            Status::Stopped => self.out_of_time.then_some(Solution { status: Status::TimeLimit, ..solution }),
            _ => Some(solution),
        }))
    }

    /// Schedules within the step in hand, to a schedule's usual gap. Nothing if the user stopped it.
    pub async fn schedule(
        &mut self,
        model: &BlockModel,
        scenario: &Scenario,
        design: &Design,
    ) -> Result<Option<Schedule>> {
        (self.step_began, self.out_of_time) = (self.now(), false);
        self.announce(None);
        let time_limit = self.options.time_limit.or(Some(MOST_SCHEDULE_SECONDS));
        let options = ScheduleOptions { time_limit, ..ScheduleOptions::default() };
        let found = unless_stopped(schedule::schedule(model, scenario, design, &options, self).await)?;
        Ok(found.and_then(|found| match found.status {
            ScheduleStatus::Stopped => {
                self.out_of_time.then_some(Schedule { status: ScheduleStatus::TimeLimit, ..found })
            }
            _ => Some(found),
        }))
    }

    fn announce(&mut self, search: Option<&Progress>) {
        self.progress.gap = search.map(|search| search.gap).filter(|gap| gap.is_finite());
        self.progress.stalled_seconds = search.and_then(|search| search.stalled_seconds);
        self.progress.seconds = self.seconds();
        (self.on_progress)(&self.progress);
    }
}

/// A solve's host is the study's, but for its reports and its share of the time.
impl Host for Runner<'_> {
    fn now(&self) -> f64 {
        self.host.now()
    }

    fn should_stop(&mut self) -> Pending<bool> {
        self.out_of_time |= self.options.time_limit.is_none()
            && (self.now() - self.step_began) * self.solves as f64 > SHARED_SECONDS
            && self.progress.gap.is_some_and(|gap| gap <= GOOD_ENOUGH);
        if self.out_of_time { Box::pin(ready(true)) } else { self.host.should_stop() }
    }

    fn report(&mut self, progress: &Progress) {
        self.announce(Some(progress));
    }

    fn report_stage(&mut self, _: Stage, _: f64) {
        self.announce(None);
    }
}
