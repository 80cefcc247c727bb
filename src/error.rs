//! Why a request was refused, in words that a user can act on.

use crate::labels::label;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::fmt;

pub type Result<T> = std::result::Result<T, Error>;

/// One thing that is wrong, and where.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Problem {
    /// The scenario field at fault, or the one that would settle the matter, such as `zones[0].heights`.
    pub field: Option<String>,
    /// What people call that field, such as `Zone 1: stope heights`. A field that is no setting has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// The line of the file, counted from one.
    pub line: Option<u64>,
    pub message: String,
    /// Given where a program may want to act on it, since the message's words are for people.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<Cause>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Cause {
    /// The field is no setting, and removing it is a remedy.
    UnknownSetting,
}

impl Problem {
    pub fn new(message: impl Into<String>) -> Self {
        Self { field: None, label: None, line: None, message: message.into(), cause: None }
    }

    pub fn in_field(field: impl Into<String>, message: impl Into<String>) -> Self {
        let field = field.into();
        Self { label: label(&field, &Value::Null), field: Some(field), ..Self::new(message) }
    }

    pub fn on_line(line: u64, message: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(message) }
    }

    /// For part of another message, which names a setting by its label alone.
    pub fn in_words(&self) -> String {
        let line = self.line.map_or_else(String::new, |line| format!("line {line}: "));
        let setting = self.label.as_ref().map_or_else(String::new, |label| format!("“{label}”: "));
        format!("{line}{setting}{}", self.message)
    }
}

/// For someone who edits a scenario file, so the field follows its label.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        if let Some(label) = &self.label {
            write!(f, "{label}, at ")?;
        }
        if let Some(field) = &self.field {
            write!(f, "{field}: ")?;
        }
        f.write_str(&self.message)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ErrorKind {
    /// The user's file or settings.
    Input,
    /// Stopped before there was anything to show.
    Stopped,
    /// A fault in Stopewise, caught by one of its own checks.
    Internal,
}

/// Every problem that was found, not only the first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Failure")]
pub struct Error {
    pub kind: ErrorKind,
    pub problems: Vec<Problem>,
}

impl Error {
    pub fn stopped() -> Self {
        Self { kind: ErrorKind::Stopped, problems: vec![Problem::new("stopped before a layout was found")] }
    }

    pub fn internal(message: impl fmt::Display) -> Self {
        let message = format!("Stopewise failed one of its own checks, so it gives no result: {message}");
        Self { kind: ErrorKind::Internal, problems: vec![Problem::new(message)] }
    }

    /// With each zone and access called by its name in `scenario`.
    pub fn named(mut self, scenario: &Value) -> Self {
        for problem in &mut self.problems {
            problem.label = problem.field.as_ref().and_then(|field| label(field, scenario));
        }
        self
    }

    /// Fails if there is any problem.
    pub fn unless_empty(problems: Vec<Problem>) -> Result<()> {
        if problems.is_empty() { Ok(()) } else { Err(Self { kind: ErrorKind::Input, problems }) }
    }
}

/// Nothing if the work was stopped, and otherwise its result.
pub fn unless_stopped<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind == ErrorKind::Stopped => Ok(None),
        other => other.map(Some),
    }
}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        Self { kind: ErrorKind::Input, problems: vec![problem] }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.problems.iter().map(Problem::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}
