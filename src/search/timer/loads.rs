//! Times the operations that may share a load.
//!
//! A load is an operation with those right after it in the plan that wish to join it, and may. One that would run alone
//! slips into its machine's last load instead, if it was ready in time and makes that no longer.

use super::Timer;
use crate::plant::clock::Seconds;
use crate::problem::fit::Request;
use crate::problem::load::Load;
use crate::problem::{Mode, OpId};
use crate::search::plan::Plan;

#[derive(Clone, Copy, Debug)]
pub(super) struct LastLoad {
    load: Load,
    leader: OpId,
}

impl Timer<'_> {
    /// As [`Self::step`].
    #[inline]
    pub(super) fn place_load(&mut self, plan: &Plan, position: usize, not_before: impl Fn(OpId) -> Seconds) -> usize {
        let (problem, leader) = (self.problem, plan.order[position]);
        let (op, mode) = (&problem.ops[leader], plan.mode(problem, leader));
        let Some(mut load) = Load::of(problem, op, mode) else {
            self.place_alone(leader, mode, plan, not_before(leader));
            return position + 1;
        };
        let (mut next, mut from) = (position + 1, op.ready_for_a_load(&self.times).max(not_before(leader)));
        while let Some(&id) = plan.order.get(next).filter(|&&id| plan.teams[id].joins) {
            let other = &problem.ops[id];
            let is_independent = || plan.order[position..next].iter().all(|&member| !other.follows(member));
            let Some(fuller) = load.with(other, plan.mode(problem, id)).filter(|_| is_independent()) else { break };
            (load, next) = (fuller, next + 1);
            from = from.max(other.ready_for_a_load(&self.times)).max(not_before(id));
        }
        match &plan.order[position..next] {
            [_] if self.slips_in(leader, mode, from) => return next,
            [_] => self.place_alone(leader, mode, plan, not_before(leader)),
            members => self.place_together(&load, members, plan, from),
        }
        self.state.last_loads[mode.pair.machine] = Some(LastLoad { load, leader });
        next
    }

    #[inline]
    fn place_together(&mut self, load: &Load, members: &[OpId], plan: &Plan, from: Seconds) {
        let (problem, one) = (self.problem, &mut self.load_in_hand);
        load.describe(problem, members, one);
        let mode = &load.mode(plan.mode(problem, members[0]));
        let placed = if one.is_plain {
            self.state.place(problem, one, mode, from)
        } else {
            let request = Request { team: plan.teams[members[0]], is_firm: true, ..Request::new(one, mode, from) };
            let placed = self.state.place_with_crew(problem, &request, &mut self.trial);
            for &member in members {
                self.runs[member].copy_from(&self.trial);
            }
            placed
        };
        for &member in members {
            self.note(member, placed);
        }
    }

    /// Says whether it does.
    #[inline]
    fn slips_in(&mut self, id: OpId, mode: &Mode, ready: Seconds) -> bool {
        let op = &self.problem.ops[id];
        let Some(LastLoad { load, leader }) = &mut self.state.last_loads[mode.pair.machine] else { return false };
        let (leader, times) = (*leader, self.times[*leader]);
        let is_in_time = ready <= times.start && op.pinned_start.is_none_or(|pinned| pinned == times.start);
        if !is_in_time || !self.fills_loads || times.start == times.end {
            return false;
        }
        let is_handed_over = Self::crew(&self.runs, leader).is_some_and(|crew| !crew.stints.is_empty());
        let Some(fuller) = load.with_for_free(op, mode).filter(|_| !is_handed_over) else { return false };
        *load = fuller;
        if let Ok([own, of_load]) = self.runs.get_disjoint_mut([id.index(), leader.index()]) {
            own.copy_from(of_load);
        }
        self.note(id, Ok(times));
        true
    }
}
