use super::*;

pub fn with(names: &str, values: impl Fn(Block) -> String) -> String {
    table(&format!("x,y,z,{names}\n"), |b| format!("{},{},{},{}", b.x, b.y, b.z, values(b)))
}

#[test]
fn totals_and_curves_reconcile_with_the_file() {
    let text = with("density,au_gpt", |b| ["2,1", "3,4"][b.index[2]].into());
    let (_, inspection) = read(text, json!({}));
    close(inspection.tonnes.unwrap(), 60_000.0);
    close(inspection.mean_grade, 2.8);
    close(inspection.metal.unwrap(), 168_000.0 / 31.103_476_8);
    assert_eq!((inspection.extent.min, inspection.extent.max), (ORIGIN, [451_240.0, 7_654_360.0, -30.0]));
    close(inspection.histogram.iter().find(|bin| bin.from == 1.0).unwrap().share, 0.4);
    let above = inspection.grade_tonnage.iter().find(|point| point.cutoff == 2.0).unwrap();
    assert_eq!((above.tonnes, above.grade), (Some(36_000.0), 4.0));
}

#[test]
fn marks_of_no_value_are_counted_and_never_graded() {
    let marks = ["", "-99", "-999.0", "NaN", "-1e30", "1.0E+30", "-", "n/a", "#DIV/0!", "9999"];
    let text = with("au", |b| marks.get((4.0 * b.grade) as usize - 1).unwrap_or(&"2.4").to_string());
    let (_, inspection) = read(&text, json!({"input": {"missing_values": [9999]}}));
    assert_eq!(inspection.missing_grades, 10);
    close(inspection.mean_grade, 1.4);
    says(&inspection.warnings, "10 grades, from line 2");
    says(&read(&text, json!({})).1.warnings, "highest grade is 9999");
}

#[test]
fn normal_scores_are_pointed_out() {
    says(&read(with("value", |b| (b.grade - 3.1).to_string()), json!({})).1.warnings, "normal scores");
}

#[test]
fn tonnes_stand_in_for_density_and_metal_for_grade() {
    let text = with("tonnes,au_oz", |_| "2500,100".into());
    asks(&text, json!({"grade_unit": "g/t"}), "input.contained_metal");
    asks(&text, json!({"input": {"contained_metal": "oz"}}), "grade_unit");
    let (model, inspection) = read(&text, json!({"grade_unit": "g/t", "input": {"contained_metal": "oz"}}));
    assert_eq!(model.tonnes.unwrap()[0], 2500.0);
    close(inspection.mean_grade, 3_110.347_68 / 2500.0);
    close(inspection.metal.unwrap(), 2400.0);
}

#[test]
fn feet_short_tons_and_ounces_are_converted() {
    let text = with("tons,au", |_| "80,0.1".into());
    asks(&text, json!({}), "input.length_unit");
    asks(&text, json!({"input": {"length_unit": "ft"}}), "input.mass_unit");
    let input = json!({"length_unit": "ft", "mass_unit": "short_ton", "grade_unit": "oz/ton"});
    let (model, inspection) = read(&text, json!({"grade_unit": "g/t", "input": input}));
    assert_eq!((inspection.block_size, model.grid.size), ([10.0, 20.0, 5.0], [3.048, 6.096, 1.524]));
    close(model.grid.centre(0)[1], 7_654_310.0);
    close(inspection.tonnes.unwrap(), 24.0 * 80.0 * 0.907_184_74);
    close(inspection.metal.unwrap(), 24.0 * 8.0);
    assert_eq!(read(standard().replacen('x', "X (ft)", 1), json!({})).0.grid.metres_per_unit, 0.3048);
}

#[test]
fn densities_in_other_units_are_converted_or_asked_about() {
    let tonnes = |density: &str, input: Value| {
        read(with("density,au", |_| format!("{density},1")), json!({"input": input})).1.tonnes.unwrap()
            / 24_000.0
    };
    close(tonnes("2700", json!({})), 2.7);
    close(tonnes("12", json!({"density_unit": "ft3/ton"})), 0.907_184_74 / 12.0 / 0.028_316_846_592);
    close(tonnes("170", json!({"density_unit": "lb/ft3"})), 170.0 * 0.000_453_592_37 / 0.028_316_846_592);
    asks(with("density,au", |_| "170,1".into()), json!({}), "input.density_unit");
    asks(
        with("density,au", |b| if b.grade == 2.0 { "999,1" } else { "2.7,1" }.into()),
        json!({}),
        "input.missing_values",
    );
    asks(
        with("tonnes,au", |b| if b.grade == 2.0 { "9e9,1" } else { "2700,1" }.into()),
        json!({}),
        "input.missing_values",
    );
}

#[test]
fn a_unit_that_the_file_contradicts_is_asked_about() {
    let text = standard().replace("au", "cu_pct");
    asks(&text, json!({"grade_unit": "g/t"}), "input.grade_unit");
    close(read(&text, json!({"grade_unit": "ppm", "input": {"grade_unit": "%"}})).1.mean_grade, 31_250.0);
    asks(standard().replace(",6\n", ",600\n"), json!({"grade_unit": "%"}), "grade_unit");
}

#[test]
fn zones_are_names_or_numbers() {
    let text = with("domain,au", |b| format!("{},1", ["10", "10.0", "HW", "hw."][b.index[0]]));
    let (_, inspection) = read(&text, json!({}));
    let zones: Vec<_> = inspection.zones.iter().map(|zone| (&zone.name[..], zone.blocks)).collect();
    assert_eq!(zones, [("10", 12), ("HW", 6), ("hw.", 6)]);
    says(&inspection.warnings, "are two zones");
    assert_eq!(read(&text, json!({"columns": {"zone": "", "grades": ["au"]}})).0.zones, None);
}

#[test]
fn by_products_are_kept_and_are_not_the_grade() {
    let source =
        Source::in_memory("model", with("Cu,au", |b| format!("-99,{}", b.grade)).replacen("-99", "0.4", 1));
    let read = blocks::read(vec![source], &Reading::default(), &["cu".into()]).unwrap();
    is_standard(&read);
    assert_eq!((&read.0.by_products[0].0[..], &read.0.by_products[0].1[..2]), ("cu", &[0.4, 0.0][..]));
}

#[test]
fn a_model_with_no_grade_can_be_inspected_but_not_solved() {
    let text = with("rock", |_| "granite".into());
    let (_, inspection) = try_read(&text, &json!({})).unwrap();
    assert_eq!((inspection.grid, inspection.realisations), ([4, 3, 2], 0));
    asks(text, json!({}), "columns.grades");
}
