//! A chart of the report whose horizontal axis is the mine's life.

use super::markup::{Text, path_through, ticks};
use crate::words::number;
use std::io::{self, Write};

const WIDTH: f64 = 720.0;
/// Pixels left of, above, right of and below the plot.
const MARGINS: [f64; 4] = [62.0, 8.0, 12.0, 36.0];
/// The least pixels between two ticks, across and up.
const SPACING: [f64; 2] = [36.0, 26.0];

pub struct Chart<'a> {
    out: &'a mut dyn Write,
    /// The years at the plot's left and right.
    years: [f64; 2],
    /// The values at its bottom and top.
    range: [f64; 2],
    /// Its pixels.
    height: f64,
}

impl<'a> Chart<'a> {
    /// Starts a figure, and draws its years.
    pub fn begin(
        out: &'a mut dyn Write,
        title: &str,
        years: [f64; 2],
        [bottom, top]: [f64; 2],
        height: f64,
    ) -> io::Result<Self> {
        writeln!(
            out,
            "<figure class=\"chart\"><figcaption>{title}</figcaption><svg role=\"img\" aria-label=\"{title}\" \
             width=\"{WIDTH}\" viewBox=\"0 0 {WIDTH} {}\">",
            MARGINS[1] + height + MARGINS[3],
            title = Text(title),
        )?;
        let top = if top == bottom { bottom + 1.0 } else { top };
        let mut chart = Self { out, years, range: [bottom, top], height };
        let (foot, per_pixel) = (MARGINS[1] + height, (years[1] - years[0]) / Self::plot_width());
        for year in ticks(0.0, years[1], SPACING[0] * per_pixel) {
            chart.line("rule", [[year, bottom], [year, top]])?;
            let [x, _] = chart.pixel([year, bottom]);
            writeln!(chart.out, "<text x=\"{x:.1}\" y=\"{}\">{}</text>", foot + 15.0, number(year))?;
        }
        writeln!(
            chart.out,
            "<text x=\"{}\" y=\"{}\">Years</text>",
            MARGINS[0] + Self::plot_width() / 2.0,
            foot + 31.0
        )?;
        Ok(chart)
    }

    fn plot_width() -> f64 {
        WIDTH - MARGINS[0] - MARGINS[2]
    }

    fn pixel(&self, [year, value]: [f64; 2]) -> [f64; 2] {
        let share = |at: f64, [from, to]: [f64; 2]| (at - from) / (to - from);
        [
            MARGINS[0] + Self::plot_width() * share(year, self.years),
            MARGINS[1] + self.height * (1.0 - share(value, self.range)),
        ]
    }

    /// Rules and numbers the values, in `unit`s.
    pub fn scale(&mut self, unit: f64) -> io::Result<()> {
        let [bottom, top] = self.range;
        for value in ticks(bottom, top, SPACING[1] * (top - bottom) / self.height) {
            self.line(if value == 0.0 { "frame" } else { "rule" }, self.years.map(|year| [year, value]))?;
            self.label(value, &number(value / unit))?;
        }
        Ok(())
    }

    /// Left of the plot.
    pub fn label(&mut self, value: f64, text: &str) -> io::Result<()> {
        let [x, y] = self.pixel([self.years[0], value]);
        writeln!(
            self.out,
            "<text class=\"end\" x=\"{}\" y=\"{y:.1}\" dy=\"4\">{}</text>",
            x - 5.0,
            Text(text)
        )
    }

    /// Through years and values. A class with a fill makes it an area.
    pub fn line(&mut self, class: &str, points: impl IntoIterator<Item = [f64; 2]>) -> io::Result<()> {
        let path = path_through(points.into_iter().map(|point| self.pixel(point)));
        writeln!(self.out, "<path class=\"{class}\" d=\"{path}\"/>")
    }

    /// Draws nothing if it has no height.
    pub fn bar(&mut self, class: &str, [start, end]: [f64; 2], [from, to]: [f64; 2]) -> io::Result<()> {
        if from == to {
            return Ok(());
        }
        self.line(class, [[start, from], [end, from], [end, to], [start, to]])
    }

    /// Ends the figure with each class and what it shows.
    pub fn end(self, legend: &[(&str, &str)]) -> io::Result<()> {
        write!(self.out, "</svg><p class=\"legend\">")?;
        legend.iter().try_for_each(|(class, name)| write!(self.out, "<i class=\"{class}\"></i>{name} "))?;
        writeln!(self.out, "</p></figure>")
    }
}
