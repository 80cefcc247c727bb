//! A file that the user gave.

use std::io::{Cursor, Read, Seek};

pub trait ReadSeek: Read + Seek {}

impl<T: Read + Seek> ReadSeek for T {}

pub struct Source {
    /// Appears in messages, and puts files of one realisation each in order. The format is told by content.
    pub name: String,
    pub bytes: Box<dyn ReadSeek>,
}

impl Source {
    pub fn in_memory(name: impl Into<String>, bytes: impl AsRef<[u8]> + 'static) -> Self {
        Self { name: name.into(), bytes: Box::new(Cursor::new(bytes)) }
    }
}
