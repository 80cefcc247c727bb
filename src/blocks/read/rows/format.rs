//! Where one table's rows belong: their coordinates and their realisations.

use super::Rows;
use super::datamine::LocalAxes;
use super::labels::Labels;
use super::missing::Missing;
use crate::blocks::read::columns::Mapping;
use crate::blocks::read::findings::{Findings, count};
use crate::blocks::read::table::Table;
use crate::error::{Problem, Result};
use crate::scenario::names::quoted;
use crate::scenario::{GridAxis, Input, ZDirection};
use std::ops::Range;

/// No coordinate on Earth is larger, so a larger one marks an absent one.
const FARTHEST: f64 = 1e9;
pub type RowResult<T> = std::result::Result<T, Problem>;

/// What is needed to read the rows of one table.
pub struct RowFormat<'a> {
    pub mapping: &'a Mapping,
    grade_columns: Vec<usize>,
    /// The same, as runs of neighbours.
    grade_runs: Vec<Range<usize>>,
    /// The numbers that mark each grade missing, and whether any of them could pass for a grade.
    grade_marks: Vec<Vec<f64>>,
    has_marks_like_grades: bool,
    /// Each with its marks.
    pub extra_columns: Vec<(usize, Vec<f64>)>,
    pub grid: Option<[u64; 3]>,
    /// The axes of a grid file, the fastest first.
    order: [GridAxis; 3],
    pub local_axes: Option<LocalAxes>,
    pub realisations: Labels,
    pub first_layer: usize,
    pub layers: usize,
    /// Rows that have been read.
    pub rows: u64,
    /// The current row's.
    pub grades: Vec<f64>,
}

impl<'a> RowFormat<'a> {
    pub fn new(
        table: &Table,
        mapping: &'a Mapping,
        input: &Input,
        earlier: &Rows,
        width: usize,
        findings: &mut Findings,
    ) -> Result<Self> {
        let mut with_marks = |&column: &usize| {
            let default = table.head.columns[column].default.filter(|&default| default > 0.0);
            if let Some(default) = default {
                let name = quoted(&table.head.columns[column].name);
                findings.assume(format!(
                    "Blocks that keep the default of {default} in {name} were never estimated."
                ));
            }
            (column, input.missing_values.iter().copied().chain(default).collect())
        };
        let grid = earlier.declared.counts.map(|counts| counts.map(u64::from));
        if mapping.axes.is_none() && grid.is_none() {
            let message = "the file has no coordinates and does not state its grid; give the number of \
                blocks along x, y and z";
            return Err(Problem::in_field("input.grid", message).into());
        }
        let (grade_columns, grade_marks): (Vec<usize>, Vec<Vec<f64>>) =
            mapping.grades.iter().chain(&mapping.validation).map(&mut with_marks).unzip();
        Ok(Self {
            mapping,
            grade_runs: grade_columns
                .chunk_by(|a, b| a + 1 == *b)
                .map(|run| run[0]..run[0] + run.len())
                .collect(),
            grade_columns,
            has_marks_like_grades: grade_marks.iter().flatten().any(|&mark| mark >= 0.0),
            grade_marks,
            extra_columns: mapping.by_products.iter().chain(&mapping.variance).map(&mut with_marks).collect(),
            grid,
            order: grid_order(input),
            local_axes: None,
            realisations: Labels::default(),
            first_layer: earlier.layers.len(),
            layers: 1,
            rows: 0,
            grades: vec![0.0; width],
        })
    }

    /// The row's coordinates and its layer in this table, unless a coordinate is absent.
    #[inline]
    pub fn place(&mut self, table: &mut Table) -> RowResult<Option<([f64; 3], usize)>> {
        let Some([x, y, z]) = self.mapping.axes else {
            let (counts, mut rest, mut at) = (self.grid.unwrap_or([1; 3]), self.rows, [0.0; 3]);
            for along in self.order {
                let count = counts[along.axis()];
                at[along.axis()] =
                    if along.is_backwards() { count - 1 - rest % count } else { rest % count } as f64;
                rest /= count;
            }
            return Ok(Some((at, rest as usize)));
        };
        let at = [table.number(x)?, table.number(y)?, table.number(z)?];
        if !at.iter().all(|coordinate| coordinate.abs() <= FARTHEST) {
            return Ok(None);
        }
        let layer = self.mapping.realisation.map_or(0, |column| self.realisations.number(table, column));
        Ok(Some((self.local_axes.map_or(at, |axes| axes.to_world(at)), layer)))
    }

    /// Fills `grades`, with zero for those that are missing.
    #[inline]
    pub fn read_grades(&mut self, table: &mut Table, missing: &mut Missing) -> RowResult<()> {
        if self.has_marks_like_grades || !table.copy_amounts(&self.grade_runs, &mut self.grades) {
            self.read_each_grade(table, missing)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn read_each_grade(&mut self, table: &mut Table, missing: &mut Missing) -> RowResult<()> {
        for (place, (&column, marks)) in self.grade_columns.iter().zip(&self.grade_marks).enumerate() {
            self.grades[place] = missing.or(table.number(column)?, marks, table.line(), 0.0);
        }
        Ok(())
    }

    /// Checks, after the last row, that a grid file is whole.
    pub fn finish(&self, table: &Table, input: &Input, findings: &mut Findings) -> Result<()> {
        if self.local_axes.is_some() {
            findings.assume(
                "XC, YC and ZC are on a Datamine rotated model's own axes. \
                 They were moved to X0, Y0 and Z0, and turned clockwise by its angle.",
            );
        }
        let Some([nx, ny, nz]) = self.grid else { return Ok(()) };
        if !self.rows.is_multiple_of(nx * ny * nz) {
            let (rows, cells) = (count(self.rows, "row"), count(nx * ny * nz, "cell"));
            let message = format!(
                "the file has {rows}, which is no whole number of realisations of {nx} x {ny} x {nz} = \
                 {cells}"
            );
            return Err(Problem::in_field("input.grid", message).into());
        }
        let stated =
            table.head.declared.realisations.filter(|&stated| stated != self.layers && input.grid.is_none());
        if let Some(stated) = stated {
            let stated = count(stated as u64, "realisation");
            findings.warn(format!("The header states {stated}, but the file has {}.", self.layers));
        }
        if input.grid_order.is_none() {
            let way = if self.order[2].is_backwards() { "downwards" } else { "upwards" };
            findings.assume(format!(
                "The values run along x first, then y, then z {way}. “Order of the values” sets another order."
            ));
        }
        Ok(())
    }
}

fn grid_order(input: &Input) -> [GridAxis; 3] {
    let runs_down = input.z_direction == Some(ZDirection::Down);
    let order = input.grid_order.unwrap_or([GridAxis::X, GridAxis::Y, GridAxis::Z]);
    order.map(|along| if along == GridAxis::Z && runs_down { GridAxis::BackZ } else { along })
}
