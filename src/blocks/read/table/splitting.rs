//! Cuts a line into cells, and reads plain decimals on the way. Much of a large file's time is spent here.

use super::decimals::any_decimal;
use super::stencil::{MOST_CELLS, Patterns, Stencils, WINDOW, Window};
use std::ops::Range;
use wide::u32x4;

/// The text must go on for this many bytes after a line.
pub const OVERRUN: usize = WINDOW;

/// The cells of one line. The lists keep their length from line to line, so only their first entries count.
pub struct Cells {
    /// A space stands for any run of spaces and tabs.
    pub separator: u8,
    mark: Option<u8>,
    patterns: Patterns,
    stencils: Stencils,
    count: usize,
    /// A cell ends one byte before the next starts. The last has a next too.
    starts: Vec<u32>,
    plain: Vec<f64>,
}

impl Cells {
    pub fn new(separator: u8) -> Self {
        let (patterns, stencils) = (Patterns::new(separator, None), Stencils::new(separator == b' '));
        Self { separator, mark: None, patterns, stencils, count: 0, starts: vec![0], plain: vec![0.0] }
    }

    /// Until this is called, only whole numbers count as plain. The same holds if the mark is the separator.
    pub fn set_mark(&mut self, mark: u8) {
        self.mark = Some(mark).filter(|&mark| mark != self.separator);
        self.patterns = Patterns::new(self.separator, self.mark);
    }

    /// For each cell, its number if it is a plain decimal, or else NaN.
    #[inline]
    pub fn plain(&self) -> &[f64] {
        &self.plain[..self.count]
    }

    /// Where a cell lies in the line, with any spaces around it. An added one may lie beyond its end.
    #[inline]
    pub fn span(&self, cell: usize) -> Range<usize> {
        self.starts[cell] as usize..self.starts[cell + 1] as usize - 1
    }

    pub fn clear(&mut self) {
        (self.count, self.starts[0]) = (0, 0);
    }

    /// Adds a cell that is not read as a number.
    pub fn push(&mut self, length: usize) {
        self.make_room(self.count + 1);
        self.plain[self.count] = f64::NAN;
        self.starts[self.count + 1] = self.starts[self.count] + length as u32 + 1;
        self.count += 1;
    }

    #[inline(always)]
    fn make_room(&mut self, cells: usize) {
        if self.starts.len() < cells + MOST_CELLS {
            self.grow(cells + MOST_CELLS);
        }
    }

    #[cold]
    fn grow(&mut self, room: usize) {
        self.starts.resize(room, 0);
        self.plain.resize(room, 0.0);
    }

    /// Splits the line that is the first `length` bytes of `text`, and tells whether it could: a cell that opens with
    /// a quote needs the CSV parser.
    #[inline(never)]
    pub fn split(&mut self, text: &[u8], length: usize) -> bool {
        self.make_room(length + 1);
        let (mut at, mut unquoted) = (0, true);
        self.count = 0;
        loop {
            at = self.read_short_decimals(text, length, at);
            let Some(cell) = any_cell(&text[..length], at, self.separator) else { break };
            let bytes = &text[cell.clone()];
            self.starts[self.count] = at as u32;
            self.plain[self.count] = any_decimal(bytes, self.mark).unwrap_or(f64::NAN);
            unquoted &= bytes.first() != Some(&b'"');
            (at, self.count) = (cell.end + 1, self.count + 1);
        }
        self.starts[self.count] = length as u32 + 1;
        unquoted
    }

    /// Adds the cells from `at` on for as long as they are short decimals, and gives where the next starts.
    #[inline(always)]
    fn read_short_decimals(&mut self, text: &[u8], length: usize, mut at: usize) -> usize {
        let (text, patterns, mut count) = (&text[..length + OVERRUN], self.patterns, self.count);
        let (plain, starts) = (&mut self.plain[..self.starts.len()], &mut self.starts[..]);
        let window_at = |at: usize| Some(patterns.window(text.get(at..)?.first_chunk()?, length - at));
        let mut next = window_at(at);
        while let Some(Window { shape, .. }) = next {
            let stencil = self.stencils.get(shape);
            if stencil.bytes == 0 {
                break;
            }
            // While the shape repeats, the next window need not wait for its stencil to be looked up.
            while let Some(window) = next.filter(|window| window.shape == shape) {
                plain[count..count + MOST_CELLS].copy_from_slice(&stencil.read(window, &patterns));
                starts[count..count + MOST_CELLS]
                    .copy_from_slice((stencil.starts + u32x4::splat(at as u32)).as_array());
                (at, count) = (at + stencil.bytes, count + stencil.cells);
                next = window_at(at);
            }
        }
        self.count = count;
        at
    }
}

/// The cell from `at` on, after any spaces. Nothing past the line's end, or if only spaces are left where they separate.
#[inline(always)]
fn any_cell(line: &[u8], at: usize, separator: u8) -> Option<Range<usize>> {
    let other = if separator == b' ' { b'\t' } else { separator };
    let is_blank = |byte: u8| byte == b' ' || separator == b' ' && byte == other;
    let start = at + line.get(at..)?.iter().take_while(|&&byte| is_blank(byte)).count();
    let length = line[start..].iter().take_while(|&&byte| byte != separator && byte != other).count();
    (length > 0 || separator != b' ').then_some(start..start + length)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    /// Each cell without its spaces, and the number that the standard library reads in it, if it is plain.
    fn slowly(line: &str, separator: char, mark: Option<char>) -> Vec<(&str, Option<f64>)> {
        let cells: Vec<&str> = match separator {
            ' ' => line.split([' ', '\t']).filter(|cell| !cell.is_empty()).collect(),
            _ => line.split(separator).map(|cell| cell.trim_start_matches(' ')).collect(),
        };
        let number = |cell: &str| {
            let unsigned = cell.strip_prefix('-').unwrap_or(cell);
            let is_plain = unsigned.chars().all(|letter| letter.is_ascii_digit() || Some(letter) == mark);
            let is_exact = unsigned.chars().filter(char::is_ascii_digit).count() <= 15;
            cell.replace(',', ".").parse().ok().filter(|_| is_plain && is_exact)
        };
        cells.into_iter().map(|cell| (cell.trim_ascii(), number(cell))).collect()
    }

    #[test]
    fn any_line_is_split_and_read_as_the_standard_library_does_it() {
        let (mut rng, mut read) = (rand_pcg::Pcg64::seed_from_u64(1), 0);
        for (separator, mark) in
            [(',', Some('.')), (';', Some(',')), (',', None), (' ', Some('.')), ('\t', Some('.'))]
        {
            let mut cells = Cells::new(separator as u8);
            mark.inspect(|&mark| cells.set_mark(mark as u8));
            for _ in 0..6_000 {
                let (odd, parted) = (rng.random_range(0.0..0.1), rng.random_range(0.05..0.4));
                let letter = |_| match rng.random::<f64>() {
                    draw if draw < odd => {
                        ['.', ',', ' ', '\t', '-', '/', ':', 'e', '"', '\0'][rng.random_range(0..10)]
                    }
                    draw if draw < odd + parted => separator,
                    draw if draw < odd + parted + 0.1 => mark.unwrap_or('.'),
                    _ => rng.random_range('0'..='9'),
                };
                // What follows the line looks like more of it.
                let text: String = (0..60 + OVERRUN).map(letter).collect();
                let line = &text[..rng.random_range(0..=60)];
                let (unquoted, expected) =
                    (cells.split(text.as_bytes(), line.len()), slowly(line, separator, mark));
                let found = cells.plain().iter().enumerate();
                let found = found.map(|(cell, &plain)| {
                    (line[cells.span(cell)].trim_ascii(), Some(plain).filter(|plain| !plain.is_nan()))
                });
                assert_eq!(found.collect::<Vec<_>>(), expected, "{line:?}");
                assert!(unquoted || expected.iter().any(|(cell, _)| cell.starts_with('"')), "{line:?}");
                assert!(!(unquoted && line.split(separator).any(|cell| cell.starts_with('"'))), "{line:?}");
                read += expected.iter().filter(|(_, number)| number.is_some()).count();
            }
        }
        assert!(read > 50_000, "{read}");
    }
}
