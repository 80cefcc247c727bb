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
//!
//! This library exists for the command, the wasm and the tests. It offers no Rust API, so its modules are
//! hidden: `docs/architecture.md` lists the interfaces that are kept from release to release.

#[doc(hidden)]
pub mod labels;

#[doc(hidden)]
pub mod error;

#[doc(hidden)]
pub mod limits;

#[doc(hidden)]
pub mod lanes;

#[doc(hidden)]
pub mod order;

#[doc(hidden)]
pub mod words;

#[doc(hidden)]
pub mod scenario;

#[doc(hidden)]
pub mod blocks;

#[doc(hidden)]
pub mod candidates;

#[doc(hidden)]
pub mod layout;

#[doc(hidden)]
pub mod solver;

#[doc(hidden)]
pub mod schedule;

#[doc(hidden)]
pub mod study;

#[doc(hidden)]
pub mod export;

#[doc(hidden)]
pub mod engine;

#[doc(hidden)]
pub mod cli;

#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod wasm;
