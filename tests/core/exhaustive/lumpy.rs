//! Tiny mines in which prices alone prove little: many layouts tie, and a capacity holds only a few stopes.

use super::mine::{Access, Mine, Rand, pick, sometimes};
use rand::{Rng, SeedableRng};
use serde_json::json;

impl Mine {
    pub fn lumpy(seed: u64) -> Self {
        let (mut mine, rng) = (Self::random(seed, seed.is_multiple_of(7)), &mut Rand::seed_from_u64(!seed));
        // A column keeps its grade all the way down, so that levels are twins. Half of the mines have one grade of ore.
        let grades: &[f64] = if rng.random_bool(0.5) { &[6.0, 6.0, 6.0, 0.0] } else { &[4.0, 5.0, 8.0, 0.0] };
        let columns: Vec<f64> = (0..mine.counts[0] * mine.counts[1]).map(|_| pick(rng, grades)).collect();
        let (scatter, is_weighed) = (pick(rng, &[0.0, 0.0, 0.2]), rng.random_bool(0.25));
        for (at, block) in &mut mine.blocks {
            let grade = columns[at[0] + mine.counts[0] * at[1]];
            block.grades.fill_with(|| grade * (1.0 + scatter * rng.random_range(-1.0..1.0)));
            block.density = if is_weighed { rng.random_range(2.3..2.9) } else { 2.5 };
        }
        for zone in &mut mine.zones {
            zone.shapes
                .iter_mut()
                .filter(|shape| shape[0] * shape[2] == 1)
                .for_each(|shape| shape[1] = shape[1].max(2));
        }
        let tonnes = 2.5 * mine.size.iter().product::<f64>();
        let limit = Some(tonnes * (f64::from(rng.random_range(3..16)) + pick(rng, &[0.0, 0.5, 0.9])));
        let [hoisting, processing] =
            pick(rng, &[[limit, None], [limit, None], [None, limit], [limit; 2], [None; 2]]);
        mine.accesses.iter_mut().for_each(|access| access.hoisting = hoisting);
        mine.settings["capacities"] =
            json!({ "processing": processing, "development": sometimes(rng, 0.3, 15.0..70.0) });
        mine.settings["penalties"]["hoisting"] = json!(pick(rng, &[2.0, 10.0]));
        let economics = &mut mine.settings["economics"];
        economics["mining_cost_per_m_depth"] = json!(pick(rng, &[0.0, 0.0, 0.4]));
        economics["drift_cost"] = json!(tonnes * pick(rng, &[0.0, 1.0, 3.0, 6.0]));
        mine
    }

    /// All ore earns the same for each tonne, and there is more of it than the capacities take.
    pub fn even(seed: u64) -> Self {
        let (mut mine, rng) = (Self::lumpy(seed), &mut Rand::seed_from_u64(seed));
        let waste = pick(rng, &[0.0, 0.0, 0.15]);
        for (_, block) in &mut mine.blocks {
            block.grades.fill(if rng.random_bool(waste) { 0.0 } else { 6.0 });
            (block.density, block.copper) = (2.5, 0.2);
        }
        let tonnes = 2.5 * mine.size.iter().product::<f64>();
        let limit = Some(tonnes * rng.random_range(3.0..14.0));
        let [hoisting, processing] = pick(rng, &[[limit, None], [None, limit], [limit; 2]]);
        mine.accesses.iter_mut().for_each(|access| access.hoisting = hoisting);
        mine.settings["capacities"] =
            json!({ "processing": processing, "development": sometimes(rng, 0.5, 10.0..50.0) });
        mine.settings["penalties"] =
            json!({ "hoisting": 10, "processing": 30, "development": pick(rng, &[2, 10]), "metal": 0 });
        mine.settings["economics"]["mining_cost_per_m_depth"] = json!(0.0);
        mine.settings["economics"]["drift_cost"] = json!(tonnes * pick(rng, &[0.0, 0.5, 1.0, 3.0]));
        mine
    }

    /// Only the metres of drift are limited.
    pub fn short_of_drift(seed: u64) -> Self {
        let (mut mine, rng) = (Self::lumpy(seed), &mut Rand::seed_from_u64(seed));
        mine.accesses.iter_mut().for_each(|access| access.hoisting = None);
        mine.settings["capacities"] = json!({ "development": rng.random_range(15.0..90.0) });
        mine.settings["penalties"]["development"] = json!(pick(rng, &[10.0, 30.0]));
        mine.settings["economics"]["drift_cost"] =
            json!(2.5 * mine.size.iter().product::<f64>() * pick(rng, &[1.0, 3.0]));
        mine
    }

    /// The first access, and a copy of it with one change, which may be of no account where drift is free.
    pub fn with_like_accesses(seed: u64) -> Self {
        let (mut mine, rng) = (Self::with_limits(seed), &mut Rand::seed_from_u64(!seed));
        let (first, tonnes) = (mine.accesses.remove(0), 2.5 * mine.size.iter().product::<f64>());
        let moved =
            |axis: usize, to: f64| std::array::from_fn(|own| if own == axis { to } else { first.at[own] });
        let second = match seed % 5 {
            0 => Access { at: moved(0, 5.0), ..first },
            1 => Access { hoisting: first.hoisting.xor(Some(3.0 * tonnes)), ..first },
            2 => Access { pillar: None, cost: 1.1 * first.cost, ..first },
            _ => Access { at: moved(1, 20.0), ..first },
        };
        mine.accesses = vec![first, second];
        if rng.random_bool(0.6) {
            mine.settings["economics"]["drift_cost"] = json!(0.0);
        }
        if rng.random_bool(0.5) {
            mine.settings["economics"]["crosscut_cost"] = json!(0.0);
        }
        mine
    }
}
