//! A part of the search space: one access, and what has been decided about depth, levels and stopes.

use super::instance::{Instance, StopeId};
use super::plan::Plan;
use crate::candidates::{ALONG, NOWHERE, Rect, Span};
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Decision {
    /// No level has its floor as low as this one's.
    StayAbove(usize),
    /// The access is paid for down to this level at least.
    SinkTo(usize),
    Close(usize),
    Open(usize),
    /// A level of cuboids is open, and its drift is paid for to this face at least, at its low end (0) or its high one.
    Reach {
        level: usize,
        end: usize,
        face: u32,
    },
    /// None of its stopes comes as far as that face.
    StopShort {
        level: usize,
        end: usize,
        face: u32,
    },
    /// None of these candidates of a level is mined.
    Ban(usize, Range<u32>),
    /// A stope is mined on this footprint of a level.
    Require(usize, u32),
    /// This panel of a level has a stope, or has none.
    Use(usize, u32),
    Skip(usize, u32),
}

/// What the decisions mean for one level.
#[derive(Clone, Debug, Default)]
pub struct LevelRules {
    pub closed: bool,
    /// It must have a stope.
    pub open: bool,
    /// At each end, the face to which its drift is paid for, and the one that no stope may come to.
    pub reached: [Option<u32>; 2],
    unreached: [Option<u32>; 2],
    pub banned: Vec<Range<u32>>,
    /// Footprints, in order.
    pub required: Vec<u32>,
    /// Panels.
    pub used: Vec<u32>,
    pub skipped: Vec<u32>,
    /// Cuboids, here or on adjacent levels, for its own cuboids to keep these pillars from. They are sorted along
    /// strike, and none with its pillars reaches more than `longest` rows.
    obstacles: Vec<(Rect, [u32; 2])>,
    longest: u32,
    /// The other stopes to keep clear of.
    pub solids: Vec<StopeId>,
    /// The access, if its pillar could reach a stope here.
    pub pillar: Option<usize>,
}

impl LevelRules {
    /// Keeps the stopes of `level`, whose rules these are, clear of a stope there or on a level in contact.
    pub fn avoid(&mut self, instance: &Instance, level: usize, stope @ (other, candidate): StopeId) {
        match (instance.levels[other].cuboids(), instance.pillars_between(level, other)) {
            (Some(cuboids), Some(pillars)) => {
                let plan = cuboids.plan(candidate);
                let place = self.obstacles.partition_point(|(other, _)| other.low[ALONG] <= plan.low[ALONG]);
                self.obstacles.insert(place, (plan, pillars));
                self.longest = self.longest.max(plan.extent(ALONG) + pillars[ALONG]);
            }
            _ => self.solids.push(stope),
        }
    }

    pub fn has_obstacles(&self) -> bool {
        !self.obstacles.is_empty()
            || !self.solids.is_empty()
            || self.pillar.is_some()
            || self.unreached != [None; 2]
    }

    #[inline]
    fn obstructs_cuboid(&self, plan: Rect) -> bool {
        let (from, to) = (plan.low[ALONG], plan.high[ALONG]);
        let first = self.obstacles.partition_point(|(other, _)| other.low[ALONG] + self.longest <= from);
        let mut near =
            self.obstacles[first..].iter().take_while(|(other, _)| other.low[ALONG] < to + self.longest);
        self.unreached[0].is_some_and(|face| from <= face)
            || self.unreached[1].is_some_and(|face| to >= face)
            || near.any(|&(obstacle, pillars)| obstacle.too_close(plan, pillars))
    }

    /// A plan with its drift paid for as far as was decided.
    pub fn stretch(&self, instance: &Instance, plan: &Rc<Plan>) -> Rc<Plan> {
        let metres = |face: u32| instance.site.frame.metres(ALONG, face);
        let paid: Span = [0, 1].map(|end| self.reached[end].map_or(NOWHERE[end], metres));
        plan.reaching(paid)
    }

    #[inline]
    pub fn obstructs(&self, instance: &Instance, stope @ (level, candidate): StopeId) -> bool {
        instance.levels[level].cuboids().is_some_and(|cuboids| self.obstructs_cuboid(cuboids.plan(candidate)))
            || self.solids.iter().any(|&other| instance.clash(stope, other))
            || self.pillar.is_some_and(|access| instance.is_in_pillar(access, stope))
    }

    #[inline]
    pub fn requires(&self, footprint: u32) -> bool {
        self.required.binary_search(&footprint).is_ok()
    }

    pub fn has_decided(&self, panel: u32) -> bool {
        self.used.contains(&panel) || self.skipped.contains(&panel)
    }

    #[inline]
    pub fn bans(&self, candidate: u32) -> bool {
        self.banned.iter().any(|range| range.contains(&candidate))
    }

    pub fn allows(&self, instance: &Instance, plan: &Plan) -> bool {
        let level = &instance.levels[plan.level];
        let mut required = 0;
        let fits = plan.stopes.iter().all(|&stope| {
            let is_required = self.requires(level.footprint_of(stope));
            required += usize::from(is_required);
            !self.bans(stope) && (is_required || !self.obstructs(instance, (plan.level, stope)))
        });
        let has = |panel: &u32| {
            level
                .panels()
                .is_some_and(|stock| plan.stopes.iter().any(|&stope| stock.held(stope).panel == *panel))
        };
        !self.closed
            && fits
            && required == self.required.len()
            && self.used.iter().all(has)
            && !self.skipped.iter().any(has)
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
    /// The planner's choices, the access's pillar, and `decisions`.
    pub fn new(instance: &Instance, access: usize, decisions: &[Decision]) -> Self {
        let mut rules = Self::without_pillar(instance, access);
        for (level, &reaches) in rules.levels.iter_mut().zip(&instance.accesses[access].reaches) {
            level.pillar = reaches.then_some(access);
        }
        // A level that must be open and closed leaves this access no layout.
        for &(level, _) in instance.locked.iter().filter(|&&stope| instance.is_in_pillar(access, stope)) {
            rules.levels[level].closed = true;
        }
        decisions.iter().for_each(|decision| rules.apply(instance, decision));
        rules
    }

    /// The planner's choices alone, which hold with every access.
    pub fn without_pillar(instance: &Instance, access: usize) -> Self {
        let mut rules =
            Self { access, levels: vec![LevelRules::default(); instance.levels.len()], sunk: 0.0 };
        instance.forced.iter().for_each(|&level| rules.apply(instance, &Decision::Open(level)));
        for &(level, candidate) in &instance.locked {
            let footprint = instance.levels[level].footprint_of(candidate);
            let heights = instance.levels[level].candidates_on(footprint);
            let others = [heights.start..candidate, candidate + 1..heights.end];
            rules.levels[level].banned.extend(others.into_iter().filter(|others| !others.is_empty()));
            rules.apply(instance, &Decision::Require(level, footprint));
        }
        rules
    }

    pub fn apply(&mut self, instance: &Instance, decision: &Decision) {
        match *decision {
            Decision::StayAbove(level) => {
                let floor = instance.storeys[level].start;
                self.levels
                    .iter_mut()
                    .zip(&instance.storeys)
                    .for_each(|(rules, storey)| rules.closed |= storey.start <= floor);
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
            Decision::Reach { level, end, face } => {
                self.apply(instance, &Decision::Open(level));
                let reached = &mut self.levels[level].reached[end];
                *reached = Some(reached.map_or(face, |known| [face.min(known), face.max(known)][end]));
            }
            Decision::StopShort { level, end, face } => {
                let unreached = &mut self.levels[level].unreached[end];
                *unreached = Some(unreached.map_or(face, |known| [face.max(known), face.min(known)][end]));
            }
            Decision::Require(level, footprint) if self.levels[level].requires(footprint) => {}
            Decision::Ban(level, ref candidates) => self.levels[level].banned.push(candidates.clone()),
            Decision::Require(level, footprint) => {
                self.apply(instance, &Decision::Open(level));
                let (table, stope) =
                    (&instance.levels[level], (level, instance.levels[level].candidates_on(footprint).start));
                if let Some(stock) = table.panels() {
                    self.apply(instance, &Decision::Use(level, stock.held(footprint).panel));
                }
                let required = &mut self.levels[level].required;
                required.insert(required.partition_point(|&other| other < footprint), footprint);
                for other in instance.touching(level).chain([level]) {
                    self.levels[other].avoid(instance, other, stope);
                }
            }
            Decision::Use(level, panel) if self.levels[level].used.contains(&panel) => {}
            Decision::Use(level, panel) => {
                self.apply(instance, &Decision::Open(level));
                self.levels[level].used.push(panel);
            }
            Decision::Skip(level, panel) => self.levels[level].skipped.push(panel),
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
