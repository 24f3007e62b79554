//! No step reaches a transfer batch before its predecessor has made it. Rounding goes in the schedule's favour.

use super::run::length;
use super::{Checker, Stretch};
use crate::plant::clock::Seconds;
use crate::problem::OpId;
use crate::problem::needs::{SAME_SHARE, Supply};

/// With more batches than this, those near its ends and near a pause are checked. The rest lie evenly between them.
const ALL_CHECKED: i64 = 500;

/// How an operation gets through the pieces of its lot.
struct Pace {
    running: Vec<Stretch>,
    start: Seconds,
    end: Seconds,
    /// The running time for all of the lot's pieces.
    piece_time: f64,
    made_before: f64,
}

impl Pace {
    fn reaches(&self, share: f64) -> f64 {
        length(&self.running) as f64 - (1.0 - share) * self.piece_time
    }

    /// When it has run for so long. Less than nothing lies before Now.
    fn after_running(&self, mut left: Seconds) -> Seconds {
        if left <= 0 {
            return if left < 0 { self.start.min(0) + left } else { self.start };
        }
        for stretch in &self.running {
            if left <= stretch.to - stretch.from {
                return stretch.from + left;
            }
            left -= stretch.to - stretch.from;
        }
        self.end
    }

    fn shares_at_pauses(&self) -> Vec<f64> {
        let still_to_run = (1..self.running.len()).map(|index| length(&self.running[index..]));
        still_to_run.map(|time| (1.0 - time as f64 / self.piece_time.max(1.0)).max(0.0)).collect()
    }
}

impl Checker<'_> {
    /// `None` if a fault keeps its run from being followed.
    fn pace_of(&self, id: OpId) -> Option<Pace> {
        let (op, placed) = (&self.problem.ops[id], self.placements[id].as_ref()?);
        let (needs, times) = (&op.needs, placed.times);
        let running = self.running[id].clone()?;
        let on_pieces = (length(&running) - times.changeover - op.setup_on(placed.pair.machine)).max(0);
        let piece_time = on_pieces as f64 / (1.0 - needs.made_before).max(SAME_SHARE);
        Some(Pace { running, start: times.start, end: times.end, piece_time, made_before: needs.made_before })
    }

    pub(super) fn fault_in_batches(&self, id: OpId, supply: &Supply) -> Option<String> {
        let earlier = match &supply.settled {
            None => self.pace_of(supply.from.op()?)?,
            Some(run) => Pace {
                running: run.running.iter().map(|&(from, to)| Stretch { from, to }).collect(),
                start: run.times.start,
                end: run.times.end,
                piece_time: run.piece_time,
                made_before: run.made_before,
            },
        };
        let (later, batches) = (self.pace_of(id)?, supply.batches);
        let (first, last) = (batches.holding(later.made_before).min(batches.last()), batches.last());
        let mut checked: Vec<i64> = (first..=last.min(first + ALL_CHECKED)).collect();
        for share in [earlier.shares_at_pauses(), later.shares_at_pauses(), vec![earlier.made_before, 1.0]].concat() {
            checked.extend(
                (batches.holding(share) - 2..=batches.holding(share) + 1)
                    .filter(|&batch| batch > first && batch <= last),
            );
        }
        for batch in checked.into_iter().filter(|&batch| batches.through(batch) > earlier.made_before + SAME_SHARE) {
            let ready = supply.wait
                + earlier.after_running((earlier.reaches(batches.through(batch)) + 1e-6).floor() as Seconds);
            let wanted = (later.reaches(batches.before(batch)) - 1e-6).ceil() as Seconds;
            let taken = match wanted {
                _ if batch == first => later.start,
                wanted if wanted >= length(&later.running) => later.end,
                wanted => later.after_running(wanted.max(0) + 1) - 1,
            };
            if taken < ready {
                let clock = &self.problem.clock;
                let before = supply.from.op().map_or("a finished step".to_owned(), |op| self.problem.title(op));
                let (taken, ready) = (clock.spell(taken), clock.spell(ready));
                return Some(format!("needs batch {} of {before} at {taken}, but that is ready at {ready}", batch + 1));
            }
        }
        None
    }
}
