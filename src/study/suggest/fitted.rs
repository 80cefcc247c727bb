//! Walls, stope sizes and pillars that suit tabular ore, and a warning for ore that is too flat.

use super::OreShape;
use crate::blocks::Grid;
use crate::candidates::{ALONG, Frame, UP};
use crate::scenario::{Scenario, Strike, Walls, Zone};
use crate::words::number;

/// Degrees. On a flatter footwall, broken rock does not run to the drawpoint.
const RILL: f64 = 40.0;
/// Degrees. Flatter ore lies between a stope's floor and roof, and not between its walls.
const FLATTEST_WALL: f64 = 20.0;
/// Degrees by which a wall may differ from the ore's mean dip, and from its strike.
const PLAY: f64 = 15.0;
/// True metres from which ore is mined in large stopes, with large machines.
const BULK: f64 = 15.0;
/// True metres in which a long-hole rig can work: in narrow ore, and in bulk.
const WORKING_WIDTHS: [f64; 2] = [2.0, 4.0];
/// The widest stope is this many times the ore's level width, which leaves room for its swells.
const SWELL: f64 = 4.0;
/// But no more than these metres, which is about the widest that open stopes are mined.
const WIDEST: f64 = 60.0;
/// Metres to which sizes are rounded, and between the floors that are tried.
const ROUND: f64 = 5.0;

impl OreShape {
    /// Whether it lies too flat for any wall to follow.
    pub(super) fn is_level(&self) -> bool {
        self.dip < FLATTEST_WALL
    }

    /// Whether to start with fitted walls. Thick ore that stands upright along `axis` has no need of them.
    pub(super) fn wants_walls(&self, grid: &Grid, axis: Strike) -> bool {
        /// The share of the thickness by which ore may wander across a box that still counts as fitting it.
        const CLOSE_FIT: f64 = 0.1;
        let Zone { lengths, level_height, .. } = self.zone("", grid);
        let wander = self.wander(&Frame::new(grid, axis), lengths[0], level_height);
        !self.is_level() && (self.thickness < BULK || wander > CLOSE_FIT * self.thickness)
    }

    /// The true metres by which it moves across an upright box that runs along the frame's strike.
    pub(super) fn wander(&self, frame: &Frame, length: f64, height: f64) -> f64 {
        let (sin, cos) = libm::sincos(self.dip.to_radians());
        length * sin * libm::sin(self.angle_to(frame).to_radians()) + height * cos
    }

    /// Degrees in plan between its strike and the frame's, from 0 to 90.
    pub(super) fn angle_to(&self, frame: &Frame) -> f64 {
        ((self.azimuth - frame.azimuth() + 90.0).rem_euclid(180.0) - 90.0).abs()
    }

    pub(super) fn walls(&self) -> Walls {
        let level = |true_width: f64| true_width / libm::sin(self.dip.to_radians());
        let flattest = if self.dip >= RILL { RILL } else { FLATTEST_WALL - ROUND };
        let working = WORKING_WIDTHS[usize::from(self.thickness >= BULK)];
        Walls {
            // Up to the next half metre, unless it is over by no more than the dip's rounding.
            min_width: (2.0 * level(working) - 0.1).ceil() / 2.0,
            max_width: ((SWELL * level(self.thickness).max(ROUND) / ROUND).ceil() * ROUND).min(WIDEST),
            dip: [(self.dip - PLAY).max(flattest), self.dip + PLAY],
            turn: PLAY,
            overbreak: None,
            step: None,
        }
    }

    /// Usual sizes for longitudinal long-hole stoping.
    pub(super) fn zone(&self, name: &str, grid: &Grid) -> Zone {
        let (lengths, height, [longitudinal_pillar, rib_pillar, sill_pillar]) = match self.thickness < BULK {
            true => ([10.0, 15.0, 20.0], 20.0, [8.0, 5.0, 5.0]),
            false => ([20.0, 25.0, 30.0], 30.0, [10.0; 3]),
        };
        let frame = Frame::new(grid, Strike::Azimuth(self.azimuth));
        let within_model = |metres: f64, axis: usize| {
            let [from, to] = frame.extent(axis);
            metres.min(((to - from) / ROUND).floor().max(1.0) * ROUND)
        };
        let mut lengths = lengths.map(|length| within_model(length, ALONG)).to_vec();
        lengths.dedup();
        Zone {
            name: name.into(),
            mineable: true,
            level_height: within_model(height, UP),
            level_step: ROUND,
            widths: Vec::new(),
            lengths,
            heights: vec![within_model(height, UP)],
            shapes: Vec::new(),
            walls: Some(self.walls()),
            longitudinal_pillar,
            rib_pillar,
            sill_pillar,
            max_hydraulic_radius: None,
        }
    }

    /// Such as "strikes 035°, dips 60° to the south-east and is about 2 m thick".
    pub(super) fn in_words(&self) -> String {
        const POINTS: [&str; 8] =
            ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
        let Self { azimuth, dip, thickness } = *self;
        let towards = POINTS[((azimuth + 90.0) / 45.0).round() as usize % POINTS.len()];
        let attitude = match dip {
            0.0 => "lies flat".into(),
            90.0 => format!("strikes {azimuth:03}°, stands upright"),
            _ => format!("strikes {azimuth:03}°, dips {dip}° to the {towards}"),
        };
        format!("{attitude} and is about {} m thick", number(thickness))
    }

    /// What was measured and what follows from it.
    pub(super) fn notes(&self, has_walls: bool) -> Vec<String> {
        let flat = format!(
            "The ore is too flat for open stopes: broken rock does not run on a footwall under about {RILL}°. \
             Such ore is usually mined by room and pillar or drift and fill, which Stopewise does not design."
        );
        let stopes = match has_walls {
            true => format!("Stopes have walls that follow it, at least {} m apart.", self.walls().min_width),
            false => "Stopes are upright boxes.".into(),
        };
        let is_notable = has_walls || self.is_level();
        let measured = is_notable.then(|| format!("The ore {}. {stopes}", self.in_words()));
        measured.into_iter().chain((self.dip < RILL).then_some(flat)).collect()
    }
}

/// A warning for each zone whose walls may lie too flat for broken rock to run.
pub fn flat_walls(scenario: &Scenario) -> impl Iterator<Item = String> {
    scenario.zones.iter().filter_map(|zone| {
        let [least, most] = zone.fitted_walls()?.dip;
        let flattest = least.min(180.0 - most);
        (flattest < RILL).then(|| {
            format!(
                "Zone \"{}\" allows walls as flat as {}°. Broken rock does not run on a footwall under about \
                 {RILL}°, so such stopes would have to be scraped or filled, at a cost that is not counted.",
                zone.name,
                number(flattest),
            )
        })
    })
}
