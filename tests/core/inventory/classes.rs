//! Reading the column of resource classes.

use super::engine;
use super::mine::{ClassedMine, MineKind};
use serde_json::{Value, json};
use stopewise::blocks::Inspection;
use stopewise::error::Result;

/// 6 x 6 x 6 blocks with gold, and then the columns that `more` names and `cells` fills.
fn csv(more: &str, cells: impl Fn(usize) -> String) -> String {
    let row = |cell: usize| {
        let [x, y, z] = [cell % 6, cell / 6 % 6, cell / 36].map(|index| 10 * index + 5);
        format!("{x},{y},{z},{},{}\n", 1.5 + (cell % 7) as f64, cells(cell))
    };
    format!("x,y,z,au,{more}\n{}", (0..216).map(row).collect::<String>())
}

fn cycling(header: &str, names: &[&str]) -> String {
    csv(header, |cell| names[cell % names.len()].into())
}

fn inspect(files: &[String], columns: Value) -> Result<Inspection> {
    let scenario = json!({ "grade_unit": "g/t", "density": 2.5, "columns": columns, "input": { "missing_values": [-99] } });
    let inspection = engine(files).inspect(&scenario)?.inspection.clone();
    inspection.settled().map(|()| inspection)
}

#[test]
fn plain_names_are_recognised_and_said() {
    for header in ["CLASS", "RESCAT", "Category", "res_class", "Categoría"] {
        let names = ["inferred", "Measured", "", "INFERRED", "Potential", "Indicated", "n/a", "-99"];
        let found = inspect(&[cycling(header, &names)], json!({})).unwrap();
        assert_eq!(found.categories, ["Measured", "Indicated", "inferred", "Potential", "Unclassified"]);
        assert!(found.assumptions.contains(&format!("The resource class is column \"{header}\".")));
        assert!(found.unused_columns.is_empty());
    }
    let codes = inspect(&[cycling("class", &["10", "2.0", "1", "2"])], json!({})).unwrap();
    assert_eq!(codes.categories, ["1", "2", "10"]);
}

#[test]
fn it_takes_no_column_from_another_job_and_may_share_the_zones() {
    let file = [cycling("class", &["a", "b"])];
    let zoned = inspect(&file, json!({ "zone": "class" })).unwrap();
    assert_eq!((zoned.zones.len(), zoned.categories.len()), (2, 0));
    let shared = inspect(&[cycling("domain", &["a", "b"])], json!({ "category": "domain" })).unwrap();
    assert_eq!((shared.zones.len(), shared.categories.len()), (2, 2));
    let none = inspect(&file, json!({ "category": "" })).unwrap();
    assert_eq!((none.categories.len(), none.unused_columns), (0, vec!["class".to_string()]));
}

#[test]
fn a_column_that_cannot_hold_classes_is_an_error_only_if_it_was_named() {
    let file = [csv("class", |cell| cell.to_string())];
    let guessed = inspect(&file, json!({})).unwrap();
    assert_eq!((guessed.categories.len(), guessed.reading.columns.category), (0, None));
    for (name, words) in [("class", "more than 100 different values"), ("clas", "did you mean \"class\"?")] {
        let problem = inspect(&file, json!({ "category": name })).unwrap_err().problems.remove(0);
        assert!(
            problem.field.unwrap() == "columns.category" && problem.message.contains(words),
            "{}",
            problem.message
        );
    }
}

#[test]
fn the_first_realisation_gives_the_classes() {
    let first = cycling("class", &["Measured", "Inferred"]);
    for (second, warns) in
        [(first.clone(), false), (cycling("class", &["Other"]), true), (cycling("note", &["x"]), false)]
    {
        let found =
            inspect(&[first.clone(), second.replace(",1.5,", ",1.75,")], json!({ "category": "class" }))
                .unwrap();
        assert_eq!(found.categories, ["Measured", "Inferred"]);
        assert_eq!(found.warnings.iter().any(|text| text.starts_with("Resource classes differ")), warns);
    }
}

#[test]
fn a_waste_class_that_the_model_lacks_is_refused() {
    let mut mine = ClassedMine::new(MineKind::Blocks, 0);
    let engine = engine(&[mine.csv()]);
    mine.scenario["economics"]["waste_categories"] = json!(["Infered"]);
    for (column, words) in
        [("class", "no class \"Infered\"; did you mean \"Inferred\"?"), ("", "no resource class column")]
    {
        mine.scenario["columns"]["category"] = json!(column);
        let refusals = [
            engine.check(&mine.scenario).unwrap().problems,
            engine.prepare(&mine.scenario).err().unwrap().problems,
        ];
        for problem in refusals.map(|mut problems| problems.remove(0)) {
            assert!(
                problem.field.unwrap() == "economics.waste_categories" && problem.message.contains(words),
                "{}",
                problem.message
            );
        }
    }
}
