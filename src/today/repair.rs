//! Plans again from Now on, disturbing the published schedule as little as it can.

use std::sync::Arc;

use super::published::{events, still_owed};
use crate::files::saved::Published;
use crate::outcome::{self, Outcome, carry};
use crate::plant::Plant;
use crate::plant::clock::{MINUTE, Seconds};
use crate::plant::finding::Findings;
use crate::problem::{Objective, Problem, Scope, compile_for};
use crate::schedule::Schedule;
use crate::schedule::pick::Delivery;
use crate::search::plan::Plan;
use crate::search::timer::Timer;
use crate::search::warm::Hint;
use crate::search::{Progress, Settings, Stop, warm};

/// "Not much worse" than the best repair is no more late orders, and at most this much more lateness and time.
const TOLERATED_SHARE: f64 = 0.1;
const TOLERATED_TIME: Seconds = 15 * MINUTE;
/// Keeping a step to its published time is not worth leaving its machine and worker idle for longer than this.
const TOLERATED_IDLING: Seconds = 60 * MINUTE;
/// Another machine, worker or turn disturbs as much as this many steps at other times.
const MOVES_PER_CHANGE: usize = 4;

/// A plant, compiled with the schedule that it is to repair.
pub(crate) struct Repair {
    pub problem: Arc<Problem>,
    published: Arc<Published>,
    /// The published order and pairs, as far as they still hold.
    pub(super) as_published: Plan,
}

impl Repair {
    pub fn new(plant: &Plant, published: Arc<Published>, scope: Scope) -> Result<Self, Findings> {
        let problem = compile_for(plant, scope, Some(&published.on(&plant.clock()))).or_findings()?;
        let mut turns: Vec<_> = problem.op_ids().filter_map(|op| Some((op, problem.promised(op)?))).collect();
        turns.sort_by_key(|(_, was)| was.rank);
        let as_published =
            warm::plan(&problem, turns.into_iter().map(|(op, was)| Hint { op, pair: was.pair, team: was.team }));
        Ok(Self { problem, published, as_published })
    }

    /// Searches from the published schedule and from an `earlier` search's front, with the number of changes as one
    /// more objective.
    pub fn search(
        &self,
        earlier: Option<&Outcome>,
        settings: &Settings,
        stop: &Stop,
        report: &mut (dyn FnMut(Progress) + Send),
    ) -> Result<Outcome, Findings> {
        let problem = &self.problem;
        let mut starts = vec![self.as_published.clone()];
        starts.extend(earlier.into_iter().flat_map(|earlier| earlier.carry_to(problem)));
        let mut outcome = outcome::solve(problem, settings, &starts, stop, report)?;
        outcome.repairs = Some(self.published.clone());
        for schedule in &mut outcome.front {
            let held = self.held(&carry(schedule, problem, problem));
            if let Some(held) = held.filter(|held| held.score == schedule.score && !leaves_idle(problem, held)) {
                *schedule = Arc::new(held);
            }
        }
        // Closing up gaps that the planner left on purpose counts as no change, but it is not what was published.
        if let Some(held) = self.slipping().filter(|held| is_uneventful(&outcome, held)) {
            outcome.front.retain(|other| other.score[Objective::Changed] > 0);
            outcome.absorb(held);
        }
        Ok(outcome)
    }

    /// Adds the schedule in which work only slips, even if one that also pulls work forward beats it in every figure.
    pub fn with_slipping(&self, mut outcome: Outcome) -> Outcome {
        if let Some(held) = self.slipping()
            && outcome.front.iter().all(|known| **known != held)
        {
            outcome.front.insert(outcome.front.partition_point(|known| known.score < held.score), Arc::new(held));
        }
        outcome
    }

    /// The published schedule, in which work only slips.
    pub(super) fn slipping(&self) -> Option<Schedule> {
        self.held(&self.as_published)
    }

    /// The plan with nothing earlier than it was published.
    pub(super) fn held(&self, plan: &Plan) -> Option<Schedule> {
        Timer::new(&self.problem).schedule(plan, |op| self.problem.promised(op).map_or(0, |was| was.start)).ok()
    }
}

/// Whether all has gone as planned, and `schedule` is just the rest of the published one.
fn is_uneventful(outcome: &Outcome, schedule: &Schedule) -> bool {
    let (problem, Some(published)) = (&outcome.problem, &outcome.repairs) else { return false };
    if disturbance(problem, schedule) > 0 {
        return false;
    }
    let all = published.on(&problem.clock);
    let to_come = all.iter().filter(|record| record.times.end > 0 || record.times.start >= 0).count();
    let unfinished = problem.labels.iter().filter(|label| !label.is_finished).count();
    unfinished == to_come
        && still_owed(published, &problem.plant).len() == to_come
        && events(published, &problem.plant).is_empty()
}

fn disturbance(problem: &Problem, schedule: &Schedule) -> usize {
    let Some(published) = &problem.published else { return 0 };
    let difference = schedule.difference(problem, published);
    MOVES_PER_CHANGE * difference.changed.len() + difference.moved.len()
}

/// The repairs of a front that are worth a planner's look, as indices into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choices {
    /// The calmest that is not much worse than the best.
    pub recommended: usize,
    pub calmest: usize,
    /// Least late and soonest done, whatever it changes.
    pub best: usize,
}

impl Choices {
    pub fn of(outcome: &Outcome) -> Self {
        let (problem, front) = (&outcome.problem, &outcome.front);
        let standings = outcome.standings();
        let delivery = Delivery::among(&standings, problem.ops.len());
        let disturbances: Vec<usize> = front.iter().map(|schedule| disturbance(problem, schedule)).collect();
        let cost = |index: usize| delivery.cost_of(&standings[index]);
        let by_calm =
            |a: &usize, b: &usize| disturbances[*a].cmp(&disturbances[*b]).then(cost(*a).total_cmp(&cost(*b)));
        let all = || 0..front.len();
        let best = all().min_by(|a, b| cost(*a).total_cmp(&cost(*b)).then(by_calm(a, b))).unwrap_or(0);
        let calmest = all().min_by(by_calm).unwrap_or(0);
        let recommended = if is_uneventful(outcome, &front[calmest]) {
            calmest
        } else {
            let mut tolerable: Vec<usize> =
                all().filter(|&index| !is_much_worse(problem, &front[index], &front[best])).collect();
            tolerable.sort_by(by_calm);
            tolerable.into_iter().find(|&index| !leaves_idle(problem, &front[index])).unwrap_or(best)
        };
        Self { recommended, calmest, best }
    }
}

/// Whether some step waits long for its published time, though all is ready for it.
pub(crate) fn leaves_idle(problem: &Problem, schedule: &Schedule) -> bool {
    let Ok(prompt) = Timer::new(problem).schedule(&carry(schedule, problem, problem), |_| 0) else { return false };
    problem.open.iter().any(|&id| {
        let (op, placed) = (&problem.ops[id], &schedule.placements[id]);
        let hours = op.mode_of(placed.pair).map(|mode| &problem.calendars[op.modes[mode].calendar]);
        hours.is_some_and(|hours| {
            hours.open_between(prompt.placements[id].times.start, placed.times.start) > TOLERATED_IDLING
        })
    })
}

pub(crate) fn is_much_worse(problem: &Problem, schedule: &Schedule, best: &Schedule) -> bool {
    let exceeds = |objective: Objective| {
        let (own, least) = (schedule.standing(problem)[objective], best.standing(problem)[objective]);
        own > least + ((least as f64 * TOLERATED_SHARE) as Seconds).max(TOLERATED_TIME)
    };
    exceeds(Objective::Lateness)
        || exceeds(Objective::Makespan)
        || schedule.late_orders(problem).len() > best.late_orders(problem).len()
}
