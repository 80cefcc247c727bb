//! Depths, layers that count down, and the order of a grid of values.

use super::*;

#[test]
fn a_depth_is_asked_about_and_turned_into_an_elevation() {
    for name in ["Z (depth m)", "z_profundidad"] {
        let text = table(&format!("x,y,{name},au\n"), |b| format!("{},{},{},{}", b.x, b.y, -b.z, b.grade));
        asks(&text, json!({"columns": {"z": 3}}), "input.z_direction");
        is_standard(&read(&text, json!({"columns": {"z": 3}, "input": {"z_direction": "down"}})));
        assert_eq!(
            read(&text, json!({"columns": {"z": 3}, "input": {"z_direction": "up"}})).1.origin[2],
            30.0
        );
    }
}

#[test]
fn sub_cells_keep_their_places_when_z_is_a_depth() {
    let text = "x,y,z,dx,dy,dz,au\n5,5,105,10,10,10,1\n5,5,111,10,10,2,9\n";
    let (model, inspection) = read(text, json!({"input": {"z_direction": "down"}}));
    assert_eq!((inspection.extent.min[2], inspection.extent.max[2]), (-120.0, -100.0));
    let [low, high] = model.sub_cells.unwrap().boxes[1];
    close(low[2], 8.0);
    close(high[2], 10.0);
}

#[test]
fn layers_may_be_numbered_from_the_top() {
    let settings = json!({"input": {"block_size": [10, 20, 5], "origin": ORIGIN, "z_direction": "down"}});
    let indices =
        table("i,j,k,au\n", |b| format!("{},{},{},{}", b.index[0], b.index[1], 1 - b.index[2], b.grade));
    let layers = table("x,y,level,au\n", |b| format!("{},{},{},{}", b.x, b.y, 2 - b.index[2], b.grade));
    is_standard(&read(indices, settings.clone()));
    is_standard(&read(layers, settings));
}

#[test]
fn a_grid_of_values_may_be_in_any_order() {
    let mut blocks: Vec<Block> = standard_blocks().collect();
    blocks.sort_by_key(|b| (b.index[0], 2 - b.index[1], 1 - b.index[2]));
    let text = blocks.iter().fold("title\n1\nau\n".to_owned(), |text, b| text + &format!("{}\n", b.grade));
    let with = |order: [&str; 3]| json!({"input": {"grid": [4, 3, 2], "block_size": [10, 20, 5], "origin": ORIGIN, "grid_order": order}});
    is_standard(&read(&text, with(["-z", "-y", "x"])));
    asks(&text, with(["z", "-z", "x"]), "input.grid_order");
}
