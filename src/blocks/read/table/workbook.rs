//! A worksheet as tab-separated text, a row at a time, so that it is read like any other table.

use crate::limits::LIMITS;
use crate::scenario::DecimalMark;
use calamine::{Cell, DataRef, XlsxError};
use std::io::{self, Read, Write};

const MOST_ROWS: u32 = 1 << 20;

/// Line numbers are the sheet's row numbers.
pub struct SheetText<F> {
    next_cell: F,
    mark: Option<DecimalMark>,
    row: u32,
    column: u32,
    text: Vec<u8>,
    given: usize,
}

impl<F> SheetText<F> {
    pub fn new(next_cell: F, mark: Option<DecimalMark>) -> Self {
        Self { next_cell, mark, row: 0, column: 0, text: Vec::new(), given: 0 }
    }

    fn write(&mut self, cell: &Cell<DataRef>) -> io::Result<()> {
        let (row, column) = cell.get_position();
        if matches!(cell.get_value(), DataRef::Empty) {
            return Ok(());
        }
        if (row, column) < (self.row, self.column) || row > MOST_ROWS || column as usize > LIMITS.columns {
            return Err(io::Error::other("a cell is out of place"));
        }
        if row > self.row {
            self.text.extend((self.row..row).map(|_| b'\n'));
            self.column = 0;
        }
        self.text.extend((self.column..column).map(|_| b'\t'));
        (self.row, self.column) = (row, column);
        let one_line = |text: &str| text.replace(['\t', '\n', '\r'], " ").replace('"', "'");
        match cell.get_value() {
            DataRef::Float(value) if self.mark == Some(DecimalMark::Comma) => {
                self.text.write_all(value.to_string().replace('.', ",").as_bytes())
            }
            DataRef::Float(value) => write!(self.text, "{value}"),
            DataRef::Int(value) => write!(self.text, "{value}"),
            DataRef::Bool(value) => write!(self.text, "{value}"),
            DataRef::String(text) => self.text.write_all(one_line(text).as_bytes()),
            DataRef::SharedString(text) => self.text.write_all(one_line(text).as_bytes()),
            DataRef::Error(_) => self.text.write_all(b"#N/A"),
            // A grade that Excel turned into a date must not come back as a count of days.
            _ => self.text.write_all(b"(a date)"),
        }
    }
}

impl<'a, F: FnMut() -> Option<Result<Cell<DataRef<'a>>, XlsxError>>> Read for SheetText<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.given == self.text.len() {
            self.text.clear();
            self.given = 0;
            while self.text.len() < buffer.len() {
                let Some(cell) = (self.next_cell)() else { break };
                self.write(&cell.map_err(io::Error::other)?)?;
            }
        }
        let count = (&self.text[self.given..]).read(buffer)?;
        self.given += count;
        Ok(count)
    }
}
