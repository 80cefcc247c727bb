//! From a scenario file's bytes to JSON.

use super::names::quoted;
use crate::error::{Problem, Result};
use crate::limits::LIMITS;
use crate::words::number;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use std::collections::BTreeSet;
use std::fmt;

/// The encoding that a text's first bytes show, by a byte-order mark or by the zeros of UTF-16.
pub fn marked_encoding(start: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_bom(start).map(|(encoding, _)| encoding).or(match start {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    })
}

/// Text that is not UTF-8 is in the code page that it names for the model, or else in the Western one. So is
/// the model's, and so their names agree.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    if std::str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    let text = String::from_utf8_lossy(bytes);
    let value = text.split_once("\"encoding\"").and_then(|(_, rest)| rest.trim_start().strip_prefix(':'));
    let label = value.and_then(|value| value.trim_start().strip_prefix('"')?.split('"').next());
    let named = label.and_then(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    named.filter(|named| named.is_ascii_compatible() && *named != UTF_8).unwrap_or(WINDOWS_1252)
}

/// Parses a scenario file's JSON, whatever its settings are.
pub fn parse_json(bytes: &[u8]) -> Result<Value> {
    if bytes.len() > LIMITS.scenario_bytes {
        let limit = number(LIMITS.scenario_bytes as f64 / 1e6);
        return Err(Problem::new(format!(
            "the scenario is over the limit of {limit} MB; is it a block model?"
        ))
        .into());
    }
    let (text, _, malformed) =
        marked_encoding(bytes).unwrap_or_else(|| unmarked_encoding(bytes)).decode(bytes);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if malformed {
        let line = text.lines().position(|line| line.contains('\u{fffd}')).unwrap_or(0) as u64 + 1;
        let message = "the scenario has a letter in an unknown encoding; save the file as UTF-8";
        return Err(Problem::on_line(line, message).into());
    }
    if text.trim().is_empty() {
        return Err(Problem::new("the scenario file is empty").into());
    }
    let parsed = serde_json::from_str::<NoRepeats>(&text).and_then(|_| serde_json::from_str(&text));
    parsed.map_err(|error| explain(&error, &text).into())
}

fn explain(error: &serde_json::Error, text: &str) -> Problem {
    let full = error.to_string();
    let cause = full.rsplit_once(" at line ").map_or(&*full, |(cause, _)| cause);
    if error.is_data() {
        return Problem::on_line(error.line() as u64, cause);
    }
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let cause = match line.get(error.column().saturating_sub(1)..).and_then(|rest| rest.chars().next()) {
        _ if error.is_eof() => "it ends before every bracket and quote is closed",
        Some('/' | '#') => "JSON has no comments",
        Some('`') => "remove the code fence around it",
        Some('\'' | '“' | '”') => "JSON takes only straight double quotes",
        Some('\u{a0}') => "it has a no-break space, as text copied from a web page does",
        _ => cause,
    };
    let near =
        (0..=error.column().saturating_sub(30)).rev().find_map(|start| line.get(start..)).unwrap_or(line);
    Problem::on_line(
        error.line() as u64,
        format!("the scenario is not valid JSON: {cause}, near {}", quoted(near)),
    )
}

/// Any JSON in which no object has a key twice. A plain parse would keep the last value without a word.
struct NoRepeats;

impl<'de> Deserialize<'de> for NoRepeats {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

macro_rules! accept {
    ($($method:ident($($kind:ty)?)),*) => {
        $(fn $method<E>(self $(, _: $kind)?) -> std::result::Result<Self, E> { Ok(self) })*
    };
}

impl<'de> Visitor<'de> for NoRepeats {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    accept!(visit_unit(), visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> std::result::Result<Self, A::Error> {
        while items.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> std::result::Result<Self, A::Error> {
        let mut seen = BTreeSet::new();
        while let Some(key) = fields.next_key::<String>()? {
            if let Some(key) = seen.replace(key) {
                return Err(de::Error::custom(format!("{} is set twice; keep one", quoted(&key))));
            }
            fields.next_value::<Self>()?;
        }
        Ok(self)
    }
}
