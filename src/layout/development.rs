//! The drives and crosscuts that reach a layout's stopes.

use super::{Heading, HeadingKind, Layout};
use crate::blocks::Point;
use crate::candidates::{ACROSS, ALONG, NOWHERE, Route, Site, Solid, Span, Stope, TOUCH};
use crate::candidates::{hull, length, middle};
use crate::order::Arrange;
use std::cmp::Ordering;
use std::rc::Rc;

/// One open level and its development. Positions are metres in mine axes.
pub struct OpenLevel {
    /// Along strike.
    pub stopes: Vec<Stope>,
    solids: Vec<Solid>,
    pub floor: f64,
    pub route: Rc<Route>,
    collar: Point,
    /// What its drive takes along strike.
    along: Span,
    pub drift_metres: f64,
    /// Every other metre.
    pub crosscut_metres: f64,
    /// Of all those metres, and of opening it.
    pub cost: f64,
}

impl OpenLevel {
    fn new(site: &Site, access: usize, stopes: &[Stope]) -> Self {
        let solids: Vec<Solid> = stopes.iter().map(|stope| site.solid(stope)).collect();
        let (costs, floor) = (&site.development[access], solids[0].up[0]);
        let route = site.route(stopes[0].zone(), floor);
        let along = costs.drift(solids.iter().map(|solid| solid.along).fold(NOWHERE, hull));
        let to_stopes: f64 = solids.iter().map(|solid| route.crosscut_metres(solid)).sum();
        let crosscut_metres = route.metres_from(costs.collar) + route.bend_metres(along) + to_stopes;
        Self {
            stopes: stopes.to_vec(),
            solids,
            floor,
            route,
            collar: costs.collar,
            along,
            drift_metres: length(along),
            crosscut_metres,
            cost: costs.level_cost(1)
                + costs.drift_cost(length(along))
                + costs.crosscut_cost(crosscut_metres),
        }
    }

    fn on_drive(&self, along: f64) -> Point {
        [self.route.across(along), along, self.floor]
    }

    pub fn drive_ends(&self) -> [Point; 2] {
        self.along.map(|along| self.on_drive(along))
    }

    /// From the access to the drive, unless the drive passes through the access.
    pub fn main_crosscut(&self) -> Option<[Point; 2]> {
        let [across, along, _] = self.collar;
        (self.route.metres_from(self.collar) > TOUCH)
            .then(|| [[across, along, self.floor], self.on_drive(along)])
    }

    /// With a point at each turn, at the main crosscut and at each stope.
    fn drive(&self) -> Vec<Point> {
        let turns = self.route.turns().filter(|at| (self.along[0]..self.along[1]).contains(at));
        let junctions = self.solids.iter().map(|solid| middle(solid.along)).chain([self.collar[ALONG]]);
        let mut places: Vec<f64> = turns.chain(junctions).chain(self.along).collect();
        places.sort_by(f64::total_cmp);
        places.dedup_by(|next, kept| *next - *kept <= TOUCH);
        places.into_iter().map(|along| self.on_drive(along)).collect()
    }

    /// In the order in which they are driven. The level has this `id`, and its stopes have those from `first` on.
    pub fn headings(&self, site: &Site, id: usize, first: usize) -> Vec<Heading> {
        let heading = |kind: HeadingKind, stope: Option<usize>, points: &[Point]| Heading {
            level: id,
            kind,
            stope,
            metres: points.windows(2).map(|leg| distance(leg[0], leg[1])).sum(),
            points: points.iter().map(|&point| site.frame.to_user(point)).collect(),
        };
        let to_stope = |(stope, solid): (usize, &Solid)| {
            let ends = self.route.crosscut(solid).map(|across| [across, middle(solid.along), self.floor]);
            (distance(ends[0], ends[1]) > TOUCH).then(|| heading(HeadingKind::Crosscut, Some(stope), &ends))
        };
        let main = self.main_crosscut().map(|ends| heading(HeadingKind::Crosscut, None, &ends));
        let drive = heading(HeadingKind::Drive, None, &self.drive());
        main.into_iter().chain([drive]).chain((first..).zip(&self.solids).filter_map(to_stope)).collect()
    }
}

/// Between two points of one floor.
fn distance(a: Point, b: Point) -> f64 {
    libm::hypot(b[ACROSS] - a[ACROSS], b[ALONG] - a[ALONG])
}

impl Layout {
    /// From the top down.
    pub(super) fn open_levels(&self, site: &Site) -> Vec<OpenLevel> {
        let mut stopes = self.stopes.clone();
        let order = |stope: &Stope| {
            let solid = site.solid(stope);
            (-solid.up[0], stope.zone(), solid.along[0], solid.walls[0].centre)
        };
        stopes.arrange_by(|a, b| order(a).partial_cmp(&order(b)).unwrap_or(Ordering::Equal));
        let levels = stopes.chunk_by(|a, b| a.level() == b.level());
        levels.map(|stopes| OpenLevel::new(site, self.access, stopes)).collect()
    }
}
