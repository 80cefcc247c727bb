//! Hydraulic radii: a face's area over its perimeter, in metres.

use super::solid::{FAR, NEAR, Solid, Wall};
use crate::candidates::axes::length;
use crate::scenario::MaxHydraulicRadius;

/// Metres by which rounding can put a radius over its limit: a width may pass its own by a millionth of a step.
const RADIUS_NOISE: f64 = 1e-4;

/// Of a wall of this length along strike and this height, which tilts by these slopes.
pub fn wall_radius(along: f64, up: f64, Wall { turn, rise, .. }: Wall) -> f64 {
    let area = along * up * (1.0 + turn * turn + rise * rise).sqrt();
    area / (2.0 * (slanted(along, turn) + slanted(up, rise)))
}

/// The greatest width of a rectangle with a side of this length, and a radius no more than `limit`.
pub fn widest_face(side: f64, limit: Option<f64>) -> f64 {
    limit
        .filter(|limit| side > 2.0 * limit)
        .map_or(f64::INFINITY, |limit| 2.0 * limit * side / (side - 2.0 * limit))
}

fn slanted(metres: f64, slope: f64) -> f64 {
    metres * (1.0 + slope * slope).sqrt()
}

/// Of a trapezium with these two parallel sides, so far apart, whose other sides have these slopes.
fn trapezium_radius(widths: [f64; 2], apart: f64, slopes: [f64; 2]) -> f64 {
    let both = widths[0] + widths[1];
    both / 2.0 * apart / (both + slanted(apart, slopes[0]) + slanted(apart, slopes[1]))
}

impl Solid {
    pub fn keeps_to(&self, limits: Option<MaxHydraulicRadius>) -> bool {
        let MaxHydraulicRadius { walls, roof } = limits.unwrap_or_default();
        walls.is_none_or(|limit| self.wall_radius() <= limit + RADIUS_NOISE)
            && roof.is_none_or(|limit| self.roof_radius() <= limit + RADIUS_NOISE)
    }

    /// The greatest of its two walls' and its two ends'.
    pub fn wall_radius(&self) -> f64 {
        let rises = [self.walls[NEAR].rise, self.walls[FAR].rise];
        let of_end = |along| {
            trapezium_radius(self.up.map(|up| length(self.across_at(along, up))), length(self.up), rises)
        };
        let walls = self.walls.map(|wall| wall_radius(length(self.along), length(self.up), wall));
        walls.into_iter().chain(self.along.map(of_end)).fold(0.0, f64::max)
    }

    pub fn roof_radius(&self) -> f64 {
        let widths = self.along.map(|along| length(self.across_at(along, self.up[1])));
        trapezium_radius(widths, length(self.along), self.walls.map(|wall| wall.turn))
    }
}
