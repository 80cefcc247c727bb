//! The search never breaks a rule, so only periods that are broken on purpose can test the check.

use super::*;
use crate::schedule::periods::idle;
use crate::schedule::workings::FarFace;

/// Two stopes on the upper level, of which the farther has a crosscut, and one on the lower.
fn workings() -> Workings {
    let faces = |reaches: &[f64]| {
        [vec![], reaches.iter().map(|&reach| FarFace { reach, bends: reach / 10.0 }).collect()]
    };
    let level = |id, depth: f64, faces| LevelWork { id, floor: -depth, depth, main_crosscut: 5.0, faces };
    let stope = |id, level, reach, crosscut| StopeWork {
        id,
        level,
        reach: [0.0, reach],
        crosscut,
        tonnes: 1.0,
        value: 0.0,
        ore: vec![],
    };
    Workings {
        levels: vec![level(1, 10.0, faces(&[10.0, 20.0])), level(2, 20.0, faces(&[10.0]))],
        stopes: vec![stope(1, 0, 10.0, 0.0), stope(2, 0, 20.0, 3.0), stope(3, 1, 10.0, 0.0)],
        access_cost: 0.0,
        drift_cost: 0.0,
        crosscut_cost: 0.0,
        level_cost: 0.0,
        processing_charge: 0.0,
    }
}

/// Valid, with each rate used in full.
fn valid() -> (Vec<Period>, UsedSettings) {
    let settings = UsedSettings {
        period: 1.0,
        discount_rate: 0.0,
        sinking_rate: 10.0,
        development_rate: 30.0,
        mining_rate: 1.0,
        processing_rate: None,
        initial_capital: 0.0,
        fixed_cost: 0.0,
        stope_order: StopeOrder::Retreat,
        level_order: LevelOrder::TopDown,
        horizon: 5.0,
    };
    let mut periods: Vec<Period> = (0..5).map(|index| idle(index, &settings)).collect();
    let whole = |stope| vec![StopeShare { stope, share: 1.0 }];
    let driven = |level, high_m: f64, stope_crosscuts_m| {
        let bends_m = high_m / 10.0;
        vec![LevelAdvance {
            level,
            low_m: 0.0,
            high_m,
            bends_m,
            main_crosscut_m: 5.0,
            stope_crosscuts_m,
            opened: true,
        }]
    };
    (periods[0].access_m, periods[1].access_m) = (10.0, 10.0);
    (periods[1].drifts, periods[1].crosscuts, periods[2].drifts) =
        (driven(1, 20.0, 3.0), whole(2), driven(2, 10.0, 0.0));
    (periods[2].stopes, periods[3].stopes, periods[4].stopes) = (whole(2), whole(1), whole(3));
    (periods, settings)
}

fn swap_stopes(periods: &mut [Period], a: usize, b: usize) {
    (periods[a].stopes, periods[b].stopes) = (periods[b].stopes.clone(), periods[a].stopes.clone());
}

type Breach = (&'static str, fn(&mut [Period], &mut UsedSettings));

const BREACHES: [Breach; 19] = [
    ("the sinking rate", |_, settings| settings.sinking_rate = 9.9),
    ("the development rate", |_, settings| settings.development_rate = 29.9),
    ("the mining rate", |_, settings| settings.mining_rate = 0.99),
    ("after the horizon", |_, settings| settings.horizon = 4.0),
    ("work is negative", |periods, _| periods[2].access_m = -1.0),
    ("no part of the design", |periods, _| periods[4].stopes[0].stope = 4),
    ("level 1 is driven before the access", |periods, _| periods[0].access_m = 9.0),
    ("level 1 is driven before it is opened", |periods, _| periods[1].drifts[0].opened = false),
    ("level 1 is driven before its main crosscut", |periods, _| periods[1].drifts[0].main_crosscut_m = 4.0),
    ("level 1 has bends", |periods, _| periods[1].drifts[0].bends_m = 1.0),
    ("level 1 has metres in no stope's", |periods, _| periods[1].drifts[0].stope_crosscuts_m = 2.0),
    ("stope 2 has its crosscut driven before", |periods, _| periods[1].drifts[0].high_m = 19.0),
    ("stope 2 is mined before", |periods, _| periods[1].crosscuts[0].share = 0.5),
    ("stope 3 is mined before", |periods, _| swap_stopes(periods, 2, 4)),
    ("stope 1 starts before", |periods, _| swap_stopes(periods, 2, 3)),
    ("stope 3 starts before", |periods, _| swap_stopes(periods, 3, 4)),
    ("stope 2 starts before", |_, settings| settings.level_order = LevelOrder::BottomUp),
    ("stope 3 is not dug exactly once", |periods, _| periods[4].stopes[0].share = 0.9),
    ("the access is not dug exactly once", |periods, _| periods[2].access_m = 1.0),
];

#[test]
fn each_broken_rule_is_found() {
    let (periods, settings) = valid();
    assert_eq!(violations(&periods, &workings(), &settings), [""; 0]);
    for (words, break_it) in BREACHES {
        let (mut periods, mut settings) = valid();
        break_it(&mut periods, &mut settings);
        let found = violations(&periods, &workings(), &settings);
        assert!(found.iter().any(|fault| fault.contains(words)), "{words}: {found:?}");
    }
}
