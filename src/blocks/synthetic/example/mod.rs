//! Synthetic deposits. Each comes as a block CSV and a scenario, and goes the same way as a user's files.

mod assorted;
mod csv;
mod lode;
mod narrow_vein;
mod orebody;
mod sparse;
mod tiny;
mod vein;

use crate::blocks::{BlockModel, Source, read};
use crate::error::{Error, Problem, Result};
use crate::scenario::Scenario;
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
pub struct ExampleInfo {
    pub name: &'static str,
    pub title: &'static str,
    pub description: &'static str,
}

/// The examples to offer a user.
pub const EXAMPLES: [ExampleInfo; 5] = [
    ExampleInfo {
        name: sparse::NAME,
        title: "Sparsely drilled lode (synthetic)",
        description: "Uncertain gold grades, a cut-off and a plant to fill: here allowing for uncertainty pays.",
    },
    ExampleInfo {
        name: "lode",
        title: "Gold lode (synthetic)",
        description: "Like the paper's case study: 107,520 blocks, two zones, three shafts and 50 realisations.",
    },
    ExampleInfo {
        name: "vein",
        title: "Narrow silver vein (synthetic)",
        description: "A steep vein a few metres thick, reached by a shaft or a ramp, with 40 realisations.",
    },
    ExampleInfo {
        name: "narrow-vein",
        title: "Dipping gold vein (synthetic)",
        description: "Under 2 m thick and oblique to the grid, in sub-cells, with stopes whose walls follow it.",
    },
    ExampleInfo {
        name: "tiny",
        title: "Tiny deposit (synthetic)",
        description: "36 blocks and two realisations, small enough to check by hand.",
    },
];

pub struct Example {
    /// A name for the block file.
    pub file_name: String,
    pub csv: Vec<u8>,
    pub scenario: Scenario,
}

/// One of [`EXAMPLES`], or a variant of one for benchmarks. The same seed gives the same bytes.
pub fn example(name: &str, seed: u32) -> Result<Example> {
    let (csv, scenario) = match sub_celled(name) {
        Some(vein) => {
            (vein.csv(seed).into(), serde_json::from_value(vein.scenario()).map_err(Error::internal)?)
        }
        None => {
            let (model, scenario) = of_whole_blocks(name, seed)?;
            (csv::write(&model, &scenario.reading.columns), scenario)
        }
    };
    Ok(Example { file_name: format!("synthetic-{name}.csv"), csv, scenario })
}

/// What reading [`example`]'s file gives.
pub fn example_model(name: &str, seed: u32) -> Result<(BlockModel, Scenario)> {
    if sub_celled(name).is_none() {
        return of_whole_blocks(name, seed);
    }
    let Example { file_name, csv, scenario } = example(name, seed)?;
    let (model, _) = read(vec![Source::in_memory(file_name, csv)], &scenario.reading, &[])?;
    Ok((model, scenario))
}

fn sub_celled(name: &str) -> Option<&'static narrow_vein::NarrowVein> {
    narrow_vein::VARIANTS.iter().find(|vein| vein.name == name)
}

fn of_whole_blocks(name: &str, seed: u32) -> Result<(BlockModel, Scenario)> {
    let (model, scenario) = match (name, lode::VARIANTS.iter().find(|lode| lode.name == name)) {
        (_, Some(lode)) => lode.build(seed)?,
        ("vein", _) => vein::build(seed)?,
        (sparse::NAME, _) => sparse::build(seed)?,
        ("tiny", _) => tiny::build(),
        ("assorted", _) => assorted::build(seed)?,
        _ => {
            let (lodes, veins) =
                (lode::VARIANTS.map(|lode| lode.name), narrow_vein::VARIANTS.map(|vein| vein.name));
            let names = [&lodes[..], &["vein", "tiny", sparse::NAME], &veins, &["assorted"]].concat();
            let message = format!("there is no example \"{name}\"; choose from {}", names.join(", "));
            return Err(Problem::new(message).into());
        }
    };
    Ok((model, serde_json::from_value(scenario).map_err(Error::internal)?))
}

/// Column names such as `au_1` to `au_25`.
fn numbered(stem: &str, count: u32) -> Vec<String> {
    (1..=count).map(|number| format!("{stem}_{number}")).collect()
}
