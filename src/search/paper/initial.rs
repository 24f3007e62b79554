//! The first population (section 4.2).

use rand::seq::SliceRandom;

use super::encoding::Genome;
use crate::problem::{ModeId, Problem};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

/// A random OS with the most efficient pairs, ties broken at random. That alone would give everyone much the
/// same assignment, so of every ten members five balance the load instead and one is assigned at random.
pub(in crate::search) fn genome(problem: &Problem, member: usize, rng: &mut Rng) -> Genome {
    let mut plan = Plan::quickest(problem);
    plan.order.shuffle(rng);
    let mut loads = vec![0; problem.resources.len()];
    for &id in &plan.order {
        let op = &problem.ops[id];
        let index = match member % 10 {
            0..4 => rng.below(op.modes.partition_point(|mode| mode.work == op.modes[0].work)),
            4..9 => {
                let burden = |index: &usize| {
                    let mode = &op.modes[*index];
                    mode.pair.slots().iter().map(|hold| loads[hold.resource]).sum::<i64>()
                        + (member % 10 - 2) as i64 * mode.work
                };
                (0..op.modes.len()).min_by_key(burden).unwrap_or(0)
            }
            _ => rng.below(op.modes.len()),
        };
        let mode = &op.modes[index];
        for hold in mode.pair.holds() {
            loads[hold.resource] += hold.length(op, mode.work);
        }
        plan.modes[id] = ModeId::new(index);
    }
    Genome::of(problem, &plan)
}
