//! The walk through the calendars (rules 3 and 4): attended time passes while all that an operation holds is
//! available, and unattended time while its machine is. Operations under the shop rules go through `fit/`.

use super::calendar::{Calendar, HORIZON, Span, intersect};
use super::{CalendarId, Mode, Op, OpId, Pair, Placement, Problem, ResourceId, Run};
use crate::plant::clock::Seconds;
use crate::plant::record::Times;

/// The calendars that a mode runs on. Of two modes that have the same, the quicker ends first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ModeCalendars {
    attended: CalendarId,
    unattended: CalendarId,
}

/// The stretches in which a placed operation runs. Between them it is paused.
pub(crate) struct Running {
    pub attended: Vec<Span>,
    pub unattended: Vec<Span>,
}

impl Problem {
    /// The first run that starts at or after `from`, or `None` if the calendars hold none.
    #[inline(always)]
    pub fn earliest(&self, op: &Op, mode: &Mode, changeover: Seconds, from: Seconds) -> Option<Times> {
        if mode.calendar != CalendarId::ALWAYS {
            return self.earliest_in_hours(op, mode, changeover, from);
        }
        let work = mode.work + changeover;
        let load = work + op.unattended;
        let run = Times { start: from, leaves: from + work, end: from + load, changeover, load };
        (run.end <= HORIZON).then_some(run)
    }

    fn earliest_in_hours(&self, op: &Op, mode: &Mode, changeover: Seconds, mut from: Seconds) -> Option<Times> {
        let work = mode.work + changeover;
        let calendars = self.calendars_of(mode);
        let (attended, unattended) = (&self.calendars[calendars.attended], &self.calendars[calendars.unattended]);
        loop {
            let index = attended.index_at(from);
            let start = from.max(attended.window(index).start);
            let leaves = attended.finish(index, start, work);
            let (end, alone) = self.runs_on(op, mode.pair, leaves);
            if end > HORIZON {
                return None;
            }
            // Any start before a break that is too long would run into it too, so the next try is after it.
            let resume = op.longest_pause.and_then(|limit| {
                long_break(attended, start, leaves, limit)
                    .or_else(|| long_break(unattended, leaves.max(start + 1) - 1, end, limit))
            });
            match resume {
                Some(time) => from = time,
                None => return Some(Times { start, leaves, end, changeover, load: work + alone }),
            }
        }
    }

    /// When an operation ends whose attended time is over at `leaves`, and for how long it runs on until then.
    #[inline(always)]
    pub fn runs_on(&self, op: &Op, pair: Pair, leaves: Seconds) -> (Seconds, Seconds) {
        self.runs_on_for(op, pair, leaves, op.unattended)
    }

    /// The same with the unattended time that it has on the pair's machine.
    #[inline(always)]
    pub(super) fn runs_on_for(&self, op: &Op, pair: Pair, leaves: Seconds, unattended: Seconds) -> (Seconds, Seconds) {
        if unattended == 0 {
            return (leaves, 0);
        }
        match op.needs.trip {
            None => (self.calendar_of(pair.machine).after_work(leaves, unattended), unattended),
            Some(trip) => {
                let back = self.back_at(trip, leaves, unattended);
                (back, back - leaves)
            }
        }
    }

    #[inline]
    pub(super) fn calendars_of(&self, mode: &Mode) -> ModeCalendars {
        ModeCalendars { attended: mode.calendar, unattended: self.unattended_calendar(mode.pair) }
    }

    /// No start and no end is sooner, for an operation that [changes hands](Op::changes_hands): as if the quickest
    /// worker were there whenever any is, and a setter at all times.
    pub(super) fn soonest_by_anyone(&self, op: &Op, from: Seconds) -> Span {
        let has_setters = op.needs.has_setters();
        let soonest = |hours: CalendarId, mode: &Mode| {
            let (hours, setup) = (&self.calendars[hours], if has_setters { op.setup_on(mode.pair.machine) } else { 0 });
            let start = if has_setters { from } else { hours.resume(from).0 };
            let leaves = hours.after_work((start + setup).min(HORIZON), mode.work - setup);
            (start.min(HORIZON), (leaves + op.unattended).min(HORIZON))
        };
        let hours = |mode: &Mode| if op.needs.may_hand_over() { op.needs.relief_hours } else { mode.calendar };
        let ways = if has_setters { op.ways() } else { &op.ways()[..1] };
        ways.iter().map(|mode| soonest(hours(mode), mode)).min_by_key(|&(_, end)| end).unwrap_or((HORIZON, HORIZON))
    }

    pub fn running(&self, Placement { pair, times, crew }: &Placement) -> Running {
        let mut attended = Vec::new();
        if let Some(setup) = crew.setup {
            attended = self.common_hours([pair.machine, setup.setter], times.start, setup.end);
        }
        for stint in &crew.stints {
            attended.extend(self.common_hours([pair.machine, stint.worker], stint.start, stint.end));
        }
        if crew.stints.is_empty() {
            let everyone = [pair.machine, pair.worker].into_iter().chain(crew.helpers.iter().copied());
            attended.extend(self.common_hours(everyone, crew.run_start(times), times.leaves));
        }
        let unattended = self.calendars[self.unattended_calendar(*pair)].within(times.leaves, times.end).collect();
        Running { attended, unattended }
    }

    /// A placement as [`Problem::fit`] would have given it.
    pub fn run_of(&self, id: OpId, placed: &Placement) -> Run {
        let (op, Running { attended, unattended }) = (&self.ops[id], self.running(placed));
        Run {
            times: placed.times,
            crew: placed.crew.clone(),
            running: [attended, unattended].concat(),
            piece_time: op.piece_time(placed.pair.machine, &placed.times),
            made_before: op.needs.made_before,
            waited_for: None,
        }
    }

    #[inline]
    fn unattended_calendar(&self, pair: Pair) -> CalendarId {
        self.resources[pair.machine].calendar
    }

    /// When, between two moments, all of the `resources` are available.
    pub fn common_hours(
        &self,
        resources: impl IntoIterator<Item = ResourceId>,
        from: Seconds,
        to: Seconds,
    ) -> Vec<Span> {
        let mut spans = vec![(from, to)];
        for resource in resources {
            spans = intersect(self.calendar_of(resource), spans);
        }
        spans
    }
}

/// The end of the first break longer than `limit` between `from`, which is open, and `to`.
pub(super) fn long_break(calendar: &Calendar, from: Seconds, to: Seconds, limit: Seconds) -> Option<Seconds> {
    let mut index = calendar.index_at(from);
    while calendar.window(index).end < to {
        let resume = calendar.window(index + 1).start;
        if resume - calendar.window(index).end > limit {
            return Some(resume);
        }
        index += 1;
    }
    None
}
