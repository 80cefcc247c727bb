//! A schedule in every file that carries it.

use super::downloads::{Solved, figure, rows};
use super::spreadsheet::Spreadsheet;
use super::*;
use calamine::Data;
use stopewise::engine::{Project, Run, open_project};
use stopewise::error::Result;
use stopewise::export::{Format, ReportExtras};
use stopewise::schedule::{Schedule, ScheduleOptions};

const CAPITAL: f64 = 5e6;

/// The hand-solved mine in half-year periods, each of which can take three quarters of a stope.
fn scheduled(csv: String, change: impl FnOnce(&mut Value)) -> (Solved, Schedule) {
    let solved = Solved::new(csv, |scenario| {
        scenario["schedule"] = json!({
            "period": 0.5, "discount_rate": 0.1, "sinking_rate": 200, "mining_rate": 30_000,
            "initial_capital": CAPITAL, "fixed_cost": 400_000,
        });
        change(scenario);
    });
    let (Solved { engine, scenario, result }, mut host) = (&solved, Unattended);
    let schedule = engine.schedule(scenario, result.design(), ScheduleOptions::default(), &mut host);
    let schedule = pollster::block_on(schedule).unwrap();
    (solved, schedule)
}

fn plain() -> (Solved, Schedule) {
    scheduled(blocks(0.0, "lode"), |_| ())
}

fn bytes(solved: &Solved, schedule: &Schedule, format: Format) -> Result<Vec<u8>> {
    let (extras, mut out) =
        (ReportExtras { schedule: Some(schedule.clone()), ..Default::default() }, Vec::new());
    solved.engine.download(format, &solved.scenario, &solved.result, &extras, &mut out).map(|()| out)
}

fn text(solved: &Solved, schedule: &Schedule, format: Format) -> String {
    String::from_utf8(bytes(solved, schedule, format).unwrap()).unwrap()
}

#[test]
fn the_workbooks_formulas_give_the_npv_and_the_values_stored_beside_them() {
    let (solved, schedule) = plain();
    let book = Spreadsheet::open(bytes(&solved, &schedule, Format::Workbook).unwrap());
    assert!(["NPV", "IRR"].iter().all(|name| book.formulas.contains_key(&book.beside(name))));
    assert_near(book.value(&book.beside("NPV")), schedule.npv.mean);
    assert_near(1e3 * book.value(&book.beside("IRR")), 1e3 * schedule.irr.unwrap());
    assert!(book.formulas.len() > 6 * schedule.periods.len());
    for place in book.formulas.keys() {
        let Data::Float(stored) = book.stored[place] else { panic!("{place:?} has no stored number") };
        assert_near(book.value(place), stored);
    }
}

#[test]
fn the_workbook_follows_its_inputs() {
    let (solved, schedule) = plain();
    let mut book = Spreadsheet::open(bytes(&solved, &schedule, Format::Workbook).unwrap());
    let mut npv_with = |name: &str, value: f64| {
        book.stored.insert(book.beside(name), Data::Float(value));
        book.value(&book.beside("NPV"))
    };
    let at_a_fifth: f64 = schedule.periods.iter().map(|p| p.flows.cash.mean / 1.2f64.powf(p.end)).sum();
    assert_near(npv_with("Discount rate", 0.2), at_a_fifth - CAPITAL);
    assert_near(npv_with("Initial capital", 0.0), at_a_fifth);
    npv_with("Discount rate", 0.0);
    assert_near(npv_with("Fixed cost for a year", 0.0), OBJECTIVE);
}

#[test]
fn the_periods_add_up_to_the_npv() {
    let (solved, schedule) = plain();
    let periods = rows(&text(&solved, &schedule, Format::Periods));
    assert_eq!(periods.len(), 1 + schedule.periods.len());
    let total = |column: &str| periods.iter().map(|row| figure(row, column)).sum::<f64>();
    assert_near(total("present_value_mean"), schedule.npv.mean);
    assert_near(total("tonnes_mean"), 80_000.0);
    assert_near(total("recovered_metal_mean"), 640_000.0);
    assert_near(total("access_m"), 100.0);
    let costs = ["mining_cost_mean", "processing_cost_mean", "access_cost", "development_cost"];
    assert_near(total("revenue_mean") - costs.map(total).iter().sum::<f64>(), OBJECTIVE);
    assert_near(total("cash_mean"), OBJECTIVE - total("fixed_cost") - total("initial_capital"));
    assert_near(figure(periods.last().unwrap(), "cumulative_present_value_p10"), schedule.npv.p10);
}

#[test]
fn the_stopes_table_gains_each_stopes_periods_before_its_metals() {
    let (solved, schedule) = plain();
    let (without, with) = (solved.text(Format::Stopes), text(&solved, &schedule, Format::Stopes));
    assert!(with.contains(",crosscut_m,first_period,last_period,start_years,end_years,value_per_tonne,"));
    for (short, long) in without.lines().zip(with.lines()) {
        let mut cells: Vec<&str> = long.split(',').collect();
        cells.drain(cells.len() - 7..cells.len() - 3);
        assert_eq!(cells.join(","), short);
    }
    for row in rows(&with) {
        let mines = |period: &&stopewise::schedule::Period| {
            period.stopes.iter().any(|share| share.stope.to_string() == row["stope"])
        };
        let own: Vec<_> = schedule.periods.iter().filter(mines).collect();
        let (first, last) = (own[0], own[own.len() - 1]);
        let found = ["first_period", "last_period", "start_years", "end_years"].map(|key| figure(&row, key));
        assert_eq!(found, [first.period as f64, last.period as f64, first.start, last.end]);
    }
}

#[test]
fn the_report_charts_the_schedule_and_marks_what_was_assumed() {
    let (solved, schedule) = plain();
    let report = text(&solved, &schedule, Format::Report);
    assert_eq!(report.matches(">Years</text>").count(), 4);
    let npv = format!("<td>NPV</td><td>{}</td>", stopewise::words::number(schedule.npv.mean.round()));
    for words in [&npv, "before tax", "1,200 m a year (assumed)", "<td>30,000 t a year</td>"] {
        assert!(report.contains(words), "{words}");
    }
    assert!(!report.contains("NaN") && !report.contains("not scheduled"));
    assert!(solved.text(Format::Report).contains("not scheduled"));
}

#[test]
fn a_single_estimate_has_no_percentiles() {
    let (solved, schedule) =
        scheduled(blocks(0.0, "lode"), |scenario| scenario["columns"]["grades"] = json!(["au_2"]));
    assert!(!text(&solved, &schedule, Format::Report).contains("P10"));
    assert!(rows(&text(&solved, &schedule, Format::Periods)).iter().all(|row| row["cash_p10"].is_empty()));
    let book = Spreadsheet::open(bytes(&solved, &schedule, Format::Workbook).unwrap());
    assert!(book.stored.values().all(|value| !value.to_string().contains("P10")));
}

#[test]
fn names_stay_text_in_a_schedules_files() {
    let (zone, metal) = ("=1+1<Ó>&_x0041_", "=<b>ag");
    let (solved, schedule) = scheduled(blocks(0.0, zone).replace("au_2", metal), |scenario| {
        scenario["zones"][0]["name"] = json!(zone);
        scenario["columns"]["grades"] = json!(["au_1"]);
        scenario["economics"]["by_products"] = json!([{ "column": metal, "grade_unit": "g/t", "price": 900, "price_unit": "kg", "recovery": 0.5 }]);
    });
    let book = Spreadsheet::open(bytes(&solved, &schedule, Format::Workbook).unwrap());
    for name in [zone, "=<b>ag grade (g/t)"] {
        let (place, _) = book.stored.iter().find(|(_, value)| *value == name).expect(name);
        assert!(!book.formulas.contains_key(place));
    }
    assert_near(book.value(&book.beside("NPV")), schedule.npv.mean);
    let periods = rows(&text(&solved, &schedule, Format::Periods));
    assert_near(periods.iter().map(|row| figure(row, "by_product_=<b>ag_recovered_metal_mean")).sum(), 400.0);
    assert!(!text(&solved, &schedule, Format::Report).contains("<b>"));
}

#[test]
fn a_schedule_that_is_missing_empty_or_another_designs_is_refused() {
    let (solved, schedule) = plain();
    let extras = ReportExtras::default();
    let missing =
        solved.engine.download(Format::Workbook, &solved.scenario, &solved.result, &extras, &mut Vec::new());
    assert!(missing.unwrap_err().to_string().contains("schedule the design first"));

    let at_price = |price: f64| scheduled(blocks(0.0, "lode"), |s| s["economics"]["price"] = json!(price));
    let refusal = bytes(&at_price(60.0).0, &schedule, Format::Stopes).unwrap_err();
    assert!(refusal.to_string().contains("another design"), "{refusal}");

    let (empty, none) = at_price(1.0);
    assert!(bytes(&empty, &none, Format::Periods).unwrap_err().to_string().contains("mines nothing"));
    assert!(!text(&empty, &none, Format::Report).contains("NPV"));
}

#[test]
fn a_project_keeps_the_schedule() {
    let (Solved { engine, scenario, result }, schedule) = plain();
    let run =
        Run { name: String::new(), scenario: scenario.clone(), result, schedule: Some(schedule.clone()) };
    let mut saved = Vec::new();
    engine.save_project(&Project { scenario, result: Some(run), ..Project::default() }, &mut saved).unwrap();
    let opened = open_project(&*file("mine.stopewise", saved), &|_| Box::new(std::io::sink())).unwrap();
    assert_eq!(opened.result.unwrap().schedule, Some(schedule));
}
