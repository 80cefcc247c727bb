//! Stop, time limits and progress, on a clock of the test's own.

use super::{load, scenario};
use crate::clock::{TICK, Ticking, check_every_ending, few_looks};
use serde_json::json;
use stopewise::blocks::{BlockModel, example_model};
use stopewise::candidates::Site;
use stopewise::scenario::Scenario;
use stopewise::solver::{Host, Options, Progress, Solution, Stage, Status, Thresholds, solve};

fn run((model, scenario): &(BlockModel, Scenario), options: Options, host: &mut Ticking) -> Solution {
    pollster::block_on(solve(model, scenario, &options, host)).unwrap()
}

/// Its first bound allows for moving the access along every drive, so no search of it can end at its first report.
fn lode() -> (BlockModel, Scenario) {
    example_model("lode-small", 1).unwrap()
}

#[test]
fn a_search_that_ends_at_its_first_layout_keeps_it_and_says_how_it_ended() {
    let (case, exact) = (lode(), Options { gap: 0.0, ..Options::default() });
    let mut listener = Ticking::by(TICK);
    let optimum = run(&case, exact.clone(), &mut listener);
    assert_eq!(optimum.status, Status::Optimal);
    let best = optimum.design.objective;
    assert!(listener.reports.iter().any(|report| report.design.is_some()));
    assert!(listener.reports.iter().all(|report| report.objective < best + 0.1 && report.bound > best - 0.1));

    let stopped = run(&case, exact.clone(), &mut Ticking { stops_once_reported: true, ..Ticking::default() });
    let timed_out = run(&case, Options { time_limit: Some(0.0), ..exact }, &mut Ticking::default());
    assert_eq!((stopped.status, timed_out.status), (Status::Stopped, Status::TimeLimit));
    let site = Site::new(&case.0, &case.1).unwrap();
    for early in [stopped, timed_out] {
        assert!(early.design.objective > 0.0 && early.design.objective < best + 0.1 && early.bound > best);
        assert_eq!(early.layout.violations(&site), [""; 0]);
    }
}

/// With a limit of no time, and with the first prices guessed or not.
fn hurried(case: &(BlockModel, Scenario), tick: f64) -> [Solution; 2] {
    [1, 0].map(|scouting| {
        let thresholds = Thresholds { scouting, ..Thresholds::default() };
        run(case, Options { time_limit: Some(0.0), thresholds, ..Options::default() }, &mut Ticking::by(tick))
    })
}

#[test]
fn guessed_prices_give_a_closer_first_bound_for_every_access() {
    let mut case = lode();
    let optimum = |case: &_| run(case, Options::default(), &mut Ticking::default()).design.objective;
    let [guessed, free] = hurried(&case, 0.0);
    assert!(optimum(&case) <= guessed.bound && guessed.bound < 0.9 * free.bound);

    // The guess is made with the first access, and its prices must not be charged to one that has no such limit.
    case.1.capacities.processing = None;
    case.1.accesses[0].hoisting_capacity = Some(200_000.0);
    case.1.accesses[1].hoisting_capacity = None;
    case.1.penalties.hoisting = 10.0;
    let unlimited = Scenario { accesses: case.1.accesses[1..2].to_vec(), ..case.1.clone() };
    assert!(hurried(&case, 0.0)[0].bound >= optimum(&(case.0, unlimited)));
}

#[test]
fn a_limit_that_ends_the_guess_keeps_the_levels_that_it_planned() {
    let case = example_model("lode", 1).unwrap();
    let best = run(&case, Options { gap: 0.01, ..Options::default() }, &mut Ticking::default());
    let [guessed, free] = hurried(&case, 0.01).map(|early| early.design.objective / best.design.objective);
    assert!(guessed > 0.5 && guessed > free, "{guessed} and {free}");
}

#[test]
fn stop_and_the_time_limit_hold_at_any_moment() {
    check_every_ending(&lode(), 0.001);
}

#[test]
fn one_level_with_pillars_as_wide_as_the_model_can_be_ended_while_it_is_planned() {
    const SIDE: usize = 120;
    let row = |cell: usize| {
        let [x, y, z] = [cell % SIDE, cell / SIDE % SIDE, cell / SIDE / SIDE].map(|index| 10 * index + 5);
        format!("{x},{y},{},{}\n", z + 100, 5.0 + (cell * 7919 % 1000) as f64 / 100.0)
    };
    let csv = format!("x,y,z,au\n{}", (0..2 * SIDE * SIDE).map(row).collect::<String>());
    let with_pillars = |blocks: usize| {
        let mut scenario = scenario();
        scenario["zones"][0]["longitudinal_pillar"] = json!(10 * blocks);
        scenario["zones"][0]["rib_pillar"] = json!(10 * blocks);
        check_every_ending(&load(&csv, &scenario), 0.0)
    };
    let (alone, _) = with_pillars(SIDE);
    assert_eq!((alone.status, alone.layout.stopes.len()), (Status::Optimal, 1));
    // With room in each corner, strips no longer settle it at once.
    let (best, host) = with_pillars(SIDE - 8);
    assert_eq!((best.status, best.layout.stopes.len()), (Status::Optimal, 4));
    // A level that was planned in one piece would be done within a dozen looks.
    let looks = (host.reports[0].seconds - best.timings.candidates) / TICK;
    assert!(looks > 20.0, "{looks}");
}

#[test]
fn a_slow_search_is_never_silent_and_a_quick_one_never_stalls() {
    let case = lode();
    let (mut quick, mut slow) = (Ticking::by(1e-9), Ticking::by(0.25));
    let results = [&mut quick, &mut slow].map(|host| run(&case, Options::default(), host));
    assert_eq!((&results[0].design, results[0].status), (&results[1].design, results[1].status));
    assert!(quick.reports.iter().all(|report| report.stalled_seconds.is_none()));

    let mut stages: Vec<Stage> = slow.stages.iter().map(|&(stage, _)| stage).collect();
    stages.dedup();
    assert_eq!(stages, [Stage::Candidates, Stage::FirstLayout]);
    let heard = slow.stages.iter().map(|&(_, seconds)| seconds).chain(slow.reports.iter().map(|r| r.seconds));
    let silence = heard.clone().zip(heard.skip(1)).map(|(before, after)| after - before).fold(0.0, f64::max);
    let few = few_looks(&Site::new(&case.0, &case.1).unwrap());
    assert!(silence <= 1.0 + few as f64 * slow.tick, "{silence} s");
}

/// An hour passes as it hears the first report.
struct Dozing(Ticking);

impl Host for Dozing {
    fn now(&self) -> f64 {
        if self.0.reports.is_empty() { 0.0 } else { 3600.0 }
    }

    fn report(&mut self, progress: &Progress) {
        self.0.report(progress);
    }
}

#[test]
fn a_gap_that_stands_still_is_reported_as_stalled_and_the_search_goes_on() {
    let ((model, scenario), mut host) = (lode(), Dozing(Ticking::default()));
    let solution = pollster::block_on(solve(&model, &scenario, &Options::default(), &mut host)).unwrap();
    let [first, again, ..] = &host.0.reports[..] else { panic!("{:?}", host.0.reports.len()) };
    assert_eq!((first.stalled_seconds, again.stalled_seconds), (None, Some(3600.0)));
    assert_eq!((again.gap, &again.design), (first.gap, &None));
    assert!(solution.gap <= 0.001 && solution.status != Status::Stopped);
}
