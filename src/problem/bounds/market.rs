//! What the operations buy of each resource's time, at any prices for it.

use crate::plant::clock::Seconds;
use crate::problem::offers::Offer;
use crate::problem::{Hold, Op, Pair, Problem, ResourceKind};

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
        let count = kind.count as f64;
        let [machine, worker] = Pair::default().slots();
        let extras = if op.is_plain { Vec::new() } else { cheapest_extras(op, prices) };
        let for_extras =
            |work: Seconds| extras.iter().map(|&hold| prices[hold.resource] * time_of(op, hold, work)).sum::<f64>();
        shares.clear();
        shares.extend(offers.iter().map(|&Offer { machines, worker: who, work, .. }| {
            set_prices[machines] * machine.share_of(op, work)
                + prices[who] * worker.share_of(op, work)
                + for_extras(work)
        }));
        let mut cost = share_out(&mut shares, blur);
        for (offer, &share) in offers.iter().zip(&shares).filter(|&(_, &share)| share > 0.0) {
            bought.demand[offer.worker] += count * share * worker.share_of(op, offer.work);
            set_demand[offer.machines] += count * share * machine.share_of(op, offer.work);
            for &hold in &extras {
                bought.demand[hold.resource] += count * share * time_of(op, hold, offer.work);
            }
        }
        if !op.is_plain && op.needs.has_setters() {
            let setup = op.needs.attention.share() * op.share_of_load(op.needs.setup, 0);
            shares.clear();
            shares.extend(op.needs.may_set_up().map(|setter| prices[setter]));
            cost += setup * share_out(&mut shares, blur);
            for (setter, share) in op.needs.may_set_up().zip(&shares) {
                bought.demand[setter] += count * share * setup;
            }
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

/// What an operation takes of a helper or a tool, if its attended time is `work`.
fn time_of(op: &Op, extra: Hold, work: Seconds) -> f64 {
    let is_there_for_the_setup = extra.kind == ResourceKind::Tool || !op.needs.has_setters();
    extra.length(op, if is_there_for_the_setup { work } else { (work - op.longest_setup()).max(0) }) as f64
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
