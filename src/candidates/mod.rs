//! Levels, stopes, their values and conflicts: the paper's preprocessing (its section 2.1).
//!
//! From here on, axes are *across* strike, *along* strike and *up*, and positions are whole blocks.

mod axes;
mod catalogue;
mod detail;
mod development;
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

pub use axes::{ACROSS, ALONG, Span, UP};
pub use catalogue::Candidates;
pub use detail::Detail;
pub use development::Development;
pub use frame::Frame;
pub use level::{Footprint, Level};
pub use site::Site;
pub use stope::{Rect, Stope};
pub use valuation::{Rock, Terms, Valuation, Yield};
pub use zone_rules::ZoneRules;
