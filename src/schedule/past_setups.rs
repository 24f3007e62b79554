//! A repair plans only what is left of a step that a setter has begun. Scripts get such a step whole, as they do the rest of the past.

use super::Schedule;
use crate::problem::{Objective, OpId, PastSetup, Placement, Problem, Score};

impl Schedule {
    /// If the operation goes on from it: on that machine, with no second setup, and with its setter staying at it.
    pub fn past_setup(&self, problem: &Problem, op: OpId) -> Option<PastSetup> {
        let (past, Placement { pair, times, crew }) = (problem.labels[op].past_setup?, &self.placements[op]);
        let stays_at_it = || problem.calendar_of(past.setter).open_between(0, times.start) == 0;
        let goes_on =
            crew.setup.is_none_or(|rest| rest.setter == past.setter && times.changeover == 0 && stays_at_it());
        (goes_on && pair.machine == past.machine).then_some(past)
    }

    /// As [`Problem::reported`], with those setups in the workloads.
    pub fn reported(&self, problem: &Problem) -> Score {
        let (mut score, mut loads) = (problem.reported(self.score), self.machine_loads(problem));
        for op in problem.op_ids().filter(|&op| self.placements[op].crew.leader.is_none()) {
            if let Some(past) = self.past_setup(problem, op).filter(|past| past.machine.is_some()) {
                loads[past.machine] += past.worked;
                score[Objective::TotalWorkload] += past.worked;
                score[Objective::MaxWorkload] = score[Objective::MaxWorkload].max(loads[past.machine]);
            }
        }
        score
    }
}
