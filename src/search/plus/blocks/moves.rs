//! The moves on a critical path, what each would come to, and which of them is made.
//!
//! Within a block, they are the neighbourhood N7 of Zhang, Li, Guan and Rao: an operation goes to an end of its block,
//! or one at an end goes inside. Any operation on the path may also go to another resource.

use super::bars::{Bar, Bars};
use super::graph::{Graph, Node, resource_of};
use super::params::PARAMS;
use crate::problem::{ModeId, Problem};
use crate::search::plus::sides::{END, START, opposite};
use crate::search::random::{Draw, Rng};

#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub node: Node,
    pub mode: ModeId,
    /// In the mode's queue, as it is without the node.
    pub turn: usize,
}

/// The choice of one step's move.
pub(super) struct Ballot<'a> {
    problem: &'a Problem,
    graph: &'a Graph<'a>,
    bars: &'a Bars,
    /// A move that promises to beat this is made even if it is barred.
    record: i32,
    work_weight: f32,
    best: Option<Move>,
    least: f64,
    /// Chance decides between equal moves, and between barred ones if there is no other.
    ties: usize,
    barred: Option<Move>,
    barred_count: usize,
}

impl<'a> Ballot<'a> {
    pub fn new(problem: &'a Problem, graph: &'a Graph<'a>, bars: &'a Bars, record: i32, work_weight: f32) -> Self {
        let (best, barred) = (None, None);
        Self { problem, graph, bars, record, work_weight, best, least: f64::MAX, ties: 0, barred, barred_count: 0 }
    }

    /// `None` if the path allows no move.
    pub fn choose(mut self, path: &[Node], rng: &mut Rng) -> Option<Move> {
        let graph = self.graph;
        for block in path.chunk_by(|&earlier, &later| graph.next_in_queue(END, earlier) == later) {
            let last = block.len() - 1;
            // Nothing is gained at the front of a block that starts at 0, or at the back of the last.
            let tries_front = graph.reach[START][block[0]] > graph.durations[block[0]];
            let tries_back = Some(&block[last]) != path.last();
            for passed in 1..=last.min(PARAMS.most_passed) {
                if tries_front {
                    self.weigh_both_ways(&block[..=passed], rng);
                }
                if tries_back && !(tries_front && passed == last) {
                    self.weigh_both_ways(&block[last - passed..], rng);
                }
            }
        }
        for &node in path.iter().filter(|&&node| graph.has_choice[node]) {
            self.weigh_other_queues(node, rng);
        }
        self.best.or(self.barred)
    }

    #[inline]
    fn weigh_both_ways(&mut self, stretch: &[Node], rng: &mut Rng) {
        self.weigh::<START>(stretch, rng);
        if stretch.len() > 2 {
            self.weigh::<END>(stretch, rng);
        }
    }

    /// Weighs moving the node at one end of a stretch to its other end, which lies towards `SIDE`.
    #[inline]
    fn weigh<const SIDE: usize>(&mut self, stretch: &[Node], rng: &mut Rng) {
        let (graph, last) = (self.graph, stretch.len() - 1);
        let from_side = |index: usize| if SIDE == START { stretch[index] } else { stretch[last - index] };
        let (node, target) = (from_side(last), from_side(0));
        if graph.route_may_meet(SIDE, node, target) {
            return;
        }
        let (near, far, durations) = (&graph.by_route[SIDE], &graph.by_route[opposite(SIDE)], &graph.durations);
        let mut reach = near[node].max(graph.reach[SIDE][graph.next_in_queue(SIDE, target)]) + durations[node];
        let mut longest = reach + far[node];
        for other in (0..last).map(from_side) {
            reach = reach.max(near[other]) + durations[other];
            longest = longest.max(reach + far[other]);
        }
        longest = longest.max(reach + graph.reach[opposite(SIDE)][graph.next_in_queue(opposite(SIDE), node)]);
        if f64::from(longest) <= self.least {
            let bar = |other: Node| if SIDE == START { Bar::Before(node, other) } else { Bar::Before(other, node) };
            let is_barred = longest >= self.record && (0..last).any(|index| self.bars.has(bar(from_side(index))));
            let turn = graph.turns[target] as usize;
            self.add(Move { node, mode: graph.modes[node], turn }, longest.into(), is_barred, rng);
        }
    }

    /// The paths are taken as they are with the node still in its own queue, which can only overrate them.
    fn weigh_other_queues(&mut self, node: Node, rng: &mut Rng) {
        let graph = self.graph;
        let by_route = graph.by_route[START][node] + graph.by_route[END][node];
        let left_behind: i32 =
            [START, END].iter().map(|&side| graph.reach[side][graph.next_in_queue(side, node)]).sum();
        for (index, mode) in self.problem.ops[node].modes.iter().enumerate() {
            let (resource, duration) = (resource_of(mode), graph.duration(node, mode));
            let toll = f64::from(self.work_weight * (duration - graph.durations[node]) as f32);
            if resource == graph.resources[node] || f64::from(left_behind.max(by_route + duration)) + toll > self.least
            {
                continue;
            }
            if let Some((turn, through)) = best_turn(graph, node, &graph.queues[resource]) {
                let longest = left_behind.max(through + duration);
                let is_barred = longest >= self.record && self.bars.has(Bar::On(node, resource));
                self.add(Move { node, mode: ModeId::new(index), turn }, f64::from(longest) + toll, is_barred, rng);
            }
        }
    }

    #[inline]
    fn add(&mut self, change: Move, value: f64, is_barred: bool, rng: &mut Rng) {
        if is_barred {
            self.barred_count += 1;
            if self.best.is_none() && rng.below(self.barred_count) == 0 {
                self.barred = Some(change);
            }
        } else if value < self.least {
            (self.best, self.least, self.ties) = (Some(change), value, 1);
        } else if value == self.least {
            self.ties += 1;
            if rng.below(self.ties) == 0 {
                self.best = Some(change);
            }
        }
    }
}

/// The turn in another queue with the shortest path through a node, and that path without the node's own duration.
#[inline]
fn best_turn(graph: &Graph, node: Node, queue: &[Node]) -> Option<(usize, i32)> {
    let (head, tail) = (graph.by_route[START][node], graph.by_route[END][node]);
    let (mut best, mut least) = (None, i32::MAX);
    // Nothing is gained by going before those that end by the time it is ready, and all that it follows is among them.
    let first = queue.partition_point(|&other| graph.reach[START][other] <= head);
    for turn in first..=queue.len() {
        let before = if turn == 0 { graph.none } else { queue[turn - 1] };
        let start = head.max(graph.reach[START][before]);
        if start + tail >= least || (turn > 0 && graph.route_may_meet(END, node, before)) {
            break;
        }
        let through = start + tail.max(graph.reach[END][queue.get(turn).copied().unwrap_or(graph.none)]);
        if through < least {
            (best, least) = (Some((turn, through)), through);
        }
    }
    best
}
