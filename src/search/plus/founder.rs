//! A group's first members: an order of priority, put through greedy insertion.

use crate::plant::clock::Seconds;
use crate::problem::{OpId, Order, Problem};
use crate::search::dispatch::by_order;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

use super::aim::Aim;
use super::sketch::Sketch;
use super::tariff::Tariff;
use crate::problem::calendar::HORIZON;
use crate::problem::{Objective, Score};
use crate::search::insertion::{Choice, Inserter};

pub(super) fn plan(
    problem: &Problem,
    sketch: &Sketch,
    aim: &Aim,
    best: &Score,
    inserter: &mut Inserter,
    rng: &mut Rng,
) -> Plan {
    let minds = |objective| aim.minds(objective, problem, best);
    let mut plan = if minds(Objective::Lateness) || rng.chance(0.3) {
        most_urgent_first(problem, sketch, rng)
    } else {
        longest_first(problem, rng)
    };
    if Objective::ALL.into_iter().all(|objective| minds(objective) == (objective == Objective::TotalWorkload)) {
        // A second of load outweighs any delay, so the front holds the least total workload from the start.
        inserter.decode_choosing(&mut plan, |_| Choice::Best, |op, mode| problem.ops[op].load(mode) * HORIZON);
    } else {
        let mut tariff = Tariff::new(problem);
        tariff.set(aim, rng.magnitude(0.5, 3.0));
        inserter.decode_choosing(&mut plan, |_| Choice::Best, |op, mode| tariff.cost(op, mode));
    }
    plan
}

/// For a soon finish: the operations with the most work still behind them go first.
fn longest_first(problem: &Problem, rng: &mut Rng) -> Plan {
    let stretch: Vec<f64> = problem.orders.iter().map(|_| rng.magnitude(0.7, 1.4)).collect();
    let mut plan = Plan::quickest(problem);
    plan.order.sort_by_cached_key(|&id| {
        let op = &problem.ops[id];
        let remaining = (problem.bounds().tails[id] + op.modes[0].work) as f64 * stretch[op.order];
        (op.pinned_start.unwrap_or(Seconds::MAX), -(remaining as Seconds))
    });
    plan
}

/// For little lateness: the shop is taken as one machine that works through priced time, and the next order is
/// the one with the least weighted modified due date.
fn most_urgent_first(problem: &Problem, sketch: &Sketch, rng: &mut Rng) -> Plan {
    // The rule looks at every order for each place, so it only looks this far down the list of due dates.
    const LOOKAHEAD: usize = 500;
    let (bounds, pace, lead) = (problem.bounds(), rng.magnitude(1.0, 1.5), rng.magnitude(0.5, 3.0));
    let measure = |order: &Order| {
        let open = || order.op_ids().filter(|&op| !problem.ops[op].modes.is_empty());
        let cheapest = |op: OpId| {
            problem.ops[op]
                .modes
                .iter()
                .take(32)
                .map(|mode| bounds.prices.cost(&problem.ops[op], mode))
                .fold(f64::MAX, f64::min)
        };
        let chain = open().map(|op| bounds.tails[op] + problem.ops[op].modes[0].work).max().unwrap_or(0);
        let last_wait = order.op_ids().next_back().map_or(0, |op| problem.ops[op].wait.length());
        let due = order.due.map_or(f64::MAX / 1e20, |due| sketch.working(due - last_wait) as f64);
        (pace * open().map(cheapest).sum::<f64>(), due - lead * chain as f64)
    };
    let measures: Vec<(f64, f64)> = problem.orders.iter().map(measure).collect();
    let mut waiting: Vec<usize> = (0..measures.len()).collect();
    waiting.sort_by(|&a, &b| measures[b].1.total_cmp(&measures[a].1));
    let (mut ranks, mut time) = (vec![0; measures.len()], sketch.working(problem.now) as f64);
    for rank in 0..measures.len() {
        let urgency = |at: usize| {
            let (work, due) = measures[waiting[at]];
            work.max(due - time) / problem.orders[waiting[at]].weight.max(1e-6)
        };
        let next =
            (waiting.len().saturating_sub(LOOKAHEAD)..waiting.len()).min_by(|&a, &b| urgency(a).total_cmp(&urgency(b)));
        let order = waiting.remove(next.unwrap_or(0));
        (ranks[order], time) = (rank, time + measures[order].0);
    }
    by_order(problem, |order, _| ranks[order])
}
