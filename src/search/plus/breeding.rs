//! How two plans give a third, and how far apart two are.

use crate::problem::{ModeId, Problem};
use crate::search::paper::crossover::mpx;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

/// Another pair counts as this many turns in a distance.
const TURNS_PER_PAIR: u32 = 4;

/// A plan on the way from `first` to `second`, at `share` of it. Any two operations that come in the same order in both do
/// so here too.
pub(super) fn blend(problem: &Problem, first: &Plan, second: &Plan, share: f64, rng: &mut Rng) -> Plan {
    let mut places = vec![0.0; problem.ops.len()];
    for place in 0..first.order.len() {
        places[first.order[place]] += (1.0 - share) * place as f64;
        places[second.order[place]] += share * place as f64;
    }
    let mut order = first.order.clone();
    order.sort_by(|&a, &b| places[a].total_cmp(&places[b]));
    let mask: Vec<bool> = problem.ops.iter().map(|_| rng.chance(share)).collect();
    Plan { order, modes: mpx(&first.modes, &second.modes, &mask), teams: mpx(&first.teams, &second.teams, &mask) }
}

/// By how many turns on their resources the operations of two plans differ, in all.
pub(super) fn distance(problem: &Problem, first: &Plan, second: &Plan) -> f64 {
    let mut total = 0;
    for ((mode, turn), (other_mode, other_turn)) in turns(problem, first).into_iter().zip(turns(problem, second)) {
        total += u64::from(if mode == other_mode { turn.abs_diff(other_turn) } else { TURNS_PER_PAIR });
    }
    total as f64
}

/// By operation, its mode, and its turn on its machine or else with its worker.
fn turns(problem: &Problem, plan: &Plan) -> Vec<(ModeId, u32)> {
    let (mut turns, mut counts) = (vec![Default::default(); problem.ops.len()], vec![0; problem.resources.len()]);
    for &op in &plan.order {
        let pair = plan.mode(problem, op).pair;
        let count = &mut counts[if pair.machine.is_some() { pair.machine } else { pair.worker }];
        turns[op] = (plan.modes[op], *count);
        *count += 1;
    }
    turns
}
