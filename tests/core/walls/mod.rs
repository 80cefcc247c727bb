//! Stopes with fitted walls.

mod conventions;
mod exhaustive;
mod final_check;
mod models;
mod refusals;
mod veins;
mod volumes;

use serde_json::Value;
use stopewise::blocks::{BlockModel, Source, read};
use stopewise::error::Result;
use stopewise::scenario::Scenario;
use stopewise::solver::{Host, Options, Solution, Unattended, solve};

type Point = [f64; 3];
type Case = (BlockModel, Scenario);
type Rand = rand_pcg::Pcg64;

fn try_load(csv: &str, scenario: &Value) -> Result<Case> {
    let scenario = Scenario::from_value(scenario)?;
    let by_products: Vec<_> =
        scenario.economics.by_products.iter().map(|metal| metal.column.clone()).collect();
    let source = Source::in_memory("model.csv", Vec::from(csv.as_bytes()));
    let (model, inspection) = read(vec![source], &scenario.reading, &by_products)?;
    inspection.settled()?;
    Ok((model, scenario))
}

#[track_caller]
fn load(csv: &str, scenario: &Value) -> Case {
    try_load(csv, scenario).unwrap()
}

fn run((model, scenario): &Case, options: Options, host: &mut dyn Host) -> Result<Solution> {
    pollster::block_on(solve(model, scenario, &options, host))
}

#[track_caller]
fn solved(csv: &str, scenario: &Value, gap: f64) -> Solution {
    run(&load(csv, scenario), within(gap), &mut Unattended).unwrap()
}

#[track_caller]
fn assert_near(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-6 * expected.abs().max(1.0), "{actual} is not {expected}");
}

fn within(gap: f64) -> Options {
    Options { gap, ..Options::default() }
}

fn cells([nx, ny, nz]: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
    (0..nx * ny * nz).map(move |cell| [cell % nx, cell / nx % ny, cell / (nx * ny)])
}

/// Anticlockwise, seen from above.
fn turned([x, y, z]: Point, degrees: f64) -> Point {
    let (sin, cos) = degrees.to_radians().sin_cos();
    [x * cos - y * sin, x * sin + y * cos, z]
}

fn plus(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|axis| a[axis] + b[axis])
}

fn minus(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|axis| a[axis] - b[axis])
}

/// The least and the greatest.
fn range(numbers: impl IntoIterator<Item = f64>) -> [f64; 2] {
    numbers.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)])
}
