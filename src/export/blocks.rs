//! The block model, flagged with the stope and level that take each block, and the share of it that is mined.

use super::solids::bounds;
use super::stopes::numbers;
use super::text::mark_encoding;
use super::{Download, csv_text, decimal, percent};
use crate::blocks::{BlockModel, Categories, CellBox, Grades, Grid, Point, Zones};
use crate::candidates::{Prism, Site, Solid};
use crate::error::{Problem, Result};
use crate::layout::StopeRow;
use std::collections::HashMap;
use std::io::{self, Write};
use std::ops::Range;

/// A smaller share of a block is rounding, where a stope's face lies on the block's.
const LEAST_SHARE: f64 = 1e-6;

pub struct FlaggedBlocks<'a> {
    site: Site<'a>,
    /// Whether the rows are the file's sub-cells, and not the grid's cells.
    of_sub_cells: bool,
    /// By the number of the sub-cell or cell.
    mined: HashMap<usize, Mined<'a>>,
}

struct Mined<'a> {
    share: f64,
    /// The stope that takes most of it, and how much that is.
    stope: &'a StopeRow,
    stope_share: f64,
}

/// A line of the file.
struct Flagged<'a> {
    centre: Point,
    /// In metres.
    size: [f64; 3],
    tonnes: f64,
    /// Its place among the grades and zones, if the model's file has it.
    row: Option<usize>,
    mined: Option<&'a Mined<'a>>,
}

impl<'a> Download<'a> {
    pub fn flagged_blocks(&self, model: &'a BlockModel) -> Result<FlaggedBlocks<'a>> {
        let site = Site::new(model, self.scenario)?;
        let of_sub_cells = self.scenario.has_walls() && model.sub_cells.is_some();
        let mut mined = HashMap::new();
        for stope in &self.result.design().stopes {
            let shares = match (of_sub_cells, stope.dips) {
                (true, _) => sub_cell_shares(&site, stope),
                (false, Some(_)) => cell_shares(&site, stope),
                (false, None) => whole_cells(&model.grid, stope).unwrap_or_default(),
            };
            if shares.is_empty() {
                let foreign =
                    format!("stope {} does not lie on this model's blocks; solve it again", stope.id);
                return Err(Problem::new(foreign).into());
            }
            for (number, share) in shares.into_iter().filter(|&(_, share)| share >= LEAST_SHARE) {
                let block = mined.entry(number).or_insert(Mined { share: 0.0, stope, stope_share: 0.0 });
                block.share += share;
                if share > block.stope_share {
                    (block.stope, block.stope_share) = (stope, share);
                }
            }
        }
        Ok(FlaggedBlocks { site, of_sub_cells, mined })
    }
}

fn sub_cell_shares(site: &Site, stope: &StopeRow) -> Vec<(usize, f64)> {
    let cut = site.ground().cut_by(Solid::of_corners(&site.frame, &stope.corners()));
    cut.map(|(cell, volume)| (cell.row(), volume / cell.prism.volume())).collect()
}

/// Of the grid's cells around a stope, whether or not the file has a block in them.
fn cell_shares(site: &Site, stope: &StopeRow) -> Vec<(usize, f64)> {
    let (grid, solid) = (&site.model.grid, Solid::of_corners(&site.frame, &stope.corners()));
    let [low, high] = in_blocks(grid, stope);
    let spans = [0, 1, 2].map(|axis| low[axis] as usize..(high[axis].ceil() as usize).min(grid.counts[axis]));
    let share =
        |cell: usize| Prism::new(&site.frame, grid.cell_box(cell)).volume_in(&solid) / grid.cell_volume();
    cells(grid, spans).map(|cell| (cell, share(cell))).collect()
}

/// A cuboid's cells, if its faces are faces of the grid's cells.
fn whole_cells(grid: &Grid, stope: &StopeRow) -> Option<Vec<(usize, f64)>> {
    let [low, high] = in_blocks(grid, stope);
    let face = |exact: f64, axis: usize| {
        let nearest = exact.round();
        let fits = (exact - nearest).abs() < 1e-3 && (0.0..=grid.counts[axis] as f64).contains(&nearest);
        fits.then_some(nearest as usize)
    };
    let span = |axis: usize| Some(face(low[axis], axis)?..face(high[axis], axis)?);
    Some(cells(grid, [span(0)?, span(1)?, span(2)?]).map(|cell| (cell, 1.0)).collect())
}

/// The box around a stope, in blocks from the grid's corner.
fn in_blocks(grid: &Grid, stope: &StopeRow) -> [Point; 2] {
    let metres = bounds(stope.corners().map(|corner| grid.to_local(corner)));
    metres.map(|corner| [0, 1, 2].map(|axis| corner[axis] / grid.size[axis]))
}

fn cells(grid: &Grid, [xs, ys, zs]: [Range<usize>; 3]) -> impl Iterator<Item = usize> {
    let rows = zs.flat_map(move |z| ys.clone().map(move |y| (y, z)));
    rows.flat_map(move |(y, z)| xs.clone().map(move |x| grid.index([x, y, z])))
}

impl FlaggedBlocks<'_> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let model = self.site.model;
        match self.of_sub_cells {
            true => {
                self.write_rows(self.sub_cells(), model.file_cells().grades, model.file_cells().zones, out)
            }
            false => self.write_rows(self.blocks(), &model.grades, model.zones.as_ref(), out),
        }
    }

    /// Each block, and each cell that a stope takes although the file has no block there.
    fn blocks(&self) -> impl Iterator<Item = Flagged<'_>> {
        let (model, grid) = (self.site.model, &self.site.model.grid);
        (0..grid.cells()).filter_map(|cell| {
            let (row, mined) = (model.block(cell), self.mined.get(&cell));
            (row.is_some() || mined.is_some()).then(|| Flagged {
                centre: grid.centre(cell),
                size: grid.size,
                tonnes: self.site.tonnes(cell),
                row,
                mined,
            })
        })
    }

    fn sub_cells(&self) -> impl Iterator<Item = Flagged<'_>> {
        let (rows, density) = (self.site.model.file_cells(), self.site.ground().barren_density());
        rows.boxes().map(move |(row, [low, high]): (usize, CellBox)| {
            let size = [0, 1, 2].map(|axis| high[axis] - low[axis]);
            let given = rows.tonnes.map(|tonnes| tonnes[row]).filter(|tonnes| !tonnes.is_nan());
            Flagged {
                centre: self.site.model.grid.to_user([0, 1, 2].map(|axis| low[axis].midpoint(high[axis]))),
                size,
                tonnes: given.unwrap_or(density * size.iter().product::<f64>()),
                row: Some(row),
                mined: self.mined.get(&row),
            }
        })
    }

    fn write_rows<'a>(
        &self,
        rows: impl Iterator<Item = Flagged<'a>>,
        grades: &Grades,
        zones: Option<&Zones>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let model = self.site.model;
        let names = zones.map_or(&[][..], |zones| &zones.names);
        let categories =
            if self.of_sub_cells { model.file_cells().categories } else { model.categories.as_deref() };
        let texts = names.iter().chain(categories.iter().flat_map(|categories| &categories.names));
        mark_encoding(texts.chain(self.site.zones.iter().map(|zone| &zone.name)), out)?;
        let names: Vec<String> = names.iter().map(|name| csv_text(name)).collect();
        let mut sets = vec![model.design(), model.risk_set()];
        sets.dedup();
        let headings = ["grade", "validation_grade"][..sets.len()].join(",");
        write!(out, "x,y,z,size_x,size_y,size_z,tonnes,{headings},zone,in_file,stope,level,mined_share")?;
        writeln!(out, "{}", if categories.is_some() { ",category" } else { "" })?;

        for Flagged { centre, size, tonnes, row, mined } in rows {
            let [x, y, z] = centre.map(decimal);
            write!(out, "{x},{y},{z}")?;
            numbers(&size.map(|metres| metres / model.grid.metres_per_unit), out)?;
            numbers(&[tonnes], out)?;
            for set in &sets {
                let sum = row.map_or(0.0, |row| grades.row(row)[set.clone()].iter().sum());
                numbers(&[sum / set.len() as f64], out)?;
            }
            match (row.zip(zones), mined) {
                (Some((row, zones)), _) => write!(out, ",{}", names[usize::from(zones.of_block[row])])?,
                (None, Some(mined)) if !names.is_empty() => write!(out, ",{}", csv_text(&mined.stope.zone))?,
                (None, _) => write!(out, ",")?,
            }
            let (stope, level, share) = mined.map_or((0, 0, 0.0), |m| (m.stope.id, m.stope.level, m.share));
            write!(out, ",{},{stope},{level},{}", u8::from(row.is_some()), decimal(share))?;
            if let Some(categories) = categories {
                write!(out, ",{}", csv_text(&category(categories, row)))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

/// A block of several has each with its share of the tonnes, as in "Measured 60% + Inferred 40%".
fn category(categories: &Categories, row: Option<usize>) -> String {
    let parts: Vec<_> =
        categories.parts(row).map(|part| (&categories.names[part.category], part.tonnes())).collect();
    match parts[..] {
        [(name, _)] => name.clone(),
        _ => parts
            .iter()
            .map(|(name, share)| format!("{name} {}", percent(*share)))
            .collect::<Vec<_>>()
            .join(" + "),
    }
}
