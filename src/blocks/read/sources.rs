//! Reads each of the user's files into one set of rows.

use super::columns::Mapping;
use super::findings::{Findings, count};
use super::header::Column;
use super::rows::{Collector, Rows};
use super::table::{Container, Table, choose_parts, in_file, natural_key};
use super::units;
use crate::blocks::Source;
use crate::error::{Problem, Result};
use crate::order::Arrange;
use crate::scenario::Reading;
use crate::scenario::names::{listed, quoted};

/// What is kept of the first table. Any others must be like it.
pub struct First {
    pub format: String,
    pub is_sheet: bool,
    pub columns: Vec<Column>,
    pub mapping: Mapping,
    counts: Option<[u32; 3]>,
}

/// Adds to `reading` what a table's header shows.
pub fn understand(table: &Table, mapping: &Mapping, reading: &mut Reading, findings: &mut Findings) {
    reading.columns = mapping.settings(&table.head.columns, &reading.columns);
    if findings.is_open("columns.grades") {
        (reading.columns.grades, reading.columns.variance) = (Vec::new(), None);
    }
    units::detect(&table.head.columns, mapping, reading, findings);
}

pub fn collect(
    mut sources: Vec<Source>,
    reading: &mut Reading,
    by_products: &[String],
    marked: &[String],
    findings: &mut Findings,
) -> Result<(Rows, First)> {
    let (given, several_sources) = (reading.clone(), sources.len() > 1);
    let mut state: Option<(Collector, First)> = None;
    let mut tables = 0;
    sources.arrange_by_key(|source| natural_key(&source.name));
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
                    (Collector::new(&table, &mapping, several, &given.input, marked), first)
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
            m.proportion.or(m.volume),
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
