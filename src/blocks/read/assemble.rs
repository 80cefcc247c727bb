//! From rows to a block model on its grid.

use super::findings::{Findings, by, count};
use super::geometry::{Hints, Placement, strays};
use super::reblock::{Reblocked, add_waste, reblock};
use super::rows::{Contents, MOST_LINES_LISTED, Rows, retain};
use super::statistics::Statistics;
use super::{occupancy, quantities};
use crate::blocks::{BlockModel, CellBox, Grid, SubCells, Zones};
use crate::error::{Problem, Result};
use crate::scenario::{Coordinates, Reading};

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

    let metres = reading.input.length_unit.unwrap_or_default().metres();
    let is_regular = placement.spans.is_empty();
    let cells = occupy(&mut placement, &rows.lines, reading, findings)?;

    let cell_volume: f64 = placement.size.iter().map(|size| size * metres).product();
    let volume = |row: usize| cell_volume * placement.volume(row);
    quantities::weigh(&mut rows, volume, reading, findings);
    let has_tonnes = !rows.contents.tonnes.is_empty();
    let density = reading.density.or_else(|| mean_density(&rows.contents.tonnes, volume));
    let tonnes = |row: usize, given: &[f64]| {
        given
            .get(row)
            .copied()
            .filter(|tonnes| !tonnes.is_nan())
            .unwrap_or(density.unwrap_or(1.0) * volume(row))
    };
    let all_tonnes: Vec<f64> = (0..rows.lines.len()).map(|row| tonnes(row, &rows.contents.tonnes)).collect();
    let has_variance = rows.contents.extras.len() > by_products.len();
    let of_row: &dyn Fn(usize) -> f64 = &|row| all_tonnes[row];
    quantities::convert_grades(&mut rows, density.and(Some(of_row)), has_variance, reading, findings);

    let design = design_count(&rows, reading)?;
    let zone_names = std::mem::take(&mut rows.zone_names);
    let build = |grid, block_of_cell, contents| {
        let SubCells { grades, tonnes, zones, variance, by_products, .. } =
            named(contents, &zone_names, by_products);
        let model = BlockModel::of_grades(grid, block_of_cell, grades);
        BlockModel { design_realisations: design, tonnes, zones, variance, by_products, ..model }
    };
    let (model, statistics) = match (cells, reading.input.reblock) {
        (Some((grid, block_of_cell)), None) => {
            let model = build(grid, block_of_cell, rows.contents);
            let statistics = Statistics::new(&model, &all_tonnes, density.is_some());
            (model, statistics)
        }
        (_, size) => {
            size.inspect(|&size| placement.resize(size, reading.input.origin));
            let counts = placement.crop();
            let grid = placement.grid(counts, metres)?;
            rows.contents.tonnes = all_tonnes;
            let Reblocked { block_of_cell, contents, filled } =
                reblock(&rows.contents, &placement, &rows.lines, &grid)?;
            findings.assume(format!(
                "The model was re-blocked from {} to {} of {}. Grades are weighted by tonnes, and a block \
                 takes the zone that fills most of it.",
                count(rows.lines.len() as u64, if is_regular { "block" } else { "sub-cell" }),
                count(filled.len() as u64, "block"),
                by(placement.size)
            ));
            let waste_tonnes = density.unwrap_or(1.0) * grid.cell_volume();
            let mut model = build(grid, block_of_cell, contents);
            let statistics =
                Statistics::new(&model, model.tonnes.as_deref().unwrap_or_default(), density.is_some());
            add_waste(&mut model, &filled, waste_tonnes, density.is_some(), findings);
            let boxes = boxes(&placement, &model.grid);
            let mut sub_cells = SubCells { boxes, ..named(rows.contents, &zone_names, by_products) };
            if !has_tonnes || density.is_none() {
                (model.tonnes, sub_cells.tonnes) = (None, None);
            }
            model.sub_cells = Some(sub_cells);
            (model, statistics)
        }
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
            }
            Some((grid, block_of_cell))
        }
        Err(error) if reading.input.reblock.is_none() => return Err(error),
        _ => occupancy::check_distinct(placement, lines).map(|()| None)?,
    };
    if placement.size.iter().any(|size| size * metres < 0.1) {
        findings.warn(format!(
            "The blocks are only {} in size. Check the coordinates' unit and input.decimal_mark.",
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
    lines.sort();
    lines.truncate(MOST_LINES_LISTED);
    strays::report(count, &lines, placement.spans.is_empty(), reading.input.stray_rows, findings);
    Ok((count, lines))
}

fn mean_density(tonnes: &[f64], volume: impl Fn(usize) -> f64) -> Option<f64> {
    let given = tonnes.iter().enumerate().filter(|(_, tonnes)| !tonnes.is_nan());
    let (tonnes, volume) =
        given.fold((0.0, 0.0), |sums, (row, tonnes)| (sums.0 + tonnes, sums.1 + volume(row)));
    (volume > 0.0).then(|| tonnes / volume)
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
        by_products: by_products.iter().cloned().zip(extras.by_ref()).collect(),
        variance: extras.next(),
    }
}

fn boxes(placement: &Placement, grid: &Grid) -> Vec<CellBox> {
    let in_metres = |(row, low): (usize, &[f64; 3])| {
        let span = placement.span(row);
        [0.0, 1.0].map(|face| [0, 1, 2].map(|axis| (low[axis] + face * span[axis]) * grid.size[axis]))
    };
    placement.cells.iter().enumerate().map(in_metres).collect()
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
