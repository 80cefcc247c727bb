//! Cuts a mine's work into activities, and links each to those that it waits for.

use super::mine_work::{FarFace, MineWork, SAME_PLACE, StopeWork};
use super::search::{Activity, Plant, Precedence, Resource, WorkGraph};
use super::settings::UsedSettings;
use crate::order::Arrange;
use crate::scenario::{LevelOrder, StopeOrder};

/// What an activity is in the mine. Levels and stopes are indices into that work.
#[derive(Clone, Copy)]
pub enum Task {
    Sink {
        metres: f64,
    },
    MainCrosscut {
        level: usize,
    },
    /// From one far face to the next.
    Drive {
        level: usize,
        side: usize,
        along: f64,
        bends: f64,
    },
    Crosscut {
        stope: usize,
    },
    Mine {
        stope: usize,
    },
    /// No digging: the opening of a level, or the end of all stopes of one floor.
    Milestone,
}

/// The graph for the search, and the task of each of its activities.
pub fn break_down(mine: &MineWork, settings: &UsedSettings, horizon: usize) -> (WorkGraph, Vec<Task>) {
    let limit = settings.processing_rate.filter(|_| mine.processing_charge > 0.0);
    let limit = limit.map(|rate| rate * settings.period);
    let (activities, tasks) = Default::default();
    let mut work = Breakdown { mine, settings, has_plant: limit.is_some(), activities, tasks };
    let drives = work.develop();
    work.mine(&drives);

    let Breakdown { activities, tasks, .. } = work;
    let plant = limit.map(|limit| {
        let load = |task: &Task| match task {
            Task::Mine { stope } => mine.stopes[*stope].ore.iter().map(|ore| ore / limit).collect(),
            _ => Vec::new(),
        };
        Plant::new(mine.processing_charge * limit, tasks.iter().map(load).collect())
    });
    let (fixed_cost, discount) = (settings.fixed_cost * settings.period, |at| settings.discount_factor(at));
    (WorkGraph::new(activities, plant, fixed_cost, horizon, discount), tasks)
}

/// On each side of a level, the activity that reaches each far face.
type Drives = [Vec<usize>; 2];

struct Breakdown<'a> {
    mine: &'a MineWork,
    settings: &'a UsedSettings,
    has_plant: bool,
    activities: Vec<Activity>,
    tasks: Vec<Task>,
}

/// What follows may start in the period in which this activity ends.
fn with(activity: usize) -> Precedence {
    Precedence { activity, lag: 0 }
}

/// What follows may start only in the period after.
fn after(activity: usize) -> Precedence {
    Precedence { activity, lag: 1 }
}

impl Breakdown<'_> {
    fn add(
        &mut self,
        task: Task,
        (resource, amount): (Resource, f64),
        cash: f64,
        waits_for: impl IntoIterator<Item = Precedence>,
    ) -> usize {
        let rate = match resource {
            Resource::Sinking => self.settings.sinking_rate,
            Resource::Development => self.settings.development_rate,
            Resource::Mining => self.settings.mining_rate,
        };
        let duration = if amount > 0.0 { amount / (rate * self.settings.period) } else { 0.0 };
        self.activities.push(Activity {
            resource,
            duration,
            cash,
            waits_for: waits_for.into_iter().collect(),
        });
        self.tasks.push(task);
        self.tasks.len() - 1
    }

    /// The access from the top down, and each level's drive.
    fn develop(&mut self) -> Vec<Drives> {
        let mine = self.mine;
        let mut order: Vec<usize> = (0..mine.levels.len()).collect();
        order.arrange_by(|&a, &b| mine.levels[a].depth.total_cmp(&mine.levels[b].depth));
        let (mut drives, mut sunk, mut access) = (vec![Drives::default(); order.len()], 0.0, None);
        for level in order {
            let metres = mine.levels[level].depth - sunk;
            if metres > SAME_PLACE {
                let (work, cash) = ((Resource::Sinking, metres), -metres * mine.access_cost);
                access = Some(self.add(Task::Sink { metres }, work, cash, access.map(with)));
                sunk += metres;
            }
            drives[level] = self.drive(level, access.map(after));
        }
        drives
    }

    fn drive(&mut self, level: usize, mut entry: Option<Precedence>) -> Drives {
        let (mine, driven) = (self.mine, |metres: f64| (Resource::Development, metres));
        if mine.level_cost > 0.0 {
            entry = Some(with(self.add(Task::Milestone, driven(0.0), -mine.level_cost, entry)));
        }
        let metres = mine.levels[level].main_crosscut;
        if metres > 0.0 {
            let cash = -metres * mine.crosscut_cost;
            entry = Some(with(self.add(Task::MainCrosscut { level }, driven(metres), cash, entry)));
        }
        [0, 1].map(|side| {
            let (mut behind, mut before) = (FarFace::default(), entry);
            let stretch = |face: &FarFace| {
                let (along, bends) = (face.reach - behind.reach, (face.bends - behind.bends).max(0.0));
                let cash = -along * mine.drift_cost - bends * mine.crosscut_cost;
                let activity =
                    self.add(Task::Drive { level, side, along, bends }, driven(along + bends), cash, before);
                (behind, before) = (*face, Some(with(activity)));
                activity
            };
            mine.levels[level].faces[side].iter().map(stretch).collect()
        })
    }

    /// The stopes, floor by floor in the order of the levels.
    fn mine(&mut self, drives: &[Drives]) {
        let (mine, order) = (self.mine, self.settings.level_order);
        let rank = |level: usize| match order {
            LevelOrder::TopDown => -mine.levels[level].floor,
            LevelOrder::Any | LevelOrder::BottomUp => mine.levels[level].floor,
        };
        let mut levels: Vec<usize> = (0..mine.levels.len()).collect();
        levels.arrange_by(|&a, &b| rank(a).total_cmp(&rank(b)));
        let mut mined: Vec<usize> = Vec::new();
        for floor in levels.chunk_by(|&a, &b| rank(b) - rank(a) <= SAME_PLACE) {
            let gate = (order != LevelOrder::Any && !mined.is_empty()).then(|| {
                self.add(Task::Milestone, (Resource::Mining, 0.0), 0.0, mined.iter().copied().map(with))
            });
            mined = floor.iter().flat_map(|&level| self.mine_level(level, &drives[level], gate)).collect();
        }
    }

    /// A level's stopes, after `gate`. Links that others imply are left out.
    fn mine_level(&mut self, level: usize, drives: &Drives, gate: Option<usize>) -> Vec<usize> {
        let (mine, stopes) = (self.mine, &self.mine.stopes);
        let mut order: Vec<usize> = (0..stopes.len()).filter(|&stope| stopes[stope].level == level).collect();
        let far = |stope: usize| (stopes[stope].reach[0].max(stopes[stope].reach[1]) / SAME_PLACE).round();
        let richness = |stope: usize| stopes[stope].value / stopes[stope].tonnes.max(f64::MIN_POSITIVE);
        order.arrange_by(|&a, &b| far(b).total_cmp(&far(a)).then(richness(b).total_cmp(&richness(a))));
        let mut mined: Vec<usize> = Vec::new();
        for (place, &index) in order.iter().enumerate() {
            let stope = &stopes[index];
            let mut leaders: Vec<usize> = Vec::new();
            for earlier in (0..place).rev() {
                let follows = |later: usize| self.follows(&stopes[order[later]], &stopes[order[earlier]]);
                if follows(place) && !leaders.iter().any(|&leader| follows(leader)) {
                    leaders.push(earlier);
                }
            }
            let to_face = |side: usize| {
                let faces = &mine.levels[level].faces[side];
                drives[side][faces.partition_point(|face| face.reach < stope.reach[side] - SAME_PLACE)]
            };
            let sides = (0..2).filter(|&side| stope.reach[side] > 0.0);
            let mut waits_for: Vec<Precedence> = leaders.iter().map(|&leader| with(mined[leader])).collect();
            if stope.crosscut > 0.0 {
                let (work, cash) =
                    ((Resource::Development, stope.crosscut), -stope.crosscut * mine.crosscut_cost);
                waits_for.push(after(self.add(
                    Task::Crosscut { stope: index },
                    work,
                    cash,
                    sides.map(to_face).map(with),
                )));
            } else {
                let is_passed = |side: usize| {
                    leaders.iter().any(|&leader| stopes[order[leader]].reach[side] >= stope.reach[side])
                };
                waits_for.extend(sides.filter(|&side| !is_passed(side)).map(to_face).map(after));
            }
            waits_for.extend(gate.filter(|_| leaders.is_empty()).map(with));
            mined.push(self.add(
                Task::Mine { stope: index },
                (Resource::Mining, stope.tonnes),
                stope.value,
                waits_for,
            ));
        }
        mined
    }

    /// Whether a stope waits for one that is farther out, or as far and richer.
    ///
    /// Two stopes between the same faces wait for the same work and hold up the same. Swapping equal tonnes
    /// then shows that some best schedule mines the richer first, unless a plant tells their ore apart.
    fn follows(&self, stope: &StopeWork, earlier: &StopeWork) -> bool {
        let is_plain = |stope: &StopeWork| stope.crosscut == 0.0 && stope.tonnes > 0.0;
        let are_twins =
            stope.reach == earlier.reach && is_plain(stope) && is_plain(earlier) && !self.has_plant;
        self.settings.stope_order == StopeOrder::Retreat && (are_twins || stope.retreats_after(earlier))
    }
}
