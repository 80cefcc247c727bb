//! The size, place and grade of the ore in a model, as far as a first scenario needs them.

use crate::blocks::BlockModel;
use crate::candidates::{ACROSS, ALONG, Frame, Rect, UP};
use crate::order::Arrange;
use crate::scenario::Strike;

/// A model's mean grades in mine axes. A cell with no block is barren.
pub struct Survey {
    pub frame: Frame,
    of_cell: Vec<f32>,
}

/// A stope-sized part of the grid.
pub struct Tile {
    /// Metres from the grid's corner.
    pub centre: [f64; 3],
    pub grade: f64,
}

impl Survey {
    pub fn new(model: &BlockModel, strike: Strike) -> Self {
        let mean = |block: usize| {
            model.grades.row(block)[model.design()].iter().sum::<f64>() / model.design_realisations as f64
        };
        let of_cell =
            (0..model.grid.cells()).map(|cell| model.block(cell).map_or(0.0, mean) as f32).collect();
        Self { frame: Frame::new(&model.grid, strike), of_cell }
    }

    fn grade(&self, position: [u32; 3]) -> f64 {
        self.of_cell[self.frame.cell(position)].into()
    }

    /// Metres of ore across strike, averaged over its tonnes. Ore is whatever has half the grade at which
    /// the typical gram of metal is found.
    pub fn thickness(&self) -> f64 {
        let mut grades: Vec<f64> = self.of_cell.iter().filter(|&&g| g > 0.0).map(|&g| g.into()).collect();
        grades.sort_unstable_by(f64::total_cmp);
        let mut metal_left = grades.iter().sum::<f64>() / 2.0;
        let typical = grades.iter().find(|&grade| {
            metal_left -= grade;
            metal_left <= 0.0
        });
        let threshold = typical.map_or(f64::INFINITY, |grade| grade / 2.0);
        let [width, length, height] = self.frame.counts;
        let (mut cells, mut weighted) = (0.0, 0.0);
        for [along, up] in (Rect { low: [0, 0], high: [length, height] }).cells() {
            let ore =
                (0..width).filter(|&across| self.grade([across, along, up]) >= threshold).count() as f64;
            cells += ore;
            weighted += ore * ore;
        }
        self.frame.size[ACROSS] * if cells > 0.0 { weighted / cells } else { 1.0 }
    }

    /// The tiles of `shape` blocks that hold any metal, the richest first.
    pub fn tiles(&self, shape: [u32; 3]) -> Vec<Tile> {
        let counts = [ACROSS, ALONG, UP].map(|axis| self.frame.counts[axis] / shape[axis]);
        let mut tiles = Vec::new();
        for up in 0..counts[UP] {
            for [across, along] in (Rect { low: [0, 0], high: [counts[ACROSS], counts[ALONG]] }).cells() {
                let low = [across * shape[ACROSS], along * shape[ALONG], up * shape[UP]];
                let plan = Rect { low: [low[0], low[1]], high: [low[0] + shape[0], low[1] + shape[1]] };
                let layer = |z: u32| plan.cells().map(|[a, b]| self.grade([a, b, z])).sum::<f64>();
                let sum: f64 = (low[UP]..low[UP] + shape[UP]).map(layer).sum();
                if sum > 0.0 {
                    let centre =
                        [0, 1, 2].map(|axis| self.frame.metres(axis, 2 * low[axis] + shape[axis]) / 2.0);
                    tiles.push(Tile { centre, grade: sum / (plan.area() as f64 * f64::from(shape[UP])) });
                }
            }
        }
        tiles.arrange_by(|a, b| b.grade.total_cmp(&a.grade));
        tiles
    }
}
