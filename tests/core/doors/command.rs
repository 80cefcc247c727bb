use super::*;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// A folder of its own for each test, with `mine.csv` and `scenario.json` in it.
pub struct Folder(pub PathBuf);

pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

const SOLVE: &str = "solve mine.csv --scenario scenario.json";

impl Folder {
    pub fn new(name: &str) -> Self {
        let folder = Self(PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name));
        fs::remove_dir_all(&folder.0).ok();
        fs::create_dir_all(&folder.0).unwrap();
        folder.write("mine.csv", &blocks(0.0, "lode"));
        folder.write("scenario.json", &scenario().to_string());
        folder
    }

    pub fn write(&self, name: &str, content: &str) {
        fs::write(self.0.join(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.join(name)).unwrap()
    }

    pub fn run(&self, line: &str) -> Ran {
        let mut command = Command::new(env!("CARGO_BIN_EXE_stopewise"));
        let output = command.args(line.split(' ')).current_dir(&self.0).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code().unwrap(), stdout, stderr }
    }

    pub fn json(&self, line: &str) -> Value {
        let Ran { status, stdout, stderr } = self.run(line);
        assert_eq!(status, 0, "{stderr}");
        serde_json::from_str(&stdout).unwrap()
    }
}

#[test]
fn inspect_and_solve_print_one_json_document() {
    let folder = Folder::new("json");
    let model = folder.json("inspect mine.csv --json");
    let understood = ["rows", "grid", "block_size", "realisations"].map(|field| &model[field]);
    assert_eq!(json!(understood), json!([48, [6, 2, 4], [10.0, 10.0, 10.0], 2]));
    let result = folder.json(&format!("{SOLVE} --gap 0 --time-limit 600 --threads 2 --json"));
    assert_near(result["objective"].as_f64().unwrap(), OBJECTIVE);
    assert_eq!(json!([&result["status"], &result["access"]]), json!(["optimal", "Main shaft"]));
    assert!(result["seconds"].as_f64() >= result["timings"]["reading"].as_f64());
    assert!(result["timings"]["reading"].as_f64() > Some(0.0));
}

#[test]
fn the_summary_is_for_people_and_warnings_go_to_standard_error() {
    let folder = Folder::new("summary");
    folder.write("mine.csv", &blocks(0.0, "lode").replacen(",0,0\n", ",-99,0\n", 1));
    let Ran { stdout, stderr, .. } = folder.run(SOLVE);
    assert!(
        ["Proven optimal", "23,892,000", "P10", "Main shaft"].iter().all(|words| stdout.contains(words)),
        "{stdout}"
    );
    let warning = &folder.json(&format!("{SOLVE} --json"))["warnings"][0];
    assert!(
        stderr.contains(&format!("warning: {}", warning.as_str().unwrap())) && !stderr.contains('\r'),
        "{stderr}"
    );
}

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    let folder = Folder::new("bad");
    folder.write("text.csv", &blocks(0.0, "lode").replacen("6,10", "6,ten", 1));
    folder.write("empty.json", "{}");
    let cases = [
        ("solve absent.csv --scenario scenario.json --json", "absent.csv"),
        ("solve text.csv --scenario scenario.json --json", "line 2"),
        ("solve mine.csv --scenario empty.json", "economics"),
        ("solve mine.csv", "--scenario"),
        ("inspect .", "could not read ."),
        ("solve mine.csv --scenario scenario.json --gap -1", "gap"),
        ("solve mine.csv --scenario scenario.json --blocks ./mine.csv", "already an input"),
        ("example absent", "lode"),
    ];
    for (line, cause) in cases {
        let Ran { status, stdout, stderr } = folder.run(line);
        assert!(
            status == 2 && stdout.is_empty() && stderr.contains(cause),
            "{line}: {status} {stdout} {stderr}"
        );
    }
    assert_eq!(folder.read("mine.csv"), blocks(0.0, "lode").as_bytes());
}

#[test]
fn each_output_is_written_even_if_another_fails() {
    let folder = Folder::new("outputs");
    let starts = [
        ("stopes", "stope,"),
        ("blocks", "x,y,z"),
        ("dxf", "  0\r\nSECTION"),
        ("dxf-faces", "  0\r\nSECTION"),
        ("result", "{"),
        ("report", "<!doctype"),
        ("project", "PK"),
    ];
    let flags: String = starts.iter().map(|(flag, _)| format!(" --{flag} out/{flag}")).collect();
    let Ran { status, stdout, stderr } = folder.run(&format!("{SOLVE}{flags} --obj mine.csv/obj"));
    assert!(
        status == 2 && stdout.contains("Proven") && stderr.contains("could not write mine.csv/obj"),
        "{stderr}"
    );
    for (flag, start) in starts {
        assert!(folder.read(&format!("out/{flag}")).starts_with(start.as_bytes()), "{flag}");
    }
}

#[test]
fn several_files_are_one_realisation_each() {
    let folder = Folder::new("several");
    for (name, grade) in [("r1.csv", "6"), ("r2.csv", "10")] {
        folder.write(
            name,
            &blocks(0.0, "lode").replace("au_1,au_2", "au").replace("6,10", grade).replace(",0,0", ",0"),
        );
    }
    let mut scenario = scenario();
    scenario["columns"]["grades"] = json!(["au"]);
    folder.write("scenario.json", &scenario.to_string());
    let result = folder.json("solve r1.csv r2.csv --scenario scenario.json --json");
    assert_eq!(result["risk"]["grade"]["values"], json!([6.0, 10.0]));
}

#[test]
fn an_example_and_a_suggested_scenario_solve_as_written() {
    let folder = Folder::new("example");
    let statuses =
        ["example tiny", "example tiny", "example tiny --force"].map(|line| folder.run(line).status);
    assert_eq!(statuses, [0, 2, 0]);
    assert_eq!(folder.json("solve tiny/model.csv --scenario tiny/scenario.json --json")["status"], "optimal");
    folder.write("suggested.json", &folder.json("suggest mine.csv").to_string());
    assert!(folder.json("solve mine.csv --scenario suggested.json --json")["objective"].as_f64() > Some(0.0));
}

#[test]
fn the_model_is_exported_to_standard_output_or_a_file() {
    let folder = Folder::new("mps");
    let export = "export-mps mine.csv --scenario scenario.json";
    let printed = folder.run(export).stdout;
    assert_eq!(folder.run(&format!("{export} --output mine.mps")).stdout, "");
    assert!(printed.ends_with("ENDATA\n") && folder.read("mine.mps") == printed.as_bytes());
}

#[test]
fn each_study_prints_json_or_a_summary_and_writes_its_table() {
    let folder = Folder::new("studies");
    let case = "mine.csv --scenario scenario.json";
    let designs = &folder.json(&format!("compare {case} --json --csv study.csv"))["designs"];
    for (index, method) in ["stochastic", "average", "slice-fixed", "slice-best"].into_iter().enumerate() {
        assert_eq!(designs[index]["method"], method);
        assert_eq!(designs[index]["stopes"].as_array().unwrap().len(), 4);
        assert_near(designs[index]["risk"]["profit"]["p50"].as_f64().unwrap(), OBJECTIVE);
    }
    assert_eq!(String::from_utf8(folder.read("study.csv")).unwrap().lines().count(), 5);
    for (study, expected) in [
        ("compare", "Profit over slice, best"),
        ("compare --preset paper", "no stope shape fits"),
        ("sweep --setting economics.price --values 40,60", "+6,400,000"),
        ("tornado --change 0.1", "Metal price −10%"),
        ("accesses", "Main shaft"),
        ("frontier --weights 0,2", "\n2       23,892,000"),
    ] {
        let Ran { status, stdout, stderr } = folder.run(&format!("{study} {case}"));
        assert!(status == 0 && stdout.contains(expected), "{study}: {stdout}{stderr}");
    }
    for mistake in ["sweep --setting economics.price --values -1", "compare --csv mine.csv"] {
        assert_eq!(folder.run(&format!("{mistake} {case}")).status, 2, "{mistake}");
    }
}

#[test]
fn the_command_says_how_the_ore_lies_and_when_cuboids_misfit_it() {
    let folder = Folder::new("misfit");
    assert_eq!(folder.run("example narrow-vein . --force").status, 0);
    let case = "model.csv --scenario scenario.json";
    assert!(folder.run(&format!("suggest {case}")).stderr.contains("to the south-east and is about"));
    let fitted = folder.run(&format!("solve {case} --gap 0.05")).stdout;
    assert!(fitted.contains("samples of the rock") && fitted.contains("planned dilution of"), "{fitted}");

    let mut boxes: Value = serde_json::from_slice(&folder.read("scenario.json")).unwrap();
    (boxes["strike"], boxes["zones"][0]["walls"], boxes["zones"][0]["widths"]) =
        (json!("y"), json!(null), json!([5]));
    folder.write("scenario.json", &boxes.to_string());
    let summary = folder.run(&format!("solve {case} --report report.html --picture design.svg")).stdout;
    let files = ["report.html", "design.svg"].map(|name| String::from_utf8(folder.read(name)).unwrap());
    assert!(files.iter().chain([&summary]).all(|text| text.contains("The ore strikes")), "{summary}");
    let study = folder.run(&format!("accesses {case}")).stderr;
    assert!(study.contains("cannot follow it") && !fitted.contains("cannot follow it"), "{study}");
}

#[test]
fn suggest_fits_nothing_to_a_guess_and_offers_named_costs() {
    let folder = Folder::new("questions");
    folder.write("open.csv", "i,j,k,au\n0,0,0,9\n1,1,1,9\n");
    let open = folder.json("suggest open.csv");
    assert_eq!((&open["columns"]["grades"], open.get("zones")), (&json!(["au"]), None));
    assert!(folder.run("suggest open.csv").stderr.contains("Set “Block size” (input.block_size)"));
    assert_eq!(folder.json("suggest mine.csv --costs bulk")["economics"]["mining_cost"], 40.0);

    folder.write("lithium.csv", &blocks(0.0, "lode").replace("au_", "li2o_"));
    assert!(folder.run("suggest lithium.csv").stderr.contains("economics.price: no price is known"));
    folder.write("price.json", r#"{"grade_unit": "%", "economics": {"price": 15000, "price_unit": "t"}}"#);
    folder.write("whole.json", &folder.json("suggest lithium.csv --scenario price.json").to_string());
    assert!(folder.json("solve lithium.csv --scenario whole.json --json")["objective"].as_f64() > Some(0.0));
}

#[test]
fn a_value_per_tonne_is_designed_on_and_spoken_of_as_money() {
    let folder = Folder::new("money");
    folder.write("nsr.csv", &blocks(0.0, "lode").replace("au_", "nsr_").replace(",6,10\n", ",300,500\n"));
    let mut settings = scenario();
    (settings["columns"]["grades"], settings["grade_unit"]) = (json!([]), json!("$/t"));
    folder.write("metal.json", &settings.to_string());
    assert!(
        folder
            .run("solve nsr.csv --scenario metal.json")
            .stderr
            .contains("economics.price_unit: must be \"$\"")
    );

    settings["economics"] = json!({"mining_cost": 80, "processing_cost": 20, "drift_cost": 100});
    folder.write("money.json", &settings.to_string());
    let result = folder.json("solve nsr.csv --scenario money.json --json");
    assert_near(result["objective"].as_f64().unwrap(), OBJECTIVE);
    assert_near(result["break_even_grade"].as_f64().unwrap(), 100.0);
    for command in ["solve", "inspect"] {
        let text = folder.run(&format!("{command} nsr.csv --scenario money.json")).stdout.to_lowercase();
        assert!(text.contains("contained value") && !text.contains("metal"), "{text}");
    }
    let economics = &folder.json("suggest nsr.csv")["economics"];
    assert_eq!((&economics["price"], &economics["price_unit"]), (&json!(1.0), &json!("$")));
}

#[test]
fn schedule_writes_its_files_and_hill_its_table() {
    let folder = Folder::new("schedule-files");
    let case = "mine.csv --scenario scenario.json";
    let ran = folder.run(&format!("schedule {case} --workbook w.xlsx --periods p.csv --stopes s.csv"));
    assert!(ran.status == 0 && ran.stdout.contains("From profit to NPV"), "{}{}", ran.stdout, ran.stderr);
    let text = |name: &str| String::from_utf8(folder.read(name)).unwrap();
    assert!(folder.read("w.xlsx").starts_with(b"PK") && text("p.csv").starts_with("period,start_years,"));
    assert!(text("s.csv").contains(",first_period,"));
    assert_eq!(folder.run(&format!("schedule {case} --periods mine.csv")).status, 2);

    let hill =
        folder.json(&format!("hill {case} --cutoffs 2,9 --rates 20000 --exponent 0.7 --csv h.csv --json"));
    assert_eq!(json!([&hill["kind"], &hill["best"], &hill["scaling"]["exponent"]]), json!(["hill", 0, 0.7]));
    assert_eq!(text("h.csv").lines().count(), 3);
    let sweep = folder.run(&format!("sweep {case} --setting economics.price --values 60 --rank-by npv"));
    assert!(sweep.stdout.contains("Life (years)"), "{}", sweep.stderr);
}

#[test]
fn schedule_prints_the_design_with_its_periods_and_names_a_bad_gap() {
    let (folder, line) = (Folder::new("schedule-json"), "schedule mine.csv --scenario scenario.json --json");
    let printed = folder.json(&format!("{line} --gap 0.02 --time-limit 60"));
    assert_near(printed["design"]["objective"].as_f64().unwrap(), OBJECTIVE);
    assert_near(printed["reconciliation"]["design_profit"].as_f64().unwrap(), OBJECTIVE);
    assert!(printed["periods"][0]["access_m"].as_f64() > Some(0.0) && printed["gap"].as_f64() <= Some(0.02));
    for (flag, field) in
        [("--gap", "error: Gap, at gap:"), ("--design-gap", "error: Gap of the design, at design_gap:")]
    {
        let ran = folder.run(&format!("{line} {flag} 2"));
        assert!(ran.status == 2 && ran.stdout.is_empty() && ran.stderr.starts_with(field), "{}", ran.stderr);
    }
}

#[test]
fn the_options_for_more_threads_are_accepted_and_change_nothing() {
    let folder = Folder::new("threads");
    let stopes = |flags: &str| folder.json(&format!("{SOLVE} --json{flags}"))["stopes"].clone();
    assert_eq!([stopes(" --threads 8"), stopes(" --workers 8")], [stopes(""), stopes("")]);
}

#[cfg(unix)]
#[test]
fn the_first_ctrl_c_says_that_it_is_stopping_and_a_second_quits_whatever_is_going_on() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    // After it has printed its result, the command waits for ever to write to a pipe that nobody reads.
    let folder = Folder::new("interrupts");
    assert!(Command::new("mkfifo").arg(folder.0.join("unread.json")).status().unwrap().success());
    let mut child = Command::new(env!("CARGO_BIN_EXE_stopewise"))
        .args(format!("{SOLVE} --json --result unread.json").split(' '))
        .current_dir(&folder.0)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let line = format!("kill -INT {}", child.id());
    let interrupt = || Command::new("sh").args(["-c", &line]).status().unwrap();
    let mut stdout = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(stdout.any(|line| line.unwrap() == "}"));
    interrupt();
    let mut stderr = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(stderr.any(|line| line.unwrap().starts_with("Stopping. A second Ctrl-C")));
    assert_eq!(child.try_wait().unwrap(), None);
    // Those that come at once count as echoes of the first.
    let status = (0..10_000).find_map(|_| {
        interrupt();
        child.try_wait().unwrap()
    });
    _ = child.kill();
    child.wait().unwrap();
    assert_eq!(status.and_then(|status| status.code()), Some(130));
}
