//! The longest paths on both sides of a cut through a plan's order.
//!
//! Each side is a stack of operations that grows from its end of the schedule towards the cut. The longest path
//! through an operation at the cut is then its duration plus what the two stacks show, which takes a few additions.
//!
//! Lengths are seconds of working time. As `f32` they are exact up to 194 days of it, and rounded beyond.

use super::crews::{Duration, Extras, Overlap};
use crate::plant::clock::Seconds;
use crate::problem::{FamilyId, Hold, ModeId, OpId, Pair, Problem, ResourceId};
use crate::search::plus::sides::{END, START, opposite};
use crate::search::plus::working_time::WorkingTime;

#[inline(always)]
pub(super) fn max(a: f32, b: f32) -> f32 {
    // Unlike `f32::max` this need not handle NaN, so it is one instruction.
    if a > b { a } else { b }
}

/// A resource at the cut, seen from one side.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    /// The longest path from that side's end of the schedule to the cut.
    length: f32,
    family: FamilyId,
}

/// The edges of all that an operation holds.
#[derive(Clone, Copy)]
pub(super) struct Edges<const EXTRAS: usize> {
    pair: [Edge; Pair::SLOTS],
    extras: [Edge; EXTRAS],
}

impl<const EXTRAS: usize> Default for Edges<EXTRAS> {
    fn default() -> Self {
        Self { pair: Default::default(), extras: [Edge::default(); EXTRAS] }
    }
}

/// A predecessor or a successor.
#[derive(Clone, Copy)]
struct Neighbour {
    op: OpId,
    lag: f32,
}

/// A stretch of the list of all neighbours.
#[derive(Clone, Copy, Default)]
struct Neighbours {
    from: u32,
    to: u32,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Node<const EXTRAS: usize> {
    pub pair: Pair,
    pub extras: Extras<EXTRAS>,
    pub mode: ModeId,
    pub family: FamilyId,
    pub unattended: f32,
    /// Attended and unattended time.
    pub load: f32,
    /// The same with its changeover.
    duration: f32,
    /// By side, its least distance from that end of the schedule.
    pub margin: [f32; 2],
    /// By side, the longest path from that end through this operation.
    reach: [f32; 2],
    /// The longest path from the side that it was last settled on to its attended part.
    pub turn: f32,
    /// What it covers on its side of the cut.
    covered: Edges<EXTRAS>,
    /// By side.
    neighbours: [Neighbours; 2],
}

impl<const EXTRAS: usize> Node<EXTRAS> {
    /// The part of the operation, at its end towards `side`, in which it does not need the resource.
    #[inline(always)]
    fn without(&self, hold: Hold, side: usize) -> f32 {
        if side == END && !hold.kind.is_held_to_the_end() { self.unattended } else { 0.0 }
    }
}

pub(super) struct Paths<'a, const EXTRAS: usize> {
    problem: &'a Problem,
    working_time: &'a WorkingTime,
    /// By operation.
    pub nodes: Vec<Node<EXTRAS>>,
    neighbours: Vec<Neighbour>,
    /// For each of those, if the two overlap.
    overlaps: Vec<Option<Overlap>>,
    /// By side, then by resource.
    edges: [Vec<Edge>; 2],
    /// By machine, without changeovers.
    pub loads: Vec<f32>,
}

impl<'a, const EXTRAS: usize> Paths<'a, EXTRAS> {
    pub fn new(problem: &'a Problem, working_time: &'a WorkingTime) -> Self {
        let (mut nodes, mut neighbours, mut overlaps) = (Vec::new(), Vec::new(), Vec::new());
        for op in &problem.ops {
            let mut node = Node { family: op.family, unattended: working_time.unattended(op), ..Node::default() };
            node.margin[START] = working_time.until(op.release) as f32;
            for (side, links) in [(START, &op.before), (END, &op.after)] {
                let from = neighbours.len() as u32;
                for link in links {
                    let op = if side == START { link.from } else { link.to };
                    neighbours.push(Neighbour { op, lag: link.wait.length() as f32 });
                    let later = &problem.ops[link.to];
                    let supply = later.needs.supply_from(link.from);
                    overlaps.push(supply.map(|supply| Overlap::new(problem, later, supply)));
                }
                node.neighbours[side] = Neighbours { from, to: neighbours.len() as u32 };
            }
            nodes.push(node);
        }
        let edges = vec![Edge::default(); problem.resources.len()];
        let loads = vec![0.0; problem.resources.len()];
        Self { problem, working_time, nodes, neighbours, overlaps, edges: [edges.clone(), edges], loads }
    }

    /// Takes all open work off the machines, ready for [`Self::enter`].
    pub fn unload(&mut self) {
        for (load, resource) in self.loads.iter_mut().zip(&self.problem.resources) {
            *load = resource.opening.load as f32;
        }
    }

    /// Gives an operation its first pair. It counts as ending `lead` later than it does.
    pub fn enter(&mut self, op: OpId, mode: ModeId, extras: Extras<EXTRAS>, lead: Seconds) {
        self.nodes[op].extras = extras;
        self.nodes[op].load = 0.0;
        self.nodes[op].margin[END] = lead as f32;
        self.assign(op, mode);
    }

    pub fn assign(&mut self, op: OpId, id: ModeId) {
        let (mode, node) = (&self.problem.ops[op].modes[id], &mut self.nodes[op]);
        self.loads[node.pair.machine] -= node.load;
        node.pair = mode.pair;
        node.mode = id;
        node.load = mode.work as f32 + node.unattended;
        node.duration = node.load;
        self.loads[node.pair.machine] += node.load;
    }

    /// Empties one side's stack.
    pub fn clear(&mut self, side: usize) {
        if side == END {
            self.edges[END].fill(Edge::default());
            return;
        }
        for (edge, resource) in self.edges[START].iter_mut().zip(&self.problem.resources) {
            let length = self.working_time.until(resource.opening.free) as f32;
            *edge = Edge { length, family: resource.opening.family };
        }
    }

    #[inline(always)]
    fn neighbours(&self, side: usize, node: &Node<EXTRAS>) -> &[Neighbour] {
        let Neighbours { from, to } = node.neighbours[side];
        &self.neighbours[from as usize..to as usize]
    }

    /// Whether `other` must stay on that side of the operation.
    #[inline(always)]
    pub fn is_linked(&self, side: usize, node: &Node<EXTRAS>, other: OpId) -> bool {
        self.neighbours(side, node).iter().any(|neighbour| neighbour.op == other)
    }

    /// The longest path from one side to the operation, through its own route, if it runs for `load`.
    #[inline(always)]
    pub fn by_route(&self, side: usize, node: &Node<EXTRAS>, load: f32) -> f32 {
        let mut length = node.margin[side];
        for (index, neighbour) in self.neighbours(side, node).iter().enumerate() {
            let other = &self.nodes[neighbour.op];
            let mut reach = other.reach[side] + neighbour.lag;
            if EXTRAS > 0
                && let Some(overlap) = &self.overlaps[node.neighbours[side].from as usize + index]
            {
                let own = Duration { whole: load, unattended: node.unattended };
                let other = Duration { whole: other.load, unattended: other.unattended };
                reach += if side == START { overlap.lag(other, own) } else { overlap.lag(own, other) };
            }
            length = max(length, reach);
        }
        length
    }

    /// The longest path from one side to the operation, if it stands at the cut on `pair` and with `extras`.
    #[inline(always)]
    pub fn distance(&self, side: usize, node: &Node<EXTRAS>, pair: Pair, extras: Extras<EXTRAS>, by_route: f32) -> f32 {
        let mut length = by_route;
        for hold in extras.slots() {
            length = max(length, self.edges[side][hold.resource].length - node.without(hold, side));
        }
        for hold in pair.slots() {
            length = max(length, self.edges[side][hold.resource].length - node.without(hold, side));
        }
        length
    }

    /// The family of the operation next to the cut on a machine.
    #[inline(always)]
    pub fn family_on(&self, side: usize, machine: ResourceId) -> FamilyId {
        self.edges[side][machine].family
    }

    #[inline(always)]
    pub fn changeover(&self, machine: ResourceId, from: FamilyId, to: FamilyId) -> f32 {
        if to == FamilyId::NONE { 0.0 } else { self.problem.changeovers.time(machine, from, to) as f32 }
    }

    /// Puts an operation next to the cut on one side. Returns what it covers, and the longest path up to it.
    #[inline(always)]
    fn push(&mut self, side: usize, op: OpId) -> (Edges<EXTRAS>, f32) {
        let node = &self.nodes[op];
        let distance = self.distance(side, node, node.pair, node.extras, self.by_route(side, node, node.load));
        let (reach, edges) = (distance + node.duration, &mut self.edges[side]);
        let mut covered = Edges::default();
        for (slot, hold) in node.pair.slots().into_iter().enumerate() {
            covered.pair[slot] = edges[hold.resource];
        }
        for (slot, hold) in node.extras.slots().into_iter().enumerate() {
            covered.extras[slot] = edges[hold.resource];
        }
        for hold in node.extras.slots() {
            edges[hold.resource] = Edge { length: reach - node.without(hold, opposite(side)), family: node.family };
        }
        for hold in node.pair.slots() {
            edges[hold.resource] = Edge { length: reach - node.without(hold, opposite(side)), family: node.family };
        }
        edges[ResourceId::NONE] = Edge::default();
        self.nodes[op].reach[side] = reach;
        (covered, distance)
    }

    /// Puts an operation next to the cut on one side for a trial. [`Self::swap_edges`] with the result takes it off.
    #[inline(always)]
    pub fn try_on(&mut self, side: usize, op: OpId) -> Edges<EXTRAS> {
        self.push(side, op).0
    }

    /// Puts an operation next to the cut on one side, until it is lifted. Returns the longest path up to it.
    #[inline(always)]
    pub fn stack(&mut self, side: usize, op: OpId) -> f32 {
        let (covered, distance) = self.push(side, op);
        self.nodes[op].covered = covered;
        distance
    }

    /// Stacks an operation for the rest of a sweep. Returns the longest path that ends with it.
    #[inline(always)]
    pub fn settle<const CHANGEOVERS: bool>(&mut self, side: usize, op: OpId) -> f32 {
        if CHANGEOVERS {
            let Node { pair, family, load, .. } = self.nodes[op];
            self.nodes[op].duration = load + self.changeover(pair.machine, self.family_on(START, pair.machine), family);
        }
        let distance = self.stack(side, op);
        let node = &mut self.nodes[op];
        // Rounding never makes a sum smaller than one of its terms, and a neighbour's distance is this one's plus the
        // whole duration. So however long the plan, no operation's turn comes before that of one that it follows.
        node.turn = if side == END { distance + node.unattended } else { distance };
        node.reach[side] + node.margin[opposite(side)]
    }

    /// Takes the operation next to the cut off one side. [`Self::swap_edges`] with the result puts it back.
    #[inline(always)]
    pub fn lift(&mut self, side: usize, op: OpId) -> Edges<EXTRAS> {
        self.swap_edges(side, op, self.nodes[op].covered)
    }

    /// Sets the edges of all that an operation holds, and returns what they were.
    #[inline(always)]
    pub fn swap_edges(&mut self, side: usize, op: OpId, mut edges: Edges<EXTRAS>) -> Edges<EXTRAS> {
        for (slot, hold) in self.nodes[op].pair.slots().into_iter().enumerate() {
            std::mem::swap(&mut self.edges[side][hold.resource], &mut edges.pair[slot]);
        }
        for (slot, hold) in self.nodes[op].extras.slots().into_iter().enumerate() {
            std::mem::swap(&mut self.edges[side][hold.resource], &mut edges.extras[slot]);
        }
        edges
    }
}
