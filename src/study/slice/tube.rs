//! Fills one tube across strike.

use super::pieces::Piece;
use crate::candidates::{ACROSS, FAR, NEAR, Site, Stope};

/// The best full-height stopes, then the best sub-shapes in what they leave. Fitted stopes have the height that
/// suits the whole tube best. `pieces` are sorted by their far walls, each with its worth.
pub fn fill(site: &Site, pieces: &[(Piece, f64)]) -> Vec<(Piece, f64)> {
    let mut chosen = best_apart(site, pieces.iter().filter(|(piece, _)| piece.full_height));
    let fits = |piece: &Piece| chosen.iter().all(|(stope, _)| !site.too_close(&stope.stope, &piece.stope));
    let sub_shapes = best_apart(site, pieces.iter().filter(|(piece, _)| !piece.full_height && fits(piece)));
    chosen.extend(sub_shapes);
    chosen
}

/// Whether the second of two stopes of a tube may follow the first.
fn follows(site: &Site, first: &Stope, second: &Stope) -> bool {
    match (first, second) {
        (Stope::Cuboid(a), Stope::Cuboid(b)) => {
            a.plan.high[ACROSS] + site.zones[a.zone].pillars[ACROSS] <= b.plan.low[ACROSS]
        }
        (Stope::Fitted(a), Stope::Fitted(b)) => {
            a.place == b.place && a.walls[FAR].steps_to(b.walls[NEAR])[0] >= site.lattice(a.zone).pillar
        }
        _ => false,
    }
}

/// Exactly the most valuable set with a pillar between neighbours, by weighted interval scheduling.
fn best_apart<'a>(site: &Site, pieces: impl Iterator<Item = &'a (Piece, f64)>) -> Vec<(Piece, f64)> {
    /// The best set that ends with a piece, and the set that it goes on from.
    struct Record<'a> {
        last: &'a (Piece, f64),
        before: Option<usize>,
        total: f64,
    }
    let better =
        |records: &[Record], a: usize, b: usize| if records[b].total > records[a].total { b } else { a };
    let mut records: Vec<Record> = Vec::new();
    for last in pieces {
        let clear =
            (0..records.len()).filter(|&set| follows(site, &records[set].last.0.stope, &last.0.stope));
        let before = clear.reduce(|a, b| better(&records, a, b));
        let total = before.map_or(0.0, |set| records[set].total) + last.1;
        // What may follow a cuboid may follow any that ends sooner, so only a set that beats those is kept.
        if matches!(last.0.stope, Stope::Fitted(_)) || records.last().is_none_or(|best| total > best.total) {
            records.push(Record { last, before, total });
        }
    }
    let best = (0..records.len()).reduce(|a, b| better(&records, a, b));
    std::iter::successors(best, |&set| records[set].before).map(|set| *records[set].last).collect()
}
