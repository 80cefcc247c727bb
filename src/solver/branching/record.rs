//! What splitting on each thing has done to the bound so far: the *pseudocosts* of branch-and-bound.

use crate::solver::node::Decision;
use std::collections::BTreeMap;

/// A side that is expected to close less than this share of the gap still counts for that much, so that the other tells.
const LEAST_SHARE: f64 = 0.005;
/// What is expected of a kind of split that has not been tried: enough that it soon is.
const UNTRIED_SHARE: f64 = 0.3;
/// A fall counts for no more than this many gaps, so that one side with no layout does not outweigh all the others.
const MOST_GAPS: f64 = 2.0;

/// What a split is about. Each has a level.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Depth(usize),
    Level(usize),
    /// At this end.
    Drift(usize, usize),
    Panel(usize, u32),
    Footprint(usize, u32),
    /// Such splits are not compared.
    Other,
}

/// A way to part a node in two.
#[derive(Clone)]
pub struct Split {
    pub subject: Subject,
    pub sides: [Decision; 2],
    /// How much of the mix each side rules out.
    pub cuts: [f64; 2],
}

/// Which side of what split a node is.
#[derive(Clone, Copy)]
pub struct Origin {
    subject: Subject,
    side: usize,
    cut: f64,
    /// About the parent's value.
    value: f64,
}

impl Split {
    pub fn other(sides: [Decision; 2]) -> Self {
        Self { subject: Subject::Other, sides, cuts: [0.5; 2] }
    }

    /// The side that is searched first. Opening, reaching and requiring bring layouts sooner than their opposites.
    pub fn likelier(&self) -> usize {
        usize::from(matches!(self.subject, Subject::Depth(_)) && self.cuts[0] > 0.5)
    }

    /// For a node of about this value.
    pub fn origin(&self, side: usize, value: f64) -> Origin {
        Origin { subject: self.subject, side, cut: self.cuts[side], value }
    }
}

/// Falls in value, and the shares of a mix whose ruling out brought them.
#[derive(Clone, Copy, Default)]
struct Falls {
    fallen: f64,
    cut: f64,
}

#[derive(Default)]
pub struct Record {
    of_subject: BTreeMap<Subject, [Falls; 2]>,
    /// Of each first try, on all subjects of one kind.
    of_kind: [[Falls; 2]; 6],
}

impl Subject {
    fn kind(self) -> usize {
        match self {
            Self::Depth(_) => 0,
            Self::Level(_) => 1,
            Self::Drift(..) => 2,
            Self::Panel(..) => 3,
            Self::Footprint(..) => 4,
            Self::Other => 5,
        }
    }
}

impl Record {
    /// Hears of about a node's value, once it is settled or pruned.
    pub fn learn(&mut self, origin: Origin, value: f64, cutoff: f64) {
        let fallen = (origin.value - value).max(0.0).min(MOST_GAPS * (origin.value - cutoff).max(0.0));
        let own = &mut self.of_subject.entry(origin.subject).or_default()[origin.side];
        let kind = (own.cut == 0.0).then_some(&mut self.of_kind[origin.subject.kind()][origin.side]);
        for falls in kind.into_iter().chain([own]) {
            *falls = Falls { fallen: falls.fallen + fallen, cut: falls.cut + origin.cut };
        }
    }

    pub fn knows(&self, split: &Split) -> bool {
        self.of_subject.contains_key(&split.subject)
    }

    /// The product of the shares of `gap` that its sides are expected to close.
    pub fn promise(&self, split: &Split, gap: f64) -> f64 {
        let of_side = |side: usize| {
            let own =
                self.of_subject.get(&split.subject).map(|falls| falls[side]).filter(|own| own.cut > 0.0);
            let Falls { fallen, cut } = own.unwrap_or(self.of_kind[split.subject.kind()][side]);
            if cut > 0.0 {
                (fallen / cut * split.cuts[side] / gap).clamp(LEAST_SHARE, 1.0)
            } else {
                UNTRIED_SHARE
            }
        };
        of_side(0) * of_side(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_level(level: usize, weight: f64) -> Split {
        let sides = [Decision::Open(level), Decision::Close(level)];
        Split { subject: Subject::Level(level), sides, cuts: [1.0 - weight, weight] }
    }

    #[test]
    fn a_split_promises_its_own_falls_or_else_those_of_its_kind() {
        let mut record = Record::default();
        for (level, values) in [(0, [96.0, 98.0]), (1, [100.0, 98.0])] {
            for (side, value) in values.into_iter().enumerate() {
                record.learn(on_level(level, 0.5).origin(side, 100.0), value, 90.0);
            }
        }
        let promise = |level, weight| record.promise(&on_level(level, weight), 10.0);
        assert_eq!(promise(0, 0.5), 0.4 * 0.2);
        assert_eq!(promise(0, 0.25), 0.6 * 0.1);
        assert_eq!(promise(1, 0.5), LEAST_SHARE * 0.2);
        assert_eq!(promise(2, 0.5), 0.2 * 0.2);
    }
}
