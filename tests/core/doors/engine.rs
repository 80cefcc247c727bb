use super::*;
use std::cell::Cell;
use std::io;
use std::rc::Rc;
use stopewise::blocks::ReadSeek;
use stopewise::engine::BlockField;

struct Counted(Box<dyn InputFile>, Rc<Cell<usize>>);

impl InputFile for Counted {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn open(&self) -> io::Result<Box<dyn ReadSeek>> {
        self.1.set(self.1.get() + 1);
        self.0.open()
    }
}

fn counted_mine() -> (Engine, Rc<Cell<usize>>) {
    let reads = Rc::new(Cell::new(0));
    (Engine::new(vec![Box::new(Counted(file("mine.csv", blocks(0.0, "lode")), Rc::clone(&reads)))]), reads)
}

#[test]
fn only_a_change_in_reading_settings_reads_the_file_again() {
    let ((engine, reads), mut scenario) = (counted_mine(), scenario());
    assert_near(solve(&engine, &scenario).design().objective, OBJECTIVE);
    scenario["economics"]["price"] = json!(60);
    assert_near(solve(&engine, &scenario).design().objective, OBJECTIVE + 80_000.0 * 80.0);
    let understood = json!(engine.inspect(&scenario).unwrap().inspection.reading);
    engine.inspect(&understood).unwrap();
    assert_eq!(reads.get(), 1);

    scenario["columns"]["grades"] = json!(["au_1"]);
    assert_near(solve(&engine, &scenario).design().risk.grade.mean, 6.0);
    assert_eq!(reads.get(), 2);
}

#[test]
fn a_new_by_product_is_read() {
    let (engine, mut scenario) = (mine(), scenario());
    scenario["columns"]["grades"] = json!(["au_1"]);
    let without = solve(&engine, &scenario).design().objective;
    scenario["economics"]["by_products"] =
        json!([{ "column": "au_2", "grade_unit": "g/t", "price": 1, "price_unit": "g", "recovery": 1 }]);
    assert_eq!(engine.check(&scenario).unwrap().problems, []);
    assert_near(solve(&engine, &scenario).design().objective, without + 80_000.0 * 10.0);
}

#[test]
fn a_failed_read_leaves_the_model_in_memory() {
    let (engine, reads) = counted_mine();
    engine.inspect(&scenario()).unwrap();
    let refusal = engine.inspect(&json!({ "columns": { "grades": ["silver"] } })).err().unwrap();
    assert!(refusal.to_string().contains("silver"), "{refusal}");
    assert_near(solve(&engine, &scenario()).design().objective, OBJECTIVE);
    assert_eq!(reads.get(), 2);
}

#[test]
fn a_check_names_fields_and_rounding_and_never_reads_again() {
    let ((engine, reads), mut scenario) = (counted_mine(), scenario());
    engine.inspect(&scenario).unwrap();
    scenario["density"] = json!(2.7);
    scenario["zones"][0]["widths"] = json!([18]);
    let check = engine.check(&scenario).unwrap();
    assert_near(check.break_even_grade.unwrap(), 2.0);
    assert!(check.warnings.iter().any(|warning| warning.contains("18 m became 20 m")), "{check:?}");

    scenario["zones"][0]["heights"] = json!([40]);
    let field = engine.check(&scenario).unwrap().problems.remove(0).field.unwrap();
    assert!(field.starts_with("zones[0].heights"), "{field}");
    assert_eq!(reads.get(), 1);
}

#[test]
fn a_check_ignores_a_model_that_was_read_in_another_way() {
    let (engine, mut other) = (mine(), scenario());
    other["columns"]["zone"] = json!("au_2");
    other["columns"]["grades"] = json!(["au_1"]);
    engine.inspect(&other).unwrap();
    assert_eq!(engine.check(&scenario()).unwrap().problems, []);

    other["columns"]["zone"] = json!("domain");
    assert_eq!(engine.check(&other).unwrap().problems[0].field.as_deref(), Some("columns.zone"));
}

#[test]
fn senseless_options_are_refused_by_name() {
    let options = Options { gap: f64::NAN, time_limit: Some(-1.0), ..Options::default() };
    let refusal = pollster::block_on(mine().solve(&scenario(), options, &mut Unattended)).unwrap_err();
    let fields: Vec<_> = refusal.problems.iter().filter_map(|problem| problem.field.as_deref()).collect();
    assert_eq!(fields, ["gap", "time_limit"]);
}

#[test]
fn block_values_follow_the_cells_and_leave_gaps() {
    let without_second_block: String = blocks(0.0, "lode")
        .lines()
        .enumerate()
        .filter(|(row, _)| *row != 2)
        .map(|(_, line)| format!("{line}\n"))
        .collect();
    let engine = Engine::new(vec![file("mine.csv", without_second_block)]);
    let fields = [
        (BlockField::Mean, 8.0),
        (BlockField::Spread, 2.0),
        (BlockField::Realisation(1), 10.0),
        (BlockField::Zone, 0.0),
    ];
    for (field, in_ore) in fields {
        let (summary, values) = engine.block_values(&scenario(), field).unwrap();
        assert_eq!((values.len(), values[0], values[5]), (48, in_ore, 0.0));
        assert!(values[1].is_nan());
        assert_eq!((summary.min, summary.max, summary.realisations), (0.0, f64::from(in_ore), 2));
    }
    assert!(engine.block_values(&scenario(), BlockField::Realisation(2)).is_err());
}

#[test]
fn assumed_uncertainty_is_applied_only_while_the_scenario_has_it() {
    let (engine, mut scenario) = (mine(), scenario());
    scenario["columns"]["grades"] = json!(["au_2"]);
    let mut uncertain = scenario.clone();
    uncertain["uncertainty"] = json!({
        "coefficient_of_variation": 0.3, "ranges": [20, 20, 20], "realisations": 4, "validation_realisations": 3,
    });
    let risks = [&uncertain, &scenario].map(|scenario| solve(&engine, scenario).design().risk.clone());
    assert_eq!(risks.map(|risk| (risk.assumed_uncertainty, risk.realisations)), [(true, 3), (false, 1)]);
    assert!(engine.block_values(&uncertain, BlockField::Spread).unwrap().0.max > 0.0);
}
