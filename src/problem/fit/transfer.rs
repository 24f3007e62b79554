//! Transfer batches: a step starts late enough never to reach a batch before its predecessor has made it.
//!
//! Between two pauses both steps go at an even pace. So however many batches there are, only the first, the last and
//! those next to a pause can be the one that is reached too soon.

use super::{Fitter, Miss, Vacancies};
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::needs::{SAME_SHARE, Supply};
use crate::problem::{CalendarId, Op, ResourceId, Run};

/// With handover the pace depends on the start, and the steps towards it can get ever smaller. After this many they
/// are made to grow.
const EXACT_ROUNDS: Seconds = 6;

/// Of a second, what rounding errors can come to.
const HAIR: f64 = 1e-4;

impl Op {
    /// For [`Run::piece_time`].
    pub fn piece_time(&self, machine: ResourceId, times: &Times) -> f64 {
        (times.load - times.changeover - self.setup_on(machine)).max(0) as f64
            / (1.0 - self.needs.made_before).max(SAME_SHARE)
    }
}

impl Run {
    /// The running time after which a share of the lot is through. It is counted back from the end, which stays true
    /// of the rest of a step that is under way.
    fn reaches(&self, share: f64) -> f64 {
        self.length() as f64 - (1.0 - share) * self.piece_time
    }

    /// When a share of the lot is made. `None` if it was before the step was put aside.
    fn has_made(&self, share: f64) -> Option<Seconds> {
        let mut left = (self.reaches(share) - HAIR).ceil() as Seconds;
        if share <= self.made_before + SAME_SHARE {
            return None;
        } else if left <= 0 && share < 1.0 {
            return Some(if left < 0 { self.times.start.min(0) + left } else { self.times.start });
        }
        for &(from, to) in self.running.iter().filter(|_| share < 1.0) {
            if left <= to - from {
                return Some(from + left);
            }
            left -= to - from;
        }
        Some(self.times.end)
    }

    fn running_before(&self, time: Seconds) -> Seconds {
        self.running.iter().map(|&(from, to)| time.clamp(from, to) - from).sum()
    }

    /// The shares of the lot that are through at each of its pauses.
    fn shares_at_pauses(&self) -> impl Iterator<Item = f64> {
        let paused = self.running.windows(2).filter(|two| two[0].1 < two[1].0 && self.piece_time > 0.0);
        paused.map(|two| 1.0 - (self.length() - self.running_before(two[0].1)) as f64 / self.piece_time)
    }
}

impl<V: Vacancies> Fitter<'_, V> {
    pub(super) fn wait_for_batches(&mut self, hours: CalendarId) -> Result<(), Miss> {
        let mut latest = (self.run.times.start, None);
        for supply in &self.op.needs.supplies {
            let planned = supply.from.op().and_then(|op| self.request.runs.get(op.index()));
            if let Some(earlier) = supply.settled.as_ref().or(planned) {
                latest = latest.max((self.start_for(supply, earlier, hours), Some(supply.from)));
            }
        }
        if latest.0 == self.run.times.start {
            return Ok(());
        }
        self.batch_rounds += 1;
        self.run.waited_for = latest.1;
        Err(Miss::NotBefore(latest.0))
    }

    /// The run's own start if every batch is there in time, and else the next one to try.
    fn start_for(&self, supply: &Supply, earlier: &Run, hours: CalendarId) -> Seconds {
        let (run, batches) = (&*self.run, supply.batches);
        let ready = |batch| earlier.has_made(batches.through(batch)).map_or(Seconds::MIN, |made| made + supply.wait);
        let (first, last) = (batches.holding(run.made_before).min(batches.last()), batches.last());
        if ready(first) > run.times.start {
            return ready(first);
        }

        let calendar = &self.problem.calendars[hours];
        let mut ahead_by = 0;
        let turning_points = [run.made_before, earlier.made_before, 1.0].into_iter();
        for share in turning_points.chain(earlier.shares_at_pauses()).chain(run.shares_at_pauses()) {
            let near = batches.holding(share);
            for batch in (near - 2).max(first + 1)..=(near + 1).min(last) {
                let (ready, wanted) = (ready(batch), (run.reaches(batches.before(batch)) + HAIR).floor() as Seconds);
                let too_soon = run.running_before(ready) - wanted;
                if ready > run.times.end {
                    ahead_by = ahead_by.max(too_soon + calendar.open_between(run.times.end, ready)).max(1);
                } else {
                    ahead_by = ahead_by.max(too_soon);
                }
            }
        }
        if ahead_by == 0 {
            return run.times.start;
        }
        // Past the end of these hours the run takes another shape, so it is looked at again from there.
        let (_, close) = calendar.window_from(run.times.start);
        close.min(run.times.start + ahead_by.max((self.batch_rounds - EXACT_ROUNDS).max(0).pow(2)))
    }
}
