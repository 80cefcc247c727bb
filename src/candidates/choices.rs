//! The planner's choices, placed on the model's blocks and lattices.

use super::walls::{Envelope, Prism, Shadow, Solid};
use super::{ACROSS, ALONG, Cuboid, Frame, Rect, Stope, TOUCH, UP, ZoneRules, middle, overlap, widened};
use crate::blocks::Point;
use crate::error::{Error, Problem, Result};
use crate::scenario::names::quoted;
use crate::scenario::{BoxedArea, ChosenLevel, ChosenStope, Scenario};
use crate::words::{number, same_name};
use std::fmt;

/// Metres by which a given place may miss: enough for coordinates that were rounded to centimetres.
const LEEWAY: f64 = 0.02;
/// Metres across strike. No stope that takes any of a model's ore reaches this far outside the model.
const FARTHEST_LOCK: f64 = 1_000.0;

pub struct Chosen<T> {
    pub entry: ChoiceEntry,
    pub what: T,
}

/// Where a choice stands in the scenario. It is shown as people count it: "locked stope 1".
#[derive(Clone, Copy)]
pub struct ChoiceEntry {
    list: &'static str,
    kind: &'static str,
    index: usize,
}

impl ChoiceEntry {
    pub fn problem(self, message: impl Into<String>) -> Problem {
        Problem::in_field(format!("choices.{}[{}]", self.list, self.index), message)
    }
}

impl fmt::Display for ChoiceEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind, self.index + 1)
    }
}

/// A zone, and the height of a level's floor in it.
pub type LevelAt = (usize, f64);

#[derive(Default)]
pub struct PlacedChoices {
    /// With no repeats.
    pub locked: Vec<Chosen<Stope>>,
    pub forced: Vec<Chosen<LevelAt>>,
    pub forbidden: Vec<Chosen<LevelAt>>,
    /// Banned stopes and boxes.
    pub barriers: Vec<Chosen<Barrier>>,
}

/// Ground that no stope's outline enters.
pub enum Barrier {
    Stope(Solid),
    Box(Prism),
}

impl Barrier {
    fn of_box(frame: &Frame, min: Point, max: Point) -> Self {
        let [x, y, z] = [0, 1, 2].map(|axis| middle([min[axis], max[axis]]));
        let centre = frame.to_mine([x, y, z]);
        let arm = |side: Point| [ACROSS, ALONG].map(|axis| frame.to_mine(side)[axis] - centre[axis]);
        Self::Box(Prism {
            centre: [centre[ACROSS], centre[ALONG]],
            arms: [arm([max[0], y, z]), arm([x, max[1], z])],
            up: [min, max].map(|corner| frame.to_mine(corner)[UP]),
        })
    }

    /// Its shadow on the panel of `solid`, whose walls do not matter.
    pub fn shadow_on(&self, solid: &Solid) -> Option<Shadow> {
        let bare = |&solid: &Solid| Envelope { solid, along: solid.along, up: solid.up, margin: 0.0 };
        match self {
            Self::Stope(own) => bare(own).shadow_on(&bare(solid)),
            Self::Box(prism) => prism.shadow_on(solid.along, solid.up),
        }
    }

    pub fn is_entered_by(&self, solid: &Solid) -> bool {
        let (along, up) = match self {
            Self::Stope(own) => (own.along, own.up),
            Self::Box(prism) => (prism.span(ALONG), prism.up),
        };
        overlap(up, solid.up)
            && overlap(along, solid.along)
            && self.shadow_on(solid).is_some_and(|shadow| shadow.falls_on(solid))
    }
}

impl PlacedChoices {
    /// Fails if a choice names a stope or a level that the settings cannot give.
    pub(super) fn new(
        scenario: &Scenario,
        frame: &Frame,
        zones: &[ZoneRules],
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let (given, placer) = (&scenario.choices, Placer { frame, zones });
        let (mut placed, mut problems) = (Self::default(), Vec::new());
        for (entry, stope) in entries("locked_stopes", "locked stope", &given.locked_stopes) {
            match placer.stope(stope) {
                Ok(what) if placed.locks(&what) => {}
                Ok(what) => placed.locked.push(Chosen { entry, what }),
                Err(message) => problems.push(entry.problem(message)),
            }
        }
        for (entry, level) in entries("forced_levels", "forced level", &given.forced_levels) {
            match placer.level(level) {
                Ok(what) => placed.forced.push(Chosen { entry, what }),
                Err(message) => problems.push(entry.problem(message)),
            }
        }
        for (entry, level) in entries("forbidden_levels", "forbidden level", &given.forbidden_levels) {
            match placer.level(level) {
                Ok(what) => placed.forbidden.push(Chosen { entry, what }),
                Err(message) => warnings.push(format!("Forbidding a level has no effect here: {message}.")),
            }
        }
        for (entry, stope) in entries("banned_stopes", "banned stope", &given.banned_stopes) {
            problems.extend(inside_out(entry, stope.min, stope.max));
            let what = placer.solid(stope).map(Barrier::Stope).unwrap_or_else(|| {
                let warning = "A banned stope does not lie along the strike, so the box around it is banned.";
                warnings.extend(warnings.iter().all(|known| known != warning).then(|| warning.into()));
                Barrier::of_box(frame, stope.min, stope.max)
            });
            placed.barriers.push(Chosen { entry, what });
        }
        for (entry, &BoxedArea { min, max }) in entries("boxes", "box", &given.boxes) {
            problems.extend(inside_out(entry, min, max));
            placed.barriers.push(Chosen { entry, what: Barrier::of_box(frame, min, max) });
        }
        Error::unless_empty(problems).map(|()| placed)
    }

    pub fn locks(&self, stope: &Stope) -> bool {
        self.locked.iter().any(|locked| locked.what == *stope)
    }

    /// The stopes that are locked on a level, which is given as by [`Stope::level`].
    pub fn locked_on(&self, level: (usize, i64)) -> impl Iterator<Item = Stope> {
        self.locked.iter().map(|locked| locked.what).filter(move |stope| stope.level() == level)
    }

    pub fn forces(&self, level: LevelAt) -> bool {
        self.forced.iter().any(|forced| same_level(forced.what, level))
    }

    /// The choice that forbids a level.
    pub fn forbidding(&self, level: LevelAt) -> Option<&Chosen<LevelAt>> {
        self.forbidden.iter().find(|forbidden| same_level(forbidden.what, level))
    }

    /// The first ban or box whose ground a solid takes.
    pub fn barring(&self, solid: &Solid) -> Option<&Chosen<Barrier>> {
        self.barriers.iter().find(|barrier| barrier.what.is_entered_by(solid))
    }
}

pub fn same_level(a: LevelAt, b: LevelAt) -> bool {
    a.0 == b.0 && (a.1 - b.1).abs() <= TOUCH
}

fn entries<'a, T>(
    list: &'static str,
    kind: &'static str,
    items: &'a [T],
) -> impl Iterator<Item = (ChoiceEntry, &'a T)> {
    items.iter().enumerate().map(move |(index, item)| (ChoiceEntry { list, kind, index }, item))
}

fn inside_out(entry: ChoiceEntry, min: Point, max: Point) -> Option<Problem> {
    let axis = (0..3).find(|&axis| min[axis] >= max[axis])?;
    let name = ["easting", "northing", "elevation"][axis];
    Some(entry.problem(format!("its least {name} must be below its greatest")))
}

/// Its errors are messages.
struct Placer<'a> {
    frame: &'a Frame,
    zones: &'a [ZoneRules],
}

impl Placer<'_> {
    fn zone(&self, name: &str) -> std::result::Result<usize, String> {
        let zone = self.zones.iter().position(|zone| same_name(&zone.name, name));
        zone.ok_or_else(|| format!("there is no zone {}", quoted(name)))
    }

    fn level(&self, level: &ChosenLevel) -> std::result::Result<LevelAt, String> {
        let (zone, wanted) = (self.zone(&level.zone)?, self.frame.to_mine([0.0, 0.0, level.floor])[UP]);
        let (rules, name) = (&self.zones[zone], quoted(&level.zone));
        let of_cuboids = rules.floors.iter().map(|&layer| self.frame.metres(UP, layer));
        let of_walls = rules.lattice.iter().filter_map(|lattice| lattice.nearest_floor(wanted));
        match of_cuboids.chain(of_walls).min_by(|a, b| (a - wanted).abs().total_cmp(&(b - wanted).abs())) {
            Some(floor) if (floor - wanted).abs() <= LEEWAY => Ok((zone, floor)),
            Some(floor) => Err(format!(
                "zone {name} has no floor at {}; the nearest that its level step gives is at {}",
                number(level.floor),
                (self.frame.to_user([0.0, 0.0, floor])[UP] * 1e3).round() / 1e3,
            )),
            None => Err(format!("zone {name} has no levels")),
        }
    }

    fn has_corners(&self, solid: &Solid, stope: &ChosenStope) -> bool {
        let given = stope.corners().map(|corner| self.frame.to_mine(corner));
        solid.corners(self.frame).iter().map(|&corner| self.frame.to_mine(corner)).all(|own| {
            given.iter().any(|corner| (0..3).all(|axis| (corner[axis] - own[axis]).abs() <= LEEWAY))
        })
    }

    /// Nothing if its ends are not square to the strike.
    fn solid(&self, stope: &ChosenStope) -> Option<Solid> {
        Some(Solid::of_corners(self.frame, &stope.corners())).filter(|solid| self.has_corners(solid, stope))
    }

    fn stope(&self, stope: &ChosenStope) -> std::result::Result<Stope, String> {
        let zone = self.zone(&stope.zone)?;
        if self.is_far_across_strike(stope) {
            return Err("this locked stope lies outside the model; are both in the same coordinates?".into());
        }
        let nearest = self.solid(stope).and_then(|solid| match &self.zones[zone].lattice {
            Some(lattice) => lattice
                .nearest_stope(zone, &solid)
                .map(|fitted| (Stope::Fitted(fitted), lattice.solid(fitted.place, fitted.walls))),
            None => self
                .nearest_cuboid(zone, &solid)
                .map(|cuboid| (Stope::Cuboid(cuboid), cuboid.solid(self.frame))),
        });
        nearest.filter(|(_, solid)| self.has_corners(solid, stope)).map(|(stope, _)| stope).ok_or_else(|| {
            format!(
                "this locked stope is not one that zone {} can have with its present strike, sizes and steps; \
                 unlock it, or put those settings back",
                quoted(&stope.zone)
            )
        })
    }

    /// Every wall between a locked stope and its panel's ore is tried, so one far away would take all the memory.
    fn is_far_across_strike(&self, stope: &ChosenStope) -> bool {
        let [from, to] = widened(self.frame.extent(ACROSS), FARTHEST_LOCK);
        stope.corners().iter().any(|&corner| !(from..=to).contains(&self.frame.to_mine(corner)[ACROSS]))
    }

    fn nearest_cuboid(&self, zone: usize, solid: &Solid) -> Option<Cuboid> {
        let spans = [solid.across(), solid.along, solid.up];
        let face = |axis: usize, end: usize| (spans[axis][end] / self.frame.size[axis]).round() as u32;
        let [low, high] =
            [0, 1].map(|end| [0, 1, 2].map(|axis| face(axis, end).min(self.frame.counts[axis])));
        let plan = Rect { low: [low[ACROSS], low[ALONG]], high: [high[ACROSS], high[ALONG]] };
        let is_solid = (0..3).all(|axis| low[axis] < high[axis]);
        is_solid.then(|| Cuboid { zone, floor: low[UP], height: high[UP] - low[UP], plan })
    }
}
