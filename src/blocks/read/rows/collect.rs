//! Reads tables into rows.

use super::classed::ClassedRows;
use super::datamine::LocalAxes;
use super::format::{RowFormat, RowResult};
use super::labels::Labels;
use super::marked::MarkedRows;
use super::missing::Missing;
use super::ragged::Ragged;
use super::sampled::Sampled;
use super::stack::{NO_ROW, StackedRows};
use super::{Contents, Rows, room};
use crate::blocks::read::columns::Mapping;
use crate::blocks::read::findings::Findings;
use crate::blocks::read::table::{Table, lacks_units_digit, natural_key};
use crate::blocks::{BATCH, Grades};
use crate::error::{Error, Problem, Result};
use crate::order::Arrange;
use crate::scenario::names::quoted;
use crate::scenario::{Coordinates, Input};

/// Bad rows that are reported before reading stops.
const MOST_PROBLEMS: usize = 10;
pub const MOST_LINES_LISTED: usize = 100;

pub struct Collector<'a> {
    input: &'a Input,
    rows: Rows,
    /// Grades in each row of a table. A file with no grade gets one of zero.
    width: usize,
    stack: Option<StackedRows>,
    zones: Labels,
    missing_grades: Missing,
    missing_masses: Missing,
    missing_extras: Missing,
    /// Whether a later realisation gave a block another zone, density or tonnes than the first.
    layers_differ: bool,
}

impl<'a> Collector<'a> {
    /// `table` and `mapping` are the first file's.
    pub fn new(
        table: &Table,
        mapping: &Mapping,
        several_files: bool,
        input: &'a Input,
        marked: &[String],
    ) -> Self {
        let design = mapping.grades.len().max(1);
        let width = design + mapping.validation.len();
        let is_stacked = several_files || mapping.realisation.is_some() || mapping.axes.is_none();
        let extras = vec![Vec::new(); mapping.by_products.len() + usize::from(mapping.variance.is_some())];
        let mut declared = table.head.declared.clone();
        declared.coordinates =
            mapping.axes.map_or(Some(Coordinates::Indices), |_| declared.coordinates.or(mapping.coordinates));
        declared.counts = input.grid.or(declared.counts).filter(|_| mapping.axes.is_none());
        let mut coordinates = table
            .head
            .sample
            .iter()
            .flat_map(|row| mapping.axes.iter().flatten().filter_map(|&axis| row.get(axis)));
        declared.has_few_digits = coordinates.any(|cell| lacks_units_digit(cell));
        let rows = Rows {
            at: Vec::new(),
            sizes: Vec::new(),
            lines: Vec::new(),
            densities: Vec::new(),
            fills: Vec::new(),
            sampled: Sampled::new(
                mapping
                    .unused(table.head.columns.len())
                    .into_iter()
                    .chain(mapping.grades.first().copied())
                    .collect(),
            ),
            contents: Contents { grades: Grades::new(width), tonnes: Vec::new(), zones: Vec::new(), extras },
            classed: ClassedRows::default(),
            marked: marked.iter().map(|name| MarkedRows::new(name)).collect(),
            zone_names: Vec::new(),
            declared,
            total: 0,
            unplaced: (Vec::new(), 0),
            missing_grades: 0,
            layers: Vec::new(),
            design,
        };
        Self {
            input,
            rows,
            width,
            stack: is_stacked.then(|| StackedRows::new(width)),
            zones: Labels::default(),
            missing_grades: Missing::default(),
            missing_masses: Missing::default(),
            missing_extras: Missing::default(),
            layers_differ: false,
        }
    }

    /// Reads all of a table. `name` tells its realisations from those of other files.
    pub fn add(
        &mut self,
        table: &mut Table,
        mapping: &Mapping,
        name: &str,
        findings: &mut Findings,
    ) -> Result<()> {
        let mut format = RowFormat::new(table, mapping, self.input, &self.rows, self.width, findings)?;
        self.rows.marked.iter_mut().for_each(|column| column.find(&table.head.columns));
        let (mut problems, mut ragged) = (Vec::new(), Ragged::new(table, mapping));
        while self.add_batch(table, &mut format, &mut ragged, &mut problems)? {}
        ragged.finish(&mut problems, findings);
        Error::unless_empty(problems)?;
        format.finish(table, self.input, findings)?;
        self.rows.total += format.rows;
        let label = |layer: usize| match format.realisations.names.get(layer) {
            Some(label) => format!("{name} {label}"),
            None if format.layers > 1 => format!("{name} {}", layer + 1),
            None => name.to_owned(),
        };
        self.rows.layers.extend((0..format.layers).map(label));
        Ok(())
    }

    /// Says whether to go on. What rows seldom need is kept out of line, since a browser is slow to optimise a large function.
    #[inline(never)]
    fn add_batch(
        &mut self,
        table: &mut Table,
        format: &mut RowFormat,
        ragged: &mut Ragged,
        problems: &mut Vec<Problem>,
    ) -> Result<bool> {
        for _ in 0..BATCH {
            if problems.len() >= MOST_PROBLEMS || !table.advance()? {
                return Ok(false);
            }
            let checked = ragged.fit(table);
            if format.rows == 0 && checked.is_ok() {
                format.local_axes = LocalAxes::read(table, format.mapping, &mut self.rows.declared)?;
            }
            let place = checked.and_then(|()| format.place(table));
            if !matches!(place, Ok(Some(_))) && ragged.sets_aside(table, place.as_ref().err()) {
                continue;
            }
            ragged.after_block(problems);
            if let Err(problem) = place.and_then(|place| self.add_row(table, format, place)) {
                problems.push(Problem { line: Some(table.line()), ..problem });
            }
            format.rows += 1;
            room::check(&self.rows, format.first_layer + format.layers, self.width, self.zones.names.len())?;
        }
        Ok(true)
    }

    #[inline]
    fn add_row(
        &mut self,
        table: &mut Table,
        format: &mut RowFormat,
        place: Option<([f64; 3], usize)>,
    ) -> RowResult<()> {
        let line = table.line();
        let Some((at, layer)) = place else {
            let (lines, count) = &mut self.rows.unplaced;
            lines.extend((lines.len() < MOST_LINES_LISTED).then_some(line));
            *count += 1;
            return Ok(());
        };
        format.layers = format.layers.max(layer + 1);
        format.read_grades(table, &mut self.missing_grades)?;
        let known = self.rows.at.len();
        let block = match (&mut self.stack, format.grid) {
            (_, Some([nx, ny, nz])) => (format.rows % (nx * ny * nz)) as usize,
            (Some(stack), None) => stack.block(at, &self.rows.at),
            (None, None) => known,
        };
        if block >= known {
            self.add_block(table, format, at)?;
        } else {
            self.compare_block(table, format.mapping, block)?;
        }
        let Some(stack) = &mut self.stack else {
            self.rows.contents.grades.push_row(&format.grades);
            return Ok(());
        };
        let grades = stack.grades(block, format.first_layer + layer);
        if grades[0] != NO_ROW {
            return Err(Problem::new("is the same block as an earlier row of this realisation"));
        }
        grades.copy_from_slice(&format.grades);
        Ok(())
    }

    /// A bad cell leaves the lists uneven, which is harmless: the rows are then never used.
    #[inline]
    fn add_block(&mut self, table: &mut Table, format: &RowFormat, at: [f64; 3]) -> RowResult<()> {
        let (rows, mapping, line) = (&mut self.rows, format.mapping, table.line());
        rows.at.push(at);
        rows.lines.push(line as u32);
        if mapping.sizes != [None; 3] {
            let mut sizes = [f64::NAN; 3];
            for (size, column) in
                sizes.iter_mut().zip(mapping.sizes).filter_map(|(size, column)| Some((size, column?)))
            {
                *size = table.number(column)?;
                if !(1e-6..=1e5).contains(size) {
                    let name = quoted(&table.head.columns[column].name);
                    return Err(Problem::new(format!(
                        "column {name} must hold the block's size, above zero"
                    )));
                }
            }
            rows.sizes.push(sizes);
        }
        for (column, list) in
            [(mapping.density, &mut rows.densities), (mapping.tonnes, &mut rows.contents.tonnes)]
        {
            if let Some(column) = column {
                list.push(self.missing_masses.or(
                    table.number(column)?,
                    &self.input.missing_values,
                    line,
                    f64::NAN,
                ));
            }
        }
        if let Some(column) = mapping.proportion.or(mapping.volume) {
            rows.fills.push(Missing::default().or(
                table.number(column)?,
                &self.input.missing_values,
                line,
                f64::NAN,
            ));
        }
        if format.first_layer == 0 {
            rows.sampled.offer(table);
        }
        for (list, (column, marks)) in rows.contents.extras.iter_mut().zip(&format.extra_columns) {
            list.push(self.missing_extras.or(table.number(*column)?, marks, line, 0.0));
        }
        rows.contents.zones.extend(mapping.zone.map(|column| self.zones.number(table, column) as u16));
        rows.classed.add(table, mapping.category);
        rows.marked.iter_mut().for_each(|column| column.add(table));
        Ok(())
    }

    #[inline(never)]
    fn compare_block(&mut self, table: &mut Table, mapping: &Mapping, block: usize) -> RowResult<()> {
        self.rows.classed.compare(table, mapping.category, block);
        let rows = &self.rows;
        for (column, list) in [(mapping.density, &rows.densities), (mapping.tonnes, &rows.contents.tonnes)] {
            if let (Some(column), Some(first)) = (column, list.get(block)) {
                self.layers_differ |= (table.number(column)? - first).abs() > 1e-6 * first;
            }
        }
        if let (Some(column), Some(&first)) = (mapping.zone, rows.contents.zones.get(block)) {
            self.layers_differ |= self.zones.number(table, column) != usize::from(first);
        }
        Ok(())
    }

    pub fn finish(self, findings: &mut Findings) -> Rows {
        let Self { mut rows, .. } = self;
        if !findings.is_open("columns.grades") {
            self.missing_grades.report("grade", "They count as barren rock", findings);
            self.missing_grades.report_scores(rows.total * self.width as u64, findings);
        }
        if let Some([a, b]) = self.zones.near_twins() {
            findings.warn(format!(
                "{} and {} are two zones. If they are one, correct the file.",
                quoted(a),
                quoted(b)
            ));
        }
        self.missing_masses.report(
            "density or tonnes value",
            "Those blocks take the scenario's density, or else the model's mean",
            findings,
        );
        self.missing_extras.report("by-product or variance value", "They count as zero", findings);
        if self.layers_differ {
            findings.warn(
                "Zones, densities or tonnes differ between the realisations. Only grades may: the first \
                 row of each block gives the rest.",
            );
        }
        if let Some(stack) = self.stack {
            let mut order: Vec<usize> = (0..rows.layers.len()).collect();
            order.arrange_by_key(|&layer| natural_key(&rows.layers[layer]));
            rows.contents.grades = stack.into_grades(rows.at.len(), &order, rows.design);
            rows.layers = order.iter().map(|&layer| rows.layers[layer].clone()).collect();
            rows.design *= order.len();
        }
        Rows { zone_names: self.zones.names, missing_grades: self.missing_grades.count, ..rows }
    }
}
