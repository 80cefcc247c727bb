//! Development, access pillars, stope limits and the planner's choices, on mines that can be solved by hand.

mod choices;
mod contradictions;
mod final_check;
mod lodes;
mod reach;
mod walk;

use serde_json::{Value, json};
use stopewise::engine::{Engine, InMemory};
use stopewise::error::Result;
use stopewise::layout::StopeRow;
use stopewise::solver::{Options, Solution, Unattended};

/// 20,000 t at 8 x 50 - 100 a tonne.
const RICH_STOPE: f64 = 6e6;
/// The same at 1 g/t.
const POOR_STOPE: f64 = -1e6;
/// 110 m at 100 a metre.
const DRIFT: f64 = 11_000.0;
/// Two levels of four stopes, and 80 m of shaft.
const OBJECTIVE: f64 = 8.0 * RICH_STOPE - 2.0 * DRIFT - 80_000.0;

fn engine(csv: String) -> Engine {
    Engine::new(vec![Box::new(InMemory { name: "mine.csv".into(), bytes: csv.as_bytes().into() })])
}

/// Blocks of 10 m, with an upright lode 20 m wide and 110 m long from this easting. It has 8 g/t from an elevation
/// of 120 to 160, and 1 g/t from 100 to 120.
fn lode_at(easting: usize) -> Engine {
    let columns = easting / 10 + 4;
    let row = |cell: usize| {
        let [x, y, z] =
            [cell % columns, cell / columns % 11, cell / columns / 11].map(|index| 10 * index + 5);
        let in_lode = if z < 20 { 1 } else { 8 };
        format!("{x},{y},{},{}\n", z + 100, if (easting..easting + 20).contains(&x) { in_lode } else { 0 })
    };
    engine(format!("x,y,z,au\n{}", (0..columns * 66).map(row).collect::<String>()))
}

fn mine() -> Engine {
    lode_at(20)
}

/// With the value at each path of names and numbers set.
fn with(mut scenario: Value, changes: &[(&str, Value)]) -> Value {
    for (path, value) in changes {
        let setting = path.split('.').fold(&mut scenario, |tree, step| match step.parse::<usize>() {
            Ok(index) => &mut tree[index],
            Err(_) => &mut tree[step],
        });
        *setting = value.clone();
    }
    scenario
}

/// Stopes are cubes of 20 m, and floors are at 100, 120 and 140.
fn scenario(changes: &[(&str, Value)]) -> Value {
    let plain = json!({
        "version": 1, "grade_unit": "g/t", "density": 2.5, "strike": "y",
        "economics": {
            "price": 50, "price_unit": "g", "recovery": 1, "mining_cost": 80, "processing_cost": 20, "drift_cost": 100,
        },
        "zones": [{
            "name": "lode", "level_height": 20, "level_step": 20, "widths": [20], "lengths": [20], "heights": [20],
            "longitudinal_pillar": 10, "rib_pillar": 10, "sill_pillar": 0,
        }],
        "accesses": [{ "name": "Main", "x": -50, "y": 0, "z": 200, "cost_per_m": 1000 }],
        "penalties": { "metal": 0 },
    });
    with(plain, changes)
}

/// A stope in the lode, as a choice names it.
fn stope(northing: i32, floor: i32) -> Value {
    json!({ "zone": "lode", "min": [20, northing, floor], "max": [40, northing + 20, floor + 20] })
}

/// A result's stope, as a choice names it.
fn copied(row: &StopeRow) -> Value {
    json!({ "zone": row.zone, "min": row.min, "max": row.max, "corners": row.corners })
}

/// Upright walls on steps of 5 m, between which a [`stope`] can stand.
fn walls() -> Value {
    json!({ "min_width": 10, "max_width": 20, "dip": [90, 90], "turn": 0, "step": 5 })
}

fn level(floor: i32) -> Value {
    json!({ "zone": "lode", "floor": floor })
}

fn try_solve(engine: &Engine, scenario: &Value, gap: f64) -> Result<Solution> {
    pollster::block_on(engine.solve(scenario, Options { gap, ..Options::default() }, &mut Unattended))
}

#[track_caller]
fn solved(changes: &[(&str, Value)]) -> Solution {
    try_solve(&mine(), &scenario(changes), 0.0).unwrap()
}

fn warns(solution: &Solution, words: &str) -> bool {
    solution.warnings.iter().any(|warning| warning.contains(words))
}

#[track_caller]
fn assert_near(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-4, "{actual} is not {expected}");
}
