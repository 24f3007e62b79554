//! Annealing of a dispatch rule, which greedy insertion turns into a plan under every rule of the shop.
//!
//! Where nights and weekends make lateness jump, what matters most is which orders get through before them and
//! whose time is kept free for that. One move here changes what would take hundreds of moves of single operations.
//! The rule is first drafted as a whole, and then a window passes over the orders' ranks. A foal that is not raw starts
//! from the ranks that the orders have in its plan.

mod draft;
mod params;
mod policy;
mod stack;
mod stakes;
mod window;

#[cfg(test)]
mod tests;

use super::foal::Foal;
use super::method::Search;
use super::setting::Setting;
use crate::search::timer::Timer;
use draft::Drafter;
use params::PARAMS;
use window::Reranker;

pub(super) struct RankSearch<'a> {
    setting: &'a Setting<'a>,
    drafter: Drafter<'a>,
    reranker: Option<Reranker<'a>>,
}

impl<'a> RankSearch<'a> {
    pub fn new(setting: &'a Setting<'a>, foal: &mut Foal) -> Self {
        Self { setting, drafter: Drafter::new(setting, foal), reranker: None }
    }
}

impl Search for RankSearch<'_> {
    fn step(&mut self, done: f64, foal: &mut Foal) -> f64 {
        let problem = self.setting.problem;
        // Inserting an operation costs about as much as timing it ten times, and three more for each offer.
        let insertion = Timer::cost_of(problem, 10 * problem.open.len() + 3 * problem.offers().count());
        let Some(rule) = self.drafter.rule().filter(|_| done >= PARAMS.drafting) else {
            self.drafter.step(foal);
            return insertion;
        };
        let reranker = self.reranker.get_or_insert_with(|| Reranker::new(self.setting, rule, foal));
        let searched = reranker.step((done - PARAMS.drafting) / (1.0 - PARAMS.drafting), foal);
        insertion * (1 + searched) as f64 / problem.open.len() as f64
    }
}
