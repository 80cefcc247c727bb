//! The ground surface. Positions are local points of the grid.

use super::footing::Footing;
use super::placing::{compared, distance, open};
use crate::blocks::vectors::{Triangle, norm, normal};
use crate::blocks::{BlockModel, Grid, Mesh, Point, Skyline};
use crate::error::Problem;
use crate::scenario::Surface;
use crate::scenario::names::quoted;
use crate::words::number;
use std::rc::Rc;

/// The model's plan is sounded at up to this many places along each side, to see how the surface lies over it.
const SOUNDINGS: usize = 48;
/// A triangle whose plan is less than this share of its area is upright: a skirt or a cliff, with no ground on it.
const UPRIGHT: f64 = 1e-6;
/// Metres. The deepest mines are not this far down, so the elevations probably have different datums.
const TOO_DEEP: f64 = 4_000.0;

enum Relief<'a> {
    Level(f64),
    Air(&'a Skyline),
    Triangles(Rc<Mesh>),
}

pub struct Terrain<'a> {
    grid: &'a Grid,
    relief: Relief<'a>,
    /// About the highest ground over the model.
    pub summit: f64,
}

impl<'a> Terrain<'a> {
    pub fn new(
        model: &'a BlockModel,
        surface: &Surface,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        let grid = &model.grid;
        let (field, relief) = match (&surface.file, surface.elevation) {
            (Some(name), _) => ("site.surface.file", Relief::Triangles(open_surface(model, name, warnings)?)),
            (None, Some(z)) => ("site.surface.elevation", Relief::Level(grid.to_local([0.0, 0.0, z])[2])),
            (None, None) => ("site.surface.air_blocks", Relief::Air(model.skyline())),
        };
        if matches!(relief, Relief::Air(skyline) if !skyline.has_air) {
            warnings.push(
                "No block among the model's rock is air, with a density or tonnes of zero. The ground is taken to be \
                 the top of the highest block in each column."
                    .into(),
            );
        }
        let mut terrain = Self { grid, relief, summit: 0.0 };
        terrain.summit =
            soundings(grid).filter_map(|at| terrain.height(at)).fold(f64::NEG_INFINITY, f64::max);
        let elevation = |height: f64| number(grid.to_user([0.0, 0.0, height])[2]);
        let (summit, roof) = (elevation(terrain.summit), grid.counts[2] as f64 * grid.size[2]);
        if terrain.summit <= 0.0 {
            let message = format!(
                "the ground rises only to elevation {summit}, and the model starts at {}, so all of it is in the air. \
                 Are both in the same coordinates and units?",
                elevation(0.0)
            );
            return Err(Problem::in_field(field, message));
        }
        if terrain.summit > roof + TOO_DEEP {
            warnings.push(format!(
                "The surface, at elevation {summit}, is far above the model, which ends at {}. Are both in the same \
                 coordinates and units?",
                elevation(roof)
            ));
        }
        Ok(terrain)
    }

    /// The ground's height over a point, where it is known.
    pub fn height(&self, at: Point) -> Option<f64> {
        let is_over_model =
            |axis: usize| (0.0..=self.grid.counts[axis] as f64).contains(&(at[axis] / self.grid.size[axis]));
        match &self.relief {
            Relief::Level(height) => Some(*height),
            Relief::Air(_) => (0..2).all(is_over_model).then(|| self.lowest(Footing::of_point(at))),
            Relief::Triangles(mesh) => covering(mesh, self.grid, at),
        }
    }

    /// The lowest ground over a rectangle.
    pub fn lowest(&self, footing: Footing) -> f64 {
        let levels = footing.columns(self.grid).filter_map(|column| self.level_over(column));
        let slopes = self.triangles(footing).map(|triangle| footing.heights_of(triangle)[0]);
        levels.chain(slopes).fold(f64::INFINITY, f64::min)
    }

    /// All the ground that may lie over a rectangle. Where pieces overlap, the lowest counts.
    pub fn pieces(&self, footing: Footing) -> Vec<Triangle> {
        let level = |column: [i64; 2]| {
            let height = self.level_over(column)?;
            let [a, b, c, d] =
                Footing::of_column(self.grid, column).corners().map(|[x, y, _]| [x, y, height]);
            Some([[a, b, c], [a, c, d]])
        };
        footing.columns(self.grid).filter_map(level).flatten().chain(self.triangles(footing)).collect()
    }

    fn triangles(&self, footing: Footing) -> impl Iterator<Item = Triangle> {
        let mesh = if let Relief::Triangles(mesh) = &self.relief { Some(mesh) } else { None };
        let near = mesh.into_iter().flat_map(move |mesh| mesh.near(footing.in_user_coordinates(self.grid)));
        near.map(|triangle| triangle.map(|corner| self.grid.to_local(corner)))
            .filter(|&triangle| normal(triangle)[2].abs() > UPRIGHT * norm(normal(triangle)))
    }

    /// The level ground over a column of blocks, unless triangles cover it. Beyond what is known, the ground goes on
    /// at the height of its nearest part.
    fn level_over(&self, column: [i64; 2]) -> Option<f64> {
        let grid = self.grid;
        match &self.relief {
            Relief::Level(height) => Some(*height),
            Relief::Air(skyline) => {
                let [x, y] = [0, 1].map(|axis| column[axis].clamp(0, grid.counts[axis] as i64 - 1) as usize);
                Some(skyline.heights[grid.index([x, y, 0])])
            }
            Relief::Triangles(mesh) => {
                let footing = Footing::of_column(grid, column).core();
                let centre = footing.at([0.5; 2]);
                let mut places = footing.corners().into_iter().chain([centre]);
                let has_gap = places.any(|at| covering(mesh, grid, at).is_none());
                has_gap.then(|| grid.to_local(mesh.nearest(grid.to_user(centre)))[2])
            }
        }
    }
}

fn covering(mesh: &Mesh, grid: &Grid, at: Point) -> Option<f64> {
    mesh.elevation(grid.to_user(at)).map(|z| (z - grid.origin[2]) * grid.metres_per_unit)
}

fn soundings(grid: &Grid) -> impl Iterator<Item = Point> {
    let [xs, ys] = [0, 1].map(|axis| {
        let count = grid.counts[axis].min(SOUNDINGS);
        let apart = grid.counts[axis] as f64 * grid.size[axis] / count as f64;
        (0..count).map(move |place| (place as f64 + 0.5) * apart)
    });
    ys.flat_map(move |y| xs.clone().map(move |x| [x, y, 0.0]))
}

fn open_surface(model: &BlockModel, name: &str, warnings: &mut Vec<String>) -> Result<Rc<Mesh>, Problem> {
    let (field, grid) = ("site.surface.file", &model.grid);
    let (mesh, name) = (open(model, field, name, warnings)?, quoted(name));
    if mesh.looks_solid() {
        let message =
            format!("{name} is a solid, not a surface. Give only its top, or make it forbidden ground");
        return Err(Problem::in_field(field, message));
    }
    let covered = soundings(grid).filter(|&at| covering(&mesh, grid, at).is_some()).count();
    let share = covered as f64 / soundings(grid).count() as f64;
    if covered == 0 {
        let apart = distance(&mesh, grid);
        let far = if apart > 0.0 {
            format!(": it lies {} m from it", number(apart.round()))
        } else {
            String::new()
        };
        let message = format!("the surface {name} covers none of the model{far}. {}", compared(&mesh, grid));
        return Err(Problem::in_field(field, message));
    }
    if share < 1.0 {
        warnings.push(format!(
            "The surface {name} covers only about {}% of the model in plan. Elsewhere the ground is taken to be level \
             with its nearest edge.",
            (100.0 * share).round().clamp(1.0, 99.0)
        ));
    }
    Ok(mesh)
}
