//! Stopewise chooses an access, levels and stopes for an underground mine.
//!
//! With `x` the chosen stopes and `s` an equally likely realisation of the grades, it maximises
//!
//! ```text
//!   mean_s value_s(x)                                    Part I
//! - access(x) - drifts(x)                                Part II
//! - sum_r rate_r * mean_s max(0, use_rs(x) - cap_r)      Part III
//! + metal_penalty * price * mean_s metal_s(x)            Part IV
//! + weight * (mean profit of the worst realisations)     risk appetite, zero by default
//! ```
//!
//! subject to sill, rib and longitudinal pillars and to zone contacts, and proves a bound on the optimum.
//! `docs/model.md` defines each term. A module uses only those listed before it.

pub mod error;
pub mod limits;
pub mod words;

pub mod scenario;

pub mod blocks;

pub mod candidates;

pub mod layout;

pub mod solver;

pub mod study;

pub mod export;

pub mod engine;

pub mod cli;

#[cfg(target_arch = "wasm32")]
pub mod wasm;
