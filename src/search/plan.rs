//! What a search decides: the order of the operations, and a pair and a team for each.

use super::random::{Draw, Rng};
use crate::plant::record::Times;
use crate::problem::{Mode, ModeId, OpId, Placed, Problem, Run, Team};
use crate::schedule::Schedule;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Plan {
    /// The open operations. To be timed, each must come after its predecessors.
    pub order: Vec<OpId>,
    /// By operation.
    pub modes: Vec<ModeId>,
    /// By operation; empty unless the problem [has teams](Problem::has_teams).
    pub teams: Vec<Team>,
}

impl Plan {
    /// Each operation on its quickest pair.
    pub fn quickest(problem: &Problem) -> Self {
        let teams = vec![Team::default(); if problem.has_teams() { problem.ops.len() } else { 0 }];
        Self { order: problem.open.clone(), modes: vec![ModeId::default(); problem.ops.len()], teams }
    }

    /// The plan behind a schedule of the same problem.
    pub fn of(problem: &Problem, schedule: &Schedule) -> Self {
        let mut plan =
            Self { order: schedule.open_sequence(problem), teams: schedule.teams(problem), ..Self::quickest(problem) };
        for &op in &problem.open {
            plan.modes[op] = problem.ops[op].mode_of(schedule.placements[op].pair).unwrap_or_default();
        }
        if problem.has_loads {
            plan.restore_precedence(problem);
        }
        plan
    }

    #[inline]
    pub fn mode<'a>(&self, problem: &'a Problem, op: OpId) -> &'a Mode {
        &problem.ops[op].modes[self.modes[op]]
    }

    /// Copies without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.order.clone_from(&other.order);
        self.modes.clone_from(&other.modes);
        self.teams.clone_from(&other.teams);
    }

    pub fn team(&self, op: OpId) -> Team {
        self.teams.get(op.index()).copied().unwrap_or_default()
    }

    /// Whether the operation at a position wishes to go into one load with the one before it.
    #[inline]
    pub fn joins_at(&self, position: usize) -> bool {
        self.order.get(position).and_then(|op| self.teams.get(op.index())).is_some_and(|team| team.joins)
    }

    /// For a plan in order of start: makes it wish for the loads and the runs that it has. Both are by operation.
    pub fn keep_as_placed(&mut self, problem: &Problem, times: &[Times], runs: &[Run]) {
        let Self { order, modes, teams } = self;
        let placed = |op: OpId| {
            let (pair, crew) = (problem.ops[op].modes[modes[op]].pair, runs.get(op.index()).map(|run| &run.crew));
            Placed { pair, times: times[op], crew }
        };
        problem.gather_loads(order, |op| (placed(op).pair, times[op]));
        problem.complete_teams(order, teams, placed);
        // What takes no time can start together with the load that it comes before.
        if problem.has_loads && order.iter().any(|&op| times[op].start == times[op].end) {
            self.restore_precedence(problem);
        }
    }

    /// A problem without teams has no use for it.
    pub fn set_team(&mut self, op: OpId, team: Team) {
        if let Some(own) = self.teams.get_mut(op.index()) {
            *own = team;
        }
    }

    /// A team that differs a little from an operation's own: with another setter or helper, or with another worker or nobody
    /// to take over.
    pub fn other_team(&self, problem: &Problem, op: OpId, rng: &mut Rng) -> Team {
        let (needs, mut team) = (&problem.ops[op].needs, self.teams[op]);
        let pool = needs.pool(self.mode(problem, op));
        if team.lag > 0 && rng.coin() {
            return Team { lag: 0, ..team };
        } else if needs.has_setters() && ((pool.is_empty() && !needs.may_hand_over()) || rng.coin()) {
            return Team { setter: rng.one_of(&needs.setters).worker, lag: 0, ..team };
        }
        let newcomer = if !pool.is_empty() {
            rng.one_of(pool).worker
        } else if needs.may_hand_over() && rng.coin() {
            rng.one_of(&needs.relief).pair.worker
        } else {
            return Team {
                is_closed: !(team.is_closed && team.members.is_empty()),
                members: Default::default(),
                ..team
            };
        };
        match team.members.len() {
            0 => team.members.push(newcomer),
            count => team.members[rng.below(count)] = newcomer,
        }
        team
    }

    /// Lets the operation at the position `later` go before the one at `earlier`, by moving whichever of them its
    /// route allows. False, and nothing changed, if neither can.
    pub fn overtake(&mut self, problem: &Problem, earlier: usize, later: usize) -> bool {
        let (first, second) = (&problem.ops[self.order[earlier]], &problem.ops[self.order[later]]);
        let stretch = &mut self.order[earlier..=later];
        if !stretch.iter().any(|&op| second.follows(op)) {
            stretch.rotate_right(1);
        } else if !stretch.iter().any(|&op| first.precedes(op)) {
            stretch.rotate_left(1);
        } else {
            return false;
        }
        true
    }

    /// Makes its order that of the `loads`, each delayed just enough to follow its members' predecessors. Says whether
    /// that is possible.
    pub fn take_loads_in_turn(&mut self, problem: &Problem, loads: &[Vec<OpId>]) -> bool {
        let (mut load_of, mut waiting) = (vec![0; problem.ops.len()], vec![1; loads.len()]);
        for (index, load) in loads.iter().enumerate() {
            for &op in load {
                load_of[op] = index;
                waiting[index] += problem.ops[op].before.len();
                self.set_team(op, Team { joins: op != load[0], ..self.team(op) });
            }
        }
        self.order.clear();
        for first in 0..loads.len() {
            let mut due = vec![first];
            while let Some(index) = due.pop() {
                waiting[index] -= 1;
                if waiting[index] == 0 {
                    self.order.extend(&loads[index]);
                    due.extend(
                        loads[index].iter().flat_map(|&op| &problem.ops[op].after).rev().map(|link| load_of[link.to]),
                    );
                }
            }
        }
        self.order.len() == problem.open.len()
    }

    /// Delays each operation just enough to follow its predecessors, and keeps the order otherwise.
    pub fn restore_precedence(&mut self, problem: &Problem) {
        let mut waiting: Vec<usize> = problem.ops.iter().map(|op| op.before.len() + 1).collect();
        let mut due = Vec::new();
        for op in std::mem::take(&mut self.order) {
            due.push(op);
            while let Some(op) = due.pop() {
                waiting[op] -= 1;
                if waiting[op] == 0 {
                    self.order.push(op);
                    due.extend(problem.ops[op].after.iter().rev().map(|link| link.to));
                }
            }
        }
    }
}
