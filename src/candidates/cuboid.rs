//! A stope of whole blocks.

use super::{ACROSS, ALONG, Frame, Solid, UP};
use serde::{Deserialize, Serialize};

/// A rectangle of cells in plan: `low` is inside it and `high` just outside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Rect {
    pub low: [u32; 2],
    pub high: [u32; 2],
}

impl Rect {
    /// With pillars added on its high sides, so that two stopes conflict exactly when these overlap.
    #[inline]
    pub fn grown(self, pillars: [u32; 2]) -> Self {
        Self { low: self.low, high: [self.high[0] + pillars[0], self.high[1] + pillars[1]] }
    }

    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        (0..2).all(|axis| self.low[axis] < other.high[axis] && other.low[axis] < self.high[axis])
    }

    /// Whether less than a pillar separates the two on both axes (Eq. 8).
    #[inline]
    pub fn too_close(self, other: Self, pillars: [u32; 2]) -> bool {
        self.grown(pillars).overlaps(other.grown(pillars))
    }

    #[inline]
    pub fn covers(self, cell: [u32; 2]) -> bool {
        (0..2).all(|axis| (self.low[axis]..self.high[axis]).contains(&cell[axis]))
    }

    pub fn extent(self, axis: usize) -> u32 {
        self.high[axis] - self.low[axis]
    }

    pub fn area(self) -> usize {
        self.extent(ACROSS) as usize * self.extent(ALONG) as usize
    }

    /// The smallest rectangle around both.
    pub fn union(self, other: Self) -> Self {
        Self {
            low: [0, 1].map(|axis| self.low[axis].min(other.low[axis])),
            high: [0, 1].map(|axis| self.high[axis].max(other.high[axis])),
        }
    }

    /// Every rectangle of this width and length that fits inside.
    pub fn placements(self, size: [u32; 2]) -> impl Iterator<Item = Self> {
        let starts =
            Self { low: self.low, high: [0, 1].map(|axis| (self.high[axis] + 1).saturating_sub(size[axis])) };
        starts.cells().map(move |low| Self { low, high: [low[0] + size[0], low[1] + size[1]] })
    }

    /// Row by row along strike.
    pub fn cells(self) -> impl Iterator<Item = [u32; 2]> {
        (self.low[ALONG]..self.high[ALONG])
            .flat_map(move |along| (self.low[ACROSS]..self.high[ACROSS]).map(move |across| [across, along]))
    }
}

/// A cuboid of whole blocks that stands on a level of its zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cuboid {
    /// An index into the scenario's zones.
    pub zone: usize,
    /// The layer that it stands on.
    pub floor: u32,
    pub height: u32,
    pub plan: Rect,
}

impl Cuboid {
    pub fn low(&self) -> [u32; 3] {
        [self.plan.low[ACROSS], self.plan.low[ALONG], self.floor]
    }

    pub fn high(&self) -> [u32; 3] {
        [self.plan.high[ACROSS], self.plan.high[ALONG], self.floor + self.height]
    }

    /// Its width, length and height in blocks.
    pub fn shape(&self) -> [u32; 3] {
        [self.plan.extent(ACROSS), self.plan.extent(ALONG), self.height]
    }

    pub fn solid(&self, frame: &Frame) -> Solid {
        let span = |axis: usize| [self.low(), self.high()].map(|face| frame.metres(axis, face[axis]));
        Solid::cuboid(span(ACROSS), span(ALONG), span(UP))
    }

    pub fn cells(&self) -> impl Iterator<Item = [u32; 3]> + use<> {
        let plan = self.plan;
        (self.floor..self.high()[UP]).flat_map(move |up| plan.cells().map(move |[a, b]| [a, b, up]))
    }
}
