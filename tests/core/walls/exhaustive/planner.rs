//! The limits and choices that a planner adds to a tiny vein, and what the oracle makes of them.

use super::geometry::{Corners, NOISE, Shape, box_corners, intersect};
use super::mine::{Kind, Mine, pick, sometimes};
use super::rule::Rule;
use super::stopes::{Candidate, Rules};
use crate::exhaustive::drive::{radius, without_limits};
use crate::walls::{Rand, load, range, run, within};
use rand::{Rng, SeedableRng};
use serde_json::{Value, json};
use stopewise::candidates::{Site, Stope, Yield};
use stopewise::scenario::{Access, Scenario};
use stopewise::solver::Unattended;

/// A zone, and the height of a floor in it.
type Floor = (usize, f64);

#[derive(Default)]
pub struct Choices {
    locked: Vec<Stope>,
    banned: Vec<Corners>,
    boxes: Vec<Corners>,
    forced: Vec<Floor>,
    forbidden: Vec<Floor>,
}

#[derive(Clone, Copy)]
pub enum Demand {
    Stope(Stope),
    Level(Floor),
}

impl Demand {
    pub fn is_met_by(self, candidate: &Candidate) -> bool {
        match self {
            Self::Stope(stope) => stope == candidate.stope,
            Self::Level(floor) => floor == (candidate.stope.zone(), candidate.shape.up[0]),
        }
    }
}

impl Mine {
    /// With costed crosscuts, access pillars, hydraulic radii and stope cut-offs.
    pub fn with_limits(seed: u64, kind: Kind) -> Self {
        let (mut mine, rng) = (Self::random(seed, kind), &mut Rand::seed_from_u64(!seed));
        let zones = Scenario::from_value(&mine.scenario).unwrap().zones;
        for (index, zone) in zones.iter().enumerate() {
            let Some(walls) = &zone.walls else { continue };
            let (length, height) = (pick(rng, &zone.lengths), pick(rng, &zone.heights));
            // The narrowest stope stands at the middle dip, and not much more.
            let slant = height * ((mine.slope(walls.dip[0]) + mine.slope(walls.dip[1])) / 2.0).hypot(1.0);
            let of_walls = sometimes(rng, 0.4, 1.0..1.08).map(|times| times * radius(length, slant));
            let of_roof = sometimes(rng, 0.3, 1.0..2.0).map(|times| radius(length, times * walls.min_width));
            mine.scenario["zones"][index]["max_hydraulic_radius"] =
                json!({ "walls": of_walls, "roof": of_roof });
        }
        for access in mine.scenario["accesses"].as_array_mut().unwrap() {
            access["pillar"] = json!(sometimes(rng, 0.5, 0.5..9.0));
        }
        let economics = &mut mine.scenario["economics"];
        economics["crosscut_cost"] = json!(pick(rng, &[0.0, 300.0, 1_500.0, 5_000.0]));
        economics["stope_cutoff"] = json!(sometimes(rng, 0.25, 3.0..8.0));
        economics["stope_cutoff_value"] = json!(sometimes(rng, 0.25, 100.0..300.0));
        mine
    }

    /// The same with choices, which may contradict each other.
    pub fn with_choices(seed: u64, kind: Kind) -> Self {
        let (mut mine, rng) = (Self::with_limits(seed, kind), &mut Rand::seed_from_u64(seed << 32));
        let case @ (model, scenario) = &load(&mine.csv(), &mine.scenario);
        let unlimited = without_limits(scenario);
        let site = Site::new(model, &unlimited).unwrap();
        let rules = Rules { mine: &mine, scenario, off: None };
        let mut shaped = rules.shaped();
        if rng.random_bool(0.9) {
            shaped.retain(|(stope, shape)| rules.allows(stope, shape));
        }
        // What is ruled out comes from the free design, so that it matters.
        let free = run(case, within(0.1), &mut Unattended).unwrap().layout.stopes;
        let mined: Vec<_> = shaped.iter().copied().filter(|(stope, _)| free.contains(stope)).collect();
        let mut some = |among: &[(Stope, Shape)], counts: &[usize]| -> Vec<_> {
            let count = if among.is_empty() { 0 } else { pick(rng, counts) };
            (0..count).map(|_| pick(rng, among)).collect()
        };
        let (locked, banned) = (some(&shaped, &[0, 0, 0, 0, 1, 1, 1, 2]), some(&mined, &[0, 0, 1]));
        let (forced, forbidden) = (some(&shaped, &[0, 0, 0, 0, 1, 1, 1, 2]), some(&mined, &[0, 1, 1]));
        let a_box = |rng: &mut Rand| {
            let low =
                mine.to_user([0, 1, 2].map(|a| rng.random_range(-1.0..mine.counts[a] as f64 * mine.size[a])));
            [low, low.map(|at| at + rng.random_range(0.5..5.0))]
        };
        let boxes: Vec<_> = (0..pick(rng, &[0, 0, 1])).map(|_| a_box(rng)).collect();

        let row = |(stope, _): &(Stope, Shape)| {
            let corners = site.solid(stope).corners(&site.frame);
            let [min, max] = [0, 1].map(|end| [0, 1, 2].map(|a| range(corners.map(|corner| corner[a]))[end]));
            json!({ "zone": format!("z{}", stope.zone()), "min": min, "max": max, "corners": corners })
        };
        let level = |(stope, shape): &(Stope, Shape)| json!({ "zone": format!("z{}", stope.zone()), "floor": mine.to_user([0.0, 0.0, shape.up[0]])[2] });
        let given = json!({
            "locked_stopes": Value::from_iter(locked.iter().map(row)),
            "banned_stopes": Value::from_iter(banned.iter().map(row)),
            "forced_levels": Value::from_iter(forced.iter().map(level)),
            "forbidden_levels": Value::from_iter(forbidden.iter().map(level)),
            "boxes": Value::from_iter(boxes.iter().map(|[min, max]| json!({ "min": min, "max": max }))),
        });
        let floor = |(stope, shape): &(Stope, Shape)| (stope.zone(), shape.up[0]);
        mine.choices = Choices {
            locked: locked.iter().map(|(stope, _)| *stope).collect(),
            banned: banned.iter().map(|(_, shape)| shape.corners()).collect(),
            boxes: boxes
                .iter()
                .map(|&ends| box_corners(ends).map(|corner| mine.user_to_mine(corner)))
                .collect(),
            forced: forced.iter().map(floor).collect(),
            forbidden: forbidden.iter().map(floor).collect(),
        };
        mine.scenario["choices"] = given;
        mine
    }
}

impl Rules<'_> {
    /// Whether a stope keeps its hydraulic radii, and keeps out of all that the planner has ruled out.
    pub fn allows(&self, stope: &Stope, shape: &Shape) -> bool {
        let choices = &self.mine.choices;
        let enters = |ground: &[Corners]| ground.iter().any(|ground| intersect(&shape.corners(), ground));
        let broken = [
            (Rule::Ban, enters(&choices.banned)),
            (Rule::Boxed, enters(&choices.boxes)),
            (Rule::Forbidden, choices.forbidden.contains(&(stope.zone(), shape.up[0]))),
        ];
        self.stands(stope, shape) && !broken.into_iter().any(|(rule, is_broken)| is_broken && self.on(rule))
    }

    /// Its roof and ends count as rectangles of its greatest width.
    pub fn stands(&self, stope: &Stope, shape: &Shape) -> bool {
        let limits = self.scenario.zones[stope.zone()].max_hydraulic_radius.unwrap_or_default();
        let [_, widest] = range((0..4).map(|at| shape.walls[1][at] - shape.walls[0][at]));
        let faces = [
            (Rule::WallRadius, shape.wall_radius(), limits.walls),
            (Rule::EndRadius, radius(widest, shape.up[1] - shape.up[0]), limits.walls),
            (Rule::RoofRadius, radius(widest, shape.along[1] - shape.along[0]), limits.roof),
        ];
        faces
            .into_iter()
            .all(|(rule, own, limit)| !self.on(rule) || limit.is_none_or(|limit| own < limit + NOISE))
    }

    pub fn makes_cutoffs(&self, shape: &Shape, yields: &[Yield]) -> bool {
        let (economics, mine) = (&self.scenario.economics, self.mine);
        let sum = |amount: fn(&Yield) -> f64| yields.iter().map(amount).sum::<f64>();
        let (tonnes, depth) = (sum(|mined| mined.tonnes), mine.counts[2] as f64 * mine.size[2] - shape.up[0]);
        let revenue = sum(|mined| mined.value)
            + tonnes * (economics.mining_cost + depth * economics.mining_cost_per_m_depth)
            + sum(|mined| mined.ore) * economics.processing_cost;
        economics.stope_cutoff.is_none_or(|least| sum(|mined| mined.metal) / tonnes >= least)
            && economics.stope_cutoff_value.is_none_or(|least| revenue / tonnes >= least)
    }

    pub fn locks(&self, stope: &Stope) -> bool {
        self.on(Rule::Lock) && self.mine.choices.locked.contains(stope)
    }

    pub fn demands(&self) -> impl Iterator<Item = Demand> {
        let Choices { locked, forced, .. } = &self.mine.choices;
        let stopes = locked.iter().filter(|_| self.on(Rule::Lock)).copied().map(Demand::Stope);
        stopes.chain(forced.iter().filter(|_| self.on(Rule::Forced)).copied().map(Demand::Level))
    }

    /// Whether these stopes keep out of an access's pillar.
    pub fn keeps_clear(&self, access: &Access, stopes: &[&Candidate]) -> bool {
        access.pillar.is_none_or(|pillar| {
            let collar = self.mine.user_to_mine([access.x, access.y, access.z]);
            stopes.iter().all(|stope| stope.shape.distance_to(collar) > pillar - NOISE)
        })
    }
}
