//! Each source of a surface or of forbidden ground, its messages, and the doors that carry its files.

use super::meshes::obj;
use super::*;
use std::process::Command;
use stopewise::study::{Study, StudyResult};

/// From and to along x, at this height.
fn level([from, to]: [f64; 2], z: f64) -> Vec<u8> {
    obj(&PLAIN.placed(vec![vec![[from, -50.0, z], [to, -50.0, z], [to, 50.0, z], [from, 50.0, z]]]))
}

fn with_topo() -> Value {
    json!({ "surface": { "file": "topo.obj" }, "crown_pillar": 10 })
}

#[test]
fn one_elevation_in_feet_holds_a_crown_pillar_in_metres_and_the_collar() {
    let lease = Lease { metres_per_unit: 0.3048, ..PLAIN };
    let mine = engine(&[("mine.csv", lease.csv("au", |_| "8".into()).as_bytes())]);
    let ground = lease.to_user([0.0, 0.0, 45.0])[2];
    for (crown, levels) in [(5.0, 4), (5.1, 3), (25.0, 2)] {
        let mut scenario =
            lease.scenario(json!({ "surface": { "elevation": ground }, "crown_pillar": crown }));
        scenario["accesses"][0]["cost_per_m"] = json!(100);
        let Solution { design, warnings, .. } = solve(&mine, &scenario);
        assert_eq!(design.levels.len(), levels);
        assert!(
            (design.parts.access + 4_500.0).abs() < 1e-3 && (design.accesses[0].top[2] - ground).abs() < 1e-6
        );
        assert_says(&warnings, "Accesses start on the surface: \"Shaft\" at elevation 247.6, not 1,740");
    }
}

#[test]
fn air_blocks_give_the_ground_and_do_not_lighten_the_default_density() {
    // The ground steps down along x, and one deep block has no density.
    let density = |[x, y, z]: [usize; 3]| {
        if x + z > 3 {
            "0"
        } else if x + y + z == 0 {
            ""
        } else {
            "2.5"
        }
    };
    let mine =
        engine(&[("mine.csv", PLAIN.csv("au,density", |cell| format!("8,{}", density(cell))).as_bytes())]);
    let mut scenario = PLAIN.scenario(json!({ "surface": { "air_blocks": true }, "crown_pillar": 10 }));
    scenario["density"] = Value::Null;
    let Solution { design, warnings, .. } = solve(&mine, &scenario);
    assert!((design.objective - 18.0 * BLOCK_VALUE).abs() < 1e-3, "{}", design.objective);
    assert_says(&warnings, "the model's mean of 2.5 t/m³");
    assert_says(&warnings, "The surface does not reach \"Shaft\"");

    let [x, y, _] = PLAIN.to_user([35.0, 5.0, 0.0]);
    (scenario["accesses"][0]["x"], scenario["accesses"][0]["y"]) = (json!(x), json!(y));
    assert_eq!(solve(&mine, &scenario).design.accesses[0].top, [x, y, 110.0]);
    assert_says(
        &rich("a.obj", "").check(&PLAIN.scenario(scenario["site"].clone())).unwrap().warnings,
        "is air",
    );
}

#[test]
fn one_sub_cell_of_air_or_of_old_workings_counts_whatever_realisations_are_generated() {
    let halves = Lease { counts: [4, 4, 4], size: 5.0, ..PLAIN };
    let row = |cell: [usize; 3]| {
        format!("5,5,5,8,{},{}", if cell == [0, 0, 3] { 0.0 } else { 2.5 }, u8::from(cell == [3, 3, 0]))
    };
    let mine = engine(&[("mine.csv", halves.csv("dx,dy,dz,au,density,mined", row).as_bytes())]);
    let site = json!({ "surface": { "air_blocks": true }, "forbidden": [{ "column": 9, "values": [1] }] });
    let mut scenario = PLAIN.scenario(site);
    scenario["input"]["reblock"] = json!([10, 10, 10]);
    scenario["uncertainty"] =
        json!({ "coefficient_of_variation": 0.05, "ranges": [20, 20, 20], "realisations": 2 });
    assert_eq!(solve(&mine, &scenario).design.stopes.len(), 6);
}

#[test]
fn a_mesh_in_the_wrong_place_or_role_gets_a_message_that_says_so() {
    let topo = |bytes: Vec<u8>| problems(&rich("topo.obj", bytes), with_topo());
    assert_says(
        &topo(level([5_040.0, 6_000.0], 40.0)),
        "covers none of the model: it lies 5,000 m from it. It runs from",
    );
    assert_says(
        &topo(level([-50.0, 50.0], -90.0)),
        "rises only to elevation 10, and the model starts at 100",
    );
    let far = Block::upright([0.0, 0.0, 340.0], [9.0, 9.0, 350.0]).faces();
    assert_says(&topo(obj(&PLAIN.placed(far.clone()))), "is a solid, not a surface");
    assert_says(
        &problems(&rich("other.obj", ""), with_topo()),
        "site.surface.file: \"topo.obj\" has not been opened",
    );

    let warnings =
        |bytes: Vec<u8>, site: Value| solve(&rich("topo.obj", bytes), &PLAIN.scenario(site)).warnings;
    assert_says(&warnings(level([-50.0, 50.0], 9_000.0), with_topo()), "far above the model");
    assert_says(
        &warnings(obj(&PLAIN.placed(far)), json!({ "forbidden": [{ "file": "topo.obj" }] })),
        "lies 300 m from",
    );
    assert_says(&warnings(Vec::new(), Value::Null), "\"topo.obj\" is not used");

    let part = solve(&rich("topo.obj", level([-50.0, 10.0], 30.0)), &PLAIN.scenario(with_topo()));
    assert_says(&part.warnings, "covers only about 25% of the model");
    assert_eq!(part.design.stopes.len(), 24);
}

#[test]
fn a_column_or_a_value_that_the_model_lacks_is_named() {
    let csv = PLAIN.csv("au,status", |[x, ..]| format!("8,{}", ["mined", "filled", "rock", "rock"][x]));
    let mine = engine(&[("mine.csv", csv.as_bytes())]);
    let site =
        |column: &str, values: &[&str]| json!({ "forbidden": [{ "column": column, "values": values }] });
    assert_says(
        &problems(&mine, site("statsu", &["mined"])),
        "column: the model has no column \"statsu\"; did you mean",
    );
    assert_says(
        &problems(&mine, site("status", &["void"])),
        "values: no block has \"void\" in column \"status\", whose",
    );
    let Solution { design, warnings, .. } =
        solve(&mine, &PLAIN.scenario(site("status", &["mined", "filled", "void"])));
    assert_eq!(design.stopes.len(), 24);
    assert_says(&warnings, "No block has \"void\"");
}

#[test]
fn development_through_forbidden_ground_or_the_air_gets_a_warning_and_a_lock_there_is_refused() {
    let around_shaft = Block::upright([0.0, -25.0, 25.0], [9.0, -12.0, 36.0]).faces();
    let mut scenario = PLAIN.scenario(json!({ "forbidden": [{ "file": "old.obj" }] }));
    let Solution { warnings, design, .. } =
        solve(&rich("old.obj", obj(&PLAIN.placed(around_shaft))), &scenario);
    assert_says(&warnings, "forbidden ground of \"old.obj\": 11 m of access \"Shaft\", and 8 m on level 1.");

    let valley = [(-50.0, 60.0), (-16.0, 60.0), (-16.0, 25.0), (-10.0, 25.0), (-10.0, 60.0), (50.0, 60.0)];
    let strip = |two: &[(f64, f64)]| {
        [(-50.0, 0), (50.0, 0), (50.0, 1), (-50.0, 1)].map(|(x, at)| [x, two[at].0, two[at].1])
    };
    let mine =
        rich("topo.obj", obj(&PLAIN.placed(valley.windows(2).map(|two| strip(two).to_vec()).collect())));
    scenario["site"] = with_topo();
    assert_says(&solve(&mine, &scenario).warnings, "comes out above the surface: 6 m on level 1.");

    let top = &design.stopes[0];
    scenario["choices"] = json!({ "locked_stopes": [{ "zone": top.zone, "min": top.min, "max": top.max }] });
    scenario["site"]["crown_pillar"] = json!(25);
    assert_says(
        &[mine.check(&scenario).unwrap().problems[0].to_string()],
        "locked, but it leaves too thin a crown pillar",
    );
}

#[test]
fn a_sweep_of_the_crown_pillar_keeps_the_surface() {
    let study = Study::Sweep {
        setting: "site.crown_pillar".into(),
        values: vec![0.0, 20.0],
        rank_by: Default::default(),
    };
    let (mine, scenario) = (rich("topo.obj", level([-50.0, 50.0], 40.0)), PLAIN.scenario(with_topo()));
    let result =
        pollster::block_on(mine.study(&scenario, &study, Options::default(), &mut Unattended, &mut |_| ()));
    let StudyResult::Sweep(series) = result.unwrap() else { unreachable!() };
    let counts: Vec<usize> = series.runs.iter().map(|run| run.solution.design.stopes.len()).collect();
    assert_eq!(counts, [48, 24]);
}

#[test]
fn the_command_finds_meshes_beside_the_scenario_or_among_the_models_files_and_keeps_them() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("site");
    std::fs::remove_dir_all(&folder).ok();
    std::fs::create_dir_all(folder.join("plan/survey")).unwrap();
    let write = |name: &str, bytes: &[u8]| std::fs::write(folder.join(name), bytes).unwrap();
    let scenario = PLAIN.scenario(json!({ "surface": { "file": "survey\\topo.obj" }, "crown_pillar": 10 }));
    write("mine.csv", PLAIN.csv("au", |_| "8".into()).as_bytes());
    write("plan/scenario.json", scenario.to_string().as_bytes());
    write("TOPO.obj", &level([-50.0, 50.0], 20.0));
    let run = |line: &str| {
        let output =
            Command::new(env!("CARGO_BIN_EXE_stopewise")).args(line.split(' ')).current_dir(&folder).output();
        let std::process::Output { stdout, stderr, .. } = output.unwrap();
        (serde_json::from_slice::<Value>(&stdout).unwrap_or_default(), [String::from_utf8(stderr).unwrap()])
    };
    let solved = |more: &str| run(&format!("solve --scenario plan/scenario.json --json mine.csv{more}"));
    let stopes = |more: &str| solved(more).0["stopes"].as_array().map(Vec::len);

    assert_says(&solved("").1, "site.surface.file: could not read plan");
    write("plan/survey/topo.obj", &level([-50.0, 50.0], 40.0));
    assert_eq!((stopes(" --project a.stopewise"), stopes(" TOPO.obj")), (Some(36), Some(12)));
    assert_says(&solved(" --obj plan/survey/topo.obj").1, "is already an input");
    assert_eq!(run("suggest mine.csv TOPO.obj").0["site"]["surface"], json!({ "file": "TOPO.obj" }));

    let mut project = zip::ZipArchive::new(std::fs::File::open(folder.join("a.stopewise")).unwrap()).unwrap();
    let kept = std::io::read_to_string(project.by_name("site/2-topo.obj").unwrap()).unwrap();
    assert_eq!(kept.as_bytes(), level([-50.0, 50.0], 40.0));
}
