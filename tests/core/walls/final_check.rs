//! The check that every layout passes before it leaves the core, on fitted stopes that are placed by hand.
//!
//! A step is 1 m, a section and a floor 5 m, and a tilt moves a wall's edges 2 m. A stope is 10 m long and high.

use super::models::{cubes, scenario};
use super::{Point, load};
use serde_json::{Value, json};
use stopewise::candidates::{Cuboid, Fitted, Place, Pose, Rect, Site, Stope};
use stopewise::layout::Layout;

const WEST: usize = 0;
const EAST: usize = 1;

/// 40 m each way, in two zones that meet 20 m across. The last 10 m along strike has, from the bottom up, a block
/// that may not be mined, an empty one, and a layer of waste.
fn csv() -> String {
    cubes([8; 3], 5.0, "zone,au", |[x, y, z]: Point| match (x, y, z) {
        (-12.5, 17.5, 2.5) => Some("crown,5".into()),
        (-12.5, 17.5, 17.5) => None,
        _ => Some(format!(
            "{},{}",
            if x < 0.0 { "west" } else { "east" },
            if y > 10.0 && z > 30.0 { 1 } else { 5 }
        )),
    })
}

/// The east has pillars of 6, 5 and 10 m, and the west of 4, 5 and 5.
fn settings() -> Value {
    let mut settings = scenario();
    let [mut west, mut east] = [0; 2].map(|_| settings["zones"][0].clone());
    (west["name"], east["name"]) = (json!("west"), json!("east"));
    (east["longitudinal_pillar"], east["sill_pillar"]) = (json!(6), json!(10));
    settings["zones"] = json!([west, east, { "name": "crown", "mineable": false }]);
    settings["columns"] = json!({ "zone": "zone" });
    settings
}

fn tilted(zone: usize, floor: i32, section: i32, walls: [[i32; 3]; 2]) -> Stope {
    let walls = walls.map(|[offset, rise, turn]| Pose { offset, rise, turn });
    Stope::Fitted(Fitted { zone, place: Place { floor, section, shape: 0 }, walls })
}

fn upright(zone: usize, floor: i32, section: i32, offsets: [i32; 2]) -> Stope {
    tilted(zone, floor, section, offsets.map(|offset| [offset, 0, 0]))
}

/// Beside `others`, the first stope must pass, and the second break one rule, which has these words.
#[track_caller]
fn parts(settings: &Value, others: &[Stope], allowed: Stope, forbidden: Stope, words: &str) {
    let (model, scenario) = load(&csv(), settings);
    let site = Site::new(&model, &scenario).unwrap();
    let violations = |stope| Layout { access: 0, stopes: [others, &[stope]].concat() }.violations(&site);
    assert_eq!(violations(allowed), [""; 0]);
    let found = violations(forbidden);
    assert!(found.len() == 1 && found[0].contains(words), "{found:?}");
}

#[test]
fn widths_dips_and_turns_are_checked_on_each_wall_and_corner() {
    let check = |allowed, forbidden, words| {
        parts(&settings(), &[], tilted(WEST, 1, 1, allowed), tilted(WEST, 1, 1, forbidden), words);
    };
    check([[8, 0, 0], [10, 0, 0]], [[8, 0, 0], [9, 0, 0]], "too narrow");
    check([[8, 0, 0], [16, 0, 0]], [[8, 0, 0], [17, 0, 0]], "too wide");
    for [rise, turn] in [[1, 1], [1, -1], [-1, 1], [-1, -1]] {
        check([[8, rise, turn], [13, rise, 0]], [[8, rise, 0], [11, rise, turn]], "too narrow");
        check([[8, rise, turn], [14, 0, turn]], [[8, rise, turn], [15, 0, turn]], "too wide");
        check([[8, rise, 0], [13, rise, 0]], [[8, rise, 0], [13, 2 * rise, 0]], "dips");
        check([[8, rise, 0], [13, rise, 0]], [[8, 2 * rise, 0], [13, rise, 0]], "dips");
        check([[8, 0, turn], [13, 0, turn]], [[8, 0, turn], [13, 0, 2 * turn]], "turns");
        check([[8, 0, turn], [13, 0, turn]], [[8, 0, 2 * turn], [13, 0, turn]], "turns");
    }
}

#[test]
fn pillars_are_checked_between_the_solids() {
    let first = upright(WEST, 1, 0, [4, 8]);
    let check = |allowed, forbidden, words| parts(&settings(), &[first], allowed, forbidden, words);
    check(upright(WEST, 1, 0, [12, 16]), upright(WEST, 1, 0, [11, 16]), "pillar between them");
    check(upright(WEST, 1, 3, [4, 8]), upright(WEST, 1, 2, [4, 8]), "pillar between them");
    check(upright(WEST, 4, 3, [12, 16]), upright(WEST, 3, 3, [12, 16]), "sill pillar");
    check(upright(WEST, 1, 3, [4, 8]), first, "pillar between them");
    for [rise, turn] in [[1, 0], [-1, 0], [0, 1], [0, -1]] {
        let beside = |near| tilted(WEST, 1, 0, [[near, rise, turn], [near + 3, rise, turn]]);
        check(beside(14), beside(13), "pillar between them");
    }
}

#[test]
fn a_contact_keeps_the_larger_of_two_zones_pillars() {
    let west = [upright(WEST, 0, 0, [16, 20])];
    let check = |allowed, forbidden| parts(&settings(), &west, allowed, forbidden, "pillar between them");
    check(upright(EAST, 0, 0, [26, 30]), upright(EAST, 0, 0, [25, 30]));
    check(upright(EAST, 0, 3, [20, 24]), upright(EAST, 0, 2, [20, 24]));
    check(upright(EAST, 4, 0, [20, 24]), upright(EAST, 3, 0, [20, 24]));

    let mut mixed = settings();
    (mixed["zones"][EAST]["walls"], mixed["zones"][EAST]["widths"]) = (Value::Null, json!([5]));
    let cuboid = Cuboid { zone: EAST, floor: 0, height: 2, plan: Rect { low: [5, 0], high: [6, 2] } };
    // Its pillar of 6 m becomes two blocks.
    let [allowed, forbidden] = [15, 16].map(|far| upright(WEST, 0, 0, [10, far]));
    parts(&mixed, &[Stope::Cuboid(cuboid)], allowed, forbidden, "pillar between them");
}

#[test]
fn the_ground_that_a_stope_takes_is_checked() {
    let mut settings = settings();
    let check = |settings: &Value, allowed, forbidden, words| parts(settings, &[], allowed, forbidden, words);
    let barred = "may not be mined";
    check(&settings, upright(WEST, 0, 0, [17, 23]), upright(WEST, 0, 0, [18, 23]), "outside its zone");
    check(&settings, upright(WEST, 5, 6, [12, 16]), upright(WEST, 6, 6, [12, 16]), "loses money");
    check(&settings, upright(WEST, 6, 0, [12, 16]), upright(WEST, 7, 0, [12, 16]), "stands above");
    check(&settings, upright(WEST, 0, 6, [10, 14]), upright(WEST, 0, 6, [9, 14]), barred);
    let leaning = |rise| tilted(WEST, 0, 6, [[10, rise, 0], [14, rise, 0]]);
    check(&settings, leaning(-1), leaning(1), barred);
    check(&settings, upright(WEST, 1, 6, [9, 14]), upright(WEST, 0, 6, [9, 14]), barred);

    settings["missing_blocks"] = json!("excluded");
    check(&settings, upright(WEST, 3, 6, [10, 14]), upright(WEST, 3, 6, [9, 14]), barred);
    check(&settings, upright(WEST, 0, 0, [0, 4]), upright(WEST, 0, 0, [-1, 4]), barred);
    check(&settings, upright(WEST, 0, 0, [0, 4]), upright(WEST, 0, -1, [0, 4]), barred);
    check(&settings, upright(WEST, 0, 0, [0, 4]), upright(WEST, -1, 0, [0, 4]), barred);

    settings["mining"] = json!({ "overbreak": 0.5 });
    check(&settings, upright(WEST, 0, 6, [11, 14]), upright(WEST, 0, 6, [10, 14]), barred);
    check(&settings, upright(WEST, 0, 0, [1, 4]), upright(WEST, 0, 0, [0, 4]), barred);
}
