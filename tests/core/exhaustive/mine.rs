//! Seeded tiny mines, as the files that a user would bring. Axes here are across, along and up.

use super::planner::Choices;
use rand::{Rng, SeedableRng};
use serde_json::{Value, json};

pub struct Block {
    pub zone: usize,
    pub density: f64,
    pub grades: Vec<f64>,
    pub copper: f64,
}

/// In blocks.
pub struct Zone {
    pub height: usize,
    pub step: usize,
    pub shapes: Vec<[usize; 3]>,
    pub pillars: [usize; 3],
    /// The greatest hydraulic radius of its walls and of its roof, in metres.
    pub radii: [Option<f64>; 2],
}

pub struct Access {
    pub at: [f64; 3],
    pub cost: f64,
    pub hoisting: Option<f64>,
    pub gradient: Option<f64>,
    pub pillar: Option<f64>,
}

pub struct Mine {
    pub counts: [usize; 3],
    pub size: [f64; 3],
    strike_x: bool,
    pub blocks: Vec<([usize; 3], Block)>,
    pub excluded: bool,
    pub zones: Vec<Zone>,
    pub accesses: Vec<Access>,
    pub choices: Choices,
    /// Every other setting, as it stands in the scenario.
    pub settings: Value,
}

pub type Rand = rand_pcg::Pcg64;

pub fn pick<T: Copy>(rng: &mut Rand, choices: &[T]) -> T {
    choices[rng.random_range(0..choices.len())]
}

pub fn sometimes(rng: &mut Rand, chance: f64, range: std::ops::Range<f64>) -> Option<f64> {
    rng.random_bool(chance).then(|| rng.random_range(range))
}

impl Mine {
    pub fn random(seed: u64, extras: bool) -> Self {
        let rng = &mut Rand::seed_from_u64(seed);
        let counts = [rng.random_range(2..=4), rng.random_range(3..=6), rng.random_range(3..=5)];
        let size = [pick(rng, &[5.0, 10.0]), pick(rng, &[10.0, 7.5]), pick(rng, &[10.0, 6.0])];
        let (zone_count, realisations) = (pick(rng, &[1, 2, 2, 3]), pick(rng, &[1, 3, 4, 5]));
        let (sparse, even_density) = (rng.random_bool(0.3), rng.random_bool(0.6));
        let tilt = [0; 3].map(|_| rng.random_range(0.0..1.0));
        let mut blocks = Vec::new();
        for cell in 0..counts.iter().product() {
            let at = [cell % counts[0], cell / counts[0] % counts[1], cell / counts[0] / counts[1]];
            let slope = (0..3).map(|a| tilt[a] * (at[a] as f64 + 0.5) / counts[a] as f64).sum::<f64>()
                / tilt.iter().sum::<f64>();
            let trend: f64 = rng.random_range(0.5..7.5);
            let block = Block {
                zone: (slope * zone_count as f64) as usize,
                density: if even_density { 2.5 } else { pick(rng, &[2.5, 2.73, 3.11]) },
                grades: (0..realisations)
                    .map(|_| (trend * rng.random_range(20.0..180.0)).round() / 100.0)
                    .collect(),
                copper: pick(rng, &[0.0, 0.2, 0.9]),
            };
            // The three edges from one corner stay, so that the file shows the whole grid.
            let on_edge = at.iter().filter(|&&index| index == 0).count() >= 2;
            if on_edge || !sparse || rng.random_bool(0.85) {
                blocks.push((at, block));
            }
        }
        let zones = (0..zone_count).map(|_| {
            let height = rng.random_range(1..=3);
            let shape = |rng: &mut Rand| {
                [pick(rng, &[1, 1, 2]), rng.random_range(1..=3), rng.random_range(1..=height)]
            };
            let shapes = (0..rng.random_range(1..=4)).map(|_| shape(rng)).collect();
            Zone {
                height,
                step: pick(rng, &[1, 1, 2]),
                shapes,
                pillars: [0; 3].map(|_| pick(rng, &[0, 1, 1, 1, 2])),
                radii: [None; 2],
            }
        });
        let zones = zones.collect();

        let tonnes = 2.5 * size.iter().product::<f64>();
        let accesses = (0..rng.random_range(1..=3)).map(|_| Access {
            at: [
                pick(rng, &[-20.0, 12.0, 60.0]),
                2.5 * f64::from(rng.random_range(-4..28)),
                pick(rng, &[25.0, 60.0]),
            ],
            cost: tonnes * rng.random_range(0.0..3.0),
            hoisting: sometimes(rng, 0.5, tonnes..12.0 * tonnes),
            gradient: sometimes(rng, if extras { 0.3 } else { 0.0 }, 0.3..0.9),
            pillar: None,
        });
        let accesses = accesses.collect();
        let mut settings = json!({
            "economics": {
                "price": 40.0, "price_unit": "g", "recovery": 0.9, "cutoff": sometimes(rng, 0.4, 1.0..4.0),
                "mining_cost": rng.random_range(30.0..90.0), "processing_cost": rng.random_range(5.0..40.0),
                "mining_cost_per_m_depth": pick(rng, &[0.0, 0.4]), "drift_cost": tonnes * pick(rng, &[0.0, 0.5, 2.0, 4.0]),
            },
            "capacities": {
                "processing": sometimes(rng, 0.5, tonnes..12.0 * tonnes), "development": sometimes(rng, 0.5, 10.0..90.0),
            },
            "penalties": {
                "hoisting": pick(rng, &[0.3, 1.0, 10.0]), "processing": pick(rng, &[1.0, 10.0]),
                "development": pick(rng, &[0.5, 10.0]), "metal": pick(rng, &[0.0, 0.1, 1.0]),
            },
            "max_loss_probability": pick(rng, &[0.0, 0.25, 0.5, 0.5, 1.0]),
        });
        if extras {
            add_extras(rng, &mut settings, tonnes);
            settings["risk"]["firm_capacities"] = json!(seed % 5 < 2);
        }
        // Ties for the nearest block are open to choice, so only one-zone mines fill their gaps with waste.
        let excluded = sparse && (zone_count > 1 || rng.random_bool(0.5));
        let (strike_x, choices) = (rng.random_bool(0.5), Choices::default());
        Self { counts, size, strike_x, blocks, excluded, zones, accesses, choices, settings }
    }

    pub fn user(&self, [across, along, up]: [f64; 3]) -> [f64; 3] {
        let [x, y] = if self.strike_x { [along, across] } else { [across, along] };
        [x + 500_000.0, y - 300.0, up + 1_000.0]
    }

    fn grade_columns(&self) -> Vec<String> {
        (1..=self.blocks[0].1.grades.len()).map(|s| format!("au_{s}")).collect()
    }

    pub fn csv(&self) -> String {
        let mut text = format!("x,y,z,zone,density,cu,{}\n", self.grade_columns().join(","));
        for (at, block) in &self.blocks {
            let [x, y, z] = self.user([0, 1, 2].map(|axis| (at[axis] as f64 + 0.5) * self.size[axis]));
            let grades: Vec<String> = block.grades.iter().map(f64::to_string).collect();
            text += &format!(
                "{x},{y},{z},z{},{},{},{}\n",
                block.zone,
                block.density,
                block.copper,
                grades.join(",")
            );
        }
        text
    }

    pub fn scenario(&self) -> Value {
        let metres = |blocks: [usize; 3]| [0, 1, 2].map(|axis| blocks[axis] as f64 * self.size[axis]);
        let zones = self.zones.iter().enumerate().map(|(index, zone)| {
            let [longitudinal, rib, sill] = metres(zone.pillars);
            json!({
                "name": format!("z{index}"), "shapes": zone.shapes.iter().copied().map(metres).collect::<Vec<_>>(),
                "level_height": zone.height as f64 * self.size[2], "level_step": zone.step as f64 * self.size[2],
                "longitudinal_pillar": longitudinal, "rib_pillar": rib, "sill_pillar": sill,
                "max_hydraulic_radius": { "walls": zone.radii[0], "roof": zone.radii[1] },
            })
        });
        let accesses = self.accesses.iter().enumerate().map(|(index, access)| {
            let [x, y, z] = self.user(access.at);
            json!({
                "name": format!("Access {index}"), "x": x, "y": y, "z": z, "cost_per_m": access.cost,
                "hoisting_capacity": access.hoisting, "gradient": access.gradient, "pillar": access.pillar,
            })
        });
        let mut scenario = json!({
            "version": 1, "columns": { "zone": "zone", "density": "density", "grades": self.grade_columns() },
            "grade_unit": "g/t", "density": 2.5, "strike": if self.strike_x { "x" } else { "y" },
            "missing_blocks": if self.excluded { "excluded" } else { "waste" },
            "zones": zones.collect::<Vec<_>>(), "accesses": accesses.collect::<Vec<_>>(),
            "choices": self.choices_as_json(),
        });
        scenario.as_object_mut().unwrap().extend(self.settings.as_object().unwrap().clone());
        scenario
    }
}

fn add_extras(rng: &mut Rand, settings: &mut Value, tonnes: f64) {
    settings["risk"] =
        json!({ "weight": pick(rng, &[0.0, 0.3, 1.0, 5.0]), "tail": pick(rng, &[0.1, 0.3, 0.5, 1.0]) });
    settings["mining"] = json!({
        "dilution": pick(rng, &[0.0, 0.15]), "overbreak": pick(rng, &[0.0, 0.0, 0.6]),
        "dilution_grade": pick(rng, &[0.0, 1.2, 6.0]), "recovery": pick(rng, &[1.0, 0.9]),
    });
    let economics = &mut settings["economics"];
    economics["royalty"] = json!(pick(rng, &[0.0, 0.05]));
    economics["selling_cost"] = json!(pick(rng, &[0.0, 1.5]));
    economics["level_cost"] = json!(tonnes * pick(rng, &[0.0, 20.0, 70.0]));
    economics["crosscut_cost"] = json!(tonnes * pick(rng, &[0.0, 1.5]));
    if rng.random_bool(0.5) {
        economics["by_products"] = json!([
            { "column": "cu", "grade_unit": "%", "price": 9000.0, "price_unit": "t", "recovery": 0.8, "selling_cost": 500.0 }
        ]);
    }
}
