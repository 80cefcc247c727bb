//! Sets of stopes that are told apart only by their load and their worth, and their combinations.

use crate::solver::instance::StopeId;
use std::rc::Rc;

/// A combination is given up past this many picks that are good enough, for its memory.
const MOST_PICKS: usize = 400_000;

enum Stopes {
    These(Vec<StopeId>),
    Both(Rc<Stopes>, Rc<Stopes>),
}

#[derive(Clone)]
pub struct Pick {
    /// In quanta.
    pub load: i64,
    /// At the prices.
    pub worth: f64,
    stopes: Rc<Stopes>,
}

impl Pick {
    pub fn new(load: i64, worth: f64, stopes: Vec<StopeId>) -> Self {
        Self { load, worth, stopes: Rc::new(Stopes::These(stopes)) }
    }

    pub fn nothing() -> Self {
        Self::new(0, 0.0, Vec::new())
    }

    pub fn stopes(&self) -> Vec<StopeId> {
        let (mut all, mut parts) = (Vec::new(), vec![&*self.stopes]);
        while let Some(part) = parts.pop() {
            match part {
                Stopes::These(stopes) => all.extend(stopes),
                Stopes::Both(first, second) => parts.extend([&**first, &**second]),
            }
        }
        all
    }
}

/// A pick's load and worth, and where it comes from.
struct Draw {
    load: i64,
    worth: f64,
    from: [u32; 2],
}

/// Which picks are worth keeping.
#[derive(Clone, Copy)]
pub struct Sieve {
    /// Of a quantum.
    pub price: f64,
    pub most_load: i64,
}

impl Sieve {
    /// Those that are worth more than `floor`, and earn more than any with no more load. From the lightest up.
    pub fn sift(&self, picks: &[Pick], floor: f64) -> Vec<Pick> {
        let draws =
            (0..).zip(picks).map(|(at, &Pick { load, worth, .. })| Draw { load, worth, from: [at, 0] });
        let kept = self.undominated(draws.filter(|draw| self.passes(draw, floor)).collect());
        kept.into_iter().map(|draw| picks[draw.from[0] as usize].clone()).collect()
    }

    /// The same of every pick of `first` joined with one of `second`. Nothing if they are too many.
    pub fn join(&self, first: &[Pick], second: &[Pick], floor: f64) -> Option<Vec<Pick>> {
        let mut draws = Vec::new();
        for (at, one) in (0..).zip(first) {
            let joined = |(other_at, other): (u32, &Pick)| Draw {
                load: one.load + other.load,
                worth: one.worth + other.worth,
                from: [at, other_at],
            };
            draws.extend((0..).zip(second).map(joined).filter(|draw| self.passes(draw, floor)));
            if draws.len() > MOST_PICKS {
                return None;
            }
        }
        let pick = |Draw { load, worth, from }: Draw| {
            let [one, other] =
                [&first[from[0] as usize], &second[from[1] as usize]].map(|pick| Rc::clone(&pick.stopes));
            Pick { load, worth, stopes: Rc::new(Stopes::Both(one, other)) }
        };
        Some(self.undominated(draws).into_iter().map(pick).collect())
    }

    fn passes(&self, draw: &Draw, floor: f64) -> bool {
        draw.worth > floor && draw.load <= self.most_load
    }

    /// A charge never falls as the load grows, so more load must earn more before its price.
    fn undominated(&self, mut draws: Vec<Draw>) -> Vec<Draw> {
        draws.sort_unstable_by(|a, b| a.load.cmp(&b.load).then(b.worth.total_cmp(&a.worth)));
        draws.dedup_by(|next, kept| next.worth + self.price * (next.load - kept.load) as f64 <= kept.worth);
        draws
    }
}
