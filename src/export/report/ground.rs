//! What a plan or a section shows behind the design: the grades, the ground surface and forbidden ground.

use super::figure::{Mark, Pixel, path_through, range, round_step};
use super::sheet::DrawingSheet;
use crate::blocks::{BlockModel, Point};
use crate::candidates::{OldWorkings, Terrain};

use crate::scenario::Scenario;

/// The classes of the grades, from the lowest.
pub const SHADES: [&str; 7] = ["g0", "g1", "g2", "g3", "g4", "g5", "g6"];
/// More cells than this are each a few pixels, and would make the report too large to send.
const MOST_CELLS: usize = 12_000;

/// A cell's mean grade, and its corners to the right of and above the point that the plane runs through.
pub type GradedCell = (f64, [[f64; 2]; 4]);

/// Gives the cells that a plane through a point cuts: an upright one that is seen looking towards an azimuth, or
/// with none a level one.
pub type Cutter<'a> = &'a dyn Fn(Point, Option<f64>) -> Vec<GradedCell>;

pub struct Backdrop<'a> {
    pub model: &'a BlockModel,
    cutter: Cutter<'a>,
    terrain: Option<Terrain<'a>>,
    forbidden: Vec<OldWorkings<'a>>,
    /// Whether all of the site could be read.
    pub is_whole: bool,
}

/// Equal classes of grade, from zero. The last has no upper end.
#[derive(Clone, Copy)]
pub struct Shading {
    pub step: f64,
}

impl Shading {
    /// In which `grade` falls near the middle.
    pub fn around(grade: f64) -> Self {
        Self { step: if grade > 0.0 { round_step(grade / 5.0) } else { 1.0 } }
    }

    pub fn class(self, grade: f64) -> usize {
        ((grade / self.step) as usize).min(SHADES.len() - 1)
    }
}

impl<'a> Backdrop<'a> {
    /// A result outlives its site's files, so one that is gone is left out of the drawings, which say so.
    pub fn new(model: &'a BlockModel, scenario: &Scenario, cutter: Cutter<'a>) -> Self {
        let (site, warnings) = (scenario.site.clone().unwrap_or_default(), &mut Vec::new());
        let terrain = site.surface.as_ref().and_then(|surface| Terrain::new(model, surface, warnings).ok());
        let grounds = site.forbidden.iter().enumerate();
        let forbidden: Vec<_> =
            grounds.flat_map(|(index, ground)| OldWorkings::new(model, index, ground, warnings)).collect();
        let is_whole = terrain.is_some() == site.surface.is_some() && forbidden.len() == site.forbidden.len();
        Self { model, cutter, terrain, forbidden, is_whole }
    }

    /// The point of the ground surface over another, if it is known.
    pub fn surface_over(&self, point: Point) -> Option<Point> {
        let grid = &self.model.grid;
        let height = self.terrain.as_ref()?.height(grid.to_local(point))?;
        Some([point[0], point[1], grid.to_user([0.0, 0.0, height])[2]])
    }

    pub fn draw_grades(&self, sheet: &mut DrawingSheet, depth: f64, shading: Shading) {
        let cells = (self.cutter)(sheet.sight.locate([0.0, 0.0, depth]), sheet.sight.looking());
        let placed = |(grade, corners): GradedCell| {
            let pixels: [Pixel; 4] = corners.map(|[across, up]| sheet.pixel([across, up, depth]));
            let [[left, right], [top, bottom]] = [0, 1].map(|axis| range(&pixels.map(|pixel| pixel[axis])));
            let [from, to] = [[left, top], [right, bottom]].map(|pixel| sheet.tile_corner(pixel));
            let is_seen = sheet.holds(pixels[0]) || from[0] < to[0] && from[1] < to[1];
            is_seen.then_some((shading.class(grade), pixels, [from, to]))
        };
        let seen: Vec<_> = cells.into_iter().filter_map(placed).collect();
        let mut paths = SHADES.map(|_| String::new());
        if seen.len() <= MOST_CELLS {
            seen.iter().for_each(|(class, pixels, _)| paths[*class] += &(path_through(pixels) + "Z"));
        } else {
            let [columns, rows] = sheet.tiles();
            let mut tiles = vec![None; columns * rows];
            for &(class, _, [from, to]) in &seen {
                (from[1]..to[1]).for_each(|row| tiles[row * columns..][from[0]..to[0]].fill(Some(class)));
            }
            for (class, path) in paths.iter_mut().enumerate() {
                *path = sheet.tiled(&|[column, row]| tiles[row * columns + column] == Some(class));
            }
        }
        let drawn = SHADES.into_iter().zip(paths).filter(|(_, path)| !path.is_empty());
        sheet.figure.clipped.extend(drawn.map(|(shade, path)| Mark::Path(shade, path)));
    }

    /// Says whether the plane cuts any.
    pub fn draw_forbidden(&self, sheet: &mut DrawingSheet, depth: f64) -> bool {
        if self.forbidden.is_empty() {
            return false;
        }
        let path = sheet.tiled(&|tile| {
            let point = self.model.grid.to_local(sheet.sight.locate(sheet.tile_centre(tile, depth)));
            self.forbidden.iter().any(|ground| ground.holds(point))
        });
        let is_cut = !path.is_empty();
        sheet.figure.clipped.extend(is_cut.then_some(Mark::Path("forbidden", path)));
        is_cut
    }

    /// On a section. Says whether any of it is known there.
    pub fn draw_surface(&self, sheet: &mut DrawingSheet, depth: f64) -> bool {
        let over = |column: usize| {
            let ground = self.surface_over(sheet.sight.locate(sheet.tile_centre([column, 0], depth)))?;
            Some(sheet.pixel(sheet.sight.see(ground)))
        };
        let profile: Vec<Option<Pixel>> = (0..sheet.tiles()[0]).map(over).collect();
        for run in profile.split(Option::is_none).filter(|run| !run.is_empty()) {
            sheet
                .figure
                .clipped
                .push(Mark::line("surface", &run.iter().flatten().copied().collect::<Vec<_>>()));
        }
        profile.iter().any(Option::is_some)
    }
}
