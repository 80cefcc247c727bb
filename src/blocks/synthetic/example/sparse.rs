//! A sparsely drilled gold lode whose ore goes to another company's plant, under a contract for so many tonnes.
//!
//! Haulage and the toll are dear, so the cut-off is high, and many blocks fall on either side of it from one
//! realisation to the next. The average model then misjudges how much rock it takes to fill the contract.

use super::numbered;
use super::orebody::{Orebody, Shoot};
use crate::blocks::{BlockModel, Grid};
use crate::error::Result;
use crate::scenario::Uncertainty;
use serde_json::{Value, json};

pub const NAME: &str = "sparse-lode";

const REALISATIONS: u32 = 40;

const SHOOTS: [Shoot; 2] = [
    Shoot { centre: [0.3, 0.68], radii: [0.24, 0.42], plunge: 0.2 },
    Shoot { centre: [0.72, 0.45], radii: [0.2, 0.38], plunge: 0.2 },
];

pub fn build(seed: u32) -> Result<(BlockModel, Value)> {
    let orebody = Orebody {
        grid: Grid {
            counts: [12, 48, 26],
            size: [10.0; 3],
            origin: [2_000.0, 6_000.0, 500.0],
            rotation: 0.0,
            metres_per_unit: 1.0,
        },
        strike: 1,
        dip: 80.0,
        thickness: 28.0,
        grades: [0.1, 2.6, 2.0],
        shoots: &SHOOTS,
        halo: 40.0,
        uncertainty: Uncertainty {
            coefficient_of_variation: Some(0.9),
            ranges: [15.0, 25.0, 25.0],
            realisations: REALISATIONS,
            validation_realisations: REALISATIONS,
            seed,
        },
    };
    let scenario = json!({
        "version": 1,
        "columns": {
            "grades": numbered("au", REALISATIONS),
            "validation_grades": numbered("validation", REALISATIONS),
        },
        "grade_unit": "g/t",
        "density": 2.8,
        "strike": "y",
        // The cut-off is the grade that just pays for haulage and the toll: 115 / (0.9 × 2,000 / 31.1).
        "economics": {
            "price": 2_000, "price_unit": "oz", "recovery": 0.9, "cutoff": 2,
            "mining_cost": 65, "processing_cost": 115, "drift_cost": 5_000, "crosscut_cost": 5_000,
        },
        "zones": [{
            "name": "lode", "level_height": 30, "level_step": 10,
            "widths": [10, 20, 30], "lengths": [20, 30], "heights": [30],
            "longitudinal_pillar": 10, "rib_pillar": 10, "sill_pillar": 10,
        }],
        "accesses": [
            { "name": "Central shaft", "x": 2_150, "y": 6_230, "z": 820, "cost_per_m": 25_000, "pillar": 25 },
            { "name": "South ramp", "x": 2_160, "y": 6_140, "z": 820, "cost_per_m": 4_500, "gradient": 0.14 },
        ],
        "capacities": { "processing": 1e6 },
    });
    Ok((orebody.realise()?, scenario))
}
