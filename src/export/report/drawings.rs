//! The design in plan and in two sections, to one scale.

use super::markup::{Text, path_through, ticks};
use crate::blocks::Grid;
use crate::candidates::{ACROSS, ALONG, Frame};
use crate::export::solids::{self, Point};
use crate::export::{Download, decimal};
use crate::layout::{Design, StopeRow};
use crate::order::Arrange;
use crate::scenario::Strike;
use crate::words::number;
use std::io::{self, Write};

/// Five steps of viridis, which reads in grey and to the colour-blind.
const COLOURS: [&str; 5] = ["#482878", "#31688e", "#1f9e89", "#6ece58", "#fde725"];
/// The most pixels that a view's content takes across and down.
const ROOM: [f64; 2] = [590.0, 400.0];
/// Pixels left of, above, right of and below the content, for the axes.
const MARGINS: [f64; 4] = [74.0, 6.0, 24.0, 38.0];
/// Pixels between the content and its frame.
const PADDING: f64 = 22.0;

struct View<'a> {
    title: &'static str,
    axes: [String; 2],
    /// Across, up, and towards the viewer.
    project: Box<dyn Fn(Point) -> Point + 'a>,
}

/// One view, as the inside of an SVG element.
pub struct Drawing {
    pub title: &'static str,
    pub size: [f64; 2],
    pub content: Vec<u8>,
}

/// Each colour, and the grade from which it is used.
pub type Legend = Vec<(&'static str, String)>;

/// The drawings, as part of the report.
pub fn write(download: Download, grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
    let (drawings, legend) = draw(download, grid)?;
    writeln!(out, "<div class=\"drawings\">")?;
    for Drawing { title, size: [width, height], content } in drawings {
        write!(
            out,
            "<figure><figcaption>{title}</figcaption><svg role=\"img\" aria-label=\"{title}\" width=\"{width}\" \
             viewBox=\"0 0 {width} {height}\">"
        )?;
        out.write_all(&content)?;
        writeln!(out, "</svg></figure>")?;
    }
    write!(out, "</div><p class=\"legend\">{} from", download.grade_heading())?;
    for (colour, grade) in legend {
        write!(out, " <i style=\"background:{colour}\"></i>{grade}")?;
    }
    writeln!(out, " <i class=\"drive\"></i>development <i class=\"access\"></i>chosen access</p>")
}

/// Of a design that has a stope.
pub fn draw(download: Download, grid: &Grid) -> io::Result<(Vec<Drawing>, Legend)> {
    let design = download.result.design();
    let frame = Frame::new(grid, download.scenario.strike);
    let plan = View {
        title: "Plan",
        axes: ["Easting", "Northing"].map(String::from),
        project: Box::new(|point| point),
    };
    let section = |title, axis| match download.scenario.strike {
        Strike::Axis(_) => grid_section(title, frame.grid_axis(axis), grid),
        Strike::Azimuth(_) => oblique_section(title, axis, &frame, grid),
    };
    let views = [plan, section("Cross-section", ACROSS), section("Long section", ALONG)];
    let extents = views.each_ref().map(|view| {
        let collars = design.accesses.iter().map(|access| access.top);
        solids::bounds(solids::points(design).chain(collars).map(&view.project))
    });
    let fits =
        extents.iter().flat_map(|[low, high]| [0, 1].map(|axis| ROOM[axis] / (high[axis] - low[axis])));
    let scale = fits.fold(f64::INFINITY, f64::min);
    let [[least, ..], [most, ..]] = solids::bounds(design.stopes.iter().map(|stope| [stope.grade; 3]));
    let class = (most - least) / COLOURS.len() as f64;

    let mut drawings = Vec::new();
    for (view, [low, high]) in views.iter().zip(extents) {
        let (pad, mut content) = (PADDING / scale, Vec::new());
        let mut sheet =
            Canvas { out: &mut content, view, low: low.map(|v| v - pad), high: high.map(|v| v + pad), scale };
        let size = sheet.frame()?;
        sheet.stopes(design, |stope| {
            COLOURS[(((stope.grade - least) / class) as usize).min(COLOURS.len() - 1)]
        })?;
        sheet.development(design)?;
        drawings.push(Drawing { title: view.title, size, content });
    }
    let steps = (0..).zip(COLOURS).take(if class > 0.0 { COLOURS.len() } else { 1 });
    Ok((drawings, steps.map(|(step, colour)| (colour, number(least + class * f64::from(step)))).collect()))
}

/// All of the design, seen square to one of the grid's horizontal axes.
fn grid_section<'a>(title: &'static str, axis: usize, grid: &'a Grid) -> View<'a> {
    let is_rotated = grid.rotation != 0.0;
    let names =
        if is_rotated { ["Along the grid's x", "Along the grid's y"] } else { ["Easting", "Northing"] };
    let project = move |point: Point| {
        let flat = if is_rotated { grid.to_local(point).map(|m| m / grid.metres_per_unit) } else { point };
        // Looking north, the south is nearer. Looking west, the east is.
        [flat[axis], point[2], if axis == 0 { -flat[1] } else { flat[0] }]
    };
    View { title, axes: [names[axis], "Elevation"].map(String::from), project: Box::new(project) }
}

/// All of the design, with one of the mine's horizontal axes running to the right. Its distances are from
/// the grid's corner.
fn oblique_section<'a>(title: &'static str, axis: usize, frame: &'a Frame, grid: &'a Grid) -> View<'a> {
    let (name, turn) = if axis == ACROSS { ("Across", 0.0) } else { ("Along", -90.0) };
    let name =
        format!("{name} strike, looking {:03}°", (frame.azimuth() + turn).round().rem_euclid(360.0) + 0.0);
    let project = move |point: Point| {
        let mine = frame.to_mine(point).map(|metres| metres / grid.metres_per_unit);
        [mine[axis], point[2], if axis == ACROSS { -mine[ALONG] } else { mine[ACROSS] }]
    };
    View { title, axes: [name, "Elevation".into()], project: Box::new(project) }
}

struct Canvas<'a> {
    out: &'a mut dyn Write,
    view: &'a View<'a>,
    low: Point,
    high: Point,
    /// Pixels for one unit of the user's coordinates.
    scale: f64,
}

impl Canvas<'_> {
    fn pixel(&self, [across, up, _]: Point) -> [f64; 2] {
        let exact =
            [MARGINS[0] + (across - self.low[0]) * self.scale, MARGINS[1] + (self.high[1] - up) * self.scale];
        exact.map(|pixels| (pixels * 10.0).round() / 10.0)
    }

    fn place(&self, point: Point) -> [f64; 2] {
        self.pixel((self.view.project)(point))
    }

    /// Returns the sheet's width and height.
    fn frame(&mut self) -> io::Result<[f64; 2]> {
        let ([left, bottom], [right, top]) = (self.pixel(self.low), self.pixel(self.high));
        let [across, up] = &self.view.axes;
        writeln!(
            self.out,
            "<path class=\"frame\" d=\"M{left} {top}H{right}V{bottom}H{left}Z\"/>\
             <text x=\"{:.1}\" y=\"{:.1}\">{across}</text>\
             <text transform=\"translate(12 {:.1}) rotate(-90)\">{up}</text>",
            left.midpoint(right),
            bottom + 31.0,
            top.midpoint(bottom),
        )?;
        for tick in ticks(self.low[0], self.high[0], 62.0 / self.scale).map(decimal) {
            let ([x, _], y) = (self.pixel([tick; 3]), bottom + 15.0);
            writeln!(
                self.out,
                "<path class=\"rule\" d=\"M{x} {top}V{bottom}\"/><text x=\"{x}\" y=\"{y:.1}\">{tick}</text>"
            )?;
        }
        for tick in ticks(self.low[1], self.high[1], 32.0 / self.scale).map(decimal) {
            let [_, y] = self.pixel([tick; 3]);
            write!(self.out, "<path class=\"rule\" d=\"M{left} {y}H{right}\"/>")?;
            writeln!(self.out, "<text class=\"end\" x=\"{}\" y=\"{y}\" dy=\"4\">{tick}</text>", left - 5.0)?;
        }
        Ok([(right + MARGINS[2]).ceil(), (bottom + MARGINS[3]).ceil()])
    }

    /// From the farthest to the nearest.
    fn stopes(&mut self, design: &Design, colour: impl Fn(&StopeRow) -> &'static str) -> io::Result<()> {
        let seen = |stope: &StopeRow| stope.corners().map(&self.view.project);
        let mut stopes: Vec<_> = design.stopes.iter().map(|stope| (seen(stope), stope)).collect();
        stopes.arrange_by(|a, b| solids::bounds(a.0)[1][2].total_cmp(&solids::bounds(b.0)[1][2]));
        for (corners, stope) in stopes {
            let points = solids::outline(corners).into_iter().map(|point| self.pixel(point));
            let points: Vec<String> = points.map(|[x, y]| format!("{x},{y}")).collect();
            writeln!(self.out, "<polygon points=\"{}\" fill=\"{}\"/>", points.join(" "), colour(stope))?;
        }
        Ok(())
    }

    fn development(&mut self, design: &Design) -> io::Result<()> {
        let drives = design.drives().into_iter().map(|(_, line)| ("drive", line));
        for (class, line) in drives.chain(solids::access(design).map(|line| ("access", line))) {
            let path = path_through(line.into_iter().map(|point| self.place(point)));
            writeln!(self.out, "<path class=\"{class}\" d=\"{path}\"/>")?;
        }
        // The chosen access is named first, and a name is left out where it would stand on another.
        let mut accesses: Vec<_> = design.accesses.iter().collect();
        accesses.arrange_by_key(|access| !access.chosen);
        let mut named: Vec<[f64; 2]> = Vec::new();
        for access in accesses {
            let [x, y] = self.place(access.top);
            if named.iter().all(|other| (other[0] - x).abs() > 80.0 || (other[1] - y).abs() > 14.0) {
                let class = if access.chosen { "chosen" } else { "rejected" };
                write!(self.out, "<g class=\"{class}\"><circle cx=\"{x}\" cy=\"{y}\" r=\"4\"/>")?;
                writeln!(self.out, "<text x=\"{x}\" y=\"{y}\" dy=\"-8\">{}</text></g>", Text(&access.name))?;
                named.push([x, y]);
            }
        }
        Ok(())
    }
}
