//! What each stope of a design holds, earns and costs in every realisation, added up afresh from the model.

use crate::candidates::{ACROSS, ALONG, Cuboid, Excavation, Rect, Site, Solid, Stope, UP, Yield};
use crate::error::{Problem, Result};
use crate::layout::StopeRow;

/// The share by which a stope's figures may differ from its row's, since its corners went through the user's
/// coordinates.
const CORNER_NOISE: f64 = 1e-5;

/// Some rock in one realisation. Every field adds up.
#[derive(Clone, Debug, Default)]
pub struct Haul {
    pub tonnes: f64,
    pub ore: f64,
    /// Grams of the main metal in the ore, and then of each by-product.
    pub metals: Vec<f64>,
    pub revenue: f64,
    pub mining_cost: f64,
    pub processing_cost: f64,
}

impl Haul {
    pub fn nothing(metals: usize) -> Self {
        Self { metals: vec![0.0; metals], ..Self::default() }
    }

    pub fn add(&mut self, other: &Self, share: f64) {
        self.tonnes += share * other.tonnes;
        self.ore += share * other.ore;
        self.metals.iter_mut().zip(&other.metals).for_each(|(sum, grams)| *sum += share * grams);
        self.revenue += share * other.revenue;
        self.mining_cost += share * other.mining_cost;
        self.processing_cost += share * other.processing_cost;
    }

    pub fn value(&self) -> f64 {
        self.revenue - self.mining_cost - self.processing_cost
    }
}

pub struct StopeContents {
    /// In mine axes.
    pub solid: Solid,
    /// In every realisation of the model.
    pub hauls: Vec<Haul>,
}

impl StopeContents {
    /// Refuses a stope whose row is not what this model and scenario give.
    pub fn new(site: &Site, row: &StopeRow) -> Result<Self> {
        let foreign = || foreign_design(&format!("stope {}", row.id));
        let solid = Solid::of_corners(&site.frame, &row.corners());
        let zone = site.zones.iter().position(|zone| zone.name == row.zone).ok_or_else(foreign)?;
        let all = 0..site.model.grades.realisations();
        let (yields, excavation) = if row.dips.is_some() {
            let lattice = site.zones[zone].lattice.as_ref().ok_or_else(foreign)?;
            (site.solid_yields(zone, solid, all.clone()), Excavation::Cut(lattice.broken(solid)))
        } else {
            let cuboid = cuboid_of(site, zone, solid).ok_or_else(foreign)?;
            (site.yields(&Stope::Cuboid(cuboid), all.clone()), Excavation::Blocks(cuboid))
        };
        let by_products = site.by_product_grams(&excavation, all);
        let terms = site.fitted_terms(solid.up[0]);
        let haul = |(realisation, mined): (usize, &Yield)| {
            let (mining_cost, costs) = (terms.cost(&Yield { ore: 0.0, ..*mined }), terms.cost(mined));
            let others = by_products.iter().map(|grams| grams[realisation]);
            Haul {
                tonnes: mined.tonnes,
                ore: mined.ore,
                metals: std::iter::once(mined.metal).chain(others).collect(),
                revenue: mined.value + costs,
                mining_cost,
                processing_cost: costs - mining_cost,
            }
        };
        let mean = Yield::mean(&yields[site.model.risk_set()]);
        let agrees = |own: f64, given: f64, scale: f64| (own - given).abs() <= CORNER_NOISE * scale.max(1.0);
        if agrees(mean.tonnes, row.tonnes, row.tonnes)
            && agrees(mean.value, row.value, row.value.abs() + terms.cost(&mean))
        {
            Ok(Self { solid, hauls: yields.iter().enumerate().map(haul).collect() })
        } else {
            Err(foreign().into())
        }
    }
}

/// Says that `part` of the design does not belong to the scenario.
pub fn foreign_design(part: &str) -> Problem {
    let message = format!(
        "was not made from this model with these settings, which do not give its {part}; solve again, and then \
         schedule"
    );
    Problem::in_field("result", message)
}

/// The blocks that a solid stands for, if they are in the grid.
fn cuboid_of(site: &Site, zone: usize, solid: Solid) -> Option<Cuboid> {
    let faces = |axis: usize, span: [f64; 2]| {
        let [low, high] = span.map(|metres| (metres / site.frame.size[axis]).round());
        (0.0 <= low && low < high && high <= site.frame.counts[axis].into())
            .then_some([low as u32, high as u32])
    };
    let (across, along, up) =
        (faces(ACROSS, solid.across())?, faces(ALONG, solid.along)?, faces(UP, solid.up)?);
    let plan = Rect { low: [across[0], along[0]], high: [across[1], along[1]] };
    Some(Cuboid { zone, floor: up[0], height: up[1] - up[0], plan })
}
