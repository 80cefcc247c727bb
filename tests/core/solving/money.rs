//! What the unit of money must not change, and what a risk weight does to the capacities.

use super::{csv, scenario, solved};
use serde_json::{Value, json};
use stopewise::solver::Solution;

/// The same mine with every sum of money multiplied.
fn repriced(scenario: &Value, times: f64) -> Value {
    let mut scenario = scenario.clone();
    let sums = ["price", "mining_cost", "processing_cost", "drift_cost", "stope_cutoff_value"];
    for pointer in
        sums.map(|sum| format!("/economics/{sum}")).into_iter().chain(["/accesses/0/cost_per_m".into()])
    {
        if let Some(sum) = scenario.pointer_mut(&pointer) {
            *sum = json!(sum.as_f64().unwrap() * times);
        }
    }
    scenario
}

#[test]
fn a_mine_priced_in_millions_or_in_thousandths_has_the_same_candidates_and_layout() {
    // A tonne breaks even at 2.222 g/t. The far rows lose a thousand or so a stope, and the reward for metal would mine them.
    let model = csv("au", |[across, along, up]| {
        let grade = if along < 3 { 3.0 + 0.31 * along as f64 + 0.17 * across as f64 } else { 2.22 };
        Some((grade - 2e-4 * (along + 2 * across + up) as f64).to_string())
    });
    let mut cuboids = scenario();
    cuboids["penalties"] = json!({ "metal": 0.5 });
    let mut fitted = cuboids.clone();
    fitted["zones"][0] = json!({
        "name": "all", "level_height": 20, "level_step": 20, "lengths": [20], "heights": [20],
        "walls": { "min_width": 8, "max_width": 12, "dip": [90, 90], "turn": 0 },
        "longitudinal_pillar": 10, "rib_pillar": 10, "sill_pillar": 10,
    });
    for mut mine in [cuboids, fitted] {
        let outline = |solution: &Solution| {
            let stopes =
                solution.design.stopes.iter().map(|stope| (stope.min, stope.max, stope.loss_probability));
            (solution.candidates, stopes.collect::<Vec<_>>())
        };
        // The loss screen keeps the far rows out, then nothing does, and then a stope cut-off.
        let mut counts = Vec::new();
        for (most_losses, cutoff) in [(0.5, 0.0), (1.0, 0.0), (1.0, 100.0)] {
            mine["max_loss_probability"] = json!(most_losses);
            mine["economics"]["stope_cutoff_value"] = json!(cutoff);
            let usual = solved(&model, &mine).unwrap();
            for times in [1e-6, 1e-9, 1e3] {
                let other = solved(&model, &repriced(&mine, times)).unwrap();
                assert_eq!(outline(&other), outline(&usual), "times {times} in {mine}");
                assert!((other.design.objective / times / usual.design.objective - 1.0).abs() < 1e-9);
            }
            counts.push(usual.design.stopes.iter().filter(|stope| stope.value < 0.0).count());
        }
        assert_eq!(counts, [0, 1, 0], "{mine}");
    }
}

#[test]
fn a_risk_weight_that_breaks_a_capacity_warns_and_a_setting_keeps_it_firm() {
    // There is room for two stopes of 8,000 t. A tonne earns 125 on average, and 160 is charged above the limit.
    let model = csv("a,b", |[across, ..]| Some(if across == 0 { "4,6" } else { "0,0" }.into()));
    let mut mine = scenario();
    mine["columns"] = json!({ "grades": ["a", "b"] });
    mine["accesses"][0]["hoisting_capacity"] = json!(7_000);
    mine["penalties"] = json!({ "hoisting": 2 });
    let mut with_risk = |risk: Value| {
        mine["risk"] = risk;
        let Solution { design, warnings, .. } = solved(&model, &mine).unwrap();
        let warns = warnings
            .iter()
            .any(|text| text.contains("for hoisting") && text.contains("“Keep capacities firm”"));
        (design.stopes.len(), design.parts.hoisting_penalty, warns)
    };
    assert_eq!(with_risk(json!({})), (1, -160.0 * 1_000.0, false));
    assert_eq!(with_risk(json!({ "weight": 3 })), (2, -160.0 * 9_000.0, true));
    assert_eq!(
        with_risk(json!({ "weight": 3, "firm_capacities": true })),
        (1, -4.0 * 160.0 * 1_000.0, false)
    );
}
