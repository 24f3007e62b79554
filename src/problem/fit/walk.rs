//! Walks an operation through its crew's hours, and hands it over where they end.
//!
//! The rules allow more than is tried here. A job is not handed over for a short break, and only to someone who is
//! free at their first working moment and carries on sooner than its own worker would.

use tinyvec::ArrayVec;

use super::{EmptyShop, Fitter, Miss, NEVER, Request, Vacancies};
use crate::plant::clock::{HOUR, Seconds};
use crate::plant::limits;
use crate::plant::record::Times;
use crate::problem::agenda::Need;
use crate::problem::calendar::{Calendar, HORIZON, Span};
use crate::problem::overrun::STAY;
use crate::problem::{CalendarId, Mode, Op, Problem, ResourceId, Run, Stint, Team};

/// Lunch, as against the end of a shift.
pub(crate) const SHORT_BREAK: Seconds = HOUR;

/// Calendars that must all be open.
#[derive(Default)]
pub(super) struct Hours(ArrayVec<[CalendarId; limits::HELPERS + 2]>);

impl Hours {
    pub fn include(&mut self, calendar: CalendarId) {
        if !self.0.contains(&calendar) {
            self.0.push(calendar);
        }
    }

    /// One of them, for estimates.
    pub fn first(&self) -> CalendarId {
        self.0[0]
    }

    /// The first stretch from `time` on in which all are open. It starts past the horizon if there is none.
    fn window(&self, calendars: &[Calendar], mut time: Seconds) -> Span {
        loop {
            let (mut start, mut end) = (time, NEVER);
            for &id in &self.0 {
                let (opens, closes) = calendars[id].window_from(time);
                (start, end) = (start.max(opens), end.min(closes));
            }
            if start < end || start > HORIZON {
                return (start, end);
            }
            time = start;
        }
    }
}

/// The worker who has the job.
struct Turn<'a> {
    mode: &'a Mode,
    start: Seconds,
    /// What the whole job would take them.
    whole: Seconds,
    /// The share of the job that was left when they came, and what they spend on taking it over.
    share: f64,
    briefing: Seconds,
    /// All that they would need to finish it.
    length: Seconds,
}

/// The end of the shift that is open at `time`, or `limit` if that comes first.
fn end_of_shift(calendar: &Calendar, time: Seconds, limit: Seconds) -> Seconds {
    let (_, mut end) = calendar.window_from(time);
    while end < limit {
        let (resumes, closes) = calendar.window_from(end);
        if resumes - end > SHORT_BREAK {
            break;
        }
        end = closes;
    }
    end.min(limit)
}

impl Problem {
    /// How an operation that has its pair and its `helpers` runs from `from` on, whoever else wants them. What their
    /// hours do not hold lies past the horizon.
    pub fn walk(&self, op: &Op, mode: &Mode, helpers: &[ResourceId], team: Team, from: Seconds) -> Run {
        let (mut hours, mut run) = (Hours::default(), Run::default());
        for &resource in [mode.pair.machine, mode.pair.worker].iter().chain(helpers).take(hours.0.capacity()) {
            hours.include(self.resources[resource].calendar);
        }
        let (start, _) = hours.window(&self.calendars, from.clamp(0, HORIZON));
        let (request, shop) = (&Request { team, ..Request::new(op, mode, start) }, &EmptyShop { changeover: 0 });
        let mut fitter = Fitter { problem: self, op, request, shop, run: &mut run, helper_rounds: 0, batch_rounds: 0 };
        if fitter.walk(&hours, start, 0).is_err() {
            let (beyond, worked) = (start.max(HORIZON + 1), run.length());
            let leaves = beyond + (mode.work - worked).max(0);
            run.running.push((beyond, leaves + op.unattended));
            run.times = Times { start, leaves, end: leaves + op.unattended, changeover: 0, load: run.length() };
        }
        (run.crew.helpers, run.crew.attention) = (helpers.to_vec(), op.needs.attention);
        run
    }
}

impl<'a, V: Vacancies> Fitter<'a, V> {
    /// Fills in the run's times, stretches and stints. Its workers have `extra` work beside their modes'.
    pub(super) fn walk(&mut self, hours: &Hours, start: Seconds, extra: Seconds) -> Result<(), Miss> {
        let (mode, team) = (self.request.mode, &self.request.team);
        let has_relief = self.op.needs.may_hand_over() && !(team.is_closed && team.members.is_empty());
        let mut leaves = self.attend(hours, start, extra, has_relief && mode.pair.worker.is_some())?;
        if !self.run.crew.stints.is_empty() && !self.is_worth_handing_over(start, mode.work + extra, leaves) {
            leaves = self.attend(hours, start, extra, false)?;
        }
        self.run_on(start, leaves, extra)
    }

    /// The same for attended time that meets no break, as most does.
    #[inline(always)]
    pub(super) fn go_straight_through(&mut self, start: Seconds, leaves: Seconds, extra: Seconds) -> Result<(), Miss> {
        self.run.crew.stints.clear();
        self.run.running.clear();
        if leaves > start {
            self.run.running.push((start, leaves));
        }
        self.run_on(start, leaves, extra)
    }

    /// Adds the unattended time.
    #[inline(always)]
    fn run_on(&mut self, start: Seconds, leaves: Seconds, extra: Seconds) -> Result<(), Miss> {
        let mode = self.request.mode;
        let unattended = self.op.unattended_on(mode.pair.machine);
        let (end, _) = self.problem.runs_on_for(self.op, mode.pair, leaves, unattended);
        if unattended > 0 {
            let machine = self.problem.calendar_of(mode.pair.machine);
            if end > HORIZON {
                return Err(Miss::Never);
            }
            let mut stopped = leaves;
            for (from, to) in machine.within(leaves, end) {
                if self.is_too_long(from - stopped) && self.request.pace.is_none() {
                    return Err(Miss::NotBefore(from));
                }
                self.run.running.push((from, to));
                stopped = to;
            }
        }
        let load = self.run.running.iter().map(|(from, to)| to - from).sum();
        self.run.times = Times { start, leaves, end, changeover: extra, load };
        self.run.piece_time = self.op.piece_time(mode.pair.machine, &self.run.times);
        Ok(())
    }

    fn is_too_long(&self, pause: Seconds) -> bool {
        self.op.longest_pause.is_some_and(|limit| pause > limit)
    }

    /// Whether the stints are free to the last, and end the job sooner than its first worker would alone.
    fn is_worth_handing_over(&self, start: Seconds, work: Seconds, leaves: Seconds) -> bool {
        let is_free = |stint: &Stint| {
            self.shop.room(stint.worker, stint.start, Need::minding(self.op.needs.attention)).1 >= stint.end
        };
        let alone = self.problem.calendars[self.request.mode.calendar].after_work(start, work);
        self.run.crew.stints[1..].iter().all(is_free) && (leaves < alone || self.op.longest_pause.is_some())
    }

    /// Returns when the attended time is over.
    fn attend(&mut self, hours: &Hours, start: Seconds, extra: Seconds, may_hand_over: bool) -> Result<Seconds, Miss> {
        let (calendars, lead) = (&self.problem.calendars, self.request.mode);
        self.run.running.clear();
        self.run.crew.stints.clear();
        let mut window = hours.window(calendars, start);
        if window.0 > start {
            return Err(Miss::NotBefore(window.0));
        }
        let first_close = window.1;
        let whole = lead.work + extra;
        let mut turn = Turn { mode: lead, start, whole, share: 1.0, briefing: 0, length: whole };
        let mut worked = 0;
        loop {
            let (from, close) = window;
            let done = from + turn.length - worked;
            let stays_on = self.request.pace.is_some() && done <= close + STAY;
            let to = if stays_on { done } else { close.min(done) };
            if to > HORIZON {
                return Err(Miss::Never);
            } else if to > from {
                self.run.running.push((from, to));
            }
            worked += to - from;
            let stint = Stint { worker: turn.mode.pair.worker, start: turn.start, end: to };
            if worked == turn.length {
                if !self.run.crew.stints.is_empty() {
                    self.run.crew.stints.push(stint);
                }
                return Ok(to);
            }

            window =
                if may_hand_over { calendars[turn.mode.calendar].window_from(to) } else { hours.window(calendars, to) };
            let pause = window.0 - to;
            if may_hand_over && worked > turn.briefing && (pause > SHORT_BREAK || self.is_too_long(pause)) {
                let share = turn.share - (worked - turn.briefing) as f64 / turn.whole as f64;
                if let Some(next) = self.successor(stint, window.0, share, extra) {
                    self.run.crew.stints.push(stint);
                    window = calendars[next.mode.calendar].window_from(next.start);
                    (turn, worked) = (next, 0);
                    continue;
                }
            }
            if self.is_too_long(pause) && self.request.pace.is_some() {
                // It has been begun and cannot be left, so it is finished however long that takes.
                window = (to, NEVER);
            } else if self.is_too_long(pause) {
                // Without handover, any start before the break would run into it too.
                return Err(Miss::NotBefore(if may_hand_over { first_close } else { window.0 }));
            }
        }
    }

    /// Who takes over the `share` that is left after a stint, if anyone can before its worker `returns`. The team's
    /// next member comes first, and then whoever would be done soonest.
    fn successor(&self, ended: Stint, returns: Seconds, share: f64, extra: Seconds) -> Option<Turn<'a>> {
        let (team, briefing) = (&self.request.team, self.problem.handover_time);
        let wished = team.members.get(self.run.crew.stints.len()).copied();
        let mut best: Option<((bool, Seconds), Turn)> = None;
        for mode in self.op.needs.relief.iter().filter(|mode| mode.pair.machine == self.request.mode.pair.machine) {
            let work = self.request.pace.map_or(mode.work, |pace| pace.applied_to(mode.work));
            let (worker, whole) = (mode.pair.worker, work + extra);
            let is_wished = wished == Some(worker);
            if !worker.is_some() || worker == ended.worker || whole == 0 || (team.is_closed && !is_wished) {
                continue;
            }
            let calendar = &self.problem.calendars[mode.calendar];
            let (start, close) = calendar.window_from(ended.end);
            if start >= returns.min(HORIZON) || close - start <= briefing || self.is_too_long(start - ended.end) {
                continue;
            }
            let length = briefing + ((share * whole as f64 - 1e-6).ceil() as Seconds).max(1);
            let (free_from, free_until) = self.shop.room(worker, start, Need::minding(self.op.needs.attention));
            if free_from > start || free_until < end_of_shift(calendar, start, calendar.after_work(start, length)) {
                continue;
            }
            let rank = (!is_wished, start + length + (self.request.cost)(worker, length));
            if best.as_ref().is_none_or(|(least, _)| rank < *least) {
                best = Some((rank, Turn { mode, start, whole, share, briefing, length }));
            }
        }
        best.map(|(_, turn)| turn)
    }
}
