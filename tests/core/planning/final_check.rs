//! The check that every layout passes before it leaves the core, on one stope that breaks one rule at a time.

use super::*;
use stopewise::candidates::{Cuboid, Fitted, Place, Pose, Rect, Site, Stope};
use stopewise::layout::Layout;

/// Both fill the lode from a northing of 30 to 50, on the floor at 120.
const CUBOID: Stope =
    Stope::Cuboid(Cuboid { zone: 0, floor: 2, height: 2, plan: Rect { low: [2, 3], high: [4, 5] } });
const FITTED: Stope = Stope::Fitted(Fitted {
    zone: 0,
    place: Place { floor: 1, section: 6, shape: 1 },
    walls: [Pose { offset: 4, rise: 0, turn: 0 }, Pose { offset: 8, rise: 0, turn: 0 }],
});

/// With the first value of a setting either stope must pass, and with the second break the rule with these words.
#[track_caller]
fn parts(path: &str, allowed: Value, forbidden: Value, words: &str) {
    let engine = mine();
    for (stope, walls) in [(CUBOID, Value::Null), (FITTED, walls())] {
        let violations = |value: &Value| {
            // The smaller sizes keep the zone in use when its radii are lowered.
            let sizes = [("zones.0.widths", json!([10, 20])), ("zones.0.heights", json!([20, 10]))];
            let changes = [&sizes[..], &[("zones.0.walls", walls.clone()), (path, value.clone())]].concat();
            let prepared = engine.prepare(&scenario(&changes)).unwrap();
            let site = Site::new(&prepared.model, &prepared.scenario).unwrap();
            let solid = site.solid(&stope);
            assert_eq!([solid.across(), solid.along, solid.up], [[20.0, 40.0], [30.0, 50.0], [20.0, 40.0]]);
            Layout { access: 0, stopes: vec![stope] }.violations(&site)
        };
        assert_eq!(violations(&allowed), [""; 0]);
        let found = violations(&forbidden);
        assert!(found.len() == 1 && found[0].contains(words), "{found:?}");
    }
}

#[test]
fn an_accesss_pillar_is_checked_in_plan() {
    // Its nearest corner is 70 m east of the shaft and 30 m north.
    parts("accesses.0.pillar", json!(76.1), json!(76.2), "the access's pillar");
}

#[test]
fn hydraulic_radii_and_stope_cut_offs_are_checked() {
    parts("zones.0.max_hydraulic_radius.walls", json!(5), json!(4.99), "hydraulic radius");
    parts("zones.0.max_hydraulic_radius.roof", json!(5), json!(4.99), "hydraulic radius");
    parts("economics.stope_cutoff", json!(8), json!(8.01), "below the stope cut-off");
    parts("economics.stope_cutoff_value", json!(400), json!(400.5), "below the stope cut-off");
}

#[test]
fn the_planners_choices_are_checked() {
    let boxed = |east: f64| json!([{ "min": [0, 0, 0], "max": [east, 500, 500] }]);
    parts("choices.boxes", boxed(20.0), boxed(20.1), "banned or boxed off");
    parts("choices.banned_stopes", json!([stope(50, 120)]), json!([stope(40, 120)]), "banned or boxed off");
    parts("choices.forbidden_levels", json!([level(140)]), json!([level(120)]), "forbidden level");
    parts("choices.forced_levels", json!([level(120)]), json!([level(140)]), "forced level 1 is not mined");
    parts(
        "choices.locked_stopes",
        json!([stope(30, 120)]),
        json!([stope(60, 120)]),
        "locked stope 1 is not mined",
    );
}
