//! Seeded searches for a panic, a hang or a silent misread. `STOPEWISE_TRIALS=20` makes them 20
//! times as long.

use super::containers::{gzip, sheet, workbook, zip};
use super::*;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use stopewise::error::ErrorKind;
use stopewise::scenario::Scenario;
use stopewise::solver::{Options, Unattended, solve};

pub fn trials(count: u64, mut trial: impl FnMut(&mut Pcg64)) {
    let times = std::env::var("STOPEWISE_TRIALS").map_or(1, |times| times.parse().unwrap());
    let fails = |&seed: &u64| {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| trial(&mut Pcg64::seed_from_u64(seed))))
            .is_err()
    };
    let failed: Vec<u64> = (0..count * times).filter(fails).take(12).collect();
    assert!(failed.is_empty(), "seeds {failed:?} failed");
}

pub fn pick<T: Clone>(rng: &mut Pcg64, choices: &[T]) -> T {
    choices[rng.random_range(0..choices.len())].clone()
}

pub fn damage(rng: &mut Pcg64, mut bytes: Vec<u8>) -> Vec<u8> {
    let pieces = [
        "", ",", ";", "\t", " ", "\n", "\r", "\"", "#", "-", ".", "0", "99999", "e9", "e-300", "e308", "NaN",
        "é", "\0",
    ];
    for _ in 0..pick(rng, &[1, 1, 2, 4, 30]) {
        let at = rng.random_range(0..=bytes.len()) / pick(rng, &[1, 1, 8]);
        let end = (at + pick(rng, &[0, 0, 1, 1, 3, 40, 2_000])).min(bytes.len());
        let new = match rng.random_range(0..4) {
            0 => (at..end.min(at + 8)).map(|_| rng.random()).collect(),
            1 => bytes[at..end].repeat(2),
            _ => pick(rng, &pieces).as_bytes().to_vec(),
        };
        bytes.splice(at..end, new);
    }
    bytes
}

fn odd_settings(rng: &mut Pcg64) -> Value {
    let sizes = [0.001, 1.0, 7.0, 10.0, 1e5].map(|size| json!([size, 20, 5]));
    let choices = [
        ("block_size", pick(rng, &sizes)),
        ("reblock", pick(rng, &sizes[1..])),
        ("origin", json!([1e9, -3.3, 0])),
        ("grid", json!([pick(rng, &[1, 4, 1_000_000]), 3, 2])),
        ("rotation", json!(pick(rng, &[0.0, 1e-9, 45.0, -360.0]))),
        ("coordinates", json!(pick(rng, &["indices", "corners"]))),
        ("header_line", json!(rng.random_range(0..5))),
        ("separator", json!(pick(rng, &["space", "comma"]))),
        ("decimal_mark", json!("comma")),
        ("encoding", json!(pick(rng, &["utf-16be", "gbk"]))),
        ("stray_rows", json!(pick(rng, &["drop", "keep"]))),
        ("contained_metal", json!("t")),
        ("density_unit", json!("ft3/ton")),
        ("validation_share", json!(0.5)),
    ];
    let input: serde_json::Map<_, _> = choices
        .into_iter()
        .filter(|_| rng.random_bool(0.07))
        .map(|(key, value)| (key.into(), value))
        .collect();
    json!({"input": input, "grade_unit": "g/t"})
}

#[test]
fn no_bytes_make_the_reader_panic_or_give_an_unsound_model() {
    let texts = [
        standard(),
        standard().replace(',', ";").replace('.', ",").replace("x;y;z;au\n", ""),
        table("# azimuth: 0\n# parent block size: 20 20 10\nx,y,z,dx,dy,dz,zone,sg,au\n", |b| {
            format!("{},{},{},10,20,5,\"z {}\",2.7,{}", b.x, b.y, b.z, b.index[0], b.grade)
        }),
        table("i j k sim tonnes au\n", |b| {
            format!("{} {} 0 {} 2700 {}", b.index[0], b.index[1], b.index[2], b.grade)
        }),
        table("title\n2 2 3 2 5 5 5 10 10 10 2\nau_1\nau_2\n", |b| format!("{} -99", b.grade)),
        table("XC,YC,ZC,ZINC,XINC,YINC,AU,XMORIG,YMORIG,ZMORIG,X0,Y0,Z0,ANGLE1,ROTAXIS1\n", |b| {
            format!("{},{},{},{},10,20,1,0,0,0,5,5,5,30,3", b.x, b.y, b.z, 5 - b.index[2])
        }),
    ];
    let (mut accepted, mut refused) = (0, 0);
    trials(3_000, |rng| {
        let text = pick(rng, &texts);
        let bytes = match rng.random_range(0..12) {
            0 => damage(rng, gzip(text.as_bytes())),
            1 => damage(rng, zip(&[("m.csv", &text)], zip::CompressionMethod::Stored)),
            2 => damage(rng, workbook(&[("S", sheet(&text))])),
            3 => workbook(&[("S", String::from_utf8_lossy(&damage(rng, sheet(&text).into())).into())]),
            4 => (0..rng.random_range(0..300)).map(|_| rng.random()).collect(),
            5 => text.into(),
            _ => damage(rng, text.into()),
        };
        let settings = odd_settings(rng);
        let preview =
            blocks::preview(Source::in_memory("m", bytes.clone()), &Reading::from_value(&settings).unwrap());
        match try_read(bytes, &settings) {
            Ok((model, inspection)) => {
                accepted += 1;
                assert!(preview.is_ok());
                assert_eq!(
                    model.block_of_cell.iter().filter(|&&block| block != blocks::NO_BLOCK).count(),
                    inspection.blocks
                );
                let mut grades = (0..inspection.blocks).flat_map(|block| model.grades.row(block));
                assert!(grades.all(|grade| grade.is_finite() && *grade >= 0.0));
                assert!(model.grid.size.iter().all(|size| size.is_finite() && *size > 0.0));
                assert!(
                    inspection.origin.iter().chain([&inspection.mean_grade]).all(|value| value.is_finite())
                );
            }
            Err(error) => {
                refused += 1;
                assert_eq!((error.kind, error.problems.is_empty()), (ErrorKind::Input, false));
            }
        }
    });
    assert!(accepted > 400 && refused > 400, "{accepted} accepted and {refused} refused");
}

fn pointers(value: &Value, path: &str) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Object(fields) => fields.iter().map(|(key, value)| (key.clone(), value)).collect(),
        Value::Array(items) => {
            items.iter().enumerate().map(|(index, item)| (index.to_string(), item)).collect()
        }
        _ => Vec::new(),
    };
    children
        .into_iter()
        .flat_map(|(key, child)| pointers(child, &format!("{path}/{key}")))
        .chain([path.to_owned()])
        .collect()
}

#[test]
fn no_scenario_makes_the_core_panic_or_fail_its_own_checks() {
    let whole = json!(Scenario::from_value(&full_scenario()).unwrap());
    let pointers = pointers(&whole, "");
    let row = |[x, y, z]: [usize; 3]| {
        let [east, north, up] = turned([x, y, z].map(|index| 10.0 * index as f64 + 5.0), 0.0);
        format!(
            "{east},{north},{up},{},{},{}\n",
            if z == 3 { "crown" } else { "fresh" },
            (x * 7 + y * 3) % 11,
            (y * 5 + z) % 9
        )
    };
    let model = "x,y,z,zone,au_1,au_2\n".to_owned() + &cells([3, 5, 4]).map(row).collect::<String>();
    let numbers =
        [0.0, -1.0, 1e-300, 1e-9, 0.01, 0.5, 1.0, 7.0, 1e5, 1e9, 1e15, 1e308].map(|number| json!(number));
    let others = [
        json!(null),
        json!(true),
        json!(""),
        json!("x"),
        json!([]),
        json!([[]]),
        json!({}),
        json!([1, 2, 3]),
        json!(u64::MAX),
    ];
    let mut solved = 0;
    trials(1_500, |rng| {
        let mut settings = whole.clone();
        for _ in 0..rng.random_range(1..3) {
            let new = if rng.random_bool(0.75) { pick(rng, &numbers) } else { pick(rng, &others) };
            settings.pointer_mut(&pick(rng, &pointers)).into_iter().for_each(|old| *old = new.clone());
        }
        let bytes = settings.to_string().into_bytes();
        let bytes = if rng.random_bool(0.1) { damage(rng, bytes) } else { bytes };
        let outcome = Scenario::from_bytes(&bytes).and_then(|scenario| {
            assert_eq!(Scenario::from_value(&json!(scenario)).as_ref(), Ok(&scenario));
            let (model, inspection) = try_read(&model, &json!(scenario))?;
            inspection.settled()?;
            pollster::block_on(solve(
                &model,
                &scenario,
                &Options { gap: 0.01, ..Options::default() },
                &mut Unattended,
            ))
        });
        match outcome {
            Ok(solution) => {
                solved += 1;
                assert!(
                    solution.design.objective.is_finite() && solution.bound >= solution.design.objective,
                    "{settings}"
                );
            }
            Err(error) => assert_eq!(error.kind, ErrorKind::Input, "{error} for {settings}"),
        }
    });
    assert!(solved > 100, "only {solved} were solved");
}

#[test]
fn numbers_are_read_correctly_rounded() {
    trials(100, |rng| {
        let mut number = || {
            let digits: String = (0..rng.random_range(1..20)).map(|_| rng.random_range('0'..='9')).collect();
            let (whole, fraction) = digits.split_at(rng.random_range(0..=digits.len()));
            format!("0{whole}.{fraction}")
        };
        let numbers: Vec<String> = (0..24).map(|_| number()).collect();
        let text = table("x;y;z;au\n", |b| {
            format!("{};{};{};{}", b.x, b.y, b.z, numbers[(4.0 * b.grade) as usize - 1])
        });
        for text in [text.replace('.', ","), text] {
            let (model, _) = read(text, json!({}));
            numbers.iter().enumerate().for_each(|(block, text)| {
                assert_eq!(model.grades.row(block), [text.parse::<f64>().unwrap()])
            });
        }
    });
}

#[test]
fn any_grid_is_found_whatever_its_angle_gaps_order_and_rounding() {
    trials(200, |rng| {
        let counts = [rng.random_range(5..12), rng.random_range(8..25), rng.random_range(3..7)];
        let size = [(); 3].map(|()| pick(rng, &[2.5, 5.0, 7.62, 10.0, 12.5, 25.0]));
        let degrees = pick(rng, &[0.0, 0.0, 0.5, -12.0, 30.0, 41.3, 45.0]);
        let (share, decimals) = (pick(rng, &[1.0, 0.7, 0.35]), pick(rng, &[2, 3, 8]));
        let mut kept: Vec<[usize; 3]> = cells(counts).filter(|_| rng.random_bool(share)).collect();
        kept.sort_by_cached_key(|_| rng.random::<u32>());
        let centre =
            |cell: [usize; 3]| turned([0, 1, 2].map(|axis| (cell[axis] as f64 + 0.5) * size[axis]), degrees);
        let row = |[x, y, z]: [f64; 3]| format!("{x:.decimals$},{y:.decimals$},{z:.decimals$},1\n");
        let text = "x,y,z,au\n".to_owned() + &kept.iter().copied().map(centre).map(row).collect::<String>();
        let (model, inspection) = read(text, json!({}));
        assert_eq!(inspection.blocks, kept.len());
        assert!(
            (0..3).all(|axis| (inspection.block_size[axis] - size[axis]).abs() < 0.01),
            "{:?}",
            inspection.block_size
        );
        for cell in 0..model.grid.cells() {
            let Some(block) = model.block(cell) else { continue };
            let (found, true_centre) = (model.grid.centre(cell), centre(kept[block]));
            assert!(
                (0..3).all(|axis| (found[axis] - true_centre[axis]).abs() < 0.05),
                "{found:?} is not {true_centre:?}"
            );
        }
    });
}
