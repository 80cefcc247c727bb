//! Development, the ramp and the planner's choices, in the files.

use super::downloads::{Solved, figure};
use super::*;
use stopewise::blocks::Point;
use stopewise::export::Format;

/// The hand-solved mine from a ramp that stands well off the ore.
fn from_a_ramp(change: impl FnOnce(&mut Value)) -> Solved {
    Solved::new(blocks(0.0, "lode"), |scenario| {
        scenario["accesses"][0]["y"] = json!(ORIGIN[1] - 70.0);
        scenario["accesses"][0]["gradient"] = json!(0.125);
        change(scenario);
    })
}

fn length([from, to]: [Point; 2]) -> f64 {
    (0..3).map(|axis| (to[axis] - from[axis]).powi(2)).sum::<f64>().sqrt()
}

/// The length of the LINEs whose layer's name has this ending.
fn in_dxf(text: &str, ending: &str) -> f64 {
    let line = |entity: &str| {
        let values: Vec<&str> = entity.lines().skip(1).step_by(2).collect();
        let end = |first: usize| [0, 1, 2].map(|axis| values[first + axis].parse().unwrap());
        if values[0].ends_with(ending) { length([end(1), end(4)]) } else { 0.0 }
    };
    text.split("\r\nLINE\r\n").skip(1).map(line).sum()
}

fn in_obj(text: &str) -> f64 {
    let records = |kind: &'static str| {
        let numbers = |rest: &str| rest.split(' ').map(|n| n.parse().unwrap()).collect::<Vec<f64>>();
        text.lines().filter_map(move |line| line.strip_prefix(kind)).map(numbers)
    };
    let vertices: Vec<Point> = records("v ").map(|v| [v[0], v[1], v[2]]).collect();
    records("l ").map(|ends| length([0, 1].map(|end| vertices[ends[end] as usize - 1]))).sum()
}

#[test]
fn what_is_drawn_is_what_is_counted() {
    let solved = from_a_ramp(|_| ());
    let design = solved.result.design();
    let on_levels: f64 = design.levels.iter().map(|level| level.drift_metres + level.crosscut_metres).sum();
    let (dxf, ramp) = (solved.text(Format::Dxf), &design.accesses[0]);
    assert!(on_levels >= 2.0 * (40.0 + 70.0) && ramp.points.len() > 4);
    assert_near(in_dxf(&dxf, "_DEVELOPMENT"), on_levels);
    assert!((in_dxf(&dxf, "ACCESS") / ramp.metres - 1.0).abs() < 0.01);
    assert_near(in_obj(&solved.text(Format::Obj)), on_levels + in_dxf(&dxf, "ACCESS"));
    // The last view has all of the design, and its legend one line more.
    let picture = solved.text(Format::Picture);
    let whole = picture.rsplit("<svg class").next().unwrap();
    assert_eq!(whole.matches("<path class=\"drive\"").count(), design.development.len() + 1);
}

#[test]
fn the_report_says_what_is_not_paid_for() {
    let free = from_a_ramp(|_| ());
    let words = format!("so {:.0} m are not paid for", free.result.design().uncosted_metres);
    assert!(free.text(Format::Report).contains(&words), "{words}");
    let costed =
        from_a_ramp(|scenario| scenario["economics"]["crosscut_cost"] = json!(100)).text(Format::Report);
    assert!(costed.contains("m of ramp, 80 m of drift") && !costed.contains("not paid for"));
}

#[test]
fn the_report_lists_the_rules_and_what_the_choices_cost() {
    let report = from_a_ramp(|scenario| {
        scenario["economics"]["stope_cutoff"] = json!(2.5);
        scenario["accesses"][0]["pillar"] = json!(15);
        scenario["zones"][0]["max_hydraulic_radius"] = json!({ "walls": 7 });
        scenario["site"] = json!({ "surface": { "elevation": 200 }, "crown_pillar": 25 });
        scenario["choices"] = json!({ "forbidden_levels": [{ "zone": "lode", "floor": 120 }] });
    })
    .text(Format::Report);
    // The upper level's two stopes, less its 40 m of drift.
    let cost = "choices cost $11,996,000 of the objective";
    for words in
        ["2.5 g/t, diluted", "Pillar (m)", "walls 7, roof no limit", "Crown pillar", "lode at 120", cost]
    {
        assert!(report.contains(words), "{words}");
    }
}

#[test]
fn a_result_saved_without_development_still_draws_its_drifts() {
    let mut solved = from_a_ramp(|_| ());
    assert_eq!(figure(&solved.rows(Format::Stopes)[0], "hydraulic_radius_roof_m"), 5.0);
    let mut saved = json!(solved.result);
    saved.as_object_mut().unwrap().remove("development");
    saved["accesses"][0].as_object_mut().unwrap().remove("points");
    saved["stopes"][0].as_object_mut().unwrap().remove("hydraulic_radius");
    solved.result = serde_json::from_value(saved).unwrap();
    let dxf = solved.text(Format::Dxf);
    assert!(in_dxf(&dxf, "_DEVELOPMENT") >= 80.0);
    assert_near(in_dxf(&dxf, "ACCESS"), 100.0);
    assert_eq!(solved.rows(Format::Stopes)[0]["hydraulic_radius_roof_m"], "");
}
