//! Runs that a user kept, side by side.

use super::series::Variant;
use super::{Series, StudyResult};
use crate::error::{Problem, Result};
use crate::labels::label;
use crate::scenario::Scenario;
use crate::solver::Solution;
use crate::words::number;
use serde_json::{Value, json};

/// More changes than this would bury the table that they explain.
const MOST_CHANGES: usize = 6;
/// A list of up to this many numbers, such as a range of dips, is shown in full.
const MOST_LISTED: usize = 4;

pub struct Pinned {
    pub label: String,
    pub scenario: Scenario,
    pub solution: Solution,
}

/// Sets each run against the first. The notes say which settings differ.
pub fn side_by_side(pinned: Vec<Pinned>) -> Result<StudyResult> {
    let (mut runs, mut notes) = (Vec::new(), Vec::new());
    for Pinned { label, scenario, solution } in pinned {
        let run = Variant::plain(&label, scenario).into_run(solution, None, runs.first());
        if let Some(base) = runs.first() {
            let changes = changes(&base.scenario, &run.scenario).unwrap_or("the same settings".into());
            notes.push(format!("{label}: {changes}."));
        }
        runs.push(run);
    }
    let base = runs.first().cloned().ok_or_else(|| Problem::new("there are no runs to set side by side"))?;
    Ok(StudyResult::Pinned(Series { runs, complete: true, notes, ..Series::around(base) }))
}

/// The settings that differ, in words, if any does. What heads a report is no setting of a design.
pub fn changes(from: &Scenario, to: &Scenario) -> Option<String> {
    let [from, to] = [from, to].map(|own| json!(Scenario { report: None, ..own.clone() }));
    let mut found = Vec::new();
    list_changes("", &from, &to, &mut found);
    let named =
        |(path, change): &(String, String)| format!("{} {change}", label(path, &to).as_ref().unwrap_or(path));
    let mut changes: Vec<String> = found.iter().take(MOST_CHANGES).map(named).collect();
    if found.len() > MOST_CHANGES {
        changes.push(format!("and {} more", found.len() - MOST_CHANGES));
    }
    (!changes.is_empty()).then(|| changes.join("; "))
}

/// Adds each field that differs, and how.
fn list_changes(path: &str, from: &Value, to: &Value, changes: &mut Vec<(String, String)>) {
    let shown = |value: &Value| match value {
        Value::Number(value) => value.as_f64().map(number),
        Value::Null => Some("none".into()),
        Value::Array(sizes) if (1..=MOST_LISTED).contains(&sizes.len()) => {
            let sizes: Option<Vec<String>> = sizes.iter().map(|size| size.as_f64().map(number)).collect();
            sizes.map(|sizes| format!("[{}]", sizes.join(", ")))
        }
        Value::Array(_) | Value::Object(_) => None,
        other => Some(other.to_string()),
    };
    match (from, to) {
        _ if from == to => {}
        (Value::Object(old), Value::Object(new)) => {
            for key in old.keys().chain(new.keys().filter(|key| !old.contains_key(*key))) {
                let path = if path.is_empty() { key.clone() } else { format!("{path}.{key}") };
                list_changes(&path, &from[key], &to[key], changes);
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() && old[0].is_object() => {
            (0..old.len()).for_each(|i| list_changes(&format!("{path}[{i}]"), &old[i], &new[i], changes));
        }
        (Value::Null, Value::Object(_)) => changes.push((path.into(), "added".into())),
        (Value::Object(_), Value::Null) => changes.push((path.into(), "removed".into())),
        _ => changes.push(match shown(from).zip(shown(to)) {
            Some((from, to)) => (path.into(), format!("from {from} to {to}")),
            None => (path.into(), "changed".into()),
        }),
    }
}
