//! Times a plan: each operation in turn, as early as every rule allows. All scores come from here.

use super::plan::Plan;
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::{Mode, Objective, OpId, Placement, Problem, ResourceState, Score};
use crate::schedule::Schedule;
use crate::schedule::critical::{self, Blame, Blocker};

/// The violation for an operation that its pair's calendars have no room for.
pub(super) const NO_ROOM: i64 = 1 << 32;

const NOT_STARTED: Seconds = Seconds::MIN / 2;

/// Why a plan gives no schedule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// These operations miss their pinned starts, or find no room in their calendars.
    NoRoom(Vec<OpId>),
    /// The checker found this rule broken, which is a fault in the timer.
    Rejected(String),
}

/// The shop after some operations have been placed.
#[derive(Clone, Debug)]
pub(super) struct State {
    resources: Vec<ResourceState>,
    /// When each order is ready: its latest end plus wait.
    pub order_ends: Vec<Seconds>,
    last_end: Seconds,
    pub violation: i64,
}

impl State {
    pub fn opening(problem: &Problem) -> Self {
        Self {
            resources: problem.resources.iter().map(|resource| resource.opening).collect(),
            order_ends: problem.orders.iter().map(|order| order.settled_ready.unwrap_or(NOT_STARTED)).collect(),
            last_end: problem.settled.iter().map(|(_, placement)| placement.times.end).fold(NOT_STARTED, Seconds::max),
            violation: 0,
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.resources.copy_from_slice(&other.resources);
        self.order_ends.copy_from_slice(&other.order_ends);
        self.last_end = other.last_end;
        self.violation = other.violation;
    }

    /// When an operation would run next, if it may start at `from`. If its calendars have no room, the error is a
    /// run of no length, which lets the rest of the plan be timed.
    #[inline(always)]
    pub fn peek(&self, problem: &Problem, id: OpId, mode: &Mode, from: Seconds) -> Result<Times, Times> {
        let (op, machine) = (&problem.ops[id], &self.resources[mode.pair.machine]);
        let mut start = from;
        for hold in mode.pair.slots() {
            start = start.max(self.resources[hold.resource].free);
        }
        let changeover = problem.changeovers.time(mode.pair.machine, machine.family, op.family);
        problem.earliest(op, mode, changeover, start).ok_or(Times { changeover, ..Times::instant(start) })
    }

    /// Places an operation after all others on the resources that it holds.
    #[inline(always)]
    pub fn place(&mut self, problem: &Problem, id: OpId, mode: &Mode, from: Seconds) -> Times {
        let op = &problem.ops[id];
        let times = self.peek(problem, id, mode, from).unwrap_or_else(|stand_in| {
            self.violation += NO_ROOM;
            stand_in
        });
        if let Some(pinned) = op.pinned_start {
            self.violation += times.start - pinned;
        }
        ResourceState::occupy(&mut self.resources, op, mode.pair, &times);
        let end = &mut self.order_ends[op.order];
        *end = op.wait.over_at(times.end).max(*end);
        self.last_end = times.end.max(self.last_end);
        times
    }

    /// Everything but the number of changes.
    pub fn score(&self, problem: &Problem) -> Score {
        let mut score = Score { violation: self.violation, ..Score::default() };
        score[Objective::Makespan] = self.last_end;
        for resource in &self.resources {
            score[Objective::MaxWorkload] = score[Objective::MaxWorkload].max(resource.load);
            score[Objective::TotalWorkload] += resource.load;
        }
        if problem.has_due_dates {
            let lateness = problem.orders.iter().zip(&self.order_ends).map(|(order, &end)| order.lateness(end));
            score[Objective::Lateness] = lateness.sum::<f64>().round() as i64;
        }
        score
    }
}

/// Scratch space for timing one plan after another without allocating.
pub(crate) struct Timer<'a> {
    pub(super) problem: &'a Problem,
    pub(super) opening: State,
    pub(super) state: State,
    /// By operation, as last timed.
    pub(super) times: Vec<Times>,
    ranks: Vec<u32>,
}

impl<'a> Timer<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            opening: State::opening(problem),
            state: State::opening(problem),
            times: vec![Times::default(); problem.ops.len()],
            ranks: vec![0; problem.resources.len()],
        }
    }

    /// Places one more operation on the current state.
    #[inline(always)]
    pub(super) fn step(&mut self, id: OpId, mode: &Mode, not_before: Seconds) {
        let ready = self.problem.ops[id].ready(&self.times);
        self.times[id] = self.state.place(self.problem, id, mode, ready.max(not_before));
    }

    /// The score once every operation of `plan` has been stepped through.
    pub(super) fn conclude(&mut self, plan: &Plan) -> Score {
        let (problem, mut score) = (self.problem, self.state.score(self.problem));
        if let Some(published) = &problem.published {
            let pair = |op| plan.mode(problem, op).pair;
            published.changes(&plan.order, pair, &mut self.ranks, |_| score[Objective::Changed] += 1);
        }
        score
    }

    pub fn score(&mut self, plan: &Plan) -> Score {
        self.score_held(plan, |_| 0)
    }

    /// The score with each operation held back to `not_before`.
    pub(super) fn score_held(&mut self, plan: &Plan, not_before: impl Fn(OpId) -> Seconds) -> Score {
        self.state.copy_from(&self.opening);
        for &op in &plan.order {
            self.step(op, plan.mode(self.problem, op), not_before(op));
        }
        self.conclude(plan)
    }

    /// Puts the plan that was last scored in order of start, which changes none of its times.
    pub(super) fn sort_by_start(&self, plan: &mut Plan) {
        plan.order.sort_by_key(|&op| self.times[op].start);
    }

    /// By operation, what it waits for in the plan that was last scored.
    pub(super) fn blockers(&self, plan: &Plan, blame: Blame) -> Vec<Option<Blocker>> {
        critical::blockers(self.problem, &plan.order, |op| plan.mode(self.problem, op).pair, |op| self.times[op], blame)
    }

    /// The schedule, with each operation held back to `not_before`.
    pub fn schedule(&mut self, plan: &Plan, not_before: impl Fn(OpId) -> Seconds) -> Result<Schedule, Failure> {
        let (problem, score) = (self.problem, self.score_held(plan, not_before));
        if score.violation > 0 {
            let broken = |&op: &OpId| {
                let (times, pin) = (self.times[op], problem.ops[op].pinned_start);
                pin.is_some_and(|pin| pin != times.start)
                    || problem
                        .earliest(&problem.ops[op], plan.mode(problem, op), times.changeover, times.start)
                        .is_none()
            };
            return Err(Failure::NoRoom(plan.order.iter().copied().filter(broken).collect()));
        }
        let mut placements = vec![Placement::default(); problem.ops.len()];
        for &(op, placement) in &problem.settled {
            placements[op] = placement;
        }
        for &op in &plan.order {
            let mode = plan.mode(problem, op);
            placements[op] = Placement { pair: mode.pair, times: self.times[op] };
        }
        let turns = problem.settled.iter().map(|&(op, _)| op).chain(plan.order.iter().copied());
        let schedule = Schedule::new(problem, placements, turns.collect());
        debug_assert_eq!(schedule.as_ref().map(|schedule| schedule.score), Ok(score));
        schedule.map_err(Failure::Rejected)
    }
}
