//! Reads several short decimals at once.
//!
//! Where the digits, marks and separators lie in a window of text is its *shape*. A file has few shapes, and has them over
//! and over, so the way to read each is worked out once and kept as a stencil.

use super::decimals::POWERS;
use wide::bytemuck::cast;
use wide::{f64x2, i16x8, i32x4, i32x8, u8x16, u16x8, u32x4};

/// In bytes.
pub const WINDOW: usize = 16;
/// A stencil reads so many cells at most, of so many digits at most.
pub const MOST_CELLS: usize = 4;
const MOST_DIGITS: usize = 8;
/// A place beyond the window, which reads as zero.
const NOWHERE: u8 = WINDOW as u8;
/// Two to this power of stencils are kept.
const KEPT_BITS: u32 = 9;

/// The low half has a bit for each byte that is a digit or a mark, and the high half for each digit or separator.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Shape(u32);

#[derive(Clone, Copy)]
pub struct Window {
    pub shape: Shape,
    /// Each digit's value.
    digits: u8x16,
}

impl Window {
    #[inline(always)]
    fn pick(&self, places: &u8x16) -> u8x16 {
        if cfg!(any(target_feature = "simd128", target_feature = "ssse3", target_feature = "neon")) {
            return self.digits.shuffle_zeroing(*places);
        }
        // Without the instruction, a look in a table is several times as fast as the library's way.
        let digits: [u8; 2 * WINDOW] = cast([self.digits, u8x16::ZERO]);
        let word = |places: &[u8; 8]| {
            places
                .iter()
                .rfold(0, |word, &place| word << 8 | u64::from(digits[usize::from(place) % digits.len()]))
        };
        let halves = places.as_array().as_chunks().0;
        cast([word(&halves[0]), word(&halves[1])])
    }
}

/// What the loop over a line compares with and multiplies by. A browser would build constants anew in each turn.
#[derive(Clone, Copy)]
pub struct Patterns {
    zero: u8x16,
    nine: u8x16,
    separator: u8x16,
    mark: u8x16,
    /// What joins neighbouring digits: in twos, fours and eights.
    joins: [i16x8; 3],
}

impl Patterns {
    pub fn new(separator: u8, mark: Option<u8>) -> Self {
        let [zero, nine, separator, mark] = [b'0', 9, separator, mark.unwrap_or(b'0')].map(u8x16::splat);
        let pairs = |high: i32| cast(i32x4::splat(1 << 16 | high));
        Self { zero, nine, separator, mark, joins: [i16x8::splat(10 << 8 | 1), pairs(100), pairs(10_000)] }
    }

    /// Where the line ends after `left` bytes. Its end counts as a separator.
    #[inline(always)]
    pub fn window(&self, bytes: &[u8; WINDOW], left: usize) -> Window {
        let bytes = u8x16::from_array(*bytes);
        let digits = bytes ^ self.zero;
        let are_digits = digits.min(self.nine).simd_eq(digits);
        let or = |byte: u8x16| (are_digits | bytes.simd_eq(byte)).to_bitmask();
        let mut shape = or(self.mark) | or(self.separator) << WINDOW;
        if left < WINDOW {
            shape = shape & (((1 << left) - 1) * (1 << WINDOW | 1)) | 1 << (WINDOW + left);
        }
        Window { shape: Shape(shape), digits }
    }
}

/// The default is for a window of letters, and reads nothing.
#[derive(Clone, Copy, Default)]
pub struct Stencil {
    shape: Shape,
    /// The cells that it reads, up to the first that is no short decimal, and the bytes that it has then passed.
    pub cells: usize,
    pub bytes: usize,
    pub starts: u32x4,
    /// For each cell, the places of its digits, with the units last.
    places: [u8x16; 2],
    divisors: [f64x2; 2],
}

impl Stencil {
    #[cold]
    fn new(shape: Shape, separators_run_together: bool) -> Self {
        let (in_numbers, high) = (shape.0 & 0xffff, shape.0 >> WINDOW);
        let (mut places, mut divisors) = ([[NOWHERE; MOST_DIGITS]; MOST_CELLS], [1.0; MOST_CELLS]);
        let (mut starts, mut cells, mut start) = ([0; MOST_CELLS], 0, 0);
        while cells < MOST_CELLS {
            let end = start + (in_numbers >> start).trailing_ones();
            let (is_separator, own) = (high >> end & 1 == 1, (1 << end) - (1 << start));
            let (digits, marks) = (own & high, own & !high);
            let count = digits.count_ones() as usize;
            if is_separator && (1..=MOST_DIGITS).contains(&count) && marks.count_ones() < 2 {
                let own_places = (start..end).filter(|place| digits >> place & 1 == 1);
                places[cells][MOST_DIGITS - count..]
                    .iter_mut()
                    .zip(own_places)
                    .for_each(|(to, place)| *to = place as u8);
                divisors[cells] = POWERS[digits.unbounded_shr(marks.trailing_zeros()).count_ones() as usize];
                starts[cells] = start;
                cells += 1;
            } else if !(is_separator && end == start && separators_run_together) {
                break;
            }
            start = end + 1;
        }
        Self {
            shape,
            cells,
            bytes: start as usize,
            starts: cast(starts),
            places: cast(places),
            divisors: cast(divisors),
        }
    }

    /// The numbers in its cells. Any further ones are zeros.
    #[inline(always)]
    pub fn read(&self, window: Window, Patterns { joins, .. }: &Patterns) -> [f64; MOST_CELLS] {
        let fours = |places: &u8x16| {
            let digits: i16x8 = cast(window.pick(places));
            cast::<_, i16x8>(cast::<_, u16x8>(digits * joins[0]) >> 8u32).dot(joins[1])
        };
        let fours: i32x8 = cast([fours(&self.places[0]), fours(&self.places[1])]);
        let eights = i16x8::from_i32x8_saturate(fours).dot(joins[2]);
        let [first, second] = [eights, eights.shuffle_consts::<2, 3, 2, 3>()];
        cast([
            f64x2::from_i32x4_lower2(first) / self.divisors[0],
            f64x2::from_i32x4_lower2(second) / self.divisors[1],
        ])
    }
}

/// Those that were used last. Each shape has one place, which it shares with others.
pub struct Stencils {
    kept: Box<[Stencil; 1 << KEPT_BITS]>,
    separators_run_together: bool,
}

impl Stencils {
    pub fn new(separators_run_together: bool) -> Self {
        Self { kept: Box::new([Stencil::default(); 1 << KEPT_BITS]), separators_run_together }
    }

    #[inline(always)]
    pub fn get(&mut self, shape: Shape) -> &Stencil {
        /// The golden ratio's share of 2³², whose multiples scatter well.
        const GOLDEN: u32 = 0x9e37_79b9;
        let stencil = &mut self.kept[(shape.0.wrapping_mul(GOLDEN) >> (u32::BITS - KEPT_BITS)) as usize];
        if stencil.shape != shape {
            *stencil = Stencil::new(shape, self.separators_run_together);
        }
        stencil
    }
}
