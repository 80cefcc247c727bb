//! A narrow silver vein. Like many real files, it holds only the blocks near the ore.

use super::numbered;
use super::orebody::{Orebody, Shoot};
use crate::blocks::{BlockModel, Grid};
use crate::error::Result;
use crate::scenario::Uncertainty;
use serde_json::{Value, json};

const REALISATIONS: u32 = 20;

const SHOOTS: [Shoot; 3] = [
    Shoot { centre: [0.2, 0.7], radii: [0.17, 0.4], plunge: 0.2 },
    Shoot { centre: [0.55, 0.6], radii: [0.12, 0.35], plunge: 0.2 },
    Shoot { centre: [0.84, 0.3], radii: [0.14, 0.3], plunge: 0.2 },
];

pub fn build(seed: u32) -> Result<(BlockModel, Value)> {
    let orebody = Orebody {
        grid: Grid {
            counts: [80, 20, 40],
            size: [5.0, 2.0, 5.0],
            origin: [5_000.0, 8_000.0, 2_200.0],
            rotation: 0.0,
            metres_per_unit: 1.0,
        },
        strike: 0,
        dip: 82.0,
        thickness: 5.0,
        grades: [8.0, 110.0, 380.0],
        shoots: &SHOOTS,
        halo: 8.0,
        uncertainty: Uncertainty {
            coefficient_of_variation: Some(0.7),
            ranges: [50.0, 8.0, 50.0],
            realisations: REALISATIONS,
            validation_realisations: REALISATIONS,
            seed,
        },
    };
    let scenario = json!({
        "version": 1,
        "columns": {
            "grades": numbered("ag", REALISATIONS),
            "validation_grades": numbered("validation", REALISATIONS),
        },
        "grade_unit": "g/t",
        "density": 2.7,
        "strike": "x",
        "economics": {
            "price": 28, "price_unit": "oz", "recovery": 0.88,
            "mining_cost": 105, "processing_cost": 35, "drift_cost": 3_500,
        },
        "zones": [{
            "name": "vein", "level_height": 20, "level_step": 5,
            "widths": [2, 4, 6, 8], "lengths": [15, 20, 25], "heights": [15, 20],
            "longitudinal_pillar": 8, "rib_pillar": 5, "sill_pillar": 5,
        }],
        "accesses": [
            { "name": "Central shaft", "x": 5_200, "y": 8_080, "z": 2_450, "cost_per_m": 20_000 },
            { "name": "West ramp", "x": 5_060, "y": 8_080, "z": 2_420, "cost_per_m": 3_500, "gradient": 0.14 },
        ],
    });
    Ok((orebody.realise()?, scenario))
}
