//! The solver against a brute force that knows the shapes and none of the triangles, on seeded tiny mines.

use super::meshes::any_file;
use super::*;
use stopewise::candidates::{Cuboid, Rect, Site, Stope};
use stopewise::layout::Layout;
use stopewise::solver::Status;

const SHAFT_COST: f64 = 20_000.0;
/// A mine in which a block comes this close to a limit, in metres, is not compared.
const TOO_CLOSE_TO_CALL: f64 = 0.01;

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    Surface,
    Crown,
    Solids,
    Standoff,
    Column,
    Collar,
}

struct Mine {
    lease: Lease,
    grades: Vec<f64>,
    ridge: Ridge,
    crown: f64,
    /// They may overlap, in one file.
    solids: [Block; 2],
    /// From each block to the nearer of them.
    apart: Vec<f64>,
    mined_out: [usize; 3],
    /// From the solids, and from the block that is mined out.
    standoffs: [f64; 2],
}

fn number([x, y, z]: [usize; 3]) -> usize {
    x + 5 * (y + 3 * z)
}

/// A block's lowest and highest corner.
fn faces(cell: [usize; 3]) -> [Point; 2] {
    [0.0, 10.0].map(|face| cell.map(|index| 10.0 * index as f64 + face))
}

impl Mine {
    fn random(rng: &mut Pcg64) -> Self {
        let lease = Lease::random(rng, [5, 3, 4], 10.0);
        let solids = [8.0, 30.0].map(|largest| Block::random(rng, lease, largest));
        let apart = |cell: [usize; 3]| {
            let [low, high] = faces(cell);
            solids.iter().map(|solid| Block::upright(low, high).apart(solid)).fold(1e9, f64::min)
        };
        Self {
            lease,
            grades: lease.cells().map(|_| pick(rng, &[0.0, 1.0, 3.0, 5.0, 9.0])).collect(),
            ridge: Ridge::random(rng, lease),
            crown: pick(rng, &[0.0, 7.0, 15.0]),
            solids,
            apart: lease.cells().map(apart).collect(),
            mined_out: lease.counts.map(|count| rng.random_range(0..count)),
            standoffs: [pick(rng, &[0.0, 3.0, 6.5]), pick(rng, &[0.0, 0.0, 4.0, 12.0])],
        }
    }

    fn grade(&self, cell: [usize; 3]) -> f64 {
        self.grades[number(cell)]
    }

    /// The metres by which a block keeps the crown pillar, and the standoffs. Negative if it does not.
    fn margins(&self, cell: [usize; 3], off: Option<Rule>) -> [f64; 2] {
        let on = |rule: Rule, value: f64, otherwise: f64| if off == Some(rule) { otherwise } else { value };
        let [low, high] = faces(cell);
        let corners = [(low, low), (low, high), (high, low), (high, high)];
        let ground =
            corners.map(|(x, y)| self.ridge.height([x[0], y[1], 0.0])).into_iter().fold(1e9, f64::min);
        let beyond = |apart: f64, standoff: f64| if apart < 1e-6 { -1.0 } else { apart - standoff };
        let solids = beyond(self.apart[number(cell)], on(Rule::Standoff, self.standoffs[0], 0.0));
        let gaps =
            [0, 1, 2].map(|axis| 10.0 * cell[axis].abs_diff(self.mined_out[axis]).saturating_sub(1) as f64);
        let is_clear = cell != self.mined_out && gaps[0].hypot(gaps[1]).hypot(gaps[2]) >= self.standoffs[1];
        [
            on(Rule::Surface, ground - on(Rule::Crown, self.crown, 0.0) - high[2], 1.0),
            on(Rule::Solids, solids, 1.0).min(on(Rule::Column, if is_clear { 1.0 } else { -1.0 }, 1.0)),
        ]
    }

    /// A row's stopes are one or two blocks long and a block apart, so no three blocks in a row are mined.
    fn optimum(&self, off: Option<Rule>) -> f64 {
        let row = |y: usize, z: usize| {
            let is_allowed = |x: usize| self.margins([x, y, z], off).iter().all(|&margin| margin >= 0.0);
            let values: Vec<f64> = (0..5)
                .map(|x| if is_allowed(x) { 2_500.0 * (50.0 * self.grade([x, y, z]) - 100.0) } else { -1e18 })
                .collect();
            let value = |mined: u32| (0..5).filter(|x| mined >> x & 1 == 1).map(|x| values[x]).sum::<f64>();
            (0..32).filter(|mined| mined & mined >> 1 & mined >> 2 == 0).map(value).fold(0.0, f64::max)
        };
        let levels: Vec<f64> = (0..4).map(|z| (0..3).map(|y| row(y, z)).sum()).collect();
        let collar = if off == Some(Rule::Collar) { 500.0 } else { self.ridge.height([5.0, -20.0, 0.0]) };
        let down_to =
            |z: usize| levels[z..].iter().sum::<f64>() - SHAFT_COST * (collar - 10.0 * z as f64).max(0.0);
        (0..4).map(down_to).fold(0.0, f64::max)
    }

    fn case(&self, rng: &mut Pcg64) -> (Engine, Value) {
        let status = |cell: [usize; 3]| if cell == self.mined_out { "Filled" } else { "" };
        let csv = self.lease.csv("au,status", |cell| format!("{},{}", self.grade(cell), status(cell)));
        let topo = any_file(rng, "topo", &self.lease.placed(self.ridge.faces()));
        let old = any_file(rng, "old", &self.lease.placed(self.solids.map(|solid| solid.faces()).concat()));
        let mut scenario = self.lease.scenario(json!({
            "surface": { "file": topo.0 }, "crown_pillar": self.crown,
            "forbidden": [
                { "file": old.0, "standoff": self.standoffs[0] },
                { "column": "STATUS", "values": ["filled"], "standoff": self.standoffs[1] },
            ],
        }));
        (scenario["zones"][0]["lengths"], scenario["zones"][0]["rib_pillar"]) = (json!([10, 20]), json!(10));
        scenario["accesses"][0]["cost_per_m"] = json!(SHAFT_COST);
        (engine(&[(&topo.0, &topo.1), ("mine.csv", csv.as_bytes()), (&old.0, &old.1)]), scenario)
    }
}

#[test]
fn each_rule_binds_and_agrees_with_brute_force() {
    use Rule::*;
    let (mut binding, mut compared) =
        ([Surface, Crown, Solids, Standoff, Column, Collar].map(|rule| (rule, 0)), 0);
    trials(40, |rng| {
        let mine = Mine::random(rng);
        let margins: Vec<[f64; 2]> = mine.lease.cells().map(|cell| mine.margins(cell, None)).collect();
        if margins.concat().iter().any(|margin| margin.abs() < TOO_CLOSE_TO_CALL) {
            return;
        }
        let ((engine, scenario), optimum) = (mine.case(rng), mine.optimum(None));
        let solution = solve(&engine, &scenario);
        assert_eq!(solution.status, Status::Optimal);
        assert!(
            (solution.design.objective - optimum).abs() < 1.0,
            "{} for {optimum}",
            solution.design.objective
        );
        let collar = mine.lease.to_own(solution.design.accesses[0].top);
        assert!((collar[2] - mine.ridge.height(collar)).abs() < 1e-4);

        let prepared = engine.prepare(&scenario).unwrap();
        let site = Site::new(&prepared.model, &prepared.scenario).unwrap();
        for (cell, [crown, standoff]) in mine.lease.cells().zip(margins) {
            let [x, y, floor] = cell.map(|index| index as u32);
            assert_eq!(site.in_zone(0, [y, x, floor]), crown.min(standoff) >= 0.0, "{cell:?}");
            // The final check names the rule by itself, wherever it is broken by more than its slack.
            let stope =
                Cuboid { zone: 0, floor, height: 1, plan: Rect { low: [y, x], high: [y + 1, x + 1] } };
            let found = Layout { access: 0, stopes: vec![Stope::Cuboid(stope)] }.geometry_violations(&site);
            let centre = cell.map(|index| 10.0 * index as f64 + 5.0);
            let is_inside =
                cell == mine.mined_out || mine.solids.iter().any(|solid| solid.distance(centre) < 4.9);
            match (crown, standoff) {
                (..-0.2, _) => assert_says(&found, "crown pillar"),
                (0.0.., 0.0..) => assert_eq!(found, [""; 0]),
                (0.0.., ..-0.2) if is_inside || standoff != -1.0 => assert_says(&found, "forbidden ground"),
                _ => {}
            }
        }
        for (rule, count) in binding.iter_mut().filter(|(_, count)| *count < 5) {
            *count += usize::from((mine.optimum(Some(*rule)) - optimum).abs() > 1.0);
        }
        compared += 1;
    });
    assert!(
        compared > 30 && binding.iter().all(|(_, count)| *count == 5),
        "{compared} {:?}",
        binding.map(|own| own.1)
    );
}
