//! The paper's simplified set-up for its comparison (its Table 9).

use crate::blocks::{BlockModel, Zones};
use crate::scenario::{Capacities, Choices, Scenario, Zone};
use crate::words::same_name;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Preset {
    /// One zone, stopes 40 m long and 60 m high, and no development costs or capacities.
    Paper,
}

/// The slice method may also mine any one, or any two adjacent, of this many sublevels of a level.
pub const SUBLEVELS: u32 = 3;

const MINED: &str = "all";
const LEFT: &str = "not mined";

/// The model and scenario under the preset. Prices, operating costs and zones that may not be mined stay, and
/// so do the walls of the first zone that has any.
pub fn simplify(model: &BlockModel, scenario: &Scenario) -> (BlockModel, Scenario) {
    let zone = Zone {
        name: MINED.into(),
        mineable: true,
        level_height: 60.0,
        level_step: model.grid.size[2],
        widths: vec![10.0, 20.0, 30.0],
        lengths: vec![40.0],
        heights: vec![60.0],
        shapes: Vec::new(),
        walls: scenario.zones.iter().find_map(Zone::fitted_walls).cloned(),
        longitudinal_pillar: 20.0,
        rib_pillar: 10.0,
        sill_pillar: 10.0,
        max_hydraulic_radius: None,
    };
    let mut simple = Scenario {
        zones: vec![zone.clone()],
        capacities: Capacities::default(),
        choices: Choices::default(),
        ..scenario.clone()
    };
    let economics = &mut simple.economics;
    (economics.drift_cost, economics.crosscut_cost, economics.level_cost) = (0.0, 0.0, 0.0);
    simple.accesses.truncate(1);
    simple
        .accesses
        .iter_mut()
        .for_each(|access| (access.cost_per_m, access.hoisting_capacity, access.pillar) = (0.0, None, None));

    let is_left =
        |name: &String| scenario.zones.iter().any(|zone| !zone.mineable && same_name(&zone.name, name));
    let merged = |zones: &Option<Zones>| {
        zones.as_ref().filter(|zones| zones.names.iter().any(is_left)).map(|zones| {
            let left: Vec<bool> = zones.names.iter().map(is_left).collect();
            let of_block = zones.of_block.iter().map(|&zone| u16::from(left[usize::from(zone)])).collect();
            Zones { names: vec![MINED.into(), LEFT.into()], of_block }
        })
    };
    let mut model = BlockModel { zones: merged(&model.zones), ..model.clone() };
    model.sub_cells.iter_mut().for_each(|rows| rows.zones = merged(&rows.zones));
    if model.zones.is_some() || zone.walls.is_some() && model.file_cells().zones.is_some() {
        simple.zones.push(Zone { name: LEFT.into(), mineable: false, ..zone });
    }
    (model, simple)
}
