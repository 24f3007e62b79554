//! What a search decides: the order of the operations, and a pair and a team for each.

use super::random::{Draw, Rng};
use crate::problem::{Mode, ModeId, OpId, Problem, Team};
use crate::schedule::Schedule;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Plan {
    /// The open operations. To be timed, each must come after its predecessors.
    pub order: Vec<OpId>,
    /// By operation.
    pub modes: Vec<ModeId>,
    /// By operation; empty if the problem is plain.
    pub teams: Vec<Team>,
}

impl Plan {
    /// Each operation on its quickest pair.
    pub fn quickest(problem: &Problem) -> Self {
        let teams = if problem.is_plain { Vec::new() } else { vec![Team::default(); problem.ops.len()] };
        Self { order: problem.open.clone(), modes: vec![ModeId::default(); problem.ops.len()], teams }
    }

    /// The plan behind a schedule of the same problem.
    pub fn of(problem: &Problem, schedule: &Schedule) -> Self {
        let mut plan = Self::quickest(problem);
        plan.order = schedule.sequence.iter().copied().filter(|&op| problem.ops[op].is_open()).collect();
        for &op in &problem.open {
            plan.modes[op] = problem.ops[op].mode_of(schedule.placements[op].pair).unwrap_or_default();
            plan.set_team(op, schedule.team(problem, op));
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

    /// A plain problem has no use for it.
    pub fn set_team(&mut self, op: OpId, team: Team) {
        if let Some(own) = self.teams.get_mut(op.index()) {
            *own = team;
        }
    }

    /// A team that differs a little from an operation's own: with another helper, or with another worker or nobody
    /// to take over.
    pub fn other_team(&self, problem: &Problem, op: OpId, rng: &mut Rng) -> Team {
        let (needs, mut team) = (&problem.ops[op].needs, self.teams[op]);
        let pool = needs.pool(self.mode(problem, op));
        let newcomer = if !pool.is_empty() {
            rng.one_of(pool).worker
        } else if needs.may_hand_over() && rng.coin() {
            rng.one_of(&needs.relief).pair.worker
        } else {
            return Team { is_closed: !(team.is_closed && team.members.is_empty()), ..Team::default() };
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
