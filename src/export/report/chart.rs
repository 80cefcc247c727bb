//! A chart with two axes, which is drawn on in their units.

use super::figure::{Figure, Mark, Pixel, Swatch, WIDTH, range, ticks};
use crate::words::number;

/// Pixels above, right of and below the plot.
const MARGINS: [f64; 3] = [8.0, 24.0, 38.0];
/// Pixels left of the plot that hold a scale's numbers.
pub const FOR_NUMBERS: f64 = 62.0;
/// The least pixels between two ticks, across and up.
const SPACING: [f64; 2] = [48.0, 26.0];

pub struct Chart {
    pub figure: Figure,
    /// The values at the plot's left and right, and at its bottom and top.
    ranges: [[f64; 2]; 2],
    /// Pixels.
    left: f64,
    height: f64,
}

/// The least and greatest of the values and zero.
pub fn from_zero(values: &[f64]) -> [f64; 2] {
    let [low, high] = range(values);
    [low.min(0.0), high.max(0.0)]
}

/// What to count money of this range in, and its name.
pub fn money_unit([low, high]: [f64; 2]) -> (f64, &'static str) {
    if high.max(-low) >= 2e6 { (1e6, "millions") } else { (1e3, "thousands") }
}

impl Chart {
    pub fn new(caption: &str, note: &str, ranges: [[f64; 2]; 2], left: f64, height: f64) -> Self {
        let ranges = ranges.map(|[from, to]| [from, if to == from { from + 1.0 } else { to }]);
        Self { figure: Figure::new(caption, note, MARGINS[0] + height + MARGINS[2]), ranges, left, height }
    }

    fn plot_width(&self) -> f64 {
        WIDTH - self.left - MARGINS[1]
    }

    fn pixel(&self, values: [f64; 2]) -> Pixel {
        let [across, up] = [0, 1].map(|axis| {
            let [from, to] = self.ranges[axis];
            (values[axis] - from) / (to - from)
        });
        [self.left + self.plot_width() * across, MARGINS[0] + self.height * (1.0 - up)]
    }

    /// Rules, numbers and names the horizontal axis, in `unit`s.
    pub fn scale_across(&mut self, name: &str, unit: f64) {
        let ([across @ [from, to], up], foot) = (self.ranges, MARGINS[0] + self.height);
        for value in ticks(across, SPACING[0] * (to - from) / self.plot_width()) {
            self.line(if value == 0.0 { "frame" } else { "rule" }, &up.map(|end| [value, end]));
            let [x, _] = self.pixel([value, 0.0]);
            self.figure.marks.push(Mark::text("middle", [x, foot + 11.0], &number(value / unit)));
        }
        self.figure.marks.push(Mark::text(
            "middle",
            [self.left + self.plot_width() / 2.0, foot + 26.0],
            name,
        ));
    }

    /// Rules and numbers the vertical axis, in `unit`s.
    pub fn scale_up(&mut self, unit: f64) {
        let [across, up @ [bottom, top]] = self.ranges;
        for value in ticks(up, SPACING[1] * (top - bottom) / self.height) {
            self.line(if value == 0.0 { "frame" } else { "rule" }, &across.map(|end| [end, value]));
            self.label(value, &number(value / unit));
        }
    }

    /// Left of the plot.
    pub fn label(&mut self, value: f64, text: &str) {
        let [_, y] = self.pixel([0.0, value]);
        self.figure.marks.push(Mark::text("end", [self.left - 6.0, y], text));
    }

    pub fn line(&mut self, class: &'static str, points: &[[f64; 2]]) {
        let pixels: Vec<Pixel> = points.iter().map(|&point| self.pixel(point)).collect();
        self.figure.marks.push(Mark::line(class, &pixels));
    }

    /// Draws nothing if it has no height.
    pub fn bar(&mut self, class: &'static str, [start, end]: [f64; 2], [from, to]: [f64; 2]) {
        if from != to {
            self.line(class, &[[start, from], [end, from], [end, to], [start, to]]);
        }
    }

    pub fn with_legend(mut self, keys: &[(Swatch, &str)]) -> Figure {
        self.figure.legend(self.left, keys);
        self.figure
    }
}
