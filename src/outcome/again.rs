//! Searching again on a plant that has not changed. A search by the clock differs from run to run, so it builds on the
//! last result and gives up nothing of it that it has not beaten.

use std::sync::Arc;

use super::{BY_EXPECTATION, Chooser, Outcome, Picked, Tidying};
use crate::files::saved::Published;
use crate::problem::{Objective, Problem, Score};
use crate::schedule::Schedule;
use crate::schedule::pick::{Pick, ideal};
use crate::search::pareto::front_in_turn;
use crate::search::plan::Plan;
use crate::search::{Goal, Settings, most_schedules};

/// A front that keeps an earlier one may grow to this many times the usual size.
const GROWTH: usize = 2;

impl Outcome {
    /// What a new search of `problem` builds on, if anything: this result as it stands, or for a plan made afresh, these
    /// repairs without their count of changes. A search that counts its iterations builds on nothing, so that it repeats.
    pub fn basis_for(&self, problem: &Arc<Problem>, repairs: Option<&Published>, settings: &Settings) -> Option<Self> {
        if !settings.is_by_clock() || self.problem.plant != problem.plant {
            None
        } else if self.repairs.as_deref() == repairs {
            Some(self.clone())
        } else if repairs.is_none() {
            self.as_fresh_plans(problem)
        } else {
            None
        }
    }

    fn as_fresh_plans(&self, problem: &Arc<Problem>) -> Option<Self> {
        let mut fresh = Self { problem: problem.clone(), repairs: None, front: Vec::new(), ..self.clone() };
        for repair in &self.front {
            let mut schedule = Schedule::from_records(problem, &repair.records(&self.problem)).ok()?;
            schedule.before_tidying = repair.before_tidying;
            if let Some(score) = &mut schedule.before_tidying {
                score[Objective::Changed] = 0;
            }
            fresh.absorb(schedule);
        }
        Some(fresh)
    }

    /// The best value of each objective. Where times vary, it is the best that can be expected.
    pub fn best(&self) -> Score {
        let expected: Vec<Score> = self.front.iter().map(|schedule| schedule.expected(&self.problem)).collect();
        ideal(&expected)
    }

    /// Whether it is for the same plant as the `last` result, but finishes later at its best or is more late.
    pub fn is_behind(&self, last: &Self) -> bool {
        if self.best_before.is_some() || self.problem.plant != last.problem.plant {
            return false;
        }
        let (own, before) = (self.best(), last.best());
        [Objective::Makespan, Objective::Lateness].into_iter().any(|objective| own[objective] > before[objective])
    }

    /// The whole front as starting points for the same problem.
    pub fn plans(&self) -> Vec<Plan> {
        self.front.iter().map(|schedule| Plan::of(&self.problem, schedule)).collect()
    }

    /// Ends a search: keeps what it has not beaten of its `basis`, and tidies the schedule that is chosen.
    pub fn conclude(mut self, basis: Option<&Self>, tidying: &Tidying, choose: Option<&Chooser>) -> Picked {
        let tidy = |outcome: &mut Self, tidying: &Tidying| match choose {
            Some(choose) => outcome.tidy(choose(outcome), tidying),
            None => {
                outcome.tidy_picks(tidying);
                outcome.usual_pick()
            }
        };
        // Tidied first, or an untidy schedule would push out a tidy one that is hardly worse.
        let mut pick = tidy(&mut self, tidying);
        if let Some(basis) = basis {
            self.keep(basis);
            self.best_before = Some(basis.best());
            pick = tidy(&mut self, &tidying.still_matching(basis.scores()));
        }
        Picked { outcome: self, pick }
    }

    /// Takes in all schedules of its basis that none of its own beats.
    fn keep(&mut self, basis: &Self) {
        let own = self.worth_adding_to(basis);
        self.front = basis.front.iter().cloned().chain(own).collect();
        let (scores, mut turns) = (self.scores(), Vec::new());
        if self.goal == Goal::LateOrders {
            // The late orders are no objective, so a schedule with more of them could push out the one with the fewest.
            turns.push(self.usual_pick());
        }
        if self.problem.has_spread() {
            // One that is better on paper must not push out one that can be expected to do better. Where a new pick
            // and an old one cannot both stay, the old does, and so the basis's other pick must be there too.
            let mut own_picks = BY_EXPECTATION.map(|pick| self.choose(pick));
            own_picks.sort_unstable();
            turns.extend(own_picks);
            turns.extend(BY_EXPECTATION.map(|pick| basis.choose(pick)));
        }
        // Whichever beats another comes before it, and of two alike the older does, which may have been tidied.
        let mut by_score: Vec<usize> = (0..scores.len()).collect();
        by_score.sort_by_key(|&index| scores[index]);
        turns.extend(by_score);
        self.front = front_in_turn(&scores, turns).into_iter().map(|index| self.front[index].clone()).collect();
    }

    /// Its picks, all that take another's place, and an even choice of the rest as far as there is room.
    fn worth_adding_to(&self, basis: &Self) -> Vec<Arc<Schedule>> {
        let picks: Vec<usize> = Pick::all(&Objective::ALL).into_iter().map(|pick| self.choose(pick)).collect();
        let (mut needed, mut rest) = (Vec::new(), Vec::new());
        for (index, schedule) in self.front.iter().enumerate() {
            let takes_a_place = basis.front.iter().any(|old| schedule.score.covers(&old.score));
            if takes_a_place || picks.contains(&index) { needed.push(schedule) } else { rest.push(schedule) }
        }
        let room = (GROWTH * most_schedules(&self.problem)).saturating_sub(basis.front.len()).min(rest.len());
        needed.extend((0..room).map(|taken| rest[taken * rest.len() / room]));
        needed.into_iter().cloned().collect()
    }
}
