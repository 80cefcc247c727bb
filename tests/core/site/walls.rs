//! Fitted walls: every stope of a tiny mine that has room for one, against the shapes themselves.

use super::meshes::any_file;
use super::*;
use stopewise::candidates::{Candidates, Fitted, Pose, Site, Solid, Stock, Stope};
use stopewise::layout::Layout;
use stopewise::solver::Status;

/// Metres: a tile's diagonal, and the most that the points of `points_of` can miss by.
const ROUGHNESS: f64 = 2.9 + 1.3;

fn every_stope(site: &Site) -> Vec<Fitted> {
    let candidates = pollster::block_on(Candidates::generate(site, async || true)).unwrap();
    let (lattice, mut stopes) = (site.lattice(0), Vec::new());
    for level in &candidates.levels {
        let Stock::Panels(stock) = &level.stock else { unreachable!() };
        for panel in &stock.panels {
            let shape = lattice.shape(panel.place);
            let tilts =
                || shape.rises.clone().flat_map(|rise| shape.turns.clone().map(move |turn| (rise, turn)));
            let poses: Vec<Pose> = panel
                .offsets
                .clone()
                .flat_map(|offset| tilts().map(move |(rise, turn)| Pose { offset, rise, turn }))
                .collect();
            let pairs = poses.iter().flat_map(|&near| poses.iter().map(move |&far| [near, far]));
            let fits =
                |[near, far]: &[Pose; 2]| near.steps_to(*far).iter().all(|steps| (2..=4).contains(steps));
            stopes.extend(pairs.filter(fits).map(|walls| Fitted { zone: 0, place: panel.place, walls }));
        }
    }
    stopes
}

/// Throughout a solid, with its corners among them.
fn points_of(solid: Solid, site: &Site, lease: Lease) -> Vec<Point> {
    let between = |[from, to]: [f64; 2], step: usize| from + (to - from) * (step % 7) as f64 / 6.0;
    let point = |at: usize| {
        let (along, up) = (between(solid.along, at), between(solid.up, at / 7));
        lease.to_own(site.frame.to_user([between(solid.across_at(along, up), at / 49), along, up]))
    };
    (0..343).map(point).collect()
}

#[test]
fn each_rule_binds_and_the_best_stope_is_the_best_of_all_that_keep_them() {
    let (mut binding, mut seen) = ([0; 4], [0; 3]);
    trials(12, |rng| {
        let lease = Lease::random(rng, [3, 3, 2], 4.0);
        let (ridge, solid) = (Ridge::random(rng, lease), Block::random(rng, lease, 5.0));
        let (crown, standoff) = (pick(rng, &[1.5, 3.0]), pick(rng, &[0.0, 1.5, 2.5]));
        let grades: Vec<u32> = lease.cells().map(|[_, y, _]| rng.random_range(2..9) * [1, 3, 1][y]).collect();
        let csv = lease.csv("au", |[x, y, z]| grades[x + 3 * (y + 3 * z)].to_string());
        let topo = any_file(rng, "topo", &lease.placed(ridge.faces()));
        let old = any_file(rng, "old", &lease.placed(solid.faces()));
        let engine = engine(&[("mine.csv", csv.as_bytes()), (&topo.0, &topo.1), (&old.0, &old.1)]);
        let mut scenario = lease.scenario(json!({
            "surface": { "file": topo.0 }, "crown_pillar": crown, "forbidden": [{ "file": old.0, "standoff": standoff }],
        }));
        scenario["strike"] = pick(rng, &[json!("x"), json!(75.0 - lease.rotation)]);
        scenario["zones"][0] = json!({
            "name": "all", "level_height": 6, "level_step": 3, "lengths": [8], "heights": [6],
            "longitudinal_pillar": 60, "rib_pillar": 32, "sill_pillar": 60,
            "walls": {
                "min_width": 2, "max_width": 4, "dip": [55, 90], "turn": 15, "step": 1,
                "overbreak": { "hanging_wall": 0.5, "footwall": 0 },
            },
        });

        let prepared = engine.prepare(&scenario).unwrap();
        let site = Site::new(&prepared.model, &prepared.scenario).unwrap();
        let mut stopes: Vec<(f64, Fitted)> = every_stope(&site)
            .into_iter()
            .map(|stope| (site.sample(&stope).yields[0].value, stope))
            .collect();
        stopes.sort_by(|a, b| b.0.total_cmp(&a.0));
        let best = stopes.iter().find(|(_, stope)| !site.trespasses(stope));
        let (optimum, solution) = (best.map_or(0.0, |best| best.0.max(0.0)), solve(&engine, &scenario));
        assert_eq!(solution.status, Status::Optimal);
        assert!(
            (solution.design.objective - optimum).abs() < 0.1,
            "{} for {optimum}",
            solution.design.objective
        );

        for (_, stope) in stopes.iter().step_by(stopes.len() / 40 + 1).chain(best) {
            let points = points_of(site.lattice(0).broken(site.solid(&Stope::Fitted(*stope))), &site, lease);
            let cover = points.iter().map(|&at| ridge.height(at) - at[2] - crown).fold(1e9, f64::min);
            let apart = points.iter().map(|&at| solid.distance(at)).fold(1e9, f64::min);
            let found = Layout { access: 0, stopes: vec![Stope::Fitted(*stope)] }.geometry_violations(&site);
            if site.trespasses(stope) {
                assert!(
                    cover < 2.0 || apart < standoff + ROUGHNESS,
                    "{cover} and {apart} m are too far to be barred"
                );
            } else {
                assert!(
                    cover > -0.01 && apart > 1e-9f64.max(standoff - 0.01) && found.is_empty(),
                    "{cover} {apart} {found:?}"
                );
                seen[0] += 1;
            }
            if cover < -0.2 {
                assert_says(&found, "crown pillar");
                seen[1] += 1;
            } else if cover > 0.0 && apart < standoff - 0.2 {
                assert_says(&found, "forbidden ground");
                seen[2] += 1;
            }
        }

        let eased = [
            json!({ "forbidden": scenario["site"]["forbidden"] }),
            json!({ "forbidden": scenario["site"]["forbidden"], "surface": { "file": topo.0 } }),
            json!({ "crown_pillar": crown, "surface": { "file": topo.0 } }),
            json!({ "crown_pillar": crown, "surface": { "file": topo.0 }, "forbidden": [{ "file": old.0 }] }),
        ];
        for (count, site) in binding.iter_mut().zip(eased).filter(|(count, _)| **count < 3) {
            scenario["site"] = site;
            *count += usize::from(solve(&engine, &scenario).design.objective > optimum + 1.0);
        }
    });
    assert!(binding == [3; 4] && seen.iter().all(|&count| count > 15), "{binding:?} {seen:?}");
}
