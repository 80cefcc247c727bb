//! Metals, resource classes and the reconciliation, against sums over the file's rows.

mod by_hand;
mod classes;
mod mine;
mod oracle;
mod sums;

use serde_json::Value;
use stopewise::engine::{Engine, InMemory, InputFile};
use stopewise::solver::{Options, Solution, Unattended};

fn engine(files: &[String]) -> Engine {
    let file = |(place, csv): (usize, &String)| -> Box<dyn InputFile> {
        Box::new(InMemory { name: format!("mine{place}.csv"), bytes: csv.as_bytes().into() })
    };
    Engine::new(files.iter().enumerate().map(file).collect())
}

/// Any layout that keeps the rules will do, so the search is short.
#[track_caller]
fn solve(engine: &Engine, scenario: &Value) -> Solution {
    pollster::block_on(engine.solve(scenario, Options { gap: 0.5, ..Options::default() }, &mut Unattended))
        .unwrap()
}

#[track_caller]
fn assert_close(actual: f64, expected: f64, what: &str) {
    assert!((actual - expected).abs() <= 1e-4 + 1e-9 * expected.abs(), "{what}: {actual} is not {expected}");
}
