//! Finds the contact cliques that a mix breaks where a zone with walls meets another.

use super::contacts::Contact;
use super::instance::{Instance, StopeId};
use super::plan::Plan;
use crate::candidates::{ACROSS, ALONG, Envelope, Span, TOUCH, UP, length, middle, shared, widened};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Where in what two envelopes share a clique is looked for, on each axis. The middle comes first, because a wall
/// must move farthest to escape a clique there.
const PLACES: [f64; 3] = [0.5, 0.0, 1.0];
/// Metres by which a point stays inside an envelope's edge, so that rounding cannot put it out.
const INSET: f64 = 4.0 * TOUCH;

struct MixedStope {
    id: StopeId,
    zone: usize,
    /// Grown by its own zone's pillars.
    envelope: Envelope,
    weight: f64,
}

/// The heaviest clique found around each pair of conflicting stopes in `mix`, with its weight.
pub fn pinned_cliques(instance: &Instance, mix: &[(Rc<Plan>, f64)]) -> Vec<(f64, Contact)> {
    let mut weights: BTreeMap<StopeId, f64> = BTreeMap::new();
    for (plan, weight) in mix.iter().filter(|(plan, _)| !instance.neighbours[plan.level].is_empty()) {
        plan.stopes
            .iter()
            .for_each(|&candidate| *weights.entry((plan.level, candidate)).or_default() += weight);
    }
    let mixed = |(id @ (level, _), weight): (StopeId, f64)| MixedStope {
        id,
        zone: instance.levels[level].zone,
        envelope: instance.envelope(id),
        weight,
    };
    let stopes: Vec<MixedStope> = weights.into_iter().map(mixed).collect();
    let levels: Vec<&[MixedStope]> = stopes.chunk_by(|a, b| a.id.0 == b.id.0).collect();
    let mut rivals: Vec<Vec<usize>> = vec![Vec::new(); stopes.len()];
    let start = |level: &[MixedStope]| stopes.partition_point(|stope| stope.id < level[0].id);
    for (first, second) in levels.iter().flat_map(|first| levels.iter().map(move |second| (first, second))) {
        if instance.neighbours[first[0].id.0].contains(&second[0].id.0) {
            for (a, stope) in (start(first)..).zip(*first) {
                let clashing =
                    (start(second)..).zip(*second).filter(|(_, other)| instance.clash(stope.id, other.id));
                rivals[a].extend(clashing.map(|(b, _)| b));
            }
        }
    }
    let pairs =
        (0..stopes.len()).flat_map(|a| rivals[a].iter().filter(move |&&b| a < b).map(move |&b| (a, b)));
    let heaviest = |(a, b): (usize, usize)| {
        let weight = |contact: &Contact| {
            let near = rivals[a].iter().chain(&rivals[b]).map(|&index| &stopes[index]);
            let is_in = |stope: &&MixedStope| {
                contact.pin_on(instance, stope.id.0).is_some_and(|pin| pin.is_in(&stope.envelope))
            };
            near.filter(is_in).map(|stope| stope.weight).sum::<f64>()
        };
        let weighed =
            cliques_of(instance, [&stopes[a], &stopes[b]]).map(|contact| (weight(&contact), contact));
        weighed.reduce(|best, next| if next.0 > best.0 + TOUCH { next } else { best })
    };
    pairs.filter_map(heaviest).collect()
}

/// Cliques that hold both of two conflicting stopes.
fn cliques_of(instance: &Instance, pair: [&MixedStope; 2]) -> impl Iterator<Item = Contact> {
    let [first, second] = pair.map(|stope| instance.site.zones[stope.zone].metres);
    let both = [
        first.beside(&second).envelope(pair[0].envelope.solid),
        second.beside(&first).envelope(pair[1].envelope.solid),
    ];
    let leeway = (first.pillars[ACROSS] - second.pillars[ACROSS]).abs() / 2.0;
    let inside = |span: Span, at: f64| at.min(span[1] - INSET).max(span[0] + INSET);
    let place = move |span: Span, share: f64| inside(span, span[0] + share * length(span));
    PLACES.into_iter().flat_map(|up| PLACES.map(|along| (along, up))).filter_map(move |(along, up)| {
        let along = place(shared(both[0].along, both[1].along), along);
        let up = place(shared(both[0].up, both[1].up), up);
        let spans =
            pair.map(|stope| widened(stope.envelope.solid.across_at(along, up), stope.envelope.margin));
        // Where the two own envelopes do not meet, each has its point as far inside it as the leeway allows.
        let overlap = length(shared(spans[0], spans[1]));
        let (centre, apart) =
            (middle(shared(spans[0], spans[1])), if overlap > 0.0 { 0.0 } else { leeway - INSET });
        let points = [0, 1].map(|side| {
            let (own, mut point) = (&pair[side].envelope, [0.0; 3]);
            point[ACROSS] = centre + (apart / 2.0).copysign(middle(spans[side]) - centre);
            (point[ALONG], point[UP]) = (inside(own.along, along), inside(own.up, up));
            point
        });
        (overlap + apart.max(0.0) > INSET && apart >= 0.0)
            .then(|| Contact::pinned([pair[0].zone, pair[1].zone], points))
    })
}
