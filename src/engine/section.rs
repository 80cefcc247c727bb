//! The model's cells as a plan or a section shows them.

use super::{BlockField, Engine};
use crate::blocks::{BlockModel, CellBox, Grid, Point};
use crate::candidates::{ACROSS, ALONG, Frame, UP};
use crate::error::Result;
use crate::export::GradedCell;
use crate::scenario::Strike;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// A plane that lies on the face between two cells cuts the one this many metres beyond it, whatever the rounding.
const BEYOND: f64 = 1e-4;
/// A projection is no finer than a screen can show.
const MOST_TILES: f64 = 250_000.0;
/// A cell shows in each tile that it reaches this far into, as a share of the tile. Were it half, a thin vein's
/// cells would leave pinholes between them.
const LEAST_COVER: f64 = 0.1;

/// A picture's plane. `through` is in the user's coordinates, and is the picture's origin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum CuttingPlane {
    /// Level, with east to the right and north up.
    Plan { through: Point },
    /// Upright, seen looking towards an azimuth.
    Section { through: Point, looking: f64 },
    /// As a section, but each line of sight shows the cell on it that has the highest mean grade.
    Projection { through: Point, looking: f64 },
}

pub struct CutCell {
    /// Its place among the values of a [`BlockField`].
    pub cell: u32,
    /// In order round it: to the right and up the picture, in the user's unit of length.
    pub corners: [[f64; 2]; 4],
}

impl Engine {
    /// The cells that the plane shows: with `sub_cells`, those if the model has them.
    pub(super) fn cut(
        &self,
        scenario: &Value,
        plane: &CuttingPlane,
        sub_cells: bool,
    ) -> Result<Vec<CutCell>> {
        let model = &self.inspect(scenario)?.model;
        let cells = Cells { model, sub_cells };
        Ok(match *plane {
            CuttingPlane::Plan { through } => plan(cells, through),
            CuttingPlane::Section { through, looking } => {
                Upright::new(&model.grid, through, looking).cut(cells)
            }
            CuttingPlane::Projection { through, looking } => {
                Upright::new(&model.grid, through, looking).project(cells)
            }
        })
    }
}

/// The same cuts for a report's drawings, with each cell's mean grade.
pub(super) fn cutter(model: &BlockModel) -> impl Fn(Point, Option<f64>) -> Vec<GradedCell> {
    let (cells, grades) = (Cells { model, sub_cells: true }, BlockField::Mean.values(model, true));
    move |through, looking| {
        let cut = match looking {
            None => plan(cells, through),
            Some(looking) => Upright::new(&model.grid, through, looking).cut(cells),
        };
        cut.iter().map(|own| (grades[own.cell as usize].into(), own.corners)).collect()
    }
}

#[derive(Clone, Copy)]
struct Cells<'a> {
    model: &'a BlockModel,
    sub_cells: bool,
}

impl<'a> Cells<'a> {
    /// Each one's place among a field's values, and its box.
    fn boxes(self) -> Box<dyn Iterator<Item = (u32, CellBox)> + 'a> {
        let model = self.model;
        match model.sub_cells.as_ref().filter(|_| self.sub_cells) {
            Some(rows) => Box::new((0..).zip(rows.boxes.iter().copied())),
            None => {
                let filled = (0..model.grid.cells()).filter(|&cell| model.block(cell).is_some());
                Box::new(filled.map(|cell| (cell as u32, model.grid.cell_box(cell))))
            }
        }
    }
}

fn floor_corners([low, high]: CellBox) -> [Point; 4] {
    [(low, low), (high, low), (high, high), (low, high)].map(|(x, y)| [x[0], y[1], low[2]])
}

fn plan(cells: Cells, through: Point) -> Vec<CutCell> {
    let grid = &cells.model.grid;
    let height = grid.to_local(through)[2] + BEYOND;
    let place = |corner: Point| {
        let [east, north, _] = grid.to_user(corner);
        [east - through[0], north - through[1]]
    };
    let crossed = cells.boxes().filter(|(_, [low, high])| (low[2]..high[2]).contains(&height));
    crossed.map(|(cell, bounds)| CutCell { cell, corners: floor_corners(bounds).map(place) }).collect()
}

/// Mine axes whose strike is the line of sight: across it is to the picture's right, and along it is away.
struct Upright {
    frame: Frame,
    origin: Point,
    metres_per_unit: f64,
}

/// From the least to the greatest, or an empty range if there are none.
fn range_of(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}

impl Upright {
    fn new(grid: &Grid, through: Point, looking: f64) -> Self {
        let frame = Frame::new(grid, Strike::Azimuth(looking));
        Self { origin: frame.to_mine(through), frame, metres_per_unit: grid.metres_per_unit }
    }

    fn footprint(&self, bounds: CellBox) -> [Point; 4] {
        floor_corners(bounds).map(|corner| self.frame.of_local(corner))
    }

    fn rectangle(&self, cell: u32, [left, right]: [f64; 2], [floor, roof]: [f64; 2]) -> CutCell {
        let place = |(across, up): (f64, f64)| {
            [across - self.origin[ACROSS], up - self.origin[UP]].map(|metres| metres / self.metres_per_unit)
        };
        CutCell { cell, corners: [(left, floor), (right, floor), (right, roof), (left, roof)].map(place) }
    }

    fn cut(&self, cells: Cells) -> Vec<CutCell> {
        let depth = self.origin[ALONG] + BEYOND;
        let cut = |(cell, bounds): (u32, CellBox)| {
            let corners = self.footprint(bounds);
            let edges = (0..4).map(|corner| (corners[corner], corners[(corner + 1) % 4]));
            let crossings =
                edges.filter(|(a, b)| (a[ALONG] <= depth) != (b[ALONG] <= depth)).map(|(a, b)| {
                    a[ACROSS] + (b[ACROSS] - a[ACROSS]) * (depth - a[ALONG]) / (b[ALONG] - a[ALONG])
                });
            let [left, right] = range_of(crossings);
            (left < right).then(|| self.rectangle(cell, [left, right], bounds.map(|corner| corner[2])))
        };
        cells.boxes().filter_map(cut).collect()
    }

    /// A tile's width and height: about those of the usual cell, and a whole part or multiple of a block's.
    fn tile_size(&self, cells: Cells, area: f64) -> [f64; 2] {
        let median = |length: fn(CellBox) -> f64| {
            let mut lengths: Vec<f64> = cells.boxes().map(|(_, bounds)| length(bounds)).collect();
            let middle = lengths.len() / 2;
            lengths.sort_unstable_by(f64::total_cmp);
            lengths.get(middle).copied()
        };
        let width = median(|[low, high]| (high[0] - low[0]).max(high[1] - low[1]));
        let height = median(|[low, high]| high[2] - low[2]);
        let size = [(ACROSS, width), (UP, height)].map(|(axis, usual)| {
            let block = self.frame.size[axis];
            block / (block / usual.unwrap_or(block)).round().max(1.0)
        });
        let coarsening = (area / (size[0] * size[1]) / MOST_TILES).sqrt().ceil().max(1.0);
        size.map(|metres| metres * coarsening)
    }

    fn project(&self, cells: Cells) -> Vec<CutCell> {
        let grades = BlockField::Mean.values(cells.model, cells.sub_cells);
        let extents = [ACROSS, UP].map(|axis| self.frame.extent(axis));
        let lengths = extents.map(|[low, high]| high - low);
        let size = self.tile_size(cells, lengths[0] * lengths[1]);
        let counts = [0, 1].map(|axis| (lengths[axis] / size[axis]).ceil() as usize);
        let tiles = |axis: usize, span: [f64; 2]| {
            let [low, high] = span.map(|metres| (metres - extents[axis][0]) / size[axis]);
            (low + LEAST_COVER) as usize..((high - LEAST_COVER).ceil() as usize).min(counts[axis])
        };
        let mut richest: Vec<Option<u32>> = vec![None; counts[0] * counts[1]];
        for (cell, bounds) in cells.boxes() {
            let columns = tiles(0, range_of(self.footprint(bounds).iter().map(|corner| corner[ACROSS])));
            for row in tiles(1, bounds.map(|corner| corner[2])) {
                for column in columns.clone() {
                    let seen = &mut richest[row * counts[0] + column];
                    if seen.is_none_or(|other| grades[other as usize] < grades[cell as usize]) {
                        *seen = Some(cell);
                    }
                }
            }
        }
        let span = |axis: usize, tile: usize| {
            [tile, tile + 1].map(|edge| extents[axis][0] + edge as f64 * size[axis])
        };
        let drawn = |(tile, cell): (usize, Option<u32>)| {
            Some(self.rectangle(cell?, span(0, tile % counts[0]), span(1, tile / counts[0])))
        };
        richest.into_iter().enumerate().filter_map(drawn).collect()
    }
}
