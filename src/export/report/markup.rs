//! HTML in which all text is escaped, and the scales that the report's drawings share.

use crate::export::TextTable;
use std::fmt::{self, Write as _};
use std::io::{self, Write};

/// Text that cannot become markup, in an element or in a quoted attribute.
pub struct Text<'a>(pub &'a str);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(character)),
            _ if character.is_control() && !character.is_whitespace() => f.write_char(' '),
            _ => f.write_char(character),
        })
    }
}

pub struct Html<'a>(pub &'a mut dyn Write);

impl Html<'_> {
    /// `tag` is the element's name, and any attributes.
    pub fn element(&mut self, tag: &'static str, text: &str) -> io::Result<()> {
        writeln!(self.0, "<{tag}>{}</{}>", Text(text), tag.split(' ').next().unwrap_or(tag))
    }

    /// Writes nothing if there are no items.
    pub fn list(&mut self, title: &str, items: &[impl AsRef<str>]) -> io::Result<()> {
        if items.is_empty() {
            return Ok(());
        }
        self.element("h3", title)?;
        write!(self.0, "<ul>")?;
        items.iter().try_for_each(|item| self.element("li", item.as_ref()))?;
        writeln!(self.0, "</ul>")
    }

    /// A few figures in large type, each under its name.
    pub fn headlines<'a>(&mut self, figures: impl IntoIterator<Item = (&'a str, String)>) -> io::Result<()> {
        write!(self.0, "<dl>")?;
        for (name, figure) in figures {
            write!(self.0, "<div><dt>{}</dt><dd>{}</dd></div>", Text(name), Text(&figure))?;
        }
        writeln!(self.0, "</dl>")
    }

    pub fn table(&mut self, table: &TextTable) -> io::Result<()> {
        if table.header.is_empty() {
            write!(self.0, "<table class=\"facts\">")?;
        } else {
            write!(self.0, "<table class=\"figures\"><thead>")?;
            self.row("th", &table.header)?;
            write!(self.0, "</thead>")?;
        }
        table.rows.iter().try_for_each(|row| self.row("td", row))?;
        writeln!(self.0, "</table>")
    }

    /// In a block of the style sheet's `class`.
    pub fn table_in(&mut self, class: &'static str, table: &TextTable) -> io::Result<()> {
        write!(self.0, "<div class=\"{class}\">")?;
        self.table(table)?;
        writeln!(self.0, "</div>")
    }

    fn row(&mut self, tag: &'static str, cells: &[String]) -> io::Result<()> {
        write!(self.0, "<tr>")?;
        cells.iter().try_for_each(|cell| write!(self.0, "<{tag}>{}</{tag}>", Text(cell)))?;
        writeln!(self.0, "</tr>")
    }
}

/// An SVG path's data, to a tenth of a pixel.
pub fn path_through(pixels: impl IntoIterator<Item = [f64; 2]>) -> String {
    let points: Vec<String> = pixels.into_iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
    format!("M{}", points.join("L"))
}

/// Round values from `low` to `high` that are at least `spacing` apart.
pub fn ticks(low: f64, high: f64, spacing: f64) -> impl Iterator<Item = f64> {
    let decade = 10f64.powf(spacing.log10().floor());
    let step = [1.0, 2.0, 5.0].map(|times| times * decade).into_iter().find(|&step| step >= spacing);
    let step = step.unwrap_or(10.0 * decade);
    let first = (low / step).ceil();
    (0..100).map(move |index| (first + f64::from(index)) * step).take_while(move |&tick| tick <= high)
}
