//! The stand-in for planning by hand: orders by due date, each step on the pair and in the gap that end it soonest.

use super::insertion::{Choice, Inserter};
use super::plan::Plan;
use super::timer::Timer;
use crate::plant::clock::Seconds;
use crate::problem::{Order, Problem};
use crate::schedule::Schedule;

/// Whole orders one after another by `priority`, except that pinned starts and what leads up to them go first.
pub(super) fn by_order<K: Ord>(problem: &Problem, priority: impl Fn(usize, &Order) -> K) -> Plan {
    let mut plan = Plan::quickest(problem);
    plan.order.sort_by_cached_key(|&id| {
        let (op, order) = (&problem.ops[id], problem.order_of(id));
        (op.pinned_start.unwrap_or(Seconds::MAX), priority(op.order.index(), order), id)
    });
    plan
}

pub(super) fn plan(problem: &Problem) -> Plan {
    let mut plan = by_order(problem, |_, order| order.due.unwrap_or(Seconds::MAX));
    Inserter::new(problem).decode_choosing(&mut plan, |_| Choice::Best, |_, _| 0);
    plan
}

/// `None` if the rule alone cannot keep the pins.
pub(crate) fn by_hand(problem: &Problem) -> Option<Schedule> {
    Timer::new(problem).schedule(&plan(problem), |_| 0).ok()
}
