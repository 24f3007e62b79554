//! The least weighted lateness.
//!
//! Lateness is the weight of the overdue orders, summed over time. By any moment the shop has sold only so much
//! priced time, so of the orders due by then it can have finished no more weight than fits in that knapsack.

use super::params::PARAMS;
use super::prices::Prices;
use super::useful_hours::UsefulHours;
use super::{JUST_UNDER_ONE, Margins};
use crate::plant::clock::Seconds;
use crate::problem::{OpId, Order, Problem};

struct Promise {
    /// Its due date, or the end of its own chain of steps if that is later.
    due: Seconds,
    weight: f64,
    /// In priced time.
    cost: f64,
}

/// `ends` holds each operation's earliest end, and `finish` a lower bound on the makespan.
pub(super) fn least(
    problem: &Problem,
    hours: &UsefulHours,
    margins: &[Margins],
    ends: &[Seconds],
    prices: &Prices,
    finish: Seconds,
) -> f64 {
    let ready = |order: &Order| order.op_ids().map(|op| problem.ops[op].wait.over_at(ends[op])).max();
    let alone: f64 = problem.orders.iter().filter_map(|order| Some(order.lateness(ready(order)?))).sum();
    let cheapest = |op: OpId| prices.least_costs[op];
    let promise = |order: &Order| {
        let due = order.due?.max(ready(order)?);
        Some(Promise { due, weight: order.weight, cost: order.op_ids().map(cheapest).sum::<f64>() * JUST_UNDER_ONE })
    };
    let mut promises: Vec<Promise> = problem.orders.iter().filter_map(promise).filter(|p| p.cost > 0.0).collect();
    if promises.is_empty() {
        return alone;
    }
    promises.sort_by(|a, b| (b.weight / b.cost).total_cmp(&(a.weight / a.cost)));

    let first = promises.iter().map(|promise| promise.due).fold(finish, Seconds::min);
    let moment = |step: Seconds| first + (finish - first) * step / PARAMS.lateness_steps;
    let overdue = |from: Seconds, to: Seconds| {
        let mut room: f64 = problem.resource_ids().map(|r| prices.of[r] * hours.between(r, margins[r].head, to)).sum();
        let mut left_out = 0.0;
        for promise in promises.iter().filter(|promise| promise.due <= from) {
            let done = (room / promise.cost).clamp(0.0, 1.0);
            room -= promise.cost;
            left_out += promise.weight * (1.0 - done);
        }
        left_out * (to - from) as f64
    };
    alone + (0..PARAMS.lateness_steps).map(|step| overdue(moment(step), moment(step + 1))).sum::<f64>()
}
