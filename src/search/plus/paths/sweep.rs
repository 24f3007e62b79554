//! One sweep: a cut moves through the network from one side to the other, and renews the sums that it passes.
//!
//! The sums behind the cut are new, and those ahead of it are still true. So a move at the cut has an exact effect on
//! the sum over all paths, which takes a few products. The next sweep goes the other way.

use super::crews;
use super::moves::{Costs, Noise};
use super::network::{Network, NodeId, Route};
use super::turns::{self, Turns};
use super::wide::{Frame, Wide};
use crate::plant::clock::Seconds;
use crate::problem::{OpId, Pair, ResourceId, Run};
use crate::search::plan::Plan;
use crate::search::plus::sides::{END, START};
use crate::search::random::{Draw, Rng};

/// The node next to the cut on a resource, and the sum that it passes on.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    pub sum: f64,
    pub node: NodeId,
}

pub(super) struct Sweeper<'a, const SLOTS: usize> {
    pub network: Network<'a, SLOTS>,
    /// By side, then by resource.
    pub edges: [Vec<Edge>; 2],
    /// By side.
    pub frames: [Frame; 2],
    pub has_changeovers: bool,
    pub sweeps: u32,
    /// The sum over all paths, as far as the costs follow it.
    pub total: f64,
    pub noise: Noise,
    turns: Turns,
    leaning: i64,
}

impl<'a, const SLOTS: usize> Sweeper<'a, SLOTS> {
    pub fn new(network: Network<'a, SLOTS>, rng: &mut Rng) -> Self {
        let edges = vec![Edge::default(); network.problem.resources.len()];
        Self {
            has_changeovers: !network.problem.changeovers.is_empty(),
            network,
            edges: [edges.clone(), edges],
            frames: Default::default(),
            sweeps: 0,
            total: 1.0,
            noise: Noise::new(rng),
            turns: Turns::default(),
            leaning: 0,
        }
    }

    /// Sums the paths of `plan` from the start, with the crews of its timer's `runs`.
    pub fn load(&mut self, plan: &Plan, runs: &[Run], softness: f64) {
        self.network.load(plan, runs, softness);
        self.begin(START, 0);
        for &op in &plan.order {
            let (id, mut greatest) = (op.index() as NodeId, self.network.greatest_before(op));
            for held in self.network.nodes[op].holds {
                greatest = greatest.max(self.network.nodes[self.edges[START][held].node as usize].sum);
            }
            self.follow::<START>(greatest);
            self.place::<START>(id, self.network.route(START, id, self.frames[START]));
        }
        self.turns.sort();
    }

    /// The last sweep must have come from the start.
    pub fn store(&self, plan: &mut Plan) {
        plan.order.clear();
        plan.order.extend(self.turns.order.iter().rev().map(|&node| OpId::new(node as usize)));
        for &op in &self.network.problem.open {
            plan.modes[op] = self.network.nodes[op].mode;
            if SLOTS > Pair::SLOTS {
                plan.set_team(op, crews::team(self.network.problem, &self.network.nodes[op].holds));
            }
        }
    }

    /// The side `NEAR` must be the other than the last sweep's. Before one from the end, the sinks must have been scaled
    /// so that all paths add up to 1.
    pub fn sweep<const NEAR: usize>(&mut self, costs: &Costs, rng: &mut Rng) {
        self.begin(NEAR, 1 + rng.below(turns::EIGHTHS as usize - 1) as i64);
        self.noise.skip(rng);
        if NEAR == END {
            self.total = 1.0;
        }
        let order = std::mem::take(&mut self.turns.order);
        for &id in &order {
            let node = &self.network.nodes[id as usize];
            if node.placed_in != self.sweeps {
                self.follow::<NEAR>(node.turn.inverse());
                self.visit::<NEAR>(id, costs, rng);
            }
        }
        self.turns.order = order;
        self.turns.sort();
    }

    fn begin(&mut self, near: usize, leaning: i64) {
        (self.sweeps, self.leaning) = (self.sweeps + 1, leaning);
        for (resource, edge) in self.edges[near].iter_mut().enumerate() {
            edge.node = self.network.bottom(near, ResourceId::new(resource));
        }
        self.reframe(self.frames[START]);
    }

    /// Keeps the frames near the cut, where the sums from the near side are about `sum`.
    #[inline(always)]
    fn follow<const NEAR: usize>(&mut self, sum: Wide) {
        if !self.frames[NEAR].suits(sum) {
            self.reframe(if NEAR == START { Frame::at(sum) } else { Frame::at(sum).inverse() });
        }
    }

    #[cold]
    fn reframe(&mut self, of_start: Frame) {
        self.frames = [of_start, of_start.inverse()];
        for side in [START, END] {
            for resource in self.network.problem.resource_ids() {
                let node = self.edges[side][resource].node;
                let slot = self.network.nodes[node as usize].holds.iter().position(|&held| held == resource);
                self.edges[side][resource] = self.edge(side, node, slot.unwrap_or(0));
            }
        }
    }

    /// What a node passes on from one side, to the next on the resource in a slot.
    #[inline(always)]
    pub fn edge(&self, side: usize, id: NodeId, slot: usize) -> Edge {
        self.passed_on(side, id, slot, self.frames[side].read(self.network.nodes[id as usize].sum))
    }

    /// The same if its sum is `sum`.
    #[inline(always)]
    pub fn passed_on(&self, side: usize, id: NodeId, slot: usize, sum: f64) -> Edge {
        Edge { sum: if side == START { sum * self.alone(id, slot) } else { sum }, node: id }
    }

    /// The weight of the time for which an operation holds a slot after its attended part.
    #[inline(always)]
    pub fn alone(&self, id: NodeId, slot: usize) -> f64 {
        if SLOTS > 1 && slot == Pair::MACHINE_SLOT { self.network.details[id as usize].alone } else { 1.0 }
    }

    /// An empty slot has a resource that no path passes, which spares a branch.
    #[inline(always)]
    fn set_edge(&mut self, side: usize, resource: ResourceId, edge: Edge) {
        self.edges[side][resource] = edge;
        if SLOTS > 1 {
            self.edges[side][ResourceId::NONE] = Edge { sum: 0.0, node: self.network.nobody() };
        }
    }

    /// Takes an operation off the far side, where it must be next on all that it holds.
    #[inline(always)]
    pub fn lift(&mut self, far: usize, id: NodeId) {
        for slot in 0..SLOTS {
            let node = &self.network.nodes[id as usize];
            self.set_edge(far, node.holds[slot], self.edge(far, node.below[slot], slot));
        }
    }

    /// Over the paths that come to an operation at the cut from the near side.
    #[inline(always)]
    pub fn arriving<const NEAR: usize>(&self, id: NodeId, route: Route) -> f64 {
        let mut sum = route.sum;
        for (slot, &held) in self.network.nodes[id as usize].holds.iter().enumerate() {
            sum += self.edges[NEAR][held].sum * if NEAR == END { self.alone(id, slot) } else { 1.0 };
        }
        sum
    }

    /// The changeover and the weight of an operation that goes to the near side next, whether or not it has been lifted.
    #[inline(always)]
    pub fn weight_at_cut<const NEAR: usize>(&self, id: NodeId) -> (Seconds, f64) {
        let node = &self.network.nodes[id as usize];
        if !self.has_changeovers {
            return (0, node.weight);
        }
        let before = self.edges[START][node.holds[0]].node;
        let before = if NEAR == END && before == id { node.below[0] } else { before };
        let changeover = self.network.changeover(node.holds[0], before, id);
        (changeover, node.weight * self.network.softness.weight(changeover))
    }

    /// Puts an operation on the near side, for the rest of the sweep.
    #[inline(always)]
    pub fn place<const NEAR: usize>(&mut self, id: NodeId, route: Route) {
        let (frame, node) = (self.frames[NEAR], &self.network.nodes[id as usize]);
        let (holds, arriving, (changeover, weight)) =
            (node.holds, self.arriving::<NEAR>(id, route), self.weight_at_cut::<NEAR>(id));
        let mut turn = turns::between(frame.write(arriving), node.sum.inverse(), self.leaning).max(route.turn);
        let below: [NodeId; SLOTS] = std::array::from_fn(|slot| self.edges[NEAR][holds[slot]].node);
        for slot in 0..SLOTS {
            turn = turn.max(self.network.nodes[below[slot] as usize].turn);
            self.set_edge(NEAR, holds[slot], self.passed_on(NEAR, id, slot, arriving * weight));
        }
        let node = &mut self.network.nodes[id as usize];
        (node.sum, node.by_route) = (frame.write(arriving * weight), frame.write(route.sum));
        (node.turn, node.below, node.placed_in) = (turn, below, self.sweeps);
        if self.has_changeovers {
            self.network.details[id as usize].changeover = changeover;
        }
        self.turns.placed.push((id, turn));
    }
}
