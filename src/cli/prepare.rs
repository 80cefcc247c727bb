//! The subcommands that come before a solve: `inspect`, `suggest` and `example`.

use super::Console;
use super::arguments::ModelFiles;
use crate::blocks::{self, EXAMPLES};
use crate::engine::failed_write;
use crate::error::{Problem, Result};
use crate::export::{self, TextTable, model_table};
use crate::labels::{label, mention, with_fields};
use crate::scenario::names::quoted;
use crate::study::COST_PRESETS;
use serde_json::json;
use std::path::Path;

pub fn inspect(model: &ModelFiles, json: bool, console: Console) -> Result<()> {
    let (engine, scenario) = console.open(&model.files, model.scenario.as_deref())?;
    let inspection = &engine.inspect(&scenario)?.inspection;
    if json {
        console.print_json(inspection)?;
    } else {
        let assumed: String =
            inspection.assumptions.iter().map(|line| format!("  {}\n", with_fields(line))).collect();
        let heading = if assumed.is_empty() { "" } else { "\nAssumed:\n" };
        let unused: Vec<String> = inspection.unused_columns.iter().map(|name| quoted(name)).collect();
        let unused = if unused.is_empty() {
            String::new()
        } else {
            format!("\nColumns not used: {}\n", unused.join(", "))
        };
        console.print(&format!("{}{unused}{heading}{assumed}", model_table(inspection)))?;
    }
    console.warn(&inspection.warnings);
    Ok(())
}

pub fn suggest(model: &ModelFiles, costs: &str, console: Console) -> Result<()> {
    let (engine, scenario) = console.open(&model.files, model.scenario.as_deref())?;
    let costs = COST_PRESETS.iter().find(|preset| preset.name == costs).unwrap_or(&COST_PRESETS[0]);
    let mut suggestion = engine.suggest_at(&scenario, costs)?;
    if let Some(site) = engine.site_with_meshes(&scenario)? {
        suggestion.scenario["site"] = json!(site);
        suggestion
            .notes
            .push("No crown pillar or standoff is assumed. Set “Crown pillar”, and each “Standoff”.".into());
    }
    let inspection = &engine.inspect(&scenario)?.inspection;
    console.print_json(&suggestion.scenario)?;
    console.warn(&inspection.warnings);
    if !inspection.questions.is_empty() {
        let fields: Vec<String> = inspection
            .questions
            .iter()
            .filter_map(|question| question.field.as_deref())
            .map(mention)
            .collect();
        console.note(&format!(
            "These are only the reading settings. Set {} in them, and give them to suggest with --scenario to fit \
             the rest.",
            fields.join(" and ")
        ));
        return Ok(());
    }
    let open: Vec<String> = suggestion
        .questions
        .iter()
        .map(|question| format!("To settle before solving: {question}."))
        .collect();
    console.warn(&open);
    suggestion.notes.iter().for_each(|note| console.note(note));
    let presets = COST_PRESETS.map(|preset| preset.name).join(" or ");
    console.note(&format!("The costs are assumed, for {} mining. --costs takes {presets}.", costs.name));
    let named =
        |field: &String| format!("\n  {} ({field})", label(field, &suggestion.scenario).unwrap_or_default());
    let assumed: String = suggestion.assumed.iter().map(named).collect();
    console.note(&format!("These values are assumed, so check each:{assumed}"));
    Ok(())
}

pub fn list_examples(console: Console) -> Result<()> {
    let facts = EXAMPLES.map(|example| (example.name, format!("{}. {}", example.title, example.description)));
    console.print(&TextTable::of_facts(facts).to_string())
}

pub fn write_example(name: &str, seed: u32, folder: &Path, force: bool, console: Console) -> Result<()> {
    let paths = ["model.csv", "scenario.json"].map(|file| folder.join(file));
    if let Some(path) = paths.iter().find(|path| !force && console.0.locate(path).is_some()) {
        return Err(Problem::new(format!("{} is already there; --force replaces it", path.display())).into());
    }
    let (example, [model, scenario]) = (blocks::example(name, seed)?, paths);
    console.write_file(&model, |out| out.write_all(&example.csv).map_err(failed_write))?;
    console.write_file(&scenario, |out| export::json(&example.scenario, out).map_err(failed_write))?;
    let (model, scenario) = (model.display(), scenario.display());
    console.note(&format!(
        "Wrote a synthetic deposit. To solve it: stopewise solve {model} --scenario {scenario}"
    ));
    Ok(())
}
