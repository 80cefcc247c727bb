//! The cells of one record after another.

use super::lines::Lines;
use super::splitting::Cells;
use crate::error::{Problem, Result};
use crate::scenario::names::clean;
use crate::scenario::{DecimalMark, Separator};
use csv_core::ReadRecordResult;
use std::io::Read;
use std::ops::Range;

/// A quoted cell may hold line breaks, but this many mean that its closing quote is missing.
const MOST_BREAKS: usize = 20;

pub struct Records<'a> {
    lines: Lines<'a>,
    cells: Cells,
    /// Splits the few lines that have quotes.
    csv: csv_core::Reader,
    unquoted: Vec<u8>,
    /// The unquoted cells, with a byte after each.
    parted: Vec<u8>,
    ends: Vec<usize>,
    has_quotes: bool,
    /// The line on which the record starts.
    pub line: u64,
    pub is_comment: bool,
}

impl<'a> Records<'a> {
    pub fn new(stream: Box<dyn Read + 'a>, separator: Separator) -> Self {
        let separator = separator.byte();
        Self {
            lines: Lines::new(stream),
            cells: Cells::new(separator),
            csv: csv_core::ReaderBuilder::new().delimiter(separator).build(),
            unquoted: Vec::new(),
            parted: Vec::new(),
            ends: Vec::new(),
            has_quotes: false,
            line: 0,
            is_comment: false,
        }
    }

    pub fn set_mark(&mut self, mark: DecimalMark) {
        self.cells.set_mark(if mark == DecimalMark::Point { b'.' } else { b',' });
    }

    /// Passes over the lines before `line`, whatever they hold.
    pub fn skip_to(&mut self, line: u64) -> Result<()> {
        while self.lines.number + 1 < line && self.lines.advance()? {}
        Ok(())
    }

    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        if !self.lines.advance()? {
            return Ok(false);
        }
        let line = self.lines.current();
        self.line = self.lines.number;
        self.is_comment = !line.first().is_some_and(u8::is_ascii_digit) && is_comment(line);
        let is_split = self.cells.split(self.lines.onward(), line.len());
        self.has_quotes = !is_split && !self.is_comment;
        if self.has_quotes {
            self.split_quoted()?;
        }
        Ok(true)
    }

    #[inline(never)]
    fn split_quoted(&mut self) -> Result<()> {
        let spaced = self.cells.separator == b' ';
        let (mut written, mut count) = (0, 0);
        self.csv.reset();
        for _ in 0..MOST_BREAKS {
            let mut line = [self.lines.current(), b"\n"].concat();
            line.iter_mut().filter(|byte| spaced && **byte == b'\t').for_each(|byte| *byte = b' ');
            self.unquoted.resize(written + line.len() + 1, 0);
            self.ends.resize(count + line.len() + 1, 0);
            let (result, _, bytes, cells) =
                self.csv.read_record(&line, &mut self.unquoted[written..], &mut self.ends[count..]);
            (written, count) = (written + bytes, count + cells);
            if result == ReadRecordResult::Record {
                let starts = std::iter::once(&0).chain(&self.ends);
                let spans = starts.zip(&self.ends[..count]).filter(|(start, end)| !spaced || start < end);
                self.cells.clear();
                self.parted.clear();
                for (&start, &end) in spans {
                    self.parted.extend(self.unquoted[start..end].iter().chain(b" "));
                    self.cells.push(end - start);
                }
                return Ok(());
            }
            if !self.lines.advance()? {
                break;
            }
        }
        Err(Problem::on_line(self.line, "a quote is opened and never closed").into())
    }

    pub fn width(&self) -> usize {
        self.cells.plain().len()
    }

    /// Adds empty cells up to `width`.
    pub fn pad(&mut self, width: usize) {
        (self.width()..width).for_each(|_| self.cells.push(0));
    }

    /// The cell's number if it is a plain decimal, else NaN.
    #[inline]
    pub fn plain(&self, column: usize) -> f64 {
        self.cells.plain()[column]
    }

    /// Copies the numbers in `columns`, and tells whether all are plain decimals and none is negative.
    #[inline(never)]
    pub fn copy_amounts(&self, columns: &[Range<usize>], mut amounts: &mut [f64]) -> bool {
        let mut are_amounts = true;
        for run in columns {
            let numbers = &self.cells.plain()[run.clone()];
            for (amount, &number) in amounts.iter_mut().zip(numbers) {
                *amount = number;
                are_amounts &= number >= 0.0;
            }
            amounts = &mut amounts[numbers.len()..];
        }
        are_amounts
    }

    #[inline]
    pub fn raw(&self, column: usize) -> &[u8] {
        let text = if self.has_quotes { &self.parted } else { self.lines.current() };
        text.get(self.cells.span(column)).unwrap_or_default().trim_ascii()
    }

    /// Whether the cells from `column` on hold nothing that can be seen.
    #[inline]
    pub fn is_blank_from(&self, column: usize) -> bool {
        let is_blank = |raw: &[u8]| !raw.iter().any(u8::is_ascii_alphanumeric) && text(raw).is_empty();
        (column..self.width()).all(|column| self.plain(column).is_nan() && is_blank(self.raw(column)))
    }
}

/// A cell as text. Bytes that are not UTF-8 are taken as Windows-1252, the commonest code page.
pub fn text(raw: &[u8]) -> String {
    let mut text = String::new();
    for chunk in raw.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&encoding_rs::WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    let text = clean(&text);
    let inside = |quote: char| text.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or(inside('\'')).map(|inside| inside.trim().to_owned()).unwrap_or(text)
}

/// What spreadsheets write in a cell that they could not work out.
pub const SHEET_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];

fn is_comment(line: &[u8]) -> bool {
    let line = line.trim_ascii_start();
    let starts = |start: &&str| line.starts_with(start.as_bytes());
    ["#", "//", "```"].iter().any(starts) && !SHEET_ERRORS.iter().any(starts)
}
