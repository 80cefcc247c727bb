//! The accesses' pillars, and what the planner says must be mined. The stopes are the first columns, level by level.

use super::programme::Programme;
use crate::candidates::{Candidates, Level, Site};

/// `accesses` has each one's column.
pub fn add_access_pillars(programme: &mut Programme, site: &Site, levels: &[Level], accesses: &[usize]) {
    if site.development.iter().all(|access| access.pillar == 0.0) {
        return;
    }
    let stopes = levels.iter().flat_map(|level| level.candidates().map(|candidate| level.stope(candidate)));
    for (column, solid) in stopes.map(|stope| site.solid(&stope)).enumerate() {
        let near = site.development.iter().zip(accesses).filter(|(access, _)| access.has_in_pillar(&solid));
        let rivals: Vec<usize> = near.map(|(_, &access)| access).chain([column]).collect();
        if rivals.len() > 1 {
            programme.at_most("access_pillar", rivals.into_iter().map(|column| (column, 1.0)), 1.0);
        }
    }
}

/// `firsts` has the column of each level's first stope.
pub fn add_demands(programme: &mut Programme, site: &Site, candidates: &Candidates, firsts: &[usize]) {
    for (level, candidate) in candidates.locked(site) {
        programme.at_most("locked", [(firsts[level] + candidate as usize, -1.0)], -1.0);
    }
    for level in site.choices.forced.iter().filter_map(|forced| candidates.level(forced.what)) {
        let stopes =
            candidates.levels[level].candidates().map(|candidate| (firsts[level] + candidate as usize, -1.0));
        programme.at_most("forced", stopes, -1.0);
    }
}
