//! Which repairs of a front are worth a planner's look, and which of them to recommend.

use super::published::{events, still_owed};
use crate::outcome::{Outcome, carry};
use crate::plant::clock::{MINUTE, Seconds};
use crate::problem::{Objective, OpId, Problem, Score};
use crate::schedule::Schedule;
use crate::search::Goal;
use crate::search::calm::Tolerance;
use crate::search::timer::Timer;

/// "Not much worse" than the best repair is no more late orders, and at most these shares, or that time, more of
/// lateness and of the time to finish.
const TOLERATED_LATENESS: f64 = 0.05;
const TOLERATED_FINISH: f64 = 0.1;
const TOLERATED_FINISH_AS_GOAL: f64 = 0.02;
const TOLERATED_TIME: Seconds = 15 * MINUTE;
/// Keeping a step to its published time is not worth leaving its machine and worker idle for longer than this.
const TOLERATED_IDLING: Seconds = 60 * MINUTE;
/// Another machine, worker or turn disturbs as much as this many steps at other times.
const MOVES_PER_CHANGE: u32 = 4;

/// Whether all has gone as planned, and `schedule` is just the rest of the published one.
pub(super) fn is_uneventful(outcome: &Outcome, schedule: &Schedule) -> bool {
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

fn disturbance(problem: &Problem, schedule: &Schedule) -> u32 {
    let Some(published) = &problem.published else { return 0 };
    let difference = schedule.difference(problem, published);
    let weight = |&op: &OpId| published.weight(op, schedule.placements[op].times.start);
    MOVES_PER_CHANGE * difference.changed.iter().map(weight).sum::<u32>()
        + difference.moved.iter().map(weight).sum::<u32>()
}

/// The repairs of a front that are worth a planner's look, as indices into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choices {
    /// The calmest that is not much worse than the best.
    pub recommended: usize,
    pub calmest: usize,
    /// The best for the goal, then least late, and then soonest done, whatever it changes.
    pub best: usize,
}

impl Choices {
    pub fn of(outcome: &Outcome) -> Self {
        let (problem, front) = (&outcome.problem, &outcome.front);
        let standings = outcome.standings();
        let disturbances: Vec<u32> = front.iter().map(|schedule| disturbance(problem, schedule)).collect();
        let result = |index: usize| {
            let own = standings[index];
            let for_the_goal = match outcome.goal {
                Goal::Front | Goal::Lateness => 0,
                Goal::LateOrders => own.late_weight,
                Goal::Makespan => own[Objective::Makespan],
            };
            ((for_the_goal, own[Objective::Lateness]), own[Objective::Makespan])
        };
        let by_calm = |&index: &usize| (disturbances[index], result(index));
        let all = || 0..front.len();
        let best = all().min_by_key(|&index| (result(index), disturbances[index])).unwrap_or(0);
        let calmest = all().min_by_key(by_calm).unwrap_or(0);
        let mut recommended = calmest;
        if !is_uneventful(outcome, &front[calmest]) {
            let mut tolerable: Vec<usize> =
                all().filter(|&index| !is_much_worse(outcome, &front[index], &front[best])).collect();
            tolerable.sort_by_key(by_calm);
            recommended = tolerable.into_iter().find(|&index| !leaves_idle(problem, &front[index])).unwrap_or(best);
        }
        for other in [best, calmest] {
            let changes = |index: usize| front[index].score[Objective::Changed];
            let is_calmer = disturbances[other] < disturbances[recommended] || changes(other) < changes(recommended);
            if is_calmer && result(other).0 < result(recommended).0 {
                recommended = other;
            }
        }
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

/// What is not much worse than a repair with this score and so many late orders.
pub(super) fn tolerance(goal: Goal, best: &Score, late_orders: usize) -> Tolerance {
    let most =
        |objective, share: f64| best[objective] + ((best[objective] as f64 * share) as Seconds).max(TOLERATED_TIME);
    Tolerance {
        lateness: most(Objective::Lateness, TOLERATED_LATENESS),
        makespan: most(
            Objective::Makespan,
            if goal == Goal::Makespan { TOLERATED_FINISH_AS_GOAL } else { TOLERATED_FINISH },
        ),
        late_orders,
        late_weight: if goal == Goal::LateOrders { best.late_weight } else { i64::MAX },
    }
}

pub(crate) fn is_much_worse(outcome: &Outcome, schedule: &Schedule, best: &Schedule) -> bool {
    let (problem, own) = (&outcome.problem, schedule.standing(&outcome.problem));
    let most = tolerance(outcome.goal, &best.standing(problem), best.late_orders(problem).len());
    own[Objective::Lateness] > most.lateness
        || own[Objective::Makespan] > most.makespan
        || schedule.late_orders(problem).len() > most.late_orders
        || own.late_weight > most.late_weight
}
