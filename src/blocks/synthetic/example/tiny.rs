//! A deposit that can be optimised by hand, as `docs/exercises.md` does.

use super::numbered;
use crate::blocks::{BlockModel, Grades, Grid};
use serde_json::{Value, json};

/// Each realisation's long section, from the top down and from south to north. Both blocks across strike
/// have the same grade.
const SECTIONS: [[[u8; 6]; 3]; 2] = [
    [[3, 4, 1, 1, 2, 1], [1, 5, 7, 5, 3, 0], [0, 1, 2, 5, 4, 3]],
    [[5, 6, 1, 1, 2, 1], [1, 3, 5, 5, 3, 0], [0, 1, 2, 5, 6, 3]],
];

pub fn build() -> (BlockModel, Value) {
    let grid =
        Grid { counts: [2, 6, 3], size: [10.0; 3], origin: [0.0; 3], rotation: 0.0, metres_per_unit: 1.0 };
    let mut grades = Grades::new(SECTIONS.len());
    for [_, y, z] in (0..grid.cells()).map(|cell| grid.position(cell)) {
        grades.push().copy_from_slice(&SECTIONS.map(|section| f64::from(section[2 - z][y])));
    }
    let scenario = json!({
        "version": 1,
        "columns": { "grades": numbered("au", 2) },
        "grade_unit": "g/t",
        "density": 2.5,
        "strike": "y",
        "economics": {
            "price": 50, "price_unit": "g", "recovery": 1,
            "mining_cost": 80, "processing_cost": 20, "drift_cost": 2_000,
        },
        "zones": [{
            "name": "all", "level_height": 10, "level_step": 10,
            "widths": [20], "lengths": [20], "heights": [10],
            "longitudinal_pillar": 10, "rib_pillar": 10, "sill_pillar": 10,
        }],
        "accesses": [
            { "name": "South shaft", "x": 40, "y": 0, "z": 100, "cost_per_m": 5_000 },
            { "name": "Central shaft", "x": 40, "y": 30, "z": 100, "cost_per_m": 5_000 },
        ],
    });
    let block_of_cell = (0..grid.cells() as u32).collect();
    (BlockModel::of_grades(grid, block_of_cell, grades), scenario)
}
