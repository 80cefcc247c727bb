//! A node of the branch and bound. They are ordered by bound, and the deeper of two equals comes first.

use super::windows::Windows;
use std::cmp::Ordering;
use std::rc::Rc;

/// A set of schedules that may hold a better one.
pub struct Subtree {
    pub bound: f64,
    /// They are tight.
    pub windows: Windows,
    /// To start from.
    pub prices: Rc<Vec<f64>>,
    pub depth: usize,
}

impl Subtree {
    /// At most, since it may share its prices.
    pub fn bytes(&self) -> usize {
        size_of::<f64>() * (self.prices.len() + 2 * self.windows.first.len())
    }
}

impl Ord for Subtree {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Subtree {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Subtree {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Subtree {}
