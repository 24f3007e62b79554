//! Searching again on a plant that has not changed. A search by the clock differs from run to run, so it builds on the
//! last result and gives up nothing of it that it has not beaten.

use std::sync::Arc;

use super::Outcome;
use crate::files::saved::Published;
use crate::plant::Plant;
use crate::problem::Objective;
use crate::schedule::Schedule;
use crate::schedule::pick::Pick;
use crate::search::plan::Plan;
use crate::search::{Settings, most_schedules};

/// A front that keeps an earlier one may grow to this many times the usual size.
const GROWTH: usize = 2;

impl Outcome {
    /// Whether a new search builds on this one. A search that counts its iterations never does, so that it repeats.
    pub fn is_basis_for(&self, plant: &Plant, repairs: Option<&Published>, settings: &Settings) -> bool {
        settings.is_by_clock() && self.problem.plant == *plant && self.repairs.as_deref() == repairs
    }

    /// The whole front as starting points for the same problem.
    pub fn plans(&self) -> Vec<Plan> {
        self.front.iter().map(|schedule| Plan::of(&self.problem, schedule)).collect()
    }

    /// With all schedules of its basis that none of its own beats.
    pub fn keeping(mut self, basis: &Self) -> Self {
        let own = self.worth_adding_to(basis);
        self.front = basis.front.iter().cloned().chain(own).collect();
        // Whichever beats another comes before it, and of two alike the older does, which may have been tidied.
        let mut turns: Vec<usize> = (0..self.front.len()).collect();
        turns.sort_by_key(|&index| self.front[index].score);
        if self.problem.has_spread() {
            // One that is better on paper must not push out one that can be expected to do better.
            turns.splice(..0, [Pick::Balanced, Pick::Least(Objective::Lateness)].map(|pick| self.choose(pick)));
        }
        let mut front: Vec<Arc<Schedule>> = Vec::new();
        for schedule in turns.into_iter().map(|index| &self.front[index]) {
            if front.iter().all(|kept| kept.score.trades_with(&schedule.score)) {
                front.push(schedule.clone());
            }
        }
        front.sort_by_key(|schedule| schedule.score);
        Self { front, ..self }
    }

    /// Its picks, all that take another's place, and an even choice of the rest as far as there is room.
    fn worth_adding_to(&self, basis: &Self) -> Vec<Arc<Schedule>> {
        let picks = Objective::ALL.map(Pick::Least).into_iter().chain([Pick::Balanced]);
        let picks: Vec<usize> = picks.map(|pick| self.choose(pick)).collect();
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
