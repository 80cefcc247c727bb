//! Where the scenario allows no mining, or demands it, as tables.

use crate::export::{TextTable, decimal};
use crate::scenario::{BoxedArea, Choices, ChosenLevel, ChosenStope, ForbiddenGround, SiteSettings, Surface};

pub fn site(site: &SiteSettings) -> TextTable {
    let surface = site.surface.as_ref().map(|surface| match surface {
        Surface { file: Some(path), .. } => file_name(path).into(),
        Surface { elevation: Some(at), .. } => format!("level, at an elevation of {at}"),
        _ => "where the model's air blocks begin".into(),
    });
    let ground = |ForbiddenGround { file, column, values, standoff }: &ForbiddenGround| {
        let marked = format!("where {} is {}", column.as_deref().unwrap_or_default(), values.join(" or "));
        format!("{}, with a standoff of {standoff} m", file.as_deref().map_or(&*marked, file_name))
    };
    TextTable::of_facts([
        ("Ground surface", surface.unwrap_or_default()),
        (
            "Crown pillar",
            site.surface.as_ref().map_or_else(String::new, |_| format!("{} m", site.crown_pillar)),
        ),
        ("Forbidden ground", listed(&site.forbidden, ground)),
    ])
}

/// A report is passed on, and its author's folders are no part of it.
fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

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
