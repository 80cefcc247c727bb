//! From a scenario file's bytes to a scenario.

use super::Scenario;
use crate::error::{Problem, Result};

impl Scenario {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        serde_json::from_slice(bytes).map_err(|error| Problem::new(error.to_string()).into())
    }
}
