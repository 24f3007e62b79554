//! Tabu search along a critical path, under every rule.
//!
//! The path ends at the last operation or at a late order, and runs back through whatever held each operation
//! longest. Each step times a sample of the moves on it and makes the best that is not tabu, even if it is worse.

use super::aim::Aim;
use super::best_plans::BestPlans;
use crate::plant::clock::Seconds;
use crate::problem::{ModeId, Objective, OpId, Problem, Score, Team};
use crate::schedule::critical::{Blame, path_back};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;

struct TabuParams {
    /// The moves drawn in each step.
    sample: usize,
    /// The chance that a move is to another pair, if the operation has one.
    rematch_chance: f64,
    /// The chance that it is to another team, if the operation has one.
    team_chance: f64,
    /// The most operations of the path that a move overtakes.
    most_overtaken: usize,
    /// The steps for which a moved operation, and one that it overtook, stay where they are.
    least_tenure: u32,
    /// The moved one stays up to a step longer for this many operations on the path,
    path_per_extra_step: usize,
    /// but no more than this.
    most_extra_tenure: usize,
    /// After this many steps without a new best, the search returns to it.
    patience: u32,
}

const PARAMS: TabuParams = TabuParams {
    sample: 24,
    rematch_chance: 0.5,
    team_chance: 0.2,
    most_overtaken: 3,
    least_tenure: 2,
    path_per_extra_step: 2,
    most_extra_tenure: 10,
    patience: 60,
};

/// So many that two operations seldom draw the same.
const TIE_BREAKS: usize = 1 << 20;

#[derive(Clone, Copy)]
enum Move {
    /// The positions in the order; the operation at the later one goes first.
    Overtake {
        earlier: usize,
        later: usize,
    },
    Rematch {
        op: OpId,
        mode: ModeId,
    },
    OtherTeam {
        op: OpId,
        team: Team,
    },
}

/// An operation's claim to be the end of the path, weakest first. Chance decides between equal claims.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Urgency {
    EndsAt(Seconds),
    EndsLateOrder { tie_break: usize },
    MissesPin { tie_break: usize },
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
        Self {
            problem,
            timer: Timer::new(problem),
            plan: Plan::default(),
            trial: Plan::default(),
            path: Vec::new(),
            frozen: vec![0; problem.ops.len()],
            steps: 0,
            last_gain: 0,
        }
    }

    pub fn load(&mut self, plan: &Plan) {
        self.plan.copy_from(plan);
        self.frozen.fill(0);
        self.steps = 0;
        self.last_gain = 0;
    }

    /// Returns the number of operations timed.
    pub fn step(&mut self, aim: &Aim, found: &mut BestPlans, rng: &mut Rng) -> usize {
        self.steps += 1;
        self.trace(aim, rng);
        let record = found.best_value();
        let (mut chosen, mut least) = (None, f64::INFINITY);
        for _ in 0..PARAMS.sample {
            let Some(candidate) = self.draw(rng) else { continue };
            self.trial.copy_from(&self.plan);
            if !apply(self.problem, &mut self.trial, candidate) {
                continue;
            }
            let value = found.consider(aim, self.timer.score(&self.trial), &self.trial);
            let is_allowed = self.frozen[self.moved_by(candidate)] < self.steps || value < record;
            if is_allowed && value < least {
                chosen = Some(candidate);
                least = value;
            }
        }
        if let Some(chosen) = chosen {
            self.make(chosen, rng);
        }
        if found.best_value() < record {
            self.last_gain = self.steps;
        } else if self.steps - self.last_gain > PARAMS.patience {
            self.load(&found.best);
        }
        PARAMS.sample * self.plan.order.len()
    }

    fn moved_by(&self, change: Move) -> OpId {
        match change {
            Move::Overtake { later, .. } => self.plan.order[later],
            Move::Rematch { op, .. } | Move::OtherTeam { op, .. } => op,
        }
    }

    fn make(&mut self, change: Move, rng: &mut Rng) {
        if let Move::Overtake { earlier, .. } = change {
            self.frozen[self.plan.order[earlier]] = self.steps + PARAMS.least_tenure;
        }
        let moved = self.moved_by(change);
        let extra = rng.below((self.path.len() / PARAMS.path_per_extra_step).min(PARAMS.most_extra_tenure) + 1);
        self.frozen[moved] = self.steps + PARAMS.least_tenure + extra as u32;
        apply(self.problem, &mut self.plan, change);
    }

    /// Puts the plan in order of start, and finds a path in it.
    fn trace(&mut self, aim: &Aim, rng: &mut Rng) {
        let score = self.timer.score(&self.plan);
        self.timer.sort_by_start(&mut self.plan);
        if !self.problem.is_plain {
            // In this order the tools' units and the stints may fall otherwise.
            self.timer.score(&self.plan);
        }
        self.path.clear();
        let Some(mut position) = self.end_of_path(aim, &score, rng) else { return };
        let (order, blockers) = (&self.plan.order, self.timer.blockers(&self.plan, Blame::Nearest));
        for op in path_back(order[position], order.len(), |op| Some(blockers[op]?.op)) {
            while order[position] != op {
                position -= 1;
            }
            self.path.push(position);
        }
    }

    /// The position of a missed pin; or else of the last operation or a late order's, by their weights in the aim.
    fn end_of_path(&self, aim: &Aim, score: &Score, rng: &mut Rng) -> Option<usize> {
        let weighted = |objective| aim.weight(objective) * score[objective] as f64;
        let (finish, lateness) = (weighted(Objective::Makespan), weighted(Objective::Lateness));
        let chases_lateness = rng.unit() * (finish + lateness) > finish;
        (0..self.plan.order.len()).max_by_key(|&position| {
            let id = self.plan.order[position];
            let (op, run) = (&self.problem.ops[id], self.timer.times[id]);
            let is_late = || self.problem.order_of(id).lateness(op.wait.over_at(run.end)) > 0.0;
            if op.pinned_start.is_some_and(|pinned| run.start > pinned) {
                Urgency::MissesPin { tie_break: rng.below(TIE_BREAKS) }
            } else if chases_lateness && op.is_last() && is_late() {
                Urgency::EndsLateOrder { tie_break: rng.below(TIE_BREAKS) }
            } else {
                Urgency::EndsAt(run.end)
            }
        })
    }

    /// A move on the path.
    fn draw(&self, rng: &mut Rng) -> Option<Move> {
        let index = rng.below(self.path.len());
        let op = self.plan.order[self.path[index]];
        if self.problem.ops[op].needs.has_team() && rng.chance(PARAMS.team_chance) {
            let team = self.plan.other_team(self.problem, op, rng);
            return (team != self.plan.teams[op]).then_some(Move::OtherTeam { op, team });
        }
        let modes = self.problem.ops[op].modes.len();
        if modes > 1 && rng.chance(PARAMS.rematch_chance) {
            let mode = ModeId::new(rng.lower_of_two(modes));
            return (mode != self.plan.modes[op]).then_some(Move::Rematch { op, mode });
        }
        let earlier = *self.path.get(index + 1 + rng.lower_of_two(PARAMS.most_overtaken))?;
        Some(Move::Overtake { earlier, later: self.path[index] })
    }
}

/// False, and nothing changed, if precedence forbids the move.
fn apply(problem: &Problem, plan: &mut Plan, change: Move) -> bool {
    match change {
        Move::Overtake { earlier, later } => plan.overtake(problem, earlier, later),
        Move::Rematch { op, mode } => {
            plan.modes[op] = mode;
            true
        }
        Move::OtherTeam { op, team } => {
            plan.teams[op] = team;
            true
        }
    }
}
