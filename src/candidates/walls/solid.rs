//! A stope's shape.

use crate::blocks::Point;
use crate::candidates::axes::{ACROSS, ALONG, NOWHERE, Span, TOUCH, UP, hull, length, middle, shared};
use crate::candidates::frame::Frame;

/// The wall with the lower position across strike, and the one with the higher.
pub const NEAR: usize = 0;
pub const FAR: usize = 1;

/// The plane `across = centre + turn (along - middle) + rise (up - middle)`, about its solid's middle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Wall {
    pub centre: f64,
    pub turn: f64,
    pub rise: f64,
}

/// A flat floor and roof, two upright ends square to the strike, and two plane walls that do not cross.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Solid {
    pub along: Span,
    pub up: Span,
    pub walls: [Wall; 2],
}

impl Solid {
    pub fn cuboid(across: Span, along: Span, up: Span) -> Self {
        Self { along, up, walls: across.map(|centre| Wall { centre, ..Wall::default() }) }
    }

    /// The solid with these corners, which are in the user's coordinates and in any order.
    pub fn of_corners(frame: &Frame, corners: &[Point; 8]) -> Self {
        let points = corners.map(|corner| frame.to_mine(corner));
        let [along, up] = [ALONG, UP].map(|axis| points.iter().map(|p| [p[axis]; 2]).fold(NOWHERE, hull));
        // Where the walls meet each edge, by its end and by floor or roof.
        let mut edges = [[NOWHERE; 2]; 2];
        for point in points {
            let edge =
                &mut edges[usize::from(point[ALONG] > middle(along))][usize::from(point[UP] > middle(up))];
            *edge = hull(*edge, [point[ACROSS]; 2]);
        }
        let wall = |side: usize| {
            let [[a, b], [c, d]] = edges.map(|end| end.map(|edge| edge[side]));
            Wall {
                centre: (a + b + c + d) / 4.0,
                turn: (c + d - a - b) / (2.0 * length(along)),
                rise: (b + d - a - c) / (2.0 * length(up)),
            }
        };
        Self { along, up, walls: [NEAR, FAR].map(wall) }
    }

    /// Where the walls stand across strike. Beyond the solid, they stand as at its nearest point.
    #[inline]
    pub fn across_at(&self, along: f64, up: f64) -> Span {
        let (along, up) = (from_middle(self.along, along), from_middle(self.up, up));
        self.walls.map(|wall| wall.centre + wall.turn * along + wall.rise * up)
    }

    /// All that it takes across strike.
    pub fn across(&self) -> Span {
        let sway =
            |wall: Wall| (wall.turn.abs() * length(self.along) + wall.rise.abs() * length(self.up)) / 2.0;
        let [near, far] = self.walls;
        [near.centre - sway(near), far.centre + sway(far)]
    }

    /// Whether a straight line runs through it, or down one of its sides.
    pub fn is_crossed_by(&self, line: [Point; 2]) -> bool {
        let [from, to] = line.map(|[across, along, up]| {
            let [near, far] = self.walls.map(|wall| {
                wall.centre + wall.turn * (along - middle(self.along)) + wall.rise * (up - middle(self.up))
            });
            let sides = [across - near, far - across, along - self.along[0], self.along[1] - along];
            let [a, b, c, d] = sides.map(|inside| inside + TOUCH);
            [a, b, c, d, up - self.up[0] - TOUCH, self.up[1] - up - TOUCH]
        });
        // The shares of the way along the line that lie on the inner side of each face.
        let inner = from.into_iter().zip(to).map(|(from, to)| match (from >= 0.0, to >= 0.0) {
            (true, true) => [0.0, 1.0],
            (true, false) => [0.0, from / (from - to)],
            (false, true) => [from / (from - to), 1.0],
            (false, false) => NOWHERE,
        });
        length(inner.fold([0.0, 1.0], shared)) > 0.0
    }

    /// The level width at its centre, which is also its mean.
    pub fn width(&self) -> f64 {
        self.walls[FAR].centre - self.walls[NEAR].centre
    }

    /// The width at its centre, square to the plane midway between its walls.
    pub fn true_width(&self) -> f64 {
        let [near, far] = self.walls;
        let (turn, rise) = (middle([near.turn, far.turn]), middle([near.rise, far.rise]));
        self.width() / (1.0 + turn * turn + rise * rise).sqrt()
    }

    pub fn volume(&self) -> f64 {
        self.width() * length(self.along) * length(self.up)
    }

    /// The footwall's dip and the hanging wall's, in degrees: below 90 to the right of the strike.
    pub fn dips(&self, frame: &Frame) -> [f64; 2] {
        let [near, far] =
            self.walls.map(|wall| libm::atan2(1.0, -wall.rise * frame.rightward()).to_degrees());
        let leans_far = self.walls[NEAR].rise + self.walls[FAR].rise > 0.0;
        if leans_far { [far, near] } else { [near, far] }
    }

    /// In the user's coordinates: the floor's anticlockwise from above, then the roof's.
    pub fn corners(&self, frame: &Frame) -> [Point; 8] {
        let ring = match frame.rightward() > 0.0 {
            true => [(NEAR, 0), (FAR, 0), (FAR, 1), (NEAR, 1)],
            false => [(NEAR, 0), (NEAR, 1), (FAR, 1), (FAR, 0)],
        };
        std::array::from_fn(|corner| {
            let (side, end) = ring[corner % 4];
            let (along, up) = (self.along[end], self.up[corner / 4]);
            frame.to_user([self.across_at(along, up)[side], along, up])
        })
    }
}

/// How far the point of `span` that is nearest to `at` lies from its middle.
#[inline]
pub(super) fn from_middle(span: Span, at: f64) -> f64 {
    at.clamp(span[0], span[1]) - middle(span)
}
