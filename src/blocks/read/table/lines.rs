//! Cuts a stream into lines, a chunk at a time.

use super::splitting::OVERRUN;
use crate::error::{Error, Problem, Result};
use crate::limits::LIMITS;
use crate::words::number;
use std::io::{self, Read};
use std::ops::Range;

/// Holds the longest line allowed, with room to spare.
const CHUNK: usize = 2 * LIMITS.line_bytes;

pub struct Lines<'a> {
    stream: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    /// The part of the buffer that has not been handed out.
    pending: Range<usize>,
    current: Range<usize>,
    /// The current line's number, from 1.
    pub number: u64,
    total: u64,
    after_return: bool,
}

impl<'a> Lines<'a> {
    pub fn new(stream: Box<dyn Read + 'a>) -> Self {
        let buffer = vec![0; CHUNK + OVERRUN];
        Self { stream, buffer, pending: 0..0, current: 0..0, number: 0, total: 0, after_return: false }
    }

    /// The line, without its end.
    #[inline]
    pub fn current(&self) -> &[u8] {
        &self.buffer[self.current.clone()]
    }

    /// The line, and whatever the buffer holds after it: [`OVERRUN`] bytes at least.
    #[inline]
    pub fn onward(&self) -> &[u8] {
        &self.buffer[self.current.start..]
    }

    /// Moves to the next line, if there is one. A line ends in LF, CR or both.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        let mut searched = 0;
        loop {
            if self.after_return && !self.pending.is_empty() {
                self.after_return = false;
                self.pending.start += usize::from(self.buffer[self.pending.start] == b'\n');
            }
            let Range { start, end } = self.pending;
            let found = memchr::memchr2(b'\n', b'\r', &self.buffer[start + searched..end]);
            let length = found.map_or(end - start, |at| searched + at);
            if length > LIMITS.line_bytes {
                let limit = number(LIMITS.line_bytes as f64);
                return Err(
                    Problem::on_line(self.number + 1, format!("is longer than {limit} characters")).into()
                );
            }
            if found.is_some() {
                self.after_return = self.buffer[start + length] == b'\r';
                self.take(length, 1);
                return Ok(true);
            }
            searched = length;
            if !self.refill()? {
                self.take(length, 0);
                return Ok(length > 0);
            }
        }
    }

    fn take(&mut self, length: usize, ending: usize) {
        self.current = self.pending.start..self.pending.start + length;
        self.pending.start += length + ending;
        self.number += 1;
    }

    #[inline(never)]
    fn refill(&mut self) -> Result<bool> {
        self.buffer.copy_within(self.pending.clone(), 0);
        let kept = self.pending.len();
        let added = self.stream.read(&mut self.buffer[kept..CHUNK]).map_err(unreadable)?;
        self.pending = 0..kept + added;
        self.total += added as u64;
        if self.total > LIMITS.file_bytes {
            return Err(too_large("unpacked file", LIMITS.file_bytes));
        }
        Ok(added > 0)
    }
}

pub fn unreadable(error: impl Into<io::Error>) -> Error {
    Problem::new(format!("the file is damaged, cut short or cannot be read ({})", error.into())).into()
}

pub fn too_large(what: &str, limit: u64) -> Error {
    let limit = number(limit as f64 / 1e9);
    Problem::new(format!(
        "the {what} is over the limit of {limit} GB; export fewer columns or crop the model"
    ))
    .into()
}
