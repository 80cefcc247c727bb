//! Measures a stope against the surface and the forbidden ground themselves, with none of the cells and tiles
//! that the search keeps to. Positions are local points of the grid.

use crate::blocks::Point;
use crate::blocks::vectors::{
    Triangle, clipped, cross, dot, edges, hexahedron_faces, minus, moved, nearest_share, norm, normal,
};
use crate::candidates::{Footing, OldWorkings, Site, Stope, Terrain, length, widened};

/// Metres taken off each face of a stope before it is measured: well above what the search lets it graze, and well
/// below what a survey can tell.
const SLACK: f64 = 0.05;

/// What is wrong with where a stope stands, in words that follow its name.
pub fn encroachment(site: &Site, stope: &Stope) -> Option<&'static str> {
    let around = &site.surroundings;
    if around.is_empty() {
        return None;
    }
    let void = Void::of(site, stope);
    if around.terrain.as_ref().is_some_and(|terrain| void.rises_into(terrain, around.crown_pillar)) {
        Some("leaves too thin a crown pillar")
    } else {
        around
            .workings
            .iter()
            .any(|ground| void.is_near(ground))
            .then_some("is too close to forbidden ground")
    }
}

/// All that a stope breaks, less the slack.
struct Void {
    /// Each is anticlockwise from outside.
    faces: [Triangle; 12],
    centre: Point,
    plan: Footing,
}

impl Void {
    fn of(site: &Site, stope: &Stope) -> Self {
        let mut solid = match stope {
            Stope::Cuboid(_) => site.solid(stope),
            Stope::Fitted(fitted) => site.lattice(fitted.zone).broken(site.solid(stope)),
        };
        let slack = SLACK.min(solid.width().min(length(solid.along)).min(length(solid.up)) / 4.0);
        (solid.along, solid.up) = (widened(solid.along, -slack), widened(solid.up, -slack));
        solid.walls[0].centre += slack;
        solid.walls[1].centre -= slack;
        let corners = solid.corners(&site.frame).map(|corner| site.model.grid.to_local(corner));
        let centre = corners.iter().fold([0.0; 3], |sum, &corner| moved(sum, corner, 1.0 / 8.0));
        Self { faces: hexahedron_faces(corners), centre, plan: Footing::around(corners) }
    }

    /// Whether some of a face lies under a piece of the ground, and less than `pillar` under it.
    fn rises_into(&self, terrain: &Terrain, pillar: f64) -> bool {
        let roof = self.faces.as_flattened().iter().map(|corner| corner[2]).fold(f64::NEG_INFINITY, f64::max);
        let pieces = terrain.pieces(self.plan).into_iter();
        pieces.filter(|piece| piece.iter().any(|corner| corner[2] - pillar < roof)).any(|[a, b, c]| {
            let piece = if normal([a, b, c])[2] > 0.0 { [a, b, c] } else { [a, c, b] };
            let (upward, foot) = (normal(piece), [a[0], a[1], a[2] - pillar]);
            self.faces.iter().any(|face| {
                let too_high = clipped(face, |point| dot(minus(foot, point), upward));
                let within =
                    |part: Vec<Point>, [from, to]: [Point; 2]| clipped(&part, |p| normal([to, from, p])[2]);
                !edges(piece).into_iter().fold(too_high, within).is_empty()
            })
        })
    }

    fn is_near(&self, ground: &OldWorkings) -> bool {
        let mut near = ground.faces(self.plan.grown(ground.standoff));
        ground.holds(self.centre) || near.any(|face| self.is_within(face, ground.standoff))
    }

    fn is_within(&self, other: Triangle, reach: f64) -> bool {
        let beyond =
            |face: &Triangle, point: Point| dot(minus(point, face[0]), normal(*face)) / norm(normal(*face));
        if self.faces.iter().any(|face| other.iter().all(|&corner| beyond(face, corner) > reach)) {
            return false;
        }
        let inside = self.faces.iter().fold(other.to_vec(), |part, face| clipped(&part, |p| beyond(face, p)));
        !inside.is_empty() || self.faces.iter().any(|&face| apart(face, other) < reach)
    }
}

/// The distance between two triangles that do not cross.
fn apart(a: Triangle, b: Triangle) -> f64 {
    let corners =
        a.map(|corner| to_triangle(corner, b)).into_iter().chain(b.map(|corner| to_triangle(corner, a)));
    let sides = edges(a).into_iter().flat_map(|own| edges(b).map(|other| between_middles(own, other)));
    corners.chain(sides).fold(f64::INFINITY, f64::min)
}

fn to_segment(point: Point, ends @ [from, to]: [Point; 2]) -> f64 {
    norm(minus(point, moved(from, minus(to, from), nearest_share(ends, point))))
}

fn to_triangle(point: Point, triangle: Triangle) -> f64 {
    let (square, sides) = (normal(triangle), edges(triangle));
    if sides.iter().all(|&[from, to]| dot(normal([from, to, point]), square) > 0.0) {
        return dot(minus(point, triangle[0]), square).abs() / norm(square);
    }
    sides.into_iter().map(|side| to_segment(point, side)).fold(f64::INFINITY, f64::min)
}

/// The distance between two segments if their nearest points are not ends, and otherwise no less than it.
fn between_middles([from, to]: [Point; 2], other @ [start, end]: [Point; 2]) -> f64 {
    let (way, other_way) = (minus(to, from), minus(end, start));
    let square = cross(way, other_way);
    let share = dot(cross(minus(start, from), other_way), square) / dot(square, square);
    if (0.0..=1.0).contains(&share) { to_segment(moved(from, way, share), other) } else { f64::INFINITY }
}
