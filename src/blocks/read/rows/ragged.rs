//! Rows that are not like the rest and yet no fault: totals and notes under the data, and rows that stop early.

use crate::blocks::read::columns::Mapping;
use crate::blocks::read::findings::{Findings, count};
use crate::blocks::read::table::{Table, is_absent, parse_either};
use crate::error::Problem;
use crate::order::Arrange;
use crate::scenario::Separator;
use crate::scenario::names::words;

const SUMMARIES: [&str; 16] = [
    "total",
    "totals",
    "totales",
    "totaux",
    "subtotal",
    "sum",
    "suma",
    "soma",
    "mean",
    "average",
    "avg",
    "promedio",
    "media",
    "moyenne",
    "итого",
    "合计",
];
/// One or two rows that lack a value were damaged. This many were written so.
const HABIT: u64 = 3;
/// More lines of text than this are no footnote.
const MOST_NOTES: usize = 10;

pub struct Ragged {
    /// A row of this many cells has its coordinates and sizes.
    placed: usize,
    /// Beyond this many, the columns are not read and may be empty.
    needed: usize,
    /// What is wrong with the first rows that lack a value, and how many do.
    short: (Vec<Problem>, u64),
    /// Whether a row has its last cell, empty. Its writer does not drop those.
    keeps_empty_cells: bool,
    totals: Vec<u64>,
    /// Lines of text with no data after them so far, and what is wrong with them if some follows.
    notes: Vec<Problem>,
}

impl Ragged {
    pub fn new(table: &Table, mapping: &Mapping) -> Self {
        let (head, unused) = (&table.head, mapping.unused(table.head.columns.len()));
        // Were a column of numbers that is always filled missing, the row might have lost any of its cells.
        let may_lack = |column: &usize| {
            let is_no_number =
                |row: &Vec<String>| row.get(*column).is_some_and(|cell| parse_either(cell).is_none());
            unused.contains(column)
                && (head.sample.iter().any(is_no_number)
                    || head.sample.iter().all(|row| row.len() <= *column))
        };
        let width = head.columns.len();
        let placing = mapping.axes.iter().flatten().chain(mapping.sizes.iter().flatten());
        let placed = placing.max().map_or(width, |last| last + 1);
        Self {
            placed: if head.separator == Separator::Space { width } else { placed },
            needed: width - (0..width).rev().take_while(may_lack).count(),
            short: (Vec::new(), 0),
            keeps_empty_cells: head.sample.iter().any(|row| row.get(width - 1).is_some_and(String::is_empty)),
            totals: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Gives the row the table's width, if it may have it.
    #[inline]
    pub fn fit(&mut self, table: &mut Table) -> Result<(), Problem> {
        if table.width() == table.head.columns.len() { Ok(()) } else { self.fit_uneven(table) }
    }

    #[inline(never)]
    fn fit_uneven(&mut self, table: &mut Table) -> Result<(), Problem> {
        let Err(problem) = table.check_width() else { return Ok(()) };
        let has = table.width();
        if has > table.head.columns.len()
            || has < self.placed.min(self.needed)
            || (has < self.needed && self.keeps_empty_cells)
        {
            return Err(problem);
        }
        if has < self.needed && !table.texts().first().is_some_and(|first| is_summary(first)) {
            self.short
                .0
                .extend((self.short.1 < HABIT).then(|| Problem { line: Some(table.line()), ..problem }));
            self.short.1 += 1;
        }
        table.pad();
        Ok(())
    }

    /// Whether a row that is no block is a total, or may be a footnote.
    #[inline(never)]
    pub fn sets_aside(&mut self, table: &Table, problem: Option<&Problem>) -> bool {
        let texts = table.texts();
        let is_text = |cell: &String| !is_absent(cell) && parse_either(cell).is_none();
        if texts.iter().take(self.placed).any(|cell| is_summary(cell)) {
            self.totals.push(table.line());
            return true;
        }
        let is_lone = texts.len() == 1 || table.head.separator == Separator::Space;
        let is_note = is_lone
            && table.head.columns.len() > 1
            && texts.first().is_some_and(is_text)
            && self.notes.len() < MOST_NOTES;
        let note = problem
            .filter(|_| is_note)
            .map(|problem| Problem { line: Some(table.line()), ..problem.clone() });
        note.map(|note| self.notes.push(note)).is_some()
    }

    /// A block follows, so what was set aside as a footnote is a fault.
    #[inline]
    pub fn after_block(&mut self, problems: &mut Vec<Problem>) {
        if !self.notes.is_empty() {
            problems.append(&mut self.notes);
        }
    }

    pub fn finish(self, problems: &mut Vec<Problem>, findings: &mut Findings) {
        let (short, rows) = self.short;
        if rows < HABIT {
            problems.extend(short);
        } else if let Some(line) = short[0].line {
            findings.warn(format!(
                "Cells that are left off the end of a row were taken as empty: {}, from line {line} on.",
                count(rows, "row")
            ));
        }
        let lines = self.totals.into_iter().chain(self.notes.iter().filter_map(|note| note.line));
        let lines: Vec<String> = lines.take(2 * MOST_NOTES).map(|line| line.to_string()).collect();
        if !lines.is_empty() {
            findings.assume(format!("Line {} holds totals or notes, not a block.", lines.join(", ")));
        }
        problems.arrange_by_key(|problem| problem.line);
    }
}

fn is_summary(cell: &str) -> bool {
    words(cell).iter().take(2).any(|word| SUMMARIES.contains(&word.as_str()))
}
