//! Works out from the top of a text how it is laid out: its separator, its header and where its data start.

use super::declared::{Declared, GeoEas};
use super::lines::Lines;
use super::numbers::{parse_either, sign_of_unit};
use super::sample::{Row, choose_separator, holds_numbers, join_spaced_names, median};
use crate::blocks::read::header::{Column, find_axes};
use crate::error::{Problem, Result};
use crate::scenario::{Reading, Separator};
use std::collections::BTreeSet;

/// Rows of units, types or defaults that may stand between the header and the data.
const MOST_SUBHEADERS: usize = 4;

pub struct Head {
    pub separator: Separator,
    /// Zero if the file does not name its columns. None if it names them in GSLIB's way.
    pub header_line: Option<u64>,
    pub first_data_line: u64,
    /// Lines above the data that are neither blank nor comments, and were put to no use.
    pub skipped: Vec<u64>,
    pub columns: Vec<Column>,
    pub sample: Vec<Vec<String>>,
    pub declared: Declared,
}

impl Head {
    /// `top` is whole lines from the start of the text.
    pub fn new(top: &[u8], reading: &Reading) -> Result<Self> {
        let input = &reading.input;
        let (mut cut, mut lines) = (Lines::new(Box::new(top)), Vec::new());
        while lines.len() < 20_000 && cut.advance()? {
            lines.push(cut.current().to_vec());
        }
        let lines: Vec<&[u8]> = lines.iter().map(Vec::as_slice).collect();
        let geo_eas = GeoEas::new(&lines).filter(|_| input.header_line.is_none());
        let start = match &geo_eas {
            Some(header) => header.names.len() as u64 + 3,
            None => input.header_line.map_or(1, u64::from),
        };
        let (separator, mut rows) = choose_separator(top, start, input.separator)?;
        if separator == Separator::Space {
            join_spaced_names(&mut rows, &lines);
        }
        let mut head = Self {
            separator,
            header_line: Some(0),
            first_data_line: start,
            skipped: Vec::new(),
            columns: Vec::new(),
            sample: Vec::new(),
            declared: Declared::default(),
        };
        let mut first = 0;
        if let Some(GeoEas { names, declared }) = geo_eas {
            head.columns = names.iter().enumerate().map(|(index, name)| Column::new(index, name)).collect();
            (head.header_line, head.declared) = (None, declared);
        } else {
            let above = rows.iter().find(|row| !row.is_comment && row.numbers >= 3).map_or(0, |row| row.line);
            head.declared = Declared::from_comments(lines.iter().copied().take(above as usize))?;
            first = head.find_columns(&rows, reading)?;
        }
        let mut data = rows.into_iter().skip(first).filter(|row| !row.is_comment).peekable();
        head.first_data_line = data.peek().map_or(u64::MAX, |row| row.line);
        head.sample = data.map(|row| row.cells).collect();
        head.rename(&input.names)?;
        for (place, column) in head.columns.iter_mut().enumerate() {
            let mut signed = head.sample.iter().filter_map(|row| sign_of_unit(row.get(place)?));
            signed.find(|(_, rest)| parse_either(rest).is_some()).inspect(|(sign, _)| column.take_unit(sign));
        }
        Ok(head)
    }

    pub fn has_names(&self) -> bool {
        self.columns.iter().any(|column| !column.words.is_empty())
    }

    /// Names the columns, and gives the place in `rows` of the first row of data.
    fn find_columns(&mut self, rows: &[Row], reading: &Reading) -> Result<usize> {
        let typical =
            |measure: fn(&Row) -> usize| median(rows.iter().filter(|row| holds_numbers(row)).map(measure));
        let (width, numbers) = (typical(|row| row.filled), typical(|row| row.numbers));
        let is_data = |row: &Row| {
            holds_numbers(row)
                && ((row.filled >= width && row.has_number(0)) || 4 * row.numbers > 3 * numbers)
        };
        let first_data = rows.iter().position(is_data).unwrap_or(rows.len());
        let header = match reading.input.header_line {
            Some(0) => None,
            Some(line) => Some(rows.iter().position(|row| row.line == u64::from(line)).ok_or_else(|| {
                Problem::in_field(
                    "input.header_line",
                    format!("line {line} is empty, or past the top of the file"),
                )
            })?),
            None => find_header(rows, first_data, width, reading),
        };
        let unused = |rows: &[Row]| rows.iter().filter(|row| !row.is_comment).map(|row| row.line).collect();
        let Some(header) = header else {
            // The last column counts even if it is mostly empty, but a separator that ends each
            // line does not.
            let widest = rows[first_data..].iter().filter(|row| is_data(row)).map(|row| row.filled).max();
            let width = widest.unwrap_or(0).min(typical(|row| row.cells.len()));
            self.columns = (0..width).map(|index| Column::new(index, "")).collect();
            self.skipped = unused(&rows[..first_data]);
            return Ok(first_data);
        };
        self.header_line = Some(rows[header].line);
        self.columns = rows[header].columns();
        if has_row_names(&rows[header], &rows[header + 1..]) {
            let names = std::iter::once("(row name)").chain(rows[header].cells.iter().map(String::as_str));
            self.columns = names.enumerate().map(|(index, name)| Column::new(index, name)).collect();
            self.columns[0].words = vec!["index".into()];
        }
        self.columns.truncate(rows[header].filled.max(width));
        self.skipped = unused(&rows[..header]);
        Ok(header + 1 + self.take_subheaders(&rows[header + 1..], reading)?)
    }

    /// Takes the rows of units, descriptions, types and defaults under a header, and counts them.
    fn take_subheaders(&mut self, rows: &[Row], reading: &Reading) -> Result<usize> {
        let axes = find_axes(&self.columns, &reading.columns);
        let (mut taken, mut origin) = (0, None);
        for (place, row) in rows.iter().enumerate().filter(|(_, row)| !row.is_comment) {
            let placed = axes.map_or(row.numbers > 0, |axes| axes.iter().any(|&axis| row.has_number(axis)));
            let at_nowhere = axes.is_some_and(|axes| {
                let [x, y, z] = axes.map(|axis| row.cells.get(axis).and_then(|cell| parse_either(cell)));
                x == y && y == z && x <= Some(0.0)
            });
            let is_third = self.header_line.is_some_and(|header| row.line == header + 3);
            let after_types = place > 0 && rows[place - 1].cells.iter().any(|cell| is_type(cell));
            let labelled = row.cells[0].to_lowercase().contains("default") && !placed;
            if labelled || (taken == 2 && !placed) || (is_third && at_nowhere && after_types) {
                for (column, cell) in self.columns.iter_mut().zip(&row.cells) {
                    column.default = parse_either(cell);
                }
            } else if taken == 1
                && let Some(stated) = self.declared.take_micromine_grid(&row.cells[..row.filled])
            {
                origin = Some(stated);
            } else if taken == 2
                && let Some(origin) = origin
                && self.take_rotation(row, origin, axes)?
            {
            } else if placed
                || taken == MOST_SUBHEADERS
                || (taken == 0 && row.numbers > 0 && row.cells[0].is_empty())
            {
                return Ok(place);
            } else {
                self.skipped.push(row.line);
                self.columns.iter_mut().zip(&row.cells).for_each(|(column, cell)| column.take_unit(cell));
            }
            taken += 1;
        }
        Ok(rows.len())
    }

    fn take_rotation(&mut self, row: &Row, origin: [f64; 3], axes: Option<[usize; 3]>) -> Result<bool> {
        let number =
            |axis: usize| row.cells.get(axis).and_then(|cell| parse_either(cell)).unwrap_or(f64::NAN);
        let as_block = axes.filter(|_| row.cells.len() == self.columns.len()).map(|axes| axes.map(number));
        self.declared.take_micromine_rotation(&row.cells[..row.filled], origin, as_block)
    }

    fn rename(&mut self, names: &[String]) -> Result<()> {
        if !names.is_empty() && names.len() != self.columns.len() {
            let message =
                format!("lists {} names, but the file has {} columns", names.len(), self.columns.len());
            return Err(Problem::in_field("input.names", message).into());
        }
        for (index, name) in names.iter().enumerate() {
            self.columns[index] = Column { default: self.columns[index].default, ..Column::new(index, name) };
        }
        Ok(())
    }
}

/// R writes a name before each row, and none for that column.
fn has_row_names(header: &Row, rows: &[Row]) -> bool {
    let (mut seen, mut data) = (BTreeSet::new(), rows.iter().filter(|row| !row.is_comment).peekable());
    let is_named =
        |row: &Row| row.cells.len() == header.cells.len() + 1 && !row.cells[0].contains(['.', ',']);
    header.filled == header.cells.len()
        && data.peek().is_some_and(|first| first.filled == first.cells.len())
        && data.all(|row| is_named(row) && seen.insert(&row.cells[0]))
}

fn is_type(cell: &str) -> bool {
    ["float", "double", "real", "integer", "numeric"].iter().any(|kind| cell.eq_ignore_ascii_case(kind))
}

/// The row that names the three coordinates or, failing that, the most varied row of words above the data.
fn find_header(rows: &[Row], first_data: usize, width: usize, reading: &Reading) -> Option<usize> {
    /// An export's details may hold rows of numbers, such as its origin, above the header.
    const PAST_NUMBERS: usize = 10;
    let names_axes = |place: &usize| {
        let row = &rows[*place];
        let fits = !row.is_comment || (row.filled == width && *place < first_data);
        let axes = fits.then(|| find_axes(&row.columns(), &reading.columns)).flatten();
        axes.is_some_and(|axes| !axes.iter().any(|&axis| row.has_number(axis)))
            && (row.numbers == 0 || row.filled >= width)
    };
    let named = (0..rows.len().min(first_data + PAST_NUMBERS)).filter(names_axes);
    named.min_by_key(|&place| (rows[place].is_comment, rows[place].filled < width, place)).or_else(|| {
        let variety =
            |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).collect::<BTreeSet<_>>().len();
        let words = (0..first_data).filter(|&place| {
            let row = &rows[place];
            !row.is_comment && row.numbers == 0 && row.cells.len() >= width && 2 * variety(row) > width
        });
        words.rev().max_by_key(|&place| (rows[place].filled == width, variety(&rows[place])))
    })
}
