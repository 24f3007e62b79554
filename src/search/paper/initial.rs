//! The first population (section 4.2).

use rand::seq::SliceRandom;

use super::encoding::Genome;
use super::params::PARAMS;
use crate::plant::clock::Seconds;
use crate::problem::{Mode, ModeId, Problem};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};

/// How a member gets its pairs.
#[derive(Clone, Copy)]
enum Assignment {
    /// Ties are broken at random.
    Quickest,
    Balanced {
        own_time_weight: i64,
    },
    Random,
}

fn assignment_of(member: usize) -> Assignment {
    let place = member % (PARAMS.quickest_members + PARAMS.balancing_weights.len() + PARAMS.random_members);
    if place < PARAMS.quickest_members {
        Assignment::Quickest
    } else if let Some(&own_time_weight) = PARAMS.balancing_weights.get(place - PARAMS.quickest_members) {
        Assignment::Balanced { own_time_weight }
    } else {
        Assignment::Random
    }
}

/// A random OS with the most efficient pairs. That alone would give everyone much the same assignment, so some
/// members balance the load instead, and some are assigned at random.
pub(in crate::search) fn genome(problem: &Problem, member: usize, rng: &mut Rng) -> Genome {
    let mut plan = Plan::quickest(problem);
    plan.order.shuffle(rng);
    let assignment = assignment_of(member);
    let mut loads: Vec<Seconds> = vec![0; problem.resources.len()];
    for &id in &plan.order {
        let op = &problem.ops[id];
        let index = match assignment {
            Assignment::Quickest => rng.below(op.modes.partition_point(|mode| mode.work == op.modes[0].work)),
            Assignment::Balanced { own_time_weight } => {
                let load_of = |mode: &Mode| mode.pair.slots().iter().map(|hold| loads[hold.resource]).sum::<Seconds>();
                let burden = |mode: &Mode| load_of(mode) + own_time_weight * mode.work;
                (0..op.modes.len()).min_by_key(|&index| burden(&op.modes[index])).unwrap_or(0)
            }
            Assignment::Random => rng.below(op.modes.len()),
        };
        let mode = &op.modes[index];
        for hold in mode.pair.holds() {
            loads[hold.resource] += hold.length(op, mode.work);
        }
        plan.modes[id] = ModeId::new(index);
    }
    Genome::of(problem, &plan)
}
