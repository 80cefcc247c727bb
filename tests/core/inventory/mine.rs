//! Seeded mines of 7 x 12 x 9 blocks of 10 m, with every optional term.

use rand::{Rng, SeedableRng};
use serde_json::{Value, json};

pub const DENSITY: f64 = 2.5;
pub const TOP: f64 = 90.0;
pub const CLASSES: [&str; 4] = ["Measured", "Indicated", "Inferred", ""];
/// Each by-product's column, the grams in a tonne at a grade of one, its plant recovery and its price and selling
/// cost for a gram.
pub const BY_PRODUCTS: [(&str, f64, f64, f64, f64); 2] =
    [("cu", 1e4, 0.8, 8e-3, 1e-3), ("ag", 1.0, 0.6, 0.9, 0.1)];
/// Across strike, along it and up.
pub const PILLARS: [f64; 3] = [10.0, 10.0, 10.0];
pub const LEVEL_HEIGHT: f64 = 20.0;

#[derive(Clone)]
pub struct FileRow {
    pub low: [f64; 3],
    pub size: [f64; 3],
    pub density: f64,
    /// Two realisations for design, and two for validation.
    pub gold: [f64; 4],
    pub by_products: [f64; 2],
    pub class: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MineKind {
    Blocks,
    CuboidsOnSubCells,
    Walls,
    /// Cuboids in the lower zone and fitted walls in the upper, on sub-cells.
    Both,
}

#[derive(Clone)]
pub struct ClassedMine {
    pub kind: MineKind,
    pub rows: Vec<FileRow>,
    pub scenario: Value,
}

impl ClassedMine {
    /// The seed's lowest bits choose a cut-off, by-products, waste classes and dilution.
    pub fn new(kind: MineKind, seed: u64) -> Self {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(seed);
        let mut rows = Vec::new();
        for cell in 0..7 * 12 * 9 {
            let corner = [cell % 7, cell / 7 % 12, cell / 84].map(|index| f64::from(10 * index));
            let parts = if kind != MineKind::Blocks && rng.random_bool(0.5) { 2 } else { 1 };
            for part in 0..parts {
                let width = 10.0 / f64::from(parts);
                let low = [corner[0] + f64::from(part) * width, corner[1], corner[2]];
                let lode = if (10.0..60.0).contains(&(low[0] - (low[2] - 40.0) / 8.0)) { 9.0 } else { 2.5 };
                let row = FileRow {
                    low,
                    size: [width, 10.0, 10.0],
                    density: rng.random_range(2.4..3.2),
                    gold: [(); 4].map(|()| lode * rng.random::<f64>()),
                    by_products: [0.4, 30.0].map(|most| most * rng.random::<f64>()),
                    class: CLASSES[[0, 0, 1, 1, 1, 2, 3][rng.random_range(0..7)]],
                };
                rows.extend((cell % 755 == 0 || rng.random_bool(0.95)).then_some(row));
            }
        }
        Self { kind, rows, scenario: scenario(kind, seed) }
    }

    pub fn zone(&self, [_, y, z]: [f64; 3]) -> &'static str {
        match self.kind {
            _ if y >= 110.0 => "fault",
            MineKind::Both if z < 30.0 => "deep",
            _ => "lode",
        }
    }

    pub fn csv(&self) -> String {
        let line = |row: &FileRow| {
            let centre = [0, 1, 2].map(|axis| row.low[axis] + row.size[axis] / 2.0);
            let numbers = [&centre[..], &row.size, &[row.density], &row.gold, &row.by_products].concat();
            let numbers: Vec<String> = numbers.iter().map(f64::to_string).collect();
            format!("{},{},{}\n", numbers.join(","), row.class, self.zone(row.low))
        };
        let lines: String = self.rows.iter().map(line).collect();
        format!("x,y,z,xinc,yinc,zinc,density,au_1,au_2,au_3,au_4,cu,ag,class,zone\n{lines}")
    }

    pub fn is_waste(&self, row: &FileRow) -> bool {
        row.class == "Inferred" && self.scenario["economics"]["waste_categories"].is_array()
    }
}

fn scenario(kind: MineKind, seed: u64) -> Value {
    let cuboids = |name: &str| {
        json!({
            "name": name, "level_height": LEVEL_HEIGHT, "level_step": 10, "widths": [10, 20], "lengths": [20, 30],
            "heights": [10, 20], "longitudinal_pillar": PILLARS[0], "rib_pillar": PILLARS[1], "sill_pillar": PILLARS[2],
        })
    };
    let mut zones = vec![cuboids("lode"), json!({ "name": "fault", "mineable": false })];
    if matches!(kind, MineKind::Walls | MineKind::Both) {
        zones[0]["walls"] =
            json!({ "min_width": 6, "max_width": 16, "dip": [70, 100], "turn": 0, "step": 2 });
        (zones[0]["lengths"], zones[0]["heights"]) = (json!([25]), json!([20]));
    }
    zones.extend((kind == MineKind::Both).then(|| cuboids("deep")));
    let mut scenario = json!({
        "version": 1, "grade_unit": "g/t", "density": DENSITY, "strike": "y", "zones": zones,
        "columns": { "grades": ["au_1", "au_2"], "validation_grades": ["au_3", "au_4"] },
        "input": { "block_size": [10, 10, 10] },
        "economics": {
            "price": 50, "price_unit": "g", "recovery": 0.9, "royalty": 0.05, "selling_cost": 1.5, "mining_cost": 50,
            "mining_cost_per_m_depth": 0.1, "processing_cost": 25, "drift_cost": 100,
        },
        "accesses": [{ "name": "Main", "x": 2, "y": 61, "z": 95, "cost_per_m": 1000, "pillar": 14 }],
        "site": { "surface": { "elevation": 95 }, "crown_pillar": 15 },
        "choices": { "boxes": [{ "min": [40, 0, 0], "max": [70, 10, 30] }] },
    });
    if kind == MineKind::Both {
        scenario["choices"]["forced_levels"] =
            json!([{ "zone": "deep", "floor": 0 }, { "zone": "lode", "floor": 50 }]);
    }
    if seed & 1 > 0 {
        scenario["economics"]["cutoff"] = json!(1.2);
    }
    if seed & 2 > 0 {
        scenario["economics"]["by_products"] = json!([
            { "column": "cu", "grade_unit": "%", "price": 8000, "price_unit": "t", "recovery": 0.8, "selling_cost": 1000 },
            { "column": "ag", "grade_unit": "g/t", "price": 900, "price_unit": "kg", "recovery": 0.6, "selling_cost": 100 },
        ]);
    }
    if seed & 4 > 0 {
        scenario["economics"]["waste_categories"] = json!(["inferred"]);
    }
    if seed & 8 > 0 {
        scenario["mining"] =
            json!({ "dilution": 0.08, "overbreak": 0.6, "dilution_grade": 0.4, "recovery": 0.93 });
    }
    scenario
}
