//! Files as the doors give them.

use crate::blocks::{ReadSeek, Source};
use crate::error::{Error, Problem, Result};
use serde_json::Value;
use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::rc::Rc;

/// Far above any scenario, and far below a block model that was given in its place.
const SCENARIO_BYTES: u64 = 16 << 20;

/// A file that can be read more than once.
pub trait InputFile {
    fn name(&self) -> &str;

    fn open(&self) -> io::Result<Box<dyn ReadSeek>>;

    /// The name without its folders, which are no business of whoever gets a report or a project.
    fn base_name(&self) -> &str {
        base_name(self.name())
    }

    fn source(&self) -> Result<Source> {
        let bytes = self.open().map_err(|error| failed_read(self.name(), error))?;
        Ok(Source { name: self.name().into(), bytes })
    }

    /// The file as a scenario's JSON, which is not yet validated.
    fn scenario(&self) -> Result<Value> {
        let mut bytes = Vec::new();
        let read = self.source()?.bytes.take(SCENARIO_BYTES + 1).read_to_end(&mut bytes);
        if read.map_err(|error| failed_read(self.name(), error))? as u64 > SCENARIO_BYTES {
            return Err(Problem::new(format!("{} is too large to be a scenario", self.name())).into());
        }
        crate::scenario::parse_json(&bytes)
    }
}

pub(super) fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

pub struct InMemory {
    pub name: String,
    pub bytes: Rc<[u8]>,
}

impl InputFile for InMemory {
    fn name(&self) -> &str {
        &self.name
    }

    fn open(&self) -> io::Result<Box<dyn ReadSeek>> {
        Ok(Box::new(Cursor::new(Rc::clone(&self.bytes))))
    }
}

pub fn failed_read(name: &str, error: impl Display) -> Error {
    Problem::new(format!("could not read {name}: {error}")).into()
}

pub fn failed_write(error: impl Display) -> Error {
    Problem::new(format!("could not write the output: {error}")).into()
}
