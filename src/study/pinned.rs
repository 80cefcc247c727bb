//! Runs that a user kept, side by side.

use super::series::Variant;
use super::{Series, StudyResult};
use crate::error::{Problem, Result};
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
            let mut changes = Vec::new();
            list_changes("", &json!(base.scenario), &json!(run.scenario), &mut changes);
            if changes.len() > MOST_CHANGES {
                let rest = changes.split_off(MOST_CHANGES);
                changes.push(format!("and {} more", rest.len()));
            }
            let changes = if changes.is_empty() { "the same settings".into() } else { changes.join("; ") };
            notes.push(format!("{label}: {changes}."));
        }
        runs.push(run);
    }
    let base = runs.first().cloned().ok_or_else(|| Problem::new("there are no runs to set side by side"))?;
    Ok(StudyResult::Pinned(Series { runs, complete: true, notes, ..Series::around(base) }))
}

fn list_changes(path: &str, from: &Value, to: &Value, changes: &mut Vec<String>) {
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
        (Value::Null, Value::Object(_)) => changes.push(format!("{path} added")),
        (Value::Object(_), Value::Null) => changes.push(format!("{path} removed")),
        _ => changes.push(match shown(from).zip(shown(to)) {
            Some((from, to)) => format!("{path} from {from} to {to}"),
            None => format!("{path} changed"),
        }),
    }
}
