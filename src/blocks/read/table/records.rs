//! Cuts lines into cells, and reads plain decimals on the way.

use super::lines::Lines;
use crate::error::{Problem, Result};
use crate::scenario::names::clean;
use crate::scenario::{DecimalMark, Separator};
use csv_core::ReadRecordResult;
use std::io::Read;

/// Up to this many digits a decimal is an exact integer over an exact power of ten, so that one division
/// rounds it correctly.
const EXACT_DIGITS: usize = 15;
const POWERS: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
/// A quoted cell may hold line breaks, but this many mean that its closing quote is missing.
const MOST_BREAKS: usize = 20;
/// Stands for no decimal mark: it cannot follow a run of digits.
const NO_MARK: u8 = b'0';

#[derive(Clone, Copy)]
struct Cell {
    /// NaN unless the cell is a plain decimal.
    plain: f64,
    start: u32,
    end: u32,
}

pub struct Records<'a> {
    lines: Lines<'a>,
    separator: u8,
    mark: u8,
    cells: Vec<Cell>,
    /// Splits the few lines that have quotes.
    csv: csv_core::Reader,
    unquoted: Vec<u8>,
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
            separator,
            mark: NO_MARK,
            cells: Vec::new(),
            csv: csv_core::ReaderBuilder::new().delimiter(separator).build(),
            unquoted: Vec::new(),
            ends: Vec::new(),
            has_quotes: false,
            line: 0,
            is_comment: false,
        }
    }

    /// Until this is called, only whole numbers count as plain.
    pub fn set_mark(&mut self, mark: DecimalMark) {
        let mark = if mark == DecimalMark::Point { b'.' } else { b',' };
        self.mark = if mark == self.separator { NO_MARK } else { mark };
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
        self.has_quotes = !split(line, self.separator, self.mark, &mut self.cells) && !self.is_comment;
        if self.has_quotes {
            self.split_quoted()?;
        }
        Ok(true)
    }

    fn split_quoted(&mut self) -> Result<()> {
        let spaced = self.separator == b' ';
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
                self.cells.extend(spans.map(|(&start, &end)| Cell {
                    plain: f64::NAN,
                    start: start as u32,
                    end: end as u32,
                }));
                return Ok(());
            }
            if !self.lines.advance()? {
                break;
            }
        }
        Err(Problem::on_line(self.line, "a quote is opened and never closed").into())
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// Adds empty cells up to `width`.
    pub fn pad(&mut self, width: usize) {
        self.cells.resize(width, Cell { plain: f64::NAN, start: 0, end: 0 });
    }

    /// The cell's number if it is a plain decimal, else NaN.
    #[inline]
    pub fn plain(&self, column: usize) -> f64 {
        self.cells[column].plain
    }

    #[inline]
    pub fn raw(&self, column: usize) -> &[u8] {
        let text = if self.has_quotes { &self.unquoted } else { self.lines.current() };
        let Cell { start, end, .. } = self.cells[column];
        text[start as usize..end as usize].trim_ascii()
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

/// Splits a line, and tells whether it could: a cell that opens with a quote needs the CSV parser.
/// Nearly all of a large file's time is spent here.
#[inline]
fn split(line: &[u8], separator: u8, mark: u8, cells: &mut Vec<Cell>) -> bool {
    let spaced = separator == b' ';
    let (other_separator, padding) = if spaced { (b'\t', b'\t') } else { (separator, b' ') };
    let byte = |at: usize| line.get(at).copied().unwrap_or(separator);
    let digits = |mut at: usize, mut mantissa: u64| {
        while let digit @ 0..=9 = byte(at).wrapping_sub(b'0') {
            mantissa = mantissa.wrapping_mul(10).wrapping_add(digit.into());
            at += 1;
        }
        (at, mantissa)
    };
    let (mut at, mut unquoted) = (0, true);
    cells.clear();
    while at <= line.len() {
        while at < line.len() && (line[at] == b' ' || line[at] == padding) {
            at += 1;
        }
        if spaced && at == line.len() {
            break;
        }
        let start = at;
        let negative = byte(at) == b'-';
        let first = at + usize::from(negative);
        let (mut mantissa, mut decimals);
        (at, mantissa) = digits(first, 0);
        let whole = at - first;
        decimals = 0;
        if byte(at) == mark {
            let from = at + 1;
            (at, mantissa) = digits(from, mantissa);
            decimals = at - from;
        }
        let ends = |at: usize| byte(at) == separator || byte(at) == other_separator;
        let mut plain = f64::NAN;
        if ends(at) && (1..=EXACT_DIGITS).contains(&(whole + decimals)) {
            plain = mantissa as i64 as f64 / POWERS[decimals];
            plain = if negative { 0.0 - plain } else { plain };
        } else {
            unquoted &= byte(start) != b'"';
            while !ends(at) {
                at += 1;
            }
        }
        cells.push(Cell { plain, start: start as u32, end: at as u32 });
        at += 1;
    }
    unquoted
}
