//! A sample of the columns that are not read, so that their values can show what they might be.

use crate::blocks::read::table::Table;

/// The sample is halved whenever it reaches this many rows.
const MOST_ROWS: usize = 2_048;

#[derive(Default)]
pub struct Sampled {
    pub columns: Vec<usize>,
    pub rows: Vec<SampledRow>,
    /// A row is kept if its draw has this many leading zeros.
    halvings: u32,
}

pub struct SampledRow {
    pub line: u32,
    /// One for each column. NaN where the cell is no number.
    pub values: Vec<f64>,
}

/// A mix of a line's bits, so that no period in the file shows in the sample.
fn draw(line: u32) -> u32 {
    let mixed = line.wrapping_mul(0x9e37_79b9);
    (mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b).leading_zeros()
}

impl Sampled {
    pub fn new(columns: Vec<usize>) -> Self {
        Self { columns, ..Self::default() }
    }

    #[inline]
    pub fn offer(&mut self, table: &Table) {
        let line = table.line() as u32;
        if draw(line) >= self.halvings {
            self.take(table, line);
        }
    }

    #[inline(never)]
    fn take(&mut self, table: &Table, line: u32) {
        self.rows.push(SampledRow {
            line,
            values: self.columns.iter().map(|&column| table.peek(column)).collect(),
        });
        if self.rows.len() >= MOST_ROWS {
            self.halvings += 1;
            self.rows.retain(|row| draw(row.line) >= self.halvings);
        }
    }

    /// A column's numbers, each with its line.
    pub fn numbers(&self, column: usize) -> impl Iterator<Item = (u32, f64)> {
        let place = self.columns.iter().position(|&own| own == column);
        self.rows
            .iter()
            .filter_map(move |row| Some((row.line, row.values[place?])))
            .filter(|(_, value)| !value.is_nan())
    }
}
