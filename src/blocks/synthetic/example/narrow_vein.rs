//! Narrow gold veins that strike obliquely to the grid, as sub-cells, and variants of them for benchmarks.
//!
//! As in a mining package's export, only the vein has rows. Each parent block is split into bars that run
//! east, and each bar ends at the vein's walls.

use super::numbered;
use crate::blocks::Grid;
use crate::blocks::synthetic::field::{Fields, Lognormal};
use serde_json::{Value, json};
use std::fmt::Write;

pub struct NarrowVein {
    pub name: &'static str,
    /// Within 45 degrees of north, so that the bars cross the vein. It dips to the right.
    azimuth: f64,
    dip: f64,
    /// True metres.
    thickness: f64,
    /// The mean, in g/t.
    grade: f64,
    /// Level metres from the first vein to each vein, into the hanging wall.
    offsets: &'static [f64],
    /// Metres along strike and down.
    extent: [f64; 2],
    /// For design, and for validation.
    realisations: [u32; 2],
}

const EXAMPLE: NarrowVein = NarrowVein {
    name: "narrow-vein",
    azimuth: 30.0,
    dip: 65.0,
    thickness: 1.8,
    grade: 6.5,
    offsets: &[0.0],
    extent: [240.0, 120.0],
    realisations: [10, 10],
};

const BENCHMARK: NarrowVein = NarrowVein { extent: [500.0, 300.0], realisations: [1, 0], ..EXAMPLE };

pub const VARIANTS: [NarrowVein; 5] = [
    EXAMPLE,
    NarrowVein { name: "narrow-vein-long", azimuth: 35.0, dip: 60.0, thickness: 2.0, ..BENCHMARK },
    NarrowVein {
        name: "narrow-vein-splays",
        azimuth: 340.0,
        dip: 72.0,
        thickness: 2.5,
        grade: 5.0,
        offsets: &[0.0, 18.0],
        realisations: [25, 0],
        ..BENCHMARK
    },
    NarrowVein {
        name: "narrow-vein-thick",
        azimuth: 25.0,
        dip: 55.0,
        thickness: 10.0,
        grade: 2.8,
        ..BENCHMARK
    },
    NarrowVein {
        name: "narrow-vein-district",
        azimuth: 35.0,
        thickness: 2.5,
        grade: 5.5,
        offsets: &[0.0, 25.0],
        extent: [1_500.0, 800.0],
        realisations: [10, 0],
        ..BENCHMARK
    },
];

/// Where the first vein's southern end would meet the model's floor if it were a plane.
const ORIGIN: [f64; 3] = [356_000.0, 7_214_000.0, 400.0];
/// Metres along a parent block's side, and along the two short sides of a bar.
const PARENT: f64 = 5.0;
const BAR: f64 = 2.5;
/// Bars end on whole tenths of a metre.
const TENTHS: f64 = 10.0;
/// The standard deviation in metres and the range of the bends that all veins share, and of each vein's own.
const BENDS: [[f64; 2]; 2] = [[3.0, 200.0], [0.8, 80.0]];
/// The coefficient of variation and the range of the thickness, of the grade that drilling would have shown,
/// and of the grade between realisations.
const SWELLS: [f64; 2] = [0.3, 60.0];
const SHOOTS: [f64; 2] = [0.75, 100.0];
const ERRORS: [f64; 2] = [0.4, 30.0];
/// Metres of rock above the model, and between the top of the vein and the shaft.
const COVER: f64 = 60.0;
const SHAFT_PILLAR: f64 = 60.0;

impl NarrowVein {
    /// The block file.
    pub fn csv(&self, seed: u32) -> String {
        let (sin, cos) = libm::sincos(self.azimuth.to_radians());
        let (rise, run) = libm::sincos(self.dip.to_radians());
        let bars = |metres: f64| (metres / PARENT).round() as usize * (PARENT / BAR) as usize;
        let counts = [1, bars(self.extent[0] * cos), bars(self.extent[1])];
        let grid = Grid { counts, size: [BAR; 3], origin: ORIGIN, rotation: 0.0, metres_per_unit: 1.0 };
        let mut section = Section { grid, seed, streams: 0 };

        let mut text = format!("x,y,z,size_x,size_y,size_z,{}\n", self.grade_columns().join(","));
        let shared = section.smooth(BENDS[0][1]);
        for offset in self.offsets {
            let (own, swells) = (section.smooth(BENDS[1][1]), section.smooth(SWELLS[1]));
            let (pinching, grades) = (Lognormal::with_variation(SWELLS[0]), self.grades(&mut section));
            for (bar, grades) in grades.iter().enumerate() {
                let [_, y, z] = section.grid.centre(bar);
                let bend = BENDS[0][0] * f64::from(shared[bar]) + BENDS[1][0] * f64::from(own[bar]);
                let across = offset + bend - (z - ORIGIN[2]) * run / rise;
                let middle = ORIGIN[0] + (across + (y - ORIGIN[1]) * sin) / cos;
                let half = self.thickness * pinching.factor(swells[bar]) / rise / cos / 2.0;
                for [west, east] in within_parents([middle - half, middle + half]) {
                    let (x, size) = (west.midpoint(east), east - west);
                    // Writing to a string cannot fail.
                    let _ = writeln!(text, "{x:.2},{y},{z},{size:.1},{BAR},{BAR}{grades}");
                }
            }
        }
        text
    }

    fn grade_columns(&self) -> Vec<String> {
        [numbered("au", self.realisations[0]), numbered("validation", self.realisations[1])].concat()
    }

    /// The end of each bar's row.
    fn grades(&self, section: &mut Section) -> Vec<String> {
        let [shoot, error] = [SHOOTS, ERRORS].map(|[variation, _]| Lognormal::with_variation(variation));
        let estimates: Vec<f64> =
            section.smooth(SHOOTS[1]).into_iter().map(|normal| self.grade * shoot.factor(normal)).collect();
        let (mut rows, mut errors) = (vec![String::new(); estimates.len()], section.fields(ERRORS[1]));
        for _ in 0..self.realisations.iter().sum() {
            for ((row, estimate), &normal) in rows.iter_mut().zip(&estimates).zip(errors.draw()) {
                let hundredths = (100.0 * estimate * error.factor(normal)).round() as u32;
                let _ = write!(row, ",{}.{:02}", hundredths / 100, hundredths % 100);
            }
        }
        rows
    }

    pub fn scenario(&self) -> Value {
        let (sin, cos) = libm::sincos(self.azimuth.to_radians());
        let [length, height] = self.extent;
        let lean = height / libm::tan(self.dip.to_radians());
        // The veins are cut off along lines that run east, so their middle moves along strike as they rise.
        let (along, across) = ((length - lean * sin / cos) / 2.0, -lean - SHAFT_PILLAR);
        let [x, y] = [along * sin + across * cos, along * cos - across * sin];
        let corner = ORIGIN[0] - ((length + height + SHAFT_PILLAR) / PARENT).ceil() * PARENT;
        json!({
            "version": 1,
            "columns": {
                "grades": numbered("au", self.realisations[0]),
                "validation_grades": numbered("validation", self.realisations[1]),
            },
            "input": { "block_size": [PARENT, PARENT, PARENT], "origin": [corner, ORIGIN[1], ORIGIN[2]] },
            "grade_unit": "g/t",
            "density": 2.75,
            "strike": self.azimuth,
            "economics": {
                "price": 2_400, "price_unit": "oz", "recovery": 0.92,
                "mining_cost": 110, "processing_cost": 40, "drift_cost": 4_500,
            },
            "zones": [{
                "name": "vein", "level_height": 20, "level_step": 5, "lengths": [10, 15, 20], "heights": [20],
                "walls": {
                    "min_width": 2.5, "max_width": 40, "dip": [(self.dip - 15.0).max(45.0), self.dip + 15.0],
                    "turn": 15,
                },
                "longitudinal_pillar": 8, "rib_pillar": 5, "sill_pillar": 5,
            }],
            "accesses": [{
                "name": "Footwall shaft", "x": (ORIGIN[0] + x).round(), "y": (ORIGIN[1] + y).round(),
                "z": ORIGIN[2] + height + COVER, "cost_per_m": 15_000,
            }],
        })
    }
}

/// A stretch of eastings, rounded and cut at the parent blocks' faces.
fn within_parents(stretch: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
    let ([west, east], parent) = (stretch.map(|x| (x * TENTHS).round() as i64), (PARENT * TENTHS) as i64);
    (west / parent..=east / parent)
        .map(move |block| [west.max(block * parent), east.min((block + 1) * parent)])
        .filter(|[from, to]| from < to)
        .map(|piece| piece.map(|tenths| tenths as f64 / TENTHS))
}

/// The long section, with a cell for each bar, and independent fields on it.
struct Section {
    grid: Grid,
    seed: u32,
    streams: u64,
}

impl Section {
    fn fields(&mut self, range: f64) -> Fields {
        self.streams += 1;
        Fields::new(&self.grid, [range; 3], self.streams << 32 | u64::from(self.seed))
    }

    /// A field without the bar-to-bar roughness of a spherical variogram, which no vein's wall has.
    fn smooth(&mut self, range: f64) -> Vec<f32> {
        /// Bars on each side that are averaged: a fraction of the shortest range, so the variance hardly falls.
        const REACH: usize = 2;
        let [_, length, height] = self.grid.counts;
        let rough = self.fields(range).draw().to_vec();
        let near = |at: usize, count: usize| at.saturating_sub(REACH)..(at + REACH + 1).min(count);
        let mean = |bar: usize| {
            let (columns, rows) = (near(bar % length, length), near(bar / length, height));
            let count = (columns.len() * rows.len()) as f32;
            rows.flat_map(|row| &rough[row * length..][columns.clone()]).sum::<f32>() / count
        };
        (0..rough.len()).map(mean).collect()
    }
}
