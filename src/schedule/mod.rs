//! A design in, periods and bound out. `docs/schedule.md` gives the rules and the method.

mod result;
mod settings;

pub use result::{
    Flows, LevelAdvance, MetalFlow, MetalName, Period, Reconciliation, Schedule, ScheduleOptions,
    ScheduleStatus, Spread, StopePeriods, StopeShare, UnitCost,
};
pub use settings::{Assumption, SCALE_EXPONENT, UsedSettings};

use crate::blocks::BlockModel;
use crate::error::{Error, Result};
use crate::layout::Design;
use crate::scenario::Scenario;
use crate::solver::Host;

/// Schedules a design that was made from this model and scenario, whose `schedule` may have changed since.
/// The host hears the objective and the bound as progress, and a stop still gives a valid schedule.
pub async fn schedule(
    _model: &BlockModel,
    _scenario: &Scenario,
    _design: &Design,
    _options: &ScheduleOptions,
    _host: &mut dyn Host,
) -> Result<Schedule> {
    Err(Error::internal("this build has the schedule's types, and not yet its search"))
}
