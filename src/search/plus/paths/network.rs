//! A plan as a network of operations, linked by their routes and by their turns on each resource.
//!
//! A path's weight is `exp(length / softness)`, with its length in seconds of working time. Each operation knows the
//! sum of the weights of all paths between it and one end of the schedule. Paths begin and end at *terminals*: one for
//! each resource's first free moment, for each release, and for each [`Sink`].

use std::num::NonZeroU32;
use std::ops::Range;

use super::crews;
use super::wide::{Frame, Softness, Wide, exp};
use crate::plant::clock::Seconds;
use crate::problem::{FamilyId, Mode, ModeId, OpId, Pair, Problem, ResourceId, Run};
use crate::search::plan::Plan;
use crate::search::plus::sides::{END, START};
use crate::search::plus::working_time::WorkingTime;

/// No operation may last more than this many softnesses, or its weight would not fit a frame.
const LONGEST: f64 = 200.0;

/// Nor may all of them together last more than this many, or the sums would not fit a wide number.
const LONGEST_IN_ALL: f64 = 2e6;

/// A terminal counts as placed in every sweep.
const ALWAYS_PLACED: u32 = u32::MAX;

/// An operation, or after all of those, a terminal.
pub(super) type NodeId = u32;

/// What an operation holds: with one slot, its machine or its worker; with more, both and then its [`crews`].
pub(super) type Holds<const SLOTS: usize> = [ResourceId; SLOTS];

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Node<const SLOTS: usize> {
    /// Over the paths between the last sweep's first side and its attended part, that included.
    pub sum: Wide,
    /// Over those that reach it by its route.
    pub by_route: Wide,
    /// What the order of the next sweep goes by. It never falls along a link.
    pub turn: Wide,
    /// The weight of its attended time, without a changeover.
    pub weight: f64,
    /// By side, its only neighbour, if that is so and nothing lies between them.
    pub neighbour: [Option<NonZeroU32>; 2],
    /// The last sweep that placed it.
    pub placed_in: u32,
    pub has_choices: bool,
    /// By slot, the node before it in that sweep.
    pub below: [NodeId; SLOTS],
    pub holds: Holds<SLOTS>,
    pub mode: ModeId,
}

/// What only some plants have of a node. Without it, a node fits one line of the cache.
#[derive(Clone, Copy)]
pub(super) struct Detail {
    /// In working time.
    pub unattended: f64,
    wait: f64,
    /// The weight of the unattended time.
    pub alone: f64,
    /// As it stands in the node's sum.
    pub changeover: Seconds,
    family: FamilyId,
    /// Then its lags depend on its pair.
    pub has_batches: bool,
}

/// A way along a route. It takes in the earlier operation's unattended time.
#[derive(Clone, Copy)]
struct Arc {
    to: NodeId,
    lag: Wide,
}

/// Where paths end that a goal cares about: after the last steps of an order, and at a pinned start.
#[derive(Clone, Copy)]
pub(super) struct Sink {
    pub op: OpId,
    pub node: NodeId,
}

pub(super) struct Network<'a, const SLOTS: usize> {
    pub problem: &'a Problem,
    working_time: &'a WorkingTime,
    pub nodes: Vec<Node<SLOTS>>,
    pub sinks: Vec<Sink>,
    /// The terminals on the start's side, with their moments in working time.
    sources: Vec<(NodeId, f64)>,
    arcs: Vec<Arc>,
    /// By operation, then by side.
    arcs_of: Vec<[Range<u32>; 2]>,
    /// By node.
    pub details: Vec<Detail>,
    pub softness: Softness,
    /// A soft path is longer than a real one by about this factor, so the moments at which paths begin are put off by it.
    pub stretch: f64,
    /// By machine, without changeovers.
    pub loads: Vec<f64>,
}

impl<'a, const SLOTS: usize> Network<'a, SLOTS> {
    pub fn new(problem: &'a Problem, working_time: &'a WorkingTime) -> Self {
        let mut network = Self {
            problem,
            working_time,
            nodes: Vec::new(),
            sinks: Vec::new(),
            sources: Vec::new(),
            arcs: Vec::new(),
            arcs_of: Vec::new(),
            details: Vec::new(),
            softness: Softness::default(),
            stretch: 1.0,
            loads: Vec::new(),
        };
        for op in &problem.ops {
            let has_choices = op.modes.len() > 1 || op.needs.may_hold().next().is_some();
            let id = network.add_terminal(op.family);
            network.details[id as usize].unattended = working_time.unattended(op);
            network.details[id as usize].wait = working_time.during(op.wait.length());
            network.details[id as usize].has_batches = op.before.iter().chain(&op.after).any(|link| link.overlaps);
            network.nodes[id as usize].placed_in = 0;
            network.nodes[id as usize].has_choices = has_choices;
        }
        network.add_terminal(FamilyId::NONE);
        for resource in &problem.resources[1..] {
            network.add_source(resource.opening.free, resource.opening.family);
        }
        for id in problem.op_ids() {
            let arcs = [network.add_arcs_before(id), network.add_arcs_after(id)];
            network.arcs_of.push(arcs);
        }
        network
    }

    fn add_terminal(&mut self, family: FamilyId) -> NodeId {
        self.nodes.push(Node {
            sum: Wide::NOTHING,
            by_route: Wide::NOTHING,
            turn: Wide::NOTHING,
            weight: 1.0,
            neighbour: [None; 2],
            placed_in: ALWAYS_PLACED,
            has_choices: false,
            below: [self.nobody(); SLOTS],
            holds: [ResourceId::NONE; SLOTS],
            mode: ModeId::default(),
        });
        self.details.push(Detail { unattended: 0.0, wait: 0.0, alone: 1.0, changeover: 0, family, has_batches: false });
        self.nodes.len() as NodeId - 1
    }

    fn add_source(&mut self, from: Seconds, family: FamilyId) -> NodeId {
        let node = self.add_terminal(family);
        self.sources.push((node, self.working_time.until(from) as f64));
        node
    }

    /// In the order of its links, and then the one from its release.
    fn add_arcs_before(&mut self, id: OpId) -> Range<u32> {
        let (op, first) = (&self.problem.ops[id], self.arcs.len() as u32);
        self.arcs.extend(op.before.iter().map(|link| Arc { to: link.from.index() as NodeId, lag: Wide::ONE }));
        if op.is_open() && op.before.iter().all(|link| self.problem.ops[link.from].release < op.release) {
            let to = self.add_source(op.release, FamilyId::NONE);
            self.arcs.push(Arc { to, lag: Wide::ONE });
        }
        first..self.arcs.len() as u32
    }

    /// In the order of its links, and then the one to its sink.
    fn add_arcs_after(&mut self, id: OpId) -> Range<u32> {
        let (op, first) = (&self.problem.ops[id], self.arcs.len() as u32);
        self.arcs.extend(op.after.iter().map(|link| Arc { to: link.to.index() as NodeId, lag: Wide::ONE }));
        let ends_its_order = op.after.iter().all(|link| self.problem.ops[link.to].order != op.order);
        if op.is_open() && (ends_its_order || op.pinned_start.is_some()) {
            let node = self.add_terminal(FamilyId::NONE);
            self.sinks.push(Sink { op: id, node });
            self.arcs.push(Arc { to: node, lag: Wide::ONE });
        }
        first..self.arcs.len() as u32
    }

    /// The terminal that no path passes.
    #[inline(always)]
    pub fn nobody(&self) -> NodeId {
        self.problem.ops.len() as NodeId
    }

    /// What lies under all operations on a resource, seen from one side.
    pub fn bottom(&self, side: usize, resource: ResourceId) -> NodeId {
        self.nobody() + if side == START { resource.index() as NodeId } else { 0 }
    }

    /// Takes the pairs of `plan`, and the crews of its timer's `runs`. The softness may come out greater.
    pub fn load(&mut self, plan: &Plan, runs: &[Run], softness: f64) {
        let (problem, mut longest) = (self.problem, 1.0f64);
        let mut in_all = self.sources.iter().map(|&(_, from)| from).fold(0.0, f64::max);
        for &op in &plan.order {
            let (mode, Detail { unattended, wait, .. }) = (plan.mode(problem, op), self.details[op]);
            longest = longest.max(mode.work as f64 + if mode.pair.machine.is_some() { unattended } else { 0.0 });
            in_all += mode.work as f64 + unattended + wait;
        }
        self.softness = Softness::new(softness.max(longest / LONGEST).max(in_all / LONGEST_IN_ALL));
        for &(node, from) in &self.sources {
            self.nodes[node as usize].sum = Wide::exp(self.stretch * from / self.softness.seconds);
        }
        self.loads = problem.resources.iter().map(|resource| resource.opening.load as f64).collect();
        for &op in &plan.order {
            let mode = plan.mode(problem, op);
            let holds = crews::holds(mode.pair, runs.get(op.index()).map(|run| &run.crew));
            self.set_mode(op, plan.modes[op], holds);
        }
        for &op in &plan.order {
            self.set_lags(op);
        }
    }

    #[inline(always)]
    pub fn mode(&self, op: OpId) -> &'a Mode {
        &self.problem.ops[op].modes[self.nodes[op].mode]
    }

    pub fn assign(&mut self, op: OpId, mode: ModeId, holds: Holds<SLOTS>) {
        let old = self.mode(op);
        self.loads[old.pair.machine] -= old.work as f64 + self.details[op].unattended;
        self.set_mode(op, mode, holds);
        if SLOTS > Pair::SLOTS && self.details[op].has_batches {
            self.set_lags(op);
            for link in self.problem.ops[op].before.iter().chain(&self.problem.ops[op].after) {
                self.set_lags(if link.from == op { link.to } else { link.from });
            }
        }
    }

    fn set_mode(&mut self, op: OpId, id: ModeId, holds: Holds<SLOTS>) {
        let (mode, node) = (&self.problem.ops[op].modes[id], &mut self.nodes[op]);
        (node.mode, node.holds) = (id, holds);
        node.weight = self.softness.weight(mode.work);
        self.loads[mode.pair.machine] += mode.work as f64 + self.details[op].unattended;
    }

    fn set_lags(&mut self, id: OpId) {
        self.details[id].alone = exp((self.details[id].unattended / self.softness.seconds).min(LONGEST));
        for side in [START, END] {
            let Range { start, end } = self.arcs_of[id][side];
            for (index, arc) in (start..end).enumerate() {
                self.arcs[arc as usize].lag = self.lag(side, id, index, self.mode(id));
            }
            self.nodes[id].neighbour[side] = match self.arcs[start as usize..end as usize] {
                [Arc { to, lag: Wide::ONE }] => NonZeroU32::new(to),
                _ => None,
            };
        }
    }

    /// Of an operation's arc on one side, if it runs in `mode`: from the end of the earlier one's attended time to the
    /// start of the later.
    fn lag(&self, side: usize, id: OpId, index: usize, mode: &Mode) -> Wide {
        let links = if side == START { &self.problem.ops[id].before } else { &self.problem.ops[id].after };
        let length = |op: OpId| (if op == id { mode } else { self.mode(op) }).work as f64 + self.details[op].unattended;
        let lag = match links.get(index) {
            Some(link) => {
                let Detail { unattended, wait, .. } = self.details[link.from];
                let overlap =
                    link.overlaps.then(|| crews::overlap(self.problem, link, length(link.from), length(link.to)));
                unattended + wait - overlap.unwrap_or(0.0)
            }
            None if side == END => self.details[id].unattended,
            None => 0.0,
        };
        Wide::exp(lag / self.softness.seconds)
    }

    /// On a machine, between two nodes.
    #[inline(always)]
    pub fn changeover(&self, machine: ResourceId, from: NodeId, to: NodeId) -> Seconds {
        if to == self.nobody() || !self.problem.resources[machine].is_machine() {
            return 0;
        }
        self.problem.changeovers.time(machine, self.details[from as usize].family, self.details[to as usize].family)
    }

    /// By sink, the soft maximum of the paths that end there.
    pub fn soft_ends(&self) -> impl Iterator<Item = f64> {
        self.sinks.iter().map(|&sink| self.head_of(sink).ln() * self.softness.seconds)
    }

    /// Over the paths that end at a sink, when a sweep has just come from the start.
    pub fn head_of(&self, sink: Sink) -> Wide {
        self.nodes[sink.op].sum.times(self.arcs[self.arcs_of[sink.op][END].end as usize - 1].lag)
    }

    /// What an operation's route brings from one side.
    #[inline(always)]
    pub fn route(&self, side: usize, op: NodeId, frame: Frame) -> Route {
        if let Some(only) = self.nodes[op as usize].neighbour[side] {
            let node = &self.nodes[only.get() as usize];
            return Route { sum: frame.read(node.sum), turn: node.turn, placed_in: node.placed_in };
        }
        let mut route = Route { sum: 0.0, turn: Wide::NOTHING, placed_in: ALWAYS_PLACED };
        let Range { start, end } = self.arcs_of[op as usize][side];
        for arc in &self.arcs[start as usize..end as usize] {
            let node = &self.nodes[arc.to as usize];
            route.sum += frame.read(node.sum.times(arc.lag));
            route.turn = route.turn.max(node.turn);
            route.placed_in = route.placed_in.min(node.placed_in);
        }
        route
    }

    /// The sum of that if it ran in another `mode`.
    pub fn route_in(&self, side: usize, op: OpId, mode: &Mode, frame: Frame) -> f64 {
        let Range { start, end } = self.arcs_of[op][side];
        let arcs = self.arcs[start as usize..end as usize].iter().enumerate();
        arcs.map(|(index, arc)| frame.read(self.nodes[arc.to as usize].sum.times(self.lag(side, op, index, mode))))
            .sum()
    }

    /// The greatest single sum that comes to an operation from the start, by its route.
    pub fn greatest_before(&self, op: OpId) -> Wide {
        let Range { start, end } = self.arcs_of[op][START];
        let sums =
            self.arcs[start as usize..end as usize].iter().map(|arc| self.nodes[arc.to as usize].sum.times(arc.lag));
        sums.max().unwrap_or(Wide::NOTHING)
    }
}

/// An operation's neighbours in its route, on one side.
#[derive(Clone, Copy)]
pub(super) struct Route {
    pub sum: f64,
    /// The latest of theirs.
    pub turn: Wide,
    /// The last sweep that has placed them all.
    pub placed_in: u32,
}
