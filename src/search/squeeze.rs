//! Fits one more order into a schedule, as early as it can go and with few changes to the rest.

use super::budget::Effort;
use super::cooling::Cooling;
use super::insertion::{Choice, Inserter};
use super::mover::Mover;
use super::plan::Plan;
use super::random::{Draw, seeded};
use super::timer::Timer;
use crate::plant::clock::Seconds;
use crate::problem::{Objective, OpId, OrderId, Problem, Score};

struct SqueezeParams {
    /// The most places in the schedule at which the order is put in whole, and the share of the effort for that.
    places: usize,
    placing: f64,
    /// This and the next two are in typical durations of an operation.
    temperature: Cooling,
    /// The cost of changing an operation of another order, and of keeping one more order from its time.
    change: f64,
    sufferer: f64,
    /// The further cost if that order is then late, and not just less safe.
    late_order: f64,
    /// Against a second of the order's own end, the cost of a second of its steps' mean end and of the others' ends.
    own_steps: f64,
    other_orders: f64,
    /// If it goes first, what others suffer and all other costs count for this little beside its end.
    when_first: f64,
}

const PARAMS: SqueezeParams = SqueezeParams {
    places: 48,
    placing: 0.25,
    temperature: Cooling { first: 0.3, last: 0.01 },
    change: 0.05,
    sufferer: 2.0,
    late_order: 20.0,
    own_steps: 0.3,
    other_orders: 0.1,
    when_first: 0.001,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Priority {
    /// No other order may pass its limit.
    Sparing,
    /// The others pass theirs as little as that allows.
    First,
    /// The same, but it need only be ready by its due date.
    InTime,
}

pub(crate) struct Squeeze<'a> {
    /// Its published schedule has all the other orders.
    problem: &'a Problem,
    order: OrderId,
    /// By order, the latest that it should be ready.
    limits: &'a [Option<Seconds>],
    priority: Priority,
    typical: f64,
}

impl<'a> Squeeze<'a> {
    pub fn new(problem: &'a Problem, order: OrderId, limits: &'a [Option<Seconds>], priority: Priority) -> Self {
        Self { problem, order, limits, priority, typical: problem.typical_duration() }
    }

    /// `last` has the others as published, and then the new order. It comes back if nothing better is found.
    pub fn search(&self, last: &Plan, effort: &Effort, seed: u64) -> Plan {
        let start = self.best_place(last, &effort.part(PARAMS.placing));
        self.anneal(&start, &effort.part(1.0 - PARAMS.placing), seed)
    }

    /// Of the plan that was last timed, in seconds. Infinite if it is not allowed.
    fn cost(&self, timer: &Timer, score: &Score) -> f64 {
        let (problem, ends, typical) = (self.problem, &timer.state.order_ends, self.typical);
        let (mut suffering, mut all_ends) = (0.0, 0.0);
        for ((order, &end), limit) in problem.orders.iter().zip(ends).zip(self.limits) {
            all_ends += end.max(0) as f64;
            if let Some(limit) = limit.filter(|&limit| end > limit) {
                suffering += order.weight * (end - limit) as f64 + PARAMS.sufferer * typical;
                if order.due.is_some_and(|due| end > due) {
                    suffering += PARAMS.late_order * typical;
                }
            }
        }
        if score.violation > 0 || (suffering > 0.0 && self.priority == Priority::Sparing) {
            return f64::INFINITY;
        }
        let own = &problem.orders[self.order].ops;
        let own_steps = timer.times[own.clone()].iter().map(|times| times.end as f64).sum::<f64>() / own.len() as f64;
        let rest = suffering
            + PARAMS.own_steps * own_steps
            + PARAMS.other_orders * all_ends / ends.len() as f64
            + PARAMS.change * typical * score[Objective::Changed] as f64;
        let (end, due) = (ends[self.order], problem.orders[self.order].due.unwrap_or(0));
        match self.priority {
            Priority::Sparing => rest + end as f64,
            Priority::First => rest + end as f64 / PARAMS.when_first,
            Priority::InTime => rest + (end - due).max(0) as f64 / PARAMS.when_first,
        }
    }

    /// Lets the order take the gaps that the work before some place leaves, and the later work go round it.
    fn best_place(&self, last: &Plan, effort: &Effort) -> Plan {
        let problem = self.problem;
        let (mut timer, mut inserter, mut meter) = (Timer::new(problem), Inserter::new(problem), effort.start());
        let is_new = |op: OpId| problem.ops[op].order == self.order;
        let own = last.order.iter().filter(|&&op| is_new(op)).count();
        let others = last.order.len() - own;
        let mut places: Vec<usize> = (0..=PARAMS.places).map(|step| step * others / PARAMS.places).collect();
        places.dedup();
        // The two ends come first, in case the time runs out.
        places.rotate_right(1);

        let score = timer.score(last);
        let (mut least, mut best) = (self.cost(&timer, &score), last.clone());
        for (tried, place) in places.into_iter().enumerate() {
            if tried > 1 && meter.is_spent() {
                break;
            }
            let mut plan = last.clone();
            plan.order[place..].rotate_right(own);
            inserter.decode_choosing(&mut plan, |op| if is_new(op) { Choice::Best } else { Choice::Keep });
            let score = timer.score(&plan);
            let cost = self.cost(&timer, &score);
            if cost < least {
                (least, best) = (cost, plan);
            }
            meter.count(Timer::cost_of(timer.problem, 10 * last.order.len()));
        }
        best
    }

    fn anneal(&self, start: &Plan, effort: &Effort, seed: u64) -> Plan {
        let (mut mover, mut rng, mut meter) = (Mover::new(self.problem), seeded(seed), effort.start());
        mover.load(start);
        let score = mover.time_rest();
        let mut cost = self.cost(&mover.timer, &score);
        let (mut least, mut best) = (cost, start.clone());
        while !meter.is_spent() {
            if mover.propose(&mut rng) {
                let leeway = self.typical * PARAMS.temperature.at(meter.done()) * rng.exponential();
                let score = mover.time_rest();
                let new_cost = self.cost(&mover.timer, &score);
                if new_cost.is_finite() && new_cost <= cost + leeway {
                    cost = new_cost;
                } else {
                    mover.undo();
                }
                if cost < least {
                    least = cost;
                    best.copy_from(&mover.plan);
                }
            }
            meter.count(Timer::cost_of(mover.timer.problem, 50 + 2 * start.order.len()));
            mover.advance();
        }
        best
    }
}
