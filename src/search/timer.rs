//! Times a plan: each operation in turn, as early as every rule allows. All scores come from here.

use super::plan::Plan;
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::fit::{Afterwards, Request};
use crate::problem::needs::Feeder;
use crate::problem::{
    Booking, Crew, Mode, Objective, Op, OpId, Placement, Problem, Promise, ResourceState, Run, Score, Team,
};
use crate::schedule::Schedule;
use crate::schedule::critical::{self, Blame, Blocker};
use crate::schedule::simulation::Line;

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
    /// The stints that begin after their workers are free.
    booked_ahead: Vec<Booking>,
    /// When each order is ready: its latest end plus wait.
    pub order_ends: Vec<Seconds>,
    last_end: Seconds,
    pub violation: i64,
}

impl State {
    pub fn opening(problem: &Problem) -> Self {
        Self {
            resources: problem.resources.iter().map(|resource| resource.opening).collect(),
            booked_ahead: problem.booked_ahead.clone(),
            order_ends: problem.orders.iter().map(|order| order.settled_ready.unwrap_or(NOT_STARTED)).collect(),
            last_end: problem.settled.iter().map(|(_, placement)| placement.times.end).fold(NOT_STARTED, Seconds::max),
            violation: 0,
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.resources.copy_from_slice(&other.resources);
        self.booked_ahead.clone_from(&other.booked_ahead);
        self.order_ends.copy_from_slice(&other.order_ends);
        self.last_end = other.last_end;
        self.violation = other.violation;
    }

    /// When a plain operation would run next, if it may start at `from`. If its calendars have no room, the error is a
    /// run of no length, which lets the rest of the plan be timed.
    #[inline(always)]
    fn peek(&self, problem: &Problem, id: OpId, mode: &Mode, from: Seconds) -> Result<Times, Times> {
        let (op, machine) = (&problem.ops[id], &self.resources[mode.pair.machine]);
        let mut start = from;
        for hold in mode.pair.slots() {
            start = start.max(self.resources[hold.resource].free);
        }
        let changeover = problem.changeovers.time(mode.pair.machine, machine.family, op.family);
        problem.earliest(op, mode, changeover, start).ok_or(Times { changeover, ..Times::instant(start) })
    }

    /// Places a plain operation after all others on the resources that it holds.
    #[inline(always)]
    fn place(&mut self, problem: &Problem, id: OpId, mode: &Mode, from: Seconds) -> Times {
        let op = &problem.ops[id];
        let times = self.peek(problem, id, mode, from).unwrap_or_else(|stand_in| {
            self.violation += NO_ROOM;
            stand_in
        });
        ResourceState::occupy(&mut self.resources, op, mode.pair, &times);
        self.count_in(op, &times);
        times
    }

    #[inline(always)]
    fn count_in(&mut self, op: &Op, times: &Times) {
        if let Some(pinned) = op.pinned_start {
            self.violation += times.start - pinned;
        }
        let end = &mut self.order_ends[op.order];
        *end = op.wait.over_at(times.end).max(*end);
        self.last_end = times.end.max(self.last_end);
    }

    fn afterwards<'a>(&'a self, problem: &'a Problem) -> Afterwards<'a> {
        Afterwards { problem, resources: &self.resources, booked_ahead: &self.booked_ahead }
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
            score.count_lateness(problem.orders.iter().zip(self.order_ends.iter().copied()));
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
    /// The same in full, for those that are not plain; empty if all are.
    pub(super) runs: Vec<Run>,
    /// Room for the run in hand.
    trial: Run,
    /// Those that have found no room since the last whole timing began.
    unplaced: Vec<OpId>,
    ranks: Vec<u32>,
    /// Those of the last score, before rounding.
    pub(super) changes: f64,
}

impl<'a> Timer<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            opening: State::opening(problem),
            state: State::opening(problem),
            times: vec![Times::default(); problem.ops.len()],
            runs: if problem.is_plain { Vec::new() } else { vec![Run::default(); problem.ops.len()] },
            trial: Run::default(),
            unplaced: Vec::new(),
            ranks: vec![0; problem.resources.len()],
            changes: 0.0,
        }
    }

    /// The seconds that it takes to time so many operations, for work that is counted.
    pub(super) fn cost_of(problem: &Problem, operations: usize) -> f64 {
        operations as f64 * if problem.is_plain { 1.5e-8 } else { 1.5e-7 }
    }

    /// The operations of the plan that was last timed, as a schedule would print them.
    pub(super) fn lines<'b>(&'b self, plan: &'b Plan) -> impl Iterator<Item = Line> + 'b {
        plan.order.iter().map(|&op| Line {
            op,
            mode: *plan.mode(self.problem, op),
            team: if self.problem.ops[op].needs.has_team() { self.runs[op].team() } else { Team::default() },
            start: self.times[op].start,
        })
    }

    /// Places one more operation of `plan` on the current state.
    #[inline(always)]
    pub(super) fn step(&mut self, id: OpId, plan: &Plan, not_before: Seconds) {
        let (op, mode) = (&self.problem.ops[id], plan.mode(self.problem, id));
        let from = op.ready(&self.times).max(not_before);
        self.times[id] = match op.is_plain {
            true => self.state.place(self.problem, id, mode, from),
            false => self.place_with_crew(id, mode, plan.teams[id], from),
        };
    }

    #[inline(never)]
    fn place_with_crew(&mut self, id: OpId, mode: &Mode, team: Team, from: Seconds) -> Times {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let request = Request { team, is_firm: true, runs: &self.runs, ..Request::new(id, mode, from) };
        if !problem.fit(&request, &self.state.afterwards(problem), &mut self.trial) {
            self.state.violation += NO_ROOM;
            if !self.unplaced.contains(&id) {
                self.unplaced.push(id);
            }
            let start = mode.pair.holds().map(|hold| self.state.resources[hold.resource].free).fold(from, Seconds::max);
            self.trial = Run { times: Times::instant(start), ..Run::default() };
        }
        std::mem::swap(&mut self.runs[id], &mut self.trial);
        let Run { times, crew, .. } = &self.runs[id];
        ResourceState::occupy_with(&mut self.state.resources, &mut self.state.booked_ahead, op, mode.pair, times, crew);
        self.state.count_in(op, times);
        *times
    }

    /// When an operation would end if it came next after `state`, with whoever is free soonest. Its predecessors must
    /// be as last timed.
    #[inline]
    pub(super) fn end_after(&mut self, state: &State, id: OpId, mode: &Mode) -> Option<Seconds> {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let ready = op.ready(&self.times);
        if op.is_plain {
            return state.peek(problem, id, mode, ready).ok().map(|times| times.end);
        }
        let request = Request { runs: &self.runs, ..Request::new(id, mode, ready) };
        problem.fit(&request, &state.afterwards(problem), &mut self.trial).then_some(self.trial.times.end)
    }

    /// As last timed. `None` if all operations are plain.
    pub(super) fn crew(runs: &[Run], op: OpId) -> Option<&Crew> {
        runs.get(op.index()).map(|run| &run.crew)
    }

    /// The score once every operation of `plan` has been stepped through.
    pub(super) fn conclude(&mut self, plan: &Plan) -> Score {
        let (problem, mut score) = (self.problem, self.state.score(self.problem));
        if let Some(published) = &problem.published {
            let pair = |op| plan.mode(problem, op).pair;
            let crew = |op| Self::crew(&self.runs, op);
            let mut weights = 0;
            published.changes(&plan.order, pair, crew, &mut self.ranks, |op| {
                weights += published.weight(op, self.times[op].start)
            });
            (score[Objective::Changed], self.changes) = (Promise::count(weights), Promise::in_changes(weights));
        }
        score
    }

    pub fn score(&mut self, plan: &Plan) -> Score {
        self.score_held(plan, |_| 0)
    }

    /// The score with each operation held back to `not_before`.
    pub(super) fn score_held(&mut self, plan: &Plan, not_before: impl Fn(OpId) -> Seconds) -> Score {
        self.state.copy_from(&self.opening);
        self.unplaced.clear();
        for &op in &plan.order {
            self.step(op, plan, not_before(op));
        }
        self.conclude(plan)
    }

    /// Puts the plan that was last scored in order of start, with the teams that it was given. That changes none of
    /// its times, unless it lets a job be handed over sooner.
    pub(super) fn sort_by_start(&self, plan: &mut Plan) {
        for &op in plan.order.iter().filter(|&&op| !self.problem.is_plain && self.problem.ops[op].needs.has_team()) {
            plan.teams[op] = self.runs[op].team();
        }
        plan.order.sort_by_key(|&op| self.times[op].start);
    }

    /// By operation, what it waits for in the plan that was last scored.
    pub(super) fn blockers(&self, plan: &Plan) -> Vec<Option<Blocker>> {
        let (pair, crew) = (|op| plan.mode(self.problem, op).pair, |op| Self::crew(&self.runs, op));
        let mut blockers =
            critical::blockers(self.problem, &plan.order, pair, |op| self.times[op], crew, Blame::Resource);
        for (blocker, run) in blockers.iter_mut().zip(&self.runs) {
            if let Some(op) = run.waited_for.and_then(Feeder::op).filter(|&op| self.problem.ops[op].is_open()) {
                *blocker = Some(Blocker { op, until: run.times.start, resource: None });
            }
        }
        blockers
    }

    /// The schedule, with each operation held back to `not_before`.
    pub fn schedule(&mut self, plan: &Plan, not_before: impl Fn(OpId) -> Seconds) -> Result<Schedule, Failure> {
        let (problem, score) = (self.problem, self.score_held(plan, not_before));
        if score.violation > 0 {
            let broken = |&op: &OpId| {
                let (times, pin) = (self.times[op], problem.ops[op].pinned_start);
                let fits = || problem.earliest(&problem.ops[op], plan.mode(problem, op), times.changeover, times.start);
                let has_no_room = if problem.ops[op].is_plain { fits().is_none() } else { self.unplaced.contains(&op) };
                pin.is_some_and(|pin| pin != times.start) || has_no_room
            };
            return Err(Failure::NoRoom(plan.order.iter().copied().filter(broken).collect()));
        }
        let mut placements = vec![Placement::default(); problem.ops.len()];
        for (op, placement) in &problem.settled {
            placements[*op] = placement.clone();
        }
        for &op in &plan.order {
            let crew = Self::crew(&self.runs, op).cloned().unwrap_or_default();
            placements[op] = Placement { pair: plan.mode(problem, op).pair, times: self.times[op], crew };
        }
        let turns = problem.settled.iter().map(|&(op, _)| op).chain(plan.order.iter().copied());
        let schedule = Schedule::new(problem, placements, turns.collect());
        debug_assert_eq!(schedule.as_ref().map(|schedule| schedule.score), Ok(score));
        schedule.map_err(Failure::Rejected)
    }
}
