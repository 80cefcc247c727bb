//! The design as DXF release 12, the version that every mining package imports. None of the user's text is in it.

use super::solids::{self, Point, TRIANGLES};
use super::{Download, decimal};
use crate::layout::StopeRow;
use std::fmt::Display;
use std::io::{self, Write};

const ACCESS_LAYER: &str = "ACCESS";
/// A level's layers.
const PARTS: [&str; 3] = ["STOPES", "DEVELOPMENT", "LABELS"];
/// Values of group 70 for a mesh of faces, for one of its corners, and for one of its faces.
const MESH: u8 = 64;
const MESH_CORNER: u8 = 192;
const MESH_FACE: u8 = 128;

impl Download<'_> {
    pub fn dxf(&self, out: &mut dyn Write) -> io::Result<()> {
        self.drawing(Dxf::mesh, out)
    }

    pub fn dxf_faces(&self, out: &mut dyn Write) -> io::Result<()> {
        self.drawing(Dxf::faces, out)
    }

    fn drawing<'a>(
        &self,
        solid: fn(&mut Dxf<'a>, &StopeRow) -> io::Result<()>,
        out: &'a mut dyn Write,
    ) -> io::Result<()> {
        let design = self.result.design();
        let mut dxf = Dxf(out);
        let [low, high] = solids::bounds(solids::points(design));
        dxf.groups(&[(0, &"SECTION"), (2, &"HEADER"), (9, &"$ACADVER"), (1, &"AC1009")])?;
        for (name, corner) in [("$EXTMIN", low), ("$EXTMAX", high)] {
            dxf.groups(&[(9, &name)])?;
            dxf.point(10, corner)?;
        }
        dxf.groups(&[(0, &"ENDSEC"), (0, &"SECTION"), (2, &"TABLES")])?;
        dxf.groups(&[(0, &"TABLE"), (2, &"LTYPE"), (70, &1), (0, &"LTYPE"), (2, &"CONTINUOUS"), (70, &0)])?;
        dxf.groups(&[(3, &"Solid line"), (72, &65), (73, &0), (40, &0), (0, &"ENDTAB")])?;

        // The first six colours are the ones that all programs agree on. The seventh is black or white.
        let of_levels =
            design.levels.iter().flat_map(|l| PARTS.map(|part| (layer(l.id, part), l.id % 6 + 1)));
        let layers: Vec<_> = of_levels.chain([(ACCESS_LAYER.into(), 7)]).collect();
        dxf.groups(&[(0, &"TABLE"), (2, &"LAYER"), (70, &layers.len())])?;
        for (name, colour) in &layers {
            dxf.groups(&[(0, &"LAYER"), (2, name), (70, &0), (62, colour), (6, &"CONTINUOUS")])?;
        }
        dxf.groups(&[(0, &"ENDTAB"), (0, &"ENDSEC"), (0, &"SECTION"), (2, &"ENTITIES")])?;

        for stope in &design.stopes {
            solid(&mut dxf, stope)?;
            dxf.label(stope)?;
        }
        for (level, line) in design.drives() {
            dxf.line(&layer(level, PARTS[1]), &line)?;
        }
        solids::access(design).map_or(Ok(()), |line| dxf.line(ACCESS_LAYER, &line))?;
        dxf.groups(&[(0, &"ENDSEC"), (0, &"EOF")])
    }
}

fn layer(level: usize, part: &str) -> String {
    format!("LEVEL_{level:02}_{part}")
}

struct Dxf<'a>(&'a mut dyn Write);

impl Dxf<'_> {
    fn groups(&mut self, groups: &[(u16, &dyn Display)]) -> io::Result<()> {
        groups.iter().try_for_each(|(code, value)| write!(self.0, "{code:>3}\r\n{value}\r\n"))
    }

    fn point(&mut self, code: u16, point: Point) -> io::Result<()> {
        let [x, y, z] = point.map(decimal);
        self.groups(&[(code, &x), (code + 10, &y), (code + 20, &z)])
    }

    fn entity(&mut self, kind: &str, layer: &str, at: Point, more: &[(u16, &dyn Display)]) -> io::Result<()> {
        self.groups(&[(0, &kind), (8, &layer)])?;
        self.point(10, at)?;
        self.groups(more)
    }

    /// A LINE for each straight piece, so that every POLYLINE of the drawing is a stope.
    fn line(&mut self, layer: &str, points: &[Point]) -> io::Result<()> {
        points.windows(2).try_for_each(|ends| {
            self.entity("LINE", layer, ends[0], &[])?;
            self.point(11, ends[1])
        })
    }

    /// A closed mesh of triangles.
    fn mesh(&mut self, stope: &StopeRow) -> io::Result<()> {
        let (solid, nowhere) = (layer(stope.level, PARTS[0]), [0.0; 3]);
        self.entity("POLYLINE", &solid, nowhere, &[(66, &1), (70, &MESH), (71, &8), (72, &TRIANGLES.len())])?;
        for corner in stope.corners() {
            self.entity("VERTEX", &solid, corner, &[(70, &MESH_CORNER)])?;
        }
        for [a, b, c] in TRIANGLES {
            self.entity("VERTEX", &solid, nowhere, &[(70, &MESH_FACE), (71, &a), (72, &b), (73, &c)])?;
        }
        self.groups(&[(0, &"SEQEND"), (8, &solid)])
    }

    /// The same triangles, each by itself. A 3DFACE has four corners, so a triangle repeats its last.
    fn faces(&mut self, stope: &StopeRow) -> io::Result<()> {
        let (solid, corners) = (layer(stope.level, PARTS[0]), stope.corners());
        for [a, b, c] in TRIANGLES.map(|triangle| triangle.map(|corner| corners[corner - 1])) {
            self.entity("3DFACE", &solid, a, &[])?;
            (11..).zip([b, c, c]).try_for_each(|(code, corner)| self.point(code, corner))?;
        }
        Ok(())
    }

    /// The stope's number, on its roof.
    fn label(&mut self, stope: &StopeRow) -> io::Result<()> {
        let [floor, _, _, _, near, _, far, _] = stope.corners();
        let roof = [0, 1, 2].map(|axis| near[axis].midpoint(far[axis]));
        let height = decimal((roof[2] - floor[2]) / 10.0);
        self.entity("TEXT", &layer(stope.level, PARTS[2]), roof, &[(40, &height), (1, &stope.id)])
    }
}
