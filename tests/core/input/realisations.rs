use super::*;

/// The standard model with these columns, whose values are its grade, then one more in each.
pub fn with_columns(names: &str) -> String {
    table(&format!("x,y,z,{names}\n"), |b| {
        let values: Vec<String> =
            (0..names.split(',').count()).map(|n| (b.grade + n as f64).to_string()).collect();
        format!("{},{},{},{}", b.x, b.y, b.z, values.join(","))
    })
}

#[test]
fn a_numbered_family_is_detected_in_its_order() {
    let cases = [
        ("au_1,au_2", vec![0.25, 1.25]),
        ("Au3,Au1,Au2,cu_pct", vec![1.25, 2.25, 0.25]),
        ("au_ok,sim_010,sim_020", vec![1.25, 2.25]),
        ("au,au_sim1,au_sim2", vec![1.25, 2.25]),
        ("au_ppm_1,au_ppm_2", vec![0.25, 1.25]),
        ("U3O8_1,U3O8_2", vec![0.25, 1.25]),
        ("sgs__real0,sgs__real1", vec![0.25, 1.25]),
        ("au_1_gpt,au_2_gpt,zone_1,zone_2", vec![0.25, 1.25]),
    ];
    for (names, expected) in cases {
        let (model, inspection) = read(with_columns(names), json!({}));
        assert_eq!(
            (grades(&model, [0, 0, 0]), inspection.realisations),
            (&expected[..], expected.len()),
            "{names}"
        );
    }
}

#[test]
fn estimates_variances_and_metals_are_never_realisations() {
    for names in [
        "Au_OK,Au_NN,Au_KVar",
        "au_ppm,cu_pct",
        "au_id2,au_id3",
        "au_p10,au_p50,au_p90",
        "metal1,metal2",
        "au_2019,au_2020",
        "AUOK1,AUOK2",
        "au,au_dom1,au_dom2",
        "au,au_vein1,au_vein2",
        "au_krig1,au_krig2",
        "au,au_run1,au_run2",
        "dom1_au,dom2_au",
    ] {
        let (_, inspection) = try_read(with_columns(names), &json!({})).unwrap();
        assert_eq!((inspection.realisations, inspection.reading.columns.grades.len()), (1, 0), "{names}");
        asks(with_columns(names), json!({}), "columns.grades");
    }
    asks(with_columns("au_1,au_2,cu_1,cu_2"), json!({}), "columns.grades");
    says(&read(with_columns("au,cu1,cu2"), json!({})).1.warnings, "by-products: \"au\"");
}

#[test]
fn an_estimate_brings_its_own_variance() {
    let (model, inspection) = read(with_columns("Au_OK,Cu_KVar,Au_KVar"), json!({}));
    assert_eq!((inspection.realisations, model.variance.unwrap()[0]), (1, 2.25));
}

#[test]
fn realisations_can_be_held_back() {
    let text = with_columns("au_1,au_2,au_3,au_4,au_5");
    let (model, inspection) = read(&text, json!({"input": {"validation_share": 0.4}}));
    assert_eq!((model.design(), model.risk_set(), inspection.validation_realisations), (0..3, 3..5, 2));
    let (model, _) =
        read(&text, json!({"columns": {"grades": ["au_5"], "validation_grades": ["au_1", "au_2"]}}));
    assert_eq!((grades(&model, [0, 0, 0]), model.design()), (&[4.25, 0.25, 1.25][..], 0..1));
    asks(standard(), json!({"input": {"validation_share": 0.5}}), "input.validation_share");
}

fn layer(header: &str, number: u32) -> String {
    table(header, |b| format!("{},{},{},{number},{}", b.x, b.y, b.z, b.grade + f64::from(number - 1)))
}

#[test]
fn stacked_rows_are_gathered_in_any_order() {
    let stacked = layer("", 10) + &layer("", 1) + &layer("", 2);
    let mut shuffled: Vec<&str> = stacked.lines().collect();
    shuffled.sort_by_key(|line| line.chars().rev().collect::<String>());
    for rows in [stacked.clone(), shuffled.join("\n")] {
        let read = read(format!("x,y,z,Realization,au\n{rows}"), json!({}));
        is_standard(&read);
        assert_eq!((read.1.rows, grades(&read.0, [1, 0, 0])), (72, &[0.5, 1.5, 9.5][..]));
    }
}

#[test]
fn a_stack_with_a_gap_a_repeat_or_no_numbers_is_refused() {
    let whole = layer("x,y,z,sim,au\n", 1) + &layer("", 2);
    let (short, last) = whole.trim_end().rsplit_once('\n').unwrap();
    let gap = objection(short, json!({}));
    assert_eq!((gap.line, gap.message.starts_with("realisation \"2\" has no row")), (Some(25), true));
    assert_eq!(objection(whole.clone() + last, json!({})).line, Some(50));
    asks(whole.replace("sim", "run"), json!({"columns": {"grades": ["au"]}}), "columns.realisation");
    assert_eq!(
        read(whole.replace("sim", "run"), json!({"columns": {"realisation": "run"}})).1.realisations,
        2
    );
}

#[test]
fn each_file_is_a_realisation() {
    let (first, second) =
        (standard().replace("au", "au_2"), standard().replace("au", "au_10").replace(",0.25\n", ",7\n"));
    let read =
        read_files(&[("r10.csv", second.as_bytes()), ("r2.csv", first.as_bytes())], &json!({})).unwrap();
    is_standard(&read);
    assert_eq!((read.1.rows, grades(&read.0, [0, 0, 0])), (48, &[0.25, 7.0][..]));

    let refusal = |other: String| {
        read_files(&[("a", first.as_bytes()), ("b", other.as_bytes())], &json!({})).unwrap_err().to_string()
    };
    says(&[refusal(standard().replace("au", "cu"))], "not realisations of one grade (in \"b\")");
    says(&[refusal(standard().replace("4512", "4513"))], "must list the same blocks");
}

fn values(realisations: usize) -> String {
    (0..realisations).map(|n| table("", |b| format!("  {}", b.grade + n as f64))).collect()
}

#[test]
fn a_pygeostat_grid_states_everything() {
    let read =
        read(format!("title\n1 4 3 2 451205 7654310 -37.5 10 20 5 2\nvalue\n{}", values(2)), json!({}));
    is_standard(&read);
    assert_eq!(grades(&read.0, [0, 1, 0]), [1.25, 2.25]);
}

#[test]
fn a_gslib_grid_takes_what_it_lacks_from_the_user() {
    let text = format!("SGSIM Realizations\n1\nvalue\n{}", values(3));
    asks(&text, json!({}), "input.grid");
    asks(&text, json!({"input": {"grid": [5, 5, 2]}}), "input.grid");
    asks(&text, json!({"input": {"grid": [4, 3, 2]}}), "input.block_size");
    let settings = json!({"input": {"grid": [4, 3, 2], "block_size": [10, 20, 5], "origin": ORIGIN}});
    for text in [text, values(3)] {
        let read = read(text, settings.clone());
        is_standard(&read);
        assert_eq!(read.1.realisations, 3);
    }
}

#[test]
fn an_sgems_grid_has_its_counts_in_the_title() {
    let text = table("lode (4x3x2)\n2\nau__real0\nau__real1\n", |b| format!("{} -9966699 ", b.grade));
    let mut settings = json!({"input": {"block_size": [10, 20, 5], "origin": ORIGIN}});
    asks(&text, settings.clone(), "columns.grades");
    settings["columns"] = json!({"grades": ["au__real0", "au__real1"]});
    let read = read(text, settings);
    says(&read.1.warnings, "\"au__real1\" has no grade in any block");
    is_standard(&read);
    assert_eq!((read.1.realisations, read.1.missing_grades), (2, 24));
}

#[test]
fn a_gslib_file_may_have_coordinates() {
    is_standard(&read(
        table("points\n4\nX Location\nY Location\nZ Location\nAu\n", |b| {
            format!("{} {} {} {}", b.x, b.y, b.z, b.grade)
        }),
        json!({}),
    ));
}

#[test]
fn columns_that_are_not_alike_are_not_taken_for_realisations() {
    let three = |names: &str, value: fn(Block, usize) -> f64| {
        super::values::with(names, |b| format!("{},{},{}", value(b, 0), value(b, 1), value(b, 2)))
    };
    let lenses = three("au1,au2,au3", |b, lens| if b.index[1] == lens { b.grade } else { 0.0 });
    let metals = three("g1,g2,g3", |b, metal| b.grade * [1.0, 1.2, 40.0][metal]);
    let with_gap = three("sim1,sim2,sim3", |b, sim| if sim == 1 { -99.0 } else { b.grade });
    for (text, cause) in
        [(&lenses, "different blocks"), (&metals, "the mean of \"g3\""), (&with_gap, "\"sim2\" has no")]
    {
        asks(text, json!({}), "columns.grades");
        says(&[objection(text, json!({})).message], cause);
        assert_eq!(try_read(text, &json!({})).unwrap().1.reading.columns.grades, [""; 0]);
    }
    assert_eq!(read(lenses, json!({"columns": {"grades": ["au1", "au2", "au3"]}})).1.realisations, 3);
}

#[test]
fn a_placeholder_grid_is_not_believed() {
    let text = format!("title\n1 4 3 2 0.5 0.5 0.5 1 1 1 1\nvalue\n{}", values(1));
    asks(&text, json!({}), "input.block_size");
    is_standard(&read(text, json!({"input": {"block_size": [10, 20, 5], "origin": ORIGIN}})));
}
