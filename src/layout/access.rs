//! The line of a shaft or a ramp.

use super::AccessLine;
use super::development::OpenLevel;
use crate::blocks::Point;
use crate::candidates::{ACROSS, ALONG, Site, TOUCH, UP};
use crate::order::Arrange;
use std::f64::consts::{PI, TAU};

/// Metres. A ramp's loops are about this round, in which a truck can turn.
const LOOP_RADIUS: f64 = 25.0;
/// The straight legs in one loop.
const LEGS: usize = 16;
/// A ramp with more loops than this between two levels gets wider ones, so that its points stay few.
const MOST_LOOPS: f64 = 100.0;

/// Each access as it would be dug to `levels`, which go from the top down.
pub(super) fn access_lines(site: &Site, chosen: usize, levels: &[OpenLevel]) -> Vec<AccessLine> {
    let accesses = site.scenario.accesses.iter().zip(&site.development).enumerate();
    accesses
        .map(|(index, (access, development))| {
            let collar @ [across, along, top] = development.collar;
            let floor = levels.last().map_or(top, |deepest| deepest.floor.min(top));
            AccessLine {
                name: access.name.clone(),
                chosen: !levels.is_empty() && index == chosen,
                gradient: access.gradient,
                top: site.surroundings.collar(access),
                bottom: site.frame.to_user([across, along, floor]),
                metres: development.access_metres(floor),
                points: line(collar, access.gradient, levels)
                    .into_iter()
                    .map(|at| site.frame.to_user(at))
                    .collect(),
            }
        })
        .collect()
}

/// The metres from a collar up to the highest level. They are drawn as a raise, and cost nothing.
pub(super) fn raise_metres(collar: Point, levels: &[OpenLevel]) -> f64 {
    levels.first().map_or(0.0, |highest| (highest.floor - collar[UP]).max(0.0))
}

/// It is under the collar at every level. Between them a ramp loops on the side away from the drives.
fn line(collar: Point, gradient: Option<f64>, levels: &[OpenLevel]) -> Vec<Point> {
    let mut heights: Vec<f64> = levels.iter().map(|level| level.floor).chain([collar[UP]]).collect();
    heights.arrange_by(|a, b| b.total_cmp(a));
    heights.dedup_by(|next, kept| *kept - *next <= TOUCH);
    let to_drives: f64 = levels.iter().map(|level| level.route.across(collar[ALONG]) - collar[ACROSS]).sum();
    let away = if to_drives < 0.0 { 1.0 } else { -1.0 };
    let under_collar = |up: f64| [collar[ACROSS], collar[ALONG], up];
    let mut points = vec![under_collar(heights[0])];
    for pair in heights.windows(2) {
        if let Some(gradient) = gradient.filter(|_| pair[0] <= collar[UP] + TOUCH) {
            points.extend(loops(under_collar(pair[0]), pair[0] - pair[1], gradient, away));
        }
        points.push(under_collar(pair[1]));
    }
    points
}

/// The corners of whole loops that start at `from` and `fall` to a point under it, at exactly the gradient.
fn loops(from: Point, fall: f64, gradient: f64, side: f64) -> impl Iterator<Item = Point> {
    let run = fall / gradient;
    let legs = LEGS * (run / (TAU * LOOP_RADIUS)).round().clamp(1.0, MOST_LOOPS) as usize;
    let radius = run / legs as f64 / (2.0 * libm::sin(PI / LEGS as f64));
    (1..legs).map(move |leg| {
        let (sin, cos) = libm::sincos(TAU * (leg % LEGS) as f64 / LEGS as f64);
        let up = from[UP] - fall * leg as f64 / legs as f64;
        [from[ACROSS] + side * radius * (1.0 - cos), from[ALONG] + radius * sin, up]
    })
}
