//! The scenario as tables. Its numbers are shown as they were given, and settings that are off are left out.

use super::premises::Premises;
use super::site_settings;
use crate::export::table::percent;
use crate::export::{TextTable, decimal};
use crate::scenario::{MaxHydraulicRadius, MissingBlocks, Overbreak, Scenario, Walls};
use crate::words::number;

pub fn tables(premises: Premises) -> Vec<(&'static str, TextTable)> {
    let scenario = premises.download.scenario;
    let zones_title = if scenario.has_walls() {
        "Zones (metres)"
    } else {
        "Zones (metres, before rounding to whole blocks)"
    };
    let tables = [
        ("Economics", economics(premises)),
        ("Mining and risk", mining(premises)),
        (zones_title, zones(scenario)),
        ("Site", site_settings::site(&scenario.site.clone().unwrap_or_default())),
        ("The planner's choices", site_settings::choices(&scenario.choices)),
    ];
    tables.into_iter().filter(|(_, table)| !table.rows.is_empty()).collect()
}

/// Each field under its label, and marked if it was assumed.
fn labelled(premises: Premises, values: Vec<(&str, String)>) -> TextTable {
    TextTable::of_facts(
        values.into_iter().map(|(field, value)| (premises.name(field), premises.marked(field, value))),
    )
}

fn unless_zero(value: f64, unit: &str) -> String {
    if value == 0.0 { String::new() } else { format!("{}{unit}", decimal(value)) }
}

fn economics(premises: Premises) -> TextTable {
    let (download, currency) = (premises.download, premises.download.currency());
    let (economics, grade) = (&download.scenario.economics, download.shown_grade_unit());
    let money = |amount: f64, unit: &str| {
        let digits = if amount.fract() == 0.0 { number(amount) } else { decimal(amount).to_string() };
        currency.before(amount, &digits) + unit
    };
    let if_any = |amount: f64, unit: &str| if amount == 0.0 { String::new() } else { money(amount, unit) };
    let per_unit = format!(" per {}", download.shown_metal_unit());
    let by_products = economics.by_products.iter().map(|metal| {
        let per_unit = format!(" per {}", currency.written_in(metal.price_unit.symbol()));
        let cost = if metal.selling_cost > 0.0 {
            format!(" less {}", money(metal.selling_cost, ""))
        } else {
            String::new()
        };
        format!(
            "{} at {}{cost}{per_unit}, {}% recovered",
            metal.column,
            money(metal.price, ""),
            decimal(metal.recovery * 100.0)
        )
    });
    let reading = &download.scenario.reading;
    let price =
        if reading.is_money() { economics.price.to_string() } else { money(economics.price, &per_unit) };
    let cutoff = economics.cutoff.map_or("none: all rock is processed".into(), |at| format!("{at} {grade}"));
    let mut table = labelled(
        premises,
        vec![
            ("economics.price", price),
            ("economics.recovery", format!("{}%", decimal(economics.recovery * 100.0))),
            ("economics.royalty", unless_zero(economics.royalty * 100.0, "%")),
            ("economics.selling_cost", if_any(economics.selling_cost, &per_unit)),
            ("economics.by_products", by_products.collect::<Vec<_>>().join("; ")),
            ("economics.waste_categories", economics.waste_categories.join(", ")),
            ("economics.mining_cost", money(economics.mining_cost, " per t")),
            (
                "economics.mining_cost_per_m_depth",
                if_any(economics.mining_cost_per_m_depth, " per t for each metre"),
            ),
            ("economics.processing_cost", money(economics.processing_cost, " per t of ore")),
            ("economics.drift_cost", money(economics.drift_cost, " per m")),
            ("economics.crosscut_cost", if_any(economics.crosscut_cost, " per m")),
            ("economics.level_cost", if_any(economics.level_cost, "")),
            ("economics.cutoff", cutoff),
            (
                "economics.stope_cutoff",
                economics.stope_cutoff.map(|at| format!("{at} {grade}, diluted")).unwrap_or_default(),
            ),
            (
                "economics.stope_cutoff_value",
                economics.stope_cutoff_value.map(|at| money(at, " per t")).unwrap_or_default(),
            ),
        ],
    );
    if let Some(at) = download.result.solution().and_then(|solution| solution.break_even_grade) {
        let alone = if economics.by_products.is_empty() { "" } else { ", with no by-product" };
        table.rows.push(vec![
            format!("Break-even {}", reading.terms().grade),
            format!("{} {grade}{alone}", number(at)),
        ]);
    }
    table
}

fn mining(premises: Premises) -> TextTable {
    let scenario @ Scenario { mining, penalties, risk, .. } = premises.download.scenario;
    let limit =
        |limit: Option<f64>, unit| limit.map_or("no limit".into(), |at| format!("{} {unit}", number(at)));
    let missing = match scenario.missing_blocks {
        MissingBlocks::Waste if scenario.reading.is_money() => "waste of no value",
        MissingBlocks::Waste => "waste at zero grade",
        MissingBlocks::Excluded => "never mined",
    };
    let uncertainty = scenario.uncertainty.as_ref().map_or_else(String::new, |assumed| {
        let spread = assumed.coefficient_of_variation.map(|share| format!("block error {}", percent(share)));
        let (spread, [x, y, z]) = (spread.unwrap_or("the variance column".into()), assumed.ranges);
        let (design, validation, seed) = (assumed.realisations, assumed.validation_realisations, assumed.seed);
        format!("{spread}; ranges {x}, {y} and {z} m; {design} design and {validation} validation realisations; seed {seed}")
    });
    let multiples = format!(
        "hoisting {}, processing {} and development {} times their costs",
        penalties.hoisting, penalties.processing, penalties.development
    );
    let firmness = match risk.firm_capacities {
        _ if risk.weight == 0.0 => String::new(),
        true => {
            format!("yes: the penalties count {} times, as profit does", decimal(scenario.penalty_weight()))
        }
        false => "no: the penalties count once".into(),
    };
    let screen = match premises.download.measures_risk() {
        true => {
            format!("{} of the design realisations, for each stope", percent(scenario.max_loss_probability))
        }
        false => String::new(),
    };
    let grade = format!(" {}", premises.download.shown_grade_unit());
    labelled(
        premises,
        vec![
            ("strike", scenario.strike.to_string()),
            (
                "density",
                unless_zero(scenario.reading.density.unwrap_or(0.0), " t/m³, where the model has none"),
            ),
            ("missing_blocks", missing.into()),
            ("mining.dilution", unless_zero(mining.dilution * 100.0, "%")),
            ("mining.overbreak", unless_zero(mining.overbreak, " m on each wall")),
            ("mining.dilution_grade", unless_zero(mining.dilution_grade, &grade)),
            ("mining.recovery", format!("{}%", decimal(mining.recovery * 100.0))),
            ("capacities.processing", limit(scenario.capacities.processing, "t")),
            ("capacities.development", limit(scenario.capacities.development, "m")),
            ("penalties", multiples),
            ("penalties.metal", unless_zero(penalties.metal, " times its price, as a penalty")),
            ("max_loss_probability", screen),
            ("risk.weight", unless_zero(risk.weight, &format!(" on the worst {}", percent(risk.tail)))),
            ("risk.firm_capacities", firmness),
            ("uncertainty", uncertainty),
        ],
    )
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

pub fn accesses(premises: Premises) -> TextTable {
    let (scenario, cost) =
        (premises.download.scenario, format!("Cost ({}/m)", premises.download.currency().0));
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
    TextTable::new(["Access", "Kind", "Collar", &cost, "Hoisting (t)", "Pillar (m)"], rows)
        .without_last_column_if(scenario.accesses.iter().all(|access| access.pillar.is_none()))
}
