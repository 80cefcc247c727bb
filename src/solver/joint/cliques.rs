//! Finds the contact cliques that fractions of stopes break, from how much of each cell they cover.

use super::member::Member;
use crate::candidates::{ACROSS, ALONG, Rect, UP};
use crate::solver::contacts::{Contact, offsets};
use crate::solver::instance::Instance;
use crate::solver::packing::Corners;
use std::ops::{Range, RangeInclusive};

/// A clique must be broken by this much to be worth a row.
const BROKEN: f64 = 0.01;

/// At each cell of each pair of layers where levels touch, the clique that is most broken, with any third zone there.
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

    let plane = |of_zone: usize, up: u32| {
        let is_there =
            |member: &&Member| zone(member) == of_zone && instance.layers(member.level).contains(&up);
        Plane::new(&members.iter().copied().filter(is_there).collect::<Vec<_>>())
    };
    let mut found = Vec::new();
    for [first, second, ups @ ..] in layers {
        let (zones, ups) = ([first, second], ups.map(|up| up as u32));
        let (planes, between) = ([0, 1].map(|side| plane(zones[side], ups[side])), offsets(instance, zones));
        let mut thirds = Vec::new();
        for zone in (0..instance.site.zones.len()).filter(|zone| !zones.contains(zone)) {
            let offsets = zones.map(|own| offsets(instance, [own, zone]));
            let layers = in_reach(&[(ups[0], &offsets[0][UP]), (ups[1], &offsets[1][UP])]);
            thirds.extend(layers.map(|up| Third {
                zone,
                up,
                plane: plane(zone, up),
                offsets: offsets.clone(),
            }));
        }
        thirds.retain(|third| third.plane.corners.window.area() > 0);
        for cell in planes[0].corners.window.cells().filter(|&cell| planes[0].at(cell) > BROKEN) {
            let Some((cover, other)) = planes[1].heaviest(&[(cell, &between)]) else { continue };
            let (cover, cells) =
                (cover + planes[0].at(cell), [[cell[0], cell[1], ups[0]], [other[0], other[1], ups[1]]]);
            let of_third = |third: &Third| {
                let (cover, [across, along]) =
                    third.plane.heaviest(&[(cell, &third.offsets[0]), (other, &third.offsets[1])])?;
                (cover > BROKEN).then(|| {
                    (cover, Contact::of_cells(zones, cells).with_third(third.zone, [across, along, third.up]))
                })
            };
            let third = thirds.iter().filter_map(of_third).max_by(|a, b| a.0.total_cmp(&b.0));
            let (more, contact) = third.unwrap_or((0.0, Contact::of_cells(zones, cells)));
            found.extend((cover + more > 1.0 + BROKEN).then_some(contact));
        }
    }
    found
}

/// A layer of another zone, which a clique of two may take in. With pairs alone, three could each have half a stope.
struct Third {
    zone: usize,
    up: u32,
    plane: Plane,
    /// From each of the two.
    offsets: [Offsets; 2],
}

type Offsets = [RangeInclusive<i64>; 3];

/// The places on an axis that are within the offsets of each of some others.
fn in_reach(of: &[(u32, &RangeInclusive<i64>)]) -> Range<u32> {
    let ends = |&(at, offsets): &(u32, &RangeInclusive<i64>)| {
        (i64::from(at) + offsets.start(), i64::from(at) + offsets.end() + 1)
    };
    let (from, to) =
        of.iter().map(ends).fold((0, i64::MAX), |(from, to), own| (from.max(own.0), to.min(own.1)));
    from as u32..to.max(from) as u32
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

    /// The most covered cell that is within the offsets of each of some others, and its cover.
    fn heaviest<const N: usize>(&self, near: &[([u32; 2], &Offsets); N]) -> Option<(f64, [u32; 2])> {
        let [across, along] =
            [ACROSS, ALONG].map(|axis| in_reach(&near.map(|(cell, offsets)| (cell[axis], &offsets[axis]))));
        let cells = across.flat_map(|across| along.clone().map(move |along| [across, along]));
        cells.map(|cell| (self.at(cell), cell)).reduce(|best, next| if next.0 > best.0 { next } else { best })
    }

    fn at(&self, cell: [u32; 2]) -> f64 {
        if self.corners.window.covers(cell) { self.cover[self.corners.index(cell)] } else { 0.0 }
    }
}
