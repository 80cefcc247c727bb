//! The partial packings that a sweep keeps alive.

use super::overlaps::shifted;
use super::sweep::Loads;
use crate::order::larger;

pub const NO_LINK: u32 = u32::MAX;
/// The share of an item's weight by which rounding parts equal packings. Where all grades are equal, most are.
const TIE: f64 = 1e-11;
/// Parents come best first, so later siblings seldom beat any.
const SIBLINGS_COMPARED: usize = 6;

#[derive(Clone, Copy)]
pub struct State {
    /// Its items' weight, less the drift back to the first.
    pub value: f64,
    /// The drift on to its farthest face.
    pub owed: f64,
    /// Its items' load, where loads are told apart.
    pub load: i64,
    /// Its last item, in the sweep's chain of links.
    pub link: u32,
    /// Where its bits start.
    pub bits: u32,
}

/// Each state has one bit for each coming item, set if an item already placed overlaps it. Two states
/// that block the same items have the same future, whatever they look like.
pub struct States {
    pub all: Vec<State>,
    /// A state beats one of another load only if it is this much better.
    margin: f64,
    /// Whether a farther face counts as another load.
    keeps_faces: bool,
    /// Values that differ by less are equal.
    tie: f64,
    /// Pairs of states that were compared, roughly, since this was last taken.
    pub compared: usize,
    words: usize,
    bits: Vec<u64>,
    spare_bits: Vec<u64>,
    spare: Vec<State>,
    /// The first word of each state that survives, side by side for a fast scan.
    fronts: Vec<u64>,
}

impl States {
    pub fn new(words: usize, loads: Option<Loads>, heaviest: f64) -> Self {
        let margin = loads.map_or(0.0, |loads| loads.margin);
        Self {
            all: vec![],
            margin,
            keeps_faces: loads.is_some_and(|loads| loads.start.is_some()),
            tie: TIE * (heaviest + margin),
            compared: 0,
            words,
            bits: vec![],
            spare_bits: vec![],
            spare: vec![],
            fronts: vec![],
        }
    }

    pub fn push_empty(&mut self, value: f64) {
        self.all.push(State { value, owed: 0.0, load: 0, link: NO_LINK, bits: self.bits.len() as u32 });
        self.bits.resize(self.bits.len() + self.words, 0);
    }

    #[inline]
    pub fn blocks(&self, state: &State, bit: usize) -> bool {
        self.bits[state.bits as usize + bit / 64] >> (bit % 64) & 1 == 1
    }

    /// Whether one of the first states from `eldest` on, which took the same item, beats a child of `parent`. Most children
    /// are beaten so, and need never be sorted.
    #[inline]
    pub fn has_better_sibling(
        &self,
        eldest: usize,
        parent: &State,
        conflicts: &[u64],
        child: &State,
    ) -> bool {
        let inherited = &self.bits[parent.bits as usize..][..conflicts.len()];
        self.all[eldest..].iter().take(SIBLINGS_COMPARED).any(|sibling| {
            let theirs = &self.bits[sibling.bits as usize..][..conflicts.len()];
            let blocks_more =
                (0..conflicts.len()).any(|word| theirs[word] & !(inherited[word] | conflicts[word]) != 0);
            !blocks_more
                && sibling.value >= child.value
                && sibling.owed <= child.owed
                && sibling.load == child.load
        })
    }

    /// Adds a state that blocks what `parent` does, and `conflicts` too.
    #[inline]
    pub fn push_child(&mut self, parent: &State, conflicts: &[u64], child: State) {
        self.all.push(State { bits: self.bits.len() as u32, ..child });
        for (word, conflicts) in conflicts.iter().enumerate() {
            self.bits.push(self.bits[parent.bits as usize + word] | conflicts);
        }
    }

    /// Forgets the first `passed` items, and drops each state that another beats while blocking no more.
    /// Any item to come makes its state owe at least `least_owed`. Fails if more than `most` are left.
    pub fn drop_dominated(&mut self, passed: usize, least_owed: f64, most: usize) -> bool {
        let (words, margin, keeps_faces) = (self.words, self.margin, self.keeps_faces);
        // Adding this rounds away a difference of less than a tie, which leaves the earlier state first.
        let (tie, coarse) = (self.tie, self.tie / f64::EPSILON);
        let (skip, shift) = (passed / 64, passed % 64);
        self.all.sort_unstable_by(|a, b| {
            (b.value + coarse).total_cmp(&(a.value + coarse)).then(a.bits.cmp(&b.bits))
        });
        let (kept, bits) = (&mut self.spare, &mut self.spare_bits);
        kept.clear();
        bits.clear();
        self.fronts.clear();
        for state in &self.all {
            let start = bits.len();
            let old = &self.bits[state.bits as usize..][..words];
            let word = |index: usize| old.get(index).copied().unwrap_or(0);
            bits.extend((skip..skip + words).map(|index| shifted([word(index), word(index + 1)], shift)));
            let (free, owed) = (!bits[start], larger(state.owed, least_owed));
            let beats = |other: &State| {
                let theirs = &bits[other.bits as usize..][1..words];
                let is_alike = other.load == state.load && !(keeps_faces && other.owed > owed);
                let needed = if is_alike { state.value - tie } else { state.value + margin };
                other.value - larger(0.0, other.owed - owed) >= needed
                    && theirs.iter().zip(&bits[start + 1..]).all(|(theirs, mine)| theirs & !mine == 0)
            };
            self.compared += 8 + kept.len() / 2;
            if self.fronts.iter().zip(kept.iter()).any(|(front, other)| front & free == 0 && beats(other)) {
                bits.truncate(start);
            } else if kept.len() == most {
                return false;
            } else {
                self.fronts.push(!free);
                kept.push(State { owed, bits: start as u32, ..*state });
            }
        }
        std::mem::swap(&mut self.all, kept);
        std::mem::swap(&mut self.bits, bits);
        true
    }
}
