//! When to give up a tree that is getting nowhere, and begin again from the roots.
//!
//! The new tree has the best layout and the record of splits from the start, and its roots get the knapsack's full
//! effort, which is worth most there. Each period is longer than the last, so some tree is always finished.

const GROWTH: f64 = 3.0;
/// A tree is kept if the second half of a period left no more than this share of the gap.
const FAIR_PROGRESS: f64 = 0.75;

pub struct Restarts {
    /// The effort that this period may take, and the search's effort when it began.
    period: f64,
    began: f64,
    halfway_gap: Option<f64>,
}

impl Restarts {
    pub fn new(first_period: f64) -> Self {
        Self { period: first_period, began: 0.0, halfway_gap: None }
    }

    /// After a node, when the search has taken this `effort` in all and has this `gap` left.
    pub fn is_due(&mut self, effort: f64, gap: f64) -> bool {
        let spent = effort - self.began;
        if spent < self.period {
            self.halfway_gap = self.halfway_gap.or((spent >= self.period / 2.0).then_some(gap));
            return false;
        }
        (self.period, self.began) = (GROWTH * self.period, effort);
        self.halfway_gap.take().is_some_and(|earlier| gap > FAIR_PROGRESS * earlier)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn restarts_at(effort_per_node: u64, gap: fn(u64) -> f64) -> Vec<u64> {
        let mut restarts = Restarts::new(10.0);
        (1..=200).filter(|&node| restarts.is_due((node * effort_per_node) as f64, gap(node))).collect()
    }

    #[test]
    fn a_stuck_tree_is_given_up_ever_more_seldom_and_a_closing_one_never() {
        assert_eq!(restarts_at(1, |_| 1.0), [10, 40, 130]);
        assert_eq!(restarts_at(2, |_| 1.0), [5, 20, 65, 200]);
        assert_eq!(restarts_at(1, |node| 1.0 / node as f64), [0u64; 0]);
    }
}
