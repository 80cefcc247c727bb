use super::estimate;
use serde_json::json;
use stopewise::blocks::{BlockModel, Source, example, read};
use stopewise::scenario::{GradeUnit, Reading, Strike};
use stopewise::solver::{Options, Solution, Unattended, solve};
use stopewise::study::{Suggestion, suggest};

fn suggested(csv: Vec<u8>, reading: &Reading) -> (BlockModel, Suggestion) {
    let (model, inspection) = read(vec![Source::in_memory("model.csv", csv)], reading, &[]).unwrap();
    let suggestion = suggest(&model, &inspection, reading).unwrap();
    (model, suggestion)
}

fn solved(model: &BlockModel, suggestion: &Suggestion) -> Solution {
    let options = Options { gap: 0.05, ..Options::default() };
    pollster::block_on(solve(model, &suggestion.scenario, &options, &mut Unattended)).unwrap()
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
        assert_eq!(suggestion.scenario.reading.grade_unit, Some(unit), "{column}");
    }
}

#[test]
fn a_suggested_scenario_mines_the_ore_at_once_and_lists_what_it_assumed() {
    let (model, suggestion) = slab("au", 5.0, 2);
    let Suggestion { scenario, assumed, notes, .. } = &suggestion;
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
fn costs_are_lowered_and_say_so_where_nothing_would_pay() {
    let (model, suggestion) = slab("cu", 0.4, 1);
    assert!(suggestion.notes[1].contains("mining and processing costs, so they were lowered"));
    assert!(!solved(&model, &suggestion).design.stopes.is_empty());
}

#[test]
fn a_column_of_many_rock_codes_is_not_taken_for_zones() {
    let (_, suggestion) = slab("au", 5.0, 12);
    assert_eq!(
        (suggestion.scenario.zones.len(), suggestion.scenario.reading.columns.zone),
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
    assert_eq!(suggestion.scenario.reading, file.scenario.reading);
    assert!(!suggestion.assumed.iter().any(|path| path == "density" || path == "grade_unit"));
    assert_eq!(suggestion.scenario.zones[0].walls.as_ref().map(|walls| walls.min_width), Some(2.0));
}
