//! Candidates in, layout and bound out.

mod host;
mod solution;

pub use host::{Host, Pending, Unattended};
pub use solution::{Options, Progress, Solution, Status, Timings};

use crate::blocks::BlockModel;
use crate::error::{Error, Result};
use crate::scenario::Scenario;

/// Finds the best layout, or the best within the options' gap or time, with a bound on the optimum.
pub async fn solve(_: &BlockModel, _: &Scenario, _: &Options, _: &mut dyn Host) -> Result<Solution> {
    Err(Error::internal("the search is not built yet"))
}

/// Does, on a helper, the work that [`Host::lend`] sent it.
pub fn work(_batch: &[u8]) -> Vec<u8> {
    Vec::new()
}
