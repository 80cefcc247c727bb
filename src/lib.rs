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
//! The first modules are compiled as two crates of their own, from `crates/`, because cargo optimises a crate
//! at a time: the site's wasm has the search built for speed, and all else for size.
//!
//! This library exists for the command, the wasm and the tests. It offers no Rust API, so its modules are
//! hidden: `docs/architecture.md` lists the interfaces that are kept from release to release.

#[doc(hidden)]
pub use stopewise_model::{blocks, error, limits, order, scenario, words};

#[doc(hidden)]
pub use stopewise_search::{candidates, layout, solver};

#[doc(hidden)]
pub mod study;

#[doc(hidden)]
pub mod export;

#[doc(hidden)]
pub mod engine;

#[cfg(feature = "command")]
#[doc(hidden)]
pub mod cli;

#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod wasm;
