//! The paper that a plan or a section is drawn on: its scale, its frame, and its marks of direction.

use super::figure::{Figure, Mark, Pixel, WIDTH, path_through, round_step, text_width, ticks};
use super::sight::{Sight, Viewpoint};
use crate::blocks::Point;
use crate::export::decimal;
use crate::words::number;

/// Pixels left of, above and below the frame, for the axes and the ends of a section.
pub const MARGINS: [f64; 3] = [66.0, 18.0, 36.0];
/// The frame's width, and its least and greatest height. Two of the greatest fit a page.
const FRAME_WIDTH: f64 = WIDTH - MARGINS[0] - 6.0;
const FRAME_HEIGHTS: [f64; 2] = [170.0, 330.0];
/// Pixels between what must be seen and the frame.
const PADDING: f64 = 26.0;
/// Pixels along the side of a tile, where ground is too fine to draw cell by cell.
const TILE: f64 = 2.0;
const COMPASS: [&str; 8] = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

pub struct DrawingSheet<'a> {
    pub sight: &'a Sight,
    pub figure: Figure,
    /// The seen point at the frame's top left.
    corner: [f64; 2],
    /// Pixels for one unit of the user's coordinates, the same across and up.
    scale: f64,
    height: f64,
}

impl<'a> DrawingSheet<'a> {
    /// At the largest scale that shows all between two seen points.
    pub fn new(sight: &'a Sight, [low, high]: [Point; 2]) -> Self {
        let size = [0, 1].map(|axis| (high[axis] - low[axis]).max(sight.step));
        let scale =
            ((FRAME_WIDTH - 2.0 * PADDING) / size[0]).min((FRAME_HEIGHTS[1] - 2.0 * PADDING) / size[1]);
        let height = (size[1] * scale + 2.0 * PADDING).max(FRAME_HEIGHTS[0]).round();
        let corner = [
            low[0].midpoint(high[0]) - FRAME_WIDTH / 2.0 / scale,
            low[1].midpoint(high[1]) + height / 2.0 / scale,
        ];
        let window = [MARGINS[0], MARGINS[1], FRAME_WIDTH, height];
        let figure = Figure { window, height: MARGINS[1] + height + MARGINS[2], ..Figure::default() };
        Self { sight, figure, corner, scale, height }
    }

    pub fn pixel(&self, seen: Point) -> Pixel {
        [
            MARGINS[0] + (seen[0] - self.corner[0]) * self.scale,
            MARGINS[1] + (self.corner[1] - seen[1]) * self.scale,
        ]
    }

    pub fn pixels(&self, seen: &[Point]) -> Vec<Pixel> {
        seen.iter().map(|&point| self.pixel(point)).collect()
    }

    pub fn holds(&self, [x, y]: Pixel) -> bool {
        (0.0..=FRAME_WIDTH).contains(&(x - MARGINS[0])) && (0.0..=self.height).contains(&(y - MARGINS[1]))
    }

    /// The frame's columns and rows of tiles.
    pub fn tiles(&self) -> [usize; 2] {
        [FRAME_WIDTH, self.height].map(|pixels| (pixels / TILE).ceil() as usize)
    }

    /// The seen point at a tile's centre.
    pub fn tile_centre(&self, tile: [usize; 2], depth: f64) -> Point {
        let [across, down] = tile.map(|count| (count as f64 + 0.5) * TILE / self.scale);
        [self.corner[0] + across, self.corner[1] - down, depth]
    }

    /// The column and row of the tiles' corner that is nearest a pixel.
    pub fn tile_corner(&self, pixel: Pixel) -> [usize; 2] {
        [0, 1].map(|axis| (((pixel[axis] - MARGINS[axis]) / TILE).round() as usize).min(self.tiles()[axis]))
    }

    /// A path that covers the chosen tiles, a run at a time.
    pub fn tiled(&self, is_chosen: &dyn Fn([usize; 2]) -> bool) -> String {
        let ([columns, rows], mut path) = (self.tiles(), String::new());
        for row in 0..rows {
            let chosen: Vec<bool> = (0..columns).map(|column| is_chosen([column, row])).collect();
            let mut at = [MARGINS[0], MARGINS[1] + row as f64 * TILE];
            for run in chosen.chunk_by(|a, b| a == b) {
                let length = run.len() as f64 * TILE;
                if run[0] {
                    path += &format!("{}h{length}v{TILE}h-{length}Z", path_through(&[at]));
                }
                at[0] += length;
            }
        }
        path
    }

    /// Writes a name at a point, or as near to that as the frame lets it.
    pub fn name(&mut self, [x, y]: Pixel, name: &str) {
        let half = (text_width(name) / 2.0 + 4.0).min(FRAME_WIDTH / 2.0);
        let x = x.max(MARGINS[0] + half).min(MARGINS[0] + FRAME_WIDTH - half);
        let y = y.max(MARGINS[1] + 9.0).min(MARGINS[1] + self.height - 9.0);
        self.figure.clipped.push(Mark::text("name", [x, y], name));
    }

    /// Draws the frame, the coordinates, the scale bar and the direction. A section's ends carry its `letter`.
    pub fn frame(&mut self, unit: &str, letter: &str) {
        let ([left, top, _], right, bottom) = (MARGINS, MARGINS[0] + FRAME_WIDTH, MARGINS[1] + self.height);
        let mut marks = vec![Mark::rectangle("frame", [left, top], [right, bottom])];
        let spans = [[0.0, FRAME_WIDTH], [-self.height, 0.0]];
        for (axis, spacing) in [(0, 64.0), (1, 34.0)] {
            let ruler = self.sight.ruler(axis);
            let [a, b] =
                spans[axis].map(|end| ruler.offset + ruler.sign * (self.corner[axis] + end / self.scale));
            for tick in ticks([a.min(b), a.max(b)], spacing / self.scale) {
                let ([x, y], reading) =
                    (self.pixel([ruler.sign * (tick - ruler.offset); 3]), decimal(tick).to_string());
                marks.extend(match axis {
                    0 => [
                        Mark::line("frame", &[[x, bottom], [x, bottom + 4.0]]),
                        Mark::text("middle", [x, bottom + 11.0], &reading),
                    ],
                    _ => [
                        Mark::line("frame", &[[left - 4.0, y], [left, y]]),
                        Mark::text("end", [left - 6.0, y], &reading),
                    ],
                });
            }
            let name = format!("{} ({unit})", ruler.name);
            marks.push(match axis {
                0 => Mark::text("middle", [left.midpoint(right), bottom + 26.0], &name),
                _ => Mark::upright_text([7.0, top.midpoint(bottom)], &name),
            });
        }
        let length = round_step(40.0 / self.scale);
        let (end, y) = (left + length * self.scale, bottom + 28.0);
        marks.push(Mark::line("scale", &[[left, y - 5.0], [left, y], [end, y], [end, y - 5.0]]));
        marks.push(Mark::text("start", [end + 5.0, y - 2.0], &format!("{} {unit}", number(length))));
        if self.sight.viewpoint == Viewpoint::Plan {
            let (x, y) = (right - 16.0, top + 20.0);
            marks.push(Mark::outline(
                "tunnel",
                &[[x, y], [x + 6.0, y + 22.0], [x, y + 17.0], [x - 6.0, y + 22.0]],
            ));
            marks.push(Mark::text("name", [x, y - 9.0], "N"));
        }
        if let Some(looking) = self.sight.looking() {
            let point = |turn: f64| {
                COMPASS[((looking + turn).rem_euclid(360.0) / 45.0).round() as usize % COMPASS.len()]
            };
            let end = |prime: &str, turn: f64| match letter {
                "" => point(turn).into(),
                _ => format!("{letter}{prime} ({})", point(turn)),
            };
            marks.push(Mark::text("start strong", [left, top - 9.0], &end("", -90.0)));
            marks.push(Mark::text("end strong", [right, top - 9.0], &end("′", 90.0)));
        }
        self.figure.marks.extend(marks);
    }
}
