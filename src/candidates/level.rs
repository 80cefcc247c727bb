//! One level's candidate stopes, of either kind. A candidate is known by its number on its level.

use super::cuboids::Cuboids;
use super::panels::Panels;
use super::{ACROSS, ALONG, Frame, NOWHERE, RouteCosts, Site, Solid, Span, Stope, hull};
use std::ops::Range;

pub struct Level {
    pub zone: usize,
    /// In metres.
    pub floor: f64,
    pub stock: Stock,
    pub route: RouteCosts,
}

pub enum Stock {
    Cuboids(Cuboids),
    Panels(Panels),
}

impl Level {
    #[inline]
    pub fn cuboids(&self) -> Option<&Cuboids> {
        if let Stock::Cuboids(cuboids) = &self.stock { Some(cuboids) } else { None }
    }

    #[inline]
    pub fn panels(&self) -> Option<&Panels> {
        if let Stock::Panels(panels) = &self.stock { Some(panels) } else { None }
    }

    /// All of its cuboids, or the fitted stopes that it holds so far.
    pub fn candidates(&self) -> Range<u32> {
        match &self.stock {
            Stock::Cuboids(cuboids) => 0..cuboids.heights.len() as u32,
            Stock::Panels(panels) => 0..panels.count_held() as u32,
        }
    }

    /// Parts I and IV of the objective, less its own crosscut.
    #[inline]
    pub fn reward(&self, candidate: u32) -> f64 {
        match &self.stock {
            Stock::Cuboids(cuboids) => cuboids.rewards[candidate as usize],
            Stock::Panels(panels) => panels.held(candidate).reward,
        }
    }

    /// A row of `Detail::channels`.
    #[inline]
    pub fn amounts(&self, candidate: u32) -> &[f64] {
        match &self.stock {
            Stock::Cuboids(cuboids) => cuboids.amounts(candidate),
            Stock::Panels(panels) => &panels.held(candidate).amounts,
        }
    }

    /// What a candidate takes along strike.
    #[inline]
    pub fn along(&self, frame: &Frame, candidate: u32) -> Span {
        match &self.stock {
            Stock::Cuboids(cuboids) => frame.span(ALONG, cuboids.plan(candidate)),
            Stock::Panels(panels) => panels.held(candidate).solid.along,
        }
    }

    pub fn stope(&self, candidate: u32) -> Stope {
        match &self.stock {
            Stock::Cuboids(cuboids) => Stope::Cuboid(cuboids.stope(candidate)),
            Stock::Panels(panels) => Stope::Fitted(panels.held(candidate).stope),
        }
    }

    /// A footprint is the candidates that conflict with exactly the same others. A fitted stope is alone in its.
    #[inline]
    pub fn footprint_of(&self, candidate: u32) -> u32 {
        self.cuboids().map_or(candidate, |cuboids| cuboids.footprint_of[candidate as usize])
    }

    pub fn candidates_on(&self, footprint: u32) -> Range<u32> {
        let of_cuboids = |cuboids: &Cuboids| cuboids.footprints[footprint as usize].candidates.clone();
        self.cuboids().map_or(footprint..footprint + 1, of_cuboids)
    }

    /// The box that holds all of its stopes, in plan.
    pub fn room(&self, site: &Site) -> Solid {
        let [across, along] = match &self.stock {
            Stock::Cuboids(cuboids) => [ACROSS, ALONG].map(|axis| site.frame.span(axis, cuboids.around)),
            Stock::Panels(stock) => {
                let rooms = stock.panels.iter().map(|panel| panel.room(site.lattice(self.zone)));
                rooms.fold([NOWHERE; 2], |[across, along], room| {
                    [hull(across, room.across()), hull(along, room.along)]
                })
            }
        };
        Solid::cuboid(across, along, site.zones[self.zone].metres.storey(self.floor))
    }
}
