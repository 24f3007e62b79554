//! Inserts the operations that are under the shop rules, with the helpers and successors who are free for them.

use super::{Choice, Inserter, no_room};
use crate::plant::clock::Seconds;
use crate::problem::calendar::Span;
use crate::problem::fit::{NEVER, Request, Vacancies};
use crate::problem::{Mode, ModeId, Op, OpId, Problem, ResourceId, Run, Team};
use crate::search::gaps::Gaps;
use crate::search::plan::Plan;

struct InGaps<'a> {
    problem: &'a Problem,
    gaps: &'a [Gaps<'a>],
    /// For a pinned start, whose predecessor on the machine is not known yet.
    assumed_changeover: Option<Seconds>,
}

impl Vacancies for InGaps<'_> {
    #[inline]
    fn vacancy(&self, resource: ResourceId, time: Seconds) -> Span {
        let gap = self.gaps[resource].beyond(time);
        (gap.start, gap.end)
    }

    #[inline]
    fn changeover(&self, op: &Op, machine: ResourceId, time: Seconds) -> Option<Seconds> {
        let changeovers = &self.problem.changeovers;
        if self.assumed_changeover.is_some() || changeovers.is_empty() {
            return self.assumed_changeover.or(Some(0));
        }
        let gap = self.gaps[machine].beyond(time);
        (!gap.harms_next(changeovers, machine, op.family)).then(|| changeovers.time(machine, gap.family, op.family))
    }
}

/// For all that a run holds but its machine. `cost` prices so much of a resource's time.
fn cost_of_crew(problem: &Problem, mode: &Mode, run: &Run, cost: impl Fn(ResourceId, Seconds) -> Seconds) -> Seconds {
    let mut total = if run.crew.stints.is_empty() { cost(mode.pair.worker, mode.work) } else { 0 };
    for stint in &run.crew.stints {
        total += cost(stint.worker, problem.calendar_of(stint.worker).open_between(stint.start, stint.end));
    }
    for &held in run.crew.helpers.iter().chain(&run.crew.tools) {
        total += cost(held, mode.work);
    }
    total
}

impl Inserter<'_> {
    /// Blocks out a pinned start on one of its modes, and says whether that is free then.
    pub(super) fn reserve_with_crew(&mut self, id: OpId, mode: &Mode, plan: &mut Plan) -> bool {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let request =
            Request { team: Team { is_closed: false, ..plan.teams[id] }, ..Request::new(id, mode, op.release) };
        for changeover in [problem.changeovers.longest_into(mode.pair.machine, op.family), 0] {
            let shop = InGaps { problem, gaps: &self.gaps, assumed_changeover: Some(changeover) };
            if problem.fit(&request, &shop, &mut self.best) && self.best.times.start == op.release {
                self.occupy_with_best(id, mode, plan);
                return true;
            }
        }
        false
    }

    pub(super) fn place_with_crew(&mut self, id: OpId, plan: &mut Plan, choice: Choice) {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let (ready, own) = (op.ready(&self.times), plan.mode(problem, id));
        if self.reserved[id] {
            if ready > op.release {
                // The pin is missed. The operation only has to keep its turn, so that the timer sees by how little.
                self.times[id] = self.times[id].shifted(ready - op.release);
            }
            return;
        }
        let thrift = self.thrift_for(id);
        let cost = |resource: ResourceId, work: Seconds| (thrift * self.rates[resource] * work as f64) as Seconds;
        let shop = InGaps { problem, gaps: &self.gaps, assumed_changeover: None };
        let request = Request { cost: &cost, runs: &self.runs, ..Request::new(id, own, ready) };
        let team = plan.teams[id];
        let kept = match choice {
            Choice::Keep => Some(Request { team, ..request }),
            Choice::Again(times) => Some(Request { team, from: times.start.max(ready), ..request }),
            Choice::KeepUntil(latest_end) => {
                Some(Request { team: Team { is_closed: false, ..team }, latest_end, ..request })
            }
            Choice::Best => None,
        };
        let mut chosen = kept.filter(|kept| problem.fit(kept, &shop, &mut self.best)).map(|_| plan.modes[id]);
        if chosen.is_none() {
            let mut least = NEVER;
            let request = Request { from: self.tools_free_from(op, ready), ..request };
            for (index, mode) in op.modes.iter().enumerate() {
                let for_worker = cost(mode.pair.worker, mode.work);
                let for_machine = cost(mode.pair.machine, mode.work + op.unattended);
                // Whoever takes over may cost less than the worker who begins.
                let at_least = if op.needs.may_hand_over() { for_machine } else { for_machine + for_worker };
                if problem.fit(&Request { mode, latest_end: least - at_least - 1, ..request }, &shop, &mut self.trial) {
                    let total = self.trial.times.end + for_machine + cost_of_crew(problem, mode, &self.trial, cost);
                    if total < least {
                        (chosen, least) = (Some(ModeId::new(index)), total);
                        std::mem::swap(&mut self.best, &mut self.trial);
                    }
                }
            }
        }
        match chosen {
            Some(mode) => {
                plan.modes[id] = mode;
                self.occupy_with_best(id, &op.modes[mode], plan);
            }
            None => {
                self.times[id] = no_room(ready);
                self.runs[id] = Run { times: self.times[id], ..Run::default() };
            }
        }
    }

    /// Whichever pair does an operation waits at least this long, so the search for each can begin there.
    fn tools_free_from(&self, op: &Op, ready: Seconds) -> Seconds {
        let mut from = ready;
        for tool in &op.needs.tools {
            let first_gap = |unit: ResourceId| self.gaps[unit].first(from, op.ways()[0].work).from;
            from = tool.unit_ids().map(first_gap).min().unwrap_or(from);
        }
        from
    }

    fn occupy_with_best(&mut self, id: OpId, mode: &Mode, plan: &mut Plan) {
        let spare = std::mem::take(&mut self.runs[id]);
        let (op, run) = (&self.problem.ops[id], std::mem::replace(&mut self.best, spare));
        self.times[id] = run.times;
        if op.needs.has_team() {
            plan.teams[id] = run.team();
        }
        for booking in run.crew.bookings(mode.pair, run.times) {
            self.take(booking.resource, (booking.from, booking.until), op.family, run.times.changeover);
        }
        self.runs[id] = run;
    }
}
