//! A stope of either kind.

use super::cuboid::Cuboid;
use super::walls::Fitted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stope {
    Cuboid(Cuboid),
    Fitted(Fitted),
}

impl Stope {
    /// An index into the scenario's zones.
    pub fn zone(&self) -> usize {
        match self {
            Self::Cuboid(stope) => stope.zone,
            Self::Fitted(stope) => stope.zone,
        }
    }

    /// Its zone and the number of its floor there, which the stopes of one level share.
    pub fn level(&self) -> (usize, i64) {
        match self {
            Self::Cuboid(stope) => (stope.zone, stope.floor.into()),
            Self::Fitted(stope) => (stope.zone, stope.place.floor.into()),
        }
    }
}
