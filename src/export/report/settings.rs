//! The scenario as tables. Its numbers are shown as they were given, and settings that are off are left out.

use super::site_settings;
use crate::export::table::percent;
use crate::export::{Download, TextTable, decimal};
use crate::scenario::{MaxHydraulicRadius, MissingBlocks, Overbreak, Scenario, Walls};
use crate::words::number;

pub fn tables(download: Download) -> Vec<(&'static str, TextTable)> {
    let scenario = download.scenario;
    let zones_title = if scenario.has_walls() {
        "Zones (metres)"
    } else {
        "Zones (metres, before rounding to whole blocks)"
    };
    let tables = [
        ("Economics", economics(download)),
        ("Mining and risk", mining(download)),
        (zones_title, zones(scenario)),
        ("Accesses", accesses(scenario)),
        ("Site", site_settings::site(&scenario.site.clone().unwrap_or_default())),
        ("The planner's choices", site_settings::choices(&scenario.choices)),
    ];
    tables.into_iter().filter(|(_, table)| !table.rows.is_empty()).collect()
}

fn unless_zero(value: f64, unit: &str) -> String {
    if value == 0.0 { String::new() } else { format!("{}{unit}", decimal(value)) }
}

fn if_set(value: Option<f64>, unit: &str) -> String {
    value.map_or_else(String::new, |value| format!("{value}{unit}"))
}

fn economics(download: Download) -> TextTable {
    let (economics, grade) = (&download.scenario.economics, download.grade_unit());
    let per_unit = format!(" per {}", download.metal_unit());
    let by_products = economics.by_products.iter().map(|metal| {
        let (unit, recovery) = (metal.price_unit.symbol(), decimal(metal.recovery * 100.0));
        let (column, price, cost) = (&metal.column, metal.price, metal.selling_cost);
        format!("{column} at {price} less {cost} per {unit}, {recovery}% recovered")
    });
    let break_even = download.result.solution().and_then(|solution| solution.break_even_grade);
    let reading = &download.scenario.reading;
    let break_even_name = format!("Break-even {}", reading.terms().grade);
    TextTable::of_facts([
        match reading.is_money() {
            true => ("Revenue factor", economics.price.to_string()),
            false => ("Price", format!("{}{per_unit}", economics.price)),
        },
        ("Plant recovery", format!("{}%", decimal(economics.recovery * 100.0))),
        ("Royalty", unless_zero(economics.royalty * 100.0, "%")),
        ("Selling cost", unless_zero(economics.selling_cost, &per_unit)),
        ("By-products", by_products.collect::<Vec<_>>().join("; ")),
        (
            "Block cut-off",
            economics.cutoff.map_or("none: all rock is processed".into(), |at| format!("{at} {grade}")),
        ),
        ("Stope cut-off", if_set(economics.stope_cutoff, &format!(" {grade}, diluted"))),
        ("Stope cut-off by value", if_set(economics.stope_cutoff_value, " of net revenue per t")),
        (
            break_even_name.as_str(),
            break_even.map_or_else(String::new, |at| format!("{} {grade}", number(at))),
        ),
        ("Mining cost", format!("{} per t", economics.mining_cost)),
        ("Added with depth", unless_zero(economics.mining_cost_per_m_depth, " per t for each metre")),
        ("Processing cost", format!("{} per t of ore", economics.processing_cost)),
        ("Drift cost", format!("{} per m", economics.drift_cost)),
        ("Crosscut cost", unless_zero(economics.crosscut_cost, " per m")),
        ("Opening a level", unless_zero(economics.level_cost, "")),
    ])
}

fn mining(download: Download) -> TextTable {
    let scenario @ Scenario { mining, penalties, risk, .. } = download.scenario;
    let (metal, dilution) =
        (scenario.reading.terms().metal, format!("{} of dilution", scenario.reading.terms().grade_title));
    let limit =
        |limit: Option<f64>, unit| limit.map_or("no limit".into(), |at| format!("{} {unit}", number(at)));
    let missing = match scenario.missing_blocks {
        MissingBlocks::Waste => {
            if scenario.reading.is_money() {
                "waste of no value"
            } else {
                "waste at zero grade"
            }
        }
        MissingBlocks::Excluded => "never mined",
    };
    let uncertainty = scenario.uncertainty.as_ref().map_or_else(String::new, |assumed| {
        let spread = assumed.coefficient_of_variation.map(|cv| format!("coefficient of variation {cv}"));
        let (spread, [x, y, z]) = (spread.unwrap_or("the variance column".into()), assumed.ranges);
        let (design, validation, seed) = (assumed.realisations, assumed.validation_realisations, assumed.seed);
        format!("{spread}; ranges {x}, {y} and {z} m; {design} design and {validation} validation realisations; seed {seed}")
    });
    let multiples = format!(
        "hoisting {}, processing {}, development {}, {metal} {}",
        penalties.hoisting, penalties.processing, penalties.development, penalties.metal
    );
    let screen = format!(
        "no stope loses money in more than {} of realisations",
        percent(scenario.max_loss_probability)
    );
    TextTable::of_facts([
        ("Strike", scenario.strike.to_string()),
        ("Density where the file has none", unless_zero(scenario.reading.density.unwrap_or(0.0), " t/m³")),
        ("Cells with no block", missing.into()),
        ("Dilution", unless_zero(mining.dilution * 100.0, "%")),
        ("Overbreak", unless_zero(mining.overbreak, " m on each wall")),
        (dilution.as_str(), unless_zero(mining.dilution_grade, &format!(" {}", download.grade_unit()))),
        ("Mining recovery", format!("{}%", decimal(mining.recovery * 100.0))),
        ("Processing capacity", limit(scenario.capacities.processing, "t")),
        ("Development capacity", limit(scenario.capacities.development, "m")),
        ("Penalties, as multiples of cost", multiples),
        ("Loss screen", screen),
        (
            "Weight on the downside",
            unless_zero(risk.weight, &format!(" on the worst {}", percent(risk.tail))),
        ),
        ("Assumed uncertainty", uncertainty),
    ])
}

fn zones(scenario: &Scenario) -> TextTable {
    let list = |sizes: &[f64], mark: &str| sizes.iter().map(f64::to_string).collect::<Vec<_>>().join(mark);
    TextTable::of_facts(scenario.zones.iter().map(|zone| {
        let [widths, lengths, heights] =
            [&zone.widths, &zone.lengths, &zone.heights].map(|sizes| list(sizes, ", "));
        let stopes = match &zone.shapes[..] {
            [] if zone.walls.is_some() => format!("{lengths} long; {heights} high"),
            [] => format!("{widths} wide; {lengths} long; {heights} high"),
            shapes => shapes.iter().map(|shape| list(shape, " x ")).collect::<Vec<_>>().join(", "),
        };
        let settings = format!(
            "Levels {} high, tried every {}. Stopes {stopes}. Pillars: sill {}, rib {}, longitudinal {}.",
            zone.level_height, zone.level_step, zone.sill_pillar, zone.rib_pillar, zone.longitudinal_pillar
        );
        let walls = zone.walls.as_ref().map_or_else(String::new, walls);
        let radii = zone.max_hydraulic_radius.map_or_else(String::new, radii);
        (
            zone.name.as_str(),
            if zone.mineable { settings + &walls + &radii } else { "Not to be mined.".into() },
        )
    }))
}

fn walls(Walls { min_width, max_width, dip: [least, most], turn, overbreak, step }: &Walls) -> String {
    let overbreak = overbreak.map_or_else(String::new, |Overbreak { hanging_wall, footwall }| {
        format!(" Overbreak: hanging wall {hanging_wall}, footwall {footwall}.")
    });
    let step = step.map_or_else(String::new, |step| format!(", tried every {step} or less"));
    format!(
        " Walls {min_width} to {max_width} apart on the level{step}, dipping {least}° to {most}° and turning up \
         to {turn}° from the strike.{overbreak}"
    )
}

fn radii(MaxHydraulicRadius { walls, roof }: MaxHydraulicRadius) -> String {
    let limit = |radius: Option<f64>| radius.map_or("no limit".into(), |at| at.to_string());
    format!(" Greatest hydraulic radius: walls {}, roof {}.", limit(walls), limit(roof))
}

fn accesses(scenario: &Scenario) -> TextTable {
    let rows = scenario.accesses.iter().map(|access| {
        [
            access.name.clone(),
            access
                .gradient
                .map_or("shaft".into(), |gradient| format!("ramp, 1 in {}", number(1.0 / gradient))),
            match scenario.has_surface() {
                true => format!(
                    "{}, {}, on the surface or else at {}",
                    decimal(access.x),
                    decimal(access.y),
                    decimal(access.z)
                ),
                false => [access.x, access.y, access.z].map(|at| decimal(at).to_string()).join(", "),
            },
            number(access.cost_per_m),
            access.hoisting_capacity.map_or("no limit".into(), number),
            access.pillar.map_or("none".into(), number),
        ]
    });
    TextTable::new(["Access", "Kind", "Collar", "Cost per m", "Hoisting (t)", "Pillar (m)"], rows)
        .without_last_column_if(scenario.accesses.iter().all(|access| access.pillar.is_none()))
}
