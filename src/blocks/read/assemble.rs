//! From rows to a block model on its grid.

use super::findings::{Findings, by, count};
use super::geometry::{Hints, Placement, strays};
use super::masses::{Masses, weigh};
use super::mixing::Blend;
use super::reblock::{Reblocked, reblock};
use super::rows::{Contents, MOST_LINES_LISTED, Rows, retain};
use super::statistics::{Graded, Statistics};
use super::suspects::Suspects;
use super::waste::Waste;
use super::{air, occupancy, quantities};
use crate::blocks::{BlockModel, Categories, CellBox, Grades, Grid, SiteData, SubCells, Zones};
use crate::error::{Problem, Result};
use crate::order::Arrange;
use crate::scenario::{Coordinates, Reading};
use std::rc::Rc;

pub struct Assembly {
    pub model: BlockModel,
    pub statistics: Statistics,
    /// In the file's unit.
    pub block_size: [f64; 3],
    pub stray_rows: u64,
    pub stray_lines: Vec<u64>,
}

/// `reading` gains the settings that the rows show.
pub fn assemble(
    mut rows: Rows,
    by_products: &[String],
    suspects: &Suspects,
    reading: &mut Reading,
    findings: &mut Findings,
) -> Result<Assembly> {
    let hints = Hints::new(&reading.input, &rows.declared);
    let mut placement =
        Placement::new(std::mem::take(&mut rows.at), std::mem::take(&mut rows.sizes), &hints, findings)?;
    if !findings.is_open("input.block_size") && placement.coordinates != Coordinates::Centroids {
        reading.input.coordinates = Some(placement.coordinates);
    }
    let (stray_rows, stray_lines) = drop_strays(&mut rows, &mut placement, reading, findings)?;
    rows.check_complete()?;
    air::settle(&mut rows, &mut placement, reading.input.rest_of_block, findings);

    let is_regular = placement.spans.is_empty();
    let cells = occupy(&mut placement, &rows.lines, reading, findings)?;
    let has_variance = rows.contents.extras.len() > by_products.len();
    let Masses { mut tonnes, density, shares, are_kept } =
        weigh(&mut rows, &placement, suspects, reading, findings);
    let of_row: &dyn Fn(usize) -> f64 = &|row| tonnes[row];
    quantities::convert_grades(&mut rows, density.and(Some(of_row)), has_variance, reading, findings);

    let metres = reading.input.length_unit.unwrap_or_default().metres();
    let (design_realisations, is_weighed) = (design_count(&rows, reading)?, density.is_some());
    let whole_cell =
        |size: [f64; 3]| density.unwrap_or(1.0) * size.iter().map(|size| size * metres).product::<f64>();
    let first_cell = whole_cell(placement.size);
    let zone_names = std::mem::take(&mut rows.zone_names);
    let categories = std::mem::take(&mut rows.classed).finish(&reading.input.missing_values, findings);
    let name = |mut contents: Contents, categories: Option<Categories>| {
        contents.tonnes.truncate(if are_kept { usize::MAX } else { 0 });
        SubCells { categories: categories.map(Rc::new), ..named(contents, &zone_names, by_products) }
    };
    let measure = |grid: &Grid, block_of_cell: &[u32], grades: &Grades, weights: &[f64]| {
        Statistics::new(&Graded { grid, block_of_cell, grades, design_realisations }, weights, is_weighed)
    };
    let make_up_rows = |contents: &mut Contents, placement: &Placement| {
        let waste =
            shares.iter().enumerate().map(|(row, share)| (1.0 - share) * first_cell * placement.volume(row));
        Waste::add(contents, has_variance, waste)
    };
    let (grid, block_of_cell, blocks, sub_cells, statistics, waste) = match (cells, reading.input.reblock) {
        (Some((grid, block_of_cell)), None) => {
            let statistics = measure(&grid, &block_of_cell, &rows.contents.grades, &tonnes);
            // A whole block that has no mass of its own follows the scenario's density.
            if !shares.is_empty() || rows.contents.tonnes.is_empty() {
                std::mem::swap(&mut rows.contents.tonnes, &mut tonnes);
            }
            let waste = make_up_rows(&mut rows.contents, &placement);
            (grid, block_of_cell, name(rows.contents, categories), None, statistics, waste)
        }
        (_, size) => {
            size.inspect(|&size| placement.resize(size, reading.input.origin));
            let counts = placement.crop();
            let grid = placement.grid(counts, metres)?;
            rows.contents.tonnes = tonnes;
            let Reblocked { block_of_cell, mut contents, unfilled } =
                reblock(&rows.contents, &shares, &placement, &rows.lines, &grid)?;
            findings.assume(format!(
                "The model was re-blocked from {} to {} of {}. Grades are weighted by tonnes, and a block \
                 takes the zone that fills most of it. Stopes with fitted walls use the file's own rows.",
                count(rows.lines.len() as u64, if is_regular { "block" } else { "sub-cell" }),
                count(unfilled.len() as u64, "block"),
                by(placement.size)
            ));
            let statistics = measure(&grid, &block_of_cell, &contents.grades, &contents.tonnes);
            let cell = whole_cell(placement.size);
            let waste = Waste::add(&mut contents, has_variance, unfilled.iter().map(|share| share * cell));
            make_up_rows(&mut rows.contents, &placement);
            let blend = Blend {
                rows: &rows.contents,
                blocks: &contents,
                placement: &placement,
                grid: &grid,
                block_of_cell: &block_of_cell,
                by_products: by_products.len(),
            };
            let mixed = categories.as_ref().map(|of_rows| blend.categories(of_rows));
            let sub_cells =
                SubCells { boxes: boxes(&placement, &grid).collect(), ..name(rows.contents, categories) };
            (grid, block_of_cell, name(contents, mixed), Some(sub_cells), statistics, waste)
        }
    };
    waste.report(is_weighed, findings);
    let SubCells { grades, tonnes, zones, categories, variance, by_products, .. } = blocks;
    let columns = rows.marked.into_iter().map(|column| column.finish(boxes(&placement, &grid)));
    let site = SiteData::of_columns(columns.collect());
    let model = BlockModel { site, ..BlockModel::of_grades(grid, block_of_cell, grades) };
    let model = BlockModel {
        design_realisations,
        tonnes,
        zones,
        categories,
        variance,
        by_products,
        sub_cells,
        ..model
    };
    Ok(Assembly { model, statistics, block_size: placement.size, stray_rows, stray_lines })
}

/// Checks that no two rows are one block. Where each row is one cell, gives their grid and each cell's row.
fn occupy(
    placement: &mut Placement,
    lines: &[u32],
    reading: &Reading,
    findings: &mut Findings,
) -> Result<Option<(Grid, Vec<u32>)>> {
    let metres = reading.input.length_unit.unwrap_or_default().metres();
    let counts = placement.crop();
    let cells = match placement.grid(counts, metres) {
        Ok(grid) if placement.spans.is_empty() => {
            let block_of_cell = occupancy::fill(&grid, placement, lines)?;
            if !placement.size_is_given {
                occupancy::check_touching(&grid, &block_of_cell, lines.len(), findings);
                occupancy::check_filled(&grid, &block_of_cell, findings);
            }
            Some((grid, block_of_cell))
        }
        Err(error) if reading.input.reblock.is_none() => return Err(error),
        _ => occupancy::check_distinct(placement, lines).map(|()| None)?,
    };
    if placement.size.iter().any(|size| size * metres < 0.1) {
        findings.warn(format!(
            "The blocks are only {} in size. Check the coordinates' unit and “Decimal mark”.",
            by(placement.size)
        ));
    }
    Ok(cells)
}

fn drop_strays(
    rows: &mut Rows,
    placement: &mut Placement,
    reading: &Reading,
    findings: &mut Findings,
) -> Result<(u64, Vec<u64>)> {
    let keep = strays::belonging(&placement.cells, reading.input.stray_rows);
    let (mut lines, mut count) = std::mem::take(&mut rows.unplaced);
    if keep.contains(&false) {
        let dropped = || (0..keep.len()).filter(|&row| !keep[row]);
        lines.extend(dropped().take(MOST_LINES_LISTED).map(|row| u64::from(rows.lines[row])));
        count += dropped().map(|row| rows.rows_of(row)).sum::<u64>();
        rows.retain(&keep);
        placement.retain(&keep);
    }
    if placement.cells.is_empty() {
        return Err(Problem::new("the coordinates are not on a regular grid").into());
    }
    lines.arrange_by(Ord::cmp);
    lines.truncate(MOST_LINES_LISTED);
    strays::report(count, &lines, placement.spans.is_empty(), reading.input.stray_rows, findings);
    Ok((count, lines))
}

/// How many realisations are left for design when the validation share is held back.
fn design_count(rows: &Rows, reading: &Reading) -> Result<usize> {
    match reading.input.validation_share.filter(|&share| share > 0.0) {
        None => Ok(rows.design),
        Some(share) if rows.design > 1 => {
            Ok(rows.design - ((share * rows.design as f64).round() as usize).clamp(1, rows.design - 1))
        }
        Some(_) => Err(Problem::in_field(
            "input.validation_share",
            "the model has one grade, so no realisation can be held back",
        )
        .into()),
    }
}

/// The contents with each list under its name, and no boxes yet.
fn named(contents: Contents, zone_names: &[String], by_products: &[String]) -> SubCells {
    let Contents { grades, tonnes, zones, extras } = contents;
    let mut extras = extras.into_iter();
    SubCells {
        boxes: Vec::new(),
        grades,
        tonnes: (!tonnes.is_empty()).then_some(tonnes),
        zones: (!zones.is_empty()).then(|| used_zones(zone_names.to_vec(), zones)),
        categories: None,
        by_products: by_products.iter().cloned().zip(extras.by_ref()).collect(),
        variance: extras.next(),
    }
}

fn boxes(placement: &Placement, grid: &Grid) -> impl Iterator<Item = CellBox> {
    let in_metres = |(row, low): (usize, &[f64; 3])| {
        let span = placement.span(row);
        [0.0, 1.0].map(|face| [0, 1, 2].map(|axis| (low[axis] + face * span[axis]) * grid.size[axis]))
    };
    placement.cells.iter().enumerate().map(in_metres)
}

/// Dropping rows and re-blocking can leave a zone with no block, and it then needs no settings.
fn used_zones(mut names: Vec<String>, mut of_block: Vec<u16>) -> Zones {
    let mut used = vec![false; names.len()];
    of_block.iter().for_each(|&zone| used[usize::from(zone)] = true);
    let numbers: Vec<u16> =
        used.iter().scan(0, |next, &used| Some(std::mem::replace(next, *next + u16::from(used)))).collect();
    of_block.iter_mut().for_each(|zone| *zone = numbers[usize::from(*zone)]);
    retain(&mut names, &used);
    Zones { names, of_block }
}
