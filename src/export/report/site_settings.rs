//! Where the scenario allows no mining, or demands it, as tables.

use crate::export::{TextTable, decimal};
use crate::scenario::{BoxedArea, Choices, ChosenLevel, ChosenStope};

pub fn choices(choices: &Choices) -> TextTable {
    let stope = |stope: &ChosenStope| {
        let middle = |axis: usize| stope.corners().iter().map(|corner| corner[axis]).sum::<f64>() / 8.0;
        format!("{} at {}", stope.zone, point([0, 1, 2].map(|axis| (10.0 * middle(axis)).round() / 10.0)))
    };
    let level = |level: &ChosenLevel| format!("{} at {}", level.zone, decimal(level.floor));
    let area = |area: &BoxedArea| format!("{} to {}", point(area.min), point(area.max));
    TextTable::of_facts([
        ("Locked stopes", listed(&choices.locked_stopes, stope)),
        ("Banned stopes", listed(&choices.banned_stopes, stope)),
        ("Forced levels", listed(&choices.forced_levels, level)),
        ("Forbidden levels", listed(&choices.forbidden_levels, level)),
        ("Areas boxed off", listed(&choices.boxes, area)),
    ])
}

fn point(point: [f64; 3]) -> String {
    point.map(|at| decimal(at).to_string()).join(", ")
}

fn listed<T>(items: &[T], words: impl Fn(&T) -> String) -> String {
    items.iter().map(words).collect::<Vec<_>>().join("; ")
}
