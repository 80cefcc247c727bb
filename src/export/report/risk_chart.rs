//! Every realisation's outcome, with P10, P50 and P90, for each figure that varies.

use super::markup::Text;
use crate::export::solids::bounds;
use crate::layout::Profile;
use crate::words::number;
use std::io::{self, Write};

const WIDTH: f64 = 720.0;
/// Where a strip starts and ends. Its lowest and highest values are written beyond.
const STRIP: [f64; 2] = [220.0, 635.0];

pub fn write(profiles: &[(String, Profile)], out: &mut dyn Write) -> io::Result<()> {
    write!(out, "<figure><figcaption>Each realisation, from the lowest to the highest. ")?;
    writeln!(out, "The band runs from P10 to P90, and the line is P50.</figcaption>")?;
    for (name, profile) in profiles {
        let [[low, ..], [high, ..]] = bounds(profile.values.iter().map(|&value| [value; 3]));
        if high - low <= 1e-9 * high.abs() {
            continue;
        }
        let x = |value: f64| (STRIP[0] + (STRIP[1] - STRIP[0]) * (value - low) / (high - low)).round();
        let [p10, p50, p90] = [profile.p10, profile.p50, profile.p90].map(x);
        write!(
            out,
            "<svg role=\"img\" aria-label=\"{name}\" width=\"{WIDTH}\" viewBox=\"0 0 {WIDTH} 34\">\
             <text class=\"start\" y=\"21\">{name}</text><text class=\"end\" x=\"{}\" y=\"21\">{}</text>\
             <text class=\"start\" x=\"{}\" y=\"21\">{}</text><path class=\"rule\" d=\"M{} 17H{}\"/>\
             <path class=\"band\" d=\"M{p10} 6H{p90}V28H{p10}Z\"/><path class=\"median\" d=\"M{p50} 3V31\"/>",
            STRIP[0] - 9.0,
            number(low),
            STRIP[1] + 9.0,
            number(high),
            STRIP[0],
            STRIP[1],
            name = Text(name),
        )?;
        for (row, &value) in [17, 12, 22].iter().cycle().zip(&profile.values) {
            write!(out, "<circle class=\"dot\" cx=\"{}\" cy=\"{row}\" r=\"2.5\"/>", x(value))?;
        }
        writeln!(out, "</svg>")?;
    }
    writeln!(out, "</figure>")
}
