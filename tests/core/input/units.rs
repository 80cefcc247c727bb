//! Units in headers and cells.

use super::values::with;
use super::*;

fn graded(name: &str) -> String {
    with(&format!("\"{name}\""), |b| b.grade.to_string())
}

#[test]
fn grade_units_are_read_from_the_header_and_converted() {
    let units = [
        ("Cu, г/т", 1.0),
        ("U3O8 (kg/t)", 1_000.0),
        ("U3O8 lb/ton", 500.0),
        ("Ag (oz/tonne)", 31.103_476_8),
        ("Au [mg/kg]", 1.0),
    ];
    for (name, grams) in units {
        let unit = read(graded(name), json!({})).1.reading.grade_unit;
        let (_, inspection) = read(graded(name), json!({"grade_unit": "g/t", "input": {"grade_unit": unit}}));
        close(inspection.mean_grade, 3.125 * grams);
    }
}

#[test]
fn a_unit_that_is_not_understood_is_asked_about() {
    for name in ["Au (dwt)", "Au g/m3", "Au_dwt", "Cu, ‰", "Ag (oz/t)"] {
        asks(graded(name), json!({"grade_unit": "g/t"}), "input.grade_unit");
        is_standard(&read(graded(name), json!({"input": {"grade_unit": "g/t"}})));
    }
    for name in ["Au (OK)", "Au (capped)", "Au [1]", "Grade (Au)"] {
        is_standard(&read(graded(name), json!({})));
    }
    is_standard(&read(graded("Ag (oz/t)"), json!({"grade_unit": "oz/tonne"})));
    is_standard(&read(standard().replacen('z', "z (mAHD)", 1), json!({})));
    asks(standard().replacen('x', "X (km)", 1), json!({}), "input.length_unit");
    asks(with("mass (kg),au", |_| "2700000,1".into()), json!({}), "input.mass_unit");
}

#[test]
fn a_sign_in_the_cells_is_their_unit() {
    for (name, before, after, unit) in [("cu", "", "%", "%"), ("cu", "", " %", "%"), ("nsr", "$", "", "$/t")]
    {
        let read = read(with(name, |b| format!("{before}{}{after}", b.grade)), json!({}));
        is_standard(&read);
        assert_eq!(json!(read.1.reading.grade_unit), unit);
    }
}

#[test]
fn money_and_codes_are_not_taken_for_a_grade() {
    let (worth, codes) =
        (with("value", |b| (9e3 * (b.grade - 2.0)).to_string()), with("unit", |b| b.index[0].to_string()));
    for (text, cause) in [(&worth, "like money"), (&codes, "like codes")] {
        asks(text, json!({}), "columns.grades");
        says(&[objection(text, json!({})).message], cause);
    }
    assert_eq!(read(codes, json!({"columns": {"grades": ["unit"]}})).1.mean_grade, 1.5);
}
