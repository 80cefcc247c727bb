//! A result's figures, against arithmetic done by hand.

use super::{csv, load, scenario, solved};
use serde_json::json;
use stopewise::candidates::{Cuboid, Rect, Site, Stope};
use stopewise::layout::{Layout, RiskSet};

fn near(a: f64, b: f64) -> bool {
    (a - b).abs() < 1e-6
}

/// Ore in the first column's rows 0, 1, 3 and 4: room for two stopes and the pillar between them.
fn is_ore([across, along, _]: [usize; 3]) -> bool {
    across == 0 && [0, 1, 3, 4].contains(&along)
}

#[test]
fn the_parts_and_the_risk_match_a_hand_calculation() {
    let model = csv("a,b,p,q,r", |at| Some(if is_ore(at) { "4,6,2,5,7" } else { "0,0,0,0,0" }.into()));
    let mut scenario = scenario();
    scenario["columns"] = json!({ "grades": ["a", "b"], "validation_grades": ["p", "q", "r"] });
    scenario["economics"]["cutoff"] = json!(3);
    scenario["capacities"] = json!({ "processing": 15000, "development": 45 });
    scenario["penalties"] = json!({ "hoisting": 1, "processing": 2, "development": 3, "metal": 0.1 });
    scenario["accesses"][0]["hoisting_capacity"] = json!(14000);
    let design = solved(&model, &scenario).unwrap().design;

    let faces: Vec<_> = design.stopes.iter().map(|stope| (stope.min, stope.max)).collect();
    assert_eq!(faces, [([0.0, 0.0, 100.0], [10.0, 20.0, 120.0]), ([0.0, 30.0, 100.0], [10.0, 50.0, 120.0])]);
    let parts = &design.parts;
    let expected = [
        (parts.stope_value, 16_000.0 * (5.0 * 45.0 - 100.0)),
        (parts.access, -100.0 * 500.0),
        (parts.drifts, -50.0 * 1_000.0),
        (parts.hoisting_penalty, -2_000.0 * 80.0),
        (parts.processing_penalty, -1_000.0 * 2.0 * 20.0),
        (parts.development_penalty, -5.0 * 3.0 * 1_000.0),
        (parts.metal_reward, 0.1 * 50.0 * 80_000.0),
    ];
    assert!(expected.iter().all(|&(got, wanted)| near(got, wanted)), "{expected:?}");
    assert!(near(design.objective, expected.iter().map(|part| part.1).sum()));

    // At 2 g/t the stopes are below the cut-off, so they are mined and dumped.
    let risk = &design.risk;
    assert_eq!((risk.set, risk.realisations), (RiskSet::Validation, 3));
    assert_eq!(risk.profit.values, [-1_380_000.0, 1_900_000.0, 3_340_000.0]);
    assert!(near(risk.profit.p10, -724_000.0) && near(risk.profit.p90, 3_052_000.0));
    assert_eq!([risk.grade.p50, risk.recovered_metal.p50, risk.ore.values[0]], [5.0, 72_000.0, 0.0]);
    assert!(near(design.stopes[0].loss_probability, 1.0 / 3.0));
    let exceeded: Vec<f64> = design.capacities.iter().map(|capacity| capacity.exceed_probability).collect();
    assert_eq!(exceeded, [1.0, 2.0 / 3.0, 1.0]);
}

#[test]
fn a_hard_limit_can_be_filled_exactly_whatever_the_rounding() {
    let mut scenario = scenario();
    scenario["density"] = json!(2.8137);
    scenario["zones"][0]["shapes"] = json!([[10, 10, 10], [10, 10, 20], [20, 30, 10]]);
    scenario["accesses"][0]["hoisting_capacity"] = json!(7.0 * 2813.7);
    scenario["penalties"] = json!({ "hoisting": 1e13 });
    let solution = solved(&csv("au", |at| Some(format!("{}", 9.1 + at[1] as f64))), &scenario).unwrap();
    assert!(near(solution.design.risk.tonnes.p50, 7.0 * 2813.7), "{:?}", solution.design.risk.tonnes);
    assert!(solution.design.parts.hoisting_penalty == 0.0 && solution.gap < 1e-9);
}

#[test]
fn a_warning_names_each_size_that_was_rounded() {
    let mut scenario = scenario();
    scenario["zones"][0]["shapes"] = json!([[4, 25, 20]]);
    scenario["zones"][0]["rib_pillar"] = json!(11);
    let solution = solved(&csv("au", |_| Some("9".into())), &scenario).unwrap();
    assert_eq!(solution.design.stopes[0].size, [10.0, 30.0, 20.0]);
    let changes =
        ["stope width 4 m became 10 m", "stope length 25 m became 30 m", "rib pillar 11 m became 20 m"];
    assert_eq!(solution.warnings.len(), changes.len());
    assert!(solution.warnings.iter().zip(changes).all(|(warning, change)| warning.contains(change)));
}

#[test]
fn a_missing_block_is_waste_in_the_nearest_zone_unless_it_is_excluded() {
    let zone = |along: usize| if along < 3 { "South" } else { "north" };
    let model = csv("zone,au", |at| {
        (at[1] != 1 && at != [1, 0, 0]).then(|| format!("{},{}", zone(at[1]), 9 - at[1]))
    });
    let mut scenario = scenario();
    scenario["zones"][0]["name"] = json!("south");
    scenario["zones"].as_array_mut().unwrap().push(json!({ "name": "NORTH", "mineable": false }));
    let stopes = solved(&model, &scenario).unwrap().design.stopes;
    assert_eq!(
        stopes.iter().map(|s| (s.min, s.tonnes, s.grade)).collect::<Vec<_>>(),
        [([0.0, 0.0, 100.0], 8_000.0, 4.5)]
    );

    scenario["missing_blocks"] = json!("excluded");
    let explanation = solved(&model, &scenario).unwrap().explanation.unwrap();
    assert!(explanation.contains("no stope shape fits"), "{explanation}");
}

#[test]
fn an_empty_design_says_why_beside_the_break_even_grade() {
    let poor =
        solved(&csv("au", |at| Some(if is_ore(at) { "1.5" } else { "0" }.into())), &scenario()).unwrap();
    assert_eq!((poor.design.objective, poor.bound, poor.design.access), (0.0, 0.0, None));
    let explanation = poor.explanation.unwrap();
    for fact in ["loses money", "break-even grade is 2.222 g/t", "average 0.5 g/t", "richest has 1.5 g/t"] {
        assert!(explanation.contains(fact), "{explanation}");
    }

    let mut deep = scenario();
    deep["accesses"][0]["z"] = json!(90_000);
    let explanation = solved(&csv("au", |_| Some("5".into())), &deep).unwrap().explanation.unwrap();
    assert!(explanation.contains("no set of them pays"), "{explanation}");
}

#[test]
fn the_final_check_catches_each_broken_rule() {
    let mut scenario = scenario();
    scenario["zones"][0]["level_height"] = json!(10);
    scenario["zones"][0]["shapes"] = json!([[10, 20, 10]]);
    let (model, scenario) = load(&csv("au", |at| Some(if at[1] < 4 { "9" } else { "0" }.into())), &scenario);
    let site = Site::new(&model, &scenario).unwrap();
    let stope = |across: u32, along: u32, floor: u32| Cuboid {
        zone: 0,
        floor,
        height: 1,
        plan: Rect { low: [across, along], high: [across + 1, along + 2] },
    };
    let faults = |stopes: &[Cuboid]| {
        Layout { access: 0, stopes: stopes.iter().copied().map(Stope::Cuboid).collect() }
            .violations(&site)
            .join("; ")
    };
    assert_eq!(faults(&[stope(0, 0, 0), stope(1, 3, 0)]), "");
    for (stopes, fault) in [
        (vec![stope(0, 0, 0), stope(0, 2, 0)], "pillar between them"),
        (vec![stope(0, 0, 0), stope(1, 0, 0)], "pillar between them"),
        (vec![stope(0, 0, 0), stope(0, 3, 1)], "sill pillar"),
        (vec![Cuboid { height: 2, ..stope(0, 0, 0) }], "library"),
        (vec![stope(0, 0, 2)], "level"),
        (vec![stope(0, 5, 0)], "leaves its zone"),
        (vec![stope(0, 4, 0)], "loses money"),
    ] {
        assert!(faults(&stopes).contains(fault), "{stopes:?}: {}", faults(&stopes));
    }
}
