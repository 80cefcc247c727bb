//! Writes zip files. The `zip` crate, which reads them, would bring 170 kB of other compressors into the wasm.

use flate2::Compression;
use flate2::write::DeflateEncoder;
use rawzip::{CompressionMethod, ZipArchiveWriter};
use std::io::{self, Read, Write};

pub struct Zipper<'a> {
    zip: ZipArchiveWriter<&'a mut dyn Write>,
    level: Compression,
}

impl<'a> Zipper<'a> {
    pub fn new(out: &'a mut dyn Write, level: Compression) -> Self {
        Self { zip: ZipArchiveWriter::new(out), level }
    }

    pub fn add(&mut self, path: &str, content: &mut dyn Read) -> io::Result<()> {
        let member = self.zip.new_file(path).compression_method(CompressionMethod::DEFLATE);
        let (mut entry, checker) = member.start().map_err(io::Error::other)?;
        let mut writer = checker.wrap(DeflateEncoder::new(&mut entry, self.level));
        io::copy(content, &mut writer)?;
        let (encoder, descriptor) = writer.finish().map_err(io::Error::other)?;
        encoder.finish()?;
        entry.finish(descriptor).map(drop).map_err(io::Error::other)
    }

    pub fn finish(self) -> io::Result<()> {
        self.zip.finish().map_err(io::Error::other)?.flush()
    }
}
