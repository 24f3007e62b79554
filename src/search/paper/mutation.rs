//! The three mutations (section 4.4, Fig. 4).

use rand::seq::IteratorRandom;

use super::encoding::Genome;
use super::params::PARAMS;
use crate::problem::Problem;
use crate::search::random::{Draw, Rng};

/// Applies each of the three with probability `rate`.
pub(in crate::search) fn mutate(problem: &Problem, genome: &mut Genome, rate: f64, rng: &mut Rng) {
    if rng.chance(rate) {
        reverse_stretch(genome, rng);
    }
    if rng.chance(rate) {
        for _ in 0..PARAMS.mutated_ops {
            change_machine(problem, genome, rng);
        }
    }
    if rng.chance(rate) {
        for _ in 0..PARAMS.mutated_ops {
            change_worker(problem, genome, rng);
        }
    }
}

/// Fig. 4(a): reverses OS between two random points.
fn reverse_stretch(genome: &mut Genome, rng: &mut Rng) {
    let (a, b) = (rng.below(genome.sequence.len()), rng.below(genome.sequence.len()));
    genome.sequence[a.min(b)..=a.max(b)].reverse();
}

/// Fig. 4(b): another eligible machine. The worker stays if they may run it.
fn change_machine(problem: &Problem, genome: &mut Genome, rng: &mut Rng) {
    let id = *rng.one_of(&problem.open);
    let op = &problem.ops[id];
    if let Some(mode) = op.modes.iter().filter(|mode| mode.pair.machine != genome.machines[id]).choose(rng) {
        genome.machines[id] = mode.pair.machine;
        if op.mode_of(genome.pair(id)).is_none() {
            genome.workers[id] = mode.pair.worker;
        }
    }
}

/// Fig. 4(c): another worker who is eligible on the same machine.
fn change_worker(problem: &Problem, genome: &mut Genome, rng: &mut Rng) {
    let id = *rng.one_of(&problem.open);
    let others = problem.ops[id]
        .modes
        .iter()
        .filter(|mode| mode.pair.machine == genome.machines[id] && mode.pair.worker != genome.workers[id]);
    if let Some(mode) = others.choose(rng) {
        genome.workers[id] = mode.pair.worker;
    }
}
