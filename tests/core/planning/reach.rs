//! What it costs to reach the ore, and what an access does to it.

use super::lodes::Lodes;
use super::*;
use stopewise::study::{self, StudyResult, Subject};

#[test]
fn a_long_crosscut_costs_the_same_whatever_the_loss_screen() {
    // The shaft stands in the model's waste, 380 m from the lode.
    let engine = lode_at(400);
    let [strict, lax] = [0, 1].map(|screen| {
        let changes = [
            ("accesses.0.x", json!(20)),
            ("economics.crosscut_cost", json!(2000)),
            ("max_loss_probability", json!(screen)),
        ];
        try_solve(&engine, &scenario(&changes), 0.0).unwrap()
    });
    assert!(lax.candidates > 10 * strict.candidates);
    assert_eq!(strict.design, lax.design);
    let Solution { design, .. } = lax;
    assert!(design.levels.iter().all(|level| (380.0..=400.0).contains(&level.crosscut_metres)));
    let metres: f64 = design.levels.iter().map(|level| level.crosscut_metres).sum();
    assert_near(design.objective, OBJECTIVE - 2000.0 * metres);
}

#[test]
fn an_access_through_stopes_is_a_warning_until_it_has_a_pillar() {
    let through = [("accesses.0.x", json!(30)), ("accesses.0.y", json!(40))];
    assert!(warns(&solved(&through), "Access \"Main\" passes through stopes 2, 6,"));
    assert!(!warns(&solved(&[]), "passes through"));
    let in_a_rib = solved(&[through[0].clone(), ("accesses.0.y", json!(25))]);
    assert!(!warns(&in_a_rib, "passes through"));

    // Only the stopes from 0 to 20 m and from 60 to 110 m are 20 m away.
    let kept = solved(&[&through[..], &[("accesses.0.pillar", json!(20))]].concat());
    assert!(!warns(&kept, "passes through"));
    assert_near(kept.design.objective, OBJECTIVE - 2.0 * RICH_STOPE);
}

#[test]
fn a_ramp_whose_loops_cut_a_stope_is_a_warning() {
    let in_a_rib =
        [("accesses.0.x", json!(30)), ("accesses.0.y", json!(25)), ("accesses.0.gradient", json!(0.14))];
    assert!(warns(&solved(&in_a_rib), "passes through stope"));
    let beside = [("accesses.0.x", json!(15)), in_a_rib[1].clone(), in_a_rib[2].clone()];
    assert!(!warns(&solved(&beside), "passes through"));
}

#[test]
fn a_stope_reports_its_hydraulic_radii() {
    let design = solved(&[("zones.0.heights", json!([10]))]).design;
    let radius = design.stopes[0].hydraulic_radius.unwrap();
    assert_near(radius.walls, 200.0 / 60.0);
    assert_near(radius.roof, 400.0 / 80.0);
}

#[test]
fn every_compared_method_keeps_pillars_and_bans_and_pays_for_its_crosscuts() {
    for lodes in [Lodes::all()[0], Lodes::all()[2]] {
        let (engine, collar) = (lodes.engine(), lodes.to_user([25.0, 62.0, 60.0]));
        let access =
            json!({ "name": "Main", "x": collar[0], "y": collar[1], "z": collar[2], "cost_per_m": 700 });
        let open = with(lodes.scenario(60.0), &[("accesses", json!([access]))]);
        let free = try_solve(&engine, &open, 0.02).unwrap().design;
        let [min, max] = [[0.0, 0.0, 20.0], [70.0, 25.0, 30.0]].map(|corner| lodes.to_user(corner));
        let banned = free.stopes.iter().rfind(|stope| stope.crosscut_metres > 10.0).unwrap();
        let choices = json!({
            "banned_stopes": [copied(banned)], "boxes": [{ "min": min, "max": max }], "forced_levels": [level(300)],
        });
        let limited = with(open, &[("accesses.0.pillar", json!(12)), ("choices", choices)]);
        let prepared = engine.prepare(&limited).unwrap();
        let subject = Subject { model: &prepared.model, estimate: None, scenario: &prepared.scenario };
        let request = serde_json::from_value(json!({ "kind": "compare" })).unwrap();
        let options = Options { gap: 0.02, ..Options::default() };
        let result =
            pollster::block_on(study::run(&request, subject, &options, &mut Unattended, &mut |_| ()));
        let StudyResult::Compare(found) = result.unwrap() else { panic!("another study was run") };

        assert!(found.complete && found.notes.iter().any(|note| note.contains("forced levels")));
        let mean =
            |corners: [[f64; 3]; 8]| [0, 1, 2].map(|a| corners.iter().map(|at| at[a]).sum::<f64>() / 8.0);
        let intrusions = |stopes: &[StopeRow]| {
            let inside =
                |at: [f64; 3], min: [f64; 3], max: [f64; 3]| (0..3).all(|a| min[a] < at[a] && at[a] < max[a]);
            let is_near = |at: &[f64; 3]| (at[0] - collar[0]).hypot(at[1] - collar[1]) < 12.0 - 1e-6;
            [
                stopes.iter().any(|stope| stope.corners().iter().any(is_near)),
                stopes.iter().any(|stope| inside(mean(stope.corners()), min, max)),
                stopes.iter().any(|stope| inside(mean(banned.corners()), stope.min, stope.max)),
            ]
        };
        assert_eq!(intrusions(&free.stopes), [true; 3]);
        for design in found.designs.iter().map(|compared| &compared.design) {
            assert_eq!(intrusions(&design.stopes), [false; 3], "{lodes:?}");
            let drawn: f64 = design.development.iter().map(|heading| heading.metres).sum();
            assert_near(design.parts.crosscuts / 250.0 + design.parts.drifts / 100.0, -drawn);
            assert!(design.parts.crosscuts < 0.0);
            assert!(design.objective <= found.designs[0].proof.as_ref().unwrap().bound + 1e-3);
        }
    }
}
