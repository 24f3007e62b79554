//! Finds the first run of an operation under the shop rules. The timer, insertion, the check for impossible plants and
//! the explanations all ask here, and differ only in what they say is free.
//!
//! Each rule answers a trial start with a run, or with the next start that is worth trying.

mod helpers;
mod transfer;
mod walk;

use super::calendar::{HORIZON, Span};
use super::overrun::Pace;
use super::{Booking, Mode, Op, OpId, Problem, ResourceId, ResourceState, Run, Team};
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

    fn changeover(&self, _: &Op, _: ResourceId, _: Seconds) -> Option<Seconds> {
        Some(self.changeover)
    }
}

/// What is free after the operations that have been placed in turn.
pub(crate) struct Afterwards<'a> {
    pub problem: &'a Problem,
    pub resources: &'a [ResourceState],
    /// The stints that begin after their workers are free.
    pub booked_ahead: &'a [Booking],
}

impl Vacancies for Afterwards<'_> {
    #[inline]
    fn vacancy(&self, resource: ResourceId, time: Seconds) -> Span {
        let mut from = self.resources[resource].free;
        loop {
            let own = self.booked_ahead.iter().filter(|stint| stint.resource == resource && stint.until > from);
            match own.min_by_key(|stint| stint.from) {
                Some(next) if next.from <= time.max(from) => from = next.until,
                next => return (from, next.map_or(NEVER, |next| next.from)),
            }
        }
    }

    #[inline]
    fn changeover(&self, op: &Op, machine: ResourceId, _: Seconds) -> Option<Seconds> {
        Some(self.problem.changeovers.time(machine, self.resources[machine].family, op.family))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub op: OpId,
    pub mode: &'a Mode,
    pub from: Seconds,
    pub latest_end: Seconds,
    pub team: Team,
    /// The team's helpers are waited for, even if others are free.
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
    pub fn new(op: OpId, mode: &'a Mode, from: Seconds) -> Self {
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
        match self.fit_team(request, shop, run) {
            Ok(()) => return true,
            Err(Miss::TooLate) => return false,
            Err(_) => {}
        }
        let needs = &self.ops[request.op].needs;
        let stand_ins = match needs.helpers {
            0 if request.team.is_closed && needs.may_hand_over() => vec![Team::default()],
            0 => Vec::new(),
            _ => self.teams_with_common_hours(needs, request.mode, request.from),
        };
        stand_ins.into_iter().any(|team| self.fit_team(&Request { team, is_firm: true, ..*request }, shop, run).is_ok())
    }

    fn fit_team(&self, request: &Request, shop: &impl Vacancies, run: &mut Run) -> Result<(), Miss> {
        let op = &self.ops[request.op];
        run.crew.helpers.clear();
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
        let Request { mode, latest_end, .. } = *self.request;
        let machine = self.shop.vacancy(mode.pair.machine, from);
        let worker = self.shop.vacancy(mode.pair.worker, from);
        let both_free = from.max(machine.0).max(worker.0);
        if both_free > HORIZON {
            return Err(Miss::Never);
        }
        let (start, close) = self.problem.calendars[mode.calendar].window_from(both_free);
        if start > HORIZON {
            return Err(Miss::Never);
        } else if start >= machine.1.min(worker.1) {
            return Err(Miss::NotBefore(start));
        }
        // Most vacancies are too short, and that can be told without walking through the hours.
        if worker.1 < close.min(start + mode.work) {
            return Err(Miss::NotBefore(worker.1));
        }
        let least_end = self.least_end(start);
        if least_end > latest_end {
            return Err(Miss::TooLate);
        } else if least_end > machine.1 {
            return Err(Miss::NotBefore(machine.1));
        }
        self.choose_tools(start, least_end)?;
        let changeover = self.shop.changeover(self.op, mode.pair.machine, start).ok_or(Miss::NotBefore(machine.1))?;
        let hours = self.choose_helpers(start, mode.work + changeover)?;
        self.walk(&hours, start, changeover)?;
        self.wait_for_batches(&hours)?;

        let Run { times, crew, .. } = &*self.run;
        if times.end > machine.1 {
            return Err(Miss::NotBefore(machine.1));
        } else if crew.stints.first().map_or(times.leaves, |first| first.end) > worker.1 {
            return Err(Miss::NotBefore(worker.1));
        }
        for &helper in &crew.helpers {
            let (_, free_until) = self.shop.vacancy(helper, start);
            if times.leaves > free_until {
                return Err(Miss::NotBefore(free_until));
            }
        }
        self.choose_tools(times.start, times.end)?;
        if self.run.times.end > latest_end { Err(Miss::TooLate) } else { Ok(()) }
    }

    /// No run from `start` on ends sooner.
    fn least_end(&self, start: Seconds) -> Seconds {
        let (hours, work) = match self.op.needs.relief.first() {
            Some(quickest) => (self.op.needs.relief_hours, quickest.work),
            None => (self.request.mode.calendar, self.request.mode.work),
        };
        self.problem.calendars[hours].after_work(start, work).min(HORIZON) + self.op.unattended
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
