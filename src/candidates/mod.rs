//! Levels, stopes, their values and conflicts: the paper's preprocessing (its section 2.1).
//!
//! From here on, axes are *across* strike, *along* strike and *up*. Cuboids count whole blocks along them, and
//! everything else metres.

mod axes;
mod catalogue;
mod choices;
mod contents;
mod cuboid;
mod cuboids;
mod detail;
mod development;
mod excavation;
mod frame;
mod hopes;
mod level;
mod lineup;
mod nearest;
mod panels;
mod rock_channels;
mod route;
mod routing;
mod screen;
mod site;
mod size;
mod slab;
mod stope;
mod surroundings;
mod tracing;
mod valuation;
mod walls;
mod zone_map;
mod zone_rules;

pub use axes::{ACROSS, ALONG, NOWHERE, Span, TOUCH, UP, hull, length, middle, overlap, shared, widened};
pub use catalogue::Candidates;
pub use choices::{Barrier, ChoiceEntry, Chosen, LevelAt, PlacedChoices, same_level};
pub use contents::{SHARE_NOISE, SampledStope};
pub use cuboid::{Cuboid, Rect};
pub use cuboids::{Cuboids, Footprint};
pub use detail::Detail;
pub use development::Development;
pub use excavation::{ByProductGrades, Excavation, Portion};
pub use frame::Frame;
pub use level::{Level, Stock};
pub(crate) use lineup::Lineup;
pub use panels::{Held, Panel, Panels};
pub use route::{Route, RouteCosts};
pub use site::{Site, credits};
pub use stope::Stope;
pub use surroundings::{Footing, OldWorkings, Surroundings, Terrain};
pub use valuation::{Rates, Rock, Terms, Valuation, Yield};
pub use walls::{
    BINS_PER_STEP, Envelope, FAR, Fitted, Ground, NEAR, PanelShape, Pin, Place, RockCell, WallLattice,
};
pub use walls::{Pose, Prism, RISE_STEPS, Shadow, Solid, TURN_STEPS, Tubes, Wall, ZoneSpacing};
pub use zone_rules::ZoneRules;
