//! Times a plan: each operation in turn, as early as every rule allows. All scores come from here.

mod loads;

use super::plan::Plan;
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::fit::Request;
use crate::problem::needs::Feeder;
use crate::problem::{
    Crew, Mode, Objective, Occupancy, Op, OpId, Placed, Placement, Problem, Promise, ResourceId, ResourceState, Run,
    Score, Team,
};
use crate::schedule::Schedule;
use crate::schedule::critical::{self, Blame, Blocker};
use crate::schedule::simulation::Line;
use loads::LastLoad;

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
    shop: Occupancy,
    /// By machine, if any takes loads.
    last_loads: Vec<Option<LastLoad>>,
    /// When each order is ready: its latest end plus wait.
    pub order_ends: Vec<Seconds>,
    last_end: Seconds,
    pub violation: i64,
}

impl State {
    pub fn opening(problem: &Problem) -> Self {
        Self {
            shop: problem.opening.clone(),
            last_loads: vec![None; if problem.has_loads { problem.machines().count() + 1 } else { 0 }],
            order_ends: problem.orders.iter().map(|order| order.settled_ready.unwrap_or(NOT_STARTED)).collect(),
            last_end: problem.settled.iter().map(|(_, placement)| placement.times.end).fold(NOT_STARTED, Seconds::max),
            violation: 0,
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.shop.copy_from(&other.shop);
        self.last_loads.copy_from_slice(&other.last_loads);
        self.order_ends.copy_from_slice(&other.order_ends);
        self.last_end = other.last_end;
        self.violation = other.violation;
    }

    /// When a plain operation would run next, if it may start at `from`. If its calendars have no room, the error is a
    /// run of no length, which lets the rest of the plan be timed.
    #[inline(always)]
    fn peek(&self, problem: &Problem, op: &Op, mode: &Mode, from: Seconds) -> Result<Times, Times> {
        let (resources, mut start) = (&self.shop.resources, from);
        for hold in mode.pair.slots() {
            start = start.max(resources[hold.resource].free);
        }
        let changeover = problem.changeovers.time(mode.pair.machine, resources[mode.pair.machine].family, op.family);
        problem.earliest(op, mode, changeover, start).ok_or(Times { changeover, ..Times::instant(start) })
    }

    /// Places a plain operation after all others on the resources that it holds.
    #[inline(always)]
    fn place(&mut self, problem: &Problem, op: &Op, mode: &Mode, from: Seconds) -> Result<Times, Times> {
        let placed = self.peek(problem, op, mode, from);
        let (Ok(times) | Err(times)) = &placed;
        ResourceState::occupy(&mut self.shop.resources, op, mode.pair, times);
        placed
    }

    /// The same for any other, which gets its `run`.
    #[inline(always)]
    fn place_with_crew(&mut self, problem: &Problem, request: &Request, run: &mut Run) -> Result<Times, Times> {
        let (pair, has_room) = (request.mode.pair, problem.fit(request, &self.shop.afterwards(problem), run));
        if !has_room {
            let start =
                pair.holds().map(|hold| self.shop.resources[hold.resource].free).fold(request.from, Seconds::max);
            *run = Run { times: Times::instant(start), ..Run::default() };
        }
        self.shop.occupy(request.op, pair, run);
        if has_room { Ok(run.times) } else { Err(run.times) }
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

    /// Everything but the number of changes.
    pub fn score(&self, problem: &Problem) -> Score {
        let mut score = Score { violation: self.violation, ..Score::default() };
        score[Objective::Makespan] = self.last_end;
        for resource in &self.shop.resources {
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
    /// Room for the operation that stands for the load in hand.
    load_in_hand: Op,
    /// Room for a plan's order, sorted by start.
    by_start: Vec<OpId>,
    /// Those that have found no room since the last whole timing began.
    unplaced: Vec<OpId>,
    ranks: Vec<u32>,
    /// Whether work slips into loads that the plan does not wish it in.
    fills_loads: bool,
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
            load_in_hand: Op::default(),
            by_start: Vec::new(),
            unplaced: Vec::new(),
            ranks: vec![0; problem.resources.len()],
            changes: 0.0,
            // A repair keeps to the loads that were handed out.
            fills_loads: problem.published.is_none(),
        }
    }

    /// For a plan whose loads the planner has chosen.
    pub fn keeping_loads(problem: &'a Problem) -> Self {
        Self { fills_loads: false, ..Self::new(problem) }
    }

    /// The seconds that it takes to time so many operations, for work that is counted.
    pub(super) fn cost_of(problem: &Problem, operations: usize) -> f64 {
        operations as f64 * if problem.is_plain { 1.5e-8 } else { 1.5e-7 }
    }

    /// The operations of the plan that was last timed, as a schedule would print them.
    pub(super) fn lines(&self, plan: &Plan) -> impl Iterator<Item = Line> {
        let mut plan = plan.clone();
        if self.problem.has_teams() {
            self.sort_by_start(&mut plan);
        }
        std::mem::take(&mut plan.order).into_iter().map(move |op| Line {
            op,
            mode: *plan.mode(self.problem, op),
            team: plan.team(op),
            start: self.times[op].start,
        })
    }

    /// Places the operation at a position of `plan` on the current state, with those that join its load. Returns the
    /// position of the next.
    #[inline(always)]
    pub(super) fn step(&mut self, plan: &Plan, position: usize, not_before: impl Fn(OpId) -> Seconds) -> usize {
        let id = plan.order[position];
        let (op, mode) = (&self.problem.ops[id], plan.mode(self.problem, id));
        if op.may_share {
            return self.place_load(plan, position, not_before);
        }
        self.place_alone(id, mode, plan, not_before(id));
        position + 1
    }

    /// The same for all from a position on.
    #[inline(always)]
    pub(super) fn step_to_the_end(&mut self, plan: &Plan, mut position: usize, not_before: impl Fn(OpId) -> Seconds) {
        while position < plan.order.len() {
            position = self.step(plan, position, &not_before);
        }
    }

    #[inline(always)]
    fn place_alone(&mut self, id: OpId, mode: &Mode, plan: &Plan, not_before: Seconds) {
        let op = &self.problem.ops[id];
        let from = op.ready(&self.times).max(not_before);
        let placed = match op.is_plain {
            true => self.state.place(self.problem, op, mode, from),
            false => self.place_with_crew(id, mode, &plan.teams[id], from),
        };
        self.note(id, placed);
    }

    #[inline(always)]
    fn note(&mut self, id: OpId, placed: Result<Times, Times>) {
        self.times[id] = placed.unwrap_or_else(|stand_in| {
            self.note_no_room(id);
            stand_in
        });
        self.state.count_in(&self.problem.ops[id], &self.times[id]);
    }

    #[cold]
    fn note_no_room(&mut self, id: OpId) {
        self.state.violation += NO_ROOM;
        if !self.unplaced.contains(&id) {
            self.unplaced.push(id);
        }
    }

    #[inline(never)]
    fn place_with_crew(&mut self, id: OpId, mode: &Mode, team: &Team, from: Seconds) -> Result<Times, Times> {
        let request =
            Request { team: *team, is_firm: true, runs: &self.runs, ..Request::new(&self.problem.ops[id], mode, from) };
        let placed = self.state.place_with_crew(self.problem, &request, &mut self.trial);
        std::mem::swap(&mut self.runs[id], &mut self.trial);
        placed
    }

    /// When an operation would end if it came next after `state`, with whoever is free soonest. Its predecessors must
    /// be as last timed.
    #[inline]
    pub(super) fn end_after(&mut self, state: &State, id: OpId, mode: &Mode) -> Option<Seconds> {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let ready = op.ready(&self.times);
        if op.is_plain {
            return state.peek(problem, op, mode, ready).ok().map(|times| times.end);
        }
        let request = Request { runs: &self.runs, ..Request::new(op, mode, ready) };
        problem.fit(&request, &state.shop.afterwards(problem), &mut self.trial).then_some(self.trial.times.end)
    }

    /// What a machine has come to with the operations so far.
    #[inline]
    pub(super) fn state_of(&self, machine: ResourceId) -> &ResourceState {
        &self.state.shop.resources[machine]
    }

    /// As last timed. `None` if all operations are plain.
    pub(super) fn crew(runs: &[Run], op: OpId) -> Option<&Crew> {
        runs.get(op.index()).map(|run| &run.crew)
    }

    #[inline]
    fn placed<'b>(problem: &Problem, plan: &Plan, times: &[Times], runs: &'b [Run], op: OpId) -> Placed<'b> {
        Placed { pair: plan.mode(problem, op).pair, times: times[op], crew: Self::crew(runs, op) }
    }

    /// The score once every operation of `plan` has been stepped through.
    pub(super) fn conclude(&mut self, plan: &Plan) -> Score {
        let (problem, mut score) = (self.problem, self.state.score(self.problem));
        if let Some(published) = &problem.published {
            let placed = |op| Self::placed(problem, plan, &self.times, &self.runs, op);
            let (mut sequence, mut weights) = (&plan.order, 0);
            // Work can then start before what comes earlier in the plan.
            if problem.has_minding || problem.has_loads {
                self.by_start.clone_from(&plan.order);
                self.by_start.sort_by_key(|&op| self.times[op].start);
                problem.gather_loads(&mut self.by_start, |op| (placed(op).pair, self.times[op]));
                sequence = &self.by_start;
            }
            published.changes(sequence, problem, placed, &mut self.ranks, |op| {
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
        self.step_to_the_end(plan, 0, not_before);
        self.conclude(plan)
    }

    /// Puts the plan that was last scored in order of start, with the teams that it was given. That changes none of
    /// its times, unless it lets a job be handed over sooner.
    pub(super) fn sort_by_start(&self, plan: &mut Plan) {
        for &op in plan.order.iter().filter(|&&op| !self.problem.is_plain && self.problem.ops[op].needs.has_team()) {
            plan.teams[op] = self.runs[op].team();
        }
        plan.order.sort_by_key(|&op| self.times[op].start);
        plan.keep_as_placed(self.problem, &self.times, &self.runs);
    }

    /// By operation, what it waits for in the plan that was last scored.
    pub(super) fn blockers(&self, plan: &Plan) -> Vec<Option<Blocker>> {
        let pair = |op| plan.mode(self.problem, op).pair;
        let mut blockers =
            critical::blockers(self.problem, &plan.order, pair, |op| self.times[op], &self.runs, Blame::Resource);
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
                problem.ops[op].pinned_start.is_some_and(|pin| pin != self.times[op].start)
                    || self.unplaced.contains(&op)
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
