//! The paces of one draw: how much longer or shorter than planned each operation takes.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::problem::Problem;
use crate::problem::overrun::Pace;

/// Any two schedules of a problem that are judged on the same draws meet the same luck, so that even a few draws tell
/// which is better (common random numbers).
pub(crate) struct Draws {
    /// By draw, then by operation.
    paces: Vec<Pace>,
    operations: usize,
}

impl Draws {
    /// Each pace is log-normal with a mean of 1. Every second draw mirrors the one before it, which steadies the means.
    pub fn new(problem: &Problem, count: usize, seed: u64) -> Self {
        let (spread, operations) = (problem.leeway.spread as f32, problem.ops.len().max(1));
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut paces = Vec::with_capacity((count + 1) * operations);
        for _ in 0..count.div_ceil(2) {
            let deviations: Vec<f32> = (0..operations).map(|_| spread * rng.sample::<f32, _>(StandardNormal)).collect();
            for sign in [1.0, -1.0] {
                paces.extend(deviations.iter().map(|deviation| Pace((sign * deviation - spread * spread / 2.0).exp())));
            }
        }
        paces.truncate(count * operations);
        Self { paces, operations }
    }

    pub fn len(&self) -> usize {
        self.paces.len() / self.operations
    }

    pub fn get(&self, draw: usize) -> &[Pace] {
        &self.paces[draw * self.operations..][..self.operations]
    }

    /// The paces of each draw, by operation.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Pace]> {
        self.paces.chunks_exact(self.operations)
    }
}
