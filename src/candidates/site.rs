//! A scenario fitted to a block model: what both the search and the check of its answer start from.

use super::walls::{Ground, GroundRules, SortedCells};
use super::zone_map::{ZoneMap, zone_numbers};
use super::{ACROSS, ALONG, Cuboid, Development, Frame, Rock, Terms, UP, Valuation, Yield, ZoneRules};
use super::{PlacedChoices, Route, Surroundings};
use crate::blocks::{BlockModel, Gists, Point};
use crate::error::{Error, Problem, Result};
use crate::scenario::{Access, MissingBlocks, Scenario};
use crate::words::{number, same_name};
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

pub struct Site<'a> {
    pub model: &'a BlockModel,
    pub scenario: &'a Scenario,
    pub frame: Frame,
    /// In the scenario's order.
    pub zones: Vec<ZoneRules>,
    /// From each access, in the scenario's order.
    pub development: Vec<Development>,
    pub surroundings: Surroundings<'a>,
    pub valuation: Valuation,
    pub choices: PlacedChoices,
    pub warnings: Vec<String>,
    zone_map: ZoneMap,
    /// The tonnes of a cell for which the file gives none.
    default_tonnes: f64,
    /// What a tonne of each block earns from its by-products. Empty if there are none.
    credits: Vec<f64>,
    /// Each block's.
    pub gists: Gists<'a>,
    /// The grades of a cell with no block.
    barren: Vec<f64>,
    ground_rules: GroundRules,
    /// Made when it is first needed, since a check of the settings does not need it.
    cells: OnceCell<SortedCells>,
    /// Likewise: each level's route, by its zone and the bits of its floor's height.
    pub(super) routes: RefCell<BTreeMap<(usize, u64), Rc<Route>>>,
}

impl<'a> Site<'a> {
    pub fn new(model: &'a BlockModel, scenario: &'a Scenario) -> Result<Self> {
        let frame = Frame::new(&model.grid, scenario.strike);
        let (mut problems, mut warnings) = (Vec::new(), Vec::new());
        let grade_unit = scenario.reading.grade_unit;
        if grade_unit.is_none() {
            problems.push(Problem::in_field(
                "grade_unit",
                "is needed to value the blocks: g/t, ppm, % or oz/ton",
            ));
        }
        let default_tonnes = default_tonnes(model, scenario, &mut warnings).map_err(|p| problems.push(p));
        let (has_walls, rows) = (scenario.has_walls(), model.file_cells());
        let has_cuboids = scenario.zones.iter().any(|zone| zone.mineable && zone.walls.is_none());
        let credits_of = |columns| credits(columns, scenario);
        let credits = credits_of(&model.by_products)
            .and_then(|of_blocks| {
                Ok((of_blocks, if has_walls { credits_of(rows.by_products)? } else { Vec::new() }))
            })
            .map_err(|p| problems.push(p));
        let zoning = zoning(model, scenario, has_cuboids, &mut warnings).map_err(|p| problems.push(p));

        let cells_per_layer = model.grid.counts[0] * model.grid.counts[1];
        let layers = zoning.as_ref().map(|(map, _)| map.layers(scenario.zones.len(), cells_per_layer));
        let mut zones = Vec::new();
        for (index, zone) in scenario.zones.iter().enumerate() {
            let range = layers.as_ref().ok().and_then(|layers| layers[index]);
            let has_rows = match (&zone.walls, &zoning) {
                (Some(_), Ok((_, Some(numbers)))) => numbers.contains(&(index as u16)),
                (Some(_), _) => true,
                (None, _) => range.is_some(),
            };
            if !has_rows && zone.mineable {
                warnings.push(format!("Zone \"{}\" has no blocks in the model.", zone.name));
            }
            zones.extend(
                ZoneRules::new(scenario, index, range, &frame, &mut warnings).map_err(|p| problems.push(p)),
            );
        }
        let surroundings = Surroundings::new(model, scenario.site.as_ref(), &mut warnings);
        problems.extend(surroundings.as_ref().err().into_iter().flat_map(|error| error.problems.clone()));
        let flags = model.flag_categories(&scenario.economics.waste_categories);
        problems.extend(flags.err().into_iter().flat_map(|error| error.problems));
        Error::unless_empty(problems)?;
        let surroundings = surroundings?;
        let (Some(grade_unit), Ok(default_tonnes), Ok((credits, row_credits)), Ok((zone_map, row_zones))) =
            (grade_unit, default_tonnes, credits, zoning)
        else {
            return Err(Error::internal("a setting failed without saying why"));
        };

        let ground_rules = GroundRules {
            density: scenario.reading.density.unwrap_or(default_tonnes / model.grid.cell_volume()),
            credits: row_credits,
            zones: row_zones,
            mineable: scenario.zones.iter().map(|zone| zone.mineable).collect(),
            excludes_missing: scenario.missing_blocks == MissingBlocks::Excluded,
        };
        let development = place_accesses(scenario, &frame, &surroundings, &mut warnings);
        let choices = PlacedChoices::new(scenario, &frame, &zones, &mut warnings)?;
        let valuation = Valuation::new(scenario, grade_unit);
        Ok(Self {
            model,
            scenario,
            frame,
            zones,
            development,
            surroundings,
            valuation,
            choices,
            warnings,
            zone_map,
            default_tonnes,
            credits,
            gists: model.grades.gists(model.design_realisations),
            barren: vec![0.0; model.grades.realisations()],
            ground_rules,
            cells: OnceCell::new(),
            routes: RefCell::default(),
        })
    }

    /// The file's own cells. Their zones and by-products are known only if the scenario has walls.
    #[inline]
    pub fn ground(&self) -> Ground<'_> {
        let (model, frame, rules) = (self.model, &self.frame, &self.ground_rules);
        Ground {
            model,
            frame,
            rules,
            surroundings: &self.surroundings,
            sorted: self.cells.get_or_init(|| SortedCells::new(model, frame, rules)),
        }
    }

    /// A grade of zero for every realisation.
    pub(super) fn barren_grades(&self) -> &[f64] {
        &self.barren
    }

    #[inline]
    pub fn in_zone(&self, zone: usize, position: [u32; 3]) -> bool {
        let cell = self.frame.cell(position);
        self.zone_map.holds(zone, cell) && !self.surroundings.bars_cell(cell)
    }

    /// The zone of a cell that has a block, if the scenario has cuboids.
    pub fn zone_of_block(&self, cell: usize) -> usize {
        self.zone_map.zone(cell)
    }

    /// Whether a point in mine axes is in forbidden ground or its standoff, the crown pillar or the air.
    pub fn is_barred(&self, point: Point) -> bool {
        !self.surroundings.is_empty() && self.surroundings.bars_point(self.frame.to_local(point))
    }

    /// A cell's rock in each of `realisations`.
    #[inline]
    pub fn rocks(
        &self,
        position: [u32; 3],
        realisations: Range<usize>,
    ) -> impl Iterator<Item = Rock> + Clone {
        let block = self.model.block(self.frame.cell(position));
        let (tonnes, credit) = self.tonnes_and_credit(block);
        let grades = block.map_or(&self.barren[..], |block| self.model.grades.row(block));
        let rock = self.valuation.block(tonnes, credit);
        grades[realisations].iter().map(move |&grade| rock(grade))
    }

    /// The tonnes in place of the grid's cell with this number.
    #[inline]
    pub fn tonnes(&self, cell: usize) -> f64 {
        self.tonnes_and_credit(self.model.block(cell)).0
    }

    #[inline]
    pub(super) fn tonnes_and_credit(&self, block: Option<usize>) -> (f64, f64) {
        let Some(block) = block else { return (self.default_tonnes, 0.0) };
        let given = self.model.tonnes.as_ref().map(|tonnes| tonnes[block]);
        let tonnes = given.filter(|tonnes| !tonnes.is_nan()).unwrap_or(self.default_tonnes);
        (tonnes, self.credits.get(block).map_or(0.0, |per_tonne| per_tonne * tonnes))
    }

    /// What a tonne of a block earns from its by-products.
    #[inline]
    pub(super) fn credit_per_tonne(&self, block: usize) -> f64 {
        self.credits.get(block).copied().unwrap_or(0.0)
    }

    /// The terms for a stope `width` blocks wide on `floor`.
    pub fn terms(&self, width: u32, floor: u32) -> Terms {
        let depth = self.frame.metres(UP, self.frame.counts[UP] - floor);
        self.valuation.terms(self.frame.metres(ACROSS, width), depth)
    }

    /// A cuboid's yield in each of `realisations`, added up block by block.
    pub(super) fn cuboid_yields(&self, stope: &Cuboid, realisations: Range<usize>) -> Vec<Yield> {
        let mut sums = vec![Rock::default(); realisations.len()];
        for position in stope.cells() {
            for (sum, rock) in sums.iter_mut().zip(self.rocks(position, realisations.clone())) {
                sum.add(&rock);
            }
        }
        let terms = self.terms(stope.plan.extent(ACROSS), stope.floor);
        sums.into_iter().map(|rock| terms.mine(rock)).collect()
    }

    /// Whether a stope that lies in the grid is wholly in its zone.
    pub fn keeps_to_zone(&self, stope: &Cuboid) -> bool {
        stope.cells().all(|position| self.in_zone(stope.zone, position))
    }

    pub fn passes_screen(&self, stope: &Cuboid) -> bool {
        self.valuation.screens(&self.cuboid_yields(stope, self.model.design()))
    }

    pub fn has_by_products(&self) -> bool {
        !self.credits.is_empty()
    }

    /// The break-even grade of the widest cuboid, which overbreak dilutes least, or of all that fitted stopes break.
    pub fn break_even_grade(&self) -> Option<f64> {
        let widest = self.zones.iter().flat_map(|zone| &zone.shapes).map(|shape| shape[ACROSS]).max();
        self.valuation
            .break_even_grade(widest.map_or(f64::INFINITY, |width| self.frame.metres(ACROSS, width)))
    }
}

fn default_tonnes(
    model: &BlockModel,
    scenario: &Scenario,
    warnings: &mut Vec<String>,
) -> std::result::Result<f64, Problem> {
    let volume = model.grid.cell_volume();
    if let Some(density) = scenario.reading.density {
        return Ok(density * volume);
    }
    let given = model.tonnes.iter().flatten().filter(|tonnes| !tonnes.is_nan());
    // Air weighs nothing, and says nothing of what rock weighs.
    let rock = given.clone().filter(|&&tonnes| tonnes > 0.0);
    let (count, sum) = rock.fold((0, 0.0), |(count, sum), tonnes| (count + 1, sum + tonnes));
    if count == 0 {
        return Err(Problem::in_field(
            "density",
            "is needed, because the model has no density or tonnes column",
        ));
    }
    let mean = sum / count as f64;
    if given.count() < model.grid.cells() {
        let density = number(mean / volume);
        warnings.push(format!(
            "No density is set, so cells without one take the model's mean of {density} t/m³."
        ));
    }
    Ok(mean)
}

/// The zone of each of the grid's cells if there are cuboids, and of each name among the file's own cells if
/// there are walls.
fn zoning(
    model: &BlockModel,
    scenario: &Scenario,
    has_cuboids: bool,
    warnings: &mut Vec<String>,
) -> std::result::Result<(ZoneMap, Option<Vec<u16>>), Problem> {
    let map = if has_cuboids { ZoneMap::new(model, scenario, warnings)? } else { ZoneMap::default() };
    let of_rows = scenario.has_walls().then(|| zone_numbers(model.file_cells().zones, scenario, warnings));
    Ok((map, of_rows.transpose()?.flatten()))
}

/// What a tonne of each row earns from its by-products. Empty if there are none.
pub fn credits(
    columns: &[(String, Vec<f64>)],
    scenario: &Scenario,
) -> std::result::Result<Vec<f64>, Problem> {
    let mut credits = Vec::new();
    for (index, metal) in scenario.economics.by_products.iter().enumerate() {
        let Some((_, grades)) = columns.iter().find(|(name, _)| same_name(name, &metal.column)) else {
            let field = format!("economics.by_products[{index}].column");
            return Err(Problem::in_field(field, format!("the model has no column \"{}\"", metal.column)));
        };
        let net = metal.net_per_grade(scenario.economics.royalty);
        credits.resize(grades.len(), 0.0);
        credits.iter_mut().zip(grades).for_each(|(credit, grade)| *credit += grade * net);
    }
    Ok(credits)
}

fn place_accesses(
    scenario: &Scenario,
    frame: &Frame,
    around: &Surroundings,
    warnings: &mut Vec<String>,
) -> Vec<Development> {
    /// Farther than this from the model, an access is probably in other coordinates.
    const FAR_METRES: f64 = 5_000.0;
    let mut placed = Vec::new();
    warnings.extend(around.collar_warnings(&scenario.accesses));
    for access in &scenario.accesses {
        let access = &Access { z: around.collar(access)[UP], ..access.clone() };
        let development = Development::new(access, &scenario.economics, frame);
        let (name, at) = (&access.name, development.collar);
        let outside =
            |axis: usize| (frame.extent(axis)[0] - at[axis]).max(at[axis] - frame.extent(axis)[1]).max(0.0);
        let distance = outside(ACROSS).hypot(outside(ALONG));
        if distance > FAR_METRES {
            let km = number(distance / 1e3);
            warnings.push(format!(
                "Access \"{name}\" is {km} km from the model. Are both in the same coordinates?"
            ));
        }
        if at[UP] < frame.extent(UP)[1].min(around.ceiling()) - frame.size[UP] {
            warnings.push(format!(
                "Access \"{name}\" starts below the top of the model. Levels above it are reached at no cost."
            ));
        }
        placed.push(development);
    }
    placed
}
