//! The two crossovers behind ⊕ in Eq. 15 (section 4.4).

use std::hint::select_unpredictable;

use super::encoding::Genome;
use crate::problem::Problem;
use crate::search::random::{Draw, Rng};

/// IPOX (Fig. 2): what `keeps` accepts stays where it is in `first`; the rest follows `second`'s order.
pub(in crate::search) fn ipox<T: Copy>(first: &[T], second: &[T], keeps: impl Fn(T) -> bool) -> Vec<T> {
    // Which genes are kept is pure chance, so both loops do without a branch, which would be guessed wrong half the time.
    let (mut rest, mut count) = (second.to_vec(), 0);
    for &gene in second {
        rest[count] = gene;
        count += usize::from(!keeps(gene));
    }
    let (mut foal, mut taken) = (first.to_vec(), 0);
    for gene in &mut foal {
        let is_kept = keeps(*gene);
        *gene = select_unpredictable(is_kept, *gene, rest[taken.min(rest.len() - 1)]);
        taken += usize::from(!is_kept);
    }
    foal
}

/// MPX (Fig. 3): `second`'s gene where the mask is set, else `first`'s.
pub(in crate::search) fn mpx<T: Copy>(first: &[T], second: &[T], mask: &[bool]) -> Vec<T> {
    first.iter().zip(second).zip(mask).map(|((&own, &other), &swap)| select_unpredictable(swap, other, own)).collect()
}

/// A random set of jobs that leaves at least one out.
pub(in crate::search) fn job_set(jobs: usize, rng: &mut Rng) -> Vec<bool> {
    let left_out = rng.below(jobs);
    (0..jobs).map(|job| job != left_out && rng.coin()).collect()
}

/// Both offspring. MA and WA share one mask, so every pair comes whole from one parent and stays eligible.
pub(in crate::search) fn cross(problem: &Problem, a: &Genome, b: &Genome, rng: &mut Rng) -> [Genome; 2] {
    let jobs = job_set(problem.orders.len(), rng);
    let mask: Vec<bool> = (0..problem.ops.len()).map(|_| rng.coin()).collect();
    [(a, b), (b, a)].map(|(first, second)| Genome {
        sequence: ipox(&first.sequence, &second.sequence, |order| jobs[order]),
        machines: mpx(&first.machines, &second.machines, &mask),
        workers: mpx(&first.workers, &second.workers, &mask),
    })
}
