//! A table of words and figures, which the command prints and the report sets in HTML.

use crate::words::number;
use std::fmt;

/// With no `header`, each row is a name and what is said of it. With one, all but the first column are figures.
pub struct TextTable {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl TextTable {
    pub fn new<const N: usize>(header: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> Self {
        Self { header: header.map(Into::into).into(), rows: rows.into_iter().map(Into::into).collect() }
    }

    /// Leaves out a fact of which nothing is said.
    pub fn of_facts<'a>(facts: impl IntoIterator<Item = (&'a str, String)>) -> Self {
        let known = facts.into_iter().filter(|(_, fact)| !fact.is_empty());
        Self { header: Vec::new(), rows: known.map(|(name, fact)| vec![name.into(), fact]).collect() }
    }

    pub fn without_last_column_if(mut self, unwanted: bool) -> Self {
        if unwanted {
            self.rows.iter_mut().chain([&mut self.header]).for_each(|row| drop(row.pop()));
        }
        self
    }
}

impl fmt::Display for TextTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = || [&self.header].into_iter().chain(&self.rows).filter(|cells| !cells.is_empty());
        let width = |column: usize| lines().map(|cells| cells[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..lines().next().map_or(0, Vec::len)).map(width).collect();
        for cells in lines() {
            let pad = |(column, (cell, &width)): (usize, (&String, &usize))| {
                let is_figure = column > 0 && !self.header.is_empty();
                if is_figure { format!("{cell:>width$}") } else { format!("{cell:<width$}") }
            };
            let padded: Vec<String> = cells.iter().zip(&widths).enumerate().map(pad).collect();
            writeln!(f, "{}", padded.join("  ").trim_end())?;
        }
        Ok(())
    }
}

/// A table of figures with what a reader needs to know of it.
pub struct CaptionedTable {
    pub caption: String,
    /// Which realisations its figures come from, and how to read them.
    pub note: String,
    pub table: TextTable,
    /// The first cells of the rows that are sums.
    pub sums: Vec<String>,
}

impl CaptionedTable {
    pub fn new(caption: &str, note: &str, table: TextTable) -> Self {
        Self { caption: caption.into(), note: note.into(), table, sums: Vec::new() }
    }
}

impl fmt::Display for CaptionedTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}. {}\n{}", self.caption, self.note, self.table)
    }
}

pub fn percent(share: f64) -> String {
    format!("{}%", number((share * 1e3).round() / 10.0))
}

/// A proven gap, rounded up so that it never claims more than was proven.
pub fn gap(share: f64) -> String {
    format!("{}%", number(((share * 1e5 - 1e-6).ceil() / 1e3).max(0.0)))
}
