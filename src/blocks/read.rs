//! From the user's files to a block model.

use super::statistics::{Statistics, extent, zone_counts};
use super::tidy::tidy;
use super::{BlockModel, Grades, Grid, Inspection, NO_BLOCK, Preview, Source, Zones};
use crate::error::{Problem, Result};
use crate::scenario::{PriceUnit, Reading};
use crate::words::same_name;
use std::io::{BufRead, BufReader};

fn records(source: Source) -> impl Iterator<Item = Vec<String>> {
    let lines = BufReader::new(source.bytes).lines().map_while(std::result::Result::ok);
    lines.map(|line| line.split([',', '\t', ';']).map(|cell| cell.trim().to_owned()).collect())
}

/// The header and first rows of a file.
pub fn preview(source: Source, reading: &Reading) -> Result<Preview> {
    let mut records = records(source);
    let columns = records.next().unwrap_or_default();
    let (format, rows) = ("delimited text".into(), records.take(20).collect());
    Ok(Preview { format, sheets: Vec::new(), columns, rows, reading: reading.clone() })
}

/// Reads a model. It may be solved only if [`Inspection::settled`] passes.
pub fn read(
    sources: Vec<Source>,
    reading: &Reading,
    by_products: &[String],
) -> Result<(BlockModel, Inspection)> {
    let mut records = records(sources.into_iter().next().ok_or(Problem::new("no model was given"))?);
    let columns = records.next().unwrap_or_default();
    let find = |name: &str| columns.iter().position(|column| same_name(column, name));
    let need = |name: &str| find(name).ok_or(Problem::in_field("columns", format!("no column \"{name}\"")));
    let all =
        |names: &[String]| names.iter().map(|name| need(name)).collect::<std::result::Result<Vec<_>, _>>();
    let axes = [need("x")?, need("y")?, need("z")?];
    let zone = find(reading.columns.zone.as_deref().unwrap_or("zone"));
    let density = find(reading.columns.density.as_deref().unwrap_or("density"));
    let mut reading = reading.clone();
    if reading.columns.grades.is_empty() {
        let others =
            (0..columns.len()).filter(|&c| !axes.contains(&c) && ![zone, density].contains(&Some(c)));
        reading.columns.grades = others.map(|column| columns[column].clone()).collect();
    }
    let wanted = [all(&reading.columns.grades)?, all(&reading.columns.validation_grades)?].concat();
    let extras = all(by_products)?;
    let mut by_products: Vec<_> = by_products.iter().map(|name| (name.clone(), Vec::new())).collect();
    let (mut grades, mut at, mut densities) =
        (Grades::new(wanted.len()), [const { Vec::new() }; 3], Vec::new());
    let mut zones = Zones { names: Vec::new(), of_block: Vec::new() };
    for (line, record) in (2..).zip(records).filter(|(_, record)| record.len() == columns.len()) {
        let number = |c: usize| record[c].parse::<f64>().map_err(|_| Problem::on_line(line, "not a number"));
        for axis in 0..3 {
            at[axis].push(number(axes[axis])?);
        }
        for (grade, &column) in grades.push().iter_mut().zip(&wanted) {
            *grade = number(column)?.max(0.0);
        }
        for ((_, values), &column) in by_products.iter_mut().zip(&extras) {
            values.push(number(column)?);
        }
        densities.extend(density.map(number).transpose()?);
        if let Some(name) = zone.map(|zone| &record[zone]) {
            if !zones.names.contains(name) {
                zones.names.push(name.clone());
            }
            zones.of_block.extend(zones.names.iter().position(|known| known == name).map(|z| z as u16));
        }
    }
    let mut grid =
        Grid { counts: [1; 3], size: [1.0; 3], origin: [0.0; 3], rotation: 0.0, metres_per_unit: 1.0 };
    for (axis, values) in at.iter().enumerate() {
        let mut values = values.clone();
        values.sort_by(f64::total_cmp);
        values.dedup();
        let step = values.windows(2).map(|pair| pair[1] - pair[0]).min_by(f64::total_cmp);
        let size = tidy(step.ok_or(Problem::in_field("input.block_size", "is needed"))?, 1e-7);
        (grid.size[axis], grid.origin[axis]) = (size, tidy(values[0] - size / 2.0, 1e-7));
        grid.counts[axis] = ((values[values.len() - 1] - values[0]) / size).round() as usize + 1;
    }
    let mut block_of_cell = vec![NO_BLOCK; grid.cells()];
    for block in 0..grades.blocks() {
        let position =
            [0, 1, 2].map(|axis| ((at[axis][block] - grid.origin[axis]) / grid.size[axis]) as usize);
        block_of_cell[grid.index(position)] = block as u32;
    }
    let model = BlockModel {
        tonnes: density.map(|_| densities.iter().map(|density| density * grid.cell_volume()).collect()),
        grid,
        block_of_cell,
        grades,
        design_realisations: reading.columns.grades.len(),
        zones: zone.map(|_| zones),
        variance: None,
        by_products,
        assumed_uncertainty: false,
    };
    let statistics = Statistics::new(&model, reading.density);
    let inspection = Inspection {
        format: "delimited text".into(),
        rows: model.grades.blocks() as u64,
        blocks: model.grades.blocks(),
        grid: model.grid.counts,
        block_size: model.grid.size,
        origin: model.grid.origin,
        rotation: 0.0,
        extent: extent(&model.grid),
        realisations: model.design_realisations,
        validation_realisations: reading.columns.validation_grades.len(),
        columns,
        reading,
        tonnes: statistics.tonnes,
        mean_grade: statistics.mean_grade,
        metal: None,
        metal_unit: PriceUnit::Oz,
        missing_grades: 0,
        stray_rows: 0,
        stray_lines: Vec::new(),
        zones: zone_counts(&model),
        strike: statistics.strike,
        histogram: statistics.histogram,
        grade_tonnage: statistics.grade_tonnage,
        assumptions: Vec::new(),
        warnings: Vec::new(),
        questions: Vec::new(),
    };
    Ok((model, inspection))
}
