//! A part of the search space: one access, and what has been decided about depth, levels and stopes.

use super::instance::Instance;
use super::plan::Plan;
use crate::candidates::Rect;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub enum Decision {
    /// No level has a floor below this layer.
    StayAbove(u32),
    /// The access is paid for down to this level at least.
    SinkTo(usize),
    Close(usize),
    Open(usize),
    /// None of these candidates of a level is mined.
    Ban(usize, Range<u32>),
    /// A stope is mined on this footprint of a level.
    Require(usize, u32),
}

/// What the decisions mean for one level.
#[derive(Clone, Debug, Default)]
pub struct LevelRules {
    pub closed: bool,
    /// It must have a stope.
    pub open: bool,
    pub banned: Vec<Range<u32>>,
    pub required: Vec<u32>,
    /// Stopes, here or on adjacent levels, to keep these pillars from.
    pub obstacles: Vec<(Rect, [u32; 2])>,
}

impl LevelRules {
    #[inline]
    pub fn obstructs(&self, plan: Rect) -> bool {
        self.obstacles.iter().any(|&(obstacle, pillars)| obstacle.too_close(plan, pillars))
    }

    #[inline]
    pub fn bans(&self, candidate: u32) -> bool {
        self.banned.iter().any(|range| range.contains(&candidate))
    }

    pub fn allows(&self, instance: &Instance, plan: &Plan) -> bool {
        let level = &instance.levels[plan.level];
        let mut required = 0;
        let fits = plan.stopes.iter().all(|&stope| {
            let is_required = self.required.contains(&level.footprint_of[stope as usize]);
            required += usize::from(is_required);
            !self.bans(stope) && (is_required || !self.obstructs(level.plan(stope)))
        });
        !self.closed && fits && required == self.required.len()
    }
}

#[derive(Clone, Debug)]
pub struct Rules {
    pub access: usize,
    pub levels: Vec<LevelRules>,
    /// The least that the access costs.
    pub sunk: f64,
}

impl Rules {
    pub fn new(instance: &Instance, access: usize, decisions: &[Decision]) -> Self {
        let mut rules =
            Self { access, levels: vec![LevelRules::default(); instance.levels.len()], sunk: 0.0 };
        decisions.iter().for_each(|decision| rules.apply(instance, decision));
        rules
    }

    pub fn apply(&mut self, instance: &Instance, decision: &Decision) {
        match *decision {
            Decision::StayAbove(floor) => {
                self.levels
                    .iter_mut()
                    .zip(instance.levels)
                    .for_each(|(rules, level)| rules.closed |= level.floor < floor);
            }
            Decision::SinkTo(level) => {
                self.sunk = self.sunk.max(instance.accesses[self.access].sinking[level])
            }
            Decision::Close(level) => self.levels[level].closed = true,
            Decision::Open(level) if !self.levels[level].open => {
                self.levels[level].open = true;
                for (other, rules) in self.levels.iter_mut().enumerate() {
                    rules.closed |= instance.exclusive(level, other);
                }
            }
            Decision::Open(_) => {}
            Decision::Require(level, footprint) if self.levels[level].required.contains(&footprint) => {}
            Decision::Ban(level, ref candidates) => self.levels[level].banned.push(candidates.clone()),
            Decision::Require(level, footprint) => {
                self.apply(instance, &Decision::Open(level));
                let plan = instance.levels[level].footprints[footprint as usize].plan;
                self.levels[level].required.push(footprint);
                self.levels[level].obstacles.push((plan, instance.pillars(level)));
                for &(other, pillars) in &instance.contacts[level] {
                    self.levels[other].obstacles.push((plan, pillars));
                }
            }
        }
    }

    /// The levels that may be open.
    pub fn usable(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.levels.len()).filter(|&level| !self.levels[level].closed)
    }

    pub fn allows(&self, instance: &Instance, plan: &Plan) -> bool {
        self.levels[plan.level].allows(instance, plan)
    }
}
