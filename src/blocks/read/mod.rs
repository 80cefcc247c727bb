//! From the user's files to a block model: tables, then columns, rows, their grid and their units.

mod air;
mod assemble;
mod bins;
mod columns;
mod findings;
mod geometry;
mod header;
mod inspection;
mod light;
mod likeness;
mod masses;
mod mixing;
mod occupancy;
mod partial;
mod quantities;
mod reblock;
mod rows;
mod sources;
mod statistics;
mod suspects;
mod table;
mod units;
mod waste;

pub use inspection::{Extent, GradeTonnage, HistogramBin, Inspection, Preview, ZoneCount};

use crate::blocks::{BlockModel, Source};
use crate::error::{Problem, Result};
use crate::limits::LIMITS;
use crate::scenario::names::quoted;
use crate::scenario::{Columns, GradeUnit, PriceUnit, Reading};
use assemble::{Assembly, assemble};
use columns::Mapping;
use findings::Findings;
use header::Column;
use rows::{Rows, is_grid_field, only_column};
use sources::{First, collect, understand};
use statistics::{extent, zone_counts};
use suspects::Suspects;
use table::{Container, Table, choose_parts};

const PREVIEW_ROWS: usize = 20;

/// The header and first rows of a file. It fails only if the file is no table at all.
pub fn preview(source: Source, reading: &Reading) -> Result<Preview> {
    let mut container = Container::open(source.bytes)?;
    let mut sheets = container.parts();
    let part = choose_parts(&mut container, reading)
        .or_else(|error| sheets.first().map(|first| vec![first.clone()]).ok_or(error))?;
    sheets.retain(|sheet| !sheet.is_empty());
    // The settings may be what is wrong, and the user needs to see the file to correct them.
    let given =
        if Table::open(&mut container, &part[0], reading).is_ok() { reading } else { &Reading::default() };
    let table = Table::open(&mut container, &part[0], given)?;
    let (mut reading, mut findings) = (reading.clone(), Findings::default());
    if let Ok(mapping) = Mapping::new(&table.head, given, &[], &mut findings) {
        understand(&table, &mapping, &mut reading, &mut findings);
    }
    table.describe(&mut reading.input);
    let Table { head, format, .. } = table;
    let columns = head.columns.into_iter().map(|column| column.name).collect();
    Ok(Preview {
        format,
        sheets,
        columns,
        rows: head.sample.into_iter().take(PREVIEW_ROWS).collect(),
        reading,
    })
}

/// Reads a model from one file, or from a file for each realisation. `by_products` names further columns
/// to keep. The model may be solved only if [`Inspection::settled`] passes.
pub fn read(
    sources: Vec<Source>,
    reading: &Reading,
    by_products: &[String],
) -> Result<(BlockModel, Inspection)> {
    read_with_marks(sources, reading, by_products, &[])
}

/// The same, keeping also where each name stands in the columns that are `marked`.
pub fn read_with_marks(
    sources: Vec<Source>,
    reading: &Reading,
    by_products: &[String],
    marked: &[String],
) -> Result<(BlockModel, Inspection)> {
    let given = &reading.columns;
    let (mut reading, mut findings) = (reading.clone(), Findings::default());
    let (mut rows, first) = collect(sources, &mut reading, by_products, marked, &mut findings)?;
    settle_category(&mut rows, &first, given, &mut reading.columns, &mut findings)?;
    let suspects = Suspects { columns: &first.columns, mapping: &first.mapping, given };
    if !findings.is_open("columns.grades") {
        suspects.check_grade(&rows, &mut findings);
        check_realisations(&rows, &first, given, &mut findings);
    }
    if findings.is_open("columns.grades") {
        reading.columns.grades.clear();
        findings.withdraw("input.contained_metal");
        findings.withdraw("input.grade_unit");
    }
    if first.is_sheet {
        quantities::check_fractions(&rows, &reading, &mut findings);
    }
    let z = first.mapping.axes.map(|[.., z]| &first.columns[z]);
    rows.declared.numbers_layers = z.is_some_and(Column::is_layer_number);
    let (total, missing_grades) = (rows.total, rows.missing_grades);
    let Assembly { model, statistics, block_size, stray_rows, stray_lines } =
        assemble(rows, by_products, &suspects, &mut reading, &mut findings)?;

    let grade_unit = reading.grade_unit.filter(|_| !findings.is_open("columns.grades"));
    let metal_unit = match grade_unit {
        Some(GradeUnit::Percent | GradeUnit::KilogramsPerTonne) => PriceUnit::T,
        Some(GradeUnit::PoundsPerShortTon) => PriceUnit::Lb,
        Some(GradeUnit::Money) => PriceUnit::Money,
        _ => PriceUnit::Oz,
    };
    let grams = grade_unit
        .zip(statistics.tonnes)
        .map(|(unit, tonnes)| tonnes * statistics.mean_grade * unit.grams_per_tonne());
    let Findings { assumptions, mut warnings, questions } = findings;
    warnings.extend(
        questions.iter().map(|question| format!("To settle before solving: {}.", question.in_words())),
    );
    let inspection = Inspection {
        unused_columns: unused_columns(&first, &reading.columns),
        format: first.format,
        rows: total,
        blocks: model.grades.blocks(),
        grid: model.grid.counts,
        block_size,
        origin: model.grid.origin,
        rotation: model.grid.rotation,
        extent: extent(&model.grid),
        realisations: if first.mapping.grades.is_empty() { 0 } else { model.design_realisations },
        validation_realisations: model.grades.realisations() - model.design_realisations,
        columns: first.columns.into_iter().map(|column| column.name).collect(),
        reading,
        tonnes: statistics.tonnes,
        mean_grade: statistics.mean_grade,
        metal: grams.map(|grams| grams / metal_unit.grams()),
        metal_unit,
        missing_grades,
        stray_rows,
        stray_lines,
        zones: zone_counts(&model),
        categories: model.file_cells().categories.map_or_else(Vec::new, |known| known.present().to_vec()),
        strike: statistics.strike,
        histogram: statistics.histogram,
        grade_tonnage: statistics.grade_tonnage,
        assumptions,
        warnings,
        questions,
    };
    Ok((model, inspection))
}

/// A column that was only guessed at is dropped if it cannot hold categories, and never stops the reading.
fn settle_category(
    rows: &mut Rows,
    first: &First,
    given: &Columns,
    settled: &mut Columns,
    findings: &mut Findings,
) -> Result<()> {
    let Some(name) = settled.category.as_deref().filter(|name| !name.trim().is_empty()) else {
        // Only a later file can have had the column.
        rows.classed = Default::default();
        return Ok(());
    };
    let refuse = |message: String| Problem::in_field("columns.category", message);
    only_column(&first.columns, name).map_err(refuse)?;
    match (rows.classed.overflows(), given.category.is_some()) {
        (true, true) => {
            let (name, most) = (quoted(name), LIMITS.categories);
            let message = format!(
                "column {name} has more than {most} different values; name another, or \"\" for none"
            );
            return Err(refuse(message).into());
        }
        (true, false) => (rows.classed, settled.category) = Default::default(),
        (false, false) => findings.assume(format!("The resource class is column {}.", quoted(name))),
        (false, true) => {}
    }
    Ok(())
}

fn check_realisations(rows: &Rows, first: &First, given: &Columns, findings: &mut Findings) {
    let grades: Vec<&Column> = first.mapping.grades.iter().map(|&column| &first.columns[column]).collect();
    let name = |layer: &String, grade: &Column| {
        if grades.len() > 1 { format!("{layer} {}", grade.name) } else { layer.clone() }
    };
    let names: Vec<String> =
        rows.layers.iter().flat_map(|layer| grades.iter().map(move |grade| name(layer, grade))).collect();
    let are_named = first.mapping.realisation.is_some() || grades.iter().all(|grade| grade.is_simulated());
    let field = (given.grades.is_empty() && given.realisation.is_none()).then_some("columns.grades");
    likeness::check(rows, &names, are_named, field, findings);
}

fn unused_columns(first: &First, settled: &Columns) -> Vec<String> {
    let volume = first.mapping.volume.filter(|_| settled.volume.is_some());
    let unused = Mapping { volume, ..first.mapping.clone() }.unused(first.columns.len());
    unused
        .into_iter()
        .filter(|&column| Some(column) != first.mapping.category || settled.category.is_none())
        .map(|column| first.columns[column].name.clone())
        .filter(|name| !is_grid_field(name))
        .collect()
}
