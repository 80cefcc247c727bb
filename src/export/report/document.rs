//! What a report is made of. The templates hold all of its markup, and escape all of its text.

use super::figure::Figure;
use crate::export::TextTable;
use crate::export::lead::Headline;
use crate::export::table::CaptionedTable;
use askama::Template;
use std::io::{self, Write};

#[derive(Template)]
#[template(path = "report.html", config = "src/export/report/askama.toml")]
pub struct Document<'a> {
    pub title: &'a str,
    /// The author, the date and so on, each with its name.
    pub particulars: Vec<(&'static str, String)>,
    pub blocks: Vec<Block>,
}

pub enum Block {
    Section(&'static str),
    Heading(String),
    Paragraph(String),
    /// A paragraph in bold: what the reader should take away.
    Finding(String),
    /// A paragraph in a box: what the reader must not miss.
    Notice(String),
    List(Vec<String>),
    /// With the list's class.
    Headlines(&'static str, Vec<Headline>),
    /// Names, and what is said of each.
    Facts(TextTable),
    Table(CaptionedTable),
    Figure(Figure),
    /// An image's `data:` URL.
    Photograph(String),
}

/// A table with more rows may run over a page's end. It is set in small type, as is one with more columns.
const MOST_UNBROKEN_ROWS: usize = 16;
const MOST_ROOMY_COLUMNS: usize = 8;
/// A longer word is a user's name for something, and may be broken to fit. No figure is as long.
const LONGEST_FIGURE: usize = 18;

impl CaptionedTable {
    fn class(&self) -> String {
        let breaks = if self.table.rows.len() <= MOST_UNBROKEN_ROWS { " unbroken" } else { "" };
        let size = match self.table.header.len() {
            ..=2 => " narrow",
            columns if columns > MOST_ROOMY_COLUMNS || breaks.is_empty() => " dense",
            _ => "",
        };
        format!("figures{breaks}{size}")
    }

    fn is_sum(&self, row: &[String]) -> bool {
        row.first().is_some_and(|name| self.sums.contains(name))
    }

    fn must_break(&self, cell: &str) -> bool {
        cell.split([' ', '\u{a0}']).any(|word| word.len() > LONGEST_FIGURE)
    }
}

impl Block {
    pub fn table(caption: &str, note: &str, table: TextTable) -> Self {
        Self::summed(caption, note, table, &[])
    }

    pub fn summed(caption: &str, note: &str, table: TextTable, sums: &[&str]) -> Self {
        let sums = sums.iter().map(|&name| name.into()).collect();
        Self::Table(CaptionedTable { sums, ..CaptionedTable::new(caption, note, table) })
    }

    /// A list under its heading, or nothing if it is empty.
    pub fn listed(heading: &str, items: Vec<String>) -> Vec<Self> {
        if items.is_empty() { Vec::new() } else { vec![Self::Heading(heading.into()), Self::List(items)] }
    }
}

impl Document<'_> {
    /// For the foot of each printed page. Every character is written as its code, so none can end the CSS string.
    fn running_title(&self) -> String {
        /// More would run into the page number.
        const LONGEST: usize = 90;
        self.title.chars().take(LONGEST).map(|letter| format!("\\{:06x}", u32::from(letter))).collect()
    }
}

/// Writes what a template gave, without the control characters that HTML and SVG forbid.
pub fn write_markup(rendered: askama::Result<String>, out: &mut dyn Write) -> io::Result<()> {
    let markup = rendered.map_err(io::Error::other)?;
    writeln!(out, "{}", markup.replace(|letter: char| letter.is_control() && letter != '\n', " "))
}
