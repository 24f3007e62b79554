//! How an operation goes when it takes more or less than its time. A schedule keeps to the hours exactly, but people
//! stay a little to finish a job.

use super::calendar::Calendar;
use super::timing::long_break;
use super::{CalendarId, Mode, Op, Problem};
use crate::plant::clock::{MINUTE, Seconds};
use crate::plant::record::Times;

/// How long a worker stays on, into a break or after hours, if that finishes the job.
pub(crate) const STAY: Seconds = 15 * MINUTE;

/// The real attended time over the planned one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace(pub f32);

impl Pace {
    #[inline(always)]
    pub fn applied_to(self, work: Seconds) -> Seconds {
        (work as f64 * f64::from(self.0) + 0.5) as Seconds
    }
}

impl Calendar {
    /// When `work` that is begun at `start` is done, by someone who stays on for its last minutes.
    #[inline(always)]
    pub fn staying_on(&self, start: Seconds, work: Seconds) -> Seconds {
        let last = STAY.min(work - 1).max(0);
        self.after_work(start, work - last) + last
    }
}

impl Problem {
    /// When a plain operation is begun, from `from` on. One that may not pause is begun if its planned time fits with
    /// its worker staying on.
    #[inline(always)]
    pub fn real_start(&self, op: &Op, mode: &Mode, changeover: Seconds, from: Seconds) -> Seconds {
        if mode.calendar == CalendarId::ALWAYS {
            return from;
        }
        let (start, _) = self.calendars[mode.calendar].window_from(from);
        if op.longest_pause.is_none() {
            return start;
        }
        let within_hours = Mode { work: (mode.work + changeover - STAY).max(1), ..*mode };
        self.earliest(op, &within_hours, 0, start).map_or(start, |times| times.start)
    }

    /// How a plain operation goes at a pace. If it runs into a break that it may not pause for, it is worked through.
    #[inline(always)]
    pub fn real_run(&self, op: &Op, mode: &Mode, changeover: Seconds, start: Seconds, pace: Pace) -> Times {
        let (hours, work) = (&self.calendars[mode.calendar], pace.applied_to(mode.work) + changeover);
        let mut leaves = hours.staying_on(start, work);
        if leaves > start + work
            && let Some(limit) = op.longest_pause
            && long_break(hours, start, leaves - STAY, limit).is_some()
        {
            leaves = start + work;
        }
        let (end, alone) = self.runs_on(op, mode.pair, leaves);
        Times { start, leaves, end, changeover, load: work + alone }
    }
}
