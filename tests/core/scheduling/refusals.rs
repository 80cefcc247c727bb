//! Settings and designs that have no schedule.

use super::*;
use stopewise::error::ErrorKind;
use stopewise::schedule::ScheduleStatus;

#[track_caller]
fn assert_refused(result: Result<Schedule>, field: &str, words: &str) {
    let error = result.unwrap_err();
    assert_eq!((error.kind, error.problems[0].field.as_deref()), (ErrorKind::Input, Some(field)));
    assert!(error.problems[0].message.contains(words), "{error}");
}

#[test]
fn a_bad_setting_names_its_field_and_the_life_that_it_implies() {
    let mine = two_stopes(|_| ());
    for (changes, field, words) in [
        (json!({ "mining_rate": 0 }), "mining_rate", "a life without end"),
        (json!({ "mining_rate": 10 }), "mining_rate", "a life of at least 400 years"),
        (json!({ "mining_rate": 1e-310 }), "mining_rate", "the limit is 100 years"),
        (json!({ "sinking_rate": 0.1 }), "sinking_rate", "a life of at least 200 years"),
        (json!({ "development_rate": 0.01 }), "development_rate", "a life of at least 2,000 years"),
        (json!({ "processing_rate": 8 }), "processing_rate", "a life of at least 500 years"),
        (json!({ "mining_rate": 200, "period": 0.01 }), "period", "a life of about 21 years"),
        (json!({ "horizon": 1e15 }), "horizon", "the limit for this design is 600"),
        (json!({ "horizon": 3.5 }), "horizon", "a life of at least 4 years"),
        (json!({ "horizon": 0.5 }), "horizon", "a life of at least 4 years"),
    ] {
        assert_refused(mine.schedule(with(yearly(), changes), 0.01), &format!("schedule.{field}"), words);
    }
    assert_refused(mine.schedule(yearly(), -1.0), "gap", "from 0 to 1");
}

#[test]
fn extreme_settings_within_the_limits_have_a_schedule() {
    let mine = two_stopes(|_| ());
    for (changes, life) in [
        (json!({ "mining_rate": 1e15, "development_rate": 1e15, "sinking_rate": 1e15 }), 3.0),
        (json!({ "mining_rate": 40, "discount_rate": 0 }), 102.0),
        (json!({ "period": 10, "discount_rate": 0.01 }), 30.0),
        (json!({ "period": 0.01, "fixed_cost": 1e12 }), 3.5),
    ] {
        let schedule = mine.schedule(with(yearly(), changes.clone()), 0.01).unwrap();
        assert!((schedule.life - life).abs() < 1e-9 && schedule.gap <= 0.01, "{changes}: {}", schedule.life);
    }
}

#[test]
fn a_design_from_other_settings_is_refused() {
    let changes: [(&str, Value, &str); 4] = [
        ("/economics/price", json!(60), "stope 1"),
        ("/economics/drift_cost", json!(900), "cost of development"),
        ("/accesses/0/name", json!("Other"), "access"),
        ("/zones/0/name", json!("other"), "stope 1"),
    ];
    let mut mine = two_stopes(|_| ());
    for (path, value, part) in changes {
        let kept = std::mem::replace(mine.scenario.pointer_mut(path).unwrap(), value);
        assert_refused(mine.schedule(yearly(), 0.01), "result", part);
        *mine.scenario.pointer_mut(path).unwrap() = kept;
    }
    mine.design.stopes[1].max[1] = 1e9;
    assert_refused(mine.schedule(yearly(), 0.01), "result", "stope 2");
}

#[test]
fn an_empty_design_has_no_schedule_and_says_so() {
    let mine = two_stopes(|scenario| scenario["economics"]["price"] = json!(1));
    for settings in [yearly(), json!({})] {
        let schedule = mine.schedule(settings, 0.01).unwrap();
        assert_eq!(
            (schedule.status, schedule.npv.mean, schedule.periods.len()),
            (ScheduleStatus::Empty, 0.0, 0)
        );
        assert_eq!(serde_json::from_value::<Schedule>(json!(schedule)).unwrap(), schedule);
        assert!(schedule.explanation.unwrap().contains("no schedule"));
    }
}
