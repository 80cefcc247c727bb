//! Sets of stopes of which at most one is mined.

use super::programme::{Programme, check_entries};
use crate::candidates::{ACROSS, ALONG, Cuboids, Level, Rect, Site};
use crate::error::Result;
use std::collections::{BTreeMap, BTreeSet};

/// The columns of a level's stopes that cover each cell once grown by their pillars. Cells go by their
/// row along strike, then across it.
pub type Cover = BTreeMap<(u32, u32), Vec<usize>>;

pub fn cover(stopes: impl Iterator<Item = (usize, Rect)>) -> Cover {
    let mut cover = Cover::new();
    for (column, rect) in stopes {
        rect.cells().for_each(|cell| cover.entry((cell[ALONG], cell[ACROSS])).or_default().push(column));
    }
    cover
}

/// Each row's cliques, without those that a neighbour's holds.
pub fn largest_in_each_row(cover: &Cover) -> BTreeMap<u32, Vec<&[usize]>> {
    let holds =
        |outer: &[usize], inner: &[usize]| inner.iter().all(|stope| outer.binary_search(stope).is_ok());
    let mut rows: BTreeMap<u32, Vec<&[usize]>> = BTreeMap::new();
    for (&(row, _), stopes) in cover {
        let cliques = rows.entry(row).or_default();
        match cliques.last_mut() {
            Some(last) if holds(last, stopes) => {}
            Some(last) if holds(stopes, last) => *last = stopes,
            _ => cliques.push(stopes),
        }
    }
    rows
}

/// Eq. 9 between cuboids. One zone's levels that take a layer exclude each other, so their cliques on a cell merge. Each
/// merged clique joins those of another zone whose point is within the difference between their pillars.
pub fn add_contacts(
    programme: &mut Programme,
    site: &Site,
    levels: &[Level],
    covers: &[Cover],
) -> Result<()> {
    let mut zones: Vec<BTreeMap<[i64; 3], Vec<&[usize]>>> = vec![BTreeMap::new(); site.zones.len()];
    let cuboids = || levels.iter().filter_map(Level::cuboids);
    for (level, cover) in
        levels.iter().zip(covers).filter_map(|(level, cover)| Some((level.cuboids()?, cover)))
    {
        let rules = &site.zones[level.zone];
        let touches = |other: &Cuboids| {
            other.zone != level.zone && rules.adjacent(level.floor, &site.zones[other.zone], other.floor)
        };
        let top = (level.floor + rules.spacing()).min(site.frame.counts[2]);
        for layer in (level.floor..top).filter(|_| cuboids().any(touches)) {
            for (&(along, across), stopes) in cover {
                zones[level.zone].entry([across, along, layer].map(i64::from)).or_default().push(stopes);
            }
        }
    }
    let gaps = |zone: usize| {
        [site.zones[zone].pillars[ACROSS], site.zones[zone].pillars[ALONG], site.zones[zone].sill]
    };
    let (mut cliques, mut entries) = (BTreeSet::new(), 0.0);
    for (first, second) in (0..zones.len()).flat_map(|second| (0..second).map(move |first| (first, second))) {
        let [across, along, up] = [0, 1, 2].map(|axis| {
            let most = i64::from(site.frame.counts[axis]);
            let difference =
                (i64::from(gaps(second)[axis]) - i64::from(gaps(first)[axis])).clamp(-most, most);
            difference.min(0)..=difference.max(0)
        });
        for (&[a, b, c], stopes) in &zones[first] {
            for (da, db) in across.clone().flat_map(|da| along.clone().map(move |db| (da, db))) {
                for (_, others) in
                    zones[second].range([a + da, b + db, c + up.start()]..=[a + da, b + db, c + up.end()])
                {
                    let clique = [stopes.concat(), others.concat()].concat();
                    entries += clique.len() as f64;
                    check_entries(entries)?;
                    cliques.insert(clique);
                }
            }
        }
    }
    for clique in cliques {
        programme.at_most("contact", clique.into_iter().map(|stope| (stope, 1.0)), 1.0);
    }
    Ok(())
}
