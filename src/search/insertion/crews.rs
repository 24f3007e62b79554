//! Inserts the operations that are under the shop rules, with the helpers and successors who are free for them.

use super::{Choice, Inserter, no_room};
use crate::plant::clock::Seconds;
use crate::problem::agenda::{Agenda, Need};
use crate::problem::calendar::Span;
use crate::problem::fit::{NEVER, Request, Vacancies};
use crate::problem::{Mode, Op, OpId, Pair, Problem, ResourceId, Run, Team};
use crate::search::gaps::Gaps;
use crate::search::plan::Plan;

struct InGaps<'a> {
    problem: &'a Problem,
    gaps: &'a [Gaps<'a>],
    agendas: &'a [Agenda],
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
    fn room(&self, person: ResourceId, time: Seconds, need: Need) -> Span {
        self.agendas.get(person.index()).map_or_else(|| self.vacancy(person, time), |agenda| agenda.room(time, need))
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
fn cost_of_crew(
    problem: &Problem,
    op: &Op,
    mode: &Mode,
    run: &Run,
    cost: impl Fn(ResourceId, Seconds) -> Seconds,
) -> Seconds {
    let setup = run.crew.setup.map_or(0, |_| op.setup_on(mode.pair.machine));
    let mut total = if run.crew.stints.is_empty() { cost(mode.pair.worker, mode.work - setup) } else { 0 };
    total += run.crew.setup.map_or(0, |own| cost(own.setter, setup + run.times.changeover));
    for stint in &run.crew.stints {
        total += cost(stint.worker, problem.calendar_of(stint.worker).open_between(stint.start, stint.end));
    }
    for &held in run.crew.helpers.iter().chain(&run.crew.tools) {
        total += cost(held, mode.work);
    }
    total
}

impl Inserter<'_> {
    /// Blocks out a pinned start on one of its modes, and says whether that is free then. `op` stands for the `members`.
    pub(super) fn reserve_with_crew(&mut self, op: &Op, members: &[OpId], mode: &Mode, plan: &mut Plan) -> bool {
        let (problem, team) = (self.problem, Team { is_closed: false, ..plan.teams[members[0]] });
        let request = Request { team, ..Request::new(op, mode, op.release) };
        for changeover in [problem.changeovers.longest_into(mode.pair.machine, op.family), 0] {
            let shop =
                InGaps { problem, gaps: &self.gaps, agendas: &self.agendas, assumed_changeover: Some(changeover) };
            if problem.fit(&request, &shop, &mut self.best) && self.best.times.start == op.release {
                self.occupy_with_best(op, members, mode.pair, plan);
                return true;
            }
        }
        false
    }

    pub(super) fn place_with_crew(&mut self, id: OpId, plan: &mut Plan, choice: Choice) {
        let op = &self.problem.ops[id];
        let ready = op.ready(&self.times);
        if self.reserved[id] {
            if ready > op.release {
                // The pin is missed. The operation only has to keep its turn, so that the timer sees by how little.
                self.times[id] = self.times[id].shifted(ready - op.release);
            }
            return;
        }
        match self.find_best_run(op, id, ready, plan, choice) {
            Some(pair) => self.occupy_with_best(op, &[id], pair, plan),
            None => self.leave_out(id, ready),
        }
    }

    pub(super) fn leave_out(&mut self, id: OpId, ready: Seconds) {
        self.times[id] = no_room(ready);
        self.runs[id] = Run { times: self.times[id], ..Run::default() };
    }

    /// Leaves that in `self.best`, and returns its pair. `op` is the operation `id`, or stands for the load that this leads.
    pub(super) fn find_best_run(
        &mut self,
        op: &Op,
        id: OpId,
        ready: Seconds,
        plan: &Plan,
        choice: Choice,
    ) -> Option<Pair> {
        let (problem, thrift, attention) = (self.problem, self.thrift_for(id), op.needs.attention.share());
        let cost = |resource: ResourceId, work: Seconds| {
            let share = if problem.resources[resource].is_worker() { attention } else { 1.0 };
            (thrift * self.rates[resource] * share * work as f64) as Seconds
        };
        let shop = InGaps { problem, gaps: &self.gaps, agendas: &self.agendas, assumed_changeover: None };
        let own = op.modes.iter().find(|mode| mode.pair == plan.mode(problem, id).pair);
        let request = Request { cost: &cost, runs: &self.runs, ..Request::new(op, own.or(op.modes.first())?, ready) };
        let team = plan.teams[id];
        let kept = match choice {
            Choice::Keep => Some(Request { team, ..request }),
            Choice::Again(times) => Some(Request { team, from: times.start.max(ready), ..request }),
            Choice::KeepUntil(latest_end) => {
                Some(Request { team: Team { is_closed: false, ..team }, latest_end, ..request })
            }
            Choice::Best => None,
        };
        if let Some(kept) = kept.filter(|kept| own.is_some() && problem.fit(kept, &shop, &mut self.best)) {
            return Some(kept.mode.pair);
        }
        let (mut chosen, mut least) = (None, NEVER);
        let request = Request { from: self.tools_free_from(op, ready), ..request };
        for mode in &op.modes {
            let for_machine = cost(mode.pair.machine, mode.work + op.unattended);
            // Whoever else has a part in it may cost less than its worker.
            let at_least = for_machine + if op.changes_hands() { 0 } else { cost(mode.pair.worker, mode.work) };
            if problem.fit(&Request { mode, latest_end: least - at_least - 1, ..request }, &shop, &mut self.trial) {
                let total = self.trial.times.end + for_machine + cost_of_crew(problem, op, mode, &self.trial, cost);
                if total < least {
                    (chosen, least) = (Some(mode.pair), total);
                    std::mem::swap(&mut self.best, &mut self.trial);
                }
            }
        }
        chosen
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

    /// `op` stands for the `members`.
    pub(super) fn occupy_with_best(&mut self, op: &Op, members: &[OpId], pair: Pair, plan: &mut Plan) {
        let run = std::mem::take(&mut self.best);
        for booking in run.crew.bookings(pair, run.times) {
            if self.agendas.is_empty() || !self.problem.resources[booking.resource].is_worker() {
                self.take(booking.resource, (booking.from, booking.until), op.family, run.times.changeover);
            }
        }
        if !self.agendas.is_empty() {
            run.ask_of_people(pair, run.times.changeover + op.setup_on(pair.machine), |booking, need| {
                self.agendas[booking.resource].book(booking.from, booking.until, need);
                self.booked.push((booking, need));
            });
        }
        for &member in members {
            self.runs[member].copy_from(&run);
            self.keep_run(member, pair, plan);
        }
        self.best = run;
    }

    /// Makes the plan wish for the run that an operation has been given.
    pub(super) fn keep_run(&mut self, id: OpId, pair: Pair, plan: &mut Plan) {
        let (op, run) = (&self.problem.ops[id], &self.runs[id]);
        self.times[id] = run.times;
        if plan.mode(self.problem, id).pair != pair {
            plan.modes[id] = op.mode_of(pair).unwrap_or_default();
        }
        if op.needs.has_team() {
            plan.teams[id] = run.team();
        }
    }
}
