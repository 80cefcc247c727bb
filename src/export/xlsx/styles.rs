//! The style sheet, with one style for each look.

use super::cell::Look;

/// Inputs are blue on yellow, as financial models mark them. The first two fills are the format's own.
pub fn styles() -> String {
    let fonts = ["<sz val=\"11\"/>", "<b/><sz val=\"11\"/>", "<sz val=\"11\"/><color rgb=\"FF0000FF\"/>"]
        .map(|font| format!("<font>{font}<name val=\"Calibri\"/></font>"));
    let solid = |colour: &str| format!("\"solid\"><fgColor rgb=\"{colour}\"/>");
    let fills = ["\"none\">".into(), "\"gray125\">".into(), solid("FFE6EAEF"), solid("FFFFF9DB")]
        .map(|fill| format!("<fill><patternFill patternType={fill}</patternFill></fill>"));
    format!(
        "<numFmts><numFmt numFmtId=\"{FOUR_PLACES}\" formatCode=\"0.0000\"/></numFmts><fonts>{}</fonts>\
         <fills>{}</fills><borders><border><left/><right/><top/><bottom/><diagonal/></border></borders>\
         <cellStyleXfs><xf numFmtId=\"0\" fontId=\"0\" fillId=\"0\" borderId=\"0\"/></cellStyleXfs>\
         <cellXfs>{}</cellXfs><cellStyles><cellStyle name=\"Normal\" xfId=\"0\" builtinId=\"0\"/></cellStyles>",
        fonts.concat(),
        fills.concat(),
        Look::ALL.map(style).concat(),
    )
}

/// Number formats. All but the last are built into every spreadsheet program.
const GENERAL: u8 = 0;
const THOUSANDS: u8 = 3;
const TWO_PLACES: u8 = 4;
const PER_CENT: u8 = 10;
const FOUR_PLACES: u8 = 164;

fn style(look: Look) -> String {
    let (format, font, fill) = match look {
        Look::Plain | Look::Text => (GENERAL, 0, 0),
        Look::Title => (GENERAL, 1, 0),
        Look::Heading => (GENERAL, 1, 2),
        Look::Whole => (THOUSANDS, 0, 0),
        Look::Decimal => (TWO_PLACES, 0, 0),
        Look::Factor => (FOUR_PLACES, 0, 0),
        Look::Percent => (PER_CENT, 0, 0),
        Look::Total => (THOUSANDS, 1, 0),
        Look::WholeInput => (THOUSANDS, 2, 3),
        Look::PercentInput => (PER_CENT, 2, 3),
    };
    // The quote prefix keeps a name such as =A1 text, even after it has been edited.
    let is_text = u8::from(matches!(look, Look::Text | Look::Title | Look::Heading));
    format!(
        "<xf numFmtId=\"{format}\" fontId=\"{font}\" fillId=\"{fill}\" borderId=\"0\" xfId=\"0\" \
         quotePrefix=\"{is_text}\" applyNumberFormat=\"1\" applyFont=\"1\" applyFill=\"1\" applyAlignment=\"1\">\
         <alignment wrapText=\"{}\"/></xf>",
        u8::from(look == Look::Heading),
    )
}
