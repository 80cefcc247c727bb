use super::{assert_near, estimate, study_to_gap};
use serde_json::json;
use stopewise::blocks::{BlockModel, NO_BLOCK, example_model, simulate};
use stopewise::scenario::Uncertainty;

fn uncertainty(coefficient_of_variation: Option<f64>, ranges: [f64; 3]) -> Uncertainty {
    Uncertainty { coefficient_of_variation, ranges, realisations: 120, validation_realisations: 80, seed: 7 }
}

/// The mean and standard deviation of every grade in the cells that `keep` picks.
fn moments(model: &BlockModel, keep: impl Fn([usize; 3]) -> bool) -> (f64, f64) {
    let cells = (0..model.grid.cells()).filter(|&cell| keep(model.grid.position(cell)));
    let grades: Vec<f64> =
        cells.flat_map(|cell| model.grades.row(model.block(cell).unwrap()).to_vec()).collect();
    let mean = grades.iter().sum::<f64>() / grades.len() as f64;
    (mean, (grades.iter().map(|grade| (grade - mean).powi(2)).sum::<f64>() / grades.len() as f64).sqrt())
}

#[test]
fn realisations_keep_the_mean_and_have_the_stated_spread_right_up_to_the_edges() {
    let model = estimate([16, 20, 12], |[x, _, _]| if x < 8 { 2.0 } else { 6.0 });
    let model = simulate(&model, &uncertainty(Some(0.4), [30.0, 50.0, 40.0]), false).unwrap();
    assert!(model.assumed_uncertainty);
    assert_eq!((model.design(), model.risk_set()), (0..120, 120..200));
    for (layer, grade) in [(0, 2.0), (7, 2.0), (8, 6.0), (15, 6.0)] {
        let (mean, deviation) = moments(&model, |[x, _, _]| x == layer);
        assert_near(mean / grade, 1.0, 0.02);
        assert_near(deviation / grade, 0.4, 0.02);
    }
}

#[test]
fn the_variogram_of_log_grades_is_spherical_with_each_axis_own_range() {
    let (ranges, counts) = ([25.0, 90.0, 50.0], [14, 24, 16]);
    let model = simulate(&estimate(counts, |_| 3.0), &uncertainty(Some(0.8), ranges), false).unwrap();
    let sill = (1.0f64 + 0.8 * 0.8).ln();
    for axis in 0..3 {
        for lag in [1, 2, 4, 6, 10] {
            let (mut sum, mut pairs) = (0.0, 0.0);
            for cell in 0..model.grid.cells() {
                let mut other = model.grid.position(cell);
                other[axis] += lag;
                if other[axis] < counts[axis] {
                    for (a, b) in model.grades.row(cell).iter().zip(model.grades.row(model.grid.index(other)))
                    {
                        sum += (a / b).ln().powi(2) / 2.0;
                        pairs += 1.0;
                    }
                }
            }
            let h = (10.0 * lag as f64 / ranges[axis]).min(1.0);
            assert_near(sum / pairs / sill, 1.5 * h - 0.5 * h.powi(3), 0.025);
        }
    }
}

#[test]
fn a_variance_column_sets_each_blocks_own_spread() {
    let mut model = estimate([3, 30, 30], |[x, _, _]| [4.0, 4.0, 0.0][x]);
    model.variance = Some((0..model.grid.cells()).map(|cell| [0.0, 2.25, 9.0][cell % 3]).collect());
    let model = simulate(&model, &uncertainty(None, [20.0; 3]), false).unwrap();
    assert_eq!(moments(&model, |[x, _, _]| x == 0), (4.0, 0.0));
    assert_near(moments(&model, |[x, _, _]| x == 1).1, 1.5, 0.03);
    assert_eq!(moments(&model, |[x, _, _]| x == 2), (0.0, 0.0));
}

#[test]
fn extreme_settings_give_finite_grades_that_are_never_negative() {
    let mut model = estimate([1, 40, 5], |_| 1.0);
    model.block_of_cell[3] = NO_BLOCK;
    for range in [0.0, 1e-9, 1e5, 1e300] {
        let model = simulate(&model, &uncertainty(Some(5.0), [range; 3]), false).unwrap();
        let grades = (0..model.grades.blocks()).flat_map(|block| model.grades.row(block));
        assert!(grades.into_iter().all(|grade| grade.is_finite() && *grade >= 0.0), "range {range}");
    }
}

#[test]
fn the_seed_alone_decides_the_realisations() {
    let (model, asked) = (estimate([4, 4, 4], |_| 1.0), uncertainty(Some(0.5), [30.0; 3]));
    let first = simulate(&model, &asked, false).unwrap();
    assert_eq!(first, simulate(&model, &asked, false).unwrap());
    assert_ne!(first, simulate(&model, &Uncertainty { seed: 8, ..asked }, false).unwrap());
}

#[test]
fn what_cannot_be_simulated_is_refused_with_the_reason() {
    let (small, asked) = (estimate([2, 2, 2], |_| 1.0), uncertainty(Some(0.5), [30.0; 3]));
    let refusal =
        |model: &BlockModel, asked: &Uncertainty| simulate(model, asked, false).unwrap_err().to_string();
    assert!(
        refusal(&simulate(&small, &asked, false).unwrap(), &asked).contains("already has 200 realisations")
    );
    assert!(refusal(&small, &uncertainty(None, [30.0; 3])).contains("“Variance”"));
    assert!(refusal(&estimate([100, 100, 100], |_| 1.0), &asked).contains("at most 150 in all"));
    let far_reaching = uncertainty(Some(0.5), [1e6; 3]);
    assert!(refusal(&estimate([20_000, 1, 1], |_| 1.0), &far_reaching).contains("shorter ranges"));
}

/// Stored scenarios rely on a seed's realisations. `tests/browser/studies.test.mjs` expects the same of wasm.
#[test]
fn a_seed_gives_the_realisations_that_it_always_has() {
    let (model, scenario) = example_model("tiny", 1).unwrap();
    let asked = serde_json::from_value(json!({ "coefficient_of_variation": 0.5, "ranges": [30, 30, 30] }));
    let first_realisation = estimate(model.grid.counts, |at| model.grades.row(model.grid.index(at))[0]);
    let model = simulate(&first_realisation, &asked.unwrap(), false).unwrap();
    let found = study_to_gap(json!({ "kind": "compare" }), &model, &scenario, 0.0).unwrap();
    assert_near(
        json!(found)["designs"][0]["risk"]["profit"]["mean"].as_f64().unwrap(),
        1_641_961.115_897,
        1e-6,
    );
}
