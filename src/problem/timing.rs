//! When an operation can run, given the calendars of its pair (rules 3 and 4).

use super::calendar::{Calendar, HORIZON};
use super::{CalendarId, Mode, Op, Problem};
use crate::plant::clock::Seconds;
use crate::plant::record::Times;

impl Problem {
    /// The first run that starts at or after `from`, or `None` if the calendars hold none.
    #[inline]
    pub fn earliest(&self, op: &Op, mode: &Mode, changeover: Seconds, from: Seconds) -> Option<Times> {
        let work = mode.work + changeover;
        let load = work + op.unattended;
        if mode.calendar == CalendarId::ALWAYS {
            return (from + load <= HORIZON).then_some(Times {
                start: from,
                leaves: from + work,
                end: from + load,
                changeover,
                load,
            });
        }
        let (both, machine) = (&self.calendars[mode.calendar], self.calendar_of(mode.pair.machine));
        let mut from = from;
        loop {
            let index = both.index_at(from);
            let start = from.max(both.window(index).start);
            let leaves = both.finish(index, start, work);
            let end = if op.unattended == 0 { leaves } else { machine.after_work(leaves, op.unattended) };
            if end > HORIZON {
                return None;
            }
            // Any start before a break that is too long would run into it too, so the next try is after it.
            let resume = op.longest_pause.and_then(|limit| {
                long_break(both, start, leaves, limit)
                    .or_else(|| long_break(machine, leaves.max(start + 1) - 1, end, limit))
            });
            match resume {
                Some(time) => from = time,
                None => return Some(Times { start, leaves, end, changeover, load }),
            }
        }
    }
}

/// The end of the first break longer than `limit` between `from`, which is open, and `to`.
fn long_break(calendar: &Calendar, from: Seconds, to: Seconds, limit: Seconds) -> Option<Seconds> {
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
