//! Parts of layouts that are told apart only by their load and their worth, and their combinations.

use std::rc::Rc;

/// A combination is given up past this many picks that are good enough, for its memory.
const MOST_PICKS: usize = 400_000;

enum Parts<Part> {
    These(Vec<Part>),
    Both(Rc<Self>, Rc<Self>),
}

#[derive(Clone)]
pub struct Pick<Part> {
    /// In quanta.
    pub load: i64,
    /// At the prices.
    pub worth: f64,
    parts: Rc<Parts<Part>>,
}

impl<Part: Clone> Pick<Part> {
    pub fn new(load: i64, worth: f64, parts: Vec<Part>) -> Self {
        Self { load, worth, parts: Rc::new(Parts::These(parts)) }
    }

    pub fn nothing() -> Self {
        Self::new(0, 0.0, Vec::new())
    }

    pub fn parts(&self) -> Vec<Part> {
        let (mut all, mut branches) = (Vec::new(), vec![&*self.parts]);
        while let Some(branch) = branches.pop() {
            match branch {
                Parts::These(parts) => all.extend_from_slice(parts),
                Parts::Both(first, second) => branches.extend([&**first, &**second]),
            }
        }
        all
    }
}

/// A pick's load and worth, and where it comes from.
#[derive(Clone, Copy)]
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
    pub fn sift<Part: Clone>(&self, picks: &[Pick<Part>], floor: f64) -> Vec<Pick<Part>> {
        let draws =
            (0..).zip(picks).map(|(at, &Pick { load, worth, .. })| Draw { load, worth, from: [at, 0] });
        let kept = self.undominated(draws.filter(|draw| self.passes(draw, floor)).collect());
        kept.into_iter().map(|draw| picks[draw.from[0] as usize].clone()).collect()
    }

    /// The same of every pick of `first` joined with one of `second`. Nothing if they are too many.
    pub fn join<Part>(
        &self,
        first: &[Pick<Part>],
        second: &[Pick<Part>],
        floor: f64,
    ) -> Option<Vec<Pick<Part>>> {
        let heaviest = |picks: &[Pick<Part>]| picks.iter().map(|pick| pick.load).max().unwrap_or(0);
        let loads = self.most_load.min(heaviest(first).saturating_add(heaviest(second))).saturating_add(1);
        // With fewer loads than pairs, each load has a place for its best.
        let places =
            usize::try_from(loads).ok().filter(|&loads| loads < MOST_PICKS.min(first.len() * second.len()));
        let mut draws = vec![Draw { load: 0, worth: floor, from: [0; 2] }; places.unwrap_or(0)];
        for (at, one) in (0..).zip(first) {
            let joined = |(other_at, other): (u32, &Pick<Part>)| Draw {
                load: one.load + other.load,
                worth: one.worth + other.worth,
                from: [at, other_at],
            };
            for draw in (0..).zip(second).map(joined).filter(|draw| self.passes(draw, floor)) {
                if places.is_none() {
                    draws.push(draw);
                } else if draw.worth > draws[draw.load as usize].worth {
                    draws[draw.load as usize] = draw;
                }
            }
            if draws.len() > MOST_PICKS {
                return None;
            }
        }
        draws.retain(|draw| draw.worth > floor);
        let pick = |Draw { load, worth, from }: Draw| {
            let [one, other] =
                [&first[from[0] as usize], &second[from[1] as usize]].map(|pick| Rc::clone(&pick.parts));
            Pick { load, worth, parts: Rc::new(Parts::Both(one, other)) }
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
