//! A result's figures against points that are spread through its stopes and valued one by one.

use super::mine::DENSITY;
use super::stopes::{Candidate, Rules};
use crate::walls::{Point, minus};
use stopewise::layout::Design;

const POINTS: usize = 10_000;
/// What so many points can miss by, as a share of the tonnes, the metal and the turnover.
const TOLERANCE: f64 = 0.015;
/// Powers of the inverse of the root of `x⁴ = x + 1`, whose multiples fill a cube evenly.
const STRIDES: Point = [0.819_172_513_396_164, 0.671_043_606_703_789, 0.549_700_477_901_970];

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
            (row.metal, metal, metal),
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
    let mut sums = [0.0; 4];
    for point in 0..POINTS {
        let [a, b, c] = STRIDES.map(|stride| (0.5 + stride * point as f64).fract());
        let (along, up) = (shape.along[0] + b * length, shape.up[0] + c * height);
        let [near, far] = shape.across(along, up);
        let local = edges.map(|edge| edge[0] * (near + a * (far - near)) + edge[1] * along + edge[2] * up);
        let holds = |[low, high]: &[Point; 2]| {
            (0..3).all(|axis| low[axis] <= local[axis] && local[axis] < high[axis])
        };
        let row = mine.rows.iter().find(|row| holds(&row.bounds));
        let (density, copper, grades) =
            row.map_or((DENSITY, 0.0, &[0.0][..]), |r| (r.density, r.copper, &r.grades));
        let drawn =
            mining.recovery * density * (far - near) * length * height / (POINTS * grades.len()) as f64;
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
