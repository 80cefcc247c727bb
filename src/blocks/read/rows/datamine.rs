//! The grid that a Datamine export repeats on every row.

use crate::blocks::read::columns::Mapping;
use crate::blocks::read::table::{Declared, Table, tilted};
use crate::error::Result;

/// A rotated model's `XC`, `YC` and `ZC` are on its own axes, where its corner is at `XMORIG`, `YMORIG`
/// and `ZMORIG`. In the world, that corner is at `X0`, `Y0` and `Z0`.
#[derive(Clone, Copy)]
pub struct LocalAxes {
    corner: [f64; 3],
    world_corner: [f64; 3],
    sin_cos: (f64, f64),
}

/// Whether a column is one of those that give the grid.
pub fn is_grid_field(name: &str) -> bool {
    let stem = name.trim_end_matches(['1', '2', '3']);
    ["XMORIG", "YMORIG", "ZMORIG", "X0", "Y0", "Z0"].iter().any(|field| field.eq_ignore_ascii_case(name))
        || (stem.len() + 1 == name.len()
            && ["ANGLE", "ROTAXIS"].iter().any(|field| field.eq_ignore_ascii_case(stem)))
}

impl LocalAxes {
    /// Reads the table's current row into `declared`, and tells how to reach the world if the model is local.
    #[inline(never)]
    pub fn read(table: &mut Table, mapping: &Mapping, declared: &mut Declared) -> Result<Option<Self>> {
        let is_local = mapping.axes.is_some_and(|[x, ..]| table.head.columns[x].words == ["xc"]);
        let mut three = |names: [&str; 3]| {
            names.map(|name| {
                let column =
                    table.head.columns.iter().position(|column| column.name.eq_ignore_ascii_case(name))?;
                table.number(column).ok().filter(|value| value.abs() <= 1e9)
            })
        };
        let [Some(x), Some(y), Some(z)] = three(["XMORIG", "YMORIG", "ZMORIG"]) else { return Ok(None) };
        declared.origin = Some([x, y, z]);
        let [Some(x0), Some(y0), Some(z0)] = three(["X0", "Y0", "Z0"]) else { return Ok(None) };
        let mut rotation = 0.0;
        for (angle, axis) in
            three(["ANGLE1", "ANGLE2", "ANGLE3"]).into_iter().zip(three(["ROTAXIS1", "ROTAXIS2", "ROTAXIS3"]))
        {
            match (angle.unwrap_or(0.0) % 360.0, axis.unwrap_or(0.0)) {
                (0.0, _) | (_, 0.0) => {}
                (clockwise, 3.0) => rotation -= clockwise,
                (angle, axis) => {
                    return Err(tilted(&format!("it is turned {angle} degrees about axis {axis}")));
                }
            }
        }
        (declared.origin, declared.rotation) = (Some([x0, y0, z0]), Some(rotation));
        let sin_cos = f64::to_radians(rotation).sin_cos();
        Ok(is_local.then_some(Self { corner: [x, y, z], world_corner: [x0, y0, z0], sin_cos }))
    }

    pub fn to_world(self, local: [f64; 3]) -> [f64; 3] {
        let ([x, y, z], (sin, cos)) = ([0, 1, 2].map(|axis| local[axis] - self.corner[axis]), self.sin_cos);
        let [x0, y0, z0] = self.world_corner;
        [x0 + x * cos - y * sin, y0 + x * sin + y * cos, z0 + z]
    }
}
