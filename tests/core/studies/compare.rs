use super::{assert_near, study_to_gap, with};
use serde_json::{Value, json};
use stopewise::blocks::{BlockModel, example_model, simulate};
use stopewise::layout::{RiskSet, StopeRow};
use stopewise::scenario::{Scenario, Uncertainty};
use stopewise::study::{Comparison, StudyResult, average_model};

fn compare(preset: Value, model: &BlockModel, scenario: &Scenario) -> Comparison {
    match study_to_gap(json!({ "kind": "compare", "preset": preset }), model, scenario, 1e-3).unwrap() {
        StudyResult::Compare(comparison) => *comparison,
        other => panic!("{other:?}"),
    }
}

/// The small lode, with validation realisations.
fn validated() -> (BlockModel, Scenario) {
    let (model, scenario) = example_model("lode-small", 1).unwrap();
    let uncertainty = Uncertainty {
        coefficient_of_variation: Some(0.8),
        ranges: [30.0; 3],
        realisations: 12,
        validation_realisations: 9,
        seed: 1,
    };
    (simulate(&average_model(&model), &uncertainty, false).unwrap(), scenario)
}

#[test]
fn every_method_is_scored_on_the_validation_realisations_and_the_gains_add_up() {
    let (model, scenario) = validated();
    let found = compare(Value::Null, &model, &scenario);
    let tree = json!(found);
    let methods: Vec<&Value> =
        tree["designs"].as_array().unwrap().iter().map(|design| &design["method"]).collect();
    assert_eq!(methods, ["stochastic", "average", "slice-fixed", "slice-best"]);
    for compared in &found.designs {
        let risk = &compared.design.risk;
        assert_eq!((risk.set, risk.realisations, risk.assumed_uncertainty), (RiskSet::Validation, 9, true));
        assert!(compared.design.parts.access < 0.0 && compared.design.parts.drifts < 0.0);
    }
    let profit = |which: usize| found.designs[which].design.risk.profit.mean;
    for (uplift, slice) in found.uplifts.iter().zip([2, 3]) {
        let gain = &uplift.profit;
        assert_near(gain.total.amount, profit(0) - profit(slice), 1e-3);
        assert_near(gain.from_geometry.amount, profit(1) - profit(slice), 1e-3);
        assert_near(
            gain.from_geometry.share.unwrap() + gain.from_uncertainty.share.unwrap(),
            gain.total.share.unwrap(),
            1e-9,
        );
    }
    assert!(found.complete && found.uplifts.len() == 2);
}

#[test]
fn without_a_cut_off_or_a_loss_screen_the_average_model_loses_nothing() {
    let (model, scenario) = validated();
    let found = compare(Value::Null, &model, &with(&scenario, &[("/max_loss_probability", json!(1))]));
    let [ours, average] = [0, 1].map(|which| &found.designs[which]);
    let (proof, objective) = (average.proof.as_ref().unwrap(), ours.design.objective);
    assert_near(average.design.objective, objective, 1e-3 * objective);
    assert_near(average.design.objective, proof.objective, 1e-3);
    assert!(found.designs[2..].iter().all(|slice| slice.design.objective <= proof.bound));
    assert!(found.notes.iter().any(|note| note.contains("differ only by the loss screen")));
}

#[test]
fn with_a_cut_off_the_average_model_forecasts_ore_that_is_not_there() {
    let (model, scenario) = validated();
    let found = compare(Value::Null, &model, &with(&scenario, &[("/economics/cutoff", json!(3.0))]));
    let error =
        |which: usize| found.designs[which].forecast.ore / found.designs[which].design.risk.ore.mean - 1.0;
    assert!(error(0).abs() < 0.15 && error(1) > 0.3, "{} {}", error(0), error(1));
    assert!(!found.notes.iter().any(|note| note.contains("linear")));
}

#[test]
fn on_the_sparse_lode_uncertainty_pays_beyond_the_gap_and_the_penalty_and_the_comparison_says_why() {
    let (model, scenario) = example_model("sparse-lode", 1).unwrap();
    let found = compare(Value::Null, &model, &scenario);
    let (ours, average) = (&found.designs[0], &found.designs[1]);
    let gain = &found.uplifts[0].profit.from_uncertainty;
    assert!(ours.design.risk.set == RiskSet::Validation && ours.design.uncosted_metres == 0.0);
    assert!(gain.significant && gain.amount - ours.capacity_penalty > 0.05 * average.design.risk.profit.mean);
    let why = found.about_uncertainty.unwrap();
    let used = format!("uses {:.0}% of the processing capacity", average.design.risk.ore.mean / 1e4);
    for part in ["matters here because of the block cut-off of 2 g/t", "still has room", &used] {
        assert!(why.contains(part), "{why}");
    }
}

#[test]
fn a_weight_on_the_downside_is_given_as_the_reason_when_there_is_no_cut_off() {
    let (model, scenario) = validated();
    let found = compare(Value::Null, &model, &with(&scenario, &[("/risk/weight", json!(1))]));
    let why = found.about_uncertainty.unwrap();
    assert!(why.contains("may give up mean profit") && !why.contains("linear"), "{why}");
}

#[test]
fn the_preset_is_the_papers_table_9_and_still_keeps_out_of_a_zone_that_may_not_be_mined() {
    let (model, scenario) = example_model("lode-small", 1).unwrap();
    let found = compare(json!("paper"), &model, &scenario);
    for (which, compared) in found.designs.iter().enumerate() {
        let (design, heights) = (&compared.design, if which < 2 { &[60.0][..] } else { &[20.0, 40.0, 60.0] });
        assert!(!design.stopes.is_empty());
        assert!(
            design
                .stopes
                .iter()
                .all(|s| s.size[0] <= 30.0 && s.size[1] == 40.0 && heights.contains(&s.size[2]))
        );
        assert_eq!(design.objective, design.parts.stope_value + design.parts.metal_reward);
    }

    let lower_only = with(&scenario, &[("/zones/0/mineable", json!(false))]);
    let zones = model.zones.as_ref().unwrap();
    let upper =
        (0..model.grid.cells()).filter(|&cell| zones.names[usize::from(zones.of_block[cell])] == "upper");
    let centres: Vec<[f64; 3]> = upper.map(|cell| model.grid.centre(cell)).collect();
    for compared in compare(json!("paper"), &model, &lower_only).designs {
        assert!(!compared.design.stopes.is_empty());
        for stope in compared.design.stopes {
            assert!(
                !centres
                    .iter()
                    .any(|at| (0..3).all(|axis| (stope.min[axis]..stope.max[axis]).contains(&at[axis])))
            );
        }
    }
}

#[test]
fn where_nothing_pays_the_comparison_says_why_and_claims_no_uplift() {
    let (model, scenario) = example_model("tiny", 1).unwrap();
    let found = compare(Value::Null, &model, &with(&scenario, &[("/economics/price", json!(1))]));
    assert!(found.notes[0].contains("Nothing is worth mining"));
    assert!(
        found
            .uplifts
            .iter()
            .all(|uplift| uplift.profit.total.share.is_none() && !uplift.profit.total.significant)
    );
}

/// The narrow vein's mean grades, with each of `changes`.
fn dipping_vein(changes: &[(&str, Value)]) -> (BlockModel, Scenario) {
    let (model, scenario) = example_model("narrow-vein", 3).unwrap();
    (average_model(&model), with(&scenario, changes))
}

#[test]
fn the_slice_method_fits_the_same_walls_on_a_fixed_grid() {
    let (model, scenario) = dipping_vein(&[]);
    let designs = compare(Value::Null, &model, &scenario).designs;
    let [ours, _, fixed, best] = [0, 1, 2, 3].map(|method| designs[method].design.objective);
    assert!(0.0 < fixed && fixed <= best && best <= designs[0].proof.as_ref().unwrap().bound);
    assert!(best > 0.9 * ours, "{best} against {ours}");

    let (sin, cos) = 30f64.to_radians().sin_cos();
    for slice in &designs[2..] {
        let stopes = &slice.design.stopes;
        let place = |at: usize| {
            let [x, y, z] = stopes[at].corners.unwrap()[0];
            [(x * sin + y * cos) / (stopes[at].size[1] + 5.0), z / 25.0]
        };
        for (at, stope) in stopes.iter().enumerate() {
            assert!(stope.dips.is_some() && stope.size[1] == stopes[0].size[1]);
            for pitches in [0, 1].map(|axis| place(at)[axis] - place(0)[axis]) {
                assert_near(pitches, pitches.round(), 1e-6);
            }
        }
    }
}

#[test]
fn the_slice_method_narrows_its_stopes_to_meet_a_capacity() {
    let (model, free) = dipping_vein(&[("/zones/0/walls/min_width", json!(1))]);
    let best = |scenario: &Scenario| compare(Value::Null, &model, scenario).designs.remove(3).design;
    let unlimited = best(&free);
    let limit = 0.6 * unlimited.risk.ore.mean;
    let limited = best(&with(&free, &[("/capacities/processing", json!(limit))]));
    assert!((0.95 * limit..1.005 * limit).contains(&limited.risk.ore.mean));
    let width =
        |stopes: &[StopeRow]| stopes.iter().map(|stope| stope.size[0]).sum::<f64>() / stopes.len() as f64;
    assert!(width(&limited.stopes) < width(&unlimited.stopes));
}

#[test]
fn the_paper_s_set_up_keeps_the_walls_and_says_so() {
    let (model, scenario) = dipping_vein(&[("/zones/0/walls/turn", json!(5))]);
    let comparison = compare(json!("paper"), &model, &scenario);
    assert!(comparison.complete && comparison.notes.iter().any(|note| note.contains("fitted walls")));
    for compared in &comparison.designs {
        let stopes = &compared.design.stopes;
        assert!(
            !stopes.is_empty()
                && stopes.iter().all(|stope| stope.dips.is_some() && stope.size[1..] == [40.0, 60.0])
        );
    }
}
