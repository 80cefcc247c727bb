//! What could be mined in each tube of every grid.

use super::grid::{SliceGrid, length_number};
use crate::candidates::{ACROSS, ALONG, Candidates, Cuboid, Detail, FAR, Site, Span, Stope, UP};
use crate::order::Arrange;
use std::collections::HashMap;

/// A shape that pays, as it would be mined in a tube.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// Standing on its level's floor.
    pub stope: Stope,
    /// That floor, and what it takes along strike, in metres.
    pub floor: f64,
    pub along: Span,
    /// The layers by which a sub-shape is raised above that floor.
    pub lift: u32,
    pub full_height: bool,
    /// Parts I and IV of the objective, less its own crosscut.
    pub reward: f64,
    pub tonnes: f64,
    pub ore: f64,
}

impl Piece {
    pub fn mined(&self) -> Stope {
        match self.stope {
            Stope::Cuboid(stope) => Stope::Cuboid(Cuboid { floor: stope.floor + self.lift, ..stope }),
            fitted => fitted,
        }
    }

    /// Grows across strike.
    fn far_wall(&self) -> i64 {
        match self.stope {
            Stope::Cuboid(stope) => stope.plan.high[ACROSS].into(),
            Stope::Fitted(stope) => stope.walls[FAR].offset.into(),
        }
    }
}

/// The pieces of every tube of every grid.
pub struct Pieces {
    /// By level, and by start along strike and length. Each list is sorted by the pieces' far walls.
    pieces: HashMap<((usize, i64), i64, u32), Vec<Piece>>,
}

impl Pieces {
    /// `lifts` gives, for each zone of cuboids, the layers above a level's floor on which a shape may stand.
    pub fn new(site: &Site, candidates: &Candidates, lifts: &[Vec<u32>]) -> Self {
        let ore_channel = Detail::of(site).ore_channels().next().unwrap_or(Detail::TONNES);
        let mut pieces: HashMap<_, Vec<Piece>> = HashMap::new();
        for level in &candidates.levels {
            let (rules, lifts) = (&site.zones[level.zone], &lifts[level.zone]);
            let tallest = rules.shapes.iter().map(|shape| shape[UP]).max();
            let ends_well = |top: u32| lifts.len() == 1 || top == rules.level_height || lifts.contains(&top);
            for candidate in level.candidates() {
                let amounts = level.amounts(candidate);
                let piece = Piece {
                    stope: level.stope(candidate),
                    floor: level.floor,
                    along: level.along(&site.frame, candidate),
                    lift: 0,
                    full_height: true,
                    reward: level.reward(candidate),
                    tonnes: amounts[Detail::TONNES],
                    ore: amounts[ore_channel],
                };
                let mut add = |piece: Piece, start: i64, length: u32| {
                    pieces.entry((piece.stope.level(), start, length)).or_default().push(piece);
                };
                match piece.stope {
                    Stope::Fitted(stope) => {
                        let lattice = site.lattice(level.zone);
                        add(
                            piece,
                            stope.place.section.into(),
                            length_number(lattice, lattice.shape(stope.place).length),
                        );
                    }
                    Stope::Cuboid(mined) => {
                        for &lift in lifts
                            .iter()
                            .filter(|&&lift| lift <= mined.floor && ends_well(lift + mined.height))
                        {
                            let (stope, full_height) = (
                                Cuboid { floor: mined.floor - lift, ..mined },
                                Some(mined.height) == tallest,
                            );
                            let floor = site.frame.metres(UP, stope.floor);
                            let piece =
                                Piece { stope: Stope::Cuboid(stope), floor, lift, full_height, ..piece };
                            add(piece, stope.plan.low[ALONG].into(), stope.plan.extent(ALONG));
                        }
                    }
                }
            }
        }
        pieces.values_mut().for_each(|pieces| pieces.arrange_by_key(Piece::far_wall));
        Self { pieces }
    }

    pub fn in_tube(&self, grid: &SliceGrid, floor: i64, section: i64) -> &[Piece] {
        self.pieces.get(&((grid.zone, floor), section, grid.length)).map_or(&[], Vec::as_slice)
    }
}
