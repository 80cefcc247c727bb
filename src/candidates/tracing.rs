//! Draws a route through a level's ore.
//!
//! The ore is summed up at *stations* along strike. The route is the line `x` that minimises
//!
//! ```text
//! length(x) + sum over stations of (stopes expected there) * (mean distance from x to the station's ore)
//! ```
//!
//! which is the metres of drive and crosscut that the level is likely to need. That is convex, and is solved by
//! iteratively reweighted least squares, each step of which is tridiagonal.

use super::{ACROSS, ALONG, Route};

/// Metres along strike. About the shortest straight that a drive has.
const STATION: f64 = 10.0;
/// A station's ore is taken to lie at this many of its quantiles across strike.
const QUANTILES: usize = 5;
/// A station with this share of a usual one's worth is sure to have a stope.
const SURE_SHARE: f64 = 0.25;
/// After this many steps the line moves by centimetres.
const STEPS: usize = 40;

/// Some ore, as seen from the level's floor.
#[derive(Clone, Copy)]
pub struct OreSpot {
    pub across: f64,
    pub along: f64,
    /// How much it says of whether a stope stands here.
    pub worth: f64,
    /// How much it says of where that stope's floor lies. Above zero.
    pub weight: f64,
}

/// The metres that shape a zone's routes.
#[derive(Clone, Copy)]
pub struct RouteScale {
    /// From one stope to the next along strike.
    pub pitch: f64,
    /// A sway smaller than this is not worth a turn.
    pub tolerance: f64,
}

struct Station {
    along: f64,
    quantiles: [f64; QUANTILES],
    worth: f64,
}

/// Nothing if there is no ore.
pub fn trace(spots: Vec<OreSpot>, scale: RouteScale) -> Option<Route> {
    let stations = stations(spots);
    let (sum, squares) = stations.iter().fold((0.0, 0.0), |(a, b), s| (a + s.worth, b + s.worth * s.worth));
    if sum <= 0.0 {
        return None;
    }
    let sure = SURE_SHARE * squares / sum;
    let stopes: Vec<f64> =
        stations.iter().map(|s| (s.worth / sure).min(1.0) * STATION / scale.pitch).collect();
    let mut line: Vec<[f64; 2]> = stations.iter().map(|s| [s.quantiles[QUANTILES / 2], s.along]).collect();
    for _ in 0..STEPS {
        relax(&mut line, &stations, &stopes, scale.tolerance);
    }
    Some(Route::through(&simplified(&line, scale.tolerance)))
}

fn stations(mut spots: Vec<OreSpot>) -> Vec<Station> {
    let number = |spot: &OreSpot| (spot.along / STATION).floor() as i64;
    spots.sort_by(|a, b| number(a).cmp(&number(b)).then(a.across.total_cmp(&b.across)));
    let station = |spots: &[OreSpot]| {
        let total: f64 = spots.iter().map(|spot| spot.weight).sum();
        let (mut index, mut passed) = (0, spots[0].weight);
        let quantile = |rank: usize| {
            while index + 1 < spots.len() && passed < total * (rank as f64 + 0.5) / QUANTILES as f64 {
                index += 1;
                passed += spots[index].weight;
            }
            spots[index].across
        };
        Station {
            along: spots.iter().map(|spot| spot.weight * spot.along).sum::<f64>() / total,
            quantiles: std::array::from_fn(quantile),
            worth: spots.iter().map(|spot| spot.worth).sum(),
        }
    };
    spots.chunk_by(|a, b| number(a) == number(b)).map(station).filter(|station| station.worth > 0.0).collect()
}

/// One step: each distance becomes a spring as stiff as one over its length, and the line settles among them.
fn relax(line: &mut [[f64; 2]], stations: &[Station], stopes: &[f64], softness: f64) {
    let stiffness = |aside: f64, ahead: f64| (aside * aside + ahead * ahead).sqrt().recip();
    let link = |pair: &[[f64; 2]]| {
        stiffness(pair[1][ACROSS] - pair[0][ACROSS], (pair[1][ALONG] - pair[0][ALONG]).max(softness))
    };
    let links: Vec<f64> = line.windows(2).map(link).chain([0.0]).collect();
    // All that holds each point from behind and from its own ore, as one spring: its stiffness and its pull.
    let (mut springs, mut behind) = (Vec::with_capacity(line.len()), (0.0, 0.0));
    for (index, station) in stations.iter().enumerate() {
        let (mut held, mut pull) = behind;
        for ore in station.quantiles {
            let spring = stopes[index] / QUANTILES as f64 * stiffness(line[index][ACROSS] - ore, softness);
            (held, pull) = (held + spring, pull + spring * ore);
        }
        let passed_on = links[index] / (links[index] + held);
        behind = (held * passed_on, pull * passed_on);
        springs.push((held, pull));
    }
    let mut next = 0.0;
    for (index, (held, pull)) in springs.into_iter().enumerate().rev() {
        next = (pull + links[index] * next) / (held + links[index]);
        line[index][ACROSS] = next;
    }
}

/// The points without which the line would move across strike by more than `tolerance` (Douglas and Peucker).
fn simplified(line: &[[f64; 2]], tolerance: f64) -> Vec<[f64; 2]> {
    let (mut kept, mut from, mut ends) = (vec![line[0]], 0, vec![line.len() - 1]);
    while let Some(&to) = ends.last().filter(|&&to| to > from) {
        let (a, b) = (line[from], line[to]);
        let slope = (b[ACROSS] - a[ACROSS]) / (b[ALONG] - a[ALONG]);
        let off = |&at: &usize| (line[at][ACROSS] - a[ACROSS] - slope * (line[at][ALONG] - a[ALONG])).abs();
        match (from + 1..to).max_by(|x, y| off(x).total_cmp(&off(y))).filter(|at| off(at) > tolerance) {
            Some(farthest) => ends.push(farthest),
            None => {
                kept.push(b);
                from = to;
                ends.pop();
            }
        }
    }
    kept
}
