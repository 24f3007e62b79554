//! The problem, with what the methods need to know of it. It is worked out once, for all threads.

use super::backlog::Backlog;
use super::paths;
use super::working_time::WorkingTime;
use crate::problem::Problem;
use crate::search::archive::Member;
use crate::search::random::Rng;

/// With more open operations than this, the methods that time a whole plan for each move do not get far.
const LARGE: usize = 500;

pub(super) struct Setting<'a> {
    pub problem: &'a Problem,
    pub working_time: WorkingTime,
    pub backlog: Backlog,
    pub is_large: bool,
    /// The search began from a schedule that was already good.
    pub is_warm: bool,
    /// Path lengths in working time foretell the real finish.
    pub paths_are_accurate: bool,
}

impl<'a> Setting<'a> {
    /// Paths are tried on the `sample`.
    pub fn new(problem: &'a Problem, sample: &Member, rng: Rng) -> Self {
        let (working_time, backlog) = (WorkingTime::new(problem), Backlog::new(problem));
        let is_large = problem.open.len() > LARGE;
        let setting = Self { problem, working_time, backlog, is_large, is_warm: false, paths_are_accurate: false };
        Self { paths_are_accurate: paths::are_accurate(&setting, sample, rng), ..setting }
    }
}
