//! Makes a schedule fit to hand out: workers stay at a machine, like work stays together, and no job leaves a scrap.
//!
//! Annealing first lowers the moves within a part of what the objectives may lose. Any change shifts what follows it, so
//! the scraps come last, in one pass from the first day on.

mod guard;
mod mess;
mod moves;
mod tidier;

#[cfg(test)]
mod tests;

pub(crate) use mess::Mess;

use super::budget::Effort;
use crate::problem::{Objective, Problem, Score};
use crate::schedule::Schedule;
use tidier::Tidier;

struct TidyParams {
    /// The shares of the effort for annealing, and for the pass over the scraps until it hurries. What that does not
    /// use is for the scraps that it leaves.
    annealing: f64,
    clearing: f64,
    /// The share of what the finish and the lateness may lose that is kept for the scraps.
    kept_for_scraps: f64,
}

const PARAMS: TidyParams = TidyParams { annealing: 0.45, clearing: 0.1, kept_for_scraps: 0.7 };

/// What a tidied schedule has to keep to.
#[derive(Clone, Debug)]
pub(crate) struct Limits {
    /// The worst that each objective may become.
    pub caps: Score,
    /// It must stay better than each of these in something.
    pub rivals: Vec<Score>,
}

impl Limits {
    fn allow(&self, score: &Score) -> bool {
        score.covers(&self.caps) && !self.rivals.iter().any(|rival| rival.covers(score))
    }
}

/// `None` if it finds nothing tidier within the limits.
pub(crate) fn tidy(
    problem: &Problem,
    schedule: &Schedule,
    limits: &Limits,
    effort: &Effort,
    seed: u64,
) -> Option<Schedule> {
    if problem.open.is_empty() || !Tidier::is_worth_starting(problem, effort) {
        return None;
    }
    let mess = Mess::of(problem, schedule).total();
    if mess == 0.0 {
        return None;
    }
    let mut tighter = limits.clone();
    for objective in [Objective::Makespan, Objective::Lateness] {
        let allowance = limits.caps[objective] - schedule.score[objective];
        tighter.caps[objective] -= (PARAMS.kept_for_scraps * allowance as f64) as i64;
    }
    let mut tidier = Tidier::new(problem, schedule, seed);
    tidier.anneal(&tighter, &effort.part(PARAMS.annealing));
    let for_scraps = effort.part(1.0 - PARAMS.annealing);
    let spent = tidier.clear_scraps(limits, &for_scraps, PARAMS.clearing / (1.0 - PARAMS.annealing));
    tidier.shake_off_scraps(limits, &for_scraps.part(1.0 - spent));
    tidier.schedule().filter(|tidied| limits.allow(&tidied.score) && Mess::of(problem, tidied).total() < mess)
}
