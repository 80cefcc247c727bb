//! Levels, stopes, their values and conflicts: the paper's preprocessing (its section 2.1).
//!
//! From here on, axes are *across* strike, *along* strike and *up*, and positions are whole blocks.

mod frame;
mod level;
mod nearest;
mod screen;
mod site;
mod size;
mod slab;
mod stope;
mod valuation;
mod zone_map;
mod zone_rules;

pub use frame::{ACROSS, ALONG, Frame, UP};
pub use level::{Candidates, Detail, Footprint, Level};
pub use site::{Collar, Site};
pub use size::{check_count, check_size};
pub use stope::{Rect, Stope};
pub use valuation::{Rock, Terms, Valuation, Yield};
pub use zone_rules::ZoneRules;
