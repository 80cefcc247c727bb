//! Finds the contact cliques that fractions of stopes break, from how much of each cell they cover.

use super::member::Member;
use crate::candidates::{ACROSS, ALONG, Rect, UP};
use crate::solver::contacts::{Contact, offsets};
use crate::solver::instance::Instance;
use crate::solver::packing::Corners;

/// A clique must be broken by this much to be worth a row.
const BROKEN: f64 = 0.01;

/// At each cell of each pair of layers where levels touch, the clique that is most broken.
pub fn broken_by(instance: &Instance, members: &[&Member]) -> Vec<Contact> {
    let zone = |member: &Member| instance.levels[member.level].zone;
    let mut layers = Vec::new();
    for (first, second) in members.iter().flat_map(|first| members.iter().map(move |second| (first, second)))
    {
        let zones = [zone(first), zone(second)];
        if zones[0] < zones[1] && instance.pillars_between(first.level, second.level).is_some() {
            // A point can slide down to where some level starts without leaving any.
            let (up, [a, b]) = (
                &offsets(instance, zones)[UP],
                [first, second].map(|m| i64::from(instance.layers(m.level).start)),
            );
            layers.push([zones[0], zones[1], a.max(b - up.end()) as usize, b.max(a + up.start()) as usize]);
        }
    }
    layers.sort_unstable();
    layers.dedup();

    let mut found = Vec::new();
    for [first, second, ups @ ..] in layers {
        let (zones, ups) = ([first, second], ups.map(|up| up as u32));
        let planes = [0, 1].map(|side| {
            let is_there = |member: &&Member| {
                zone(member) == zones[side] && instance.layers(member.level).contains(&ups[side])
            };
            Plane::new(&members.iter().copied().filter(is_there).collect::<Vec<_>>())
        });
        let [across, along, _] = offsets(instance, zones);
        let shifts: Vec<[i64; 2]> =
            across.flat_map(|across| along.clone().map(move |along| [across, along])).collect();
        for cell in planes[0].corners.window.cells().filter(|&cell| planes[0].at(cell) > BROKEN) {
            let shifted =
                |shift: &[i64; 2]| [ACROSS, ALONG].map(|axis| (i64::from(cell[axis]) + shift[axis]) as u32);
            let others = shifts.iter().map(shifted).map(|other| (planes[1].at(other), other));
            let heaviest = others.reduce(|best, next| if next.0 > best.0 { next } else { best });
            if let Some((_, other)) = heaviest.filter(|(cover, _)| planes[0].at(cell) + cover > 1.0 + BROKEN)
            {
                found.push(Contact::of_cells(
                    zones,
                    [[cell[0], cell[1], ups[0]], [other[0], other[1], ups[1]]],
                ));
            }
        }
    }
    found
}

/// How much of each cell some levels cover together.
struct Plane {
    corners: Corners,
    cover: Vec<f64>,
}

impl Plane {
    fn new(members: &[&Member]) -> Self {
        let corners = Corners::new(
            members.iter().map(|member| member.corners.window).reduce(Rect::union).unwrap_or_default(),
        );
        let mut cover = vec![0.0; corners.count()];
        members.iter().for_each(|member| member.spread(corners, &mut cover));
        corners.accumulate(&mut cover);
        Self { corners, cover }
    }

    fn at(&self, cell: [u32; 2]) -> f64 {
        if self.corners.window.covers(cell) { self.cover[self.corners.index(cell)] } else { 0.0 }
    }
}
