//! The candidates of every level.

use super::hopes::Hopes;
use super::screen::screen;
use super::size::{Load, check_size};
use super::{Level, LevelAt, Panels, Site, Stock, Stope, UP, same_level};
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
            let mut hopes = Hopes::new(site, zone);
            let of_cuboids = rules.floors.iter().map(|&floor| {
                (
                    site.frame.metres(UP, floor),
                    screen(site, zone, floor, &hopes.on(floor)).map(Stock::Cuboids),
                )
            });
            let of_panels = rules.lattice.iter().flat_map(|lattice| {
                let survey =
                    move |floor| (lattice.floor(floor), Panels::survey(site, zone, floor).map(Stock::Panels));
                lattice.floors.clone().map(survey)
            });
            for (floor, stock) in of_cuboids.chain(of_panels) {
                if let Some(stock) = stock.filter(|_| site.choices.forbidding((zone, floor)).is_none()) {
                    let level = Level { zone, floor, stock, route: site.route_costs(zone, floor) };
                    load.add(site, &level)?;
                    levels.push(level);
                }
                if !carry_on().await {
                    return Err(Error::stopped());
                }
            }
        }
        let candidates = Self { levels };
        let empty = site.choices.forced.iter().filter(|forced| candidates.level(forced.what).is_none());
        let message = "this level is forced, but no stope on it passes the loss screen, the stope cut-off and the \
                       other rules; if it has ore, ease those rules or lock a stope there, and otherwise stop forcing it";
        Error::unless_empty(empty.map(|forced| forced.entry.problem(message)).collect())?;
        Ok(candidates)
    }

    /// Its cuboids and its panels.
    pub fn count(&self) -> usize {
        let count =
            |level: &Level| level.panels().map_or(level.candidates().len(), |level| level.panels.len());
        self.levels.iter().map(count).sum()
    }

    /// A level's number.
    pub fn level(&self, at: LevelAt) -> Option<usize> {
        self.levels.iter().position(|level| same_level((level.zone, level.floor), at))
    }

    /// The level and number of each locked stope.
    pub fn locked(&self, site: &Site) -> Vec<(usize, u32)> {
        let find = |stope: Stope| {
            let level = self.level((stope.zone(), site.solid(&stope).up[0]))?;
            Some((
                level,
                self.levels[level].candidates().find(|&own| self.levels[level].stope(own) == stope)?,
            ))
        };
        site.choices.locked.iter().filter_map(|locked| find(locked.what)).collect()
    }
}
