//! What the status bar says when a search for a plan has ended.

use crate::app::state::message::{Notice, Offer};
use crate::outcome::Outcome;
use crate::schedule::summary::{gain_in_late_orders, gain_over_last};
use crate::search::Goal;

const REPEATS: &str = "The same plant, seed and iterations give the same schedules again.";
const DOES_NOT_REPEAT: &str = "A search by the clock can find other schedules each time, and its number of iterations \
    does not bring these back. Running again keeps them unless it beats them, and so does saving the plant.\n\
    For runs that repeat exactly, count the iterations from the outset, in Advanced.";

/// More than twice as long, in round figures.
pub(super) fn seconds_to_go_on(last: &Outcome) -> u64 {
    const STEPS: [u64; 6] = [10, 30, 60, 180, 600, 1_800];
    STEPS.into_iter().find(|&seconds| seconds as f64 > 2.2 * last.seconds).unwrap_or(STEPS[STEPS.len() - 1])
}

pub(super) struct SearchEnd<'a> {
    pub outcome: &'a Outcome,
    /// Its iterations were counted.
    pub repeats: bool,
    pub was_stopped: bool,
    /// It began afresh, and did worse than the result that it replaces.
    pub is_a_loss: bool,
}

impl SearchEnd<'_> {
    pub fn notice(&self) -> Notice {
        let outcome = self.outcome;
        let (mut sentences, mut offer) = (Vec::new(), None);
        if self.was_stopped {
            sentences.push("Stopped early.".to_owned());
        } else if outcome.is_improving && !self.repeats {
            sentences.push("The search was still improving when its time ended.".to_owned());
            offer = Some(Offer::GoOn { seconds: seconds_to_go_on(outcome) });
        }
        if self.is_a_loss {
            sentences.push("This run began afresh and did worse than the last. Undo brings that back.".to_owned());
        } else if let Some(before) = outcome.best_before.filter(|_| outcome.goal == Goal::LateOrders) {
            let late = outcome.front[outcome.usual_pick()].late_orders(&outcome.problem).len();
            sentences.push(gain_in_late_orders(late, &outcome.best(), &before));
        } else if let Some(before) = &outcome.best_before {
            sentences.push(gain_over_last(&outcome.problem, &outcome.best(), before));
        }
        sentences.push(format!("Found {}.", outcome.in_words()));
        let hint = Some(if self.repeats && !self.was_stopped { REPEATS } else { DOES_NOT_REPEAT });
        Notice { offer, hint, ..Notice::done(sentences.join(" ")) }
    }
}
