//! Whether a search was still gaining when it ended.

use crate::problem::Objective::{Lateness, Makespan};
use crate::problem::Score;
use crate::schedule::pick::{ideal, scale_of};
use crate::search::Progress;

/// A gain of this share in the second half of a search suggests that twice the time would gain more.
const WORTHWHILE: f64 = 0.005;

#[derive(Default)]
pub(super) struct Trend {
    /// The best value of each objective, half way and at the last report.
    half_way: Option<Score>,
    last: Option<Score>,
    /// It did not end early, by being stopped or by reaching the bounds.
    has_run_out: bool,
}

impl Trend {
    pub fn note(&mut self, progress: &Progress) {
        self.last = (!progress.front.is_empty()).then(|| ideal(&progress.front));
        if progress.done <= 0.5 {
            self.half_way = self.last;
        }
        self.has_run_out = progress.done > 0.95;
    }

    /// In the finish or in lateness.
    pub fn is_improving(&self) -> bool {
        let Some(last) = self.last.filter(|_| self.has_run_out) else { return false };
        let Some(half_way) = self.half_way else { return true };
        let has_gained =
            |objective| (half_way[objective] - last[objective]) as f64 > WORTHWHILE * scale_of(objective, &last);
        has_gained(Makespan) || has_gained(Lateness)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each report is the share done, the makespan and the lateness.
    fn is_improving(reports: &[(f64, i64, i64)]) -> bool {
        let mut trend = Trend::default();
        for &(done, makespan, lateness) in reports {
            let front = vec![Score { values: [makespan, 0, 0, lateness, 0], ..Score::default() }];
            trend.note(&Progress { iteration: 0, seconds: 0.0, done, front });
        }
        trend.is_improving()
    }

    #[test]
    fn only_a_real_gain_in_the_second_half_of_a_whole_search_counts() {
        assert!(is_improving(&[(0.5, 10_000, 9_000), (1.0, 9_900, 9_000)]));
        assert!(is_improving(&[(0.5, 10_000, 9_000), (1.0, 10_000, 8_900)]));
        assert!(!is_improving(&[(0.1, 20_000, 9_000), (0.4, 10_000, 9_000), (1.0, 9_990, 8_990)]));
        // Four seconds of lateness are nothing beside the finish.
        assert!(!is_improving(&[(0.5, 10_000, 4), (1.0, 10_000, 0)]));
        assert!(!is_improving(&[(0.5, 10_000, 0), (0.7, 9_000, 0)]));
    }
}
