//! Finds the contact cliques that a mix of plans breaks.

use super::contacts::{Contact, offsets};
use super::instance::Instance;
use super::pins::pinned_cliques;
use super::plan::Plan;
use crate::candidates::{ACROSS, ALONG, Lineup, Span, UP};
use crate::order::Arrange;
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

/// A mix must break a clique by this much to make it worth a row.
const BROKEN: f64 = 0.02;
/// Of two zones, in one round. A contact with more is one for the joint programme.
const MOST_CLIQUES: usize = 300;

/// A grown stope, and how much of it a mix takes.
struct Share {
    spans: [Range<i64>; 3],
    weight: f64,
}

impl Share {
    fn along(&self) -> Span {
        [self.spans[ALONG].start as f64, self.spans[ALONG].end as f64]
    }

    fn covers(&self, point: [i64; 3]) -> bool {
        (0..3).all(|axis| self.spans[axis].contains(&point[axis]))
    }
}

/// The most broken clique around each pair of conflicting stopes in `mix`, from the worst down.
pub fn broken_by(instance: &Instance, mix: &[(Rc<Plan>, f64)]) -> Vec<Contact> {
    let zones: Vec<usize> = instance.zones.iter().map(|levels| instance.levels[levels.start].zone).collect();
    let shares: Vec<Vec<Share>> = zones.iter().map(|&zone| shares_in(instance, mix, zone)).collect();
    let lineups: Vec<Lineup> =
        shares.iter().map(|side| Lineup::new(&mut side.iter().map(Share::along))).collect();
    let mut found = pinned_cliques(instance, mix);
    found.retain(|(weight, _)| *weight > 1.0 + BROKEN);
    for second in 0..zones.len() {
        for first in 0..second {
            let offsets = offsets(instance, [zones[first], zones[second]]);
            let pair = Pair {
                sides: [&shares[first], &shares[second]],
                lineups: [&lineups[first], &lineups[second]],
                offsets,
            };
            let contact = |points| Contact::of_cells([zones[first], zones[second]], points);
            found.extend(pair.broken().into_iter().map(|(weight, points)| (weight, contact(points))));
        }
    }
    found.arrange_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    found.dedup_by_key(|(_, contact)| *contact);
    found.into_iter().map(|(_, contact)| contact).collect()
}

fn shares_in(instance: &Instance, mix: &[(Rc<Plan>, f64)], zone: usize) -> Vec<Share> {
    let at_contact =
        |plan: &Plan| instance.levels[plan.level].zone == zone && !instance.contacts[plan.level].is_empty();
    let plans = mix.iter().filter(|(plan, _)| at_contact(plan));
    let mut stopes: Vec<_> = plans
        .flat_map(|(plan, weight)| plan.rects(instance).map(|rect| ((plan.level, rect), *weight)))
        .collect();
    stopes.arrange_by_key(|&(stope, _)| stope);
    let merged = stopes.chunk_by(|a, b| a.0 == b.0).map(|same| {
        let (level, rect) = same[0].0;
        let rect = rect.grown(instance.pillars(level));
        let spans = [rect.low[0]..rect.high[0], rect.low[1]..rect.high[1], instance.layers(level)];
        Share {
            spans: spans.map(|span| span.start.into()..span.end.into()),
            weight: same.iter().map(|s| s.1).sum(),
        }
    });
    merged.collect()
}

/// The stopes of two zones, and how far the second's point may lie from the first's on each axis.
struct Pair<'a> {
    sides: [&'a [Share]; 2],
    lineups: [&'a Lineup; 2],
    offsets: [RangeInclusive<i64>; 3],
}

impl Pair<'_> {
    fn conflict(&self, a: &Share, b: &Share) -> bool {
        (0..3).all(|axis| {
            let (a, b, offsets) = (&a.spans[axis], &b.spans[axis], &self.offsets[axis]);
            b.start - a.end < *offsets.end() && b.end - a.start > *offsets.start()
        })
    }

    /// The stopes of one side that conflict with a stope of the other, in order.
    fn conflicting(&self, side: usize, with: &Share) -> Vec<&Share> {
        let (own, margin) = (self.sides[side], self.offsets[ALONG].end() - self.offsets[ALONG].start());
        let conflicts = |&index: &usize| {
            if side == 0 { self.conflict(&own[index], with) } else { self.conflict(with, &own[index]) }
        };
        let mut found: Vec<usize> =
            self.lineups[side].near(with.along(), margin as f64).filter(conflicts).collect();
        found.sort_unstable();
        found.into_iter().map(|index| &own[index]).collect()
    }

    /// Around each conflict that no clique found before it holds.
    fn broken(&self) -> Vec<(f64, [[u32; 3]; 2])> {
        let mut found: Vec<(f64, [[u32; 3]; 2])> = Vec::new();
        for a in self.sides[0] {
            let seconds = self.conflicting(1, a);
            for b in &seconds {
                if found.len() >= MOST_CLIQUES {
                    return found;
                }
                if !found.iter().any(|(_, points)| {
                    a.covers(points[0].map(i64::from)) && b.covers(points[1].map(i64::from))
                }) {
                    let firsts = self.conflicting(0, b);
                    let heaviest = self.heaviest([a, b], [&firsts, &seconds]);
                    found.extend(heaviest.filter(|(weight, _)| *weight > 1.0 + BROKEN));
                }
            }
        }
        found
    }

    /// The points in both of `stopes` that the most weight of `near` covers.
    fn heaviest(&self, stopes: [&Share; 2], near: [&[&Share]; 2]) -> Option<(f64, [[u32; 3]; 2])> {
        if near.iter().flat_map(|side| side.iter()).map(|share| share.weight).sum::<f64>() <= 1.0 + BROKEN {
            return None;
        }
        // A point can slide down to where some stope starts without leaving any.
        let choices = [ACROSS, ALONG, UP].map(|axis| {
            let starts = [0, 1].map(|side| {
                let mut starts: Vec<[i64; 2]> =
                    near[side].iter().map(|share| [share.spans[axis].start; 2]).collect();
                starts.sort_unstable();
                starts.dedup();
                starts
            });
            let (least, most) = (*self.offsets[axis].start(), *self.offsets[axis].end());
            let lowest = |(a, b): (i64, i64)| [a.max(b - most), b.max(a + least)];
            let mut choices: Vec<_> = starts[0]
                .iter()
                .flat_map(|a| starts[1].iter().map(move |b| (a[0], b[0])))
                .map(lowest)
                .collect();
            choices.retain(|choice| (0..2).all(|side| stopes[side].spans[axis].contains(&choice[side])));
            choices.sort_unstable();
            choices.dedup();
            choices
        });
        let mut best: Option<(f64, [[u32; 3]; 2])> = None;
        for across in &choices[ACROSS] {
            for along in &choices[ALONG] {
                for up in &choices[UP] {
                    let points = [0, 1].map(|side| [across[side], along[side], up[side]]);
                    let weight = |side: usize| {
                        let covers = |share: &&&Share| share.covers(points[side]);
                        near[side].iter().filter(covers).map(|share| share.weight).sum::<f64>()
                    };
                    let weight = weight(0) + weight(1);
                    if best.is_none_or(|(most, _)| weight > most) {
                        best = Some((weight, points.map(|point| point.map(|index| index as u32))));
                    }
                }
            }
        }
        best
    }
}
