//! Finds the first run of an operation under the shop rules. The timer, insertion, the check for impossible plants and
//! the explanations all ask here, and differ only in what they say is free.
//!
//! Each rule answers a trial start with a run, or with the next start that is worth trying.

mod helpers;
mod setter;
mod transfer;
mod walk;

use super::agenda::Need;
use super::calendar::{HORIZON, Span};
use super::overrun::Pace;
use super::{CalendarId, Mode, Op, Problem, ResourceId, Run, Team};
use crate::plant::clock::Seconds;
pub(crate) use walk::SHORT_BREAK;

/// The end of a vacancy that has none.
pub(crate) const NEVER: Seconds = Seconds::MAX / 4;

/// Helpers are chosen anew for each later start. After this many, their hours probably never meet.
const MOST_HELPER_ROUNDS: usize = 200;

/// What the operations placed so far have left free.
pub(crate) trait Vacancies {
    /// The first stretch in which a resource is free and that lasts beyond `time`.
    fn vacancy(&self, resource: ResourceId, time: Seconds) -> Span;

    /// The same for a person who may have other work meanwhile.
    fn room(&self, person: ResourceId, time: Seconds, need: Need) -> Span;

    /// What `op` takes to change over in that vacancy of a machine. `None` if it must not go there.
    fn changeover(&self, op: &Op, machine: ResourceId, time: Seconds) -> Option<Seconds>;
}

/// A shop in which everything is free.
pub(crate) struct EmptyShop {
    pub changeover: Seconds,
}

impl Vacancies for EmptyShop {
    fn vacancy(&self, _: ResourceId, _: Seconds) -> Span {
        (0, NEVER)
    }

    fn room(&self, _: ResourceId, _: Seconds, _: Need) -> Span {
        (0, NEVER)
    }

    fn changeover(&self, _: &Op, _: ResourceId, _: Seconds) -> Option<Seconds> {
        Some(self.changeover)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub op: &'a Op,
    pub mode: &'a Mode,
    pub from: Seconds,
    pub latest_end: Seconds,
    pub team: Team,
    /// The team's helpers and setter are waited for, even if others are free.
    pub is_firm: bool,
    /// The delay that is worth accepting to spare someone so much work.
    pub cost: &'a dyn Fn(ResourceId, Seconds) -> Seconds,
    /// By operation, for the predecessors' batches. If it is empty, the open ones' are ignored.
    pub runs: &'a [Run],
    /// How the work really goes, in a simulation. `mode` already has its time at that pace.
    pub pace: Option<Pace>,
}

impl<'a> Request<'a> {
    /// With whoever is free soonest.
    pub fn new(op: &'a Op, mode: &'a Mode, from: Seconds) -> Self {
        Self {
            op,
            mode,
            from,
            latest_end: NEVER,
            team: Team::default(),
            is_firm: false,
            cost: &|_, _| 0,
            runs: &[],
            pace: None,
        }
    }
}

/// Why a trial start gives no run.
enum Miss {
    /// The next one to try.
    NotBefore(Seconds),
    /// The calendars hold no run for this team.
    Never,
    TooLate,
}

/// One request being worked on.
struct Fitter<'a, V> {
    problem: &'a Problem,
    op: &'a Op,
    request: &'a Request<'a>,
    shop: &'a V,
    run: &'a mut Run,
    /// How often helpers, and how often batches, have put the start off.
    helper_rounds: usize,
    batch_rounds: Seconds,
}

impl Problem {
    /// Writes the first run that the request allows into `run`, and says whether there is one.
    pub fn fit(&self, request: &Request, shop: &impl Vacancies, run: &mut Run) -> bool {
        let needs = &request.op.needs;
        let is_wished = request.is_firm && request.team.setter.is_some();
        if needs.has_setters() && request.op.longest_pause.is_some() {
            return (is_wished && self.fit_crew(request, shop, run)) || self.fit_each_setter(request, shop, run);
        }
        self.fit_crew(request, shop, run)
    }

    fn fit_crew(&self, request: &Request, shop: &impl Vacancies, run: &mut Run) -> bool {
        match self.fit_team(request, shop, run) {
            Ok(()) => return true,
            Err(Miss::TooLate) => return false,
            Err(_) => {}
        }
        let needs = &request.op.needs;
        let stand_ins = match needs.helpers {
            0 if request.team.is_closed && needs.may_hand_over() => vec![Team::default()],
            0 => Vec::new(),
            _ => self.teams_with_common_hours(needs, request.mode, request.from),
        };
        let with_its_setter = |team| Team { setter: request.team.setter, ..team };
        let mut stand_ins = stand_ins.into_iter().map(with_its_setter);
        stand_ins.any(|team| self.fit_team(&Request { team, is_firm: true, ..*request }, shop, run).is_ok())
    }

    fn fit_team(&self, request: &Request, shop: &impl Vacancies, run: &mut Run) -> Result<(), Miss> {
        let op = request.op;
        run.crew.helpers.clear();
        run.crew.attention = op.needs.attention;
        run.made_before = op.needs.made_before;
        run.waited_for = None;
        let mut fitter = Fitter { problem: self, op, request, shop, run, helper_rounds: 0, batch_rounds: 0 };
        let mut start = request.from;
        loop {
            match fitter.try_at(start) {
                Err(Miss::NotBefore(later)) => start = later,
                result => return result,
            }
        }
    }
}

impl<V: Vacancies> Fitter<'_, V> {
    fn try_at(&mut self, from: Seconds) -> Result<(), Miss> {
        let (op, pair) = (self.op, self.request.mode.pair);
        let (machine_free, machine_until) = self.shop.vacancy(pair.machine, from);
        let from = from.max(machine_free);
        if from > HORIZON {
            return Err(Miss::Never);
        }
        let changeover = self.shop.changeover(op, pair.machine, from).ok_or(Miss::NotBefore(machine_until))?;
        self.run.crew.setup = None;
        let hours = if op.needs.has_setters() && changeover + op.setup_on(pair.machine) > 0 {
            self.set_up_and_run(from, changeover, machine_until)?
        } else {
            let hours = self.try_run(from, changeover, machine_until)?;
            self.wait_for_other_setups()?;
            hours
        };
        if !op.needs.supplies.is_empty() {
            self.wait_for_batches(hours)?;
        }
        let times = self.run.times;
        if times.end > machine_until {
            return Err(Miss::NotBefore(machine_until));
        }
        self.choose_tools(times.start, times.end)?;
        if times.end > self.request.latest_end { Err(Miss::TooLate) } else { Ok(()) }
    }

    /// The part that its worker is held for, and what follows that. The worker has `extra` work beside the mode's: the
    /// changeover, or less the setup if a setter has done that. Returns some hours that it keeps to.
    fn try_run(&mut self, from: Seconds, extra: Seconds, machine_until: Seconds) -> Result<CalendarId, Miss> {
        let Request { mode, latest_end, .. } = *self.request;
        let (worker_free, worker_until) =
            self.shop.room(mode.pair.worker, from, Need::minding(self.op.needs.attention));
        if from.max(worker_free) > HORIZON {
            return Err(Miss::Never);
        }
        let (start, close) = self.problem.calendars[mode.calendar].window_from(from.max(worker_free));
        if start > HORIZON {
            return Err(Miss::Never);
        } else if start >= machine_until.min(worker_until) {
            return Err(Miss::NotBefore(start));
        }
        // Most vacancies are too short, and that can be told without walking through the hours.
        if worker_until < close.min(start + mode.work + extra.min(0)) {
            return Err(Miss::NotBefore(worker_until));
        }
        if latest_end.min(machine_until) < NEVER || !self.op.needs.tools.is_empty() {
            let least_end = self.least_end(start, extra.min(0));
            if least_end > latest_end {
                return Err(Miss::TooLate);
            } else if least_end > machine_until {
                return Err(Miss::NotBefore(machine_until));
            }
            self.choose_tools(start, least_end)?;
        }
        let leaves = start + mode.work + extra;
        if leaves <= close.min(worker_until).min(HORIZON) && self.op.needs.helpers == 0 {
            self.go_straight_through(start, leaves, extra)?;
            return Ok(mode.calendar);
        }
        let hours = self.choose_helpers(start, mode.work + extra)?;
        self.walk(&hours, start, extra)?;

        let Run { times, crew, .. } = &*self.run;
        if crew.stints.first().map_or(times.leaves, |first| first.end) > worker_until {
            return Err(Miss::NotBefore(worker_until));
        }
        for &helper in &crew.helpers {
            let (_, free_until) = self.shop.room(helper, start, Need::WHOLE);
            if times.leaves > free_until {
                return Err(Miss::NotBefore(free_until));
            }
        }
        Ok(hours.first())
    }

    /// No run from `start` on ends sooner.
    fn least_end(&self, start: Seconds, extra: Seconds) -> Seconds {
        let (hours, work) = match self.op.needs.relief.first() {
            Some(quickest) => (self.op.needs.relief_hours, quickest.work),
            None => (self.request.mode.calendar, self.request.mode.work),
        };
        self.problem.calendars[hours].after_work(start, (work + extra).max(0)).min(HORIZON) + self.op.unattended
    }

    /// Of the units that are free all that time, the one that came free last, which leaves the others most room.
    fn choose_tools(&mut self, start: Seconds, end: Seconds) -> Result<(), Miss> {
        self.run.crew.tools.clear();
        for tool in &self.op.needs.tools {
            let (mut best, mut next_chance) = (None, NEVER);
            for unit in tool.unit_ids() {
                let (from, until) = self.shop.vacancy(unit, start);
                if from > start {
                    next_chance = next_chance.min(from);
                } else if until < end {
                    next_chance = next_chance.min(until);
                } else {
                    best = best.max(Some((from, unit)));
                }
            }
            let Some((_, unit)) = best else {
                self.run.waited_for = None;
                return Err(Miss::NotBefore(next_chance));
            };
            self.run.crew.tools.push(unit);
        }
        Ok(())
    }
}
