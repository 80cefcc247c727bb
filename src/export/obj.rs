//! The design as a Wavefront OBJ mesh, with z up. None of the user's text is in it.
//!
//! An object's name follows its group's, because three.js keeps whichever comes last.

use super::solids::{self, Point, TRIANGLES};
use super::{Download, decimal};
use std::io::{self, Write};

impl Download<'_> {
    pub fn obj(&self, out: &mut dyn Write) -> io::Result<()> {
        let design = self.result.design();
        writeln!(out, "# Stopewise design, in the block model's coordinates, with z up")?;
        let mut obj = Obj { out, vertices: 0 };
        for stope in &design.stopes {
            writeln!(obj.out, "g level_{:02}\no stope_{}", stope.level, stope.id)?;
            let before = obj.add(&stope.corners())?;
            for [a, b, c] in TRIANGLES.map(|triangle| triangle.map(|corner| before + corner)) {
                writeln!(obj.out, "f {a} {b} {c}")?;
            }
        }
        let drives = design.drives();
        for level in &design.levels {
            writeln!(obj.out, "g level_{:02}\no development_{}", level.id, level.id)?;
            drives.iter().filter(|(id, _)| *id == level.id).try_for_each(|(_, line)| obj.line(line))?;
        }
        if let Some(line) = solids::access(design) {
            writeln!(obj.out, "g access\no access")?;
            obj.line(&line)?;
        }
        Ok(())
    }
}

struct Obj<'a> {
    out: &'a mut dyn Write,
    vertices: usize,
}

impl Obj<'_> {
    /// Returns how many vertices came before these.
    fn add(&mut self, points: &[Point]) -> io::Result<usize> {
        for [x, y, z] in points.iter().map(|point| point.map(decimal)) {
            writeln!(self.out, "v {x} {y} {z}")?;
        }
        self.vertices += points.len();
        Ok(self.vertices - points.len())
    }

    /// A record for each straight piece, because three.js leaves gaps in a longer one.
    fn line(&mut self, points: &[Point]) -> io::Result<()> {
        let before = self.add(points)?;
        (before + 1..self.vertices).try_for_each(|from| writeln!(self.out, "l {from} {}", from + 1))
    }
}
