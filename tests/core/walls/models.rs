//! Small models whose answers can be worked out by hand.

use super::{Point, cells, plus, turned};
use serde_json::{Value, json};

/// The middle of every model's base, in metres.
pub const BASE: Point = [3_000.0, 8_000.0, 100.0];
pub const DENSITY: f64 = 2.0;
const PARENT: f64 = 5.0;
const SUB_CELL: f64 = 1.25;
/// A sub-cell ends at a multiple of a twentieth of a metre.
const ENDS_IN_METRE: f64 = 20.0;

/// A tonne earns 50 for each g/t, less 100.
pub fn scenario() -> Value {
    json!({
        "version": 1, "grade_unit": "g/t", "density": DENSITY, "strike": "y",
        "economics": {
            "price": 50, "price_unit": "g", "recovery": 1, "mining_cost": 80, "processing_cost": 20, "drift_cost": 0,
        },
        "zones": [{
            "name": "all", "level_height": 10, "level_step": 5, "lengths": [10], "heights": [10],
            "walls": { "min_width": 2, "max_width": 8, "dip": [60, 120], "turn": 25, "step": 1 },
            "longitudinal_pillar": 4, "rib_pillar": 5, "sill_pillar": 5,
        }],
        "accesses": [{ "name": "Main", "x": BASE[0], "y": BASE[1], "z": BASE[2] + 20.0, "cost_per_m": 0 }],
    })
}

/// A full grid of cubes. `row` gives the rest of a row from where its centre lies from [`BASE`].
pub fn cubes(counts: [usize; 3], size: f64, columns: &str, row: impl Fn(Point) -> Option<String>) -> String {
    let middle = [counts[0] as f64 / 2.0, counts[1] as f64 / 2.0, 0.0];
    let line = |cell: [usize; 3]| {
        let at = [0, 1, 2].map(|axis| (cell[axis] as f64 + 0.5 - middle[axis]) * size);
        let [x, y, z] = plus(BASE, at);
        Some(format!("{x},{y},{z},{}\n", row(at)?))
    };
    format!("x,y,z,{columns}\n{}", cells(counts).filter_map(line).collect::<String>())
}

/// Strikes of every kind with their azimuths. The first six run along a grid that is not rotated.
pub fn strikes() -> Vec<(Value, f64)> {
    let azimuths =
        [0.0, 90.0, 180.0, 270.0, 35.0, 125.0, 200.0, 340.0].map(|azimuth| (json!(azimuth), azimuth));
    [&[(json!("y"), 0.0), (json!("x"), 90.0)], &azimuths[..]].concat()
}

/// A plane vein 40 m long and 20 m high, in sub-cells that end at its walls. The file holds no other rock.
#[derive(Clone, Copy, Debug)]
pub struct Vein {
    pub azimuth: f64,
    pub dip: f64,
    /// Level, and across strike.
    pub width: f64,
    /// The grade is 12 g/t, give or take this much.
    pub swing: f64,
    pub rotation: f64,
    pub in_feet: bool,
}

impl Vein {
    pub fn new(azimuth: f64, dip: f64, width: f64) -> Self {
        Self { azimuth, dip, width, swing: 6.0, rotation: 0.0, in_feet: false }
    }

    fn units(&self, metres: Point) -> Point {
        metres.map(|metres| if self.in_feet { metres / 0.3048 } else { metres })
    }

    fn to_user(self, local: Point) -> Point {
        self.units(plus(BASE, turned(local, self.rotation)))
    }

    pub fn csv(&self) -> String {
        let to_vein = |local| turned(local, self.rotation + self.azimuth);
        let right = turned([1.0, 0.0, 0.0], -self.rotation - self.azimuth);
        let across = usize::from(right[1].abs() > right[0].abs());
        let mut text = "x,y,z,dx,dy,dz,au\n".to_owned();
        for [_, column, layer] in cells([1, 48, 16]) {
            let mut at = [0.0, 0.0, (layer as f64 + 0.5) * SUB_CELL];
            at[1 - across] = (column as f64 - 23.5) * SUB_CELL;
            let plane = (10.0 - at[2]) / self.dip.to_radians().tan();
            at[across] = (plane - to_vein(at)[0]) / right[across];
            let [_, along, up] = to_vein(at);
            let grade = 12.0 + self.swing * (along / 6.0).sin() * (up / 7.0).cos();
            let half = self.width / 2.0 / right[across].abs();
            let [mut from, to] =
                [-half, half].map(|to| ((at[across] + to) * ENDS_IN_METRE).round() / ENDS_IN_METRE);
            while from < to && along.abs() < 20.0 {
                let (end, mut size) = (to.min(((from / PARENT).floor() + 1.0) * PARENT), [SUB_CELL; 3]);
                (at[across], size[across]) = ((from + end) / 2.0, end - from);
                let ([x, y, z], [dx, dy, dz]) = (self.to_user(at), self.units(size));
                text += &format!("{x:.7},{y:.7},{z:.7},{dx:.7},{dy:.7},{dz:.7},{grade:.2}\n");
                from = end;
            }
        }
        text
    }

    /// With the usual step, and walls within 15 degrees of its dip.
    pub fn scenario(&self) -> Value {
        let mut scenario = scenario();
        scenario["strike"] = json!(self.azimuth);
        scenario["input"] = json!({
            "origin": self.to_user([-50.0, -50.0, 0.0]), "block_size": self.units([PARENT; 3]),
            "rotation": self.rotation, "length_unit": if self.in_feet { "ft" } else { "m" },
        });
        scenario["zones"][0] = json!({
            "name": "all", "level_height": 20, "level_step": 5, "lengths": [10, 15], "heights": [20],
            "walls": { "min_width": 2, "max_width": 20, "dip": [self.dip - 15.0, self.dip + 15.0], "turn": 10 },
            "longitudinal_pillar": 5, "rib_pillar": 5, "sill_pillar": 5,
        });
        let [x, y, z] = self.to_user([0.0, 0.0, 20.0]);
        scenario["accesses"][0] = json!({ "name": "Main", "x": x, "y": y, "z": z, "cost_per_m": 0 });
        scenario
    }
}
