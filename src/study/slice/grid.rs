//! The fixed grid of levels and sections.

use crate::candidates::{ALONG, Site, TOUCH, UP, WallLattice};

/// One zone's levels and sections. Floors and sections are numbered in blocks, or as on the zone's lattice.
#[derive(Clone, Copy, Debug)]
pub struct SliceGrid {
    pub zone: usize,
    /// The lowest level's place among the zone's possible floors.
    first_floor: usize,
    first_section: u32,
    /// A section's length along strike without its rib pillar: in blocks, or as [`length_number`] gives it.
    pub length: u32,
    /// From the start of one section to the next.
    pitch: u32,
}

/// Names a length by the first of a lattice's shapes that has it.
pub fn length_number(lattice: &WallLattice, length: f64) -> u32 {
    lattice.shapes.iter().take_while(|shape| shape.length != length).count() as u32
}

/// How many steps it takes to cover `metres`.
fn steps_over(metres: f64, step: f64) -> u32 {
    (metres / step - TOUCH).ceil().max(1.0) as u32
}

impl SliceGrid {
    /// Every distinct origin, at every length in the zone's library. None if the zone is not mined.
    pub fn all(site: &Site, zone: usize) -> impl Iterator<Item = Self> + use<> {
        let rules = &site.zones[zone];
        let (mut lengths, floors, sections): (Vec<(u32, u32)>, usize, u32) = match &rules.lattice {
            Some(lattice) => {
                let pitch = |length: f64| steps_over(length + rules.metres.pillars[ALONG], lattice.section);
                let lengths = lattice
                    .shapes
                    .iter()
                    .map(|shape| (length_number(lattice, shape.length), pitch(shape.length)));
                let floors = Self::floor_pitch(site, zone, lattice).min(lattice.floors.len());
                (lengths.collect(), floors, lattice.sections.len() as u32)
            }
            None => {
                let lengths =
                    rules.shapes.iter().map(|shape| (shape[ALONG], shape[ALONG] + rules.pillars[ALONG]));
                let floors =
                    rules.floors.iter().take_while(|&&floor| floor < rules.floors[0] + rules.spacing());
                (lengths.collect(), floors.count(), site.frame.counts[ALONG])
            }
        };
        lengths.sort_unstable();
        lengths.dedup();
        lengths.into_iter().flat_map(move |(length, pitch)| {
            (0..floors).flat_map(move |first_floor| {
                (0..sections.min(pitch)).map(move |first_section| Self {
                    zone,
                    first_floor,
                    first_section,
                    length,
                    pitch,
                })
            })
        })
    }

    fn floor_pitch(site: &Site, zone: usize, lattice: &WallLattice) -> usize {
        steps_over(site.zones[zone].metres.storey(0.0)[1], lattice.floor(1)) as usize
    }

    pub fn is_at_corner(&self) -> bool {
        (self.first_floor, self.first_section) == (0, 0)
    }

    /// Each level's number and height. It stands on the first possible floor above the last one's sill pillar.
    pub fn floors(&self, site: &Site) -> Vec<(i64, f64)> {
        let rules = &site.zones[self.zone];
        if let Some(lattice) = &rules.lattice {
            let pitch = Self::floor_pitch(site, self.zone, lattice) as i64;
            let floors = lattice
                .floors
                .clone()
                .filter(|&floor| i64::from(floor).rem_euclid(pitch) == self.first_floor as i64);
            return floors.map(|floor| (floor.into(), lattice.floor(floor))).collect();
        }
        let above =
            |below: &u32| rules.floors.iter().copied().find(|&floor| floor >= below + rules.spacing());
        let floors = std::iter::successors(Some(rules.floors[self.first_floor]), above);
        floors.map(|floor| (floor.into(), site.frame.metres(UP, floor))).collect()
    }

    /// Where each section starts along strike.
    pub fn sections(&self, site: &Site) -> impl Iterator<Item = i64> + use<> {
        let all = match &site.zones[self.zone].lattice {
            Some(lattice) => i64::from(lattice.sections.start)..lattice.sections.end.into(),
            None => 0..site.frame.counts[ALONG].into(),
        };
        let (first, pitch) = (i64::from(self.first_section), i64::from(self.pitch));
        (all.start + (first - all.start).rem_euclid(pitch)..all.end).step_by(self.pitch as usize)
    }
}
