//! The report's drawings as one SVG picture, for where there is no 3D view to photograph.

use super::document::write_markup;
use super::drawings::draw;
use super::figure::{Figure, LETTER, LINE, Mark, WIDTH};
use super::ground::Backdrop;
use crate::export::Download;
use askama::Template;
use std::io::{self, Write};

#[derive(Default, Template)]
#[template(path = "picture.svg", config = "src/export/report/askama.toml")]
struct Picture {
    /// Each with the pixels above it.
    figures: Vec<(f64, Figure)>,
    height: f64,
}

impl Picture {
    fn add(&mut self, figure: Figure) {
        let top = self.height;
        self.height += figure.height;
        self.figures.push((top, figure));
    }

    fn write(&mut self, class: &'static str, text: &str) {
        let mut words = Figure::new(text, "", 0.0);
        for line in wrapped(text) {
            words.height += LINE;
            words.marks.push(Mark::text(class, [0.0, words.height - LINE / 2.0], &line));
        }
        self.add(words);
    }
}

impl Download<'_> {
    pub fn picture(&self, backdrop: &Backdrop, out: &mut dyn Write) -> io::Result<()> {
        let mut picture = Picture::default();
        let misfit = self.misfit().map(String::from);
        for text in [self.verdict()].into_iter().chain(self.scope()).chain(misfit).chain([self.basis()]) {
            picture.write("start", &text);
        }
        if !self.result.design().stopes.is_empty() {
            for figure in draw(*self, backdrop) {
                picture.height += LINE;
                picture.write("start strong", &figure.caption);
                picture.write("start", &figure.note);
                picture.add(figure);
            }
        }
        write_markup(picture.render(), out)?;
        out.flush()
    }
}

fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| ((line.len() + word.len()) as f64) < WIDTH / LETTER) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.into()),
        }
    }
    lines
}
