//! The pieces of the primal-dual hybrid gradient method, with reflection and Halpern's anchor.

/// Where a run stands.
#[derive(Clone, Copy)]
pub struct Pace {
    /// How far prices move for each unit that shares move.
    pub balance: f64,
    /// How hard this step pulls back to the run's start.
    pub pull: f64,
}

impl Pace {
    /// Steps are counted from one.
    pub fn new(balance: f64, step: usize) -> Self {
        Self { balance, pull: 1.0 / (step + 1) as f64 }
    }
}

/// One variable.
#[derive(Clone, Copy, Default)]
pub struct Iterate {
    /// Where the run began, and where the next step begins.
    pub anchor: f64,
    pub now: f64,
    /// The last step's end, which is in range.
    pub latest: f64,
    /// As far beyond that as it was from the step's beginning. Prices answer to this.
    pub reflected: f64,
}

impl Iterate {
    pub fn at(value: f64) -> Self {
        Self { anchor: value, now: value, latest: value, reflected: value }
    }

    #[inline]
    pub fn move_to(&mut self, latest: f64, pace: Pace) {
        (self.latest, self.reflected) = (latest, 2.0 * latest - self.now);
        self.now = self.reflected + pace.pull * (self.anchor - self.reflected);
    }
}

/// Neighbours that share one value.
#[derive(Clone, Copy)]
struct Pool {
    sum: f64,
    count: f64,
}

/// The nearest values to some others that never rise, found by pooling adjacent violators.
#[derive(Default)]
pub struct Pools(Vec<Pool>);

impl Pools {
    pub fn never_rising(&mut self, values: impl Iterator<Item = f64>) {
        self.0.clear();
        for sum in values {
            let mut pool = Pool { sum, count: 1.0 };
            while let Some(earlier) =
                self.0.pop_if(|earlier| earlier.sum * pool.count < pool.sum * earlier.count)
            {
                pool = Pool { sum: pool.sum + earlier.sum, count: pool.count + earlier.count };
            }
            self.0.push(pool);
        }
    }

    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.0.iter().flat_map(|pool| std::iter::repeat_n(pool.sum / pool.count, pool.count as usize))
    }

    /// Where a `value` that weighs `count` comes to rest if it may be below none of two chains.
    pub fn above(value: f64, count: f64, chains: [&Self; 2]) -> f64 {
        let (mut top, mut chains) = (Pool { sum: value * count, count }, chains.map(|chain| &chain.0[..]));
        loop {
            let means =
                chains.map(|chain| chain.first().map_or(f64::NEG_INFINITY, |pool| pool.sum / pool.count));
            let higher = usize::from(means[1] > means[0]);
            let Some(pool) = chains[higher].split_off_first().filter(|_| means[higher] > top.sum / top.count)
            else {
                return top.sum / top.count;
            };
            top = Pool { sum: top.sum + pool.sum, count: top.count + pool.count };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_that_rise_are_pooled_and_lift_what_must_stay_above_them() {
        let mut chains = [Pools::default(), Pools::default()];
        chains[0].never_rising([4.0, 6.0, 1.0, 0.0, 5.0].into_iter());
        chains[1].never_rising([3.0, 1.0].into_iter());
        assert_eq!(chains[0].values().collect::<Vec<_>>(), [5.0, 5.0, 2.0, 2.0, 2.0]);
        assert_eq!(Pools::above(0.0, 2.0, chains.each_ref()), 13.0 / 5.0);
        assert_eq!(Pools::above(7.0, 2.0, chains.each_ref()), 7.0);
    }
}
