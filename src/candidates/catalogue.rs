//! The candidates of every level.

use super::screen::screen;
use super::size::{check_count, check_size};
use super::{Level, Site};
use crate::error::{Error, Result};

#[derive(Clone, Debug, Default)]
pub struct Candidates {
    /// Each level that has a candidate: zone by zone, from the bottom up.
    pub levels: Vec<Level>,
}

impl Candidates {
    /// Values and screens the levels one at a time, and refuses what would not fit in memory. After each
    /// level it asks `carry_on`, and gives [`Error::stopped`] if the answer is no.
    pub async fn generate(site: &Site<'_>, mut carry_on: impl AsyncFnMut() -> bool) -> Result<Self> {
        check_size(site)?;
        let mut candidates = Self::default();
        for (zone, rules) in site.zones.iter().enumerate() {
            for &floor in &rules.floors {
                candidates.levels.extend(screen(site, zone, floor));
                check_count(site, candidates.count() as f64)?;
                if !carry_on().await {
                    return Err(Error::stopped());
                }
            }
        }
        Ok(candidates)
    }

    pub fn count(&self) -> usize {
        self.levels.iter().map(|level| level.heights.len()).sum()
    }

    pub fn level(&self, zone: usize, floor: u32) -> Option<&Level> {
        self.levels.iter().find(|level| (level.zone, level.floor) == (zone, floor))
    }
}
