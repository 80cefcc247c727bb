//! Two lodes that wander and dip, so that drives bend and stopes need crosscuts.

use super::{engine, scenario, with};
use serde_json::{Value, json};
use stopewise::engine::Engine;

const BLOCK: f64 = 5.0;
const COUNTS: [usize; 3] = [14, 16, 7];

#[derive(Clone, Copy, Debug)]
pub struct Lodes {
    pub has_walls: bool,
    /// Degrees anticlockwise.
    pub rotation: f64,
    /// The metres in one of the file's units.
    pub unit: f64,
}

impl Lodes {
    /// Both kinds of stope on a plain grid, and on a rotated one in feet.
    pub fn all() -> [Self; 4] {
        [(false, 0.0, 1.0), (false, 25.0, 0.3048), (true, 0.0, 1.0), (true, -35.0, 0.3048)]
            .map(|(has_walls, rotation, unit)| Self { has_walls, rotation, unit })
    }

    /// From metres on the grid's axes.
    pub fn to_user(self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        let (sin, cos) = self.rotation.to_radians().sin_cos();
        [400_000.0 + x * cos - y * sin, 6_000_000.0 + x * sin + y * cos, 300.0 + z].map(|at| at / self.unit)
    }

    /// A unit step along the strike.
    pub fn strike(self) -> [f64; 2] {
        [-self.rotation.to_radians().sin(), self.rotation.to_radians().cos()]
    }

    pub fn engine(self) -> Engine {
        let row = |cell: usize| {
            let indices = [cell % COUNTS[0], cell / COUNTS[0] % COUNTS[1], cell / COUNTS[0] / COUNTS[1]];
            let at @ [x, y, z] = indices.map(|index| (index as f64 + 0.5) * BLOCK);
            let from_main = x - (15.0 + 9.0 * (y / 20.0).sin() + 0.15 * z);
            let is_ore =
                from_main.abs() < 5.0 || ((from_main - 30.0).abs() < 4.0 && (20.0..50.0).contains(&y));
            let [x, y, z] = self.to_user(at);
            format!("{x},{y},{z},{}\n", if is_ore { 6 + cell % 5 } else { 0 })
        };
        engine(format!("x,y,z,au\n{}", (0..COUNTS.iter().product()).map(row).collect::<String>()))
    }

    /// Its second access, which is the cheaper, starts at this height above the model's base.
    pub fn scenario(self, collar: f64) -> Value {
        let access = |name: &str, cost: f64, along: f64| {
            let [x, y, z] = self.to_user([-30.0, along, collar]);
            json!({ "name": name, "x": x, "y": y, "z": z, "cost_per_m": cost, "pillar": 15 })
        };
        let input = json!({
            "origin": self.to_user([0.0; 3]), "block_size": ([BLOCK / self.unit; 3]), "rotation": self.rotation,
            "length_unit": if self.unit == 1.0 { "m" } else { "ft" },
        });
        let zone = json!({
            "name": "lode", "level_height": 15, "level_step": 5, "widths": [5, 10], "lengths": [10], "heights": [15],
            "longitudinal_pillar": 10, "rib_pillar": 5, "sill_pillar": 5,
        });
        let cuboids = scenario(&[
            ("input", input),
            ("zones.0", zone),
            ("accesses", json!([access("Dear", 50_000.0, -400.0), access("Cheap", 700.0, 33.0)])),
            ("economics.crosscut_cost", json!(250)),
        ]);
        let walls = json!({ "min_width": 4, "max_width": 14, "dip": [60, 120], "turn": 25, "step": 2 });
        with(cuboids, &[("zones.0.walls", if self.has_walls { walls } else { Value::Null })])
    }
}
