//! Corners, dips and sides mean the same for every strike and grid.

use super::models::{BASE, DENSITY, cubes, scenario, strikes};
use super::{Point, assert_near, load, minus, plus, turned};
use serde_json::json;
use stopewise::blocks::Grid;
use stopewise::candidates::{Fitted, Frame, Place, Pose, Site, Solid, Stope, Wall};

/// Each with its strike's azimuth and its metres in a unit.
fn frames() -> Vec<(Frame, f64, f64)> {
    let mut frames = Vec::new();
    for (rotation, metres_per_unit) in [(0.0, 1.0), (30.0, 1.0), (-110.0, 0.3048)] {
        let grid = Grid { counts: [4; 3], size: [5.0; 3], origin: BASE, rotation, metres_per_unit };
        for (strike, azimuth) in strikes() {
            let azimuth = if strike.is_string() { azimuth - rotation } else { azimuth };
            frames.push((
                Frame::new(&grid, serde_json::from_value(strike).unwrap()),
                azimuth,
                metres_per_unit,
            ));
        }
    }
    frames
}

fn splayed(lean: f64) -> Solid {
    let walls =
        [Wall { centre: 3.0, turn: 0.2, rise: lean }, Wall { centre: 9.0, turn: -0.1, rise: 1.3 * lean }];
    Solid { along: [-4.0, 8.0], up: [5.0, 15.0], walls }
}

#[test]
fn corners_go_anticlockwise_round_the_floor_and_then_the_roof() {
    for (frame, azimuth, unit) in frames() {
        let corners = splayed(0.6).corners(&frame);
        for (ring, up) in corners.chunks(4).zip([5.0, 15.0]) {
            for at in 0..4 {
                let [a, b] = [at, at + 1].map(|from| minus(ring[(from + 1) % 4], ring[from % 4]));
                assert!(a[0] * b[1] > a[1] * b[0], "{azimuth}: {corners:?}");
                assert_near(ring[at][2], BASE[2] + up / unit);
            }
        }
        // An edge from floor to roof stays in its upright end, square to the strike.
        (0..4).for_each(|at| assert_near(turned(minus(corners[at + 4], corners[at]), azimuth)[1], 0.0));
    }
}

#[test]
fn a_solid_comes_back_from_its_corners_in_any_order() {
    let numbers = |solid: Solid| {
        let [near, far] = solid.walls.map(|wall| [wall.centre, wall.turn, wall.rise]);
        [&solid.along[..], &solid.up, &near, &far].concat()
    };
    for (index, (frame, ..)) in frames().into_iter().enumerate() {
        let solid = splayed([0.0, 0.6, -1.4][index % 3]);
        let corners = solid.corners(&frame);
        for stride in [1, 3, 5, 7] {
            let back =
                Solid::of_corners(&frame, &std::array::from_fn(|at| corners[(index + stride * at) % 8]));
            numbers(back).into_iter().zip(numbers(solid)).for_each(|(a, b)| assert_near(a, b));
        }
    }
}

#[test]
fn a_dip_below_90_is_to_the_right_of_the_strike_and_the_footwalls_comes_first() {
    // The left wall's dip and the right's. What dips to the right has its hanging wall on the right.
    let cases =
        [([60.0, 70.0], [60.0, 70.0]), ([120.0, 105.0], [105.0, 120.0]), ([50.0, 95.0], [50.0, 95.0])];
    for (frame, azimuth, unit) in frames() {
        for (dips, expected) in cases {
            let corners = std::array::from_fn(|at| {
                let (side, depth) = (at & 1, 10.0 * (at >> 2) as f64);
                let right = 20.0 * side as f64 + depth / f64::to_radians(dips[side]).tan();
                plus(BASE, turned([right, 12.0 * (at >> 1 & 1) as f64, -depth], -azimuth).map(|m| m / unit))
            });
            let found = Solid::of_corners(&frame, &corners).dips(&frame);
            (0..2).for_each(|wall| assert_near(found[wall], expected[wall]));
        }
    }
}

#[test]
fn true_width_is_square_to_the_plane_between_the_walls() {
    let between = |turns: [f64; 2], rises: [f64; 2]| {
        let walls =
            [0, 1].map(|side| Wall { centre: 6.0 * side as f64, turn: turns[side], rise: rises[side] });
        Solid { walls, ..splayed(0.0) }.true_width()
    };
    assert_near(between([0.0; 2], [0.0; 2]), 6.0);
    assert_near(between([0.0; 2], [3f64.sqrt(); 2]), 3.0);
    assert_near(between([0.1, -0.1], [-0.2, 0.2]), 6.0);
    // The plane's normal is (1, 2, 2), which is three long.
    assert_near(between([-2.0; 2], [1.9, 2.1]), 2.0);
}

/// A stope 6 m wide at the zone's one dip, about the middle of the model.
fn central_stope(site: &Site) -> Stope {
    let (lattice, [across, along, _]) = (site.lattice(0), site.frame.to_mine(BASE));
    let place = |section| Place { floor: 0, section, shape: 0 };
    let section = lattice.sections.clone().find(|&at| lattice.along(place(at))[0] > along - 7.6).unwrap();
    let walls =
        [-3, 3].map(|by| Pose { offset: lattice.steps(across).round() as i32 + by, rise: 0, turn: 0 });
    Stope::Fitted(Fitted { zone: 0, place: place(section), walls })
}

#[test]
fn the_wall_that_leans_over_the_stope_gets_the_hanging_walls_overbreak() {
    for (strike, azimuth) in strikes() {
        // Only the rock to the right of the strike has metal.
        let grade = |at: Point| Some(if turned(at, azimuth)[0] > 0.0 { "1" } else { "0" }.into());
        let csv = cubes([20, 20, 10], 1.0, "au", grade);
        for (dip, on_right) in [(80.0, 0.5), (100.0, 0.2)] {
            let mut settings = scenario();
            settings["strike"] = strike.clone();
            settings["zones"][0]["walls"]["dip"] = json!([dip, dip]);
            let [clean, broken] = [[0.0, 0.0], [0.5, 0.2]].map(|[hanging, foot]| {
                settings["zones"][0]["walls"]["overbreak"] =
                    json!({ "hanging_wall": hanging, "footwall": foot });
                let (model, scenario) = load(&csv, &settings);
                let site = Site::new(&model, &scenario).unwrap();
                let stope = central_stope(&site);
                (site.yields(&stope, 0..1)[0], site.searched_yields(&stope)[0])
            });
            let tonnes_per_metre = DENSITY * 100.0 / f64::to_radians(dip).sin();
            assert_near(broken.0.tonnes - clean.0.tonnes, 0.7 * tonnes_per_metre);
            assert_near(broken.0.metal - clean.0.metal, on_right * tonnes_per_metre);
            let sampled = (broken.1.metal - clean.1.metal) / tonnes_per_metre;
            assert!((sampled - on_right).abs() < 0.05, "{strike} {dip}: {sampled} m sampled");
        }
    }
}

#[test]
fn planned_dilution_is_the_share_of_tonnes_below_the_cut_off_or_else_below_break_even() {
    // From west to east, in slices of 5 m. Break-even is 2 g/t.
    let row = |at: Point| Some(["2,0", "2,1.5", "3,3", "4,9"][(at[0] / 5.0 + 2.0) as usize].into());
    let csv = cubes([4, 4, 4], 5.0, "density,au", row);
    // The solid takes all four, and as much again as one of barren rock: 13 parts in all.
    for (cutoff, waste) in [(None, 6.0), (Some(1.0), 4.0), (Some(5.0), 9.0)] {
        let mut settings = scenario();
        settings["economics"]["cutoff"] = json!(cutoff);
        let (model, scenario) = load(&csv, &settings);
        let solid = Solid::cuboid([0.0, 25.0], [2.0, 12.0], [3.0, 13.0]);
        assert_near(Site::new(&model, &scenario).unwrap().planned_dilution(solid), waste / 13.0);
    }
}
