//! The strike, dip and thickness of tabular ore.
//!
//! Each intercept is followed to the nearest one on rays ever farther away, as a geologist joins drillholes.
//! One plane through all the ore would be misled by a second vein, a bend or scattered rich blocks.

use super::rays::Rays;
use crate::blocks::{BlockModel, Grid, Point};
use crate::candidates::Span;
use schemars::JsonSchema;
use serde::Serialize;

/// True metres. Thicker ore is wider than a stope, so most stopes in it never meet a wall.
const MASSIVE: f64 = 30.0;
/// Tabular ore runs on for this many times its thickness, in both directions of its plane.
const REACH: f64 = 2.5;
/// And for this many metres, which is about a stope.
const LEAST_REACH: f64 = 15.0;
/// From at least this share of its intercepts, as in a lens that is three times as long as it is thick.
const LEAST_CONTINUITY: f64 = 0.25;
/// Metres by which ore may stray from its mean plane in each metre, and still be followed.
const BEND: f64 = 0.5;
/// The slope is measured over up to this many metres, past which the steps of blocks no longer tell.
const BASELINE: f64 = 40.0;
/// Ore is found at least this many times as often in its plane as beside it.
const LAYERING: f64 = 2.0;

/// The mean attitude and thickness of tabular ore.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
pub struct OreShape {
    /// The strike, in degrees clockwise from the file's north. The ore dips to its right.
    pub azimuth: f64,
    /// In degrees, as in `walls.dip`.
    pub dip: f64,
    /// The true thickness of one vein, in metres.
    pub thickness: f64,
}

pub struct Tabular {
    pub shape: OreShape,
    /// Local points at which the rays enter and leave any ore.
    pub contacts: Vec<Point>,
}

/// Nothing if the ore is massive, scattered or absent.
pub fn measure(model: &BlockModel) -> Option<Tabular> {
    let sets = Rays::through_ore(model)?;
    // The rays that cross the ore most squarely see most of it, unless patchy grades mislead. A first fit tells.
    let widest = sets.iter().max_by(|a, b| a.area().total_cmp(&b.area())).filter(|rays| rays.area() > 0.0)?;
    let mut trends = Trend::both(widest, model);
    let first = normal(&trends);
    let axis = (0..3).max_by(|&a, &b| first[a].abs().total_cmp(&first[b].abs()))?;
    if axis != widest.axes[2] && sets[axis].area() > 0.0 {
        trends = Trend::both(&sets[axis], model);
    }
    let (rays, normal) = (trends[0].rays, normal(&trends));
    let squareness = normal[rays.axes[2]];

    // Weighted by tonnes, so that a thin fringe does not make a massive body pass for a vein.
    let sum = |power: i32| rays.all().map(|(_, intercept)| length(intercept).powi(power)).sum::<f64>();
    let bulk = sum(2) / sum(1) * squareness;
    let reach = (REACH * bulk).max(LEAST_REACH);
    if bulk > MASSIVE || !trends.iter().all(|trend| trend.is_layered(reach)) {
        return None;
    }

    let is_joined = |&(ray, intercept): &([usize; 2], Span)| {
        trends.iter().any(|trend| trend.follow(ray, intercept, trend.steps(reach)).is_some())
    };
    let joined: Vec<Span> = rays.all().filter(is_joined).map(|(_, intercept)| intercept).collect();
    let mean = joined.iter().copied().map(length).sum::<f64>() / joined.len() as f64;
    let ends = |(ray, intercept): ([usize; 2], Span)| intercept.map(|metres| rays.point(ray, metres));
    Some(Tabular {
        shape: OreShape::new(normal, mean * squareness, &model.grid),
        contacts: rays.all().flat_map(ends).collect(),
    })
}

impl OreShape {
    /// To a degree and a tenth of a metre. `normal` is a unit vector on the grid's axes.
    fn new(normal: Point, thickness: f64, grid: &Grid) -> Self {
        let [x, y, z] = normal.map(|part| part * normal[2].signum());
        let dip = libm::acos(z.min(1.0)).to_degrees().round();
        // The upward normal leans the way that the ore dips.
        let strike = libm::atan2(x, y).to_degrees() - grid.rotation - 90.0;
        let azimuth = strike.round().rem_euclid(if dip == 90.0 { 180.0 } else { 360.0 }) + 0.0;
        Self { azimuth, dip, thickness: (thickness * 10.0).round().max(1.0) / 10.0 }
    }
}

/// The unit vector square to the ore, on the grid's axes.
fn normal([first, second]: &[Trend; 2]) -> Point {
    let length = (1.0 + first.slope * first.slope + second.slope * second.slope).sqrt();
    first.rays.on_grid_axes([-first.slope, -second.slope, 1.0].map(|part| part / length))
}

fn length([from, to]: Span) -> f64 {
    to - from
}

fn middle([from, to]: Span) -> f64 {
    from.midpoint(to)
}

/// The mean of the values near the median, or zero if there are none. Beside the edge of a vein, the nearest
/// intercept is another vein's. Values that are only a `block` apart are all kept.
fn trimmed_mean(values: Vec<f64>, block: f64) -> f64 {
    /// Median deviations: about three standard ones.
    const NEAR: f64 = 4.5;
    if values.is_empty() {
        return 0.0;
    }
    let median = |mut values: Vec<f64>| {
        let half = values.len() / 2;
        *values.select_nth_unstable_by(half, f64::total_cmp).1
    };
    let centre = median(values.clone());
    let near = NEAR * median(values.iter().map(|value| (value - centre).abs()).collect()) + 1.5 * block;
    let kept: Vec<f64> = values.into_iter().filter(|value| (value - centre).abs() <= near).collect();
    kept.iter().sum::<f64>() / kept.len() as f64
}

/// How the ore moves along the rays, from ray to ray on one side of their grid.
struct Trend<'a> {
    rays: &'a Rays,
    side: usize,
    slope: f64,
    /// Metres by which whole blocks can shift an intercept.
    block: f64,
}

impl<'a> Trend<'a> {
    fn both(rays: &'a Rays, model: &BlockModel) -> [Self; 2] {
        let block = if model.sub_cells.is_some() { 0.0 } else { model.grid.size[rays.axes[2]] };
        [0, 1].map(|side| Self::fit(rays, side, block))
    }

    /// Each doubling of the distance starts from the slope so far, which keeps it to the same vein.
    fn fit(rays: &'a Rays, side: usize, block: f64) -> Self {
        /// No plane slopes more than one in one against the axis that crosses it most squarely. A bend adds to it.
        const STEEPEST: f64 = 1.0 + 2.0 * BEND;
        let mut trend = Self { rays, side, slope: 0.0, block };
        let most = trend.steps(BASELINE);
        for steps in (0..).map(|doublings| 1 << doublings).take_while(|&steps| steps <= most) {
            let room = if steps == 1 { STEEPEST } else { BEND };
            let misses = rays.all().filter_map(|(ray, intercept)| trend.miss(ray, intercept, steps, room));
            trend.slope += trimmed_mean(misses.collect(), block) / trend.metres(steps);
        }
        trend
    }

    fn steps(&self, metres: f64) -> usize {
        ((metres / self.rays.pitch[self.side]).round() as usize).max(2)
    }

    fn metres(&self, steps: usize) -> f64 {
        steps as f64 * self.rays.pitch[self.side]
    }

    /// Where an intercept's middle should be, `steps` rays on.
    fn expected(&self, intercept: Span, steps: usize) -> f64 {
        middle(intercept) + self.slope * self.metres(steps)
    }

    /// How far from there the nearest intercept's middle is, if it strays no more than `room` in each metre.
    fn miss(&self, ray: [usize; 2], intercept: Span, steps: usize, room: f64) -> Option<f64> {
        let expected = self.expected(intercept, steps);
        let misses = self.rays.beside(ray, self.side, steps).iter().map(|&other| middle(other) - expected);
        let nearest = misses.min_by(|a, b| a.abs().total_cmp(&b.abs()))?;
        (nearest.abs() <= room * self.metres(steps) + self.block).then_some(nearest)
    }

    fn follow(&self, ray: [usize; 2], intercept: Span, steps: usize) -> Option<f64> {
        self.miss(ray, intercept, steps, BEND)
    }

    /// Whether ore runs on for `reach` metres in its plane, and is much rarer beside that plane.
    fn is_layered(&self, reach: f64) -> bool {
        let steps = self.steps(reach);
        let share = |holds: &dyn Fn([usize; 2], Span) -> bool| {
            let weigh = |(held, all): (f64, f64), (ray, intercept)| {
                (held + if holds(ray, intercept) { length(intercept) } else { 0.0 }, all + length(intercept))
            };
            let (held, all) = self.rays.all().fold((0.0, 0.0), weigh);
            held / all
        };
        let in_ore = |aside: f64| {
            share(&|ray, intercept| {
                let at = self.expected(intercept, steps) + aside;
                self.rays.beside(ray, self.side, steps).iter().any(|&[from, to]| (from..=to).contains(&at))
            })
        };
        // At two distances, since a second vein may lie at one of them.
        let beside = [0.5, 1.0].map(|part| in_ore(part * reach).midpoint(in_ore(-part * reach)));
        share(&|ray, intercept| self.follow(ray, intercept, steps).is_some()) >= LEAST_CONTINUITY
            && in_ore(0.0) >= LAYERING * beside[0].min(beside[1])
    }
}
