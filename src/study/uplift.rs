//! What the stochastic design gains over a slice design, and where the gain comes from.

use super::difference::sampling_margin;
use super::{Change, ComparedDesign, Method};
use crate::layout::Profile;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Uplift {
    /// The slice design that the gains are measured from.
    pub over: Method,
    pub profit: Gain,
    pub recovered_metal: Gain,
}

/// A gain in a figure's mean. The two parts add up to the total, and all shares are of the slice design's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Gain {
    pub total: Change,
    /// From the slice design to the average design: the same grades, with free levels and pillars.
    pub from_geometry: Change,
    /// From the average design to the stochastic one: the same freedom, with every realisation.
    pub from_uncertainty: Change,
}

impl Uplift {
    /// From the stochastic, average and slice designs, and the gaps of the first two in money.
    pub(super) fn new(designs: [&ComparedDesign; 3], gaps: [f64; 2]) -> Self {
        let risks = designs.map(|compared| &compared.design.risk);
        // A gap says nothing exact about metal, so the same share of it is taken as unsettled.
        let metal_gaps = [0, 1].map(|which| {
            designs[which].proof.as_ref().map_or(0.0, |proof| proof.gap) * risks[which].recovered_metal.mean
        });
        Self {
            over: designs[2].method,
            profit: Gain::new(risks.map(|risk| &risk.profit), gaps),
            recovered_metal: Gain::new(risks.map(|risk| &risk.recovered_metal), metal_gaps),
        }
    }
}

impl Gain {
    fn new([stochastic, average, slice]: [&Profile; 3], gaps: [f64; 2]) -> Self {
        let step = |from: &Profile, to: &Profile, gap: f64| {
            Change::new(to.mean - from.mean, slice.mean, gap.max(sampling_margin(from, to)))
        };
        Self {
            total: step(slice, stochastic, gaps[0]),
            from_geometry: step(slice, average, gaps[1]),
            from_uncertainty: step(average, stochastic, gaps[0].max(gaps[1])),
        }
    }
}
