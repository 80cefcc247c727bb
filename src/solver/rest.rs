//! Keeps a method that gets nowhere to a small share of the search.

/// After a try that failed, the search first does this many times its work for each such try in a row.
const REST: u64 = 2;

#[derive(Default)]
pub struct Rest {
    /// The search's count of steps at which the method may be tried again.
    until: u64,
    failures: u64,
}

impl Rest {
    pub fn is_over(&self, steps: u64) -> bool {
        steps >= self.until
    }

    /// Hears of a try, and of the counts of steps before and after it.
    pub fn after(&mut self, has_failed: bool, [began, ended]: [u64; 2]) {
        self.failures = if has_failed { self.failures + 1 } else { 0 };
        self.until = ended + REST * self.failures * (ended - began);
    }
}
