//! What reranking and rebuilding share: a current plan, and a trial that insertion makes from it.

use super::aim::Aim;
use super::best_plans::BestPlans;
use super::energy::energy;
use crate::problem::Problem;
use crate::search::insertion::Inserter;
use crate::search::plan::Plan;
use crate::search::timer::Timer;

pub(super) struct InsertionWalk<'a> {
    pub timer: Timer<'a>,
    pub inserter: Inserter<'a>,
    pub plan: Plan,
    pub trial: Plan,
    pub energy: f64,
}

impl<'a> InsertionWalk<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            timer: Timer::new(problem),
            inserter: Inserter::new(problem),
            plan: Plan::default(),
            trial: Plan::default(),
            energy: f64::INFINITY,
        }
    }

    /// Makes the trial the current plan if it is no more than `allowance` worse, and says whether it did.
    pub fn judge(&mut self, aim: &Aim, allowance: f64, found: &mut BestPlans) -> bool {
        let score = self.timer.score(&self.trial);
        found.consider(aim, score, &self.trial);
        let energy = energy(aim, &score, &self.timer.state);
        let accepted = energy <= self.energy + allowance;
        if accepted {
            self.energy = energy;
            std::mem::swap(&mut self.plan, &mut self.trial);
        }
        accepted
    }
}
