//! The report's drawings as one SVG picture, for where there is no 3D view to photograph.

use super::drawings::{Drawing, draw};
use super::markup::Text;
use crate::blocks::Grid;
use crate::export::Download;
use std::io::{self, Write};

const WIDTH: f64 = 780.0;
/// Pixels for a line of text, and the characters that fit on it.
const LINE: f64 = 18.0;
const LINE_CHARACTERS: usize = 115;

impl Download<'_> {
    pub fn picture(&self, grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
        let (mut body, mut y) = (Vec::new(), 0.0);
        let mut line = |text: &str, height: f64, body: &mut Vec<u8>| {
            let top = y + LINE;
            y = top + height;
            writeln!(body, "<text class=\"start\" x=\"12\" y=\"{top}\">{}</text>", Text(text)).map(|()| top)
        };
        let misfit = self.misfit().map(String::from);
        let caption =
            [self.verdict()].into_iter().chain(self.scope()).chain(misfit).chain([self.risk_basis()]);
        for text in caption.flat_map(|text| wrapped(&text)) {
            line(&text, 0.0, &mut body)?;
        }
        if !self.result.design().stopes.is_empty() {
            let (drawings, legend) = draw(*self, grid)?;
            let top = line(&format!("{} from", self.grade_heading()), LINE / 2.0, &mut body)?;
            for (x, (colour, grade)) in (130..).step_by(80).zip(legend) {
                write!(
                    body,
                    "<g transform=\"translate({x} {top})\"><rect y=\"-9\" width=\"14\" height=\"10\" "
                )?;
                writeln!(body, "fill=\"{colour}\"/><text class=\"start\" x=\"18\">{grade}</text></g>")?;
            }
            for Drawing { title, size: [_, height], content } in drawings {
                let top = line(title, height, &mut body)?;
                write!(body, "<g transform=\"translate(0 {top})\">")?;
                body.extend(content);
                writeln!(body, "</g>")?;
            }
        }
        let (height, style) = (y + LINE, include_str!("style.css"));
        writeln!(
            out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" viewBox=\"0 0 {WIDTH} {height}\" \
             font-family=\"sans-serif\"><style>{style}</style><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>"
        )?;
        out.write_all(&body)?;
        writeln!(out, "</svg>")?;
        out.flush()
    }
}

fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.len() + word.len() < LINE_CHARACTERS) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.into()),
        }
    }
    lines
}
