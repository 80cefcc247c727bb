//! Fills one tube across strike.

use super::grid::Piece;
use crate::candidates::ACROSS;

/// The best full-height stopes, then the best sub-shapes in what they leave. `pieces` are sorted by their
/// far walls, each with its worth.
pub fn fill(pieces: &[(Piece, f64)], pillar: u32) -> Vec<(Piece, f64)> {
    let mut chosen = best_apart(pieces.iter().filter(|(piece, _)| piece.full_height), pillar);
    let fits = |piece: &Piece| {
        chosen.iter().all(|(stope, _)| !stope.stope.plan.too_close(piece.stope.plan, [pillar, 0]))
    };
    let sub_shapes = best_apart(pieces.iter().filter(|(piece, _)| !piece.full_height && fits(piece)), pillar);
    chosen.extend(sub_shapes);
    chosen
}

/// Exactly the most valuable set with a pillar between neighbours, by weighted interval scheduling.
fn best_apart<'a>(pieces: impl Iterator<Item = &'a (Piece, f64)>, pillar: u32) -> Vec<(Piece, f64)> {
    /// A set that beats every set which ends sooner: its last piece, and how many sets end clear of that.
    struct Record<'a> {
        last: &'a (Piece, f64),
        clear: usize,
        total: f64,
    }
    let total = |records: &[Record]| records.last().map_or(0.0, |record| record.total);
    let mut records: Vec<Record> = Vec::new();
    for last in pieces {
        let near_wall = last.0.stope.plan.low[ACROSS];
        let clear =
            records.partition_point(|record| record.last.0.stope.plan.high[ACROSS] + pillar <= near_wall);
        let with_it = total(&records[..clear]) + last.1;
        if with_it > total(&records) {
            records.push(Record { last, clear, total: with_it });
        }
    }
    let chain = std::iter::successors(records.last(), |record| records[..record.clear].last());
    chain.map(|record| *record.last).collect()
}
