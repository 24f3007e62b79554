//! Times the neighbours of one plan for the local search: each only from its exchange on, and only until it is plain
//! that it cannot be better.

use crate::plant::clock::Seconds;
use crate::problem::{Objective, OpId, Problem, ResourceId, Score};
use crate::search::Goal;
use crate::search::plan::Plan;
use crate::search::timer::{State, Timer};

pub(super) struct Neighbours<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    /// By operation, its position in the plan's order.
    positions: Vec<usize>,
    /// The shop with the plan's operations before `cursor` placed.
    base: State,
    cursor: usize,
    /// By operation, the start from which it lets the plan finish no sooner. Empty if something else could get better.
    too_late: Vec<Seconds>,
    /// The last neighbour.
    pub trial: Plan,
}

impl<'a> Neighbours<'a> {
    pub fn new(problem: &'a Problem, plan: &'a Plan, score: Score, goal: Goal) -> Self {
        let mut positions = vec![0; problem.ops.len()];
        for (position, &op) in plan.order.iter().enumerate() {
            positions[op] = position;
        }
        // An exchange keeps both pairs, so without changeovers it keeps the workloads.
        let is_all_else_fixed = problem.changeovers.is_empty() && !problem.has_due_dates && problem.published.is_none();
        let only_finish_counts =
            !problem.has_teams() && score.violation == 0 && (goal == Goal::Makespan || is_all_else_fixed);
        let too_late =
            if only_finish_counts { latest_starts(problem, plan, score[Objective::Makespan]) } else { Vec::new() };
        Self { problem, plan, positions, base: State::opening(problem), cursor: 0, too_late, trial: plan.clone() }
    }

    /// Puts `second` before `first`, and keeps both pairs. `None` if that is no better in anything. Between two calls, the
    /// timer may be used only for the trial.
    pub fn exchange(&mut self, first: OpId, second: OpId, timer: &mut Timer) -> Option<Score> {
        let (from, to) = (self.positions[first], self.positions[second]);
        // Work that fills a gap in someone's time may start before what the plan has ahead of it.
        if to < from {
            return None;
        }
        self.trial.order.copy_from_slice(&self.plan.order);
        if !self.trial.overtake(self.problem, from, to) {
            self.trial.order[from..=to].rotate_left(1);
            self.trial.restore_precedence(self.problem);
        }
        let mut position = from;
        while position > 0 && (self.plan.joins_at(position) || self.trial.joins_at(position)) {
            position -= 1;
        }
        self.place_until(position, timer);
        while let Some(&op) = self.trial.order.get(position) {
            position = timer.step(&self.trial, position, |_| 0);
            if position > to + 1 && self.too_late.get(op.index()).is_some_and(|&late| timer.times[op].start >= late) {
                return None;
            }
        }
        Some(timer.conclude(&self.trial))
    }

    /// Leaves the timer with the plan's operations before a position placed.
    fn place_until(&mut self, position: usize, timer: &mut Timer) {
        if position < self.cursor {
            self.base.copy_from(&timer.opening);
            self.cursor = 0;
        }
        timer.state.copy_from(&self.base);
        while self.cursor < position {
            self.cursor = timer.step(self.plan, self.cursor, |_| 0);
        }
        self.base.copy_from(&timer.state);
    }
}

/// By operation, `finish` less the longest path from its start on. Breaks and changeovers can only add to that path.
fn latest_starts(problem: &Problem, plan: &Plan, finish: Seconds) -> Vec<Seconds> {
    let (mut starts, mut needed_at) = (vec![0; problem.ops.len()], vec![finish; problem.resources.len()]);
    for &id in plan.order.iter().rev() {
        let (op, mode) = (&problem.ops[id], plan.mode(problem, id));
        let mut end = finish;
        for link in &op.after {
            end = end.min(starts[link.to] - link.wait.length());
        }
        for hold in mode.pair.slots() {
            end = end.min(needed_at[hold.resource] + hold.runs_on(op));
        }
        starts[id] = end - mode.work - op.unattended;
        for hold in mode.pair.slots() {
            needed_at[hold.resource] = starts[id];
        }
        needed_at[ResourceId::NONE] = finish;
    }
    starts
}
