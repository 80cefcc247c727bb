//! An endless assortment for the benchmark: the seed draws the deposit and every setting.

use super::numbered;
use super::orebody::realise;
use crate::blocks::synthetic::field::{Fields, Lognormal};
use crate::blocks::{BlockModel, Grades, Grid, Zones};
use crate::error::Result;
use crate::scenario::Uncertainty;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value, json};
use std::ops::RangeInclusive;

const DENSITY: f64 = 2.8;
/// Rock above this grade pays at any of the costs that are drawn. Capacities are shares of it.
const PAYING_GRADE: f64 = 3.5;
/// The variation in grade that the realisations share, and that between them.
const VARIATION: f64 = 0.35;

#[derive(Clone, Copy, PartialEq)]
enum Deposit {
    /// With how far its middle moves across the grid from bottom to top, as a share of the grid.
    Lode(f64),
    Lenses,
    Massive,
    Flat,
    /// A box of one grade, in which very many layouts tie.
    Even,
}

impl Deposit {
    /// Its share of the full grade at a place, which is given from -1 to 1 on each axis. `lens` is a normal field.
    fn strength(self, [x, y, z]: [f64; 3], lens: f32) -> f64 {
        let fading = |distance: f64| 1.0 / (1.0 + distance * distance * distance * distance);
        match self {
            Self::Lode(lean) => fading((x - lean * z) / 0.35),
            Self::Lenses => 0.25 + f64::from(lens).clamp(0.0, 1.0),
            Self::Massive => fading((x * x + y * y + z * z).sqrt()),
            Self::Flat => fading((z - 0.2 * y) / 0.8),
            Self::Even => f64::from(x.abs() < 0.65 && y.abs() < 0.75),
        }
    }
}

struct Dice(Pcg64);

impl Dice {
    fn one_of<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.0.random_range(0..options.len())]
    }

    /// In metres: from one to `most` different numbers of blocks, from the smallest up.
    fn sizes(&mut self, blocks: RangeInclusive<u32>, most: usize, block: f64) -> Vec<f64> {
        let (mut sizes, count): (Vec<u32>, usize) = (blocks.collect(), self.0.random_range(1..=most));
        while sizes.len() > count {
            sizes.remove(self.0.random_range(0..sizes.len()));
        }
        sizes.into_iter().map(|size| f64::from(size) * block).collect()
    }
}

pub fn build(seed: u32) -> Result<(BlockModel, Value)> {
    use Deposit::{Even, Flat, Lenses, Lode, Massive};
    let dice = &mut Dice(Pcg64::seed_from_u64(seed.into()));
    let deposit = dice.one_of(&[Lode(0.15), Lode(-0.5), Lenses, Massive, Flat, Even]);
    let counts = if deposit == Flat { [28..=60, 32..=72, 5..=9] } else { [12..=32, 32..=80, 16..=42] };
    let (counts, block) = (counts.map(|count| dice.0.random_range(count)), dice.one_of(&[5.0, 10.0, 10.0]));
    let grid = Grid { counts, size: [block; 3], origin: [0.0; 3], rotation: 0.0, metres_per_unit: 1.0 };
    let (variation, realisations) =
        if deposit == Even { (0.0, 1) } else { (VARIATION, dice.one_of(&[1, 6, 25])) };

    let mut fields = Fields::new(&grid, [6.0, 14.0, 12.0].map(|blocks| blocks * block), dice.0.random());
    let (lenses, patches) = (fields.draw().to_vec(), fields.draw());
    let (full_grade, patchy) = (dice.0.random_range(4.5..7.5), Lognormal::with_variation(variation));
    let (mut grades, mut paying) = (Grades::new(1), 0.0);
    for cell in 0..grid.cells() {
        let grade =
            full_grade * deposit.strength(place(&grid, cell), lenses[cell]) * patchy.factor(patches[cell]);
        grades.push()[0] = grade;
        paying += f64::from(grade > PAYING_GRADE) * DENSITY * block * block * block;
    }
    let uncertainty = Uncertainty {
        coefficient_of_variation: Some(variation),
        ranges: [3.0, 6.0, 6.0].map(|blocks| blocks * block),
        realisations,
        validation_realisations: 0,
        seed,
    };
    let zones = zones(dice, &grid);
    let scenario = scenario(dice, &grid, &zones.names, realisations, paying);
    let estimate = BlockModel::of_grades(grid.clone(), (0..grid.cells() as u32).collect(), grades);
    Ok((BlockModel { zones: Some(zones), ..realise(&estimate, &uncertainty)? }, scenario))
}

/// A cell's centre, from -1 to 1 on each axis.
fn place(grid: &Grid, cell: usize) -> [f64; 3] {
    let position = grid.position(cell);
    [0, 1, 2].map(|axis| (2 * position[axis] + 1) as f64 / grid.counts[axis] as f64 - 1.0)
}

/// One to three, parted by parallel planes that may face any way.
fn zones(dice: &mut Dice, grid: &Grid) -> Zones {
    let count: u16 = dice.one_of(&[1, 1, 2, 2, 3]);
    let mut normal: [f64; 3] = [(); 3].map(|()| dice.one_of(&[0.0, 1.0]) * dice.0.random_range(-1.0..1.0));
    normal[dice.one_of(&[0, 1, 2, 2])] = 1.0;
    let reach: f64 = normal.iter().map(|part| part.abs()).sum();
    let zone = |cell: usize| {
        let height: f64 = place(grid, cell).iter().zip(normal).map(|(at, part)| at * part).sum();
        (f64::from(count) * (1.0 + height / reach) / 2.0) as u16
    };
    let names = (1..=count).map(|number| format!("zone {number}")).collect();
    Zones { names, of_block: (0..grid.cells()).map(zone).collect() }
}

/// `paying` is the tonnes that pay for their mining and processing.
fn scenario(dice: &mut Dice, grid: &Grid, names: &[String], realisations: u32, paying: f64) -> Value {
    let block = grid.size[0];
    let [_, length, height] = grid.counts.map(|count| count as f64 * block);
    let zone = |name: &String| {
        let heights = dice.sizes(2..=4, 2, block);
        json!({
            "name": name, "level_height": heights.last(), "level_step": block, "heights": heights,
            "widths": dice.sizes(1..=4, 3, block), "lengths": dice.sizes(2..=5, 3, block),
            "longitudinal_pillar": block * dice.one_of(&[0.0, 1.0, 1.0, 2.0]),
            "rib_pillar": block * dice.one_of(&[0.0, 1.0, 1.0]), "sill_pillar": block * dice.one_of(&[0.0, 1.0, 1.0]),
        })
    };
    let zones: Vec<Value> = names.iter().map(zone).collect();
    let tonnes = Some((paying * dice.0.random_range(0.08..0.45) / 1e3).ceil().max(1.0) * 1e3);
    let [hoisting, processing] =
        dice.one_of(&[[None, None], [None, None], [tonnes, None], [None, tonnes], [tonnes; 2]]);
    let shafts = 1..=dice.one_of(&[1, 2, 3]);
    let shaft = |number: u32| {
        json!({
            "name": format!("Shaft {number}"), "x": -60, "y": (length * dice.0.random::<f64>()).round(),
            "z": height + 150.0, "cost_per_m": dice.one_of(&[12_000, 25_000]), "hoisting_capacity": hoisting,
        })
    };
    let accesses: Vec<Value> = shafts.map(shaft).collect();
    let weight = if realisations > 1 { dice.one_of(&[0.0, 0.0, 0.0, 0.0, 0.0, 0.4, 3.0]) } else { 0.0 };
    json!({
        "version": 1,
        "columns": { "zone": "zone", "grades": numbered("au", realisations) },
        "grade_unit": "g/t",
        "density": DENSITY,
        "strike": "y",
        "economics": {
            "price": 1_500, "price_unit": "oz", "recovery": 0.92, "cutoff": dice.one_of(&[None, None, Some(2.5)]),
            "mining_cost": dice.one_of(&[95, 125]), "processing_cost": 25, "drift_cost": dice.one_of(&[0, 2_500, 7_500]),
        },
        "zones": zones,
        "accesses": accesses,
        "capacities": { "processing": processing, "development": dice.one_of(&[None, None, Some(2.5 * length)]) },
        "penalties": { "metal": dice.one_of(&[0.0, 0.0, 0.1]) },
        "risk": { "weight": weight },
    })
}
