//! The plan and the sections are true cuts, to scale, and face the way that the page's do.

use super::downloads::Solved;
use super::solids::leaning;
use super::*;
use stopewise::export::Format;

type Outline = Vec<[f64; 2]>;

/// The plan, the cross-section, the long section and the projection.
fn views(solved: &Solved) -> [String; 4] {
    let report = solved.text(Format::Report);
    let figures =
        report.split("<figure>").skip(1).map(|rest| rest.split("</figure>").next().unwrap().to_owned());
    figures.take(4).collect::<Vec<_>>().try_into().unwrap()
}

/// The pieces of every path of a class, in pixels. Only straight lines between stated points are followed.
fn drawn(view: &str, class: &str) -> Vec<Outline> {
    let point = |text: &str| {
        let (x, y) = text.split(['h', 'Z']).next().unwrap().split_once(' ').unwrap();
        [x, y].map(|number| number.parse().unwrap())
    };
    // The legend's swatches come after what the frame holds.
    let (inside, start) = (view.split("</svg>").next().unwrap(), format!("<path class=\"{class}\" d=\"M"));
    let paths = inside.split(&start).skip(1).map(|rest| rest.split('"').next().unwrap());
    paths.flat_map(|path| path.split('M')).map(|piece| piece.split('L').map(point).collect()).collect()
}

fn span(outline: &[[f64; 2]], axis: usize) -> [f64; 2] {
    [f64::min, f64::max].map(|pick| outline.iter().map(|point| point[axis]).reduce(pick).unwrap())
}

fn size(outline: &[[f64; 2]]) -> [f64; 2] {
    [0, 1].map(|axis| span(outline, axis)).map(|[from, to]| to - from)
}

/// By the view's scale bar.
fn pixels_per_metre(view: &str) -> f64 {
    let bar = view.split("<path class=\"scale\"").nth(1).unwrap();
    let metres: f64 = bar.split(" m</text>").next().unwrap().rsplit('>').next().unwrap().parse().unwrap();
    size(&drawn(&format!("<path class=\"scale\"{bar}"), "scale")[0])[0] / metres
}

#[track_caller]
fn assert_metres(view: &str, pixels: f64, metres: f64) {
    let found = pixels / pixels_per_metre(view);
    assert!((found - metres).abs() < 0.01 * metres + 0.05, "{found} m is not {metres} m");
}

#[test]
fn a_cut_holds_only_the_stopes_and_the_blocks_that_it_meets() {
    let [plan, cross, long, whole] = views(&Solved::turned(0.0));
    assert!(plan.contains("Plan at elevation 125, through level 1"), "{plan}");
    assert!(cross.contains("A–A′ at easting 500025, looking east") && cross.contains(">A (N)<"), "{cross}");
    assert!(long.contains("B–B′ at northing 7000015, looking north") && long.contains(">B′ (E)<"), "{long}");
    // The ore has a mean of 8 g/t, in the fifth class of 2 g/t, and the two columns of blocks east of it are barren.
    // The plan's frame ends within the first of those.
    for (view, stopes, ore, barren) in [(&plan, 2, 8, 2), (&cross, 2, 8, 0), (&long, 4, 16, 8)] {
        assert_eq!(["stope", "g4", "g0"].map(|class| drawn(view, class).len()), [stopes, ore, barren]);
        drawn(view, "stope")
            .iter()
            .flat_map(|outline| size(outline))
            .for_each(|side| assert_metres(view, side, 20.0));
    }
    assert!(span(&drawn(&long, "g0").concat(), 0)[0] >= span(&drawn(&long, "stope").concat(), 0)[1]);
    assert!(whole.contains("a projection") && drawn(&whole, "shadow").len() == 4);
}

#[test]
fn a_leaning_stope_is_cut_at_its_own_width_and_not_that_of_its_shadow() {
    let solved = leaning(30.0, json!(200), [60.0, 80.0]);
    let [plan, cross, long, _] = views(&solved);
    assert!(
        cross.contains("along strike, looking towards 200°")
            && long.contains("across strike, looking towards 110°")
    );
    let stopes = &solved.result.design().stopes;
    let outlines = drawn(&cross, "stope");
    assert!((1..stopes.len()).contains(&outlines.len()));
    for outline in &outlines {
        // A pixel's y grows downwards, so a stope that dips to the right has its rightmost corner at the bottom.
        let rightmost = outline.iter().max_by(|a, b| a[0].total_cmp(&b[0])).unwrap();
        assert_eq!(rightmost[1], span(outline, 1)[1]);
        assert_metres(&cross, size(outline)[1], 20.0);
    }
    // In plan a stope is 10 m by at most 12 m. Its shadow, which leans by 3.5 m or more, would be larger.
    let level = plan.split("through level ").nth(1).unwrap()[..1].parse::<usize>().unwrap();
    let own: Vec<_> = stopes.iter().filter(|stope| stope.level == level).collect();
    let outlines = drawn(&plan, "stope");
    assert_eq!(outlines.len(), own.len());
    for (outline, stope) in outlines.iter().zip(own) {
        let sides = outline.iter().zip(outline.iter().cycle().skip(1));
        let area = sides.map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>().abs() / 2.0;
        let width = area / pixels_per_metre(&plan).powi(2) / 10.0;
        assert!(width < 12.1 && (width - stope.size[0]).abs() < 2.0, "{width} {:?}", stope.size);
    }
}

#[test]
fn a_section_shows_the_surface_and_forbidden_ground_where_they_are() {
    let mut solved = Solved::new(blocks(0.0, "lode"), |scenario| {
        let barren = json!({ "column": "au_1", "values": ["0"] });
        scenario["site"] = json!({ "surface": { "elevation": 170 }, "forbidden": [barren] });
    });
    let [_, cross, long, _] = views(&solved);
    let stopes = drawn(&long, "stope").concat();
    assert_metres(&long, span(&stopes, 1)[0] - drawn(&long, "surface")[0][0][1], 30.0);
    assert!((span(&drawn(&long, "forbidden").concat(), 0)[0] - span(&stopes, 0)[1]).abs() <= 2.0);
    assert!(drawn(&cross, "forbidden").is_empty() && !cross.contains("forbidden ground"));

    solved.scenario["site"]["surface"] = json!({ "file": "gone.dxf" });
    assert!(views(&solved)[2].contains("could not be read") && !long.contains("could not be read"));
}
