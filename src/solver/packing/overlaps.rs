//! Which items share ground across strike with a rectangle, found 64 at a time.

use super::Item;
use crate::candidates::{ACROSS, Rect};
use std::ops::Range;

/// Of 64 items in a row of the list, those that start before a face between columns and those that end after it.
#[derive(Clone, Copy, Default)]
struct Face {
    start_before: u64,
    end_after: u64,
}

/// 64 items, the first and last face that any has, and where those start among all the faces.
struct Bunch {
    ends: [u32; 2],
    first: usize,
}

pub struct Overlaps {
    bunches: Vec<Bunch>,
    faces: Vec<Face>,
}

impl Overlaps {
    pub fn new(items: &[Item]) -> Self {
        let mut all = Vec::new();
        let bunches = items.chunks(64).map(|items| {
            let Rect { low, high } = super::window_of(items);
            let (ends, first) = ([low[ACROSS], high[ACROSS]], all.len());
            all.resize(first + (ends[1] - ends[0]) as usize + 1, Face::default());
            let faces = &mut all[first..];
            for (bit, Item { rect, .. }) in items.iter().enumerate() {
                faces[(rect.low[ACROSS] + 1 - ends[0]) as usize].start_before |= 1 << bit;
                faces[(rect.high[ACROSS] - 1 - ends[0]) as usize].end_after |= 1 << bit;
            }
            for (up, down) in (1..faces.len()).zip((1..faces.len()).rev()) {
                faces[up].start_before |= faces[up - 1].start_before;
                faces[down - 1].end_after |= faces[down].end_after;
            }
            Bunch { ends, first }
        });
        Self { bunches: bunches.collect(), faces: all }
    }

    /// Sets a bit for each of the items `among` that overlaps `rect` across strike. The first bit is item `base`'s.
    #[inline]
    pub fn list(&self, rect: Rect, among: Range<usize>, base: usize, bits: &mut [u64]) {
        let of_bunch = |index: usize| {
            let (from, to) = (among.start.saturating_sub(64 * index), among.end.saturating_sub(64 * index));
            if to == 0 {
                return 0;
            }
            let Bunch { ends, first } = self.bunches[index];
            let face = |at: u32| self.faces[first + (at.max(ends[0]).min(ends[1]) - ends[0]) as usize];
            face(rect.high[ACROSS]).start_before
                & face(rect.low[ACROSS]).end_after
                & lowest(to)
                & !lowest(from)
        };
        let mut low = of_bunch(base / 64);
        for (next, word) in (base / 64 + 1..).zip(bits) {
            let high = of_bunch(next);
            *word = shifted([low, high], base % 64);
            low = high;
        }
    }
}

/// A word with so many of its lowest bits set.
#[inline]
pub fn lowest(count: usize) -> u64 {
    if count < 64 { (1 << count) - 1 } else { u64::MAX }
}

/// The 64 bits from bit `first` of two words on. Wasm has no shift of 128 bits, and one of 64 does nothing.
#[inline]
pub fn shifted([low, high]: [u64; 2], first: usize) -> u64 {
    low >> first | high << 1 << (63 - first)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    #[test]
    fn it_lists_what_comparing_every_pair_finds() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        let item = |place: u32| {
            let low = place / 8 + rng.random_range(0..20);
            Item { rect: Rect { low: [low, 0], high: [low + rng.random_range(1..6), 1] }, weight: 1.0 }
        };
        let items: Vec<Item> = (0..300).map(item).collect();
        let overlaps = Overlaps::new(&items);
        for (index, item) in items.iter().enumerate() {
            let (base, mut bits) = (index.saturating_sub(rng.random_range(0..90)), [u64::MAX; 3]);
            let among = index + 1..rng.random_range(index + 1..=items.len().min(base + 192));
            overlaps.list(item.rect, among.clone(), base, &mut bits);
            let listed = (0..192).filter(|bit| bits[bit / 64] >> (bit % 64) & 1 == 1).map(|bit| base + bit);
            assert!(listed.eq(among.filter(|&other| items[other].rect.overlaps(item.rect))));
        }
    }
}
