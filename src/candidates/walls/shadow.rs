//! Whether a stope runs into something, asked so that each of its walls answers alone.
//!
//! A stope misses a thing if its far wall stops short of it or its near wall starts past it. That lets the
//! search charge each wall, without knowing the other.

use super::solid::{FAR, NEAR, Solid, from_middle};
use crate::blocks::Point;
use crate::candidates::axes::{ACROSS, ALONG, NOWHERE, Span, UP, hull, middle, overlap, shared, widened};

/// Enough for a rectangle that two parallel lines have cut, and for the ends of three stretches.
pub(super) const PROBES: usize = 6;

/// A place on one axis of a panel, from its middle, and what the thing takes across strike there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probe {
    pub at: f64,
    pub across: Span,
}

/// A thing as the stopes of one panel meet it. At a place along strike and a height, it takes the sum of the
/// two probes' stretches.
#[derive(Clone, Copy, Debug)]
pub struct Shadow {
    pub(super) along: Silhouette,
    pub(super) up: [Probe; PROBES],
}

/// What a thing takes in a panel's plan. Places along strike are from the panel's middle.
#[derive(Clone, Copy, Debug)]
pub(super) enum Silhouette {
    Corners([Probe; PROBES]),
    /// The part of a circle that lies `within` a stretch along strike.
    Disc {
        across: f64,
        along: f64,
        radius: f64,
        within: Span,
    },
}

impl Shadow {
    /// Of an upright cylinder without ends, about a point, on the panel of `solid`.
    pub fn of_cylinder(centre: Point, radius: f64, &Solid { along, up, .. }: &Solid) -> Option<Self> {
        let (at, half) = (centre[ALONG] - middle(along), along.map(|end| end - middle(along)));
        let reach = widened([at; 2], radius);
        overlap(reach, half).then(|| Self {
            along: Silhouette::Disc {
                across: centre[ACROSS],
                along: at,
                radius,
                within: shared(reach, half),
            },
            up: std::array::from_fn(|index| Probe { at: up[index % 2] - middle(up), across: [0.0; 2] }),
        })
    }

    /// With [`Shadow::for_rise`] added, the centres of the walls of this turn that cut the thing.
    #[inline]
    pub fn for_turn(&self, turn: f64) -> Span {
        match self.along {
            Silhouette::Corners(ref probes) => slid(probes, turn),
            // A wall meets the circle first at its tangent, or else at an end of the panel.
            Silhouette::Disc { across, along, radius, within } => [-1.0, 1.0].map(|side| {
                let at =
                    (along - side * radius * turn / (1.0 + turn * turn).sqrt()).clamp(within[0], within[1]);
                across + side * (radius * radius - (at - along) * (at - along)).max(0.0).sqrt() - turn * at
            }),
        }
    }

    #[inline]
    pub fn for_rise(&self, rise: f64) -> Span {
        slid(&self.up, rise)
    }

    /// Whether a solid of its panel runs into the thing.
    pub fn falls_on(&self, solid: &Solid) -> bool {
        let edge = |side: usize, end: usize| {
            self.for_turn(solid.walls[side].turn)[end] + self.for_rise(solid.walls[side].rise)[end]
        };
        overlap(solid.walls.map(|wall| wall.centre), [edge(FAR, 0), edge(NEAR, 1)])
    }
}

#[inline]
fn slid(probes: &[Probe; PROBES], slope: f64) -> Span {
    probes.iter().map(|probe| probe.across.map(|across| across - slope * probe.at)).fold(NOWHERE, hull)
}

/// A zone's levels and pillars, in metres.
#[derive(Clone, Copy, Debug, Default)]
pub struct ZoneSpacing {
    pub level_height: f64,
    /// Longitudinal, rib and sill: across strike, along it and up.
    pub pillars: [f64; 3],
}

impl ZoneSpacing {
    /// The same levels, with the larger of the two zones' pillars on each axis.
    pub fn beside(&self, other: &Self) -> Self {
        Self { pillars: [ACROSS, ALONG, UP].map(|axis| self.pillars[axis].max(other.pillars[axis])), ..*self }
    }

    /// What a level on `floor` and the sill pillar above it take.
    pub fn storey(&self, floor: f64) -> Span {
        [floor, floor + self.level_height + self.pillars[UP]]
    }

    pub fn envelope(&self, solid: Solid) -> Envelope {
        let (along, up) = (widened(solid.along, self.pillars[ALONG] / 2.0), self.storey(solid.up[0]));
        Envelope { solid, along, up, margin: self.pillars[ACROSS] / 2.0 }
    }
}

/// A solid grown by half a pillar across and along strike, and upward through its level and sill pillar, so
/// that two stopes break a pillar exactly when these overlap. Its ends and roof are drawn straight out.
#[derive(Clone, Copy, Debug)]
pub struct Envelope {
    pub solid: Solid,
    pub along: Span,
    pub up: Span,
    pub margin: f64,
}

impl Envelope {
    /// Its shadow on the panel of `other`, whose walls do not matter.
    pub fn shadow_on(&self, other: &Self) -> Option<Shadow> {
        if !overlap(self.along, other.along) || !overlap(self.up, other.up) {
            return None;
        }
        // Both are straight between the ends of the solids and of what they share.
        let places = |both: Span, own: Span, theirs: Span| {
            [both[0], both[1], own[0], own[1], theirs[0], theirs[1]].map(|at| at.clamp(both[0], both[1]))
        };
        let (own, theirs) = (&self.solid, &other.solid);
        let along = places(shared(self.along, other.along), own.along, theirs.along).map(|at| {
            let walls = own.walls.map(|wall| wall.centre + wall.turn * from_middle(own.along, at));
            Probe { at: from_middle(theirs.along, at), across: widened(walls, self.margin + other.margin) }
        });
        let up = places(shared(self.up, other.up), own.up, theirs.up).map(|at| Probe {
            at: from_middle(theirs.up, at),
            across: own.walls.map(|wall| wall.rise * from_middle(own.up, at)),
        });
        Some(Shadow { along: Silhouette::Corners(along), up })
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.shadow_on(other).is_some_and(|shadow| shadow.falls_on(&other.solid))
    }
}

/// A point that an envelope may cover.
#[derive(Clone, Copy, Debug)]
pub struct Pin {
    /// The envelope must reach this point along strike and up, and hold it across strike.
    pub point: Point,
    /// Where along strike and up its walls are taken for that.
    pub measured_at: [f64; 2],
}

impl Pin {
    #[inline]
    fn is_reached_by(&self, envelope: &Envelope) -> bool {
        overlap([self.point[ALONG]; 2], envelope.along) && overlap([self.point[UP]; 2], envelope.up)
    }

    /// Its shadow on the panel of `envelope`, whose walls do not matter.
    pub fn shadow_on(&self, envelope: &Envelope) -> Option<Shadow> {
        let ([along, up], solid) = (self.measured_at, &envelope.solid);
        let across = widened([self.point[ACROSS]; 2], envelope.margin);
        self.is_reached_by(envelope).then(|| Shadow {
            along: Silhouette::Corners([Probe { at: from_middle(solid.along, along), across }; PROBES]),
            up: [Probe { at: from_middle(solid.up, up), across: [0.0; 2] }; PROBES],
        })
    }

    #[inline]
    pub fn is_in(&self, envelope: &Envelope) -> bool {
        let walls = || envelope.solid.across_at(self.measured_at[0], self.measured_at[1]);
        self.is_reached_by(envelope) && overlap(walls(), widened([self.point[ACROSS]; 2], envelope.margin))
    }
}
