//! Where times vary, a move that costs nothing on paper may still use up a margin.

use std::ops::RangeInclusive;

use crate::problem::Problem;
use crate::schedule::simulation::{Draws, Ending, Simulator};
use crate::search::mover::Mover;

/// The draws are as many as come to this many operations, within these limits.
const OPERATIONS: usize = 50_000;
const DRAWS: RangeInclusive<usize> = 16..=192;
/// Simulating an operation takes as long as timing this many.
pub(super) const COST_OF_A_DRAW: usize = 10;

pub(super) struct Guard<'a> {
    simulator: Simulator<'a>,
    draws: Draws,
    /// By draw, for the schedule as it was before tidying.
    endings: Vec<Ending>,
    /// By how much the sums over all draws may grow.
    allowance: Ending,
    /// The draws that it has run.
    pub runs: usize,
}

impl<'a> Guard<'a> {
    /// `None` if the times are exact. The mover must have been timed.
    pub fn new(problem: &'a Problem, mover: &Mover, seed: u64) -> Option<Self> {
        if !problem.has_spread() {
            return None;
        }
        let count = (OPERATIONS / problem.ops.len().max(1)).clamp(*DRAWS.start(), *DRAWS.end());
        let (mut simulator, draws) = (Simulator::new(problem), Draws::new(problem, count, seed));
        simulator.load(mover.lines());
        let endings: Vec<Ending> = draws.iter().map(|paces| simulator.run(paces)).collect();
        // So few draws are a rough guide, and half of the allowance is for their error.
        let share = problem.leeway.tidying / 2.0;
        let allowance = Ending {
            finish: (share * endings.iter().map(|ending| ending.finish as f64).sum::<f64>()) as i64,
            lateness: share * endings.iter().map(|ending| ending.lateness).sum::<f64>(),
            ..Ending::default()
        };
        Some(Self { simulator, draws, endings, allowance, runs: 0 })
    }

    /// Whether the plan as last timed does about as well as the schedule did. What it gains in one draw does not make up
    /// for a loss in another, since that is mostly luck.
    pub fn passes(&mut self, mover: &Mover) -> bool {
        self.simulator.load(mover.lines());
        let mut lost = Ending::default();
        for (paces, was) in self.draws.iter().zip(&self.endings) {
            let ending = self.simulator.run(paces);
            self.runs += 1;
            lost.finish += (ending.finish - was.finish).max(0);
            lost.lateness += (ending.lateness - was.lateness).max(0.0);
            if lost.finish > self.allowance.finish || lost.lateness > self.allowance.lateness {
                return false;
            }
        }
        true
    }
}
