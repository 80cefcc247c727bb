//! What people call each setting. JSON keeps its field names, and everything that is read by a person has these.
//!
//! A message names a setting by its label in curly quotes, as “Block size”. A test holds each such name to the
//! table, and the command adds the field, which someone who edits a scenario file needs.

use serde_json::Value;

/// Each field and its label, in the words of the page's forms. `[]` stands for any place in a list. The fields
/// of a list's item follow the item's own label: `accesses[2].x` is `Access 3: easting`.
const LABELS: &str = "\
version=Scenario version
grade_unit=Grade unit
density=Density
columns=Columns
columns.x=Easting (x) column
columns.y=Northing (y) column
columns.z=Elevation (z) column
columns.size_x=Sub-cell size, x
columns.size_y=Sub-cell size, y
columns.size_z=Sub-cell size, z
columns.density=Block density
columns.tonnes=Block tonnes
columns.proportion=Proportion
columns.volume=Filled volume
columns.zone=Zone column
columns.category=Resource class
columns.grades=Grades
columns.validation_grades=Validation grades
columns.realisation=Realisation number
columns.variance=Variance
input=How the file is read
input.sheet=Sheet or file
input.encoding=Encoding
input.separator=Separator
input.decimal_mark=Decimal mark
input.header_line=Header line
input.names=Column names
input.missing_values=Codes for no value
input.length_unit=Lengths
input.mass_unit=Masses
input.density_unit=Densities
input.grade_unit=Grades in the file
input.contained_metal=Grade columns hold
input.proportion_unit=A whole block is
input.rest_of_block=The rest of a block is
input.coordinates=Coordinates are
input.z_direction=z counts
input.block_size=Block size
input.origin=Origin
input.first_index=Indices start at
input.grid=Blocks along x, y, z
input.grid_order=Order of the values
input.rotation=Rotation
input.reblock=Re-block to
input.stray_rows=Rows off the grid
input.validation_share=Hold back for validation
strike=Strike
missing_blocks=Cells with no block
economics=Economics
economics.price=Metal price
economics.price_unit=Price is per
economics.recovery=Plant recovery
economics.cutoff=Block cut-off
economics.stope_cutoff=Stope cut-off
economics.stope_cutoff_value=Stope cut-off, revenue
economics.mining_cost=Mining cost
economics.mining_cost_per_m_depth=Cost of depth
economics.processing_cost=Processing cost
economics.drift_cost=Drift cost
economics.royalty=Royalty
economics.selling_cost=Selling cost
economics.level_cost=Level cost
economics.crosscut_cost=Crosscut cost
economics.waste_categories=Classes valued as waste
economics.by_products=By-products
economics.by_products[]=By-product
economics.by_products[].column=Grade column
economics.by_products[].grade_unit=Grade unit
economics.by_products[].price=Price
economics.by_products[].price_unit=Price is per
economics.by_products[].recovery=Plant recovery
economics.by_products[].selling_cost=Selling cost
mining=Dilution and mining recovery
mining.dilution=Dilution
mining.overbreak=Overbreak
mining.dilution_grade=Dilution grade
mining.recovery=Mining recovery
zones=Zones
zones[]=Zone
zones[].name=Name
zones[].mineable=May be mined
zones[].level_height=Level height
zones[].level_step=Level step
zones[].widths=Stope widths
zones[].lengths=Stope lengths
zones[].heights=Stope heights
zones[].shapes=Shapes
zones[].walls=Fitted walls
zones[].walls.min_width=Minimum width
zones[].walls.max_width=Maximum width
zones[].walls.dip=Dip
zones[].walls.turn=Greatest turn
zones[].walls.overbreak=Overbreak of the walls
zones[].walls.overbreak.hanging_wall=Hanging wall overbreak
zones[].walls.overbreak.footwall=Footwall overbreak
zones[].walls.step=Wall step
zones[].longitudinal_pillar=Longitudinal pillar
zones[].rib_pillar=Rib pillar
zones[].sill_pillar=Sill pillar
zones[].max_hydraulic_radius=Hydraulic radius
zones[].max_hydraulic_radius.walls=Hydraulic radius, walls
zones[].max_hydraulic_radius.roof=Hydraulic radius, roof
accesses=Accesses
accesses[]=Access
accesses[].name=Name
accesses[].x=Easting
accesses[].y=Northing
accesses[].z=Elevation
accesses[].cost_per_m=Cost per metre
accesses[].hoisting_capacity=Hoisting capacity
accesses[].gradient=Ramp gradient
accesses[].pillar=Access pillar
site=Site
site.surface=Ground surface
site.surface.file=Surface file
site.surface.elevation=Ground elevation
site.surface.air_blocks=Surface from air blocks
site.crown_pillar=Crown pillar
site.forbidden=Forbidden ground
site.forbidden[]=Forbidden ground
site.forbidden[].file=Forbidden solids
site.forbidden[].column=Column
site.forbidden[].values=Values that are forbidden
site.forbidden[].standoff=Standoff
choices=Your choices
choices.locked_stopes=Locked stopes
choices.locked_stopes[]=Locked stope
choices.locked_stopes[].zone=Zone
choices.locked_stopes[].min=Lowest corner
choices.locked_stopes[].max=Highest corner
choices.locked_stopes[].corners=Corners
choices.banned_stopes=Banned stopes
choices.banned_stopes[]=Banned stope
choices.banned_stopes[].zone=Zone
choices.banned_stopes[].min=Lowest corner
choices.banned_stopes[].max=Highest corner
choices.banned_stopes[].corners=Corners
choices.forced_levels=Forced levels
choices.forced_levels[]=Forced level
choices.forced_levels[].zone=Zone
choices.forced_levels[].floor=Floor elevation
choices.forbidden_levels=Forbidden levels
choices.forbidden_levels[]=Forbidden level
choices.forbidden_levels[].zone=Zone
choices.forbidden_levels[].floor=Floor elevation
choices.boxes=Areas boxed off
choices.boxes[]=Box
choices.boxes[].min=Lowest corner
choices.boxes[].max=Highest corner
capacities=Capacities
capacities.processing=Processing capacity
capacities.development=Development capacity
penalties=Penalties
penalties.hoisting=Hoisting penalty
penalties.development=Development penalty
penalties.processing=Processing penalty
penalties.metal=Metal left behind
max_loss_probability=Highest chance of loss
risk=Risk appetite
risk.weight=Weight on the downside
risk.tail=Downside share
risk.firm_capacities=Keep capacities firm
schedule=Schedule
schedule.period=Period
schedule.discount_rate=Discount rate
schedule.sinking_rate=Sinking rate
schedule.development_rate=Development rate
schedule.mining_rate=Mining rate
schedule.processing_rate=Processing rate
schedule.initial_capital=Initial capital
schedule.fixed_cost=Fixed cost
schedule.stope_order=Order of stopes on a level
schedule.level_order=Order of levels
schedule.horizon=Horizon
uncertainty=Assumed uncertainty
uncertainty.coefficient_of_variation=Block error
uncertainty.ranges=Ranges
uncertainty.realisations=Design realisations
uncertainty.validation_realisations=Validation realisations
uncertainty.seed=Seed
report=Report
report.title=Report title
report.author=Author
report.date=Date
report.currency=Currency
gap=Gap
design_gap=Gap of the design
time_limit=Time limit";

/// In their place, where the grade is a value per tonne.
const OF_VALUE: [(&str, &str); 3] = [
    ("economics.price", "Revenue factor"),
    ("penalties.metal", "Value left behind"),
    ("mining.dilution_grade", "Dilution ore value"),
];

/// A longer name would crowd out the setting that it is part of.
const LONGEST_NAME: usize = 40;

/// Each field, with `[]` for a place in a list, and its label.
pub fn table() -> impl Iterator<Item = (&'static str, &'static str)> {
    LABELS.lines().filter_map(|line| line.split_once('='))
}

fn find(pattern: &str) -> Option<&'static str> {
    table().find(|(field, _)| *field == pattern).map(|(_, label)| label)
}

/// A field's label without the zone or access that it belongs to, such as `Level height`.
pub fn own_label(field: &str, scenario: &Value) -> Option<&'static str> {
    let pattern = field.split(['[', ']']).step_by(2).collect::<Vec<_>>().join("[]");
    let pattern = pattern.trim_end_matches("[]");
    let of_value = OF_VALUE.iter().find(|(own, _)| *own == pattern && scenario["grade_unit"] == "$/t");
    of_value.map(|(_, label)| *label).or_else(|| find(pattern))
}

/// A field's label, or nothing if it is no setting. A zone or an access is called by its name in `scenario`, which
/// may be unfinished or null, and otherwise by its number.
pub fn label(field: &str, scenario: &Value) -> Option<String> {
    let own = own_label(field, scenario)?;
    let Some((list, rest)) = field.split_once('[') else { return Some(own.into()) };
    let (Some(noun), Some((place, inner))) = (find(&format!("{list}[]")), rest.split_once(']')) else {
        return Some(own.into());
    };
    let Ok(place) = place.parse::<usize>() else { return Some(own.into()) };
    let name = scenario[list][place]["name"].as_str().map(str::trim);
    let item = match name.filter(|name| (1..=LONGEST_NAME).contains(&name.len()) && inner != ".name") {
        Some(name) => format!("{noun} \"{name}\""),
        None => format!("{noun} {}", place.saturating_add(1)),
    };
    Some(if inner.is_empty() { item } else { format!("{item}: {}", in_sentence(own)) })
}

/// A setting as a message names it.
pub fn mention(field: &str) -> String {
    format!("“{}”", label(field, &Value::Null).as_deref().unwrap_or(field))
}

/// A label for the middle of a sentence.
pub fn in_sentence(label: &str) -> String {
    let mut letters = label.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}

/// A message that an earlier release saved, with each field in it given as its label.
pub fn without_fields(message: &str) -> String {
    let in_field = |letter: char| letter.is_ascii_lowercase() || letter == '_' || letter == '.';
    let word = |word: &str| {
        let field = word.trim_end_matches(|letter| letter == '.' || !in_field(letter));
        let label = find(field).filter(|_| field.contains('.'));
        label.map_or_else(|| word.into(), |label| format!("“{label}”{}", &word[field.len()..]))
    };
    message.split_inclusive(' ').map(word).collect()
}

/// A message with each setting that it names followed by its field.
pub fn with_fields(message: &str) -> String {
    let with_field = |part: &str| {
        let named = part.strip_suffix('”').and_then(|before| before.rsplit_once('“'));
        let field = named.and_then(|(_, name)| table().find(|(_, label)| *label == name));
        field.map_or_else(|| part.into(), |(field, _)| format!("{part} ({field})"))
    };
    message.split_inclusive('”').map(with_field).collect()
}
