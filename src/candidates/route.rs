//! The line that a level's drive follows, and what leaving the straight and reaching the stopes cost.

use super::{ACROSS, ALONG, Solid, Span, length, middle};
use crate::blocks::Point;
use crate::order::larger;
use std::rc::Rc;

/// A position across strike for each one along it. It is straight between its turns, and follows the strike
/// beyond the first and the last.
#[derive(Clone, Debug)]
pub struct Route {
    /// At least one, in order along strike.
    turns: Vec<Waypoint>,
}

#[derive(Clone, Copy, Debug)]
struct Waypoint {
    across: f64,
    along: f64,
    /// By how much the route up to here is longer than its distance along strike.
    extra: f64,
}

impl Route {
    /// Through one or more points, across and along strike, each farther along than the last.
    pub fn through(points: &[[f64; 2]]) -> Self {
        let (mut last, mut extra) = (points[0], 0.0);
        let turn = |&point: &[f64; 2]| {
            let [aside, ahead] = [ACROSS, ALONG].map(|axis| point[axis] - last[axis]);
            (last, extra) = (point, extra + (aside * aside + ahead * ahead).sqrt() - ahead);
            Waypoint { across: point[ACROSS], along: point[ALONG], extra }
        };
        Self { turns: points.iter().map(turn).collect() }
    }

    fn at(&self, along: f64) -> Waypoint {
        let next = self.turns.partition_point(|turn| turn.along <= along);
        let (from, to) = (self.turns[next.saturating_sub(1)], self.turns[next.min(self.turns.len() - 1)]);
        let share = if to.along > from.along { (along - from.along) / (to.along - from.along) } else { 0.0 };
        Waypoint {
            across: from.across + share * (to.across - from.across),
            along,
            extra: from.extra + share * (to.extra - from.extra),
        }
    }

    pub fn across(&self, along: f64) -> f64 {
        self.at(along).across
    }

    /// Where along strike it turns.
    pub fn turns(&self) -> impl Iterator<Item = f64> {
        self.turns.iter().map(|turn| turn.along)
    }

    /// The metres by which a stretch of it is longer than its distance along strike.
    pub fn bend_metres(&self, along: Span) -> f64 {
        larger(length(along.map(|at| self.at(at).extra)), 0.0)
    }

    /// Across strike, from the route to the nearest point of a stope's floor, halfway along the stope.
    pub fn crosscut(&self, stope: &Solid) -> Span {
        let along = middle(stope.along);
        let (from, [near, far]) = (self.across(along), stope.across_at(along, stope.up[0]));
        [from, from.max(near).min(far)]
    }

    pub fn crosscut_metres(&self, stope: &Solid) -> f64 {
        length(self.crosscut(stope)).abs()
    }

    /// The metres across strike from an access to the route.
    pub fn metres_from(&self, collar: Point) -> f64 {
        (self.across(collar[ALONG]) - collar[ACROSS]).abs()
    }
}

/// What the metres of a level beyond its drift metres count for in the objective.
#[derive(Clone, Debug, Default)]
pub struct RouteCosts {
    /// Nothing if those metres are free, since the search then has no need of it.
    pub route: Option<Rc<Route>>,
    /// For a metre.
    pub rate: f64,
}

impl RouteCosts {
    #[inline]
    fn of(&self, metres: impl Fn(&Route) -> f64) -> f64 {
        self.route.as_deref().map_or(0.0, |route| self.rate * metres(route))
    }

    /// Of the crosscut from an access to the drive.
    pub fn of_access(&self, collar: Point) -> f64 {
        self.of(|route| route.metres_from(collar))
    }

    /// Of a stope's own crosscut.
    #[inline]
    pub fn of_stope(&self, stope: &Solid) -> f64 {
        self.of(|route| route.crosscut_metres(stope))
    }

    /// Of the bends in a stretch of the drive.
    #[inline]
    pub fn of_bends(&self, along: Span) -> f64 {
        self.of(|route| route.bend_metres(along))
    }

    /// Of all the bends before a position along strike. It never falls.
    #[inline]
    pub fn of_bends_before(&self, along: f64) -> f64 {
        self.of(|route| route.at(along).extra)
    }
}
