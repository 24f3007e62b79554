//! A group's first members: an order of priority, put through greedy insertion.

use std::ops::Range;

use super::aim::Aim;
use super::resource_costs::ResourceCosts;
use super::working_time::WorkingTime;
use crate::plant::clock::Seconds;
use crate::problem::calendar::HORIZON;
use crate::problem::{Objective, Order, Problem, Score};
use crate::search::dispatch::by_order;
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
    /// The time that the shop is taken to need for a second of priced work.
    slowdown: Range<f64>,
    /// How long before its due date an order must be begun, in lengths of its own chain of steps.
    lead: Range<f64>,
    /// The rule looks at every order for each place, so it only looks this far down the list of due dates.
    lookahead: usize,
}

const PARAMS: FounderParams = FounderParams {
    urgency_chance: 0.3,
    scarcity_weight: 0.5..3.0,
    work_noise: 0.7..1.4,
    slowdown: 1.0..1.5,
    lead: 0.5..3.0,
    lookahead: 500,
};

/// Later than any due date, and still finite when divided by the least weight.
const NEVER_DUE: f64 = f64::MAX / 1e20;
const LEAST_WEIGHT: f64 = 1e-6;

pub(super) fn plan(
    problem: &Problem,
    working_time: &WorkingTime,
    aim: &Aim,
    best: &Score,
    inserter: &mut Inserter,
    rng: &mut Rng,
) -> Plan {
    let minds = |objective| aim.minds(objective, problem, best);
    let mut plan = if minds(Objective::Lateness) || rng.chance(PARAMS.urgency_chance) {
        most_urgent_first(problem, working_time, rng)
    } else {
        longest_first(problem, rng)
    };
    let minded: Vec<Objective> = Objective::ALL.into_iter().filter(|&objective| minds(objective)).collect();
    if minded == [Objective::TotalWorkload] {
        // A second of load outweighs any delay, so the front holds the least total workload from the start.
        inserter.decode_choosing(&mut plan, |_| Choice::Best, |op, mode| problem.ops[op].load(mode) * HORIZON);
    } else {
        let mut costs = ResourceCosts::new(problem);
        costs.set(aim, rng.log_uniform(PARAMS.scarcity_weight));
        inserter.decode_choosing(&mut plan, |_| Choice::Best, |op, mode| costs.of(op, mode));
    }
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

/// An order as one job for a shop that is one machine, in working time.
struct Job {
    order: usize,
    work: f64,
    begin_by: f64,
}

/// For little lateness: the shop is taken as one machine that works through priced time, and the next order is
/// the one with the least weighted modified due date.
fn most_urgent_first(problem: &Problem, working_time: &WorkingTime, rng: &mut Rng) -> Plan {
    let slowdown = rng.log_uniform(PARAMS.slowdown);
    let lead = rng.log_uniform(PARAMS.lead);
    let mut waiting = Vec::new();
    for (index, order) in problem.orders.iter().enumerate() {
        let last_wait = order.op_ids().next_back().map_or(0, |op| problem.ops[op].wait.length());
        let due = order.due.map_or(NEVER_DUE, |due| working_time.until(due - last_wait) as f64);
        let begin_by = due - lead * longest_chain(problem, order) as f64;
        waiting.push(Job { order: index, work: slowdown * priced_work(problem, order), begin_by });
    }
    // The most pressing stand last, where removing one is cheap.
    waiting.sort_by(|a, b| b.begin_by.total_cmp(&a.begin_by));

    let mut ranks = vec![0; problem.orders.len()];
    let mut time = 0.0;
    for rank in 0..ranks.len() {
        let modified_due =
            |job: &Job| job.work.max(job.begin_by - time) / problem.orders[job.order].weight.max(LEAST_WEIGHT);
        let in_view = waiting.len().saturating_sub(PARAMS.lookahead)..waiting.len();
        let next = in_view.min_by(|&a, &b| modified_due(&waiting[a]).total_cmp(&modified_due(&waiting[b])));
        let job = waiting.remove(next.unwrap_or(0));
        ranks[job.order] = rank;
        time += job.work;
    }
    by_order(problem, |order, _| ranks[order])
}

fn priced_work(problem: &Problem, order: &Order) -> f64 {
    problem.bounds().prices.least_costs[order.ops.clone()].iter().sum()
}

fn longest_chain(problem: &Problem, order: &Order) -> Seconds {
    let open = order.op_ids().filter(|&op| problem.ops[op].is_open());
    open.map(|op| problem.bounds().tails[op] + problem.ops[op].modes[0].work).max().unwrap_or(0)
}
