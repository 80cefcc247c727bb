//! Cuts a line into cells, and reads plain decimals on the way. Nearly all of a large file's time is spent here.

/// Up to this many digits a decimal is an exact integer over an exact power of ten, so that one division
/// rounds it correctly.
const EXACT_DIGITS: usize = 15;
const POWERS: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
/// Stands for no decimal mark: it cannot follow a run of digits.
pub const NO_MARK: u8 = b'0';
/// A one in each byte of a word.
const EACH_BYTE: u64 = u64::from_le_bytes([1; 8]);

#[derive(Clone, Copy)]
pub struct Cell {
    /// NaN unless the cell is a plain decimal.
    pub plain: f64,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy)]
pub struct Punctuation {
    pub separator: u8,
    pub mark: u8,
}

impl Punctuation {
    /// Splits the line that is the first `length` bytes of `text`, and tells whether it could: a cell that opens with
    /// a quote needs the CSV parser.
    #[inline(never)]
    pub fn split(self, text: &[u8], length: usize, cells: &mut Vec<Cell>) -> bool {
        let (mut at, mut unquoted) = (0, true);
        cells.clear();
        while at <= length {
            let cell = match self.short_decimal(text, at, length) {
                Some(cell) => cell,
                None => {
                    let Some(cell) = self.any_cell(&text[..length], at) else { break };
                    unquoted &= cell.start == cell.end || text[cell.start as usize] != b'"';
                    cell
                }
            };
            cells.push(cell);
            at = cell.end as usize + 1;
        }
        unquoted
    }

    /// A cell of up to seven bytes that has only digits and a decimal mark, read as one word with no loop.
    #[inline(always)]
    fn short_decimal(self, text: &[u8], start: usize, length: usize) -> Option<Cell> {
        let word = u64::from_le_bytes(*text.get(start..)?.first_chunk()?);
        let values = word ^ (EACH_BYTE * u64::from(b'0'));
        // The top bit of each byte that is no digit. A carry comes only from one that ends the attempt.
        let others = (values.wrapping_add(EACH_BYTE * (0x80 - 10)) | values) & (EACH_BYTE * 0x80);
        // Places are in bits.
        let first_of = |others: u64| others.trailing_zeros() & !7;
        let byte = |place: u32| word.wrapping_shr(place) as u8;
        let whole = first_of(others);
        let (end, digits, values) = if byte(whole) == self.mark && self.mark != NO_MARK {
            let (end, before) = (first_of(others & others.wrapping_sub(1)), 1u64.wrapping_shl(whole) - 1);
            (end, end - 8, (values & before) | ((values >> 8) & !before))
        } else {
            (whole, whole, values)
        };
        let after = start + end as usize / 8;
        let ends = (after < length && byte(end) == self.separator) || after == length;
        (ends && end < 64 && digits > 0).then(|| Cell {
            plain: f64::from(eight_digits(values << (64 - digits)))
                / POWERS[(digits - whole) as usize / 8 % 8],
            start: start as u32,
            end: after as u32,
        })
    }

    /// Nothing if only spaces are left of a line that spaces separate.
    #[inline(always)]
    fn any_cell(self, line: &[u8], mut at: usize) -> Option<Cell> {
        let Self { separator, mark } = self;
        let spaced = separator == b' ';
        let (other_separator, padding) = if spaced { (b'\t', b'\t') } else { (separator, b' ') };
        let byte = |at: usize| line.get(at).copied().unwrap_or(separator);
        let digits = |mut at: usize, mut mantissa: u64| {
            while let digit @ 0..=9 = byte(at).wrapping_sub(b'0') {
                mantissa = mantissa.wrapping_mul(10).wrapping_add(digit.into());
                at += 1;
            }
            (at, mantissa)
        };
        while at < line.len() && (line[at] == b' ' || line[at] == padding) {
            at += 1;
        }
        if spaced && at == line.len() {
            return None;
        }
        let start = at;
        let negative = byte(at) == b'-';
        let first = at + usize::from(negative);
        let (mut mantissa, mut decimals);
        (at, mantissa) = digits(first, 0);
        let whole = at - first;
        decimals = 0;
        if byte(at) == mark {
            let from = at + 1;
            (at, mantissa) = digits(from, mantissa);
            decimals = at - from;
        }
        let ends = |at: usize| byte(at) == separator || byte(at) == other_separator;
        let mut plain = f64::NAN;
        if ends(at) && (1..=EXACT_DIGITS).contains(&(whole + decimals)) {
            plain = mantissa as i64 as f64 / POWERS[decimals];
            plain = if negative { 0.0 - plain } else { plain };
        }
        while !ends(at) {
            at += 1;
        }
        Some(Cell { plain, start: start as u32, end: at as u32 })
    }
}

/// The number whose digits are a word's bytes, the lowest first. Each step joins neighbours: in twos, fours and eights.
#[inline(always)]
fn eight_digits(word: u64) -> i32 {
    let twos = (word.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32) as i32
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    #[test]
    fn a_word_reads_as_its_bytes_do_one_by_one() {
        const BYTES: &[u8] = b"0011223456789999..,,,; \t-/:e\"\n\xb9\xff";
        let (mut rng, mut read) = (rand_pcg::Pcg64::seed_from_u64(1), 0);
        for _ in 0..40_000 {
            let text: Vec<u8> = (0..12).map(|_| BYTES[rng.random_range(0..BYTES.len())]).collect();
            let length = rng.random_range(0..=text.len());
            for (separator, mark) in [(b',', b'.'), (b';', b','), (b',', NO_MARK), (b' ', b'.')] {
                let punctuation = Punctuation { separator, mark };
                let Some(short) = punctuation.short_decimal(&text, 0, length) else { continue };
                let long = punctuation.any_cell(&text[..length], 0).unwrap();
                assert_eq!(
                    (short.plain, short.start, short.end),
                    (long.plain, long.start, long.end),
                    "{text:?}"
                );
                let written = std::str::from_utf8(&text[..short.end as usize]).unwrap().replace(',', ".");
                assert_eq!(Ok(short.plain), written.parse());
                read += 1;
            }
        }
        assert!(read > 10_000, "{read}");
    }
}
