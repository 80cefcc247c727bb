//! The rules that tie the site's settings to each other.

use super::names::quoted;
use super::site::{MeshFormat, mesh_key};
use crate::error::Problem;
use crate::limits::LIMITS;
use serde_json::Value;

pub fn check(site: &Value, problems: &mut Vec<Problem>) {
    let mut report = |field: String, message: &str| problems.push(Problem::in_field(field, message));
    let surface = &site["surface"];
    let sources =
        [!surface["file"].is_null(), !surface["elevation"].is_null(), surface["air_blocks"] == true];
    if surface.is_object() && sources.iter().filter(|&&is_given| is_given).count() != 1 {
        report(
            "site.surface".into(),
            "needs one of “Surface file”, “Ground elevation” and “Surface from air blocks”, and only one",
        );
    }
    if surface.is_null() && site["crown_pillar"].as_f64().is_some_and(|metres| metres > 0.0) {
        report("site.crown_pillar".into(), "is measured from the ground, so it needs “Ground surface”");
    }
    let mut files = vec![("site.surface.file".to_owned(), &surface["file"])];
    let grounds = site["forbidden"].as_array().into_iter().flatten().take(LIMITS.forbidden).enumerate();
    for (index, ground) in grounds.filter(|(_, ground)| ground.is_object()) {
        let path = format!("site.forbidden[{index}]");
        let has_values = ground["values"].as_array().is_some_and(|values| !values.is_empty());
        match (ground["file"].is_null(), ground["column"].is_null()) {
            (true, true) | (false, false) => report(path.clone(), "needs either a file or a column"),
            (true, false) if !has_values => {
                report(format!("{path}.values"), "must list what the column says of forbidden ground");
            }
            (false, true) if has_values => report(format!("{path}.values"), "go with a column, not a file"),
            _ => {}
        }
        files.push((format!("{path}.file"), &ground["file"]));
    }
    let mut seen: Vec<&str> = Vec::new();
    for (field, name) in files.into_iter().filter_map(|(field, name)| Some((field, name.as_str()?))) {
        if MeshFormat::of(name).is_none() {
            report(field, &format!("{} must end in .dxf, .obj, .stl or .ply", quoted(name)));
        } else if let Some(twin) =
            seen.iter().find(|&&other| other != name && mesh_key(other) == mesh_key(name))
        {
            report(field, &format!("cannot be told from {} by its name alone; rename one", quoted(twin)));
        }
        seen.push(name);
    }
}
