//! A gold lode like the paper's case study (its Tables 5 to 7), and variants of it for benchmarks.

use super::numbered;
use super::orebody::{Orebody, Shoot};
use crate::blocks::{BlockModel, Grid, Zones};
use crate::error::Result;
use crate::scenario::Uncertainty;
use serde_json::{Value, json};

pub struct Lode {
    pub name: &'static str,
    counts: [usize; 3],
    block: f64,
    /// For design, and for validation.
    realisations: [u32; 2],
    thickness: f64,
    /// What a shoot adds to the grade at its centre.
    shoot_grade: f64,
    cutoff: Option<f64>,
    /// Tonnes hoisted, tonnes processed and metres of drift.
    capacities: [f64; 3],
}

const PAPER: Lode = Lode {
    name: "lode",
    counts: [32, 80, 42],
    block: 10.0,
    realisations: [25, 25],
    thickness: 60.0,
    shoot_grade: 3.4,
    cutoff: None,
    capacities: [4.3e6, 4.3e6, 3_000.0],
};

const BENCHMARK: Lode = Lode { realisations: [25, 0], ..PAPER };

pub const VARIANTS: [Lode; 7] = [
    PAPER,
    Lode {
        name: "lode-small",
        counts: [12, 24, 18],
        realisations: [5, 0],
        thickness: 40.0,
        capacities: [0.45e6, 0.45e6, 750.0],
        ..PAPER
    },
    Lode { name: "lode-cutoff", cutoff: Some(2.5), capacities: [3e6, 2.4e6, 2_400.0], ..BENCHMARK },
    Lode {
        name: "lode-fine",
        counts: [40, 120, 64],
        block: 5.0,
        thickness: 45.0,
        capacities: [2e6, 2e6, 1_900.0],
        ..BENCHMARK
    },
    Lode {
        name: "lode-wide",
        thickness: 200.0,
        shoot_grade: 3.9,
        capacities: [14e6, 14e6, 6_000.0],
        ..BENCHMARK
    },
    Lode {
        name: "lode-vast",
        counts: [100, 400, 250],
        block: 5.0,
        realisations: [1, 0],
        thickness: 45.0,
        capacities: [26e6, 26e6, 25_000.0],
        ..PAPER
    },
    Lode {
        name: "lode-large",
        counts: [64, 200, 84],
        thickness: 85.0,
        capacities: [30e6, 30e6, 9_600.0],
        ..BENCHMARK
    },
];

/// One high in the south and one lower in the north, as in the paper's Figure 8.
const SHOOTS: [Shoot; 2] = [
    Shoot { centre: [0.28, 0.8], radii: [0.32, 0.3], plunge: 0.25 },
    Shoot { centre: [0.66, 0.42], radii: [0.34, 0.3], plunge: 0.25 },
];

/// The middle shaft's collar.
const COLLAR: [f64; 3] = [123_575.0, 258_020.0, 1_200.0];

impl Lode {
    pub fn build(&self, seed: u32) -> Result<(BlockModel, Value)> {
        let [width, length, height] = self.counts.map(|count| count as f64 * self.block);
        // The shafts stand in the footwall, and the cover is as thick as the paper's, in proportion.
        let cover = (height * 400.0 / 420.0 / 10.0).round() * 10.0;
        let origin = [COLLAR[0] - 65.0 - width, COLLAR[1] - length / 2.0, COLLAR[2] - cover - height];
        let orebody = Orebody {
            grid: Grid {
                counts: self.counts,
                size: [self.block; 3],
                origin,
                rotation: 0.0,
                metres_per_unit: 1.0,
            },
            strike: 1,
            dip: 70.0,
            thickness: self.thickness,
            grades: [0.15, 1.9, self.shoot_grade],
            shoots: &SHOOTS,
            halo: f64::INFINITY,
            uncertainty: Uncertainty {
                coefficient_of_variation: Some(0.5),
                ranges: [30.0, 60.0, 60.0],
                realisations: self.realisations[0],
                validation_realisations: self.realisations[1],
                seed,
            },
        };
        let model = BlockModel { zones: Some(zones(&orebody.grid)), ..orebody.realise()? };
        Ok((model, self.scenario(length)))
    }

    fn scenario(&self, length: f64) -> Value {
        let [hoisting, processing, development] = self.capacities;
        let shaft = |(name, offset): (&str, f64)| {
            json!({
                "name": name, "x": COLLAR[0], "y": COLLAR[1] + offset * length, "z": COLLAR[2],
                "cost_per_m": 20_000, "hoisting_capacity": hoisting,
            })
        };
        let zone = |name: &str, widths: [u32; 2], heights: [u32; 3], longitudinal_pillar: u32| {
            json!({
                "name": name, "level_height": heights[2], "level_step": 10,
                "widths": widths, "lengths": [30, 40, 50], "heights": heights,
                "longitudinal_pillar": longitudinal_pillar, "rib_pillar": 10, "sill_pillar": 10,
            })
        };
        json!({
            "version": 1,
            "columns": {
                "zone": "zone",
                "grades": numbered("au", self.realisations[0]),
                "validation_grades": numbered("validation", self.realisations[1]),
            },
            "grade_unit": "g/t",
            "density": 2.9,
            "strike": "y",
            "economics": {
                "price": 1_200, "price_unit": "oz", "recovery": 0.94, "cutoff": self.cutoff,
                "mining_cost": 118, "processing_cost": 20, "drift_cost": 7_000,
            },
            "zones": [zone("upper", [20, 30], [20, 30, 40], 10), zone("lower", [10, 20], [40, 50, 60], 20)],
            "accesses": ([("Shaft 1", 0.0), ("Shaft 2", 0.25), ("Shaft 3", -0.25)].map(shaft)),
            "capacities": { "processing": processing, "development": development },
            "penalties": { "hoisting": 1, "development": 10, "processing": 10, "metal": 0.1 },
        })
    }
}

/// Two zones, parted by a rolling surface that rises to the north. Every cell has a block.
fn zones(grid: &Grid) -> Zones {
    let zone = |cell: usize| {
        let position = grid.position(cell);
        let [x, y, z] = [0, 1, 2].map(|axis| (position[axis] as f64 + 0.5) / grid.counts[axis] as f64);
        let contact = 0.46 + 0.26 * y + 0.025 * libm::sin(11.0 * y) + 0.02 * libm::cos(5.0 * x + 3.0 * y);
        u16::from(z > contact)
    };
    Zones { names: vec!["lower".into(), "upper".into()], of_block: (0..grid.cells()).map(zone).collect() }
}
