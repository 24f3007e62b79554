//! What the operations buy of each resource's time, at any prices for it.

use crate::problem::{Hold, Op, Problem, ResourceKind};

/// What the open operations buy.
pub(super) struct Purchases {
    /// By kind of operation, the cost of its cheapest offer.
    pub costs: Vec<f64>,
    /// By resource, in seconds.
    pub demand: Vec<f64>,
}

/// `prices` are by resource. Work is shared among all offers, and all machines, that cost less than the share `blur`
/// more than the cheapest. Without that, demand would leap from one worker to the next and prices never settle.
pub(super) fn buy(problem: &Problem, prices: &[f64], blur: f64) -> Purchases {
    let set_prices: Vec<f64> = problem.offers().least_by_set(prices).collect();
    let mut set_demand = vec![0.0; set_prices.len()];
    let mut bought = Purchases { costs: Vec::new(), demand: vec![0.0; prices.len()] };
    let mut shares = Vec::new();
    for kind in &problem.offers().kinds {
        let (op, offers) = (&problem.ops[kind.first], problem.offers().of(kind.first));
        let extras = if op.is_plain { Vec::new() } else { cheapest_extras(op, prices) };
        let for_extras: f64 = extras.iter().map(|hold| prices[hold.resource]).sum();
        let (unattended, count) = (op.unattended as f64, kind.count as f64);
        shares.clear();
        shares.extend(offers.iter().map(|offer| {
            let for_machine = set_prices[offer.machines];
            offer.work as f64 * (for_machine + prices[offer.worker] + for_extras) + unattended * for_machine
        }));
        let mut cost = share_out(&mut shares, blur);
        let mut work = 0.0;
        for (offer, &share) in offers.iter().zip(&shares).filter(|&(_, &share)| share > 0.0) {
            work += share * offer.work as f64;
            bought.demand[offer.worker] += count * share * offer.work as f64;
            set_demand[offer.machines] += count * share * (offer.work as f64 + unattended);
        }
        for hold in extras {
            let while_unattended = hold.length(op, 0) as f64;
            cost += prices[hold.resource] * while_unattended;
            bought.demand[hold.resource] += count * (work + while_unattended);
        }
        bought.costs.push(cost);
    }
    for (set, demand) in problem.offers().machine_sets.iter().zip(set_demand) {
        shares.clear();
        shares.extend(set.iter().map(|&machine| prices[machine]));
        share_out(&mut shares, blur);
        for (&machine, share) in set.iter().zip(&shares) {
            bought.demand[machine] += share * demand;
        }
    }
    bought
}

/// Turns costs into shares that sum to 1, and returns the least cost.
#[inline]
fn share_out(costs: &mut [f64], blur: f64) -> f64 {
    let mut least = f64::MAX;
    for &cost in costs.iter() {
        if cost < least {
            least = cost;
        }
    }
    let (limit, mut sum) = (least * (1.0 + blur) + 1e-30, 0.0);
    for cost in costs.iter_mut() {
        *cost = if *cost < limit { limit - *cost } else { 0.0 };
        sum += *cost;
    }
    let scale = 1.0 / sum;
    for share in costs {
        *share *= scale;
    }
    least
}

/// Its helpers and tools. A helper may here be the worker too, which can only lower a bound.
fn cheapest_extras(op: &Op, prices: &[f64]) -> Vec<Hold> {
    let by_price = |a: &Hold, b: &Hold| prices[a.resource].total_cmp(&prices[b.resource]);
    let mut extras: Vec<Hold> =
        op.needs.may_help.iter().map(|&resource| Hold { resource, kind: ResourceKind::Worker }).collect();
    extras.sort_by(by_price);
    extras.truncate(op.needs.helpers);
    for tool in &op.needs.tools {
        extras.extend(tool.unit_ids().map(|resource| Hold { resource, kind: ResourceKind::Tool }).min_by(by_price));
    }
    extras
}
