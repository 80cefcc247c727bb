//! A lode whose reconciliation can be worked out on paper, and the files that give it.

use super::{engine, solve};
use pollster::block_on;
use serde_json::{Value, json};
use stopewise::engine::Engine;
use stopewise::export::{Format, Outcome, ReportExtras};
use stopewise::layout::Design;
use stopewise::solver::{Options, Unattended};
use stopewise::study::{Study, StudyResult};

/// 5 x 5 x 5 blocks of 2,500 t, all at 8 g/t and 1% copper. Those of the top layer are class 3.
fn cube() -> Engine {
    let row = |cell: u32| {
        let [x, y, z] = [cell % 5, cell / 5 % 5, cell / 25].map(|index| 10 * index + 5);
        format!("{x},{y},{z},8,1,{}\n", if z > 40 { 3 } else { 1 })
    };
    engine(&[format!("x,y,z,au,cu,CLASS\n{}", (0..125).map(row).collect::<String>())])
}

/// A cube of 20 m fits in each corner, with pillars of 10 m between them.
fn scenario() -> Value {
    json!({
        "version": 1, "grade_unit": "g/t", "density": 2.5, "strike": "y", "columns": { "grades": ["au"] },
        "economics": {
            "price": 50, "price_unit": "g", "recovery": 1, "mining_cost": 80, "processing_cost": 20, "drift_cost": 100,
            "by_products": [{ "column": "cu", "grade_unit": "%", "price": 4000, "price_unit": "t", "recovery": 0.5 }],
        },
        "zones": [{
            "name": "lode", "level_height": 20, "level_step": 10, "widths": [20], "lengths": [20], "heights": [20],
            "longitudinal_pillar": 10, "rib_pillar": 10, "sill_pillar": 10,
        }],
        "accesses": [{ "name": "Main", "x": -50, "y": 0, "z": 50, "cost_per_m": 1000 }],
    })
}

fn best(engine: &Engine, scenario: &Value) -> Design {
    block_on(engine.solve(scenario, Options { gap: 0.0, ..Options::default() }, &mut Unattended))
        .unwrap()
        .design
}

/// Each line that has any, in blocks.
fn blocks(design: &Design) -> String {
    let lines = design.reconciliation.iter().flat_map(|reconciliation| &reconciliation.lines);
    let said = lines
        .filter(|line| line.tonnes != 0.0)
        .map(|line| format!("{:?} {}", line.step, line.tonnes / 2500.0));
    said.collect::<Vec<_>>().join(", ")
}

fn file(
    engine: &Engine,
    format: Format,
    scenario: &Value,
    design: &Design,
) -> stopewise::error::Result<String> {
    let (mut bytes, result) = (Vec::new(), Outcome::Unproven(Box::new(design.clone())));
    engine.download(format, scenario, &result, &ReportExtras::default(), &mut bytes)?;
    Ok(String::from_utf8(bytes).unwrap())
}

#[test]
fn pillars_and_the_planners_exclusions_take_their_blocks() {
    let (engine, mut scenario) = (cube(), scenario());
    assert_eq!(
        blocks(&best(&engine, &scenario)),
        "Model 125, SillPillars -25, RibPillars -20, LongitudinalPillars -16, InStopes 64, Mined 64"
    );
    let floors = [10, 20, 30].map(|floor| json!({ "zone": "lode", "floor": floor }));
    scenario["choices"] = json!({ "forbidden_levels": floors });
    assert_eq!(
        blocks(&best(&engine, &scenario)),
        "Model 125, Forbidden -75, RibPillars -10, LongitudinalPillars -8, InStopes 32, Mined 32"
    );
    scenario["choices"] = json!({});
    scenario["economics"]["level_cost"] = json!(1e9);
    let nothing = best(&engine, &scenario);
    assert_eq!(
        (&blocks(&nothing)[..], nothing.value_per_tonne),
        ("Model 125, OutsideLevels -125", Some(0.0))
    );
}

#[test]
fn the_files_give_the_metals_and_the_classes() {
    let (engine, mut scenario) = (cube(), scenario());
    scenario["economics"]["waste_categories"] = json!([3.0]);
    let design = best(&engine, &scenario);
    let [inventory, stopes, flagged] = [Format::Inventory, Format::Stopes, Format::Blocks]
        .map(|format| file(&engine, format, &scenario, &design).unwrap());
    for line in [
        "section,name,note,tonnes,value_per_tonne,grade,grade_unit,metal,recovered_metal,metal_unit,revenue,cu_grade,\
         cu_grade_unit,cu_metal,cu_recovered_metal,cu_metal_unit,cu_revenue",
        "design,Ore,,160000,315,6,g/t,960000,960000,g,48000000,0.75,%,1200,600,t,2400000",
        "level,2,,80000,420,8,g/t,640000,640000,g,32000000,1,%,800,400,t,1600000",
        "category,3,valued as waste,40000,,0,g/t,0,,g,,0,%,0,,t,",
        "reconciliation,Classes valued as waste,,-62500,,8,g/t,-500000,,g,,,%,,,t,",
    ] {
        assert!(inventory.lines().any(|own| own == line), "{line} is not in\n{inventory}");
    }
    let ending = ",value_per_tonne,recovered_metal,revenue,cu_grade,cu_grade_unit,cu_metal,cu_metal_unit,cu_recovered_metal,cu_revenue\n";
    assert!(
        stopes.contains(ending) && stopes.ends_with(",420,160000,8000000,1,%,200,t,100,400000\n"),
        "{stopes}"
    );
    // The flagged blocks keep the file's grades.
    assert!(
        flagged.contains(",mined_share,category\n")
            && flagged.contains("\n5,5,45,10,10,10,2500,8,,1,1,1,1,3\n")
    );
}

#[test]
fn a_study_values_the_same_classes_as_waste() {
    let (engine, mut scenario) = (cube(), scenario());
    scenario["economics"]["waste_categories"] = json!(["3"]);
    let (study, options) = (Study::Compare { preset: None }, Options::default());
    let result = block_on(engine.study(&scenario, &study, options, &mut Unattended, &mut |_| ())).unwrap();
    let StudyResult::Compare(comparison) = result else { panic!("another study was made") };
    for compared in &comparison.designs[..2] {
        assert_eq!((compared.design.risk.metal.mean, compared.forecast.metal), (960_000.0, 960_000.0));
    }
}

#[test]
fn without_classes_there_is_one_row() {
    let mut scenario = scenario();
    scenario["columns"]["category"] = json!("");
    assert_eq!(
        json!(best(&cube(), &scenario))["inventory"],
        json!([{
            "category": "All", "tonnes": 160_000.0, "grade": 8.0, "metal": 1_280_000.0,
            "by_products": [{ "column": "cu", "grade": 1.0, "metal": 1.6e9 }],
        }])
    );
}

#[test]
fn a_result_that_was_saved_without_metals_opens_and_exports() {
    let (engine, scenario) = (cube(), scenario());
    let mut saved = json!(solve(&engine, &scenario));
    let strip = |row: &mut Value| {
        let added = ["metals", "value_per_tonne", "inventory", "reconciliation"];
        row.as_object_mut().unwrap().retain(|key, _| !added.contains(&&key[..]));
    };
    strip(&mut saved);
    ["stopes", "levels"]
        .into_iter()
        .for_each(|list| saved[list].as_array_mut().unwrap().iter_mut().for_each(strip));
    let result: Outcome = serde_json::from_value(saved).unwrap();
    let written = |format| file(&engine, format, &scenario, result.design());
    assert!(written(Format::Stopes).unwrap().ends_with(",,,,,%,,t,,\n"));
    assert!(written(Format::Report).is_ok() && written(Format::Blocks).is_ok());
    assert!(written(Format::Inventory).unwrap_err().to_string().contains("solve it again"));
}
