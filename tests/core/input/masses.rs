//! Columns that change tonnes and metal, partial blocks and air. The standard model's blocks are 1,000 m³.

use super::values::with;
use super::*;

/// A quarter of each block at the two ends of x is ore.
fn share(block: Block) -> f64 {
    [0.25, 1.0, 1.0, 0.25][block.index[0]]
}

/// The ore is at 3 t/m³ and 8 g/t, and barren rock at 2 t/m³ makes up the rest.
#[track_caller]
fn is_made_up(text: &str, mut settings: Value) {
    (settings["density"], settings["grade_unit"]) = (json!(2), json!("g/t"));
    for reblock in [json!(null), json!([10, 20, 10])] {
        settings["input"]["reblock"] = reblock;
        let (model, inspection) = read(text, settings.clone());
        close(inspection.tonnes.unwrap(), 45_000.0);
        close(inspection.metal.unwrap() * 31.103_476_8, 360_000.0);
        let rows = model.file_cells();
        for (grades, tonnes) in
            [(&model.grades, model.tonnes.as_deref().unwrap()), (rows.grades, rows.tonnes.unwrap())]
        {
            close(tonnes.iter().sum(), 45_000.0 + 18_000.0);
            close(
                tonnes.iter().enumerate().map(|(row, tonnes)| tonnes * grades.row(row)[0]).sum(),
                360_000.0,
            );
            close(grades.row(0)[0], 6_000.0 / 2_250.0);
        }
    }
}

#[test]
fn every_unused_column_is_listed() {
    let text = with("au,cu_kvar,note,volume", |b| format!("{},1,a,1000", b.grade));
    assert_eq!(read(text, json!({})).1.unused_columns, ["cu_kvar", "note", "volume"]);
}

#[test]
fn a_column_with_the_values_of_a_density_or_a_mass_is_asked_about() {
    for (scale, key) in [(1.0, "density"), (1e3, "tonnes")] {
        let text = with("au,wichte", |b| format!("{},{}", b.grade, scale * [2.05, 2.95][b.index[2]]));
        asks(&text, json!({"density": 2.7}), &format!("columns.{key}"));
        close(read(&text, json!({"columns": {key: "wichte"}})).1.tonnes.unwrap(), 60_000.0);
        close(read(&text, json!({"columns": {key: ""}, "density": 2})).1.tonnes.unwrap(), 48_000.0);
    }
    says(&read(standard(), json!({})).1.assumptions, "No column gives a density");
}

#[test]
fn a_proportion_is_asked_about_by_its_name_or_its_values_and_then_used() {
    for (name, whole) in [("ORE%", 100.0), ("vein_frac", 1.0), ("anteil", 1.0)] {
        let text = with(&format!("{name},sg,au"), |b| format!("{},3,8", whole * share(b)));
        asks(&text, json!({}), "columns.proportion");
        is_made_up(&text, json!({"columns": {"proportion": name}}));
        assert_eq!(read(&text, json!({"columns": {"proportion": ""}})).1.tonnes, Some(72_000.0));
    }
    asks(with("PVEIN,au", |b| format!("{},1", b.grade / 10.0)), json!({}), "columns.proportion");
    asks(with("p,au", |_| "250,1".into()), json!({"columns": {"proportion": "p"}}), "columns.proportion");
}

#[test]
fn tonnes_beside_a_proportion_are_the_block_s_or_the_ore_s() {
    for tonnes in [|_| 3_000.0, |b| 3_000.0 * share(b)] as [fn(Block) -> f64; 2] {
        is_made_up(
            &with("p,tonnes,au", |b| format!("{},{},8", share(b), tonnes(b))),
            json!({"columns": {"proportion": "p"}}),
        );
    }
}

#[test]
fn a_filled_volume_is_used_if_the_tonnes_prove_it_and_is_otherwise_asked_about() {
    is_made_up(&with("volume,tonnes,au", |b| format!("{},{},8", 1e3 * share(b), 3e3 * share(b))), json!({}));
    for name in ["volume", "ore_vol"] {
        let text = with(&format!("{name},sg,au"), |b| format!("{},3,8", 1e3 * share(b)));
        asks(&text, json!({}), "columns.volume");
        is_made_up(&text, json!({"columns": {"volume": name}}));
    }
    asks(with("volume,au", |_| "8000,1".into()), json!({}), "columns.volume");
}

#[test]
fn blocks_that_are_too_light_are_made_up_unless_the_rest_is_air() {
    is_made_up(&with("tonnes,sg,au", |b| format!("{},3,8", 3e3 * share(b))), json!({}));
    let text = with("tonnes,au", |b| format!("{},8", 3e3 * share(b)));
    is_made_up(&text, json!({}));
    let (model, _) = read(text, json!({"input": {"rest_of_block": "air"}}));
    assert_eq!((model.grades.row(0), model.tonnes.as_ref().unwrap()[0]), (&[8.0][..], 750.0));
}

#[test]
fn a_partial_sub_cell_holds_its_ore_and_its_make_up() {
    let text = "x,y,z,dx,dy,dz,p,sg,au\n5,5,5,10,10,10,1,3,2\n11,5,5,2,10,10,0.5,3,10\n";
    let (model, inspection) = read(text, json!({"density": 2.5, "columns": {"proportion": "p"}}));
    close(inspection.tonnes.unwrap(), 3_300.0);
    close(model.tonnes.as_ref().unwrap()[1], 300.0 + 2_250.0);
    close(grades(&model, [1, 0, 0])[0], 3_000.0 / 2_550.0);
    let rows = model.file_cells();
    close(rows.tonnes.unwrap()[1], 300.0 + 250.0);
    close(rows.grades.row(1)[0], 3_000.0 / 550.0);
}

#[test]
fn the_model_ends_at_the_ground_and_a_void_is_asked_about() {
    let empty_layer = |layer| with("sg,au", |b| if b.index[2] == layer { "0,0" } else { "3,1" }.into());
    let (_, under_air) = read(empty_layer(1), json!({}));
    assert_eq!(
        (under_air.grid, under_air.extent.max[2], under_air.tonnes),
        ([4, 3, 1], -35.0, Some(36_000.0))
    );
    asks(empty_layer(0), json!({}), "input.rest_of_block");
    for (rest, tonnes) in [("air", 36_000.0), ("barren", 72_000.0)] {
        assert_eq!(read(empty_layer(0), json!({"input": {"rest_of_block": rest}})).1.tonnes, Some(tonnes));
    }
}

#[test]
fn light_blocks_at_the_top_are_cut_by_the_surface() {
    let text = with("tonnes,au", |b| format!("{},8", [3_000, 600][b.index[2]]));
    assert_eq!(grades(&read(&text, json!({})).0, [0, 0, 1]), [8.0]);
    close(grades(&read(&text, json!({"input": {"rest_of_block": "barren"}})).0, [0, 0, 1])[0], 1.6);
}
