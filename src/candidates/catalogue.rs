//! The candidates of every level.

use super::screen::screen;
use super::size::{Load, check_size};
use super::{Level, Panels, Site, Stock, TOUCH, UP};
use crate::error::{Error, Result};

#[derive(Default)]
pub struct Candidates {
    /// Each level that has a cuboid or a panel: zone by zone, from the bottom up.
    pub levels: Vec<Level>,
}

impl Candidates {
    /// Values and screens the levels one at a time, and refuses what would not fit in memory. After each
    /// level it asks `carry_on`, and gives [`Error::stopped`] if the answer is no.
    pub async fn generate(site: &Site<'_>, mut carry_on: impl AsyncFnMut() -> bool) -> Result<Self> {
        check_size(site)?;
        let (mut levels, mut load) = (Vec::new(), Load::default());
        for (zone, rules) in site.zones.iter().enumerate() {
            let of_cuboids = rules
                .floors
                .iter()
                .map(|&floor| (site.frame.metres(UP, floor), screen(site, zone, floor).map(Stock::Cuboids)));
            let of_panels = rules.lattice.iter().flat_map(|lattice| {
                let survey =
                    move |floor| (lattice.floor(floor), Panels::survey(site, zone, floor).map(Stock::Panels));
                lattice.floors.clone().map(survey)
            });
            for (floor, stock) in of_cuboids.chain(of_panels) {
                if let Some(level) = stock.map(|stock| Level { zone, floor, stock }) {
                    load.add(site, &level)?;
                    levels.push(level);
                }
                if !carry_on().await {
                    return Err(Error::stopped());
                }
            }
        }
        Ok(Self { levels })
    }

    /// Its cuboids and its panels.
    pub fn count(&self) -> usize {
        let count =
            |level: &Level| level.panels().map_or(level.candidates().len(), |level| level.panels.len());
        self.levels.iter().map(count).sum()
    }

    /// A zone's level whose floor is at this height.
    pub fn level(&self, zone: usize, floor: f64) -> Option<&Level> {
        self.levels.iter().find(|level| level.zone == zone && (level.floor - floor).abs() <= TOUCH)
    }
}
