//! Works out a layout's objective, its use of the capacities and its tables.

use super::access::{access_lines, raise_metres};
use super::development::OpenLevel;
use super::inventory::inventory;
use super::metals::{Assays, value_per_tonne};
use super::yields::Yields;
use super::{
    CapacityUse, Design, HydraulicRadius, Layout, LevelRow, Parts, Risk, Sampling, StopeRow, ValuedAsWaste,
    tail_mean,
};
use crate::candidates::{Site, Stope, Yield};

/// How far `used` is above `limit`. Rounding noise is no excess, however high the penalty on it.
#[inline]
pub fn excess(used: f64, limit: f64) -> f64 {
    if used > limit * (1.0 + 1e-10) + 1e-6 { used - limit } else { 0.0 }
}

impl Layout {
    /// Every figure of a layout whose stopes lie in the grid. It does not check the rules.
    pub fn appraise(&self, site: &Site) -> Design {
        let (scenario, costs) = (site.scenario, &site.development[self.access]);
        let levels = self.open_levels(site);
        let accesses = access_lines(site, self.access, &levels);
        let access = &scenario.accesses[self.access];
        let access_cost = levels.last().map_or(0.0, |deepest| costs.access_cost(deepest.floor));
        let development = access_cost + levels.iter().map(|level| level.cost).sum::<f64>();
        let drift: f64 = levels.iter().map(|level| level.drift_metres).sum();
        let crosscuts: f64 = levels.iter().map(|level| level.crosscut_metres).sum();
        let uncosted = if scenario.economics.crosscut_cost > 0.0 { 0.0 } else { crosscuts };
        let hoisting = access.hoisting_capacity.filter(|_| !levels.is_empty());
        let limits = [hoisting, scenario.capacities.processing, scenario.capacities.development];
        let uses = |mined: &Yield| [mined.tonnes, mined.ore, drift];

        let parts_of = |yields: &Yields| {
            let design = yields.total(&self.stopes);
            let mean_excess = |which: usize| {
                let over =
                    |mined: &Yield| limits[which].map_or(0.0, |limit| excess(uses(mined)[which], limit));
                design.iter().map(over).sum::<f64>() / design.len() as f64
            };
            let profits: Vec<f64> = design.iter().map(|mined| mined.value - development).collect();
            let (mean, rates) = (Yield::mean(&design), scenario.weighted_penalty_rates());
            // Subtracting from zero, rather than negating, keeps "-0" out of reports.
            Parts {
                stope_value: mean.value,
                access: 0.0 - access_cost,
                drifts: 0.0 - costs.drift_cost(drift),
                crosscuts: 0.0 - costs.crosscut_cost(crosscuts),
                levels: 0.0 - costs.level_cost(levels.len()),
                hoisting_penalty: 0.0 - rates[0] * mean_excess(0),
                processing_penalty: 0.0 - rates[1] * mean_excess(1),
                development_penalty: 0.0 - rates[2] * mean_excess(2),
                metal_reward: site.valuation.reward_per_gram * mean.metal,
                downside: 0.0 + scenario.risk.weight * tail_mean(&profits, scenario.risk.tail),
            }
        };
        let parts = parts_of(&Yields::searched(site, &self.stopes));
        let at_risk = Yields::exact(site, &self.stopes, site.model.risk_set());
        let sampling = self.stopes.iter().any(|stope| matches!(stope, Stope::Fitted(_))).then(|| {
            let is_held_back = site.model.risk_set() != site.model.design();
            let own = is_held_back.then(|| Yields::exact(site, &self.stopes, site.model.design()));
            let exact = own.as_ref().unwrap_or(&at_risk);
            let (exact_parts, revenue) = (parts_of(exact), exact.revenue(site));
            let difference =
                (parts.stope_value - exact_parts.stope_value) / revenue.max(site.valuation.trifle);
            Sampling { exact_objective: exact_parts.total(), difference }
        });

        let outcomes = at_risk.total(&self.stopes);
        let names = [("hoisting", "t"), ("processing", "t"), ("development", "m")];
        let capacities = names.into_iter().enumerate().map(|(which, (name, unit))| CapacityUse {
            name: name.into(),
            unit: unit.into(),
            limit: limits[which],
            used: 0.0 + uses(&Yield::mean(&outcomes))[which],
            exceed_probability: share(&outcomes, |mined| {
                limits[which].is_some_and(|limit| excess(uses(mined)[which], limit) > 0.0)
            }),
        });
        let numbered = || (1..).zip(&levels);
        let stopes = numbered().flat_map(|(id, level)| level.stopes.iter().map(move |stope| (id, stope)));
        let mut headings = Vec::new();
        numbered().fold(1, |first, (id, level)| {
            headings.extend(level.headings(site, id, first));
            first + level.stopes.len()
        });
        let (assays, mean) = (Assays::new(site, &self.stopes), Yield::mean(&outcomes));
        let metals = assays.metals(&self.stopes, &mean);
        let grams = metals.iter().map(|metal| metal.contained).collect();
        let inventory = inventory(site, &self.stopes, mean.tonnes, grams);
        Design {
            objective: parts.total(),
            access: (!levels.is_empty()).then(|| access.name.clone()),
            parts,
            stopes: (1..)
                .zip(stopes)
                .map(|(id, (level, stope))| stope_row(site, id, level, stope, at_risk.of(stope), &assays))
                .collect(),
            levels: numbered().map(|(id, level)| level_row(site, id, level, &at_risk, &assays)).collect(),
            accesses,
            development: headings,
            uncosted_metres: uncosted + raise_metres(costs.collar, &levels),
            capacities: capacities.collect(),
            risk: Risk::new(site, &outcomes, development),
            value_per_tonne: Some(value_per_tonne(&metals, mean.ore)),
            metals,
            valued_as_waste: ValuedAsWaste::new(site, &inventory),
            inventory,
            reconciliation: None,
            sampling,
        }
    }
}

impl Parts {
    fn total(&self) -> f64 {
        let development = self.access + self.drifts + self.crosscuts + self.levels;
        let penalties = self.hoisting_penalty + self.processing_penalty + self.development_penalty;
        self.stope_value + development + penalties + self.metal_reward + self.downside
    }
}

fn share(outcomes: &[Yield], holds: impl Fn(&Yield) -> bool) -> f64 {
    outcomes.iter().filter(|mined| holds(mined)).count() as f64 / outcomes.len() as f64
}

fn stope_row(
    site: &Site,
    id: usize,
    level: usize,
    stope: &Stope,
    outcomes: &[Yield],
    assays: &Assays,
) -> StopeRow {
    let (mean, solid) = (Yield::mean(outcomes), site.solid(stope));
    let (corners, size, fitted) = match stope {
        Stope::Cuboid(cuboid) => {
            let size = [0, 1, 2].map(|axis| site.frame.metres(axis, cuboid.shape()[axis]));
            (site.frame.corners(cuboid.low(), cuboid.high()), size, None)
        }
        Stope::Fitted(fitted) => {
            let (lattice, [near, far]) = (site.lattice(fitted.zone), fitted.walls);
            let (shape, width) =
                (lattice.shape(fitted.place), f64::from(far.offset - near.offset) * lattice.step);
            (solid.corners(&site.frame), [width, shape.length, shape.height], Some(solid))
        }
    };
    let extreme = |pick: fn(f64, f64) -> f64| {
        [0, 1, 2].map(|axis| corners.iter().map(|c| c[axis]).fold(corners[0][axis], pick))
    };
    let metals = assays.metals(&[*stope], &mean);
    StopeRow {
        id,
        level,
        zone: site.zones[stope.zone()].name.clone(),
        min: extreme(f64::min),
        max: extreme(f64::max),
        corners: (fitted.is_some() || site.model.grid.rotation != 0.0).then_some(corners),
        size,
        tonnes: mean.tonnes,
        ore: mean.ore,
        metal: mean.metal,
        grade: site.valuation.grade(&mean),
        value: mean.value,
        loss_probability: share(outcomes, |mined| site.valuation.is_loss(mined.value)),
        dips: fitted.map(|solid| solid.dips(&site.frame)),
        true_width: fitted.map(|solid| solid.true_width()),
        planned_dilution: fitted.map(|solid| site.planned_dilution(solid)),
        crosscut_metres: site.route(stope.zone(), solid.up[0]).crosscut_metres(&solid),
        hydraulic_radius: Some(HydraulicRadius { walls: solid.wall_radius(), roof: solid.roof_radius() }),
        value_per_tonne: Some(value_per_tonne(&metals, mean.ore)),
        metals,
    }
}

fn level_row(site: &Site, id: usize, level: &OpenLevel, yields: &Yields, assays: &Assays) -> LevelRow {
    let outcomes = yields.total(&level.stopes);
    let (mean, cost) = (Yield::mean(&outcomes), level.cost);
    let in_user_coordinates = |line: [[f64; 3]; 2]| line.map(|end| site.frame.to_user(end));
    let drift = in_user_coordinates(level.drive_ends());
    let metals = assays.metals(&level.stopes, &mean);
    LevelRow {
        id,
        zone: site.zones[level.stopes[0].zone()].name.clone(),
        floor: drift[0][2],
        stopes: level.stopes.len(),
        tonnes: mean.tonnes,
        ore: mean.ore,
        metal: mean.metal,
        grade: site.valuation.grade(&mean),
        value: mean.value,
        loss_probability: share(&outcomes, |mined| site.valuation.is_loss(mined.value - cost)),
        development_cost: cost,
        drift_metres: level.drift_metres,
        drift,
        crosscut_metres: level.crosscut_metres,
        crosscut: level.main_crosscut().map(in_user_coordinates),
        value_per_tonne: Some(value_per_tonne(&metals, mean.ore)),
        metals,
    }
}
