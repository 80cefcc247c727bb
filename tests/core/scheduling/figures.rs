//! A schedule's figures, by hand and against its design's.

use super::*;
use stopewise::layout::RiskSet;
use stopewise::schedule::{Flows, Spread};

/// What money at the end of each year is worth, at 25%.
const DISCOUNTS: [f64; 4] = [0.8, 0.64, 0.512, 0.4096];

fn present(cash: [f64; 4]) -> f64 {
    cash.iter().zip(DISCOUNTS).map(|(cash, discount)| cash * discount).sum()
}

#[test]
fn two_stopes_give_the_figures_worked_by_hand() {
    let schedule = two_stopes(|_| ()).schedule(yearly(), 0.0).unwrap();
    // The farther stope goes first. It earns 1,000,000 in the design, and 0 or 1,200,000 in validation.
    let cash = |farther: f64| [-110_000.0, -30_000.0, farther - 10_000.0, 390_000.0];
    let firsts: Vec<usize> = schedule.stope_periods.iter().map(|stope| stope.first).collect();
    assert_eq!((firsts, schedule.life, schedule.risk_set), (vec![4, 3], 4.0, RiskSet::Validation));
    assert_eq!((schedule.periods[0].access_m, schedule.periods[1].drifts[0].high_m), (20.0, 20.0));
    assert_near(schedule.objective, present(cash(1e6)));

    let [poor, rich] = [0.0, 1.2e6].map(|farther| present(cash(farther)) - 200_000.0);
    assert_near(schedule.npv.p10, poor + 0.1 * (rich - poor));
    assert_near(schedule.npv.mean, (poor + rich) / 2.0);
    assert_eq!((schedule.loss_probability, schedule.payback), (0.5, Some(3.0)));
    assert_near(schedule.peak_funding.mean, (350_000.0 + 340_000.0) / 2.0);
    let at_irr = |(year, cash): (i32, f64)| cash / (1.0 + schedule.irr.unwrap()).powi(year);
    assert_near((1..).zip(cash(600_000.0)).map(at_irr).sum(), 200_000.0);

    let third = &schedule.periods[2].flows;
    assert_eq!((third.tonnes.p90, third.mining_cost.mean, third.processing_cost.mean), (2000.0, 160e3, 40e3));
    assert_near(third.grade.p90, 12.8);
    assert_near(third.revenue.mean, 800_000.0);
    // 28,000 g cost 400,000 to mine and process, 40,000 in fixed cost, and 320,000 in development and capital.
    let cost = schedule.unit_cost.unwrap();
    assert_near(cost.operating, 440.0 / 28.0);
    assert_near(cost.all_in, 760.0 / 28.0);
    assert!(schedule.basis.contains("before tax") && schedule.assumed.is_empty());
}

#[test]
fn by_products_are_counted_only_with_the_ore() {
    let mine = two_stopes(|scenario| {
        let silver =
            json!({ "column": "ag", "grade_unit": "g/t", "price": 1, "price_unit": "g", "recovery": 0.5 });
        scenario["economics"] =
            with(scenario["economics"].take(), json!({ "cutoff": 3, "by_products": [silver] }));
        scenario["mining"] = json!({ "recovery": 0.9 });
    });
    let totals = mine.schedule(yearly(), 0.0).unwrap().totals;
    // The farther stope is ore in one of the two realisations.
    let (gold, silver) = (1800.0 * (6.0 + 14.0 / 2.0), 1800.0 * (100.0 + 40.0 / 2.0));
    assert_near(totals.metals[1].contained.mean, silver);
    assert_near(totals.metals[1].recovered.mean, silver / 2.0);
    assert_near(totals.metals[1].grade.mean, silver / 2700.0);
    assert_near(totals.revenue.mean, 50.0 * gold + silver / 2.0);
}

#[test]
fn ore_above_the_processing_rate_is_charged_in_each_realisation_and_is_not_cash() {
    // In one design realisation the farther stope is below the cut-off, and sends no ore.
    let mine = two_stopes(|scenario| {
        scenario["columns"] = json!({ "grades": ["au_3", "au_4"] });
        scenario["economics"]["cutoff"] = json!(3);
        scenario["penalties"] = json!({ "processing": 0.5 });
    });
    let settings = with(yearly(), json!({ "mining_rate": 4000, "processing_rate": 3000 }));
    let schedule = mine.schedule(settings.clone(), 0.0).unwrap();
    assert_eq!((schedule.life, schedule.totals.excess_ore.mean), (3.0, 500.0));
    assert_near(schedule.discounted_processing_charge.mean, 500.0 * 10.0 * DISCOUNTS[2]);
    assert_near(schedule.objective, schedule.npv.mean + 200_000.0 - 500.0 * 10.0 * DISCOUNTS[2]);

    let dear = Designed {
        scenario: with(mine.scenario.clone(), json!({ "penalties": { "processing": 50 } })),
        ..mine
    };
    let schedule = dear.schedule(settings, 0.0).unwrap();
    assert_eq!((schedule.life, schedule.totals.excess_ore.p90), (4.0, 0.0));
}

#[test]
fn a_missing_irr_or_payback_has_its_reason() {
    let losing = two_stopes(|_| ()).schedule(with(yearly(), json!({ "initial_capital": 5e6 })), 0.0).unwrap();
    assert_eq!((losing.irr, losing.payback, losing.loss_probability), (None, None, 1.0));
    assert!(losing.why_no_irr.unwrap().contains("never earns back"));

    let free = two_stopes(|scenario| {
        scenario["economics"]["drift_cost"] = json!(0);
        scenario["accesses"][0]["cost_per_m"] = json!(0);
    });
    let free = free.schedule(with(yearly(), json!({ "initial_capital": 0, "fixed_cost": 0 })), 0.0).unwrap();
    assert!(free.irr.is_none() && free.why_no_irr.unwrap().contains("positive at any rate"));
}

#[test]
fn without_settings_the_rate_follows_taylors_rule_and_is_marked_as_assumed() {
    let schedule = two_stopes(|_| ()).schedule(json!({}), 0.01).unwrap();
    // 4,000 t last 6.5 x 0.004^0.25 = 1.63 years.
    assert_eq!(schedule.settings.mining_rate, 2400.0);
    for key in ["mining_rate", "sinking_rate", "development_rate", "initial_capital", "fixed_cost"] {
        let assumed =
            schedule.assumed.iter().find(|assumed| assumed.field == format!("schedule.{key}")).unwrap();
        assert!(assumed.value > 0.0 && json!(schedule.settings)[key] == assumed.value, "{key}");
    }
}

#[test]
fn cuboids_and_fitted_stopes_reconcile_with_their_designs() {
    let costed = |scenario: &mut Value| {
        let costs = json!({ "crosscut_cost": 1500, "level_cost": 20_000, "royalty": 0.02, "mining_cost_per_m_depth": 0.01 });
        scenario["economics"] = with(scenario["economics"].take(), costs);
        scenario["accesses"][0]["gradient"] = json!(0.125);
        scenario["accesses"][0]["cost_per_m"] = json!(500);
        scenario["accesses"].as_array_mut().unwrap().truncate(1);
    };
    for name in ["lode-small", "narrow-vein"] {
        let mine = Designed::example(name, costed);
        let (design, schedule) =
            (&mine.design, mine.schedule(json!({ "stope_order": "retreat" }), 0.02).unwrap());
        let (lines, totals) = (schedule.reconciliation, &schedule.totals);
        assert!(schedule.gap <= 0.02 && design.stopes.len() > 3, "{name}");
        assert_near(lines.net_cash, design.risk.profit.mean + lines.fixed_cost + lines.initial_capital);
        assert_near(totals.cash.p10 + totals.fixed_cost, design.risk.profit.p10);
        assert_near(totals.metals[0].recovered.p90, design.risk.recovered_metal.p90);
        assert_near(totals.development_m, design.development.iter().map(|line| line.metres).sum());
        assert_near(schedule.periods.iter().map(|period| period.access_m).sum(), design.accesses[0].metres);
        let figures: [fn(&Flows) -> Spread; 3] =
            [|flows| flows.ore, |flows| flows.revenue, |flows| flows.costs];
        for figure in figures {
            assert_near(
                schedule.periods.iter().map(|period| figure(&period.flows).mean).sum(),
                figure(totals).mean,
            );
        }
        assert_near(schedule.periods.last().unwrap().cumulative_present_value.p10, schedule.npv.p10);

        let rows = || schedule.periods.iter().flat_map(|period| &period.drifts);
        let main = design.development.iter().filter(|line| line.points.len() == 2 && line.stope.is_none());
        assert_near(rows().map(|row| row.main_crosscut_m).sum(), main.map(|line| line.metres).sum());
        assert!(name != "narrow-vein" || rows().any(|row| row.bends_m > 0.0));
    }
}

#[test]
fn a_mine_that_does_not_pay_when_discounted_is_put_off_with_a_warning() {
    let (mine, idles) = (two_stopes(|_| ()), |text: &String| text.contains("stands idle in period 1"));
    let late = mine
        .schedule(with(yearly(), json!({ "period": 10, "discount_rate": 1, "horizon": 50 })), 0.0)
        .unwrap();
    assert!(late.life == 50.0 && late.warnings.iter().any(idles));
    assert!(!mine.schedule(yearly(), 0.0).unwrap().warnings.iter().any(idles));
}
