//! What the planner's choices cost, by a second search without them.

use crate::blocks::BlockModel;
use crate::error::{Result, unless_stopped};
use crate::scenario::{Choices, Scenario};
use crate::solver::{self, ChoicesCost, Host, Options, Pending, Progress, Solution, Stage, Status};
use std::future::ready;

/// The second search is not the one that the user asked for, so it gets this many times the first's seconds, or the
/// least. If that ends it early, the cost's range is wider.
const PATIENCE: f64 = 5.0;
const LEAST_SECONDS: f64 = 20.0;

/// Adds the cost to a solution of `scenario`, unless it has no choices or its search was cut short.
pub async fn price_choices(
    model: &BlockModel,
    scenario: &Scenario,
    solution: &mut Solution,
    options: &Options,
    host: &mut dyn Host,
) -> Result<()> {
    if scenario.choices.is_empty() || matches!(solution.status, Status::Stopped | Status::TimeLimit) {
        return Ok(());
    }
    let left = options.time_limit.map_or(f64::INFINITY, |limit| (limit - solution.seconds).max(0.0));
    let time_limit = Some(left.min(LEAST_SECONDS.max(PATIENCE * solution.seconds)));
    let options = Options { time_limit, reading_seconds: 0.0, ..options.clone() };
    let scenario = Scenario { choices: Choices::default(), ..scenario.clone() };
    let mut host = Aside { deadline: host.now() + left, seconds_before: solution.seconds, host };
    if let Some(free) = unless_stopped(solver::solve(model, &scenario, &options, &mut host).await)? {
        let (objective, free_objective) = (solution.design.objective, free.design.objective);
        solution.seconds += free.seconds;
        solution.choices = Some(ChoicesCost {
            cost: (free_objective - objective).max(0.0),
            least_cost: (free_objective - solution.bound).max(0.0),
            most_cost: (free.bound - objective).max(0.0),
            free_objective,
            free_profit: free.design.risk.profit.mean,
        });
    }
    Ok(())
}

/// The second search's host. The user hears only that it goes on, since its layouts break the choices.
struct Aside<'a> {
    host: &'a mut dyn Host,
    seconds_before: f64,
    /// The end of the user's time limit, at which there is a result already, so that even the candidates are given up.
    deadline: f64,
}

impl Host for Aside<'_> {
    fn now(&self) -> f64 {
        self.host.now()
    }

    fn should_stop(&mut self) -> Pending<bool> {
        if self.now() >= self.deadline { Box::pin(ready(true)) } else { self.host.should_stop() }
    }

    fn report(&mut self, progress: &Progress) {
        self.report_stage(Stage::Choices, progress.seconds);
    }

    fn report_stage(&mut self, _: Stage, seconds: f64) {
        self.host.report_stage(Stage::Choices, self.seconds_before + seconds);
    }
}
