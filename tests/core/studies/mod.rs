mod compare;
mod examples;
mod hill;
mod series;
mod shape;
mod simulate;
mod slice;
mod suggest;
mod time;
mod walls;

use serde_json::{Value, json};
use stopewise::blocks::{BlockModel, Grades, Grid};
use stopewise::error::Result;
use stopewise::scenario::Scenario;
use stopewise::solver::{Options, Unattended};
use stopewise::study::{self, StudyResult, Subject};

/// A full grid of 10 m blocks with one estimate.
fn estimate(counts: [usize; 3], mut grade: impl FnMut([usize; 3]) -> f64) -> BlockModel {
    let grid = Grid { counts, size: [10.0; 3], origin: [0.0; 3], rotation: 0.0, metres_per_unit: 1.0 };
    let mut grades = Grades::new(1);
    (0..grid.cells()).for_each(|cell| grades.push()[0] = grade(grid.position(cell)));
    let block_of_cell = (0..grid.cells() as u32).collect();
    BlockModel::of_grades(grid, block_of_cell, grades)
}

/// The scenario with the value at each JSON pointer replaced.
fn with(scenario: &Scenario, changes: &[(&str, Value)]) -> Scenario {
    let mut tree = json!(scenario);
    for (pointer, value) in changes {
        *tree.pointer_mut(pointer).unwrap() = value.clone();
    }
    Scenario::from_value(&tree).unwrap()
}

fn study_to_gap(request: Value, model: &BlockModel, scenario: &Scenario, gap: f64) -> Result<StudyResult> {
    let (request, subject) =
        (serde_json::from_value(request).unwrap(), Subject { model, estimate: None, scenario });
    let options = Options { gap, time_limit: Some(600.0), ..Options::default() };
    pollster::block_on(study::run(&request, subject, &options, &mut Unattended, &mut |_| ()))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}
