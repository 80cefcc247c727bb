//! The ground surface, its crown pillar and forbidden ground.

mod cuboids;
mod files;
mod meshes;
mod settings;
mod walls;

use crate::input::properties::{pick, trials};
use meshes::{Block, Polygons, Ridge};
use rand::Rng;
use rand_pcg::Pcg64;
use serde_json::{Value, json};
use stopewise::engine::{Engine, InMemory, InputFile};
use stopewise::solver::{Options, Solution, Unattended};

type Point = [f64; 3];

const ORIGIN: Point = [500_000.0, 7_000_000.0, 100.0];

/// A grid of cubes, whose own axes are metres from its corner.
#[derive(Clone, Copy, Debug)]
struct Lease {
    counts: [usize; 3],
    size: f64,
    rotation: f64,
    metres_per_unit: f64,
}

/// Each block of 10 m that has 8 g/t is a stope worth this much.
const BLOCK_VALUE: f64 = 2_500.0 * (8.0 * 50.0 - 100.0);
const PLAIN: Lease = Lease { counts: [4, 3, 4], size: 10.0, rotation: 0.0, metres_per_unit: 1.0 };

impl Lease {
    fn random(rng: &mut Pcg64, counts: [usize; 3], size: f64) -> Self {
        Self {
            counts,
            size,
            rotation: pick(rng, &[0.0, 30.0, -20.0]),
            metres_per_unit: pick(rng, &[1.0, 0.3048]),
        }
    }

    fn to_user(self, [x, y, z]: Point) -> Point {
        let (sin, cos) = self.rotation.to_radians().sin_cos();
        let turned = [x * cos - y * sin, x * sin + y * cos, z];
        [0, 1, 2].map(|axis| ORIGIN[axis] + turned[axis] / self.metres_per_unit)
    }

    fn to_own(self, user: Point) -> Point {
        let (sin, cos) = self.rotation.to_radians().sin_cos();
        let [x, y, z] = [0, 1, 2].map(|axis| (user[axis] - ORIGIN[axis]) * self.metres_per_unit);
        [x * cos + y * sin, y * cos - x * sin, z]
    }

    fn placed(self, faces: Polygons) -> Polygons {
        faces.into_iter().map(|face| face.into_iter().map(|corner| self.to_user(corner)).collect()).collect()
    }

    fn cells(self) -> impl Iterator<Item = [usize; 3]> {
        let [nx, ny, nz] = self.counts;
        (0..nx * ny * nz).map(move |cell| [cell % nx, cell / nx % ny, cell / (nx * ny)])
    }

    fn csv(self, columns: &str, row: impl Fn([usize; 3]) -> String) -> String {
        let line = |cell: [usize; 3]| {
            let [x, y, z] = self.to_user(cell.map(|index| (index as f64 + 0.5) * self.size));
            format!("{x},{y},{z},{}\n", row(cell))
        };
        format!("x,y,z,{columns}\n{}", self.cells().map(line).collect::<String>())
    }

    /// Stopes of one block, and nothing to pay for but them and a shaft from far above.
    fn scenario(self, site: Value) -> Value {
        let ([x, y, z], size) = (self.to_user([5.0, -20.0, 500.0]), self.size);
        let unit = if self.metres_per_unit == 1.0 { "m" } else { "ft" };
        json!({
            "version": 1, "columns": { "grades": ["au"] }, "grade_unit": "g/t", "density": 2.5, "strike": "x",
            "input": { "length_unit": unit, "rotation": self.rotation },
            "economics": {
                "price": 50, "price_unit": "g", "recovery": 1, "mining_cost": 80, "processing_cost": 20, "drift_cost": 0,
            },
            "zones": [{
                "name": "all", "level_height": size, "level_step": size, "widths": [size], "lengths": [size],
                "heights": [size], "longitudinal_pillar": 0, "rib_pillar": 0, "sill_pillar": 0,
            }],
            "accesses": [{ "name": "Shaft", "x": x, "y": y, "z": z, "cost_per_m": 0 }],
            "site": site,
        })
    }
}

fn engine(files: &[(&str, &[u8])]) -> Engine {
    let file = |&(name, bytes): &(&str, &[u8])| {
        Box::new(InMemory { name: name.into(), bytes: bytes.into() }) as Box<dyn InputFile>
    };
    Engine::new(files.iter().map(file).collect())
}

/// The plain lease, all ore, with one mesh.
fn rich(name: &str, mesh: impl AsRef<[u8]>) -> Engine {
    engine(&[("mine.csv", PLAIN.csv("au", |_| "8".into()).as_bytes()), (name, mesh.as_ref())])
}

#[track_caller]
fn solve(engine: &Engine, scenario: &Value) -> Solution {
    let options = Options { gap: 0.0, ..Options::default() };
    pollster::block_on(engine.solve(scenario, options, &mut Unattended)).unwrap()
}

#[track_caller]
fn assert_says(texts: &[String], words: &str) {
    assert!(texts.iter().any(|text| text.contains(words)), "none of {texts:?} says {words:?}");
}

fn problems(engine: &Engine, site: Value) -> Vec<String> {
    engine.check(&PLAIN.scenario(site)).unwrap().problems.iter().map(ToString::to_string).collect()
}
