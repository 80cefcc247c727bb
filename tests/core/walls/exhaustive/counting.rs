//! A result's figures against rays across strike, whose stretches in each row are valued one by one.

use super::mine::DENSITY;
use super::stopes::{Candidate, Rules};
use crate::walls::{Point, minus};
use stopewise::layout::Design;

/// Two Fibonacci numbers, which spread the rays evenly over a panel.
const RAYS: usize = 2_584;
const STRIDE: usize = 1_597;
/// What so many rays can miss by, as a share of the tonnes, the metal and the turnover.
const TOLERANCE: f64 = 0.005;

/// For fitted stopes.
pub fn check_figures(rules: Rules, chosen: &[&Candidate], design: &Design, seed: u64) {
    for stope in chosen {
        let corners = stope.shape.corners();
        let is_own = |&user: &Point| {
            corners
                .iter()
                .any(|&own| minus(own, rules.mine.user_to_mine(user)).iter().all(|by| by.abs() < 1e-6))
        };
        let row = design.stopes.iter().find(|row| row.corners().iter().all(is_own));
        let row = row.unwrap_or_else(|| panic!("seed {seed}: no stope has the corners {corners:?}"));
        let [tonnes, metal, revenue, cost] = counted(rules, stope);
        for (said, own, scale) in [
            (row.tonnes, tonnes, tonnes),
            // A locked stope may hold a mere sliver of ore, which few rays hit.
            (row.metal, metal, metal.max(tonnes)),
            (row.value, revenue - cost, revenue + cost),
        ] {
            assert!((said - own).abs() <= TOLERANCE * scale, "seed {seed}: {said} for {own} in {row:?}");
        }
    }
}

/// A stope's mean tonnes, metal, revenue and cost.
fn counted(rules: Rules, stope: &Candidate) -> [f64; 4] {
    let (mine, economics, mining) = (rules.mine, &rules.scenario.economics, &rules.scenario.mining);
    let shape = rules.broken(rules.scenario.zones[stope.stope.zone()].walls.as_ref().unwrap(), stope.shape);
    let (length, height) = (shape.along[1] - shape.along[0], shape.up[1] - shape.up[0]);
    let edges = [0, 1, 2].map(|axis| mine.to_mine([0, 1, 2].map(|other| f64::from(other == axis))));
    let depth = mine.counts[2] as f64 * mine.size[2] - shape.up[0];
    let (mut volumes, mut whole) = (vec![0.0; mine.rows.len()], 0.0);
    for ray in 0..RAYS {
        let [a, b] = [ray, ray * STRIDE % RAYS].map(|step| (step as f64 + 0.5) / RAYS as f64);
        let (along, up) = (shape.along[0] + a * length, shape.up[0] + b * height);
        let ([near, far], area) = (shape.across(along, up), length * height / RAYS as f64);
        whole += area * (far - near);
        for (row, volume) in mine.rows.iter().zip(&mut volumes) {
            let [mut from, mut to] = [near, far];
            for (axis, edge) in edges.iter().enumerate() {
                let faces = row.bounds.map(|face| (face[axis] - edge[1] * along - edge[2] * up) / edge[0]);
                (from, to) = (from.max(faces[0].min(faces[1])), to.min(faces[0].max(faces[1])));
            }
            *volume += area * (to - from).max(0.0);
        }
    }
    let barren = (whole - volumes.iter().sum::<f64>(), DENSITY, 0.0, &[0.0][..]);
    let rows =
        mine.rows.iter().zip(volumes).map(|(row, volume)| (volume, row.density, row.copper, &row.grades[..]));
    let mut sums = [0.0; 4];
    for (volume, density, copper, grades) in rows.chain([barren]) {
        let drawn = mining.recovery * density * volume / grades.len() as f64;
        let tonnes = drawn * (1.0 + mining.dilution);
        let credit: f64 =
            economics.by_products.iter().map(|cu| copper / 100.0 * cu.price * cu.recovery).sum();
        for grade in grades {
            sums[0] += tonnes;
            sums[3] += tonnes * (economics.mining_cost + depth * economics.mining_cost_per_m_depth);
            if *grade >= economics.cutoff.unwrap_or(0.0) {
                let metal = drawn * (grade + mining.dilution * mining.dilution_grade);
                sums[1] += metal;
                sums[2] += metal * economics.recovery * economics.price + drawn * credit;
                sums[3] += tonnes * economics.processing_cost;
            }
        }
    }
    sums
}
