//! The first rows of a text, cut at the separator that suits them best.

use super::numbers::parse_either;
use super::records::{Records, text};
use crate::blocks::read::header::Column;
use crate::error::{Error, Result};
use crate::order::Arrange;
use crate::scenario::Separator;

/// Rows that are looked at, beside comments.
const SAMPLE: usize = 300;

pub struct Row {
    pub line: u64,
    pub is_comment: bool,
    pub cells: Vec<String>,
    /// Cells up to the last that is not empty.
    pub filled: usize,
    pub numbers: usize,
}

impl Row {
    pub fn has_number(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|cell| parse_either(cell).is_some())
    }

    pub fn columns(&self) -> Vec<Column> {
        self.cells.iter().enumerate().map(|(index, name)| Column::new(index, name)).collect()
    }
}

pub fn holds_numbers(row: &Row) -> bool {
    !row.is_comment && row.numbers > 0
}

pub fn median(values: impl Iterator<Item = usize>) -> usize {
    let mut values: Vec<usize> = values.collect();
    values.arrange_by(Ord::cmp);
    values.get(values.len() / 2).copied().unwrap_or(0)
}

/// In a table that is aligned with spaces, one space may be part of a name, as in `X COORD`.
pub fn join_spaced_names(rows: &mut [Row], lines: &[&[u8]]) {
    let width = median(rows.iter().filter(|row| holds_numbers(row)).map(|row| row.filled));
    for row in rows.iter_mut().filter(|row| !row.is_comment && row.numbers == 0 && row.filled > width) {
        let line =
            String::from_utf8_lossy(lines.get(row.line as usize - 1).unwrap_or(&&[][..])).replace('\t', "  ");
        let names: Vec<String> =
            line.split("  ").map(|name| text(name.as_bytes())).filter(|name| !name.is_empty()).collect();
        if names.len() == width && width > 1 {
            (row.cells, row.filled) = (names, width);
        }
    }
}

/// The first separator that cuts the lines into even rows of numbers, with the rows that it gives.
pub fn choose_separator(top: &[u8], start: u64, given: Option<Separator>) -> Result<(Separator, Vec<Row>)> {
    use Separator::{Comma, Pipe, Semicolon, Space, Tab};
    let present = |separator: &Separator| *separator == Space || top.contains(&separator.byte());
    let choices = given.map_or_else(
        || [Tab, Semicolon, Pipe, Comma, Space].into_iter().filter(present).collect(),
        |given| vec![given],
    );
    let (mut best, mut failure) = (None, None);
    for separator in choices {
        let (rows, problem) = sample(top, start, separator);
        let data = || rows.iter().filter(|row| holds_numbers(row));
        let (width, numbers) =
            (median(data().map(|row| row.cells.len())), median(data().map(|row| row.numbers)));
        let even = 10 * data().filter(|row| row.cells.len() == width).count() >= 9 * data().count();
        let most = 2 * data().count() >= rows.iter().filter(|row| !row.is_comment).count().saturating_sub(8);
        // Cut at its decimal commas, "0,5 200,5" leaves cells such as "5 200".
        let is_torn = |row: &&Row| {
            row.cells
                .iter()
                .filter(|cell| cell.contains(' ') && cell.starts_with(|c: char| c.is_ascii_digit()))
                .count()
                >= 2
        };
        let torn = separator == Comma && 2 * data().filter(is_torn).count() > data().count();
        let words = if numbers == 0 { rows.first().map_or(0, |row| row.filled) } else { 0 };
        let merit = (
            most && !torn && numbers >= 3,
            even && numbers > 0,
            if most { numbers.min(3) } else { 0 },
            words,
        );
        let is_best = best.as_ref().is_none_or(|(best, _, _)| merit > *best);
        if is_best {
            (best, failure) = (Some((merit, separator, rows)), problem.filter(|_| numbers == 0));
        }
        if merit.0 && merit.1 {
            break;
        }
    }
    match (best, failure) {
        (Some((_, separator, rows)), None) => Ok((separator, rows)),
        (_, failure) => Err(failure.unwrap_or_else(|| Error::internal("no separator was tried"))),
    }
}

/// The first rows that are not blank, and what stopped them early, if anything did.
fn sample(top: &[u8], start: u64, separator: Separator) -> (Vec<Row>, Option<Error>) {
    let (mut records, mut rows) = (Records::new(Box::new(top), separator), Vec::new());
    let mut read = || -> Result<()> {
        records.skip_to(start)?;
        let mut count = 0;
        while count < SAMPLE && rows.len() < 10 * SAMPLE && records.advance()? {
            let mut cells: Vec<String> =
                (0..records.width()).map(|column| text(records.raw(column))).collect();
            if records.is_comment {
                cells[0] = cells[0].trim_start_matches(['#', '/', ' ']).to_owned();
                if separator == Separator::Space && cells[0].is_empty() {
                    cells.remove(0);
                }
            }
            let Some(last) = cells.iter().rposition(|cell| !cell.is_empty()) else { continue };
            let numbers = cells.iter().filter(|cell| parse_either(cell).is_some()).count();
            rows.push(Row {
                line: records.line,
                is_comment: records.is_comment,
                cells,
                filled: last + 1,
                numbers,
            });
            count += usize::from(!records.is_comment);
        }
        Ok(())
    };
    let failure = read().err();
    (rows, failure)
}
