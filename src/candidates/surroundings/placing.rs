//! Finds a mesh, and says where it lies beside the model.

use crate::blocks::vectors::{bounds, box_faces, norm};
use crate::blocks::{BlockModel, Grid, Mesh, Point};
use crate::error::Problem;
use crate::scenario::names::quoted;
use crate::words::number;
use std::rc::Rc;

/// Metres. Coordinates that are rounded more than this change which blocks a mesh touches.
const ROUGH: f64 = 0.05;

pub fn open(
    model: &BlockModel,
    field: &str,
    name: &str,
    warnings: &mut Vec<String>,
) -> Result<Rc<Mesh>, Problem> {
    let mesh = model.site.meshes.mesh(name).map_err(|message| Problem::in_field(field, message))?;
    let step = mesh.precision * model.grid.metres_per_unit;
    if step > ROUGH {
        warnings.push(format!(
            "{} holds its coordinates as 32-bit numbers, which here are {} m apart. A DXF or an OBJ keeps every digit.",
            quoted(name),
            number(step)
        ));
    }
    Ok(mesh)
}

/// The box around the model, in the user's coordinates.
pub fn model_bounds(grid: &Grid) -> [Point; 2] {
    let far = [0, 1, 2].map(|axis| grid.counts[axis] as f64 * grid.size[axis]);
    bounds(box_faces([[0.0; 3], far]).into_iter().flatten().map(|corner| grid.to_user(corner)))
}

/// The metres between the boxes around a mesh and the model.
pub fn distance(mesh: &Mesh, grid: &Grid) -> f64 {
    let ([low, high], [floor, roof]) = (mesh.bounds, model_bounds(grid));
    norm([0, 1, 2].map(|axis| (low[axis] - roof[axis]).max(floor[axis] - high[axis]).max(0.0)))
        * grid.metres_per_unit
}

/// What shows a user whether two files have other origins, units or axes.
pub fn compared(mesh: &Mesh, grid: &Grid) -> String {
    let extent = |[low, high]: [Point; 2]| format!("from {} to {}", place(low), place(high));
    format!(
        "It runs {}, and the model {}. Are both in the same coordinates and units?",
        extent(mesh.bounds),
        extent(model_bounds(grid))
    )
}

pub fn place([x, y, z]: Point) -> String {
    format!("({x:.1}, {y:.1}, {z:.1})")
}
