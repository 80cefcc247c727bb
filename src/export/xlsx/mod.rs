//! Sheets as an Office Open XML workbook (ECMA-376).
//!
//! This is the small part of the format that tables with formulas need. A library for all of it, `rust_xlsxwriter`,
//! would add about 0.3 MB to every visitor's download.

mod cell;
mod styles;

pub use cell::{Look, SheetCell, Worksheet, letters};

use super::Zipper;
use cell::Content;
use flate2::Compression;
use std::io::{self, Write};
use styles::styles;

const SCHEMAS: &str = "http://schemas.openxmlformats.org";
const PART_TYPE: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml";
/// Excel takes no more than 32,767 UTF-16 units in a cell, and a character may be two.
const MOST_CHARACTERS: usize = 16_000;

pub fn write(sheets: &[Worksheet], out: &mut dyn Write) -> io::Result<()> {
    // The workbook's own parts: each one's kind, its path under `xl`, its root element and what that holds.
    let mut texts = Vec::new();
    let mut parts: Vec<(&str, String, &str, String)> = (1..)
        .zip(sheets)
        .map(|(id, sheet)| {
            ("worksheet", format!("worksheets/sheet{id}.xml"), "worksheet", grid(sheet, &mut texts))
        })
        .collect();
    let texts = texts.iter().map(|text| format!("<si><t xml:space=\"preserve\">{}</t></si>", escaped(text)));
    parts.push(("sharedStrings", "sharedStrings.xml".into(), "sst", texts.collect()));
    parts.push(("styles", "styles.xml".into(), "styleSheet", styles()));
    let links = (1..).zip(&parts).map(|(id, (kind, path, ..))| link(id, kind, path)).collect();
    parts.push(("sheet.main", "workbook.xml".into(), "workbook", contents(sheets)));

    let mut types =
        "<Default Extension=\"xml\" ContentType=\"application/xml\"/><Default Extension=\"rels\" \
                     ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
            .to_string();
    for (kind, path, ..) in &parts {
        types += &format!("<Override PartName=\"/xl/{path}\" ContentType=\"{PART_TYPE}.{kind}+xml\"/>");
    }

    let mut zip = Zipper::new(out, Compression::default());
    let mut add = |path: &str, root: &str, schema: &str, body: String| {
        let head = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>";
        zip.add(path, &mut format!("{head}\n<{root} xmlns=\"{SCHEMAS}/{schema}\">{body}</{root}>").as_bytes())
    };
    add("[Content_Types].xml", "Types", "package/2006/content-types", types)?;
    let entry = link(1, "officeDocument", "xl/workbook.xml");
    for (path, links) in [("_rels/.rels", entry), ("xl/_rels/workbook.xml.rels", links)] {
        add(path, "Relationships", "package/2006/relationships", links)?;
    }
    for (_, path, root, body) in parts {
        add(&format!("xl/{path}"), root, "spreadsheetml/2006/main", body)?;
    }
    zip.finish()
}

fn link(id: usize, kind: &str, path: &str) -> String {
    format!(
        "<Relationship Id=\"rId{id}\" Type=\"{SCHEMAS}/officeDocument/2006/relationships/{kind}\" Target=\"{path}\"/>"
    )
}

fn contents(sheets: &[Worksheet]) -> String {
    let listed = (1..).zip(sheets).map(|(id, Worksheet { name, .. })| {
        format!(
            "<sheet xmlns:r=\"{SCHEMAS}/officeDocument/2006/relationships\" name=\"{name}\" sheetId=\"{id}\" \
             r:id=\"rId{id}\"/>"
        )
    });
    let listed: String = listed.collect();
    format!("<bookViews><workbookView/></bookViews><sheets>{listed}</sheets><calcPr fullCalcOnLoad=\"1\"/>")
}

/// A sheet's cells. Their texts are added to `texts`, which all sheets share.
fn grid<'a>(sheet: &'a Worksheet, texts: &mut Vec<&'a str>) -> String {
    let mut xml = String::new();
    if sheet.has_header {
        xml += "<sheetViews><sheetView workbookViewId=\"0\"><pane xSplit=\"1\" ySplit=\"1\" topLeftCell=\"B2\" \
                activePane=\"bottomRight\" state=\"frozen\"/></sheetView></sheetViews>";
    }
    xml += "<cols>";
    for column in 1..=sheet.rows.iter().map(Vec::len).max().unwrap_or(1) {
        let width = sheet.widths[column.min(sheet.widths.len()) - 1];
        xml += &format!("<col min=\"{column}\" max=\"{column}\" width=\"{width}\" customWidth=\"1\"/>");
    }
    xml += "</cols><sheetData>";
    for (row, entries) in (1..).zip(&sheet.rows) {
        xml += &format!("<row r=\"{row}\">");
        for (column, SheetCell { content, look }) in entries.iter().enumerate() {
            let (kind, inside) = stored(content, texts);
            xml += &format!("<c r=\"{}{row}\" s=\"{}\"{kind}>{inside}</c>", letters(column), *look as u8);
        }
        xml += "</row>";
    }
    xml + "</sheetData>"
}

/// A cell's type attribute, and its elements.
fn stored<'a>(content: &'a Content, texts: &mut Vec<&'a str>) -> (&'static str, String) {
    match content {
        Content::Empty => ("", String::new()),
        Content::Number(value) => ("", format!("<v>{}</v>", value + 0.0)),
        Content::Text(text) => {
            texts.push(text);
            (" t=\"s\"", format!("<v>{}</v>", texts.len() - 1))
        }
        Content::Formula(formula, result) => {
            let (kind, value) = match &**result {
                Content::Text(text) => (" t=\"str\"", format!("<v>{}</v>", escaped(text))),
                other => stored(other, texts),
            };
            (kind, format!("<f>{}</f>{value}", escaped(formula)))
        }
    }
}

/// The format writes a character that XML forbids as `_x0001_`, so an underscore before an x is escaped too.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for (at, character) in text.char_indices().take(MOST_CHARACTERS) {
        match character {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '_' if text[at + 1..].starts_with('x') => out += "_x005F_",
            '\0'..='\x08' | '\x0b'..='\x1f' | '\u{fffe}' | '\u{ffff}' => {
                out += &format!("_x{:04X}_", u32::from(character));
            }
            _ => out.push(character),
        }
    }
    out
}
