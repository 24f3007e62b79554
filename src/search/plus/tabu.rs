//! Tabu search along a critical path, under every rule.
//!
//! The path ends at the last operation or at a late order, and runs back through whatever held each operation
//! longest. Each step times a sample of the moves on it and makes the best that is not tabu, even if it is worse.

use super::aim::Aim;
use super::scout::Scout;
use crate::problem::{ModeId, Objective, OpId, Problem};
use crate::schedule::critical::{Blame, path_back};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;

const SAMPLE: usize = 24;
/// After this many steps without a new best, the search returns to it.
const PATIENCE: u32 = 60;

#[derive(Clone, Copy)]
enum Move {
    /// The operation at the second position overtakes the one at the first.
    Overtake(usize, usize),
    Rematch(OpId, ModeId),
}

pub(super) struct Tabu<'a> {
    problem: &'a Problem,
    timer: Timer<'a>,
    plan: Plan,
    trial: Plan,
    /// Positions in the order, from the end of the path to its beginning.
    path: Vec<usize>,
    /// By operation, the step until which it may not move again.
    frozen: Vec<u32>,
    steps: u32,
    last_gain: u32,
}

impl<'a> Tabu<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (timer, frozen) = (Timer::new(problem), vec![0; problem.ops.len()]);
        Self {
            problem,
            timer,
            plan: Plan::default(),
            trial: Plan::default(),
            path: Vec::new(),
            frozen,
            steps: 0,
            last_gain: 0,
        }
    }

    pub fn load(&mut self, plan: &Plan) {
        self.plan.copy_from(plan);
        self.frozen.fill(0);
        (self.steps, self.last_gain) = (0, 0);
    }

    /// Returns the number of operations timed.
    pub fn step(&mut self, aim: &Aim, scout: &mut Scout, rng: &mut Rng) -> usize {
        self.steps += 1;
        self.trace(aim, rng);
        let (record, mut chosen) = (scout.best_value(), None);
        for _ in 0..SAMPLE {
            let Some((candidate, op)) = self.draw(rng) else { continue };
            self.trial.copy_from(&self.plan);
            if !apply(self.problem, &mut self.trial, candidate) {
                continue;
            }
            let value = scout.see(aim, self.timer.score(&self.trial), &self.trial);
            if (self.frozen[op] < self.steps || value < record) && chosen.is_none_or(|(least, _, _)| value < least) {
                chosen = Some((value, candidate, op));
            }
        }
        if let Some((_, candidate, op)) = chosen {
            if let Move::Overtake(first, _) = candidate {
                self.frozen[self.plan.order[first]] = self.steps + 2;
            }
            apply(self.problem, &mut self.plan, candidate);
            self.frozen[op] = self.steps + 2 + rng.below(self.path.len().min(20) / 2 + 1) as u32;
        }
        if scout.best_value() < record {
            self.last_gain = self.steps;
        } else if self.steps - self.last_gain > PATIENCE {
            self.load(&scout.best);
        }
        SAMPLE * self.plan.order.len()
    }

    fn trace(&mut self, aim: &Aim, rng: &mut Rng) {
        let (problem, score) = (self.problem, self.timer.score(&self.plan));
        self.timer.sort_by_start(&mut self.plan);
        let (order, times) = (&self.plan.order, &self.timer.times);
        let [finish, lateness] =
            [Objective::Makespan, Objective::Lateness].map(|objective| aim.weight(objective) * score[objective] as f64);
        let chase_lateness = rng.unit() * (finish + lateness) > finish;
        let mut urgency = |position: &usize| {
            let (op, end) = (order[*position], times[order[*position]].end);
            match problem.ops[op].pinned_start {
                Some(pinned) if times[op].start > pinned => (2, rng.below(1 << 20) as i64),
                _ if chase_lateness
                    && problem.ops[op].is_last()
                    && problem.order_of(op).lateness(problem.ops[op].wait.over_at(end)) > 0.0 =>
                {
                    (1, rng.below(1 << 20) as i64)
                }
                _ => (0, end),
            }
        };
        self.path.clear();
        let Some(last) = (0..order.len()).max_by_key(&mut urgency) else { return };
        let (blockers, mut position) = (self.timer.blockers(&self.plan, Blame::Nearest), last);
        for op in path_back(order[last], order.len(), |op| Some(blockers[op]?.op)) {
            while order[position] != op {
                position -= 1;
            }
            self.path.push(position);
        }
    }

    /// A move on the path, and the operation that it moves.
    fn draw(&self, rng: &mut Rng) -> Option<(Move, OpId)> {
        let index = rng.below(self.path.len());
        let op = self.plan.order[self.path[index]];
        let modes = self.problem.ops[op].modes.len();
        if modes > 1 && rng.chance(0.5) {
            let mode = ModeId::new(rng.below(modes).min(rng.below(modes)));
            return (mode != self.plan.modes[op]).then_some((Move::Rematch(op, mode), op));
        }
        let ahead = self.path.get(index + 1 + rng.below(3).min(rng.below(3)))?;
        Some((Move::Overtake(*ahead, self.path[index]), op))
    }
}

/// False, and nothing changed, if precedence forbids the move.
fn apply(problem: &Problem, plan: &mut Plan, change: Move) -> bool {
    match change {
        Move::Rematch(op, mode) => plan.modes[op] = mode,
        Move::Overtake(from, to) => {
            let stretch = &mut plan.order[from..=to];
            let (first, last) = (&problem.ops[stretch[0]], &problem.ops[stretch[to - from]]);
            if !stretch.iter().any(|&op| last.follows(op)) {
                stretch.rotate_right(1);
            } else if !stretch.iter().any(|&op| first.precedes(op)) {
                stretch.rotate_left(1);
            } else {
                return false;
            }
        }
    }
    true
}
