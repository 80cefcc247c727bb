use super::*;

fn separated(separator: &str) -> String {
    standard().replace(',', separator)
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_model() {
    let quoted = table("\"x\",\"y\",\"z\",\"au\",\"note\"\n", |b| {
        format!("\"{}\",\"{}\",\"{}\",\"{}\",\"a, \"\"b\"\"\nc\"", b.x, b.y, b.z, b.grade)
    });
    let files = [
        standard(),
        separated(";"),
        separated("\t"),
        separated("|"),
        separated("   "),
        separated(" \t"),
        separated(" , "),
        separated(";").replace('.', ","),
        separated("\t").replace('.', ","),
        separated(" ").replace('.', ","),
        standard().replace('\n', "\r\n"),
        standard().replace('\n', "\r"),
        standard().replace('\n', "\n\n , ,,\n"),
        standard().replace('\n', ",\n"),
        standard().trim_end().to_owned(),
        standard().to_uppercase() + "\u{1a}",
        format!("\u{feff}{}", standard()),
        format!("# {}", separated(" ")),
        separated("  ").replacen("x  y  z", "X COORD  Y COORD  Z COORD", 1),
        format!("sep=;\n{}", separated(";")),
        format!(
            "Resource model, 2024\n\nOrigin,451200,7654300,-40\n# x, y and z are centroids\n{}",
            standard()
        ),
        format!("Where,,,Assay\n{}", standard().replacen('\n', "\nm,m,m,g/t\n", 1)),
        table("au,z,y,x\n", |b| format!("{:e},{:E},{:.3},+{}", b.grade, b.z, b.y, b.x)),
        quoted,
    ];
    for file in files {
        println!("{file:.80}");
        let read = read(&file, json!({}));
        is_standard(&read);
        assert_eq!((read.1.rows, read.1.realisations, &read.1.warnings[..]), (24, 1, &[][..]));
    }
}

#[test]
fn utf16_is_read_with_or_without_its_mark() {
    for text in [separated("\t"), format!("\u{feff}{}", separated("\t"))] {
        is_standard(&read(utf16(&text, u16::to_le_bytes), json!({})));
        is_standard(&read(utf16(&text, u16::to_be_bytes), json!({})));
    }
}

#[test]
fn a_code_page_is_assumed_aloud_and_can_be_set() {
    let text = table("x,y,z,zone,au\n", |b| format!("{},{},{},@xido,{}", b.x, b.y, b.z, b.grade));
    let bytes: Vec<u8> = text.bytes().map(|byte| if byte == b'@' { 0xd3 } else { byte }).collect();
    let (_, western) = read(&bytes, json!({}));
    assert_eq!(western.zones[0].name, "Óxido");
    says(&western.warnings, "“Encoding”");
    let (_, cyrillic) = read(&bytes, json!({"input": {"encoding": "windows-1251"}}));
    assert_eq!((&cyrillic.zones[0].name[..], cyrillic.warnings.len()), ("Уxido", 0));
}

#[test]
fn thousands_marks_are_read() {
    for (separator, group, decimal) in
        [(";", ".", ","), (";", "\u{a0}", ","), ("\t", ",", "."), (",", ",", "."), (";", "'", ".")]
    {
        let text = table(&["x", "y", "z", "au\n"].join(separator), |b| {
            let (x, y) = (format!("451{group}{}", b.x % 1e3), format!("7{group}654{group}{}", b.y % 1e3));
            let plain = |value: f64| value.to_string().replace('.', decimal);
            [format!("\"{x}\""), format!("\"{y}\""), plain(b.z), plain(b.grade)].join(separator)
        });
        is_standard(&read(text, json!({})));
    }
}

#[test]
fn a_mark_that_could_be_either_is_asked_about() {
    let text = table("x;y;z;au\n", |b| format!("{};{};{};1,250", b.x, b.y, b.index[2] * 5));
    asks(&text, json!({}), "input.decimal_mark");
    close(read(&text, json!({"input": {"decimal_mark": "comma"}})).1.mean_grade, 1.25);
    close(read(&text, json!({"input": {"decimal_mark": "point"}})).1.mean_grade, 1250.0);
}

#[test]
fn a_mark_that_first_shows_far_down_is_learnt() {
    let row = |[x, y, z]: [usize; 3]| {
        format!("{};{};{};{}\n", 5 * x, 5 * y, 5 * z, ["0", "0", "0", "0", "1,250", "0,5"][z])
    };
    let (model, _) =
        read("x;y;z;au\n".to_owned() + &cells([10, 10, 6]).map(row).collect::<String>(), json!({}));
    assert_eq!([grades(&model, [0, 0, 4]), grades(&model, [9, 9, 5])], [[1.25], [0.5]]);
}

#[test]
fn mixed_decimal_marks_are_refused() {
    let problem = objection(separated(";").replace(";0.75\n", ";0,75\n"), json!({}));
    assert_eq!((problem.line, problem.field.as_deref()), (Some(4), Some("input.decimal_mark")));
}

#[test]
fn a_file_without_a_header_is_read_by_position_or_by_given_names() {
    let bare = read(table("", |b| format!("{} {} {} {}", b.x, b.y, b.z, b.grade)), json!({}));
    is_standard(&bare);
    says(&bare.1.warnings, "no header");

    let wide = table("", |b| format!("{},{},{},{},2.7,{}", 4.0 * b.grade, b.x, b.y, b.z, b.grade));
    asks(&wide, json!({}), "columns.grades");
    asks(&wide, json!({"columns": {"grades": [6]}}), "columns.density");
    is_standard(&read(&wide, json!({"columns": {"grades": [6], "density": 5}})));
    let named = read(&wide, json!({"input": {"names": ["id", "x", "y", "z", "sg", "au"]}}));
    is_standard(&named);
    close(named.1.tonnes.unwrap(), 24.0 * 2700.0);
    asks(&wide, json!({"input": {"names": ["x", "y", "z"]}}), "input.names");
}

#[test]
fn names_match_whatever_their_case_spaces_and_accents() {
    let zones = ["Óxido", " ÓXIDO ", "O\u{301}xido", "óxido\0"];
    let text = table(" X , Y , Z , Rock Mass ,Au (g/t)\n", |b| {
        format!("{},{},{},{},{}", b.x, b.y, b.z, zones[b.index[0]], b.grade)
    });
    let read = read(text, json!({"columns": {"zone": "rock_mass ", "grades": ["AU"]}}));
    is_standard(&read);
    assert_eq!(json!(read.1.zones), json!([{"name": "Óxido", "blocks": 24}]));
}

#[test]
fn bad_rows_are_all_named_by_line() {
    let text = standard().replace(",0.5\n", ",high\n").replace(",1.25\n", "\n").replace(",2\n", ",2,5\n");
    let problems = try_read(text.replace('\n', "\r\n"), &json!({})).unwrap_err().problems;
    assert_eq!(problems.iter().map(|problem| problem.line.unwrap()).collect::<Vec<_>>(), [3, 6, 9]);
    assert_eq!(problems[0].message, "\"high\" in column \"au\" is not a number");
}

#[test]
fn what_is_no_model_is_refused_by_cause() {
    let files: [(&[u8], &str); 7] = [
        (b"", "empty"),
        (b"x,y,z,au\n", "no rows of data"),
        (b"Dear Ana,\nhere is the model.\n", "no rows"),
        (b"{\"version\": 1}", "JSON"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save it as .xlsx"),
        (&[1, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0], "binary"),
        (b"x,y,z,au\n5,5,5,1\n5,5,15,\"2\n5,5,25,3\n", "never closed"),
    ];
    for (bytes, cause) in files {
        says(&[objection(bytes, json!({})).message], cause);
    }
}

#[test]
fn a_missing_or_doubled_column_is_named() {
    let problem = objection(standard().replace("au", "au_ppm"), json!({"columns": {"grades": ["au_pmm"]}}));
    assert_eq!(problem.field.as_deref(), Some("columns.grades[0]"));
    says(&[problem.message], "did you mean \"au_ppm\"?");
    asks(standard().replacen('z', "depth", 1), json!({}), "columns.z");
    asks(standard().replacen("au", "x", 1), json!({}), "columns.x");
    asks(standard(), json!({"columns": {"x": "au", "grades": ["au"]}}), "columns.grades[0]");
}

#[test]
fn a_preview_shows_a_file_that_cannot_be_read() {
    let settings = Reading::from_value(&json!({"columns": {"grades": ["cu"]}})).unwrap();
    let preview =
        blocks::preview(Source::in_memory("model", separated(";").replace("0.5\n", "oops\n")), &settings)
            .unwrap();
    assert_eq!(preview.columns, ["x", "y", "z", "au"]);
    assert_eq!(preview.rows[1], ["451215", "7654310", "-37.5", "oops"]);
    assert_eq!(json!(preview.reading.input.separator), "semicolon");
}

#[test]
fn totals_and_notes_under_the_data_are_no_blocks() {
    for footer in
        ["Total,,,75\n", "\nGrand total:,,,75\nMean,,,3.1\n", ",,TOTAL,75\n", "(24 rows affected)\n"]
    {
        let read = read(standard() + footer, json!({}));
        is_standard(&read);
        assert_eq!((read.1.rows, read.1.stray_rows), (24, 0), "{footer}");
        says(&read.1.assumptions, "totals or notes");
    }
    assert_eq!(objection(standard().replace(",0.5\n", ",0.5\nsee below\n"), json!({})).line, Some(4));
    assert_eq!(objection(standard() + "451205", json!({})).line, Some(26));
}

#[test]
fn empty_cells_may_be_left_off_the_end_of_a_row() {
    let noted = standard().replacen("au", "au,note", 1).replace(",0.5\n", ",0.5,checked\n");
    let with_notes = read(noted, json!({}));
    is_standard(&with_notes);
    assert_eq!(with_notes.1.warnings, [""; 0]);

    let ungraded =
        table("x,y,z,au\n", |b| format!("{},{},{}{}", b.x, b.y, b.z, ["", ",2", ",2", ",2"][b.index[0]]));
    let (_, inspection) = read(ungraded, json!({}));
    assert_eq!((inspection.blocks, inspection.missing_grades), (24, 6));
    says(&inspection.warnings, "6 rows, from line 2");

    let shifted =
        table("x,y,z,au,class\n", |b| format!("{},{},{},{},1", b.x, b.y, b.z, b.grade)).replace(",0.5,", ",");
    assert_eq!(objection(shifted, json!({})).line, Some(3));
}

#[test]
fn r_writes_row_names_and_no_header_for_them() {
    for separator in [" ", ","] {
        let text = table("\"x\",\"y\",\"z\",\"au\"\n", |b| {
            format!("\"{}\",{},{},{},{}", 4.0 * b.grade, b.x, b.y, b.z, b.grade)
        });
        is_standard(&read(text.replace(',', separator), json!({})));
    }
    assert_eq!(
        objection(table("x,y,z\n", |b| format!("{},{},{},1", b.x, b.y, b.z)), json!({})).line,
        Some(2)
    );
}
