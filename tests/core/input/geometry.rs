use super::*;
use stopewise::scenario::{Scenario, StrikeAxis};
use stopewise::solver::{Options, Unattended, solve};

fn points(points: impl Iterator<Item = [f64; 3]>, decimals: usize) -> String {
    points.fold("x,y,z,au\n".to_owned(), |text, [x, y, z]| {
        text + &format!("{x:.decimals$},{y:.decimals$},{z:.decimals$},1\n")
    })
}

fn centres(counts: [usize; 3], size: [f64; 3]) -> impl Iterator<Item = [f64; 3]> {
    cells(counts).map(move |cell| [0, 1, 2].map(|axis| (cell[axis] as f64 + 0.5) * size[axis]))
}

#[test]
fn a_clean_grid_comes_out_exact() {
    let (_, inspection) =
        read(points(centres([30, 40, 3], [7.62, 7.62, 6.096]).map(|at| turned(at, 0.0)), 3), json!({}));
    assert_eq!(
        (inspection.block_size, inspection.origin, inspection.rotation),
        ([7.62, 7.62, 6.096], ORIGIN, 0.0)
    );
}

#[test]
fn rounded_and_noisy_centroids_find_their_grid() {
    let (_, thirds) = read(points(centres([600, 2, 2], [10.0 / 3.0, 6.25, 5.0]), 2), json!({}));
    assert_eq!((thirds.grid, thirds.block_size[2]), ([600, 2, 2], 5.0));
    assert!((thirds.block_size[0] - 10.0 / 3.0).abs() < 2e-5);

    let shake = |(n, at): (usize, [f64; 3])| {
        turned(at, 0.0).map(|value| value + ((n * n) as f64 + value).sin() * 0.004)
    };
    let (_, noisy) = read(points(centres([8, 9, 5], [10.0, 10.0, 5.0]).enumerate().map(shake), 4), json!({}));
    assert_eq!(
        (noisy.grid, noisy.block_size, noisy.origin, noisy.rotation),
        ([8, 9, 5], [10.0, 10.0, 5.0], ORIGIN, 0.0)
    );
    says(&noisy.assumptions, "noise");
}

#[test]
fn two_orebodies_far_apart_are_one_sparse_model() {
    let both = centres([4, 4, 4], [5.0; 3]).flat_map(|[x, y, z]| [[x, y, z], [x + 2_000.0, y, z]]);
    let (_, inspection) = read(points(both, 1), json!({}));
    assert_eq!((inspection.grid, inspection.blocks, inspection.block_size), ([404, 4, 4], 128, [5.0; 3]));
}

#[test]
fn stray_rows_never_shape_the_grid() {
    let strays = [
        "451209,7654310,-37.5,9",
        "451210,7654320,-35,9",
        "451205,7651226,-37.5,9",
        "451205,7654310,9962.5,9",
        "0,0,0,9",
        "451205,,-37.5,9",
    ];
    for stray in strays {
        let text = standard().replacen(",0.5\n", &format!(",0.5\n{stray}\n"), 1);
        let open = try_read(&text, &json!({})).unwrap();
        is_standard(&open);
        assert_eq!((open.1.rows, open.1.stray_rows, &open.1.stray_lines[..]), (25, 1, &[4][..]), "{stray}");
        asks(&text, json!({}), "input.stray_rows");
        let dropped = read(&text, json!({"input": {"stray_rows": "drop"}}));
        is_standard(&dropped);
        says(&dropped.1.warnings, "line 4");
    }
    let (_, kept) = read(standard() + strays[3], json!({"input": {"stray_rows": "keep"}}));
    assert_eq!(kept.grid, [4, 3, 2001]);
}

#[test]
fn duplicate_blocks_name_both_lines() {
    let problem = objection(standard() + "451215,7654310,-37.5,3\n", json!({}));
    assert_eq!(problem.to_string(), "line 26: is a duplicate: the same block as line 3");
}

#[test]
fn indices_take_a_block_size_and_an_origin() {
    let from = |first: usize, header: &str| {
        table(header, |b| {
            format!("{},{},{},{}", b.index[0] + first, b.index[1] + first, b.index[2] + first, b.grade)
        })
    };
    let given = json!({"input": {"block_size": [10, 20, 5], "origin": ORIGIN}});
    for header in ["i,j,k,au\n", "x,y,z,au\n"] {
        asks(from(0, header), json!({}), "input.block_size");
        is_standard(&read(from(0, header), given.clone()));
        is_standard(&read(from(1, header), given.clone()));
        asks(from(3, header), given.clone(), "input.first_index");
    }
    let (_, later) = read(
        from(3, "i,j,k,au\n"),
        json!({"input": {"block_size": [10, 20, 5], "origin": [0, 0, 0], "first_index": 1}}),
    );
    assert_eq!(later.origin, [20.0, 40.0, 10.0]);
    assert_eq!(read(from(3, "x,y,z,au\n"), json!({"input": {"block_size": [1, 1, 1]}})).1.origin, [2.5; 3]);
}

#[test]
fn corners_may_stand_for_centroids() {
    let text = table("x,y,z,au\n", |b| format!("{},{},{},{}", b.x - 5.0, b.y - 10.0, b.z - 2.5, b.grade));
    is_standard(&read(&text, json!({"input": {"coordinates": "corners"}})));
    is_standard(&read(text.replacen("x,y,z", "xmin,ymin,zmin", 1), json!({})));
}

#[test]
fn a_size_that_the_file_cannot_show_or_contradicts_is_asked_about() {
    let bench = points(centres([5, 5, 1], [10.0; 3]), 0);
    asks(&bench, json!({}), "input.block_size");
    assert_eq!(read(&bench, json!({"input": {"block_size": [10, 10, 4]}})).1.origin, [0.0, 0.0, 3.0]);
    asks(standard(), json!({"input": {"block_size": [20, 20, 20]}}), "input.block_size");
}

#[test]
fn a_rotation_about_z_is_detected_or_given() {
    for degrees in [0.5, 10.0, -27.5, 45.0] {
        let text = points(centres([6, 14, 3], [10.0, 20.0, 5.0]).map(|at| turned(at, degrees)), 3);
        let (_, found) = read(&text, json!({}));
        assert_eq!(
            (found.rotation, found.grid, found.block_size, found.origin),
            (degrees, [6, 14, 3], [10.0, 20.0, 5.0], ORIGIN)
        );
        let (_, given) = read(&text, json!({"input": {"rotation": degrees + 90.0}}));
        assert_eq!((given.rotation, given.grid), (degrees + 90.0, [14, 6, 3]));
        asks(&text, json!({"input": {"rotation": degrees + 13.0}}), "input.rotation");
    }
}

#[test]
fn a_tilted_model_and_scattered_samples_are_refused_by_name() {
    for degrees in [2.0f64, 25.0, 45.0] {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let tilted =
            centres([8, 20, 8], [10.0; 3]).map(|[x, y, z]| [x, y * cos - z * sin, y * sin + z * cos]);
        says(&[objection(points(tilted, 3), json!({})).message], "tilted");
    }
    let samples = (1..400).map(|n| [1.1, 2.3, 3.7].map(|k| (f64::from(n * n) * k).sin() * 100.0));
    says(&[objection(points(samples, 2), json!({})).message], "not on a regular grid");
}

#[test]
fn the_strike_follows_the_ore_and_not_the_box() {
    let model = |is_ore: fn([usize; 3]) -> bool| {
        let row = |cell: [usize; 3]| {
            format!(
                "{},{},{},{}\n",
                5 * cell[0],
                5 * cell[1],
                5 * cell[2],
                if is_ore(cell) { 5.0 } else { 0.1 }
            )
        };
        read("x,y,z,au\n".to_owned() + &cells([30, 8, 10]).map(row).collect::<String>(), json!({})).1.strike
    };
    assert_eq!(model(|[x, _, z]| x / 3 == z), StrikeAxis::Y);
    assert_eq!(model(|[_, y, _]| y == 4), StrikeAxis::X);
}

#[test]
fn a_rotated_model_solves_to_the_same_stopes_turned() {
    let design = |degrees: f64| {
        let mut text = "x,y,z,zone,au_1,au_2\n".to_owned();
        for at in centres([4, 8, 5], [10.0; 3]) {
            let ([x, y, z], grade) =
                (turned(at, degrees), if at[0] < 20.0 { 9.0 + at[1] / 7.0 + at[2] / 11.0 } else { 0.1 });
            text += &format!(
                "{x:.4},{y:.4},{z},{},{grade},{}\n",
                if at[2] > 40.0 { "crown" } else { "fresh" },
                grade + 1.0
            );
        }
        let mut settings = full_scenario();
        let [x, y, _] = turned([-50.0, 30.0, 0.0], degrees);
        (settings["accesses"][0]["x"], settings["accesses"][0]["y"]) = (json!(x), json!(y));
        let (model, scenario) = (read(text, settings.clone()).0, Scenario::from_value(&settings).unwrap());
        pollster::block_on(solve(
            &model,
            &scenario,
            &Options { gap: 0.0, ..Options::default() },
            &mut Unattended,
        ))
        .unwrap()
        .design
    };
    let (square, rotated) = (design(0.0), design(30.0));
    close(rotated.objective, square.objective);
    assert!(
        !square.stopes.is_empty() && square.stopes.iter().all(|stope| stope.max[2] <= 0.0),
        "the crown is left"
    );
    for (square, rotated) in square.stopes.iter().zip(&rotated.stopes) {
        let corners = rotated.corners.unwrap();
        for (corner, unturned) in [(corners[0], square.min), (corners[6], square.max)] {
            let expected = turned([0, 1, 2].map(|axis| unturned[axis] - ORIGIN[axis]), 30.0);
            assert!(
                (0..3).all(|axis| (corner[axis] - expected[axis]).abs() < 1e-6),
                "{corner:?} is not {expected:?}"
            );
        }
    }
}

#[test]
fn layer_numbers_beside_coordinates_take_a_height() {
    let from = |first: f64, header: &str| {
        table(header, |b| format!("{},{},{},{}", b.x, b.y, b.index[2] as f64 + first, b.grade))
    };
    for text in [from(1.0, "Easting,Northing,Level,au\n"), from(0.0, "x,y,k,au\n"), from(1.0, "x,y,z,au\n")] {
        asks(&text, json!({}), "input.block_size");
        is_standard(&read(&text, json!({"input": {"block_size": [10, 20, 5], "origin": ORIGIN}})));
        assert_eq!(
            read(&text, json!({"input": {"block_size": [10, 20, 1]}})).1.block_size,
            [10.0, 20.0, 1.0]
        );
    }
    asks(from(37.0, "x,y,k,au\n"), json!({}), "input.block_size");
    for first in [0.5, 350.0] {
        let (_, thin) = read(from(first, "x,y,z,au\n"), json!({}));
        assert_eq!((thin.block_size[2], thin.origin[2]), (1.0, first - 0.5));
    }
}

#[test]
fn coordinates_that_were_rounded_coarsely_find_their_grid_or_ask() {
    let at = |size, degrees| centres([4, 8, 4], size).map(move |at| turned(at, degrees));
    let (_, single) = read(points(at([5.0; 3], 0.0), 0), json!({}));
    assert_eq!((single.block_size, single.grid), ([5.0; 3], [4, 8, 4]));

    let six_digits = points(at([15.0, 15.0, 5.0], 0.0).map(|[x, y, z]| [x, (y / 10.0).round() * 10.0, z]), 1);
    for (text, size, degrees) in
        [(six_digits, [15.0, 15.0, 5.0], 0.0), (points(at([5.0, 5.0, 4.0], 15.0), 0), [5.0, 5.0, 4.0], 15.0)]
    {
        asks(&text, json!({}), "input.block_size");
        assert_eq!(try_read(&text, &json!({})).unwrap().1.block_size, size);
        let (_, given) = read(&text, json!({"input": {"block_size": size}}));
        assert_eq!((given.grid, given.rotation), ([4, 8, 4], degrees));
    }
}

#[test]
fn two_grids_are_not_called_tilted() {
    let both =
        centres([3, 3, 3], [25.0, 25.0, 10.0]).flat_map(|[x, y, z]| [[x, y, z], [x + 9.0, y, z + 7.0]]);
    says(&[objection(points(both, 1), json!({})).message], "two grids, of 25 x 25 x 10 that are offset");
}

#[test]
fn a_real_gap_is_not_taken_for_rounding() {
    let at_tens = centres([6, 7, 3], [10.0; 3])
        .filter(|at| at[1] != 35.0)
        .map(|[x, y, z]| turned([x, y + 5.0, z], 0.0));
    assert_eq!(read(points(at_tens, 1), json!({})).1.grid, [6, 7, 3]);
}
