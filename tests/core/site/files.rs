//! Reading meshes: every format, awkward solids, and damaged files.

use super::meshes::{WRITERS, drawing, dxf_point, obj, stl_binary};
use super::*;
use crate::input::properties::damage;
use stopewise::error::ErrorKind;
use stopewise::export::{Format, Outcome, ReportExtras};

/// Two by one by two blocks.
fn old_stope() -> Polygons {
    PLAIN.placed(Block::upright([10.0, 10.0, 10.0], [30.0, 20.0, 30.0]).faces())
}

fn forbidding(name: &str) -> Value {
    json!({ "forbidden": [{ "file": name }] })
}

#[track_caller]
fn blocks_forbidden_by(name: &str, mesh: impl AsRef<[u8]>) -> usize {
    48 - solve(&rich(name, mesh), &PLAIN.scenario(forbidding(name))).design.stopes.len()
}

#[test]
fn every_format_gives_the_same_solid_and_says_when_it_is_not_closed() {
    for (ending, write) in WRITERS {
        let name = format!("old.{ending}");
        assert_eq!(blocks_forbidden_by(&name, write(&old_stope())), 4, "{name}");
        let found = problems(&rich(&name, write(&old_stope()[..5].to_vec())), forbidding(&name));
        assert_says(
            &found,
            &format!("site.forbidden[0].file: \"{name}\" is not closed, so it has no inside: 4 edges"),
        );
    }
    let rough = rich("old.stl", stl_binary(&old_stope())).check(&PLAIN.scenario(forbidding("old.stl")));
    assert_says(&rough.unwrap().warnings, "32-bit numbers, which here are 0.5 m apart");
}

#[test]
fn solids_that_overlap_repeat_or_face_any_way_are_solid_throughout() {
    let around = |margin: f64| PLAIN.placed(Block::upright([-margin; 3], [40.0 + margin; 3]).faces());
    let flipped = |faces: Polygons, every: usize| {
        let flip = |(at, face): (usize, Vec<Point>)| {
            if at % every == 0 { face.into_iter().rev().collect() } else { face }
        };
        faces.into_iter().enumerate().map(flip).collect::<Polygons>()
    };
    let cases = [
        [around(5.0), around(9.0)].concat(),
        [around(5.0), around(5.0)].concat(),
        flipped(around(5.0), 1),
        flipped(around(5.0), 2),
    ];
    for faces in cases {
        assert_eq!(blocks_forbidden_by("old.obj", obj(&faces)), 48);
    }
}

#[test]
fn a_concave_face_does_not_spill_into_its_notch() {
    let ring = [(30.0, 10.0), (10.0, 10.0), (10.0, 30.0), (0.0, 30.0), (0.0, 0.0), (30.0, 0.0)];
    let at = |corner: usize, z: f64| [ring[corner % 6].0, ring[corner % 6].1, z];
    let caps = [12.0, 18.0].map(|z| (0..6).map(|corner| at(corner, z)).collect());
    let sides =
        (0..6).map(|side| vec![at(side, 12.0), at(side + 1, 12.0), at(side + 1, 18.0), at(side, 18.0)]);
    assert_eq!(blocks_forbidden_by("old.obj", obj(&PLAIN.placed(sides.chain(caps).collect()))), 5);
}

#[test]
fn a_designs_own_solids_forbid_its_blocks_and_no_others() {
    let lease = Lease { rotation: 30.0, metres_per_unit: 0.3048, ..PLAIN };
    let is_first = |[x, y, _]: [usize; 3]| x < 2 && y == 1;
    let first = engine(&[(
        "a.csv",
        lease.csv("au", |cell| if is_first(cell) { "8" } else { "0" }.into()).as_bytes(),
    )]);
    let scenario = lease.scenario(Value::Null);
    let result = Outcome::Solved(Box::new(solve(&first, &scenario)));
    for (format, name) in [(Format::Obj, "a.obj"), (Format::Dxf, "a.dxf"), (Format::DxfFaces, "a.dxf")] {
        let mut solids = Vec::new();
        first.download(format, &scenario, &result, &ReportExtras::default(), &mut solids).unwrap();
        let second = engine(&[("b.csv", lease.csv("au", |_| "8".into()).as_bytes()), (name, &solids)]);
        assert_eq!(solve(&second, &lease.scenario(forbidding(name))).design.stopes.len(), 40, "{format:?}");
    }
}

#[test]
fn a_polygon_mesh_is_a_surface_whose_lowest_point_may_lie_within_a_block() {
    let (xs, ys) = ([-5.0, 13.0, 15.0, 17.0, 45.0], [-25.0, 13.0, 15.0, 17.0, 35.0]);
    let corner = |at: usize| {
        let point = PLAIN.to_user([xs[at / 5], ys[at % 5], if at == 12 { 19.0 } else { 40.0 }]);
        format!("0\nVERTEX\n{}70\n64\n", dxf_point(10, point))
    };
    let mesh = drawing(&format!(
        "0\nPOLYLINE\n70\n16\n71\n5\n72\n5\n{}0\nSEQEND\n",
        (0..25).map(corner).collect::<String>()
    ));
    let solution =
        solve(&rich("topo.dxf", mesh), &PLAIN.scenario(json!({ "surface": { "file": "topo.dxf" } })));
    assert_eq!(solution.design.stopes.len(), 48 - 3);
}

#[test]
fn a_file_that_cannot_be_read_whole_is_refused_with_the_reason() {
    let block = b"0\nSECTION\n2\nBLOCKS\n0\nBLOCK\n2\nB\n0\n3DFACE\n0\nENDBLK\n0\nENDSEC\n";
    let cases: [(&str, Vec<u8>, &str); 12] = [
        ("a.dxf", drawing(""), "no faces"),
        ("a.dxf", drawing("0\n3DFACE\n10\n1,5\n"), "on line 11, \"1,5\" stands where a number should"),
        ("a.dxf", drawing("0\n3DSOLID\n"), "convert it to a mesh"),
        ("a.dxf", [&block[..], &drawing("0\nINSERT\n2\nB\n")].concat(), "explode it"),
        ("a.dxf", WRITERS[4].1(&old_stope())[..400].to_vec(), "cut short"),
        ("a.dxf", b"AutoCAD Binary DXF\r\n".to_vec(), "ASCII DXF"),
        ("a.obj", b"v 0 0 0\nv 1 0\nv 0 1 0\n".to_vec(), "on line 2, a corner"),
        ("a.obj", b"v 0 0 0\nv 1 0 0\nf 1 2 3\n".to_vec(), "a corner that the file does not have"),
        ("a.obj", b"v 0 0 0\nv 1 0 0\nv 0 1 NaN\nf 1 2 3\n".to_vec(), "no place on Earth"),
        ("a.obj", obj(&vec![(0..1_001).map(|at| [f64::from(at); 3]).collect()]), "more than 1,000 corners"),
        ("a.stl", stl_binary(&old_stope())[..300].to_vec(), "cut short"),
        (
            "a.ply",
            b"ply\nformat binary_big_endian 1.0\nelement vertex 4000000000\nend_header\n".to_vec(),
            "cut short",
        ),
    ];
    for (name, bytes, words) in cases {
        let found = problems(&rich(name, bytes), forbidding(name));
        assert_says(&found, &format!("site.forbidden[0].file: could not read {name}"));
        assert_says(&found, words);
    }
}

#[test]
fn no_bytes_make_a_mesh_panic_or_fail_the_final_check() {
    let (mine, (mut accepted, mut refused)) = (rich("none.obj", ""), (0, 0));
    trials(1_000, |rng| {
        let ((ending, write), is_surface) = (pick(rng, &WRITERS), rng.random_bool(0.4));
        let faces = if is_surface {
            Ridge::random(rng, PLAIN).faces()
        } else {
            Block::random(rng, PLAIN, 25.0).faces()
        };
        let bytes = match rng.random_range(0..20) {
            0 => (0..rng.random_range(0..300)).map(|_| rng.random()).collect(),
            1 => pick(rng, &WRITERS).1(&faces),
            _ => damage(rng, write(&PLAIN.placed(faces))),
        };
        let name = format!("site.{ending}");
        let site = match is_surface {
            true => json!({ "surface": { "file": name }, "crown_pillar": 5 }),
            false => json!({ "forbidden": [{ "file": name, "standoff": pick(rng, &[0, 3]) }] }),
        };
        mine.use_meshes(vec![Box::new(InMemory { name, bytes: bytes.into() })]);
        match pollster::block_on(mine.solve(&PLAIN.scenario(site), Options::default(), &mut Unattended)) {
            Ok(_) => accepted += 1,
            Err(error) => {
                assert_eq!(error.kind, ErrorKind::Input, "{error}");
                assert!(
                    error.problems[0].field.as_ref().is_some_and(|field| field.starts_with("site.")),
                    "{error}"
                );
                refused += 1;
            }
        }
    });
    assert!(accepted > 60 && refused > 300, "{accepted} accepted, {refused} refused");
}
