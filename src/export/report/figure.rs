//! A chart or a drawing, as marks for the SVG template. Positions are pixels from its top left corner.

use askama::Template;

/// That of an A4 page's text.
pub const WIDTH: f64 = 672.0;
/// The usual width of a character, which is all that is known of the reader's font.
pub const LETTER: f64 = 5.8;
pub const LINE: f64 = 16.0;

pub type Pixel = [f64; 2];

#[derive(Template)]
#[template(path = "mark.svg", config = "src/export/report/askama.toml")]
pub enum Mark {
    /// A class of the style sheet, and a path's data.
    Path(&'static str, String),
    /// A class, a transform and the words.
    Text(&'static str, String, String),
}

/// How a class is shown in a legend.
#[derive(Clone, Copy)]
pub enum Swatch {
    Area(&'static str),
    Line(&'static str),
    Dot(&'static str),
    /// Words alone.
    Blank,
}

#[derive(Default, Template)]
#[template(path = "figure.svg", config = "src/export/report/askama.toml")]
pub struct Figure {
    pub caption: String,
    /// Which realisations it comes from, and how to read it.
    pub note: String,
    pub height: f64,
    /// The left, top, width and height of what is seen of `clipped`.
    pub window: [f64; 4],
    pub clipped: Vec<Mark>,
    /// Drawn over those.
    pub marks: Vec<Mark>,
}

impl Mark {
    /// A class with a fill makes it an area, and one with round ends makes a single point a dot.
    pub fn line(class: &'static str, points: &[Pixel]) -> Self {
        Self::Path(class, path_through(points) + if points.len() == 1 { "h0" } else { "" })
    }

    pub fn outline(class: &'static str, points: &[Pixel]) -> Self {
        Self::Path(class, path_through(points) + "Z")
    }

    pub fn rectangle(class: &'static str, [left, top]: Pixel, [right, bottom]: Pixel) -> Self {
        Self::outline(class, &[[left, top], [right, top], [right, bottom], [left, bottom]])
    }

    /// `y` is the middle of its letters.
    pub fn text(class: &'static str, [x, y]: Pixel, words: &str) -> Self {
        Self::Text(class, format!("translate({x:.1} {y:.1})"), words.into())
    }

    /// Reading upwards.
    pub fn upright_text([x, y]: Pixel, words: &str) -> Self {
        Self::Text("middle", format!("translate({x:.1} {y:.1}) rotate(-90)"), words.into())
    }
}

impl Figure {
    pub fn new(caption: &str, note: &str, height: f64) -> Self {
        Self { caption: caption.into(), note: note.into(), height, ..Self::default() }
    }

    /// Adds a line of keys below all else, from `left`. It wraps if it must.
    pub fn legend(&mut self, left: f64, keys: &[(Swatch, &str)]) {
        const SWATCH: f64 = 16.0;
        let mut x = f64::INFINITY;
        for &(swatch, name) in keys {
            let indent = if matches!(swatch, Swatch::Blank) { 0.0 } else { SWATCH + 4.0 };
            let width = indent + text_width(name);
            if x + width > WIDTH {
                (x, self.height) = (left, self.height + LINE);
            }
            let y = self.height - LINE / 2.0;
            self.marks.extend(match swatch {
                Swatch::Area(class) => Some(Mark::rectangle(class, [x, y - 5.0], [x + SWATCH, y + 5.0])),
                Swatch::Line(class) => Some(Mark::line(class, &[[x, y], [x + SWATCH, y]])),
                Swatch::Dot(class) => Some(Mark::line(class, &[[x + SWATCH / 2.0, y]])),
                Swatch::Blank => None,
            });
            self.marks.push(Mark::text("start", [x + indent, y], name));
            x += width + 10.0;
        }
    }
}

pub fn text_width(text: &str) -> f64 {
    LETTER * text.chars().count() as f64
}

/// To a tenth of a pixel.
pub fn path_through(pixels: &[Pixel]) -> String {
    let step =
        |(place, [x, y]): (usize, &Pixel)| format!("{}{x:.1} {y:.1}", if place == 0 { 'M' } else { 'L' });
    pixels.iter().enumerate().map(step).collect()
}

/// The least of 1, 2 and 5 times a power of ten that is no less than `least`.
pub fn round_step(least: f64) -> f64 {
    let decade = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|times| times * decade)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * decade)
}

/// Round values from `low` to `high` that are at least `spacing` apart.
pub fn ticks([low, high]: [f64; 2], spacing: f64) -> Vec<f64> {
    let step = round_step(spacing);
    let first = (low / step).ceil();
    (0..100).map(|index| (first + f64::from(index)) * step).take_while(|&tick| tick <= high).collect()
}

/// The least and greatest of some values. Zeros if there are none.
pub fn range(values: &[f64]) -> [f64; 2] {
    [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick).unwrap_or(0.0))
}
