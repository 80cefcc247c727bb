//! Seeded tiny veins, as the files that a user would bring.
//!
//! *Local* points are metres from the grid's corner on its axes. *Mine* points are across strike, along it and up.

use super::planner::Choices;
use crate::walls::{Point, Rand, cells, minus, plus, turned};
use rand::{Rng, SeedableRng};
use serde_json::{Value, json};

pub const DENSITY: f64 = 2.5;
const ORIGIN: Point = [5_000.0, -300.0, 1_000.0];
/// A block's metres across the veins, along them and up.
const BLOCK: Point = [2.0, 4.0, 4.0];

pub struct Row {
    pub block: [usize; 3],
    /// Its lowest and highest local corner.
    pub bounds: [Point; 2],
    pub zone: usize,
    pub density: f64,
    pub grades: Vec<f64>,
    pub copper: f64,
}

/// What a mine's zones are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    OneZone,
    TwoZones,
    BesideCuboids,
}

pub struct Mine {
    pub counts: [usize; 3],
    pub size: Point,
    pub rotation: f64,
    pub rows: Vec<Row>,
    pub has_sub_cells: bool,
    pub scenario: Value,
    /// What the scenario's choices mean.
    pub choices: Choices,
}

pub fn pick<T: Copy>(rng: &mut Rand, choices: &[T]) -> T {
    choices[rng.random_range(0..choices.len())]
}

pub fn sometimes(rng: &mut Rand, chance: f64, range: std::ops::Range<f64>) -> Option<f64> {
    rng.random_bool(chance).then(|| rng.random_range(range))
}

impl Mine {
    pub fn random(seed: u64, kind: Kind) -> Self {
        let rng = &mut Rand::seed_from_u64(seed);
        let (along_x, rotation) = (rng.random_bool(0.5), pick(rng, &[0.0, 0.0, 20.0, -35.0]));
        let strike = if kind != Kind::BesideCuboids && rng.random_bool(0.45) {
            let skew: f64 = pick(rng, &[0.0, 180.0]) + pick(rng, &[0.0, 12.0, -17.0, 25.0]);
            json!((skew + if along_x { 90.0 } else { 0.0 } - rotation).rem_euclid(360.0))
        } else {
            json!(if along_x { "x" } else { "y" })
        };
        let order = if along_x { [1, 0, 2] } else { [0, 1, 2] };
        let counts = [rng.random_range(4..=6), rng.random_range(2..=4), rng.random_range(2..=4)];
        let mut mine = Self {
            counts: order.map(|axis| counts[axis]),
            size: order.map(|axis| BLOCK[axis]),
            rotation,
            rows: Vec::new(),
            has_sub_cells: kind != Kind::BesideCuboids && rng.random_bool(0.35),
            scenario: settings(rng),
            choices: Choices::default(),
        };
        let (dip, turn) = (pick(rng, &DIPS), pick(rng, &[0.0, 0.0, 10.0, 20.0, 30.0]));
        let mut zones = vec![fitted_zone(rng, dip, turn)];
        match kind {
            Kind::OneZone => {}
            Kind::TwoZones => zones.push(fitted_zone(rng, dip, 0.0)),
            Kind::BesideCuboids => zones.insert(rng.random_range(0..2), cuboid_zone(rng)),
        }
        mine.scenario["strike"] = strike;
        mine.add_rows(rng, order[0], zones.len(), dip);
        if mine.rows.iter().any(|row| row.zone == zones.len()) {
            zones.push(json!({ "mineable": false }));
        }
        zones.iter_mut().enumerate().for_each(|(index, zone)| zone["name"] = json!(format!("z{index}")));
        let accesses: Vec<_> = (0..rng.random_range(1..=3)).map(|index| mine.access(rng, index)).collect();
        let grades: Vec<_> = (1..=mine.rows[0].grades.len()).map(|s| format!("au_{s}")).collect();
        // Ties for a missing block's zone are open to choice, so cuboids never take one.
        let is_sparse = mine.rows.len() < counts.iter().product();
        let excluded = rng.random_bool(0.25) || (kind == Kind::BesideCuboids && is_sparse);
        let scenario = &mut mine.scenario;
        scenario["missing_blocks"] = json!(if excluded { "excluded" } else { "waste" });
        scenario["columns"] = json!({ "zone": "zone", "density": "density", "grades": grades });
        scenario["input"] = json!({ "origin": ORIGIN, "block_size": mine.size, "rotation": rotation });
        (scenario["zones"], scenario["accesses"]) = (json!(zones), json!(accesses));
        mine
    }

    /// Fills the grid with one or two veins in poor rock, and parts it into zones across, along or up.
    fn add_rows(&mut self, rng: &mut Rand, across: usize, zones: usize, dip: [f64; 2]) {
        let centre = self.to_mine([0, 1, 2].map(|axis| self.counts[axis] as f64 * self.size[axis] / 2.0));
        let lean = self.slope(rng.random_range(dip[0] - 10.0..dip[1] + 10.0)).clamp(-0.7, 0.7);
        let (turn, half_width) = (pick(rng, &[0.0, 0.4, -0.4]), pick(rng, &[0.8, 1.2, 2.0]));
        let veins = pick(rng, &[&[0.0][..], &[-2.5, 2.5], &[-3.0, 3.5]]);
        let (realisations, parting) = (pick(rng, &[1, 3, 4]), pick(rng, &[0, 0, 1, 2]));
        let (gaps, barred) = (pick(rng, &[0.0, 0.0, 0.08]), pick(rng, &[0.0, 0.0, 0.05]));
        for block in cells(self.counts) {
            // The three edges from one corner stay, so that the file shows the whole grid.
            if block.iter().filter(|&&index| index == 0).count() < 2 && rng.random_bool(gaps) {
                continue;
            }
            let whole =
                [0, 1].map(|face| [0, 1, 2].map(|axis| (block[axis] + face) as f64 * self.size[axis]));
            let mut parts = vec![whole];
            if self.has_sub_cells && rng.random_bool(0.4) {
                let axis = pick(rng, &[across, across, 2]);
                let cut = whole[0][axis] + pick(rng, &[0.25, 0.5]) * self.size[axis];
                parts.push(whole);
                (parts[0][1][axis], parts[1][0][axis]) = (cut, cut);
            }
            for bounds in parts {
                let at = minus(self.to_mine(middle(bounds)), centre);
                let from_plane = at[0] - lean * at[2] - turn * at[1];
                let is_ore = veins.iter().any(|vein| (from_plane - vein).abs() < half_width);
                let trend: f64 =
                    if is_ore { rng.random_range(3.0..14.0) } else { pick(rng, &[0.0, 0.4, 1.0]) };
                let grade = |_| (trend * rng.random_range(10.0..190.0)).round() / 100.0;
                let grades = (0..realisations).map(grade).collect();
                let side = usize::from([from_plane, at[1], at[2]][parting] > 0.0).min(zones - 1);
                let zone = if rng.random_bool(barred) { zones } else { side };
                let (density, copper) = (pick(rng, &[DENSITY, 2.73, 3.11]), pick(rng, &[0.0, 0.1, 0.6]));
                self.rows.push(Row { block, bounds, zone, density, grades, copper });
            }
        }
    }

    fn access(&self, rng: &mut Rand, index: usize) -> Value {
        let top = self.counts[2] as f64 * self.size[2];
        let [x, y] = [0; 2].map(|_| f64::from(rng.random_range(-6..22)));
        let [x, y, z] = self.to_user([x, y, top + pick(rng, &[0.0, 0.0, 3.0, -5.0])]);
        json!({
            "name": format!("Access {index}"), "x": x, "y": y, "z": z, "cost_per_m": rng.random_range(0.0..3_000.0),
            "hoisting_capacity": sometimes(rng, 0.25, 300.0..1_800.0), "gradient": sometimes(rng, 0.2, 0.5..0.9),
        })
    }

    pub fn to_user(&self, local: Point) -> Point {
        plus(ORIGIN, turned(local, self.rotation))
    }

    pub fn to_mine(&self, local: Point) -> Point {
        match &self.scenario["strike"] {
            Value::Number(azimuth) => turned(local, self.rotation + azimuth.as_f64().unwrap()),
            axis if axis == "x" => [local[1], local[0], local[2]],
            _ => local,
        }
    }

    pub fn user_to_mine(&self, user: Point) -> Point {
        self.to_mine(turned(minus(user, ORIGIN), -self.rotation))
    }

    /// The metres across strike for each metre up of a wall with this dip. Across is to the left of x.
    pub fn slope(&self, dip: f64) -> f64 {
        let rightward = if self.scenario["strike"] == "x" { -1.0 } else { 1.0 };
        -rightward * dip.to_radians().cos() / dip.to_radians().sin()
    }

    pub fn csv(&self) -> String {
        let grades: Vec<_> = (1..=self.rows[0].grades.len()).map(|s| format!("au_{s}")).collect();
        let sizes = if self.has_sub_cells { "dx,dy,dz," } else { "" };
        let mut text = format!("x,y,z,{sizes}zone,density,cu,{}\n", grades.join(","));
        for row in &self.rows {
            let ([x, y, z], [dx, dy, dz]) =
                (self.to_user(middle(row.bounds)), minus(row.bounds[1], row.bounds[0]));
            let sizes = if self.has_sub_cells { format!("{dx},{dy},{dz},") } else { String::new() };
            let grades: Vec<_> = row.grades.iter().map(f64::to_string).collect();
            text += &format!(
                "{x},{y},{z},{sizes}z{},{},{},{}\n",
                row.zone,
                row.density,
                row.copper,
                grades.join(",")
            );
        }
        text
    }
}

fn middle([low, high]: [Point; 2]) -> Point {
    plus(low, high).map(|sum| sum / 2.0)
}

const DIPS: [[f64; 2]; 8] = [
    [90.0, 90.0],
    [70.0, 70.0],
    [55.0, 90.0],
    [88.0, 130.0],
    [50.0, 130.0],
    [60.0, 85.0],
    [38.0, 86.0],
    [95.0, 142.0],
];

fn fitted_zone(rng: &mut Rand, dip: [f64; 2], turn: f64) -> Value {
    let (min_width, step) =
        pick(rng, &[(2.0, 1.0), (2.0, 1.2), (1.5, 2.0), (2.0, 2.0), (3.0, 1.5), (2.5, 1.3)]);
    let lengths = pick(rng, &[&[8.0][..], &[6.5], &[4.0, 8.0], &[5.0, 9.0]]);
    let heights = pick(rng, &[&[8.0][..], &[6.0], &[6.0], &[7.0], &[4.0, 8.0]]);
    let overbreak = pick(rng, &[None, None, None, Some([0.4, 0.0]), Some([0.3, 0.5])]);
    json!({
        "level_height": heights[heights.len() - 1] + pick(rng, &[0.0, 0.0, 1.0]), "level_step": pick(rng, &[4.0, 4.0, 6.0]),
        "lengths": lengths, "heights": heights,
        "walls": {
            "min_width": min_width, "max_width": min_width + pick(rng, &[0.0, 1.5, 2.2, 4.0, 6.0]),
            "dip": dip, "turn": turn, "step": step,
            "overbreak": overbreak.map(|[hanging, foot]| json!({ "hanging_wall": hanging, "footwall": foot })),
        },
        "longitudinal_pillar": pick(rng, &[1.5, 2.0, 3.0, 4.5]), "rib_pillar": pick(rng, &[0.0, 1.0, 2.0, 3.5]),
        "sill_pillar": pick(rng, &[0.0, 1.0, 2.0, 4.0]),
    })
}

fn cuboid_zone(rng: &mut Rand) -> Value {
    let height = pick(rng, &[4.0, 8.0]);
    let shape = |rng: &mut Rand| [pick(rng, &[2.0, 4.0]), pick(rng, &[4.0, 8.0]), height];
    json!({
        "level_height": height, "level_step": 4.0, "shapes": [shape(rng), shape(rng)],
        "longitudinal_pillar": pick(rng, &[2.0, 4.0]), "rib_pillar": pick(rng, &[0.0, 4.0]),
        "sill_pillar": pick(rng, &[0.0, 4.0]),
    })
}

fn settings(rng: &mut Rand) -> Value {
    let copper =
        json!({ "column": "cu", "grade_unit": "%", "price": 9000.0, "price_unit": "t", "recovery": 0.8 });
    json!({
        "version": 1, "grade_unit": "g/t", "density": DENSITY,
        "economics": {
            "price": 40.0, "price_unit": "g", "recovery": 0.9, "cutoff": sometimes(rng, 0.3, 1.0..4.0),
            "mining_cost": rng.random_range(40.0..90.0), "processing_cost": rng.random_range(15.0..40.0),
            "mining_cost_per_m_depth": pick(rng, &[0.0, 0.0, 1.0]), "drift_cost": pick(rng, &[0.0, 200.0, 800.0]),
            "level_cost": pick(rng, &[0.0, 0.0, 15_000.0]),
            "by_products": if rng.random_bool(0.25) { vec![copper] } else { vec![] },
        },
        "mining": {
            "dilution": pick(rng, &[0.0, 0.0, 0.15]), "overbreak": pick(rng, &[0.0, 0.0, 0.0, 0.25]),
            "dilution_grade": pick(rng, &[0.0, 1.2]), "recovery": pick(rng, &[1.0, 1.0, 0.9]),
        },
        "capacities": {
            "processing": sometimes(rng, 0.25, 300.0..1_800.0), "development": sometimes(rng, 0.3, 8.0..30.0),
        },
        "penalties": {
            "hoisting": pick(rng, &[0.3, 1.0, 10.0]), "processing": pick(rng, &[1.0, 10.0]),
            "development": pick(rng, &[0.5, 10.0]), "metal": pick(rng, &[0.0, 0.0, 0.1]),
        },
        "risk": { "weight": pick(rng, &[0.0, 0.0, 0.0, 0.5, 3.0]), "tail": pick(rng, &[0.1, 0.4]) },
        "max_loss_probability": pick(rng, &[0.0, 0.0, 0.34, 0.5, 1.0]),
    })
}
