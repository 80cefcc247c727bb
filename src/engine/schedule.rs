//! Schedules of designs of the loaded model.

use super::{Engine, Prepared};
use crate::error::Result;
use crate::layout::Design;
use crate::schedule::{self, Schedule, ScheduleOptions};
use crate::solver::Host;
use serde_json::Value;

impl Engine {
    /// Schedules a design without solving again. Only the scenario's `schedule` may differ from the one that gave it.
    pub async fn schedule(
        &self,
        scenario: &Value,
        design: &Design,
        options: ScheduleOptions,
        host: &mut dyn Host,
    ) -> Result<Schedule> {
        let Prepared { scenario, model, .. } = self.prepare(scenario)?;
        schedule::schedule(&model, &scenario, design, &options, host).await
    }
}
