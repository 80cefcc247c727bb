//! Thin veins at the usual step: how near the samples come, and what must not change a design.

use super::models::Vein;
use super::{load, run, solved, within};
use crate::clock::{Ticking, check_every_ending};
use serde_json::json;
use stopewise::candidates::Site;
use stopewise::engine::{Engine, InMemory};
use stopewise::layout::Design;
use stopewise::solver::{Options, Status, Unattended};

/// The sampled value less the exact one, as a share of the revenue.
fn sampling_error(design: &Design) -> f64 {
    let exact: f64 = design.stopes.iter().map(|stope| stope.value).sum();
    (design.parts.stope_value - exact) / (50.0 * design.risk.metal.mean)
}

#[test]
fn samples_value_a_design_on_a_thin_vein_within_a_hundredth_of_its_revenue() {
    let veins =
        [(0.0, 90.0), (35.0, 60.0), (45.0, 45.0), (90.0, 70.0), (110.0, 125.0), (200.0, 80.0), (333.0, 52.0)];
    for (azimuth, dip) in veins {
        for min_width in [1.5, 2.5] {
            let vein = Vein::new(azimuth, dip, 1.5);
            let mut scenario = vein.scenario();
            scenario["zones"][0]["walls"]["min_width"] = json!(min_width);
            let design = solved(&vein.csv(), &scenario, 0.001).design;
            let error = sampling_error(&design);
            assert!(error.abs() <= 0.01, "{vein:?} at {min_width} m: {error}");
            assert!((design.sampling.unwrap().difference - error).abs() < 1e-9, "{vein:?}");
            // The vein holds about 28,800 g, of which a rib pillar or two take a quarter at most.
            assert!(design.risk.metal.mean > 0.6 * 28_800.0, "{vein:?}: {} g", design.risk.metal.mean);
            let mut dips = design.stopes.iter().flat_map(|stope| stope.dips.unwrap());
            assert!(dips.all(|found| (found - dip).abs() < 8.0), "{vein:?}: {:?}", design.stopes);
        }
    }
}

#[test]
fn a_vein_gives_about_the_same_design_in_a_rotated_grid_and_the_same_in_feet() {
    let plain = Vein::new(35.0, 60.0, 2.5);
    let design = |vein: Vein| solved(&vein.csv(), &vein.scenario(), 0.0).design;
    let expected = design(plain);
    let variants = [(0.0, true, 1e-6), (-35.0, false, 0.08), (20.0, false, 0.03), (70.0, true, 0.03)];
    for (rotation, in_feet, tolerance) in variants {
        let found = design(Vein { rotation, in_feet, ..plain });
        let share = found.risk.profit.mean / expected.risk.profit.mean;
        assert!((share - 1.0).abs() < tolerance, "{rotation} {in_feet}: {share}");
        assert_eq!(found.stopes.len(), expected.stopes.len());
        for (found, expected) in found.stopes.iter().zip(&expected.stopes) {
            assert_eq!(found.size[1..], expected.size[1..]);
            for (a, b) in found.corners().concat().into_iter().zip(expected.corners().concat()) {
                let metres = if in_feet { a * 0.3048 } else { a };
                assert!((metres - b).abs() < 1.5, "{rotation} {in_feet}: {found:?} for {expected:?}");
            }
        }
    }
}

#[test]
fn generated_realisations_keep_the_sub_cells() {
    let vein = Vein::new(35.0, 60.0, 1.5);
    let engine = Engine::new(vec![Box::new(InMemory {
        name: "vein.csv".into(),
        bytes: vein.csv().as_bytes().into(),
    })]);
    let design = |variation: Option<f64>| {
        let mut scenario = vein.scenario();
        scenario["uncertainty"] = json!(variation.map(|variation| json!({
            "coefficient_of_variation": variation, "ranges": [15, 15, 15],
            "realisations": 12, "validation_realisations": 20,
        })));
        pollster::block_on(engine.solve(&scenario, within(0.0), &mut Unattended)).unwrap().design
    };
    let [estimate, certain, uncertain] = [None, Some(0.0), Some(0.3)].map(design);
    let profit = estimate.risk.profit.mean;
    assert!((certain.risk.profit.mean / profit - 1.0).abs() < 1e-6);
    let risk = &uncertain.risk;
    assert_eq!((risk.realisations, risk.assumed_uncertainty), (20, true));
    assert!(
        risk.profit.p10 < 0.97 * profit && 1.03 * profit < risk.profit.p90,
        "{:?} about {profit}",
        risk.profit
    );
    // In whole blocks of 5 m the vein's grade would be a third of this.
    assert!((risk.grade.mean / estimate.risk.grade.mean - 1.0).abs() < 0.1, "{:?}", risk.grade);
    assert!(uncertain.sampling.unwrap().difference.abs() <= 0.01);
}

#[test]
fn stop_and_the_time_limit_leave_a_valid_layout_and_bound() {
    let vein = Vein::new(35.0, 60.0, 2.5);
    let mut scenario = vein.scenario();
    // The first bound knows no capacity, so the search cannot end at once.
    scenario["capacities"] = json!({ "processing": 3_000 });
    let case = load(&vein.csv(), &scenario);
    let best = check_every_ending(&case, 0.02).0;
    let mut host = Ticking { stops_once_reported: true, ..Ticking::default() };
    let stopped = run(&case, within(0.0), &mut host).unwrap();
    let timed_out =
        run(&case, Options { time_limit: Some(0.0), ..within(0.0) }, &mut Ticking::default()).unwrap();
    assert_eq!((stopped.status, timed_out.status), (Status::Stopped, Status::TimeLimit));
    assert!(host.reports.iter().all(|report| report.bound >= best.design.objective));
    let site = Site::new(&case.0, &case.1).unwrap();
    for early in [stopped, timed_out] {
        assert!(0.0 < early.design.objective && early.design.objective <= best.bound);
        assert!(early.bound >= best.design.objective);
        assert_eq!(early.layout.violations(&site), [""; 0]);
    }
}
