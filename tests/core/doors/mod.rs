//! The engine, its downloads and projects, and the native command, on a mine that can be solved by hand.

mod command;
mod development_files;
mod downloads;
mod engine;
mod labels;
mod project;
mod report;
mod schedule_files;
mod sections;
mod solids;
mod spreadsheet;
mod stalls;

use serde_json::{Value, json};
use stopewise::engine::{Engine, InMemory, InputFile};
use stopewise::export::Outcome;
use stopewise::solver::{Options, Unattended};

const ORIGIN: [f64; 3] = [500_000.0, 7_000_000.0, 100.0];
/// Four stopes of 20,000 t at 8 x 50 - 100 = 300 a tonne, less 100 m of shaft and two drifts of 40 m.
const OBJECTIVE: f64 = 24e6 - 100_000.0 - 8_000.0;

/// 6 x 2 x 4 blocks of 10 m, turned about `ORIGIN`. The first four along x have 6 g/t or 10 g/t.
fn blocks(degrees: f64, zone: &str) -> String {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let row = |cell: i32| {
        let [x, y, z] = [cell % 6, cell / 6 % 2, cell / 12].map(|index| f64::from(10 * index + 5));
        let grades = if x < 40.0 { "6,10" } else { "0,0" };
        let [x, y, z] = [ORIGIN[0] + x * cos - y * sin, ORIGIN[1] + x * sin + y * cos, ORIGIN[2] + z];
        format!("{x},{y},{z},{zone},{grades}\n")
    };
    format!("x,y,z,zone,au_1,au_2\n{}", (0..48).map(row).collect::<String>())
}

fn scenario() -> Value {
    json!({
        "version": 1,
        "columns": { "zone": "zone", "grades": ["au_1", "au_2"] },
        "grade_unit": "g/t",
        "density": 2.5,
        "strike": "x",
        "economics": {
            "price": 50, "price_unit": "g", "recovery": 1, "mining_cost": 80, "processing_cost": 20, "drift_cost": 100,
        },
        "zones": [{
            "name": "lode", "level_height": 20, "level_step": 20, "widths": [20], "lengths": [20], "heights": [20],
            "longitudinal_pillar": 0, "rib_pillar": 0, "sill_pillar": 0,
        }],
        "accesses": [{ "name": "Main shaft", "x": ORIGIN[0], "y": ORIGIN[1], "z": 200, "cost_per_m": 1000 }],
    })
}

fn file(name: &str, bytes: impl AsRef<[u8]>) -> Box<dyn InputFile> {
    Box::new(InMemory { name: name.into(), bytes: bytes.as_ref().into() })
}

fn mine() -> Engine {
    Engine::new(vec![file("mine.csv", blocks(0.0, "lode"))])
}

fn solve(engine: &Engine, scenario: &Value) -> Outcome {
    let solution = pollster::block_on(engine.solve(scenario, Options::default(), &mut Unattended));
    Outcome::Solved(Box::new(solution.unwrap()))
}

#[track_caller]
fn assert_near(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-3, "{actual} is not {expected}");
}
