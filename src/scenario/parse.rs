//! From JSON to settings that are known to be valid.

use super::names::clean;
use super::{
    GradeUnit, PriceUnit, Reading, Scenario, SiteSettings, VERSION, parse_json, rules, schema, site_rules,
};
use crate::error::{Cause, Error, Problem, Result};
use serde::Deserialize;
use serde_json::{Value, json};

impl Scenario {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_value(&parse_json(bytes)?)
    }

    /// Fails with every problem, each by its field's name.
    pub fn from_value(value: &Value) -> Result<Self> {
        let mut scenario = Self::deserialize(&checked(value, |_| true)?).map_err(Error::internal)?;
        scenario.zones.iter_mut().for_each(|zone| zone.name = clean(&zone.name));
        Ok(scenario)
    }
}

impl Reading {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_value(&parse_json(bytes)?)
    }

    /// Takes the reading settings of a scenario whose other settings may be missing or wrong.
    pub fn from_value(value: &Value) -> Result<Self> {
        let matters = |problem: &Problem| {
            let field = problem.field.as_deref().unwrap_or_default();
            let group = field.split(['.', '[']).next().unwrap_or_default();
            let misspelt = group == field && problem.cause == Some(Cause::UnknownSetting);
            misspelt || ["columns", "grade_unit", "density", "input"].contains(&group)
        };
        Self::deserialize(&checked(value, matters)?).map_err(Error::internal)
    }
}

impl SiteSettings {
    /// Takes the site, if there is one, of a scenario whose other settings may be missing or wrong.
    pub fn of_draft(value: &Value) -> Result<Option<Self>> {
        let matters = |problem: &Problem| {
            problem.field.as_deref().is_some_and(|field| field.split(['.', '[']).next() == Some("site"))
        };
        Option::deserialize(&checked(value, matters)?["site"]).map_err(Error::internal)
    }
}

fn checked(value: &Value, matters: impl Fn(&Problem) -> bool) -> Result<Value> {
    if !value.is_object() {
        return Err(Problem::new("a scenario is a JSON object: its settings stand between { and }").into());
    }
    // A newer format's other fields would only draw misleading complaints.
    if value["version"].as_f64().is_some_and(|version| version >= f64::from(VERSION + 1)) {
        let message = format!(
            "this scenario is version {}, and this Stopewise reads up to version {VERSION}; use a newer \
             release",
            value["version"]
        );
        return Err(Problem::in_field("version", message).into());
    }
    let (mut value, mut found) = (value.clone(), Vec::new());
    price_money(&mut value);
    schema::conform(&mut value, &mut found);
    rules::check(&value, &mut found);
    site_rules::check(&value["site"], &mut found);
    let mut problems: Vec<Problem> = Vec::new();
    for problem in found.into_iter().filter(matters) {
        if problems.len() < schema::MOST_PROBLEMS
            && problems.iter().all(|earlier| earlier.field != problem.field)
        {
            problems.push(problem);
        }
    }
    Error::unless_empty(problems).map_err(|error| error.named(&value)).map(|()| value)
}

/// A value per tonne needs no price or recovery: it is paid as it stands.
fn price_money(scenario: &mut Value) {
    let is_money = scenario["grade_unit"] == GradeUnit::Money.symbol();
    if let Some(economics) = scenario.get_mut("economics").and_then(Value::as_object_mut).filter(|_| is_money)
    {
        for (key, value) in
            [("price", json!(1)), ("price_unit", json!(PriceUnit::Money)), ("recovery", json!(1))]
        {
            economics.entry(key).or_insert(value);
        }
    }
}
