//! The rules between the fitted stopes that a search has held.

use super::programme::{Kind, Programme, check_entries};
use crate::candidates::{ALONG, Level, Panels, Site, Span, TOUCH, overlap, widened};
use crate::error::Result;
use std::collections::BTreeMap;

/// A stretch of strike, and sets of columns that each cover it once grown by their rib pillars. At most one
/// of each set is chosen.
pub struct Stretch {
    pub number: u32,
    pub along: Span,
    pub cliques: Vec<Vec<usize>>,
}

/// Adds a column for each panel that holds a stope, and keeps the stopes in each apart. The level's stopes are
/// the columns from `first` on.
pub fn add_panels(
    programme: &mut Programme,
    site: &Site,
    level: &Level,
    stock: &Panels,
    first: usize,
) -> Vec<Stretch> {
    let mut held: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    level.candidates().for_each(|stope| held.entry(stock.held(stope).panel).or_default().push(stope));
    let mut panels: Vec<(Span, usize)> = Vec::new();
    for (&panel, stopes) in &held {
        let (place, [start, end]) = (stock.panels[panel as usize].place, stock.panels[panel as usize].along);
        let column =
            programme.column(format!("panel_{}_{}_{panel}", level.zone, place.floor), Kind::Binary, 0.0);
        panels.push(([start, end + stock.rib], column));
        for (index, &a) in stopes.iter().enumerate() {
            programme.within("panel", &[first + a as usize], &[column]);
            for &b in stopes[..index].iter().filter(|&&b| site.too_close(&level.stope(a), &level.stope(b))) {
                programme.within("pillar", &[first + a as usize, first + b as usize], &[column]);
            }
        }
    }
    let mut ends: Vec<f64> = panels.iter().flat_map(|(along, _)| *along).collect();
    ends.sort_by(f64::total_cmp);
    ends.dedup_by(|next, kept| *next - *kept <= TOUCH);
    let stretches = (0..).zip(ends.windows(2)).map(|(number, ends)| {
        let along = [ends[0], ends[1]];
        let clique = panels.iter().filter(|(grown, _)| overlap(*grown, along)).map(|&(_, column)| column);
        Stretch { number, along, cliques: vec![clique.collect()] }
    });
    stretches.filter(|stretch| !stretch.cliques[0].is_empty()).collect()
}

/// Eq. 9 where a zone has walls, pair by pair. `firsts` has the column of each level's first stope.
pub fn add_contacts(
    programme: &mut Programme,
    site: &Site,
    levels: &[Level],
    firsts: &[usize],
) -> Result<()> {
    let mut entries = 0.0;
    for (index, level) in levels.iter().enumerate().filter(|(_, level)| level.panels().is_some()) {
        let touches = |&(at, other): &(usize, &Level)| {
            other.zone != level.zone
                && (at < index || other.panels().is_none())
                && site.adjacent((level.zone, level.floor), (other.zone, other.floor))
        };
        for (at, other) in levels.iter().enumerate().filter(touches) {
            let rib = site.zones[level.zone].metres.beside(&site.zones[other.zone].metres).pillars[ALONG];
            for a in level.candidates() {
                let reach = widened(level.along(&site.frame, a), rib);
                let near = other.candidates().filter(|&b| overlap(reach, other.along(&site.frame, b)));
                for b in near.filter(|&b| site.too_close(&level.stope(a), &other.stope(b))) {
                    entries += 2.0;
                    check_entries(entries)?;
                    programme.at_most(
                        "contact",
                        [(firsts[index] + a as usize, 1.0), (firsts[at] + b as usize, 1.0)],
                        1.0,
                    );
                }
            }
        }
    }
    Ok(())
}
