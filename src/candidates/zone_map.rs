//! Which of the scenario's zones each cell lies in.

use super::nearest::spread_labels;
use crate::blocks::{BlockModel, Zones};
use crate::error::Problem;
use crate::scenario::{MissingBlocks, Scenario};
use crate::words::same_name;

/// Marks a cell that no stope may take.
const NO_ZONE: u16 = u16::MAX;

#[derive(Default)]
pub struct ZoneMap {
    of_cell: Vec<u16>,
}

/// The scenario's zone for each name in a zone column, or nothing if one zone takes every block.
pub fn zone_numbers(
    zones: Option<&Zones>,
    scenario: &Scenario,
    warnings: &mut Vec<String>,
) -> Result<Option<Vec<u16>>, Problem> {
    match zones {
        Some(zones) => match_names(zones, scenario, warnings),
        None if scenario.zones.len() == 1 => Ok(None),
        None => {
            let count = scenario.zones.len();
            let message =
                format!("the scenario has {count} zones, but the model has no zone column; name one");
            Err(Problem::in_field("columns.zone", message))
        }
    }
}

impl ZoneMap {
    pub fn new(model: &BlockModel, scenario: &Scenario, warnings: &mut Vec<String>) -> Result<Self, Problem> {
        let column = model.zones.as_ref().zip(zone_numbers(model.zones.as_ref(), scenario, warnings)?);
        let zone_of =
            |block: usize| column.as_ref().map_or(0, |(zones, to)| to[usize::from(zones.of_block[block])]);
        let waste = scenario.missing_blocks == MissingBlocks::Waste;
        let missing = if waste { 0 } else { NO_ZONE };
        let cells = 0..model.grid.cells();
        let mut of_cell: Vec<u16> = cells.map(|cell| model.block(cell).map_or(missing, zone_of)).collect();
        if waste && column.is_some() && model.grades.blocks() < model.grid.cells() {
            spread_labels(&model.grid, &mut of_cell, |cell| model.block(cell).is_some());
        }
        Ok(Self { of_cell })
    }

    #[inline]
    pub fn holds(&self, zone: usize, cell: usize) -> bool {
        self.zone(cell) == zone
    }

    #[inline]
    pub fn zone(&self, cell: usize) -> usize {
        self.of_cell[cell].into()
    }

    /// Each zone's lowest and highest layer, if it has any cell.
    pub fn layers(&self, zones: usize, cells_per_layer: usize) -> Vec<Option<(u32, u32)>> {
        let mut layers = vec![None; zones];
        for (layer, cells) in (0u32..).zip(self.of_cell.chunks(cells_per_layer)) {
            for &zone in cells.iter().filter(|&&zone| zone != NO_ZONE) {
                layers[usize::from(zone)].get_or_insert((layer, layer)).1 = layer;
            }
        }
        layers
    }
}

/// The scenario's zone for each name in the zone column, or nothing if the column is to be ignored.
fn match_names(
    zones: &Zones,
    scenario: &Scenario,
    warnings: &mut Vec<String>,
) -> Result<Option<Vec<u16>>, Problem> {
    let find = |name: &String| scenario.zones.iter().position(|zone| same_name(&zone.name, name));
    let unset: Vec<String> =
        zones.names.iter().filter(|n| find(n).is_none()).map(|n| format!("\"{n}\"")).collect();
    if unset.is_empty() {
        return Ok(Some(zones.names.iter().filter_map(find).map(|zone| zone as u16).collect()));
    }
    let shown = unset[..unset.len().min(8)].join(", ") + if unset.len() > 8 { ", ..." } else { "" };
    if let ([only], None) = (&scenario.zones[..], &scenario.reading.columns.zone)
        && unset.len() == zones.names.len()
    {
        warnings.push(format!(
            "The model's zones ({shown}) are not in the scenario, so its one zone \"{}\" takes every block.",
            only.name
        ));
        return Ok(None);
    }
    let message = format!(
        "the model has blocks in zone {shown}, with no settings; add settings, or turn off “May be mined” to leave it"
    );
    Err(Problem::in_field("zones", message))
}
