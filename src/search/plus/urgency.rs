//! Which order is most urgent. The shop is taken as one machine that works through priced time, and the next order is
//! the one with the least weighted modified due date.

use super::backlog::Backlog;
use super::working_time::WorkingTime;
use crate::problem::{OpId, OrderId, Problem};

/// Later than any due date, and still finite when divided by the least weight.
const NEVER_DUE: f64 = f64::MAX / 1e20;
const LEAST_WEIGHT: f64 = 1e-6;

/// For each place the rule looks at no more orders than this, from those with the least work for their weight and
/// again from those that must begin soonest.
const LOOKAHEAD: usize = 200;

#[derive(Clone, Copy, Debug)]
pub(super) struct Urgency {
    /// The time that the shop is taken to need for a second of priced work.
    pub slowdown: f64,
    /// How long before its due date an order must be begun, in lengths of its own chain of steps.
    pub lead: f64,
}

/// An order as one job for that machine, in working time.
#[derive(Clone, Copy, Default)]
struct Job {
    work: f64,
    weight: f64,
    /// Its work over its weight, or that of its assembly with all the parts if that is less.
    ratio: f64,
    begin_by: f64,
}

impl Urgency {
    pub const USUAL: Self = Self { slowdown: 1.2, lead: 1.2 };

    /// By order, its place, from 0 for the most urgent to 1.
    pub fn places(
        self,
        problem: &Problem,
        working_time: &WorkingTime,
        backlog: &Backlog,
        priced_work: impl Fn(OpId) -> f64,
    ) -> Vec<f64> {
        let jobs = self.jobs(problem, working_time, backlog, priced_work);
        // The most pressing stand last, where removing one is cheap.
        let (mut by_ratio, mut by_date) = (backlog.orders.clone(), backlog.orders.clone());
        by_ratio.sort_by(|&a, &b| jobs[b].ratio.total_cmp(&jobs[a].ratio));
        by_date.sort_by(|&a, &b| jobs[b].begin_by.total_cmp(&jobs[a].begin_by));

        let (mut places, mut time) = (vec![0.0; jobs.len()], 0.0);
        for rank in 0..backlog.orders.len() {
            let modified_due =
                |order: OrderId| jobs[order].ratio.max((jobs[order].begin_by - time) / jobs[order].weight);
            let (mut next, mut least) = (OrderId::default(), f64::INFINITY);
            let in_view = by_date.len().saturating_sub(LOOKAHEAD);
            for &order in by_ratio[in_view..].iter().rev().chain(by_date[in_view..].iter().rev()) {
                if modified_due(order) < least {
                    (next, least) = (order, modified_due(order));
                }
            }
            for waiting in [&mut by_ratio, &mut by_date] {
                let index = waiting.iter().rposition(|&order| order == next).unwrap_or(0);
                waiting.remove(index);
            }
            places[next] = rank as f64 / backlog.orders.len() as f64;
            time += jobs[next].work;
        }
        places
    }

    /// By order.
    fn jobs(
        self,
        problem: &Problem,
        working_time: &WorkingTime,
        backlog: &Backlog,
        priced_work: impl Fn(OpId) -> f64,
    ) -> Vec<Job> {
        let mut jobs = vec![Job::default(); problem.orders.len()];
        for &id in &backlog.orders {
            let order = &problem.orders[id];
            let last_wait = order.op_ids().next_back().map_or(0, |op| problem.ops[op].wait.length());
            let due = order.due.map_or(NEVER_DUE, |due| working_time.until(due - last_wait) as f64);
            let work = self.slowdown * backlog.unpinned[id].iter().map(|&op| priced_work(op)).sum::<f64>();
            let weight = order.weight.max(LEAST_WEIGHT);
            jobs[id] = Job { work, weight, ratio: work / weight, begin_by: due - self.lead * backlog.chains[id] };
        }
        for &assembly in backlog.orders.iter().rev() {
            let Job { mut work, mut weight, begin_by, .. } = jobs[assembly];
            for &part in &backlog.parts[assembly] {
                work += jobs[part].work;
                weight += jobs[part].weight;
            }
            for &part in &backlog.parts[assembly] {
                jobs[part].ratio = jobs[part].ratio.min(work / weight);
                jobs[part].begin_by = jobs[part].begin_by.min(begin_by - self.lead * backlog.chains[part]);
            }
        }
        jobs
    }
}
