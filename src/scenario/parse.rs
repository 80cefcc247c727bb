//! From a scenario file's bytes to a scenario.

use super::{Reading, Scenario};
use crate::error::{Problem, Result};
use serde::Deserialize;
use serde_json::Value;

impl Scenario {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_value(&json(bytes)?)
    }

    pub fn from_value(value: &Value) -> Result<Self> {
        Self::deserialize(value).map_err(|error| Problem::new(error.to_string()).into())
    }
}

impl Reading {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_value(&json(bytes)?)
    }

    pub fn from_value(value: &Value) -> Result<Self> {
        Self::deserialize(value).map_err(|error| Problem::new(error.to_string()).into())
    }
}

/// A scenario file as JSON, not yet validated.
pub fn json(bytes: &[u8]) -> Result<Value> {
    serde_json::from_slice(bytes).map_err(|error| Problem::new(error.to_string()).into())
}
