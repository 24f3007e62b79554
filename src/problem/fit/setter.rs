//! Setups. A setter does one from the operation's start, and its worker begins then or later. A worker who sets their own
//! step up does so as part of the run, but never two at once.

use super::{Fitter, Miss, NEVER, Request, Vacancies};
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::agenda::Need;
use crate::problem::calendar::{HORIZON, Span};
use crate::problem::needs::Setter;
use crate::problem::timing::long_break;
use crate::problem::{CalendarId, Problem, Run, Setup, Team};

impl Problem {
    /// For an operation that may not pause for long, the setter who is done soonest may be the one whom no worker can follow.
    pub(super) fn fit_each_setter(&self, request: &Request, shop: &impl Vacancies, run: &mut Run) -> bool {
        let by = |setter| Request { team: Team { setter, lag: 0, ..request.team }, is_firm: true, ..*request };
        let mut best = None;
        for Setter { worker, .. } in self.setters_for(request) {
            if self.fit_crew(&by(worker), shop, run) {
                let misses_the_pin = request.op.pinned_start.is_some_and(|pinned| pinned != run.times.start);
                let rank = (misses_the_pin, run.times.end, worker != request.team.setter);
                best = best.into_iter().chain([(rank, worker)]).min();
            }
        }
        best.is_some_and(|(_, setter)| self.fit_crew(&by(setter), shop, run))
    }

    fn setters_for(&self, request: &Request) -> impl Iterator<Item = Setter> + Clone {
        let hours = self.resources[request.mode.pair.machine].calendar;
        request.op.needs.setters.iter().copied().filter(move |setter| setter.machine_hours == hours)
    }
}

impl<V: Vacancies> Fitter<'_, V> {
    pub(super) fn set_up_and_run(
        &mut self,
        from: Seconds,
        changeover: Seconds,
        machine_until: Seconds,
    ) -> Result<CalendarId, Miss> {
        let Request { mode, pace, team, .. } = *self.request;
        let setup = self.op.setup_on(mode.pair.machine);
        let setup = pace.map_or(setup, |pace| pace.applied_to(setup));
        let fixed = setup + changeover;
        let (setter, (start, set_up)) = self.choose_setter(from, fixed).ok_or(Miss::Never)?;
        let mut run_from = set_up + Seconds::from(team.lag);
        let hours = loop {
            if run_from > machine_until {
                return Err(Miss::NotBefore(machine_until));
            }
            match self.try_run(run_from, -setup, machine_until) {
                Err(Miss::NotBefore(later)) => run_from = later.max(run_from + 1),
                result => break result?,
            }
        };

        let (calendar, run) = (&self.problem.calendars[setter.calendar], &mut *self.run);
        let resumes = run.running.first().map_or(set_up, |&(from, _)| from);
        if let Some(limit) = self.op.longest_pause.filter(|&limit| resumes - set_up > limit && pace.is_none()) {
            let (last_second, _) = calendar.resume(resumes - limit - 1);
            let later = calendar.resume(calendar.before_work(last_second + 1, fixed)).0;
            return Err(if last_second > HORIZON { Miss::Never } else { Miss::NotBefore(later.max(start + 1)) });
        }
        run.crew.setup = Some(Setup { setter: setter.worker, end: set_up, run_start: run.times.start });
        if set_up - start == fixed {
            run.running.insert(0, (start, set_up));
        } else {
            run.running.splice(..0, calendar.within(start, set_up));
        }
        run.times = Times { start, changeover, load: run.times.load + fixed, ..run.times };
        run.piece_time = self.op.piece_time(mode.pair.machine, &run.times);
        Ok(hours)
    }

    /// Whoever is done with `work` soonest, and from when to when they do it.
    fn choose_setter(&self, from: Seconds, work: Seconds) -> Option<(Setter, Span)> {
        let (request, setters) = (self.request, self.problem.setters_for(self.request));
        if request.is_firm
            && let Some(wished) = setters.clone().find(|setter| setter.worker == request.team.setter)
            && let Some(span) = self.soonest_setup(wished, from, work)
        {
            return Some((wished, span));
        }
        let (mut best, mut least) = (None, (true, NEVER, true));
        for setter in setters {
            let Some((start, end)) = self.soonest_setup(setter, from, work) else { continue };
            let is_wished = setter.worker == request.team.setter;
            let cost = if is_wished { 0 } else { (request.cost)(setter.worker, work) };
            let rank = (self.op.pinned_start.is_some() && start > from, end + cost, !is_wished);
            if rank < least {
                (best, least) = (Some((setter, (start, end))), rank);
            }
        }
        best
    }

    fn soonest_setup(&self, setter: Setter, mut time: Seconds, work: Seconds) -> Option<Span> {
        let (calendar, need) = (&self.problem.calendars[setter.calendar], Need::setting_up(self.op.needs.attention));
        loop {
            let (free_from, free_until) = self.shop.room(setter.worker, time, need);
            let (start, close) = calendar.window_from(time.max(free_from).min(HORIZON));
            let end = if start + work <= close { start + work } else { calendar.after_work(start, work) };
            let limit = self.op.longest_pause.filter(|_| self.request.pace.is_none());
            if end > HORIZON {
                return None;
            } else if end > free_until {
                time = free_until;
            } else if let Some(resumes) = limit.and_then(|limit| long_break(calendar, start, end, limit)) {
                time = resumes;
            } else {
                return Some((start, end));
            }
        }
    }

    /// For a run that its own worker sets up.
    pub(super) fn wait_for_other_setups(&self) -> Result<(), Miss> {
        let (pair, times) = (self.request.mode.pair, self.run.times);
        let Some(set_up) = self.run.own_setup_end(pair, times.changeover + self.op.setup_on(pair.machine)) else {
            return Ok(());
        };
        match self.shop.room(pair.worker, times.start, Need::OWN_SETUP) {
            (free_from, _) if free_from > times.start => Err(Miss::NotBefore(free_from)),
            (_, free_until) if free_until < set_up => Err(Miss::NotBefore(free_until)),
            _ => Ok(()),
        }
    }
}
