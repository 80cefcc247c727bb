//! Walks from the collar to every stope, and measures the way, with nothing but a result's JSON.

use super::lodes::Lodes;
use super::{assert_near, try_solve, with};
use serde_json::{Value, json};

type Point = [f64; 3];

/// Points closer than this are one.
const SAME: f64 = 1e-5;

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn point(value: &Value) -> Point {
    [0, 1, 2].map(|axis| number(&value[axis]))
}

fn points(line: &Value) -> Vec<Point> {
    list(&line["points"]).iter().map(point).collect()
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2])
}

fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|leg| distance(leg[0], leg[1])).sum()
}

fn chosen_access(result: &Value) -> &Value {
    list(&result["accesses"]).iter().find(|access| access["chosen"] == true).unwrap()
}

/// Every point that can be walked to, passing from line to line only where both have a point.
fn reached(result: &Value) -> Vec<Point> {
    let access = chosen_access(result);
    let mut ahead: Vec<_> = list(&result["development"]).iter().chain([access]).map(points).collect();
    let mut reached = vec![point(&access["top"])];
    while let Some(next) =
        ahead.iter().position(|line| line.iter().any(|&a| reached.iter().any(|&b| distance(a, b) < SAME)))
    {
        reached.extend(ahead.swap_remove(next));
    }
    assert!(ahead.is_empty(), "no way leads to {ahead:?}");
    reached
}

fn is_on_floor(stope: &Value, at: Point) -> bool {
    let ([west, south, floor], [east, north, _]) = (point(&stope["min"]), point(&stope["max"]));
    let corners = match stope.get("corners") {
        Some(corners) => [0, 1, 2, 3].map(|index| point(&corners[index])),
        None => [[west, south], [east, south], [east, north], [west, north]].map(|[x, y]| [x, y, floor]),
    };
    let is_inside = |index: usize| {
        let (a, b) = (corners[index], corners[(index + 1) % 4]);
        ((b[0] - a[0]) * (at[1] - a[1]) - (b[1] - a[1]) * (at[0] - a[0])) / distance(a, b) > -SAME
    };
    (at[2] - floor).abs() < SAME && (0..4).all(is_inside)
}

/// Gives the metres on its levels beyond their drift metres.
fn check_levels(lodes: Lodes, result: &Value) -> f64 {
    let (mut drift, mut beyond, mut has_bend) = (0.0, 0.0, false);
    for level in list(&result["levels"]) {
        let mut drawn = 0.0;
        for heading in list(&result["development"]).iter().filter(|heading| heading["level"] == level["id"]) {
            let (line, [east, north]) = (points(heading), lodes.strike());
            let (first, last, metres) = (line[0], line[line.len() - 1], lodes.unit * length(&line));
            let along = lodes.unit * ((last[0] - first[0]) * east + (last[1] - first[1]) * north).abs();
            assert_near(number(&heading["metres"]), metres);
            line.iter().for_each(|at| assert_near(at[2], number(&level["floor"])));
            let is_drive = heading["kind"] == "drive";
            assert_near(along, if is_drive { number(&level["drift_metres"]) } else { 0.0 });
            has_bend |= is_drive && metres > lodes.unit * distance(first, last) + 0.1;
            drawn += metres;
        }
        assert_near(number(&level["drift_metres"]) + number(&level["crosscut_metres"]), drawn);
        drift += number(&level["drift_metres"]);
        beyond += number(&level["crosscut_metres"]);
    }
    assert_near(number(&result["parts"]["drifts"]), -100.0 * drift);
    assert!(has_bend && list(&result["levels"]).len() == 2, "{lodes:?}");
    beyond
}

fn check_stopes(lodes: Lodes, result: &Value) {
    let (reached, stopes) = (reached(result), list(&result["stopes"]));
    for stope in stopes {
        assert!(reached.iter().any(|&at| is_on_floor(stope, at)), "{lodes:?}: no way leads to {stope}");
        let own = list(&result["development"]).iter().find(|heading| heading["stope"] == stope["id"]);
        assert_near(number(&stope["crosscut_metres"]), own.map_or(0.0, |own| number(&own["metres"])));
        assert!(own.is_none_or(|own| is_on_floor(stope, *points(own).last().unwrap())), "{own:?}");
    }
    let with_crosscuts = stopes.iter().filter(|stope| number(&stope["crosscut_metres"]) > 10.0).count();
    assert!((1..stopes.len()).contains(&with_crosscuts), "{lodes:?}");
}

/// Gives the metres that it rises above its collar.
fn check_access(lodes: Lodes, result: &Value) -> f64 {
    let access = chosen_access(result);
    let line = points(access);
    let collar = line.iter().position(|&at| distance(at, point(&access["top"])) < SAME).unwrap();
    let metres = lodes.unit * length(&line[collar..]);
    assert_near(number(&access["metres"]), metres);
    assert_near(number(&result["parts"]["access"]) / 700.0, -metres);
    assert_near(distance(line[line.len() - 1], point(&access["bottom"])), 0.0);
    for leg in line[collar..].windows(2) {
        let (run, fall) = ((leg[0][0] - leg[1][0]).hypot(leg[0][1] - leg[1][1]), leg[0][2] - leg[1][2]);
        assert_near(run, access["gradient"].as_f64().map_or(0.0, |gradient| fall / gradient));
    }
    lodes.unit * length(&line[..=collar])
}

/// A collar at 12 m lies between the two levels, whose upper one is at 20 m.
#[test]
fn every_stope_is_reached_from_the_collar_and_every_drawn_metre_is_paid_or_owned_up_to() {
    let accesses =
        [(90.0, None, 250.0), (90.0, Some(0.125), 0.0), (12.0, Some(0.15), 250.0), (12.0, None, 0.0)];
    for (index, lodes) in Lodes::all().into_iter().enumerate() {
        let engine = lodes.engine();
        // Fitted walls are slower, so each of their grids takes half of the accesses.
        for (collar, gradient, rate) in
            accesses.into_iter().skip(index % 2).step_by(1 + usize::from(lodes.has_walls))
        {
            let changes =
                [("accesses.1.gradient", json!(gradient)), ("economics.crosscut_cost", json!(rate))];
            let result = json!(try_solve(&engine, &with(lodes.scenario(collar), &changes), 0.02).unwrap());
            check_stopes(lodes, &result);
            let (beyond, raise) = (check_levels(lodes, &result), check_access(lodes, &result));
            assert_near(raise, (20.0 - collar).max(0.0));
            assert_near(number(&result["parts"]["crosscuts"]), -rate * beyond);
            assert_near(number(&result["uncosted_metres"]), raise + if rate > 0.0 { 0.0 } else { beyond });
        }
    }
}
