use super::estimate;
use serde_json::json;
use stopewise::blocks::{BlockModel, Source, example, read};
use stopewise::scenario::{GradeUnit, Reading, Strike};
use stopewise::solver::{Options, Solution, Unattended, solve};
use stopewise::study::{COST_PRESETS, Suggestion, suggest};

fn suggested(csv: Vec<u8>, reading: &Reading) -> (BlockModel, Suggestion) {
    let (model, inspection) = read(vec![Source::in_memory("model.csv", csv)], reading, &[]).unwrap();
    let suggestion = suggest(&model, &inspection, &json!(reading), &COST_PRESETS[0]).unwrap();
    (model, suggestion)
}

fn solved(model: &BlockModel, suggestion: &Suggestion) -> Solution {
    let options = Options { gap: 0.05, ..Options::default() };
    pollster::block_on(solve(model, &suggestion.settled().unwrap(), &options, &mut Unattended)).unwrap()
}

/// A slab along x, two blocks thick, whose grade column has the given name.
fn slab(column: &str, grade: f64, zones: usize) -> (BlockModel, Suggestion) {
    let model = estimate([24, 8, 10], |[_, y, _]| if y == 3 || y == 4 { grade } else { 0.0 });
    let mut csv = format!("x,y,z,zone,{column}\n");
    for cell in 0..model.grid.cells() {
        let ([x, y, z], zone) = (model.grid.centre(cell), model.grid.position(cell)[0] * zones / 24);
        csv += &format!("{x},{y},{z},z{zone},{}\n", model.grades.row(cell)[0]);
    }
    let reading = Reading::from_value(&json!({ "columns": { "grades": [column] } })).unwrap();
    suggested(csv.into_bytes(), &reading)
}

#[test]
fn the_metal_and_unit_come_from_the_columns_name_or_else_from_its_grades() {
    use GradeUnit::{GramsPerTonne, Percent, Ppm};
    for (column, grade, metal, unit) in [
        ("AU_OK", 300.0, "gold", GramsPerTonne),
        ("Cut", 2.0, "copper", Percent),
        ("cu", 12_000.0, "copper", Ppm),
        ("Zn (%)", 8.0, "zinc", Percent),
        ("cutoff", 6.0, "gold", GramsPerTonne),
        ("g", 400.0, "silver", GramsPerTonne),
    ] {
        let (_, suggestion) = slab(column, grade, 1);
        assert!(suggestion.notes[0].contains(metal), "{column}: {:?}", suggestion.notes);
        assert_eq!(suggestion.settled().unwrap().reading.grade_unit, Some(unit), "{column}");
    }
}

#[test]
fn a_suggested_scenario_mines_the_ore_at_once_and_lists_what_it_assumed() {
    let (model, suggestion) = slab("au", 5.0, 2);
    let (scenario, Suggestion { assumed, notes, .. }) = (suggestion.settled().unwrap(), &suggestion);
    assert_eq!(
        (scenario.strike, scenario.zones.len(), scenario.accesses.len(), notes.len()),
        (Strike::X, 2, 3, 1)
    );
    for field in ["grade_unit", "density", "strike", "economics.price", "zones[1].widths", "accesses[2].x"] {
        assert!(assumed.iter().any(|path| path == field), "{field}");
    }
    let solution = solved(&model, &suggestion);
    assert_eq!(solution.warnings, [""; 0]);
    assert!(solution.design.risk.tonnes.mean > 0.5 * 240.0 * 20.0 * 100.0 * 2.7);
}

#[test]
fn usual_costs_stay_where_nothing_pays_and_the_price_that_would_is_given() {
    let (model, mut suggestion) = slab("cu", 0.4, 1);
    assert_eq!(suggestion.scenario["economics"]["mining_cost"], 90.0);
    assert!(solved(&model, &suggestion).design.stopes.is_empty());
    let (_, price) = suggestion.notes[1].split_once("about $").unwrap();
    let price: f64 = price.split(' ').next().unwrap().replace(',', "").parse().unwrap();
    assert!(price < 1.5 * 120.0 / (0.004 * 0.9), "{price}");
    suggestion.scenario["economics"]["price"] = json!(price);
    assert!(!solved(&model, &suggestion).design.stopes.is_empty());
}

#[test]
fn an_unknown_metal_is_not_priced() {
    let (_, suggestion) = slab("Li2O (%)", 1.5, 1);
    let fields: Vec<_> =
        suggestion.questions.iter().map(|question| question.field.as_deref().unwrap()).collect();
    assert_eq!(fields, ["economics.price"]);
    assert!(
        suggestion.scenario["economics"].get("price").is_none() && suggestion.scenario["zones"].is_array()
    );
    assert!(slab("WO3", 1.5, 1).1.scenario["grade_unit"].is_null());
}

#[test]
fn a_flag_of_ore_and_waste_is_not_taken_for_zones() {
    let zone_column = |name: &str| {
        let rows = (0..400).map(|cell| [cell % 10, cell / 10 % 8, cell / 80]).map(|[x, y, z]| {
            let rock = if x == z + 2 { "1,9" } else { "0,0.1" };
            format!("{},{},{},{rock}\n", 5 * x, 10 * y, 10 * z)
        });
        let csv = format!("x,y,z,{name},au\n{}", rows.collect::<String>());
        suggested(csv.into(), &Reading::default()).1.settled().unwrap().reading.columns.zone
    };
    assert_eq!((zone_column("domain"), zone_column("geotech")), (Some(String::new()), None));
}

#[test]
fn a_collar_stands_on_the_ground() {
    let rows = (0..512).map(|cell| [cell % 8, cell / 8 % 8, cell / 64]).map(|[x, y, z]| {
        let is_hill = (2..6).contains(&x) && (2..6).contains(&y);
        let rock = if is_hill {
            "2.7,8"
        } else if z < 5 {
            "2.7,0"
        } else {
            "0,0"
        };
        format!("{},{},{},{rock}\n", 10 * x + 5, 10 * y + 5, 10 * z + 5)
    });
    let (model, suggestion) =
        suggested(format!("x,y,z,sg,au\n{}", rows.collect::<String>()).into(), &Reading::default());
    assert!(suggestion.settled().unwrap().accesses.iter().all(|shaft| shaft.z == 50.0));
    assert!(!solved(&model, &suggestion).design.stopes.is_empty());
}

#[test]
fn a_column_of_many_rock_codes_is_not_taken_for_zones() {
    let (_, suggestion) = slab("au", 5.0, 12);
    assert_eq!(
        (suggestion.settled().unwrap().zones.len(), suggestion.settled().unwrap().reading.columns.zone),
        (1, Some(String::new()))
    );
}

#[test]
fn a_barren_model_still_gets_a_scenario_and_its_solve_says_why_nothing_is_mined() {
    let (model, suggestion) = slab("au", 0.0, 1);
    assert!(solved(&model, &suggestion).explanation.unwrap().contains("break-even"));
}

#[test]
fn a_narrow_vein_gets_narrow_stopes_and_keeps_the_users_own_settings() {
    let file = example("vein", 1).unwrap();
    let (_, suggestion) = suggested(file.csv, &file.scenario.reading);
    assert_eq!(suggestion.settled().unwrap().reading, file.scenario.reading);
    assert!(!suggestion.assumed.iter().any(|path| path == "density" || path == "grade_unit"));
    assert_eq!(suggestion.settled().unwrap().zones[0].walls.as_ref().map(|walls| walls.min_width), Some(2.0));
}
