//! A group's first members: an order of priority, put through greedy insertion.

use std::ops::Range;

use super::aim::Aim;
use super::setting::Setting;
use super::urgency::Urgency;
use crate::plant::clock::Seconds;
use crate::problem::calendar::HORIZON;
use crate::problem::{Objective, OpId, Problem};
use crate::search::insertion::Inserter;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

/// For [`Aim::rates`].
const THRIFT: Range<f64> = 0.5..3.0;
/// The factor on each order's work, so that founders differ.
const NOISE: Range<f64> = 0.7..1.4;

pub(super) fn plan(setting: &Setting, aim: &Aim, inserter: &mut Inserter, rng: &mut Rng) -> Plan {
    let Setting { problem, working_time, backlog, .. } = setting;
    let (prices, noise): (_, Vec<f64>) =
        (&problem.bounds().prices, problem.orders.iter().map(|_| rng.log_uniform(NOISE)).collect());
    let mut plan = if aim.minds(Objective::Lateness) {
        let work = |op: OpId| prices.least_costs[op] * noise[problem.ops[op].order].cbrt();
        let places = Urgency::USUAL.places(problem, working_time, backlog, work);
        Plan { order: backlog.operations(&backlog.ranked(places)), ..Plan::quickest(problem) }
    } else {
        longest_first(problem, &noise)
    };
    let mut rates = aim.rates(problem, &prices.of, rng.log_uniform(THRIFT));
    if Objective::ALL.into_iter().all(|objective| aim.minds(objective) == (objective == Objective::TotalWorkload)) {
        // A second of load outweighs any delay, so the front holds the least total workload from the start.
        rates = problem.resources.iter().map(|resource| f64::from(resource.is_machine()) * HORIZON as f64).collect();
    }
    inserter.charge(&rates);
    inserter.dispatch(&mut plan);
    plan
}

/// For a soon finish: the operations with the most work still behind them go first.
fn longest_first(problem: &Problem, noise: &[f64]) -> Plan {
    let mut plan = Plan::quickest(problem);
    plan.order.sort_by_cached_key(|&id| {
        let op = &problem.ops[id];
        let remaining = (problem.bounds().tails[id] + op.modes[0].work) as f64 * noise[op.order];
        (op.pinned_start.unwrap_or(Seconds::MAX), -(remaining as Seconds))
    });
    plan
}
