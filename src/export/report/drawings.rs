//! The design in a plan and two sections, which are true cuts, and in one projection of all its stopes.

use super::figure::Swatch::{self, Area, Blank, Dot, Line};
use super::figure::{Figure, LINE, Mark, Pixel, range, text_width};
use super::ground::{Backdrop, SHADES, Shading};
use super::sheet::{DrawingSheet, MARGINS};
use super::sight::{Sight, Viewpoint, crossing, cut_outline};
use crate::blocks::Point;
use crate::export::basis::design_realisations;
use crate::export::solids::{self, bounds, outline};
use crate::export::{Download, decimal};
use crate::layout::{Design, StopeRow};
use crate::order::Arrange;
use crate::words::number;

type Keys = Vec<(Swatch, &'static str)>;

/// A plane of the mine.
struct Cut {
    sight: Sight,
    depth: f64,
    /// What the plan calls it, if it is a section.
    letter: &'static str,
}

struct Draughtsman<'a> {
    download: Download<'a>,
    design: &'a Design,
    backdrop: &'a Backdrop<'a>,
    shading: Shading,
    unit: &'static str,
}

/// Of a design that has a stope.
pub fn draw(download: Download, backdrop: &Backdrop) -> [Figure; 4] {
    let (design, grid) = (download.result.design(), &backdrop.model.grid);
    let [plan, cross, long] =
        [(Viewpoint::Plan, ""), (Viewpoint::Cross, "A"), (Viewpoint::Long, "B")].map(|(from, letter)| {
            let sight = Sight::new(from, grid, download.scenario.strike);
            Cut { depth: sight.busiest_depth(&design.stopes), sight, letter }
        });
    let unit = if grid.metres_per_unit == 1.0 { "m" } else { "ft" };
    let draughtsman =
        Draughtsman { download, design, backdrop, shading: Shading::around(design.risk.grade.mean), unit };
    [
        draughtsman.plan(&plan, [&cross, &long]),
        draughtsman.section("Cross-section", &cross),
        draughtsman.section("Long section", &long),
        draughtsman.projection(&long.sight),
    ]
}

/// Such as `north` or `towards 035°`.
fn heading(sight: &Sight) -> String {
    let degrees = sight.looking().unwrap_or(0.0).round().rem_euclid(360.0) as usize;
    match degrees % 90 {
        0 => ["north", "east", "south", "west"][degrees / 90].into(),
        _ => format!("towards {degrees:03}°"),
    }
}

/// To a hundredth, with no commas, as coordinates are written.
fn coordinate(value: f64) -> f64 {
    decimal((100.0 * value).round() / 100.0)
}

impl Draughtsman<'_> {
    fn plan(&self, cut @ Cut { sight, depth, .. }: &Cut, sections: [&Cut; 2]) -> Figure {
        let extent = bounds(solids::points(self.design).map(|point| sight.see(point)));
        let mut sheet = DrawingSheet::new(sight, extent);
        let (mut keys, stopes) = self.cut_through(&mut sheet, cut);
        let mut levels: Vec<usize> = stopes.iter().map(|stope| stope.level).collect();
        levels.dedup();
        for (_, line) in self.design.drives().iter().filter(|(level, _)| levels.contains(level)) {
            let pixels = sheet.pixels(&line.iter().map(|&point| sight.see(point)).collect::<Vec<_>>());
            sheet.figure.clipped.push(Mark::line("drive", &pixels));
        }
        keys.push((Line("drive"), "development on the level's floor"));
        self.draw_access(&mut sheet, Some(*depth), &mut keys);
        for section in sections {
            let [low, high] = bounds(solids::points(self.design).map(|point| section.sight.see(point)));
            let end =
                |across: f64| sheet.pixel(sight.see(section.sight.locate([across, 0.0, section.depth])));
            let [from, to] = [low[0], high[0]].map(end);
            // Each letter stands this many pixels beyond its end of the line.
            let beyond = 14.0 / (to[0] - from[0]).hypot(to[1] - from[1]).max(1.0);
            let at = |share: f64| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]));
            sheet.figure.clipped.push(Mark::line("trace", &[at(-beyond / 2.0), at(1.0 + beyond / 2.0)]));
            sheet.name(at(-beyond), section.letter);
            sheet.name(at(1.0 + beyond), &format!("{}′", section.letter));
        }
        keys.push((Line("trace"), "line of a section"));
        self.number_stopes(&mut sheet, &stopes, *depth);
        let names: Vec<String> = levels.iter().map(usize::to_string).collect();
        let caption = format!(
            "Plan at elevation {}, through level{} {}",
            coordinate(sight.locate([0.0, 0.0, *depth])[2]),
            if names.len() == 1 { "" } else { "s" },
            names.join(", ")
        );
        self.finish(sheet, "", caption, self.cut_note(stopes.len()), &keys)
    }

    fn section(&self, kind: &str, cut @ Cut { sight, depth, letter }: &Cut) -> Figure {
        let [low, high] = self.upright_extent(sight);
        let across = (0..=8).map(|step| low[0] + (high[0] - low[0]) * f64::from(step) / 8.0);
        let ground = across.filter_map(|at| self.backdrop.surface_over(sight.locate([at, 0.0, *depth])));
        let mut sheet =
            DrawingSheet::new(sight, bounds(ground.map(|point| sight.see(point)).chain([low, high])));
        let (mut keys, stopes) = self.cut_through(&mut sheet, cut);
        if self.backdrop.draw_surface(&mut sheet, *depth) {
            keys.push((Line("surface"), "ground surface"));
        }
        let mut drawn = [false; 2];
        for (_, line) in self.design.drives() {
            let [runs, crosses] = trace(&mut sheet, &line, *depth, ["drive", "drive end"]);
            drawn = [drawn[0] || runs, drawn[1] || crosses];
        }
        keys.extend(drawn[0].then_some((Line("drive"), "development in the section")));
        keys.extend(drawn[1].then_some((Dot("drive end"), "development that crosses it")));
        self.draw_access(&mut sheet, Some(*depth), &mut keys);
        self.number_stopes(&mut sheet, &stopes, *depth);

        let (ruler, middle) = (sight.ruler(2), sight.locate([low[0].midpoint(high[0]), 0.0, *depth]));
        let (reading, name) = (coordinate(ruler.offset + ruler.sign * depth), ruler.name.to_lowercase());
        let [east, north, _] = middle.map(|at| decimal(at.round()));
        let (place, through) = match ruler.is_relative {
            true => (
                format!("{reading} {} {name}", self.unit),
                format!(" It runs through easting {east}, northing {north}."),
            ),
            false => (format!("{name} {reading}"), String::new()),
        };
        let caption = format!("{kind} {letter}–{letter}′ at {place}, looking {}", heading(sight));
        self.finish(sheet, letter, caption, self.cut_note(stopes.len()) + &through, &keys)
    }

    /// From the farthest stope to the nearest.
    fn projection(&self, sight: &Sight) -> Figure {
        let mut sheet = DrawingSheet::new(sight, self.upright_extent(sight));
        let mut solids: Vec<_> = self.design.stopes.iter().map(|stope| (sight.solid(stope), stope)).collect();
        solids.arrange_by(|a, b| bounds(a.0)[1][2].total_cmp(&bounds(b.0)[1][2]));
        for (solid, stope) in solids {
            let pixels = sheet.pixels(&outline(solid.into()));
            let shade = SHADES[self.shading.class(stope.grade)];
            sheet.figure.clipped.extend([Mark::outline(shade, &pixels), Mark::outline("shadow", &pixels)]);
            sheet.figure.clipped.extend(numbered(stope, &pixels));
        }
        for (_, line) in self.design.drives() {
            let pixels = sheet.pixels(&line.iter().map(|&point| sight.see(point)).collect::<Vec<_>>());
            sheet.figure.clipped.push(Mark::line("drive", &pixels));
        }
        let mut keys = vec![(Area("shadow"), "stope"), (Line("drive"), "development")];
        self.draw_access(&mut sheet, None, &mut keys);
        let note = format!(
            "This is a projection and not a cut: it has every stope, but a near stope hides a far one. Each is coloured by its own {}. {}",
            self.download.scenario.reading.terms().grade,
            self.download.means()
        );
        self.finish(sheet, "", format!("The whole design, looking {}", heading(sight)), note, &keys)
    }

    /// The stopes and the development, and no more of the access's height than they have.
    fn upright_extent(&self, sight: &Sight) -> [Point; 2] {
        let [floor, roof] = bounds(self.design.stopes.iter().flat_map(StopeRow::corners)).map(|end| end[2]);
        bounds(solids::points(self.design).map(|[x, y, z]| sight.see([x, y, z.max(floor).min(roof)])))
    }

    /// Draws the ground and the stopes in the plane, and returns those stopes.
    fn cut_through(
        &self,
        sheet: &mut DrawingSheet,
        Cut { sight, depth, .. }: &Cut,
    ) -> (Keys, Vec<&StopeRow>) {
        self.backdrop.draw_grades(sheet, *depth, self.shading);
        let mut keys = vec![(Area("stope"), "stope")];
        if self.backdrop.draw_forbidden(sheet, *depth) {
            keys.push((Area("forbidden"), "forbidden ground"));
        }
        let mut stopes = Vec::new();
        for stope in &self.design.stopes {
            let pixels = sheet.pixels(&cut_outline(&sight.solid(stope), *depth));
            if !pixels.is_empty() {
                sheet.figure.clipped.push(Mark::outline("stope", &pixels));
                stopes.push(stope);
            }
        }
        (keys, stopes)
    }

    fn number_stopes(&self, sheet: &mut DrawingSheet, stopes: &[&StopeRow], depth: f64) {
        for stope in stopes {
            let pixels = sheet.pixels(&cut_outline(&sheet.sight.solid(stope), depth));
            sheet.figure.clipped.extend(numbered(stope, &pixels));
        }
    }

    /// All of its route is dashed, since a plane seldom holds it, and what the plane cuts of it is solid.
    fn draw_access(&self, sheet: &mut DrawingSheet, depth: Option<f64>, keys: &mut Keys) {
        let (Some(route), Some(name)) = (solids::access(self.design), &self.design.access) else { return };
        let pixels = sheet.pixels(&route.iter().map(|&point| sheet.sight.see(point)).collect::<Vec<_>>());
        let is_point =
            pixels.iter().all(|pixel| (pixel[0] - pixels[0][0]).hypot(pixel[1] - pixels[0][1]) < 1.0);
        if is_point {
            sheet.figure.clipped.push(Mark::line("access end", &pixels[..1]));
            keys.push((Dot("access end"), "access"));
        } else {
            sheet.figure.clipped.push(Mark::line("access off", &pixels));
            keys.push((Line("access off"), "access, projected"));
            if depth
                .is_some_and(|depth| trace(sheet, &route, depth, ["access", "access end"]).contains(&true))
            {
                keys.push((Line("access"), "where it is cut"));
            }
        }
        sheet.name([pixels[0][0], pixels[0][1] - LINE * 0.75], name);
    }

    fn cut_note(&self, stopes: usize) -> String {
        let (risk, grade) = (&self.design.risk, self.download.scenario.reading.terms().grade);
        let source = match self.backdrop.model.design_realisations {
            1 => "in the model's estimate".into(),
            _ => format!("as a mean over {}", design_realisations(risk)),
        };
        let missing = if self.backdrop.is_whole {
            ""
        } else {
            " Part of the site could not be read, and is not drawn."
        };
        format!(
            "A true cut, which meets {stopes} of the {} stopes. The colours give each block's {grade}, {source}.{missing}",
            number(self.design.stopes.len() as f64)
        )
    }

    fn finish(
        &self,
        mut sheet: DrawingSheet,
        letter: &str,
        caption: String,
        note: String,
        keys: &Keys,
    ) -> Figure {
        sheet.frame(self.unit, letter);
        let title = format!("{} from", self.download.grade_heading());
        let grades: Vec<String> =
            (0..SHADES.len()).map(|class| number(class as f64 * self.shading.step)).collect();
        let shades = SHADES.iter().zip(&grades).map(|(shade, grade)| (Area(shade), grade.as_str()));
        sheet
            .figure
            .legend(MARGINS[0], &[(Blank, title.as_str())].into_iter().chain(shades).collect::<Vec<_>>());
        sheet.figure.legend(MARGINS[0], keys);
        Figure { caption, note, ..sheet.figure }
    }
}

/// Draws each piece of a line that lies in the plane's slice of blocks, and a dot where another crosses the plane.
/// Says whether there was any of each.
fn trace(sheet: &mut DrawingSheet, line: &[Point], depth: f64, [piece, dot]: [&'static str; 2]) -> [bool; 2] {
    let mut drawn = [false; 2];
    for pair in line.windows(2) {
        let ends @ [from, to] = [pair[0], pair[1]].map(|point| sheet.sight.see(point));
        let is_within = ends.iter().all(|end| (end[2] - depth).abs() <= sheet.sight.step / 2.0 + 1e-6);
        let [a, b] = ends.map(|end| sheet.pixel(end));
        if is_within && (a[0] - b[0]).hypot(a[1] - b[1]) >= 1.0 {
            sheet.figure.clipped.push(Mark::line(piece, &[a, b]));
            drawn[0] = true;
        } else if let Some(point) = crossing(from, to, depth) {
            sheet.figure.clipped.push(Mark::line(dot, &[sheet.pixel(point)]));
            drawn[1] = true;
        }
    }
    drawn
}

/// A stope's number in the middle of its outline, if it fits there.
fn numbered(stope: &StopeRow, pixels: &[Pixel]) -> Option<Mark> {
    /// A stope's number is in smaller type than other text, and this many pixels high.
    const SIZE: (f64, f64) = (0.8, 9.0);
    let [[left, right], [top, bottom]] =
        [0, 1].map(|axis| range(&pixels.iter().map(|pixel| pixel[axis]).collect::<Vec<_>>()));
    let name = stope.id.to_string();
    // A thin stope that leans is far narrower than the box around it.
    let next = pixels.iter().cycle().skip(1);
    let area = pixels.iter().zip(next).map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>().abs() / 2.0;
    let fits = area / (bottom - top) >= SIZE.0 * text_width(&name) + 2.0 && area / (right - left) >= SIZE.1;
    fits.then(|| Mark::text("number", [left.midpoint(right), top.midpoint(bottom)], &name))
}
