//! What a solve promises beyond the optimum itself.

mod figures;
mod money;
mod refusals;
mod search;

use serde_json::{Value, json};
use stopewise::blocks::{BlockModel, Source, read};
use stopewise::error::Result;
use stopewise::scenario::Scenario;
use stopewise::solver::{Options, Solution, Unattended, solve};

/// Two columns by six rows by two layers of 10 m blocks, with `columns` after the coordinates.
fn csv(columns: &str, cells: impl Fn([usize; 3]) -> Option<String>) -> String {
    let positions = (0..24).map(|cell| [cell % 2, cell / 2 % 6, cell / 12]);
    let row = |at: [usize; 3]| {
        Some(format!("{},{},{},{}\n", 10 * at[0] + 5, 10 * at[1] + 5, 10 * at[2] + 105, cells(at)?))
    };
    format!("x,y,z,{columns}\n{}", positions.filter_map(row).collect::<String>())
}

/// A block weighs 2,000 t, and a tonne earns 45 for each g/t, less 100.
fn scenario() -> Value {
    json!({
        "version": 1, "grade_unit": "g/t", "density": 2.0, "strike": "y",
        "economics": {
            "price": 50, "price_unit": "g", "recovery": 0.9,
            "mining_cost": 80, "processing_cost": 20, "drift_cost": 1000,
        },
        "zones": [{
            "name": "all", "level_height": 20, "level_step": 10, "shapes": [[10, 20, 20]],
            "longitudinal_pillar": 10, "rib_pillar": 10, "sill_pillar": 10,
        }],
        "accesses": [{ "name": "Main", "x": -50, "y": 25, "z": 200, "cost_per_m": 500 }],
    })
}

fn load(csv: &str, scenario: &Value) -> (BlockModel, Scenario) {
    let scenario = Scenario::from_value(scenario).unwrap();
    let source = Source::in_memory("model.csv", Vec::from(csv.as_bytes()));
    (read(vec![source], &scenario.reading, &[]).unwrap().0, scenario)
}

fn solved(csv: &str, scenario: &Value) -> Result<Solution> {
    let (model, scenario) = load(csv, scenario);
    pollster::block_on(solve(&model, &scenario, &Options { gap: 0.0, ..Options::default() }, &mut Unattended))
}
