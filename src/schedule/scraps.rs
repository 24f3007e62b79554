//! Scraps: a few minutes of a job on one side of a night, which nobody would set up for.

use crate::plant::clock::{MINUTE, Seconds};
use crate::plant::record::Times;
use crate::problem::calendar::LONG_BREAK;
use crate::problem::{Crew, Mode, Problem};

/// Less work than this on one side of a long break is a scrap.
const SCRAP: Seconds = 10 * MINUTE;

/// If a run leaves a scrap, the next start at which it might not. One that is plain need have no `crew`.
#[inline]
pub(crate) fn after_scrap(problem: &Problem, mode: &Mode, times: &Times, crew: Option<&Crew>) -> Option<Seconds> {
    let stints = crew.map_or(&[][..], |crew| &crew.stints);
    // A machine that is set up costs nothing to start, and to leave.
    let has_setter = crew.is_some_and(|crew| crew.setup.is_some());
    if has_setter {
        return None;
    } else if let [first, .., last] = stints {
        let is_scrap = first.end - first.start < SCRAP || last.end - last.start < SCRAP;
        return is_scrap.then(|| problem.calendars[mode.calendar].window_from(first.end).0);
    } else if times.leaves - times.start < LONG_BREAK {
        return None;
    }
    let (mut morning, mut stopped) = (None, times.start);
    let (mut worked, mut is_scrap) = (0, false);
    for (from, to) in problem.calendars[mode.calendar].within(times.start, times.leaves) {
        if from - stopped >= LONG_BREAK {
            morning = morning.or(Some(from));
            is_scrap |= worked < SCRAP;
            worked = 0;
        }
        worked += to - from;
        stopped = to;
    }
    morning.filter(|_| is_scrap || worked < SCRAP)
}
