use serde_json::json;
use std::collections::BTreeSet;
use stopewise::blocks::{EXAMPLES, Source, example, example_model, read};
use stopewise::candidates::Site;
use stopewise::scenario::Scenario;

#[test]
fn each_examples_file_reads_back_as_its_model_and_fits_its_scenario_without_a_warning() {
    for info in EXAMPLES {
        assert!(info.title.contains("synthetic"));
        let file = example(info.name, 1).unwrap();
        let source = Source::in_memory(file.file_name, file.csv);
        let (found, inspection) = read(vec![source], &file.scenario.reading, &[]).unwrap();
        let (model, _) = example_model(info.name, 1).unwrap();
        assert_eq!(inspection.questions, []);
        assert_eq!(
            (&found.grid, found.design(), found.risk_set()),
            (&model.grid, model.design(), model.risk_set())
        );
        assert!(found.block_of_cell == model.block_of_cell && found.grades == model.grades, "{}", info.name);
        assert_eq!(Site::new(&found, &file.scenario).unwrap().warnings, [""; 0]);
    }
}

#[test]
fn the_lode_has_the_size_of_the_papers_deposit() {
    let (model, scenario) = example_model("lode", 1).unwrap();
    assert_eq!((model.grades.blocks(), model.design(), model.risk_set()), (107_520, 0..25, 25..50));
    assert_eq!((scenario.zones.len(), scenario.accesses.len()), (2, 3));
    assert!(!model.assumed_uncertainty);
}

#[test]
fn a_seed_gives_one_deposit() {
    let bytes = |seed| example("lode-small", seed).unwrap().csv;
    assert!(bytes(1) == bytes(1) && bytes(1) != bytes(2));
}

#[test]
fn an_unknown_name_lists_the_known_ones() {
    let message = example("load", 1).err().unwrap().to_string();
    assert!(message.contains("\"load\"") && message.contains("lode-large, vein, tiny"), "{message}");
}

#[test]
fn the_assortment_is_varied_and_each_of_its_cases_fits_its_scenario() {
    let mut seen = BTreeSet::new();
    for seed in 0..24 {
        let (model, scenario) = example_model("assorted", seed).unwrap();
        Site::new(&model, &Scenario::from_value(&json!(scenario)).unwrap()).unwrap();
        seen.extend([
            ("zones", scenario.zones.len()),
            ("realisations", model.design_realisations),
            ("cut-off", scenario.economics.cutoff.iter().count()),
            ("plant", scenario.capacities.processing.iter().count()),
            ("risk", usize::from(scenario.risk.weight > 0.0)),
        ]);
    }
    assert_eq!(seen.len(), 3 + 3 + 2 + 2 + 2, "{seen:?}");
}
