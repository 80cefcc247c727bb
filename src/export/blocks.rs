//! The block model, flagged with the stope and level that take each block.

use super::solids::bounds;
use super::stopes::numbers;
use super::text::mark_encoding;
use super::{Download, csv_text, decimal};
use crate::blocks::{BlockModel, Grid};
use crate::candidates::Site;
use crate::error::{Problem, Result};
use crate::layout::StopeRow;
use std::io::{self, Write};
use std::ops::Range;

pub struct FlaggedBlocks<'a> {
    site: Site<'a>,
    stope_of_cell: Vec<Option<&'a StopeRow>>,
}

impl<'a> Download<'a> {
    pub fn flagged_blocks(&self, model: &'a BlockModel) -> Result<FlaggedBlocks<'a>> {
        let grid = &model.grid;
        let mut stope_of_cell = vec![None; grid.cells()];
        for stope in &self.result.design().stopes {
            let foreign =
                || format!("stope {} does not lie on this model's blocks; solve it again", stope.id);
            let [xs, ys, zs] = spans(stope, grid).ok_or_else(|| Problem::new(foreign()))?;
            for (y, z) in zs.flat_map(|z| ys.clone().map(move |y| (y, z))) {
                stope_of_cell[grid.index([xs.start, y, z])..][..xs.len()].fill(Some(stope));
            }
        }
        Ok(FlaggedBlocks { site: Site::new(model, self.scenario)?, stope_of_cell })
    }
}

/// The cells that a stope takes along each axis, if its faces are faces of the grid's cells.
fn spans(stope: &StopeRow, grid: &Grid) -> Option<[Range<usize>; 3]> {
    let [low, high] = bounds(stope.corners().map(|corner| grid.to_local(corner)));
    let face = |metres: f64, axis: usize| {
        let (exact, nearest) = (metres / grid.size[axis], (metres / grid.size[axis]).round());
        let fits = (exact - nearest).abs() < 1e-3 && (0.0..=grid.counts[axis] as f64).contains(&nearest);
        fits.then_some(nearest as usize)
    };
    let span = |axis: usize| Some(face(low[axis], axis)?..face(high[axis], axis)?).filter(|s| !s.is_empty());
    Some([span(0)?, span(1)?, span(2)?])
}

impl FlaggedBlocks<'_> {
    /// A row for each block, and for each cell that a stope takes although the file has no block there.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (model, grid) = (self.site.model, &self.site.model.grid);
        let names = model.zones.as_ref().map_or(&[][..], |zones| &zones.names);
        mark_encoding(names.iter().chain(self.site.zones.iter().map(|zone| &zone.name)), out)?;
        let names: Vec<String> = names.iter().map(|name| csv_text(name)).collect();
        let mut sets = vec![model.design(), model.risk_set()];
        sets.dedup();
        let grades = ["grade", "validation_grade"][..sets.len()].join(",");
        writeln!(out, "x,y,z,size_x,size_y,size_z,tonnes,{grades},zone,in_file,stope,level")?;

        let [dx, dy, dz] = grid.size.map(|metres| decimal(metres / grid.metres_per_unit));
        let size = format!("{dx},{dy},{dz}");
        for (cell, stope) in self.stope_of_cell.iter().enumerate() {
            let block = model.block(cell);
            if block.is_none() && stope.is_none() {
                continue;
            }
            let [x, y, z] = grid.centre(cell).map(decimal);
            write!(out, "{x},{y},{z},{size},{}", decimal(self.site.tonnes(cell)))?;
            for set in &sets {
                let sum = block.map_or(0.0, |block| model.grades.row(block)[set.clone()].iter().sum());
                numbers(&[sum / set.len() as f64], out)?;
            }
            match (block.zip(model.zones.as_ref()), stope) {
                (Some((block, zones)), _) => write!(out, ",{}", names[usize::from(zones.of_block[block])])?,
                (None, Some(stope)) if !names.is_empty() => write!(out, ",{}", csv_text(&stope.zone))?,
                (None, _) => write!(out, ",")?,
            }
            let (stope, level) = stope.map_or((0, 0), |stope| (stope.id, stope.level));
            writeln!(out, ",{},{stope},{level}", u8::from(block.is_some()))?;
        }
        Ok(())
    }
}
