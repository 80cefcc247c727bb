//! Exact volumes, against shapes with known answers and against counted points.

use super::models::{DENSITY, Vein, cubes, scenario, strikes};
use super::{Rand, assert_near, cells, load, solved, turned};
use rand::{Rng, SeedableRng};
use serde_json::json;
use stopewise::candidates::{Fitted, Place, Pose, Prism, Site, Solid, Stope, Wall};

/// A box of this size about `centre`, turned in plan.
fn block([across, along, up]: [f64; 3], size: [f64; 3], degrees: f64) -> Prism {
    let arms = [[size[0] / 2.0, 0.0, 0.0], [0.0, size[1] / 2.0, 0.0]].map(|arm| turned(arm, degrees));
    let up = [up - size[2] / 2.0, up + size[2] / 2.0];
    Prism { centre: [across, along], arms: arms.map(|[across, along, _]| [across, along]), up }
}

/// About the origin, with each wall as its centre, turn and rise.
fn solid(size: f64, walls: [[f64; 3]; 2]) -> Solid {
    let span = [-size / 2.0, size / 2.0];
    Solid { along: span, up: span, walls: walls.map(|[centre, turn, rise]| Wall { centre, turn, rise }) }
}

fn random_solid(rng: &mut Rand) -> Solid {
    let mut wall = |centre: f64| [centre, 0.0, 0.0].map(|at| at + rng.random_range(-0.3..0.3));
    let walls = [wall(-2.5), wall(2.5)];
    let lean = rng.random_range(-1.5..1.5);
    solid(rng.random_range(2.0..7.0), walls.map(|[centre, turn, rise]| [centre, turn, rise + lean]))
}

#[test]
fn walls_cut_a_cube_into_wedges_and_corners_of_known_volume() {
    let cube = block([0.0; 3], [2.0; 3], 0.0);
    let short_of = |wall| cube.volume_in(&solid(10.0, [[-50.0, 0.0, 0.0], wall]));
    let past = |wall| cube.volume_in(&solid(10.0, [wall, [50.0, 0.0, 0.0]]));
    let cuts = [
        ([0.5, 0.0, 0.0], 6.0),
        ([0.0, 0.3, -0.8], 4.0),
        // Wedges along an edge.
        ([-1.0, 0.0, 1.0], 1.0),
        ([-1.0, -1.0, 0.0], 1.0),
        ([-1.0, 0.0, -0.5], 0.5),
        // Corners: tetrahedra with sides of one and of two.
        ([-2.0, 1.0, 1.0], 1.0 / 6.0),
        ([-1.0, 1.0, -1.0], 8.0 / 6.0),
        // Walls that only touch a face, an edge and a corner.
        ([-1.0, 0.0, 0.0], 0.0),
        ([-2.0, 0.0, 1.0], 0.0),
        ([3.0, 1.0, 1.0], 8.0),
    ];
    for (wall, volume) in cuts {
        assert_near(short_of(wall), volume);
        assert_near(past(wall), 8.0 - volume);
    }
}

#[test]
fn a_sheared_box_keeps_its_volume_in_a_block_that_holds_it() {
    for (turn, rise, degrees) in [(0.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.4, -2.0, 30.0), (-1.0, 0.7, 90.0)] {
        let sheared = solid(4.0, [[-1.0, turn, rise], [2.0, turn, rise]]);
        assert_near(sheared.volume(), 48.0);
        assert_near(block([0.0; 3], [40.0; 3], degrees).volume_in(&sheared), 48.0);
        assert_near(block([0.0, 0.0, 21.0], [40.0; 3], degrees).volume_in(&sheared), 12.0);
    }
}

#[test]
fn a_rotated_cube_is_cut_into_known_parts() {
    let (diamond, root) = (block([0.0; 3], [2.0; 3], 45.0), 2f64.sqrt());
    assert_near(diamond.volume(), 8.0);
    // The same cube unturned leaves a regular octagon.
    assert_near(diamond.volume_in(&solid(2.0, [[-1.0, 0.0, 0.0], [1.0, 0.0, 0.0]])), 16.0 * (root - 1.0));
    // Its tip, as a prism and as a pyramid.
    assert_near(diamond.volume_in(&solid(9.0, [[root - 1.0, 0.0, 0.0], [9.0, 0.0, 0.0]])), 2.0);
    assert_near(diamond.volume_in(&solid(9.0, [[root - 0.5, 0.0, 0.5], [9.0, 0.0, 0.0]])), 2.0 / 3.0);
    // Walls parallel to its sides.
    assert_near(diamond.volume_in(&solid(9.0, [[0.0, 1.0, 0.0], [root, 1.0, 0.0]])), 4.0);
}

#[test]
fn a_solids_parts_in_the_cells_of_any_grid_add_up_to_it() {
    let rng = &mut Rand::seed_from_u64(1);
    for degrees in [0.0, 90.0, 45.0, 1e-7, 17.0, -63.0, 180.0, 211.0] {
        let (solid, size) = (random_solid(rng), [2.0, 3.0, 1.5]);
        let part = |cell: [usize; 3]| {
            let centre = [0, 1, 2].map(|axis| (cell[axis] as f64 - 6.5) * size[axis]);
            block(turned(centre, degrees), size, degrees).volume_in(&solid)
        };
        assert_near(cells([14; 3]).map(part).sum(), solid.volume());
    }
}

#[test]
fn volumes_agree_with_counted_points() {
    const POINTS: usize = 40_000;
    let (rng, mut partly_in) = (&mut Rand::seed_from_u64(2), 0);
    for case in 0..100 {
        let (solid, degrees) = (random_solid(rng), rng.random_range(0.0..360.0));
        let [centre, size] =
            [-2.5..2.5, 0.5..5.0].map(|range| [0; 3].map(|_| rng.random_range(range.clone())));
        let (prism, [near, far]) = (block(centre, size, degrees), solid.walls);
        let is_inside = |_: &usize| {
            let [a, b, c] = [0; 3].map(|_| rng.random_range(-1.0..1.0));
            let [across, along] =
                [0, 1].map(|axis| centre[axis] + a * prism.arms[0][axis] + b * prism.arms[1][axis]);
            let up = centre[2] + c * size[2] / 2.0;
            let [near, far] = [near, far].map(|wall| wall.centre + wall.turn * along + wall.rise * up);
            along.abs() < solid.along[1] && up.abs() < solid.up[1] && near < across && across < far
        };
        let counted = (0..POINTS).filter(is_inside).count() as f64 / POINTS as f64;
        let share = prism.volume_in(&solid) / size.iter().product::<f64>();
        // Four standard errors at most.
        assert!((share - counted).abs() < 2.0 / (POINTS as f64).sqrt(), "case {case}: {share} for {counted}");
        partly_in += usize::from(0.05 < counted && counted < 0.95);
    }
    assert!(partly_in > 50, "{partly_in}");
}

#[test]
fn a_stope_yields_the_cells_that_it_cuts_and_barren_rock_beyond_them() {
    // Ore of 3 t/m³ fills the 10 m east of the middle, from the floor up.
    let csv =
        cubes([4, 4, 4], 5.0, "density,au", |at| Some(if at[0] > 0.0 { "3,10" } else { "2.5,0" }.into()));
    let (model, scenario) = load(&csv, &scenario());
    let site = Site::new(&model, &scenario).unwrap();
    // A tilt moves a wall's edges 2 m, so a wall on the contact takes a wedge of 50 m³ from each side.
    let cases = [
        ([(6, 0, 0), (13, 0, 0)], [400.0, 300.0, 0.0]),
        ([(4, 0, 0), (10, 1, 0)], [550.0, 50.0, 0.0]),
        ([(10, 0, -1), (16, 1, 1)], [50.0, 550.0, 0.0]),
        ([(16, -1, 0), (20, -1, 0)], [0.0, 350.0, 50.0]),
        ([(-3, 0, 1), (3, 0, 0)], [300.0, 0.0, 300.0]),
    ];
    for (walls, [waste, ore, outside]) in cases {
        let walls = walls.map(|(offset, rise, turn)| Pose { offset, rise, turn });
        let stope = Stope::Fitted(Fitted { zone: 0, place: Place { floor: 1, section: 1, shape: 0 }, walls });
        let (mined, tonnes) = (site.yields(&stope, 0..1)[0], 2.5 * waste + 3.0 * ore + DENSITY * outside);
        assert_near(mined.tonnes, tonnes);
        assert_near(mined.metal, 30.0 * ore);
        assert_near(mined.value, 50.0 * 30.0 * ore - 100.0 * tonnes);
    }
}

#[test]
fn a_slab_at_a_known_dip_gives_known_tonnes_metal_width_and_dilution() {
    // Each layer of sub-cells steps 0.5 m aside, so walls on the 2 m slab trade a sixteenth of it for waste.
    let steep = 2.5f64.atan().to_degrees();
    for (strike, azimuth) in &strikes()[..6] {
        for dip in [steep, 180.0 - steep] {
            let vein = Vein { swing: 0.0, ..Vein::new(*azimuth, dip, 2.0) };
            let mut scenario = vein.scenario();
            scenario["strike"] = strike.clone();
            let zone = &mut scenario["zones"][0];
            (zone["lengths"], zone["rib_pillar"], zone["walls"]["max_width"]) =
                (json!([20]), json!(0), json!(2));
            zone["walls"]["dip"] = json!([dip, dip]);
            let design = solved(&vein.csv(), &scenario, 0.0).design;
            assert_eq!(design.stopes.len(), 2, "{strike} {dip}");
            let (tonnes, metal) = (800.0 * DENSITY, 750.0 * DENSITY * 12.0);
            for stope in &design.stopes {
                assert_near(stope.tonnes, tonnes);
                assert_near(stope.metal, metal);
                assert_near(stope.planned_dilution.unwrap(), 1.0 / 16.0);
                assert_near(stope.true_width.unwrap(), 2.0 * dip.to_radians().sin());
                stope.dips.unwrap().into_iter().for_each(|found| assert_near(found, dip));
            }
            assert_near(design.risk.profit.mean, 2.0 * (50.0 * metal - 100.0 * tonnes));
        }
    }
}
