//! Small changes to a plan's order or pairs, each timed exactly from there on, for any search that anneals.
//!
//! Changes are made at a cursor that walks through the plan, so the state before it is never timed twice.

mod loads;
mod loose;

use std::ops::Range;

use super::plan::Plan;
use super::random::{Draw, Rng};
use super::timer::{State, Timer};
use crate::plant::clock::Seconds;
use crate::problem::{ModeId, OpId, OrderId, Pair, Problem, ResourceId, Score, Team};
use crate::schedule::Schedule;
use crate::schedule::simulation::Line;

struct MoveParams {
    /// How often each kind of move is drawn, against the others.
    pull_weight: usize,
    push_weight: usize,
    rematch_weight: usize,
    trade_weight: usize,
    shift_order_weight: usize,
    /// How many places a move reaches.
    distance: Range<f64>,
    /// The same where machines and setters follow by themselves.
    loose_distance: Range<f64>,
    /// A trade reaches fewer places than this.
    trade_distance: usize,
    /// The chance that an operation also changes its pair when it is pulled, and when it is pushed.
    rematch_on_pull: f64,
    rematch_on_push: f64,
    /// The most pairs that a rematch chooses from.
    rematch_tries: usize,
    /// The chance that a move changes only the team, where an operation has helpers or meets the end of a shift.
    team_chance: f64,
    /// A load looks for a new member among up to this many of the next that could be one.
    mates_asked: f64,
    /// The chances that a move at a load takes another operation in, or lets a member wait for a later load,
    take_in_chance: f64,
    wait_chance: f64,
    /// that one is taken in for a member although there is room, and that any move is of a whole load.
    exchange_chance: f64,
    whole_chance: f64,
}

const PARAMS: MoveParams = MoveParams {
    pull_weight: 5,
    push_weight: 4,
    rematch_weight: 3,
    trade_weight: 2,
    shift_order_weight: 2,
    distance: 1.0..60.0,
    loose_distance: 1.5..20.0,
    trade_distance: 12,
    rematch_on_pull: 0.5,
    rematch_on_push: 0.3,
    rematch_tries: 6,
    team_chance: 0.2,
    mates_asked: 8.0,
    take_in_chance: 0.2,
    wait_chance: 0.1,
    exchange_chance: 0.2,
    whole_chance: 0.25,
};

pub(super) struct Mover<'a> {
    problem: &'a Problem,
    pub timer: Timer<'a>,
    pub plan: Plan,
    /// By operation, a time that it is held back to. Empty if none is.
    pub not_before: Vec<Seconds>,
    pub cursor: usize,
    /// The shop with everything before the cursor placed.
    base: State,
    /// The order from the cursor on, and the rest, as they were before the move in hand.
    old_order: Vec<OpId>,
    old_modes: Vec<(OpId, ModeId)>,
    old_teams: Vec<(OpId, Team)>,
    old_holds: Vec<(OpId, Seconds)>,
    /// Scratch space for restoring precedence. The first is by operation.
    is_to_come: Vec<bool>,
    put_off: Vec<OpId>,
    /// By operation and by mode, the next mode in a ring of those that differ only in the machine. Empty unless loose.
    alike_modes: Vec<Vec<ModeId>>,
}

impl<'a> Mover<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            timer: Timer::new(problem),
            plan: Plan::default(),
            not_before: Vec::new(),
            cursor: 0,
            base: State::opening(problem),
            old_order: Vec::new(),
            old_modes: Vec::new(),
            old_teams: Vec::new(),
            old_holds: Vec::new(),
            is_to_come: vec![false; problem.ops.len()],
            put_off: Vec::new(),
            alike_modes: Vec::new(),
        }
    }

    /// With the plan of a schedule, in which work that is held back stays so.
    pub fn keeping_to(problem: &'a Problem, schedule: &Schedule) -> Self {
        let mut mover = Self { plan: Plan::of(problem, schedule), ..Self::new(problem) };
        while let Some(&op) = mover.plan.order.get(mover.cursor) {
            let start = schedule.placements[op].times.start;
            mover.timer.state.copy_from(&mover.base);
            mover.place_at_the_cursor();
            if mover.timer.times[op].start < start {
                mover.hold(op, start);
            }
            if mover.advance() {
                break;
            }
        }
        mover
    }

    pub fn load(&mut self, plan: &Plan) {
        self.plan.copy_from(plan);
        self.keep();
        self.rewind();
    }

    /// Puts the plan in order of start, and the cursor at its beginning.
    pub fn rewind(&mut self) {
        self.base.copy_from(&self.timer.opening);
        self.cursor = 0;
        self.time_rest();
        self.timer.sort_by_start(&mut self.plan);
        for team in self.plan.teams.iter_mut().filter(|_| !self.alike_modes.is_empty()) {
            team.setter = ResourceId::NONE;
        }
    }

    /// Makes the move in hand part of the plan.
    pub fn keep(&mut self) {
        self.old_order.clear();
        self.old_modes.clear();
        self.old_teams.clear();
        self.old_holds.clear();
    }

    /// Takes the move in hand back. The times from the cursor on stay those of the move until they are timed again.
    pub fn undo(&mut self) {
        self.plan.order[self.cursor..][..self.old_order.len()].copy_from_slice(&self.old_order);
        for &(op, mode) in self.old_modes.iter().rev() {
            self.plan.modes[op] = mode;
        }
        for &(op, team) in self.old_teams.iter().rev() {
            self.plan.teams[op] = team;
        }
        for &(op, time) in self.old_holds.iter().rev() {
            self.not_before[op] = time;
        }
        self.keep();
    }

    /// Moves the cursor on, and says whether it has gone back to the beginning.
    pub fn advance(&mut self) -> bool {
        self.part_at_the_cursor();
        self.keep();
        std::mem::swap(&mut self.timer.state, &mut self.base);
        self.cursor = self.place_at_the_cursor();
        std::mem::swap(&mut self.timer.state, &mut self.base);
        let is_at_the_end = self.cursor == self.plan.order.len();
        if is_at_the_end {
            self.rewind();
        }
        is_at_the_end
    }

    /// Loads a plan that is in order of start, and leaves the cursor where it is.
    pub fn replace(&mut self, plan: &Plan) {
        let cursor = self.cursor;
        self.load(plan);
        while self.cursor < cursor && !self.advance() {}
    }

    /// The number of operations from the cursor on.
    pub fn left(&self) -> usize {
        self.plan.order.len() - self.cursor
    }

    /// As last timed.
    pub fn lines(&self) -> impl Iterator<Item = Line> {
        self.timer.lines(&self.plan)
    }

    pub fn pair_of(&self, op: OpId) -> Pair {
        self.plan.mode(self.problem, op).pair
    }

    /// What is behind the cursor has been timed, so nothing can join it any more.
    fn part_at_the_cursor(&mut self) {
        if self.plan.joins_at(self.cursor) {
            self.set_joins(self.plan.order[self.cursor], false);
        }
    }

    /// Returns the position of the next.
    fn place_at_the_cursor(&mut self) -> usize {
        self.timer.step(&self.plan, self.cursor, |op| self.not_before.get(op.index()).copied().unwrap_or(0))
    }

    /// Times the plan from the cursor on.
    pub fn time_rest(&mut self) -> Score {
        self.begin_timing();
        self.timer.step_to_the_end(&self.plan, self.cursor, |op| self.not_before.get(op.index()).copied().unwrap_or(0));
        self.timer.conclude(&self.plan)
    }

    /// For timing the plan bit by bit. Returns the position up to which the move in hand has changed it.
    pub fn begin_timing(&mut self) -> usize {
        self.part_at_the_cursor();
        self.timer.state.copy_from(&self.base);
        self.cursor + self.old_order.len()
    }

    pub fn hold(&mut self, op: OpId, until: Seconds) {
        self.not_before.resize(self.problem.ops.len(), 0);
        self.old_holds.push((op, std::mem::replace(&mut self.not_before[op], until)));
    }

    /// Changes the plan from the cursor on, keeping it in an order that can be timed. False if nothing changed.
    pub fn propose(&mut self, rng: &mut Rng) -> bool {
        let reach = if self.alike_modes.is_empty() { PARAMS.distance } else { PARAMS.loose_distance };
        let distance = (rng.log_uniform(reach) as usize).min(self.left() - 1);
        if self.problem.load_classes.is_empty() && self.alike_modes.is_empty() {
            return self.propose_for_one(distance, rng);
        }
        let has_moved = self.propose_for_loads(distance, rng).unwrap_or_else(|| self.propose_for_one(distance, rng));
        // Passing work that has no resource in common with it could still part a load, or change who gets a machine.
        if !has_moved {
            self.undo();
        }
        has_moved
    }

    fn propose_for_one(&mut self, distance: usize, rng: &mut Rng) -> bool {
        let left = self.left();
        let here = self.plan.order[self.cursor];
        if self.has_a_say_in_its_team(here) && rng.chance(PARAMS.team_chance) {
            let published = self.problem.promised(here).map(|was| was.team).filter(|_| rng.coin());
            let team = published.unwrap_or_else(|| self.plan.other_team(self.problem, here, rng));
            return self.set_team(here, team);
        }
        // Each kind of move owns the draws up to its limit.
        let pull = PARAMS.pull_weight;
        let push = pull + PARAMS.push_weight;
        let rematch = push + PARAMS.rematch_weight;
        let trade = rematch + PARAMS.trade_weight;
        let draw = rng.below(trade + PARAMS.shift_order_weight);
        if draw < pull {
            self.pull(distance, rng)
        } else if draw < push {
            self.push(distance, rng)
        } else if draw < rematch {
            self.rematch(here, rng)
        } else if draw < trade {
            let distance = distance.min(rng.below(PARAMS.trade_distance));
            let other = self.stretch(distance + 1)[distance];
            self.trade(here, other)
        } else {
            let order = self.problem.ops[self.plan.order[self.cursor + rng.below(left)]].order;
            self.shift_order(order, rng.coin(), distance)
        }
    }

    /// The next `length` operations, remembered so that the move can be taken back.
    pub fn stretch(&mut self, length: usize) -> &mut [OpId] {
        let stretch = &mut self.plan.order[self.cursor..][..length];
        self.old_order.extend_from_slice(&stretch[self.old_order.len().min(length)..]);
        stretch
    }

    /// Says whether that is a change.
    pub fn set_mode(&mut self, op: OpId, mode: ModeId) -> bool {
        let old = std::mem::replace(&mut self.plan.modes[op], mode);
        self.old_modes.push((op, old));
        old != mode
    }

    fn has_a_say_in_its_team(&self, op: OpId) -> bool {
        !self.problem.is_plain
            && (self.problem.ops[op].needs.helpers > 0
                || Team { joins: false, ..self.plan.teams[op] } != Team::default())
    }

    fn set_joins(&mut self, op: OpId, joins: bool) -> bool {
        self.set_team(op, Team { joins, ..self.plan.teams[op] })
    }

    /// Says whether that is a change.
    pub fn set_team(&mut self, op: OpId, team: Team) -> bool {
        let old = std::mem::replace(&mut self.plan.teams[op], team);
        self.old_teams.push((op, old));
        old != team
    }

    /// Whether two operations may want a setter, a helper, a successor or a tool that the other holds.
    fn crews_meet(&self, a: OpId, b: OpId) -> bool {
        let (ops, teams) = (&self.problem.ops, &self.plan.teams);
        let wants = |op: OpId, worker| {
            teams[op].members.contains(&worker) || ops[op].needs.may_set_up().any(|setter| setter == worker)
        };
        let worker = |op| self.plan.mode(self.problem, op).pair.worker;
        wants(a, worker(b))
            || wants(b, worker(a))
            || teams[a].members.iter().any(|&member| wants(b, member))
            || ops[a].needs.may_set_up().any(|setter| wants(b, setter))
            || ops[a].needs.tools.iter().any(|tool| ops[b].needs.tools.contains(tool))
    }

    /// Whether the operation shares a resource with any of `others`, so that passing them matters.
    fn meets(&self, op: OpId, others: &[OpId]) -> bool {
        let own = self.plan.mode(self.problem, op).pair;
        others.iter().any(|&other| self.plan.mode(self.problem, other).pair.meets(own))
            || (!self.problem.is_plain && others.iter().any(|&other| self.crews_meet(op, other)))
    }

    /// Brings a later operation, or its first predecessor that is still to come, to the cursor.
    fn pull(&mut self, mut distance: usize, rng: &mut Rng) -> bool {
        let ahead = &self.plan.order[self.cursor..];
        while let Some(at) = ahead[..distance].iter().position(|&op| self.problem.ops[ahead[distance]].follows(op)) {
            distance = at;
        }
        let op = self.stretch(distance + 1)[distance];
        self.plan.order[self.cursor..][..=distance].rotate_right(1);
        let has_new_pair = rng.chance(PARAMS.rematch_on_pull) && self.rematch(op, rng);
        has_new_pair || self.meets(op, &self.old_order[..distance])
    }

    /// Sends the operation at the cursor back, no further than its first successor.
    fn push(&mut self, distance: usize, rng: &mut Rng) -> bool {
        let (id, behind) = (self.plan.order[self.cursor], &self.plan.order[self.cursor + 1..][..distance]);
        let op = &self.problem.ops[id];
        let mut distance = behind.iter().position(|&other| op.precedes(other)).unwrap_or(distance);
        while distance > 0 && self.plan.joins_at(self.cursor + distance + 1) {
            distance -= 1;
        }
        self.stretch(distance + 1).rotate_left(1);
        let has_new_pair =
            rng.chance(PARAMS.rematch_on_push) && self.set_mode(id, ModeId::new(rng.below(op.modes.len())));
        has_new_pair || self.meets(id, &self.old_order[1..])
    }

    /// Gives an operation its published pair and team, if it has another pair and could.
    pub fn give_back(&mut self, id: OpId) -> bool {
        let (op, Some(was)) = (&self.problem.ops[id], self.problem.promised(id)) else { return false };
        let mode = was.pair.and_then(|pair| op.mode_of(pair)).filter(|&mode| mode != self.plan.modes[id]);
        if mode.is_some() && op.needs.has_team() {
            self.set_team(id, was.team);
        }
        mode.is_some_and(|mode| self.set_mode(id, mode))
    }

    /// Gives the operation at the cursor its published pair, or the soonest to end of a few others.
    fn rematch(&mut self, id: OpId, rng: &mut Rng) -> bool {
        let (op, own) = (&self.problem.ops[id], self.plan.modes[id]);
        if self.give_back(id) {
            return true;
        }
        let tries = 1 + rng.below(op.modes.len().min(PARAMS.rematch_tries));
        let drawn = (0..tries).map(|_| ModeId::new(rng.below(op.modes.len()))).filter(|&mode| mode != own);
        let end = |mode: &ModeId| self.timer.end_after(&self.base, id, &op.modes[*mode]).unwrap_or(i64::MAX);
        let Some(soonest) = drawn.min_by_key(end) else { return false };
        if op.needs.has_team() {
            self.set_team(id, Team::default());
        }
        self.set_mode(id, soonest)
    }

    /// Lets two operations exchange their workers, or else their machines, or else both.
    pub fn trade(&mut self, a: OpId, b: OpId) -> bool {
        let (of_a, of_b) = (self.plan.mode(self.problem, a).pair, self.plan.mode(self.problem, b).pair);
        let other_worker = Pair { worker: of_b.worker, ..of_a };
        let other_machine = Pair { machine: of_b.machine, ..of_a };
        for (for_a, for_b) in [(other_worker, other_machine), (other_machine, other_worker), (of_b, of_a)] {
            if for_a != of_a
                && let Some(mode_a) = self.problem.ops[a].mode_of(for_a)
                && let Some(mode_b) = self.problem.ops[b].mode_of(for_b)
            {
                self.set_mode(a, mode_a);
                self.set_mode(b, mode_b);
                return true;
            }
        }
        false
    }

    /// Moves what is left of one order up to `distance` places earlier or later.
    fn shift_order(&mut self, order: OrderId, earlier: bool, distance: usize) -> bool {
        let (ops, left) = (&self.problem.ops, self.plan.order.len() - self.cursor);

        self.stretch(left);
        let (stretch, teams) = (&mut self.plan.order[self.cursor..], &self.plan.teams);
        let joins = |op: Option<&OpId>| op.and_then(|op| teams.get(op.index())).is_some_and(|team| team.joins);
        for index in 0..left {
            let mut at = if earlier { index } else { left - 1 - index };
            let op = &ops[stretch[at]];
            if op.order != order {
                continue;
            }
            // It does not come to rest within a load.
            for passed in 0.. {
                if passed >= distance && !joins(stretch.get(at + 1)) {
                    break;
                }
                let next = if earlier { at.wrapping_sub(1) } else { at + 1 };
                if stretch.get(next).is_none_or(|&other| if earlier { op.follows(other) } else { op.precedes(other) }) {
                    break;
                }
                stretch.swap(at, next);
                at = next;
            }
        }
        distance > 0
    }
}
