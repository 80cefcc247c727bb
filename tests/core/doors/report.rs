//! What the report says, and that it says the same as the other outputs.

use super::command::Folder;
use super::downloads::{Solved, figure, rows};
use super::project::open;
use super::*;
use stopewise::export::{Format, ReportExtras};
use stopewise::study::StudyResult;

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).expect(start).1.split_once(end).expect(end).0
}

fn lead(report: &str) -> Vec<[&str; 2]> {
    let entries = between(report, "<dl class=\"lead\">", "</dl>").split("<div>").skip(1);
    entries.map(|entry| [between(entry, "<dt>", "</dt>"), between(entry, "<dd>", "</dd>")]).collect()
}

fn study(solved: &Solved, request: Value) -> StudyResult {
    let (request, mut host, mut unheard) = (serde_json::from_value(request).unwrap(), Unattended, |_: &_| ());
    let running =
        solved.engine.study(&solved.scenario, &request, Options::default(), &mut host, &mut unheard);
    serde_json::from_value(json!(pollster::block_on(running).unwrap())).unwrap()
}

fn with_studies(solved: &Solved, studies: &[StudyResult]) -> String {
    solved.with(Format::Report, &ReportExtras { studies: studies.into(), ..ReportExtras::default() }).unwrap()
}

#[test]
fn the_summary_the_report_the_csv_and_the_json_lead_with_the_same_figures() {
    let folder = Folder::new("lead");
    // The design is chosen on 6 g/t and measured on 10 g/t, and it is rewarded for metal, so no other profit agrees.
    let with_silver = |line: &str| format!("{line},{}\n", if line.starts_with('x') { "ag" } else { "30" });
    folder.write("mine.csv", &blocks(0.0, "lode").lines().map(with_silver).collect::<String>());
    let mut scenario = scenario();
    scenario["columns"] = json!({ "zone": "zone", "grades": ["au_1"], "validation_grades": ["au_2"] });
    scenario["economics"]["by_products"] =
        json!([{ "column": "ag", "grade_unit": "g/t", "price": 1000, "price_unit": "kg", "recovery": 0.5 }]);
    (scenario["penalties"], scenario["report"]) =
        (json!({ "metal": 0.2 }), json!({ "currency": "€", "title": "Old" }));
    folder.write("scenario.json", &scenario.to_string());
    let case = "mine.csv --scenario scenario.json --currency ZAR --title New";
    let summary =
        folder.run(&format!("schedule {case} --report r.html --stopes s.csv --periods p.csv")).stdout;
    let text = |name: &str| String::from_utf8(folder.read(name)).unwrap();
    let (report, printed) = (text("r.html"), folder.json(&format!("schedule {case} --json")));

    // 80,000 t earn 500 + 15 and cost 100 each, and development costs 108,000.
    let npv = printed["npv"]["mean"].as_f64().unwrap();
    let expected = [
        ["Profit", "ZAR 33.1M"],
        ["Ore", "80.0 kt"],
        ["Grade", "10.0 g/t"],
        ["Recovered metal", "800 kg"],
        ["Recovered ag", "1.20 t"],
        ["NPV", &format!("ZAR {:.1}M", npv / 1e6)],
    ];
    assert_eq!(lead(&report), expected);
    for (line, expected) in summary.lines().zip(expected) {
        assert_eq!(
            line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).take(2).collect::<Vec<_>>(),
            expected
        );
    }
    let (design, stopes) = (&printed["design"], rows(&text("s.csv")));
    let sum = |column: &str| stopes.iter().map(|row| figure(row, column)).sum::<f64>();
    for (field, in_csv, expected) in [
        ("profit", sum("value") - 108_000.0, 33_092_000.0),
        ("ore", sum("ore_tonnes"), 80_000.0),
        ("grade", sum("metal") / sum("ore_tonnes"), 10.0),
        ("recovered_metal", sum("metal"), 800_000.0),
    ] {
        assert_near(design["risk"][field]["mean"].as_f64().unwrap(), expected);
        assert_near(in_csv, expected);
    }
    assert_near(design["metals"][1]["recovered"].as_f64().unwrap(), 1.2e6);
    assert_near(figure(rows(&text("p.csv")).last().unwrap(), "cumulative_present_value_mean"), npv);

    let objective = stopewise::words::number(design["objective"].as_f64().unwrap().round());
    assert!(report.find(&objective).unwrap() > report.find("<h2>Proof").unwrap());
    assert!(report.contains("<h1>New</h1>") && !report.contains('$') && !report.contains('€'));
}

#[test]
fn the_heading_stays_text_is_never_invented_and_changes_no_design() {
    let hostile = "</style></title><script>\"\u{1}{{ x }}";
    let heading = json!({ "title": hostile, "author": hostile, "date": hostile, "currency": "<b>\"&" });
    let (plain, headed) =
        (Solved::turned(0.0), Solved::new(blocks(0.0, "lode"), |own| own["report"] = heading));
    assert_eq!(headed.result.design(), plain.result.design());
    let sweep = study(&headed, json!({ "kind": "sweep", "setting": "economics.price", "values": [40, 60] }));
    let report = with_studies(&headed, &[sweep]);
    assert!(["<script", "<b>", "\u{1}"].iter().all(|markup| !report.contains(markup)));
    assert_eq!(
        ["</style>", "</title>", "&#60;script&#62;"].map(|text| report.matches(text).count()),
        [1, 1, 4]
    );
    assert_eq!(lead(&report)[0], ["Profit", "&#60;b&#62;&#34;&#38;23.9M"]);
    assert!(
        ["Author", "Date"]
            .iter()
            .all(|name| report.contains(name) && !plain.text(Format::Report).contains(name))
    );
}

#[test]
fn a_chance_of_loss_above_the_screens_is_explained_by_its_set() {
    let csv = blocks(0.0, "lode").replace("au_2", "au_2,v_1,v_2,v_3").replace(",0,0\n", ",0,0,0,0,0\n");
    let solved = Solved::new(csv.replace(",6,10\n", ",6,10,1,1,20\n"), |scenario| {
        scenario["columns"]["validation_grades"] = json!(["v_1", "v_2", "v_3"]);
        scenario["capacities"] = json!({ "processing": 79_990 });
    });
    let report = solved.text(Format::Report);
    for words in [
        "more than 50% of the design realisations",
        "a different set, the 3 validation realisations. On those, 4 stopes are above that share: 1, 2, 3, 4.",
        "<td>79,990</td><td>80,000</td><td>10</td><td>10</td><td>100%</td>",
    ] {
        assert!(report.contains(words), "{words}");
    }
    let captions = report.split("<caption>").skip(1).map(|rest| rest.split("</caption>").next().unwrap());
    for caption in captions.filter(|caption| !caption.contains("The accesses")) {
        assert!(caption.contains("validation realisations"), "{caption}");
    }
}

#[test]
fn what_was_suggested_stands_beside_the_figures_that_rest_on_it() {
    let assumed = ["economics.price", "density", "zones[0].sill_pillar"].map(String::from).into();
    let report =
        Solved::turned(0.0).with(Format::Report, &ReportExtras { assumed, ..Default::default() }).unwrap();
    let summary = between(&report, "<h2>Summary", "<h2>");
    assert!(
        summary.contains("assumed: metal price $50/g.") && summary.contains("2.5 t/m³ (assumed)"),
        "{summary}"
    );
    assert!(between(&report, "<h2>Inventory", "<h2>").contains("2.5 t/m³ (assumed)"));
    assert!(between(&report, "<h2>Design", "<h2>").contains("assumed settings for stope sizes"));
    assert!(report.contains("Zone &#34;lode&#34;: sill pillar") && !report.contains("sill_pillar"));
    assert!(!Solved::turned(0.0).text(Format::Report).contains("(assumed)"));
}

#[test]
fn each_study_is_read_out_and_one_of_another_mine_says_so() {
    let solved = Solved::turned(0.0);
    let requests = [
        (json!({ "kind": "compare" }), "does not differ significantly from that of the best slice design"),
        (
            json!({ "kind": "sweep", "setting": "economics.price", "values": [40, 60] }),
            "Profit runs from $17.5M (Metal price $40/g) to $30.3M (Metal price $60/g).",
        ),
        (
            json!({ "kind": "tornado" }),
            "most sensitive to the metal price: it is $17.5M if that is 20% lower",
        ),
        (json!({ "kind": "accesses" }), "The best design for each access"),
        (
            json!({ "kind": "frontier", "weights": [0, 2] }),
            "None of the weights that were tried significantly raises",
        ),
        (
            json!({ "kind": "sweep", "setting": "schedule.discount_rate", "values": [0.05] }),
            "NPV against discount rate",
        ),
        (json!({ "kind": "hill", "cutoffs": [2, 7], "rates": [20_000, 50_000] }), "The NPV is greatest"),
    ];
    let studies = requests.each_ref().map(|(request, _)| study(&solved, request.clone()));
    let report = with_studies(&solved, &studies);
    requests.iter().for_each(|(_, words)| assert!(report.contains(words), "{words}"));
    assert!(!report.contains("not about this design") && !report.contains("NaN"));

    let changed = |change: fn(&mut Value)| {
        let mut scenario = solved.scenario.clone();
        change(&mut scenario);
        with_studies(&Solved::new(blocks(0.0, "lode"), |own| *own = scenario), &studies)
    };
    let dearer = changed(|own| own["economics"]["mining_cost"] = json!(90));
    assert_eq!(dearer.matches("Mining cost from 90 to 80").count(), studies.len());
    let discounted = changed(|own| own["schedule"] = json!({ "discount_rate": 0.12 }));
    assert_eq!(discounted.matches("Discount rate from 0.12 to 0.08").count(), 2);
    let richer =
        Solved::new(blocks(0.0, "lode").replace(",6,10", ",7,11"), |own| *own = solved.scenario.clone());
    assert!(with_studies(&richer, &studies[1..2]).contains("another block model"));

    let mut damaged = json!(studies[6]);
    damaged["best"] = json!(99);
    assert!(serde_json::from_value::<StudyResult>(damaged).is_err());
}

#[test]
fn the_command_takes_a_study_from_its_json_and_nothing_else() {
    let (folder, case) = (Folder::new("report-study"), "mine.csv --scenario scenario.json");
    folder.write("t.json", &folder.run(&format!("tornado {case} --json")).stdout);
    assert_eq!(
        folder.run(&format!("solve {case} --report r.html --study t.json --assumed economics")).status,
        0
    );
    let report = String::from_utf8(folder.read("r.html")).unwrap();
    assert!(
        report.contains("Sensitivity of the profit") && report.contains("these assumed values: metal price")
    );
    for (flags, cause) in [
        ("--report r.html --study scenario.json", "scenario.json is not what a study prints"),
        ("--report t.json --study t.json", "already an input"),
        ("--report r.html --assumed price", "not a setting"),
        ("--currency Australian-dollars", "Currency, at report.currency: has 18 characters"),
    ] {
        let ran = folder.run(&format!("solve {case} {flags}"));
        assert!(ran.status == 2 && ran.stdout.is_empty() && ran.stderr.contains(cause), "{}", ran.stderr);
    }
}

#[test]
fn a_result_and_studies_that_the_first_release_saved_still_report() {
    let engine = |files: Vec<(String, Vec<u8>)>| {
        Engine::new(files.iter().map(|(name, bytes)| file(name, bytes)).collect())
    };
    let (project, files) = open(include_bytes!("../../fixtures/project-v1.stopewise")).unwrap();
    let run = project.result.unwrap();
    let report =
        Solved { engine: engine(files), scenario: run.scenario, result: run.result }.text(Format::Report);
    assert!(lead(&report).len() == 4 && report.contains("Solve again") && report.contains("<h2>Every stope"));

    let (project, files) = open(include_bytes!("../../fixtures/studies-v1.stopewise")).unwrap();
    let findings = project.workspace["studies"].as_object().unwrap().values();
    let studies: Vec<StudyResult> =
        findings.map(|own| serde_json::from_value(own["result"].clone()).unwrap()).collect();
    let (engine, scenario) = (engine(files), project.scenario);
    let report = with_studies(&Solved { result: solve(&engine, &scenario), engine, scenario }, &studies);
    assert!(
        !studies.is_empty()
            && between(&report, "<h2>Studies", "<h2>").matches("<h3>").count() == studies.len()
    );
}
