//! Zone contacts (Eq. 9) as cliques.
//!
//! Grow each stope by its own zone's pillars, and upward through its level and sill pillar. Stopes of one
//! zone that then share a point exclude each other. So do two such groups of different zones, if their
//! points are no farther apart than the difference in pillars allows. At most one of them all is mined.

use super::instance::Instance;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Contact {
    pub zones: [usize; 2],
    pub points: [[u32; 3]; 2],
}

impl Contact {
    /// The cell that a grown footprint on `level` must cover to be in this clique, if any can be.
    #[inline]
    pub fn cell_on(&self, instance: &Instance, level: usize) -> Option<[u32; 2]> {
        let side = self.zones.iter().position(|&zone| zone == instance.levels[level].zone)?;
        let [across, along, up] = self.points[side];
        instance.layers(level).contains(&up).then_some([across, along])
    }
}
