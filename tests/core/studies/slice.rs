//! The slice baseline against an exhaustive search that shares no code with it.

use super::{assert_near, estimate, with};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::json;
use stopewise::blocks::{BlockModel, Zones, example_model};
use stopewise::candidates::{Site, Stope};
use stopewise::layout::Layout;
use stopewise::scenario::Scenario;
use stopewise::study::{SliceLayouts, average_model, slice_layouts};

/// One zone of 10 m blocks, in which a block is worth `125,000 (grade - 2)`. Sizes are in blocks.
struct Case {
    model: BlockModel,
    widths: Vec<usize>,
    lengths: Vec<usize>,
    level_height: usize,
    /// Whether sub-shapes are thirds of a level, and not lower heights on its floor.
    thirds: bool,
    /// Longitudinal, rib and sill.
    pillars: [usize; 3],
    /// Each shaft's place along strike, in metres.
    shafts: [f64; 2],
    /// For a metre of drift, a metre of shaft and a level.
    costs: [f64; 3],
}

const COUNTS: [usize; 3] = [6, 8, 7];
const COLLAR: f64 = 100.0;

impl Case {
    fn new(seed: u64) -> Self {
        let mut rng = Pcg64::seed_from_u64(seed);
        let richest = rng.random_range(2.5..5.0);
        let thirds = seed.is_multiple_of(3);
        Self {
            model: estimate(COUNTS, |_| rng.random_range(0.0..richest)),
            widths: [vec![1, 2], vec![2, 3], vec![1, 3]][rng.random_range(0..3)].clone(),
            lengths: [vec![2], vec![2, 3]][rng.random_range(0..2)].clone(),
            level_height: if thirds { 3 } else { rng.random_range(2..4) },
            thirds,
            pillars: [rng.random_range(0..3), rng.random_range(0..2), rng.random_range(0..2)],
            shafts: [rng.random_range(-20.0..40.0), rng.random_range(40.0..100.0)],
            costs: [20_000.0, 25_000.0, 400_000.0].map(|most| rng.random_range(-0.3..1.0f64).max(0.0) * most),
        }
    }

    fn scenario(&self) -> Scenario {
        let metres = |blocks: &[usize]| blocks.iter().map(|blocks| 10 * blocks).collect::<Vec<_>>();
        let lowest = if self.thirds { self.level_height } else { 1 };
        let shaft = |y: f64| json!({ "name": y.to_string(), "x": 90, "y": y, "z": COLLAR, "cost_per_m": self.costs[1] });
        let zone = json!({
            "name": "all", "level_height": 10 * self.level_height, "level_step": 10,
            "widths": metres(&self.widths), "lengths": metres(&self.lengths),
            "heights": metres(&(lowest..=self.level_height).collect::<Vec<_>>()),
            "longitudinal_pillar": 10 * self.pillars[0], "rib_pillar": 10 * self.pillars[1],
            "sill_pillar": 10 * self.pillars[2],
        });
        let changes = [
            ("/zones/0", zone),
            ("/accesses", json!(self.shafts.map(shaft))),
            ("/economics/drift_cost", json!(self.costs[0])),
            ("/economics/level_cost", json!(self.costs[2])),
        ];
        with(&example_model("tiny", 1).unwrap().1, &changes)
    }

    /// The best of every row of shapes from `from` on that keeps a pillar from `taken`, and its walls.
    fn best_row(
        &self,
        from: usize,
        taken: &[[usize; 2]],
        value: &dyn Fn(usize, usize) -> f64,
    ) -> (f64, Vec<[usize; 2]>) {
        let (mut best, pillar) = ((0.0, Vec::new()), self.pillars[0]);
        for near in from..COUNTS[0] {
            for far in self.widths.iter().map(|width| near + width).filter(|&far| far <= COUNTS[0]) {
                if taken.iter().all(|walls| far + pillar <= walls[0] || walls[1] + pillar <= near) {
                    let (rest, mut walls) = self.best_row(far + pillar, taken, value);
                    walls.push([near, far]);
                    if value(near, far) + rest > best.0 {
                        best = (value(near, far) + rest, walls);
                    }
                }
            }
        }
        best
    }

    fn tube(&self, floor: usize, start: usize, length: usize) -> f64 {
        let value = |near: usize, far: usize, low: usize, high: usize| {
            if floor + high > COUNTS[2] {
                return f64::NEG_INFINITY;
            }
            let ranges = [near..far, start..start + length, floor + low..floor + high];
            let inside = |cell: &usize| {
                (0..3).all(|axis| ranges[axis].contains(&self.model.grid.position(*cell)[axis]))
            };
            let cells = (self.model.grid.index([0, 0, floor + low])
                ..self.model.grid.index([0, 0, floor + high]))
                .filter(inside);
            cells.map(|cell| 125_000.0 * (self.model.grades.row(cell)[0] - 2.0)).sum()
        };
        let (full, taken) = self.best_row(0, &[], &|near, far| value(near, far, 0, self.level_height));
        let spans: Vec<(usize, usize)> = match self.thirds {
            true => vec![(0, 1), (1, 2), (2, 3), (0, 2), (1, 3)],
            false => (1..self.level_height).map(|height| (0, height)).collect(),
        };
        let part =
            |near, far| spans.iter().map(|&(low, high)| value(near, far, low, high)).fold(f64::MIN, f64::max);
        full + self.best_row(0, &taken, &part).0
    }

    /// The best of every shaft and every subset of one grid's tubes.
    fn best_on_grid(&self, first_floor: usize, first_section: usize, length: usize) -> f64 {
        let starts: Vec<usize> =
            (first_section..=COUNTS[1] - length).step_by(length + self.pillars[1]).collect();
        let floors: Vec<usize> =
            (first_floor..COUNTS[2]).step_by(self.level_height + self.pillars[2]).collect();
        let tubes: Vec<Vec<f64>> = floors
            .iter()
            .map(|&floor| starts.iter().map(|&start| self.tube(floor, start, length)).collect())
            .collect();
        let mut best = 0.0f64;
        for shaft in self.shafts {
            let level = |values: &Vec<f64>| {
                let worth = |subset: usize| {
                    let mined = (0..starts.len()).filter(|tube| subset >> tube & 1 == 1);
                    let faces = mined
                        .clone()
                        .flat_map(|tube| [0, length].map(|end| 10.0 * (starts[tube] + end) as f64));
                    let drift = faces.clone().fold(shaft, f64::max) - faces.fold(shaft, f64::min);
                    mined.map(|tube| values[tube]).sum::<f64>() - self.costs[0] * drift - self.costs[2]
                };
                (1..1 << starts.len()).map(worth).fold(f64::MIN, f64::max)
            };
            let levels: Vec<f64> = tubes.iter().map(level).collect();
            for subset in 1..1usize << floors.len() {
                let depth = COLLAR - 10.0 * floors[subset.trailing_zeros() as usize] as f64;
                let open = (0..floors.len()).filter(|level| subset >> level & 1 == 1);
                best = best.max(open.map(|level| levels[level]).sum::<f64>() - self.costs[1] * depth);
            }
        }
        best
    }

    /// At the corner, and at the best origin.
    fn exhaustive(&self) -> [f64; 2] {
        let mut best = [0.0f64; 2];
        for &length in &self.lengths {
            best[0] = best[0].max(self.best_on_grid(0, 0, length));
            for floor in 0..self.level_height + self.pillars[2] {
                for section in 0..length + self.pillars[1] {
                    best[1] = best[1].max(self.best_on_grid(floor, section, length));
                }
            }
        }
        best
    }
}

fn slices(site: &Site, sublevels: Option<u32>) -> [Layout; 2] {
    let SliceLayouts { fixed, best } = pollster::block_on(slice_layouts(site, sublevels)).unwrap();
    [fixed, best]
}

#[test]
fn both_slice_designs_agree_with_exhaustive_search() {
    let (mut origin_mattered, mut sub_shapes, mut raised) = (0, 0, 0);
    for seed in 0..150 {
        let mut case = Case::new(seed);
        if case.thirds {
            // As in the preset. A raised sub-shape would otherwise be charged for a level of its own.
            case.costs = [0.0; 3];
        }
        let (scenario, expected) = (case.scenario(), case.exhaustive());
        let site = Site::new(&case.model, &scenario).unwrap();
        for (layout, expected) in slices(&site, case.thirds.then_some(3)).iter().zip(expected) {
            assert_near(layout.appraise(&site).objective, expected, 0.01);
            let broken = layout.violations(&site);
            assert!(case.thirds || broken.is_empty(), "seed {seed}: {broken:?}");
            sub_shapes += layout
                .stopes
                .iter()
                .filter(|stope| matches!(stope, Stope::Cuboid(c) if (c.height as usize) < case.level_height))
                .count();
            raised += usize::from(broken.iter().any(|fault| fault.contains("sill pillar")));
        }
        origin_mattered += usize::from(expected[1] > expected[0]);
    }
    assert!(
        origin_mattered > 50 && sub_shapes > 100 && raised > 20,
        "{origin_mattered} {sub_shapes} {raised}"
    );
}

#[test]
fn slice_designs_keep_every_rule_across_zones_and_level_steps() {
    let mut both_zones = 0;
    for seed in (0..90u64).filter(|seed| !seed.is_multiple_of(3)) {
        let mut case = Case::new(seed);
        let grid = &case.model.grid;
        let of_block =
            (0..grid.cells()).map(|cell| grid.position(cell)).map(|[_, y, z]| u16::from(2 * z > y + 3));
        case.model.zones =
            Some(Zones { names: vec!["all".into(), "upper".into()], of_block: of_block.collect() });
        let mut scenario = case.scenario();
        let mut upper = Case::new(seed + 999).scenario().zones.remove(0);
        (upper.name, upper.level_step) = ("upper".into(), 20.0);
        scenario.zones.push(upper);
        let site = Site::new(&case.model, &scenario).unwrap();
        let [fixed, best] = slices(&site, None);
        assert_eq!([fixed.violations(&site), best.violations(&site)].concat(), [""; 0], "seed {seed}");
        let objective = |layout: &Layout| layout.appraise(&site).objective;
        assert!(objective(&best) >= objective(&fixed) && objective(&fixed) >= 0.0);
        both_zones +=
            usize::from([0, 1].iter().all(|&zone| best.stopes.iter().any(|stope| stope.zone() == zone)));
    }
    assert!(both_zones > 10, "{both_zones}");
}

#[test]
fn a_slice_design_is_cut_down_to_a_capacity_that_is_dear_to_exceed() {
    let (model, scenario) = example_model("lode-small", 1).unwrap();
    let model = average_model(&model);
    let tonnes = |capacity: f64| {
        let scenario = with(&scenario, &[("/capacities/processing", json!(capacity))]);
        let site = Site::new(&model, &scenario).unwrap();
        slices(&site, None)[1].appraise(&site).risk.tonnes.mean
    };
    assert!(tonnes(1e9) > 400_000.0);
    assert!((240_000.0..=300_000.0).contains(&tonnes(300_000.0)), "{}", tonnes(300_000.0));
}
