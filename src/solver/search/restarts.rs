//! When to give up a tree that is getting nowhere, and begin again from the roots.
//!
//! The new tree has the best layout and the record of splits from the start, and its roots get the knapsack's full
//! effort, which is worth most there. Each period is longer than the last, so some tree is always finished.

/// This many steps count as one node: nodes of small problems take hardly any.
const STEPS_PER_NODE: f64 = 1e7;
const GROWTH: f64 = 3.0;
/// A tree is kept if the second half of a period left no more than this share of the gap.
const FAIR_PROGRESS: f64 = 0.75;

pub struct Restarts {
    /// In nodes: the effort that this period may take, and has taken.
    period: f64,
    spent: f64,
    steps: u64,
    halfway_gap: Option<f64>,
}

impl Restarts {
    pub fn new(first_period: f64) -> Self {
        Self { period: first_period, spent: 0.0, steps: 0, halfway_gap: None }
    }

    /// Counts a node, after which the search has taken these `steps` in all and has this `gap` left.
    pub fn is_due(&mut self, steps: u64, gap: f64) -> bool {
        self.spent += 1.0 + (steps - std::mem::replace(&mut self.steps, steps)) as f64 / STEPS_PER_NODE;
        if self.spent < self.period {
            self.halfway_gap = self.halfway_gap.or((self.spent >= self.period / 2.0).then_some(gap));
            return false;
        }
        (self.period, self.spent) = (GROWTH * self.period, 0.0);
        self.halfway_gap.take().is_some_and(|earlier| gap > FAIR_PROGRESS * earlier)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn restarts_at(steps_per_node: u64, gap: fn(u64) -> f64) -> Vec<u64> {
        let mut restarts = Restarts::new(10.0);
        (1..=200).filter(|&node| restarts.is_due(node * steps_per_node, gap(node))).collect()
    }

    #[test]
    fn a_stuck_tree_is_given_up_ever_more_seldom_and_a_closing_one_never() {
        assert_eq!(restarts_at(0, |_| 1.0), [10, 40, 130]);
        assert_eq!(restarts_at(10_000_000, |_| 1.0), [5, 20, 65, 200]);
        assert_eq!(restarts_at(0, |node| 1.0 / node as f64), [0u64; 0]);
    }
}
