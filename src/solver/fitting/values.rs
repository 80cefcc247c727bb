//! What every wall of one panel is worth. A stope's worth is its far wall's value less its near wall's.

use crate::candidates::{
    FAR, NEAR, NOWHERE, Panel, PanelShape, Pose, RouteCosts, Shadow, TOUCH, WallLattice, hull, length, middle,
};
use crate::order::larger;

/// A wall of a panel: its offset, rise and turn, each counted from the panel's first.
pub type Index = [usize; 3];

/// A charge on the stopes that run into something.
pub struct Toll {
    pub shadow: Shadow,
    /// Nothing if they are forbidden.
    pub price: Option<f64>,
    /// Whether their overbreak counts.
    pub is_rock: bool,
}

pub struct WallValues {
    first: Pose,
    /// How many offsets, rises and turns there are.
    pub counts: [usize; 3],
    /// By turn, then offset, then rise: for near walls, and then for far ones if theirs differ.
    pub sides: Vec<Vec<f64>>,
    /// A filling that is worth no more than this has a forbidden stope.
    pub forbidden: f64,
}

impl WallValues {
    pub fn zeros(panel: &Panel, shape: &PanelShape, sides: usize) -> Self {
        let counts = [&panel.offsets, &shape.rises, &shape.turns].map(|range| range.clone().count());
        Self {
            first: Pose {
                offset: *panel.offsets.start(),
                rise: *shape.rises.start(),
                turn: *shape.turns.start(),
            },
            counts,
            sides: vec![vec![0.0; counts.iter().product()]; sides],
            forbidden: f64::NEG_INFINITY,
        }
    }

    #[inline]
    pub fn side(&self, side: usize) -> &[f64] {
        &self.sides[side.min(self.sides.len() - 1)]
    }

    /// Where a side holds a wall.
    #[inline]
    pub fn at(&self, [offset, rise, turn]: Index) -> usize {
        (turn * self.counts[0] + offset) * self.counts[1] + rise
    }

    /// The walls of one offset and turn.
    #[inline]
    pub fn row(&self, side: usize, offset: usize, turn: usize) -> &[f64] {
        &self.side(side)[self.at([offset, 0, turn])..][..self.counts[1]]
    }

    #[inline]
    pub fn pose(&self, [offset, rise, turn]: Index) -> Pose {
        let Pose { offset: a, rise: b, turn: c } = self.first;
        Pose { offset: a + offset as i32, rise: b + rise as i32, turn: c + turn as i32 }
    }

    /// No stope is worth more than this, or less than its negative.
    pub fn range(&self) -> f64 {
        length(self.sides.iter().flatten().map(|&value| [value; 2]).fold(NOWHERE, hull))
    }

    /// The same stopes, seen from the far side.
    pub fn mirrored(&self) -> Self {
        let [offsets, rises, _] = self.counts;
        let mirror = |side: usize| {
            let rows =
                self.side(side).chunks_exact(offsets * rises).flat_map(|turn| turn.chunks_exact(rises).rev());
            rows.flatten().map(|value| -value).collect()
        };
        Self { sides: vec![mirror(FAR), mirror(NEAR)], ..*self }
    }

    /// Charges each stope for its crosscut: a near wall for standing past the drive, and a far one for stopping short.
    pub fn charge_crosscuts(&mut self, costs: &RouteCosts, lattice: &WallLattice, panel: &Panel) {
        let Some(route) = &costs.route else { return };
        let (shape, drive) = (lattice.shape(panel.place), route.across(middle(panel.along)));
        let to_floor: Vec<f64> =
            shape.rises.clone().map(|rise| lattice.rise(shape, rise) * shape.height / 2.0).collect();
        let centres = panel.offsets.clone().map(|offset| lattice.centre(offset) - drive);
        let past: Vec<f64> = centres
            .flat_map(|centre| to_floor.iter().map(move |slid| costs.rate * (centre - slid)))
            .collect();
        self.part_sides();
        for (side, values) in self.sides.iter_mut().enumerate() {
            let sign = if side == NEAR { 1.0 } else { -1.0 };
            for of_turn in values.chunks_exact_mut(past.len().max(1)) {
                of_turn
                    .iter_mut()
                    .zip(&past)
                    .for_each(|(value, past)| *value += sign * larger(sign * past, 0.0));
            }
        }
    }

    /// Gives far walls values of their own.
    fn part_sides(&mut self) {
        if let [both] = &self.sides[..] {
            self.sides.push(both.clone());
        }
    }

    /// A toll is charged on every far wall that reaches its thing, and given back on every near wall that has
    /// passed it. A forbidden stope pays more than any filling could gain over any other, and so does a wall that is
    /// over its hydraulic radius.
    pub fn charge(&mut self, tolls: &[Toll], lattice: &WallLattice, panel: &Panel) {
        let shape = lattice.shape(panel.place);
        let unstable: Vec<(i32, i32)> = lattice.unstable_tilts(shape).collect();
        if tolls.is_empty() && unstable.is_empty() {
            return;
        }
        let fine = 2.0
            * (panel.ceiling + self.range() + tolls.iter().filter_map(|toll| toll.price).sum::<f64>())
            + 1.0;
        self.forbidden = -fine / 2.0;
        let [offsets, rises, _] = self.counts;
        let charged = |side: usize| {
            let mut changes = vec![0.0; self.side(side).len()];
            let slopes: Vec<f64> = shape.rises.clone().map(|rise| lattice.rise(shape, rise)).collect();
            let skins: Vec<f64> = slopes.iter().map(|&slope| lattice.skin(side, slope)).collect();
            let (end, touch) = if side == FAR { (0, TOUCH) } else { (1, -TOUCH) };
            let mut by_rise = vec![0.0; rises];
            for toll in tolls {
                for ((edge, &slope), skin) in by_rise.iter_mut().zip(&slopes).zip(&skins) {
                    *edge = toll.shadow.for_rise(slope)[end] - if toll.is_rock { *skin } else { 0.0 };
                }
                for (turn, tilt) in shape.turns.clone().enumerate() {
                    let by_turn = toll.shadow.for_turn(lattice.turn(shape, tilt))[end] + touch;
                    for (rise, edge) in by_rise.iter().enumerate() {
                        let past =
                            (lattice.steps(by_turn + edge) - f64::from(self.first.offset) + 1.0) as usize;
                        if past < offsets {
                            changes[self.at([past, rise, turn])] -= toll.price.unwrap_or(fine);
                        }
                    }
                }
            }
            for &(rise, turn) in &unstable {
                let first =
                    self.at([0, (rise - self.first.rise) as usize, (turn - self.first.turn) as usize]);
                changes[first] += if side == FAR { -fine } else { fine };
            }
            for of_turn in changes.chunks_exact_mut(offsets * rises) {
                (rises..of_turn.len()).for_each(|wall| of_turn[wall] += of_turn[wall - rises]);
            }
            changes.iter_mut().zip(self.side(side)).for_each(|(change, value)| *change += value);
            changes
        };
        self.sides = vec![charged(NEAR), charged(FAR)];
    }
}
