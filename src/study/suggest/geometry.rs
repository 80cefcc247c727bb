//! Stope sizes, pillars and shafts that fit a model's blocks and its ore.

use crate::blocks::{BlockModel, Point};
use crate::candidates::{ACROSS, ALONG, Frame, UP};
use crate::scenario::{Access, Zone};

/// Ore thinner than this many metres is mined as a narrow vein.
const NARROW: f64 = 10.0;
/// About as many candidates as solve in a few seconds.
const MOST_CANDIDATES: f64 = 150_000.0;
/// Metres between the ore and a shaft.
const SHAFT_OFFSET: f64 = 50.0;
/// Metres around a shaft in which nothing is mined. It leaves room for stopes that reach past the ore.
const SHAFT_PILLAR: f64 = 30.0;
/// Metres in which a machine can work.
const HEADROOM: f64 = 3.0;

/// A zone's settings in whole blocks.
pub struct Sizes {
    /// Widths, lengths and heights, each from the smallest up.
    lists: [Vec<u32>; 3],
    step: u32,
    /// Longitudinal, rib and sill.
    pillars: [u32; 3],
}

impl Sizes {
    /// Usual sizes for sublevel open stoping in ore `thickness` metres thick.
    pub fn new(frame: &Frame, thickness: f64) -> Self {
        let width = thickness.clamp(2.0, 20.0);
        let widths = vec![0.5 * width, width, 1.5 * width];
        let (metres, pillars) = match thickness < NARROW {
            true => ([widths, vec![15.0, 20.0, 25.0], vec![15.0, 20.0]], [8.0, 5.0, 5.0]),
            false => ([widths, vec![20.0, 30.0, 40.0], vec![20.0, 30.0]], [10.0; 3]),
        };
        let blocks = |metres: f64, axis: usize| {
            ((metres / frame.size[axis]).round() as u32).clamp(1, frame.counts[axis])
        };
        let lists = [ACROSS, ALONG, UP].map(|axis| {
            let mut list: Vec<u32> = metres[axis].iter().map(|&metres| blocks(metres, axis)).collect();
            list.dedup();
            list
        });
        Self { lists, step: blocks(5.0, UP), pillars: [0, 1, 2].map(|axis| blocks(pillars[axis], axis)) }
    }

    /// Lowers the stopes to about the height of flat ore that is `thickness` metres thick.
    pub fn flatten(&mut self, frame: &Frame, thickness: f64) {
        let blocks = (thickness.max(HEADROOM) / frame.size[UP]).round() as u32;
        self.lists[UP] = vec![blocks.clamp(1, frame.counts[UP])];
        self.step = 1;
    }

    pub fn smallest(&self) -> [u32; 3] {
        self.lists.each_ref().map(|list| list[0])
    }

    /// Offers fewer floors and shapes until ore of `cells` blocks would not give too many candidates.
    pub fn thin_out(&mut self, cells: f64) {
        let level_height = self.level_height();
        let is_too_many = |sizes: &Self| {
            let shapes: usize = sizes.lists.iter().map(Vec::len).product();
            cells * shapes as f64 / f64::from(sizes.step) > MOST_CANDIDATES
        };
        for axis in [UP, ACROSS, ALONG, ACROSS, ALONG] {
            if is_too_many(self) && self.lists[axis].len() > 1 {
                self.lists[axis].remove(0);
            }
        }
        while is_too_many(self) && self.step < level_height {
            self.step += 1;
        }
    }

    fn level_height(&self) -> u32 {
        self.lists[UP].iter().copied().fold(1, u32::max)
    }

    pub fn zone(&self, name: &str, frame: &Frame) -> Zone {
        let metres = |axis: usize, blocks: u32| (frame.metres(axis, blocks) * 1e9).round() / 1e9;
        let list = |axis: usize| self.lists[axis].iter().map(|&blocks| metres(axis, blocks)).collect();
        Zone {
            name: name.into(),
            mineable: true,
            level_height: metres(UP, self.level_height()),
            level_step: metres(UP, self.step),
            widths: list(ACROSS),
            lengths: list(ALONG),
            heights: list(UP),
            shapes: Vec::new(),
            walls: None,
            longitudinal_pillar: metres(ACROSS, self.pillars[ACROSS]),
            rib_pillar: metres(ALONG, self.pillars[ALONG]),
            sill_pillar: metres(UP, self.pillars[UP]),
            max_hydraulic_radius: None,
        }
    }
}

/// Up to three shafts from the top of the model, in the footwall of `ore` and beyond all of it: opposite its
/// middle, and one standard deviation to each side. The points are in the frame's axes, and show the
/// dip unless it is known.
pub fn shafts(frame: &Frame, ore: &[Point], dips_to_the_right: bool, cost_per_m: f64) -> Vec<Access> {
    let mean = |figure: &dyn Fn([f64; 3]) -> f64| {
        ore.iter().map(|&point| figure(point)).sum::<f64>() / ore.len().max(1) as f64
    };
    let middle = [0, 1, 2].map(|axis| mean(&|centre| centre[axis]));
    let covariance = |a: usize, b: usize| mean(&|centre| (centre[a] - middle[a]) * (centre[b] - middle[b]));
    // The footwall is on the side towards which the ore rises.
    let side = if dips_to_the_right || covariance(ACROSS, UP) < 0.0 { -1.0 } else { 1.0 };
    let reach = ore.iter().map(|point| side * (point[ACROSS] - middle[ACROSS])).fold(0.0, f64::max);
    let across = middle[ACROSS] + side * (reach + frame.size[ACROSS] + SHAFT_OFFSET);
    let spread = covariance(ALONG, ALONG).sqrt();
    let offsets = [0.0, spread, -spread].into_iter().take(if spread < frame.size[ALONG] { 1 } else { 3 });
    let shaft = |(number, offset): (u32, f64)| {
        let [x, y, z] = frame.to_user([across, middle[ALONG] + offset, frame.metres(UP, frame.counts[UP])]);
        let name = format!("Shaft {number}");
        Access {
            name,
            x: x.round(),
            y: y.round(),
            z: z.ceil(),
            cost_per_m,
            hoisting_capacity: None,
            gradient: None,
            pillar: Some(SHAFT_PILLAR),
        }
    };
    (1..).zip(offsets).map(shaft).collect()
}

/// Puts a collar on the rock, if the nearest column of blocks has air above that.
pub fn lower_to_ground(shaft: &mut Access, model: &BlockModel) {
    let (grid, Some(tonnes)) = (&model.grid, &model.tonnes) else { return };
    let [x, y, _] = grid.position(grid.cell_at(grid.to_local([shaft.x, shaft.y, shaft.z])));
    let is_air = |&z: &usize| model.block(grid.index([x, y, z])).is_some_and(|block| tonnes[block] == 0.0);
    if let Some(lowest) = (0..grid.counts[2]).rev().take_while(is_air).last() {
        shaft.z = grid.to_user([0.0, 0.0, lowest as f64 * grid.size[2]])[2].ceil();
    }
}
