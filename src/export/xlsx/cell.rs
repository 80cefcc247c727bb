//! What a workbook is made of: sheets of cells, each with one of a few looks.

/// How a cell is shown. Its place in [`Look::ALL`] is its style's number in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    /// The file's first style, which cells that are not written have.
    Plain,
    Text,
    Title,
    Heading,
    Whole,
    Decimal,
    Factor,
    Percent,
    Total,
    /// A figure that the reader may change.
    WholeInput,
    PercentInput,
}

impl Look {
    pub const ALL: [Self; 11] = [
        Self::Plain,
        Self::Text,
        Self::Title,
        Self::Heading,
        Self::Whole,
        Self::Decimal,
        Self::Factor,
        Self::Percent,
        Self::Total,
        Self::WholeInput,
        Self::PercentInput,
    ];
}

#[derive(Clone, Debug)]
pub enum Content {
    Empty,
    Text(String),
    Number(f64),
    /// A formula without its `=`, and what it comes to, for viewers that do not calculate. Only the program's
    /// own words go into one.
    Formula(String, Box<Content>),
}

#[derive(Clone, Debug)]
pub struct SheetCell {
    pub content: Content,
    pub look: Look,
}

impl SheetCell {
    pub fn text(text: impl Into<String>) -> Self {
        Self { content: Content::Text(text.into()), look: Look::Text }
    }

    pub fn title(text: &str) -> Self {
        Self { look: Look::Title, ..Self::text(text) }
    }

    pub fn heading(text: impl Into<String>) -> Self {
        Self { look: Look::Heading, ..Self::text(text) }
    }

    /// Empty if there is no number, or if it is one that a spreadsheet cannot hold.
    pub fn number(value: impl Into<Option<f64>>, look: Look) -> Self {
        let finite = value.into().filter(|value| value.is_finite());
        Self { content: finite.map_or(Content::Empty, Content::Number), look }
    }

    /// The same value, as the result of a formula.
    pub fn by(self, formula: impl Into<String>) -> Self {
        Self { content: Content::Formula(formula.into(), Box::new(self.content)), ..self }
    }
}

pub struct Worksheet {
    pub name: &'static str,
    /// In characters. The last one serves all further columns.
    pub widths: &'static [u8],
    /// Whether the first row and column stay in view.
    pub has_header: bool,
    pub rows: Vec<Vec<SheetCell>>,
}

/// A column's letters, from its place counted from zero.
pub fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_lettered_past_z() {
        assert_eq!([0, 25, 26, 51, 52, 701, 702].map(letters), ["A", "Z", "AA", "AZ", "BA", "ZZ", "AAA"]);
    }
}
