use super::*;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

pub fn zip(files: &[(&str, &str)], method: zip::CompressionMethod) -> Vec<u8> {
    let mut packer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        packer
            .start_file(*name, zip::write::SimpleFileOptions::default().compression_method(method))
            .unwrap();
        packer.write_all(text.as_bytes()).unwrap();
    }
    packer.finish().unwrap().into_inner()
}

fn archive(files: &[(&str, &str)]) -> Vec<u8> {
    zip(files, zip::CompressionMethod::Deflated)
}

/// A sheet's XML from CSV. Like Excel, it leaves out empty cells.
pub fn sheet(csv: &str) -> String {
    let mut xml = String::from("<worksheet><sheetData>");
    for (row, line) in (1..).zip(csv.lines()) {
        xml += &format!("<row r=\"{row}\">");
        for (column, cell) in ('A'..).zip(line.split(',')).filter(|(_, cell)| !cell.is_empty()) {
            xml += &match cell.parse::<f64>() {
                Ok(_) => format!("<c r=\"{column}{row}\"><v>{cell}</v></c>"),
                Err(_) => format!("<c r=\"{column}{row}\" t=\"inlineStr\"><is><t>{cell}</t></is></c>"),
            };
        }
        xml += "</row>";
    }
    xml + "</sheetData></worksheet>"
}

pub fn workbook(sheets: &[(&str, String)]) -> Vec<u8> {
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: &str, kind: &str, to: &str| {
        format!("<Relationship Id=\"{id}\" Type=\"{kinds}/{kind}\" Target=\"{to}\"/>")
    };
    let (mut list, mut links, mut files) = (String::new(), String::new(), Vec::new());
    for (id, (name, xml)) in (1..).zip(sheets) {
        list += &format!("<sheet name=\"{name}\" sheetId=\"{id}\" r:id=\"s{id}\"/>");
        links += &link(&format!("s{id}"), "worksheet", &format!("worksheets/sheet{id}.xml"));
        files.push((format!("xl/worksheets/sheet{id}.xml"), xml.clone()));
    }
    let root = link("w", "officeDocument", "xl/workbook.xml");
    files.push(("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")));
    files.push(("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")));
    files.push((
        "xl/workbook.xml".into(),
        format!("<workbook xmlns:r=\"{kinds}\"><sheets>{list}</sheets></workbook>"),
    ));
    archive(&files.iter().map(|(name, text)| (&name[..], &text[..])).collect::<Vec<_>>())
}

#[test]
fn gzip_is_told_by_content_and_must_be_whole() {
    let packed = gzip(standard().as_bytes());
    is_standard(&read(&packed, json!({})));
    says(&[objection(&packed[..packed.len() - 12], json!({})).message], "cut short");
}

#[test]
fn an_archive_gives_its_one_table() {
    let files = [
        ("readme.txt", "Exported for Ana"),
        ("__MACOSX/._m.csv", "\0"),
        ("out/m.csv", &standard()),
        ("s.json", "{}"),
    ];
    is_standard(&read(archive(&files), json!({})));
}

#[test]
fn an_archive_of_two_models_asks_which() {
    let packed = archive(&[("old.csv", &standard().replace(".25\n", ".3\n")), ("new.csv", &standard())]);
    asks(&packed, json!({}), "input.sheet");
    is_standard(&read(&packed, json!({"input": {"sheet": "NEW.csv"}})));
    assert_eq!(
        blocks::preview(Source::in_memory("m", packed), &Reading::default()).unwrap().sheets,
        ["old.csv", "new.csv"]
    );
}

#[test]
fn an_archive_of_numbered_files_holds_realisations() {
    let packed = archive(&[("sim10.csv", &standard().replace(",0.25\n", ",9\n")), ("sim9.csv", &standard())]);
    assert_eq!(grades(&read(packed, json!({})).0, [0, 0, 0]), [0.25, 9.0]);
}

#[test]
fn a_workbook_gives_the_sheet_that_has_coordinates() {
    let blocks = sheet(&format!("Block model\n\n{}", standard().replacen("au", "au,note", 1)));
    let sheets = [("Summary", sheet("cutoff,tonnes,grade\n1,200,3\n2,100,4")), ("Blocks", blocks)];
    is_standard(&read(workbook(&sheets), json!({})));
}

#[test]
fn a_workbook_of_fractions_in_percent_is_warned_of() {
    let warnings = |scale: f64, unit: &str| {
        let text = table("x,y,z,cu\n", |b| format!("{},{},{},{}", b.x, b.y, b.z, b.grade / scale));
        read(workbook(&[("Blocks", sheet(&text))]), json!({"grade_unit": unit})).1.warnings
    };
    says(&warnings(100.0, "%"), "read as 0.06 %. If the workbook shows 6%");
    assert_eq!([warnings(1.0, "%"), warnings(100.0, "g/t")].concat(), [""; 0]);
}

#[test]
fn a_workbook_reports_its_own_row_numbers() {
    let broken =
        workbook(&[("Blocks", sheet(&format!("Title\n\n{}", standard().replace(",0.5\n", ",tbc\n"))))]);
    assert_eq!(objection(broken, json!({})).line, Some(5));
    asks(
        workbook(&[("Sheet1", sheet(&standard())), ("Sheet2", sheet(&standard()))]),
        json!({}),
        "input.sheet",
    );
}

/// Claims to be five gigabytes long, and fails the test if it is read.
struct Huge;

impl Read for Huge {
    fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
        panic!("a file over the limit was read")
    }
}

impl Seek for Huge {
    fn seek(&mut self, _: SeekFrom) -> std::io::Result<u64> {
        Ok(5_000_000_000)
    }
}

#[test]
fn what_is_over_a_limit_is_refused() {
    let huge = Source { name: "huge".into(), bytes: Box::new(Huge) };
    says(&[blocks::read(vec![huge], &Reading::default(), &[]).unwrap_err().to_string()], "limit of 4 GB");

    let endless = gzip((standard() + &"\n".repeat(3_000_000)).as_bytes());
    let long_line = standard() + &"7".repeat(600_000);
    let stacked = table("x,y,z,sim,au\n", |b| {
        (0..1_001).map(|sim| format!("{},{},{},{sim},1\n", b.x, b.y, b.z)).collect()
    });
    let corners =
        cells([4, 4, 4]).flat_map(|cell| [0, 4_000].map(|far| cell.map(|index| 10 * (index + far))));
    let vast = corners.fold("x,y,z,au\n".to_owned(), |text, [x, y, z]| text + &format!("{x},{y},{z},1\n"));
    let cases = [
        (endless, "empty lines"),
        (long_line.into(), "longer than"),
        (stacked.into(), "limit of 1,000"),
        (vast.into(), "limit of 40,000,000"),
    ];
    for (bytes, cause) in cases {
        says(&[objection(bytes, json!({})).message], cause);
    }
}

#[test]
fn a_member_that_cannot_be_read_is_named() {
    let whole = standard();
    let with_second = |name, text| {
        zip(&[("sim1.csv", &whole), (name, text), ("sim3.csv", &whole)], zip::CompressionMethod::Stored)
    };
    for text in ["", "x,y,z,au\n", "Export failed"] {
        says(&[objection(with_second("sim2.csv", text), json!({})).message], "(in \"sim2.csv\")");
    }
    let mut damaged = with_second("other.csv", "unique");
    let at = damaged.windows(6).position(|bytes| bytes == b"unique").unwrap();
    damaged[at] = b'U';
    says(&[objection(&damaged, json!({})).message], "(in \"other.csv\")");
    is_standard(&read(damaged, json!({"input": {"sheet": "sim3.csv"}})));
}

#[test]
fn what_windows_writes_is_read() {
    // Without long matches, Deflate and Deflate64 are the same, so the method's number alone is changed.
    let mut packed = archive(&[("m.csv", &standard())]);
    let directory = packed.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    (packed[8], packed[directory + 10]) = (9, 9);
    is_standard(&read(packed, json!({})));

    let mut book = workbook(&[("Blocks", sheet(&standard()))]);
    while let Some(at) = book.windows(7).position(|bytes| bytes == b"xl/work") {
        book[at + 2] = b'\\';
    }
    is_standard(&read(book, json!({})));
}
