//! The parts of the search that are still open, and the bound that they and the closed parts give.

use super::branching::{Origin, Split};
use super::node::Decision;
use super::relaxation::{JointLegacy, Legacy};
use crate::order::Arrange;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// With this many nodes waiting, new ones start from the best layout's prices, which caps their memory.
const NODES_WITH_LEGACIES: usize = 10_000;
/// The same for copies of the joint programme, which two nodes share: they may take about 50 MB.
const JOINT_NUMBERS: usize = 12_000_000;
/// The search goes on down while its bound is in this upper share of the gap. Layouts lie deep, and among equal
/// bounds the best first would only spread out.
const PLUNGE: f64 = 0.5;

/// Decisions on top of an ancestor's.
struct Trail {
    decisions: Vec<Decision>,
    earlier: Option<Rc<Trail>>,
}

pub struct Node {
    pub bound: f64,
    pub access: usize,
    /// Where its search for prices starts.
    pub legacy: Option<Rc<Legacy>>,
    pub origin: Option<Origin>,
    trail: Option<Rc<Trail>>,
    /// Breaks ties, the latest first.
    number: u64,
}

impl Node {
    pub fn is_root(&self) -> bool {
        self.trail.is_none()
    }

    pub fn decisions(&self) -> Vec<Decision> {
        let trail = std::iter::successors(self.trail.as_deref(), |trail| trail.earlier.as_deref());
        trail.flat_map(|trail| trail.decisions.iter().cloned()).collect()
    }
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

pub struct Tree {
    waiting: BinaryHeap<Node>,
    /// The likelier side of the last split, unless that was on one stope: polishing settles those sooner.
    heir: Option<Node>,
    made: u64,
    /// The bound of the node in hand. Before the roots are planted it is infinite.
    pub in_hand: f64,
    /// The highest bound of all that is done with.
    closed: f64,
}

impl Tree {
    pub fn new() -> Self {
        Self {
            waiting: BinaryHeap::new(),
            heir: None,
            made: 0,
            in_hand: f64::INFINITY,
            closed: f64::NEG_INFINITY,
        }
    }

    /// A tree of the layouts that keep some decisions.
    pub fn of_part(access: usize, decisions: Vec<Decision>, legacy: Legacy, bound: f64) -> Self {
        let (mut tree, trail) = (Self::new(), Rc::new(Trail { decisions, earlier: None }));
        tree.heir = Some(tree.node(bound, access, Some(trail), Some(Rc::new(legacy))));
        tree
    }

    /// No layout that has not been seen is worth more.
    pub fn bound(&self) -> f64 {
        let open = self.waiting.peek().into_iter().chain(&self.heir);
        open.fold(self.closed.max(self.in_hand), |bound, node| bound.max(node.bound))
    }

    /// Gives up a part of the search in which nothing is worth more than `bound`.
    pub fn close(&mut self, bound: f64) {
        self.closed = self.closed.max(bound);
    }

    /// One root for each access. The last is searched first.
    pub fn plant(&mut self, accesses: impl Iterator<Item = usize>, bound: f64) {
        for access in accesses {
            let root = self.node(bound, access, None, None);
            self.waiting.push(root);
        }
        self.in_hand = f64::NEG_INFINITY;
    }

    /// Puts a root in place of each access's open nodes, which starts from the prices of the best of them.
    pub fn replant(&mut self) {
        let mut open = std::mem::take(&mut self.waiting).into_vec();
        open.extend(self.heir.take());
        open.arrange_by(|a, b| a.access.cmp(&b.access).then(b.cmp(a)));
        open.dedup_by_key(|node| node.access);
        for Node { bound, access, legacy, .. } in open {
            let anew = |own: Rc<Legacy>| Legacy::without_plans(own.prices.clone(), own.joint.other_way());
            let root = self.node(bound, access, None, legacy.map(anew).map(Rc::new));
            self.waiting.push(root);
        }
    }

    /// Takes the heir or else the node with the highest bound in hand, once the last one is closed or split.
    pub fn next(&mut self, cutoff: f64) -> Option<Node> {
        let top = self.waiting.peek().map_or(f64::NEG_INFINITY, |node| node.bound);
        let plunge = self.heir.take_if(|heir| heir.bound >= top - PLUNGE * (top - cutoff));
        self.waiting.extend(self.heir.take());
        let node = plunge.or_else(|| self.waiting.pop());
        self.in_hand = node.as_ref().map_or(f64::NEG_INFINITY, |node| node.bound);
        node
    }

    /// Replaces the node in hand by two, which both take the decisions in `shared`. It is worth about `value`.
    pub fn split(&mut self, node: Node, shared: Vec<Decision>, split: Split, value: f64, mut legacy: Legacy) {
        let shared = if shared.is_empty() {
            node.trail
        } else {
            Some(Rc::new(Trail { decisions: shared, earlier: node.trail }))
        };
        if matches!(&legacy.joint, JointLegacy::At(joint) if joint.size().saturating_mul(1 + self.waiting.len()) > JOINT_NUMBERS)
        {
            legacy.joint = JointLegacy::Nothing;
        }
        let legacy = (self.waiting.len() < NODES_WITH_LEGACIES).then(|| Rc::new(legacy));
        let is_about_stopes = matches!(split.sides[0], Decision::Require(..) | Decision::Ban(..));
        let likelier = split.likelier();
        let [other, likelier] = [1 - likelier, likelier].map(|side| {
            let trail =
                Rc::new(Trail { decisions: vec![split.sides[side].clone()], earlier: shared.clone() });
            let origin = Some(split.origin(side, value));
            Node { origin, ..self.node(self.in_hand, node.access, Some(trail), legacy.clone()) }
        });
        self.waiting.push(other);
        if is_about_stopes {
            self.waiting.push(likelier);
        } else {
            self.heir = Some(likelier);
        }
    }

    /// Puts the node in hand back with more decisions, to start again from other prices.
    pub fn retry(&mut self, node: Node, decisions: Vec<Decision>, legacy: Legacy) {
        let trail = Rc::new(Trail { decisions, earlier: node.trail });
        self.heir = Some(self.node(self.in_hand, node.access, Some(trail), Some(Rc::new(legacy))));
    }

    fn node(
        &mut self,
        bound: f64,
        access: usize,
        trail: Option<Rc<Trail>>,
        legacy: Option<Rc<Legacy>>,
    ) -> Node {
        self.made += 1;
        Node { bound, access, legacy, origin: None, trail, number: self.made }
    }

    /// The accesses whose roots have not been searched.
    pub fn waiting_roots(&self) -> Vec<usize> {
        let mut roots: Vec<usize> =
            self.waiting.iter().filter(|node| node.is_root()).map(|node| node.access).collect();
        roots.sort_unstable();
        roots
    }

    /// Takes a new bound for an access whose root is waiting.
    pub fn lower_root(&mut self, access: usize, bound: f64) {
        let lowered = |node: Node| match node.is_root() && node.access == access {
            true => Node { bound: node.bound.min(bound), ..node },
            false => node,
        };
        self.waiting = std::mem::take(&mut self.waiting).into_iter().map(lowered).collect();
    }
}
