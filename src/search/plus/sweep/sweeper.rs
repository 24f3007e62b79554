//! Annealing by sweeps: every operation in turn is lifted out and set down again, on any of its pairs and at any
//! later place up to its successor, drawn by the Boltzmann weight of the longest path through it.
//!
//! A cut moves through the order. Heads are known before it and tails behind it, so each place costs a few
//! additions. The heads of one sweep are the tails of the next, which runs through the mirrored schedule and so
//! moves operations earlier.

use rand::Rng as _;

use super::params::PARAMS;
use crate::plant::clock::Seconds;
use crate::problem::{FamilyId, ModeId, OpId, Problem, ResourceId};
use crate::search::plan::Plan;
use crate::search::plus::working_time::WorkingTime;
use crate::search::random::{Draw, Rng};
use crate::search::timer::sort_nearly_sorted;

/// An operation with up to this many pairs has them all tried at each visit; one with more, a sample.
const PAIRS: usize = PARAMS.most_pairs;
const SAMPLE: usize = PARAMS.sampled_pairs;
/// Places looked ahead.
const REACH: usize = PARAMS.lookahead;
const NOISE: usize = PARAMS.noise_values;

/// What a sweep pulls towards. Energies are in seconds of path length.
#[derive(Clone, Debug, Default)]
pub(super) struct MoveCosts {
    pub temperature: f32,
    /// Path length beyond this has the weight `over_target`.
    pub target: f32,
    pub over_target: f32,
    /// The weight of path length short of the target.
    pub under_target: f32,
    /// By resource, the cost of a second of its time.
    pub rates: Vec<f32>,
    /// Machine load beyond this costs `overload` a second.
    pub load_cap: f32,
    pub overload: f32,
}

/// A resource at the cut, seen from one side.
#[derive(Clone, Copy, Default)]
struct Edge {
    /// The longest path from that side's end of the schedule to the cut.
    length: f32,
    family: FamilyId,
}

#[derive(Clone, Copy, Default)]
struct Node {
    machine: ResourceId,
    worker: ResourceId,
    mode: ModeId,
    family: FamilyId,
    /// With changeover and unattended time.
    duration: f32,
    load: f32,
    /// By side: how long the machine runs without the worker, the wait for neighbouring steps, and the least
    /// distance from that end of the schedule.
    alone: [f32; 2],
    wait: [f32; 2],
    margin: [f32; 2],
    /// By side, the longest path from that end through this operation and the wait beyond it.
    reach: [f32; 2],
    /// What its machine and worker looked like before it was put on its side of the cut.
    under: (Edge, f32),
    /// By side, a range of `links`.
    links: [(u32, u32); 2],
    visit: u32,
}

#[derive(Clone, Copy, Default)]
struct Candidate {
    machine: ResourceId,
    worker: ResourceId,
    mode: ModeId,
    duration: f32,
    cost: f32,
}

struct Scratch {
    candidates: [Candidate; PAIRS],
    /// For each operation passed, what it covered behind and before the cut.
    undo: [[(Edge, f32); 2]; REACH],
}

/// Side 0 is the start of the schedule and side 1 its end.
pub(super) struct Sweeper<'a> {
    problem: &'a Problem,
    working_time: &'a WorkingTime,
    nodes: Vec<Node>,
    links: Vec<OpId>,
    /// In the direction of the next sweep.
    order: Vec<OpId>,
    edges: [Vec<Edge>; 2],
    loads: Vec<f32>,
    /// The side that the next sweep starts from.
    side: usize,
    visit: u32,
    noise: Vec<f32>,
    /// The longest path, as of the last sweep.
    pub length: f32,
}

#[inline(always)]
fn max(a: f32, b: f32) -> f32 {
    // Unlike `f32::max` this need not handle NaN, so it is one instruction.
    if a > b { a } else { b }
}

impl<'a> Sweeper<'a> {
    pub fn new(problem: &'a Problem, working_time: &'a WorkingTime, rng: &mut Rng) -> Self {
        let mut links = Vec::new();
        let nodes = problem.ops.iter().map(|op| Node {
            family: op.family,
            alone: [0.0, op.unattended as f32],
            wait: [0.0, op.after.first().map_or(0.0, |link| link.least_lag() as f32)],
            margin: [working_time.until(op.release) as f32, 0.0],
            links: [0, 1].map(|side| {
                let list = if side == 0 { &op.before } else { &op.after };
                links.extend(list.iter().map(|link| if side == 0 { link.from } else { link.to }));
                ((links.len() - list.len()) as u32, links.len() as u32)
            }),
            ..Node::default()
        });
        let edges = vec![Edge::default(); problem.resources.len()];
        Self {
            problem,
            working_time,
            nodes: nodes.collect(),
            links,
            order: Vec::new(),
            edges: [edges.clone(), edges],
            loads: vec![0.0; problem.resources.len()],
            side: 0,
            visit: 0,
            // Gumbel noise: the least of energy plus noise is a draw by Boltzmann weight.
            noise: (0..NOISE).map(|_| (-(1.0 - rng.unit()).ln()).max(1e-12).ln() as f32).collect(),
            length: 0.0,
        }
    }

    /// Starts from `plan`. Each order counts as ending `lead` seconds of working time later than it does.
    pub fn load(&mut self, plan: &Plan, lead: impl Fn(OpId) -> Seconds) {
        self.loads
            .iter_mut()
            .zip(&self.problem.resources)
            .for_each(|(load, resource)| *load = resource.opening.load as f32);
        self.open_side(0);
        self.length = 0.0;
        for &op in &plan.order {
            self.nodes[op].load = 0.0;
            self.nodes[op].margin[1] = lead(op) as f32;
            self.assign(op, plan.modes[op]);
            self.commit::<0, true>(op);
        }
        self.order.clear();
        self.order.extend(plan.order.iter().rev());
        self.side = 1;
    }

    pub fn store(&self, plan: &mut Plan) {
        plan.order.clone_from(&self.order);
        if self.side == 1 {
            plan.order.reverse();
        }
        self.order.iter().for_each(|&op| plan.modes[op] = self.nodes[op].mode);
    }

    pub fn sweep(&mut self, costs: &MoveCosts, rng: &mut Rng) {
        match (self.side, self.problem.changeovers.is_empty()) {
            (0, true) => self.sweep_from::<0, false>(costs, rng),
            (0, false) => self.sweep_from::<0, true>(costs, rng),
            (_, true) => self.sweep_from::<1, false>(costs, rng),
            (_, false) => self.sweep_from::<1, true>(costs, rng),
        }
    }

    fn open_side(&mut self, side: usize) {
        for (edge, resource) in self.edges[side].iter_mut().zip(&self.problem.resources) {
            let opening = resource.opening;
            *edge = if side == 0 {
                Edge { length: self.working_time.until(opening.free) as f32, family: opening.family }
            } else {
                Edge::default()
            };
        }
    }

    fn sweep_from<const S: usize, const CHANGEOVERS: bool>(&mut self, costs: &MoveCosts, rng: &mut Rng) {
        self.open_side(S);
        (self.visit, self.length) = (self.visit + 1, 0.0);
        let mut scratch = Scratch { candidates: [Candidate::default(); PAIRS], undo: [Default::default(); REACH] };
        let mut cut = 0;
        while cut < self.order.len() {
            let op = self.order[cut];
            self.lift(1 - S, op);
            let is_new = std::mem::replace(&mut self.nodes[op].visit, self.visit) != self.visit;
            if !(is_new && self.relocate::<S, CHANGEOVERS>(cut, costs, &mut scratch, rng)) {
                self.commit::<S, CHANGEOVERS>(op);
                cut += 1;
            }
        }
        // In order of time, an operation's neighbours in the order are those that it can usefully pass.
        let nodes = &self.nodes;
        sort_nearly_sorted(&mut self.order, |op| {
            let node = &nodes[op];
            (node.reach[S] - node.wait[1 - S] - node.duration + node.alone[S]) as i32
        });
        self.order.reverse();
        self.side = 1 - S;
    }

    fn assign(&mut self, op: OpId, id: ModeId) {
        let (mode, node) = (&self.problem.ops[op].modes[id], &mut self.nodes[op]);
        self.loads[node.machine] -= node.load;
        (node.machine, node.worker, node.mode) = (mode.pair.machine, mode.pair.worker, id);
        node.load = mode.work as f32 + node.alone[1];
        node.duration = node.load;
        self.loads[node.machine] += node.load;
    }

    /// The longest path from one side to the operation, through its own route.
    #[inline(always)]
    fn by_route(&self, side: usize, node: &Node) -> f32 {
        let (from, to) = node.links[side];
        let neighbours = self.links[from as usize..to as usize].iter();
        neighbours
            .fold(node.margin[side], |length, &other| max(length, self.nodes[other].reach[side] + node.wait[side]))
    }

    /// Puts an operation next to the cut on one side, and returns what it covered and the path through it.
    #[inline(always)]
    fn stack(&mut self, side: usize, op: OpId) -> ((Edge, f32), f32) {
        let node = &self.nodes[op];
        let route = self.by_route(side, node);
        let edges = &mut self.edges[side];
        let under = (edges[node.machine], edges[node.worker].length);
        let length = max(route, max(under.0.length, under.1 - node.alone[side])) + node.duration;
        edges[node.machine] = Edge { length, family: node.family };
        edges[node.worker].length = length - node.alone[1 - side];
        edges[ResourceId::NONE] = Edge::default();
        self.nodes[op].reach[side] = length + node.wait[1 - side];
        (under, length)
    }

    #[inline(always)]
    fn restore(&mut self, side: usize, op: OpId, under: (Edge, f32)) -> (Edge, f32) {
        let (node, edges) = (&self.nodes[op], &mut self.edges[side]);
        (
            std::mem::replace(&mut edges[node.machine], under.0),
            std::mem::replace(&mut edges[node.worker].length, under.1),
        )
    }

    /// Takes the operation next to the cut off one side.
    #[inline(always)]
    fn lift(&mut self, side: usize, op: OpId) -> (Edge, f32) {
        self.restore(side, op, self.nodes[op].under)
    }

    #[inline(always)]
    fn changeover(&self, machine: ResourceId, from: FamilyId, to: FamilyId) -> f32 {
        if to == FamilyId::NONE { 0.0 } else { self.problem.changeovers.time(machine, from, to) as f32 }
    }

    #[inline(always)]
    fn commit<const S: usize, const CHANGEOVERS: bool>(&mut self, op: OpId) {
        if CHANGEOVERS {
            let node = &self.nodes[op];
            self.nodes[op].duration =
                node.load + self.changeover(node.machine, self.edges[0][node.machine].family, node.family);
        }
        let (under, length) = self.stack(S, op);
        self.nodes[op].under = under;
        self.length = max(self.length, length + self.nodes[op].margin[1 - S]);
    }

    /// The operation's own pair and some others, quick ones more often, each with its cost apart from the path.
    #[inline(always)]
    fn candidates(&self, op: OpId, costs: &MoveCosts, rng: &mut Rng, out: &mut [Candidate; PAIRS]) -> usize {
        let (node, modes) = (&self.nodes[op], &self.problem.ops[op].modes);
        let candidate = |index: usize| {
            let mode = &modes[index];
            let (work, duration) = (mode.work as f32, mode.work as f32 + node.alone[1]);
            let mut cost = costs.rates[mode.pair.machine] * duration + costs.rates[mode.pair.worker] * work;
            if costs.overload > 0.0 && mode.pair.machine.is_some() {
                let over = self.loads[mode.pair.machine]
                    - costs.load_cap
                    - if mode.pair.machine == node.machine { node.load } else { 0.0 };
                cost += costs.overload * (max(over + duration, 0.0) - max(over, 0.0));
            }
            Candidate { machine: mode.pair.machine, worker: mode.pair.worker, mode: ModeId::new(index), duration, cost }
        };
        if modes.len() <= PAIRS {
            (0..modes.len()).for_each(|index| out[index] = candidate(index));
            return modes.len();
        }
        out[0] = candidate(node.mode.index());
        let mut count = 1;
        for draw in 1..SAMPLE {
            // A product of three uniform draws favours the quick end; every third draw is even.
            let bits = rng.next_u64();
            let share = ((bits & 0xffff) * ((bits >> 16) & 0xffff) * ((bits >> 32) & 0xffff)) >> 24;
            let share = if draw % PARAMS.even_draw_every == 0 { bits >> 40 } else { share };
            let index = ((share * modes.len() as u64) >> 24) as usize;
            if out[..count].iter().all(|other| other.mode.index() != index) {
                out[count] = candidate(index);
                count += 1;
            }
        }
        count
    }

    /// Draws a new pair and place for the operation at the cut, and says whether it went further back.
    #[inline(always)]
    fn relocate<const S: usize, const CHANGEOVERS: bool>(
        &mut self,
        cut: usize,
        costs: &MoveCosts,
        scratch: &mut Scratch,
        rng: &mut Rng,
    ) -> bool {
        let Scratch { candidates, undo } = scratch;
        let op = self.order[cut];
        let node = self.nodes[op];
        let (head, tail) = (self.by_route(S, &node), self.by_route(1 - S, &node));
        let count = self.candidates(op, costs, rng, candidates);
        let mut draw = rng.below(NOISE);
        let mut best = (f32::MAX, 0, node.mode);
        let mut weigh = |this: &Self, candidate: &Candidate, passed: usize| {
            let (near, far) = (&this.edges[S], &this.edges[1 - S]);
            let before = max(head, max(near[candidate.machine].length, near[candidate.worker].length - node.alone[S]));
            let after = max(tail, max(far[candidate.machine].length, far[candidate.worker].length - node.alone[1 - S]));
            let (mut path, mut cost) = (before + candidate.duration + after, candidate.cost);
            if CHANGEOVERS {
                let (machine, [from, to]) =
                    (candidate.machine, [0, 1].map(|side| this.edges[side][candidate.machine].family));
                let own = this.changeover(machine, from, node.family);
                let added = own + this.changeover(machine, node.family, to) - this.changeover(machine, from, to);
                path += own;
                cost += added * (costs.rates[machine] + costs.rates[candidate.worker]);
            }
            draw = (draw + 1) % NOISE;
            let energy = max(costs.over_target * (path - costs.target), costs.under_target * (path - costs.target))
                + cost
                + costs.temperature * this.noise[draw];
            if energy < best.0 {
                best = (energy, passed, candidate.mode);
            }
        };
        candidates[..count].iter().for_each(|candidate| weigh(self, candidate, 0));

        let successors = node.links[1 - S].0 as usize..node.links[1 - S].1 as usize;
        let mut passed = 0;
        while passed < REACH
            && let Some(&other) = self.order.get(cut + passed + 1)
            && !self.links[successors.clone()].contains(&other)
        {
            undo[passed] = [self.lift(1 - S, other), self.stack(S, other).0];
            passed += 1;
            let Node { machine, worker, .. } = self.nodes[other];
            for candidate in &candidates[..count] {
                if (candidate.machine == machine && machine.is_some())
                    || (candidate.worker == worker && worker.is_some())
                {
                    weigh(self, candidate, passed);
                }
            }
        }

        let (_, place, mode) = best;
        if mode != node.mode {
            self.assign(op, mode);
        }
        for step in (0..passed).rev() {
            let other = self.order[cut + step + 1];
            self.restore(S, other, undo[step][1]);
            if step >= place {
                self.restore(1 - S, other, undo[step][0]);
            }
        }
        if place > 0 {
            self.order[cut..=cut + place].rotate_left(1);
            for index in (cut..=cut + place).rev() {
                let other = self.order[index];
                self.nodes[other].under = self.stack(1 - S, other).0;
            }
        }
        place > 0
    }
}
