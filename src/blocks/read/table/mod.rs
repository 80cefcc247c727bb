//! Any supported file as named columns and rows of cells. It knows nothing of blocks.

mod container;
mod decimals;
mod declared;
mod head;
mod lines;
mod numbers;
mod parts;
mod records;
mod sample;
mod splitting;
mod stencil;
mod workbook;

pub use container::Container;
pub use declared::{Declared, tilted};
pub use head::Head;
pub use numbers::{is_absent, lacks_units_digit, parse_either};
pub use parts::{choose_parts, in_file, natural_key};

use super::findings::{Findings, count};
use crate::error::{Problem, Result};
use crate::limits::LIMITS;
use crate::scenario::names::quoted;
use crate::scenario::{DecimalMark, Input, Reading, Separator};
use numbers::{Numbers, likely_mark};
use records::Records;
use std::io::{Cursor, Read};
use std::ops::Range;

/// The top of the text, from which its layout is worked out.
const TOP_BYTES: usize = 2 * LIMITS.line_bytes;
/// More than Excel's million rows of bare separators. It ends a file of nothing but line ends quickly.
const MOST_EMPTY_LINES: u64 = 2_000_000;

pub struct Table<'a> {
    pub head: Head,
    pub format: String,
    records: Records<'a>,
    numbers: Numbers,
    /// A workbook leaves out the empty cells at the end of a row.
    pub is_sheet: bool,
    /// The first name that was not UTF-8.
    foreign_name: Option<String>,
    comments: u64,
}

impl<'a> Table<'a> {
    pub fn open(container: &'a mut Container, part: &str, reading: &Reading) -> Result<Self> {
        let is_sheet = matches!(container, Container::Workbook(_));
        let mut text = container.text(part, &reading.input)?;
        let top = container::start(&mut text.stream, TOP_BYTES)?;
        let last_end = memchr::memrchr2(b'\n', b'\r', &top).filter(|_| top.len() == TOP_BYTES);
        let mut reading = reading.clone();
        if is_sheet && top.contains(&b'\t') {
            reading.input.separator = Some(Separator::Tab);
            reading.input.decimal_mark.get_or_insert(DecimalMark::Point);
        }
        let head = Head::new(&top[..last_end.unwrap_or(top.len())], &reading)?;
        if head.columns.len() > LIMITS.columns {
            let message =
                format!("the file has {} columns, over the limit of {}", head.columns.len(), LIMITS.columns);
            return Err(Problem::new(message).into());
        }
        let mut format = match head.header_line {
            _ if is_sheet => "Excel workbook".to_owned(),
            None => "GSLIB text".to_owned(),
            Some(_) => format!("{}-separated text", head.separator.name()),
        };
        format.extend(
            text.encoding
                .filter(|&code| code != encoding_rs::UTF_8)
                .map(|code| format!(" in {}", code.name())),
        );
        format.extend(text.gzipped.then_some(", gzipped"));

        let mark = reading.input.decimal_mark.or_else(|| likely_mark(head.sample.iter().flatten()));
        let header =
            top.split(|&byte| byte == b'\n' || byte == b'\r').take(head.first_data_line.min(1_000) as usize);
        let foreign = header.into_iter().any(|line| std::str::from_utf8(line).is_err());
        let foreign_name =
            head.columns.iter().map(|column| &column.name).find(|name| foreign && !name.is_ascii()).cloned();
        let mut records = Records::new(Box::new(Cursor::new(top).chain(text.stream)), head.separator);
        mark.inspect(|&mark| records.set_mark(mark));
        let numbers = Numbers::new(mark, head.separator);
        Ok(Self { head, format, records, numbers, is_sheet, foreign_name, comments: 0 })
    }

    /// Moves to the next row of data, if there is one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        if self.records.line == 0 {
            if self.head.sample.is_empty() {
                return Ok(false);
            }
            self.records.skip_to(self.head.first_data_line)?;
        }
        for _ in 0..MOST_EMPTY_LINES {
            if !self.records.advance()? {
                return Ok(false);
            }
            if self.records.is_comment {
                self.comments += u64::from(self.records.width() == self.head.columns.len());
            } else if !self.records.is_blank_from(0) {
                return Ok(true);
            }
        }
        Err(Problem::on_line(self.line(), format!("ends a run of {}", count(MOST_EMPTY_LINES, "empty line")))
            .into())
    }

    pub fn line(&self) -> u64 {
        self.records.line
    }

    /// Must pass before the cells of a row of another width are read. A row that lost or gained a cell has others in
    /// the wrong column.
    pub fn check_width(&mut self) -> std::result::Result<(), Problem> {
        let (has, wanted) = (self.records.width(), self.head.columns.len());
        if has < wanted && self.is_sheet {
            self.records.pad(wanted);
        } else if has < wanted || !self.records.is_blank_from(wanted) {
            let torn = has > wanted && self.head.separator == Separator::Comma;
            let hint =
                if torn { "; a decimal comma or a comma in a name needs quotes around it" } else { "" };
            return Err(Problem::new(format!(
                "has {}, but the table has {wanted} columns{hint}",
                count(has as u64, "value")
            )));
        }
        Ok(())
    }

    pub fn width(&self) -> usize {
        self.records.width()
    }

    /// Adds empty cells to a row that is short.
    pub fn pad(&mut self) {
        self.records.pad(self.head.columns.len());
    }

    /// The row's cells that are not empty.
    pub fn texts(&self) -> Vec<String> {
        (0..self.width())
            .map(|column| records::text(self.raw(column)))
            .filter(|text| !text.is_empty())
            .collect()
    }

    /// The cell's number or NaN, with nothing learnt from it.
    pub fn peek(&self, column: usize) -> f64 {
        let written = || {
            let text = records::text(self.raw(column));
            self.numbers.mark.map_or_else(|| parse_either(&text), |mark| numbers::parse(&text, mark))
        };
        Some(self.records.plain(column)).filter(|plain| !plain.is_nan()).or_else(written).unwrap_or(f64::NAN)
    }

    /// A finite number, or NaN if the cell has none.
    #[inline]
    pub fn number(&mut self, column: usize) -> std::result::Result<f64, Problem> {
        match self.records.plain(column) {
            plain if plain.is_nan() => self.unusual_number(column),
            plain => Ok(plain),
        }
    }

    /// The quick way to read many cells. False if any is negative or needs [`Table::number`].
    #[inline]
    pub fn copy_amounts(&self, columns: &[Range<usize>], amounts: &mut [f64]) -> bool {
        self.records.copy_amounts(columns, amounts)
    }

    #[inline(never)]
    fn unusual_number(&mut self, column: usize) -> std::result::Result<f64, Problem> {
        let value = self.numbers.read(self.records.raw(column), &self.head.columns[column].name);
        self.numbers.mark.inspect(|&mark| self.records.set_mark(mark));
        value
    }

    #[inline]
    pub fn raw(&self, column: usize) -> &[u8] {
        self.records.raw(column)
    }

    /// A cell as a name. A number has one spelling, so that `2310.0` is zone `2310`.
    pub fn name(&mut self, column: usize) -> String {
        let name = records::text(self.raw(column));
        if std::str::from_utf8(self.raw(column)).is_err() {
            self.foreign_name.get_or_insert_with(|| name.clone());
        }
        let number = numbers::parse(&name, self.numbers.mark.unwrap_or(DecimalMark::Point));
        number
            .filter(|_| !name.contains(['d', 'D']) && numbers::sign_of_unit(&name).is_none())
            .map_or(name, |number| number.to_string())
    }

    /// Fills in the settings that say how this text is written.
    pub fn describe(&self, input: &mut Input) {
        input.header_line = self.head.header_line.map(|line| line as u32);
        if !self.is_sheet {
            (input.separator, input.decimal_mark) = (Some(self.head.separator), self.numbers.mark);
        }
    }

    pub fn report(&self, findings: &mut Findings) {
        self.numbers.report(findings);
        if !self.head.skipped.is_empty() {
            let lines: Vec<String> = self.head.skipped.iter().take(20).map(u64::to_string).collect();
            findings.assume(format!("The text on line {} is titles or units, not data.", lines.join(", ")));
        }
        if self.comments > 0 {
            findings.warn(format!("Left out as comments: {} among the data.", count(self.comments, "row")));
        }
        if let Some(name) = &self.foreign_name {
            findings.warn(format!(
                "The file is not UTF-8, so it was read in the Western code page, Windows-1252. If {} \
                 looks wrong, set “Encoding”.",
                quoted(name)
            ));
        }
    }
}
