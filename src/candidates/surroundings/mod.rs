//! The site fitted to a model: the ground that the crown pillar and the standoffs keep stopes out of.
//! `docs/site.md` defines the rules.
//!
//! One question serves both kinds of stope: at which heights is a rectangle in plan barred? Cuboids ask it of each
//! column of blocks, which is exact. Fitted walls ask it of small tiles, which errs by less than a tile, on the safe
//! side. Positions are local points of the grid.

mod footing;
mod placing;
mod terrain;
mod workings;

pub use footing::Footing;
pub use terrain::Terrain;
pub use workings::OldWorkings;

use super::axes::{Span, overlap, shared};
use crate::blocks::{BlockModel, CellBox, Grid, Point, merged};
use crate::error::{Error, Result};
use crate::scenario::names::{listed, quoted};
use crate::scenario::{Access, SiteSettings};
use crate::words::number;
use footing::less_graze;
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

/// The most metres along a tile's side. Each tile beside a panel is a charge on every one of its walls, so half
/// this takes four times as long there.
const TILE: f64 = 2.0;
/// Stands for "without end" above the surface: higher than any stope reaches.
const SKY: f64 = 1e7;
/// Metres. A collar that moves less than this onto the surface is not worth a word.
const COLLAR_NOISE: f64 = 1.0;

pub struct Surroundings<'a> {
    grid: &'a Grid,
    pub terrain: Option<Terrain<'a>>,
    pub crown_pillar: f64,
    pub workings: Vec<OldWorkings<'a>>,
    /// Made when it is first needed, since a check of the settings does not need it. Empty if nothing is barred.
    barred_cells: OnceCell<Vec<bool>>,
    columns: RefCell<HashMap<[i64; 2], BarredColumn>>,
}

/// What fitted walls have asked about a column of blocks.
struct BarredColumn {
    heights: Vec<Span>,
    tiles: Option<Vec<CellBox>>,
}

impl<'a> Surroundings<'a> {
    pub fn new(
        model: &'a BlockModel,
        site: Option<&SiteSettings>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut problems = Vec::new();
        let surface = site.and_then(|site| site.surface.as_ref());
        let terrain = surface
            .and_then(|surface| Terrain::new(model, surface, warnings).map_err(|p| problems.push(p)).ok());
        let grounds = site.into_iter().flat_map(|site| &site.forbidden).enumerate();
        let workings = grounds
            .filter_map(|(index, ground)| {
                OldWorkings::new(model, index, ground, warnings).map_err(|p| problems.push(p)).ok()
            })
            .collect();
        Error::unless_empty(problems)?;
        let crown_pillar = site.map_or(0.0, |site| site.crown_pillar);
        if terrain.as_ref().is_some_and(|terrain| terrain.summit <= crown_pillar) {
            warnings.push(format!("The crown pillar of {} m takes all of the model.", number(crown_pillar)));
        }
        let (barred_cells, columns) = Default::default();
        Ok(Self { grid: &model.grid, terrain, crown_pillar, workings, barred_cells, columns })
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.terrain.is_none() && self.workings.is_empty()
    }

    /// About the highest that a stope's roof may be.
    pub fn ceiling(&self) -> f64 {
        self.terrain.as_ref().map_or(f64::INFINITY, |terrain| terrain.summit - self.crown_pillar)
    }

    /// The ground's elevation at an easting and northing, where it is known.
    pub fn elevation(&self, x: f64, y: f64) -> Option<f64> {
        let height = self.terrain.as_ref()?.height(self.grid.to_local([x, y, 0.0]))?;
        Some(self.grid.to_user([0.0, 0.0, height])[2])
    }

    /// Where an access starts, in the user's coordinates: on the surface, if that reaches it.
    pub fn collar(&self, access: &Access) -> Point {
        [access.x, access.y, self.elevation(access.x, access.y).unwrap_or(access.z)]
    }

    /// Says which accesses start elsewhere than the scenario has them, and which could not be moved.
    pub fn collar_warnings(&self, accesses: &[Access]) -> impl Iterator<Item = String> + use<> {
        let (mut moved, mut beyond) = (Vec::new(), Vec::new());
        for access in accesses.iter().filter(|_| self.terrain.is_some()) {
            match self.elevation(access.x, access.y) {
                Some(z) if (z - access.z).abs() * self.grid.metres_per_unit > COLLAR_NOISE => {
                    moved.push(format!(
                        "{} at elevation {}, not {}",
                        quoted(&access.name),
                        number(z),
                        number(access.z)
                    ));
                }
                Some(_) => {}
                None => beyond.push(&access.name),
            }
        }
        let moved =
            (!moved.is_empty()).then(|| format!("Accesses start on the surface: {}.", moved.join("; ")));
        let beyond = (!beyond.is_empty()).then(|| {
            format!(
                "The surface does not reach {}, so the elevation in the settings is used.",
                listed(beyond)
            )
        });
        moved.into_iter().chain(beyond)
    }

    /// The heights at which a rectangle is in the crown pillar, the air, forbidden ground or its standoff.
    fn barred(&self, footing: Footing) -> Vec<Span> {
        let (footing, mut heights) = (footing.core(), Vec::new());
        self.workings.iter().for_each(|ground| ground.add_heights(footing, ground.standoff, &mut heights));
        let crown =
            self.terrain.iter().map(|terrain| [(terrain.lowest(footing) - self.crown_pillar).min(SKY), SKY]);
        heights.into_iter().chain(crown).map(less_graze).collect()
    }

    pub fn bars_point(&self, point: Point) -> bool {
        let grid = self.grid;
        let is_in_grid =
            (0..3).all(|axis| (0.0..grid.counts[axis] as f64).contains(&(point[axis] / grid.size[axis])));
        // Most points are in cells that are clear throughout, which is far quicker to tell.
        (!is_in_grid || self.bars_cell(grid.cell_at(point)))
            && self
                .barred(Footing::of_point(point))
                .into_iter()
                .any(|heights| overlap(heights, [point[2]; 2]))
    }

    /// Whether any part of the grid's cell with this number is barred.
    #[inline]
    pub fn bars_cell(&self, cell: usize) -> bool {
        !self.is_empty() && self.barred_cells.get_or_init(|| self.mask())[cell]
    }

    fn mask(&self) -> Vec<bool> {
        let (grid, mut mask) = (self.grid, vec![false; self.grid.cells()]);
        for [x, y, _] in (0..grid.counts[0] * grid.counts[1]).map(|column| grid.position(column)) {
            for heights in self.barred(Footing::of_column(grid, [x as i64, y as i64])) {
                let is_barred =
                    |&z: &usize| overlap(heights, [z, z + 1].map(|face| face as f64 * grid.size[2]));
                (0..grid.counts[2]).filter(is_barred).for_each(|z| mask[grid.index([x, y, z])] = true);
            }
        }
        mask
    }

    /// Boxes that hold all that is barred over a rectangle, between two heights. Their union there is the same
    /// whatever rectangle is asked about, so the search and its check agree.
    pub fn barred_boxes(&self, footing: Footing, up: Span) -> Vec<CellBox> {
        let (mut columns, mut boxes) = (self.columns.borrow_mut(), Vec::new());
        for place in footing.columns(self.grid) {
            let whole = Footing::of_column(self.grid, place);
            let column = columns
                .entry(place)
                .or_insert_with(|| BarredColumn { heights: self.barred(whole), tiles: None });
            if !column.heights.iter().any(|&heights| overlap(heights, up)) {
                continue;
            }
            for &[mut low, mut high] in column.tiles.get_or_insert_with(|| self.tiles(whole)).iter() {
                let is_near = (0..2).all(|axis| overlap([low[axis], high[axis]], footing.0[axis]));
                if is_near && overlap([low[2], high[2]], up) {
                    [low[2], high[2]] = shared([low[2], high[2]], up);
                    boxes.push([low, high]);
                }
            }
        }
        merged(boxes)
    }

    fn tiles(&self, column: Footing) -> Vec<CellBox> {
        /// However large a block is, so that the time is bounded.
        const MOST_ALONG_SIDE: f64 = 50.0;
        let [nx, ny] = [0, 1].map(|axis| (self.grid.size[axis] / TILE).ceil().min(MOST_ALONG_SIDE) as u32);
        let corner = |x: u32, y: u32| column.at([f64::from(x) / f64::from(nx), f64::from(y) / f64::from(ny)]);
        let tiles =
            (0..nx * ny).map(|at| Footing::around([0, 1].map(|far| corner(at % nx + far, at / nx + far))));
        merged(tiles.flat_map(|tile| self.barred(tile).into_iter().map(move |up| tile.between(up))).collect())
    }
}
