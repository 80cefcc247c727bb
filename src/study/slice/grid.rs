//! The fixed grid of levels and sections, and what could be mined in each of its tubes.

use crate::candidates::{ACROSS, ALONG, Candidates, Cuboid, Detail, Level, Site, UP};
use std::collections::HashMap;

/// One zone's levels and sections. Positions are in blocks.
#[derive(Clone, Copy, Debug)]
pub struct SliceGrid {
    pub zone: usize,
    /// The lowest level's place among the zone's possible floors.
    first_floor: usize,
    first_section: u32,
    /// A section's length along strike, without its rib pillar.
    pub length: u32,
}

impl SliceGrid {
    /// Every distinct origin, at every length in the zone's library. None if the zone is not mined.
    pub fn all(site: &Site, zone: usize) -> impl Iterator<Item = Self> + use<> {
        let rules = &site.zones[zone];
        let mut lengths: Vec<u32> = rules.shapes.iter().map(|shape| shape[ALONG]).collect();
        lengths.sort_unstable();
        lengths.dedup();
        let floors =
            rules.floors.iter().take_while(|&&floor| floor < rules.floors[0] + rules.spacing()).count();
        let (rib, along) = (rules.pillars[ALONG], site.frame.counts[ALONG]);
        lengths.into_iter().flat_map(move |length| {
            (0..floors).flat_map(move |first_floor| {
                (0..along.min(length + rib)).map(move |first_section| Self {
                    zone,
                    first_floor,
                    first_section,
                    length,
                })
            })
        })
    }

    pub fn is_at_corner(&self) -> bool {
        (self.first_floor, self.first_section) == (0, 0)
    }

    /// Each level stands on the first possible floor above the last one's sill pillar.
    pub fn floors<'a>(&self, site: &'a Site) -> impl Iterator<Item = u32> + use<'a> {
        let rules = &site.zones[self.zone];
        let above =
            |below: &u32| rules.floors.iter().copied().find(|&floor| floor >= below + rules.spacing());
        std::iter::successors(Some(rules.floors[self.first_floor]), above)
    }

    /// Where each section starts along strike.
    pub fn sections(&self, site: &Site) -> impl Iterator<Item = u32> + use<> {
        let pitch = self.length + site.zones[self.zone].pillars[ALONG];
        (self.first_section..site.frame.counts[ALONG]).step_by(pitch as usize)
    }
}

/// A shape that pays, as it would be mined in a tube.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// Standing on its level's floor.
    pub stope: Cuboid,
    /// The layers by which a sub-shape is raised above that floor.
    pub lift: u32,
    pub full_height: bool,
    /// Parts I and IV of the objective.
    pub reward: f64,
    pub tonnes: f64,
    pub ore: f64,
}

impl Piece {
    pub fn mined(&self) -> Cuboid {
        Cuboid { floor: self.stope.floor + self.lift, ..self.stope }
    }
}

/// The pieces of every tube of every grid.
pub struct Tubes {
    /// By zone, floor, start along strike and length. Each list is sorted by the pieces' far walls.
    pieces: HashMap<(usize, u32, u32, u32), Vec<Piece>>,
}

impl Tubes {
    /// `lifts` gives, for each zone, the layers above a level's floor on which a shape may stand.
    pub fn new(site: &Site, candidates: &Candidates, lifts: &[Vec<u32>]) -> Self {
        let ore_channel = Detail::of(site).ore_channels().next().unwrap_or(Detail::TONNES);
        let mut pieces: HashMap<_, Vec<Piece>> = HashMap::new();
        for level in candidates.levels.iter().filter_map(Level::cuboids) {
            let (rules, lifts) = (&site.zones[level.zone], &lifts[level.zone]);
            let tallest = rules.shapes.iter().map(|shape| shape[UP]).max();
            let ends_well = |top: u32| lifts.len() == 1 || top == rules.level_height || lifts.contains(&top);
            for (candidate, &reward) in (0u32..).zip(&level.rewards) {
                let (mined, amounts) = (level.stope(candidate), level.amounts(candidate));
                for &lift in
                    lifts.iter().filter(|&&lift| lift <= mined.floor && ends_well(lift + mined.height))
                {
                    let stope = Cuboid { floor: mined.floor - lift, ..mined };
                    let tube = (stope.zone, stope.floor, stope.plan.low[ALONG], stope.plan.extent(ALONG));
                    let (tonnes, ore) = (amounts[Detail::TONNES], amounts[ore_channel]);
                    let full_height = Some(stope.height) == tallest;
                    pieces.entry(tube).or_default().push(Piece {
                        stope,
                        lift,
                        full_height,
                        reward,
                        tonnes,
                        ore,
                    });
                }
            }
        }
        pieces.values_mut().for_each(|pieces| pieces.sort_by_key(|piece| piece.stope.plan.high[ACROSS]));
        Self { pieces }
    }

    pub fn pieces(&self, grid: &SliceGrid, floor: u32, section: u32) -> &[Piece] {
        self.pieces.get(&(grid.zone, floor, section, grid.length)).map_or(&[], Vec::as_slice)
    }
}
