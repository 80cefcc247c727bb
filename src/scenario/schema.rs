//! Checks JSON against the scenario's schema, so that a setting's type and range are defined once.

use super::Scenario;
use super::names::{clean, did_you_mean, listed, quoted};
use crate::error::{Cause, Problem};
use crate::words::number;
use serde_json::{Map, Value};
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;

/// No setting is larger, so that products of a few of them stay finite.
const LARGEST: f64 = 1e15;

/// More problems than this in one list would hide each other.
pub const MOST_PROBLEMS: usize = 200;

static SCHEMA: LazyLock<Value> = LazyLock::new(|| schemars::schema_for!(Scenario).to_value());

/// Adds each problem of `scenario` to `problems`, and respells what has only one meaning, such as `2.0`
/// for a count, `"Y"` for `"y"` or a number for a name.
pub fn conform(scenario: &mut Value, problems: &mut Vec<Problem>) {
    Walk { problems }.value(scenario, &SCHEMA, "");
}

struct Walk<'a> {
    problems: &'a mut Vec<Problem>,
}

impl Walk<'_> {
    fn report(&mut self, path: &str, message: String) {
        self.problems.push(Problem::in_field(path, message));
    }

    fn value(&mut self, value: &mut Value, schema: &'static Value, path: &str) {
        let (schema, nullable) = resolve(schema);
        if value.is_null() && nullable {
            return;
        }
        if let Some([names, numbers]) = schema["anyOf"].as_array().map(Vec::as_slice) {
            return self.name_or_number(value, [names, numbers].map(|option| resolve(option).0), path);
        }
        if let Some(choices) = schema["enum"].as_array() {
            return self.choice(value, choices, "", path);
        }
        let kind = schema["type"].as_str().or(schema["type"][0].as_str()).unwrap_or_default();
        match (kind, &mut *value) {
            ("object", Value::Object(fields)) => self.object(fields, schema, path),
            ("array", Value::Array(items)) => self.list(items, schema, path),
            ("number" | "integer", Value::Number(_)) => self.number(value, schema, kind == "integer", path),
            ("string", Value::String(text)) => {
                *text = text.nfc().collect();
                let count = text.chars().count() as u64;
                if let Some(most) = schema["maxLength"].as_u64().filter(|&most| count > most) {
                    self.report(path, format!("has {count} characters, over the limit of {most}"));
                }
            }
            ("string", Value::Number(name)) => *value = name.as_f64().unwrap_or_default().to_string().into(),
            ("boolean", Value::Bool(_)) => {}
            ("number" | "integer", Value::String(text)) if text.trim().parse::<f64>().is_ok() => {
                self.report(
                    path,
                    format!("must be a number, not the text {}; remove the quotes", quoted(text)),
                );
            }
            _ => {
                let wanted = match kind {
                    "object" => "a group of settings in { }",
                    "array" => "a list in [ ]",
                    "string" => "a name in quotes",
                    "boolean" => "true or false",
                    _ => "a number",
                };
                self.report(path, format!("must be {wanted}, not {}", shown(value)));
            }
        }
    }

    fn name_or_number(&mut self, value: &mut Value, [names, numbers]: [&'static Value; 2], path: &str) {
        let is_number = value.is_number() || value.as_str().is_some_and(|text| text.parse::<f64>().is_ok());
        match names["enum"].as_array() {
            Some(choices) if !is_number => self.choice(value, choices, "; a number will also do", path),
            _ => self.value(value, numbers, path),
        }
    }

    fn choice(&mut self, value: &mut Value, choices: &[Value], or_else: &str, path: &str) {
        let typed = value.as_str().map(|text| clean(text).to_lowercase());
        match choices.iter().find(|choice| choice.as_str() == typed.as_deref()) {
            Some(choice) => *value = choice.clone(),
            None => {
                let choices = listed(choices.iter().filter_map(Value::as_str));
                self.report(path, format!("must be one of {choices}, not {}{or_else}", shown(value)));
            }
        }
    }

    fn object(&mut self, fields: &mut Map<String, Value>, schema: &'static Value, path: &str) {
        let Some(known) = schema["properties"].as_object() else { return };
        let at = |key: &str| if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") };
        let absent: Vec<&str> =
            known.keys().map(String::as_str).filter(|&key| !fields.contains_key(key)).collect();
        for (key, value) in fields.iter_mut() {
            match known.get(key) {
                Some(schema) => self.value(value, schema, &at(key)),
                None if self.problems.len() > MOST_PROBLEMS => break,
                None => {
                    let hint = home_of(key, &SCHEMA, "").map(|home| format!("; did you mean {home}?"));
                    let hint = did_you_mean(key, absent.iter().copied()).or(hint).unwrap_or_default();
                    let problem = Problem::in_field(at(key), format!("is not a setting{hint}"));
                    self.problems.push(Problem { cause: Some(Cause::UnknownSetting), ..problem });
                }
            }
        }
        let required = schema["required"].as_array().into_iter().flatten().filter_map(Value::as_str);
        for key in required.filter(|key| absent.contains(key)) {
            self.report(&at(key), "is missing".into());
        }
    }

    fn list(&mut self, items: &mut [Value], schema: &'static Value, path: &str) {
        let count = items.len() as u64;
        match (schema["minItems"].as_u64().unwrap_or(0), schema["maxItems"].as_u64().unwrap_or(u64::MAX)) {
            (least, most) if least == most && count != most => {
                self.report(path, format!("must have {most} values, not {count}"));
            }
            (least, _) if count < least => self.report(path, format!("must list at least {least}")),
            (_, most) if count > most => {
                self.report(path, format!("lists {count}, over the limit of {most}"))
            }
            _ => {}
        }
        for (index, item) in items.iter_mut().enumerate() {
            self.value(item, &schema["items"], &format!("{path}[{index}]"));
        }
    }

    fn number(&mut self, value: &mut Value, schema: &Value, whole: bool, path: &str) {
        let given = value.as_f64().unwrap_or_default();
        let least = schema["minimum"].as_f64();
        let most = schema["maximum"].as_f64().or(whole.then_some(u32::MAX.into()));
        let rule = match (least, most) {
            (Some(least), Some(most)) if given < least || given > most => {
                let share = most <= 1.0 && !whole && given > 1.0 && given <= 100.0;
                let hint = if share { " (a share, not a percentage)" } else { "" };
                format!("must be from {} to {}{hint}", number(least), number(most))
            }
            (Some(least), None) if given < least => format!("must be at least {}", number(least)),
            // The marks of missing values are only compared, and -1e30 is a usual one.
            _ if given.abs() > LARGEST && !path.starts_with("input.missing_values") => {
                format!("must be no larger than {LARGEST:e}")
            }
            _ if whole && given.fract() != 0.0 => "must be a whole number".into(),
            _ if whole => return *value = (given as u64).into(),
            _ => return,
        };
        self.report(path, format!("{rule}, not {value}"));
    }
}

/// The schema that a field refers to, and whether the field may be null.
fn resolve(schema: &'static Value) -> (&'static Value, bool) {
    if schema["anyOf"][1]["type"] == "null" {
        return (resolve(&schema["anyOf"][0]).0, true);
    }
    match schema["$ref"].as_str().and_then(|path| SCHEMA.pointer(&path[1..])) {
        Some(target) => resolve(target),
        None => (schema, schema["type"].is_array()),
    }
}

/// The path of a setting of this name elsewhere in the scenario.
fn home_of(key: &str, schema: &'static Value, path: &str) -> Option<String> {
    let schema = resolve(schema).0;
    if let Some(items) = schema.get("items") {
        return home_of(key, items, &format!("{}[].", path.trim_end_matches('.')));
    }
    let fields = schema["properties"].as_object()?;
    if fields.contains_key(key) {
        return Some(format!("{path}{key}"));
    }
    fields.iter().find_map(|(name, field)| home_of(key, field, &format!("{path}{name}.")))
}

fn shown(value: &Value) -> String {
    match value {
        Value::String(text) => quoted(text),
        Value::Array(_) => "a list".into(),
        Value::Object(_) => "a group of settings".into(),
        _ => value.to_string(),
    }
}
