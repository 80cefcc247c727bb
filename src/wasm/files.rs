//! Reading and writing JavaScript's files a chunk at a time, so that wasm never holds one whole.

use crate::blocks::ReadSeek;
use crate::engine::InputFile;
use js_sys::Uint8Array;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

/// Each read of a Blob is a round trip to another process, which costs as much as copying several megabytes.
const READ_BYTES: u64 = 32 << 20;
/// The first read at a new place is smaller, because it may be a look at a header.
const FIRST_READ_BYTES: u64 = 256 << 10;
const WRITE_BYTES: usize = 1 << 20;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    #[wasm_bindgen(typescript_type = "OpenFile")]
    pub type JsFile;

    #[wasm_bindgen(method, getter)]
    fn name(this: &JsFile) -> String;

    #[wasm_bindgen(method, getter)]
    fn size(this: &JsFile) -> f64;

    #[wasm_bindgen(method, catch)]
    fn slice(this: &JsFile, start: f64, end: f64) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(typescript_type = "Sink")]
    pub type JsSink;

    #[wasm_bindgen(method, catch, js_name = write)]
    fn take(this: &JsSink, bytes: &[u8]) -> Result<(), JsValue>;
}

pub struct JsInput {
    name: String,
    file: JsFile,
    first_read_bytes: u64,
}

impl JsInput {
    pub fn new(file: JsFile) -> Self {
        Self { name: file.name(), file, first_read_bytes: FIRST_READ_BYTES }
    }

    /// Files that may all be open at once. If one read could hold them all, each is read whole.
    pub fn together(files: Vec<JsFile>) -> Vec<Box<dyn InputFile>> {
        let are_small = files.iter().map(JsFile::size).sum::<f64>() <= READ_BYTES as f64;
        let first_read_bytes = if are_small { READ_BYTES } else { FIRST_READ_BYTES };
        files
            .into_iter()
            .map(|file| Box::new(Self { first_read_bytes, ..Self::new(file) }) as Box<dyn InputFile>)
            .collect()
    }
}

impl InputFile for JsInput {
    fn name(&self) -> &str {
        &self.name
    }

    fn open(&self) -> io::Result<Box<dyn ReadSeek>> {
        let (file, size) = (self.file.clone(), self.file.size() as u64);
        let mut reader =
            Reader { file, size, position: 0, chunk: Uint8Array::new_with_length(0), held: 0..0 };
        // Even a read of no bytes finds out that a file is gone, where its size is given as zero.
        reader.hold(0, self.first_read_bytes)?;
        Ok(Box::new(reader))
    }
}

struct Reader {
    file: JsFile,
    size: u64,
    position: u64,
    /// The bytes in the range `held`. They stay in JavaScript's memory, which unlike wasm's is given back.
    chunk: Uint8Array,
    held: std::ops::Range<u64>,
}

impl Reader {
    fn hold(&mut self, start: u64, wanted: u64) -> io::Result<()> {
        let end = self.size.min(start + wanted);
        self.chunk = fetch(&self.file, start, end)?;
        if u64::from(self.chunk.length()) != end - start {
            return Err(io::Error::other("the file has changed since it was opened"));
        }
        self.held = start..end;
        Ok(())
    }
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = self.position;
        if start >= self.size {
            return Ok(0);
        }
        if !self.held.contains(&start) {
            self.hold(start, if start == self.held.end { READ_BYTES } else { FIRST_READ_BYTES })?;
        }
        let from = (start - self.held.start) as u32;
        let count = buffer.len().min((self.held.end - start) as usize);
        self.chunk.subarray(from, from + count as u32).copy_to(&mut buffer[..count]);
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Reader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(offset) => self.size.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

fn fetch(file: &JsFile, start: u64, end: u64) -> io::Result<Uint8Array> {
    match file.slice(start as f64, end as f64).map_err(io_error)?.dyn_into::<Blob>() {
        Ok(blob) => {
            let bytes = FileReaderSync::new().and_then(|reader| reader.read_as_array_buffer(&blob));
            let lost = "the file was changed or moved after it was opened; open it again";
            Ok(Uint8Array::new(&bytes.map_err(|_| io::Error::other(lost))?.into()))
        }
        Err(bytes) => Ok(bytes.unchecked_into()),
    }
}

pub fn io_error(thrown: JsValue) -> io::Error {
    io::Error::other(String::from(thrown.unchecked_into::<js_sys::Error>().message()))
}

impl Write for JsSink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        JsSink::take(self, bytes).map(|()| bytes.len()).map_err(io_error)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Small writes are gathered, and a large one arrives as one chunk.
pub fn writer(sink: JsSink) -> Box<dyn Write> {
    Box::new(BufWriter::with_capacity(WRITE_BYTES, sink))
}
