//! The floors, panels and walls that a zone's fitted stopes are chosen from.

use super::solid::{FAR, NEAR, Solid, Wall};
use super::stability::{wall_radius, widest_face};
use crate::candidates::axes::{ACROSS, ALONG, Span, TOUCH, UP, length, middle};
use crate::candidates::frame::Frame;
use crate::error::Problem;
use crate::limits::LIMITS;
use crate::order::Arrange;
use crate::scenario::{Overbreak, Scenario, Walls};
use crate::words::number;
use std::ops::{Range, RangeInclusive};

/// The usual metres between the positions of a wall. Twice that loses about 1% on a 2 m vein.
const USUAL_STEP: f64 = 0.25;
/// A wide stope gains nothing from steps finer than this part of its least width.
const MOST_STEPS_IN_WIDTH: f64 = 10.0;
/// The steps by which a wall's top and bottom move from one rise to the next, and its ends from one turn to the
/// next. Two for both loses up to 0.8% on a thin vein. One for both takes twice as long, since each rise needs its
/// own table.
pub const RISE_STEPS: i32 = 2;
pub const TURN_STEPS: i32 = 1;
/// Panels start no more than this many metres apart.
const MOST_SECTION: f64 = 5.0;
/// Metres. The work grows with the square of a longer stope's sections, or of the shorter ones on a level.
const LENGTHS: RangeInclusive<f64> = 1.0..=1_000.0;
/// A wall may cross this many steps within one column, and a column is at least this part of a section.
const STEPS_IN_COLUMN: f64 = 3.0;
const MOST_COLUMNS_IN_SECTION: f64 = 8.0;

/// A wall on the lattice: the steps to its centre, and its tilt up and along strike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pose {
    pub offset: i32,
    pub rise: i32,
    pub turn: i32,
}

impl Pose {
    /// The steps from this wall to a farther one, at the corner where they are fewest and where they are most.
    #[inline]
    pub fn steps_to(self, other: Self) -> [i32; 2] {
        let splay = RISE_STEPS * (other.rise - self.rise).abs() + TURN_STEPS * (other.turn - self.turn).abs();
        [other.offset - self.offset - splay, other.offset - self.offset + splay]
    }
}

/// Where a panel stands: the number of its floor, of the section at which it starts, and of its shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub floor: i32,
    pub section: i32,
    pub shape: u32,
}

/// A stope with fitted walls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fitted {
    /// An index into the scenario's zones.
    pub zone: usize,
    pub place: Place,
    pub walls: [Pose; 2],
}

/// A length and height, and the tilts that the zone allows a wall of that size.
#[derive(Clone, Debug)]
pub struct PanelShape {
    pub length: f64,
    pub height: f64,
    pub rises: RangeInclusive<i32>,
    pub turns: RangeInclusive<i32>,
    /// In steps: the greatest width at a corner, which the hydraulic radii of the roof and ends may lower.
    pub widest: i32,
    columns: i32,
}

#[derive(Clone, Debug)]
pub struct WallLattice {
    /// Metres between the positions of a wall's centre.
    pub step: f64,
    /// In steps: the least width, and the longitudinal pillar.
    pub narrowest: i32,
    pub pillar: i32,
    /// Metres between the starts of panels, and between floors.
    pub section: f64,
    level_step: f64,
    /// From the lowest up.
    pub shapes: Vec<PanelShape>,
    pub floors: Range<i32>,
    pub sections: Range<i32>,
    /// No roof is higher.
    top: f64,
    /// The least and greatest rise of a wall, in metres across strike for each metre up.
    pub slopes: Span,
    /// The rise at which tilts are counted from: upright if that is allowed.
    base: f64,
    /// Where steps and sections are counted from.
    anchor: [f64; 2],
    /// Where columns start within each section. Every panel ends where one does.
    cuts: Vec<f64>,
    overbreak: Overbreak,
    /// The greatest hydraulic radius of a wall.
    wall_limit: Option<f64>,
}

impl WallLattice {
    /// The lattice of `scenario.zones[index]`, which has these `walls`.
    pub fn new(scenario: &Scenario, index: usize, walls: &Walls, frame: &Frame) -> Result<Self, Problem> {
        let zone = &scenario.zones[index];
        let refuse = |key: &str, message: String| Problem::in_field(format!("zones[{index}].{key}"), message);
        let mut sizes: Vec<[f64; 2]> = zone.shapes.iter().map(|shape| [shape[UP], shape[ALONG]]).collect();
        if sizes.is_empty() {
            let all = zone.heights.iter().flat_map(|&h| zone.lengths.iter().map(move |&l| [h, l]));
            sizes.extend(all.take(LIMITS.shapes + 1));
        }
        if sizes.len() > LIMITS.shapes {
            let message = format!("the sizes make more than {} shapes; list fewer", LIMITS.shapes);
            return Err(refuse("lengths", message));
        }
        sizes.arrange_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        sizes.dedup();
        if let Some([_, length]) = sizes.iter().find(|size| !LENGTHS.contains(&size[1])) {
            let [least, most] = [*LENGTHS.start(), *LENGTHS.end()].map(number);
            let message = format!("a stope with walls must be from {least} to {most} m long, not {length}");
            return Err(refuse(if zone.shapes.is_empty() { "lengths" } else { "shapes" }, message));
        }

        let usual = (walls.min_width / USUAL_STEP).round().clamp(1.0, MOST_STEPS_IN_WIDTH);
        let narrowest = walls.step.map_or(usual, |most| whole_above(walls.min_width / most).max(1.0));
        let step = walls.min_width / narrowest;
        let [a, b] = walls.dip.map(|dip| -frame.rightward() * libm::tan((90.0 - dip).to_radians()));
        let (slopes, turn) = ([a.min(b), a.max(b)], libm::tan(walls.turn.to_radians()));
        let base = if (walls.dip[0]..=walls.dip[1]).contains(&90.0) { 0.0 } else { middle(slopes) };

        // The longest stopes can then follow each other with no more than their rib pillars between.
        let pitch = sizes.iter().map(|size| size[1]).fold(0.0, f64::max) + zone.rib_pillar;
        let section = pitch / whole_above(pitch / MOST_SECTION).max(1.0);
        let cuts = cuts(section, STEPS_IN_COLUMN * step / turn, sizes.iter().map(|size| size[1]));
        let radii = zone.max_hydraulic_radius.unwrap_or_default();
        let shape = |&[height, length]: &[f64; 2]| {
            let stable = widest_face(length, radii.roof).min(widest_face(height, radii.walls));
            let tilts = |slope: f64, size: f64, steps: i32| slope * size / 2.0 / (f64::from(steps) * step);
            let (sections, turns) =
                (whole_below(length / section), whole_below(tilts(turn, length, TURN_STEPS)) as i32);
            let rest = cuts.partition_point(|&cut| cut < length - sections * section - TOUCH);
            let rises = slopes.map(|slope| tilts(slope - base, height, RISE_STEPS));
            PanelShape {
                length,
                height,
                rises: whole_above(rises[0]) as i32..=whole_below(rises[1]) as i32,
                turns: -turns..=turns,
                widest: whole_below(walls.max_width.min(stable) / step) as i32,
                columns: (sections * cuts.len() as f64) as i32 + rest as i32,
            }
        };

        let anchor = [frame.anchor()[ACROSS].rem_euclid(step), frame.anchor()[ALONG].rem_euclid(section)];
        let collars =
            scenario.accesses.iter().map(|access| frame.to_mine([access.x, access.y, access.z])[UP]);
        let ([first, last], [_, roof]) = (frame.extent(ALONG), frame.extent(UP));
        let tallest = sizes.last().map_or(0.0, |size| size[0]);
        let starts = |from: f64, to: f64, apart: f64| {
            (whole_below(from / apart) + 1.0) as i32..whole_above(to / apart) as i32
        };
        let skin = scenario.mining.overbreak;
        let lattice = Self {
            step,
            narrowest: narrowest as i32,
            pillar: whole_above(zone.longitudinal_pillar.min(LONGEST_PILLAR) / step) as i32,
            section,
            level_step: zone.level_step,
            shapes: sizes.iter().map(shape).collect(),
            floors: starts(-tallest, roof, zone.level_step),
            sections: starts(first - pitch + zone.rib_pillar - anchor[1], last - anchor[1], section),
            // A surface is a limit of its own.
            top: if scenario.has_surface() { f64::INFINITY } else { collars.fold(roof, f64::max) },
            slopes,
            base,
            anchor,
            cuts,
            overbreak: walls.overbreak.unwrap_or(Overbreak { hanging_wall: skin, footwall: skin }),
            wall_limit: radii.walls,
        };
        let skins = lattice.widest_skins();
        if skins[NEAR] + skins[FAR] > zone.longitudinal_pillar + TOUCH {
            let message = format!(
                "overbreak from the stopes on both sides takes up to {} m across strike, which would leave \
                 none of this pillar; widen it, or lessen the overbreak",
                number(skins[NEAR] + skins[FAR])
            );
            return Err(refuse("longitudinal_pillar", message));
        }
        Ok(lattice)
    }

    pub fn shape(&self, place: Place) -> &PanelShape {
        &self.shapes[place.shape as usize]
    }

    pub fn floor(&self, number: i32) -> f64 {
        f64::from(number) * self.level_step
    }

    pub fn along(&self, place: Place) -> Span {
        let start = self.anchor[1] + f64::from(place.section) * self.section;
        [start, start + self.shape(place).length]
    }

    pub fn up(&self, place: Place) -> Span {
        [self.floor(place.floor), self.floor(place.floor) + self.shape(place).height]
    }

    /// Whether a panel's roof is no higher than the model's top or the highest access.
    pub fn is_underground(&self, place: Place) -> bool {
        self.up(place)[1] <= self.top + TOUCH
    }

    /// The numbers of a panel's columns. Panels share them.
    pub fn columns(&self, place: Place) -> Range<i32> {
        let first = place.section * self.cuts.len() as i32;
        first..first + self.shape(place).columns
    }

    /// What a column takes along strike.
    pub fn column(&self, number: i32) -> Span {
        let count = self.cuts.len() as i32;
        [number, number + 1].map(|cut| {
            let section = self.anchor[1] + f64::from(cut.div_euclid(count)) * self.section;
            section + self.cuts[cut.rem_euclid(count) as usize]
        })
    }

    /// The steps to a position across strike.
    #[inline]
    pub fn steps(&self, across: f64) -> f64 {
        (across - self.anchor[0]) / self.step
    }

    /// The offsets of the walls that are tried around a stretch of ore: within the least width of it.
    pub fn offsets_around(&self, ore: Span) -> RangeInclusive<i32> {
        let [from, to] = ore.map(|across| self.steps(across));
        whole_above(from) as i32 - self.narrowest..=whole_below(to) as i32 + self.narrowest
    }

    pub fn centre(&self, offset: i32) -> f64 {
        self.anchor[0] + f64::from(offset) * self.step
    }

    pub fn rise(&self, shape: &PanelShape, rise: i32) -> f64 {
        self.base + f64::from(2 * RISE_STEPS * rise) * self.step / shape.height
    }

    pub fn turn(&self, shape: &PanelShape, turn: i32) -> f64 {
        f64::from(2 * TURN_STEPS * turn) * self.step / shape.length
    }

    pub fn solid(&self, place: Place, walls: [Pose; 2]) -> Solid {
        let shape = self.shape(place);
        let wall = |pose: Pose| Wall {
            centre: self.centre(pose.offset),
            turn: self.turn(shape, pose.turn),
            rise: self.rise(shape, pose.rise),
        };
        Solid { along: self.along(place), up: self.up(place), walls: walls.map(wall) }
    }

    /// The floor that lies nearest to a height, if there is any.
    pub fn nearest_floor(&self, up: f64) -> Option<f64> {
        let number = ((up / self.level_step).round() as i32).min(self.floors.end - 1).max(self.floors.start);
        self.floors.contains(&number).then(|| self.floor(number))
    }

    /// The stope on the lattice that lies nearest to a solid, unless that is outside the lattice's ranges.
    pub fn nearest_stope(&self, zone: usize, solid: &Solid) -> Option<Fitted> {
        let misfit = |&index: &usize| {
            let shape = &self.shapes[index];
            (shape.length - length(solid.along)).abs() + (shape.height - length(solid.up)).abs()
        };
        let place = Place {
            floor: (solid.up[0] / self.level_step).round() as i32,
            section: ((solid.along[0] - self.anchor[1]) / self.section).round() as i32,
            shape: (0..self.shapes.len()).min_by(|a, b| misfit(a).total_cmp(&misfit(b)))? as u32,
        };
        let shape = self.shape(place);
        let walls = solid.walls.map(|wall| Pose {
            offset: self.steps(wall.centre).round() as i32,
            rise: ((wall.rise - self.base) / (self.rise(shape, 1) - self.base)).round() as i32,
            turn: (wall.turn / self.turn(shape, 1)).round() as i32,
        });
        let is_allowed = |wall: &Pose| shape.rises.contains(&wall.rise) && shape.turns.contains(&wall.turn);
        (self.floors.contains(&place.floor)
            && self.sections.contains(&place.section)
            && walls.iter().all(is_allowed))
        .then_some(Fitted { zone, place, walls })
    }

    /// Whether a wall of these tilts keeps to the zone's hydraulic radius.
    pub fn stands(&self, shape: &PanelShape, rise: i32, turn: i32) -> bool {
        let wall = || Wall { centre: 0.0, turn: self.turn(shape, turn), rise: self.rise(shape, rise) };
        self.wall_limit
            .is_none_or(|limit| wall_radius(shape.length, shape.height, wall()) <= limit + TOUCH / 2.0)
    }

    /// The rises and turns of a shape that do not.
    pub fn unstable_tilts(&self, shape: &PanelShape) -> impl Iterator<Item = (i32, i32)> {
        let rises = shape.rises.clone().take_while(|_| self.wall_limit.is_some());
        let tilts = rises.flat_map(|rise| shape.turns.clone().map(move |turn| (rise, turn)));
        tilts.filter(|&(rise, turn)| !self.stands(shape, rise, turn))
    }

    /// Whether the hydraulic radii allow any stope of a shape. No turn makes a wall's radius smaller.
    pub fn is_stable(&self, shape: &PanelShape) -> bool {
        shape.widest >= self.narrowest
            && (self.wall_limit.is_none() || shape.rises.clone().any(|rise| self.stands(shape, rise, 0)))
    }

    pub fn has_overbreak(&self) -> bool {
        self.overbreak != Overbreak::default()
    }

    /// The metres across strike by which overbreak moves a wall: a negative number for the near one. An upright
    /// wall is the hanging wall if one of the zone's middle dip would be, or else if it is the far one.
    pub fn skin(&self, side: usize, rise: f64) -> f64 {
        let lean = [rise, middle(self.slopes)].into_iter().find(|lean| lean.abs() > TOUCH).unwrap_or(-1.0);
        let hangs = (side == FAR) == (lean < 0.0);
        let thickness = if hangs { self.overbreak.hanging_wall } else { self.overbreak.footwall };
        thickness * (1.0 + rise * rise).sqrt() * if side == FAR { 1.0 } else { -1.0 }
    }

    /// The most metres by which overbreak moves a near wall, and a far one.
    pub fn widest_skins(&self) -> [f64; 2] {
        let [least, most] = self.slopes;
        [NEAR, FAR].map(|side| self.skin(side, least).abs().max(self.skin(side, most).abs()))
    }

    /// A solid with its overbreak.
    pub fn broken(&self, mut solid: Solid) -> Solid {
        for (side, wall) in solid.walls.iter_mut().enumerate() {
            wall.centre += self.skin(side, wall.rise);
        }
        solid
    }
}

/// Metres. A longer pillar forbids no more, and its steps could overflow.
const LONGEST_PILLAR: f64 = 1e6;

/// Rounds up, but for rounding noise.
fn whole_above(number: f64) -> f64 {
    (number - TOUCH).ceil()
}

fn whole_below(number: f64) -> f64 {
    (number + TOUCH).floor()
}

/// Cuts a section into columns about `longest` long at most, and also wherever one of `lengths` ends.
fn cuts(section: f64, longest: f64, lengths: impl Iterator<Item = f64>) -> Vec<f64> {
    let count = whole_above(section / longest).clamp(1.0, MOST_COLUMNS_IN_SECTION);
    let ends = lengths.map(|length| (length - whole_below(length / section) * section).max(0.0));
    let mut cuts: Vec<f64> =
        (0..count as u32).map(|cut| f64::from(cut) * section / count).chain(ends).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|next, kept| *next - *kept <= TOUCH);
    cuts
}
