//! Opens a file, whatever it is wrapped in, as a stream of text.

use super::lines::{too_large, unreadable};
use super::workbook::SheetText;
use crate::blocks::ReadSeek;
use crate::error::{Error, Problem, Result};
use crate::limits::LIMITS;
use crate::scenario::{Input, marked_encoding};
use calamine::{Reader, Xlsx};
use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};
use zip::ZipArchive;
use zip::read::ZipFile;

type Bytes = BufReader<Box<dyn ReadSeek>>;
pub type Stream<'a> = Box<dyn Read + 'a>;

/// Files that travel with a model in an archive, and are not one.
const NOT_TABLES: [&str; 9] = [".json", ".md", ".pdf", ".png", ".jpg", ".xml", ".docx", ".par", "/"];

pub enum Container {
    Single(Box<dyn ReadSeek>),
    Archive(ZipArchive<Bytes>),
    Workbook(Box<Xlsx<Bytes>>),
}

/// Text in UTF-8, or in a code page that agrees with it on digits and separators.
pub struct OpenText<'a> {
    pub stream: Stream<'a>,
    pub encoding: Option<&'static Encoding>,
    pub gzipped: bool,
}

impl Container {
    pub fn open(mut bytes: Box<dyn ReadSeek>) -> Result<Self> {
        if bytes.seek(SeekFrom::End(0)).map_err(unreadable)? > LIMITS.file_bytes {
            return Err(too_large("file", LIMITS.file_bytes));
        }
        bytes.rewind().map_err(unreadable)?;
        let is_zip = matches!(&start(&mut bytes, 4)?[..], b"PK\x03\x04" | b"PK\x05\x06");
        if !is_zip {
            return Ok(Self::Single(bytes));
        }
        let mut archive = ZipArchive::new(BufReader::with_capacity(1 << 16, bytes)).map_err(unreadable)?;
        if !archive.file_names().flatten().any(|name| plain_path(&name) == "xl/workbook.xml") {
            return Ok(Self::Archive(archive));
        }
        check_workbook_size(&mut archive)?;
        Ok(Self::Workbook(Box::new(Xlsx::new(archive.into_inner()).map_err(damaged)?)))
    }

    /// The names of the sheets or files inside. A single file has one part, with no name.
    pub fn parts(&self) -> Vec<String> {
        let may_be_table = |name: &String| {
            let hidden =
                name.split(['/', '\\']).any(|part| part.starts_with("__MACOSX") || part.starts_with("._"));
            !hidden && !NOT_TABLES.iter().any(|ending| plain_path(name).ends_with(ending))
        };
        match self {
            Self::Single(_) => vec![String::new()],
            Self::Archive(archive) => {
                archive.file_names().flatten().map(String::from).filter(may_be_table).collect()
            }
            Self::Workbook(workbook) => workbook.sheet_names(),
        }
    }

    /// Fails if the top of an archive's file cannot be unpacked, whatever it holds.
    pub fn check(&mut self, part: &str) -> Result<()> {
        /// More than is read to find out whether a file is a table.
        const TOP: usize = 4 * LIMITS.line_bytes;
        let Self::Archive(archive) = self else { return Ok(()) };
        start(&mut member(archive, part)?, TOP).map(drop)
    }

    pub fn text(&mut self, part: &str, input: &Input) -> Result<OpenText<'_>> {
        match self {
            Self::Single(bytes) => {
                bytes.rewind().map_err(unreadable)?;
                decode(Box::new(bytes), input)
            }
            Self::Archive(archive) => {
                let file = member(archive, part)?;
                if file.size() > LIMITS.file_bytes {
                    return Err(too_large("unpacked file", LIMITS.file_bytes));
                }
                decode(Box::new(file), input)
            }
            Self::Workbook(workbook) => {
                let mut sheet = workbook.worksheet_cells_reader(part).map_err(damaged)?;
                let mut cells = std::iter::from_fn(move || sheet.next_cell().transpose()).fuse();
                let stream = Box::new(SheetText::new(move || cells.next(), input.decimal_mark));
                Ok(OpenText { stream, encoding: None, gzipped: false })
            }
        }
    }
}

fn member<'a>(archive: &'a mut ZipArchive<Bytes>, part: &str) -> Result<ZipFile<'a, Bytes>> {
    let index = archive.file_names().position(|name| name.is_ok_and(|name| name == part));
    archive.by_index(index.unwrap_or(usize::MAX)).map_err(unreadable)
}

/// Some writers on Windows put backslashes and capitals in an archive's paths.
fn plain_path(name: &str) -> String {
    name.replace('\\', "/").to_lowercase()
}

fn damaged(error: calamine::XlsxError) -> Error {
    unreadable(io::Error::other(error))
}

/// Unpacks each part to nowhere, because the sizes that an archive states need not be true.
fn check_workbook_size(archive: &mut ZipArchive<Bytes>) -> Result<()> {
    let mut used = [0, 0];
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(unreadable)?;
        let is_sheet = file.name().is_ok_and(|name| plain_path(&name).starts_with("xl/worksheets/"));
        let limit = if is_sheet { LIMITS.workbook_bytes } else { LIMITS.workbook_text_bytes };
        let used = &mut used[usize::from(is_sheet)];
        *used += match file.size() {
            stated if stated > limit => limit + 1,
            _ => io::copy(&mut file.take(limit + 1), &mut io::sink()).map_err(unreadable)?,
        };
        if *used > limit {
            return Err(too_large("unpacked workbook", limit));
        }
    }
    Ok(())
}

/// Takes up to `count` bytes from the front of a stream.
pub fn start(stream: &mut dyn Read, count: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(count as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

fn decode<'a>(mut stream: Stream<'a>, input: &Input) -> Result<OpenText<'a>> {
    const ENOUGH: usize = 512;
    let mut first = start(&mut stream, ENOUGH)?;
    let gzipped = first.starts_with(b"\x1f\x8b");
    if gzipped {
        stream = Box::new(MultiGzDecoder::new(Cursor::new(first).chain(stream)));
        first = start(&mut stream, ENOUGH)?;
    }
    let given =
        input.encoding.as_ref().and_then(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    let encoding = marked_encoding(&first).or(given);
    if let Some(kind) = foreign_kind(&first, encoding.is_some()) {
        return Err(Problem::new(format!("this is {kind}")).into());
    }
    if first.starts_with(b"\xef\xbb\xbf") {
        first.drain(..3);
    }
    stream = Box::new(Cursor::new(first).chain(stream));
    if encoding.is_some_and(|encoding| encoding != UTF_8) {
        stream = Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).strip_bom(true).build(stream));
    }
    Ok(OpenText { stream, encoding, gzipped })
}

/// Names a kind of file that is not read, with what to do about it.
fn foreign_kind(first: &[u8], has_encoding: bool) -> Option<&'static str> {
    let starts = |marks: &[&[u8]]| marks.iter().any(|mark| first.starts_with(mark));
    let controls = first.iter().filter(|&&byte| byte < b' ' && !byte.is_ascii_whitespace()).count();
    Some(match first {
        _ if starts(&[b"\xd0\xcf\x11\xe0"]) => {
            "an old or password-protected Excel workbook; save it as .xlsx or CSV"
        }
        _ if starts(&[b"PK\x03\x04"]) => "a workbook or archive inside another archive; unpack it first",
        _ if starts(&[b"7z\xbc\xaf", b"Rar!", b"\xfd7zXZ"]) || first.get(257..262) == Some(b"ustar") => {
            "an archive of a kind that is not read; unpack it, or use .zip or .gz"
        }
        _ if starts(&[b"\xff\xfe\0\0", b"\0\0\xfe\xff"]) => "UTF-32 text; save it as UTF-8",
        _ if starts(&[b"version https://git-lfs"]) => {
            "a Git LFS pointer; download the file that it stands for"
        }
        [b'{', ..] => "JSON, such as a scenario, and not a block model",
        _ if starts(&[b"%PDF"]) || (!has_encoding && controls > 2 + first.len() / 8) => {
            "a binary file; export the model from its package as CSV"
        }
        _ => return None,
    })
}
