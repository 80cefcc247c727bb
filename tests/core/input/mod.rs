//! Reading block models and scenarios. Each test writes its own small file.

mod columns;
mod containers;
mod geometry;
mod masses;
mod orientation;
mod packages;
pub mod properties;
mod random_models;
mod realisations;
mod scenario;
mod subcells;
mod text;
mod units;
mod values;

use serde_json::{Value, json};
use stopewise::blocks::{self, BlockModel, Inspection, Source};
use stopewise::error::{Problem, Result};
use stopewise::scenario::Reading;

fn read_files(files: &[(&str, &[u8])], settings: &Value) -> Result<(BlockModel, Inspection)> {
    let sources = files.iter().map(|(name, bytes)| Source::in_memory(*name, Vec::from(*bytes))).collect();
    blocks::read(sources, &Reading::from_value(settings)?, &[])
}

fn try_read(bytes: impl AsRef<[u8]>, settings: &Value) -> Result<(BlockModel, Inspection)> {
    read_files(&[("model", bytes.as_ref())], settings)
}

/// Reads a file that must leave no question open, and that reads the same with the mapping that it reports.
#[track_caller]
fn read(bytes: impl AsRef<[u8]>, settings: Value) -> (BlockModel, Inspection) {
    let (model, inspection) = try_read(&bytes, &settings).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(inspection.questions, []);
    let (again, _) =
        try_read(&bytes, &json!(inspection.reading)).unwrap_or_else(|error| panic!("again: {error}"));
    assert_eq!(format!("{again:?}"), format!("{model:?}"));
    (model, inspection)
}

/// The first thing that stops a solve: a refusal or an open question.
#[track_caller]
fn objection(bytes: impl AsRef<[u8]>, settings: Value) -> Problem {
    let outcome = try_read(bytes, &settings).and_then(|(_, inspection)| inspection.settled());
    outcome.expect_err("the file was accepted").problems.remove(0)
}

#[track_caller]
fn asks(bytes: impl AsRef<[u8]>, settings: Value, field: &str) {
    let problem = objection(bytes, settings);
    assert_eq!(problem.field.as_deref(), Some(field), "{problem}");
}

#[track_caller]
fn says(messages: &[String], words: &str) {
    assert!(messages.iter().any(|message| message.contains(words)), "no {words:?} in {messages:#?}");
}

#[track_caller]
fn close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-9 * expected.abs().max(1.0), "{actual} is not {expected}");
}

fn cells([nx, ny, nz]: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
    (0..nx * ny * nz).map(move |cell| [cell % nx, cell / nx % ny, cell / (nx * ny)])
}

/// One block of the standard model: 4 x 3 x 2 blocks of 10 x 20 x 5, with a different grade in each.
#[derive(Clone, Copy)]
struct Block {
    index: [usize; 3],
    x: f64,
    y: f64,
    z: f64,
    grade: f64,
}

const ORIGIN: [f64; 3] = [451_200.0, 7_654_300.0, -40.0];

fn standard_blocks() -> impl Iterator<Item = Block> {
    cells([4, 3, 2]).enumerate().map(|(number, index)| {
        let [x, y, z] =
            [0, 1, 2].map(|axis| ORIGIN[axis] + (index[axis] as f64 + 0.5) * [10.0, 20.0, 5.0][axis]);
        Block { index, x, y, z, grade: 0.25 * (number + 1) as f64 }
    })
}

fn table(header: &str, row: impl Fn(Block) -> String) -> String {
    standard_blocks().fold(header.to_owned(), |text, block| text + &row(block) + "\n")
}

fn standard() -> String {
    table("x,y,z,au\n", |b| format!("{},{},{},{}", b.x, b.y, b.z, b.grade))
}

/// A block's grade in each realisation.
fn grades(model: &BlockModel, position: [usize; 3]) -> &[f64] {
    model.grades.row(model.block(model.grid.index(position)).expect("the cell has no block"))
}

#[track_caller]
fn is_standard((model, inspection): &(BlockModel, Inspection)) {
    assert_eq!((inspection.grid, inspection.block_size), ([4, 3, 2], [10.0, 20.0, 5.0]));
    assert_eq!((inspection.origin, inspection.rotation, inspection.blocks), (ORIGIN, 0.0, 24));
    standard_blocks().for_each(|block| assert_eq!(grades(model, block.index)[0], block.grade));
}

/// Degrees anticlockwise about the standard origin.
fn turned([x, y, z]: [f64; 3], degrees: f64) -> [f64; 3] {
    let (sin, cos) = degrees.to_radians().sin_cos();
    [ORIGIN[0] + x * cos - y * sin, ORIGIN[1] + x * sin + y * cos, ORIGIN[2] + z]
}

/// A scenario for blocks of 10 m near the standard origin.
fn full_scenario() -> Value {
    serde_json::from_str(include_str!("../../fixtures/scenario-v1.json")).unwrap()
}
