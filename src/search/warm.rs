//! Carries a schedule over to a changed problem, as a starting point for the search.

use super::insertion::{Choice, Inserter};
use super::plan::Plan;
use super::timer::Timer;
use crate::problem::{OpId, Pair, Problem, Team};

/// Where an operation stood, in the new problem's indices; the pair is `None` if it is gone.
pub(crate) struct Hint {
    pub op: OpId,
    pub pair: Option<Pair>,
    pub team: Team,
}

/// Keeps the hinted order and pairs. New operations go last, and they and those that lost their pair get the
/// best that is free. If nothing is new or lost, no operation changes its turn.
pub(crate) fn plan(problem: &Problem, hints: impl IntoIterator<Item = Hint>) -> Plan {
    let mut plan = Plan { order: Vec::new(), ..Plan::quickest(problem) };
    let (mut listed, mut kept) = (vec![false; problem.ops.len()], vec![false; problem.ops.len()]);
    for Hint { op, pair, team } in hints {
        if !problem.ops[op].is_open() || listed[op] {
            continue;
        }
        listed[op] = true;
        plan.order.push(op);
        if let Some(mode) = pair.and_then(|pair| problem.ops[op].mode_of(pair)) {
            plan.modes[op] = mode;
            plan.set_team(op, team);
            kept[op] = true;
        }
    }
    plan.order.extend(problem.open.iter().filter(|&&op| !listed[op]));
    plan.restore_precedence(problem);
    if problem.open.iter().any(|&op| !kept[op]) || Timer::new(problem).score(&plan).violation > 0 {
        Inserter::new(problem).decode_choosing(&mut plan, |op| if kept[op] { Choice::Keep } else { Choice::Best });
    }
    plan
}
