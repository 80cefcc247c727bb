//! From the user's files to a block model: tables, then columns, rows, their grid and their units.

mod assemble;
mod columns;
mod findings;
mod geometry;
mod header;
mod inspection;
mod occupancy;
mod quantities;
mod reblock;
mod rows;
mod source;
mod statistics;
mod table;

pub use inspection::{Extent, GradeTonnage, HistogramBin, Inspection, Preview, ZoneCount};
pub use source::{ReadSeek, Source};

use crate::blocks::BlockModel;
use crate::error::{Error, Problem, Result};
use crate::scenario::names::{listed, quoted};
use crate::scenario::{GradeUnit, PriceUnit, Reading};
use assemble::{Assembly, assemble};
use columns::Mapping;
use findings::{Findings, count};
use header::Column;
use rows::{Collector, Rows};
use statistics::{extent, zone_counts};
use table::{Container, Table, choose_parts, natural_key};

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
    let (mut reading, mut findings) = (reading.clone(), Findings::default());
    let (mut rows, first) = collect(sources, &mut reading, by_products, &mut findings)?;
    if first.is_sheet {
        quantities::check_fractions(&rows, &reading, &mut findings);
    }
    let z = first.mapping.axes.map(|[.., z]| &first.columns[z]);
    rows.declared.numbers_layers = z.is_some_and(Column::is_layer_number);
    let (total, missing_grades) = (rows.total, rows.missing_grades);
    let Assembly { model, statistics, block_size, stray_rows, stray_lines } =
        assemble(rows, by_products, &mut reading, &mut findings)?;

    let grade_unit = reading.grade_unit.filter(|_| !findings.is_open("columns.grades"));
    let metal_unit = if grade_unit == Some(GradeUnit::Percent) { PriceUnit::T } else { PriceUnit::Oz };
    let grams = grade_unit
        .zip(statistics.tonnes)
        .map(|(unit, tonnes)| tonnes * statistics.mean_grade * unit.grams_per_tonne());
    let Findings { assumptions, mut warnings, questions } = findings;
    warnings.extend(questions.iter().map(|question| format!("To settle before solving: {question}.")));
    let inspection = Inspection {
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
        strike: statistics.strike,
        histogram: statistics.histogram,
        grade_tonnage: statistics.grade_tonnage,
        assumptions,
        warnings,
        questions,
    };
    Ok((model, inspection))
}

/// What is kept of the first table. Any others must be like it.
struct First {
    format: String,
    is_sheet: bool,
    columns: Vec<Column>,
    mapping: Mapping,
    counts: Option<[u32; 3]>,
}

/// Adds to `reading` what a table's header shows.
fn understand(table: &Table, mapping: &Mapping, reading: &mut Reading, findings: &mut Findings) {
    reading.columns = mapping.settings(&table.head.columns, &reading.columns);
    if findings.is_open("columns.grades") {
        (reading.columns.grades, reading.columns.variance) = (Vec::new(), None);
    }
    quantities::detect_units(&table.head.columns, mapping, reading, findings);
}

fn collect(
    mut sources: Vec<Source>,
    reading: &mut Reading,
    by_products: &[String],
    findings: &mut Findings,
) -> Result<(Rows, First)> {
    let (given, several_sources) = (reading.clone(), sources.len() > 1);
    let mut state: Option<(Collector, First)> = None;
    let mut tables = 0;
    sources.sort_by_key(|source| natural_key(&source.name));
    for Source { name: source, bytes } in sources {
        let source = if several_sources { source } else { String::new() };
        let mut container = Container::open(bytes).map_err(|error| in_file(&source, error))?;
        let parts = choose_parts(&mut container, &given).map_err(|error| in_file(&source, error))?;
        let several = several_sources || parts.len() > 1;
        if let ([part], None, 2..) = (&parts[..], &given.input.sheet, container.parts().len()) {
            findings.assume(format!(
                "The model is in {}, and the file's other parts are not read.",
                quoted(part)
            ));
        }
        for part in &parts {
            let name = if parts.len() > 1 { format!("{source} {part}") } else { source.clone() };
            let mut add = || -> Result<()> {
                let mut table = Table::open(&mut container, part, &given)?;
                check_has_rows(&table)?;
                let mapping = Mapping::new(&table.head, &given, by_products, findings)?;
                let (collector, first) = state.get_or_insert_with(|| {
                    understand(&table, &mapping, reading, findings);
                    let first = First {
                        format: table.format.clone(),
                        is_sheet: table.is_sheet,
                        columns: table.head.columns.clone(),
                        mapping: mapping.clone(),
                        counts: table.head.declared.counts,
                    };
                    (Collector::new(&table, &mapping, several, &given.input), first)
                });
                check_alike(first, &table, &mapping, &given, reading)?;
                collector.add(&mut table, &mapping, &name, findings)?;
                table.report(findings);
                if !several {
                    table.describe(&mut reading.input);
                }
                Ok(())
            };
            add().map_err(|error| in_file(&name, error))?;
            tables += 1;
        }
    }
    let (collector, first) = state.ok_or(Problem::new("no block model was given"))?;
    let rows = collector.finish(findings);
    if rows.at.is_empty() {
        return Err(Problem::new("no row of the file has all three coordinates").into());
    }
    if tables > 1 {
        findings.assume(format!(
            "The {} are realisations of one model, in the order of their names.",
            count(tables, "file")
        ));
    } else if let Some(column) = first.mapping.realisation.filter(|_| given.columns.realisation.is_none()) {
        findings.assume(format!("Column {} numbers the realisations.", quoted(&first.columns[column].name)));
    }
    Ok((rows, first))
}

fn in_file(name: &str, mut error: Error) -> Error {
    for problem in error.problems.iter_mut().filter(|_| !name.is_empty()) {
        problem.message = format!("{} (in {})", problem.message, quoted(name));
    }
    error
}

fn check_has_rows(table: &Table) -> Result<()> {
    let head = &table.head;
    let message = match (head.sample.is_empty(), head.columns.is_empty()) {
        (false, false) => return Ok(()),
        (true, false) => "the file has a header but no rows of data",
        _ if head.skipped.is_empty() => "the file is empty",
        _ => "the file has no rows of numbers, so it is no block model",
    };
    Err(Problem::new(message).into())
}

/// Files of one realisation each may number their grade columns, but must otherwise hold the same things.
fn check_alike(
    first: &First,
    table: &Table,
    mapping: &Mapping,
    given: &Reading,
    reading: &mut Reading,
) -> Result<()> {
    let names = |columns: &[Column], mapping: &Mapping| {
        mapping.grades.iter().map(|&column| columns[column].name.clone()).collect::<Vec<_>>()
    };
    let stems = |names: &[String]| {
        names
            .iter()
            .map(|name| name.to_lowercase().replace(|letter: char| !letter.is_alphabetic(), ""))
            .collect::<Vec<_>>()
    };
    let (ours, theirs) = (names(&table.head.columns, mapping), names(&first.columns, &first.mapping));
    if given.columns.grades.is_empty() && stems(&ours) != stems(&theirs) {
        let message = format!(
            "the grade is {} here and {} in the first file, so they are not realisations of one grade",
            listed(&ours),
            listed(&theirs)
        );
        return Err(Problem::in_field("columns.grades", message).into());
    }
    if ours != theirs {
        reading.columns.grades.clone_from(&given.columns.grades);
    }
    let present = |m: &Mapping| {
        [
            m.axes.map(|axes| axes[0]),
            m.sizes[0],
            m.sizes[1],
            m.sizes[2],
            m.density,
            m.tonnes,
            m.zone,
            m.variance,
        ]
        .map(|column| column.is_some())
    };
    if present(mapping) != present(&first.mapping) || table.head.declared.counts != first.counts {
        return Err(Problem::new(
            "this file's columns or grid differ from the first file's; each realisation must have the same",
        )
        .into());
    }
    Ok(())
}
