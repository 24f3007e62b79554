//! A group's first members: an order of priority, put through greedy insertion.

use std::ops::Range;

use super::aim::Aim;
use super::backlog::Backlog;
use super::resource_costs::ResourceCosts;
use super::urgency::Urgency;
use super::working_time::WorkingTime;
use crate::plant::clock::Seconds;
use crate::problem::calendar::HORIZON;
use crate::problem::{Objective, Problem, Score};
use crate::search::insertion::{Choice, Inserter};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

struct FounderParams {
    /// The chance of going by urgency although lateness does not count.
    urgency_chance: f64,
    /// For [`ResourceCosts::set`].
    scarcity_weight: Range<f64>,
    /// The factor on each order's remaining work, so that founders differ.
    work_noise: Range<f64>,
    /// For [`Urgency`].
    slowdown: Range<f64>,
    lead: Range<f64>,
}

const PARAMS: FounderParams = FounderParams {
    urgency_chance: 0.3,
    scarcity_weight: 0.5..3.0,
    work_noise: 0.7..1.4,
    slowdown: 1.0..1.5,
    lead: 0.5..3.0,
};

pub(super) fn plan(
    problem: &Problem,
    working_time: &WorkingTime,
    backlog: &Backlog,
    aim: &Aim,
    best: &Score,
    inserter: &mut Inserter,
    rng: &mut Rng,
) -> Plan {
    let minds = |objective| aim.minds(objective, problem, best);
    let mut plan = if minds(Objective::Lateness) || rng.chance(PARAMS.urgency_chance) {
        most_urgent_first(problem, working_time, backlog, rng)
    } else {
        longest_first(problem, rng)
    };
    let minded: Vec<Objective> = Objective::ALL.into_iter().filter(|&objective| minds(objective)).collect();
    let mut costs = ResourceCosts::new(problem);
    if minded == [Objective::TotalWorkload] {
        // A second of load outweighs any delay, so the front holds the least total workload from the start.
        for machine in problem.machines() {
            costs.rates[machine] = HORIZON as f64;
        }
    } else {
        costs.set(aim, rng.log_uniform(PARAMS.scarcity_weight));
    }
    inserter.charge(&costs.rates);
    inserter.decode_choosing(&mut plan, |_| Choice::Best);
    plan
}

/// For a soon finish: the operations with the most work still behind them go first.
fn longest_first(problem: &Problem, rng: &mut Rng) -> Plan {
    let noise: Vec<f64> = problem.orders.iter().map(|_| rng.log_uniform(PARAMS.work_noise)).collect();
    let mut plan = Plan::quickest(problem);
    plan.order.sort_by_cached_key(|&id| {
        let op = &problem.ops[id];
        let remaining = (problem.bounds().tails[id] + op.modes[0].work) as f64 * noise[op.order];
        (op.pinned_start.unwrap_or(Seconds::MAX), -(remaining as Seconds))
    });
    plan
}

/// For little lateness.
fn most_urgent_first(problem: &Problem, working_time: &WorkingTime, backlog: &Backlog, rng: &mut Rng) -> Plan {
    let urgency = Urgency { slowdown: rng.log_uniform(PARAMS.slowdown), lead: rng.log_uniform(PARAMS.lead) };
    let places = urgency.places(problem, working_time, backlog, |op| problem.bounds().prices.least_costs[op]);
    Plan { order: backlog.operations(&backlog.ranked(places)), ..Plan::quickest(problem) }
}
