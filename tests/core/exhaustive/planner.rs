//! The limits and choices that a planner adds to a tiny mine, and what the oracle makes of them.

use super::drive::radius;
use super::loaded;
use super::mine::{Access, Mine, Rand, pick, sometimes};
use super::oracle::Oracle;
use super::rule::Rule;
use rand::{Rng, SeedableRng};
use serde_json::{Value, json};
use stopewise::candidates::Stope;
use stopewise::solver::{Options, Unattended, solve};

/// Metres of rounding noise.
const NOISE: f64 = 1e-6;

/// A cuboid, in blocks.
#[derive(Clone, Copy, PartialEq)]
pub struct Place {
    pub zone: usize,
    pub low: [usize; 3],
    pub high: [usize; 3],
}

impl Place {
    pub fn level(&self) -> (usize, usize) {
        (self.zone, self.low[2])
    }
}

#[derive(Default)]
pub struct Choices {
    locked: Vec<Place>,
    banned: Vec<Place>,
    /// Each one's lowest and highest corner, in metres.
    boxes: Vec<[[f64; 3]; 2]>,
    /// Each as a zone and a layer.
    forced: Vec<(usize, usize)>,
    forbidden: Vec<(usize, usize)>,
}

impl Mine {
    /// With ore that wanders across strike, costed crosscuts, access pillars, hydraulic radii and stope cut-offs.
    pub fn with_limits(seed: u64) -> Self {
        let (mut mine, rng) = (Self::random(seed, !seed.is_multiple_of(4)), &mut Rand::seed_from_u64(!seed));
        let (sway, phase) = (pick(rng, &[0.0, 0.6, 1.1]), rng.random_range(0.0..6.0));
        for (at, block) in mine.blocks.iter_mut().filter(|_| sway > 0.0) {
            let lode = (mine.counts[0] - 1) as f64 * (0.5 + 0.6 * (phase + sway * at[1] as f64).sin());
            let times = if (at[0] as f64 - lode).abs() < 0.8 { 2.5 } else { 0.6 };
            block.grades.iter_mut().for_each(|grade| *grade *= times);
        }
        for zone in &mut mine.zones {
            // One shape stands exactly at the limits. Some zones have a wider one, whose ends alone are over them.
            let has_wide = rng.random_bool(0.3);
            let shape = if has_wide { [1, 1, zone.height] } else { pick(rng, &zone.shapes) };
            if has_wide {
                zone.shapes = vec![shape, [2, 1, zone.height], [3, 1, zone.height]];
            }
            let [width, length, height] = [0, 1, 2].map(|axis| shape[axis] as f64 * mine.size[axis]);
            let radii = [radius(width.max(length), height), radius(width, length)];
            zone.radii = [
                (has_wide || rng.random_bool(0.3)).then_some(radii[0]),
                rng.random_bool(0.3).then_some(radii[1]),
            ];
        }
        for access in &mut mine.accesses {
            access.at[0] = pick(rng, &[-20.0, -5.0, 0.0, 12.0, 25.0]);
            access.pillar = pick(rng, &[None, None, Some(5.0), Some(7.5), Some(13.0), Some(22.0)]);
        }
        let (tonnes, economics) = (2.5 * mine.size.iter().product::<f64>(), &mut mine.settings["economics"]);
        economics["crosscut_cost"] = json!(tonnes * pick(rng, &[0.0, 1.0, 4.0, 12.0]));
        economics["stope_cutoff"] = json!(sometimes(rng, 0.25, 2.0..7.0));
        economics["stope_cutoff_value"] = json!(sometimes(rng, 0.25, 70.0..260.0));
        mine
    }

    /// The same with choices, which may contradict each other.
    pub fn with_choices(seed: u64) -> Self {
        let (mut mine, rng) = (Self::with_limits(seed), &mut Rand::seed_from_u64(seed << 32));
        let places = Oracle { mine: &mine, off: None }.places();
        // What is ruled out comes from the free design, so that it matters.
        let mined = mine.free_design();
        let mut some = |among: &[Place], counts: &[usize]| -> Vec<Place> {
            let count = if among.is_empty() { 0 } else { pick(rng, counts) };
            (0..count).map(|_| pick(rng, among)).collect()
        };
        let (locked, banned) = (some(&places, &[0, 0, 0, 1, 1, 2]), some(&mined, &[0, 0, 0, 1, 2]));
        let forced = some(&places, &[0, 0, 0, 1, 1, 2]).iter().map(Place::level).collect();
        let forbidden = some(&mined, &[0, 0, 0, 1]).iter().map(Place::level).collect();
        let boxed = some(&mined, &[0, 0, 1]);
        let a_box = |place: Place| {
            let low = place.low.map(|at| at as f64 + pick(rng, &[-0.5, 0.0, 0.5]));
            let high = low.map(|at| at + pick(rng, &[0.2, 1.0, 1.5, 2.0]));
            [low, high].map(|corner| [0, 1, 2].map(|axis| corner[axis] * mine.size[axis]))
        };
        let boxes = boxed.into_iter().map(a_box).collect();
        mine.choices = Choices { locked, banned, boxes, forced, forbidden };
        mine
    }

    fn free_design(&self) -> Vec<Place> {
        let ((model, scenario), options) = (loaded(self), Options { gap: 0.1, ..Options::default() });
        let solution = pollster::block_on(solve(&model, &scenario, &options, &mut Unattended)).unwrap();
        let place = |stope: &Stope| {
            let Stope::Cuboid(cuboid) = stope else { panic!("{stope:?} is no cuboid") };
            let [low, high] = [cuboid.low(), cuboid.high()].map(|corner| corner.map(|at| at as usize));
            Place { zone: cuboid.zone, low, high }
        };
        solution.layout.stopes.iter().map(place).collect()
    }

    /// A cuboid's lowest and highest corner, in metres.
    pub fn faces(&self, place: Place) -> [[f64; 3]; 2] {
        [place.low, place.high].map(|corner| [0, 1, 2].map(|axis| corner[axis] as f64 * self.size[axis]))
    }

    pub fn choices_as_json(&self) -> Value {
        let stopes = |places: &[Place]| -> Value {
            let stope = |&place: &Place| {
                let [min, max] = self.faces(place).map(|corner| self.user(corner));
                json!({ "zone": format!("z{}", place.zone), "min": min, "max": max })
            };
            places.iter().map(stope).collect()
        };
        let levels = |levels: &[(usize, usize)]| -> Value {
            let floor = |layer: usize| self.user([0.0, 0.0, layer as f64 * self.size[2]])[2];
            levels
                .iter()
                .map(|&(zone, layer)| json!({ "zone": format!("z{zone}"), "floor": floor(layer) }))
                .collect()
        };
        let Choices { locked, banned, boxes, forced, forbidden } = &self.choices;
        let boxes: Value = boxes
            .iter()
            .map(|&[low, high]| json!({ "min": self.user(low), "max": self.user(high) }))
            .collect();
        json!({
            "locked_stopes": stopes(locked), "banned_stopes": stopes(banned), "boxes": boxes,
            "forced_levels": levels(forced), "forbidden_levels": levels(forbidden),
        })
    }
}

impl Oracle<'_> {
    /// Whether a cuboid keeps its hydraulic radii, and keeps out of all that the planner has ruled out.
    pub fn allows(&self, place: Place) -> bool {
        let ([low, high], choices) = (self.mine.faces(place), &self.mine.choices);
        let [width, length, height] = [0, 1, 2].map(|axis| high[axis] - low[axis]);
        let [walls, roof] =
            self.mine.zones[place.zone].radii.map(|limit| limit.unwrap_or(f64::INFINITY) + NOISE);
        let enters =
            |[from, to]: [[f64; 3]; 2]| (0..3).all(|a| high[a].min(to[a]) - low[a].max(from[a]) > NOISE);
        let broken = [
            (Rule::WallRadius, radius(length, height) > walls),
            (Rule::EndRadius, radius(width, height) > walls),
            (Rule::RoofRadius, radius(width, length) > roof),
            (Rule::Ban, choices.banned.iter().any(|&banned| enters(self.mine.faces(banned)))),
            (Rule::Boxed, choices.boxes.iter().copied().any(enters)),
            (Rule::Forbidden, choices.forbidden.contains(&place.level())),
        ];
        !broken.into_iter().any(|(rule, is_broken)| is_broken && self.on(rule))
    }

    pub fn locks(&self, place: Place) -> bool {
        self.on(Rule::Lock) && self.mine.choices.locked.contains(&place)
    }

    pub fn meets_demands(&self, layout: impl Iterator<Item = Place> + Clone) -> bool {
        let Choices { locked, forced, .. } = &self.mine.choices;
        (!self.on(Rule::Lock) || locked.iter().all(|&locked| layout.clone().any(|place| place == locked)))
            && (!self.on(Rule::Forced)
                || forced.iter().all(|&level| layout.clone().any(|place| place.level() == level)))
    }

    pub fn is_in_pillar(&self, access: &Access, place: Place) -> bool {
        let [low, high] = self.mine.faces(place);
        let [across, along] =
            [0, 1].map(|axis| access.at[axis] - access.at[axis].clamp(low[axis], high[axis]));
        self.on(Rule::AccessPillar)
            && access.pillar.is_some_and(|pillar| across.hypot(along) < pillar - NOISE)
    }
}
