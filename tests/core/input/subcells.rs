use super::*;

/// 6 x 6 x 4 parents of 12 x 6 x 6. Every third is split, and its lowest layer of sub-cells is dense ore.
fn subcelled(parts: [usize; 3], degrees: f64) -> String {
    let mut text = "x,y,z,dx,dy,dz,density,zone,au\n".to_owned();
    for parent in cells([6, 6, 4]) {
        let parts = if parent[0] % 3 == 1 { parts } else { [1; 3] };
        let size = [0, 1, 2].map(|axis| [12.0, 6.0, 6.0][axis] / parts[axis] as f64);
        for part in cells(parts) {
            let [x, y, z] = turned(
                [0, 1, 2].map(|axis| ((parent[axis] * parts[axis] + part[axis]) as f64 + 0.5) * size[axis]),
                degrees,
            );
            let rock = if parts != [1; 3] && part[2] == 0 { "4,lode,10" } else { "2,host,1" };
            text += &format!("{x:.3},{y:.3},{z:.3},{},{},{},{rock}\n", size[0], size[1], size[2]);
        }
    }
    text
}

#[test]
fn subcells_are_regularised_conserving_tonnes_and_metal() {
    for (parts, degrees) in [([2, 2, 3], 0.0), ([1, 1, 3], 0.0), ([4, 1, 3], 20.0), ([2, 2, 3], 70.0)] {
        let (model, inspection) = read(subcelled(parts, degrees), json!({"grade_unit": "g/t"}));
        assert_eq!(
            (inspection.block_size, inspection.origin, inspection.rotation),
            ([12.0, 6.0, 6.0], ORIGIN, degrees)
        );
        assert_eq!(
            (inspection.grid, inspection.zones.len()),
            ([6, 6, 4], 1),
            "the host fills most of every block"
        );
        close(inspection.tonnes.unwrap(), 96.0 * 864.0 + 48.0 * (576.0 + 576.0));
        close(inspection.metal.unwrap() * 31.103_476_8, 96.0 * 864.0 + 48.0 * (5760.0 + 576.0));
        close(grades(&model, [1, 2, 3])[0], 5.5);
    }
}

#[test]
fn any_block_size_keeps_the_totals() {
    let text = subcelled([2, 2, 3], 0.0);
    let (_, parents) = read(&text, json!({}));
    for (size, grid) in [([24, 12, 12], [3, 3, 2]), ([6, 3, 2], [12, 12, 12]), ([10, 10, 10], [8, 4, 3])] {
        let (_, inspection) = read(&text, json!({"input": {"reblock": size}}));
        assert_eq!((inspection.grid, inspection.origin), (grid, ORIGIN));
        close(inspection.tonnes.unwrap(), parents.tonnes.unwrap());
        close(inspection.mean_grade, parents.mean_grade);
    }
    asks(&text, json!({"input": {"reblock": [0.01, 0.01, 0.01]}}), "input.reblock");
}

#[test]
fn a_regular_model_is_coarsened_in_every_realisation() {
    let text = table("x,y,z,au_1,au_2\n", |b| format!("{},{},{},{},7", b.x, b.y, b.z, b.grade));
    let (model, inspection) = read(text, json!({"input": {"reblock": [20, 20, 10]}}));
    assert_eq!((inspection.grid, inspection.tonnes, &model.tonnes), ([2, 3, 1], None, &None));
    assert_eq!(grades(&model, [0, 0, 0]), [(0.25 + 0.5 + 3.25 + 3.5) / 4.0, 7.0]);
}

#[test]
fn a_partly_filled_block_is_made_up_with_waste() {
    let text = "x,y,z,dx,dy,dz,sg,au\n5,5,5,10,10,10,3,2\n11,5,5,2,10,10,3,10\n";
    let (model, inspection) = read(text, json!({"density": 2.5}));
    close(inspection.tonnes.unwrap(), 3600.0);
    close(model.tonnes.as_ref().unwrap()[1], 600.0 + 2000.0);
    close(grades(&model, [1, 0, 0])[0], 6000.0 / 2600.0);
    says(&inspection.assumptions, "2,000 t of barren rock");
}

#[test]
fn overlapping_repeated_and_stray_subcells_are_named() {
    let text = subcelled([2, 2, 3], 0.0);
    let line = Some(text.lines().count() as u64 + 1);
    let overlap = objection(text.clone() + "451203,7654303,-37,6,6,6,2,host,1\n", json!({}));
    assert_eq!((overlap.line, overlap.message.contains("overlaps")), (line, true));
    let repeat = objection(text.clone() + text.lines().nth(2).unwrap(), json!({}));
    assert_eq!((repeat.line, repeat.message.contains("duplicate")), (line, true));
    let (_, stray) =
        read(text + "451300,7654303,-37,500,6,6,2,host,1\n", json!({"input": {"stray_rows": "drop"}}));
    assert_eq!((stray.block_size, stray.grid, stray.stray_rows), ([12.0, 6.0, 6.0], [6, 6, 4], 1));
}

#[test]
fn subcells_without_their_sizes_are_not_read_as_small_blocks() {
    let unsized_columns = json!({"columns": {"size_x": "", "size_y": "", "size_z": "", "grades": ["au"]}});
    for parts in [[2, 2, 2], [3, 3, 3], [1, 1, 2], [1, 1, 3], [4, 4, 4]] {
        let problem = objection(subcelled(parts, 0.0), unsized_columns.clone());
        says(&[problem.to_string()], "size");
    }
}

/// A dipping vein in columns of 2.5 x 2.5 that follow its walls to 0.1, and are cut every `parent` along x.
fn vein(slant: f64, parent: f64, degrees: f64) -> (String, Vec<[[f64; 3]; 2]>) {
    let (mut text, mut boxes) = ("XC,YC,ZC,XINC,YINC,ZINC,DENSITY,AU\n".to_owned(), Vec::new());
    for [_, y, z] in cells([1, 24, 12]).map(|cell| cell.map(|index| 2.5 * index as f64)) {
        let (middle, half) = (60.0 + slant * y + 0.4 * z, 1.2 + 0.6 * (0.3 * y + 0.7 * z).sin());
        let [mut from, wall] = [middle - half, middle + half].map(|x| (10.0 * x).round() / 10.0);
        while from < wall {
            let to = wall.min(parent * ((from / parent).floor() + 1.0));
            let [xc, yc, zc] = turned([(from + to) / 2.0, y + 1.25, z + 1.25], degrees);
            text += &format!("{xc:.2},{yc:.2},{zc:.2},{:.1},2.5,2.5,3,6\n", to - from);
            boxes.push([[from, y, z], [to, y + 2.5, z + 2.5]]);
            from = to;
        }
    }
    (text, boxes)
}

#[test]
fn a_seam_filled_vein_keeps_its_angle_and_its_boxes() {
    for (slant, degrees) in [(0.0, 0.0), (0.14, 0.0), (0.7, 0.0), (-0.4, 0.0), (0.36, 25.0), (-0.2, -61.5)] {
        for parent in [5.0, 1e4] {
            let (text, boxes) = vein(slant, parent, degrees);
            let (model, inspection) = read(text, json!({}));
            assert_eq!(
                (inspection.rotation, inspection.block_size),
                (degrees, [5.0, 2.5, 2.5]),
                "{slant} {parent}"
            );
            assert_eq!(inspection.warnings, [""; 0]);
            close(
                inspection.tonnes.unwrap(),
                boxes.iter().map(|[low, high]| 18.75 * (high[0] - low[0])).sum(),
            );
            let slack = if degrees == 0.0 { 1e-7 } else { 0.03 };
            let read = model.sub_cells.as_ref().unwrap().boxes.iter().flatten();
            for (&read, &written) in read.zip(boxes.iter().flatten()) {
                let (read, written) = (model.grid.to_user(read), turned(written, degrees));
                assert!(
                    (0..3).all(|axis| (read[axis] - written[axis]).abs() < slack),
                    "{read:?} {written:?}"
                );
            }
        }
    }
}
