//! Judges whether the gap has stopped closing. That is only ever told to the user, and ends no search.

/// The gap is still closing each time that it falls to this share of what it was.
const CLOSING: f64 = 0.9;
/// A shorter wait is not worth a notice.
const LEAST_SECONDS: f64 = 5.0;
/// The wait must also be this share of the whole search, whose steps grow longer as it goes.
const LEAST_SHARE: f64 = 0.5;

pub struct StallWatch {
    /// The gap when it last closed, and the seconds of search by then.
    gap: f64,
    closed_at: f64,
}

impl StallWatch {
    pub fn new() -> Self {
        Self { gap: f64::INFINITY, closed_at: 0.0 }
    }

    /// Notes the gap after `seconds` of search. If it has stopped closing, gives the seconds since it did.
    pub fn observe(&mut self, seconds: f64, gap: f64) -> Option<f64> {
        if gap < CLOSING * self.gap {
            (self.gap, self.closed_at) = (gap, seconds);
        }
        let waited = seconds - self.closed_at;
        (waited >= LEAST_SECONDS.max(LEAST_SHARE * seconds)).then_some(waited)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gap_has_stalled_once_it_has_not_fallen_by_a_tenth_for_five_seconds_and_half_the_search() {
        let mut watch = StallWatch::new();
        let story = [
            (1.0, 0.050, None),
            (5.5, 0.048, None),
            (6.0, 0.046, Some(5.0)),
            // Small gains add up to a tenth.
            (20.0, 0.044, None),
            (39.0, 0.044, None),
            (41.0, 0.044, Some(21.0)),
        ];
        for (seconds, gap, stalled) in story {
            assert_eq!(watch.observe(seconds, gap), stalled, "at {seconds} s");
        }
    }
}
