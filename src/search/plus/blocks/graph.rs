//! A plan as a graph, in a shop where each operation holds one resource: every operation follows its route and the one
//! before it in its queue. Lengths are seconds of working time.

use crate::problem::{Mode, ModeId, OpId, Problem, ResourceId};
use crate::search::plan::Plan;
use crate::search::plus::sides::{END, START, opposite};
use crate::search::plus::working_time::WorkingTime;
use crate::search::random::{Draw, Rng};

/// An operation's index. The one after the last operation's stands for none, and has no length.
pub(super) type Node = usize;

/// A predecessor or a successor.
#[derive(Clone, Copy)]
struct Neighbour {
    node: u32,
    lag: i32,
}

/// What an operation follows, seen from one side.
#[derive(Clone, Copy)]
struct Ties {
    in_queue: u32,
    /// The first of its neighbours on the route, which is mostly the only one.
    on_route: Neighbour,
    has_more: bool,
    /// Its least distance from that end of the schedule.
    margin: i32,
}

pub(super) struct Graph<'a> {
    problem: &'a Problem,
    pub none: Node,
    /// By side, then by node.
    ties: [Vec<Ties>; 2],
    neighbours: [Vec<Vec<Neighbour>>; 2],
    /// The longest path from that side's end of the schedule through the node,
    pub reach: [Vec<i32>; 2],
    /// and up to it by way of its route.
    pub by_route: [Vec<i32>; 2],
    /// By node.
    pub durations: Vec<i32>,
    pub modes: Vec<ModeId>,
    pub resources: Vec<ResourceId>,
    pub has_choice: Vec<bool>,
    /// In its queue.
    pub turns: Vec<u32>,
    /// By resource.
    pub queues: Vec<Vec<Node>>,
    /// By resource, when its work under way is done.
    free: Vec<i32>,
    /// By node, when it may start at the earliest.
    releases: Vec<i32>,
    /// Each node after all that it follows, and by node its place there.
    order: Vec<u32>,
    places: Vec<u32>,
    /// Those that nothing follows on their routes.
    last_steps: Vec<Node>,
    /// The longest path.
    pub length: i32,
    // Scratch space for mending the order.
    is_carried: Vec<bool>,
    carried: Vec<u32>,
}

/// The one resource that a mode holds.
pub(super) fn resource_of(mode: &Mode) -> ResourceId {
    mode.pair.machine.max(mode.pair.worker)
}

impl<'a> Graph<'a> {
    pub fn new(problem: &'a Problem, working_time: &WorkingTime) -> Self {
        let none = problem.ops.len();
        let mut neighbours = [vec![Vec::new(); none + 1], vec![Vec::new(); none + 1]];
        for link in problem.ops.iter().flat_map(|op| &op.before) {
            let lag = link.wait.length() as i32;
            neighbours[START][link.to].push(Neighbour { node: link.from.index() as u32, lag });
            neighbours[END][link.from].push(Neighbour { node: link.to.index() as u32, lag });
        }
        let ties_of = |neighbours: &Vec<Neighbour>| Ties {
            in_queue: none as u32,
            on_route: neighbours.first().copied().unwrap_or(Neighbour { node: none as u32, lag: 0 }),
            has_more: neighbours.len() > 1,
            margin: 0,
        };
        let zeros = vec![0; none + 1];
        Self {
            problem,
            none,
            ties: [START, END].map(|side| neighbours[side].iter().map(ties_of).collect()),
            neighbours,
            reach: [zeros.clone(), zeros.clone()],
            by_route: [zeros.clone(), zeros.clone()],
            durations: zeros,
            modes: Vec::new(),
            resources: vec![ResourceId::NONE; none + 1],
            has_choice: problem.ops.iter().map(|op| op.modes.len() > 1).collect(),
            turns: vec![0; none + 1],
            queues: vec![Vec::new(); problem.resources.len()],
            free: problem.resources.iter().map(|resource| working_time.until(resource.opening.free) as i32).collect(),
            releases: problem.ops.iter().map(|op| working_time.until(op.release) as i32).collect(),
            order: Vec::new(),
            places: vec![0; none + 1],
            last_steps: problem.open.iter().filter(|&&op| problem.ops[op].is_last()).map(|op| op.index()).collect(),
            length: 0,
            is_carried: vec![false; none + 1],
            carried: Vec::new(),
        }
    }

    pub fn load(&mut self, plan: &Plan) {
        self.modes.clone_from(&plan.modes);
        self.order.clear();
        for queue in &mut self.queues {
            queue.clear();
        }
        for (place, op) in plan.order.iter().enumerate() {
            self.order.push(op.index() as u32);
            self.places[*op] = place as u32;
            self.assign(op.index(), plan.modes[*op]);
            self.queues[self.resources[*op]].push(op.index());
        }
        for resource in self.problem.resource_ids() {
            self.link(resource, 0, usize::MAX);
        }
        self.measure(0, self.order.len() - 1);
    }

    pub fn store(&self, plan: &mut Plan) {
        plan.modes.clone_from(&self.modes);
        plan.order.clear();
        plan.order.extend(self.order.iter().map(|&node| OpId::new(node as usize)));
    }

    /// A second at least, since the tests for cycles take every path to grow.
    #[inline]
    pub fn duration(&self, node: Node, mode: &Mode) -> i32 {
        (mode.work + self.problem.ops[node].unattended).max(1) as i32
    }

    fn assign(&mut self, node: Node, id: ModeId) {
        let mode = &self.problem.ops[node].modes[id];
        self.modes[node] = id;
        self.durations[node] = self.duration(node, mode);
        self.resources[node] = resource_of(mode);
        self.ties[START][node].margin = self.releases[node].max(self.free[resource_of(mode)]);
    }

    #[inline]
    pub fn next_in_queue(&self, side: usize, node: Node) -> Node {
        self.ties[side][node].in_queue as Node
    }

    /// Fills `path` with a longest one, first node first. Chance decides between equal ways.
    pub fn trace(&self, path: &mut Vec<Node>, rng: &mut Rng) {
        let (mut node, mut ties) = (self.none, 0);
        for &last in self.last_steps.iter().filter(|&&last| self.reach[START][last] == self.length) {
            ties += 1;
            if ties == 1 || rng.below(ties) == 0 {
                node = last;
            }
        }
        path.clear();
        while node != self.none {
            path.push(node);
            let before = self.next_in_queue(START, node);
            let (by_queue, by_route) = (self.reach[START][before], self.by_route[START][node]);
            let waits_in_queue = by_queue > by_route || (by_queue == by_route && rng.coin());
            node = if waits_in_queue { before } else { self.held_up_by(node) };
        }
        path.reverse();
    }

    /// The predecessor on its route that holds it up. `none` if its release does.
    #[inline]
    fn held_up_by(&self, node: Node) -> Node {
        let holds_up =
            |other: &&Neighbour| self.reach[START][other.node as Node] + other.lag == self.by_route[START][node];
        self.neighbours[START][node].iter().find(holds_up).map_or(self.none, |other| other.node as Node)
    }

    /// Whether going along `node`'s route towards a side, and then on through the graph, may lead to `other`. If not,
    /// the node can pass it towards that side without closing a cycle.
    #[inline]
    pub fn route_may_meet(&self, side: usize, node: Node, other: Node) -> bool {
        let leads_to = |neighbour: &Neighbour| {
            let neighbour = neighbour.node as Node;
            let (outer, inner) = (&self.reach[side], &self.reach[opposite(side)]);
            neighbour == other
                || (outer[neighbour] - self.durations[neighbour] >= outer[other]
                    && inner[other] - self.durations[other] >= inner[neighbour])
        };
        let ties = &self.ties[side][node];
        leads_to(&ties.on_route) || (ties.has_more && self.neighbours[side][node].iter().any(leads_to))
    }

    /// Gives a node a mode, and a turn in that mode's queue as it is without the node.
    pub fn shift(&mut self, node: Node, mode: ModeId, turn: usize) {
        let (old_resource, old_turn) = (self.resources[node], self.turns[node] as usize);
        self.queues[old_resource].remove(old_turn);
        if mode != self.modes[node] {
            self.assign(node, mode);
        }
        let resource = self.resources[node];
        self.queues[resource].insert(turn, node);
        if resource == old_resource {
            self.link(resource, turn.min(old_turn), turn.max(old_turn) + 2);
        } else {
            self.link(old_resource, old_turn, usize::MAX);
            self.link(resource, turn, usize::MAX);
        }

        let (before, after) = (self.next_in_queue(START, node), self.next_in_queue(END, node));
        let place = self.places[node] as usize;
        let (mut first, mut last) = (place, place);
        if before != self.none && self.places[before] as usize > place {
            last = self.places[before] as usize;
            self.carry::<START>(place, last);
        } else if after != self.none && (self.places[after] as usize) < place {
            first = self.places[after] as usize;
            self.carry::<END>(place, first);
        }
        self.measure(first, last);
    }

    /// Ties each node in a stretch of a queue to the one before it.
    fn link(&mut self, resource: ResourceId, from: usize, to: usize) {
        let queue = &self.queues[resource];
        let mut before = if from == 0 { self.none } else { queue[from - 1] };
        for turn in from..to.min(queue.len() + 1) {
            let node = queue.get(turn).copied().unwrap_or(self.none);
            self.turns[node] = turn as u32;
            self.ties[START][node].in_queue = before as u32;
            self.ties[END][before].in_queue = node as u32;
            before = node;
        }
    }

    /// Moves the node at the place `from` away from a side until it is past the one at `to`, and takes along all
    /// that has to stay behind it.
    fn carry<const SIDE: usize>(&mut self, from: usize, to: usize) {
        let place_at = |step: usize| if SIDE == START { from + step } else { from - step };
        let mut filled = 0;
        for step in 0..=from.abs_diff(to) {
            let node = self.order[place_at(step)];
            let ties = &self.ties[SIDE][node as Node];
            let is_carried = |neighbour: &Neighbour| self.is_carried[neighbour.node as Node];
            if step == 0
                || self.is_carried[ties.in_queue as Node]
                || is_carried(&ties.on_route)
                || (ties.has_more && self.neighbours[SIDE][node as Node].iter().any(is_carried))
            {
                self.is_carried[node as Node] = true;
                self.carried.push(node);
            } else {
                self.order[place_at(filled)] = node;
                self.places[node as Node] = place_at(filled) as u32;
                filled += 1;
            }
        }
        for node in self.carried.drain(..) {
            self.is_carried[node as Node] = false;
            self.order[place_at(filled)] = node;
            self.places[node as Node] = place_at(filled) as u32;
            filled += 1;
        }
    }

    /// Brings the paths up to date after a change between two places of the order.
    fn measure(&mut self, first: usize, last: usize) {
        let order = std::mem::take(&mut self.order);
        self.measure_from(START, order[first..].iter());
        self.measure_from(END, order[..=last].iter().rev());
        self.order = order;
        self.length = self.last_steps.iter().map(|&node| self.reach[START][node]).max().unwrap_or(0);
    }

    #[inline(always)]
    fn measure_from<'b>(&mut self, side: usize, nodes: impl Iterator<Item = &'b u32>) {
        let count = self.none + 1;
        let (reach, routes) = (&mut self.reach[side][..count], &mut self.by_route[side][..count]);
        let (all_ties, durations) = (&self.ties[side][..count], &self.durations[..count]);
        for &node in nodes {
            let (node, ties) = (node as Node, &all_ties[node as Node]);
            let mut by_route = ties.margin.max(reach[ties.on_route.node as Node] + ties.on_route.lag);
            if ties.has_more {
                for other in &self.neighbours[side][node] {
                    by_route = by_route.max(reach[other.node as Node] + other.lag);
                }
            }
            routes[node] = by_route;
            reach[node] = by_route.max(reach[ties.in_queue as Node]) + durations[node];
        }
    }
}
