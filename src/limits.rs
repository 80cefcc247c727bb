//! The sizes past which a problem is refused. They are the same natively and in the browser, where wasm
//! has 4 GB in all, so that a scenario solves in both or in neither.

pub struct Limits {
    /// Shapes in one zone's library.
    pub shapes: usize,
    /// Positions of shapes on levels that are screened. Each takes a few nanoseconds.
    pub placements: f64,
    /// Memory for the candidates and the tables that value them.
    pub candidate_bytes: f64,
}

pub const LIMITS: Limits = Limits { shapes: 5_000, placements: 2e9, candidate_bytes: 1.6e9 };
