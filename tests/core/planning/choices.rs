//! What the planner's choices do to a design, and what they are said to cost.

use super::lodes::Lodes;
use super::*;
use crate::clock::{TICK, Ticking};
use stopewise::solver::{Stage, Status};

#[track_caller]
fn costs(choices: Value, expected: f64) -> Solution {
    let solution = solved(&[("choices", choices), ("max_loss_probability", json!(1))]);
    let said = solution.choices.unwrap();
    assert_near(solution.design.objective, OBJECTIVE - expected);
    [said.cost, said.least_cost, said.most_cost].into_iter().for_each(|cost| assert_near(cost, expected));
    [said.free_objective, said.free_profit].into_iter().for_each(|free| assert_near(free, OBJECTIVE));
    solution
}

#[test]
fn each_choice_costs_what_it_takes_from_the_free_optimum() {
    assert_eq!(solved(&[]).choices, None);
    costs(json!({ "locked_stopes": [stope(30, 120), stope(30, 120)] }), 0.0);
    // Out of step with the others, it leaves room for two more, which end 10 m sooner.
    costs(json!({ "locked_stopes": [stope(20, 120)] }), RICH_STOPE - 1_000.0);
    costs(json!({ "banned_stopes": [stope(90, 140)] }), RICH_STOPE - 3_000.0);
    costs(json!({ "boxes": [{ "min": [0, 85, 0], "max": [60, 500, 500] }] }), 2.0 * (RICH_STOPE - 3_000.0));
    costs(json!({ "forbidden_levels": [level(120)] }), 4.0 * RICH_STOPE - DRIFT - 20_000.0);
    // One poor stope beside the shaft, and 20 m more of drift and of shaft.
    costs(json!({ "forced_levels": [level(100)] }), -POOR_STOPE + 2_000.0 + 20_000.0);
}

#[test]
fn a_lock_overrides_the_loss_screen_and_the_cut_off_and_says_so() {
    let solution = solved(&[
        (
            "choices",
            json!({ "locked_stopes": [stope(0, 100)], "forbidden_levels": [level(120), level(140)] }),
        ),
        ("max_loss_probability", json!(0)),
        ("economics.stope_cutoff", json!(3)),
    ]);
    assert_near(solution.design.objective, POOR_STOPE - 2_000.0 - 100_000.0);
    assert_near(solution.bound, solution.design.objective);
    assert!(warns(&solution, "A lock overrides") && solution.explanation.is_none());
}

#[test]
fn a_forced_level_of_fitted_walls_is_mined_although_no_panel_on_it_could_pay() {
    // The lode is half as wide as a stope, and its 8 g/t is 4 g/t mined, which earns 96 a tonne and costs 100.
    let wide = with(walls(), &[("min_width", json!(40)), ("max_width", json!(40))]);
    let solution = solved(&[
        ("zones.0.walls", wide),
        ("economics.price", json!(24)),
        ("max_loss_probability", json!(1)),
        ("choices.forced_levels", json!([level(140)])),
    ]);
    assert_eq!(solution.design.stopes.len(), 1);
    assert_near(solution.design.objective, -4.0 * 40_000.0 - 2_000.0 - 60_000.0);
}

#[test]
fn a_lock_turns_the_design_to_the_access_whose_pillar_allows_it() {
    let access = |name: &str, x: i32, cost: i32| json!({ "name": name, "x": x, "y": 0, "z": 200, "cost_per_m": cost, "pillar": 15 });
    let accesses = ("accesses", json!([access("Near", 10, 1_000), access("Far", -50, 900_000)]));
    assert_eq!(solved(std::slice::from_ref(&accesses)).design.access.unwrap(), "Near");
    let locked = solved(&[accesses, ("choices.locked_stopes", json!([stope(0, 140)]))]);
    assert_eq!(locked.design.access.unwrap(), "Far");
}

#[test]
fn rows_copied_from_a_result_can_be_locked_banned_forced_and_forbidden() {
    for lodes in Lodes::all() {
        let (engine, open) = (lodes.engine(), lodes.scenario(90.0));
        let free = try_solve(&engine, &open, 0.02).unwrap().design;
        let again = |changes: &[(&str, Value)]| {
            try_solve(&engine, &with(open.clone(), changes), 0.02).unwrap().design
        };
        let outlines = |stopes: &[StopeRow]| stopes.iter().map(StopeRow::corners).collect::<Vec<_>>();

        // At this price nothing pays. The coordinates are rounded as a table would show them.
        let rounded = |mut row: StopeRow| {
            let corners = row.corners.iter_mut().flatten().chain([&mut row.min, &mut row.max]);
            corners.flatten().for_each(|at| *at = (*at * 100.0).round() / 100.0);
            copied(&row)
        };
        let locks = free.stopes.iter().cloned().map(rounded).collect();
        let kept = again(&[("choices.locked_stopes", locks), ("economics.price", json!(5))]);
        assert_eq!(outlines(&kept.stopes), outlines(&free.stopes), "{lodes:?}");
        assert!(kept.objective < 0.0);

        let [upper, lower] = [0, 1].map(|at| json!([{ "zone": "lode", "floor": free.levels[at].floor }]));
        let bans = json!([copied(&free.stopes[0])]);
        let rest = again(&[(
            "choices",
            json!({ "banned_stopes": bans, "forced_levels": upper, "forbidden_levels": lower }),
        )]);
        let is_open = [0, 1].map(|at| rest.levels.iter().any(|level| level.floor == free.levels[at].floor));
        assert_eq!(is_open, [true, false], "{lodes:?}");
        assert!(!outlines(&rest.stopes).contains(&free.stopes[0].corners()), "{lodes:?}");
    }
}

#[test]
fn the_search_that_prices_the_choices_says_so_and_keeps_to_the_time_limit() {
    let scenario = scenario(&[("choices", json!({ "forbidden_levels": [level(120)] }))]);
    let run = |time_limit: Option<f64>, host: &mut Ticking| {
        pollster::block_on(mine().solve(&scenario, Options { time_limit, ..Options::default() }, host))
            .unwrap()
    };
    let mut host = Ticking::by(TICK);
    let priced = run(None, &mut host);
    assert!(priced.choices.unwrap().free_objective > priced.design.objective);
    assert!(host.reports.iter().all(|report| report.objective < priced.design.objective + 0.1));
    let &(_, began) = host.stages.iter().find(|(stage, _)| *stage == Stage::Choices).unwrap();
    assert!(began >= host.reports.last().unwrap().seconds);

    // The second search has hardly begun on its candidates when the time is up.
    let hurried = run(Some(began + TICK), &mut Ticking::by(TICK));
    assert_eq!((hurried.status, hurried.choices, hurried.design), (Status::Optimal, None, priced.design));
}
